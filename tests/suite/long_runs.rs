//! Interruptions, checkpoints and shards.

use crate::support::*;
use shiproll::{Options, Scenario, Shard};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

const RUNS: &str = "montecarlo={realisations=3000,duration_s=120}";

/// Each kind of run that goes into checkpoints and shards.
fn shared_runs() -> Vec<(Scenario, Options)> {
    let long_term = [
        "crosscheck={realisations=32,long_term_realisations=32}",
        "assess.exposure_s=120",
        "climate.max_significant_height_m=0.5",
    ];
    [
        ("montecarlo", "beam-sea", &[RUNS][..]),
        ("montecarlo", "beam-sea", &[RUNS, "montecarlo.method=rare"]),
        ("polar", LINEAR, &[RUNS, "polar.speeds_kn=[0,9]"]),
        ("sweep", "pure-loss", &[]),
        ("crosscheck", RIVER_SEA, &long_term),
    ]
    .map(|(command, source, overrides)| {
        (
            scenario(source, overrides).unwrap(),
            Options::new().analyses([command.parse().unwrap()]),
        )
    })
    .into()
}

#[test]
fn an_interrupted_run_resumes_to_the_unbroken_result() {
    for (scenario, options) in shared_runs() {
        let (folder, flag) = (Folder::new(), Arc::new(AtomicBool::new(false)));
        let (kept, raised) = (
            options.clone().checkpoints(folder.path()).threads(1),
            flag.clone(),
        );
        let first = shiproll::run(
            &scenario,
            &kept
                .clone()
                .cancel_on(flag)
                .on_progress(move |at| raised.store(at.done >= 3, Relaxed)),
        );
        assert!(first.map_or_else(
            |error| error.kind() == shiproll::ErrorKind::Interrupted,
            |report| report.is_partial() && report.text().contains("PARTIAL")
        ));

        let mut changed = scenario.clone();
        changed.set("montecarlo.seed", "9").unwrap();
        assert!(
            shiproll::run(&changed, &kept)
                .unwrap_err()
                .to_string()
                .contains("montecarlo.seed was absent, and is 9")
        );

        let resumed = shiproll::run(&scenario, &kept).unwrap();
        assert_eq!(
            resumed.summary(),
            shiproll::run(&scenario, &options).unwrap().summary()
        );
        resumed.write(folder.path()).unwrap();
        assert!(std::fs::read_dir(folder.path()).unwrap().all(|entry| {
            !entry
                .unwrap()
                .file_name()
                .to_string_lossy()
                .contains("checkpoint")
        }));
    }
}

#[test]
fn merged_shards_of_a_packed_scenario_are_the_single_run() {
    for (scenario, options) in shared_runs() {
        let unpacked = Scenario::unpack(&scenario.pack(&options).unwrap()).unwrap();
        let shards = [3, 1, 2].map(|number| {
            Shard::run(&unpacked, &options, number, 3)
                .unwrap()
                .to_bytes()
                .unwrap()
        });
        let shards = shards.map(|bytes| Shard::from_bytes(&bytes).unwrap());
        assert_eq!(
            shiproll::merge(&scenario, &Options::new(), &shards)
                .unwrap()
                .summary(),
            shiproll::run(&scenario, &options).unwrap().summary()
        );
    }
}

