//! Wave spectra and directional spreading.

use crate::numerics::{interpolation::linear, quadrature::gauss_nodes, quadrature::integral};
use std::f64::consts::{FRAC_PI_2, TAU};

/// A one-sided spectrum of wave elevation, in m² per rad/s.
#[derive(Debug, Clone)]
pub enum Spectrum {
    /// JONSWAP. A peak enhancement of 1 makes it Bretschneider's.
    Jonswap {
        height: f64,
        peak_frequency: f64,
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
        integral(
            |t| unit.density(1.0 / t) * t.powi(-order - 2),
            0.0,
            3.0,
            300,
        )
    };
    match kind {
        PeriodKind::Peak => 1.0,
        PeriodKind::Energy => moment(0) / moment(-1),
        PeriodKind::Mean => moment(1) / moment(0),
        PeriodKind::ZeroCrossing => (moment(2) / moment(0)).sqrt(),
    }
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

    pub fn density(&self, frequency: f64) -> f64 {
        match self {
            &Self::Jonswap {
                height,
                peak_frequency,
                enhancement,
            } => {
                let ratio = frequency / peak_frequency;
                if ratio < 0.3 {
                    return 0.0;
                }
                let width: f64 = if ratio < 1.0 { 0.07 } else { 0.09 };
                let (log, distance) = (enhancement.ln(), (ratio - 1.0) / width);
                let exponent = log * (-0.5 * distance * distance).exp() - 1.25 * ratio.powi(-4);
                (1.0 - 0.287 * log) * 5.0 / 16.0 * height * height / peak_frequency
                    * ratio.powi(-5)
                    * exponent.exp()
            }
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

    /// The frequencies outside which the density is nil, or below 1e-9 of its peak.
    pub fn band(&self) -> [f64; 2] {
        match self {
            Self::Jonswap { peak_frequency, .. } => [0.47 * peak_frequency, f64::INFINITY],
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

    pub fn peak_frequency(&self) -> f64 {
        match self {
            Self::Jonswap { peak_frequency, .. } => *peak_frequency,
            Self::Table {
                frequencies,
                densities,
            } => frequencies
                .iter()
                .zip(densities)
                .max_by(|a, b| a.1.total_cmp(b.1))
                .map_or(1.0, |peak| *peak.0),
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
        let reach = FRAC_PI_2.min(4.0 / exponent.sqrt());
        let rays: Vec<_> = gauss_nodes(-reach, reach, 12)
            .map(|(angle, _)| (angle, angle.cos().powf(exponent)))
            .collect();
        let total: f64 = rays.iter().map(|ray| ray.1).sum();
        rays.into_iter()
            .map(|(angle, share)| Ray {
                angle,
                share: share / total,
            })
            .collect()
    }

    /// The variance of a response, given its squared gain at each frequency and direction from the mean heading.
    pub fn variance(&self, squared_gain: impl Fn(f64, f64) -> f64) -> f64 {
        let [low, high] = self.band();
        let ray = |Ray { angle, share }: Ray| {
            share
                * integral(
                    |w| self.spectrum.density(w) * squared_gain(w, angle),
                    low,
                    high,
                    600,
                )
        };
        self.directions().into_iter().map(ray).sum()
    }

    /// Hm0, of the part below the cut-off.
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
        assert_relative(
            peak_period_ratio(PeriodKind::ZeroCrossing, 1.0),
            (1.25 * std::f64::consts::PI).powf(0.25),
            1e-7,
        );
        assert_relative(
            peak_period_ratio(PeriodKind::ZeroCrossing, 3.3),
            1.2863,
            1e-3,
        );
    }

    #[test]
    fn cosine_squared_spreading_keeps_three_quarters_of_the_beam_energy() {
        let sea = IrregularSea {
            spectrum: Spectrum::jonswap(4.0, 10.0, 1.0),
            cutoff: 3.0,
            spreading: Some(2.0),
        };
        assert_relative(
            sea.variance(|_, angle| angle.cos().powi(2)) / sea.variance(|_, _| 1.0),
            0.75,
            1e-9,
        );
    }
}
