//! The part of the roll equation that all models share:
//!
//! φ'' + 2μ·φ' + β·φ'|φ'| + δ·φ'³ + ω0²·GZ(φ − tilt, …)/GM = ω0²·(moment + mean wind)
//!
//! The effective wave slope enters as the moment in the absolute form, and as the tilt in the
//! relative form.

use crate::dynamics::watch::Probe;
use crate::dynamics::{RATE, Snapshot, State, Unit, WATCHED};
use crate::named_fields;
use crate::numerics::real::Real;
use crate::ship::damping::Damping;
use crate::ship::place::{Place, lateral_acceleration};
use crate::ship::restoring::Restoring;

named_fields! {
    /// The first states of every model.
    pub struct RollState {
        roll,
        roll_rate,
    }
}

named_fields! {
    /// The first signals of every model.
    pub struct Heeling {
        /// The heeling moment per unit of weight times GM.
        moment,
        /// The tilt of the horizon against which the ship rights itself.
        tilt,
    }
}

named_fields! {
    /// The first coefficients of every model, per unit of roll inertia.
    pub struct RollCoefficients {
        /// 2μ.
        linear_damping,
        /// β.
        quadratic_damping,
        /// δ.
        cubic_damping,
        /// ω0².
        natural_frequency_squared,
        /// The mean wind's heeling lever as a share of GM.
        wind,
    }
}

named_fields! {
    /// A place on board, as the parameters of a probe.
    pub(crate) struct PlaceParameters {
        height,
        end_factor,
        forward,
        above_keel,
    }
}

impl<T: Real> RollCoefficients<T> {
    /// The damping moment per unit of inertia.
    #[inline(always)]
    pub fn damping(&self, roll_rate: T) -> T {
        let speed = roll_rate.abs();
        let nonlinear = self.cubic_damping.mul_add(speed, self.quadratic_damping);
        roll_rate * nonlinear.mul_add(speed, self.linear_damping)
    }

    /// The signals with the mean wind added to their moment.
    #[inline(always)]
    pub fn with_wind(&self, signals: Heeling<T>) -> Heeling<T> {
        Heeling {
            moment: signals.moment + self.wind,
            tilt: signals.tilt,
        }
    }
}

/// Roll and its rate.
pub fn roll_states(coefficients: &[f64]) -> Vec<State> {
    let roll = RollCoefficients::read(coefficients);
    let state = State::new("roll", Unit::Radian, 1.0);
    state
        .with_rate(roll.natural_frequency_squared.sqrt())
        .into()
}

/// The probe of lateral acceleration at a place.
pub fn probe_at(place: &Place) -> Probe {
    let parameters = PlaceParameters {
        height: place.height,
        end_factor: place.end_factor,
        forward: place.forward,
        above_keel: place.above_keel,
    };
    Probe {
        name: place.name.clone(),
        parameters: parameters.to_vec(),
    }
}

/// What that probe reads.
#[inline(always)]
pub fn read_probe<T: Real>(parameters: &[f64], now: &Snapshot<T>) -> T {
    let place = PlaceParameters::read(parameters);
    lateral_acceleration(
        place.height,
        place.end_factor,
        now.state[WATCHED],
        now.rates[RATE],
    )
}

/// The numbers of the roll equation.
#[derive(Debug, Clone)]
pub struct RollEquation {
    pub natural_frequency: f64,
    pub damping: Damping,
    pub restoring: Restoring,
    /// For polynomial restoring, the share of GM that is lost per unit of the wave's cosine part.
    pub gm_loss: f64,
    /// The mean wind's heeling lever as a share of GM.
    pub wind: f64,
}

impl RollEquation {
    /// Linear roll with the damping μ, a constant GM and no wind.
    pub fn linear(natural_frequency: f64, damping: f64) -> Self {
        Self {
            natural_frequency,
            damping: Damping {
                linear: damping,
                ..Damping::default()
            },
            restoring: Restoring::Polynomial { c3: 0.0, c5: 0.0 },
            gm_loss: 0.0,
            wind: 0.0,
        }
    }

    pub fn coefficients(&self) -> RollCoefficients<f64> {
        RollCoefficients {
            linear_damping: 2.0 * self.damping.linear,
            quadratic_damping: self.damping.quadratic,
            cubic_damping: self.damping.cubic,
            natural_frequency_squared: self.natural_frequency.powi(2),
            wind: self.wind,
        }
    }
}
