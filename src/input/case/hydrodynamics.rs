//! The ship's hydrodynamic coefficients, by strip theory or from a panel program's files.

use super::{Case, Waves, need};
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, Hydrodynamics, Incident, SWAY};
use crate::hull::{
    Point,
    floating::Waterplane,
    panel_results::PanelResults,
    strip::{Centres, Strips},
};
use crate::input::files::wamit::{self, Conventions};
use crate::input::settings::{FirstColumn, HydrodynamicsMethod, Phases, SeaKind};
use crate::sea::wave_number;
use crate::ship::seakeeping::Seakeeping;
use nalgebra::Matrix2;
use std::sync::Arc;

/// A panel program's results, and the modes that they hold.
type Imported = (Arc<PanelResults>, [bool; 6]);

/// The .3 file that goes with a .1 file.
pub(super) fn forces_file(file: &str) -> String {
    file.rsplit_once(".1")
        .map_or(format!("{file}.3"), |(stem, rest)| {
            format!("{stem}.3{rest}")
        })
}

impl Case {
    pub fn imports_coefficients(&self) -> bool {
        let section = &self.settings.hydrodynamics;
        section.method.map_or(section.file.is_some(), |method| {
            method == HydrodynamicsMethod::Wamit
        })
    }

    fn strips(&self) -> Result<Arc<Strips>> {
        let (hull, count) = (
            self.hull()?,
            self.settings.hydrodynamics.sections.unwrap_or(41) as usize,
        );
        let label = format!(
            "strips {count} {} {:.7e} {:.5}",
            self.shape_label(),
            hull.upright.draught,
            hull.upright.trim + 1.0
        );
        self.keep(label, |case| {
            Strips::new(&hull, count)
                .map_err(|problem| case.fault(case.hull_key(), problem.to_string()))
        })
    }

    fn imported(&self) -> Result<Arc<Imported>> {
        let (section, file, mass) = (
            &self.settings.hydrodynamics,
            need!(self, hydrodynamics.file)?,
            WATER_DENSITY * self.volume()?,
        );
        let conventions = Conventions {
            length: section.length_scale_m.unwrap_or(1.0),
            periods: section.first_column != Some(FirstColumn::Frequency),
        };
        self.keep(format!("{section:?} {mass:.4e}"), |case| {
            let radiation = case.read("hydrodynamics.file", &file, |bytes| wamit::radiation(bytes, conventions))?;
            let mut forces = case.read("hydrodynamics.file", &forces_file(&file), |bytes| wamit::excitation(bytes, conventions))?;
            if section.phases.map_or_else(|| forces.lags(), |phases| phases == Phases::Lag) {
                forces.conjugate();
                if section.phases.is_none() {
                    case.warn("The phases of the .3 file are lags, not leads as WAMIT's are, and were turned. Set hydrodynamics.phases if that is wrong.");
                }
            }
            let results = PanelResults::new(&radiation, &forces);
            case.check_scale(&results, mass)?;
            if wave_number(results.band()[1]) * case.breadth()? < 8.0 {
case.warn(format!("The files end at {:.3} rad/s, and shorter waves are taken to exert no force, although they may.", results.band()[1]));
}
Ok((Arc::new(results), std::array::from_fn(|mode| radiation.modes[mode] && forces.modes[mode])))
        })
    }

    /// A long beam wave must accelerate the ship and its added mass as it does the water.
    fn check_scale(&self, results: &PanelResults, mass: f64) -> Result<()> {
        let frequency = results.band()[0];
        let force = results.excitation(Incident {
            frequency,
            encounter: frequency,
            speed: 0.0,
            direction: Direction::BEAM,
        })[SWAY]
            .norm();
        let ratio = force
            / (frequency * frequency * (mass + results.radiation(frequency)[(SWAY, SWAY)].re));
        let long = wave_number(frequency) * self.breadth()? < 1.0;
        if force > 0.0 && results.covers(Direction::BEAM) && long && !(0.5..2.0).contains(&ratio) {
            self.warn(format!(
                "In their longest beam wave the files have {ratio:.3} times the sway force that this ship has in deep water. Check \
                 hydrodynamics.length_scale_m, hydrodynamics.first_column and the displacement."
            ));
        }
        if !long {
            self.warn("The files hold no wave that is long beside the ship. Check hydrodynamics.first_column.");
        }
        Ok(())
    }

    /// Refuses imported coefficients that lack one of these modes.
    pub fn check_modes(&self, modes: &[usize]) -> Result<()> {
        let given = if self.imports_coefficients() {
            self.imported()?.1
        } else {
            [true; 6]
        };
        match modes.iter().find(|&&mode| !given[mode]) {
            Some(mode) => Err(self.fault(
                "hydrodynamics.file",
                format!(
                    "the .1 or the .3 file lacks mode {}. Compute it too",
                    mode + 1
                ),
            )),
            None => Ok(()),
        }
    }

