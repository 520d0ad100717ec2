//! The `shiproll` command: arguments, progress and exit codes.

mod analyse;
mod arguments;
mod init;
mod progress;

use analyse::{analyse, merge};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use shiproll::{Analysis, ErrorKind, Scenario};
use std::io::Write;
use std::process::ExitCode;

/// Why the program stops early: its exit code and its message.
struct Stop(u8, String);

impl From<shiproll::Error> for Stop {
    fn from(error: shiproll::Error) -> Self {
        Self(
            if error.kind() == ErrorKind::Input {
                2
            } else {
                1
            },
            error.to_string(),
        )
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
    _ = writeln!(
        std::io::stderr(),
        "{kind}: {}",
        message.replace(char::is_control, " ")
    );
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
        Command::Merge { common, shards } => merge(&common, &shards),
        Command::Schema => print(&Scenario::json_schema()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "shiproll", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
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
