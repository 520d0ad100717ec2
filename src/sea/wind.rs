//! A beam wind and its gusts.

use std::f64::consts::PI;

/// The mean wind speed in m/s that the IMO criteria pair with a significant wave height.
pub fn open_sea_speed(significant_height: f64) -> f64 {
    (significant_height / 0.06717).powf(2.0 / 3.0)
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
        assert_relative(integral(|w| gust_density(20.0, w), 0.0, 3.0, 2000), exact, 1e-8);
    }
}
