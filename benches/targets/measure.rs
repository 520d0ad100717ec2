//! Timing of the program, of the library and of peers.

use serde_json::Value;
use shiproll::{Options, Scenario};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The number of threads that stands for all cores.
pub const ALL_CORES: usize = 0;

/// A typical time is the median of at least so many tries, over at least so long.
const FEWEST_TRIES: usize = 3;
const TIME_FOR_TRIES: Duration = Duration::from_secs(3);
/// A ratio of times is the median of at least so many rounds, over at least so long.
const FEWEST_ROUNDS: usize = 5;
const TIME_FOR_ROUNDS: Duration = Duration::from_secs(20);
/// The memory of a running process is read this often.
const SAMPLING_TIME: Duration = Duration::from_millis(2);

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("targets")
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Unset,
}

pub fn show(what: &str, value: f64, target: Target) {
    let verdict = |met: bool| if met { "met" } else { "MISSED" };
    let against = match target {
        Target::AtLeast(least) => format!("at least {least}: {}", verdict(value >= least)),
        Target::AtMost(most) => format!("at most {most}: {}", verdict(value <= most)),
        Target::Unset => String::new(),
    };
    // Three significant figures.
    let digits = (2.0 - value.abs().max(1e-9).log10().floor()).max(0.0) as usize;
    println!("  {what:<66}{value:>12.digits$}   {against}");
}

/// A result, and the time that it took.
pub struct Timed<T> {
    pub seconds: f64,
    pub result: T,
}

pub fn timed<T>(job: impl FnOnce() -> Outcome<T>) -> Outcome<Timed<T>> {
    let start = Instant::now();
    let result = job()?;
    Ok(Timed {
        seconds: start.elapsed().as_secs_f64(),
        result,
    })
}

/// The median of several tries.
pub fn typical<T>(job: &dyn Fn() -> Outcome<Timed<T>>) -> Outcome<Timed<T>> {
    let start = Instant::now();
    let mut tries = Vec::new();
    while tries.len() < FEWEST_TRIES || start.elapsed() < TIME_FOR_TRIES {
        tries.push(job()?);
    }
    tries.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(tries.swap_remove(tries.len() / 2))
}

/// The time of another job over that of our own, and the last result of each.
pub struct Comparison<T> {
    pub ratio: f64,
    pub other: T,
    pub own: T,
}

/// The speed of a shared machine drifts, so the two jobs take turns, and the median round counts.
pub fn compare<T>(
    other: &dyn Fn() -> Outcome<Timed<T>>,
    own: &dyn Fn() -> Outcome<Timed<T>>,
) -> Outcome<Comparison<T>> {
    let start = Instant::now();
    let mut ratios = Vec::new();
    loop {
        let theirs = other()?;
        let ours = own()?;
        ratios.push(theirs.seconds / ours.seconds);
        let has_a_middle = ratios.len() % 2 == 1;
        if has_a_middle && ratios.len() >= FEWEST_ROUNDS && start.elapsed() >= TIME_FOR_ROUNDS {
            ratios.sort_by(f64::total_cmp);
            return Ok(Comparison {
                ratio: ratios[ratios.len() / 2],
                other: theirs.result,
                own: ours.result,
            });
        }
    }
}

/// The program on a scenario of the project.
pub fn program(command: &str, scenario: &str, overrides: &[&str]) -> Command {
    let mut program = Command::new(env!("CARGO_BIN_EXE_shiproll"));
    program.arg(command).arg(in_project(scenario));
    program.arg("--json").arg("--out").arg(scratch());
    for assignment in overrides {
        program.args(["--set", assignment]);
    }
    program
}

/// The JSON that a command prints: all of its output, or else its last line of JSON.
pub fn output(command: &mut Command) -> Outcome<Value> {
    let output = command
        .output()
        .map_err(|problem| format!("{:?}: {problem}", command.get_program()))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let last_line = printed.lines().rfind(|line| line.starts_with('{'));
    for text in [&printed, last_line.unwrap_or("")] {
        if let Ok(json) = serde_json::from_str(text) {
            return Ok(json);
        }
    }
    let messages = String::from_utf8_lossy(&output.stderr);
    Err(messages.lines().last().unwrap_or("no output").into())
}

/// The whole process, with its report and figures.
pub fn process(command: &str, scenario: &str, overrides: &[&str]) -> Outcome<Timed<Value>> {
    timed(|| output(&mut program(command, scenario, overrides)))
}

/// One call of the library, which draws nothing.
pub fn library(
    command: &str,
    scenario: &str,
    overrides: &[&str],
    threads: usize,
) -> Outcome<Timed<Value>> {
    let mut scenario = Scenario::load(in_project(scenario))?;
    for assignment in overrides {
        let (key, value) = assignment.split_once('=').ok_or("an override has no =")?;
        scenario.set(key, value)?;
    }
    let mut options = Options::new().threads(threads);
    if command != "run" {
        options = options.analyses([command.parse()?]);
    }
    timed(|| Ok(shiproll::run(&scenario, &options)?.summary().clone()))
}

/// The time and the peak resident memory of a process.
pub struct Footprint {
    pub seconds: f64,
    pub megabytes: f64,
}

/// The peak resident memory of a running process so far, as Linux reports it.
fn peak_megabytes(process_id: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process_id}/status")).ok()?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kilobytes: f64 = peak.trim_end_matches("kB").trim().parse().ok()?;
    Some(kilobytes / 1024.0)
}

pub fn footprint(mut command: Command) -> Outcome<Footprint> {
    let start = Instant::now();
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let mut peak = None;
    while child.try_wait()?.is_none() {
        peak = peak_megabytes(child.id()).or(peak);
        std::thread::sleep(SAMPLING_TIME);
    }
    match peak {
        Some(megabytes) if child.wait()?.success() => Ok(Footprint {
            seconds: start.elapsed().as_secs_f64(),
            megabytes,
        }),
        _ => Err("the run failed, or there is no /proc".into()),
    }
}
