//! The dead ship condition at Level 2: section 4.2 of Rudaković (2020).

use super::linear_roll::{BAND, LinearRoll, detuning};
use crate::numerics::{quadrature::integral, roots::first_descent};
use crate::sea::{spectrum::Spectrum, wind::gust_density};
use crate::ship::restoring::Restoring;
use serde::Serialize;
use std::f64::consts::TAU;

/// IMO's standard for the long-term index.
pub const STANDARD: f64 = 0.06;

/// Steps in the search for the end of the residual GZ curve, which makes each a degree at most.
const SEARCH_STEPS: usize = 100;
/// Gauss panels for the area under that curve.
const AREA_PANELS: usize = 40;
/// A slope of GZ below this share of GM is no stiffness about which to linearise.
const LEAST_STIFFNESS: f64 = 1e-9;
/// The floors that keep the ratios finite in a calm, and for a ship without residual stability.
const LEAST_VARIANCE: f64 = 1e-300;
const LEAST_SQUARED_RANGE: f64 = 1e-24;

/// The signs of heel away from the wind and into it.
const LEEWARD: f64 = 1.0;
const WINDWARD: f64 = -1.0;

/// The ship, beam-on to wind and waves.
#[derive(Debug, Clone)]
pub struct DeadShip {
    pub roll: LinearRoll,
    pub restoring: Restoring,
    /// The heeling lever of a wind of 1 m/s, as a share of GM.
    pub unit_heeling: f64,
    /// The lesser of the flooding angle and 50°, in radians.
    pub limit: f64,
    /// The time for which the ship is exposed, in seconds.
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
    /// From the static heel to the virtual capsize angle to leeward.
    pub leeward_range_deg: f64,
    /// The same to windward.
    pub windward_range_deg: f64,
}

/// The result for one sea state.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ShortTerm {
    pub index: f64,
    pub wind_speed_m_s: f64,
    /// There is none where the mean wind alone heels the ship to failure.
    pub response: Option<Response>,
}

impl Response {
    /// The probability of passing either capsize angle within `exposure`, as a Poisson process.
    fn capsize_probability(&self, exposure: f64) -> f64 {
        // The roll peaks have Rayleigh's distribution.
        let share_beyond = |range: f64| (-0.5 * (range / self.roll_std_deg).powi(2)).exp();
        let per_cycle =
            share_beyond(self.leeward_range_deg) + share_beyond(self.windward_range_deg);
        let expected_count = exposure * per_cycle / self.zero_crossing_period_s;
        -(-expected_count).exp_m1()
    }
}

/// The ship at rest under the mean wind. Levers are shares of GM.
struct StaticHeel {
    heeling_lever: f64,
    heel: f64,
    /// The slope of GZ at that heel.
    stiffness: f64,
}

impl DeadShip {
    /// The index in one sea state, with its mean wind speed in m/s.
    pub fn short_term(&self, spectrum: &Spectrum, wind_speed: f64) -> ShortTerm {
        let response = self.response(spectrum, wind_speed);
        ShortTerm {
            index: response.map_or(1.0, |response| response.capsize_probability(self.exposure)),
            wind_speed_m_s: wind_speed,
            response,
        }
    }

    fn response(&self, spectrum: &Spectrum, wind_speed: f64) -> Option<Response> {
        let rest = self.static_heel(wind_speed)?;
        let natural = self.roll.natural_frequency;
        let resonance = natural * rest.stiffness.sqrt();
        // The lever goes as the square of the wind speed, and is linearised about its mean.
        let lever_per_gust = 2.0 * self.unit_heeling * wind_speed;
        let gusts = |frequency: f64| lever_per_gust.powi(2) * gust_density(wind_speed, frequency);
        let components = self.roll.components(spectrum, &gusts, BAND, resonance);
        let damping = self.roll.equivalent_damping(&components, resonance);

        let mut variance = LEAST_VARIANCE;
        let mut rate_variance = LEAST_VARIANCE;
        for component in &components {
            // Relative to the wave slope, the waves force the roll through inertia and damping.
            let frequency_squared = component.frequency.powi(2);
            let by_waves =
                frequency_squared * (frequency_squared + 4.0 * damping * damping) * component.slope;
            let by_gusts = natural.powi(4) * component.gust;
            let share = (by_waves + by_gusts) / detuning(component.frequency, resonance, damping);
            variance += share;
            rate_variance += frequency_squared * share;
        }
        Some(Response {
            static_heel_deg: rest.heel.to_degrees(),
            residual_gm_ratio: rest.stiffness,
            damping_per_s: damping,
            roll_std_deg: variance.sqrt().to_degrees(),
            zero_crossing_period_s: TAU * (variance / rate_variance).sqrt(),
            leeward_range_deg: self.residual_range(&rest, LEEWARD).to_degrees(),
            windward_range_deg: self.residual_range(&rest, WINDWARD).to_degrees(),
        })
    }

    /// There is none unless the ship has a stable heel below the limit.
    fn static_heel(&self, wind_speed: f64) -> Option<StaticHeel> {
        let heeling_lever = self.unit_heeling * wind_speed * wind_speed;
        let heel = self.restoring.static_heel(heeling_lever)?;
        let stiffness = self.restoring.slope(heel);
        (heel < self.limit && stiffness > LEAST_STIFFNESS).then_some(StaticHeel {
            heeling_lever,
            heel,
            stiffness,
        })
    }

    /// The angle from the static heel to the virtual capsize angle on one `side`. Up to that, the
    /// linearised GZ curve encloses the same area as the real one does up to failure.
    fn residual_range(&self, rest: &StaticHeel, side: f64) -> f64 {
        let residual = |heel: f64| side * (self.restoring.calm(heel) - rest.heeling_lever);
        let limit = side * self.limit;
        let failure = first_descent(residual, rest.heel, limit, SEARCH_STEPS).unwrap_or(limit);
        let area = side * integral(residual, rest.heel, failure, AREA_PANELS);
        (2.0 * area / rest.stiffness)
            .max(LEAST_SQUARED_RANGE)
            .sqrt()
    }
}
