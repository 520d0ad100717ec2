//! Period and damping from a record of free roll.
//!
//! Each swing from one side to the other gives an amplitude and a time. By averaging over a cycle,
//! the amplitude falls as d(ln A)/dt = −μe(A). The integral of that is linear in μ and β, and is
//! fitted by least squares.

use super::damping::{Damping, quadratic_factor};
use crate::error::{Error, Result, refuse};
use crate::numerics::least_squares::{self, Observation};
use crate::numerics::{largest, mean, median};
use std::f64::consts::PI;
use std::ops::Range;

/// The envelope has three coefficients, and a fit needs more peaks than that.
const FEWEST_SWINGS: usize = 4;
/// A swing's sinusoid has two coefficients, and a fit needs more samples than that.
const FEWEST_SAMPLES: usize = 3;
/// The offset, the frequency and the rate of decay depend on each other. They settle in this many
/// rounds.
const ROUNDS: usize = 4;
/// The roll has changed side once it is this many standard deviations of the noise past the offset.
const NOISE_MARGIN: f64 = 4.0;
/// It must also be past this share of the greatest roll, for a record with very little noise.
const LEAST_SWING: f64 = 0.02;
/// The usual duration of a swing is taken from the first few, which stand well clear of the noise.
const CLEAR_SWINGS: usize = 7;
/// A swing whose duration differs from the usual one by more than this share is not free.
const DURATION_TOLERANCE: f64 = 0.4;
/// A swing that exceeds the last one to the same side by this factor was pushed.
const MOST_GROWTH: f64 = 1.2;
/// The last amplitude must be below this share of the first, or the damping is lost in the noise.
const MOST_LEFT: f64 = 0.97;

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

/// The samples of a whole stretch on one side of the offset.
type Swing = Range<usize>;

/// The decaying sinusoid that the swings are taken to follow.
#[derive(Clone, Copy)]
struct Sinusoid {
    frequency: f64,
    decay_rate: f64,
}

struct Record<'a> {
    times: &'a [f64],
    rolls: &'a [f64],
    offset: f64,
}

impl Record<'_> {
    /// The roll from the offset at one sample.
    fn roll(&self, index: usize) -> f64 {
        self.rolls[index] - self.offset
    }

    fn height(&self, swing: &Swing) -> f64 {
        largest(swing.clone().map(|index| self.roll(index)))
    }

    fn duration(&self, swing: &Swing) -> f64 {
        self.times[swing.end] - self.times[swing.start]
    }

    /// The standard deviation of the noise.
    ///
    /// Fourth differences remove the smooth roll, and have 70 times the variance of white noise. A
    /// normal variable's standard deviation is 1.48 times its median magnitude.
    fn noise(&self) -> f64 {
        let differences = self
            .rolls
            .windows(5)
            .map(|w| (w[0] - 4.0 * w[1] + 6.0 * w[2] - 4.0 * w[3] + w[4]).abs());
        1.48 * median(differences) / 70f64.sqrt()
    }

    /// All swings. A wobble smaller than the noise is no change of side.
    fn swings(&self) -> Vec<Swing> {
        let greatest = self.height(&(0..self.rolls.len()));
        let threshold = (NOISE_MARGIN * self.noise()).max(LEAST_SWING * greatest);
        let mut starts = Vec::new();
        let mut side = 0.0;
        let mut last_crossing = 0;
        for index in 0..self.rolls.len() {
            let roll = self.roll(index);
            if index > 0 && roll * self.roll(index - 1) <= 0.0 {
                last_crossing = index;
            }
            if roll.abs() > threshold && roll.signum() != side {
                side = roll.signum();
                starts.push(last_crossing);
            }
        }
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// The swings of free decay. They begin after the greatest swing, in which the ship may still
    /// be held, and end where the roll is disturbed or lost in noise.
    fn free_swings(&self) -> Vec<Swing> {
        let mut swings = self.swings();
        let greatest = largest(swings.iter().map(|swing| self.height(swing)));
        let release = swings
            .iter()
            .position(|swing| self.height(swing) == greatest);
        if let Some(release) = release {
            swings.drain(..=release);
        }
        let clear = swings.iter().take(CLEAR_SWINGS);
        let usual = median(clear.map(|swing| self.duration(swing)));
        for i in 0..swings.len() {
            let is_irregular = (self.duration(&swings[i]) / usual - 1.0).abs() > DURATION_TOLERANCE;
            let has_grown =
                i >= 2 && self.height(&swings[i]) > MOST_GROWTH * self.height(&swings[i - 2]);
            if is_irregular || has_grown {
                swings.truncate(i);
                break;
            }
        }
        swings
    }

    /// The free swings, if they are enough for a fit.
    fn usable_swings(&self) -> Result<Vec<Swing>> {
        let swings = self.free_swings();
        if swings.len() < FEWEST_SWINGS {
            refuse!(
                "has {} free swings after its greatest, and {FEWEST_SWINGS} are needed. Check \
                 decay.roll_column, or give a longer record",
                swings.len()
            );
        }
        if swings.iter().any(|swing| swing.len() < FEWEST_SAMPLES) {
            refuse!("has fewer than six samples in a roll period. Give a denser record");
        }
        Ok(swings)
    }

    /// The time and the height of a swing's peak, from the sinusoid that fits all its samples.
    fn peak(&self, swing: &Swing, sinusoid: Sinusoid) -> Option<Peak> {
        let middle = self.times[swing.start] + 0.5 * self.duration(swing);
        let mut observations = Vec::new();
        for index in swing.clone() {
            let time = self.times[index] - middle;
            let (sin, cos) = (sinusoid.frequency * time).sin_cos();
            observations.push(Observation {
                terms: vec![cos, sin],
                value: self.roll(index) * (sinusoid.decay_rate * time).exp(),
            });
        }
        let found = least_squares::fit(&observations)?;
        let cosine = found[0];
        let sine = found[1];
        let delay = (sine / cosine).atan() / sinusoid.frequency;
        let roll = cosine.hypot(sine).copysign(cosine) * (-sinusoid.decay_rate * delay).exp();
        (roll != 0.0 && roll.is_finite()).then_some(Peak {
            time: middle + delay,
            roll,
            fitted: 0.0,
        })
    }
}

