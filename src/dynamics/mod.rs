//! Equations of motion behind one small trait, the single-run integrator and the ensemble kernel.

pub mod coupled;
pub mod ensemble;
pub mod experiment;
mod monitor;
pub mod roll;
pub mod single;
#[cfg(test)]
pub mod tests;

use crate::numerics::{Complex, real::Real};
use crate::ship::{body_exact::BodyExact, expansion::Expansion};
use std::sync::Arc;

/// A forced system of `N` first-order equations, whose first two states are roll and roll rate.
///
/// The model holds what is fixed. Its `coefficients` and the `signals` of sea and wind are passed in, so that they can be
/// SIMD lanes or carry derivatives. Mark `force` and `rate` `#[inline(always)]`, or the kernel will not vectorise.
pub trait Dynamics<const N: usize>: Sync {
    /// The length of the `forcing` slices.
    fn forcing_len(&self) -> usize;
    /// Works out all that depends on time but not on the state.
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]);
    /// The state's rate of change.
    fn rate<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T; N]) -> [T; N];

    /// The wave's size as a share of the range that the model was fitted on, if it has such a range.
    #[inline(always)]
    fn wave_reach<T: Real>(&self, _forcing: &[T]) -> Option<T> {
        None
    }
    /// The motion as a share of the range in which the model holds, if it has such a range. A run stops past 1.
    #[inline(always)]
    fn motion_reach<T: Real>(&self, _forcing: &[T], _state: &[T; N]) -> Option<T> {
        None
    }
}

/// The signal that acts on roll as a moment, per unit of weight times GM.
pub const MOMENT: usize = 0;
/// The signal that tilts the horizon against which the ship rights itself.
pub const TILT: usize = 1;

/// Any of the models.
#[derive(Debug, Clone)]
pub enum Model {
    Roll(roll::Roll),
    Expanded(coupled::Coupled<Expansion>),
    BodyExact(coupled::Coupled<BodyExact>),
}

impl Model {
    /// Whether both have the very same fixed part.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Roll(a), Self::Roll(b)) => a.is(b),
            (Self::Expanded(a), Self::Expanded(b)) => Arc::ptr_eq(&a.forces, &b.forces),
            (Self::BodyExact(a), Self::BodyExact(b)) => Arc::ptr_eq(&a.forces, &b.forces),
            _ => false,
        }
    }
}

/// Evaluates `$body` with `$name` bound to the model inside a [`Model`].
macro_rules! with_model {
    ($model:expr, $name:ident => $body:expr) => {
        match $model {
            $crate::dynamics::Model::Roll($name) => $body,
            $crate::dynamics::Model::Expanded($name) => $body,
            $crate::dynamics::Model::BodyExact($name) => $body,
        }
    };
}
pub(crate) use with_model;

/// The numbers that go with a model: its coefficients, and the regular part of its signals.
#[derive(Debug, Clone, PartialEq)]
pub struct Setting {
    pub coefficients: Vec<f64>,
    /// The encounter frequency of the regular part, in rad/s.
    pub frequency: f64,
    /// Signal i is Re[`amplitudes[i]` · exp(i·`frequency`·t)]. The last is the wave elevation amidships.
    pub amplitudes: Vec<Complex>,
}

impl Setting {
    pub fn has_regular_part(&self) -> bool {
        self.amplitudes
            .iter()
            .any(|amplitude| amplitude.norm_sqr() > 0.0)
    }

    /// Starts the regular part this phase later in its cycle.
    pub fn advance(&mut self, phase: f64) {
        self.amplitudes
            .iter_mut()
            .for_each(|amplitude| *amplitude *= Complex::from_polar(1.0, phase));
    }

    /// The regular part of each signal at `time`.
    pub fn signals(&self, time: f64) -> impl Iterator<Item = f64> + '_ {
        let turn = Complex::from_polar(1.0, self.frequency * time);
        self.amplitudes
            .iter()
            .map(move |amplitude| (amplitude * turn).re)
    }
}

/// A state with this roll and roll rate, and otherwise at rest.
#[inline(always)]
pub fn rolling<T: Real, const N: usize>(roll: T, rate: T) -> [T; N] {
    let mut state = [roll.constant(0.0); N];
    (state[0], state[1]) = (roll, rate);
    state
}

/// `state` + `factor`·`rate`.
#[inline(always)]
pub fn advanced<T: Real, const N: usize>(state: &[T; N], factor: T, rate: &[T; N]) -> [T; N] {
    let mut next = *state;
    for i in 0..N {
        next[i] = factor.mul_add(rate[i], state[i]);
    }
    next
}

/// One classical Runge-Kutta step, from the `first` rate at its start and the forcing at its middle and end.
#[inline(always)]
pub fn runge_kutta<T: Real, const N: usize>(
    model: &impl Dynamics<N>,
    coefficients: &[T],
    [middle, end]: [&[T]; 2],
    (state, first): (&[T; N], &[T; N]),
    step: T,
) -> [T; N] {
    let (mut rate, mut sum) = (*first, *first);
    let stages = [(0.5, middle, 2.0), (0.5, middle, 2.0), (1.0, end, 1.0)];
    macro_rules! stage {
        ($stage:expr) => {{
            let (share, forcing, weight) = $stage;
            rate = model.rate(coefficients, forcing, &advanced(state, step * share, &rate));
            sum = advanced(&sum, step.constant(weight), &rate);
        }};
    }
    // Written out, a small model stays in registers. A loop keeps one copy of a large one's inlined equations.
    if N == 2 {
        stage!(stages[0]);
        stage!(stages[1]);
        stage!(stages[2]);
    } else {
        for each in stages {
            stage!(each);
        }
    }
    advanced(state, step * (1.0 / 6.0), &sum)
}
