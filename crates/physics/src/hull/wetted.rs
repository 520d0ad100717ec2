//! The hull below its calm waterline. Heights are measured up from that waterline.

use super::floating::Floating;
use super::mesh::{edges, part_below};
use super::sections::{self, Cut, Offset, Section};
use super::{Point, Triangle};
use crate::numerics::{extent, largest};

/// A waterline narrower than this share of the ship's breadth is only rounding.
const LEAST_BREADTH: f64 = 1e-9;
/// A section is dry if its wetted area is below this share of breadth times draught.
const LEAST_AREA: f64 = 1e-7;

/// The wetted part of one section.
#[derive(Debug, Clone)]
pub struct WettedSection {
    pub x: f64,
    /// The length of hull that it stands for.
    pub weight: f64,
    /// The breadth at the waterline; zero where the section is wholly submerged.
    pub breadth: f64,
    pub draught: f64,
    pub area: f64,
    /// Its sides, which run anticlockwise.
    pub sides: Vec<[Offset; 2]>,
}

impl Floating {
    /// The wetted surface.
    pub fn wetted_triangles(&self) -> Vec<Triangle> {
        let lowered =
            |point: Point| Point::new(point.x, point.y, point.z - self.upright.waterline(point.x));
        let mut wetted = Vec::new();
        for triangle in self.shell.mesh.triangles() {
            let mut corners: Vec<Point> = Vec::new();
            for side in edges(triangle.map(lowered)) {
                if let Some(wet_side) = part_below(side, |point| point.z) {
                    corners.extend(wet_side);
                }
            }
            corners.dedup();
            // A fan covers the wet polygon, whose last corner may repeat its first.
            for index in 2..corners.len() {
                if corners[index] != corners[0] {
                    wetted.push([corners[0], corners[index - 1], corners[index]]);
                }
            }
        }
        wetted
    }

    /// Sections at the Gauss points of equal panels along the wetted length. Dry ones are left out.
    pub fn wetted_sections(&self, panels: usize) -> Vec<WettedSection> {
        let [aft, fore] = self.wetted_ends();
        self.wetted_at(&sections::gauss_cuts(aft, fore, panels))
    }

    /// Sections at the middles of equal slices of the wetted length. Dry ones are left out.
    pub fn wetted_slices(&self, count: usize) -> Vec<WettedSection> {
        let [aft, fore] = self.wetted_ends();
        let width = (fore - aft) / count as f64;
        let middle_of = |slice: usize| Cut {
            x: aft + (slice as f64 + 0.5) * width,
            weight: width,
        };
        let cuts: Vec<Cut> = (0..count).map(middle_of).collect();
        self.wetted_at(&cuts)
    }

    /// The ends of the hull under water, which a bulb or a rudder puts beyond the waterline's.
    fn wetted_ends(&self) -> [f64; 2] {
        let vertices = self.shell.mesh.vertices.iter();
        let submerged = vertices.filter(|point| point.z < self.upright.waterline(point.x));
        extent(submerged.map(|point| point.x).chain(self.upright.ends))
    }

    fn wetted_at(&self, cuts: &[Cut]) -> Vec<WettedSection> {
        let least_area = LEAST_AREA * self.upright.breadth * self.upright.draught;
        sections::cut(&self.shell.mesh, cuts)
            .iter()
            .map(|section| self.wetted_part(section))
            .filter(|section| section.area > least_area)
            .collect()
    }

    fn wetted_part(&self, section: &Section) -> WettedSection {
        let level = self.upright.waterline(section.x);
        let lowered = |point: Offset| Offset::new(point.x, point.y - level);
        let sides: Vec<[Offset; 2]> = section
            .sides()
            .filter_map(|side| part_below(side.map(lowered), |point| point.y))
            .collect();
        let wet = section.below(level);
        let pierces_surface = wet.breadth > LEAST_BREADTH * self.upright.breadth;
        WettedSection {
            x: section.x,
            weight: section.weight,
            breadth: if pierces_surface { wet.breadth } else { 0.0 },
            draught: largest(sides.as_flattened().iter().map(|point| point.y)),
            area: wet.area,
            sides,
        }
    }
}
