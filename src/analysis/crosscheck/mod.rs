//! `crosscheck`: Level 2 against Monte Carlo, first with the linearised model and then with the nonlinear one.

mod crest;
mod level2;
pub mod long_term;

pub use crest::CrestCheck;

use super::Skipped;
use super::assess::{self, each_mode};
use super::work::Work;
use crate::error::Result;
use crate::input::case::{Case, Waves, need};
use crate::input::settings::{Choice, Mode};
use serde::Serialize;

/// How Level 2 stands to a simulation.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    Conservative,
    Unconservative,
    Indistinguishable,
}

/// A value from simulation, with its 95 % interval.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Simulated {
    pub value: f64,
    pub interval: [f64; 2],
    pub level2_is: Standing,
}

/// One quantity in both domains. A simulated value is null where no run gave it.
#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    /// `roll_std_deg`, `zero_crossing_period_s`, `probability` or `acceleration_std_m_s2`.
    pub quantity: &'static str,
    pub level2: f64,
    pub linearised: Option<Simulated>,
    pub nonlinear: Option<Simulated>,
}

/// One sea state.
#[derive(Serialize, Default)]
pub struct Point {
    /// Of the swept key.
    pub value: Option<f64>,
    pub significant_height_m: Option<f64>,
    pub peak_period_s: Option<f64>,
    pub comparisons: Vec<Comparison>,
    pub crest_time: Option<CrestCheck>,
}

#[derive(Serialize)]
pub struct Crosscheck {
    pub parameter: Option<String>,
    pub realisations: u64,
    pub seed: u64,
    pub points: Vec<Point>,
    pub long_term: Vec<long_term::LongTerm>,
    pub skipped: Vec<Skipped>,
}

/// How many runs to make, and by what means.
#[derive(Clone, Copy)]
struct Runs<'a> {
    count: u64,
    seed: u64,
    work: &'a Work,
}

const MODES: [Mode; 3] = [Mode::DeadShip, Mode::Acceleration, Mode::CrestTime];

/// The case in its own irregular sea, or else in the sea state of its climate that adds most to the index.
fn in_a_sea(case: &Case, work: &Work) -> Result<Case> {
    if matches!(case.waves()?, Waves::Irregular(_)) {
        return Ok(case.clone());
    }
    let worst = assess::level2::dead_ship(&case.aside(), work).map(|found| found.worst_sea_state);
    let Ok([height, period]) = worst.or_else(|_| {
        assess::level2::acceleration(&case.aside(), work).map(|found| found.worst_sea_state)
    }) else {
        return Ok(case.clone());
    };
    case.in_sea_state(
        &*case.climate()?,
        &crate::sea::climate::SeaState {
            height,
            period,
            weight: 1.0,
        },
    )
}

pub fn perform(case: &Case, work: &Work) -> Result<Crosscheck> {
    let case = &case.with_imo_defaults()?;
    let section = &case.settings.crosscheck;
    if let Some(other) = section
        .modes
        .iter()
        .flatten()
        .find(|mode| !MODES.contains(mode))
    {
        let problem = format!(
            "crosscheck.modes holds \"{}\". Choose from dead-ship, acceleration and crest-time",
            other.word()
        );
        return Err(case.fault("crosscheck.modes", problem));
    }
    let runs = Runs {
        count: section.realisations.unwrap_or(640),
        seed: section.seed.unwrap_or(super::montecarlo::seed(case)),
        work,
    };
    let long_term = long_term::perform(case, runs.seed, work)?;
    let mut values = vec![None];
    if let Some(key) = &section.parameter {
        let listed = need!(case, crosscheck.values)?;
        case.check_values(["crosscheck.parameter", "crosscheck.values"], key, &listed)?;
        values = listed.into_iter().map(Some).collect();
    }
    let mut points: Vec<Point> = values
        .into_iter()
        .map(|value| Point {
            value,
            ..Point::default()
        })
        .collect();
    let skipped = each_mode(case, (&section.modes, &MODES), |case, mode| {
        let base = if mode == Mode::CrestTime {
            case.clone()
        } else {
            in_a_sea(case, work)?
        };
        points.iter_mut().try_for_each(|point| {
            let swept = section.parameter.as_ref().zip(point.value);
            let case =
                &swept.map_or_else(|| Ok(base.clone()), |(key, value)| base.with(key, value))?;
            match mode {
                Mode::CrestTime => crest::check(case, work).map(|found| point.crest_time = found),
                _ => level2::compare(case, mode, runs, point),
            }
        })?;
        if mode == Mode::CrestTime && points.iter().all(|point| point.crest_time.is_none()) {
            let problem = "GM is not known to turn negative on the following wave. Give a hull or restoring.gm_variation, or raise assess.wave_height_m";
            return Err(case.fault("assess.wave_height_m", problem));
        }
        Ok(())
    })?;
    Ok(Crosscheck {
        parameter: section.parameter.clone(),
        realisations: runs.count,
        seed: runs.seed,
        points,
        long_term,
        skipped,
    })
}
