//! Compares a hull from a file with what the scenario says of the ship.

use super::Case;
use crate::constants::WATER_DENSITY;
use crate::error::Result;
use crate::hull::floating::{Floating, OpenTop};
use crate::hull::{repair::Shell, sections};
use crate::numerics::{extent, largest};

impl Case {
    /// Refuses a hull whose scale, axes or baseline cannot be those meant.
    pub(super) fn check_size(&self, shell: &Shell) -> Result<()> {
        let (ship, bounds) = (&self.settings.ship, shell.mesh.bounds());
        let (size, scale) = (bounds.size(), self.settings.hull.scale.unwrap_or(1.0));
        if self.settings.hull.file.is_none() {
            return Ok(());
        }
        let measures = format!(
            "the hull is {:.4} m long, {:.4} m wide and {:.4} m high",
            size.x, size.y, size.z
        );
        if size.x < 0.7 * size.y.max(size.z) {
            return Err(self.fault(
                "hull.file",
                format!("{measures}, so it does not lie along x. Set hull.bow and hull.up"),
            ));
        }
        match ship.length_m {
            Some(length) if !(0.85..1.35).contains(&(size.x / length)) => {
                let remedy = format!(
                    "Is it a model, or in other units? Set hull.scale, to about {:.4}",
                    scale * length / size.x
                );
                return Err(self.fault(
                    "ship.length_m",
                    format!("ship.length_m is {length}, but {measures}. {remedy}"),
                ));
            }
            None if size.x > 1000.0 => {
                return Err(self.fault(
                    "hull.file",
                    format!("{measures}. Is it in millimetres? Set hull.scale"),
                ));
            }
            _ => {}
        }
        let area = |t: &crate::hull::Triangle| crate::hull::mesh::area_vector(t).norm();
        let lean = |axis: usize| {
            let moment: f64 = shell
                .mesh
                .triangles()
                .map(|t| area(&t) * (crate::hull::mesh::centroid(&t) - bounds.centre())[axis])
                .sum();
            (moment / shell.mesh.triangles().map(|t| area(&t)).sum::<f64>() / size[axis]).abs()
        };
        if lean(1) > 0.005 && lean(2) < 0.2 * lean(1) {
            return Err(self.fault(
                "hull.file",
                "the hull is symmetric about a level plane, so it lies on its side. Set hull.up",
            ));
        }
        let Some(draught) = ship.draught_m else {
            return Ok(());
        };
        let middle = sections::cut(&shell.mesh, &[sections::Cut::at(bounds.centre().x)]);
        let keel = extent(middle[0].outlines.iter().flatten().map(|p| p.y))[0];
        let baseline = self.settings.hull.baseline.unwrap_or(0.0) + keel / scale;
        if keel.is_finite() && keel.abs() > 0.03 * draught {
            let problem = format!(
                "The keel amidships is at z = {keel:.3} m, and draught and KG count from z = 0. If they count from the keel, set hull.baseline to {baseline:.5}; if z points down, set hull.up"
            );
            if keel.abs() > 0.6 * draught {
                return Err(self.fault("hull.file", problem));
            }
            self.warn(problem + ".");
        }
        if draught > 1.0001 * bounds.high.z {
            let remedy = "Is it a model? Set hull.scale. Otherwise check hull.baseline and hull.up";
            return Err(self.fault(
                "ship.draught_m",
                format!(
                    "ship.draught_m is {draught}, but the hull ends at {:.2} m. {remedy}",
                    bounds.high.z
                ),
            ));
        }
        Ok(())
    }

    /// Warns where the floating hull contradicts the scenario or looks misplaced.
    pub(super) fn check_afloat(&self, hull: &Floating) -> Result<()> {
        let (ship, upright) = (&self.settings.ship, &hull.upright);
        if let (Some(kg), Some(gm)) = (ship.kg_m, ship.gm_m)
            && (gm - upright.gm()).abs() > 0.02 + 0.02 * gm.abs()
        {
            let problem = format!(
                "ship.gm_m is {gm}, but with ship.kg_m = {kg} the hull has GM {:.3} m. Keep one",
                upright.gm()
            );
            return Err(self.fault("ship.gm_m", problem));
        }
        for (key, stated, found, share) in [
            ("ship.breadth_m", ship.breadth_m, upright.breadth, 0.05),
            (
                "ship.displacement_t",
                ship.displacement_t,
                upright.volume * WATER_DENSITY / 1000.0,
                0.02,
            ),
            ("ship.km_m", ship.km_m, upright.km, 0.02),
        ] {
            if let Some(stated) = stated.filter(|stated| (stated / found - 1.0).abs() > share) {
                self.warn(format!("{key} is {stated}, but the floating hull has {found:.3}, and GZ follows the hull. Check hull.scale and ship.draught_m."));
            }
        }
        if upright.trim.abs() > 0.03 {
            self.warn(format!(
                "The ship trims by {:.1}°. Check that ship.lcg_m is on the hull's own x axis.",
                upright.trim.atan().to_degrees()
            ));
        }
        if self.settings.hull.file.is_none() {
            return Ok(());
        }
        let list = hull.levers(&[0.0])?[0];
        if list.abs() > 0.001 * upright.breadth {
            self.warn(format!("The hull is not symmetric: upright, GZ is {list:.3} m. The roll equation leaves that list out. Check hull.up and hull.half."));
        }
        let [aft, fore] = upright.ends;
        let stations =
            [0.04, 0.2, 0.8, 0.96].map(|share| sections::Cut::at(aft + share * (fore - aft)));
        let cuts = sections::cut(&hull.shell.mesh, &stations);
        let widest = |i: usize| largest(cuts[i].outlines.iter().flatten().map(|p| p.x));
        if widest(3) > 1.3 * widest(0) && self.settings.hull.bow.is_none() {
            self.warn("The hull is wider at its +x end than at the other, as a stern is. If the bow is at -x, set hull.bow = \"-x\".");
        }
        let breadth_at = |share: f64| {
            cuts.iter()
                .map(|cut| cut.below(share * upright.draught).breadth)
                .sum::<f64>()
        };
        if breadth_at(0.2) > 1.02 * breadth_at(1.0) {
            self.warn("The hull is wider near its keel than at the waterline. If it is upside down, set hull.up and hull.baseline.");
        }
        let heels: Vec<f64> = (1..=90)
            .map(|degrees| f64::from(degrees).to_radians())
            .collect();
        if let Some(OpenTop {
            lowest_edge: top,
            flooding_heel: Some(heel),
        }) = hull.open_top(&heels)?
        {
            self.warn(format!(
                "The hull is open at the top, from {top:.2} m. Calm water passes that edge at {:.0}° of heel, and a wave crest \
                 sooner. GZ beyond that assumes a watertight deck there.",
                heel.to_degrees()
            ));
        }
        Ok(())
    }
}
