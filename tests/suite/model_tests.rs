//! The model tests whose hulls are defined by numbers. benches/model_tests has their sources.

use crate::support::*;
use serde_json::Value;
use std::f64::consts::{FRAC_PI_2, TAU};

const MEASURED: &str = include_str!("../../benches/model_tests/measured.csv");

const WIGLEY: &str = "
    ship = { length_m = 3, draught_m = 0.1875, kg_m = 0.17, pitch_gyradius_m = 0.75 }
    hydrodynamics.sections = 21
    seakeeping.headings_deg = [180]";

const SECTION: &str = "
    ship = { length_m = 4, draught_m = 0.2, kg_m = 0.106, roll_gyradius_m = 0.144 }
    hydrodynamics.sections = 9
    period.method = 'reduced-3dof'
    damping.method = 'ikeda-strip'
    seakeeping.headings_deg = [90]";

/// Lengths are shares of the ship's, and the response is over a or k·a.
struct Point {
    wave_length: f64,
    wave_amplitude: f64,
    response: f64,
    phase_deg: Option<f64>,
}

fn measured(ship: &str, froude_number: &str, motion: &str) -> Vec<Point> {
    let mut points = Vec::new();
    for line in MEASURED.lines() {
        let cells: Vec<&str> = line.split(',').collect();
        if [cells[0], cells[2], cells[4]] == [ship, froude_number, motion] {
            points.push(Point {
                wave_length: cells[5].parse().unwrap(),
                wave_amplitude: cells[6].parse().unwrap(),
                response: cells[7].parse().unwrap(),
                phase_deg: cells[8].parse().ok(),
            });
        }
    }
    assert!(!points.is_empty());
    points
}

/// Journée's form III.
fn wigley_hull(folder: &Folder) -> String {
    let mut table = String::from("x,y,z\n");
    for station in 0..=40 {
        let along = f64::from(station) / 20.0 - 1.0;
        for level in 0..=20 {
            let down = (1.0 - f64::from(level) / 15.0).max(0.0);
            let share = (1.0 - down * down) * (1.0 - along * along) * (1.0 + 0.2 * along * along);
            let height = 0.0125 * f64::from(level);
            table += &format!("{},{},{height}\n", 1.5 * (along + 1.0), 0.15 * share);
        }
    }
    folder.file("hull.file", "wigley.csv", table)
}

fn section_hull(folder: &Folder) -> String {
    let radius = 0.0512;
    let mut table = String::from("x,y,z\n");
    for x in 0..=4 {
        table += &format!("{x},0,0\n");
        for step in 0..=12 {
            let (sin, cos) = (FRAC_PI_2 * f64::from(step) / 12.0).sin_cos();
            table += &format!(
                "{x},{},{}\n",
                0.2 - radius * (1.0 - sin),
                radius * (1.0 - cos)
            );
        }
        table += &format!("{x},0.2,0.256\n");
    }
    folder.file("hull.file", "section.csv", table)
}

fn root_mean_square(errors: &[f64]) -> f64 {
    (errors.iter().map(|error| error * error).sum::<f64>() / errors.len() as f64).sqrt()
}

/// A response per metre of wave amplitude, in the terms of the measurements.
fn relative(motion: &str, per_metre: &Value, wave_length_m: f64) -> f64 {
    match motion {
        "roll" | "pitch" => number(per_metre).to_radians() * wave_length_m / TAU,
        _ => number(per_metre),
    }
}

fn wave_lengths(points: &[Point], ship_length: f64) -> String {
    let lengths: Vec<f64> = points
        .iter()
        .map(|point| point.wave_length * ship_length)
        .collect();
    format!("seakeeping.wave_lengths_m={lengths:?}")
}

