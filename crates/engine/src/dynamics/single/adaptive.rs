//! The Dormand-Prince integrator, from one sample to the next.

use super::run::{Point, Run};
use crate::error::{Error, Result};
use crate::numerics::largest;
use nalgebra::allocator::Allocator;
use nalgebra::{DefaultAllocator, Dim, Dyn, OVector, U1, U2};
use ode_solvers::dop_shared::OutputType;
use ode_solvers::{Dopri5, System};

// The step control that Hairer, Nørsett and Wanner recommend for this method.
const SAFETY_FACTOR: f64 = 0.9;
const STABILISATION: f64 = 0.04;
const LEAST_STEP_RATIO: f64 = 0.2;
const GREATEST_STEP_RATIO: f64 = 10.0;

/// Equations that need more steps than this between two samples are taken to have failed.
const MOST_STEPS: u32 = 20_000;
/// The test for stiffness is never made: the limit on the steps serves instead.
const STEPS_BETWEEN_STIFFNESS_TESTS: u32 = u32::MAX;

/// The absolute tolerance follows the size of the state within this range, so that a motion which
/// dies out keeps its relative accuracy.
const STATE_SIZES: [f64; 2] = [1e-30, 1e-3];
/// The absolute tolerance for a start from exact rest, where the state has no size to follow.
const TOLERANCE_AT_REST: f64 = 1e-14;

impl<D: Dim> System<f64, OVector<f64, D>> for &Run<'_>
where
    DefaultAllocator: Allocator<D>,
{
    fn system(&self, time: f64, state: &OVector<f64, D>, rates: &mut OVector<f64, D>) {
        self.write_rates(time, state.as_slice(), rates.as_mut_slice());
    }

    /// An escaping motion can reach infinity in finite time, so stop at the first step past the
    /// end.
    fn solout(&mut self, _: f64, state: &OVector<f64, D>, _: &OVector<f64, D>) -> bool {
        self.must_stop(state.as_slice())
    }
}

/// Integrates to the time `end`, or to the first accepted step at which the run must stop.
pub fn advance(run: &Run, from: &Point, end: f64) -> Result<Point> {
    // A vector of fixed length spares the solver an allocation in every stage.
    match from.state.len() {
        2 => advance_in(U2, run, from, end),
        count => advance_in(Dyn(count), run, from, end),
    }
}

fn advance_in<D: Dim>(dimension: D, run: &Run, from: &Point, end: f64) -> Result<Point>
where
    DefaultAllocator: Allocator<D>,
{
    let span = end - from.time;
    let relative_tolerance = run.experiment.model.tolerance();
    let size = largest(from.state.iter().copied());
    let absolute_tolerance = if size == 0.0 {
        TOLERANCE_AT_REST
    } else {
        relative_tolerance * size.clamp(STATE_SIZES[0], STATE_SIZES[1])
    };
    let output_interval = span;
    let longest_step = span;
    let first_step = span;
    let mut solver = Dopri5::from_param(
        run,
        from.time,
        end,
        output_interval,
        OVector::from_column_slice_generic(dimension, U1, &from.state),
        relative_tolerance,
        absolute_tolerance,
        SAFETY_FACTOR,
        STABILISATION,
        LEAST_STEP_RATIO,
        GREATEST_STEP_RATIO,
        longest_step,
        first_step,
        MOST_STEPS,
        STEPS_BETWEEN_STIFFNESS_TESTS,
        OutputType::Sparse,
    );
    solver
        .integrate()
        .map_err(|problem| Error::solver(format!("the integration failed: {problem}")))?;
    let last = solver.x_out().len() - 1;
    Ok(Point {
        time: solver.x_out()[last],
        state: solver.y_out()[last].as_slice().to_vec(),
    })
}
