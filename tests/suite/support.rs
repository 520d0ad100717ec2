//! Helpers shared by the tests.

use serde_json::Value;
use shiproll::{Analysis, Column, ErrorKind, Options, Report, Scenario};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// One knot in metres per second.
pub const KNOT: f64 = 1852.0 / 3600.0;
pub const GRAVITY: f64 = 9.81;

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The program under test: this build's, unless SHIPROLL_PROGRAM names another.
pub fn program() -> PathBuf {
    match std::env::var_os("SHIPROLL_PROGRAM") {
        Some(path) => path.into(),
        None => env!("CARGO_BIN_EXE_shiproll").into(),
    }
}

/// A folder for one test's files.
pub struct Folder {
    directory: tempfile::TempDir,
}

impl Folder {
    pub fn new() -> Self {
        Self {
            directory: tempfile::tempdir().unwrap(),
        }
    }

    pub fn path(&self) -> &Path {
        self.directory.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path().join(name), content).unwrap();
    }

    /// Writes a file, and returns the override that points `key` at it.
    pub fn file(&self, key: &str, name: &str, content: impl AsRef<[u8]>) -> String {
        self.write(name, content);
        format!("{key}='{}'", self.path().join(name).display())
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn file_names(&self, subfolder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path().join(subfolder)).unwrap();
        entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(program());
        command.args(arguments).current_dir(self.path());
        command
    }

    /// Runs the program here, and checks its exit code.
    #[track_caller]
    pub fn shiproll(&self, arguments: &[&str], exit_code: i32) -> Output {
        let output = self.command(arguments).output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert_eq!(
            output.status.code(),
            Some(exit_code),
            "{arguments:?}: {messages}"
        );
        output
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn printed(&self, arguments: &[&str]) -> String {
        String::from_utf8(self.shiproll(arguments, 0).stdout).unwrap()
    }

    /// That output, read as JSON.
    #[track_caller]
    pub fn json(&self, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.printed(arguments)).unwrap()
    }
}

pub fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::read::GzEncoder::new(content, flate2::Compression::fast());
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

/// Two lists of overrides or arguments as one.
pub fn joined<'a>(first: &[&'a str], second: &[&'a str]) -> Vec<&'a str> {
    [first, second].concat()
}

/// A built-in example by its name, or TOML text, with overrides.
pub fn scenario(source: &str, overrides: &[&str]) -> shiproll::Result<Scenario> {
    let mut scenario = Scenario::parse(shiproll::example(source).unwrap_or(source), "test.toml")?;
    for assignment in overrides {
        let (key, value) = assignment.split_once('=').unwrap();
        scenario.set(key, value)?;
    }
    Ok(scenario)
}

/// Options for the one analysis of this name.
pub fn only(command: &str) -> Options {
    Options::new().analyses([command.parse::<Analysis>().unwrap()])
}

pub fn attempt(command: &str, source: &str, overrides: &[&str]) -> shiproll::Result<Report> {
    shiproll::run(&scenario(source, overrides)?, &only(command))
}

/// One analysis's part of the summary.
#[track_caller]
pub fn result(command: &str, source: &str, overrides: &[&str]) -> Value {
    attempt(command, source, overrides).unwrap().summary()[command].clone()
}

#[track_caller]
pub fn assert_has_words(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "\"{word}\" is not in: {text}");
    }
}

/// Checks that the input is refused with all these words.
#[track_caller]
pub fn assert_refused(command: &str, source: &str, overrides: &[&str], words: &[&str]) {
    let error = attempt(command, source, overrides).expect_err("a refusal");
    assert_eq!(error.kind(), ErrorKind::Input, "{error}");
    assert_has_words(&error.to_string(), words);
}

#[track_caller]
pub fn warns(result: &Value, words: &str) -> bool {
    let warnings = result["warnings"].as_array().expect("a list of warnings");
    warnings
        .iter()
        .any(|warning| warning.as_str().unwrap().contains(words))
}

/// The items of a list, which must have some: a loop over none would check nothing.
#[track_caller]
pub fn items(list: &Value) -> &[Value] {
    match list.as_array() {
        Some(items) if !items.is_empty() => items,
        _ => panic!("{list} is not a list with items"),
    }
}

