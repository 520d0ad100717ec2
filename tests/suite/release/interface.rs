//! A program that uses every item of the released Rust interface. It must keep compiling unchanged.

// The signatures are spelt out on purpose.
#![allow(clippy::type_complexity)]

use serde_json::Value;
use shiproll::{
    Analysis, Column, Error, ErrorKind, Options, Progress, Report, Scenario, Shard, Table,
};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

/// Compiles only if the type meets the bounds, and can be shared between threads.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+ + Send + Sync + Unpin + 'static>() {}
        check::<$type>();
    }};
}

#[test]
fn types_keep_their_traits() {
    implements!(Analysis: Debug + Copy + Eq + Hash + FromStr<Err = Error> + UnwindSafe);
    implements!(Column: Debug + Clone + PartialEq + UnwindSafe + RefUnwindSafe);
    implements!(Error: Debug + Display + Clone + PartialEq + Eq + std::error::Error);
    implements!(Error: UnwindSafe + RefUnwindSafe);
    implements!(ErrorKind: Debug + Copy + PartialEq + Eq + UnwindSafe);
    implements!(Options: Debug + Clone + Default);
    implements!(Progress<'static>: Debug + Copy + UnwindSafe);
    implements!(Report: Debug);
    implements!(Scenario: Debug + Clone);
    implements!(Shard: Debug + Clone);
    implements!(Table: Debug + Clone + UnwindSafe + RefUnwindSafe);
}

#[test]
fn functions_keep_their_signatures() {
    let _: fn(shiproll::Result<u8>) -> Result<u8, Error> = |result| result;
    let _: fn(&str) -> Result<&'static str, Error> = shiproll::example;
    let _: fn(&Scenario, &Options) -> Result<Report, Error> = shiproll::run;
    let _: fn(&Scenario, &Options, &[Shard]) -> Result<Report, Error> = shiproll::merge;

    let _: &'static [Analysis] = Analysis::ALL;
    let _: fn(Analysis) -> &'static str = Analysis::name;
    let _: fn(&Error) -> ErrorKind = Error::kind;

    let _: fn() -> Options = Options::new;
    let _: fn(Options, usize) -> Options = Options::threads;
    let _: fn(Options, Arc<AtomicBool>) -> Options = Options::cancel_on;

    let _: fn(&mut Scenario, &str, &str) -> Result<(), Error> = Scenario::set;
    let _: fn() -> String = Scenario::json_schema;
    let _: fn(&Scenario) -> String = Scenario::name;
    let _: fn(&Scenario, &Options) -> Result<Vec<u8>, Error> = Scenario::pack;
    let _: fn(&[u8]) -> Result<Scenario, Error> = Scenario::unpack;

    let _: fn(&Report) -> bool = Report::is_partial;
    let _: fn(&Report) -> &Value = Report::summary;
    let _: fn(&Report) -> Vec<&str> = Report::warnings;
    let _: fn(&Report) -> String = Report::text;
    let _: fn(&Report) -> Result<String, Error> = Report::html;
    let _: fn(&Table) -> &str = Table::name;
    let _: fn(Vec<Option<f64>>) -> Column = Column::Numbers;
    let _: fn(Vec<String>) -> Column = Column::Text;

    let _: fn(&Scenario, &Options, u64, u64) -> Result<Shard, Error> = Shard::run;
    let _: fn(&Shard) -> Result<Vec<u8>, Error> = Shard::to_bytes;
    let _: fn(&[u8]) -> Result<Shard, Error> = Shard::from_bytes;
}

/// The generic functions. Each wrapper compiles only while the function takes all that it took.
mod generic {
    use super::*;

    pub fn example_names() -> impl Iterator<Item = &'static str> + Send {
        shiproll::example_names()
    }

    pub fn analyses(options: Options, list: impl IntoIterator<Item = Analysis>) -> Options {
        options.analyses(list)
    }

    pub fn checkpoints(options: Options, folder: impl Into<PathBuf>) -> Options {
        options.checkpoints(folder)
    }

    pub fn on_progress(
        options: Options,
        listener: impl Fn(Progress) + Send + Sync + 'static,
    ) -> Options {
        options.on_progress(listener)
    }

    pub fn load_scenario(path: impl AsRef<Path>) -> Result<Scenario, Error> {
        Scenario::load(path)
    }

    pub fn parse_scenario(toml: &str, path: impl AsRef<Path>) -> Result<Scenario, Error> {
        Scenario::parse(toml, path)
    }

    pub fn tables(report: &Report) -> impl Iterator<Item = &Table> + Send {
        report.tables()
    }

    pub fn columns(table: &Table) -> impl Iterator<Item = (&str, &Column)> + Send {
        table.columns()
    }

    pub fn write_report(report: &Report, folder: impl AsRef<Path>) -> Result<(), Error> {
        report.write(folder)
    }

    pub fn load_shard(path: impl AsRef<Path>) -> Result<Shard, Error> {
        Shard::load(path)
    }

    pub fn write_shard(shard: &Shard, path: impl AsRef<Path>) -> Result<(), Error> {
        shard.write(path)
    }
}

