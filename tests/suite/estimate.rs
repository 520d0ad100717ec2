//! Estimators and decay records.

use crate::support::*;
use serde_json::Value;

fn by<'a>(found: &'a Value, group: &str, method: &str) -> &'a Value {
    found[group]
        .as_array()
        .unwrap()
        .iter()
        .find(|entry| entry["method"] == method)
        .unwrap_or_else(|| panic!("no {method}: {found}"))
}

#[test]
fn periods_follow_their_formulae() {
    let found = result("estimate", RIVER_SEA, &["ship.depth_m=3.7"]);
    let of_radius = |radius: f64| std::f64::consts::TAU * radius / (9.81f64 * 1.7).sqrt();
    let height: f64 = 2.46 + 647.2 / 108.4;
    let kato = 0.125
        * (0.8683 * 0.94 + 1.1 * 0.94 * 0.1317 * (height / 2.46 - 2.2) + (height / 11.4).powi(2));
    for (method, period) in [
        ("imo", 7.5713),
        ("imo-modified", 8.1384),
        ("bureau-veritas", 8.6631),
        ("bureau-veritas-2014", 6.7324),
        ("river-sea", 8.2359),
        ("benford", 6.6450),
        ("george", 6.9947),
        ("munro-smith", of_radius(3.8)),
        ("average-added-inertia", of_radius(5.3237)),
        ("peach-brook", of_radius(3.5956)),
        ("bureau-veritas-kg", of_radius(4.0449)),
        ("kato", of_radius(11.4 * kato.sqrt())),
    ] {
        assert_near(
            &by(&found, "period_methods", method)["natural_period_s"],
            period,
            1e-3,
        );
    }
    assert!(
        by(&found, "period_methods", "imo")["outside"]
            .as_str()
            .unwrap()
            .contains("B/d")
    );
    let interval = &by(&found, "period_methods", "river-sea")["period_interval_s"];
    assert!(number(&interval[0]) < 8.2 && number(&interval[1]) > 8.3);
}

#[test]
fn a_method_without_an_answer_is_refused_with_its_reason() {
    assert_refused(
        "estimate",
        RIVER_SEA,
        &["period.method=imo-modified", "ship.length_m=300"],
        &["negative number"],
    );
    assert_refused(
        "estimate",
        RIVER_SEA,
        &["damping.method=ikeda"],
        &["negative", "ikeda-adjusted"],
    );
    assert_refused(
        "simulate",
        RIVER_SEA,
        &["damping.method=ikeda", "ship.bilge_keel_length_m=0"],
        &["ikeda-adjusted"],
    );
    assert!(warns(
        &result("simulate", RIVER_SEA, &["period.method=imo"]),
        "outside its range"
    ));
}

#[test]
fn the_three_froude_krylov_slopes_agree_for_a_box() {
    let found = result(
        "estimate",
        BARGE,
        &[
            "ship.kg_m=7",
            "estimate.frequencies_rad_s=[0.01, 0.4, 0.6, 0.9]",
        ],
    );
    for method in ["imo", "froude-krylov-strips", "froude-krylov-mesh"] {
        // From direct integration of the pressure.
        for (index, slope) in [1.0, 0.857753, 0.703080, 0.443738].into_iter().enumerate() {
            assert_near(
                &by(&found, "wave_slope_methods", method)["wave_slope"][index],
                slope,
                2e-4,
            );
        }
    }
}

#[test]
fn strips_and_mesh_agree_on_a_real_form() {
    let found = result(
        "estimate",
        "container-ship",
        &["estimate.frequencies_rad_s=[0.01, 0.3, 0.5]"],
    );
    let [strips, mesh] = ["froude-krylov-strips", "froude-krylov-mesh"]
        .map(|m| &by(&found, "wave_slope_methods", m)["wave_slope"]);
    assert_near(&mesh[0], 1.0, 2e-3);
    (0..3).for_each(|i| assert_near(&strips[i], number(&mesh[i]), 0.005));
}

/// A record that is quiet, is pushed up to 15° and then decays by a separate Runge-Kutta, with noise and an offset.
fn record(ratio: f64, quadratic: f64, noise: f64) -> String {
    let (mut state, mut random, mut text) = ([0.26, 0.0], 1u32, "Time [s];Roll [deg]\n".to_owned());
    let rate = |[x, v]: [f64; 2]| [v, -0.64 * x - v * (1.6 * ratio + quadratic * v.abs())];
    for step in 0..8000 {
        let time = 0.02 * f64::from(step);
        if time > 30.0 {
            let slope = rate(state);
            let middle = rate([state[0] + 0.01 * slope[0], state[1] + 0.01 * slope[1]]);
            state = [state[0] + 0.02 * middle[0], state[1] + 0.02 * middle[1]];
        }
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let roll = (state[0] * ((time - 15.0) / 8.0).clamp(0.0, 1.0)).to_degrees()
            + 0.4
            + noise * (f64::from(random) / 2.1e9 - 1.0);
        text += &format!("{time:.2};{roll:.4}\n");
    }
    text
}

#[test]
fn a_decay_gives_back_its_period_and_damping() {
    let folder = Folder::new();
    for (ratio, quadratic, noise, tolerance) in [
        (0.01, 0.3, 0.0, 0.005),
        (0.02, 0.2, 0.15, 0.02),
        (0.12, 0.0, 0.02, 0.02),
    ] {
        let file = folder.file("decay.file", "record.csv", record(ratio, quadratic, noise));
        let found = result("decay", "decay.amplitude_deg = 6", &[&file]);
        assert_relative(&found["natural_frequency_rad_s"], 0.8, 0.3 * tolerance);
        assert_relative(
            &found["equivalent_ratio"],
            ratio + 4.0 / (3.0 * std::f64::consts::PI) * quadratic * 6f64.to_radians(),
            tolerance,
        );
        assert_near(&found["offset_deg"], 0.4, 0.02);
    }
}

#[test]
fn a_scenario_takes_its_period_and_damping_from_a_model_record() {
    let folder = Folder::new();
    let file = folder.file("decay.file", "record.csv", record(0.01, 0.3, 0.0));
    let found = result(
        "estimate",
        "decay.scale = 4",
        &[&file, "period.method=decay", "damping.method=decay"],
    );
    assert_relative(&found["natural_frequency_rad_s"], 0.4, 1e-3);
    assert_relative(&found["damping"]["ratio"], 0.01, 0.02);
    assert_relative(&found["damping"]["quadratic_per_rad"], 0.3, 0.02);
    let file = folder.file("decay.file", "steady.csv", record(0.0, 0.0, 0.0));
    assert_refused("decay", "", &[&file], &["steady.csv"]);
}
