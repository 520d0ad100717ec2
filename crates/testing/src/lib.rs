//! Helpers shared by the unit tests of all crates.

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
