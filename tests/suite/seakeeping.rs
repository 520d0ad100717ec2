//! Strip theory, imported coefficients and the coupled model.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::TAU;

const MODELS: [&str; 2] = ["coupling.model=third-order", "coupling.model=body-exact"];
const QUICK: &str = "hydrodynamics.sections=21";

/// Half the range of a column over the last fifth of a run.
fn swing(report: &shiproll::Report, name: &str) -> f64 {
    let values = column(report, "history", name);
    let [low, high] = extent(&values[4 * values.len() / 5..]);
    0.5 * (high - low)
}

/// Capytaine 3.0 on 2240 panels, as benches/peers/panel_responses.py prints it.
#[test]
fn a_slender_hull_responds_as_in_a_panel_method() {
    let found = result("seakeeping", include_str!("../../benches/wigley.toml"), &[]);
    for (heading, mode, values) in [
        (0, "heave", &[0.939, 0.708, 0.271][..]),
        (0, "pitch", &[0.913, 1.780, 1.913]),
        (1, "heave", &[1.003, 1.017, 1.063, 1.196, 1.496]),
        (1, "roll", &[1.205, 4.362]),
    ] {
        let own = &found["headings"][heading]["responses"][mode]["amplitude"];
        values
            .iter()
            .enumerate()
            .for_each(|(i, &value)| assert_relative(&own[i], value, 0.03));
    }
}

#[test]
fn small_waves_give_the_linear_response_at_speed() {
    let sea = [
        QUICK,
        "ship.speed_kn=15",
        "sea.height_m=0.02",
        "simulate={duration_s=500,initial_heel_deg=0}",
    ];
    let frequency = format!(
        "seakeeping.frequencies_rad_s={}",
        (TAU * 9.81 / 288.87f64).sqrt()
    );
    let linear = result("seakeeping", "coupled", &[&sea[..], &[&frequency]].concat());
    for model in MODELS {
        let run = attempt("simulate", "coupled", &[&sea[..], &[model]].concat()).unwrap();
        for (mode, name) in [("heave", "heave_m"), ("pitch", "pitch_deg")] {
            assert_relative(
                &linear["headings"][0]["responses"][mode]["amplitude"][0],
                swing(&run, name) / 0.01,
                0.025,
            );
        }
    }
}

/// The hull is shallow, because the static balance leaves out the decay of wave pressure with depth.
#[test]
fn a_slow_encounter_gives_the_quasi_static_variation_of_gm() {
    let ship = [
        QUICK,
        "ship.draught_m=3",
        "ship.depth_m=6",
        "ship.breadth_m=10",
        "ship.roll_gyradius_m=4",
        "ship.speed_kn=0",
    ];
    let sea = [
        "sea.height_m=0.4",
        "period.natural_period_s=8",
        "sea.frequency_ratio=300",
        "simulate.initial_heel_deg=0",
    ];
    let wave = &result("gz", "coupled", &[&ship[..], &sea].concat())["wave"];
    let balanced = 0.5 * (number(&wave["gm_max_m"]) - number(&wave["gm_min_m"]));
    for model in MODELS {
        let run = attempt("simulate", "coupled", &[&ship[..], &sea, &[model]].concat()).unwrap();
        assert_relative(&swing(&run, "gm_m").into(), balanced, 0.1);
    }
}

fn inline(table: &Value) -> String {
    let entries: Vec<String> = table
        .as_object()
        .unwrap()
        .iter()
        .map(|(name, value)| format!("{name}={value}"))
        .collect();
    format!("{{{}}}", entries.join(","))
}

