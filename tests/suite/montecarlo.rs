//! Monte Carlo statistics against linear theory.

use crate::support::*;
use shiproll::{Analysis, Options};

#[test]
fn linear_roll_has_the_spectral_deviation_at_any_speed_and_heading() {
    for (knots, heading) in [(0.0, 90f64), (12.0, 140.0), (16.0, 35.0)] {
        let run = result(
            "montecarlo",
            LINEAR,
            &[
                &format!("ship.speed_kn={knots}"),
                &format!("sea.heading_deg={heading}"),
            ],
        );
        let deviation = linear_moment(0, knots * 1852.0 / 3600.0, heading.to_radians()).sqrt();
        assert_relative(&run["roll_std_deg"], deviation.to_degrees(), 0.01);
    }
}

#[test]
fn the_failure_rate_of_linear_roll_is_rices_allowing_for_groups() {
    let (m0, m2) = (
        linear_moment(0, 0.0, 90f64.to_radians()),
        linear_moment(2, 0.0, 90f64.to_radians()),
    );
    let limit = 4.2 * m0.sqrt();
    let run = result(
        "montecarlo",
        LINEAR,
        &[
            &format!("failure.roll_deg={}", limit.to_degrees()),
            "montecarlo.realisations=20000",
        ],
    );
    let rice = 3600.0 * (m2 / m0).sqrt() / std::f64::consts::PI * (-0.5 * 4.2f64.powi(2)).exp();
    // Crossings come in groups, of which only the first is a failure. Vanmarcke (1975) approximates their size.
    let bandwidth = (1.0 - linear_moment(1, 0.0, 90f64.to_radians()).powi(2) / (m0 * m2)).sqrt();
    assert_relative(
        &run["failure_rate_per_hour"],
        rice * (1.0 - (-1.2533 * 4.2 * bandwidth).exp()),
        0.1,
    );
    assert_relative(
        &run["probability"],
        1.0 - (-0.5 * number(&run["failure_rate_per_hour"])).exp(),
        0.01,
    );
}

#[test]
fn one_seed_gives_one_answer_on_any_number_of_threads() {
    let run = |seed: &str, threads| {
        let scenario = scenario("beam-sea", &["montecarlo.realisations=333", seed]).unwrap();
        shiproll::run(
            &scenario,
            &Options::new()
                .analyses([Analysis::MonteCarlo])
                .threads(threads),
        )
        .unwrap()
        .summary()
        .clone()
    };
    assert_eq!(run("montecarlo.seed=7", 1), run("montecarlo.seed=7", 3));
    assert_ne!(
        run("montecarlo.seed=7", 1)["montecarlo"]["roll_std_deg"],
        run("montecarlo.seed=8", 1)["montecarlo"]["roll_std_deg"]
    );
}

#[test]
fn a_realisation_is_replayed_by_its_number() {
    let report = attempt("montecarlo", "beam-sea", &["montecarlo.realisations=60"]).unwrap();
    let failed = column(&report, "failed", "realisation");
    assert!(!failed.is_empty());
    for number in [failed[0], failed[0] + 1.0, failed[failed.len() - 1]] {
        let run = result(
            "simulate",
            "beam-sea",
            &[&format!("simulate.realisation={number}")],
        );
        assert_eq!(run["failure_time_s"].is_number(), failed.contains(&number));
    }
}
