//! The shards, the checkpoint and the fit of GZ that the release wrote.

use crate::support::*;
use ciborium::Value as Cbor;
use serde_json::Value;
use shiproll::{Options, Report, Scenario, Shard};
use std::io::Read;
use std::path::PathBuf;

/// The release had done so many of the 640 runs of interrupted.toml when it got SIGINT.
const RUNS_IN_CHECKPOINT: u64 = 224;

fn stored(name: &str) -> PathBuf {
    in_project("tests/stored").join(name)
}

/// The stored runs may be from another instruction set, so only their counts are exact.
#[track_caller]
fn assert_same_statistics(from_stored: &Report, fresh: &Report) {
    let from_stored = &from_stored.summary()["montecarlo"];
    let fresh = &fresh.summary()["montecarlo"];
    for count in ["realisations", "failures"] {
        assert_eq!(
            number(&from_stored[count]),
            number(&fresh[count]),
            "{count}"
        );
    }
    for mean in ["roll_std_deg", "mean_max_roll_deg", "failure_rate_per_hour"] {
        assert_relative(&from_stored[mean], number(&fresh[mean]), 1e-4);
    }
}

#[test]
fn its_shards_merge_into_the_whole_run() {
    let scenario = Scenario::load(stored("scenario.toml")).unwrap();
    let shards = ["1-of-2.shard", "2-of-2.shard"].map(|name| Shard::load(stored(name)).unwrap());
    let merged = shiproll::merge(&scenario, &Options::new(), &shards).unwrap();
    assert_same_statistics(&merged, &shiproll::run(&scenario, &Options::new()).unwrap());
}

#[test]
fn its_fit_of_gz_opens() {
    let file = format!("restoring.file='{}'", stored("gz-fit.json").display());
    let source = "
        restoring.method = 'stored'
        sea = { kind = 'regular', height_m = 2, length_m = 100 }";
    let found = result("gz", source, &[&file]);
    // On a wave of amplitude a the box's centre of buoyancy rises by a²/4d. Trim takes 6/π² out of
    // the odd part of the wave, which is half of it on average.
    let rise = (1.0 - 3.0 / std::f64::consts::PI.powi(2)) / 20.0;
    let calm_gm = 2.5 + 400.0 / 60.0 - 6.0;
    assert_near(&found["wave"]["gm_mean_m"], calm_gm + rise, 1e-3);
}

fn interrupted_scenario() -> Scenario {
    Scenario::load(stored("interrupted.toml")).unwrap()
}

fn resume_from(checkpoint: &[u8]) -> Report {
    let folder = Folder::new();
    folder.write("montecarlo.checkpoint", checkpoint);
    let options = Options::new().checkpoints(folder.path());
    shiproll::run(&interrupted_scenario(), &options).unwrap()
}

#[test]
fn its_checkpoint_resumes_to_the_whole_run() {
    let resumed = resume_from(&std::fs::read(stored("montecarlo.checkpoint")).unwrap());
    let whole = shiproll::run(&interrupted_scenario(), &Options::new()).unwrap();
    assert!(!resumed.is_partial());
    assert_same_statistics(&resumed, &whole);
}

fn field<'a>(map: &'a mut Cbor, name: &str) -> &'a mut Cbor {
    let mut entries = map.as_map_mut().unwrap().iter_mut();
    let (_, value) = entries
        .find(|(key, _)| key.as_text() == Some(name))
        .expect(name);
    value
}

/// The checkpoint as it would be if the greatest roll of every run in it had been a degree more.
fn with_higher_peaks(checkpoint: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    flate2::read::GzDecoder::new(checkpoint)
        .read_to_end(&mut plain)
        .unwrap();
    let mut envelope: Cbor = ciborium::from_reader(plain.as_slice()).unwrap();

    let analyses = field(field(&mut envelope, "content"), "analyses");
    for (_, task) in field(analyses, "montecarlo").as_map_mut().unwrap() {
        let runs: f64 = f64::from(field(task, "runs").deserialized::<u32>().unwrap());
        let sum = field(task, "sum_of_peaks");
        *sum = Cbor::Float(sum.as_float().unwrap() + runs * 1f64.to_radians());
    }

    let mut changed = Vec::new();
    ciborium::into_writer(&envelope, &mut changed).unwrap();
    gzipped(&changed)
}

/// A task that was run again would lose its mark, and the mean would rise by less.
#[test]
fn the_tasks_in_its_checkpoint_are_not_run_again() {
    let checkpoint = std::fs::read(stored("montecarlo.checkpoint")).unwrap();
    let statistics =
        |checkpoint: &[u8]| -> Value { resume_from(checkpoint).summary()["montecarlo"].clone() };
    let plain = statistics(&checkpoint);
    let marked = statistics(&with_higher_peaks(&checkpoint));
    let rise = RUNS_IN_CHECKPOINT as f64 / number(&plain["realisations"]);
    assert_near(
        &marked["mean_max_roll_deg"],
        number(&plain["mean_max_roll_deg"]) + rise,
        1e-9,
    );
}
