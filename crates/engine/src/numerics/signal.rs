//! Peaks and spectra of sampled records.

use super::{Complex, mean, real::Real};
use std::f64::consts::{PI, TAU};

/// The middle one of three equally spaced samples, raised to the top of their parabola if it is a local maximum.
#[inline(always)]
pub fn refined_peak<T: Real>(before: T, middle: T, after: T) -> T {
    let (rise, bend) = (after - before, middle + middle - before - after);
    middle
        + rise
            .abs()
            .if_less(bend, rise * rise / (bend * 8.0), middle.constant(0.0))
}

/// The greatest magnitude of the smooth record that these equally spaced samples come from.
pub fn greatest_peak(samples: &[f64]) -> f64 {
    let refined = samples
        .windows(3)
        .map(|w| refined_peak(w[0].abs(), w[1].abs(), w[2].abs()));
    super::largest(refined.chain(samples.iter().copied()))
}

/// The standard deviation about the mean.
pub fn standard_deviation(samples: &[f64]) -> f64 {
    let centre = mean(samples);
    (samples.iter().map(|v| (v - centre).powi(2)).sum::<f64>() / samples.len() as f64).sqrt()
}

/// Welch's estimate of the one-sided spectrum: pairs of circular frequency and variance per rad/s.
pub fn spectrum(samples: &[f64], interval: f64) -> Vec<[f64; 2]> {
    let length = (samples.len() / 4).clamp(samples.len().min(64), 1 << 14);
    if length < 8 {
        return Vec::new();
    }
    let window: Vec<f64> = (0..length)
        .map(|i| (PI * (i as f64 + 0.5) / length as f64).sin().powi(2))
        .collect();
    let transform = rustfft::FftPlanner::new().plan_fft_forward(length);
    let centre = mean(samples);
    let (mut power, mut segments) = (vec![0.0; length / 2], 0.0);
    for segment in samples.windows(length).step_by(length / 2) {
        let mut bins: Vec<Complex> = segment
            .iter()
            .zip(&window)
            .map(|(v, w)| ((v - centre) * w).into())
            .collect();
        transform.process(&mut bins);
        power
            .iter_mut()
            .zip(&bins)
            .for_each(|(sum, bin)| *sum += bin.norm_sqr());
        segments += 1.0;
    }
    let scale = interval / (PI * segments * window.iter().map(|w| w * w).sum::<f64>());
    let spacing = TAU / (length as f64 * interval);
    power
        .iter()
        .enumerate()
        .skip(1)
        .map(|(k, p)| [k as f64 * spacing, p * scale])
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
        let density = spectrum(&samples, 0.5);
        assert_relative(
            density.iter().map(|p| p[1]).sum::<f64>() * density[0][0],
            2.0,
            1e-3,
        );
    }
}
