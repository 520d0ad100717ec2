//! `crosscheck`: Level 2 against Monte Carlo, first with the linearised model and then with the
//! nonlinear one.

mod conditions;
mod crest;
mod level2;
pub mod long_term;

pub use crest::CrestCheck;

use super::Skipped;
use super::assess::{self, each_mode};
use super::realisations::seed;
use super::work::Work;
use crate::analysis::for_criteria;
use crate::analysis::variation;
use crate::analysis::variation::Naming;
use crate::choice::Choice;
use crate::error::Optional;
use crate::error::{Error, Result};
use crate::input::case::{Case, need};
use crate::input::settings::Mode;
use crate::model::environment;
use crate::sea::climate::SeaState;
use crate::sea::waves::Waves;
use serde::{Serialize, Serializer};

const MODES: [Mode; 3] = [Mode::DeadShip, Mode::Acceleration, Mode::CrestTime];
const DEFAULT_REALISATIONS: u64 = 640;
/// Level 2 counts as indistinguishable within this share beyond the confidence interval, which
/// covers the error of the time step.
const ALLOWANCE: f64 = 0.005;
/// A linearised model runs at this share of its excitation or initial heel, so that nothing in the
/// simulator bends or stops it.
const LINEAR_SCALE: f64 = 0.01;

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

/// Which of two values is the more severe.
#[derive(Clone, Copy, PartialEq)]
enum Severe {
    Higher,
    Lower,
}

impl Simulated {
    /// Sets Level 2 against a simulated value and its interval.
    fn against(level2: f64, value: f64, interval: [f64; 2], severe: Severe) -> Self {
        let [low, high] = interval;
        let is_higher = level2 > (1.0 + ALLOWANCE) * high;
        let is_lower = level2 < (1.0 - ALLOWANCE) * low;
        let level2_is = if !is_higher && !is_lower {
            Standing::Indistinguishable
        } else if is_higher == (severe == Severe::Higher) {
            Standing::Conservative
        } else {
            Standing::Unconservative
        };
        Self {
            value,
            interval,
            level2_is,
        }
    }
}

/// What is compared.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    RollDeviation,
    ZeroCrossingPeriod,
    Probability,
    AccelerationDeviation,
}

impl Quantity {
    /// Its name in the summary and in tables.
    pub fn name(self) -> &'static str {
        match self {
            Self::RollDeviation => "roll_std_deg",
            Self::ZeroCrossingPeriod => "zero_crossing_period_s",
            Self::Probability => "probability",
            Self::AccelerationDeviation => "acceleration_std_m_s2",
        }
    }
}

impl Serialize for Quantity {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// One quantity in both domains. A simulated value is null where no run gave it.
#[derive(Debug, Clone, Serialize)]
pub struct Comparison {
    pub quantity: Quantity,
    pub level2: f64,
    pub linearised: Option<Simulated>,
    pub nonlinear: Option<Simulated>,
}

/// One sea state.
#[derive(Serialize, Default)]
pub struct Point {
    /// The value of the swept key.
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

/// The case in its own irregular sea, or else in the sea state of its climate that adds most to
/// the index.
fn in_a_sea(case: &Case, work: &Work) -> Result<Case> {
    if matches!(environment::waves(case.situation())?, Waves::Irregular(_)) {
        return Ok(case.clone());
    }
    let [height, period] =
        if let Some(found) = assess::level2::dead_ship(&case.aside(), work).optional()? {
            found.worst_sea_state
        } else if let Some(found) = assess::level2::acceleration(&case.aside(), work).optional()? {
            found.worst_sea_state
        } else {
            // The comparison itself will say what the scenario lacks.
            return Ok(case.clone());
        };
    let state = SeaState {
        height,
        period,
        weight: 1.0,
    };
    for_criteria::in_sea_state(case, &*case.climate()?, &state)
}

fn check_modes(case: &Case) -> Result<()> {
    for mode in case.settings().crosscheck.modes.iter().flatten() {
        if !MODES.contains(mode) {
            let problem = format!(
                "crosscheck.modes holds \"{}\". Choose from dead-ship, acceleration and crest-time",
                mode.word()
            );
            return Err(Error::bad_value("crosscheck.modes", problem));
        }
    }
    Ok(())
}

/// An empty point for each value of the swept key, or one point if no key is swept.
fn empty_points(case: &Case) -> Result<Vec<Point>> {
    let Some(key) = &case.settings().crosscheck.parameter else {
        return Ok(vec![Point::default()]);
    };
    let values = need!(case, crosscheck.values)?;
    variation::check_values(
        case,
        Naming {
            key: "crosscheck.parameter",
            values: "crosscheck.values",
        },
        key,
        &values,
    )?;
    let point = |value| Point {
        value: Some(value),
        ..Point::default()
    };
    Ok(values.into_iter().map(point).collect())
}

/// The case with the swept key at the point's value.
fn case_at(case: &Case, point: &Point) -> Result<Case> {
    match (&case.settings().crosscheck.parameter, point.value) {
        (Some(key), Some(value)) => case.with(key, value),
        _ => Ok(case.clone()),
    }
}

fn compare_crest_time(case: &Case, points: &mut [Point], work: &Work) -> Result<()> {
    for point in points.iter_mut() {
        point.crest_time = crest::check(&case_at(case, point)?, work)?;
    }
    if points.iter().all(|point| point.crest_time.is_none()) {
        // Nothing is wrong, but no key describes a wave on which there is anything to compare.
        return Err(Error::missing_with(
            "assess.wave_height_m",
            "GM is not known to turn negative on the following wave. Give a hull or \
             restoring.gm_variation, or raise assess.wave_height_m",
        ));
    }
    Ok(())
}

fn compare_level2(case: &Case, mode: Mode, points: &mut [Point], runs: Runs) -> Result<()> {
    let case = &in_a_sea(case, runs.work)?;
    for point in points {
        level2::compare(&case_at(case, point)?, mode, runs, point)?;
    }
    Ok(())
}

pub fn perform(case: &Case, work: &Work) -> Result<Crosscheck> {
    let case = &for_criteria::with_imo_defaults(case)?;
    let section = &case.settings().crosscheck;
    check_modes(case)?;
    let runs = Runs {
        count: section.realisations.unwrap_or(DEFAULT_REALISATIONS),
        seed: section.seed.unwrap_or(seed(case)),
        work,
    };
    let long_term = long_term::perform(case, runs.seed, work)?;
    let mut points = empty_points(case)?;
    let asked = section.modes.as_deref();
    let skipped = each_mode(case, asked, &MODES, &mut |case, mode| match mode {
        Mode::CrestTime => compare_crest_time(case, &mut points, work),
        _ => compare_level2(case, mode, &mut points, runs),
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
