//! Helpers shared by the tests.

use serde_json::Value;
use shiproll::{Analysis, Column, ErrorKind, Options, Report, Scenario};
use std::path::Path;
use std::process::{Command, Output};

/// A folder for one test's files.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and returns the override that points `key` at it.
    pub fn file(&self, key: &str, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path().join(name), content).unwrap();
        format!("{key}='{}'", self.path().join(name).display())
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shiproll"));
        command.args(arguments).current_dir(self.path());
        command
    }

    /// Runs the program here, and checks its exit code.
    #[track_caller]
    pub fn shiproll(&self, arguments: &[&str], code: i32) -> Output {
        let output = self.command(arguments).output().unwrap();
        assert_eq!(
            output.status.code(),
            Some(code),
            "{arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        output
    }
}

/// A built-in example by its name, or TOML text, with overrides.
pub fn scenario(source: &str, overrides: &[&str]) -> shiproll::Result<Scenario> {
    let mut scenario = Scenario::parse(shiproll::example(source).unwrap_or(source), "test.toml")?;
    overrides
        .iter()
        .map(|text| text.split_once('=').unwrap())
        .try_for_each(|(key, value)| scenario.set(key, value))?;
    Ok(scenario)
}

pub fn attempt(command: &str, source: &str, overrides: &[&str]) -> shiproll::Result<Report> {
    shiproll::run(
        &scenario(source, overrides)?,
        &Options::new().analyses([command.parse::<Analysis>()?]),
    )
}

/// One analysis's part of the summary.
#[track_caller]
pub fn result(command: &str, source: &str, overrides: &[&str]) -> Value {
    attempt(command, source, overrides).unwrap().summary()[command].clone()
}

/// Checks that the input is refused with all these words.
#[track_caller]
pub fn assert_refused(command: &str, source: &str, overrides: &[&str], words: &[&str]) {
    let error = attempt(command, source, overrides).expect_err("a refusal");
    assert!(
        error.kind() == ErrorKind::Input
            && words.iter().all(|word| error.to_string().contains(word)),
        "{error}"
    );
}

pub fn warns(result: &Value, words: &str) -> bool {
    result["warnings"].to_string().contains(words)
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("{value} is not a number"))
}

#[track_caller]
pub fn assert_near(got: &Value, want: f64, tolerance: f64) {
    assert!(
        (number(got) - want).abs() <= tolerance,
        "got {got}, wanted {want} within {tolerance}"
    );
}

#[track_caller]
pub fn assert_relative(got: &Value, want: f64, tolerance: f64) {
    assert_near(got, want, tolerance * want.abs());
}

/// A column of one of the report's tables.
pub fn column(report: &Report, table: &str, name: &str) -> Vec<f64> {
    match report
        .tables()
        .find(|t| t.name() == table)
        .unwrap()
        .columns()
        .find(|column| column.0 == name)
    {
        Some((_, Column::Numbers(values))) => values
            .iter()
            .map(|value| value.unwrap_or(f64::NAN))
            .collect(),
        _ => panic!("{table} has no numbers named {name}"),
    }
}

pub fn extent(values: &[f64]) -> [f64; 2] {
    values.iter().fold([f64::MAX, f64::MIN], |[low, high], &v| {
        [low.min(v), high.max(v)]
    })
}

/// A barge of 100 by 20 by 12 m at 5 m draught, with GM 3.167 m.
pub const BARGE: &str = "
    ship = { length_m = 100, breadth_m = 20, draught_m = 5, depth_m = 12, kg_m = 6 }
    hull.form = 'box'
    period.natural_period_s = 10
    damping.ratio = 0.05";

/// The thesis's vessel B by its particulars alone, with an assumed GZ.
pub const RIVER_SEA: &str = "
    period.method = 'river-sea'
    damping.method = 'ikeda-adjusted'
    wave_slope.method = 'river-sea'
    restoring.c3 = 1.0
    climate.name = 'belgian-coast'
    place = [{ name = 'wheelhouse', x_m = 15.7, height_m = 12.6 }]
    assess.modes = ['dead-ship', 'acceleration']
    [ship]
    length_m = 108.4
    breadth_m = 11.4
    draught_m = 2.46
    block_coefficient = 0.8683
    midship_coefficient = 0.9964
    waterplane_coefficient = 0.94
    km_m = 5.76
    gm_m = 1.7
    roll_gyradius_m = 4.56
    flooding_angle_deg = 21.3
    windage_area_m2 = 647.2
    windage_lever_m = 4.558
    bilge_keel_length_m = 43.36
    bilge_keel_width_m = 0.175";

/// Linear roll in a beam sea: ω0 = 0.6 rad/s, ζ = 0.05, r = 0.8.
pub const LINEAR: &str = "
    period.natural_frequency_rad_s = 0.6
    damping.ratio = 0.05
    restoring.method = 'polynomial'
    wave_slope.coefficient = 0.8
    sea = { kind = 'bretschneider', significant_height_m = 3, peak_period_s = 10, heading_deg = 90, cutoff_rad_s = 3 }
    montecarlo = { duration_s = 1800, warm_up_s = 200 }";

/// The moment of this order of that roll's spectrum, by the midpoint rule.
pub fn linear_moment(order: i32, speed: f64, heading: f64) -> f64 {
    let peak = std::f64::consts::TAU / 10.0;
    let density = |w: f64| {
        let waves =
            5.0 / 16.0 * 9.0 / peak * (peak / w).powi(5) * (-1.25 * (peak / w).powi(4)).exp();
        let met = w - w * w * speed * heading.cos() / 9.81;
        let gain = 0.36 * 0.8 * w * w / 9.81 * heading.sin();
        met.abs().powi(order) * waves * gain * gain
            / ((0.36 - met * met).powi(2) + (0.06 * met).powi(2))
    };
    (0..6000)
        .map(|i| 5e-4 * density(5e-4 * (f64::from(i) + 0.5)))
        .sum()
}
