//! Damaged files and extreme values end in a result or an error: never in a panic, a hang or a NaN.

use crate::samples::*;
use crate::support::*;
use proptest::prelude::*;
use serde_json::Value;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// PROPTEST_CASES asks for a longer search.
fn seeded(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |text| text.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

/// A place, and how the bytes are changed there.
type Damage = (usize, usize);

fn damaged(content: &[u8], damages: &[Damage]) -> Vec<u8> {
    const PIECES: [&str; 14] = [
        "",
        "-",
        "0",
        "9",
        "e30",
        "e-30",
        "nan",
        ",",
        ";",
        "\n",
        " ",
        "\"",
        "\0",
        "99999999999",
    ];
    let mut bytes = content.to_vec();
    for &(place, kind) in damages {
        let at = place % (bytes.len() + 1);
        match PIECES.get(kind / 2) {
            Some(piece) => drop(bytes.splice(at..(at + kind % 2).min(bytes.len()), piece.bytes())),
            None => bytes.truncate(at),
        }
    }
    bytes
}

fn damages() -> impl Strategy<Value = Vec<Damage>> {
    prop::collection::vec((0..100_000usize, 0..31usize), 1..4)
}

/// Each command on a scenario that it does quickly.
fn commands() -> Vec<(&'static str, &'static str, Vec<&'static str>)> {
    let (runs, gyradius) = (
        "montecarlo={realisations=32,duration_s=60}",
        "ship.roll_gyradius_m=7",
    );
    let wave = "sea={kind='regular',height_m=1,length_m=100,heading_deg=90}";
    vec![
        ("gz", BARGE, vec![]),
        ("estimate", RIVER_SEA, vec![]),
        (
            "seakeeping",
            BARGE,
            vec![gyradius, "hydrodynamics.sections=9"],
        ),
        ("simulate", "beam-sea", vec!["simulate.duration_s=60"]),
        (
            "simulate",
            BARGE,
            vec![
                wave,
                "hydrodynamics.sections=9",
                "wave_slope.coefficient=1",
                "coupling={model='third-order'}",
                "simulate.duration_s=30",
            ],
        ),
        ("montecarlo", "beam-sea", vec![runs]),
        (
            "montecarlo",
            LINEAR,
            vec![
                runs,
                "montecarlo.method=rare",
                "montecarlo.realisations=1500",
                "failure.roll_deg=20",
            ],
        ),
        (
            "branch",
            "basin",
            vec!["branch={parameter='restoring.gm_variation',range=[0,0.4]}"],
        ),
        ("boundary", "mathieu", vec!["boundary.amplitudes_deg=[]"]),
        ("basin", "basin", vec!["basin={points=8,values=[0,0.3]}"]),
        (
            "polar",
            LINEAR,
            vec![runs, "polar={headings_deg=[30,90],speeds_kn=[5]}"],
        ),
        ("assess", RIVER_SEA, vec!["assess={}", "ship.speed_kn=9"]),
        (
            "limits",
            RIVER_SEA,
            vec![
                "limits={points=3,significant_heights_m=[0.5]}",
                "climate.max_significant_height_m=0.5",
            ],
        ),
        (
            "crosscheck",
            RIVER_SEA,
            vec!["crosscheck.realisations=32", "assess.exposure_s=60"],
        ),
        ("sweep", "pure-loss", vec![]),
    ]
}

/// Both ends of the range of every number in the sections that a scenario has, and in the command's own.
fn extremes(command: &str, source: &str, overrides: &[&str]) -> Vec<String> {
    let (schema, text): (Value, _) = (
        serde_json::from_str(&shiproll::Scenario::json_schema()).unwrap(),
        shiproll::example(source).unwrap_or(source),
    );
    let used = |section: &str| {
        section == command
            || [
                format!("[{section}]"),
                format!("{section}."),
                format!("{section} = "),
                format!("{section}="),
            ]
            .iter()
            .any(|mark| text.contains(mark) || overrides.concat().contains(mark))
    };
    let mut found = Vec::new();
    for (section, keys) in schema["properties"]
        .as_object()
        .unwrap()
        .iter()
        .filter(|entry| used(entry.0))
    {
        for (key, about) in keys["properties"].as_object().into_iter().flatten() {
            found.extend(
                [&about["minimum"], &about["maximum"]]
                    .into_iter()
                    .filter(|end| end.is_number())
                    .map(|end| format!("{section}.{key}={end}")),
            );
        }
    }
    found
}

/// Long work is cancelled after a moment, and must then stop.
fn ends_well(
    command: &'static str,
    source: &'static str,
    overrides: Vec<String>,
) -> Result<(), String> {
    let (cancel, (sender, receiver), what) = (
        Arc::new(AtomicBool::new(false)),
        std::sync::mpsc::channel(),
        format!("{command} {overrides:?}"),
    );
    let options = shiproll::Options::new()
        .analyses([command.parse().unwrap()])
        .cancel_on(cancel.clone());
    std::thread::spawn(move || {
        let scenario = scenario(
            source,
            &overrides.iter().map(String::as_str).collect::<Vec<_>>(),
        );
        sender.send(
            scenario
                .and_then(|scenario| shiproll::run(&scenario, &options))
                .map(|report| report.html().unwrap()),
        )
    });
    let outcome = receiver.recv_timeout(Duration::from_secs(1)).or_else(|_| {
        cancel.store(true, Ordering::Relaxed);
        receiver.recv_timeout(Duration::from_secs(200))
    });
    match outcome {
        Ok(Ok(page))
            if page.contains("NaN")
                || page
                    .split(|c: char| !c.is_alphabetic())
                    .any(|word| word == "inf") =>
        {
            Err(format!("{what}: not finite"))
        }
        Ok(_) => Ok(()),
        Err(problem) => Err(format!("{what}: {problem}")),
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn damaged_files_are_read_or_refused(damages in damages()) {
        for sample in tables().into_iter().chain(hulls()).chain([buoy()]) {
            _ = sample.summary(sample.name, &damaged(&sample.content, &damages), &[]);
        }
    }

    #[test]
    fn damaged_scenarios_coefficients_fits_and_shards_are_read_or_refused(damages in damages()) {
        let folder = Folder::new();
        folder.file("", "ship.toml", damaged(RIVER_SEA.as_bytes(), &damages));
        if let Ok(scenario) = shiproll::Scenario::load(folder.path().join("ship.toml")) {
            _ = shiproll::run(&scenario, &shiproll::Options::new().analyses([shiproll::Analysis::Estimate]));
        }
        let rows = |row: fn(u32, u32) -> String| [6, 10, 30].iter().flat_map(|&period| [2, 4, 6].map(|mode| row(period, mode))).collect::<String>();
        let (first, third) = (rows(|period, mode| format!("{period} {mode} {mode} 900 20\n")), rows(|period, mode| format!("{period} 90 {mode} 5 90 0 5\n")));
        for (first, third) in [(damaged(first.as_bytes(), &damages), third.clone().into_bytes()), (first.into_bytes(), damaged(third.as_bytes(), &damages))] {
            folder.file("", "ship.3", third);
            _ = attempt("estimate", RIVER_SEA, &[&folder.file("hydrodynamics.file", "ship.1", first)]);
        }
        let fit = folder.file("restoring.file", "fit.json", damaged(include_bytes!("../stored/gz-fit.json"), &damages));
        _ = attempt("gz", "restoring.method = 'stored'", &[&fit]);
        _ = shiproll::Shard::from_bytes(&damaged(include_bytes!("../stored/1-of-2.shard"), &damages));
    }

    #[test]
    fn extreme_values_end_well(picks in prop::collection::vec(0..100_000usize, 1..3)) {
        for (command, source, fixed) in commands().into_iter().skip(picks[0] % 3).step_by(3) {
            let all = extremes(command, source, &fixed);
            let chosen = picks.iter().map(|pick| all[pick / 3 % all.len()].clone());
            prop_assert_eq!(ends_well(command, source, fixed.iter().map(|&text| text.to_owned()).chain(chosen).collect()), Ok(()));
        }
    }
}

#[test]
fn sizes_past_a_limit_are_refused_at_once() {
    assert_refused(
        "simulate",
        "beam-sea",
        &["simulate.duration_s=1e9"],
        &["simulate.duration_s", "limit"],
    );
    let huge = hulls()[0]
        .saved_as("hull.gdf", b"a\n1 9.81\n1 1\n900000\n", &[])
        .unwrap_err();
    assert!(huge.to_string().contains("limit"), "{huge}");
}