/// The model's GM is negative. The errors at speed are those of strip theory itself.
#[test]
fn wigley_heaves_and_pitches_as_measured() {
    let folder = Folder::new();
    let hull = wigley_hull(&folder);
    for (froude_number, allowed) in [
        ("0", [0.06, 0.1]),
        ("0.2", [0.09, 0.23]),
        ("0.3", [0.21, 0.44]),
    ] {
        let knots = froude_number.parse::<f64>().unwrap() * (3.0 * GRAVITY).sqrt() / KNOT;
        let waves = wave_lengths(&measured("Wigley III", froude_number, "heave"), 3.0);
        let found = result(
            "seakeeping",
            WIGLEY,
            &[&hull, &waves, &format!("ship.speed_kn={knots}")],
        );
        assert!(warns(&found, "not stable upright"));
        for (motion, allowed) in ["heave", "pitch"].into_iter().zip(allowed) {
            let responses = &found["headings"][0]["responses"][motion];
            let mut errors = Vec::new();
            let mut phase_errors = Vec::new();
            for (index, point) in measured("Wigley III", froude_number, motion)
                .iter()
                .enumerate()
            {
                let own = relative(
                    motion,
                    &responses["amplitude"][index],
                    3.0 * point.wave_length,
                );
                errors.push(own - point.response);
                if point.response > 0.2 {
                    let lead = number(&responses["phase_deg"][index]) - point.phase_deg.unwrap();
                    phase_errors.push((lead + 180.0).rem_euclid(360.0) - 180.0);
                }
            }
            assert!(
                root_mean_square(&errors) < allowed,
                "{froude_number} {motion}: {errors:?}"
            );
            assert!(root_mean_square(&phase_errors) < 25.0, "{phase_errors:?}");
        }
    }
}

#[test]
fn the_section_sways_as_measured() {
    let folder = Folder::new();
    let points = measured("Section", "0", "sway");
    let found = result(
        "seakeeping",
        SECTION,
        &[&section_hull(&folder), &wave_lengths(&points, 4.0)],
    );
    let own = items(&found["headings"][0]["responses"]["sway"]["amplitude"]);
    let errors: Vec<f64> = (own.iter().zip(&points))
        .map(|(own, point)| number(own) - point.response)
        .collect();
    assert!(root_mean_square(&errors) < 0.1, "{errors:?}");
}

/// The beam-sea coefficient drops the damping of sway, and gives too much roll there.
#[test]
fn the_section_rolls_as_measured_above_resonance() {
    let folder = Folder::new();
    let hull = section_hull(&folder);
    let points = measured("Section", "0", "roll");
    let above_resonance = points
        .iter()
        .filter(|point| (0.4..0.58).contains(&point.wave_length));
    let mean_ratio = |form: &str| {
        let mut ratios = Vec::new();
        for point in above_resonance.clone() {
            let length = 4.0 * point.wave_length;
            let height = 8.0 * point.wave_amplitude;
            let sea = format!(
                "sea={{kind='regular',heading_deg=90,length_m={length},height_m={height}}}"
            );
            let run = result("simulate", SECTION, &[&hull, &sea, form]);
            let amplitude = &run["first_harmonics"]["roll_deg"]["amplitude"];
            ratios.push(relative("roll", amplitude, length) / (0.5 * height * point.response));
        }
        ratios.iter().sum::<f64>() / ratios.len() as f64
    };
    assert_near(&mean_ratio("wave_slope.form=oblique").into(), 1.0, 0.1);
    assert!(mean_ratio("wave_slope.form=beam-sea") > 1.15);
}

/// Haskind's relation ties the damping of a prism to its moment in a beam wave: B = |M|²·ω/(ρ·g²·L).
#[test]
fn the_wave_damping_of_the_section_is_that_of_its_wave_moment() {
    let folder = Folder::new();
    let overrides = [&*section_hull(&folder), "period.natural_frequency_rad_s=5"];
    let wave = 5.0f64.powi(2) / GRAVITY;
    let sea = format!(
        "sea={{kind='regular',heading_deg=90,length_m={},height_m=0.001}}",
        TAU / wave
    );
    let linear = joined(&overrides, &[&sea, "damping={ratio=0.5}"]);
    // At resonance with this damping, roll equals the effective slope.
    let roll = &result("simulate", SECTION, &linear)["first_harmonics"]["roll_deg"]["amplitude"];
    let hull = result("gz", SECTION, &overrides);
    let volume = number(&hull["volume_m3"]);
    let moment = number(roll).to_radians() / 0.0005 * volume * number(&hull["gm_m"]);
    let damping = moment * moment * 5.0 / 4.0;
    let scaled = damping / (volume * 0.4 * 0.4) * (0.2 / GRAVITY).sqrt();
    assert_relative(
        &result("estimate", SECTION, &overrides)["ikeda"]["wave"],
        scaled,
        0.05,
    );
}
