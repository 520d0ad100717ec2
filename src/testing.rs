//! Helpers shared by the unit tests.

pub use shiproll_testing::*;

/// A built-in example with overrides.
pub fn case(example: &str, overrides: &[&str]) -> crate::input::case::Case {
    let mut scenario =
        crate::Scenario::parse(crate::example(example).unwrap(), "example.toml").unwrap();
    for (key, value) in overrides.iter().map(|text| text.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    crate::input::case::Case::new(&scenario)
}
