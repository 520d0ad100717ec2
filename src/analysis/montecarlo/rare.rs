//! Rare failures: spends a budget of runs on subset simulation.

use super::splitting::{Replication, Splitting, whole_size};
use super::{MonteCarlo, seed, warn_of_doubts};
use crate::analysis::simulate;
use crate::analysis::tally::{Kernels, Tally};
use crate::analysis::work::Work;
use crate::dynamics::experiment::Experiment;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::numerics::confidence::{probability_interval, skewed_mean_interval};
use crate::numerics::{lanes::LANES, mean};
use serde::Serialize;

const FEWEST_REPLICATIONS: usize = 8;
const USUAL_REPLICATIONS: usize = 16;
const MOST_LEVELS: usize = 30;
/// The most runs at one level, and the most normal numbers that they may hold together.
const LARGEST: [usize; 2] = [960, 100_000_000];

/// How the estimate was made.
#[derive(Serialize)]
pub struct Rare {
    pub replications: usize,
    pub runs_per_level: usize,
    /// Each level as a share of the failure limit, with the probability of passing it.
    pub levels: Vec<[f64; 2]>,
    /// The hours that plain Monte Carlo would simulate for an interval with the same ratio of its ends.
    pub plain_hours: Option<f64>,
    #[serde(skip)]
    pub estimates: Vec<f64>,
}

/// The interval; without any failure, a bound from the highest level that most replications passed.
fn interval(case: &Case, found: &[Replication], first: &Tally) -> [f64; 2] {
    let of = |read: &dyn Fn(&Replication) -> f64| found.iter().map(read).collect::<Vec<f64>>();
    let sound = |estimates: &[f64]| {
        2 * estimates.iter().filter(|&&estimate| estimate > 0.0).count() > estimates.len()
    };
    let (own, widest, levels) = (
        of(&|r| r.probability),
        of(&|r| r.with_undecided),
        found[0].passed.len(),
    );
    if levels == 0 {
        return first.probability_interval();
    }
    let low = if sound(&own) {
        skewed_mean_interval(&own)[0]
    } else {
        0.0
    };
    if sound(&widest) {
        return [low, skewed_mean_interval(&widest)[1].min(1.0)];
    }
    case.warn("Most replications did not get as far as failure, so only the upper end of the interval holds. Raise montecarlo.realisations.");
    let highest = (0..levels)
        .rev()
        .map(|level| of(&|r| r.passed[level]))
        .find(|estimates| sound(estimates));
    [
        0.0,
        highest
            .map_or(first.probability_interval()[1], |estimates| {
                skewed_mean_interval(&estimates)[1]
            })
            .clamp(mean(&widest), 1.0),
    ]
}

/// The plain runs whose interval has this ratio of its ends.
fn plain_runs(probability: f64, [low, high]: [f64; 2]) -> Option<f64> {
    let failures = (2.0 * crate::numerics::confidence::NORMAL_QUANTILE / (high / low).ln()).powi(2);
    Some(failures * (1.0 - probability) / probability).filter(|runs| low > 0.0 && runs.is_finite())
}

pub fn perform(case: &Case, experiment: &Experiment, work: &Work) -> Result<MonteCarlo> {
    let (budget, seed) = (
        case.settings.montecarlo.realisations.unwrap_or(20_000) as usize,
        seed(case),
    );
    if budget < 1000 {
        return Err(case.fault(
            "montecarlo.realisations",
            format!("montecarlo.realisations is {budget}, and the rare-event method needs 1000 or more. Raise it"),
        ));
    }
    let (kernels, largest) = (
        Kernels::new(experiment),
        LARGEST[0]
            .min(LARGEST[1] / experiment.dimension().max(1))
            .max(LANES),
    );
    let pilot = Splitting {
        kernels: &kernels,
        work,
        seed,
        stream: 0,
        size: whole_size((budget / 100).clamp(2 * LANES, largest.max(2 * LANES))),
    };
    let (levels, spent) =
        pilot.pilot((budget / (pilot.size + FEWEST_REPLICATIONS * LANES) - 1).min(MOST_LEVELS))?;
    let per_level = (budget - spent as usize) / (levels.len() + 1);
    let size = whole_size(
        (per_level / USUAL_REPLICATIONS)
            .max(4 * LANES)
            .min(per_level / FEWEST_REPLICATIONS)
            .min(largest),
    );
    let wanted = per_level / size;
    let replicate = |task: u64| {
        Splitting {
            stream: task + 1,
            size,
            ..pilot
        }
        .replication(&levels)
    };
    let found: Vec<Replication> = work
        .shared("montecarlo", 0..wanted as u64, replicate)?
        .into_iter()
        .map(|task| task.1)
        .collect();
    if found.len() < 2 {
        return Err(Error::interrupted());
    }
    let (first, last) = (
        Tally::of(found.iter().map(|r| &r.first)),
        Tally::of(found.iter().map(|r| &r.last)),
    );
    warn_of_doubts(case, &last);
    let estimates: Vec<f64> = found.iter().map(|r| r.probability).collect();
    let (probability, mut interval, runs) = (
        mean(&estimates),
        interval(case, &found, &first),
        spent + found.iter().map(|r| r.runs).sum::<u64>(),
    );
    // No estimate is surer than as many independent runs at its last level would make it.
    if last.failures > 0 {
        let [low, high] = probability_interval(last.failures, last.runs)
            .map(|end| end * probability / last.probability());
        interval = [interval[0].min(low), interval[1].max(high).min(1.0)];
    }
    if interval[0] > 0.0 && interval[1] > 6.0 * interval[0] {
        case.warn(
            "The replications scatter so widely that the interval itself is uncertain. Raise montecarlo.realisations.",
        );
    }
    let failing = found
        .iter()
        .filter_map(|r| r.failing.as_ref())
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .filter(|_| !work.brief);
    let replay = |(_, normals): &(f64, Vec<f32>)| {
        let shown = case.aside().experiment(&case.montecarlo_timing(), true)?;
        simulate::run(
            &case.aside(),
            &shown,
            &[normals, &shown.normals(seed, 1)[normals.len()..]].concat(),
            seed,
        )
    };
    let rate = |probability: f64| {
        Some(-3600.0 * (-probability).ln_1p() / experiment.schedule.duration())
            .filter(|rate| rate.is_finite())
    };
    let passed = |level: usize| mean(&found.iter().map(|r| r.passed[level]).collect::<Vec<_>>());
    Ok(MonteCarlo {
        realisations: runs,
        failures: last.failures,
        capsizes: last.capsizes,
        out_of_range: last.out_of_range,
        probability,
        probability_interval: interval,
        failure_rate_per_hour: rate(probability),
        failure_rate_interval: rate(interval[0]).zip(rate(interval[1])).map(Into::into),
        simulated_hours: runs as f64 * experiment.schedule.hours(),
        partial: found.len() < wanted,
        worst: failing.map(replay).transpose()?,
        rare: Some(Rare {
            replications: found.len(),
            runs_per_level: size,
            levels: levels
                .iter()
                .enumerate()
                .map(|(i, level)| [level.severity, passed(i)])
                .collect(),
            plain_hours: plain_runs(probability, interval)
                .map(|runs| runs * experiment.schedule.hours()),
            estimates,
        }),
        ..MonteCarlo::of(&first, experiment, seed)
    })
}
