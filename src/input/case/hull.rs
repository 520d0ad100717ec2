//! Reads or generates the hull, and floats it.

use super::{Case, need};
use crate::constants::WATER_DENSITY;
use crate::error::Result;
use crate::hull::floating::{Floating, Height, Loading};
use crate::hull::forms::{self, Dimensions, Form};
use crate::hull::{Triangle, repair::Shell, wetted::WettedSection};
use crate::input::files;
use crate::input::settings::HullForm;
use std::sync::Arc;

impl Case {
    pub fn has_hull(&self) -> bool {
        self.settings.hull.file.is_some() || self.settings.hull.form.is_some()
    }

    /// The key that names the hull.
    pub(super) fn hull_key(&self) -> &'static str {
        if self.settings.hull.form.is_some() {
            "hull.form"
        } else {
            "hull.file"
        }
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
            hull.form.map(|_| sizes).unwrap_or([
                s.draught_m,
                s.depth_m,
                s.breadth_m,
                None,
                None,
                None,
                None
            ])
        )
    }

    /// All that the floating hull depends on.
    pub fn hull_label(&self) -> String {
        let s = &self.settings.ship;
        format!(
            "{} {:?}",
            self.shape_label(),
            [
                s.draught_m,
                s.displacement_t,
                s.lcg_m,
                s.kg_m,
                s.gm_m,
                s.length_m
            ]
        )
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
        self.keep(format!("wetted {}", self.hull_label()), |case| {
            Ok(case.hull()?.wetted_sections(40))
        })
    }

    fn shell(&self) -> Result<Arc<Shell>> {
        let hull = &self.settings.hull;
        self.either(("hull.file", &hull.file), ("hull.form", &hull.form))?;
        self.keep(format!("shell {}", self.shape_label()), |case| {
            if let Some(form) = hull.form {
                return Shell::new(&case.generated(form)?)
                    .map_err(|e| case.fault("hull.form", e.to_string()));
            }
            let missing = || {
                case.fault(
                    "hull",
                    "a hull is needed here. Add hull.file, or a generated hull.form",
                )
            };
            let file = hull.file.clone().ok_or_else(missing)?;
            let surface = case.read("hull.file", &file, |bytes| {
                files::hull::read(&file, bytes, hull.station_spacing)
            })?;
            let triangles = case.completed(&surface)?;
            let shell = case.read("hull.file", &file, |_| Shell::new(&triangles))?;
            let mut repairs = shell.repairs.clone();
            if shell.lids.len() > usize::from(surface.lofted || surface.wetted) {
                repairs.push(format!(
                    "openings closed with flat lids ({})",
                    shell.lids.len()
                ));
            }
            if !repairs.is_empty() {
                case.warn(format!("The hull was repaired: {}.", repairs.join("; ")));
            }
            Ok(shell)
        })
    }

    fn generated(&self, form: HullForm) -> Result<Vec<Triangle>> {
        let ship = &self.settings.ship;
        let (length, breadth, draught) = (
            need!(self, ship.length_m)?,
            need!(self, ship.breadth_m)?,
            need!(self, ship.draught_m)?,
        );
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
            HullForm::Wigley => (
                Form::Wigley,
                ship.block_coefficient.unwrap_or(4.0 / 9.0),
                1.0,
            ),
            HullForm::Box => (Form::Box, ship.block_coefficient.unwrap_or(1.0), 1.0),
        };
        let usual_waterplane = match form {
            Form::Wigley => block.sqrt(),
            Form::Container => 0.18 + block.min(0.78),
            _ => (1.0 + block) / 2.0,
        };
        let (waterplane, midship) = (
            ship.waterplane_coefficient.unwrap_or(usual_waterplane),
            ship.midship_coefficient.unwrap_or(midship),
        );
        let size = Dimensions {
            length,
            breadth,
            draught,
            depth,
            block,
            waterplane,
            midship,
        };
        let mut triangles = forms::generate(form, &size)
            .map_err(|problem| self.fault("hull.form", problem.to_string()))?;
        if let Some(height) = self
            .settings
            .hull
            .coaming_height_m
            .filter(|&height| height > 0.0)
        {
            triangles.extend(forms::coaming(
                &size,
                height,
                self.settings
                    .hull
                    .coaming_breadth_m
                    .unwrap_or(0.85 * breadth)
                    .min(breadth),
            ));
        }
        Ok(triangles)
    }
}
