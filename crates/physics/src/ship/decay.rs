//! Period and damping from a record of free roll.
//!
//! Each swing from one side to the other gives an amplitude and a time. By averaging over a cycle, the amplitude falls
//! as d(ln A)/dt = −μe(A). The integral of that is linear in μ and β, and is fitted by least squares.

use super::damping::{Damping, harmonic_terms};
use crate::error::{Error, Result, refuse};
use crate::numerics::{largest, least_squares, mean, median};
use std::f64::consts::PI;
use std::ops::Range;

const FEWEST_SWINGS: usize = 4;

/// One peak of the free decay.
#[derive(Debug, Clone, Copy)]
pub struct Peak {
    pub time: f64,
    /// From the offset, with its sign.
    pub roll: f64,
    /// The amplitude that the fit has there.
    pub fitted: f64,
}

/// What a record gives. Angles are in radians.
#[derive(Debug, Clone)]
pub struct Decay {
    /// Undamped, and averaged over the amplitudes of the record.
    pub natural_frequency: f64,
    pub damping: Damping,
    /// The heel about which the ship rolls.
    pub offset: f64,
    pub peaks: Vec<Peak>,
}

struct Record<'a> {
    times: &'a [f64],
    rolls: &'a [f64],
    offset: f64,
}

impl Record<'_> {
    fn height(&self, swing: &Range<usize>) -> f64 {
        largest(
            self.rolls[swing.clone()]
                .iter()
                .map(|roll| roll - self.offset),
        )
    }

    fn duration(&self, swing: &Range<usize>) -> f64 {
        self.times[swing.end] - self.times[swing.start]
    }

    /// The whole stretches on one side of the offset. A wobble smaller than the noise is no change of side.
    fn swings(&self) -> Vec<Range<usize>> {
        let roughness = self
            .rolls
            .windows(5)
            .map(|w| (w[0] - 4.0 * w[1] + 6.0 * w[2] - 4.0 * w[3] + w[4]).abs());
        let noise = 1.48 * median(roughness) / 70f64.sqrt();
        let threshold = (4.0 * noise).max(0.02 * self.height(&(0..self.rolls.len())));
        let (mut starts, mut side, mut crossed) = (Vec::new(), 0.0, 0);
        for (index, roll) in self.rolls.iter().map(|roll| roll - self.offset).enumerate() {
            if index > 0 && roll * (self.rolls[index - 1] - self.offset) <= 0.0 {
                crossed = index;
            }
            if roll.abs() > threshold && roll.signum() != side {
                side = roll.signum();
                starts.push(crossed);
            }
        }
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// The swings after the greatest, in which the ship may still be held, until it is disturbed or lost in noise.
    fn free_swings(&self) -> Vec<Range<usize>> {
        let mut swings = self.swings();
        let greatest = largest(swings.iter().map(|swing| self.height(swing)));
        swings.drain(
            ..swings
                .iter()
                .position(|swing| self.height(swing) == greatest)
                .map_or(0, |at| at + 1),
        );
        let usual = median(swings.iter().take(7).map(|swing| self.duration(swing)));
        let disturbed = |i: &usize| {
            (self.duration(&swings[*i]) / usual - 1.0).abs() > 0.4
                || (*i >= 2 && self.height(&swings[*i]) > 1.2 * self.height(&swings[i - 2]))
        };
        swings.truncate((0..swings.len()).find(disturbed).unwrap_or(swings.len()));
        swings
    }

    /// The time and the height of a swing's peak, from the decaying sinusoid that fits all its samples.
    fn peak(&self, swing: &Range<usize>, frequency: f64, decay_rate: f64) -> Option<Peak> {
        let middle = self.times[swing.start] + 0.5 * self.duration(swing);
        let row = |i: usize| {
            let time = self.times[i] - middle;
            let (sin, cos) = (frequency * time).sin_cos();
            (
                vec![cos, sin],
                (self.rolls[i] - self.offset) * (decay_rate * time).exp(),
            )
        };
        let found = least_squares::fit(swing.clone().map(row))?;
        let delay = (found[1] / found[0]).atan() / frequency;
        let roll = found[0].hypot(found[1]).copysign(found[0]) * (-decay_rate * delay).exp();
        (roll != 0.0 && roll.is_finite()).then_some(Peak {
            time: middle + delay,
            roll,
            fitted: 0.0,
        })
    }
}

