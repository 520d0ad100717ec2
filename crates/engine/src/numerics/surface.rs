//! Two smooth functions of two variables, as bicubic B-splines on one even grid.

use super::real::{Bivariate, Real, Rows, Scalar};

/// Each Gauss-Seidel sweep cuts the control points' error to a third or less, so this many leave
/// less than 1e-12 of it.
const SWEEPS: usize = 26;

/// The splines. Coordinates count cells, and the slopes vanish on all edges.
#[derive(Debug, Clone)]
pub struct Surface {
    x_cells: usize,
    y_cells: usize,
    /// For each y and each cell along x, the four control points of both functions.
    control: Rows<8>,
}

/// The control points of the spline through `values`, with one more beyond each end.
fn control_points(values: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let last = values.len() - 1;
    let mut points = [&[values[1]], values, &[values[last - 1]]].concat();
    for _ in 0..SWEEPS {
        for (i, value) in values.iter().enumerate() {
            points[i + 1] =
                [0, 1].map(|k| 1.5 * value[k] - 0.25 * (points[i][k] + points[i + 2][k]));
        }
        // Mirroring the ends makes the slopes vanish there.
        points[0] = points[2];
        points[last + 2] = points[last];
    }
    points
}

/// The four cubic B-splines that reach into a cell, a share `t` of the way through it.
#[inline(always)]
fn weights<T: Real>(t: T) -> [T; 4] {
    let rest = -t + 1.0;
    let near = t * t;
    let far = rest * rest;
    [
        far * rest * (1.0 / 6.0),
        near * (t * 0.5 + -1.0) + 2.0 / 3.0,
        far * (rest * 0.5 + -1.0) + 2.0 / 3.0,
        near * t * (1.0 / 6.0),
    ]
}

/// The B-splines at one coordinate.
struct Basis {
    cell: usize,
    /// Their Taylor coefficients by order: the values, the slopes, and half the second derivatives.
    orders: [[f64; 4]; 3],
}

impl Basis {
    #[inline(always)]
    fn at(coordinate: f64, cells: usize) -> Self {
        let held = coordinate.max(0.0).min(cells as f64);
        let cell = (held as usize).min(cells - 1);
        let t = held - cell as f64;
        let rest = cell as f64 + 1.0 - held;
        let slopes = [
            -0.5 * rest * rest,
            t * (1.5 * t - 2.0),
            rest * (2.0 - 1.5 * rest),
            0.5 * t * t,
        ];
        // Beyond an edge the surface is level.
        let bends = if held == coordinate {
            [0.5 * rest, 1.5 * t - 1.0, 1.5 * rest - 1.0, 0.5 * t]
        } else {
            [0.0; 4]
        };
        Self {
            cell,
            orders: [weights(t), slopes, bends],
        }
    }
}

impl Surface {
    /// The splines through values given for each y along x.
    pub fn new(values: &[Vec<[f64; 2]>]) -> Self {
        let along: Vec<_> = values.iter().map(|row| control_points(row)).collect();
        let mut columns = Vec::new();
        for x in 0..along[0].len() {
            let column: Vec<_> = along.iter().map(|row| row[x]).collect();
            columns.push(control_points(&column));
        }
        let mut control = Vec::new();
        for y in 0..values.len() + 2 {
            for four in columns.windows(4) {
                control.push(std::array::from_fn(|i| four[i % 4][y][i / 4]));
            }
        }
        Self {
            x_cells: values[0].len() - 1,
            y_cells: values.len() - 1,
            control: Rows::new(control),
        }
    }

    /// Both values, held at the edges.
    #[inline(always)]
    pub fn at<T: Real>(&self, x: T, y: T) -> [T; 2] {
        T::evaluate(self, x, y)
    }

