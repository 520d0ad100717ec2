//! The classical Runge-Kutta step of fourth order.

use super::evaluate::Evaluate;
use crate::numerics::real::Real;

/// The scratch values that a step needs for each state.
pub const SCRATCH_PER_STATE: usize = 3;

/// One step's length, and what drives the system over it.
#[derive(Clone, Copy)]
pub struct Step<'a, T> {
    pub length: T,
    pub coefficients: &'a [T],
    /// The forcing in the middle of the step.
    pub middle: &'a [T],
    /// The forcing at its end.
    pub end: &'a [T],
}

/// Equations that take whole steps, so that a small system pays for one call a step and not four.
pub trait Advance<T>: Evaluate<T> {
    /// Moves `state` and its `rates` from the start of a step to its end.
    fn advance(&self, step: &Step<T>, state: &mut [T], rates: &mut [T], scratch: &mut [T]);
}

/// Moves `state` over one step, given the `first` rates at its start.
#[inline(always)]
pub(super) fn runge_kutta<T: Real>(
    equations: &(impl Evaluate<T> + ?Sized),
    step: &Step<T>,
    state: &mut [T],
    first: &[T],
    scratch: &mut [T],
) {
    let count = state.len();
    let (trial, scratch) = scratch.split_at_mut(count);
    let (rates, sum) = scratch.split_at_mut(count);
    let half = step.length * 0.5;
    let two = step.length.constant(2.0);

    for i in 0..count {
        trial[i] = half.mul_add(first[i], state[i]);
    }
    equations.rates(step.coefficients, step.middle, trial, rates);

    for i in 0..count {
        sum[i] = two.mul_add(rates[i], first[i]);
        trial[i] = half.mul_add(rates[i], state[i]);
    }
    equations.rates(step.coefficients, step.middle, trial, rates);

    for i in 0..count {
        sum[i] = two.mul_add(rates[i], sum[i]);
        trial[i] = step.length.mul_add(rates[i], state[i]);
    }
    equations.rates(step.coefficients, step.end, trial, rates);

    let sixth = step.length * (1.0 / 6.0);
    for i in 0..count {
        state[i] = sixth.mul_add(rates[i] + sum[i], state[i]);
    }
}
