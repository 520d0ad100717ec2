//! Peaks and spectra of sampled records.

use super::{Complex, largest, mean, real::Real};
use std::f64::consts::{PI, TAU};

/// A spectrum's segments are this share of the record. They overlap by half, so seven are averaged.
const SEGMENTS_PER_RECORD: usize = 4;
/// A short record has fewer segments instead, to keep some resolution in frequency.
const SHORTEST_SEGMENT: usize = 64;
/// A long record has more, since finer resolution would show only noise.
const LONGEST_SEGMENT: usize = 1 << 14;
/// A shorter record has no spectrum to speak of.
const FEWEST_SAMPLES: usize = 8;
/// A first harmonic is taken over at most this share of the record, in groups of so many periods.
const HARMONIC_SHARE: f64 = 0.25;
const PERIODS_PER_GROUP: f64 = 4.0;

/// The middle one of three equally spaced samples, raised to the top of their parabola if it is a
/// local maximum.
#[inline(always)]
pub fn refined_peak<T: Real>(before: T, middle: T, after: T) -> T {
    let rise = after - before;
    let bend = middle + middle - before - after;
    let gain = rise * rise / (bend * 8.0);
    middle + rise.abs().if_less(bend, gain, middle.constant(0.0))
}

/// The greatest magnitude of the smooth record that these equally spaced samples come from.
pub fn greatest_peak(samples: &[f64]) -> f64 {
    let refined = samples
        .windows(3)
        .map(|three| refined_peak(three[0].abs(), three[1].abs(), three[2].abs()));
    largest(refined.chain(samples.iter().copied()))
}

/// The standard deviation about the mean.
pub fn standard_deviation(samples: &[f64]) -> f64 {
    let centre = mean(samples);
    let squares: f64 = samples.iter().map(|sample| (sample - centre).powi(2)).sum();
    (squares / samples.len() as f64).sqrt()
}

fn hann_window(length: usize) -> Vec<f64> {
    (0..length)
        .map(|i| (PI * (i as f64 + 0.5) / length as f64).sin().powi(2))
        .collect()
}

/// The complex amplitude c of the part Re(c·exp(i·`frequency`·t)) of a record that starts at t = 0,
/// over about the last quarter of it. There is none if the record has fewer than four periods.
///
/// A Hann window over a multiple of four periods shuts out the mean, the higher harmonics and the
/// motion at half the frequency, and leaves little of a transient.
pub fn first_harmonic(samples: &[f64], interval: f64, frequency: f64) -> Option<Complex> {
    let end = interval * (samples.len() as f64 - 1.0);
    let group = PERIODS_PER_GROUP * TAU / frequency.abs();
    if end < group {
        return None;
    }
    let span = group * (HARMONIC_SHARE * end / group).floor().max(1.0);
    let mut sum = Complex::default();
    let mut total_weight = 0.0;
    for (index, sample) in samples.iter().enumerate() {
        let time = index as f64 * interval;
        if time >= end - span {
            let weight = (PI * (end - time) / span).sin().powi(2);
            sum += Complex::from_polar(weight * sample, -frequency * time);
            total_weight += weight;
        }
    }
    Some(2.0 * sum / total_weight)
}

/// Welch's estimate of the one-sided spectrum, as points of circular frequency and variance per
/// rad/s.
pub fn spectrum(samples: &[f64], interval: f64) -> Vec<[f64; 2]> {
    let shortest = samples.len().min(SHORTEST_SEGMENT);
    let length = (samples.len() / SEGMENTS_PER_RECORD).clamp(shortest, LONGEST_SEGMENT);
    if length < FEWEST_SAMPLES {
        return Vec::new();
    }
    let window = hann_window(length);
    let transform = super::fourier::plan(length, rustfft::FftDirection::Forward);
    let centre = mean(samples);
    let mut power = vec![0.0; length / 2];
    let mut segments = 0.0;
    for segment in samples.windows(length).step_by(length / 2) {
        let mut bins: Vec<Complex> = segment
            .iter()
            .zip(&window)
            .map(|(sample, weight)| ((sample - centre) * weight).into())
            .collect();
        transform.process(&mut bins);
        for (sum, bin) in power.iter_mut().zip(&bins) {
            *sum += bin.norm_sqr();
        }
        segments += 1.0;
    }
    let window_power: f64 = window.iter().map(|weight| weight * weight).sum();
    let scale = interval / (PI * segments * window_power);
    let spacing = TAU / (length as f64 * interval);
    (1..power.len())
        .map(|bin| [bin as f64 * spacing, power[bin] * scale])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_relative;

    #[test]
    fn a_sine_has_its_amplitude_and_variance() {
        let samples: Vec<f64> = (0..4000)
            .map(|i| 2.0 * (0.3 * f64::from(i) + 0.07).sin())
            .collect();
        assert_relative(greatest_peak(&samples[..12]), 2.0, 2e-4);
        let points = spectrum(&samples, 0.5);
        let [spacing, _] = points[0];
        let densities: f64 = points.iter().map(|[_, density]| density).sum();
        assert_relative(densities * spacing, 2.0, 1e-3);
    }

    #[test]
    fn a_first_harmonic_is_found_beside_a_mean_a_subharmonic_and_an_overtone() {
        for frequency in [0.73, -0.73] {
            let at = |index: usize| {
                let phase = frequency * 0.31 * index as f64;
                5.0 + 0.2 * (phase + 1.0).cos() + 30.0 * (0.5 * phase).sin() + (2.0 * phase).cos()
            };
            let samples: Vec<f64> = (0..700).map(at).collect();
            let found = first_harmonic(&samples, 0.31, frequency).unwrap();
            assert!(
                (found - Complex::from_polar(0.2, 1.0)).norm() < 1e-4,
                "{found}"
            );
            assert_eq!(first_harmonic(&samples[..100], 0.31, frequency), None);
        }
    }
}
