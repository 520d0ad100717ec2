//! Roll damping per unit inertia: 2μ·p + β·p|p| + δ·p³ at the roll rate p.

use crate::numerics::least_squares::{Observation, fit_non_negative};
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

/// The terms that a fit has besides the linear one.
#[derive(Debug, Clone, Copy)]
pub struct NonlinearTerms {
    pub quadratic: bool,
    pub cubic: bool,
}

/// What a unit of β adds to the equivalent μ of a harmonic roll whose rate has this amplitude.
pub(super) fn quadratic_factor(rate: f64) -> f64 {
    4.0 / (3.0 * PI) * rate
}

/// What a unit of δ adds to the equivalent μ of a harmonic roll whose rate has this amplitude.
fn cubic_factor(rate: f64) -> f64 {
    0.375 * rate * rate
}

impl Damping {
    /// The linear μ that takes as much energy from a harmonic roll whose rate has this amplitude.
    pub fn harmonic(&self, rate: f64) -> f64 {
        self.linear + self.quadratic * quadratic_factor(rate) + self.cubic * cubic_factor(rate)
    }

    /// The equivalent μ as a share of critical damping, for a roll of this amplitude in radians at
    /// the natural frequency.
    pub fn equivalent_ratio(&self, frequency: f64, amplitude: f64) -> f64 {
        self.harmonic(frequency * amplitude) / frequency
    }

    /// The linear μ for a Gaussian roll whose rate has this standard deviation.
    pub fn gaussian(&self, deviation: f64) -> f64 {
        self.linear + deviation * (FRAC_2_PI.sqrt() * self.quadratic + 1.5 * self.cubic * deviation)
    }

    /// Least squares on points of rate amplitude and equivalent μ. No coefficient comes out
    /// negative.
    pub fn fit(points: &[[f64; 2]], wanted: NonlinearTerms) -> Option<Self> {
        let kept = |is_wanted: bool, value: f64| if is_wanted { value } else { 0.0 };
        let mut observations = Vec::new();
        for &[rate, equivalent] in points {
            observations.push(Observation {
                terms: vec![
                    1.0,
                    kept(wanted.quadratic, quadratic_factor(rate)),
                    kept(wanted.cubic, cubic_factor(rate)),
                ],
                value: equivalent,
            });
        }
        let found = fit_non_negative(&observations)?;
        Some(Self {
            linear: found[0],
            quadratic: kept(wanted.quadratic, found[1]),
            cubic: kept(wanted.cubic, found[2]),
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
        let harmonic_power = integral(|t| power(0.3 * t.sin()), 0.0, PI, 200) / PI;
        assert_relative(DAMPING.harmonic(0.3) * 0.09, harmonic_power, 1e-8);
        let normal = |x: f64| (-0.5 * x * x).exp() / (2.0 * PI).sqrt();
        let gaussian_power = integral(|x| normal(x) * power(0.3 * x), -9.0, 9.0, 900);
        assert_relative(DAMPING.gaussian(0.3) * 0.18, gaussian_power, 1e-7);
    }

    #[test]
    fn the_fit_recovers_the_coefficients() {
        let points = [0.0, 0.1, 0.2, 0.3].map(|rate| [rate, DAMPING.harmonic(rate)]);
        let both = NonlinearTerms {
            quadratic: true,
            cubic: true,
        };
        let found = Damping::fit(&points, both).unwrap();
        assert_relative(found.quadratic, 0.4, 1e-9);
        assert_relative(found.cubic, 0.9, 1e-9);
    }

    #[test]
    fn the_fit_keeps_the_coefficients_positive() {
        let falling = [[0.0, 0.3], [0.1, 0.2], [0.2, 0.1]];
        let quadratic = NonlinearTerms {
            quadratic: true,
            cubic: false,
        };
        let found = Damping::fit(&falling, quadratic).unwrap();
        assert_relative(found.linear, 0.2, 1e-12);
        assert_eq!(found.quadratic, 0.0);
    }
}
