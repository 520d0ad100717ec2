//! Reads or generates the hull, and floats it.

use super::{Case, need};
use crate::constants::WATER_DENSITY;
use crate::error::{Result, refuse};
use crate::hull::floating::{Floating, Height, Loading};
use crate::hull::forms::{self, Dimensions, Form};
use crate::hull::loft::raised;
use crate::hull::mesh::{Bounds, area_vector, centroid, mirrored};
use crate::hull::{Point, Triangle, repair::Shell, wetted::WettedSection};
use crate::input::files::{mesh, wamit};
use crate::input::settings::{Axis, HullForm};
use crate::numerics::extent;
use std::sync::Arc;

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
    pub fn has_hull(&self) -> bool {
        self.settings.hull.file.is_some() || self.settings.hull.form.is_some()
    }

    /// The key that names the hull.
    pub(super) fn hull_key(&self) -> &'static str {
        if self.settings.hull.form.is_some() { "hull.form" } else { "hull.file" }
    }

    /// All that the hull's shape depends on.
    pub(super) fn shape_label(&self) -> String {
        let (s, hull) = (&self.settings.ship, &self.settings.hull);
        let sizes = [
            s.length_m,
            s.breadth_m,
            s.draught_m,
            s.depth_m,
            s.block_coefficient,
            s.waterplane_coefficient,
            s.midship_coefficient,
        ];
        format!(
            "{hull:?} {:?}",
            hull.form.map(|_| sizes).unwrap_or([s.draught_m, s.depth_m, s.breadth_m, None, None, None, None])
        )
    }

    /// All that the floating hull depends on.
    pub fn hull_label(&self) -> String {
        let s = &self.settings.ship;
        format!("{} {:?}", self.shape_label(), [s.draught_m, s.displacement_t, s.lcg_m, s.kg_m, s.gm_m, s.length_m])
    }

    /// The loaded hull.
    pub fn hull(&self) -> Result<Arc<Floating>> {
        self.keep(format!("hull {}", self.hull_label()), |case| {
            let (ship, shell) = (&case.settings.ship, case.shell()?);
            case.check_size(&shell)?;
            let loading = match (ship.draught_m, ship.displacement_t) {
                (None, Some(tonnes)) => Loading::Volume(1000.0 * tonnes / WATER_DENSITY),
                _ => Loading::Draught(need!(case, ship.draught_m)?),
            };
            let height = match (ship.kg_m, ship.gm_m) {
                (None, Some(gm)) => Height::Gm(gm),
                _ => Height::Kg(need!(case, ship.kg_m)?),
            };
            let hull = Floating::new(shell, loading, ship.lcg_m, height)
                .map_err(|e| case.fault(case.hull_key(), e.to_string()))?;
            case.check_afloat(&hull)?;
            Ok(hull)
        })
    }

    /// Its wetted sections.
    pub fn wetted_sections(&self) -> Result<Arc<Vec<WettedSection>>> {
        self.keep(format!("wetted {}", self.hull_label()), |case| Ok(case.hull()?.wetted_sections(40)))
    }

    fn shell(&self) -> Result<Arc<Shell>> {
        let hull = &self.settings.hull;
        self.either(("hull.file", &hull.file), ("hull.form", &hull.form))?;
        self.keep(format!("shell {}", self.shape_label()), |case| {
            if let Some(form) = hull.form {
                return Shell::new(&case.generated(form)?).map_err(|e| case.fault("hull.form", e.to_string()));
            }
            let missing = || case.fault("hull", "a hull is needed here. Add hull.file, or a generated hull.form");
            let (file, axes) = (hull.file.clone().ok_or_else(missing)?, case.axes()?);
            let shell = case.read("hull.file", &file, |bytes| {
                let (surface, wetted) = triangles(&file, bytes)?;
                Shell::new(&case.with_freeboard(case.whole(case.placed(surface, axes, wetted)), wetted))
            })?;
            let mut repairs = shell.repairs.clone();
            if !shell.lids.is_empty() {
                repairs.push(format!("{} openings closed with flat lids", shell.lids.len()));
            }
            if !repairs.is_empty() {
                case.warn(format!("The hull was repaired: {}.", repairs.join("; ")));
            }
            Ok(shell)
        })
    }

    /// The ship's axes in the file's.
    fn axes(&self) -> Result<[Point; 3]> {
        let hull = &self.settings.hull;
        let (bow, up) = (direction(hull.bow.unwrap_or(Axis::PlusX)), direction(hull.up.unwrap_or(Axis::PlusZ)));
        if bow.dot(&up) != 0.0 {
            return Err(self.fault("hull.up", "hull.up and hull.bow lie on the same axis. Change one"));
        }
        Ok([bow, up.cross(&bow), up])
    }

    /// A mesh of the `wetted` surface has its origin on the waterline, so its baseline is its keel unless one is given.
    fn placed(&self, triangles: Vec<Triangle>, [bow, port, up]: [Point; 3], wetted: bool) -> Vec<Triangle> {
        let keel = if wetted { extent(triangles.as_flattened().iter().map(|p| p.dot(&up)))[0] } else { 0.0 };
        let (scale, baseline) = (self.settings.hull.scale.unwrap_or(1.0), self.settings.hull.baseline.unwrap_or(keel));
        let place = |p: Point| scale * Point::new(p.dot(&bow), p.dot(&port), p.dot(&up) - baseline);
        triangles.into_iter().map(|triangle| triangle.map(place)).collect()
    }

    /// Gives upright sides to a hull that ends at its waterline.
    fn with_freeboard(&self, triangles: Vec<Triangle>, wetted: bool) -> Vec<Triangle> {
        let (ship, top) = (&self.settings.ship, Bounds::of(triangles.as_flattened()).high.z);
        if !wetted && !ship.draught_m.is_some_and(|draught| (0.999..1.01).contains(&(top / draught))) {
            return triangles;
        }
        let deck = ship.depth_m.filter(|&depth| depth > 1.01 * top).unwrap_or(2.0 * top);
        self.warn(format!("The hull ends at its waterline, and was given upright sides up to {deck:.2} m (ship.depth_m). GZ at large heel and on waves rests on that guess."));
        raised(triangles, deck)
    }

    /// Mirrors a half hull, and centres a whole one that lies off the centreline.
    fn whole(&self, triangles: Vec<Triangle>) -> Vec<Triangle> {
        let bounds = Bounds::of(triangles.as_flattened());
        let (breadth, middle) = (bounds.size().y, bounds.centre().y);
        let weighted = triangles.iter().map(|t| (area_vector(t).norm(), centroid(t).y));
        let (area, moment) = weighted.fold((0.0, 0.0), |sum, (area, y)| (sum.0 + area, sum.1 + area * y));
        let balanced = (moment / area - middle).abs() < 0.002 * breadth;
        let one_sided = bounds.low.y.abs().min(bounds.high.y.abs()) < 0.002 * breadth;
        let doubled = self.settings.ship.breadth_m.is_some_and(|stated| stated > 1.6 * breadth);
        if self.settings.hull.half.unwrap_or(one_sided && (!balanced || doubled)) {
            self.warn(
                "The hull file holds one side, which was mirrored. If it is a whole hull, set hull.half = false.",
            );
            let snap = |p: Point| if p.y.abs() < 1e-4 * breadth { Point::new(p.x, 0.0, p.z) } else { p };
            let sides = triangles.into_iter().map(|t| t.map(snap)).filter(|t| t.iter().any(|p| p.y != 0.0));
            return sides.flat_map(|t| [t, mirrored(&t, 1)]).collect();
        }
        if balanced && middle.abs() > 0.001 * breadth {
            self.warn(format!("The hull's centreline was at y = {middle:.3} m and was moved to 0. If the file holds one side, set hull.half = true."));
            return triangles.into_iter().map(|t| t.map(|p| p - middle * Point::y())).collect();
        }
        triangles
    }

    fn generated(&self, form: HullForm) -> Result<Vec<Triangle>> {
        let ship = &self.settings.ship;
        let (length, breadth, draught) =
            (need!(self, ship.length_m)?, need!(self, ship.breadth_m)?, need!(self, ship.draught_m)?);
        let depth = need!(self, ship.depth_m)?;
        if depth < 1.01 * draught {
            return Err(self.fault(
                "ship.depth_m",
                format!("ship.depth_m is {depth}, which leaves no freeboard at a draught of {draught} m. Raise it"),
            ));
        }
        let (form, block, midship) = match form {
            HullForm::Container => (Form::Container, need!(self, ship.block_coefficient)?, 0.98),
            HullForm::Inland => (Form::Inland, need!(self, ship.block_coefficient)?, 0.995),
            HullForm::Wigley => (Form::Wigley, ship.block_coefficient.unwrap_or(4.0 / 9.0), 1.0),
            HullForm::Box => (Form::Box, ship.block_coefficient.unwrap_or(1.0), 1.0),
        };
        let usual_waterplane = match form {
            Form::Wigley => block.sqrt(),
            Form::Container => 0.18 + block.min(0.78),
            _ => (1.0 + block) / 2.0,
        };
        let (waterplane, midship) =
            (ship.waterplane_coefficient.unwrap_or(usual_waterplane), ship.midship_coefficient.unwrap_or(midship));
        let size = Dimensions { length, breadth, draught, depth, block, waterplane, midship };
        let mut triangles =
            forms::generate(form, &size).map_err(|problem| self.fault("hull.form", problem.to_string()))?;
        if let Some(height) = self.settings.hull.coaming_height_m.filter(|&height| height > 0.0) {
            triangles.extend(forms::coaming(
                &size,
                height,
                self.settings.hull.coaming_breadth_m.unwrap_or(0.85 * breadth).min(breadth),
            ));
        }
        Ok(triangles)
    }
}

/// Reads a hull file by its extension, and says whether it is a panel program's mesh of the wetted surface.
fn triangles(file: &str, bytes: &[u8]) -> Result<(Vec<Triangle>, bool)> {
    let name = file.to_lowercase();
    Ok(match name.trim_end_matches(".gz").rsplit('.').next().unwrap_or_default() {
        "stl" | "stlb" => (mesh::stl(bytes)?, false),
        "obj" => (mesh::obj(bytes)?, false),
        "gdf" => {
            let triangles = wamit::mesh(bytes)?;
            let bounds = Bounds::of(triangles.as_flattened());
            (triangles, bounds.high.z.abs() < 1e-3 * bounds.size().z)
        }
        other => refuse!("the format .{other} is not read. Export the hull as .stl, .obj or .gdf"),
    })
}
