//! Puts a hull from a file into the ship's axes, and completes it.

use super::Case;
use crate::error::Result;
use crate::hull::mesh::{Bounds, area_vector, centroid, mirrored};
use crate::hull::surface::Surface;
use crate::hull::{Point, Triangle, loft::raised};
use crate::input::settings::Axis;
use crate::numerics::extent;

fn direction(axis: Axis) -> Point {
    match axis {
        Axis::PlusX => Point::x(),
        Axis::MinusX => -Point::x(),
        Axis::PlusY => Point::y(),
        Axis::MinusY => -Point::y(),
        Axis::PlusZ => Point::z(),
        Axis::MinusZ => -Point::z(),
    }
}

impl Case {
    /// The whole hull in metres, with sides above the water.
    pub(super) fn completed(&self, surface: &Surface) -> Result<Vec<Triangle>> {
        surface.doubts.iter().for_each(|doubt| self.warn(doubt));
        Ok(self.with_freeboard(self.whole(self.placed(surface)?), surface.wetted))
    }

    /// The ship's axes in the file's.
    fn axes(&self, bow_first: bool) -> Result<[Point; 3]> {
        let hull = &self.settings.hull;
        let (bow, up) = (
            direction(
                hull.bow
                    .unwrap_or(if bow_first { Axis::MinusX } else { Axis::PlusX }),
            ),
            direction(hull.up.unwrap_or(Axis::PlusZ)),
        );
        if bow.dot(&up) != 0.0 {
            return Err(self.fault(
                "hull.up",
                "hull.up and hull.bow lie on the same axis. Change one",
            ));
        }
        Ok([bow, up.cross(&bow), up])
    }

    /// The scenario's scale, axes and baseline come before those of the file's format.
    fn placed(&self, surface: &Surface) -> Result<Vec<Triangle>> {
        let ([bow, port, up], triangles) = (self.axes(surface.bow_first)?, &surface.triangles);
        let keel = if surface.wetted {
            extent(triangles.as_flattened().iter().map(|p| p.dot(&up)))[0]
        } else {
            0.0
        };
        let (scale, baseline) = (
            self.settings.hull.scale.unwrap_or(surface.unit),
            self.settings.hull.baseline.unwrap_or(keel),
        );
        let place = |p: Point| scale * Point::new(p.dot(&bow), p.dot(&port), p.dot(&up) - baseline);
        Ok(triangles
            .iter()
            .map(|triangle| triangle.map(place))
            .collect())
    }

    /// Gives upright sides to a hull that ends at its waterline.
    fn with_freeboard(&self, triangles: Vec<Triangle>, wetted: bool) -> Vec<Triangle> {
        let (ship, top) = (
            &self.settings.ship,
            Bounds::of(triangles.as_flattened()).high.z,
        );
        if !wetted
            && !ship
                .draught_m
                .is_some_and(|draught| (0.999..1.01).contains(&(top / draught)))
        {
            return triangles;
        }
        let deck = ship
            .depth_m
            .filter(|&depth| depth > 1.01 * top)
            .unwrap_or(2.0 * top);
        self.warn(format!("The hull ends at its waterline, and was given upright sides up to {deck:.2} m (ship.depth_m). GZ at large heel and on waves rests on that guess."));
        raised(triangles, deck)
    }

    /// Mirrors a half hull, and centres a whole one that lies off the centreline.
    fn whole(&self, triangles: Vec<Triangle>) -> Vec<Triangle> {
        let bounds = Bounds::of(triangles.as_flattened());
        let (breadth, middle) = (bounds.size().y, bounds.centre().y);
        let weighted = triangles
            .iter()
            .map(|t| (area_vector(t).norm(), centroid(t).y));
        let (area, moment) = weighted.fold((0.0, 0.0), |sum, (area, y)| {
            (sum.0 + area, sum.1 + area * y)
        });
        let balanced = (moment / area - middle).abs() < 0.002 * breadth;
        let one_sided = bounds.low.y.abs().min(bounds.high.y.abs()) < 0.002 * breadth;
        let doubled = self
            .settings
            .ship
            .breadth_m
            .is_some_and(|stated| stated > 1.6 * breadth);
        if self
            .settings
            .hull
            .half
            .unwrap_or(one_sided && (!balanced || doubled))
        {
            self.warn(
                "The hull file holds one side, which was mirrored. If it is a whole hull, set hull.half = false.",
            );
            let snap = |p: Point| {
                if p.y.abs() < 1e-4 * breadth {
                    Point::new(p.x, 0.0, p.z)
                } else {
                    p
                }
            };
            let sides = triangles
                .into_iter()
                .map(|t| t.map(snap))
                .filter(|t| t.iter().any(|p| p.y != 0.0));
            return sides.flat_map(|t| [t, mirrored(&t, 1)]).collect();
        }
        if balanced && middle.abs() > 0.001 * breadth {
            self.warn(format!("The hull's centreline was at y = {middle:.3} m and was moved to 0. If the file holds one side, set hull.half = true."));
            return triangles
                .into_iter()
                .map(|t| t.map(|p| p - middle * Point::y()))
                .collect();
        }
        triangles
    }
}
