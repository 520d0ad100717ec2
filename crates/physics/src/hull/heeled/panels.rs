//! The wetted surface of a heeled hull, divided into a few hundred panels.
//!
//! A panel is a group of the hull's own triangles, so any shape can be divided, and none is changed.
//! The two sides are divided alike, so that only the heel makes the hull unsymmetric.

use crate::hull::floating::Floating;
use crate::hull::mesh::{Bounds, area_vector, centroid, edges, mirrored, part_below};
use crate::hull::{Point, Triangle};
use nalgebra::{Rotation3, Vector6};

/// The slices along the ship, and the panels of all slices on one side.
pub const SLICES: usize = 24;
const PANELS_PER_SIDE: usize = 180;
/// Plating nearer to the centreplane than this share of the breadth bounds no volume.
const THINNEST: f64 = 1e-4;
/// A triangle faces an end, or the centreplane, if its normal has this much in that direction.
const FACING: f64 = 0.7;
/// Such triangles get panels of their own if they make up this share of a slice.
const LEAST_SHARE: f64 = 0.1;
/// A triangle or a panel is dropped if its area is below this share of the breadth's square.
const LEAST_TRIANGLE: f64 = 1e-12;
const LEAST_PANEL: f64 = 1e-5;

/// The normal velocity for unit velocity in each mode, about the origin.
pub fn normal_velocities(point: Point, normal: Point) -> Vector6<f64> {
    let turning = point.cross(&normal);
    Vector6::from_iterator(normal.iter().chain(&turning).copied())
}

pub struct Panel {
    /// The slice that it is part of, counted from aft.
    pub slice: usize,
    pub centre: Point,
    pub area: f64,
    /// The integrals of the normal velocities over it.
    pub flux: Vector6<f64>,
    /// The same with the height above the centre as a weight.
    pub flux_by_height: Vector6<f64>,
}

/// A panel with its shape, which only the solution needs.
pub struct Shaped {
    pub panel: Panel,
    pub triangles: Vec<Triangle>,
    /// The point on it at which the equations hold.
    pub collocation: Point,
    /// No part of it is further than this from its centre.
    pub radius: f64,
}

/// The parts of the triangles whose `height` is below zero.
fn below(triangles: &[Triangle], height: &dyn Fn(&Point) -> f64) -> Vec<Triangle> {
    let mut parts = Vec::new();
    let mut corners: Vec<Point> = Vec::new();
    for &triangle in triangles {
        corners.clear();
        let sides = edges(triangle).map(|side| part_below(side, height));
        corners.extend(sides.into_iter().flatten().flatten());
        corners.dedup();
        if corners.first() == corners.last() {
            corners.pop();
        }
        parts.extend((2..corners.len()).map(|last| [corners[0], corners[last - 1], corners[last]]));
    }
    parts
}

/// The parts on either side of a plane across `axis`. A triangle in the plane goes with the first.
fn halves(triangles: &[Triangle], axis: usize, at: f64) -> [Vec<Triangle>; 2] {
    let just_beyond = at.next_up();
    [
        below(triangles, &|point| point[axis] - just_beyond),
        below(triangles, &|point| just_beyond - point[axis]),
    ]
}

fn area(triangles: &[Triangle]) -> f64 {
    let areas = triangles.iter().map(|part| area_vector(part).norm());
    areas.sum()
}

/// Triangles of one side that are to be one panel, or to be divided further.
struct Group {
    slice: usize,
    triangles: Vec<Triangle>,
    bounds: Bounds,
}

impl Group {
    fn new(slice: usize, triangles: Vec<Triangle>) -> Option<Self> {
        (!triangles.is_empty()).then(|| Self {
            slice,
            bounds: Bounds::of(triangles.as_flattened()),
            triangles,
        })
    }

    fn size_across(&self) -> f64 {
        self.bounds.size().yz().norm()
    }

    fn halved(&self) -> impl Iterator<Item = Self> {
        let size = self.bounds.size();
        let axis = if size.y > size.z { 1 } else { 2 };
        let halves = halves(&self.triangles, axis, self.bounds.centre()[axis]);
        (halves.into_iter()).filter_map(|half| Self::new(self.slice, half))
    }
}

/// A transom, a blunt bow and the inner side of a skeg are set apart from the rest of a slice, since
/// the flow there differs from that on plating close by.
fn by_facing(mut triangles: Vec<Triangle>) -> Vec<Vec<Triangle>> {
    let least_area = LEAST_SHARE * area(&triangles);
    let mut groups = Vec::new();
    for direction in [Point::x(), -Point::x(), -Point::y()] {
        let faces = |part: &&Triangle| {
            let normal = area_vector(part);
            normal.dot(&direction) > FACING * normal.norm()
        };
        let (facing, others): (Vec<Triangle>, _) = triangles.iter().partition(faces);
        if area(&facing) > least_area {
            groups.push(facing);
            triangles = others;
        }
    }
    groups.push(triangles);
    groups
}

