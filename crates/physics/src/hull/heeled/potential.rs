//! The potentials of sway, roll and yaw, from Green's identity with one value on each panel.
//!
//! On the hull, 4·π·φ − ∮ (φ(Q) − φ)·∂G₀/∂n − ∮ φ(Q)·∂(G − G₀)/∂n = −∮ G·∂φ/∂n, where G₀ is
//! 1/r + 1/r′. That form holds on a corner too, and a small gap in the surface hardly upsets it.

use super::green::{self, Influence};
use super::panels::{Panel, Shaped, normal_velocities};
use crate::hull::Point;
use crate::hull::hydrodynamics::LATERAL;
use crate::hull::mesh::{area_vector, centroid, edges};
use crate::numerics::{Complex, largest};
use nalgebra::{DMatrix, Vector3, Vector6};
use rayon::prelude::*;
use std::f64::consts::PI;

/// Beyond so many times its radius, a panel or a triangle acts as a point.
const FAR: f64 = 6.0;
/// Over a square, the mean logarithm of the distance from the centre is that of this share of a side.
const MEAN_DISTANCE: f64 = 0.35;

/// A row for each panel, and a column for each of sway, roll and yaw.
pub type Potentials = DMatrix<Complex>;

fn lateral(velocities: &Vector6<f64>) -> Vector3<f64> {
    Vector3::from(LATERAL.map(|mode| velocities[mode]))
}

/// The integrals of 1/r over a panel.
#[derive(Clone, Copy, Default)]
struct Steady {
    dipole: f64,
    /// With the normal velocities as weights.
    sources: Vector3<f64>,
    /// With the upward part of the normal as a weight.
    upward: f64,
}

impl Steady {
    fn add(&mut self, influence: Influence, area: f64, flux: &Vector6<f64>) {
        let mean = influence.source / area;
        self.dipole += influence.dipole;
        self.sources += lateral(flux) * mean;
        self.upward += flux.z * mean;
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
    sources: Vector3<Complex>,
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
        let mut right_sides = Potentials::zeros(count, LATERAL.len());
        for (row, at) in self.collocations.iter().enumerate() {
            let mut sources = Vector3::zeros();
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
            let upward = wave_number * panel.flux.z * waves.value + image.upward;
            let scale = 2.0 * wave_number;
            Terms {
                dipole: scale * (outward * waves.slope + upward),
                sources: lateral(&panel.flux).map(|flux| scale * flux * waves.value),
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
