//! shiproll against itself and against the clock.

use crate::measure::Target::{AtLeast, AtMost, None};
use crate::measure::*;
use std::process::Stdio;

const BEAM_SEA: &str = "benches/beam-sea.toml";
const CONTAINER_SHIP: &str = "scenarios/container-ship.toml";
const HEAD_SEA: &str = "sea={kind='jonswap',significant_height_m=4.5,peak_period_s=14.5}";

/// The seconds of one core for one more simulated hour, without the set-up.
fn hourly(scenario: &str, overrides: &[&str], runs: u32) -> Outcome<(f64, ())> {
    let of = |runs: u32| {
        let section = format!("montecarlo={{realisations={runs},duration_s=3600}}");
        Outcome::Ok(
            library(
                "montecarlo",
                scenario,
                &[overrides, &[&section]].concat(),
                1,
            )?
            .0,
        )
    };
    Ok(((of(runs + 32)? - of(32)?) / f64::from(runs), ()))
}

pub fn fitted() -> Outcome<()> {
    let (beam, hull) = (
        || hourly(BEAM_SEA, &[], 32_000),
        || hourly(CONTAINER_SHIP, &[HEAD_SEA, "place=[]"], 12_800),
    );
    show(
        "microseconds of one core per simulated hour, beam sea",
        1e6 * typical(beam)?.0,
        None,
    );
    show(
        "times that cost for a hull's GZ in irregular head seas",
        ratio(hull, beam)?.0,
        AtMost(4.0),
    );
    show(
        "the same with spreading and a place",
        ratio(|| hourly(CONTAINER_SHIP, &[], 3200), beam)?.0,
        None,
    );
    Ok(())
}

pub fn threads() -> Outcome<()> {
    let runs = "montecarlo.realisations=320000";
    let on = |threads: &'static str| {
        move || process("montecarlo", BEAM_SEA, &[runs, "--threads", threads])
    };
    show(
        "two threads over one",
        ratio(on("1"), on("2"))?.0,
        AtLeast(1.8),
    );
    let shared = || {
        let start = |part| {
            program(
                "montecarlo",
                BEAM_SEA,
                &[runs, "--threads", "1", "--shard", part],
            )
            .stdout(Stdio::null())
            .spawn()
        };
        [start("1/2")?, start("2/2")?]
            .iter_mut()
            .try_for_each(|worker| worker.wait().map(drop))?;
        output(&mut program("merge", BEAM_SEA, &[runs, "--threads", "1"]))
    };
    show(
        "two single-threaded workers and their merge over one",
        ratio(on("1"), || timed(shared))?.0,
        AtLeast(1.7),
    );
    Ok(())
}

pub fn rare() -> Outcome<()> {
    for seed in 1..=3 {
        let overrides = [
            "sea.significant_height_m=5.15",
            "montecarlo.realisations=40000",
            &format!("montecarlo.seed={seed}"),
        ];
        let found = &library("montecarlo", "scenarios/rare.toml", &overrides, 0)?.1["montecarlo"];
        let saving = number(&found["rare"]["plain_hours"]) / number(&found["simulated_hours"]);
        show(
            &format!(
                "times fewer hours than plain runs, at {:.1e}",
                number(&found["probability"])
            ),
            saving,
            AtLeast(100.0),
        );
    }
    Ok(())
}

pub fn polar() -> Outcome<()> {
    let headings: Vec<u32> = (0..12).map(|i| 30 * i).collect();
    let grid =
        format!("polar={{headings_deg={headings:?},speeds_kn=[0,4,8,12,16,20],realisations=20}}");
    let seconds = timed(|| output(&mut program("polar", CONTAINER_SHIP, &[&grid])))?.0;
    show(
        "seconds for 12 headings, 6 speeds and 20 runs of an hour",
        seconds,
        AtMost(60.0),
    );
    Ok(())
}

pub fn index() -> Outcome<()> {
    let ship = [
        "hull={}",
        "restoring={c3=1}",
        "ship.km_m=5.76",
        "assess.modes='dead-ship'",
    ];
    let of = |rule: &str| {
        library(
            "assess",
            "scenarios/vessel-b.toml",
            &[&ship[..], &[rule]].concat(),
            1,
        )
    };
    let ((seconds, graded), even) = (
        typical(|| of("assess.integration=graded"))?,
        of("assess.integration=even")?.1,
    );
    show(
        "milliseconds of one core for a long-term index, Belgian coast",
        1e3 * seconds,
        AtMost(30.0),
    );
    let [graded, even] = [graded, even].map(|found| number(&found["assess"]["dead_ship"]["index"]));
    show(
        "per cent from the 10,000-point rule",
        100.0 * (graded / even - 1.0).abs(),
        AtMost(0.5),
    );
    Ok(())
}

pub fn coupled() -> Outcome<()> {
    let seconds = typical(|| {
        library(
            "seakeeping",
            "scenarios/coupled.toml",
            &["hydrodynamics.sections=21", "coupling={}"],
            0,
        )
    })?
    .0;
    show(
        "seconds for all coefficients, 21 sections and 40 frequencies",
        seconds,
        AtMost(2.0),
    );
    let hour = typical(|| {
        hourly(
            "scenarios/coupled.toml",
            &[HEAD_SEA, "coupling.model=body-exact"],
            192,
        )
    })?
    .0;
    show(
        "milliseconds of one core per body-exact hour",
        1e3 * hour,
        AtMost(50.0),
    );
    Ok(())
}

pub fn example() -> Outcome<()> {
    show(
        "seconds for the container-ship example",
        typical(|| process("run", CONTAINER_SHIP, &[]))?.0,
        AtMost(10.0),
    );
    Ok(())
}

pub fn memory() -> Outcome<()> {
    let peak = footprint(program(
        "montecarlo",
        BEAM_SEA,
        &["montecarlo.realisations=1e6"],
    ))?
    .1;
    show("megabytes at a million realisations", peak, AtMost(200.0));
    Ok(())
}

pub fn scaling() -> Outcome<()> {
    let duration = |seconds: u32| format!("montecarlo={{realisations=3200,duration_s={seconds}}}");
    for (what, command, scenario, fixed, sizes) in [
        (
            "mesh",
            "gz",
            "benches/wigley.toml",
            "ship={draught_m=6,kg_m=6}",
            [mesh(100_000)?.1, mesh(1_000_000)?.1],
        ),
        (
            "duration",
            "montecarlo",
            BEAM_SEA,
            "sea.significant_height_m=6",
            [duration(3600), duration(36_000)],
        ),
        (
            "ensemble",
            "montecarlo",
            BEAM_SEA,
            "title=Ensemble",
            [40_000, 400_000].map(|runs| format!("montecarlo.realisations={runs}")),
        ),
    ] {
        let [usual, large] =
            [0, 1].map(|size| footprint(program(command, scenario, &[fixed, &sizes[size]])));
        let (usual, large) = (usual?, large?);
        show(
            &format!("times the time at ten times the {what}"),
            large.0 / usual.0,
            None,
        );
        show(
            &format!("times the memory at ten times the {what}"),
            large.1 / usual.1,
            None,
        );
    }
    Ok(())
}
