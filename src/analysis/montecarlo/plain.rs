//! Independent runs: a number of them, or until a precision or a time is reached.

use super::{MonteCarlo, seed, warn_of_doubts};
use crate::analysis::ledger::Share;
use crate::analysis::simulate;
use crate::analysis::tally::{Batches, Kernels, LISTED, Tally};
use crate::analysis::work::Work;
use crate::dynamics::experiment::Experiment;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::numerics::confidence::probability_interval;
use std::time::{Duration, Instant};

/// The estimate after a growing number of realisations, about 10 % more each time.
fn convergence(parts: &[(u64, Tally)], total: &Tally) -> Vec<[f64; 4]> {
    let unbroken = parts
        .iter()
        .zip(0..)
        .take_while(|(part, index)| part.0 == *index)
        .map(|(part, _)| part.1.runs)
        .sum::<u64>();
    let listed = unbroken.min(LISTED);
    let mut counts: Vec<(u64, u64)> = (1..=listed)
        .map(|runs| (runs, total.failed.partition_point(|&n| n <= runs) as u64))
        .collect();
    let sums = parts.iter().scan((0, 0), |sum, (_, part)| {
        *sum = (sum.0 + part.runs, sum.1 + part.failures);
        Some(*sum)
    });
    counts.extend(sums.filter(|sum| sum.0 > listed));
    let mut shown = 0;
    counts.retain(|&(runs, _)| {
        let due = 10 * runs >= 11 * shown || runs == total.runs;
        shown = if due { runs } else { shown };
        due
    });
    let point = |&(runs, failures): &(u64, u64)| {
        let [low, high] = probability_interval(failures, runs);
        [runs as f64, failures as f64 / runs as f64, low, high]
    };
    counts.iter().map(point).collect()
}

/// Whether the interval is as narrow as the scenario asks, if it does.
fn is_precise(case: &Case, tally: &Tally) -> bool {
    let (section, [low, high]) = (&case.settings.montecarlo, tally.probability_interval());
    let widths = [
        section.interval_width,
        section
            .relative_interval_width
            .map(|share| share * tally.probability()),
    ];
    widths
        .into_iter()
        .flatten()
        .any(|width| high - low <= width)
}

pub fn perform(case: &Case, experiment: &Experiment, work: &Work) -> Result<MonteCarlo> {
    let (section, seed) = (&case.settings.montecarlo, seed(case));
    let stops = [
        section.interval_width,
        section.relative_interval_width,
        section.time_budget_s,
    ] != [None; 3];
    if stops && work.share() != Share::All {
        return Err(case.fault(
            "montecarlo",
            "a run that stops at a precision or a time cannot be shared out. Give montecarlo.realisations alone",
        ));
    }
    let wanted = section
        .realisations
        .unwrap_or(if stops { 10_000_000 } else { 1000 });
    let (batches, kernels) = (Batches(wanted), Kernels::new(experiment));
    let deadline = section
        .time_budget_s
        .map(|seconds| Instant::now() + Duration::from_secs_f64(seconds));
    let (mut parts, mut tally, mut next, tasks) =
        (Vec::new(), Tally::default(), 0, batches.tasks());
    let mut timed = work.clone();
    // The precision is judged after fixed numbers of tasks, so that the threads do not change the result.
    while next < tasks && !timed.is_cancelled() && (next == 0 || !is_precise(case, &tally)) {
        let end = if stops {
            tasks.min(next + (next / 8).clamp(2, 256).max(next.min(16)))
        } else {
            tasks
        };
        let round = timed.shared("montecarlo", next..end, |task| {
            kernels.tally(&timed, seed, batches.numbers(task))
        })?;
        round.iter().for_each(|part| tally.join(&part.1));
        parts.extend(round);
        (next, timed.deadline) = (end, deadline);
    }
    let Some((_, _, worst)) = tally.worst else {
        return Err(Error::interrupted());
    };
    warn_of_doubts(case, &tally);
    let (precise, partial) = (
        is_precise(case, &tally),
        tally.runs < wanted && work.is_cancelled(),
    );
    if !precise
        && !partial
        && section
            .interval_width
            .or(section.relative_interval_width)
            .is_some()
    {
        case.warn("The interval is wider than was asked for. Raise montecarlo.realisations or montecarlo.time_budget_s, or choose montecarlo.method = \"rare\".");
    }
    let reason = if precise {
        "precision"
    } else if tally.runs < wanted {
        "time"
    } else {
        "realisations"
    };
    Ok(MonteCarlo {
        partial,
        stopped_by: (stops && !partial).then_some(reason),
        worst: (!work.brief)
            .then(|| simulate::replay(&case.aside(), worst))
            .transpose()?,
        convergence: convergence(&parts, &tally),
        ..MonteCarlo::of(&tally, experiment, seed)
    })
}
