//! Roll damping per unit inertia: 2μ·p + β·p|p| + δ·p³ at the roll rate p.

use crate::numerics::least_squares::fit_non_negative;
use std::f64::consts::{FRAC_2_PI, PI};

/// The three damping coefficients.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Damping {
    /// μ = ζ·ω0, in 1/s.
    pub linear: f64,
    /// β, in 1/rad.
    pub quadratic: f64,
    /// δ, in s/rad².
    pub cubic: f64,
}

/// What μ, β and δ each add to the equivalent μ of a harmonic roll whose rate has this amplitude.
pub fn harmonic_terms(rate: f64) -> [f64; 3] {
    [1.0, 4.0 / (3.0 * PI) * rate, 0.375 * rate * rate]
}

impl Damping {
    /// The linear μ that takes as much energy from a harmonic roll whose rate has this amplitude.
    pub fn harmonic(&self, rate: f64) -> f64 {
        let [_, quadratic, cubic] = harmonic_terms(rate);
        self.linear + self.quadratic * quadratic + self.cubic * cubic
    }

    /// That μ as a share of critical damping, for a roll of this amplitude in radians at the natural frequency.
    pub fn equivalent_ratio(&self, frequency: f64, amplitude: f64) -> f64 {
        self.harmonic(frequency * amplitude) / frequency
    }

    /// The linear μ for a Gaussian roll whose rate has this standard deviation.
    pub fn gaussian(&self, deviation: f64) -> f64 {
        self.linear + deviation * (FRAC_2_PI.sqrt() * self.quadratic + 1.5 * self.cubic * deviation)
    }

    /// Least squares on pairs of rate amplitude and equivalent μ, with those of β and δ that are `wanted`.
    /// No coefficient comes out negative.
    pub fn fit(points: &[[f64; 2]], wanted: [bool; 2]) -> Option<Self> {
        let row = |&[rate, equivalent]: &[f64; 2]| {
            let [_, quadratic, cubic] = harmonic_terms(rate);
            (
                vec![
                    1.0,
                    quadratic * f64::from(wanted[0]),
                    cubic * f64::from(wanted[1]),
                ],
                equivalent,
            )
        };
        let found = fit_non_negative(&points.iter().map(row).collect::<Vec<_>>())?;
        let kept = |term: usize| if wanted[term] { found[term + 1] } else { 0.0 };
        Some(Self {
            linear: found[0],
            quadratic: kept(0),
            cubic: kept(1),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::quadrature::integral;
    use crate::testing::assert_relative;

    const DAMPING: Damping = Damping {
        linear: 0.01,
        quadratic: 0.4,
        cubic: 0.9,
    };

    fn power(rate: f64) -> f64 {
        0.02 * rate * rate + 0.4 * rate.abs().powi(3) + 0.9 * rate.powi(4)
    }

    #[test]
    fn the_equivalent_damping_takes_the_same_power() {
        assert_relative(
            DAMPING.harmonic(0.3) * 0.09,
            integral(|t| power(0.3 * t.sin()), 0.0, PI, 200) / PI,
            1e-8,
        );
        let normal = |x: f64| (-0.5 * x * x).exp() / (2.0 * PI).sqrt();
        assert_relative(
            DAMPING.gaussian(0.3) * 0.18,
            integral(|x| normal(x) * power(0.3 * x), -9.0, 9.0, 900),
            1e-7,
        );
    }

    #[test]
    fn the_fit_recovers_the_coefficients_and_keeps_them_positive() {
        let found = Damping::fit(
            &[0.0, 0.1, 0.2, 0.3].map(|rate| [rate, DAMPING.harmonic(rate)]),
            [true; 2],
        )
        .unwrap();
        assert_relative(found.quadratic, 0.4, 1e-9);
        assert_relative(found.cubic, 0.9, 1e-9);
        let falling = Damping::fit(&[[0.0, 0.3], [0.1, 0.2], [0.2, 0.1]], [true, false]).unwrap();
        assert_relative(falling.linear, 0.2, 1e-12);
        assert_eq!(falling.quadratic, 0.0);
    }
}
