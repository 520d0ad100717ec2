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
    Some(svd.solve(&DVector::from_vec(values), negligible).ok()?.as_slice().to_vec())
}