#[test]
fn merging_names_what_is_wrong_with_a_set() {
    let folder = Folder::new();
    folder.file("", "ship.toml", "period.natural_period_s = 10\ndamping.ratio = 0.1\nrestoring.file = 'gz.csv'\nwave_slope.coefficient = 1
        sea = { kind = 'jonswap', significant_height_m = 3, peak_period_s = 10, heading_deg = 90 }\nmontecarlo.duration_s = 60");
    folder.file("", "gz.csv", "heel_deg,gz_m\n0,0\n30,0.5\n60,0\n");
    let refusal = |more: &[&str]| {
        String::from_utf8(
            folder
                .shiproll(&[&["merge", "ship.toml"], more].concat(), 2)
                .stderr,
        )
        .unwrap()
    };
    for part in ["1/4", "3/4"] {
        folder.shiproll(&["montecarlo", "ship.toml", "--shard", part], 0);
    }
    assert!(refusal(&[]).contains("missing: 2, 4"));
    assert!(
        refusal(&["output/ship", "output/ship/montecarlo-3-of-4.shard"])
            .contains("shard 3 is repeated")
    );
    assert!(refusal(&["--set", "damping.ratio=0.2"]).contains("damping.ratio was 0.1, and is 0.2"));
    folder.file("", "gz.csv", "heel_deg,gz_m\n0,0\n30,0.6\n60,0\n");
    assert!(refusal(&[]).contains("content of restoring.file"));
    folder.shiproll(&["simulate", "ship.toml", "--shard", "1/2"], 2);
}

/// The files in tests/stored were written by the first release, and are never to be written again.
#[test]
fn what_the_first_release_stored_still_opens() {
    let stored = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let scenario = Scenario::load(stored.join("scenario.toml")).unwrap();
    let shards =
        ["1-of-2.shard", "2-of-2.shard"].map(|name| Shard::load(stored.join(name)).unwrap());
    let (merged, fresh) = (
        shiproll::merge(&scenario, &Options::new(), &shards).unwrap(),
        shiproll::run(&scenario, &Options::new()).unwrap(),
    );
    assert_eq!(
        merged.summary()["montecarlo"]["failures"],
        fresh.summary()["montecarlo"]["failures"]
    );
    assert_relative(
        &merged.summary()["montecarlo"]["roll_std_deg"],
        number(&fresh.summary()["montecarlo"]["roll_std_deg"]),
        1e-4,
    );
    let fit = format!("restoring.file='{}'", stored.join("gz-fit.json").display());
    let found = result(
        "gz",
        "restoring.method = 'stored'\nsea = { kind = 'regular', height_m = 2, length_m = 100 }",
        &[&fit],
    );
    // The box's buoyancy rises by a²/4d on that wave, but trim takes 6/π² out of the wave's odd part.
    let rise = (1.0 - 3.0 / std::f64::consts::PI.powi(2)) / 20.0;
    assert_near(
        &found["wave"]["gm_mean_m"],
        2.5 + 400.0 / 60.0 - 6.0 + rise,
        1e-3,
    );
}

#[cfg(unix)]
#[test]
fn a_killed_run_resumes_and_ctrl_c_gives_the_statistics_so_far() {
    let folder = Folder::new();
    folder.shiproll(&["init", "beam-sea"], 0);
    let arguments = [
        "montecarlo",
        "beam-sea.toml",
        "--json",
        "--threads",
        "1",
        "--set",
        "montecarlo.realisations=1e8",
    ];
    let checkpoint = folder.path().join("output/beam-sea/montecarlo.checkpoint");
    let until_stored = || {
        let stamp = || {
            std::fs::metadata(&checkpoint)
                .and_then(|about| about.modified())
                .ok()
        };
        let (before, mut child) = (
            stamp(),
            folder
                .command(&arguments)
                .stdout(std::process::Stdio::piped())
                .spawn()
                .unwrap(),
        );
        while stamp() == before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        child
    };
    let mut killed = until_stored();
    killed.kill().and_then(|()| killed.wait()).unwrap();
    let resumed = until_stored();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", resumed.id())])
        .status()
        .unwrap();
    let output = resumed.wait_with_output().unwrap();
    let found = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["montecarlo"];
    assert!(output.status.code() == Some(1) && found["partial"] == true);
    let unbroken = result(
        "montecarlo",
        "beam-sea",
        &[&format!(
            "montecarlo.realisations={}",
            found["realisations"]
        )],
    );
    assert_eq!(
        (&found["failures"], &found["roll_std_deg"]),
        (&unbroken["failures"], &unbroken["roll_std_deg"])
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_closed_pipe_is_a_clear_error() {
    let folder = Folder::new();
    folder.shiproll(&["init", "pure-loss"], 0);
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    for sink in [
        std::process::Stdio::from(closed),
        std::fs::File::create("/dev/full").unwrap().into(),
    ] {
        let output = folder
            .command(&["assess", "pure-loss.toml"])
            .stdout(sink)
            .output()
            .unwrap();
        assert!(
            output.status.code() == Some(1)
                && String::from_utf8(output.stderr)
                    .unwrap()
                    .contains("cannot be written")
        );
        assert!(
            folder
                .read("output/pure-loss/summary.json")
                .ends_with("}\n")
        );
    }
}
