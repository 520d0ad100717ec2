//! Linear least squares.

use nalgebra::{DMatrix, DVector};

/// The coefficients that bring each row's weighted sum nearest to its value.
///
/// Columns that the data cannot tell apart share the answer of least norm. `None` means that the data are not finite.
pub fn fit(rows: impl IntoIterator<Item = (Vec<f64>, f64)>) -> Option<Vec<f64>> {
    let (rows, values): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    let matrix = DMatrix::from_fn(rows.len(), rows.first()?.len(), |i, j| rows[i][j]);
    if !matrix.iter().chain(&values).all(|v| v.is_finite()) {
        return None;
    }
    let svd = matrix.try_svd(true, true, f64::EPSILON, 10_000)?;
    let negligible = 1e-11 * svd.singular_values.max();
    Some(
        svd.solve(&DVector::from_vec(values), negligible)
            .ok()?
            .as_slice()
            .to_vec(),
    )
}

/// As [`fit`] for a few columns, with no coefficient below zero: the best of the fits that leave some columns out.
pub fn fit_non_negative(rows: &[(Vec<f64>, f64)]) -> Option<Vec<f64>> {
    let without = |left_out: usize| {
        let kept = |(column, value): (usize, &f64)| {
            if left_out >> column & 1 == 1 {
                0.0
            } else {
                *value
            }
        };
        let masked = |row: &[f64]| row.iter().enumerate().map(kept).collect::<Vec<f64>>();
        let found = masked(&fit(rows.iter().map(|row| (masked(&row.0), row.1)))?);
        found
            .iter()
            .all(|coefficient| *coefficient >= 0.0)
            .then_some(found)
    };
    let misfit = |found: &Vec<f64>| {
        let miss = |row: &(Vec<f64>, f64)| {
            row.0.iter().zip(found).map(|(a, b)| a * b).sum::<f64>() - row.1
        };
        rows.iter().map(|row| miss(row).powi(2)).sum::<f64>()
    };
    let subsets = 1..1 << rows.first()?.0.len();
    without(0).or_else(|| {
        subsets
            .filter_map(without)
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
    })
}
