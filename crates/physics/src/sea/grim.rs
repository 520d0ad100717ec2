//! Grim's effective wave.

use crate::numerics::{Complex, sinc};
use std::f64::consts::PI;

/// The parts ηc and ηs of the least-squares fit a0 + ηc·cos(2πx/L) + ηs·sin(2πx/L) to the unit wave exp(−i·`along`·x)
/// over the ship's `length`.
pub fn effective_wave(along: f64, length: f64) -> [Complex; 2] {
    let q = 0.5 * along * length;
    let (below, above) = (sinc(q - PI), sinc(q + PI));
    [
        Complex::new(below + above, 0.0),
        Complex::new(0.0, above - below),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::quadrature::integral;
    use crate::sea::spectrum::{IrregularSea, PeriodKind, Spectrum, peak_period_ratio};
    use crate::sea::wave_number;
    use crate::testing::{assert_near, assert_relative};

    #[test]
    fn it_is_the_projection_of_the_wave() {
        for along in [0.01, -0.04, 0.02 * PI, 0.2] {
            let [cosine, sine] = effective_wave(along, 100.0);
            let project = |f: &dyn Fn(f64) -> f64| integral(f, -50.0, 50.0, 200) / 50.0;
            assert_near(
                cosine.re,
                project(&|x| (along * x).cos() * (0.02 * PI * x).cos()),
                1e-7,
            );
            assert_near(
                sine.im,
                project(&|x| -(along * x).sin() * (0.02 * PI * x).sin()),
                1e-7,
            );
        }
    }

    #[test]
    fn its_variance_meets_a_separate_calculation() {
        let spectrum = Spectrum::jonswap(
            5.5,
            9.5 * peak_period_ratio(PeriodKind::ZeroCrossing, 1.0),
            1.0,
        );
        let sea = IrregularSea {
            spectrum,
            cutoff: 4.0,
            spreading: None,
        };
        assert_relative(
            sea.variance(|w, _| effective_wave(wave_number(w), 262.0)[0].norm_sqr()),
            0.98020,
            1e-4,
        );
    }
}
