//! Exact integrals over the part of a closed mesh that lies below a plane.

use super::equilibrium::Immersed;
use super::mesh::{Bounds, centroid, cone_volume};
use super::{Point, Triangle};
use std::ops::Range;

const LEAF: usize = 12;

/// A closed surface in a tree of boxes. Boxes that are wholly under water add their stored moments at once.
#[derive(Debug, Clone)]
pub struct Solid {
    triangles: Vec<Triangle>,
    /// In depth-first order.
    nodes: Vec<Node>,
}

#[derive(Debug, Clone)]
struct Node {
    centre: Point,
    half_size: Point,
    cones: Cones,
    /// A leaf's triangles; empty for other nodes.
    triangles: Range<usize>,
    /// The first node that is not a descendant.
    after: usize,
}

/// The volume and first moment of tetrahedra on the origin.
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
        let mut keyed: Vec<(Point, usize)> = triangles.iter().map(centroid).zip(0..).collect();
        arrange(&mut keyed);
        Self::unsorted(keyed.iter().map(|key| triangles[key.1]).collect())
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

    fn grow(&mut self, range: Range<usize>) -> (Bounds, Cones) {
        let (index, mut cones) = (self.nodes.len(), Cones::default());
        let zero = Point::zeros();
        self.nodes.push(Node {
            centre: zero,
            half_size: zero,
            cones,
            triangles: 0..0,
            after: 0,
        });
        let (bounds, triangles) = if range.len() <= LEAF {
            self.triangles[range.clone()]
                .iter()
                .for_each(|triangle| cones.add(triangle));
            (
                Bounds::of(self.triangles[range.clone()].as_flattened()),
                range,
            )
        } else {
            let middle = range.start + range.len() / 2;
            let [a, b] = [range.start..middle, middle..range.end].map(|half| self.grow(half));
            cones = a.1;
            cones.join(b.1);
            (Bounds::of([&a.0.low, &a.0.high, &b.0.low, &b.0.high]), 0..0)
        };
        let after = self.nodes.len();
        self.nodes[index] = Node {
            centre: bounds.centre(),
            half_size: 0.5 * bounds.size(),
            cones,
            triangles,
            after,
        };
        (bounds, cones)
    }

    /// What lies below the plane z' = `level` + `trim`·x, where z' is upward after heeling about the x axis.
    pub fn immersed(&self, heel: f64, level: f64, trim: f64) -> Immersed {
        let (sin, cos) = heel.sin_cos();
        let (up, across) = (Point::new(0.0, sin, cos), Point::new(0.0, cos, -sin));
        let normal = Point::new(-trim, sin, cos);
        let (mut cones, mut wet) = (Cones::default(), Immersed::default());
        let mut next = 0;
        while let Some(node) = self.nodes.get(next) {
            let (height, reach) = (
                normal.dot(&node.centre) - level,
                normal.abs().dot(&node.half_size) * (1.0 + 1e-9),
            );
            if height.abs() > reach + 1e-9 {
                if height < 0.0 {
                    cones.join(node.cones);
                }
                next = node.after;
                continue;
            }
            next += 1;
            for triangle in &self.triangles[node.triangles.clone()] {
                if let Some([from, to]) = add_wet_part(
                    triangle,
                    triangle.map(|p| normal.dot(&p) - level),
                    &mut cones,
                ) {
                    cones.add(&[level * up, from, to]);
                    let (x0, y0, x1, y1) = (from.x, from.dot(&across), to.x, to.dot(&across));
                    let area = 0.5 * (x0 * y1 - x1 * y0);
                    wet.area += area;
                    wet.area_x += area * (x0 + x1) / 3.0;
                    wet.area_y += area * (y0 + y1) / 3.0;
                    wet.area_xx += area * (x0 * x0 + x0 * x1 + x1 * x1) / 6.0;
                    wet.area_yy += area * (y0 * y0 + y0 * y1 + y1 * y1) / 6.0;
                }
            }
        }
        let moment = Point::new(
            cones.moment.x,
            cones.moment.dot(&across),
            cones.moment.dot(&up),
        );
        Immersed {
            volume: cones.volume,
            moment,
            ..wet
        }
    }
}

/// Adds the part of a triangle whose corner `heights` are negative, and returns its edge of the waterplane, if any.
fn add_wet_part(triangle: &Triangle, heights: [f64; 3], cones: &mut Cones) -> Option<[Point; 2]> {
    let wet = heights.map(|height| height < 0.0);
    let Some(lone) = (0..3).find(|&i| wet[i] != wet[(i + 1) % 3] && wet[i] != wet[(i + 2) % 3])
    else {
        if wet[0] {
            cones.add(triangle);
        }
        return None;
    };
    let (second, third) = ((lone + 1) % 3, (lone + 2) % 3);
    let [near, far] = [second, third].map(|i| {
        triangle[lone]
            + (triangle[i] - triangle[lone]) * (heights[lone] / (heights[lone] - heights[i]))
    });
    if wet[lone] {
        cones.add(&[triangle[lone], near, far]);
        Some([far, near])
    } else {
        cones.add(&[near, triangle[second], triangle[third]]);
        cones.add(&[near, triangle[third], far]);
        Some([near, far])
    }
}

/// Orders points so that each half, and each half of a half, is compact. Cuts run along the ship, so length counts less.
fn arrange(points: &mut [(Point, usize)]) {
    if points.len() > LEAF {
        let axis = Bounds::of(points.iter().map(|p| &p.0))
            .size()
            .component_mul(&Point::new(0.05, 1.0, 1.0))
            .imax();
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (first, second) = points.split_at_mut(middle);
        arrange(first);
        arrange(second);
    }
}
