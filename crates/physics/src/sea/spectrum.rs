//! Wave spectra and directional spreading.

use super::{Course, wave_number};
use crate::hull::hydrodynamics::Approach;
use crate::numerics::{interpolation::linear, quadrature::gauss_nodes, quadrature::integral};
use std::f64::consts::{FRAC_PI_2, TAU};

/// Below this share of the peak frequency, JONSWAP's density is under 1e-60 of its peak.
const NIL_BELOW: f64 = 0.3;
/// Below this share of the peak frequency, it is too small to matter in any integral.
const NEGLIGIBLE_BELOW: f64 = 0.47;
/// The moments of a spectrum are integrated up to this many peak periods, in so many Gauss panels.
const LONGEST_PERIOD: f64 = 3.0;
const PERIOD_PANELS: usize = 300;
/// Gauss panels over frequency, enough for the resonance peak of a lightly damped response.
const FREQUENCY_PANELS: usize = 600;
/// Gauss panels over direction, each of which gives two rays.
const DIRECTION_PANELS: usize = 12;
/// A narrow cosⁿ is nearly a normal curve with the standard deviation 1/√n. The rays reach this
/// many of those to either side.
const SPREADING_REACH: f64 = 4.0;

/// A one-sided spectrum of wave elevation, in m² per rad/s.
#[derive(Debug, Clone)]
pub enum Spectrum {
    /// JONSWAP. A peak enhancement of 1 makes it Bretschneider's.
    Jonswap {
        /// The significant wave height in metres.
        height: f64,
        peak_frequency: f64,
        /// γ.
        enhancement: f64,
    },
    /// Linear between ascending frequencies, and zero outside them.
    Table {
        frequencies: Vec<f64>,
        densities: Vec<f64>,
    },
}

/// The ways to state a sea's period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PeriodKind {
    /// Tp.
    Peak,
    /// Tz = 2π√(m0/m2).
    ZeroCrossing,
    /// T0m1, which wave atlases define as 2π·m₋₁/m0.
    Energy,
    /// T01 = 2π·m0/m1.
    Mean,
}

/// The peak period per unit of the period of this kind, for a JONSWAP spectrum without a cut-off.
pub fn peak_period_ratio(kind: PeriodKind, enhancement: f64) -> f64 {
    let unit = Spectrum::Jonswap {
        height: 1.0,
        peak_frequency: 1.0,
        enhancement,
    };
    // Integrating over the period reaches infinite frequency.
    let moment = |order: i32| {
        let integrand = |period: f64| unit.density(1.0 / period) * period.powi(-order - 2);
        integral(integrand, 0.0, LONGEST_PERIOD, PERIOD_PANELS)
    };
    match kind {
        PeriodKind::Peak => 1.0,
        PeriodKind::Energy => moment(0) / moment(-1),
        PeriodKind::Mean => moment(1) / moment(0),
        PeriodKind::ZeroCrossing => (moment(2) / moment(0)).sqrt(),
    }
}

/// Bretschneider's spectrum, times γ to the power of a bell curve about the peak.
fn jonswap_density(height: f64, peak_frequency: f64, enhancement: f64, frequency: f64) -> f64 {
    let ratio = frequency / peak_frequency;
    if ratio < NIL_BELOW {
        return 0.0;
    }
    let peak_width = if ratio < 1.0 { 0.07 } else { 0.09 };
    let from_peak = (ratio - 1.0) / peak_width;
    let log_enhancement = enhancement.ln();
    let exponent = log_enhancement * (-0.5 * from_peak * from_peak).exp() - 1.25 * ratio.powi(-4);
    // This factor keeps the significant height, to a good approximation.
    let normalisation = 1.0 - 0.287 * log_enhancement;
    normalisation * 5.0 / 16.0 * height * height / peak_frequency * ratio.powi(-5) * exponent.exp()
}

impl Spectrum {
    /// The JONSWAP spectrum with this significant height and peak period.
    pub fn jonswap(height: f64, peak_period: f64, enhancement: f64) -> Self {
        Self::Jonswap {
            height,
            peak_frequency: TAU / peak_period,
            enhancement,
        }
    }

    /// The density in m² per rad/s.
    pub fn density(&self, frequency: f64) -> f64 {
        match self {
            &Self::Jonswap {
                height,
                peak_frequency,
                enhancement,
            } => jonswap_density(height, peak_frequency, enhancement, frequency),
            Self::Table {
                frequencies,
                densities,
            } => {
                let [low, high] = self.band();
                if (low..=high).contains(&frequency) {
                    linear(frequencies, densities, frequency)
                } else {
                    0.0
                }
            }
        }
    }

    /// The frequencies outside which the density is nil or negligible.
    pub fn band(&self) -> [f64; 2] {
        match self {
            Self::Jonswap { peak_frequency, .. } => {
                [NEGLIGIBLE_BELOW * peak_frequency, f64::INFINITY]
            }
            Self::Table { frequencies, .. } => [frequencies[0], frequencies[frequencies.len() - 1]],
        }
    }

    /// The frequencies at which the density is not smooth.
    pub fn kinks(&self) -> &[f64] {
        match self {
            Self::Jonswap { peak_frequency, .. } => std::slice::from_ref(peak_frequency),
            Self::Table { frequencies, .. } => frequencies,
        }
    }

