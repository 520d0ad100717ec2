//! The equations of roll φ, heave z and pitch θ:
//!
//! φ'' + 2μ·φ' + β·φ'|φ'| + δ·φ'³ + ω0²·K(z, φ − tilt, θ, t)/GM = ω0²·(moment + mean wind)
//!
//! inertia·(z'', θ'') + damping·(z', θ') + (Z, M) = the wave's linear force and moment
//!
//! The restoring forces Z, K and M, the inertia and the damping are per unit of the ship's weight.

use super::forces::ForcesInputs;
use crate::dynamics::{Dynamics, Snapshot, State, Unit};
use crate::named_fields;
use crate::numerics::real::Real;
use crate::numerics::{Complex, eigenvalues, largest};
use crate::roll_equation::{Heeling, RollCoefficients, RollState, read_probe, roll_states};
use crate::ship::hydrostatic::{Hydrostatic, Motion};
use crate::store::Kept;
use nalgebra::{DMatrix, Matrix2};
use std::sync::Arc;

/// Beside a roll of one radian, the usual heave is the ship's length over this ...
pub(crate) const LENGTH_OVER_HEAVE_SCALE: f64 = 15.0;
/// ... and the usual pitch is this many radians.
pub(crate) const PITCH_SCALE: f64 = 0.3;

/// The Schur decomposition would overflow on entries larger than this.
const GREATEST_ENTRY: f64 = 1e50;
const SCHUR_TOLERANCE: f64 = 1e-12;
const SCHUR_ITERATIONS: usize = 500;

named_fields! {
    /// The states after [`RollState`].
    pub(crate) struct VerticalState {
        heave,
        heave_rate,
        pitch,
        pitch_rate,
    }
}

named_fields! {
    /// The coefficients after [`RollCoefficients`]: the inverse of the inertia, and the damping.
    pub struct VerticalCoefficients {
        heave_per_force,
        pitch_per_force,
        heave_per_moment,
        pitch_per_moment,
        force_per_heave_rate,
        moment_per_heave_rate,
        force_per_pitch_rate,
        moment_per_pitch_rate,
    }
}

named_fields! {
    /// The signals after [`Heeling`], which go into the forcing as they are. The signals of the
    /// restoring forces follow them, and in the forcing the wave's passage does.
    pub struct LinearExcitation {
        heave_force,
        pitch_moment,
    }
}

impl VerticalCoefficients<f64> {
    pub fn new(inertia: Matrix2<f64>, damping: Matrix2<f64>) -> Self {
        let inverse = inertia.try_inverse().unwrap_or_else(Matrix2::zeros);
        Self {
            heave_per_force: inverse.m11,
            pitch_per_force: inverse.m21,
            heave_per_moment: inverse.m12,
            pitch_per_moment: inverse.m22,
            force_per_heave_rate: damping.m11,
            moment_per_heave_rate: damping.m21,
            force_per_pitch_rate: damping.m12,
            moment_per_pitch_rate: damping.m22,
        }
    }

    /// The complex rates of free heave and pitch about rest, if they can be found.
    pub fn eigenvalues(&self, stiffness: Matrix2<f64>) -> Option<Vec<Complex>> {
        // Each column holds the rates that a unit of one state gives.
        let column = |state: VerticalState<f64>| {
            let force = -stiffness.m11 * state.heave - stiffness.m12 * state.pitch;
            let moment = -stiffness.m21 * state.heave - stiffness.m22 * state.pitch;
            self.rates(state, force, moment).to_vec()
        };
        let size = VerticalState::LEN;
        let identity = DMatrix::<f64>::identity(size, size);
        let units = identity.as_slice().chunks(size);
        let matrix =
            DMatrix::from_iterator(size, size, units.map(VerticalState::read).flat_map(column));
        if !matrix.iter().all(|entry| entry.abs() < GREATEST_ENTRY) {
            return None;
        }
        eigenvalues(matrix, SCHUR_TOLERANCE, SCHUR_ITERATIONS)
    }
}

impl<T: Real> VerticalCoefficients<T> {
    /// The rates under a force and a moment that hold all but the damping.
    #[inline(always)]
    fn rates(&self, state: VerticalState<T>, force: T, moment: T) -> VerticalState<T> {
        let force = force
            - self.force_per_heave_rate * state.heave_rate
            - self.force_per_pitch_rate * state.pitch_rate;
        let moment = moment
            - self.moment_per_heave_rate * state.heave_rate
            - self.moment_per_pitch_rate * state.pitch_rate;
        VerticalState {
            heave: state.heave_rate,
            heave_rate: self.heave_per_force * force + self.heave_per_moment * moment,
            pitch: state.pitch_rate,
            pitch_rate: self.pitch_per_force * force + self.pitch_per_moment * moment,
        }
    }
}

