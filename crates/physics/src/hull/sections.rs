//! Transverse sections of a closed mesh, and what the water immerses of them.

use super::mesh::{Edge, Face, Mesh, edges, undirected};
use crate::numerics::{extent, quadrature::gauss_nodes};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Points that lie within this share of the hull's breadth of a section's outline are dropped.
const THINNING: f64 = 1e-4;

/// A point (y, z) of a section. Its fields go by the names `x` and `y`.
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

/// Integrals over the immersed part of one section.
#[derive(Debug, Clone, Copy, Default)]
pub struct WetSection {
    pub area: f64,
    /// The integral of y over the area.
    pub moment_y: f64,
    /// The integral of z over the area.
    pub moment_z: f64,
    /// The breadth at the waterline.
    pub breadth: f64,
    /// The first moment of the waterline about y = 0.
    pub breadth_moment: f64,
    /// The second moment of the waterline about y = 0.
    pub breadth_inertia: f64,
    /// The sideways force under a sloping surface, per ρ·g.
    pub(super) sideways_force: f64,
    /// The moment of that force about the origin.
    pub(super) sideways_moment: f64,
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

/// Cuts at the Gauss points of equal panels.
pub(super) fn gauss_cuts(aft: f64, fore: f64, panels: usize) -> Vec<Cut> {
    gauss_nodes(aft, fore, panels)
        .map(|(x, weight)| Cut { x, weight })
        .collect()
}

/// The sections of the mesh at the Gauss points of equal panels.
pub fn at_gauss_points(mesh: &Mesh, [aft, fore]: [f64; 2], panels: usize) -> Vec<Section> {
    cut(mesh, &gauss_cuts(aft, fore, panels))
}

/// The sections of the mesh at `cuts`, which must ascend in x.
pub fn cut(mesh: &Mesh, cuts: &[Cut]) -> Vec<Section> {
    let mut crossed_faces: Vec<Vec<Face>> = vec![Vec::new(); cuts.len()];
    for &face in &mesh.faces {
        let [aft, fore] = extent(face.map(|vertex| mesh.vertices[vertex].x));
        let first = cuts.partition_point(|cut| cut.x <= aft);
        let end = cuts.partition_point(|cut| cut.x <= fore);
        for faces in &mut crossed_faces[first..end] {
            faces.push(face);
        }
    }
    let tolerance = THINNING * mesh.bounds().size().y;
    cuts.par_iter()
        .zip(crossed_faces)
        .map(|(cut, faces)| Section {
            x: cut.x,
            weight: cut.weight,
            outlines: outlines(mesh, &faces, cut.x, tolerance),
        })
        .collect()
}

/// The closed outlines in which the plane at `x` meets `faces`.
fn outlines(mesh: &Mesh, faces: &[Face], x: f64, tolerance: f64) -> Vec<Vec<Offset>> {
    // The outline enters each face by the edge that runs aft, and leaves it by the one that runs
    // forward. Linking edges, and not points, needs no tolerance.
    let is_aft = |vertex: usize| mesh.vertices[vertex].x < x;
    let mut onward: BTreeMap<Edge, Vec<Edge>> = BTreeMap::new();
    for &face in faces {
        let sides = edges(face);
        let entry = sides.iter().find(|&&[a, b]| !is_aft(a) && is_aft(b));
        let exit = sides.iter().find(|&&[a, b]| is_aft(a) && !is_aft(b));
        if let (Some(&entry), Some(&exit)) = (entry, exit) {
            let exits = onward.entry(undirected(entry)).or_default();
            exits.push(undirected(exit));
        }
    }

    let crossing = |edge: Edge| {
        let [a, b] = edge.map(|vertex| mesh.vertices[vertex]);
        (a + (b - a) * ((x - a.x) / (b.x - a.x))).yz()
    };
    let starts: Vec<Edge> = onward.keys().copied().collect();
    let mut outlines = Vec::new();
    for mut edge in starts {
        let mut outline = vec![crossing(edge)];
        while let Some(next) = onward.get_mut(&edge).and_then(Vec::pop) {
            outline.push(crossing(next));
            edge = next;
        }
        // The least that encloses an area is a triangle, with its first point repeated.
        if outline.len() > 3 {
            outlines.push(simplified(&outline, tolerance));
        }
    }
    outlines
}

/// Douglas and Peucker's thinning: drops the points that lie within `tolerance` of what remains.
pub(super) fn simplified(points: &[Offset], tolerance: f64) -> Vec<Offset> {
    let mut kept = vec![points[0]];
    let mut pending = vec![[0, points.len() - 1]];
    while let Some([first, last]) = pending.pop() {
        let mut farthest = None;
        let mut greatest = tolerance;
        for index in first + 1..last {
            let distance = distance_to_chord(points[index], points[first], points[last]);
            if distance > tolerance && distance >= greatest {
                farthest = Some(index);
                greatest = distance;
            }
        }
        match farthest {
            // The earlier half goes on top, so that the points are kept in their order.
            Some(index) => pending.extend([[index, last], [first, index]]),
            None => kept.push(points[last]),
        }
    }
    kept
}

fn distance_to_chord(point: Offset, from: Offset, to: Offset) -> f64 {
    let chord = to - from;
    let offset = point - from;
    let share = offset.dot(&chord) / chord.norm_squared().max(1e-300);
    (offset - chord * share.clamp(0.0, 1.0)).norm()
}

impl Section {
    /// The sides of all outlines.
    pub(super) fn sides(&self) -> impl Iterator<Item = [Offset; 2]> + '_ {
        let pairs = self.outlines.iter().flat_map(|outline| outline.windows(2));
        pairs.map(|pair| [pair[0], pair[1]])
    }

