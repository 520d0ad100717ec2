//! shiproll against other programs.

use crate::measure::Target::{AtLeast, AtMost, None};
use crate::measure::*;
use serde_json::Value;
use std::process::Command;

/// A peer times itself.
fn peer(command: &mut Command) -> Outcome<(f64, Value)> {
    output(command).map(|found| (number(&found["seconds"]), found))
}

fn python(script: &str) -> Command {
    let mut command = Command::new(std::env::var("PEERS_PYTHON").unwrap_or("python3".into()));
    command.arg(in_project("benches/peers").join(script));
    command
}

pub fn monte_carlo() -> Outcome<()> {
    let own = || process("montecarlo", "benches/beam-sea.toml", &[]);
    show(
        "simulated hours per second, whole process",
        40_000.0 / typical(own)?.0,
        None,
    );
    for (name, runs, target) in [
        ("numba", 40_000, AtLeast(5.0)),
        ("numba-tuned", 40_000, AtLeast(5.0)),
        ("diffrax", 640, None),
        ("scipy", 3, None),
    ] {
        let (times, theirs, ours) = ratio(
            || peer(python("beam_sea.py").args([name, &runs.to_string()])),
            own,
        )?;
        show(
            &format!("times the speed of {name}"),
            times * 40_000.0 / f64::from(runs),
            target,
        );
        if runs == 40_000 {
            let probability = number(&ours["montecarlo"]["probability"]);
            let error = (2.0 * probability * (1.0 - probability) / 40_000.0).sqrt();
            show(
                "standard errors between the two probabilities",
                (number(&theirs["probability"]) - probability).abs() / error,
                AtMost(3.0),
            );
        }
    }
    Ok(())
}

pub fn continuation() -> Outcome<()> {
    let own = |threads: usize| move || library("run", "benches/mathieu.toml", &[], threads);
    std::fs::create_dir_all(scratch())?;
    for name in ["mathieu.auto", "mathieu.f90"] {
        std::fs::copy(in_project("benches/peers").join(name), scratch().join(name))?;
    }
    let auto = || {
        peer(
            Command::new("auto-07p")
                .arg("mathieu.auto")
                .current_dir(scratch()),
        )
    };
    let (times, theirs, ours) = ratio(auto, own(0))?;
    show(
        "milliseconds for the branch and both boundaries",
        1e3 * typical(own(0))?.0,
        None,
    );
    show("times the speed of AUTO-07p", times, AtLeast(10.0));
    show("the same on one thread", ratio(auto, own(1))?.0, None);
    let misses = [
        ("onset", &ours["branch"]["onsets"][0]),
        ("fold", &ours["branch"]["folds"][0]["parameter"]),
    ];
    let miss = misses
        .iter()
        .map(|(name, own)| (number(own) - number(&theirs[name])).abs())
        .sum::<f64>();
    show(
        "millionths between the two onsets and folds in h",
        1e6 * miss,
        AtMost(10.0),
    );
    Ok(())
}

pub fn righting_levers() -> Outcome<()> {
    let ((path, hull), heels) = (
        mesh(100_000)?,
        format!("gz.heel_deg={:?}", (0..=60).collect::<Vec<_>>()),
    );
    let own = || {
        library(
            "gz",
            "benches/wigley.toml",
            &[&hull, &heels, "ship={draught_m=6,kg_m=6}"],
            0,
        )
    };
    let (seconds, ours) = typical(own)?;
    let load = [
        &ours["gz"]["volume_m3"],
        &ours["gz"]["hydrostatics"]["lcg_m"],
        &6.into(),
    ]
    .map(Value::to_string);
    let (times, theirs, _) = ratio(
        || peer(python("righting_levers.py").arg(&path).args(&load)),
        own,
    )?;
    show(
        "milliseconds from a mesh of 100,000 triangles to 61 levers",
        1e3 * seconds,
        None,
    );
    show("times the speed of NavalToolbox", times, AtLeast(10.0));
    let misses =
        (0..=60).map(|i| (number(&ours["gz"]["gz_m"][i]) - number(&theirs["gz_m"][i])).abs());
    show(
        "millimetres between the two curves, at most",
        1e3 * misses.fold(0.0, f64::max),
        None,
    );
    Ok(())
}
