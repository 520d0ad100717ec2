//! The coefficients of the fit, by discrete transforms of exact values on a full grid.

use super::{AMPLITUDES, FINE, HEELS, POSITIONS, Shape, WaveSamples};
use crate::error::Result;
use crate::hull::on_waves::Crest;
use crate::numerics::sort_by_number;
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// The highest orders that the grid resolves, with a margin against aliasing.
const MOST_HEEL_ORDERS: usize = 26;
const MOST_HARMONICS: usize = 14;
/// So many orders of heel are kept even if they have no terms, so that the correction of the slope
/// at upright is shared out among them and stays small at other heels.
pub(super) const FEWEST_HEEL_ORDERS: usize = 12;

/// One term of a series in the wave.
#[derive(Clone, Copy)]
pub struct Term {
    pub shape: Shape,
    pub coefficient: f64,
}

/// The waves of the grid: a ring of even crest positions at each Chebyshev point of amplitude but
/// the first, which is calm water.
fn grid(greatest_amplitude: f64) -> Vec<Crest> {
    let mut crests = Vec::new();
    for ring in 1..=AMPLITUDES {
        let cosine = (PI * ring as f64 / AMPLITUDES as f64).cos();
        let amplitude = 0.5 * greatest_amplitude * (1.0 - cosine);
        for position in 0..POSITIONS {
            let phase = TAU * position as f64 / POSITIONS as f64;
            crests.push(Crest::new(amplitude, phase));
        }
    }
    crests
}

/// The weight of a crest position in the Fourier coefficient with the index `angular`.
fn fourier_weight(angular: usize, position: usize) -> f64 {
    let harmonic = angular.div_ceil(2);
    let angle = TAU * (harmonic * position) as f64 / POSITIONS as f64;
    let factor = if angular == 0 {
        1.0
    } else if angular % 2 == 1 {
        2.0 * angle.cos()
    } else {
        2.0 * angle.sin()
    };
    factor / POSITIONS as f64
}

/// The Chebyshev coefficient of this order, from one value for each ring.
fn chebyshev_coefficient(by_ring: &[f64], order: usize) -> f64 {
    // The last point and the last order count half. The first point has the value zero.
    let weight = |i: usize| if i == AMPLITUDES { 0.5 } else { 1.0 };
    let mut sum = 0.0;
    for ring in 1..=AMPLITUDES {
        let chebyshev = (PI * (order * (AMPLITUDES - ring)) as f64 / AMPLITUDES as f64).cos();
        sum += weight(ring) * by_ring[ring - 1] * chebyshev;
    }
    2.0 * weight(order) * sum / AMPLITUDES as f64
}

/// The whole series through values on the [`grid`].
fn wave_series(values: &[f64]) -> Vec<Term> {
    let mut terms = Vec::new();
    for angular in 0..=2 * MOST_HARMONICS {
        let weights: Vec<f64> = (0..POSITIONS)
            .map(|position| fourier_weight(angular, position))
            .collect();
        let mut by_ring = Vec::new();
        for ring in values.chunks(POSITIONS) {
            let parts = ring.iter().zip(&weights);
            by_ring.push(parts.map(|(value, weight)| value * weight).sum());
        }
        for radial in 0..AMPLITUDES {
            terms.push(Term {
                shape: Shape { angular, radial },
                coefficient: chebyshev_coefficient(&by_ring, radial + 1),
            });
        }
    }
    terms
}

/// w_k for each wave, by a sine transform of `levers`, which has a row for each of the even
/// steps of heel but upright.
pub(super) fn heel_coefficients(levers: &[Vec<f64>], k: usize) -> Vec<f64> {
    let heels = levers.len();
    let mut sums = vec![0.0; levers[0].len()];
    for (heel, row) in (1..=heels).zip(levers) {
        let sine = (FRAC_PI_2 * ((2 * k + 1) * heel) as f64 / heels as f64).sin();
        // The curve is mirrored about the last heel, so every other one occurs twice.
        let occurrences = if heel == heels { 1.0 } else { 2.0 };
        let weight = sine * occurrences / heels as f64;
        for (sum, lever) in sums.iter_mut().zip(row) {
            *sum += weight * lever;
        }
    }
    sums
}

/// Drops the smallest terms of these series together, up to the share `dropped` of their root mean
/// square.
fn prune(series: &mut [Vec<Term>], dropped: f64) {
    let square = |term: &Term| term.coefficient * term.coefficient;
    let mut squares: Vec<f64> = series.iter().flatten().map(square).collect();
    sort_by_number(&mut squares, |&square| square);
    let mut spare = dropped * dropped * squares.iter().sum::<f64>();
    let mut least_kept = f64::INFINITY;
    for square in squares {
        spare -= square;
        if spare < 0.0 {
            least_kept = square;
            break;
        }
    }
    for terms in series {
        terms.retain(|term| square(term) >= least_kept);
    }
}

/// The pruned series of ΔGM, and then of each w_k.
pub fn series(
    exact: &dyn WaveSamples,
    amplitude: f64,
    heel_range: f64,
    dropped: f64,
) -> Result<Vec<Vec<Term>>> {
    let crests = grid(amplitude);
    let levers: Vec<Vec<f64>> = (1..=HEELS)
        .into_par_iter()
        .map(|heel| exact.lever_changes(heel_range * heel as f64 / HEELS as f64, &crests))
        .collect::<Result<_>>()?;
    let mut series = vec![wave_series(&exact.gm_changes(&crests)?)];
    for k in 0..MOST_HEEL_ORDERS {
        series.push(wave_series(&heel_coefficients(&levers, k)));
    }
    let (of_gm, of_gz) = series.split_at_mut(1);
    prune(of_gm, FINE);
    prune(of_gz, dropped);
    let last_used = series.iter().rposition(|terms| !terms.is_empty());
    series.truncate(last_used.unwrap_or(0).max(FEWEST_HEEL_ORDERS) + 1);
    Ok(series)
}
