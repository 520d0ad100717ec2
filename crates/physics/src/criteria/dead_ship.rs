//! The dead ship condition at Level 2: section 4.2 of Rudaković (2020).

use super::linear_roll::{BAND, LinearRoll, detuning};
use crate::numerics::{quadrature::integral, roots::first_descent};
use crate::sea::{spectrum::Spectrum, wind::gust_density};
use crate::ship::restoring::Restoring;
use serde::Serialize;
use std::f64::consts::TAU;

/// IMO's standard for the long-term index.
pub const STANDARD: f64 = 0.06;

/// The ship, beam-on to wind and waves.
#[derive(Debug, Clone)]
pub struct DeadShip {
    pub roll: LinearRoll,
    pub restoring: Restoring,
    /// The heeling lever of a wind of 1 m/s, as a share of GM.
    pub unit_heeling: f64,
    /// The lesser of the flooding angle and 50°, in radians.
    pub limit: f64,
    /// In seconds.
    pub exposure: f64,
}

/// The linearised roll about the heel under the mean wind, relative to the wave slope.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Response {
    pub static_heel_deg: f64,
    /// The slope of GZ there, as a share of GM.
    pub residual_gm_ratio: f64,
    /// The equivalent linear μ.
    pub damping_per_s: f64,
    pub roll_std_deg: f64,
    pub zero_crossing_period_s: f64,
    /// From the static heel to the virtual capsize angles.
    pub leeward_range_deg: f64,
    pub windward_range_deg: f64,
}

/// One sea state.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ShortTerm {
    pub index: f64,
    pub wind_speed_m_s: f64,
    /// There is none where the mean wind alone heels the ship to failure.
    pub response: Option<Response>,
}

impl DeadShip {
    pub fn short_term(&self, spectrum: &Spectrum, wind_speed: f64) -> ShortTerm {
        let response = self.response(spectrum, wind_speed);
        let index = response.map_or(1.0, |r| {
            let beyond = |range: f64| (-0.5 * (range / r.roll_std_deg).powi(2)).exp();
            -(-self.exposure * (beyond(r.leeward_range_deg) + beyond(r.windward_range_deg))
                / r.zero_crossing_period_s)
                .exp_m1()
        });
        ShortTerm {
            index,
            wind_speed_m_s: wind_speed,
            response,
        }
    }

    fn response(&self, spectrum: &Spectrum, wind_speed: f64) -> Option<Response> {
        let heeling = self.unit_heeling * wind_speed * wind_speed;
        let heel = self
            .restoring
            .static_heel(heeling)
            .filter(|&heel| heel < self.limit)?;
        let stiffness = Some(self.restoring.slope(heel)).filter(|&slope| slope > 1e-9)?;
        let range = |side: f64| {
            let residual = |angle: f64| side * (self.restoring.calm(angle) - heeling);
            let end =
                first_descent(residual, heel, side * self.limit, 100).unwrap_or(side * self.limit);
            (2.0 * side * integral(residual, heel, end, 40) / stiffness)
                .max(1e-24)
                .sqrt()
        };
        let natural = self.roll.natural_frequency;
        let resonance = natural * stiffness.sqrt();
        let gusts = |frequency: f64| {
            (2.0 * self.unit_heeling * wind_speed).powi(2) * gust_density(wind_speed, frequency)
        };
        let components = self.roll.components(spectrum, gusts, BAND, resonance);
        let damping = self.roll.equivalent_damping(&components, resonance);
        let [mut variance, mut rate_variance] = [1e-300; 2];
        for part in &components {
            let squared = part.frequency.powi(2);
            let forcing = squared * (squared + 4.0 * damping * damping) * part.slope
                + natural.powi(4) * part.gust;
            let share = forcing / detuning(part.frequency, resonance, damping);
            (variance, rate_variance) = (variance + share, rate_variance + squared * share);
        }
        Some(Response {
            static_heel_deg: heel.to_degrees(),
            residual_gm_ratio: stiffness,
            damping_per_s: damping,
            roll_std_deg: variance.sqrt().to_degrees(),
            zero_crossing_period_s: TAU * (variance / rate_variance).sqrt(),
            leeward_range_deg: range(1.0).to_degrees(),
            windward_range_deg: range(-1.0).to_degrees(),
        })
    }
}
