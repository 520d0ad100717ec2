//! `decay`: period and damping from a roll decay record.

use super::work::Work;
use crate::error::Result;
use crate::input::case::Case;
use crate::numerics::{extent, spaced};
use serde::Serialize;
use std::f64::consts::TAU;

/// The fit. Times are at the ship's scale.
#[derive(Serialize)]
pub struct Decay {
    pub natural_frequency_rad_s: f64,
    pub natural_period_s: f64,
    pub ratio: f64,
    pub quadratic_per_rad: f64,
    pub amplitude_deg: f64,
    /// The linear damping, as a share of critical, that does the same at that amplitude.
    pub equivalent_ratio: f64,
    /// The heel about which the ship rolls.
    pub offset_deg: f64,
    /// The first and the last peak of the free decay.
    pub span_s: [f64; 2],
    pub amplitude_range_deg: [f64; 2],
    /// The root mean square by which the fit misses the peaks.
    pub residual_deg: f64,
    /// Time and roll in degrees.
    #[serde(skip)]
    pub record: Vec<[f64; 2]>,
    /// Time, then the peak and the fitted amplitude in degrees from the offset.
    #[serde(skip)]
    pub peaks: Vec<[f64; 3]>,
    /// Amplitude in degrees and the equivalent ratio: of each cycle, and of the fit.
    #[serde(skip)]
    pub ratios: [Vec<[f64; 2]>; 2],
}

pub fn perform(case: &Case, _: &Work) -> Result<Decay> {
    let record = case.decay()?;
    let (frequency, damping) = (record.fit.natural_frequency, record.fit.damping);
    let peaks: Vec<[f64; 3]> = record
        .fit
        .peaks
        .iter()
        .map(|p| [p.time, p.roll.to_degrees(), p.fitted.to_degrees()])
        .collect();
    let [least, most] = extent(peaks.iter().map(|peak| peak[1].abs()));
    let amplitude = case
        .settings
        .decay
        .amplitude_deg
        .unwrap_or(0.5 * (least + most));
    if !(0.9 * least..=1.1 * most).contains(&amplitude) {
        case.warn(format!(
            "decay.amplitude_deg is {amplitude}, outside the record's free decay from {most:.2}° to {least:.2}°."
        ));
    }
    let residual = (peaks
        .iter()
        .map(|peak| (peak[1].abs() - peak[2]).powi(2))
        .sum::<f64>()
        / peaks.len() as f64)
        .sqrt();
    if residual > 0.03 * most {
        case.warn(format!(
            "The fit misses the peaks by {residual:.2}°, so the roll may not be free. See decay.from_s and decay.to_s."
        ));
    }
    let ratio_at = |degrees: f64| damping.equivalent_ratio(frequency, degrees.to_radians());
    let cycle = |w: &[[f64; 3]]| {
        [
            w[1][1].abs(),
            (w[0][1] / w[2][1]).abs().ln() / ((w[2][0] - w[0][0]) * frequency),
        ]
    };
    Ok(Decay {
        natural_frequency_rad_s: frequency,
        natural_period_s: TAU / frequency,
        ratio: damping.linear / frequency,
        quadratic_per_rad: damping.quadratic,
        amplitude_deg: amplitude,
        equivalent_ratio: ratio_at(amplitude),
        offset_deg: record.fit.offset.to_degrees(),
        span_s: extent(peaks.iter().map(|peak| peak[0])),
        amplitude_range_deg: [least, most],
        residual_deg: residual,
        record: record
            .times
            .iter()
            .zip(&record.rolls)
            .map(|(&time, roll)| [time, roll.to_degrees()])
            .collect(),
        ratios: [
            peaks.windows(3).map(cycle).collect(),
            spaced(0.0, most, 2).map(|at| [at, ratio_at(at)]).collect(),
        ],
        peaks,
    })
}
