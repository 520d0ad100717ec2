//! Monte Carlo statistics against linear theory.

use crate::support::*;
use std::f64::consts::PI;

#[test]
fn linear_roll_has_the_spectral_deviation_at_any_speed_and_heading() {
    for (knots, degrees) in [(0.0, 90f64), (12.0, 140.0), (16.0, 35.0)] {
        let speed = format!("ship.speed_kn={knots}");
        let heading = format!("sea.heading_deg={degrees}");
        let run = result("montecarlo", LINEAR, &[&speed, &heading]);
        let deviation = linear_moment(0, knots * KNOT, degrees.to_radians()).sqrt();
        assert_relative(&run["roll_std_deg"], deviation.to_degrees(), 0.01);
    }
}

#[test]
fn the_failure_rate_of_linear_roll_is_rices_allowing_for_groups() {
    let m0 = beam_sea_moment(0);
    let m1 = beam_sea_moment(1);
    let m2 = beam_sea_moment(2);
    let deviations: f64 = 4.2;
    let limit = format!("failure.roll_deg={}", (deviations * m0.sqrt()).to_degrees());
    let run = result(
        "montecarlo",
        LINEAR,
        &[&limit, "montecarlo.realisations=20000"],
    );

    let crossings_per_hour = 3600.0 * (m2 / m0).sqrt() / PI * (-0.5 * deviations.powi(2)).exp();
    // Crossings come in groups, of which only the first is a failure. Vanmarcke (1975)
    // approximates their size.
    let bandwidth = (1.0 - m1.powi(2) / (m0 * m2)).sqrt();
    let share_of_first = 1.0 - (-(0.5 * PI).sqrt() * deviations * bandwidth).exp();
    let rate = &run["failure_rate_per_hour"];
    assert_relative(rate, crossings_per_hour * share_of_first, 0.1);

    let hours = 0.5;
    assert_relative(
        &run["probability"],
        1.0 - (-hours * number(rate)).exp(),
        0.01,
    );
}

#[test]
fn one_seed_gives_one_answer_on_any_number_of_threads() {
    let run = |seed: &str, threads: usize| {
        let scenario = scenario("beam-sea", &["montecarlo.realisations=333", seed]).unwrap();
        let report = shiproll::run(&scenario, &only("montecarlo").threads(threads)).unwrap();
        report.summary()["montecarlo"].clone()
    };
    let on_one_thread = run("montecarlo.seed=7", 1);
    assert_eq!(on_one_thread, run("montecarlo.seed=7", 3));
    assert_ne!(
        on_one_thread["roll_std_deg"],
        run("montecarlo.seed=8", 1)["roll_std_deg"]
    );
}

#[test]
fn a_realisation_is_replayed_by_its_number() {
    let report = attempt("montecarlo", "beam-sea", &["montecarlo.realisations=60"]).unwrap();
    let failed = column(&report, "failed", "realisation");
    assert!(!failed.is_empty());
    for realisation in [failed[0], failed[0] + 1.0, failed[failed.len() - 1]] {
        let replay = format!("simulate.realisation={realisation}");
        let run = result("simulate", "beam-sea", &[&replay]);
        assert_eq!(
            run["failure_time_s"].is_number(),
            failed.contains(&realisation)
        );
    }
}