/// Divides the port side. The slices are equally long, and the widest panel is halved in turn.
fn divided(mut port: Vec<Triangle>) -> Vec<Group> {
    let bounds = Bounds::of(port.as_flattened());
    let mut groups = Vec::new();
    for slice in 0..SLICES {
        let fore_end = bounds.low.x + bounds.size().x * (slice + 1) as f64 / SLICES as f64;
        let [aft, fore] = match slice + 1 {
            SLICES => [port, Vec::new()],
            _ => halves(&port, 0, fore_end),
        };
        groups.extend((by_facing(aft).into_iter()).filter_map(|group| Group::new(slice, group)));
        port = fore;
    }
    for _ in groups.len()..PANELS_PER_SIDE {
        groups.sort_by(|a, b| a.size_across().total_cmp(&b.size_across()));
        if let Some(widest) = groups.pop() {
            groups.extend(widest.halved());
        }
    }
    groups.sort_by_key(|group| group.slice);
    groups
}

/// The point of a triangle that is nearest to `target`, moved a little off its edges.
fn nearest_inside(triangle: &Triangle, target: Point) -> Point {
    const INWARD: f64 = 1e-3;
    let normal = area_vector(triangle).normalize();
    let on_side = |[from, to]: [Point; 2]| {
        let share = (target - from).dot(&(to - from)) / (to - from).norm_squared();
        from.lerp(&to, share.clamp(0.0, 1.0))
    };
    let is_within = |[from, to]: [Point; 2]| (to - from).cross(&(target - from)).dot(&normal) > 0.0;
    let nearest = if edges(*triangle).into_iter().all(is_within) {
        target - normal * normal.dot(&(target - triangle[0]))
    } else {
        nearest_of(edges(*triangle).map(on_side), target)
    };
    nearest.lerp(&centroid(triangle), INWARD)
}

fn nearest_of(points: impl IntoIterator<Item = Point>, target: Point) -> Point {
    let distance = |point: &Point| (point - target).norm_squared();
    let points = points.into_iter();
    let nearest = points.min_by(|a, b| distance(a).total_cmp(&distance(b)));
    nearest.unwrap_or(target)
}

impl Shaped {
    fn new(slice: usize, triangles: Vec<Triangle>) -> Self {
        let area = area(&triangles);
        let moments = (triangles.iter()).map(|part| centroid(part) * area_vector(part).norm());
        let centre: Point = moments.sum::<Point>() / area;
        let mut flux = Vector6::zeros();
        let mut flux_by_height = Vector6::zeros();
        for triangle in &triangles {
            // The middles of the sides integrate a quadratic exactly.
            for [from, to] in edges(*triangle) {
                let point = 0.5 * (from + to);
                let part = normal_velocities(point, area_vector(triangle) / 3.0);
                flux += part;
                flux_by_height += part * (point.z - centre.z);
            }
        }
        let corners = triangles.as_flattened().iter();
        let on_surface = triangles.iter().map(|part| nearest_inside(part, centre));
        Self {
            panel: Panel {
                slice,
                centre,
                area,
                flux,
                flux_by_height,
            },
            collocation: nearest_of(on_surface, centre),
            radius: crate::numerics::largest(corners.map(|corner| (corner - centre).norm())),
            triangles,
        }
    }
}

/// The panels of the hull at a `heel` about its waterline, from amidships on that line. They are in
/// the order of their slices. The starboard side is taken as the mirror image of the port one.
pub fn heeled(hull: &Floating, heel: f64) -> Vec<Shaped> {
    let upright = &hull.upright;
    let from_waterline = |point: Point| {
        let x = point.x - upright.midship();
        Point::new(x, point.y, point.z - upright.waterline(point.x))
    };
    let whole: Vec<Triangle> = (hull.shell.mesh.triangles())
        .map(|triangle| triangle.map(from_waterline))
        .collect();
    let ever_wetted = below(&whole, &|point| point.z - heel.tan() * point.y);
    let port = below(&ever_wetted, &|point| THINNEST * upright.breadth - point.y);

    let rotation = Rotation3::from_axis_angle(&Point::x_axis(), heel);
    let scale = upright.breadth.powi(2);
    let mut panels = Vec::new();
    for group in divided(port) {
        let starboard = group.triangles.iter().map(|part| mirrored(part, 1));
        for mut side in [starboard.collect(), group.triangles] {
            for corner in side.as_flattened_mut() {
                *corner = rotation * *corner;
            }
            let mut wetted = below(&side, &|point| point.z);
            wetted.retain(|part| area_vector(part).norm() > LEAST_TRIANGLE * scale);
            if area(&wetted) > LEAST_PANEL * scale {
                panels.push(Shaped::new(group.slice, wetted));
            }
        }
    }
    panels
}