/// The highest frequency among these rates.
pub fn highest_frequency(eigenvalues: &[Complex]) -> f64 {
    largest(eigenvalues.iter().map(|rate| rate.norm()))
}

/// The fixed part of the equations.
pub struct Coupled<H> {
    hydrostatic: Arc<H>,
    /// What `hydrostatic` is part of, and was made from.
    forces: Kept<ForcesInputs>,
    gm: f64,
}

impl<H> Coupled<H> {
    pub fn new(hydrostatic: &Arc<H>, forces: &Kept<ForcesInputs>) -> Self {
        Self {
            hydrostatic: hydrostatic.clone(),
            forces: forces.clone(),
            gm: forces.inputs().upright.gm,
        }
    }
}

impl<H> PartialEq for Coupled<H> {
    fn eq(&self, other: &Self) -> bool {
        self.forces == other.forces
    }
}

/// The motion against the tilted horizon.
#[inline(always)]
fn motion<T: Real>(state: &[T], tilt: T) -> Motion<T> {
    let (roll, rest) = RollState::split(state);
    let vertical = VerticalState::read(rest);
    Motion {
        heave: vertical.heave,
        roll: roll.roll - tilt,
        pitch: vertical.pitch,
    }
}

impl<H: Hydrostatic + 'static> Dynamics for Coupled<H> {
    /// The tables of the forces are not smooth enough to repay more.
    const TOLERANCE: f64 = 1e-7;

    fn states(&self, coefficients: &[f64]) -> Vec<State> {
        let vertical = VerticalCoefficients::read(&coefficients[RollCoefficients::LEN..]);
        let eigenvalues = vertical.eigenvalues(self.forces.stiffness);
        let frequency = highest_frequency(&eigenvalues.unwrap_or_default());
        let heave_scale = self.forces.inputs().length / LENGTH_OVER_HEAVE_SCALE;

        let mut states = roll_states(coefficients);
        states.extend(State::new("heave", Unit::Metre, heave_scale).with_rate(frequency));
        states.extend(State::new("pitch", Unit::Radian, PITCH_SCALE).with_rate(frequency));
        states
    }

    fn forcing_len(&self) -> usize {
        Heeling::LEN + LinearExcitation::LEN + self.hydrostatic.passage_len()
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        let roll = RollCoefficients::read(coefficients);
        let (heeling, rest) = Heeling::split(signals);
        let (excitation, waves) = LinearExcitation::split(rest);

        let rest = roll.with_wind(heeling).write(forcing);
        let passage = excitation.write(rest);
        self.hydrostatic.pass(waves, passage);
    }

    #[inline(always)]
    fn rates<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]) {
        let (heeling, rest) = Heeling::split(forcing);
        let (excitation, passage) = LinearExcitation::split(rest);
        let restoring = (self.hydrostatic).restoring(passage, motion(state, heeling.tilt));

        let (roll, rest) = RollCoefficients::split(coefficients);
        let vertical = VerticalCoefficients::read(rest);
        let (roll_state, rest) = RollState::split(state);
        let net_moment = heeling.moment - restoring.roll_moment * (1.0 / self.gm);
        let damping = roll.damping(roll_state.roll_rate);
        let roll_rates = RollState {
            roll: roll_state.roll_rate,
            roll_rate: roll.natural_frequency_squared * net_moment - damping,
        };
        let vertical_rates = vertical.rates(
            VerticalState::read(rest),
            excitation.heave_force - restoring.heave_force,
            excitation.pitch_moment - restoring.pitch_moment,
        );
        vertical_rates.write(roll_rates.write(rates));
    }

    #[inline(always)]
    fn probe<T: Real>(&self, parameters: &[f64], now: &Snapshot<T>) -> T {
        read_probe(parameters, now)
    }

    #[inline(always)]
    fn motion_reach<T: Real>(&self, forcing: &[T], state: &[T]) -> Option<T> {
        let (heeling, rest) = Heeling::split(forcing);
        let passage = &rest[LinearExcitation::LEN..];
        self.hydrostatic.reach(passage, motion(state, heeling.tilt))
    }
}
