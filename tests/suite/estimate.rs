//! Estimators and decay records.

use crate::support::*;
use std::f64::consts::{PI, TAU};

#[test]
fn periods_follow_their_formulae() {
    let found = result("estimate", RIVER_SEA, &["ship.depth_m=3.7"]);
    let by_method = |method: &str| item_with(&found["period_methods"], "method", method);
    let of_radius = |gyradius: f64| TAU * gyradius / (GRAVITY * 1.7).sqrt();
    // Kato's formula for the square of the gyradius over the breadth.
    let effective_depth: f64 = 2.46 + 647.2 / 108.4;
    let hull_term = 0.8683 * 0.94 + 1.1 * 0.94 * 0.1317 * (effective_depth / 2.46 - 2.2);
    let kato = 0.125 * (hull_term + (effective_depth / 11.4).powi(2));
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
        assert_near(&by_method(method)["natural_period_s"], period, 1e-3);
    }
    assert_has_words(by_method("imo")["outside"].as_str().unwrap(), &["B/d"]);
    let [low, high] = interval(&by_method("river-sea")["period_interval_s"]);
    assert!(low < 8.2 && high > 8.3);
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
        let slopes = &item_with(&found["wave_slope_methods"], "method", method)["wave_slope"];
        // These come from direct integration of the pressure.
        for (index, slope) in [1.0, 0.857753, 0.703080, 0.443738].into_iter().enumerate() {
            assert_near(&slopes[index], slope, 2e-4);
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
    let methods = &found["wave_slope_methods"];
    let strips = &item_with(methods, "method", "froude-krylov-strips")["wave_slope"];
    let mesh = &item_with(methods, "method", "froude-krylov-mesh")["wave_slope"];
    assert_near(&mesh[0], 1.0, 2e-3);
    for index in 0..3 {
        assert_near(&strips[index], number(&mesh[index]), 0.005);
    }
}

const NATURAL_FREQUENCY: f64 = 0.8;
const SENSOR_OFFSET_DEG: f64 = 0.4;

/// A roll decay test, as a sensor would record it.
#[derive(Default)]
struct DecayTest {
    damping_ratio: f64,
    quadratic_damping: f64,
    noise_deg: f64,
}

impl DecayTest {
    fn acceleration(&self, roll: f64, rate: f64) -> f64 {
        let linear = 2.0 * self.damping_ratio * NATURAL_FREQUENCY;
        -NATURAL_FREQUENCY.powi(2) * roll - rate * (linear + self.quadratic_damping * rate.abs())
    }

    /// The model is quiet for 15 s, is pushed over to 15°, and is let go at 30 s. The decay is
    /// integrated here, by the midpoint method.
    fn record(&self) -> String {
        let time_step = 0.02;
        let mut roll = 0.26;
        let mut rate = 0.0;
        let mut random: u32 = 1;
        let mut text = "Time [s];Roll [deg]\n".to_owned();
        for step in 0..8000 {
            let time = time_step * f64::from(step);
            if time > 30.0 {
                let middle_roll = roll + 0.5 * time_step * rate;
                let middle_rate = rate + 0.5 * time_step * self.acceleration(roll, rate);
                roll += time_step * middle_rate;
                rate += time_step * self.acceleration(middle_roll, middle_rate);
            }
            // A linear congruential generator gives noise from about −1 to 1.
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let noise = self.noise_deg * (f64::from(random) / 2.1e9 - 1.0);
            let pushed = ((time - 15.0) / 8.0).clamp(0.0, 1.0);
            let reading = (roll * pushed).to_degrees() + SENSOR_OFFSET_DEG + noise;
            text += &format!("{time:.2};{reading:.4}\n");
        }
        text
    }

    #[track_caller]
    fn assert_recovered(&self, tolerance: f64) {
        let folder = Folder::new();
        let file = folder.file("decay.file", "record.csv", self.record());
        let found = result("decay", "decay.amplitude_deg = 6", &[&file]);
        let quadratic_share = 4.0 / (3.0 * PI) * self.quadratic_damping * 6f64.to_radians();
        let equivalent_ratio = self.damping_ratio + quadratic_share;
        assert_relative(
            &found["natural_frequency_rad_s"],
            NATURAL_FREQUENCY,
            0.3 * tolerance,
        );
        assert_relative(&found["equivalent_ratio"], equivalent_ratio, tolerance);
        assert_near(&found["offset_deg"], SENSOR_OFFSET_DEG, 0.02);
    }
}

const CLEAN: DecayTest = DecayTest {
    damping_ratio: 0.01,
    quadratic_damping: 0.3,
    noise_deg: 0.0,
};

#[test]
fn a_decay_gives_back_its_period_and_damping() {
    CLEAN.assert_recovered(0.005);
    let noisy = DecayTest {
        damping_ratio: 0.02,
        quadratic_damping: 0.2,
        noise_deg: 0.15,
    };
    noisy.assert_recovered(0.02);
    let heavily_damped = DecayTest {
        damping_ratio: 0.12,
        quadratic_damping: 0.0,
        noise_deg: 0.02,
    };
    heavily_damped.assert_recovered(0.02);
}

#[test]
fn a_scenario_takes_its_period_and_damping_from_a_model_record() {
    let folder = Folder::new();
    let file = folder.file("decay.file", "record.csv", CLEAN.record());
    let found = result(
        "estimate",
        "decay.scale = 4",
        &[&file, "period.method=decay", "damping.method=decay"],
    );
    assert_relative(&found["natural_frequency_rad_s"], 0.4, 1e-3);
    assert_relative(&found["damping"]["ratio"], 0.01, 0.02);
    assert_relative(&found["damping"]["quadratic_per_rad"], 0.3, 0.02);

    let undamped = DecayTest::default();
    let file = folder.file("decay.file", "steady.csv", undamped.record());
    assert_refused("decay", "", &[&file], &["steady.csv"]);
}
