//! Single runs against closed forms.

use crate::support::*;

#[test]
fn both_forms_give_the_linear_response_and_its_acceleration_in_a_regular_beam_sea() {
    let frequency: f64 = 0.7;
    let wave_length = std::f64::consts::TAU * GRAVITY / frequency.powi(2);
    let sea = format!("sea={{kind='regular',height_m=0.5,length_m={wave_length},heading_deg=90}}");
    let amplitude = 0.25 * linear_response(frequency, frequency, 90f64.to_radians());

    // The place is 10 m above the roll axis, and so far forward that IMO's factor kL applies.
    let ship = "ship={length_m=100,kg_m=7,draught_m=5}";
    let place = "place=[{height_m=16,x_m=90}]";
    let length_factor = 0.527 + 0.727 * 0.9;
    let acceleration = length_factor * (GRAVITY + 10.0 * frequency.powi(2)) * amplitude;

    for form in ["restoring.angle=absolute", "restoring.angle=relative"] {
        let report = attempt("simulate", LINEAR, &[&sea, form, place, ship]).unwrap();
        let found = &report.summary()["simulate"];
        assert_relative(&found["steady_amplitude_deg"], amplitude.to_degrees(), 1e-4);
        let lateral = column(&report, "history", "place 1_acceleration_m_s2");
        let [_, steady_peak] = extent(&lateral[lateral.len() - 400..]);
        assert_relative(&steady_peak.into(), acceleration, 3e-3);
    }
}

#[test]
fn a_steady_wind_heels_the_ship_to_its_lever() {
    let overrides = [
        "sea={ kind = 'calm' }",
        "wind={ mean_speed_m_s = 26, gusts = false }",
        "restoring.c3=0",
        "simulate.initial_heel_deg=0",
    ];
    // A wind of 26 m/s presses with 504 Pa. The lever is P·A·Z/(g·Δ), and GM is 0.9 m.
    let lever = 504.0 * 450.0 * 5.5 / (9810.0 * 3600.0);
    assert_relative(
        &result("simulate", "beam-sea", &overrides)["final_roll_deg"],
        (lever / 0.9f64).to_degrees(),
        1e-3,
    );
}

#[test]
fn errors_name_the_line_the_key_and_the_remedy() {
    for (source, words) in [
        ("[damping]\n\nratoi = 0.1", ["test.toml:3", "damping.ratio"]),
        ("[ship]\nratio = 0.1", ["test.toml:2", "damping.ratio"]),
        ("[ship]\ngm_m = 1,5", ["test.toml:2", "decimal point"]),
    ] {
        assert_refused("simulate", source, &[], &words);
    }
    for (assignment, words) in [
        ("sea.kind=jonswop", &["--set sea.kind", "jonswap"][..]),
        ("simulate.duration_s=inf", &["duration_s", "finite"]),
        ("simulate.duration_s=1e9", &["duration_s", "limit"]),
        ("sea.heading_deg=90", &["wave_slope"]),
        ("format_version=99", &["Update"]),
    ] {
        assert_refused("simulate", "mathieu", &[assignment], words);
    }
    assert_refused(
        "simulate",
        BARGE,
        &["ship.kg_m=10"],
        &["not stable upright"],
    );
    assert_refused("montecarlo", "mathieu", &[], &["irregular"]);
}
