//! `decay`: period and damping from a roll decay record.

use super::work::Work;
use crate::error::Result;
use crate::input::case::Case;
use crate::numerics::{extent, spaced};
use serde::Serialize;
use std::f64::consts::TAU;

/// The amplitude may lie this share outside the record's range without a warning.
const EXTRAPOLATION_ALLOWED: f64 = 0.1;
/// A residual above this share of the greatest peak suggests that the roll was not free.
const GREATEST_RESIDUAL: f64 = 0.03;

/// The fit. Times are at the ship's scale.
#[derive(Serialize)]
pub struct Decay {
    pub natural_frequency_rad_s: f64,
    pub natural_period_s: f64,
    pub ratio: f64,
    pub quadratic_per_rad: f64,
    pub amplitude_deg: f64,
    /// The linear damping, as a share of critical, that dissipates as much at that amplitude.
    pub equivalent_ratio: f64,
    /// The heel about which the ship rolls.
    pub offset_deg: f64,
    /// The times of the first and the last peak of the free decay.
    pub span_s: [f64; 2],
    pub amplitude_range_deg: [f64; 2],
    /// The root mean square by which the fit misses the peaks.
    pub residual_deg: f64,
    /// Time and roll in degrees.
    #[serde(skip)]
    pub record: Vec<[f64; 2]>,
    #[serde(skip)]
    pub peaks: Vec<Peak>,
    /// Amplitude in degrees and the equivalent damping ratio, for each cycle of the record.
    #[serde(skip)]
    pub cycle_ratios: Vec<[f64; 2]>,
    /// Amplitude in degrees and the equivalent damping ratio, by the fit.
    #[serde(skip)]
    pub fitted_ratios: Vec<[f64; 2]>,
}

/// A peak of the free decay. Angles count from the offset.
pub struct Peak {
    pub time_s: f64,
    pub roll_deg: f64,
    pub fitted_amplitude_deg: f64,
}

/// The root mean square by which the fit misses the peaks, in degrees.
fn residual(peaks: &[Peak]) -> f64 {
    let squares = peaks
        .iter()
        .map(|peak| (peak.roll_deg.abs() - peak.fitted_amplitude_deg).powi(2));
    (squares.sum::<f64>() / peaks.len() as f64).sqrt()
}

/// The damping ratio by the logarithmic decrement over each cycle, at the amplitude of the peak in
/// the middle of that cycle.
fn cycle_ratios(peaks: &[Peak], natural_frequency: f64) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    for cycle in peaks.windows(3) {
        let decrement = (cycle[0].roll_deg / cycle[2].roll_deg).abs().ln();
        let period = cycle[2].time_s - cycle[0].time_s;
        let ratio = decrement / (period * natural_frequency);
        points.push([cycle[1].roll_deg.abs(), ratio]);
    }
    points
}

pub fn perform(case: &Case, _: &Work) -> Result<Decay> {
    let record = case.ship().decay()?;
    let frequency = record.fit.natural_frequency;
    let damping = record.fit.damping;
    let mut peaks = Vec::new();
    for peak in &record.fit.peaks {
        peaks.push(Peak {
            time_s: peak.time,
            roll_deg: peak.roll.to_degrees(),
            fitted_amplitude_deg: peak.fitted.to_degrees(),
        });
    }
    let [least, most] = extent(peaks.iter().map(|peak| peak.roll_deg.abs()));
    let given_amplitude = case.settings().decay.amplitude_deg;
    let amplitude = given_amplitude.unwrap_or(0.5 * (least + most));
    let covered = (1.0 - EXTRAPOLATION_ALLOWED) * least..=(1.0 + EXTRAPOLATION_ALLOWED) * most;
    if !covered.contains(&amplitude) {
        case.warn(format!(
            "decay.amplitude_deg is {amplitude}, outside the record's free decay from {most:.2}° \
             to {least:.2}°."
        ));
    }
    let residual = residual(&peaks);
    if residual > GREATEST_RESIDUAL * most {
        case.warn(format!(
            "The fit misses the peaks by {residual:.2}°, so the roll may not be free. See \
             decay.from_s and decay.to_s."
        ));
    }
    let ratio_at = |degrees: f64| damping.equivalent_ratio(frequency, degrees.to_radians());
    Ok(Decay {
        natural_frequency_rad_s: frequency,
        natural_period_s: TAU / frequency,
        ratio: damping.linear / frequency,
        quadratic_per_rad: damping.quadratic,
        amplitude_deg: amplitude,
        equivalent_ratio: ratio_at(amplitude),
        offset_deg: record.fit.offset.to_degrees(),
        span_s: extent(peaks.iter().map(|peak| peak.time_s)),
        amplitude_range_deg: [least, most],
        residual_deg: residual,
        record: record
            .times
            .iter()
            .zip(&record.rolls)
            .map(|(&time, roll)| [time, roll.to_degrees()])
            .collect(),
        cycle_ratios: cycle_ratios(&peaks, frequency),
        fitted_ratios: spaced(0.0, most, 2).map(|at| [at, ratio_at(at)]).collect(),
        peaks,
    })
}
