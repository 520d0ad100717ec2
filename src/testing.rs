//! Helpers shared by the unit tests.

/// Asserts that `got` is within the absolute `tolerance` of `want`.
#[track_caller]
pub fn assert_near(got: f64, want: f64, tolerance: f64) {
    assert!(
        (got - want).abs() <= tolerance,
        "got {got}, wanted {want} within {tolerance}"
    );
}

/// Asserts that `got` is within the share `tolerance` of `want`.
#[track_caller]
pub fn assert_relative(got: f64, want: f64, tolerance: f64) {
    assert_near(got, want, tolerance * want.abs());
}

/// Property tests draw the same cases on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A built-in example with overrides.
pub fn case(example: &str, overrides: &[&str]) -> crate::input::case::Case {
    let mut scenario =
        crate::Scenario::parse(crate::example(example).unwrap(), "example.toml").unwrap();
    for (key, value) in overrides.iter().map(|text| text.split_once('=').unwrap()) {
        scenario.set(key, value).unwrap();
    }
    crate::input::case::Case::new(&scenario)
}
