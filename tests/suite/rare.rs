//! Rare failures, and runs that stop by themselves.

use crate::support::*;
use std::f64::consts::TAU;

/// The roll that linear roll reaches within `duration` with this probability, by Rice's formula.
fn limit_for(probability: f64, duration: f64) -> String {
    let [m0, m2] = [0, 2].map(|order| linear_moment(order, 0.0, 0.25 * TAU));
    let crossings = 2.0 * duration * (m2 / m0).sqrt() / TAU;
    format!(
        "failure.roll_deg={}",
        (2.0 * m0 * (crossings / probability).ln())
            .sqrt()
            .to_degrees()
    )
}

/// Peaks come in clumps, which Rice's formula counts one by one. This high, and this damped, few have a second member.
#[test]
fn linear_roll_meets_rice_near_one_in_a_hundred_million() {
    let runs = "montecarlo={method='rare',realisations=400000,duration_s=300,warm_up_s=100}";
    let found = result("montecarlo", LINEAR, &[runs, &limit_for(1e-8, 300.0)]);
    let [low, high] = [0, 1].map(|end| number(&found["probability_interval"][end]));
    assert!(
        low < 1e-8 && high > 0.85e-8 && high < 2.0 * low,
        "{low} to {high}"
    );
    assert!(number(&found["simulated_hours"]) <= 400_000.0 * 401.0 / 3600.0);
    assert!(found["worst"]["failure_time_s"].is_number());
}

#[test]
fn the_interval_covers_the_result_of_plain_runs() {
    let (limit, times) = (
        limit_for(1e-3, 100.0),
        "montecarlo={duration_s=100,warm_up_s=50}",
    );
    let truth = number(
        &result(
            "montecarlo",
            LINEAR,
            &[times, &limit, "montecarlo.realisations=1500000"],
        )["probability"],
    );
    let seeds = "sweep={analysis='montecarlo',x='montecarlo.seed',x_range=[1,200],x_points=200}";
    let report = attempt(
        "sweep",
        LINEAR,
        &[
            times,
            &limit,
            "montecarlo.method=rare",
            "montecarlo.realisations=6000",
            seeds,
        ],
    )
    .unwrap();
    let [low, high, estimates] = [
        "probability_interval.0",
        "probability_interval.1",
        "probability",
    ]
    .map(|name| column(&report, "sweep", name));
    let covered = low
        .iter()
        .zip(&high)
        .filter(|(low, high)| (**low..=**high).contains(&truth))
        .count();
    assert!((184..=199).contains(&covered), "{covered} of 200");
    assert_relative(&(estimates.iter().sum::<f64>() / 200.0).into(), truth, 0.08);
}

#[test]
fn a_parametric_case_agrees_with_plain_runs() {
    let ship = "ship.length_m = 200
        period.natural_frequency_rad_s = 0.27
        damping = { ratio = 0.04, quadratic_per_rad = 0.2 }
        restoring = { c3 = 0.3, gm_variation_per_m = 0.09 }
        sea = { kind = 'jonswap', significant_height_m = 5, peak_period_s = 11.5 }
        failure.roll_deg = 25
        montecarlo = { duration_s = 900, realisations = 200000 }";
    let plain = result("montecarlo", ship, &[]);
    let rare = result(
        "montecarlo",
        ship,
        &["montecarlo.method=rare", "montecarlo.realisations=30000"],
    );
    let end = |found: &serde_json::Value, end: usize| number(&found["probability_interval"][end]);
    assert!(
        (1e-4..2e-2).contains(&number(&plain["probability"])),
        "{}",
        plain["probability"]
    );
    assert!(
        end(&rare, 0) < end(&plain, 1)
            && end(&plain, 0) < end(&rare, 1)
            && end(&rare, 1) < 2.0 * end(&rare, 0),
        "{rare}"
    );
}

#[test]
fn a_failure_out_of_reach_gives_only_a_bound() {
    let found = result(
        "montecarlo",
        LINEAR,
        &[
            "montecarlo={method='rare',realisations=2000,duration_s=100}",
            "failure.roll_deg=80",
        ],
    );
    assert!(found["probability"] == 0.0 && warns(&found, "only the upper end"));
    assert!((1e-9..1e-2).contains(&number(&found["probability_interval"][1])));
}

#[test]
fn plain_runs_stop_at_a_precision_or_a_time() {
    let (limit, times) = (limit_for(0.1, 100.0), "montecarlo={duration_s=100}");
    let found = result(
        "montecarlo",
        LINEAR,
        &[times, &limit, "montecarlo.relative_interval_width=0.2"],
    );
    let width = (number(&found["probability_interval"][1])
        - number(&found["probability_interval"][0]))
        / number(&found["probability"]);
    assert!(
        found["stopped_by"] == "precision" && (0.17..=0.2).contains(&width),
        "{width}"
    );
    let found = result(
        "montecarlo",
        LINEAR,
        &[
            times,
            &limit,
            "montecarlo.interval_width=1e-8",
            "montecarlo.time_budget_s=0.2",
        ],
    );
    assert!(
        found["stopped_by"] == "time" && found["partial"] == false && warns(&found, "wider than")
    );
}
