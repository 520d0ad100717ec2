//! Exact integrals over the part of a closed mesh that lies below a plane.

use super::equilibrium::{Attitude, Immersed};
use super::mesh::{Bounds, centroid, cone_volume};
use super::{Point, Triangle};
use std::ops::Range;

/// The most triangles in a leaf. Testing a box costs about as much as clipping a few triangles.
const LEAF: usize = 12;
/// Waterplanes run along the ship, so a box's length counts only this much when it is halved.
const LENGTH_WEIGHT: f64 = 0.05;
/// A box is opened if the plane comes this near to it, lest rounding hide a triangle that is cut.
const MARGIN: f64 = 1e-9;

/// A closed surface in a tree of boxes. Boxes that are wholly under water add their stored moments
/// at once.
#[derive(Debug, Clone)]
pub struct Solid {
    triangles: Vec<Triangle>,
    /// In depth-first order.
    nodes: Vec<Node>,
}

#[derive(Debug, Clone, Default)]
struct Node {
    centre: Point,
    half_size: Point,
    cones: Cones,
    /// A leaf's triangles; empty for other nodes.
    triangles: Range<usize>,
    /// The first node that is not a descendant.
    after: usize,
}

/// The volume and first moment of the tetrahedra between some triangles and the origin.
#[derive(Debug, Clone, Copy, Default)]
struct Cones {
    volume: f64,
    moment: Point,
}

impl Cones {
    fn add(&mut self, triangle: &Triangle) {
        let volume = cone_volume(triangle);
        self.join(Self {
            volume,
            moment: 0.25 * volume * (triangle[0] + triangle[1] + triangle[2]),
        });
    }

    fn join(&mut self, other: Self) {
        self.volume += other.volume;
        self.moment += other.moment;
    }
}

impl Solid {
    pub fn new(triangles: Vec<Triangle>) -> Self {
        let mut located: Vec<Located> = triangles
            .iter()
            .enumerate()
            .map(|(index, triangle)| Located {
                centroid: centroid(triangle),
                index,
            })
            .collect();
        arrange(&mut located);
        Self::unsorted(located.iter().map(|found| triangles[found.index]).collect())
    }

    /// Quicker to build and slower to cut than [`Solid::new`].
    pub fn unsorted(triangles: Vec<Triangle>) -> Self {
        let mut solid = Self {
            triangles,
            nodes: Vec::new(),
        };
        solid.grow(0..solid.triangles.len());
        solid
    }

    /// Appends the node for a range of triangles and all its descendants, and returns its box.
    fn grow(&mut self, range: Range<usize>) -> Bounds {
        let index = self.nodes.len();
        self.nodes.push(Node::default());
        let mut node = Node::default();
        let bounds = if range.len() <= LEAF {
            let triangles = &self.triangles[range.clone()];
            for triangle in triangles {
                node.cones.add(triangle);
            }
            node.triangles = range;
            Bounds::of(triangles.as_flattened())
        } else {
            let middle = range.start + range.len() / 2;
            let first_child = index + 1;
            let first = self.grow(range.start..middle);
            let second_child = self.nodes.len();
            let second = self.grow(middle..range.end);
            node.cones = self.nodes[first_child].cones;
            node.cones.join(self.nodes[second_child].cones);
            Bounds::of([&first.low, &first.high, &second.low, &second.high])
        };
        node.centre = bounds.centre();
        node.half_size = 0.5 * bounds.size();
        node.after = self.nodes.len();
        self.nodes[index] = node;
        bounds
    }

    /// What lies below the plane of `attitude`, after heeling about the x axis.
    pub fn immersed(&self, heel: f64, attitude: Attitude) -> Immersed {
        let Attitude { level, trim } = attitude;
        let (sin, cos) = heel.sin_cos();
        let up = Point::new(0.0, sin, cos);
        let across = Point::new(0.0, cos, -sin);
        let normal = Point::new(-trim, sin, cos);

        let mut cones = Cones::default();
        let mut wet = Immersed::default();
        let mut next = 0;
        while let Some(node) = self.nodes.get(next) {
            let height = normal.dot(&node.centre) - level;
            let reach = normal.abs().dot(&node.half_size) * (1.0 + MARGIN);
            if height.abs() > reach + MARGIN {
                if height < 0.0 {
                    cones.join(node.cones);
                }
                next = node.after;
                continue;
            }
            next += 1;
            for triangle in &self.triangles[node.triangles.clone()] {
                let heights = triangle.map(|corner| normal.dot(&corner) - level);
                if let Some([from, to]) = add_wet_part(triangle, heights, &mut cones) {
                    // A fan over the waterline's pieces closes the immersed part from above.
                    cones.add(&[level * up, from, to]);
                    let in_plan = |point: Point| [point.x, point.dot(&across)];
                    add_to_waterplane(in_plan(from), in_plan(to), &mut wet);
                }
            }
        }
        wet.volume = cones.volume;
        wet.moment = Point::new(
            cones.moment.x,
            cones.moment.dot(&across),
            cones.moment.dot(&up),
        );
        wet
    }
}

/// Adds the triangle between the origin and one piece of the waterline.
fn add_to_waterplane([x0, y0]: [f64; 2], [x1, y1]: [f64; 2], wet: &mut Immersed) {
    let area = 0.5 * (x0 * y1 - x1 * y0);
    wet.area += area;
    wet.area_x += area * (x0 + x1) / 3.0;
    wet.area_y += area * (y0 + y1) / 3.0;
    wet.area_xx += area * (x0 * x0 + x0 * x1 + x1 * x1) / 6.0;
    wet.area_yy += area * (y0 * y0 + y0 * y1 + y1 * y1) / 6.0;
}

/// Adds the part of a triangle below the water, given the `heights` of its corners above it.
/// Returns its piece of the waterline, if it has one.
fn add_wet_part(triangle: &Triangle, heights: [f64; 3], cones: &mut Cones) -> Option<[Point; 2]> {
    let wet = heights.map(|height| height < 0.0);
    // A triangle that is cut has one corner alone on its side of the water.
    let is_lone = |&i: &usize| wet[i] != wet[(i + 1) % 3] && wet[i] != wet[(i + 2) % 3];
    let Some(lone) = (0..3).find(is_lone) else {
        if wet[0] {
            cones.add(triangle);
        }
        return None;
    };
    let crossing_towards = |other: usize| {
        let share = heights[lone] / (heights[lone] - heights[other]);
        triangle[lone] + (triangle[other] - triangle[lone]) * share
    };
    let second = (lone + 1) % 3;
    let third = (lone + 2) % 3;
    let near = crossing_towards(second);
    let far = crossing_towards(third);
    if wet[lone] {
        cones.add(&[triangle[lone], near, far]);
        Some([far, near])
    } else {
        cones.add(&[near, triangle[second], triangle[third]]);
        cones.add(&[near, triangle[third], far]);
        Some([near, far])
    }
}

/// Where the triangle with this index lies.
#[derive(Clone, Copy)]
struct Located {
    centroid: Point,
    index: usize,
}

/// Orders triangles so that each half, and each half of a half, is compact.
fn arrange(triangles: &mut [Located]) {
    if triangles.len() <= LEAF {
        return;
    }
    let size = Bounds::of(triangles.iter().map(|found| &found.centroid)).size();
    let axis = Point::new(LENGTH_WEIGHT * size.x, size.y, size.z).imax();
    let middle = triangles.len() / 2;
    triangles.select_nth_unstable_by(middle, |a, b| a.centroid[axis].total_cmp(&b.centroid[axis]));
    let (first, second) = triangles.split_at_mut(middle);
    arrange(first);
    arrange(second);
}