/// The first item of a list that has this value in this field.
#[track_caller]
pub fn item_with<'a>(list: &'a Value, field: &str, value: impl Into<Value>) -> &'a Value {
    let value = value.into();
    let found = items(list).iter().find(|item| item[field] == value);
    found.unwrap_or_else(|| panic!("no item has {field} = {value}: {list}"))
}

/// The two ends of an interval.
#[track_caller]
pub fn interval(value: &Value) -> [f64; 2] {
    [number(&value[0]), number(&value[1])]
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

/// A column of one of the report's tables. An empty cell is NaN.
#[track_caller]
pub fn column(report: &Report, table: &str, name: &str) -> Vec<f64> {
    let mut columns = report
        .tables()
        .find(|own| own.name() == table)
        .expect(table)
        .columns();
    let Some((_, Column::Numbers(values))) = columns.find(|(heading, _)| *heading == name) else {
        panic!("{table} has no numbers named {name}");
    };
    values
        .iter()
        .map(|value| value.unwrap_or(f64::NAN))
        .collect()
}

/// The least and the greatest value.
pub fn extent(values: &[f64]) -> [f64; 2] {
    let least = values.iter().copied().reduce(f64::min).unwrap();
    let greatest = values.iter().copied().reduce(f64::max).unwrap();
    [least, greatest]
}

/// A barge of 100 by 20 by 12 m at 5 m draught, with GM 3.167 m.
pub const BARGE: &str = "
    ship = { length_m = 100, breadth_m = 20, draught_m = 5, depth_m = 12, kg_m = 6 }
    hull.form = 'box'
    period.natural_period_s = 10
    damping.ratio = 0.05";

/// Vessel B of Rudaković's thesis by its particulars alone, with an assumed GZ.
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
    sea.kind = 'bretschneider'
    sea.significant_height_m = 3
    sea.peak_period_s = 10
    sea.heading_deg = 90
    sea.cutoff_rad_s = 3
    montecarlo = { duration_s = 1800, warm_up_s = 200 }";

/// The amplitude of that roll, in radians, for each metre of a wave's amplitude.
pub fn linear_response(frequency: f64, encounter_frequency: f64, heading: f64) -> f64 {
    let natural_frequency: f64 = 0.6;
    let damping_ratio = 0.05;
    let effective_slope = 0.8 * frequency.powi(2) / GRAVITY * heading.sin();
    let stiffness = natural_frequency.powi(2) - encounter_frequency.powi(2);
    let damping = 2.0 * damping_ratio * natural_frequency * encounter_frequency;
    natural_frequency.powi(2) * effective_slope / stiffness.hypot(damping)
}

/// The Bretschneider spectrum of that sea.
fn linear_sea_density(frequency: f64) -> f64 {
    let significant_height: f64 = 3.0;
    let peak = std::f64::consts::TAU / 10.0;
    let ratio = peak / frequency;
    5.0 / 16.0 * significant_height.powi(2) / peak * ratio.powi(5) * (-1.25 * ratio.powi(4)).exp()
}

/// The moment of this order of that roll's spectrum, by the midpoint rule up to the cutoff.
pub fn linear_moment(order: i32, speed: f64, heading: f64) -> f64 {
    const STEPS: i32 = 6000;
    let step = 3.0 / f64::from(STEPS);
    let mut moment = 0.0;
    for index in 0..STEPS {
        let frequency = step * (f64::from(index) + 0.5);
        let encounter = frequency - frequency.powi(2) * speed * heading.cos() / GRAVITY;
        let response = linear_response(frequency, encounter, heading);
        let density = response.powi(2) * linear_sea_density(frequency);
        moment += step * encounter.abs().powi(order) * density;
    }
    moment
}

/// That moment for the ship at rest in a beam sea.
pub fn beam_sea_moment(order: i32) -> f64 {
    linear_moment(order, 0.0, 90f64.to_radians())
}

/// The same cases in every run. PROPTEST_CASES asks for a longer search.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: std::env::var("PROPTEST_CASES").map_or(cases, |text| text.parse().unwrap()),
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
