//! Branches and boundaries against Mathieu's tables, Liouville's formula and plain simulation.

use crate::support::*;
use serde_json::Value;

const MATHIEU: &str = "
    period.natural_frequency_rad_s = 0.2076
    damping.ratio = 0.061275
    restoring = { method = 'polynomial', c3 = -0.99861, gm_variation = 0.35 }
    sea = { kind = 'regular', frequency_ratio = 0.8 }
    branch = { parameter = 'restoring.gm_variation', range = [0, 0.9], at = [0.35] }
    boundary = { x = 'sea.frequency_ratio', y = 'restoring.gm_variation', x_range = [0.68, 1.3], y_range = [0, 1] }";

fn each(list: &Value, key: &str) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|item| number(&item[key]))
        .collect()
}

/// The characteristic values b1, a1, b2 and a2 of y'' + (a − 2q·cos 2t)·y = 0 at q = 1 (Abramowitz and Stegun, 20.2).
/// With h = 2q/a they lie on the boundaries; a1, b2 and a2 have a positive a.
#[test]
fn undamped_boundaries_are_mathieus() {
    let known = [1.859_108_07, 3.917_024_77, 4.371_300_98];
    let at = format!("boundary.at={known:?}");
    let chart = result(
        "boundary",
        MATHIEU,
        &[
            "damping.ratio=0",
            "restoring.c3=0",
            "boundary.x_range=[0.7, 4.9]",
            "boundary.y_range=[0.05, 1.2]",
            &at,
        ],
    );
    for (index, a) in known.into_iter().enumerate() {
        assert_near(&chart["onset_at"][index], 2.0 / a, 2e-5);
    }
}

