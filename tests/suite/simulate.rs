//! Single runs against closed forms.

use crate::support::*;

#[test]
fn both_forms_give_the_linear_response_and_its_acceleration_in_a_regular_beam_sea() {
    let (frequency, number) = (0.7f64, 0.49 / 9.81);
    let amplitude = 0.36 * 0.8 * number * 0.25 / (0.36 - 0.49f64).hypot(0.06 * frequency);
    let sea = format!(
        "sea={{ kind = 'regular', height_m = 0.5, length_m = {}, heading_deg = 90 }}",
        std::f64::consts::TAU / number
    );
    for form in ["restoring.angle=absolute", "restoring.angle=relative"] {
        let place = "place=[{ height_m = 16, x_m = 90 }]";
        let report = attempt(
            "simulate",
            LINEAR,
            &[
                &sea,
                form,
                place,
                "ship={ length_m = 100, kg_m = 7, draught_m = 5 }",
            ],
        )
        .unwrap();
        assert_relative(
            &report.summary()["simulate"]["steady_amplitude_deg"],
            amplitude.to_degrees(),
            1e-4,
        );
        let lateral = column(&report, "history", "place 1_acceleration_m_s2");
        let expected = (0.527 + 0.727 * 0.9) * (9.81 + 10.0 * 0.49) * amplitude;
        assert_relative(
            &extent(&lateral[lateral.len() - 400..])[1].into(),
            expected,
            3e-3,
        );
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
    let lever = 504.0 * 450.0 * 5.5 / (9810.0 * 3600.0);
    assert_relative(
        &result("simulate", "beam-sea", &overrides)["final_roll_deg"],
        (lever / 0.9f64).to_degrees(),
        1e-3,
    );
}

#[test]
fn errors_name_the_line_the_key_and_the_remedy() {
    assert_refused(
        "simulate",
        "[damping]\n\nratoi = 0.1",
        &[],
        &["test.toml:3", "damping.ratio"],
    );
    assert_refused(
        "simulate",
        "[ship]\nratio = 0.1",
        &[],
        &["test.toml:2", "damping.ratio"],
    );
    assert_refused(
        "simulate",
        "[ship]\ngm_m = 1,5",
        &[],
        &["test.toml:2", "decimal point"],
    );
    assert_refused(
        "simulate",
        "mathieu",
        &["sea.kind=jonswop"],
        &["--set sea.kind", "jonswap"],
    );
    assert_refused(
        "simulate",
        "mathieu",
        &["simulate.duration_s=inf"],
        &["duration_s", "finite"],
    );
    assert_refused(
        "simulate",
        "mathieu",
        &["simulate.duration_s=1e9"],
        &["duration_s", "limit"],
    );
    assert_refused(
        "simulate",
        "mathieu",
        &["sea.heading_deg=90"],
        &["wave_slope"],
    );
    assert_refused("simulate", "mathieu", &["format_version=99"], &["Update"]);
    assert_refused(
        "simulate",
        BARGE,
        &["ship.kg_m=10"],
        &["not stable upright"],
    );
    assert_refused("montecarlo", "mathieu", &[], &["irregular"]);
}
