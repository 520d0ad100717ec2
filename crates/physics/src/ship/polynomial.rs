//! Cubic and quintic fits to a GZ curve, as the analytical formulae of parametric roll need them.

use super::restoring::{Restoring, polynomial};
use crate::numerics::least_squares::{self, Observation};
use crate::numerics::{largest, spaced};
use serde::Serialize;

/// A fit is close while its error stays below this share of the greatest GZ in its range.
const CLOSE: f64 = 0.01;
/// Intervals of heel at which a fit is made and checked.
const HEELS: usize = 60;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Degree {
    Cubic,
    Quintic,
}

/// How much of the curve a polynomial is fitted to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    /// The widest range, in whole degrees, in which it is close.
    Close,
    /// The whole range of positive stability.
    Whole,
}

/// GZ/GM ≈ φ − c3·φ³ − c5·φ⁵ from upright to `range_deg`.
#[derive(Debug, Clone, Serialize)]
pub struct PolynomialFit {
    /// The degree and the coverage, in words.
    pub name: &'static str,
    #[serde(skip)]
    pub degree: Degree,
    #[serde(skip)]
    pub coverage: Coverage,
    pub c3: f64,
    pub c5: f64,
    pub range_deg: f64,
    /// The greatest error, as a share of the greatest GZ in the range.
    pub relative_error: f64,
}

fn name(degree: Degree, coverage: Coverage) -> &'static str {
    match (degree, coverage) {
        (Degree::Cubic, Coverage::Close) => "cubic",
        (Degree::Quintic, Coverage::Close) => "quintic",
        (Degree::Cubic, Coverage::Whole) => "cubic, whole curve",
        (Degree::Quintic, Coverage::Whole) => "quintic, whole curve",
    }
}

fn fit(
    restoring: &Restoring,
    degree: Degree,
    coverage: Coverage,
    range_deg: f64,
) -> Option<PolynomialFit> {
    let heels: Vec<f64> = spaced(0.0, range_deg.to_radians(), HEELS).collect();
    let mut observations = Vec::new();
    for &heel in &heels {
        let terms = match degree {
            Degree::Cubic => vec![heel.powi(3)],
            Degree::Quintic => vec![heel.powi(3), heel.powi(5)],
        };
        let value = heel - restoring.calm(heel);
        observations.push(Observation { terms, value });
    }
    let found = least_squares::fit(&observations)?;
    let c3 = found[0];
    let c5 = found.get(1).copied().unwrap_or(0.0);
    let error = |&heel: &f64| polynomial(heel, 1.0, c3, c5) - restoring.calm(heel);
    let greatest = largest(heels.iter().map(|&heel| restoring.calm(heel)));
    Some(PolynomialFit {
        name: name(degree, coverage),
        degree,
        coverage,
        c3,
        c5,
        range_deg,
        relative_error: largest(heels.iter().map(error)) / greatest,
    })
}

/// The range of positive stability, or as much of it as is known, in degrees.
fn whole_range_deg(restoring: &Restoring) -> f64 {
    let end = restoring.vanishing_angle().unwrap_or(restoring.end());
    end.to_degrees()
}

/// The fit over the widest range in which it is close, if there is such a range.
pub fn close_fit(restoring: &Restoring, degree: Degree) -> Option<PolynomialFit> {
    // The margin keeps a range of whole degrees from being rounded down.
    let widest = (whole_range_deg(restoring) + 1e-6) as u32;
    let mut best = None;
    for range_deg in 1..=widest {
        match fit(restoring, degree, Coverage::Close, range_deg.into()) {
            Some(wider) if wider.relative_error <= CLOSE => best = Some(wider),
            _ => break,
        }
    }
    best
}

/// The close cubic and quintic, and then both over the whole curve.
pub fn fits(restoring: &Restoring) -> Vec<PolynomialFit> {
    let whole = whole_range_deg(restoring);
    let all = [
        close_fit(restoring, Degree::Cubic),
        close_fit(restoring, Degree::Quintic),
        fit(restoring, Degree::Cubic, Coverage::Whole, whole),
        fit(restoring, Degree::Quintic, Coverage::Whole, whole),
    ];
    all.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_quintic_is_recovered() {
        let c3 = -3.12;
        let c5 = 8.288;
        let found = fits(&Restoring::Polynomial { c3, c5 });
        let [close_cubic, _, whole_cubic, whole_quintic] = &found[..] else {
            panic!("{found:?}");
        };
        assert_near(whole_quintic.c3, c3, 1e-9);
        assert_near(whole_quintic.c5, c5, 1e-9);
        let vanishing_angle = (((c3 * c3 + 4.0 * c5).sqrt() - c3) / (2.0 * c5)).sqrt();
        assert_near(whole_quintic.range_deg, vanishing_angle.to_degrees(), 1e-6);
        assert!(close_cubic.range_deg < 25.0 && close_cubic.c3 < 0.0);
        assert!(whole_cubic.relative_error > 0.2);
    }
}