    /// Refuses imported forces that end below a regular wave, or below the `resonance` that they are to excite.
    pub(super) fn check_band(&self, ship: &Seakeeping, resonance: Option<f64>) -> Result<()> {
        let wave = self
            .settings
            .sea
            .kind
            .filter(|&kind| kind == SeaKind::Regular)
            .and_then(|_| self.aside().waves().ok());
        let regular = if let Some(Waves::Regular(wave)) = wave {
            Some(wave.frequency)
        } else {
            None
        };
        match regular
            .into_iter()
            .chain(resonance)
            .find(|&frequency| self.imports_coefficients() && frequency > ship.source.band()[1])
        {
            Some(frequency) => Err(self.fault(
                "hydrodynamics.file",
                format!(
                    "the files end at {:.3} rad/s, and forces are needed at {frequency:.3}. Compute shorter waves too",
                    ship.source.band()[1]
                ),
            )),
            None => Ok(()),
        }
    }

    /// Refuses a heading whose wave forces are not known.
    pub fn check_heading(&self, ship: &Seakeeping, heading: f64) -> Result<()> {
        if ship.source.covers(Direction::of(heading)) {
            return Ok(());
        }
        let problem = format!(
            "the .3 file has no forces at a heading of {:.1}°, nor on both sides of it within 45°. Compute them too",
            heading.to_degrees()
        );
        Err(self.fault("hydrodynamics.file", problem))
    }

    /// The ship for linear seakeeping. Its roll gyradius is asked for only if it `rolls`.
    pub fn seakeeping(&self, rolls: bool) -> Result<Seakeeping> {
        let (ship, length, gm, volume) = (
            &self.settings.ship,
            self.length()?,
            self.gm()?,
            self.volume()?,
        );
        let roll = if rolls {
            need!(self, ship.roll_gyradius_m)?
        } else {
            0.0
        };
        let gyradii = crate::ship::seakeeping::Gyradii {
            roll,
            pitch: ship.pitch_gyradius_m.unwrap_or(0.25 * length),
            yaw: ship.yaw_gyradius_m.unwrap_or(0.25 * length),
        };
        // From the waterplane's moments about x = 0, for G at `x` and `bg` above the centre of buoyancy.
        let stiffness = |Waterplane {
                             area,
                             first_moment: first,
                             second_moment: second,
                         }: Waterplane,
                         x: f64,
                         bg: f64| {
            let (coupling, pitch) = (
                x * area - first,
                second - 2.0 * x * first + x * x * area - volume * bg,
            );
            WATER_DENSITY * GRAVITY * Matrix2::new(area, coupling, coupling, pitch)
        };
        let mass = WATER_DENSITY * volume;
        if !self.imports_coefficients() {
            // G is placed so that the strips float level and have the ship's GM, which cancels the error of their spacing.
            let strips = self.strips()?;
            let Centres {
                buoyancy_x: x,
                buoyancy_z: buoyancy,
                metacentre_z: metacentre,
            } = strips.centres();
            let (centre, stiffness) = (
                Point::new(x, 0.0, metacentre - gm),
                Some(stiffness(
                    strips.waterplane(),
                    x,
                    metacentre - gm - buoyancy,
                )),
            );
            if length < 3.0 * self.breadth()? {
                self.warn("Strip theory is made for ships at least three times as long as they are broad.");
            }
            return Ok(Seakeeping {
                source: strips,
                centre,
                midship: 0.0,
                mass,
                gyradii,
                gm,
                stiffness,
            });
        }
        let (source, origin) = (
            self.imported()?.0.clone(),
            self.settings.hydrodynamics.origin_x_m.unwrap_or(0.0),
        );
        let (x, midship, draught, stiffness) = match self
            .has_hull()
            .then(|| self.hull())
            .transpose()?
        {
            Some(hull) => {
                let upright = &hull.upright;
                if (upright.midship() - origin).abs() > 0.25 * length
                    && self.settings.hydrodynamics.origin_x_m.is_none()
                {
                    self.warn("The files' origin is taken at x = 0 of the hull, which is far from amidships. Set hydrodynamics.origin_x_m.");
                }
                let stiffness = stiffness(upright.waterplane, upright.lcg, upright.kg - upright.kb);
                (
                    upright.lcg,
                    upright.midship(),
                    upright.waterline(upright.lcg),
                    Some(stiffness),
                )
            }
            None => (ship.lcg_m.unwrap_or(origin), origin, self.draught()?, None),
        };
        let centre = Point::new(x - origin, 0.0, self.kg()? - draught);
        Ok(Seakeeping {
            source,
            centre,
            midship: midship - origin,
            mass,
            gyradii,
            gm,
            stiffness,
        })
    }

    /// Warns where speed takes the coefficients past their theory.
    pub fn warn_of_speed(&self) -> Result<()> {
        if self.imports_coefficients() && self.speed() > 0.0 {
            self.warn("The imported wave forces are those without speed. Only added mass and damping get speed terms.");
        }
        if self.froude_number()? > 0.4 {
            self.warn("The Froude number is above 0.4, where the speed terms of strip theory no longer hold.");
        }
        Ok(())
    }

    /// The least encounter frequency at which the coefficients are known, and their speed terms stay bounded.
    pub fn slowest_encounter(&self, ship: &Seakeeping) -> Result<f64> {
        Ok(ship.source.band()[0].max(3.0 * self.speed() / self.length()?))
    }
}