/// The damping that fits the peaks, whose fitted amplitudes are filled in.
fn fit_envelope(peaks: &mut [Peak], frequency: f64) -> Option<Damping> {
    let mut integrals = vec![[0.0; 2]];
    for pair in peaks.windows(2) {
        let ([time, quadratic], step) =
            (integrals[integrals.len() - 1], pair[1].time - pair[0].time);
        let amplitude = (pair[0].roll * pair[1].roll).abs().sqrt();
        integrals.push([
            time + step,
            quadratic + step * harmonic_terms(frequency * amplitude)[1],
        ]);
    }
    // Weighting by amplitude suits noise of one size. The intercept is measured from a level above all peaks, so that
    // it is positive like the coefficients.
    let top = 2.0 * largest(peaks.iter().map(|peak| peak.roll));
    let row = |(peak, integrals): (&Peak, &[f64; 2])| {
        let weight = peak.roll.abs() / top;
        (
            vec![weight, weight * integrals[0], weight * integrals[1]],
            -weight * weight.ln(),
        )
    };
    let found = least_squares::fit_non_negative(
        &peaks.iter().zip(&integrals).map(row).collect::<Vec<_>>(),
    )?;
    for (peak, [time, quadratic]) in peaks.iter_mut().zip(integrals) {
        peak.fitted = top * (-found[0] - found[1] * time - found[2] * quadratic).exp();
    }
    Some(Damping {
        linear: found[1],
        quadratic: found[2],
        cubic: 0.0,
    })
}

/// Finds the free decay in a record with ascending `times`, and fits it.
pub fn identify(times: &[f64], rolls: &[f64]) -> Result<Decay> {
    let unfit = || Error::input("cannot be fitted as a roll decay. Check its columns");
    let mut record = Record {
        times,
        rolls,
        offset: mean(&rolls[2 * rolls.len() / 3..]),
    };
    let (mut found, mut decay_rate, mut guess) = (Err(unfit()), 0.0, None);
    for _ in 0..4 {
        let swings = record.free_swings();
        if swings.len() < FEWEST_SWINGS {
            refuse!(
                "has {} free swings after its greatest, and {FEWEST_SWINGS} are needed. Check decay.roll_column, or give a longer record",
                swings.len()
            );
        }
        if swings.iter().any(|swing| swing.len() < 3) {
            refuse!("has fewer than six samples in a roll period. Give a denser record");
        }
        let frequency =
            guess.unwrap_or_else(|| PI / median(swings.iter().map(|swing| record.duration(swing))));
        let peaks: Option<Vec<Peak>> = swings
            .iter()
            .map(|swing| record.peak(swing, frequency, decay_rate))
            .collect();
        let mut peaks = peaks.ok_or_else(unfit)?;
        let phase = |(peak, half_cycles): (&Peak, u32)| {
            let weight = peak.roll.abs();
            (
                vec![weight, weight * (peak.time - peaks[0].time)],
                weight * PI * f64::from(half_cycles),
            )
        };
        let frequency = least_squares::fit(peaks.iter().zip(0..).map(phase)).ok_or_else(unfit)?[1];
        let damping = fit_envelope(&mut peaks, frequency).ok_or_else(unfit)?;
        let (first, last) = (peaks[0], peaks[peaks.len() - 1]);
        if last.fitted > 0.97 * first.fitted {
            refuse!(
                "has a roll that does not decay. Check decay.roll_column, or give a longer record"
            );
        }
        (decay_rate, guess) = (
            (first.fitted / last.fitted).ln() / (last.time - first.time),
            Some(frequency),
        );
        // The offset at which each peak is the geometric mean of its neighbours. The sinusoids magnify it by 4/π.
        let shift = |w: &[Peak]| {
            (w[0].roll * w[2].roll - w[1].roll.powi(2)) / (w[0].roll + w[2].roll - 2.0 * w[1].roll)
        };
        let (offset, shift) = (
            record.offset,
            0.25 * PI * mean(&peaks.windows(3).map(shift).collect::<Vec<_>>()),
        );
        record.offset += shift;
        found = Ok(Decay {
            natural_frequency: frequency.hypot(decay_rate),
            damping,
            offset,
            peaks,
        });
    }
    found
}
