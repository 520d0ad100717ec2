//! Polars, basins and long-term rates.

use crate::support::*;
use std::f64::consts::TAU;

/// The ship and the wave of the example `basin`.
const NATURAL_FREQUENCY: f64 = 0.3;
const DAMPING_RATIO: f64 = 0.04;
const GM_VARIATION: f64 = 0.3;
const FREQUENCY_RATIO: f64 = 1.25;

fn encounter_frequency() -> f64 {
    2.0 * NATURAL_FREQUENCY / FREQUENCY_RATIO.sqrt()
}

#[test]
fn a_polar_of_linear_roll_has_the_spectral_deviations() {
    let courses = "polar={headings_deg=[30,90,140],speeds_kn=[0,12],realisations=128}";
    let found = result("polar", LINEAR, &[courses]);
    let cells = items(&found["cells"]);
    assert_eq!(cells.len(), 6);
    for cell in cells {
        let speed = number(&cell["speed_kn"]) * KNOT;
        let heading = number(&cell["heading_deg"]).to_radians();
        let deviation = linear_moment(0, speed, heading).sqrt();
        assert_relative(&cell["roll_std_deg"], deviation.to_degrees(), 0.03);
    }
}

/// Without damping and waves, the safe basin of φ'' + ω²(φ − φ³) = 0 lies inside the separatrix,
/// whose area is 4√2/3·ω.
#[test]
fn the_safe_basin_of_free_roll_is_the_separatrix() {
    let free = [
        "damping.ratio=0",
        "restoring.gm_variation=0",
        "basin={points=200,duration_s=200,values=[]}",
    ];
    let found = result("basin", "basin", &free);
    let window =
        4.0 * number(&found["heel_deg"]).to_radians() * number(&found["rate_deg_s"]).to_radians();
    let separatrix = 4.0 * 2f64.sqrt() / 3.0 * NATURAL_FREQUENCY;
    assert_relative(&found["safe_share"], separatrix / window, 0.01);
}

/// Whether the ship still rolls long after a kick at this phase of the wave, given in cycles. The
/// leapfrog method here shares nothing with the product's integrator.
fn keeps_rolling(kick_deg_s: f64, phase: f64) -> bool {
    const STEPS: i32 = 300_000;
    const WATCHED_STEPS: i32 = 10_000;
    let time_step = 0.02;
    let damping = DAMPING_RATIO * NATURAL_FREQUENCY * time_step;
    let mut roll: f64 = 0.0;
    let mut rate = kick_deg_s.to_radians();
    let mut late_amplitude: f64 = 0.0;
    for step in 0..STEPS {
        let time = time_step * (f64::from(step) + 0.5);
        let stiffness = 1.0 - GM_VARIATION * (encounter_frequency() * time + TAU * phase).cos();
        roll += 0.5 * time_step * rate;
        let restoring = NATURAL_FREQUENCY.powi(2) * roll * (stiffness - roll * roll);
        rate = (rate * (1.0 - damping) - time_step * restoring) / (1.0 + damping);
        roll += 0.5 * time_step * rate;
        if step > STEPS - WATCHED_STEPS {
            late_amplitude = late_amplitude.max(roll.abs());
        }
    }
    late_amplitude > 0.1
}

#[test]
fn the_smallest_kick_divides_the_runs_that_die_out_from_those_that_roll() {
    let found = result("basin", "basin", &["basin={points=32,values=[0,0.6]}"]);
    assert!(number(&found["erosion"][1]["integrity"]) < 0.9, "{found}");
    assert!(number(&found["rolling_share"]) > 0.05, "{found}");
    let kick = number(&found["smallest_kick_deg_s"]["size"]);
    let phase = number(&found["smallest_kick_deg_s"]["phase"]);
    assert!(keeps_rolling(1.005 * kick, phase), "{kick}");
    assert!(!keeps_rolling(0.995 * kick, phase), "{kick}");
}

