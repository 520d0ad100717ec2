//! The progress bar, which shows only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use shiproll::Progress;

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3} %  {eta} left");
        Self(
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        )
    }

    pub fn listener(&self) -> impl Fn(Progress) + Send + Sync + 'static {
        let bar = self.0.clone();
        move |progress| {
            if bar.length() != Some(progress.total) || bar.message() != progress.step {
                bar.reset();
                bar.set_length(progress.total);
                bar.set_message(progress.step.to_owned());
            }
            bar.set_position(progress.done);
        }
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
