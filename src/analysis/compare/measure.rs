//! The one result of a trial.

use crate::analysis::kernels::Kernels;
use crate::analysis::montecarlo::{self, rare, warn_of_doubts};
use crate::analysis::realisations::{self, seed};
use crate::analysis::work::Work;
use crate::analysis::{branch, simulate};
use crate::error::Result;
use crate::input::case::Case;
use crate::input::settings::{ComparedResult, MonteCarloMethod};
use crate::model::experiment::{self, Records, Timing};
use serde::Serialize;

const USUAL_REALISATIONS: u64 = 256;
/// A smaller steady amplitude is what is left of the start, and counts as none.
const LEAST_ROLL_DEG: f64 = 0.01;

/// Why a trial does not count towards the range.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Exception {
    /// The motion left the range of the model or of its GZ table.
    OutOfRange,
    /// In one run at least.
    Capsize,
    /// The ship rests over all of `branch.range`.
    NoOnset,
    /// She rolls at the lower end of that range already.
    RollsAtStart,
}

#[derive(Debug, Clone, Copy, Default, Serialize)]
pub struct Measured {
    pub value: Option<f64>,
    /// The 95 % interval of a probability.
    pub interval: Option<[f64; 2]>,
    pub exception: Option<Exception>,
}

impl Measured {
    /// The value, if it counts.
    pub fn counted(&self) -> Option<f64> {
        self.value.filter(|_| self.exception.is_none())
    }
}

/// How every trial is measured.
#[derive(Clone, Copy)]
pub struct Method {
    pub result: ComparedResult,
    /// The runs of each trial, where they share their waves. Those of the rare-event method cannot.
    pub realisations: Option<u64>,
}

impl Method {
    pub fn of(case: &Case, result: ComparedResult) -> Self {
        let settings = case.settings();
        let is_rare = result == ComparedResult::Probability
            && settings.montecarlo.method == Some(MonteCarloMethod::Rare);
        let given = settings.compare.realisations;
        Self {
            result,
            realisations: (result.is_statistic() && !is_rare)
                .then_some(given.unwrap_or(USUAL_REALISATIONS)),
        }
    }

    /// `records` are those that all trials share.
    pub fn measure(&self, case: &Case, records: Option<Records>, work: &Work) -> Result<Measured> {
        match (self.result, self.realisations) {
            (ComparedResult::Onset, _) => onset(case, work),
            (ComparedResult::SteadyAmplitude, _) => steady_amplitude(case, work),
            (_, Some(runs)) => self.statistic(case, records, runs, work),
            (_, None) => rare_probability(case, work),
        }
    }

    fn statistic(
        &self,
        case: &Case,
        records: Option<Records>,
        runs: u64,
        work: &Work,
    ) -> Result<Measured> {
        let timing = Timing {
            records,
            ..realisations::timing(case)
        };
        let experiment = experiment::of(case.situation(), &timing)?;
        let tally = Kernels::new(&experiment).tally_all(work, "compare", seed(case), runs)?;
        warn_of_doubts(case, &tally);
        Ok(match self.result {
            ComparedResult::Probability => Measured {
                value: Some(tally.probability()),
                interval: Some(tally.probability_interval()),
                exception: (tally.undecided > 0).then_some(Exception::OutOfRange),
            },
            _ => Measured {
                value: Some(tally.mean_peak().to_degrees()),
                interval: None,
                exception: stopped(tally.out_of_range > 0, tally.capsizes > 0),
            },
        })
    }
}

fn rare_probability(case: &Case, work: &Work) -> Result<Measured> {
    let found = rare::perform(case, &montecarlo::experiment(case)?, work)?;
    Ok(Measured {
        value: Some(found.probability),
        interval: Some(found.probability_interval),
        exception: (found.failures == 0 && found.out_of_range > 0).then_some(Exception::OutOfRange),
    })
}

fn onset(case: &Case, work: &Work) -> Result<Measured> {
    let resting = branch::resting(case, work)?;
    let (value, exception) = match resting.onsets.first() {
        _ if !resting.starts_stable => (None, Some(Exception::RollsAtStart)),
        Some(&onset) => (Some(onset), None),
        None => (None, Some(Exception::NoOnset)),
    };
    Ok(Measured {
        value,
        interval: None,
        exception,
    })
}

fn steady_amplitude(case: &Case, work: &Work) -> Result<Measured> {
    let run = simulate::perform(case, work)?;
    let rolling = |amplitude: f64| {
        if amplitude < LEAST_ROLL_DEG {
            0.0
        } else {
            amplitude
        }
    };
    Ok(Measured {
        value: run.steady_amplitude_deg.map(rolling),
        interval: None,
        exception: stopped(run.out_of_range, run.capsized),
    })
}

fn stopped(is_out_of_range: bool, has_capsized: bool) -> Option<Exception> {
    let capsize = has_capsized.then_some(Exception::Capsize);
    capsize.or(is_out_of_range.then_some(Exception::OutOfRange))
}
