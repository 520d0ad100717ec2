//! A beam wind and its gusts.

use std::f64::consts::PI;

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

    /// The law of the IMO criteria.
    pub fn open_sea() -> Self {
        Self {
            factor: 0.06717f64.powf(-2.0 / 3.0),
            exponent: 2.0 / 3.0,
        }
    }

    pub fn speed(&self, significant_height: f64) -> f64 {
        self.factor * significant_height.powf(self.exponent)
    }
}

/// Davenport's spectrum of the gusts about a mean speed, in (m/s)² per rad/s.
pub fn gust_density(mean_speed: f64, frequency: f64) -> f64 {
    if mean_speed <= 0.0 || frequency <= 0.0 {
        return 0.0;
    }
    let x2 = (600.0 * frequency / (PI * mean_speed)).powi(2);
    4.0 * 0.003 * mean_speed * mean_speed / frequency * x2 / ((1.0 + x2) * (1.0 + x2).cbrt())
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
        assert_relative(
            integral(|w| gust_density(20.0, w), 0.0, 3.0, 2000),
            exact,
            1e-8,
        );
    }
}
