//! The `shiproll` command: arguments, progress and exit codes.

mod arguments;
mod init;
mod progress;

use arguments::{Arguments, Command, Run};
use clap::Parser;
use shiproll::{Analysis, ErrorKind, Options, Scenario};
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// Why the program stops early: its exit code and its message.
struct Stop(u8, String);

impl From<shiproll::Error> for Stop {
    fn from(error: shiproll::Error) -> Self {
        Self(if error.kind() == ErrorKind::Input { 2 } else { 1 }, error.to_string())
    }
}

/// Prints a result. Unlike `println!` it does not panic on a closed pipe.
fn print(text: &str) -> Result<(), Stop> {
    let mut output = std::io::stdout().lock();
    let written = writeln!(output, "{}", text.trim_end()).and_then(|()| output.flush());
    written.map_err(|problem| Stop(1, format!("standard output cannot be written: {problem}")))
}

/// Prints a message, which may quote a user's file, without its control characters.
fn tell(kind: &str, message: &str) {
    _ = writeln!(std::io::stderr(), "{kind}: {}", message.replace(char::is_control, " "));
}

fn analyse(run: &Run, only: Option<Analysis>) -> Result<(), Stop> {
    let mut scenario = Scenario::load(&run.scenario)?;
    run.set.iter().try_for_each(|(key, value)| scenario.set(key, value))?;
    let folder = run.out.clone().unwrap_or_else(|| Path::new("output").join(scenario.name()));
    _ = rayon::ThreadPoolBuilder::new().num_threads(run.threads.unwrap_or(0).into()).build_global();
    let bar = progress::Bar::new();
    let mut options = Options::new().on_progress(bar.listener());
    if let Some(analysis) = only {
        options = options.analyses([analysis]);
    }
    let report = shiproll::run(&scenario, &options);
    bar.clear();
    let report = report?;
    report.warnings().iter().for_each(|warning| tell("warning", warning));
    report.write(&folder)?;
    if run.json {
        print(&format!("{:#}", report.summary()))
    } else {
        print(&format!("{}\nReport: {}", report.text(), folder.join("report.html").display()))
    }
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run(run) => analyse(&run, None),
        Command::Gz(run) => analyse(&run, Some(Analysis::Gz)),
        Command::Simulate(run) => analyse(&run, Some(Analysis::Simulate)),
        Command::Montecarlo(run) => analyse(&run, Some(Analysis::MonteCarlo)),
        Command::Branch(run) => analyse(&run, Some(Analysis::Branch)),
        Command::Boundary(run) => analyse(&run, Some(Analysis::Boundary)),
        Command::Estimate(run) => analyse(&run, Some(Analysis::Estimate)),
        Command::Seakeeping(run) => analyse(&run, Some(Analysis::Seakeeping)),
        Command::Basin(run) => analyse(&run, Some(Analysis::Basin)),
        Command::Polar(run) => analyse(&run, Some(Analysis::Polar)),
        Command::Sweep(run) => analyse(&run, Some(Analysis::Sweep)),
        Command::Decay(run) => analyse(&run, Some(Analysis::Decay)),
        Command::Assess(run) => analyse(&run, Some(Analysis::Assess)),
        Command::Limits(run) => analyse(&run, Some(Analysis::Limits)),
        Command::Crosscheck(run) => analyse(&run, Some(Analysis::Crosscheck)),
        Command::Init { name } => init::init(name.as_deref()),
    };
    outcome.map_or_else(
        |Stop(code, message)| {
            tell("error", &message);
            code.into()
        },
        |()| ExitCode::SUCCESS,
    )
}