/// A long run that ends on the rolling orbit. Its basin is narrow, so several starts are tried.
fn rolling_run(gm_variation: f64) -> shiproll::Report {
    let variation = format!("restoring.gm_variation={gm_variation}");
    for (heel, rate) in [(25, -6), (25, 6), (33, 0), (0, 9), (15, 8), (15, -8)] {
        let start = format!(
            "simulate={{duration_s=9000,initial_heel_deg={heel},initial_rate_deg_s={rate}}}"
        );
        let report = attempt("simulate", "basin", &[&variation, &start]).unwrap();
        let amplitude = report.summary()["simulate"]["steady_amplitude_deg"].as_f64();
        if amplitude.is_some_and(|amplitude| amplitude > 10.0) {
            return report;
        }
    }
    panic!("no start leads to the rolling orbit");
}

/// Just past the fold the multipliers are real. A complex pair would only show the damping.
#[test]
fn the_lyapunov_exponent_is_that_of_the_floquet_multiplier() {
    let branch = "branch={parameter='restoring.gm_variation',range=[0,0.4]}";
    let fold = number(&result("branch", "basin", &[branch])["folds"][0]["parameter"]);
    let past_fold = fold + 0.0003;
    let orbits = result(
        "branch",
        "basin",
        &[branch, &format!("branch.at=[{past_fold}]")],
    );
    let orbit = &orbits["at"][1];
    let imaginary_part = &orbit["multipliers"][0][1];
    assert!(orbit["stable"] == true && *imaginary_part == 0.0, "{orbit}");

    let report = rolling_run(past_fold);
    let orbit_period = 2.0 * TAU / encounter_frequency();
    assert_relative(
        &report.summary()["simulate"]["lyapunov_exponent_per_s"],
        number(&orbit["multiplier"]).ln() / orbit_period,
        0.01,
    );

    // The orbit takes two waves, so the Poincaré section alternates between two opposite points.
    let section = column(&report, "poincare", "roll_deg");
    let [.., two_before, one_before, last] = section[..] else {
        panic!("the section has fewer than three points");
    };
    assert!(last.abs() > 1.0);
    assert!((two_before - last).abs() < 1e-3);
    assert!((one_before + last).abs() < 1e-3);
}

/// With linear roll both indices are Rice's formula, which counts every peak of a group and so
/// overstates them by the size of a group.
#[test]
fn the_long_term_rates_stand_beside_level_2() {
    let folder = Folder::new();
    let climate = folder.file(
        "climate.file",
        "scatter.csv",
        "Hs/Tp,7,9\n1.5,60,20\n3,15,5\n",
    );
    let overrides = [
        "restoring.c3=0",
        "damping={ratio=0.25}",
        "ship.windage_area_m2=1",
        "ship.flooding_angle_deg=11",
        "assess.acceleration_limit_m_s2=2",
        &climate,
        "crosscheck={realisations=32,long_term_realisations=600}",
        "crosscheck.modes=['dead-ship','acceleration']",
    ];
    let found = result("crosscheck", RIVER_SEA, &overrides);
    let modes = items(&found["long_term"]);
    assert_eq!(modes.len(), 2);
    for mode in modes {
        let ratio = number(&mode["index"]["value"]) / number(&mode["level2_index"]);
        assert!((0.5..1.1).contains(&ratio), "{mode}");
        assert!(number(&mode["failure_rate_per_hour"]) > 0.0, "{mode}");
    }
}

/// A sudden start from upright would land on the large orbit at some phases.
#[test]
fn in_a_beam_sea_the_kick_starts_from_the_small_orbit() {
    let overrides = [
        "sea={kind='regular',height_m=8,length_m=267.5,heading_deg=90}",
        "restoring.c3=1",
        "wave_slope.coefficient=1",
        "basin={points=32,values=[]}",
    ];
    let found = result("basin", LINEAR, &overrides);
    assert!(
        number(&found["smallest_kick_deg_s"]["size"]) > 1.0,
        "{found}"
    );
}
