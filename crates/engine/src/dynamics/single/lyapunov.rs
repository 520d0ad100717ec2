//! The largest Lyapunov exponent of a run.

use super::run::{Run, Sample, constants};
use crate::dynamics::runge_kutta::{SCRATCH_PER_STATE, Step};
use crate::numerics::jet::Jet;

/// The size of a disturbance at one time.
struct Growth {
    time: f64,
    logarithm: f64,
}

/// Carries a disturbance along the run, and fits a line to the logarithm of its size.
pub fn largest_exponent(run: &Run, samples: &[Sample]) -> Option<f64> {
    let growth = growth_of_a_disturbance(run, samples);
    // In the first third the disturbance is still turning into its fastest direction.
    let late = &growth[growth.len() / 3..];
    let middle = 0.5 * (late.first()?.time + late.last()?.time);
    let mut covariance = 0.0;
    let mut variance = 0.0;
    for point in late {
        covariance += (point.time - middle) * point.logarithm;
        variance += (point.time - middle) * point.time;
    }
    Some(covariance / variance).filter(|exponent| exponent.is_finite())
}

fn growth_of_a_disturbance(run: &Run, samples: &[Sample]) -> Vec<Growth> {
    let equations = run.experiment.model.with_slopes();
    let coefficients = &run.constant_coefficients;
    let count = samples[0].state.len();
    let mut direction = vec![1.0; count];
    let mut rates = vec![Jet::default(); count];
    let mut scratch = vec![Jet::default(); SCRATCH_PER_STATE * count];
    let mut logarithm = 0.0;
    let mut growth = Vec::new();

    for pair in samples.windows(2) {
        let time = pair[0].time + run.experiment.schedule.warm_up_time();
        let length = pair[1].time - pair[0].time;
        let mut state = constants(&pair[0].state);
        for (value, &part) in state.iter_mut().zip(&direction) {
            value.eps[0] = part;
        }
        let forcing = run.constant_forcing(time);
        equations.rates(coefficients, &forcing, &state, &mut rates);
        let step = Step {
            length: Jet::fixed(length),
            coefficients,
            middle: &run.constant_forcing(time + 0.5 * length),
            end: &run.constant_forcing(time + length),
        };
        equations.advance(&step, &mut state, &mut rates, &mut scratch);

        let squares = state.iter().map(|value| value.eps[0] * value.eps[0]);
        let size = squares.sum::<f64>().sqrt();
        for (part, value) in direction.iter_mut().zip(&state) {
            *part = value.eps[0] / size;
        }
        logarithm += size.ln();
        growth.push(Growth { time, logarithm });
    }
    growth
}
