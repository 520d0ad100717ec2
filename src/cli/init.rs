//! `shiproll init`.

use crate::{Stop, print};
use std::io::{ErrorKind, Write};

/// Writes the example `name` into the current folder, or lists the examples.
pub fn init(name: Option<&str>) -> Result<(), Stop> {
    let Some(name) = name.map(|name| name.trim_end_matches(".toml")) else {
        let line = |name: &str| {
            let title = shiproll::example(name)?
                .lines()
                .find_map(|line| line.strip_prefix("title = "));
            Ok(format!(
                "  {name:<22}{}\n",
                title.unwrap_or_default().trim_matches('"')
            ))
        };
        let lines = shiproll::example_names()
            .map(line)
            .collect::<Result<String, Stop>>()?;
        return print(&format!(
            "`shiproll init NAME` writes one of these to NAME.toml:\n{lines}"
        ));
    };
    let (text, path) = (shiproll::example(name)?, format!("{name}.toml"));
    let failed = |problem: std::io::Error| Stop(1, format!("{path}: cannot be written: {problem}"));
    let mut file = std::fs::File::create_new(&path).map_err(|problem| match problem.kind() {
        ErrorKind::AlreadyExists => Stop(
            2,
            format!("{path} exists, and was left as it is. Move it away first"),
        ),
        _ => failed(problem),
    })?;
    file.write_all(text.as_bytes())
        .inspect_err(|_| _ = std::fs::remove_file(&path))
        .map_err(failed)?;
    print(&format!("Wrote {path}. Run it with: shiproll run {path}"))
}
