//! Righting levers from hulls, tables and stored fits.

use crate::support::*;
use std::f64::consts::TAU;
use std::fmt::Write;

const REGULAR: &str = "sea={ kind = 'regular', height_m = 4, length_m = 288.87 }";

#[test]
fn a_box_past_its_deck_edge_meets_the_closed_form() {
    // Floating at half its depth, the waterline always passes through the middle of the section.
    let gz = result(
        "gz",
        BARGE,
        &["ship.draught_m=6", "gz.heel_deg=[20, 50, 75]"],
    );
    assert_near(
        &gz["gz_m"][0],
        20f64.to_radians().sin()
            * (-3.0 + 50.0 / 9.0 * (1.0 + 0.5 * 20f64.to_radians().tan().powi(2))),
        1e-5,
    );
    for (index, heel) in [(1, 50f64.to_radians()), (2, 75f64.to_radians())] {
        assert_near(
            &gz["gz_m"][index],
            heel.cos() * (5.0 - 1.2 * (1.0 + 0.5 / heel.tan().powi(2))),
            1e-5,
        );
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
    let (flush, raised) = (
        result("gz", BARGE, &inland),
        result(
            "gz",
            BARGE,
            &[&inland[..], &["hull.coaming_height_m=1.5"]].concat(),
        ),
    );
    assert_near(&raised["gz_m"][0], number(&flush["gz_m"][0]), 1e-7);
    assert!(number(&raised["gz_m"][1]) > number(&flush["gz_m"][1]) + 0.1);
    assert_near(&raised["hydrostatics"]["block_coefficient"], 0.87, 1e-3);
}

#[test]
fn a_narrow_spectrum_varies_gm_as_the_regular_wave_does() {
    let (folder, peak) = (Folder::new(), (TAU * 9.81 / 288.87).sqrt());
    let file = folder.file(
        "sea.file",
        "narrow.csv",
        format!(
            "omega (rad/s),S\n{},0\n{peak},9e4\n{},0\n",
            peak - 1e-4,
            peak + 1e-4
        ),
    );
    let overrides = [
        "sea={ kind = 'table' }",
        &file,
        "simulate.duration_s=60",
        "ship.speed_kn=0",
    ];
    let report = attempt("simulate", "container-ship", &overrides).unwrap();
    let ([trough, crest], [low, high]) = (
        extent(&column(&report, "history", "wave_m")),
        extent(&column(&report, "history", "gm_m")),
    );
    let wave = &result(
        "gz",
        "container-ship",
        &[REGULAR, &format!("sea.height_m={}", crest - trough)],
    )["wave"];
    assert!(
        high - low > 0.5,
        "{low} to {high} m on {trough} to {crest} m"
    );
    assert_near(&wave["gm_min_m"], low, 0.03);
    assert_near(&wave["gm_max_m"], high, 0.03);
}

#[test]
fn a_table_over_crest_and_height_rolls_as_the_polynomial_that_it_holds() {
    let mut table = "heel_deg,crest,wave_height_m,gz_m\n".to_owned();
    for (height, crest, heel) in (0..3).flat_map(|h| {
        (0..8).flat_map(move |c| (0..=12).map(move |a| (3 * h, f64::from(c) / 8.0, 5 * a)))
    }) {
        let angle = f64::from(heel).to_radians();
        let lever = 2.0
            * ((1.0 - 0.1 * f64::from(height) * (TAU * crest).cos()) * angle
                + 0.99861 * angle.powi(3));
        writeln!(table, "{heel},{crest},{height},{lever}").unwrap();
    }
    let folder = Folder::new();
    let overrides = [
        "restoring.method=table",
        &folder.file("restoring.file", "gz.csv", table),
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
        &[&overrides[..], &["sea.height_m=7"]].concat(),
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
    assert!(
        run["out_of_range"] == true && run["capsized"] == false && warns(&run, "not a capsize")
    );
    assert_near(&run["max_roll_deg"], 15.0, 1e-4);
    let many = result("montecarlo", LINEAR, &overrides);
    assert!(
        many["failures"] == 0
            && number(&many["out_of_range"]) > 900.0
            && number(&many["probability_interval"][1]) > 0.9
    );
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
    assert_eq!(
        from_fit["final_roll_deg"],
        result("simulate", "container-ship", &[REGULAR, short])["final_roll_deg"]
    );
}
