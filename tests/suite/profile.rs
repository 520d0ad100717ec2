//! GZ on the true profile of an irregular sea, and on Grim's effective wave.

use crate::support::*;

const SHORT_SEA: [&str; 3] = [
    "sea={kind='jonswap',significant_height_m=5,peak_period_s=9}",
    "place=[]",
    "montecarlo={realisations=32,duration_s=900}",
];
const LONG_SEA: &str = "sea.peak_period_s=14";
const GRIM: &str = "restoring.wave=grim";

fn in_short_sea(command: &str, overrides: &[&str]) -> serde_json::Value {
    result(command, "container-ship", &joined(&SHORT_SEA, overrides))
}

#[test]
fn a_run_has_the_variation_of_gm_that_the_balanced_hull_has() {
    let gm = &in_short_sea("gz", &[])["gm_std"];
    for (wave, expected) in [("restoring.wave=profile", "balanced_m"), (GRIM, "grim_m")] {
        let overrides = joined(
            &SHORT_SEA,
            &[wave, "simulate.duration_s=30000", "damping.ratio=0.3"],
        );
        let values = column(
            &attempt("simulate", "container-ship", &overrides).unwrap(),
            "history",
            "gm_m",
        );
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let variance =
            values.iter().map(|gm| (gm - mean).powi(2)).sum::<f64>() / values.len() as f64;
        assert_relative(&gm[expected], variance.sqrt(), 0.06);
    }
    assert!(number(&gm["grim_m"]) < 0.7 * number(&gm["balanced_m"]));
}

#[test]
fn grims_wave_gets_a_warning_where_it_misses_much() {
    let polynomial = "restoring={c3=1,gm_variation_per_m=0.1}";
    for restoring in [GRIM, polynomial] {
        assert!(warns(&in_short_sea("montecarlo", &[restoring]), "Grim"));
        assert!(!warns(
            &in_short_sea("montecarlo", &[restoring, LONG_SEA]),
            "Grim"
        ));
    }
    assert!(!warns(&in_short_sea("montecarlo", &[]), "Grim"));
    let impossible = joined(&SHORT_SEA, &[polynomial, "restoring.wave=profile"]);
    assert_refused(
        "montecarlo",
        "container-ship",
        &impossible,
        &["restoring.wave", "hull"],
    );
}

#[test]
fn a_stored_fit_keeps_the_profile_and_says_when_the_sea_is_another() {
    let folder = Folder::new();
    attempt("gz", "container-ship", &SHORT_SEA)
        .unwrap()
        .write(folder.path())
        .unwrap();
    let file = folder.path().join("gz-fit.json");
    let stored = format!("restoring={{method='stored',file='{}'}}", file.display());
    let field = "mean_max_roll_deg";
    let resonant = "period.natural_frequency_rad_s=0.36";
    for wave in ["restoring.angle=absolute", GRIM] {
        let of_hull = in_short_sea("montecarlo", &[resonant, wave]);
        let of_file = in_short_sea("montecarlo", &[resonant, &stored, wave]);
        assert_relative(&of_file[field], number(&of_hull[field]), 1e-3);
        assert!(!warns(&of_file, "another sea"));
    }
    let milder = in_short_sea("montecarlo", &[&stored, "sea.significant_height_m=3"]);
    assert!(warns(&milder, "another sea"));
}