#[test]
fn analyses_keep_their_names() {
    for (analysis, name) in [
        (Analysis::Gz, "gz"),
        (Analysis::Decay, "decay"),
        (Analysis::Estimate, "estimate"),
        (Analysis::Seakeeping, "seakeeping"),
        (Analysis::Simulate, "simulate"),
        (Analysis::MonteCarlo, "montecarlo"),
        (Analysis::Branch, "branch"),
        (Analysis::Boundary, "boundary"),
        (Analysis::Basin, "basin"),
        (Analysis::Polar, "polar"),
        (Analysis::Assess, "assess"),
        (Analysis::Limits, "limits"),
        (Analysis::Crosscheck, "crosscheck"),
        (Analysis::Sweep, "sweep"),
    ] {
        assert_eq!(analysis.name(), name);
        assert_eq!(name.parse(), Ok(analysis));
        assert!(Analysis::ALL.contains(&analysis));
    }
}

fn short_study() -> shiproll::Result<Scenario> {
    let mut scenario = generic::parse_scenario(shiproll::example("beam-sea")?, "study.toml")?;
    scenario.set("montecarlo", "{ realisations = 64, duration_s = 60 }")?;
    Ok(scenario)
}

#[test]
fn a_program_runs_reads_and_writes() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let folder = tempfile::tempdir()?;
    assert!(generic::example_names().any(|name| name == "beam-sea"));
    assert!(Scenario::json_schema().contains("montecarlo"));
    let scenario = short_study()?;
    assert_eq!(scenario.name(), "study");

    let calls = Arc::new(AtomicU64::new(0));
    let counter = calls.clone();
    let listener = move |progress: Progress| {
        let step: &str = progress.step;
        let done: u64 = progress.done;
        let total: u64 = progress.total;
        assert!(!step.is_empty() && done <= total);
        counter.fetch_add(1, Ordering::Relaxed);
    };
    let mut options = generic::analyses(Options::default(), [Analysis::MonteCarlo]).threads(2);
    options = generic::checkpoints(options, folder.path());
    options = generic::on_progress(options, listener);

    let report = shiproll::run(&scenario, &options)?;
    assert!(calls.load(Ordering::Relaxed) > 0);
    assert!(!report.is_partial());
    assert_eq!(report.summary()["montecarlo"]["realisations"], 64);
    assert!(report.text().contains("Dead ship"));
    let table = generic::tables(&report)
        .find(|table| table.name() == "worst")
        .unwrap();
    let (_, roll) = generic::columns(table)
        .find(|(name, _)| *name == "roll_deg")
        .unwrap();
    assert!(matches!(roll, Column::Numbers(values) if !values.is_empty()));
    generic::write_report(&report, folder.path())?;
    assert_eq!(
        std::fs::read_to_string(folder.path().join("report.html"))?,
        report.html()?
    );

    let unpacked = Scenario::unpack(&scenario.pack(&options)?)?;
    let path = folder.path().join("first.shard");
    generic::write_shard(&Shard::run(&unpacked, &options, 1, 2)?, &path)?;
    let bytes = Shard::run(&unpacked, &options, 2, 2)?.to_bytes()?;
    let shards = [generic::load_shard(path)?, Shard::from_bytes(&bytes)?];
    let merged = shiproll::merge(&scenario, &options, &shards)?;
    assert_eq!(merged.summary(), report.summary());
    assert_eq!(merged.warnings(), report.warnings());
    Ok(())
}

#[test]
fn errors_keep_their_kinds() -> shiproll::Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("absent.toml");
    let unread = generic::load_scenario(&path).unwrap_err();
    assert_eq!(unread.kind(), ErrorKind::Input);
    assert!(unread.to_string().contains("absent.toml"));
    assert_eq!(unread.clone(), unread);

    let options = Options::new().analyses([Analysis::MonteCarlo]);
    let report = shiproll::run(&short_study()?, &options)?;
    std::fs::write(&path, "a file where a folder should be").unwrap();
    assert_eq!(report.write(&path).unwrap_err().kind(), ErrorKind::Failure);

    let cancelled = options.cancel_on(Arc::new(AtomicBool::new(true)));
    let interrupted = shiproll::run(&short_study()?, &cancelled).unwrap_err();
    assert_eq!(interrupted.kind(), ErrorKind::Interrupted);
    Ok(())
}
