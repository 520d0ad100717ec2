//! What is kept of many runs. Its size does not grow with their number, and two tallies add up.

use super::work::Work;
use crate::dynamics::ensemble::{Kernel, Outcome, Sums};
use crate::dynamics::experiment::{Ending, Experiment};
use crate::error::Result;
use crate::input::case::locked;
use crate::numerics::confidence::{NORMAL_QUANTILE, probability_interval, rate_interval};
use crate::numerics::lanes::LANES;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;

/// Tasks double in size after so many, up to so many times.
const TASKS_OF_A_SIZE: u64 = 128;
const DOUBLINGS: u64 = 10;
/// Classes of greatest roll per factor of e, so that each is 1 % wide.
const CLASSES_PER_E: f64 = 100.0;
/// Classes of time to failure.
pub const TIME_CLASSES: u32 = 200;
/// Failed realisations are listed up to this number.
pub const LISTED: u64 = 4096;

/// Counts and sums over runs.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tally {
    pub runs: u64,
    pub failures: u64,
    pub capsizes: u64,
    /// Failures that were there when counting began.
    pub at_start: u64,
    /// Runs that left the model's range, and those of them that had not failed by then.
    pub out_of_range: u64,
    pub undecided: u64,
    pub beyond_fit: u64,
    /// Seconds without failure.
    pub exposure: f64,
    pub sums: Sums,
    /// Over the runs, the products of each run's samples, roll variance, crossings and acceleration variance: with
    /// themselves, and with the samples.
    pub products: [[f64; 2]; 4],
    pub sum_of_peaks: f64,
    pub peak_classes: BTreeMap<i32, u64>,
    pub time_classes: BTreeMap<u32, u64>,
    pub failed: Vec<u64>,
    /// The severity, exposure and number of the worst run: the most severe, and of equals the first to fail.
    pub worst: Option<(f64, f64, u64)>,
}

impl Tally {
    pub fn take(&mut self, number: u64, outcome: &Outcome, experiment: &Experiment) {
        let left = outcome.ending == Ending::OutOfRange;
        self.runs += 1;
        self.capsizes += u64::from(outcome.ending == Ending::Capsized);
        self.out_of_range += u64::from(left);
        self.undecided += u64::from(left && !outcome.failed);
        self.beyond_fit += u64::from(outcome.beyond_fit);
        self.exposure += outcome.exposure;
        self.sums += outcome.sums;
        for (products, value) in self.products.iter_mut().zip(totals(&outcome.sums)) {
            *products = [
                products[0] + value * value,
                products[1] + value * outcome.sums.samples,
            ];
        }
        self.sum_of_peaks += outcome.peak;
        *self
            .peak_classes
            .entry((outcome.peak.max(1e-5).ln() * CLASSES_PER_E).floor() as i32)
            .or_default() += 1;
        if outcome.failed {
            self.failures += 1;
            self.at_start += u64::from(outcome.exposure == 0.0);
            let class = (outcome.exposure / experiment.schedule.duration()
                * f64::from(TIME_CLASSES)) as u32;
            *self
                .time_classes
                .entry(class.min(TIME_CLASSES - 1))
                .or_default() += 1;
            self.failed.extend((number <= LISTED).then_some(number));
        }
        self.consider((
            outcome.severity(&experiment.watch),
            outcome.exposure,
            number,
        ));
    }

    fn consider(&mut self, run: (f64, f64, u64)) {
        if self
            .worst
            .is_none_or(|worst| (run.0, -run.1) > (worst.0, -worst.1))
        {
            self.worst = Some(run);
        }
    }

    /// Adds the tally of later runs.
    pub fn join(&mut self, later: &Self) {
        self.runs += later.runs;
        self.failures += later.failures;
        self.capsizes += later.capsizes;
        self.at_start += later.at_start;
        self.out_of_range += later.out_of_range;
        self.undecided += later.undecided;
        self.beyond_fit += later.beyond_fit;
        self.exposure += later.exposure;
        self.sums += later.sums;
        self.products
            .as_flattened_mut()
            .iter_mut()
            .zip(later.products.as_flattened())
            .for_each(|(own, more)| *own += more);
        self.sum_of_peaks += later.sum_of_peaks;
        later
            .peak_classes
            .iter()
            .for_each(|(class, count)| *self.peak_classes.entry(*class).or_default() += count);
        later
            .time_classes
            .iter()
            .for_each(|(class, count)| *self.time_classes.entry(*class).or_default() += count);
        self.failed.extend(&later.failed);
        later.worst.into_iter().for_each(|run| self.consider(run));
    }

