//! Roll with one degree of freedom:
//!
//! φ'' + 2μ·φ' + β·φ'|φ'| + δ·φ'³ + ω0²·GZ(φ − tilt, t)/GM = ω0²·(moment + mean wind)
//!
//! The effective wave slope enters as the moment in the absolute form, and as the tilt in the relative form.

use super::{Dynamics, MOMENT, TILT};
use crate::numerics::real::Real;
use crate::ship::damping::Damping;
use crate::ship::restoring::{GzFit, Restoring, polynomial};
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// The signals ηc and ηs: the wave along the ship is ηc·cos(2πx/λ) + ηs·sin(2πx/λ).
pub const WAVE: [usize; 2] = [2, 3];
/// The number of signals that the model reads.
pub const SIGNALS: usize = 4;

/// The roll equation's fixed part.
#[derive(Debug, Clone)]
pub struct Roll {
    /// `None` for polynomial restoring.
    fit: Option<Arc<GzFit>>,
    /// The heel at which a table ends although the ship still rights itself.
    known_to: Option<f64>,
}

impl Roll {
    pub(super) fn is(&self, other: &Self) -> bool {
        self.fit.as_ref().map(Arc::as_ptr) == other.fit.as_ref().map(Arc::as_ptr)
    }
}

/// The roll equation's numbers.
#[derive(Debug, Clone)]
pub struct RollParameters {
    pub natural_frequency: f64,
    pub damping: Damping,
    pub restoring: Restoring,
    /// For polynomial restoring, the share of GM that is lost per unit of ηc.
    pub gm_loss: f64,
    /// The mean wind's heeling lever as a share of GM.
    pub wind: f64,
}

impl RollParameters {
    /// Linear roll with the damping μ, a constant GM and no wind.
    pub fn linear(natural_frequency: f64, damping: f64) -> Self {
        let damping = Damping {
            linear: damping,
            ..Damping::default()
        };
        Self {
            natural_frequency,
            damping,
            restoring: Restoring::Polynomial { c3: 0.0, c5: 0.0 },
            gm_loss: 0.0,
            wind: 0.0,
        }
    }

    /// The model and its coefficients.
    pub fn model(&self) -> (Roll, Vec<f64>) {
        let (fit, c3, c5) = match &self.restoring {
            Restoring::Polynomial { c3, c5 } => (None, *c3, *c5),
            Restoring::Fitted(fit) => (Some(fit.clone()), 0.0, 0.0),
        };
        let end = self.restoring.end();
        let known_to =
            (end < FRAC_PI_2 - 1e-9 && self.restoring.vanishing_angle().is_none()).then_some(end);
        (
            Roll { fit, known_to },
            [&self.shared_coefficients()[..], &[c3, c5, self.gm_loss]].concat(),
        )
    }

    /// 2μ, β, δ, ω0² and the wind, with which the coefficients of every model begin.
    pub(super) fn shared_coefficients(&self) -> [f64; 5] {
        let Damping {
            linear,
            quadratic,
            cubic,
        } = self.damping;
        [
            2.0 * linear,
            quadratic,
            cubic,
            self.natural_frequency.powi(2),
            self.wind,
        ]
    }
}

/// The damping per unit inertia, with 2μ, β and δ at the start of `coefficients`.
#[inline(always)]
pub fn damping<T: Real>(coefficients: &[T], rate: T) -> T {
    let speed = rate.abs();
    rate * coefficients[2]
        .mul_add(speed, coefficients[1])
        .mul_add(speed, coefficients[0])
}

// The forcing holds the whole moment, the tilt, the polynomial's stiffness or the fit's reach, and the fit's weights.
impl Dynamics<2> for Roll {
    fn forcing_len(&self) -> usize {
        3 + self
            .fit
            .as_ref()
            .and_then(|fit| fit.waves.as_ref())
            .map_or(0, |waves| waves.weights_len())
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        let (wind, gm_loss) = (coefficients[4], coefficients[7]);
        forcing[0] = signals[MOMENT] + wind;
        forcing[1] = signals[TILT];
        forcing[2] = match self.fit.as_deref() {
            Some(GzFit {
                waves: Some(waves), ..
            }) => waves.weigh(signals[WAVE[0]], signals[WAVE[1]], &mut forcing[3..]),
            _ => gm_loss
                .constant(1.0)
                .minus_product(gm_loss, signals[WAVE[0]]),
        };
    }

    #[inline(always)]
    fn rate<T: Real>(&self, coefficients: &[T], forcing: &[T], &[roll, rate]: &[T; 2]) -> [T; 2] {
        let (stiffness, c3, c5) = (coefficients[3], coefficients[5], coefficients[6]);
        let heel = roll - forcing[1];
        let restoring = match self.fit.as_deref() {
            None => polynomial(heel, forcing[2], c3, c5),
            Some(fit) => {
                let mut lever = fit.calm.at(heel);
                if let Some(waves) = &fit.waves {
                    lever = lever + waves.lever(heel, &forcing[3..]);
                }
                lever * (1.0 / fit.gm)
            }
        };
        [
            rate,
            stiffness.mul_add(forcing[0] - restoring, -damping(coefficients, rate)),
        ]
    }

    #[inline(always)]
    fn wave_reach<T: Real>(&self, forcing: &[T]) -> Option<T> {
        forcing.get(3).and(Some(forcing[2]))
    }

    #[inline(always)]
    fn motion_reach<T: Real>(&self, forcing: &[T], state: &[T; 2]) -> Option<T> {
        let end = self.known_to?;
        Some((state[0] - forcing[1]).abs() * (1.0 / end))
    }
}
