//! The progress bar, which shows only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use shiproll::Progress;

const TEMPLATE: &str = "{msg} {wide_bar} {percent:>3} %  {eta} left";

pub struct Bar {
    bar: ProgressBar,
}

impl Bar {
    pub fn new() -> Self {
        let style =
            ProgressStyle::with_template(TEMPLATE).unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: ProgressBar::no_length().with_style(style),
        }
    }

    pub fn listener(&self) -> impl Fn(Progress) + Send + Sync + 'static {
        let bar = self.bar.clone();
        move |progress| {
            let is_new_step =
                bar.length() != Some(progress.total) || bar.message() != progress.step;
            if is_new_step {
                bar.reset();
                bar.set_length(progress.total);
                bar.set_message(progress.step.to_owned());
            }
            bar.set_position(progress.done);
        }
    }

    pub fn clear(&self) {
        self.bar.finish_and_clear();
    }
}
