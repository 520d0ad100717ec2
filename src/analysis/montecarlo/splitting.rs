//! Subset simulation on the sea's Gaussian coefficients (Au and Beck, 2001).
//!
//! The probability of failure is the product of those of reaching each level of severity from the one below. Runs above
//! a level seed Markov chains, whose steps x·√(1 − σ²) + σ·ξ keep the Gaussian law and are taken only if the run stays
//! above that level. A pilot chooses the levels and each σ. With those fixed, every replication is an unbiased estimate,
//! and their scatter gives the interval.

use crate::analysis::tally::{Kernels, Tally};
use crate::analysis::work::Work;
use crate::dynamics::ensemble::Outcome;
use crate::dynamics::experiment::Ending;
use crate::error::Result;
use crate::numerics::lanes::LANES;
use crate::numerics::random::{draw, generator};
use rand::RngExt;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The steps of a chain. One run in so many is meant to reach the next level.
const CHAIN: usize = 5;
/// The share of its steps that a chain should take.
const ACCEPTANCE: f64 = 0.35;

/// A level that is not yet failure, and the step of the chains above it.
#[derive(Debug, Clone, Copy)]
pub struct Level {
    pub severity: f64,
    step: f64,
}

#[derive(Clone)]
struct Run {
    normals: Arc<Vec<f32>>,
    outcome: Outcome,
    severity: f64,
}

/// One independent estimate.
#[derive(Serialize, Deserialize)]
pub struct Replication {
    /// The probability of passing each level.
    pub passed: Vec<f64>,
    pub probability: f64,
    /// The same, with the runs that left the model's range counted as failures.
    pub with_undecided: f64,
    /// Its first runs, which are plain ones.
    pub first: Tally,
    /// Its last runs.
    pub last: Tally,
    pub runs: u64,
    /// The severity and the normal numbers of its worst failure.
    pub failing: Option<(f64, Vec<f32>)>,
}

/// Runs of one size at every level, from one stream of random numbers.
pub struct Splitting<'a> {
    pub kernels: &'a Kernels<'a>,
    pub work: &'a Work,
    pub seed: u64,
    pub stream: u64,
    /// A multiple of the lanes.
    pub size: usize,
}

/// The greatest number of runs up to `most` that makes whole batches of whole chains.
pub fn whole_size(most: usize) -> usize {
    let unit = if most < CHAIN * LANES {
        LANES
    } else {
        (most / (CHAIN * LANES)) * LANES
    };
    most / unit * unit
}

