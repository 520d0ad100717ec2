//! Righting levers from hulls, tables and stored fits.

use crate::support::*;
use std::f64::consts::TAU;

const REGULAR: &str = "sea={ kind = 'regular', height_m = 4, length_m = 288.87 }";

#[test]
fn a_box_past_its_deck_edge_meets_the_closed_form() {
    let gz = result(
        "gz",
        BARGE,
        &["ship.draught_m=6", "gz.heel_deg=[20, 50, 75]"],
    );

    // Until the deck edge is wet, the wall-sided formula holds.
    let heel = 20f64.to_radians();
    let bm = 50.0 / 9.0;
    let gm = bm - 3.0;
    let wall_sided = heel.sin() * (gm + 0.5 * bm * heel.tan().powi(2));
    assert_near(&gz["gz_m"][0], wall_sided, 1e-5);

    // At half its depth, the box has a waterline through the middle of its section at any heel.
    for (index, heel) in [(1, 50f64.to_radians()), (2, 75f64.to_radians())] {
        let lever = heel.cos() * (5.0 - 1.2 * (1.0 + 0.5 / heel.tan().powi(2)));
        assert_near(&gz["gz_m"][index], lever, 1e-5);
    }
}

#[test]
fn a_coaming_adds_stability_only_once_it_is_wet() {
    let inland = [
        "hull.form=inland",
        "ship.block_coefficient=0.87",
        "ship.depth_m=6",
        "gz.heel_deg=[4, 30]",
    ];
    let flush = result("gz", BARGE, &inland);
    let raised = result(
        "gz",
        BARGE,
        &joined(&inland, &["hull.coaming_height_m=1.5"]),
    );
    assert_near(&raised["gz_m"][0], number(&flush["gz_m"][0]), 1e-7);
    assert!(number(&raised["gz_m"][1]) > number(&flush["gz_m"][1]) + 0.1);
    assert_near(&raised["hydrostatics"]["block_coefficient"], 0.87, 1e-3);
}

#[test]
fn a_narrow_spectrum_varies_gm_as_the_regular_wave_does() {
    let folder = Folder::new();
    let peak = (TAU * GRAVITY / 288.87).sqrt();
    let spike = format!(
        "omega (rad/s),S\n{},0\n{peak},9e4\n{},0\n",
        peak - 1e-4,
        peak + 1e-4
    );
    let file = folder.file("sea.file", "narrow.csv", spike);
    let overrides = [
        "sea={ kind = 'table' }",
        &file,
        "simulate.duration_s=60",
        "ship.speed_kn=0",
    ];
    let report = attempt("simulate", "container-ship", &overrides).unwrap();
    let [trough, crest] = extent(&column(&report, "history", "wave_m"));
    let [low, high] = extent(&column(&report, "history", "gm_m"));
    let same_height = format!("sea.height_m={}", crest - trough);
    let wave = &result("gz", "container-ship", &[REGULAR, &same_height])["wave"];
    assert!(
        high - low > 0.5,
        "{low} to {high} m on {trough} to {crest} m"
    );
    assert_near(&wave["gm_min_m"], low, 0.03);
    assert_near(&wave["gm_max_m"], high, 0.03);
}

/// The GZ of the example `mathieu` with a GM of 2 m, which varies by a tenth for each metre of
/// wave height.
fn mathieu_table() -> String {
    let mut table = "heel_deg,crest,wave_height_m,gz_m\n".to_owned();
    for height in [0.0, 3.0, 6.0] {
        for eighths in 0..8 {
            let crest = f64::from(eighths) / 8.0;
            let stiffness = 1.0 - 0.1 * height * (TAU * crest).cos();
            for degrees in (0..=60).step_by(5) {
                let heel = f64::from(degrees).to_radians();
                let lever = 2.0 * (stiffness * heel + 0.99861 * heel.powi(3));
                table += &format!("{degrees},{crest},{height},{lever}\n");
            }
        }
    }
    table
}

#[test]
fn a_table_over_crest_and_height_rolls_as_the_polynomial_that_it_holds() {
    let folder = Folder::new();
    let overrides = [
        "restoring.method=table",
        &folder.file("restoring.file", "gz.csv", mathieu_table()),
        "sea.height_m=5",
        "ship.length_m=280",
    ];
    let run = result("simulate", "mathieu", &overrides);
    assert_relative(
        &run["steady_amplitude_deg"],
        number(&result("simulate", "mathieu", &[])["steady_amplitude_deg"]),
        2e-3,
    );
    assert_refused(
        "simulate",
        "mathieu",
        &joined(&overrides, &["sea.height_m=7"]),
        &["sea.height_m", "up to a wave height of 6"],
    );
}

#[test]
fn leaving_a_short_table_is_no_capsize() {
    let folder = Folder::new();
    let overrides = [
        "restoring.method=table",
        &folder.file(
            "restoring.file",
            "gz.csv",
            "heel,gz\n0,0\n5,0.1\n10,0.2\n15,0.3\n",
        ),
        "sea.significant_height_m=5",
    ];
    let run = result("simulate", LINEAR, &overrides);
    assert_eq!(run["out_of_range"], true);
    assert_eq!(run["capsized"], false);
    assert!(warns(&run, "not a capsize"));
    assert_near(&run["max_roll_deg"], 15.0, 1e-4);
    let many = result("montecarlo", LINEAR, &overrides);
    assert_eq!(many["failures"], 0);
    assert!(number(&many["out_of_range"]) > 900.0);
    // Any of the runs that left the table might have failed.
    let [_, upper_end] = interval(&many["probability_interval"]);
    assert!(upper_end > 0.9);
}

#[test]
fn a_stored_fit_gives_the_run_that_the_hull_gave() {
    let folder = Folder::new();
    attempt("gz", "container-ship", &[REGULAR])
        .unwrap()
        .write(folder.path())
        .unwrap();
    let stored = folder.file("restoring.file", "kept.json", folder.read("gz-fit.json"));
    let short = "simulate.duration_s=500";
    let from_fit = result(
        "simulate",
        "container-ship",
        &[REGULAR, short, "restoring.method=stored", &stored],
    );
    let from_hull = result("simulate", "container-ship", &[REGULAR, short]);
    assert_eq!(
        number(&from_fit["final_roll_deg"]),
        number(&from_hull["final_roll_deg"])
    );
}
