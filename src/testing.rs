//! Helpers shared by the unit tests.

use crate::Scenario;
use crate::input::case::Case;
pub use shiproll_testing::*;

/// A built-in example by its name, or TOML text, with overrides.
pub fn case(source: &str, overrides: &[&str]) -> Case {
    let text = crate::example(source).unwrap_or(source);
    let mut scenario = Scenario::parse(text, "example.toml").unwrap();
    for assignment in overrides {
        let (key, value) = assignment.split_once('=').unwrap();
        scenario.set(key, value).unwrap();
    }
    Case::new(&scenario)
}
