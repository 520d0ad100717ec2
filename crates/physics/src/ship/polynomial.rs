//! Cubic and quintic fits to a GZ curve, as the analytical formulae of parametric roll need them.

use super::restoring::{Restoring, polynomial};
use crate::numerics::{largest, least_squares, spaced};
use serde::Serialize;

/// A fit is close while its error stays below this share of the greatest GZ in its range.
const CLOSE: f64 = 0.01;

/// GZ/GM ≈ φ − c3·φ³ − c5·φ⁵ from upright to `range_deg`.
#[derive(Debug, Clone, Serialize)]
pub struct PolynomialFit {
    pub name: &'static str,
    pub c3: f64,
    pub c5: f64,
    pub range_deg: f64,
    /// The greatest error, as a share of the greatest GZ in the range.
    pub relative_error: f64,
}

fn fit(
    restoring: &Restoring,
    name: &'static str,
    terms: usize,
    range_deg: f64,
) -> Option<PolynomialFit> {
    let heels = spaced(0.0, range_deg.to_radians(), 60);
    let row = |heel: f64| {
        (
            [heel.powi(3), heel.powi(5)][..terms].to_vec(),
            heel - restoring.calm(heel),
        )
    };
    let found = least_squares::fit(heels.clone().map(row))?;
    let (c3, c5) = (found[0], found.get(1).copied().unwrap_or(0.0));
    let error = largest(
        heels
            .clone()
            .map(|heel| polynomial(heel, 1.0, c3, c5) - restoring.calm(heel)),
    );
    let relative_error = error / largest(heels.map(|heel| restoring.calm(heel)));
    Some(PolynomialFit {
        name,
        c3,
        c5,
        range_deg,
        relative_error,
    })
}

/// The cubic and the quintic over the widest range in which each is close, then both over all positive stability.
pub fn fits(restoring: &Restoring) -> Vec<PolynomialFit> {
    let whole = restoring
        .vanishing_angle()
        .unwrap_or(restoring.end())
        .to_degrees();
    let close = |name, terms| {
        let widening = (1..=(whole + 1e-6) as u32)
            .map_while(|range| fit(restoring, name, terms, range.into()));
        widening
            .take_while(|fit| fit.relative_error <= CLOSE)
            .last()
    };
    let wide = |name, terms| fit(restoring, name, terms, whole);
    let all = [
        close("cubic", 1),
        close("quintic", 2),
        wide("cubic, whole curve", 1),
        wide("quintic, whole curve", 2),
    ];
    all.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn a_quintic_is_recovered() {
        let found = fits(&Restoring::Polynomial {
            c3: -3.12,
            c5: 8.288,
        });
        assert_near(found[3].c3, -3.12, 1e-9);
        assert_near(found[3].c5, 8.288, 1e-9);
        assert_near(
            found[3].range_deg,
            ((3.12 + (3.12f64.powi(2) + 4.0 * 8.288).sqrt()) / 16.576)
                .sqrt()
                .to_degrees(),
            1e-6,
        );
        assert!(found[0].range_deg < 25.0 && found[0].c3 < 0.0 && found[2].relative_error > 0.2);
    }
}
