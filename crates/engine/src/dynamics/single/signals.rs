//! The signals of one realisation, as continuous functions of time.

use crate::dynamics::experiment::Experiment;
use crate::numerics::interpolation::{cubic, hermite};

/// The random records are sampled this many times in a half step, which lets a cubic interpolate
/// them to about 1e-5.
const REFINEMENT: usize = 4;

pub struct Signals<'a> {
    experiment: &'a Experiment,
    has_regular_part: bool,
    /// The random part of each signal. It is empty where there is none.
    records: Vec<Vec<f64>>,
}

impl<'a> Signals<'a> {
    pub fn new(experiment: &'a Experiment, normals: &[f32]) -> Self {
        let records = match &experiment.noise {
            Some(noise) => noise.records(normals, REFINEMENT),
            None => Vec::new(),
        };
        Self {
            experiment,
            has_regular_part: experiment.setting.has_regular_part(),
            records,
        }
    }

    /// Replaces `signals` by their values at `time`.
    pub fn at(&self, time: f64, signals: &mut Vec<f64>) {
        let setting = &self.experiment.setting;
        signals.clear();
        if self.has_regular_part {
            signals.extend(setting.signals(time));
        } else {
            signals.resize(setting.amplitudes.len(), 0.0);
        }
        let position = time / (0.5 * self.experiment.schedule.step) * REFINEMENT as f64;
        for (signal, record) in signals.iter_mut().zip(&self.records) {
            if !record.is_empty() {
                *signal += interpolated(record, position);
            }
        }
    }
}

/// The periodic `record` at a `position` that counts its samples.
fn interpolated(record: &[f64], position: f64) -> f64 {
    let cell = position as usize;
    // The cell's two ends, with two more samples on each side for their slopes.
    let within = cell
        .checked_sub(2)
        .and_then(|first| record.get(first..)?.first_chunk().copied());
    let near: [f64; 6] = within.unwrap_or_else(|| {
        std::array::from_fn(|i| record[(cell + i + record.len() - 2) % record.len()])
    });
    let slope =
        |at: usize| (8.0 * (near[at + 1] - near[at - 1]) - near[at + 2] + near[at - 2]) / 12.0;
    let piece = hermite([near[2], near[3]], [slope(2), slope(3)]);
    cubic(piece, position - cell as f64)
}
