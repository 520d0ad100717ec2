//! The Level 2 indices, their limits, pure loss, and the cross-check.

use crate::support::*;

/// The expected values come from a separate program that takes IMO's 10,000 points.
#[test]
fn level2_indices_match_a_separate_calculation() {
    for (overrides, dead_ship, acceleration) in [
        (&[][..], 0.03579, 7.807e-10),
        (
            &[
                "ship.bilge_keel_length_m=0",
                "climate.max_significant_height_m=2",
            ],
            0.08368,
            3.261e-5,
        ),
        (&["climate.name=north-atlantic"], 0.4471, 8.126e-6),
    ] {
        let found = result("assess", RIVER_SEA, overrides);
        assert_relative(&found["dead_ship"]["index"], dead_ship, 0.01);
        assert_relative(&found["acceleration"]["index"], acceleration, 0.03);
        assert_eq!(found["dead_ship"]["vulnerable"], dead_ship > 0.06);
        let even = result(
            "assess",
            RIVER_SEA,
            &joined(overrides, &["assess.integration=even"]),
        );
        for mode in ["dead_ship", "acceleration"] {
            assert_relative(&found[mode]["index"], number(&even[mode]["index"]), 0.002);
        }
    }
}

#[test]
fn a_wind_that_the_ship_cannot_resist_gives_an_index_of_one() {
    let found = result(
        "assess",
        RIVER_SEA,
        &["climate.wind_factor_m_s=100", "ship.gm_m=0.3"],
    );
    assert_near(&found["dead_ship"]["index"], 1.0, 1e-12);
}

#[test]
fn a_table_of_one_sea_state_gives_its_short_term_index() {
    let folder = Folder::new();
    let file = folder.file("climate.file", "one.csv", "Hs/Tp,7,8\n2,0,0\n2.5,,40\n");
    let sea = "sea={kind='jonswap',significant_height_m=2.5,peak_period_s=8}";
    let found = result(
        "assess",
        RIVER_SEA,
        &[
            &file,
            "climate.spectrum=jonswap",
            "climate.wind_law=belgian-coast",
            sea,
        ],
    );
    assert_relative(
        &found["dead_ship"]["index"],
        number(&found["dead_ship"]["short_term"]["index"]),
        1e-12,
    );
}

#[test]
fn the_river_sea_regression_warns_that_it_is_not_conservative() {
    let overrides = [
        "assess.modes=['river-sea-level1']",
        "climate.max_significant_height_m=1",
        "ship.bilge_keel_length_m=0",
    ];
    let found = result("assess", RIVER_SEA, &overrides);
    assert_near(&found["river_sea_level1"]["gm_min_m"], 0.722, 1e-3);
    assert_near(&found["river_sea_level1"]["gm_max_m"], 2.987, 1e-3);
    assert!(warns(&found, "not conservative"));
}

/// The paper is that of Andrei, Lamba and Hanzu Pazara.
#[test]
fn tables_2_to_5_of_the_pure_loss_paper() {
    // Length, breadth, GM, crest fraction, roll period, and time on the crest at 5, 10 and 15 kn.
    #[rustfmt::skip]
    let ships = [
        (167.0, 27.6, 1.298, 0.5, 19.4, [6.1, 7.5, 9.6]),
        (210.0, 32.24, 1.58, 0.5, 20.5, [6.7, 8.0, 9.9]),
        (256.5, 32.2, 1.839, 0.5, 19.0, [7.2, 8.3, 9.9]),
        (257.4, 40.0, 1.67, 0.5, 24.7, [7.3, 8.5, 10.2]),
        (283.8, 42.8, 1.803, 0.5, 25.5, [7.6, 8.8, 10.5]),
        (319.0, 42.8, 1.93, 0.5, 24.6, [8.1, 9.2, 10.8]),
        (320.0, 42.8, 2.11, 0.5, 23.6, [8.0, 9.2, 10.7]),
        (348.0, 45.6, 1.9, 0.5, 26.5, [8.4, 9.5, 11.0]),
        (110.5, 20.4, 0.563, 0.416, 21.8, [4.3, 5.6, 8.2]),
        (120.4, 20.4, 0.851, 0.416, 17.7, [4.5, 5.7, 8.1]),
        (127.5, 23.4, 0.883, 0.416, 19.9, [4.6, 5.8, 8.0]),
        (147.0, 24.8, 0.915, 0.416, 20.7, [4.8, 6.0, 8.0]),
        (164.6, 24.8, 0.921, 0.416, 20.6, [5.1, 6.2, 8.0]),
        (178.0, 24.9, 0.978, 0.416, 20.1, [5.2, 6.3, 8.1]),
        (187.7, 24.5, 1.19, 0.416, 18.0, [5.3, 6.4, 8.1]),
        (192.0, 32.26, 1.23, 0.416, 23.3, [5.4, 6.5, 8.2]),
    ];
    for (length, breadth, gm, fraction, period, times) in ships {
        for (speed, time) in [5, 10, 15].into_iter().zip(times) {
            let ship = format!(
                "ship={{length_m={length},breadth_m={breadth},gm_m={gm},speed_kn={speed}}}"
            );
            let found = &result(
                "assess",
                "pure-loss",
                &[&ship, &format!("assess.crest_fraction={fraction}")],
            )["crest_time"];
            assert_relative(&found["time_s"], time, 0.06);
            assert_relative(&found["ratio"], time / period, 0.06);
            assert_eq!(found["vulnerable"], false);
        }
    }
}

