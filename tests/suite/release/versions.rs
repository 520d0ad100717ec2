//! Runs that the release made on a hull, whose model has been corrected since.

use crate::support::*;
use serde_json::Value;
use shiproll::{Options, Report, Scenario, Shard};
use std::path::PathBuf;

/// What the release gave for the whole run.
const ROLL_STD_DEG: f64 = 0.591_900_929;
const MEAN_MAX_ROLL_DEG: f64 = 2.482_285_840;

fn stored(name: &str) -> PathBuf {
    in_project("tests/stored/hull").join(name)
}

fn scenario_of(version: Option<&str>) -> Scenario {
    let mut scenario = Scenario::load(stored("scenario.toml")).unwrap();
    if let Some(version) = version {
        scenario.set("model_version", version).unwrap();
    }
    scenario
}

#[track_caller]
fn assert_is_of_first_model(report: &Report) {
    let found: &Value = &report.summary()["montecarlo"];
    assert_relative(&found["roll_std_deg"], ROLL_STD_DEG, 1e-4);
    assert_relative(&found["mean_max_roll_deg"], MEAN_MAX_ROLL_DEG, 1e-4);
    assert_eq!(report.summary()["shiproll"]["model_version"], 1);
    assert!(warns(found, "model version 1"));
}

#[test]
fn its_shards_merge_as_what_they_are_and_with_no_others() {
    let first = Shard::load(stored("1-of-2.shard")).unwrap();
    let merge_with = |second: Shard| {
        shiproll::merge(
            &scenario_of(None),
            &Options::new(),
            &[first.clone(), second],
        )
    };
    let second_by = |version| Shard::run(&scenario_of(version), &Options::new(), 2, 2).unwrap();

    assert_is_of_first_model(&merge_with(Shard::load(stored("2-of-2.shard")).unwrap()).unwrap());
    assert_is_of_first_model(&merge_with(second_by(Some("1"))).unwrap());
    let refusal = merge_with(second_by(None)).unwrap_err().to_string();
    assert_has_words(
        &refusal,
        &["1-of-2.shard", "must not be mixed", "model_version=1"],
    );
}

#[test]
fn its_checkpoint_is_finished_with_its_own_model() {
    let folder = Folder::new();
    let checkpoint = std::fs::read(stored("montecarlo.checkpoint")).unwrap();
    folder.write("montecarlo.checkpoint", checkpoint);
    let options = Options::new().checkpoints(folder.path());

    let refusal = shiproll::run(&scenario_of(Some("2")), &options).unwrap_err();
    assert_has_words(
        &refusal.to_string(),
        &["montecarlo.checkpoint", "version 1"],
    );
    assert_is_of_first_model(&shiproll::run(&scenario_of(None), &options).unwrap());

    let corrected = shiproll::run(&scenario_of(None), &Options::new()).unwrap();
    let found = &corrected.summary()["montecarlo"];
    assert!((number(&found["roll_std_deg"]) / ROLL_STD_DEG - 1.0).abs() > 0.1);
    assert!(!warns(found, "model version"));
}

#[test]
fn without_a_hull_the_versions_are_alike_and_their_shards_merge() {
    let scenario = Scenario::load(in_project("tests/stored/scenario.toml")).unwrap();
    let first = Shard::load(in_project("tests/stored/1-of-2.shard")).unwrap();
    let second = Shard::run(&scenario, &Options::new(), 2, 2).unwrap();
    let merged = shiproll::merge(&scenario, &Options::new(), &[first, second]).unwrap();
    assert_eq!(merged.summary()["montecarlo"]["realisations"], 64);
    assert!(!warns(&merged.summary()["montecarlo"], "model version"));
}