#[test]
fn the_listed_coefficients_can_be_typed_in_without_a_hull() {
    let shared = [
        QUICK,
        "sea.height_m=0.3",
        "period.natural_period_s=26",
        "simulate.duration_s=200",
        "simulate.initial_heel_deg=15",
    ];
    let own = result("simulate", "coupled", &shared);
    let listed = &own["coupling"];
    let coupling = format!(
        "coupling={{model='third-order',inertia={},damping={},derivatives={},wave_terms={}}}",
        listed["inertia"],
        listed["damping"],
        inline(&listed["derivatives"]),
        inline(&listed["wave_terms"])
    );
    let bare = shiproll::example("coupled")
        .unwrap()
        .replace("form = \"container\"", "");
    let typed = result("simulate", &bare, &[&shared[..], &[&coupling]].concat());
    for key in ["final_roll_deg", "max_heave_m", "max_pitch_deg"] {
        assert_relative(&typed[key], number(&own[key]), 0.02);
    }
    assert_refused(
        "simulate",
        &bare,
        &["period.natural_period_s=26", "coupling.derivatives.Z_zx=1"],
        &["Z_zx", "Z_zz"],
    );
}

#[test]
fn leaving_the_expansion_is_no_capsize() {
    let run = result(
        "simulate",
        "coupled",
        &[QUICK, "coupling.max_roll_deg=12", "sea.height_m=6"],
    );
    assert!(
        run["out_of_range"] == true && run["capsized"] == false && run["failure_time_s"].is_null()
    );
    assert_near(&run["max_roll_deg"], 12.0, 0.01);
    let sea = "sea={kind='jonswap',significant_height_m=8,peak_period_s=14.5}";
    let runs = result(
        "montecarlo",
        "coupled",
        &[
            QUICK,
            "coupling.max_roll_deg=12",
            sea,
            "montecarlo={realisations=32,duration_s=900}",
        ],
    );
    assert!(
        number(&runs["out_of_range"]) > 8.0 && runs["capsizes"] == 0 && runs["failures"] == 0,
        "{runs}"
    );
}

#[test]
fn the_kernel_and_continuation_agree_with_the_single_run() {
    for model in MODELS {
        let ship = [
            QUICK,
            model,
            "coupling.stations=16",
            "period.natural_period_s=28",
            "sea.height_m=4.5",
        ];
        let sea = "sea={kind='jonswap',significant_height_m=4,peak_period_s=14.5}";
        let runs = result(
            "montecarlo",
            "coupled",
            &[
                &ship[..],
                &[sea, "montecarlo={realisations=1,duration_s=600}"],
            ]
            .concat(),
        );
        assert_relative(
            &runs["mean_max_roll_deg"],
            number(&runs["worst"]["max_roll_deg"]),
            0.005,
        );
        let orbits = result(
            "branch",
            "coupled",
            &[
                &ship[..],
                &["branch={parameter='sea.height_m',range=[4,4.5],at=[4.5]}"],
            ]
            .concat(),
        );
        let stable = orbits["at"]
            .as_array()
            .unwrap()
            .iter()
            .find(|orbit| orbit["stable"] == true)
            .unwrap();
        assert_near(
            &result("simulate", "coupled", &ship)["steady_amplitude_deg"],
            number(&stable["amplitude_deg"]),
            0.05,
        );
    }
}

