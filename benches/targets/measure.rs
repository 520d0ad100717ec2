//! Timing of the program, of the library and of peers.

use serde_json::Value;
use shiproll::{Options, Scenario};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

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
    None,
}

pub fn show(what: &str, value: f64, target: Target) {
    let verdict = |met: bool| if met { "met" } else { "MISSED" };
    let against = match target {
        Target::AtLeast(least) => format!("at least {least}: {}", verdict(value >= least)),
        Target::AtMost(most) => format!("at most {most}: {}", verdict(value <= most)),
        Target::None => String::new(),
    };
    let digits = (2.0 - value.abs().max(1e-9).log10().floor()).max(0.0) as usize;
    println!("  {what:<66}{value:>12.digits$}   {against}");
}

/// The seconds of one try, and its result.
pub fn timed<T>(job: impl FnOnce() -> Outcome<T>) -> Outcome<(f64, T)> {
    let start = Instant::now();
    job().map(|result| (start.elapsed().as_secs_f64(), result))
}

/// The median of at least three tries, and of as many more as fit in three seconds.
pub fn typical<T>(mut job: impl FnMut() -> Outcome<(f64, T)>) -> Outcome<(f64, T)> {
    let (start, mut tries) = (Instant::now(), Vec::new());
    while tries.len() < 3 || start.elapsed().as_secs() < 3 {
        tries.push(job()?);
    }
    tries.sort_by(|a, b| a.0.total_cmp(&b.0));
    Ok(tries.swap_remove(tries.len() / 2))
}

/// The seconds of `other` over those of `own`, and their last results.
///
/// The speed of a shared machine drifts, so the two take turns, and the ratio is the median of at least five rounds.
pub fn ratio<T, U>(
    mut other: impl FnMut() -> Outcome<(f64, T)>,
    mut own: impl FnMut() -> Outcome<(f64, U)>,
) -> Outcome<(f64, T, U)> {
    let (start, mut ratios) = (Instant::now(), Vec::new());
    loop {
        let (theirs, ours) = (other()?, own()?);
        ratios.push(theirs.0 / ours.0);
        if ratios.len() >= 5 && ratios.len() % 2 == 1 && start.elapsed().as_secs() >= 20 {
            ratios.sort_by(f64::total_cmp);
            return Ok((ratios[ratios.len() / 2], theirs.1, ours.1));
        }
    }
}

/// The program on a scenario of the project. `words` are overrides, or else further arguments.
pub fn program(command: &str, scenario: &str, words: &[&str]) -> Command {
    let mut program = Command::new(env!("CARGO_BIN_EXE_shiproll"));
    program
        .arg(command)
        .arg(in_project(scenario))
        .arg("--json")
        .arg("--out")
        .arg(scratch());
    program.args(words.iter().flat_map(|&word| {
        word.contains('=')
            .then_some("--set")
            .into_iter()
            .chain([word])
    }));
    program
}

/// The JSON that ends a command's output.
pub fn output(command: &mut Command) -> Outcome<Value> {
    let output = command
        .output()
        .map_err(|problem| format!("{:?}: {problem}", command.get_program()))?;
    let text = String::from_utf8_lossy(&output.stdout);
    let found = serde_json::from_str(&text).or_else(|_| {
        serde_json::from_str(
            text.lines()
                .rfind(|line| line.starts_with('{'))
                .unwrap_or(""),
        )
    });
    found.map_err(|_| {
        String::from_utf8_lossy(&output.stderr)
            .lines()
            .last()
            .unwrap_or("no output")
            .into()
    })
}

/// The whole process, with its report and figures.
pub fn process(command: &str, scenario: &str, words: &[&str]) -> Outcome<(f64, Value)> {
    timed(|| output(&mut program(command, scenario, words)))
}

/// One call of the library, which draws nothing.
pub fn library(
    command: &str,
    scenario: &str,
    overrides: &[&str],
    threads: usize,
) -> Outcome<(f64, Value)> {
    let (mut scenario, mut options) = (
        Scenario::load(in_project(scenario))?,
        Options::new().threads(threads),
    );
    overrides
        .iter()
        .filter_map(|text| text.split_once('='))
        .try_for_each(|(key, value)| scenario.set(key, value))?;
    if command != "run" {
        options = options.analyses([command.parse()?]);
    }
    timed(|| Ok(shiproll::run(&scenario, &options)?.summary().clone()))
}

/// The seconds and the peak resident megabytes of a process, as Linux reports them.
pub fn footprint(mut command: Command) -> Outcome<(f64, f64)> {
    timed(|| {
        let (mut child, mut peak) = (
            command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()?,
            None,
        );
        while child.try_wait()?.is_none() {
            let status =
                std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            peak = status
                .lines()
                .find_map(|line| {
                    line.strip_prefix("VmHWM:")?
                        .trim_end_matches("kB")
                        .trim()
                        .parse::<f64>()
                        .ok()
                })
                .or(peak);
            std::thread::sleep(Duration::from_millis(2));
        }
        Ok(peak
            .filter(|_| child.wait().is_ok_and(|status| status.success()))
            .ok_or("the run failed, or there is no /proc")?
            / 1024.0)
    })
}

/// Writes a closed, flared hull of 100 by 16 by 12 m with about so many triangles, and returns its override.
pub fn mesh(triangles: usize) -> Outcome<(PathBuf, String)> {
    let (rows, mut facets) = ((triangles as f64 / 16.0).sqrt() as usize, Vec::new());
    let point = |i: usize, j: usize, side: f64| {
        let (along, up) = (i as f64 / (2 * rows) as f64 - 1.0, j as f64 / rows as f64);
        let waterline = 1.0 - along.abs().powf(2.0 + up * (2.0 - along));
        [
            50.0 * along,
            side * 8.0 * waterline * (1.0 - (1.0 - up).powi(8)) + 0.0,
            12.0 * up,
        ]
    };
    for i in 0..4 * rows {
        let mut ring = |j: usize, k: usize, sides: [f64; 2]| {
            let [a, b, c, d] = [
                point(i, j, sides[0]),
                point(i, k, sides[1]),
                point(i + 1, k, sides[1]),
                point(i + 1, j, sides[0]),
            ];
            facets.extend(
                [[a, b, c], [a, c, d]]
                    .into_iter()
                    .filter(|[a, b, c]| a != b && b != c && a != c),
            );
        };
        (0..rows).for_each(|j| ring(j, j + 1, [1.0; 2]));
        ring(rows, rows, [1.0, -1.0]);
        (0..rows).for_each(|j| ring(j + 1, j, [-1.0; 2]));
    }
    let mut bytes = [&[0; 80][..], &(facets.len() as u32).to_le_bytes()].concat();
    for facet in facets {
        bytes.extend(
            [0.0; 3]
                .iter()
                .chain(facet.as_flattened())
                .flat_map(|&value| (value as f32).to_le_bytes())
                .chain([0; 2]),
        );
    }
    let path = scratch().join(format!("hull-{triangles}.stl"));
    std::fs::create_dir_all(scratch()).and_then(|()| std::fs::write(&path, bytes))?;
    Ok((path.clone(), format!("hull={{file='{}'}}", path.display())))
}
