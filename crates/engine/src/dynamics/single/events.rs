//! The moments of a run that lie between its samples.

use super::run::{Point, Run, Sample};
use crate::dynamics::state::{RATE, WATCHED};
use crate::numerics::signal::refined_peak;
use crate::numerics::{largest, roots};
use std::f64::consts::TAU;

/// Events are located to this many seconds.
const TIME_TOLERANCE: f64 = 1e-9;
/// A peak is looked at closely when its parabola comes this near to a failure limit. The margin
/// covers the parabola's own error.
const NEAR_FAILURE: f64 = 0.999;

/// One point of a Poincaré section.
#[derive(Debug, Clone, Copy)]
pub struct SectionPoint {
    /// From the end of the warm-up, in seconds.
    pub time: f64,
    /// The first state.
    pub value: f64,
    pub rate: f64,
}

/// The sample between two points at which `excess` passes zero.
pub fn sample_at_zero(
    run: &Run,
    from: &Point,
    to: &Point,
    excess: &dyn Fn(&Sample) -> f64,
) -> Sample {
    let excess_at = |time: f64| excess(&run.between(from, to, time));
    let time = roots::bracketed(excess_at, from.time, to.time, TIME_TOLERANCE);
    run.between(from, to, time.unwrap_or(to.time))
}

/// The motion at the start of each period of the regular forcing.
pub fn poincare_section(run: &Run, samples: &[Sample]) -> Vec<SectionPoint> {
    let period = TAU / run.experiment.setting.frequency.abs();
    let warm_up = run.experiment.schedule.warm_up_time();
    let mut section = Vec::new();
    for pair in samples.windows(2) {
        let time = ((pair[0].time + warm_up) / period).ceil() * period;
        if time < pair[1].time + warm_up {
            let sample = run.between(&run.point(&pair[0]), &run.point(&pair[1]), time);
            section.push(SectionPoint {
                time: sample.time,
                value: sample.state[WATCHED],
                rate: sample.state[RATE],
            });
        }
    }
    section
}

/// The first time past a failure limit, also where a peak passes it between two samples.
pub fn first_failure(run: &Run, samples: &[Sample]) -> Option<f64> {
    let severity = |sample: &Sample| {
        let reading = largest(sample.readings.iter().copied());
        run.experiment.watch.severity(sample.watched.abs(), reading)
    };
    let levels: Vec<f64> = samples.iter().map(severity).collect();
    if *levels.first()? >= 1.0 {
        return Some(0.0);
    }
    let peak = |i: usize| {
        let before = levels[i.saturating_sub(1)];
        let after = levels[(i + 1).min(levels.len() - 1)];
        refined_peak(before, levels[i], after)
    };
    for i in 1..samples.len() {
        if peak(i - 1).max(peak(i)) > NEAR_FAILURE {
            let from = run.point(&samples[i - 1]);
            let to = run.point(&samples[i]);
            let excess = |time: f64| severity(&run.between(&from, &to, time)) - 1.0;
            let worst_time = roots::maximum(excess, from.time, to.time, 2).at;
            if let Some(time) = roots::bracketed(excess, from.time, worst_time, TIME_TOLERANCE) {
                return Some(time - run.experiment.schedule.warm_up_time());
            }
        }
    }
    None
}