#[test]
fn the_critical_time_meets_its_simulation() {
    let overrides = [
        "restoring.gm_variation=2",
        "damping.ratio=0.05",
        "ship.speed_kn=26",
        "crosscheck.modes=['crest-time']",
    ];
    let found = &result("crosscheck", "pure-loss", &overrides)["points"][0]["crest_time"];
    // GM is negative for a third of the encounter period.
    let wave_length = 167.0;
    let wave_speed = (GRAVITY * wave_length / std::f64::consts::TAU).sqrt();
    let encounter_period = wave_length / (wave_speed - 26.0 * KNOT);
    assert_relative(&found["negative_gm_time_s"], encounter_period / 3.0, 1e-4);
    assert_relative(
        &found["linearised_time_s"],
        number(&found["critical_time_s"]),
        0.002,
    );
    assert_relative(
        &found["nonlinear_time_s"],
        number(&found["critical_time_s"]),
        0.1,
    );
}

#[test]
fn the_span_of_negative_gm_comes_from_the_hull() {
    let wave = [
        "ship.gm_m=0.5",
        "sea={kind='regular',height_m=9,length_m=288.87}",
    ];
    let report = attempt("gz", "container-ship", &wave).unwrap();
    // The table has 48 positions of the crest, and the first of them again at its end.
    let positions = 48.0;
    let gm = column(&report, "gm-on-wave", "gm_m");
    let negative_share = gm[1..].iter().filter(|gm| **gm < 0.0).count() as f64 / positions;
    assert!(negative_share > 0.1);

    let overrides = joined(&wave, &["assess.modes=['crest-time']"]);
    let found = result("assess", "container-ship", &overrides);
    assert_near(
        &found["crest_time"]["crest_fraction"],
        negative_share,
        1.0 / positions,
    );
}

#[test]
fn at_a_limit_the_index_meets_its_standard() {
    let limits = result(
        "limits",
        RIVER_SEA,
        &["limits={gm_range_m=[0.2,3],points=12,significant_heights_m=[2,3.6]}"],
    );
    let acceptable_gm = |height: usize| interval(&limits["heights"][height]["acceptable_gm_m"][0]);
    for edge in acceptable_gm(1) {
        let gm = format!("ship.gm_m={edge}");
        let found = result("assess", RIVER_SEA, &[&gm, "restoring.reference_gm_m=1.7"]);
        assert_relative(&found["dead_ship"]["index"], 0.06, 0.01);
    }

    // The index is the acceptable share of the plane of GM and wave height: a rectangle up to 2 m,
    // and a trapezium from there to 3.6 m.
    let width = |height: usize| {
        let [low, high] = acceptable_gm(height);
        high - low
    };
    let acceptable_area = 2.0 * width(0) + 0.8 * (width(0) + width(1));
    assert_near(&limits["oli1"], acceptable_area / (2.8 * 3.6), 1e-9);

    let lenient = result(
        "limits",
        RIVER_SEA,
        &[
            "assess.dead_ship_standard=1",
            "assess.acceleration_standard=1",
            "limits.points=3",
        ],
    );
    assert_near(&lenient["oli1"], 1.0, 1e-9);
    assert_near(&lenient["oli2"], 1.0, 1e-9);
}

#[test]
fn gz_follows_kg() {
    let lever_at_30 = |overrides: &[&str]| {
        result("gz", RIVER_SEA, &joined(&["gz.heel_deg=[30]"], overrides))["gz_m"][0].clone()
    };
    // G rises by 0.6 m, which takes 0.6 m · sin 30° from the lever.
    let raised = ["ship.gm_m=1.1", "restoring.reference_gm_m=1.7"];
    let loss = 0.3;
    assert_near(
        &lever_at_30(&raised),
        number(&lever_at_30(&[])) - loss,
        1e-5,
    );

    let folder = Folder::new();
    let table = folder.file(
        "restoring.file",
        "gz.csv",
        "heel,GZ\n0,0\n10,0.3\n20,0.6\n30,0.9\n",
    );
    assert_near(&lever_at_30(&joined(&[&table], &raised)), 0.9 - loss, 1e-6);
}

#[test]
fn the_linearised_time_domain_meets_level2_with_wind() {
    let sea = "sea={kind='jonswap',significant_height_m=2.5,peak_period_s=7.5}";
    let found = result(
        "crosscheck",
        RIVER_SEA,
        &[
            sea,
            "crosscheck={modes=['dead-ship','acceleration'],realisations=256}",
        ],
    );
    for quantity in [
        "roll_std_deg",
        "acceleration_std_m_s2",
        "zero_crossing_period_s",
    ] {
        let comparison = item_with(&found["points"][0]["comparisons"], "quantity", quantity);
        let level2 = number(&comparison["level2"]);
        let [low, high] = interval(&comparison["linearised"]["interval"]);
        assert!(low < level2 && level2 < high, "{comparison}");
        assert!(high < 1.02 * low, "{comparison}");
        assert_relative(&comparison["nonlinear"]["value"], level2, 0.1);
    }
}