impl Splitting<'_> {
    /// One run in each lane: a step of size `step` from each of `from`, or a fresh one. `batch` numbers the call.
    fn batch(&self, batch: u64, from: &[Run], step: f64) -> Result<Vec<Run>> {
        self.work.check()?;
        let (mut random, kept) = (
            generator(self.seed, (self.stream + 1) << 40 | batch),
            (1.0 - step * step).sqrt() as f32,
        );
        Ok(self.kernels.with(|kernel| {
            kernel
                .normals
                .iter_mut()
                .for_each(|normals| draw(&mut random, normals));
            for (normals, run) in kernel.normals.iter_mut().zip(from) {
                normals
                    .iter_mut()
                    .zip(run.normals.iter())
                    .for_each(|(new, old)| *new = kept * old + step as f32 * *new);
            }
            let run = |(outcome, normals): (Outcome, &Vec<f32>)| {
                let ended = f64::from(outcome.ending != Ending::Completed);
                Run {
                    normals: Arc::new(normals.clone()),
                    outcome,
                    severity: outcome.severity(&self.kernels.experiment.watch).max(ended),
                }
            };
            kernel
                .run()
                .into_iter()
                .zip(&kernel.normals)
                .map(run)
                .collect()
        }))
    }

    fn first(&self) -> Result<Vec<Run>> {
        let batches = (0..self.size / LANES)
            .into_par_iter()
            .map(|batch| self.batch(batch as u64, &[], 1.0));
        Ok(batches.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The runs above the level of this `index`, from the `seeds` there. With `tune`, its step is adjusted on the way.
    fn next(&self, index: usize, level: &mut Level, seeds: &[Run], tune: bool) -> Result<Vec<Run>> {
        let (chains, stage) = (
            (self.size / (CHAIN * LANES)).max(1) * LANES,
            (index as u64 + 1) << 24,
        );
        let offset: f64 = generator(self.seed, (self.stream + 1) << 40 | stage).random();
        let mut states: Vec<Run> = (0..chains)
            .map(|i| {
                seeds[((i as f64 + offset) / chains as f64 * seeds.len() as f64) as usize
                    % seeds.len()]
                .clone()
            })
            .collect();
        let mut runs = Vec::new();
        for round in 1..=self.size / chains {
            let step = |(batch, from): (usize, &[Run])| {
                self.batch(stage | (round << 12 | batch) as u64, from, level.step)
            };
            let proposals = states
                .par_chunks(LANES)
                .enumerate()
                .map(step)
                .collect::<Result<Vec<_>>>()?
                .concat();
            let accepted = states
                .iter_mut()
                .zip(proposals)
                .filter(|pair| pair.1.severity > level.severity);
            let share =
                accepted.map(|(state, proposal)| *state = proposal).count() as f64 / chains as f64;
            if tune {
                level.step = (level.step * (1.5 * (share - ACCEPTANCE)).exp()).clamp(0.003, 1.0);
            }
            runs.extend(states.iter().cloned());
        }
        Ok(runs)
    }

    /// Up to `most` levels on the way to failure, and the runs that it took to find them.
    pub fn pilot(&self, most: usize) -> Result<(Vec<Level>, u64)> {
        let (mut runs, mut levels) = (self.first()?, Vec::<Level>::new());
        while levels.len() < most {
            runs.sort_by(|a, b| b.severity.total_cmp(&a.severity));
            let (severity, step) = (
                runs[self.size / CHAIN].severity,
                levels.last().map_or(0.6, |level| level.step),
            );
            let seeds = &runs[..runs.partition_point(|run| run.severity > severity)];
            if seeds.is_empty() || runs[self.size / (2 * CHAIN)].severity >= 1.0 {
                break;
            }
            let mut level = Level { severity, step };
            runs = self.next(levels.len(), &mut level, seeds, true)?;
            levels.push(level);
        }
        let spent = (self.size * (levels.len() + 1)) as u64;
        Ok((levels, spent))
    }

    pub fn replication(&self, levels: &[Level]) -> Result<Replication> {
        let tally = |runs: &[Run]| {
            let mut tally = Tally::default();
            runs.iter()
                .for_each(|run| tally.take(u64::MAX, &run.outcome, self.kernels.experiment));
            tally
        };
        let (mut runs, mut passed, mut weight, mut spent) =
            (self.first()?, Vec::new(), 1.0, self.size);
        let first = tally(&runs);
        for (index, mut level) in levels.iter().copied().enumerate() {
            runs.retain(|run| run.severity > level.severity);
            weight *= runs.len() as f64 / self.size as f64;
            passed.push(weight);
            if !runs.is_empty() {
                (runs, spent) = (
                    self.next(index, &mut level, &runs, false)?,
                    spent + self.size,
                );
            }
        }
        let (last, each) = (tally(&runs), weight / self.size as f64);
        let worst = runs
            .iter()
            .filter(|run| run.outcome.failed)
            .max_by(|a, b| a.severity.total_cmp(&b.severity));
        Ok(Replication {
            passed,
            probability: each * last.failures as f64,
            with_undecided: each * (last.failures + last.undecided) as f64,
            failing: worst
                .filter(|_| self.stream < 16)
                .map(|run| (run.severity, run.normals.to_vec())),
            runs: spent as u64,
            first,
            last,
        })
    }
}
