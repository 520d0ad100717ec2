//! All that release 0.1.0 offered is still there. Additions are allowed.
//!
//! The files in tests/stored were written by that release, and are never to be written by another.
//! Those in tests/stored/0.1.0 list what it offered, one fact to a line. They were recorded with
//!
//! ```sh
//! RECORD_RELEASE=1 SHIPROLL_PROGRAM=/path/to/shiproll-0.1.0 cargo test --test suite release::
//! ```

mod commands;
mod examples;
mod interface;
mod keys;
mod stored;
mod versions;

use crate::support::in_project;
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Statements about a program, such as `simulate --json`.
type Facts = BTreeSet<String>;

fn record_path(name: &str) -> PathBuf {
    in_project("tests/stored/0.1.0").join(name)
}

/// What the release gave. `current` takes its place only while the release is being recorded.
fn recorded(name: &str, current: &str) -> String {
    let path = record_path(name);
    if std::env::var_os("RECORD_RELEASE").is_some() {
        let has_program = std::env::var_os("SHIPROLL_PROGRAM").is_some();
        assert!(has_program, "name the released program in SHIPROLL_PROGRAM");
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, current).unwrap();
    }
    std::fs::read_to_string(&path).unwrap_or_else(|problem| panic!("{name}: {problem}"))
}

/// Checks that every fact in the record of this name still holds.
#[track_caller]
fn assert_still_offered(name: &str, facts: &Facts) {
    let lines: String = facts.iter().map(|fact| format!("{fact}\n")).collect();
    let released = recorded(name, &lines);
    assert!(!released.is_empty(), "{name} is empty");
    // A fact without a detail, such as a field that was null, is met by one with any detail.
    let subjects: BTreeSet<&str> = facts
        .iter()
        .filter_map(|fact| fact.rsplit_once(": "))
        .map(|(subject, _)| subject)
        .collect();
    let lost: Vec<&str> = released
        .lines()
        .filter(|fact| !facts.contains(*fact) && !subjects.contains(fact))
        .collect();
    assert!(lost.is_empty(), "these are gone from {name}: {lost:#?}");
}