/// The damped frequency, as the slope of the peaks' phase over time. Greater peaks weigh more.
fn fit_frequency(peaks: &[Peak]) -> Option<f64> {
    let mut observations = Vec::new();
    for (half_cycles, peak) in peaks.iter().enumerate() {
        let weight = peak.roll.abs();
        observations.push(Observation {
            terms: vec![weight, weight * (peak.time - peaks[0].time)],
            value: weight * PI * half_cycles as f64,
        });
    }
    Some(least_squares::fit(&observations)?[1])
}

/// How much ln A has fallen since the first peak, per unit of μ and per unit of β.
#[derive(Clone, Copy, Default)]
struct Fall {
    linear: f64,
    quadratic: f64,
}

fn falls(peaks: &[Peak], frequency: f64) -> Vec<Fall> {
    let mut fall = Fall::default();
    let mut falls = vec![fall];
    for pair in peaks.windows(2) {
        let duration = pair[1].time - pair[0].time;
        let amplitude = (pair[0].roll * pair[1].roll).abs().sqrt();
        fall.linear += duration;
        fall.quadratic += duration * quadratic_factor(frequency * amplitude);
        falls.push(fall);
    }
    falls
}

/// The damping that fits the peaks, whose fitted amplitudes are filled in.
fn fit_envelope(peaks: &mut [Peak], frequency: f64) -> Option<Damping> {
    let falls = falls(peaks, frequency);
    // Weighting by amplitude suits noise of one size. The intercept is measured from a level above
    // all peaks, so that it is positive like the coefficients.
    let top = 2.0 * largest(peaks.iter().map(|peak| peak.roll));
    let mut observations = Vec::new();
    for (peak, fall) in peaks.iter().zip(&falls) {
        let weight = peak.roll.abs() / top;
        observations.push(Observation {
            terms: vec![weight, weight * fall.linear, weight * fall.quadratic],
            value: -weight * weight.ln(),
        });
    }
    let found = least_squares::fit_non_negative(&observations)?;
    let intercept = found[0];
    let damping = Damping {
        linear: found[1],
        quadratic: found[2],
        cubic: 0.0,
    };
    for (peak, fall) in peaks.iter_mut().zip(falls) {
        let exponent =
            -intercept - damping.linear * fall.linear - damping.quadratic * fall.quadratic;
        peak.fitted = top * exponent.exp();
    }
    Some(damping)
}

/// The change of offset that makes each peak the geometric mean of its neighbours.
fn offset_correction(peaks: &[Peak]) -> f64 {
    let mut shifts = Vec::new();
    for three in peaks.windows(3) {
        let before = three[0].roll;
        let middle = three[1].roll;
        let after = three[2].roll;
        shifts.push((before * after - middle.powi(2)) / (before + after - 2.0 * middle));
    }
    // The sinusoid that is fitted to a half cycle magnifies an offset by 4/π.
    0.25 * PI * mean(&shifts)
}

fn unfit() -> Error {
    Error::input("cannot be fitted as a roll decay. Check its columns")
}

/// Fits the record once, with the sinusoid of the round before if there was one.
fn fit_round(record: &Record, before: Option<Sinusoid>) -> Result<(Decay, Sinusoid)> {
    let swings = record.usable_swings()?;
    let guess = before.unwrap_or_else(|| Sinusoid {
        frequency: PI / median(swings.iter().map(|swing| record.duration(swing))),
        decay_rate: 0.0,
    });
    let mut peaks = Vec::new();
    for swing in &swings {
        peaks.push(record.peak(swing, guess).ok_or_else(unfit)?);
    }
    let frequency = fit_frequency(&peaks).ok_or_else(unfit)?;
    let damping = fit_envelope(&mut peaks, frequency).ok_or_else(unfit)?;
    let first = peaks[0];
    let last = peaks[peaks.len() - 1];
    if last.fitted > MOST_LEFT * first.fitted {
        refuse!("has a roll that does not decay. Check decay.roll_column, or give a longer record");
    }
    let decay_rate = (first.fitted / last.fitted).ln() / (last.time - first.time);
    let decay = Decay {
        natural_frequency: frequency.hypot(decay_rate),
        damping,
        offset: record.offset,
        peaks,
    };
    let sinusoid = Sinusoid {
        frequency,
        decay_rate,
    };
    Ok((decay, sinusoid))
}

/// Finds the free decay in a record with ascending `times`, and fits it.
pub fn identify(times: &[f64], rolls: &[f64]) -> Result<Decay> {
    let last_third = &rolls[2 * rolls.len() / 3..];
    let mut record = Record {
        times,
        rolls,
        offset: mean(last_third),
    };
    let (mut decay, mut sinusoid) = fit_round(&record, None)?;
    for _ in 1..ROUNDS {
        record.offset += offset_correction(&decay.peaks);
        (decay, sinusoid) = fit_round(&record, Some(sinusoid))?;
    }
    Ok(decay)
}
