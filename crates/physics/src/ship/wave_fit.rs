//! The Fourier fit of what a wave adds to GZ.
//!
//! ΔGZ = Σ w_k · sin((2k + 1)·s·φ), where s stretches the range of heel to a quarter turn. Each w_k is a Fourier series
//! in the crest's position times a Chebyshev series in the wave's amplitude, whose terms all vanish in calm water. ΔGM
//! has a series of its own, and the w_k are moved by the least amount that gives GZ that slope.
//!
//! The coefficients come from discrete transforms of a full grid. The smallest are then dropped up to a set error.

use crate::error::Result;
use crate::hull::floating::Crest;
use crate::numerics::{largest, real::Real, spaced, sparse::Sparse};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::OnceLock;

const HEELS: usize = 36;
const POSITIONS: usize = 32;
const AMPLITUDES: usize = 8;
const MOST_HEEL_ORDERS: usize = 26;
const MOST_HARMONICS: usize = 14;
/// The root mean square of the dropped terms, as a share of that of all terms.
pub const FINE: f64 = 0.004;
/// The same for GZ in irregular seas, where half as many terms are nearly twice as quick, and the effective wave errs far more.
pub const QUICK: f64 = 0.01;

/// Exact values to fit.
pub trait WaveSamples: Sync {
    /// What each wave adds to GZ at this heel.
    fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>>;
    /// What each wave adds to GM.
    fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>>;
}

impl WaveSamples for crate::hull::floating::OnWaves<'_> {
    fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>> {
        self.lever_changes(heel, crests)
    }

    fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>> {
        self.gm_changes(crests)
    }
}

impl WaveSamples for WaveFit {
    fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>> {
        Ok(crests
            .iter()
            .map(|&crest| self.lever_change(heel, crest))
            .collect())
    }

    fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>> {
        Ok(crests.iter().map(|&crest| self.gm_change(crest)).collect())
    }
}

/// The fit's errors in metres, measured between the points that it was made on.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct FitError {
    pub gz_max_m: f64,
    pub gz_rms_m: f64,
    pub gm_max_m: f64,
}

/// A function of the wave: 0 is the mean, 2n − 1 the cosine and 2n the sine of harmonic n; and a Chebyshev order less 1.
type Shape = (usize, usize);

/// The fitted series.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct WaveFit {
    /// The wave's length along the ship, in metres.
    pub wave_length: f64,
    /// The greatest amplitude fitted, in metres. Beyond it the fit holds its last value.
    pub amplitude: f64,
    pub error: FitError,
    heel_scale: f64,
    harmonics: usize,
    shapes: Vec<Shape>,
    /// The terms of ΔGM and then of each w_k: an index into `shapes`, and a coefficient.
    series: Vec<Vec<(usize, f64)>>,
    /// The same terms, as they are evaluated.
    #[serde(skip)]
    matrix: OnceLock<Sparse>,
}

/// Fourier and Chebyshev coefficients of values on the grid of amplitudes and positions.
fn wave_coefficients(values: &[f64]) -> Vec<(Shape, f64)> {
    let mut coefficients = Vec::new();
    for angular in 0..=2 * MOST_HARMONICS {
        let weight = |position: usize| {
            let angle = TAU * (angular.div_ceil(2) * position) as f64 / POSITIONS as f64;
            let factor = if angular == 0 {
                1.0
            } else if angular % 2 == 1 {
                2.0 * angle.cos()
            } else {
                2.0 * angle.sin()
            };
            factor / POSITIONS as f64
        };
        let weights: Vec<f64> = (0..POSITIONS).map(weight).collect();
        let rings: Vec<f64> = values
            .chunks(POSITIONS)
            .map(|r| r.iter().zip(&weights).map(|(v, w)| v * w).sum())
            .collect();
        let halved = |i: usize| if i == AMPLITUDES { 0.5 } else { 1.0 };
        for order in 1..=AMPLITUDES {
            let chebyshev =
                |i: usize| (PI * (order * (AMPLITUDES - i)) as f64 / AMPLITUDES as f64).cos();
            let sum: f64 = (1..=AMPLITUDES)
                .map(|i| halved(i) * rings[i - 1] * chebyshev(i))
                .sum();
            coefficients.push((
                (angular, order - 1),
                2.0 * halved(order) * sum / AMPLITUDES as f64,
            ));
        }
    }
    coefficients
}

/// Drops the smallest terms of these series together, up to the share `dropped`.
fn prune(series: &mut [Vec<(Shape, f64)>], dropped: f64) {
    let mut squares: Vec<f64> = series
        .iter()
        .flatten()
        .map(|term| term.1 * term.1)
        .collect();
    squares.sort_by(f64::total_cmp);
    let mut spare = dropped * dropped * squares.iter().sum::<f64>();
    let spent = |square: &f64| {
        spare -= square;
        spare < 0.0
    };
    let least = squares.into_iter().find(spent).unwrap_or(f64::INFINITY);
    series
        .iter_mut()
        .for_each(|terms| terms.retain(|term| term.1 * term.1 >= least));
}