#[test]
fn multipliers_obey_liouvilles_formula() {
    let run = result(
        "branch",
        MATHIEU,
        &["restoring.c3=0.484", "restoring.c5=-12.988"],
    );
    for orbit in run["at"]
        .as_array()
        .unwrap()
        .iter()
        .chain(run["bifurcations"].as_array().unwrap())
    {
        let product: f64 = orbit["multipliers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|m| number(&m[0]).hypot(number(&m[1])))
            .product();
        let phase = number(&orbit["periods"]) * std::f64::consts::PI * 0.8f64.sqrt();
        assert_relative(&product.into(), (-2.0 * 0.061275 * phase).exp(), 1e-6);
    }
}

#[test]
fn simulation_settles_on_the_stable_orbits_and_parts_at_the_unstable_one() {
    for damping in [
        "damping.quadratic_per_rad=0",
        "damping={ ratio = 0.035, quadratic_per_rad = 0.1 }",
    ] {
        let orbits = &result("branch", MATHIEU, &[damping])["at"];
        assert!(orbits[0]["stable"] == false && orbits[1]["stable"] == true && orbits[2].is_null());
        let settled = |heel: f64, rate: f64| {
            let start = format!(
                "simulate={{ duration_s = 5000, initial_heel_deg = {heel}, initial_rate_deg_s = {rate} }}"
            );
            number(&result("simulate", MATHIEU, &[damping, &start])["steady_amplitude_deg"])
        };
        // Starts on a ray end upright or on the stable orbit, and the one between them lingers on the unstable orbit.
        let (mut inner, mut outer) = (1.0, 42.0);
        assert_near(&orbits[1]["amplitude_deg"], settled(outer, -3.0), 2e-3);
        for _ in 0..32 {
            let middle = 0.5 * (inner + outer);
            *(if settled(middle, -middle / 14.0) < 10.0 {
                &mut inner
            } else {
                &mut outer
            }) = middle;
        }
        let start = format!(
            "simulate={{ duration_s = 700, initial_heel_deg = {inner}, initial_rate_deg_s = {} }}",
            -inner / 14.0
        );
        assert_near(
            &orbits[0]["amplitude_deg"],
            number(&result("simulate", MATHIEU, &[damping, &start])["steady_amplitude_deg"]),
            0.02,
        );
    }
}

#[test]
fn bifurcations_do_not_depend_on_the_step() {
    let found = |step: &str| {
        let run = result(
            "branch",
            MATHIEU,
            &[
                "sea.frequency_ratio=0.9",
                "restoring.c3=-3.12",
                "restoring.c5=8.288",
                step,
            ],
        );
        each(&run["bifurcations"], "parameter")
    };
    let usual = found("branch.step=0.025");
    assert!(usual.len() > 3);
    for other in [found("branch.step=0.0125"), found("branch.step=0.05")] {
        assert_eq!(other.len(), usual.len());
        other
            .iter()
            .zip(&usual)
            .for_each(|(a, b)| assert_near(&(*a).into(), *b, 2e-6));
    }
}

#[test]
fn orbits_are_found_although_their_onset_lies_outside_the_range() {
    let whole = each(&result("branch", MATHIEU, &[])["at"], "amplitude_deg");
    let others: [&[&str]; 3] = [
        &["branch.range=[0, 0.5]"],
        &["branch={ parameter = 'restoring.c3', range = [-2, -0.5], at = [-0.99861] }"],
        &["branch={ parameter = 'sea.frequency_ratio', range = [0.4, 1.5], at = [0.8] }"],
    ];
    for overrides in others {
        let run = result("branch", MATHIEU, overrides);
        assert_eq!(run["at"].as_array().unwrap().len(), 2, "{overrides:?}");
        (0..2).for_each(|i| assert_near(&run["at"][i]["amplitude_deg"], whole[i], 1e-4));
    }
}

#[test]
fn the_fundamental_zone_opens_at_a_branch_point() {
    let zone = [
        "damping.ratio=0.01",
        "sea.frequency_ratio=4",
        "restoring.gm_variation=0.7",
        "branch.at=[0.7]",
    ];
    let run = result("branch", MATHIEU, &zone);
    assert!(
        run["bifurcations"][0]["bifurcation"] == "branch-point" && run["at"][0]["periods"] == 1
    );
    let simulated = result(
        "simulate",
        MATHIEU,
        &[&zone[..], &["simulate.duration_s=20000"]].concat(),
    );
    assert_near(
        &run["at"][0]["amplitude_deg"],
        number(&simulated["steady_amplitude_deg"]),
        1e-3,
    );
}

#[test]
fn a_beam_sea_bends_the_resonance_curve_and_sweeps_show_the_jump() {
    let beam = [
        "sea={ kind = 'regular', height_m = 9, length_m = 900, heading_deg = 90, frequency_ratio = 3 }",
        "restoring={ c3 = -4 }",
        "wave_slope.coefficient=2",
        "damping.ratio=0.04",
        "branch={ parameter = 'sea.frequency_ratio', range = [1.5, 5.5], at = [2.5], simulations = 41 }",
    ];
    let report = attempt("branch", MATHIEU, &beam).unwrap();
    let run = &report.summary()["branch"];
    assert!(run["folds"].as_array().unwrap().len() == 2 && run["at"][1]["stable"] == false);
    assert_near(
        &run["at"][0]["amplitude_deg"],
        column(&report, "branch-simulations", "up_amplitude_deg")[10],
        0.01,
    );
    assert_near(
        &run["at"][2]["amplitude_deg"],
        column(&report, "branch-simulations", "down_amplitude_deg")[10],
        0.01,
    );
}

#[test]
fn the_boundary_agrees_with_the_branch_and_shows_where_the_onset_formula_is_unsafe() {
    let (branch, chart) = (
        result("branch", MATHIEU, &[]),
        result("boundary", MATHIEU, &["boundary.at=[0.8, 1.2]"]),
    );
    // AUTO-07p gives 0.557250 and 0.269820.
    for (got, want) in [
        (&branch["onsets"][0], 0.557_250),
        (&chart["onset_at"][0], 0.557_250),
        (&branch["folds"][0]["parameter"], 0.269_820),
        (&chart["fold_at"][0], 0.269_820),
    ] {
        assert_near(got, want, 1e-6);
    }
    assert!(chart["fold_at"][1].is_null() && number(&chart["coexistence_share"]) > 0.05);
    assert_near(&chart["meetings"][0][0], 1.0, 0.02);
    assert_near(&branch["formula_unsafe"][0]["range"][0], 0.269_820, 1e-5);
    assert_near(
        &branch["formula_unsafe"][0]["range"][1],
        0.5f64.hypot(0.2451 / 0.8f64.sqrt()),
        1e-5,
    );
}

#[test]
fn keys_that_cannot_be_followed_are_refused() {
    assert_refused(
        "branch",
        MATHIEU,
        &["branch.parameter=height_m"],
        &["sea.height_m"],
    );
    assert_refused(
        "branch",
        MATHIEU,
        &["branch.parameter=ship.speed_kn"],
        &["no effect", "sea.length_m"],
    );
    assert_refused(
        "branch",
        MATHIEU,
        &["branch.range=[-1, 1]"],
        &["branch.range"],
    );
    assert_refused("branch", MATHIEU, &["branch.at=[2]"], &["branch.at"]);
    let wave = "sea={ kind = 'regular', height_m = 2, length_m = 100 }";
    assert_refused(
        "branch",
        BARGE,
        &[wave, "branch={ parameter = 'ship.kg_m', range = [5, 6] }"],
        &["sweep"],
    );
}
