//! Excessive acceleration: Level 1 of MSC.1/Circ.1627, and Level 2 as in section 4.3 of Rudaković (2020).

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

/// The acceleration of Level 1, from the effective wave slope at resonance, the wave's steepness and R_PR.
pub fn level1(
    place: &Place,
    natural_frequency: f64,
    slope: f64,
    steepness: f64,
    threshold: f64,
) -> f64 {
    let roll = 4.43 * slope * steepness / (0.25 * TAU * threshold).sqrt();
    roll * place.end_factor * (GRAVITY + place.height * natural_frequency * natural_frequency)
}

/// One sea state.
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
    let damping =
        roll.equivalent_damping(&roll.components(spectrum, |_| 0.0, BAND, natural), natural);
    let share = |part: &Component| {
        let gain = place.end_factor
            * (GRAVITY + place.height * part.frequency.powi(2))
            * natural
            * natural;
        gain * gain * part.slope / detuning(part.frequency, natural, damping)
    };
    let variance = SPREADING
        * roll
            .components(spectrum, |_| 0.0, band(natural), natural)
            .iter()
            .map(share)
            .sum::<f64>();
    ShortTerm {
        index: (-0.5 * limit * limit / variance).exp(),
        damping_per_s: damping,
        acceleration_std_m_s2: variance.sqrt(),
    }
}
