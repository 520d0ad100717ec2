//! Puts a hull from a file into the ship's axes, and completes it.

use crate::error::{Error, Result};
use crate::hull::loft::raised;
use crate::hull::mesh::{Bounds, area_vector, centroid, mirrored};
use crate::hull::surface::Surface;
use crate::hull::{Point, Triangle};
use crate::numerics::extent;
use crate::ship::description::Placing;
use crate::warnings::Warnings;
use serde::{Deserialize, Serialize};

/// A hull ends at its waterline when its top is within these multiples of the draught.
const AT_WATERLINE: [f64; 2] = [0.999, 1.01];
/// Without a stated depth, such a hull's sides are raised to this many times its draught.
const GUESSED_DEPTH_RATIO: f64 = 2.0;
/// Two positions across the ship are the same within this share of the breadth.
const SAME_POSITION: f64 = 0.002;
/// A whole hull is moved when its centreline is off by more than this share of the breadth.
const OFF_CENTRE: f64 = 0.001;
/// A point of a half hull lies on the centreline within this share of the breadth.
const ON_CENTRELINE: f64 = 1e-4;
/// A file holds one side when the stated breadth is more than this many times its own.
const DOUBLED: f64 = 1.6;

/// The stated particulars that tell whether a file holds the whole hull.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Surroundings {
    pub draught: Option<f64>,
    pub depth: Option<f64>,
    pub breadth: Option<f64>,
}

/// The whole hull in metres, with sides above the water.
pub fn completed(
    surface: &Surface,
    placing: &Placing,
    stated: &Surroundings,
    warnings: &Warnings,
) -> Result<Vec<Triangle>> {
    warnings.add_all(&surface.doubts);
    let triangles = in_ship_axes(surface, placing)?;
    let triangles = with_both_sides(triangles, placing, stated, warnings);
    Ok(with_freeboard(triangles, surface.wetted, stated, warnings))
}

/// The scenario's scale, axes and baseline come before those of the file's format.
fn in_ship_axes(surface: &Surface, placing: &Placing) -> Result<Vec<Triangle>> {
    let up = Point::from(placing.up);
    let bow = match placing.bow {
        Some(bow) => Point::from(bow),
        None if surface.bow_first => -Point::x(),
        None => Point::x(),
    };
    if bow.dot(&up) != 0.0 {
        let problem = "hull.up and hull.bow lie on the same axis. Change one";
        return Err(Error::bad_value("hull.up", problem));
    }
    let port = up.cross(&bow);
    let scale = placing.scale.unwrap_or(surface.unit);
    let baseline = match placing.baseline {
        Some(baseline) => baseline,
        None if surface.wetted => {
            let points = surface.triangles.as_flattened();
            let [keel, _] = extent(points.iter().map(|point| point.dot(&up)));
            keel
        }
        None => 0.0,
    };
    let place = |p: Point| scale * Point::new(p.dot(&bow), p.dot(&port), p.dot(&up) - baseline);
    let triangles = surface.triangles.iter();
    Ok(triangles.map(|triangle| triangle.map(place)).collect())
}

/// Mirrors a half hull, and centres a whole one that lies off the centreline.
fn with_both_sides(
    mut triangles: Vec<Triangle>,
    placing: &Placing,
    stated: &Surroundings,
    warnings: &Warnings,
) -> Vec<Triangle> {
    let bounds = Bounds::of(triangles.as_flattened());
    let breadth = bounds.size().y;
    let middle = bounds.centre().y;
    let is_balanced = (centre_of_area(&triangles).y - middle).abs() < SAME_POSITION * breadth;
    let is_one_sided = bounds.low.y.abs().min(bounds.high.y.abs()) < SAME_POSITION * breadth;
    let is_doubled = (stated.breadth).is_some_and(|stated| stated > DOUBLED * breadth);
    let looks_like_half = is_one_sided && (!is_balanced || is_doubled);

    if placing.half.unwrap_or(looks_like_half) {
        warnings.add(
            "The hull file holds one side, which was mirrored. If it is a whole hull, set \
             hull.half = false.",
        );
        return mirrored_half(&triangles, breadth);
    }
    if is_balanced && middle.abs() > OFF_CENTRE * breadth {
        warnings.add(format!(
            "The hull's centreline was at y = {middle:.3} m and was moved to 0. If the file holds \
             one side, set hull.half = true."
        ));
        for point in triangles.as_flattened_mut() {
            point.y -= middle;
        }
    }
    triangles
}

/// The centroid of a surface.
pub fn centre_of_area(triangles: &[Triangle]) -> Point {
    let mut total_area = 0.0;
    let mut moment = Point::zeros();
    for triangle in triangles {
        let area = area_vector(triangle).norm();
        total_area += area;
        moment += area * centroid(triangle);
    }
    moment / total_area
}

fn mirrored_half(triangles: &[Triangle], breadth: f64) -> Vec<Triangle> {
    let mut whole = Vec::with_capacity(2 * triangles.len());
    for mut triangle in triangles.iter().copied() {
        for point in &mut triangle {
            if point.y.abs() < ON_CENTRELINE * breadth {
                point.y = 0.0;
            }
        }
        // A face in the centre plane would lie inside the whole hull.
        if triangle.iter().any(|point| point.y != 0.0) {
            whole.extend([triangle, mirrored(&triangle, 1)]);
        }
    }
    whole
}

/// Gives upright sides to a hull that ends at its waterline.
fn with_freeboard(
    triangles: Vec<Triangle>,
    is_wetted_surface: bool,
    stated: &Surroundings,
    warnings: &Warnings,
) -> Vec<Triangle> {
    let top = Bounds::of(triangles.as_flattened()).high.z;
    let [lowest, highest] = AT_WATERLINE;
    let ends_at = |draught: f64| (lowest..highest).contains(&(top / draught));
    if !is_wetted_surface && !stated.draught.is_some_and(ends_at) {
        return triangles;
    }
    let stated_deck = stated.depth.filter(|&depth| depth > highest * top);
    let deck = stated_deck.unwrap_or(GUESSED_DEPTH_RATIO * top);
    warnings.add(format!(
        "The hull ends at its waterline, and was given upright sides up to {deck:.2} m \
         (ship.depth_m). GZ at large heel and on waves rests on that guess."
    ));
    raised(triangles, deck)
}
