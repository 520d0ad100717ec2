//! The potentials of the six modes, from Green's identity with one value on each panel.
//!
//! On the hull, 4·π·φ − ∮ (φ(Q) − φ)·∂G₀/∂n − ∮ φ(Q)·∂(G − G₀)/∂n = −∮ G·∂φ/∂n, where G₀ is
//! 1/r + 1/r′. That form holds on a corner too, and a small gap in the surface hardly upsets it.

use super::green::{self, Influence};
use super::panels::{Panel, Shaped, normal_velocities};
use crate::hull::Point;
use crate::hull::mesh::{area_vector, centroid, edges};
use crate::numerics::{Complex, largest};
use nalgebra::{DMatrix, Vector6};
use rayon::prelude::*;
use std::f64::consts::PI;

/// Beyond so many times its radius, a panel or a triangle acts as a point.
const FAR: f64 = 6.0;
/// Over a square, the mean logarithm of the distance from the centre is that of this share of a side.
const MEAN_DISTANCE: f64 = 0.35;

pub const MODES: usize = 6;

/// A row for each panel, and a column for each mode.
pub type Potentials = DMatrix<Complex>;

/// The integrals of 1/r over a panel.
#[derive(Clone, Copy, Default)]
struct Steady {
    dipole: f64,
    /// With the normal velocities as weights.
    sources: Vector6<f64>,
}

impl Steady {
    fn add(&mut self, influence: Influence, area: f64, flux: &Vector6<f64>) {
        self.dipole += influence.dipole;
        self.sources += flux * (influence.source / area);
    }

    fn of(shaped: &Shaped, point: Point) -> Self {
        let mut sum = Self::default();
        let Panel {
            centre, area, flux, ..
        } = shaped.panel;
        if (point - centre).norm() > FAR * shaped.radius {
            sum.add(
                green::from_afar(area, flux.xyz(), point - centre),
                area,
                &flux,
            );
            return sum;
        }
        for triangle in &shaped.triangles {
            let (centre, normal) = (centroid(triangle), area_vector(triangle));
            let longest = largest(edges(*triangle).map(|[a, b]| (b - a).norm_squared()));
            let influence = if (point - centre).norm_squared() > FAR * FAR * longest {
                green::from_afar(normal.norm(), normal, point - centre)
            } else {
                green::of_triangle(triangle, point)
            };
            sum.add(influence, normal.norm(), &normal_velocities(centre, normal));
        }
        sum
    }
}

/// A point at which the equation is to hold, with each panel's influence on it and on its image.
struct Collocation {
    point: Point,
    direct: Vec<Steady>,
    image: Vec<Steady>,
}

/// The equations, so far as they do not depend on the frequency.
pub struct Equations<'a> {
    panels: &'a [Shaped],
    collocations: Vec<Collocation>,
}

/// What a panel adds to the matrix, and to the right sides, beyond the terms of G₀.
struct Terms {
    dipole: Complex,
    sources: Vector6<Complex>,
}

impl<'a> Equations<'a> {
    pub fn new(panels: &'a [Shaped]) -> Self {
        let on = |point: Point| panels.iter().map(|each| Steady::of(each, point)).collect();
        let collocation = |&Shaped { collocation, .. }: &Shaped| Collocation {
            point: collocation,
            direct: on(collocation),
            image: on(collocation.component_mul(&Point::new(1.0, 1.0, -1.0))),
        };
        Self {
            panels,
            collocations: panels.par_iter().map(collocation).collect(),
        }
    }