    /// The sum of tallies in order.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        parts.into_iter().for_each(|part| whole.join(part));
        whole
    }

    pub fn probability(&self) -> f64 {
        self.failures as f64 / self.runs as f64
    }

    /// Clopper-Pearson's interval. Its upper end counts the undecided runs as failures.
    pub fn probability_interval(&self) -> [f64; 2] {
        [
            probability_interval(self.failures, self.runs)[0],
            probability_interval(self.failures + self.undecided, self.runs)[1],
        ]
    }

    /// Failures per hour of exposure, with the chi-square interval, if any run lasted.
    pub fn rate(&self) -> Option<(f64, [f64; 2])> {
        let hours = self.exposure / 3600.0;
        let interval = || {
            [
                rate_interval(self.failures, hours)[0],
                rate_interval(self.failures + self.undecided, hours)[1],
            ]
        };
        (hours > 0.0).then(|| (self.failures as f64 / hours, interval()))
    }

    /// The standard deviation of roll in radians, if any sample was counted.
    pub fn roll_deviation(&self) -> Option<f64> {
        deviation(self.sums.samples, self.sums.roll, self.sums.roll_squared)
    }

    /// That of lateral acceleration at the first place.
    pub fn acceleration_deviation(&self) -> Option<f64> {
        deviation(
            self.sums.samples,
            self.sums.acceleration,
            self.sums.acceleration_squared,
        )
    }

    /// The mean of each run's greatest roll, in radians.
    pub fn mean_peak(&self) -> f64 {
        self.sum_of_peaks / self.runs as f64
    }

    /// Of roll, for samples that lie `step` seconds apart.
    pub fn zero_crossing_period(&self, step: f64) -> f64 {
        2.0 * self.sums.samples * step / self.sums.crossings
    }

    /// Half the 95 % interval of the roll variance, of the rate of crossings and of the acceleration variance, each as
    /// a share of its value. They come from the scatter between runs.
    pub fn relative_margins(&self) -> [f64; 3] {
        let (totals, runs) = (totals(&self.sums), self.runs as f64);
        [1, 2, 3].map(|which| {
            let ([squares, with_samples], ratio) =
                (self.products[which], totals[which] / totals[0]);
            let scatter = (squares - 2.0 * ratio * with_samples
                + ratio * ratio * self.products[0][0])
                .max(0.0);
            NORMAL_QUANTILE * (scatter * runs / (runs - 1.0)).sqrt()
                / totals[which].max(f64::MIN_POSITIVE)
        })
    }

    /// For the lower edge of each class of greatest roll, in radians, the share of runs that reached it.
    pub fn exceedance(&self) -> Vec<[f64; 2]> {
        let mut remaining = self.runs;
        let point = |(class, count): (&i32, &u64)| {
            remaining -= count;
            [
                (f64::from(*class) / CLASSES_PER_E).exp(),
                (remaining + count) as f64 / self.runs as f64,
            ]
        };
        self.peak_classes.iter().map(point).collect()
    }
}

fn totals(sums: &Sums) -> [f64; 4] {
    [
        sums.samples,
        sums.roll_squared,
        sums.crossings,
        sums.acceleration_squared,
    ]
}

fn deviation(count: f64, sum: f64, squares: f64) -> Option<f64> {
    (count > 0.0).then(|| (squares / count - (sum / count).powi(2)).max(0.0).sqrt())
}

/// So many realisations, in tasks of whole batches. The tasks do not depend on the number of threads, and start small,
/// so that a run can stop early.
#[derive(Debug, Clone, Copy)]
pub struct Batches(pub u64);

impl Batches {
    /// The realisations in the tasks before this one, were there no end to them.
    fn before(task: u64) -> u64 {
        let doublings = (task / TASKS_OF_A_SIZE).min(DOUBLINGS);
        LANES as u64
            * (TASKS_OF_A_SIZE * ((1 << doublings) - 1)
                + ((task - doublings * TASKS_OF_A_SIZE) << doublings))
    }

    pub fn tasks(&self) -> u64 {
        (0..)
            .take_while(|&task| Self::before(task) < self.0)
            .count() as u64
    }

    /// The realisations of one task.
    pub fn numbers(&self, task: u64) -> Range<u64> {
        1 + Self::before(task)..1 + Self::before(task + 1).min(self.0)
    }
}

/// An experiment's kernels, kept between tasks because their buffers are large.
pub struct Kernels<'a> {
    pub experiment: &'a Experiment,
    idle: Mutex<Vec<Kernel<'a>>>,
}

impl<'a> Kernels<'a> {
    pub fn new(experiment: &'a Experiment) -> Self {
        Self {
            experiment,
            idle: Mutex::default(),
        }
    }

    /// Lends a kernel to `task`.
    pub fn with<T>(&self, task: impl FnOnce(&mut Kernel<'a>) -> T) -> T {
        let idle = locked(&self.idle).pop();
        let mut kernel = idle.unwrap_or_else(|| Kernel::new(self.experiment));
        let result = task(&mut kernel);
        locked(&self.idle).push(kernel);
        result
    }

    /// Runs realisations 1 to `count` on all threads.
    pub fn tally_all(&self, work: &Work, step: &str, seed: u64, count: u64) -> Result<Tally> {
        let batches = Batches(count);
        let parts = work.tasks(step, 0..batches.tasks(), |task| {
            self.tally(work, seed, batches.numbers(task))
        })?;
        work.check()?;
        Ok(Tally::of(parts.iter().map(|part| &part.1)))
    }

    /// Runs the realisations with these numbers.
    pub fn tally(&self, work: &Work, seed: u64, numbers: Range<u64>) -> Result<Tally> {
        self.with(|kernel| {
            let mut tally = Tally::default();
            for first in numbers.clone().step_by(LANES) {
                work.check()?;
                let outcomes = kernel.run_from(seed, first);
                (first..numbers.end)
                    .zip(&outcomes)
                    .for_each(|(number, outcome)| tally.take(number, outcome, self.experiment));
            }
            Ok(tally)
        })
    }
}
