//! Roll coupled with heave z and pitch θ through the restoring forces Z, K and M, which are per unit of weight:
//!
//! φ'' + 2μ·φ' + β·φ'|φ'| + δ·φ'³ + ω0²·K(z, φ − tilt, θ, t)/GM = ω0²·(moment + mean wind)
//!
//! inertia·(z'', θ'') + damping·(z', θ') + (Z, M) = the wave's linear force and moment
//!
//! The states are roll, heave and pitch, each followed by its rate.

use super::roll::{RollParameters, damping};
use super::{Dynamics, MOMENT, TILT};
use crate::numerics::real::Real;
use crate::ship::hydrostatic::{Hydrostatic, Motion, RestoringForces};
use nalgebra::Matrix2;
use std::sync::Arc;

/// The signals of the linear heave force and pitch moment, per unit of weight.
pub const FORCES: [usize; 2] = [2, 3];
/// The first of the signals that go to the restoring forces.
pub const WAVES: usize = 4;

/// The coupled equations' fixed part.
#[derive(Debug)]
pub struct Coupled<H> {
    pub forces: Arc<H>,
    pub gm: f64,
}

impl<H> Clone for Coupled<H> {
    fn clone(&self) -> Self {
        Self {
            forces: self.forces.clone(),
            gm: self.gm,
        }
    }
}

/// The coefficients, from the inverse of the inertia in heave and pitch and from their damping, both per unit of weight.
pub fn coefficients(
    roll: &RollParameters,
    mobility: Matrix2<f64>,
    damping: Matrix2<f64>,
) -> Vec<f64> {
    [
        &roll.shared_coefficients(),
        mobility.as_slice(),
        damping.as_slice(),
    ]
    .concat()
}

// The forcing holds the whole moment, the tilt, the two linear forces, and the wave's passage.
impl<H: Hydrostatic> Dynamics<6> for Coupled<H> {
    fn forcing_len(&self) -> usize {
        4 + self.forces.passage_len()
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        forcing[..4].copy_from_slice(&[
            signals[MOMENT] + coefficients[4],
            signals[TILT],
            signals[FORCES[0]],
            signals[FORCES[1]],
        ]);
        self.forces.pass(&signals[WAVES..], &mut forcing[4..]);
    }

    #[inline(always)]
    fn rate<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T; 6]) -> [T; 6] {
        let [roll, roll_rate, heave, heave_rate, pitch, pitch_rate] = *state;
        let (mobility, radiation) = (&coefficients[5..9], &coefficients[9..13]);
        let RestoringForces {
            heave_force: lift,
            roll_moment: righting,
            pitch_moment: trimming,
        } = self.forces.restoring(
            &forcing[4..],
            Motion {
                heave,
                roll: roll - forcing[1],
                pitch,
            },
        );
        let force = forcing[2] - lift - radiation[0] * heave_rate - radiation[2] * pitch_rate;
        let moment = forcing[3] - trimming - radiation[1] * heave_rate - radiation[3] * pitch_rate;
        [
            roll_rate,
            coefficients[3] * (forcing[0] - righting * (1.0 / self.gm))
                - damping(coefficients, roll_rate),
            heave_rate,
            mobility[0] * force + mobility[2] * moment,
            pitch_rate,
            mobility[1] * force + mobility[3] * moment,
        ]
    }

    #[inline(always)]
    fn motion_reach<T: Real>(&self, forcing: &[T], state: &[T; 6]) -> Option<T> {
        self.forces.reach(
            &forcing[4..],
            Motion {
                heave: state[2],
                roll: state[0] - forcing[1],
                pitch: state[4],
            },
        )
    }
}