    /// `None` means that the equations are singular.
    fn solve(&self, surface: &dyn Fn(Point, &Panel, &Steady) -> Terms) -> Option<Potentials> {
        let count = self.panels.len();
        let mut matrix = DMatrix::from_diagonal_element(count, count, Complex::from(4.0 * PI));
        let mut right_sides = Potentials::zeros(count, MODES);
        for (row, at) in self.collocations.iter().enumerate() {
            let mut sources = Vector6::zeros();
            for (column, shaped) in self.panels.iter().enumerate() {
                let (direct, image) = (&at.direct[column], &at.image[column]);
                let terms = surface(at.point, &shaped.panel, image);
                matrix[(row, row)] += direct.dipole + image.dipole;
                matrix[(row, column)] -= direct.dipole + image.dipole + terms.dipole;
                sources -= (direct.sources + image.sources).map(Complex::from) + terms.sources;
            }
            right_sides.set_row(row, &sources.transpose());
        }
        let solved = matrix.lu().solve(&right_sides)?;
        solved.iter().all(|z| z.is_finite()).then_some(solved)
    }

    pub fn at(&self, wave_number: f64) -> Option<Potentials> {
        self.solve(&|point, panel, image| {
            let offset = (panel.centre - point).xy();
            let distance = offset.norm().max(MEAN_DISTANCE * panel.area.sqrt());
            let depth = -(panel.centre.z + point.z);
            let waves = green::waves(wave_number * distance, wave_number * depth);
            let outward = panel.flux.xy().dot(&offset) / distance.powi(2);
            let upward = wave_number * panel.flux.z * waves.value + image.sources.z;
            let scale = 2.0 * wave_number;
            Terms {
                dipole: scale * (outward * waves.slope + upward),
                sources: panel.flux.map(|flux| scale * flux * waves.value),
            }
        })
    }

    /// There the Green function is 1/r − 1/r′.
    pub fn at_infinite_frequency(&self) -> Option<Potentials> {
        self.solve(&|_, _, image| Terms {
            dipole: (-2.0 * image.dipole).into(),
            sources: (-2.0 * image.sources).map(Complex::from),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::floating::Height;
    use crate::hull::floating::tests::floated;
    use crate::hull::heeled::panels;
    use crate::hull::hydrodynamics::SWAY;
    use crate::hull::{Triangle, mesh::has_three_corners};
    use crate::testing::assert_near;

    /// Of radius 1, around the point (0, 0, 1).
    fn sphere() -> Vec<Triangle> {
        const STEPS: usize = 32;
        let point = |ring: usize, step: usize| {
            let along = PI * ring as f64 / STEPS as f64;
            let around = PI * (step % (2 * STEPS)) as f64 / STEPS as f64;
            let radius = if ring.is_multiple_of(STEPS) {
                0.0
            } else {
                along.sin()
            };
            Point::new(
                along.cos(),
                radius * around.cos(),
                1.0 + radius * around.sin(),
            )
        };
        let mut triangles = Vec::new();
        for (ring, step) in (0..STEPS).flat_map(|ring| (0..2 * STEPS).map(move |at| (ring, at))) {
            let [a, b] = [point(ring, step), point(ring + 1, step)];
            let [c, d] = [point(ring + 1, step + 1), point(ring, step + 1)];
            triangles.extend([[a, b, c], [a, c, d]].into_iter().filter(has_three_corners));
        }
        triangles
    }

    /// The values are those of Hulme (1982), table 2. A heel does not change a hemisphere.
    #[test]
    fn a_hemisphere_has_its_known_added_mass_and_damping_in_sway() {
        let shaped = panels::heeled(&floated(&sphere(), 1.0, Height::Kg(0.5)), 0.05);
        let equations = Equations::new(&shaped);
        for (potentials, added_mass, damping) in [
            (equations.at(1e-3), 0.5, 0.0),
            (equations.at(0.5), 0.6439, 0.0987),
            (equations.at(1.0), 0.5740, 0.3535),
            (equations.at_infinite_frequency(), 0.2732, 0.0),
        ] {
            let potentials = potentials.unwrap();
            let in_sway = potentials.column(SWAY);
            let forces = (shaped.iter().zip(&in_sway))
                .map(|(each, potential)| -each.panel.flux[SWAY] * potential);
            let per_displacement = forces.sum::<Complex>() / (2.0 / 3.0 * PI);
            assert_near(per_displacement.re, added_mass, 0.012);
            assert_near(-per_displacement.im, damping, 0.012);
        }
    }
}
