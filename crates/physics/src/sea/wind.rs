//! A beam wind and its gusts.

use std::f64::consts::PI;

/// Davenport's drag coefficient of the surface, for the open sea.
const SURFACE_DRAG: f64 = 0.003;

/// The mean wind speed in m/s as `factor` times a power of the significant wave height in metres.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Law {
    pub factor: f64,
    pub exponent: f64,
}

impl Law {
    /// Equation (5.1) of Rudaković (2020).
    pub const BELGIAN_COAST: Self = Self {
        factor: 11.75,
        exponent: 0.375,
    };

    /// The law of the IMO criteria: U = (Hs / 0.06717)^⅔.
    pub fn open_sea() -> Self {
        Self {
            factor: 0.06717f64.powf(-2.0 / 3.0),
            exponent: 2.0 / 3.0,
        }
    }

    /// The mean wind speed in m/s.
    pub fn speed(&self, significant_height: f64) -> f64 {
        self.factor * significant_height.powf(self.exponent)
    }
}

/// Davenport's spectrum of the gusts about a mean speed, in (m/s)² per rad/s.
pub fn gust_density(mean_speed: f64, frequency: f64) -> f64 {
    if mean_speed <= 0.0 || frequency <= 0.0 {
        return 0.0;
    }
    // The frequency is made dimensionless by Davenport's length of 1200 m.
    let x_squared = (600.0 * frequency / (PI * mean_speed)).powi(2);
    let scale = 4.0 * SURFACE_DRAG * mean_speed * mean_speed / frequency;
    scale * x_squared / ((1.0 + x_squared) * (1.0 + x_squared).cbrt())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::quadrature::integral;
    use crate::testing::assert_relative;

    #[test]
    fn gusts_have_the_closed_form_variance() {
        let x: f64 = 600.0 * 3.0 / (PI * 20.0);
        let exact = 6.0 * 0.003 * 400.0 * (1.0 - 1.0 / (1.0 + x * x).cbrt());
        let variance = integral(|frequency| gust_density(20.0, frequency), 0.0, 3.0, 2000);
        assert_relative(variance, exact, 1e-8);
    }
}