    /// The frequency of the greatest density.
    pub fn peak_frequency(&self) -> f64 {
        match self {
            Self::Jonswap { peak_frequency, .. } => *peak_frequency,
            Self::Table {
                frequencies,
                densities,
            } => {
                let peak =
                    (0..densities.len()).max_by(|&a, &b| densities[a].total_cmp(&densities[b]));
                peak.map_or(1.0, |peak| frequencies[peak])
            }
        }
    }
}

/// A spectrum with its cut-off and its spreading.
#[derive(Debug, Clone)]
pub struct IrregularSea {
    pub spectrum: Spectrum,
    /// The highest wave frequency, in rad/s.
    pub cutoff: f64,
    /// The exponent n of the spreading function cosⁿ over ±90°; `None` for a long-crested sea.
    pub spreading: Option<f64>,
}

/// One direction of a short-crested sea.
#[derive(Debug, Clone, Copy)]
pub struct Ray {
    /// From the mean heading, in radians.
    pub angle: f64,
    /// Its share of the energy.
    pub share: f64,
}

impl Ray {
    /// The only direction of a long-crested sea.
    pub const LONG_CRESTED: Self = Self {
        angle: 0.0,
        share: 1.0,
    };
}

impl IrregularSea {
    /// The frequencies that carry energy.
    pub fn band(&self) -> [f64; 2] {
        let [low, high] = self.spectrum.band();
        [low.min(self.cutoff), high.min(self.cutoff)]
    }

    /// Directions from the mean heading, each with its share of the energy.
    pub fn directions(&self) -> Vec<Ray> {
        let Some(exponent) = self.spreading else {
            return vec![Ray::LONG_CRESTED];
        };
        let reach = FRAC_PI_2.min(SPREADING_REACH / exponent.sqrt());
        // The nodes of the two-point rule all weigh the same.
        let mut rays = Vec::new();
        for (angle, _) in gauss_nodes(-reach, reach, DIRECTION_PANELS) {
            let share = angle.cos().powf(exponent);
            rays.push(Ray { angle, share });
        }
        let total: f64 = rays.iter().map(|ray| ray.share).sum();
        for ray in &mut rays {
            ray.share /= total;
        }
        rays
    }

    /// The variance of a response, given its squared gain at each frequency and each direction from
    /// the mean heading.
    pub fn variance(&self, squared_gain: impl Fn(f64, f64) -> f64) -> f64 {
        let [low, high] = self.band();
        let mut variance = 0.0;
        for ray in self.directions() {
            let response = |frequency: f64| {
                self.spectrum.density(frequency) * squared_gain(frequency, ray.angle)
            };
            variance += ray.share * integral(response, low, high, FREQUENCY_PANELS);
        }
        variance
    }

    /// The mean wave number of the pressure at this depth.
    pub fn mean_wave_number_at(&self, depth: f64) -> f64 {
        let [low, high] = self.band();
        let moment = |order: i32| {
            let part = |frequency: f64| {
                let number = wave_number(frequency);
                self.spectrum.density(frequency) * (-number * depth).exp() * number.powi(order)
            };
            integral(part, low, high, FREQUENCY_PANELS)
        };
        moment(1) / moment(0).max(f64::MIN_POSITIVE)
    }

    /// The share of the energy that is met at less than the encounter frequency `limit`.
    pub fn share_met_below(&self, limit: f64, course: Course) -> f64 {
        let [low, high] = self.band();
        let rays: Vec<(f64, Approach)> = (self.directions().iter())
            .map(|ray| (ray.share, course.turned(ray.angle).approach()))
            .collect();
        let mut slow = 0.0;
        let mut total = 0.0;
        for (frequency, weight) in gauss_nodes(low, high, FREQUENCY_PANELS) {
            let energy = weight * self.spectrum.density(frequency);
            total += energy;
            for (share, approach) in &rays {
                if approach.wave(frequency).encounter.abs() < limit {
                    slow += share * energy;
                }
            }
        }
        slow / total.max(f64::MIN_POSITIVE)
    }

    /// The significant height Hm0 of the part below the cut-off.
    pub fn significant_height(&self) -> f64 {
        4.0 * self.variance(|_, _| 1.0).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_relative;

    #[test]
    fn spectra_have_their_height_and_period() {
        for (enhancement, tolerance) in [(1.0, 1e-5), (3.3, 2e-3)] {
            let sea = IrregularSea {
                spectrum: Spectrum::jonswap(6.0, 10.0, enhancement),
                cutoff: 20.0,
                spreading: None,
            };
            assert_relative(sea.significant_height(), 6.0, tolerance);
        }
        let ratio = |enhancement: f64| peak_period_ratio(PeriodKind::ZeroCrossing, enhancement);
        assert_relative(ratio(1.0), (1.25 * std::f64::consts::PI).powf(0.25), 1e-7);
        assert_relative(ratio(3.3), 1.2863, 1e-3);
    }

    #[test]
    fn cosine_squared_spreading_keeps_three_quarters_of_the_beam_energy() {
        let sea = IrregularSea {
            spectrum: Spectrum::jonswap(4.0, 10.0, 1.0),
            cutoff: 3.0,
            spreading: Some(2.0),
        };
        let on_the_beam = sea.variance(|_, angle| angle.cos().powi(2));
        assert_relative(on_the_beam / sea.variance(|_, _| 1.0), 0.75, 1e-9);
    }
}
