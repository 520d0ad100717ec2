//! Linear least squares.

use nalgebra::{DMatrix, DVector};

/// A singular value below this share of the greatest is rounding, and counts as zero.
const NEGLIGIBLE: f64 = 1e-11;
/// The decomposition gives up after so many iterations, instead of running for ever.
const MOST_ITERATIONS: usize = 10_000;

/// One equation of a fit: the sum of `terms` times their coefficients should equal `value`.
#[derive(Debug, Clone)]
pub struct Observation {
    pub terms: Vec<f64>,
    pub value: f64,
}

/// The coefficients with the least sum of squared misses.
///
/// Terms that the data cannot tell apart share the answer of least norm. `None` means that the data
/// are not finite.
pub fn fit(observations: &[Observation]) -> Option<Vec<f64>> {
    let rows = observations.len();
    let columns = observations.first()?.terms.len();
    let matrix = DMatrix::from_fn(rows, columns, |i, j| observations[i].terms[j]);
    let values = DVector::from_fn(rows, |i, _| observations[i].value);
    if !matrix.iter().chain(&values).all(|value| value.is_finite()) {
        return None;
    }
    let svd = matrix.try_svd(true, true, f64::EPSILON, MOST_ITERATIONS)?;
    let negligible = NEGLIGIBLE * svd.singular_values.max();
    let coefficients = svd.solve(&values, negligible).ok()?;
    Some(coefficients.as_slice().to_vec())
}

/// As [`fit`] for a few terms, with no coefficient below zero. If the plain fit has one, this is
/// the best of the fits that leave some terms out.
pub fn fit_non_negative(observations: &[Observation]) -> Option<Vec<f64>> {
    let columns = observations.first()?.terms.len();
    if let Some(plain) = fit_without(observations, 0) {
        return Some(plain);
    }
    (1..1 << columns)
        .filter_map(|left_out| fit_without(observations, left_out))
        .min_by(|a, b| misfit(observations, a).total_cmp(&misfit(observations, b)))
}

/// The fit without the terms whose bits are set in `left_out`, unless a coefficient is negative.
fn fit_without(observations: &[Observation], left_out: usize) -> Option<Vec<f64>> {
    let mut reduced = observations.to_vec();
    for observation in &mut reduced {
        clear(&mut observation.terms, left_out);
    }
    let mut coefficients = fit(&reduced)?;
    clear(&mut coefficients, left_out);
    let is_allowed = coefficients.iter().all(|&coefficient| coefficient >= 0.0);
    is_allowed.then_some(coefficients)
}

fn clear(values: &mut [f64], left_out: usize) {
    for (column, value) in values.iter_mut().enumerate() {
        if left_out >> column & 1 == 1 {
            *value = 0.0;
        }
    }
}

/// The sum of the squared misses.
fn misfit(observations: &[Observation], coefficients: &[f64]) -> f64 {
    let mut squares = 0.0;
    for observation in observations {
        let terms = observation.terms.iter().zip(coefficients);
        let fitted: f64 = terms.map(|(term, coefficient)| term * coefficient).sum();
        squares += (fitted - observation.value).powi(2);
    }
    squares
}