impl WaveFit {
    /// Fits `exact` up to the heel `heel_range` and the wave amplitude `amplitude`.
    pub fn new(
        exact: &impl WaveSamples,
        wave_length: f64,
        amplitude: f64,
        heel_range: f64,
        dropped: f64,
    ) -> Result<Self> {
        let ring = |i: usize| {
            let size = 0.5 * amplitude * (1.0 - (PI * i as f64 / AMPLITUDES as f64).cos());
            (0..POSITIONS).map(move |j| Crest::new(size, TAU * j as f64 / POSITIONS as f64))
        };
        let crests: Vec<Crest> = (1..=AMPLITUDES).flat_map(ring).collect();
        let at_heel = |j: usize| exact.lever_changes(heel_range * j as f64 / HEELS as f64, &crests);
        let levers = (1..=HEELS)
            .into_par_iter()
            .map(at_heel)
            .collect::<Result<Vec<_>>>()?;
        let heel_order = |k: usize| {
            let mut values = vec![0.0; crests.len()];
            for (j, row) in (1..=HEELS).zip(&levers) {
                let sine = (FRAC_PI_2 * ((2 * k + 1) * j) as f64 / HEELS as f64).sin();
                let weight = sine * if j == HEELS { 1.0 } else { 2.0 } / HEELS as f64;
                values
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, lever)| *sum += weight * lever);
            }
            wave_coefficients(&values)
        };
        let mut series = vec![wave_coefficients(&exact.gm_changes(&crests)?)];
        series.extend((0..MOST_HEEL_ORDERS).map(heel_order));
        prune(&mut series[..1], FINE);
        prune(&mut series[1..], dropped);
        series.truncate(
            series
                .iter()
                .rposition(|terms| !terms.is_empty())
                .unwrap_or(0)
                .max(12)
                + 1,
        );

        let shapes: Vec<Shape> = series
            .iter()
            .flatten()
            .map(|term| term.0)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        let indexed = |terms: &Vec<(Shape, f64)>| {
            terms
                .iter()
                .map(|t| (shapes.partition_point(|s| *s < t.0), t.1))
                .collect()
        };
        let mut fit = Self {
            wave_length,
            amplitude,
            error: FitError::default(),
            matrix: OnceLock::new(),
            heel_scale: FRAC_PI_2 / heel_range,
            harmonics: shapes.last().map_or(0, |shape| shape.0.div_ceil(2)),
            series: series.iter().map(indexed).collect(),
            shapes,
        };
        fit.error = fit.measure_error(exact, heel_range)?;
        Ok(fit)
    }

    fn measure_error(&self, exact: &impl WaveSamples, heel_range: f64) -> Result<FitError> {
        let ring = |share: f64| {
            (0..13)
                .map(move |j| Crest::new(share * self.amplitude, TAU * (f64::from(j) + 0.1) / 13.0))
        };
        let crests: Vec<Crest> = [0.2, 0.6, 0.92].into_iter().flat_map(ring).collect();
        let heels: Vec<f64> = spaced(0.5, HEELS as f64 - 2.5, 11)
            .map(|j| j * heel_range / HEELS as f64)
            .collect();
        let misses = |&heel: &f64| {
            let values = exact.lever_changes(heel, &crests)?;
            Ok(crests
                .iter()
                .zip(values)
                .map(|(&crest, value)| self.lever_change(heel, crest) - value)
                .collect())
        };
        let errors = heels
            .par_iter()
            .map(misses)
            .collect::<Result<Vec<Vec<f64>>>>()?
            .concat();
        let gm = exact.gm_changes(&crests)?;
        Ok(FitError {
            gz_max_m: largest(errors.iter().copied()),
            gz_rms_m: (errors.iter().map(|e| e * e).sum::<f64>() / errors.len() as f64).sqrt(),
            gm_max_m: largest(
                crests
                    .iter()
                    .zip(gm)
                    .map(|(&crest, value)| self.gm_change(crest) - value),
            ),
        })
    }

    /// Whether a fit read from a file can be evaluated.
    pub fn is_sound(&self) -> bool {
        [self.wave_length, self.amplitude, self.heel_scale]
            .iter()
            .all(|v| *v > 0.0)
            && self.harmonics <= POSITIONS
            && self.series.len() >= 2
            && self
                .shapes
                .iter()
                .all(|shape| shape.0 <= 2 * self.harmonics && shape.1 < AMPLITUDES)
            && self
                .series
                .iter()
                .flatten()
                .all(|term| term.0 < self.shapes.len())
    }

    /// The orders in heel, crest position and amplitude, and the number of terms.
    pub fn orders(&self) -> [usize; 4] {
        let radial = self
            .shapes
            .iter()
            .map(|shape| shape.1 + 1)
            .max()
            .unwrap_or(0);
        [
            self.series.len() - 1,
            self.harmonics,
            radial,
            self.series.iter().map(Vec::len).sum(),
        ]
    }

    /// The length of the slice that [`WaveFit::weigh`] fills.
    pub fn weights_len(&self) -> usize {
        self.series.len() + self.shapes.len() + 2 * self.harmonics + 1 + AMPLITUDES
    }

    /// Evaluates the series for the wave `cosine`·cos(2πx/λ) + `sine`·sin(2πx/λ), and returns its amplitude as a share
    /// of the fitted range. `weights` then starts with ΔGM and the w_k; the rest of it is scratch.
    #[inline(always)]
    pub fn weigh<T: Real>(&self, cosine: T, sine: T, weights: &mut [T]) -> T {
        let (sums, scratch) = weights.split_at_mut(self.series.len());
        let (products, scratch) = scratch.split_at_mut(self.shapes.len());
        let (angular, radial) = scratch.split_at_mut(2 * self.harmonics + 1);
        let one = sine.constant(1.0);
        let size = (cosine * cosine + sine * sine + 1e-24).sqrt();
        let (cos, sin) = (cosine / size, sine / size);
        let mut turned = (one, one.constant(0.0));
        angular[0] = one;
        for pair in angular[1..].chunks_exact_mut(2) {
            turned = (
                (turned.0 * cos).minus_product(turned.1, sin),
                turned.0.mul_add(sin, turned.1 * cos),
            );
            (pair[0], pair[1]) = turned;
        }
        let reach = size * (1.0 / self.amplitude);
        let x = reach.min(one.constant(1.02)) * 2.0 + -1.0;
        let (mut before, mut chebyshev, mut offset) = (one, x, 1.0);
        for value in radial.iter_mut() {
            *value = chebyshev + offset;
            (before, chebyshev, offset) = (chebyshev, (x + x) * chebyshev - before, -offset);
        }
        for (product, shape) in products.iter_mut().zip(&self.shapes) {
            *product = angular[shape.0] * radial[shape.1];
        }
        self.matrix
            .get_or_init(|| Sparse::new(&self.series))
            .times(products, sums);
        let (mut missing_slope, mut norm) = (sums[0] * (1.0 / self.heel_scale), 0.0);
        for (k, weight) in sums[1..].iter().enumerate() {
            missing_slope = weight.mul_add(one.constant(-((2 * k + 1) as f64)), missing_slope);
            norm += ((2 * k + 1) * (2 * k + 1)) as f64;
        }
        missing_slope = missing_slope * (1.0 / norm);
        for (k, weight) in sums[1..].iter_mut().enumerate() {
            *weight = missing_slope.mul_add(one.constant((2 * k + 1) as f64), *weight);
        }
        reach
    }

    /// ΔGZ at `heel`, by Clenshaw's recurrence on the `weights` of [`WaveFit::weigh`].
    #[inline(always)]
    pub fn lever<T: Real>(&self, heel: T, weights: &[T]) -> T {
        let sine = (heel * self.heel_scale).sin();
        let twice_cosine = sine * sine * -4.0 + 2.0;
        let (mut last, mut before) = (heel.constant(0.0), heel.constant(0.0));
        for weight in weights[1..self.series.len()].iter().rev() {
            (last, before) = (twice_cosine.mul_add(last, *weight - before), last);
        }
        sine * (last + before)
    }

    fn weights_at(&self, Crest { amplitude, phase }: Crest) -> Vec<f64> {
        let mut weights = vec![0.0; self.weights_len()];
        self.weigh(
            amplitude * phase.cos(),
            amplitude * phase.sin(),
            &mut weights,
        );
        weights
    }

    /// ΔGZ for one wave.
    pub fn lever_change(&self, heel: f64, crest: Crest) -> f64 {
        self.lever(heel, &self.weights_at(crest))
    }

    /// ΔGM for one wave.
    pub fn gm_change(&self, crest: Crest) -> f64 {
        self.weights_at(crest)[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::floating::{Height, tests::floated};
    use crate::hull::forms::tests::container;
    use crate::testing::assert_near;

    #[test]
    fn the_fit_is_odd_keeps_gm_vanishes_in_calm_water_and_reports_its_error() {
        let hull = floated(&container(), 13.0, Height::Gm(2.0));
        let exact = hull.on_waves(TAU / 280.0, 0.0).unwrap();
        let fit = WaveFit::new(&exact, 280.0, 4.0, FRAC_PI_2, FINE).unwrap();
        assert!(
            fit.is_sound() && fit.error.gz_max_m < 0.02 && fit.error.gm_max_m < 0.03,
            "{:?}",
            fit.error
        );
        assert_near(fit.lever_change(0.5, Crest::new(0.0, 1.0)), 0.0, 1e-9);
        for crest in [
            Crest::new(3.3, 0.4),
            Crest::new(1.1, -2.0),
            Crest::new(2.5, 2.9),
        ] {
            assert_near(
                fit.lever_change(0.41, crest),
                exact.lever_changes(0.41, &[crest]).unwrap()[0],
                fit.error.gz_max_m,
            );
            assert_near(
                fit.lever_change(-0.41, crest),
                -fit.lever_change(0.41, crest),
                1e-14,
            );
            assert_near(
                fit.lever_change(1e-6, crest) / 1e-6,
                fit.gm_change(crest),
                1e-6,
            );
            assert_near(
                fit.gm_change(crest),
                exact.gm_changes(&[crest]).unwrap()[0],
                0.02,
            );
        }
    }
}