    /// The section turned into the heeled axes, with no side longer than `longest_side`.
    pub fn heeled(&self, heel: f64, longest_side: f64) -> Self {
        let rotation = nalgebra::Rotation2::new(heel);
        let mut outlines = Vec::with_capacity(self.outlines.len());
        for outline in &self.outlines {
            let mut points = vec![rotation * outline[0]];
            for side in outline.windows(2) {
                let parts = ((side[1] - side[0]).norm() / longest_side).ceil().max(1.0);
                for part in 1..=parts as usize {
                    points.push(rotation * side[0].lerp(&side[1], part as f64 / parts));
                }
            }
            outlines.push(points);
        }
        Self { outlines, ..*self }
    }

    /// What lies below the level z = `level`.
    pub fn below(&self, level: f64) -> WetSection {
        self.below_surface::<false>(|_| level)
    }

    /// What lies below z = `surface`(y). The sideways force is summed only if it is `SLOPING`.
    ///
    /// This is Green's theorem on vertical strips, which end on the surface and so need no
    /// waterline.
    pub(super) fn below_surface<const SLOPING: bool>(
        &self,
        surface: impl Fn(f64) -> f64,
    ) -> WetSection {
        let mut wet = WetSection::default();
        for outline in &self.outlines {
            for side in outline.windows(2) {
                let from = Sounding::new(side[0], surface(side[0].x));
                let to = Sounding::new(side[1], surface(side[1].x));
                wet.add::<SLOPING>(from, to);
            }
        }
        wet
    }
}

/// A point of an outline, with its depth below the surface.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sounding {
    y: f64,
    z: f64,
    depth: f64,
}

impl Sounding {
    /// `surface` is the z of the water above the point.
    #[inline(always)]
    pub(super) fn new(point: Offset, surface: f64) -> Self {
        Self {
            y: point.x,
            z: point.y,
            depth: surface - point.y,
        }
    }

    /// The z of the middle of the strip from this point up to the surface.
    #[inline(always)]
    fn half_way_up(self) -> f64 {
        self.z + 0.5 * self.depth
    }
}

impl WetSection {
    /// Adds the strips between the surface and the side from `a` to `b`.
    #[inline(always)]
    pub(super) fn add<const SLOPING: bool>(&mut self, mut a: Sounding, mut b: Sounding) {
        if a.depth <= 0.0 && b.depth <= 0.0 {
            return;
        }
        if a.depth < 0.0 || b.depth < 0.0 {
            let share = a.depth / (a.depth - b.depth);
            let crossing = Sounding {
                y: a.y + share * (b.y - a.y),
                z: a.z + share * (b.z - a.z),
                depth: 0.0,
            };
            if a.depth < 0.0 {
                a = crossing;
            } else {
                b = crossing;
            }
        }
        // The mean along the side of the depth times a linear function with these end values.
        let times_depth = |at_a: f64, at_b: f64| {
            (at_a * (2.0 * a.depth + b.depth) + at_b * (a.depth + 2.0 * b.depth)) / 6.0
        };
        let width = b.y - a.y;
        let mean_depth = 0.5 * (a.depth + b.depth);
        let mean_moment_z = times_depth(a.half_way_up(), b.half_way_up());
        self.area += width * mean_depth;
        self.moment_y += width * times_depth(a.y, b.y);
        self.moment_z += width * mean_moment_z;
        self.breadth += width;
        self.breadth_moment += width * 0.5 * (a.y + b.y);
        self.breadth_inertia += width * (a.y * a.y + a.y * b.y + b.y * b.y) / 3.0;
        if SLOPING {
            let surface_rise = b.z + b.depth - a.z - a.depth;
            self.sideways_moment += surface_rise * mean_moment_z;
            self.sideways_force += surface_rise * mean_depth;
        }
    }
}