/// Our own coefficients, written as WAMIT would about another origin, with ULEN = 50 and either sign of phase.
#[test]
fn wamit_files_give_back_what_was_written_into_them() {
    let ship = [
        "ship.roll_gyradius_m=7",
        "period.method=reduced-3dof",
        "wave_slope.method=reduced-3dof",
        "estimate.frequencies_rad_s=[0.3,0.7]",
    ];
    let frequencies: Vec<f64> = (2..30).map(|i| 0.05 * f64::from(i)).collect();
    let asked = format!("seakeeping={{frequencies_rad_s={frequencies:?},headings_deg=[90]}}");
    // With G on the waterline, the coefficients about G are those about the files' origin.
    let own = result(
        "seakeeping",
        BARGE,
        &[&ship[..], &[&asked, "ship.kg_m=5"]].concat(),
    );
    let expected = result("estimate", BARGE, &ship);
    let scale = |mode: &Value| if number(mode) > 3.0 { 50.0 } else { 1.0 };
    for sign in [1.0, -1.0] {
        let (folder, mut first, mut third) =
            (Folder::new(), "WAMIT output\n".to_owned(), String::new());
        for (i, frequency) in frequencies.iter().enumerate() {
            for c in own["coefficients"].as_array().unwrap() {
                let (modes, period) = (&c["modes"], TAU / frequency);
                let unit = 1025.0 * 50f64.powi(3) * scale(&modes[0]) * scale(&modes[1]);
                let (mass, damping) = (
                    number(&c["added_mass"][i]) / unit,
                    number(&c["damping"][i]) / (unit * frequency),
                );
                first += &format!(
                    "{period:E} {} {} {mass:E} {damping:E}\n",
                    modes[0], modes[1]
                );
                if i == 0 {
                    first += &format!(
                        "-1 {} {} {mass:E}\n0 {} {} {mass:E}\n",
                        modes[0], modes[1], modes[0], modes[1]
                    );
                }
            }
            for (mode, name) in (2..).zip(["sway", "heave", "roll", "pitch", "yaw"]) {
                let force = &own["headings"][0]["forces"][name];
                let size =
                    number(&force["amplitude"][i]) / (1025.0 * 9.81 * 2500.0 * scale(&mode.into()));
                let (sin, cos) = (sign * number(&force["phase_deg"][i]))
                    .to_radians()
                    .sin_cos();
                third += &format!(
                    "{} 90 {mode} {size} 0 {} {}\n",
                    TAU / frequency,
                    size * cos,
                    size * sin
                );
            }
        }
        let file = folder.file("hydrodynamics.file", "barge.1", first);
        folder.file("", "barge.3", third);
        let imported = [
            &ship[..],
            &[
                &file,
                "hydrodynamics.length_scale_m=50",
                "hydrodynamics.origin_x_m=50",
            ],
        ]
        .concat();
        let found = result("estimate", BARGE, &imported);
        assert_relative(
            &found["natural_period_s"],
            number(&expected["natural_period_s"]),
            2e-3,
        );
        (0..2).for_each(|i| {
            assert_near(
                &found["wave_slope"][i],
                number(&expected["wave_slope"][i]),
                5e-3,
            )
        });
        assert_eq!(warns(&found, "lags"), sign < 0.0);
        assert!(warns(
            &result(
                "estimate",
                BARGE,
                &[&imported[..], &["hydrodynamics.length_scale_m=1"]].concat()
            ),
            "length_scale_m"
        ));
        assert_refused(
            "estimate",
            BARGE,
            &[&imported[..], &["period.natural_period_s=3"]].concat(),
            &["files end at 1.450"],
        );
        let without_sway: String = folder
            .read("barge.3")
            .lines()
            .filter(|row| !row.contains(" 90 2 "))
            .map(|row| format!("{row}\n"))
            .collect();
        assert_refused(
            "seakeeping",
            BARGE,
            &[&imported[..], &["seakeeping.headings_deg=180"]].concat(),
            &["180.0°"],
        );
        folder.file("", "barge.3", without_sway);
        assert_refused("estimate", BARGE, &imported, &["lacks mode 2"]);
    }
}

#[test]
fn a_quarter_of_a_wetted_mesh_unfolds_and_gets_sides() {
    let quarter = "barge\n1 9.80665 ULEN GRAV\n1 1\n3\n0 0 -5 0 10 -5 50 10 -5 50 0 -5\n\
                   0 10 -5\n0 10 0\n50 10 0\n50 10 -5\n50 0 -5 50 10 -5\n50 10 0 50 0 0\n";
    let folder = Folder::new();
    let found = result(
        "gz",
        BARGE,
        &[
            &folder.file("hull.file", "barge.gdf", quarter),
            "gz.heel_deg=40",
        ],
    );
    assert_relative(&found["volume_m3"], 10_000.0, 1e-9);
    assert_relative(
        &found["gz_m"][0],
        number(&result("gz", BARGE, &["gz.heel_deg=40"])["gz_m"][0]),
        1e-6,
    );
    assert!(warns(&found, "upright sides"));
}
