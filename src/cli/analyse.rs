//! The commands that run a scenario.

use crate::arguments::{Common, Run};
use crate::progress::Bar;
use crate::{Stop, print, tell};
use shiproll::{Analysis, Options, Report, Scenario, Shard};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

struct Prepared {
    scenario: Scenario,
    options: Options,
    folder: PathBuf,
    bar: Bar,
}

fn prepare(common: &Common) -> Result<Prepared, Stop> {
    let mut scenario = Scenario::load(&common.scenario)?;
    common
        .set
        .iter()
        .try_for_each(|(key, value)| scenario.set(key, value))?;
    let folder = common
        .out
        .clone()
        .unwrap_or_else(|| Path::new("output").join(scenario.name()));
    _ = rayon::ThreadPoolBuilder::new()
        .num_threads(common.threads.unwrap_or(0).into())
        .build_global();
    let (bar, cancel) = (Bar::new(), Arc::new(AtomicBool::new(false)));
    let options = Options::new()
        .on_progress(bar.listener())
        .cancel_on(cancel.clone())
        .checkpoints(&folder);
    _ = ctrlc::set_handler(move || {
        if cancel.swap(true, Ordering::Relaxed) {
            std::process::exit(1);
        }
        tell(
            "note",
            "stopping with the results so far. Ctrl-C again stops at once",
        );
    });
    Ok(Prepared {
        scenario,
        options,
        folder,
        bar,
    })
}

/// The files in `folder` with this extension, in order.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path());
    let mut paths: Vec<PathBuf> = entries
        .filter(|path| path.extension().is_some_and(|own| own == extension))
        .collect();
    paths.sort();
    paths
}

fn finish(report: &Report, folder: &Path, json: bool) -> Result<(), Stop> {
    report
        .warnings()
        .iter()
        .for_each(|warning| tell("warning", warning));
    report.write(folder)?;
    print(&match json {
        true => format!("{:#}", report.summary()),
        false => format!(
            "{}\nReport: {}",
            report.text(),
            folder.join("report.html").display()
        ),
    })?;
    if report.is_partial() {
        Err(Stop(
            1,
            "interrupted. The results are partial, and the same command resumes the run".into(),
        ))
    } else {
        Ok(())
    }
}

pub fn analyse(run: &Run, only: Option<Analysis>) -> Result<(), Stop> {
    let Prepared {
        scenario,
        mut options,
        folder,
        bar,
    } = prepare(&run.common)?;
    if let Some(analysis) = only {
        options = options.analyses([analysis]);
    }
    let part = run.shard.map_or(String::new(), |(number, count)| {
        format!("-{number}-of-{count}")
    });
    let analyses = Analysis::ALL
        .iter()
        .filter(|&&analysis| only.is_none_or(|only| only == analysis));
    for checkpoint in analyses
        .map(|analysis| folder.join(format!("{}{part}.checkpoint", analysis.name())))
        .filter(|path| path.exists())
    {
        match run.restart {
            true => std::fs::remove_file(&checkpoint).map_err(|e| {
                Stop(
                    1,
                    format!("{}: cannot be removed: {e}", checkpoint.display()),
                )
            })?,
            false => tell("note", &format!("resuming from {}", checkpoint.display())),
        }
    }
    let Some((number, count)) = run.shard else {
        let report = shiproll::run(&scenario, &options);
        bar.clear();
        return finish(&report?, &folder, run.common.json);
    };
    let (shard, path) = (
        Shard::run(&scenario, &options, number, count),
        folder.join(format!(
            "{}{part}.shard",
            only.map_or("run", Analysis::name)
        )),
    );
    bar.clear();
    shard?.write(&path)?;
    print(&match run.common.json {
        true => serde_json::json!({ "shard": { "number": number, "count": count, "file": path.to_string_lossy() } })
            .to_string(),
        false => format!("Shard: {}", path.display()),
    })
}

pub fn merge(common: &Common, named: &[PathBuf]) -> Result<(), Stop> {
    let Prepared {
        scenario,
        options,
        folder,
        bar,
    } = prepare(common)?;
    let places = if named.is_empty() {
        std::slice::from_ref(&folder)
    } else {
        named
    };
    let paths = places.iter().flat_map(|place| {
        if place.is_file() || place.extension().is_some_and(|e| e == "shard") {
            vec![place.clone()]
        } else {
            files(place, "shard")
        }
    });
    let report = shiproll::merge(
        &scenario,
        &options,
        &paths.map(Shard::load).collect::<Result<Vec<_>, _>>()?,
    );
    bar.clear();
    finish(&report?, &folder, common.json)
}
