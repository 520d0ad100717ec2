//! Polars, sweeps, basins and long-term rates.

use crate::support::*;
use std::f64::consts::TAU;

#[test]
fn a_polar_of_linear_roll_has_the_spectral_deviations() {
    let found = result(
        "polar",
        LINEAR,
        &["polar={headings_deg=[30,90,140],speeds_kn=[0,12],realisations=128}"],
    );
    for cell in found["cells"].as_array().unwrap() {
        let variance = linear_moment(
            0,
            number(&cell["speed_kn"]) * 1852.0 / 3600.0,
            number(&cell["heading_deg"]).to_radians(),
        );
        assert_relative(&cell["roll_std_deg"], variance.sqrt().to_degrees(), 0.03);
    }
}

#[test]
fn a_sweep_holds_what_single_runs_give_and_survives_a_bad_point() {
    let sweep = "sweep={analysis='estimate',x='ship.gm_m',x_values=[-1,1,2],y='period.method',y_values=['george','benford']}";
    let report = attempt("sweep", RIVER_SEA, &[sweep]).unwrap();
    let periods = column(&report, "sweep", "natural_period_s");
    assert!(periods[0].is_nan() && warns(&report.summary()["sweep"], "2 of 6 points"));
    assert_near(&periods[1].into(), 0.8 * 11.4, 1e-9);
    assert_near(&periods[5].into(), 0.76 * 11.4 / 2f64.sqrt(), 1e-9);
    assert_refused(
        "sweep",
        RIVER_SEA,
        &[sweep, "sweep.x=ship.gm"],
        &["sweep.x", "ship.gm_m"],
    );
    assert_refused(
        "sweep",
        RIVER_SEA,
        &[sweep, "sweep.x_range=[1,2]", "sweep.x_points=1e8"],
        &["limit"],
    );
}

/// Without damping and waves the safe basin of φ'' + ω²(φ − φ³) = 0 is the separatrix's area, 4√2/3·ω.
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
    assert_relative(
        &found["safe_share"],
        4.0 * 2f64.sqrt() / 3.0 * 0.3 / window,
        0.01,
    );
}

#[test]
fn the_smallest_kick_divides_the_runs_that_die_out_from_those_that_roll() {
    let found = result("basin", "basin", &["basin={points=32,values=[0,0.6]}"]);
    assert!(
        number(&found["erosion"][1]["integrity"]) < 0.9 && number(&found["rolling_share"]) > 0.05,
        "{found}"
    );
    let (kick, phase) = (
        number(&found["smallest_kick_deg_s"]["size"]),
        number(&found["smallest_kick_deg_s"]["phase"]),
    );
    let rolls = |rate: f64| {
        let (encounter, step) = (0.6 / 1.25f64.sqrt(), 0.02);
        let (mut roll, mut rate, mut late) = (0.0f64, rate.to_radians(), 0.0f64);
        for i in 0..300_000 {
            let stiffness =
                1.0 - 0.3 * (encounter * step * (f64::from(i) + 0.5) + TAU * phase).cos();
            roll += 0.5 * step * rate;
            rate = (rate * (1.0 - 0.012 * step) - step * 0.09 * roll * (stiffness - roll * roll))
                / (1.0 + 0.012 * step);
            roll += 0.5 * step * rate;
            late = if i > 290_000 {
                late.max(roll.abs())
            } else {
                0.0
            };
        }
        late > 0.1
    };
    assert!(rolls(1.005 * kick) && !rolls(0.995 * kick), "{kick}");
}

/// The cases have real multipliers: those of a complex pair would only show the damping.
#[test]
fn the_lyapunov_exponent_is_that_of_the_floquet_multiplier() {
    let period = 2.0 * TAU / (0.6 / 1.25f64.sqrt());
    let fold = number(
        &result(
            "branch",
            "basin",
            &["branch={parameter='restoring.gm_variation',range=[0,0.4]}"],
        )["folds"][0]["parameter"],
    );
    let at = format!("restoring.gm_variation={}", fold + 0.0003);
    let orbits = result(
        "branch",
        "basin",
        &[&format!(
            "branch={{parameter='restoring.gm_variation',range=[0,0.4],at=[{}]}}",
            fold + 0.0003
        )],
    );
    let stable = &orbits["at"][1];
    assert!(
        stable["stable"] == true && stable["multipliers"][0][1] == 0.0,
        "{stable}"
    );
    let run = |heel: u32, rate: i32| {
        let start = format!(
            "simulate={{duration_s=9000,initial_heel_deg={heel},initial_rate_deg_s={rate}}}"
        );
        attempt("simulate", "basin", &[&at, &start]).unwrap()
    };
    let rolling = [(25, -6), (25, 6), (33, 0), (0, 9), (15, 8), (15, -8)]
        .into_iter()
        .map(|(heel, rate)| run(heel, rate));
    let report = rolling
        .into_iter()
        .find(|report| report.summary()["simulate"]["steady_amplitude_deg"].as_f64() > Some(10.0))
        .unwrap();
    assert_relative(
        &report.summary()["simulate"]["lyapunov_exponent_per_s"],
        number(&stable["multiplier"]).ln() / period,
        0.01,
    );
    let section = column(&report, "poincare", "roll_deg");
    let [.., before, other, last] = section[..] else {
        unreachable!()
    };
    assert!((before - last).abs() < 1e-3 && (other + last).abs() < 1e-3 && last.abs() > 1.0);
}

/// With linear roll both indices are Rice's formula, which overstates them by the size of a clump of peaks.
#[test]
fn the_long_term_rates_stand_beside_level_2() {
    let folder = Folder::new();
    let climate = folder.file(
        "climate.file",
        "scatter.csv",
        "Hs/Tp,7,9\n1.5,60,20\n3,15,5\n",
    );
    let linear = [
        "restoring.c3=0",
        "damping={ratio=0.25}",
        "ship.windage_area_m2=1",
        "ship.flooding_angle_deg=11",
        "assess.acceleration_limit_m_s2=2",
    ];
    let found = result(
        "crosscheck",
        RIVER_SEA,
        &[
            &linear[..],
            &[&climate, "crosscheck={realisations=32,long_term_realisations=600,modes=['dead-ship','acceleration']}"],
        ]
        .concat(),
    );
    for mode in found["long_term"].as_array().unwrap() {
        let ratio = number(&mode["index"]["value"]) / number(&mode["level2_index"]);

        assert!(
            (0.5..1.1).contains(&ratio) && number(&mode["failure_rate_per_hour"]) > 0.0,
            "{mode}"
        );
    }
}

/// A sudden start from upright would land on the large orbit at some phases.
#[test]
fn in_a_beam_sea_the_kick_starts_from_the_small_orbit() {
    let sea = "sea={kind='regular',height_m=8,length_m=267.5,heading_deg=90}";
    let found = result(
        "basin",
        LINEAR,
        &[
            sea,
            "restoring.c3=1",
            "wave_slope.coefficient=1",
            "basin={points=32,values=[]}",
        ],
    );
    assert!(
        number(&found["smallest_kick_deg_s"]["size"]) > 1.0,
        "{found}"
    );
}
