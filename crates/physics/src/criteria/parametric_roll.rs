//! Parametric roll in MSC.1/Circ.1627.

use crate::constants::GRAVITY;
use crate::sea::climate::{Climate, SeaState};
use crate::sea::{grim::effective_wave, spectrum::IrregularSea, wave_frequency, wave_number};
use std::f64::consts::TAU;

/// The wave steepness of Level 1.
pub const STEEPNESS: f64 = 0.0167;
/// Of C1 and of C2. It is enough to meet one.
pub const STANDARDS: [f64; 2] = [0.06, 0.025];
/// The roll that C2 counts.
pub const LIMIT_DEG: f64 = 25.0;

/// R_PR. `keels` is their area in per cent of length times breadth; a sharp bilge has none.
pub fn threshold(midship: f64, keels: Option<f64>) -> f64 {
    keels.map_or(1.87, |area| {
        0.17 + (10.625 * midship - 9.775).clamp(0.2125, 0.425) * area.min(4.0)
    })
}

/// The regular waves of C1, one for each period of the climate: weight, length and height.
pub fn wave_cases(climate: &Climate) -> Vec<[f64; 3]> {
    let mean_period = crate::sea::spectrum::peak_period_ratio(
        crate::sea::spectrum::PeriodKind::Mean,
        climate.enhancement,
    );
    let case = |period: f64| {
        let column = || {
            climate
                .states
                .iter()
                .filter(move |state| state.period == period)
        };
        let weight: f64 = column().map(|state| state.weight).sum();
        let length = GRAVITY / TAU
            * (climate.peak_period(&SeaState {
                height: 1.0,
                period,
                weight,
            }) / mean_period)
                .powi(2);
        [
            weight,
            length,
            0.7 * column()
                .map(|state| state.weight * state.height)
                .sum::<f64>()
                / weight,
        ]
    };
    crate::numerics::distinct(climate.states.iter().map(|state| state.period))
        .into_iter()
        .map(case)
        .collect()
}

/// Whether a wave counts in C1, from the mean and half the range of GM on it, both as shares of the calm-water GM.
pub fn counts(
    [mean, variation]: [f64; 2],
    threshold: f64,
    length: f64,
    period: f64,
    speed: f64,
) -> bool {
    let resonant_speed =
        (2.0 * length / period * mean.max(0.0).sqrt() - GRAVITY / wave_frequency(length)).abs();
    !(mean > 0.0 && (variation < threshold * mean || resonant_speed > speed))
}

/// The courses of C2, each as its weight, its share of the service speed, and its heading in degrees.
pub fn courses() -> impl Iterator<Item = [f64; 3]> {
    let course = |i: u32| {
        [
            if i == 12 { 0.02 } else { 0.04 },
            (7.5 * f64::from(i)).to_radians().cos().max(0.0),
        ]
    };
    [180.0, 0.0].into_iter().flat_map(move |heading| {
        (0..=12)
            .map(course)
            .map(move |[weight, share]| [weight, share, heading])
    })
}

/// The height of Grim's effective wave in each sea state: `factor` times its standard deviation, up to a tenth of the length.
pub fn effective_heights(climate: &Climate, length: f64, factor: f64) -> Vec<f64> {
    let height = |state: &SeaState| {
        let spectrum = climate.spectrum(state);
        let sea = IrregularSea {
            cutoff: 5.0 * wave_frequency(length).max(spectrum.peak_frequency()),
            spectrum,
            spreading: None,
        };
        (factor
            * sea
                .variance(|frequency, _| {
                    effective_wave(wave_number(frequency), length)[0].norm_sqr()
                })
                .sqrt())
        .min(0.1 * length)
    };
    climate.states.iter().map(height).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, assert_relative};

    #[test]
    fn the_north_atlantic_gives_the_published_waves() {
        let cases = wave_cases(&Climate::north_atlantic());
        for (index, expected) in [
            (1, [0.001654, 37.316, 0.495]),
            (5, [0.248788, 133.139, 2.205]),
            (11, [0.002473, 387.44, 4.769]),
        ] {
            (0..3).for_each(|i| assert_relative(cases[index][i], expected[i], 1e-3));
        }
        assert_near(courses().map(|course| course[0]).sum(), 1.0, 1e-12);
    }

    #[test]
    fn the_effective_wave_has_its_variance() {
        let mut climate = Climate::north_atlantic();
        climate.states = vec![SeaState {
            height: 5.5,
            period: 9.5,
            weight: 1.0,
        }];
        assert_relative(
            effective_heights(&climate, 100.0, 1.0)[0].powi(2),
            0.51847,
            2e-3,
        );
        assert_relative(
            effective_heights(&climate, 262.0, 1.0)[0].powi(2),
            0.9802,
            2e-3,
        );
    }
}
