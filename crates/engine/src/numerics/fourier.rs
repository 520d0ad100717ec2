//! Plans of fast Fourier transforms.
//!
//! The general planner of `rustfft` would compile every one of its algorithms for each precision.
//! Only ensembles spend much time in transforms, so only they get its vector planners.

use rustfft::algorithm::butterflies::{Butterfly3, Butterfly5};
use rustfft::algorithm::{BluesteinsAlgorithm, MixedRadix, Radix4};
use rustfft::{Fft, FftDirection, FftNum, FftPlannerAvx, FftPlannerNeon};
use std::sync::Arc;

/// The fastest inverse transform in single precision that this processor has.
pub fn fast_inverse(length: usize) -> Arc<dyn Fft<f32>> {
    if let Ok(mut planner) = FftPlannerAvx::new() {
        planner.plan_fft_inverse(length)
    } else if let Ok(mut planner) = FftPlannerNeon::new() {
        planner.plan_fft_inverse(length)
    } else {
        plan(length, FftDirection::Inverse)
    }
}

/// The transform of a `length` that is not zero, from the few algorithms that any length needs.
pub fn plan<T: FftNum>(length: usize, direction: FftDirection) -> Arc<dyn Fft<T>> {
    let power_of_two = 1 << length.trailing_zeros();
    let product = |factor: usize| {
        let rest = plan(length / factor, direction);
        Arc::new(MixedRadix::new(plan(factor, direction), rest))
    };
    match length {
        _ if length == power_of_two => Arc::new(Radix4::new(length, direction)),
        3 => Arc::new(Butterfly3::new(direction)),
        5 => Arc::new(Butterfly5::new(direction)),
        _ if power_of_two > 1 => product(power_of_two),
        _ if length.is_multiple_of(3) => product(3),
        _ if length.is_multiple_of(5) => product(5),
        _ => {
            let padded = plan((2 * length - 1).next_power_of_two(), direction);
            Arc::new(BluesteinsAlgorithm::new(length, padded))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::Complex;
    use std::f64::consts::TAU;

    #[test]
    fn every_length_gives_the_sum_that_defines_the_transform() {
        for length in (1..70).chain([360, 847]) {
            let value = |i: usize| Complex::new((i * i % 17) as f64, (i % 5) as f64);
            for (direction, sign) in [(FftDirection::Forward, -1.0), (FftDirection::Inverse, 1.0)] {
                let mut bins: Vec<Complex> = (0..length).map(value).collect();
                plan(length, direction).process(&mut bins);
                for (k, bin) in bins.iter().enumerate() {
                    let phase = |i: usize| sign * TAU * (i * k % length) as f64 / length as f64;
                    let term = |i: usize| value(i) * Complex::from_polar(1.0, phase(i));
                    let exact: Complex = (0..length).map(term).sum();
                    assert!((bin - exact).norm() < 1e-9, "length {length}, bin {k}");
                }
            }
        }
    }
}
