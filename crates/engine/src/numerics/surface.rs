//! Two smooth functions of two variables, as bicubic B-splines on one even grid.

use super::real::{Real, Rows, Scalar};

/// The splines. Coordinates count cells, and the slopes vanish on all edges.
#[derive(Debug, Clone)]
pub struct Surface {
    cells: [usize; 2],
    /// For each y and each cell along x, the four control points of both functions.
    control: Rows<8>,
}

/// The control points of the spline through `values`, with one more beyond each end.
fn control_points(values: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let last = values.len() - 1;
    let mut points = [&[values[1]], values, &[values[last - 1]]].concat();
    // Each sweep cuts the error to a third or less.
    for _ in 0..26 {
        for (i, value) in values.iter().enumerate() {
            points[i + 1] =
                [0, 1].map(|k| 1.5 * value[k] - 0.25 * (points[i][k] + points[i + 2][k]));
        }
        (points[0], points[last + 2]) = (points[2], points[last]);
    }
    points
}

#[inline(always)]
fn weights<T: Real>(t: T) -> [T; 4] {
    let rest = -t + 1.0;
    let (near, far) = (t * t, rest * rest);
    [
        far * rest * (1.0 / 6.0),
        near * (t * 0.5 + -1.0) + 2.0 / 3.0,
        far * (rest * 0.5 + -1.0) + 2.0 / 3.0,
        near * t * (1.0 / 6.0),
    ]
}

impl Surface {
    /// The splines through values given for each y along x.
    pub fn new(values: &[Vec<[f64; 2]>]) -> Self {
        let along: Vec<_> = values.iter().map(|row| control_points(row)).collect();
        let across = |x: usize| control_points(&along.iter().map(|row| row[x]).collect::<Vec<_>>());
        let columns: Vec<_> = (0..along[0].len()).map(across).collect();
        let row = |y: usize| {
            columns
                .windows(4)
                .map(move |four| std::array::from_fn(|i| four[i % 4][y][i / 4]))
        };
        Self {
            cells: [values[0].len() - 1, values.len() - 1],
            control: Rows::new((0..values.len() + 2).flat_map(row).collect()),
        }
    }

    /// Both values, held at the edges. Use [`Real::on`], which is quicker for dual numbers.
    #[inline(always)]
    pub(super) fn at<T: Real>(&self, x: T, y: T) -> [T; 2] {
        let zero = x.constant(0.0);
        let x = x.max(zero).min(x.constant(self.cells[0] as f64));
        let y = y.max(zero).min(x.constant(self.cells[1] as f64));
        let (column, row) = (x.cell(self.cells[0] - 1), y.cell(self.cells[1] - 1));
        let (along, across) = (weights(x - column), weights(y - row));
        let (mut index, mut sums) = (row * self.cells[0] as f64 + column, [zero; 2]);
        for weight in across {
            let c = index.row(&self.control);
            sums[0] = sums[0]
                + weight * (along[0] * c[0] + along[1] * c[1] + along[2] * c[2] + along[3] * c[3]);
            sums[1] = sums[1]
                + weight * (along[0] * c[4] + along[1] * c[5] + along[2] * c[6] + along[3] * c[7]);
            index = index + self.cells[0] as f64;
        }
        sums
    }

    /// Both values for a number with fewer than `ORDERS` derivatives, by the chain rule.
    #[inline(always)]
    pub(super) fn expanded<const ORDERS: usize, T: Scalar>(&self, x: T, y: T) -> [T; 2] {
        let (dx, dy) = (x + -x.value(), y + -y.value());
        self.taylor::<ORDERS>(x.value(), y.value())
            .map(|terms| match terms.as_flattened() {
                &[value, by_y, by_x, _] => dx * by_x + dy * by_y + value,
                &[value, by_y, by_yy, by_x, by_xy, _, by_xx, ..] => {
                    dx * (dx * by_xx + dy * by_xy + by_x) + dy * (dy * by_yy + by_y) + value
                }
                plain => T::of(plain[0]),
            })
    }

    /// For each function, its Taylor coefficients: of order i in x and j in y at `[i][j]`, for i + j below `ORDERS`.
    #[inline(always)]
    fn taylor<const ORDERS: usize>(&self, x: f64, y: f64) -> [[[f64; ORDERS]; ORDERS]; 2] {
        let place = |value: f64, cells: usize| {
            let held = value.max(0.0).min(cells as f64);
            let cell = (held as usize).min(cells - 1);
            let (t, rest) = (held - cell as f64, cell as f64 + 1.0 - held);
            let slopes = [
                -0.5 * rest * rest,
                t * (1.5 * t - 2.0),
                rest * (2.0 - 1.5 * rest),
                0.5 * t * t,
            ];
            let bends = [0.5 * rest, 1.5 * t - 1.0, 1.5 * rest - 1.0, 0.5 * t];
            (
                cell,
                [
                    weights(t),
                    slopes,
                    if held == value { bends } else { [0.0; 4] },
                ],
            )
        };
        let ((column, along), (row, across)) = (place(x, self.cells[0]), place(y, self.cells[1]));
        let mut terms = [[[0.0; ORDERS]; ORDERS]; 2];
        for (j, across) in across.iter().enumerate().take(ORDERS) {
            let mut line = [0.0; 8];
            for (step, weight) in across.iter().enumerate() {
                let control = &self.control.double[(row + step) * self.cells[0] + column];
                (0..8).for_each(|k| line[k] += weight * control[k]);
            }
            for (i, along) in along.iter().enumerate().take(ORDERS - j) {
                (0..8).for_each(|k| terms[k / 4][i][j] += along[k % 4] * line[k]);
            }
        }
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::jet::{Jet, SecondJet};
    use crate::numerics::lanes::Lanes;
    use crate::testing::assert_near;

    #[test]
    fn every_number_type_sees_the_same_surface() {
        let exact = |x: f64, y: f64| {
            [
                (0.1 * x).cos() * (0.2 * y).cos(),
                (0.05 * x * (0.1 * y).cos()).cos(),
            ]
        };
        let grid: Vec<Vec<_>> = (0..30)
            .map(|y| (0..40).map(|x| exact(x.into(), y.into())).collect())
            .collect();
        let (surface, x, y) = (Surface::new(&grid), 12.3, 0.4);
        let seeded = |re: f64, slope: f64| SecondJet {
            re: Jet {
                re,
                eps: nalgebra::Vector4::repeat(slope),
            },
            eps: Jet::fixed(2.0 - slope),
        };
        let (quick, plain) = (
            SecondJet::on(&surface, seeded(x, 0.3), seeded(y, -0.7)),
            surface.at(seeded(x, 0.3), seeded(y, -0.7)),
        );
        let lanes = Lanes::splat(pulp::Scalar::new(), x);
        for k in 0..2 {
            assert_near(f64::on(&surface, x, y)[k], exact(x, y)[k], 1e-5);
            assert_near(
                Lanes::on(&surface, lanes, lanes.constant(y))[k].0[5].into(),
                exact(x, y)[k],
                1e-5,
            );
            for part in [quick[k].re - plain[k].re, quick[k].eps - plain[k].eps] {
                assert_near(part.re.abs() + part.eps.norm(), 0.0, 1e-12);
            }
        }
    }
}
