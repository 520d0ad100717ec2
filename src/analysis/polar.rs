//! `polar`: roll and failures over speed and heading.

use super::montecarlo::{seed, warn_of_doubts};
use super::tally::{Kernels, Tally};
use super::work::Work;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::numerics::{distinct, spaced};
use serde::{Deserialize, Serialize};

/// One speed and heading.
#[derive(Serialize, Deserialize)]
pub struct Cell {
    pub heading_deg: f64,
    pub speed_kn: f64,
    pub mean_max_roll_deg: f64,
    pub roll_std_deg: Option<f64>,
    pub failures: u64,
    pub capsizes: u64,
    pub out_of_range: u64,
    pub probability: f64,
    pub probability_interval: [f64; 2],
    pub failure_rate_per_hour: Option<f64>,
}

#[derive(Serialize)]
pub struct Polar {
    pub headings_deg: Vec<f64>,
    pub speeds_kn: Vec<f64>,
    /// In each cell. Where nothing is random, one.
    pub realisations: u64,
    pub duration_s: f64,
    pub failure_roll_deg: f64,
    pub seed: u64,
    /// Whether the run was interrupted before all cells were done.
    pub partial: bool,
    pub cells: Vec<Cell>,
}

pub fn perform(case: &Case, work: &Work) -> Result<Polar> {
    let (section, seed, timing) = (&case.settings.polar, seed(case), case.montecarlo_timing());
    let headings = distinct(
        section
            .headings_deg
            .clone()
            .unwrap_or_else(|| spaced(0.0, 180.0, 12).collect()),
    );
    let fastest = || {
        case.settings
            .ship
            .speed_kn
            .filter(|&speed| speed > 0.0)
            .ok_or_else(|| case.missing("polar.speeds_kn"))
    };
    let speeds = distinct(
        section
            .speeds_kn
            .clone()
            .map_or_else(|| fastest().map(|most| spaced(0.0, most, 5).collect()), Ok)?,
    );
    if case.settings.sea.frequency_ratio.is_some()
        && case.settings.sea.kind == Some(crate::input::settings::SeaKind::Regular)
    {
        return Err(case.fault(
            "sea.frequency_ratio",
            "sea.frequency_ratio fixes the encounter whatever the speed. Give sea.length_m instead",
        ));
    }
    let on_course = |heading: f64, speed: f64| {
        case.aside()
            .with("sea.heading_deg", heading)?
            .with("ship.speed_kn", speed)
    };
    // Each fit of GZ is made here once, on all threads, and not by every task that needs it.
    for &heading in &headings {
        work.check()?;
        on_course(heading, speeds[0])?.system()?;
    }
    let first = on_course(headings[0], speeds[0])?.experiment(&timing, false)?;
    let (runs, count) = (
        if first.noise.is_some() {
            section.realisations.unwrap_or(32)
        } else {
            1
        },
        headings.len() * speeds.len(),
    );
    let cell = |task: u64| {
        let (heading_deg, speed_kn) = (
            headings[task as usize / speeds.len()],
            speeds[task as usize % speeds.len()],
        );
        let case = on_course(heading_deg, speed_kn)?;
        let tally: Tally =
            Kernels::new(&case.experiment(&timing, false)?).tally(work, seed, 1..runs + 1)?;
        warn_of_doubts(&case, &tally);
        let cell = Cell {
            heading_deg,
            speed_kn,
            mean_max_roll_deg: tally.mean_peak().to_degrees(),
            roll_std_deg: tally.roll_deviation().map(f64::to_degrees),
            failures: tally.failures,
            capsizes: tally.capsizes,
            out_of_range: tally.out_of_range,
            probability: tally.probability(),
            probability_interval: if first.noise.is_some() {
                tally.probability_interval()
            } else {
                [tally.failures, tally.failures + tally.undecided].map(|count| count as f64)
            },
            failure_rate_per_hour: tally
                .rate()
                .map(|rate| rate.0)
                .filter(|_| first.noise.is_some()),
        };
        Ok((cell, case.take_warnings()))
    };
    let (cells, warnings): (Vec<Cell>, Vec<Vec<String>>) = work
        .shared("polar", 0..count as u64, cell)?
        .into_iter()
        .map(|task| task.1)
        .unzip();
    if cells.is_empty() {
        return Err(Error::interrupted());
    }
    warnings
        .concat()
        .into_iter()
        .for_each(|warning| case.warn(format!("On some courses: {warning}")));
    let failure_roll_deg = first.watch.failure_angle.to_degrees();
    Ok(Polar {
        headings_deg: headings,
        speeds_kn: speeds,
        realisations: runs,
        duration_s: timing.duration,
        failure_roll_deg,
        seed,
        partial: cells.len() < count,
        cells,
    })
}
