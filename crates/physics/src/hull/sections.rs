//! Transverse sections of a closed mesh, and what a wave immerses of them.

use super::equilibrium::{Attitude, Immersed};
use super::layered::Layered;
use super::mesh::{Mesh, edges, undirected};
use crate::numerics::{extent, quadrature::gauss_nodes};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// A point (y, z) of a section.
pub type Offset = nalgebra::Vector2<f64>;

/// The hull's outline at one station.
#[derive(Debug, Clone)]
pub struct Section {
    pub x: f64,
    /// The length of hull that this section stands for.
    pub weight: f64,
    /// Closed anticlockwise outlines, each ending on its first point.
    pub outlines: Vec<Vec<Offset>>,
}

/// A regular wave frozen in time: elevation = amplitude · cos(along·x + across·y − phase).
#[derive(Debug, Clone, Copy, Default)]
pub struct Profile {
    pub amplitude: f64,
    pub along: f64,
    pub across: f64,
    pub phase: f64,
}

/// Integrals over the immersed part of one section.
#[derive(Debug, Clone, Copy, Default)]
pub struct WetSection {
    pub area: f64,
    pub moment_y: f64,
    pub moment_z: f64,
    /// The breadth at the waterline.
    pub breadth: f64,
    /// The first moment of the waterline about y = 0.
    pub breadth_moment: f64,
    /// The second moment of the waterline about y = 0.
    pub breadth_inertia: f64,
    /// The moment about the origin of the sideways force under a sloping surface, and that force.
    pub(super) sideways: [f64; 2],
}

/// Where a section is to be cut.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    pub x: f64,
    /// The length of hull that the section stands for.
    pub weight: f64,
}

impl Cut {
    /// A cut for a section that is wanted for its shape alone, and enters no integral.
    pub fn at(x: f64) -> Self {
        Self { x, weight: 1.0 }
    }
}

/// Cuts the mesh at the Gauss points of equal panels between `from` and `to`.
pub fn at_gauss_points(mesh: &Mesh, [from, to]: [f64; 2], panels: usize) -> Vec<Section> {
    cut(
        mesh,
        &gauss_nodes(from, to, panels)
            .map(|(x, weight)| Cut { x, weight })
            .collect::<Vec<_>>(),
    )
}

/// Cuts the mesh at ascending stations, given as position and weight.
pub fn cut(mesh: &Mesh, stations: &[Cut]) -> Vec<Section> {
    type Edge = [usize; 2];
    let mut crossed: Vec<Vec<[usize; 3]>> = vec![Vec::new(); stations.len()];
    for &face in &mesh.faces {
        let [first, last] = extent(face.map(|v| mesh.vertices[v].x))
            .map(|x| stations.partition_point(|s| s.x <= x));
        crossed[first..last]
            .iter_mut()
            .for_each(|faces| faces.push(face));
    }
    let tolerance = 1e-4 * mesh.bounds().size().y;
    let section = |(&Cut { x, weight }, faces): (&Cut, Vec<[usize; 3]>)| {
        let mut pieces: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
        for face in faces {
            let aft = |vertex: usize| mesh.vertices[vertex].x < x;
            let crossing = |forward: bool| {
                edges(face)
                    .into_iter()
                    .find(|&[a, b]| aft(a) == forward && aft(b) != forward)
            };
            if let (Some(from), Some(to)) = (crossing(false), crossing(true)) {
                pieces
                    .entry(undirected(from))
                    .or_default()
                    .push(undirected(to));
            }
        }
        let point = |edge: Edge| {
            let [a, b] = edge.map(|v| mesh.vertices[v]);
            (a + (b - a) * ((x - a.x) / (b.x - a.x))).yz()
        };
        let mut outlines = Vec::new();
        for start in pieces.keys().copied().collect::<Vec<_>>() {
            let walk = std::iter::successors(Some(start), |edge| pieces.get_mut(edge)?.pop());
            let outline: Vec<Offset> = walk.map(point).collect();
            if outline.len() > 3 {
                outlines.push(simplified(&outline, tolerance));
            }
        }
        Section {
            x,
            weight,
            outlines,
        }
    };
    stations.par_iter().zip(crossed).map(section).collect()
}

