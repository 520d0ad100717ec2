//! `shiproll init`.

use crate::outcome::{Stop, print};
use std::fs::File;
use std::io::{self, ErrorKind, Write};

/// Writes the example `name` into the current folder, or lists the examples.
pub fn init(name: Option<&str>) -> Result<(), Stop> {
    match name {
        Some(name) => write_example(name.trim_end_matches(".toml")),
        None => list_examples(),
    }
}

fn list_examples() -> Result<(), Stop> {
    let mut text = "`shiproll init NAME` writes one of these to NAME.toml:\n".to_owned();
    for name in shiproll::example_names() {
        let mut lines = shiproll::example(name)?.lines();
        let quoted_title = lines.find_map(|line| line.strip_prefix("title = "));
        let title = quoted_title.unwrap_or_default().trim_matches('"');
        text += &format!("  {name:<22}{title}\n");
    }
    print(&text)
}

fn write_example(name: &str) -> Result<(), Stop> {
    let text = shiproll::example(name)?;
    let path = format!("{name}.toml");
    let not_written =
        |problem: io::Error| Stop::failure(format!("{path}: cannot be written: {problem}"));
    let mut file = File::create_new(&path).map_err(|problem| match problem.kind() {
        ErrorKind::AlreadyExists => Stop::bad_input(format!(
            "{path} exists, and was left as it is. Move it away first"
        )),
        _ => not_written(problem),
    })?;
    if let Err(problem) = file.write_all(text.as_bytes()) {
        // Half a file would stand in the way of the next try.
        _ = std::fs::remove_file(&path);
        return Err(not_written(problem));
    }
    print(&format!("Wrote {path}. Run it with: shiproll run {path}"))
}
