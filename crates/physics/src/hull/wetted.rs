//! The hull below its calm waterline. Heights are measured up from that waterline.

use super::floating::Floating;
use super::mesh::edges;
use super::sections::{self, Cut, Offset};
use super::{Point, Triangle};
use crate::numerics::{extent, largest, quadrature::gauss_nodes};

/// The wetted part of one section.
#[derive(Debug, Clone)]
pub struct WettedSection {
    pub x: f64,
    /// The length of hull that it stands for.
    pub weight: f64,
    /// At the waterline; zero where the section is wholly submerged.
    pub breadth: f64,
    pub draught: f64,
    pub area: f64,
    /// Its sides, which run anticlockwise.
    pub sides: Vec<[Offset; 2]>,
}

/// The part of the side from `a` to `b` whose `height` is below zero.
pub(super) fn below<P: Copy + std::ops::Mul<f64, Output = P> + std::ops::Add<Output = P>>(
    [a, b]: [P; 2],
    height: impl Fn(&P) -> f64,
) -> Option<[P; 2]> {
    let (first, second) = (height(&a), height(&b));
    let crossing = a * (second / (second - first)) + b * (first / (first - second));
    match (first < 0.0, second < 0.0) {
        (true, true) => Some([a, b]),
        (true, false) => Some([a, crossing]),
        (false, true) => Some([crossing, b]),
        (false, false) => None,
    }
}

impl Floating {
    /// The wetted surface.
    pub fn wetted_triangles(&self) -> Vec<Triangle> {
        let lowered = |p: Point| Point::new(p.x, p.y, p.z - self.upright.waterline(p.x));
        let wet_part = |triangle: Triangle| {
            let sides = edges(triangle.map(lowered))
                .into_iter()
                .filter_map(|side| below(side, |p| p.z));
            let mut corners: Vec<Point> = sides.flatten().collect();
            corners.dedup();
            (2..corners.len())
                .filter(|&i| corners[i] != corners[0])
                .map(|i| [corners[0], corners[i - 1], corners[i]])
                .collect::<Vec<_>>()
        };
        self.shell.mesh.triangles().flat_map(wet_part).collect()
    }

    /// Sections at the Gauss points of equal panels along the wetted length. Those that are dry are left out.
    pub fn wetted_sections(&self, panels: usize) -> Vec<WettedSection> {
        let [aft, fore] = self.wetted_ends();
        self.wetted_at(
            &gauss_nodes(aft, fore, panels)
                .map(|(x, weight)| Cut { x, weight })
                .collect::<Vec<_>>(),
        )
    }

    /// The same at the middles of equal slices.
    pub fn wetted_slices(&self, count: usize) -> Vec<WettedSection> {
        let [aft, fore] = self.wetted_ends();
        let width = (fore - aft) / count as f64;
        self.wetted_at(
            &(0..count)
                .map(|i| Cut {
                    x: aft + (i as f64 + 0.5) * width,
                    weight: width,
                })
                .collect::<Vec<_>>(),
        )
    }

    fn wetted_ends(&self) -> [f64; 2] {
        let submerged = self
            .shell
            .mesh
            .vertices
            .iter()
            .filter(|p| p.z < self.upright.waterline(p.x));
        extent(submerged.map(|p| p.x).chain(self.upright.ends))
    }

    fn wetted_at(&self, stations: &[Cut]) -> Vec<WettedSection> {
        let wetted = |section: &sections::Section| {
            let level = self.upright.waterline(section.x);
            let sides = section
                .outlines
                .iter()
                .flat_map(|outline| outline.windows(2));
            let lowered =
                |side: &[Offset]| [side[0], side[1]].map(|p| Offset::new(p.x, p.y - level));
            let sides: Vec<_> = sides
                .filter_map(|side| below(lowered(side), |p| p.y))
                .collect();
            let (wet, draught) = (
                section.below(level),
                largest(sides.iter().flatten().map(|p| p.y)),
            );
            let breadth = if wet.breadth > 1e-9 * self.upright.breadth {
                wet.breadth
            } else {
                0.0
            };
            WettedSection {
                x: section.x,
                weight: section.weight,
                breadth,
                draught,
                area: wet.area,
                sides,
            }
        };
        let least = 1e-7 * self.upright.breadth * self.upright.draught;
        let cut = sections::cut(&self.shell.mesh, stations);
        cut.iter()
            .map(wetted)
            .filter(|section| section.area > least)
            .collect()
    }
}
