//! Excessive acceleration: Level 1 of MSC.1/Circ.1627, and Level 2 as in section 4.3 of Rudaković
//! (2020).

use super::linear_roll::{BAND, Component, LinearRoll, detuning};
use crate::constants::GRAVITY;
use crate::sea::spectrum::Spectrum;
use crate::ship::place::Place;
use serde::Serialize;
use std::f64::consts::TAU;

/// IMO's standard for the long-term index.
pub const STANDARD: f64 = 0.00039;
/// The share of the long-crested variance that a short-crested sea gives.
pub const SPREADING: f64 = 0.75;

/// The greatest acceleration at Level 1, in m/s².
pub const LEVEL1_STANDARD: f64 = 4.64;

/// The lateral acceleration of Level 1, in m/s².
///
/// `slope` is the effective wave slope coefficient at resonance, and `threshold` is R_PR.
pub fn level1(
    place: &Place,
    natural_frequency: f64,
    slope: f64,
    steepness: f64,
    threshold: f64,
) -> f64 {
    let logarithmic_decrement = 0.25 * TAU * threshold;
    let roll_amplitude = 4.43 * slope * steepness / logarithmic_decrement.sqrt();
    let per_radian = GRAVITY + place.height * natural_frequency * natural_frequency;
    roll_amplitude * place.end_factor * per_radian
}

/// The result for one sea state.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct ShortTerm {
    /// The share of peaks that pass the limit.
    pub index: f64,
    /// The equivalent linear μ.
    pub damping_per_s: f64,
    pub acceleration_std_m_s2: f64,
}

/// The frequencies over which the acceleration is summed.
pub fn band(natural_frequency: f64) -> [f64; 2] {
    let period = TAU / natural_frequency;
    [(0.5 / period).max(0.2), (25.0 / period).min(2.0)]
}

/// The index at one place, for a `limit` in m/s².
pub fn short_term(roll: &LinearRoll, place: &Place, limit: f64, spectrum: &Spectrum) -> ShortTerm {
    let natural = roll.natural_frequency;
    let waves_within = |band: [f64; 2]| roll.components(spectrum, &|_| 0.0, band, natural);
    // The damping comes from the whole roll, and the acceleration from a narrower band of it.
    let damping = roll.equivalent_damping(&waves_within(BAND), natural);
    let mut long_crested = 0.0;
    for Component {
        frequency, slope, ..
    } in waves_within(band(natural))
    {
        let per_radian = GRAVITY + place.height * frequency.powi(2);
        let gain = place.end_factor * per_radian * natural * natural;
        long_crested += gain * gain * slope / detuning(frequency, natural, damping);
    }
    let variance = SPREADING * long_crested;
    ShortTerm {
        index: (-0.5 * limit * limit / variance).exp(),
        damping_per_s: damping,
        acceleration_std_m_s2: variance.sqrt(),
    }
}
