//! Linear and cubic interpolation.

use super::Complex;
use super::real::{Real, Rows};
use serde::{Deserialize, Serialize};

/// The interval of the ascending `xs` (at least two) that holds `x`, and how far along it `x` lies, from 0 to 1.
pub fn bracket(xs: &[f64], x: f64) -> (usize, f64) {
    let i = xs.partition_point(|&knot| knot <= x).clamp(1, xs.len() - 1) - 1;
    (i, ((x - xs[i]) / (xs[i + 1] - xs[i])).clamp(0.0, 1.0))
}

/// Linear interpolation over the ascending `xs`. The end values hold beyond the ends.
pub fn linear(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    if xs.len() == 1 {
        return ys[0];
    }
    let (i, share) = bracket(xs, x);
    ys[i] + share * (ys[i + 1] - ys[i])
}

/// Coefficients, lowest power first, of the cubic on 0 to 1 with these values and slopes at its ends.
pub fn hermite<T: Real>([y0, y1]: [T; 2], [slope0, slope1]: [T; 2]) -> [T; 4] {
    [
        y0,
        slope0,
        (y1 - y0) * 3.0 - slope0 * 2.0 - slope1,
        (y0 - y1) * 2.0 + slope0 + slope1,
    ]
}

/// The cubic with these coefficients, lowest power first, at `t`.
#[inline(always)]
pub fn cubic<T: Real>([a, b, c, d]: [T; 4], t: T) -> T {
    d.mul_add(t, c).mul_add(t, b).mul_add(t, a)
}

/// A cubic spline with a continuous second derivative.
#[derive(Debug, Clone)]
pub struct Spline {
    knots: Vec<f64>,
    values: Vec<f64>,
    slopes: Vec<f64>,
}

impl Spline {
    /// The spline through at least two points with ascending `knots`.
    ///
    /// It starts with the given slope or else without curvature, as an odd function does. Its last piece is a parabola.
    pub fn new(knots: &[f64], values: &[f64], first_slope: Option<f64>) -> Self {
        let n = knots.len();
        let width = |i: usize| knots[i + 1] - knots[i];
        let chord = |i: usize| (values[i + 1] - values[i]) / width(i);
        let (mut upper, mut slopes) = (vec![0.0; n], vec![0.0; n]);
        (upper[0], slopes[0]) = first_slope.map_or((0.5, 1.5 * chord(0)), |slope| (0.0, slope));
        for i in 1..n {
            let (lower, diagonal, above, right) = if i == n - 1 {
                (1.0, 1.0, 0.0, 2.0 * chord(i - 1))
            } else {
                let (before, after) = (width(i - 1), width(i));
                (
                    after,
                    2.0 * (before + after),
                    before,
                    3.0 * (after * chord(i - 1) + before * chord(i)),
                )
            };
            let pivot = diagonal - lower * upper[i - 1];
            upper[i] = above / pivot;
            slopes[i] = (right - lower * slopes[i - 1]) / pivot;
        }
        for i in (0..n - 1).rev() {
            slopes[i] -= upper[i] * slopes[i + 1];
        }
        Self {
            knots: knots.to_vec(),
            values: values.to_vec(),
            slopes,
        }
    }

    /// The value and the slope at `x`, held at the ends.
    pub fn at(&self, x: f64) -> (f64, f64) {
        let (i, t) = bracket(&self.knots, x);
        let width = self.knots[i + 1] - self.knots[i];
        let piece = hermite(
            [self.values[i], self.values[i + 1]],
            [self.slopes[i] * width, self.slopes[i + 1] * width],
        );
        (
            cubic(piece, t),
            (piece[1] + t * (2.0 * piece[2] + 3.0 * t * piece[3])) / width,
        )
    }

    /// The last knot.
    pub fn end(&self) -> f64 {
        self.knots[self.knots.len() - 1]
    }
}

/// A [`Spline`] through complex values.
#[derive(Debug, Clone)]
pub struct ComplexSpline([Spline; 2]);

impl ComplexSpline {
    pub fn new(knots: &[f64], values: &[Complex]) -> Self {
        let part = |read: fn(&Complex) -> f64| {
            Spline::new(knots, &values.iter().map(read).collect::<Vec<_>>(), None)
        };
        Self([part(|value| value.re), part(|value| value.im)])
    }

    /// The value at `x`, held at the ends.
    pub fn at(&self, x: f64) -> Complex {
        Complex::new(self.0[0].at(x).0, self.0[1].at(x).0)
    }

    pub fn end(&self) -> f64 {
        self.0[0].end()
    }
}

/// An odd function as cubics on equal cells, which needs no search. It goes on straight past its end.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct OddCurve {
    cells_per_unit: f64,
    cubics: Rows<4>,
}

impl OddCurve {
    /// Samples a spline that starts at the origin on `cells` cells.
    pub fn new(spline: &Spline, cells: usize) -> Self {
        let width = spline.end() / cells as f64;
        let nodes: Vec<_> = super::spaced(0.0, spline.end(), cells)
            .map(|x| spline.at(x))
            .collect();
        let mut cubics: Vec<_> = nodes
            .windows(2)
            .map(|n| hermite([n[0].0, n[1].0], [n[0].1 * width, n[1].1 * width]))
            .collect();
        cubics.push([nodes[cells].0, nodes[cells].1 * width, 0.0, 0.0]);
        Self {
            cells_per_unit: 1.0 / width,
            cubics: Rows::new(cubics),
        }
    }

    /// The value at `x`.
    #[inline(always)]
    pub fn at<T: Real>(&self, x: T) -> T {
        let position = x.abs() * self.cells_per_unit;
        let cell = position.cell(self.cubics.last());
        cubic(cell.row(&self.cubics), position - cell) * x.side()
    }

    /// Where the data end.
    pub fn end(&self) -> f64 {
        self.cubics.last() as f64 / self.cells_per_unit
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::spaced;
    use crate::testing::assert_near;

    #[test]
    fn an_odd_curve_follows_a_sine_on_both_sides() {
        let knots: Vec<f64> = spaced(0.0, 1.2, 20).map(|x| x + 0.1 * x * x).collect();
        let values: Vec<f64> = knots.iter().map(|x| x.sin()).collect();
        for first_slope in [None, Some(1.0)] {
            let spline = Spline::new(&knots, &values, first_slope);
            assert_near(spline.at(0.0).1, 1.0, 1e-6);
            let curve = OddCurve::new(&spline, 100);
            spaced(-1.3, 1.3, 77).for_each(|x| assert_near(curve.at(x), x.sin(), 5e-6));
        }
    }
}