/// Douglas and Peucker's thinning: drops the points that lie within `tolerance` of what remains.
pub(super) fn simplified(points: &[Offset], tolerance: f64) -> Vec<Offset> {
    let (mut kept, mut pending) = (vec![points[0]], vec![(0, points.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        let chord = points[last] - points[first];
        let distance = |i: usize| {
            let offset = points[i] - points[first];
            (offset
                - chord * (offset.dot(&chord) / chord.norm_squared().max(1e-300)).clamp(0.0, 1.0))
            .norm()
        };
        match (first + 1..last)
            .map(|i| (distance(i), i))
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((worst, i)) if worst > tolerance => pending.extend([(i, last), (first, i)]),
            _ => kept.push(points[last]),
        }
    }
    kept
}

impl Section {
    /// The section turned into the heeled axes, with no side longer than `longest`.
    pub fn heeled(&self, heel: f64, longest: f64) -> Self {
        let rotation = nalgebra::Rotation2::new(heel);
        let turn = |outline: &Vec<Offset>| {
            let mut points = vec![rotation * outline[0]];
            for side in outline.windows(2) {
                let parts = ((side[1] - side[0]).norm() / longest).ceil().max(1.0);
                points.extend(
                    (1..=parts as usize)
                        .map(|i| rotation * side[0].lerp(&side[1], i as f64 / parts)),
                );
            }
            points
        };
        Self {
            outlines: self.outlines.iter().map(turn).collect(),
            ..*self
        }
    }

    /// What lies below the level z = `level`.
    pub fn below(&self, level: f64) -> WetSection {
        self.below_surface::<false>(|_| level)
    }

    /// Green's theorem on vertical strips, which end on the surface and so need no waterline.
    fn below_surface<const SLOPING: bool>(&self, surface: impl Fn(f64) -> f64) -> WetSection {
        let mut wet = WetSection::default();
        for outline in &self.outlines {
            for side in outline.windows(2) {
                wet.add::<SLOPING>([side[0], side[1]].map(|p| [p.x, p.y, surface(p.x) - p.y]));
            }
        }
        wet
    }
}

impl WetSection {
    /// Adds the strips above one side, whose ends are given as y, z and depth.
    #[inline(always)]
    pub(super) fn add<const SLOPING: bool>(&mut self, [mut a, mut b]: [[f64; 3]; 2]) {
        if a[2] <= 0.0 && b[2] <= 0.0 {
            return;
        }
        if a[2] < 0.0 || b[2] < 0.0 {
            let share = a[2] / (a[2] - b[2]);
            let crossing = [
                a[0] + share * (b[0] - a[0]),
                a[1] + share * (b[1] - a[1]),
                0.0,
            ];
            if a[2] < 0.0 {
                a = crossing
            } else {
                b = crossing
            }
        }
        let ([y0, z0, d0], [y1, z1, d1]) = (a, b);
        let times_depth = |f0: f64, f1: f64| (f0 * (2.0 * d0 + d1) + f1 * (d0 + 2.0 * d1)) / 6.0;
        let (width, depth, height) = (
            y1 - y0,
            0.5 * (d0 + d1),
            times_depth(z0 + 0.5 * d0, z1 + 0.5 * d1),
        );
        self.area += width * depth;
        self.moment_y += width * times_depth(y0, y1);
        self.moment_z += width * height;
        self.breadth += width;
        self.breadth_moment += width * 0.5 * (y0 + y1);
        self.breadth_inertia += width * (y0 * y0 + y0 * y1 + y1 * y1) / 3.0;
        if SLOPING {
            let rise = z1 + d1 - z0 - d0;
            self.sideways[0] += rise * height;
            self.sideways[1] += rise * depth;
        }
    }
}

/// What `wave` immerses of heeled sections, with hydrostatic pressure below the local surface.
///
/// Where the surface slopes across the ship, the pressure also pushes sideways. The moment of that force about the
/// height `centre` is folded into the transverse moment, so that a very long beam wave acts as a tilt of the horizon.
pub(super) fn immersed(heeled: &[Layered], at: Attitude, wave: &Profile, centre: f64) -> Immersed {
    let mut sum = Immersed::default();
    for layered in heeled {
        let section @ Section { x, weight, .. } = &layered.section;
        let surface = |y: f64| {
            at.level
                + at.trim * x
                + wave.amplitude * (wave.along * x + wave.across * y - wave.phase).cos()
        };
        let wet = if wave.across == 0.0 {
            layered.below(surface(0.0))
        } else {
            section.below_surface::<true>(surface)
        };
        sum.volume += weight * wet.area;
        sum.moment.x += weight * wet.area * x;
        sum.moment.y += weight * (wet.moment_y + wet.sideways[0] - centre * wet.sideways[1]);
        sum.moment.z += weight * wet.moment_z;
        sum.area += weight * wet.breadth;
        sum.area_x += weight * wet.breadth * x;
        sum.area_xx += weight * wet.breadth * x * x;
        sum.area_y += weight * wet.breadth_moment;
        sum.area_yy += weight * wet.breadth_inertia;
    }
    sum
}
