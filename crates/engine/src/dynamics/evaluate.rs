//! A system's equations in one number type.
//!
//! The integrators call them through [`Evaluate`], which can be a trait object. So an integrator is
//! compiled once for all systems, and a system's equations once for each number type.

use super::equations::{Dynamics, Snapshot};
use crate::numerics::real::Real;
use std::ops::Deref;

/// The generic methods of [`Dynamics`], for the number type `T`.
pub trait Evaluate<T> {
    fn force(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]);
    fn rates(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]);
    fn begin(&self, coefficients: &[T], forcing: &[T], state: &mut [T]);
    fn probe(&self, parameters: &[f64], now: &Snapshot<T>) -> T;
    fn forcing_reach(&self, forcing: &[T]) -> Option<T>;
    fn motion_reach(&self, forcing: &[T], state: &[T]) -> Option<T>;
}

/// The instructions that a call is compiled with.
pub(super) trait Instructions: Copy {
    fn call<R>(self, job: impl FnOnce() -> R) -> R;
}

/// Those of the caller.
#[derive(Clone, Copy)]
pub(super) struct Inherited;

/// The vector instructions `S`, which a call through a trait object must switch on again.
#[derive(Clone, Copy)]
pub(super) struct Vectorised<S>(pub S);

impl Instructions for Inherited {
    #[inline(always)]
    fn call<R>(self, job: impl FnOnce() -> R) -> R {
        job()
    }
}

impl<S: pulp::Simd> Instructions for Vectorised<S> {
    #[inline(always)]
    fn call<R>(self, job: impl FnOnce() -> R) -> R {
        self.0.vectorize(job)
    }
}

/// A pointer to a system, and the instructions for its equations.
pub(super) struct Compiled<P, I> {
    pub dynamics: P,
    pub instructions: I,
}

impl<T, P, I> Evaluate<T> for Compiled<P, I>
where
    T: Real,
    P: Deref<Target: Dynamics>,
    I: Instructions,
{
    #[inline(always)]
    fn force(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.force(coefficients, signals, forcing),
        );
    }

    #[inline(always)]
    fn rates(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]) {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.rates(coefficients, forcing, state, rates),
        );
    }

    #[inline(always)]
    fn begin(&self, coefficients: &[T], forcing: &[T], state: &mut [T]) {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.begin(coefficients, forcing, state),
        );
    }

    #[inline(always)]
    fn probe(&self, parameters: &[f64], now: &Snapshot<T>) -> T {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.probe(parameters, now),
        )
    }

    #[inline(always)]
    fn forcing_reach(&self, forcing: &[T]) -> Option<T> {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.forcing_reach(forcing),
        )
    }

    #[inline(always)]
    fn motion_reach(&self, forcing: &[T], state: &[T]) -> Option<T> {
        self.instructions.call(
            #[inline(always)]
            || self.dynamics.motion_reach(forcing, state),
        )
    }
}