    /// Each function's Taylor coefficients. That of order i in x and j in y is at `[i][j]`, for
    /// i + j below `ORDERS`.
    #[inline(always)]
    fn taylor<const ORDERS: usize>(&self, x: f64, y: f64) -> [[[f64; ORDERS]; ORDERS]; 2] {
        let in_x = Basis::at(x, self.x_cells);
        let in_y = Basis::at(y, self.y_cells);
        let mut terms = [[[0.0; ORDERS]; ORDERS]; 2];
        for (j, across) in in_y.orders.iter().enumerate().take(ORDERS) {
            let mut line = [0.0; 8];
            for (step, weight) in across.iter().enumerate() {
                let control = &self.control.double[(in_y.cell + step) * self.x_cells + in_x.cell];
                for k in 0..8 {
                    line[k] += weight * control[k];
                }
            }
            for (i, along) in in_x.orders.iter().enumerate().take(ORDERS - j) {
                for k in 0..8 {
                    terms[k / 4][i][j] += along[k % 4] * line[k];
                }
            }
        }
        terms
    }
}

/// The sum of a Taylor series, whose square of coefficients is given row by row.
#[inline(always)]
fn series<T: Scalar>(coefficients: &[f64], dx: T, dy: T) -> T {
    match *coefficients {
        [value, by_y, by_x, _] => dx * by_x + dy * by_y + value,
        [value, by_y, by_yy, by_x, by_xy, _, by_xx, ..] => {
            dx * (dx * by_xx + dy * by_xy + by_x) + dy * (dy * by_yy + by_y) + value
        }
        _ => T::of(coefficients[0]),
    }
}

impl Bivariate for Surface {
    #[inline(always)]
    fn directly<T: Real>(&self, x: T, y: T) -> [T; 2] {
        let zero = x.constant(0.0);
        let x = x.max(zero).min(x.constant(self.x_cells as f64));
        let y = y.max(zero).min(x.constant(self.y_cells as f64));
        let column = x.cell_index(self.x_cells - 1);
        let row = y.cell_index(self.y_cells - 1);
        let along = weights(x - column);
        let across = weights(y - row);
        let mut index = row * self.x_cells as f64 + column;
        let mut sums = [zero; 2];
        for weight in across {
            let c = index.gather(&self.control);
            let first = along[0] * c[0] + along[1] * c[1] + along[2] * c[2] + along[3] * c[3];
            let second = along[0] * c[4] + along[1] * c[5] + along[2] * c[6] + along[3] * c[7];
            sums[0] = sums[0] + weight * first;
            sums[1] = sums[1] + weight * second;
            index = index + self.x_cells as f64;
        }
        sums
    }

    #[inline(always)]
    fn by_chain_rule<const ORDERS: usize, T: Scalar>(&self, x: T, y: T) -> [T; 2] {
        // These have the value zero, and carry only the derivatives.
        let dx = x + -x.value();
        let dy = y + -y.value();
        let [first, second] = self.taylor::<ORDERS>(x.value(), y.value());
        [
            series(first.as_flattened(), dx, dy),
            series(second.as_flattened(), dx, dy),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::jet::{Jet, SecondJet};
    use crate::numerics::lanes::Lanes;
    use crate::testing::assert_near;

    fn exact(x: f64, y: f64) -> [f64; 2] {
        [
            (0.1 * x).cos() * (0.2 * y).cos(),
            (0.05 * x * (0.1 * y).cos()).cos(),
        ]
    }

    fn seeded(re: f64, slope: f64) -> SecondJet {
        SecondJet {
            re: Jet {
                re,
                eps: nalgebra::Vector4::repeat(slope),
            },
            eps: Jet::fixed(2.0 - slope),
        }
    }

    #[test]
    fn every_number_type_sees_the_same_surface() {
        let grid: Vec<Vec<_>> = (0..30)
            .map(|y| (0..40).map(|x| exact(x.into(), y.into())).collect())
            .collect();
        let surface = Surface::new(&grid);
        let x = 12.3;
        let y = 0.4;
        let quick = surface.at(seeded(x, 0.3), seeded(y, -0.7));
        let plain = surface.directly(seeded(x, 0.3), seeded(y, -0.7));
        let simd = pulp::Scalar::new();
        let lanes = surface.at(Lanes::splat(simd, x), Lanes::splat(simd, y));
        for k in 0..2 {
            assert_near(surface.at(x, y)[k], exact(x, y)[k], 1e-5);
            assert_near(lanes[k].values[5].into(), exact(x, y)[k], 1e-5);
            for part in [quick[k].re - plain[k].re, quick[k].eps - plain[k].eps] {
                assert_near(part.re.abs() + part.eps.norm(), 0.0, 1e-12);
            }
        }
    }
}
