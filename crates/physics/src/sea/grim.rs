//! Grim's effective wave.

use crate::numerics::{Complex, sinc};
use std::f64::consts::PI;

/// The least-squares fit a0 + ηc·cos(2πx/L) + ηs·sin(2πx/L) to a wave over the ship's length L.
#[derive(Debug, Clone, Copy)]
pub struct EffectiveWave {
    /// ηc, the part with its crest amidships.
    pub cosine: Complex,
    /// ηs, the part with its crest a quarter of the length forward.
    pub sine: Complex,
}

/// The fit to the unit wave exp(−i·`along`·x), for a ship of this length.
pub fn effective_wave(along: f64, length: f64) -> EffectiveWave {
    let phase_at_bow = 0.5 * along * length;
    let at_difference = sinc(phase_at_bow - PI);
    let at_sum = sinc(phase_at_bow + PI);
    EffectiveWave {
        cosine: Complex::new(at_difference + at_sum, 0.0),
        sine: Complex::new(0.0, at_sum - at_difference),
    }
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
        let project = |f: &dyn Fn(f64) -> f64| integral(f, -50.0, 50.0, 200) / 50.0;
        let ship_long = 0.02 * PI;
        for along in [0.01, -0.04, ship_long, 0.2] {
            let wave = effective_wave(along, 100.0);
            let on_cosine = project(&|x| (along * x).cos() * (ship_long * x).cos());
            let on_sine = project(&|x| -(along * x).sin() * (ship_long * x).sin());
            assert_near(wave.cosine.re, on_cosine, 1e-7);
            assert_near(wave.sine.im, on_sine, 1e-7);
        }
    }

    #[test]
    fn its_variance_meets_a_separate_calculation() {
        let peak_period = 9.5 * peak_period_ratio(PeriodKind::ZeroCrossing, 1.0);
        let sea = IrregularSea {
            spectrum: Spectrum::jonswap(5.5, peak_period, 1.0),
            cutoff: 4.0,
            spreading: None,
        };
        let variance = sea.variance(|frequency, _| {
            let wave = effective_wave(wave_number(frequency), 262.0);
            wave.cosine.norm_sqr()
        });
        assert_relative(variance, 0.98020, 1e-4);
    }
}
