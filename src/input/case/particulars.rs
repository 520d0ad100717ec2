//! The ship's particulars: as the scenario gives them, or else from the hull or from each other.

use super::{Case, need};
use crate::constants::{GRAVITY, KNOT, WATER_DENSITY};
use crate::error::Result;
use crate::hull::{floating::Floating, sections};
use crate::input::settings::RestoringMethod;
use crate::numerics::largest;
use crate::ship::ikeda::BilgeKeel;
use crate::ship::place::{Place, end_factor};

impl Case {
    fn stated_or_of_hull(
        &self,
        key: &str,
        stated: Option<f64>,
        of_hull: impl FnOnce(&Floating) -> Result<f64>,
    ) -> Result<f64> {
        match stated {
            Some(value) => Ok(value),
            None if self.has_hull() => of_hull(&*self.hull()?),
            None => Err(self.missing(key)),
        }
    }

    pub fn length(&self) -> Result<f64> {
        self.stated_or_of_hull("ship.length_m", self.settings.ship.length_m, |hull| {
            Ok(hull.upright.length())
        })
    }

    pub fn breadth(&self) -> Result<f64> {
        self.stated_or_of_hull("ship.breadth_m", self.settings.ship.breadth_m, |hull| {
            Ok(hull.upright.breadth)
        })
    }

    pub fn draught(&self) -> Result<f64> {
        self.stated_or_of_hull("ship.draught_m", self.settings.ship.draught_m, |hull| {
            Ok(hull.upright.draught)
        })
    }

    /// The displaced volume in m³.
    pub fn volume(&self) -> Result<f64> {
        match (
            self.settings.ship.displacement_t,
            self.settings.ship.block_coefficient,
        ) {
            _ if self.has_hull() => Ok(self.hull()?.upright.volume),
            (None, Some(block)) => Ok(block * self.length()? * self.breadth()? * self.draught()?),
            _ => Ok(1000.0 * need!(self, ship.displacement_t)? / WATER_DENSITY),
        }
    }

    pub fn depth(&self) -> Result<f64> {
        self.stated_or_of_hull("ship.depth_m", self.settings.ship.depth_m, |hull| {
            let middle = sections::cut(
                &hull.shell.mesh,
                &[sections::Cut::at(hull.upright.midship())],
            );
            let side = middle[0]
                .outlines
                .iter()
                .flatten()
                .filter(|p| p.x.abs() > 0.45 * hull.upright.breadth);
            Ok(side.map(|p| p.y).fold(hull.upright.draught, f64::max))
        })
    }

    pub fn block(&self) -> Result<f64> {
        match self.settings.ship.block_coefficient {
            None if self.has_hull() || self.settings.ship.displacement_t.is_some() => {
                Ok(self.volume()? / (self.length()? * self.breadth()? * self.draught()?))
            }
            _ => need!(self, ship.block_coefficient),
        }
    }

    pub fn midship(&self) -> Result<f64> {
        self.stated_or_of_hull(
            "ship.midship_coefficient",
            self.settings.ship.midship_coefficient,
            |_| {
                let greatest = largest(self.wetted_sections()?.iter().map(|section| section.area));
                Ok((greatest / (self.breadth()? * self.draught()?)).min(1.0))
            },
        )
    }

    pub fn waterplane(&self) -> Result<f64> {
        self.stated_or_of_hull(
            "ship.waterplane_coefficient",
            self.settings.ship.waterplane_coefficient,
            |hull| Ok(hull.upright.waterplane.area / (self.length()? * self.breadth()?)),
        )
    }

    /// The length and the width of one bilge keel.
    pub fn bilge_keel(&self) -> Result<BilgeKeel> {
        match (
            self.settings.ship.bilge_keel_length_m,
            self.settings.ship.bilge_keel_width_m,
        ) {
            (None, None | Some(0.0)) | (Some(0.0), _) => Ok(BilgeKeel::default()),
            _ => Ok(BilgeKeel {
                length: need!(self, ship.bilge_keel_length_m)?,
                width: need!(self, ship.bilge_keel_width_m)?,
            }),
        }
    }

    /// The area of both bilge keels, in per cent of length times breadth.
    pub fn keel_area_ratio(&self) -> Result<f64> {
        Ok(200.0 * self.bilge_keel()?.area() / (self.length()? * self.breadth()?))
    }

    /// The lesser of the flooding angle and `most` degrees, in radians.
    pub fn flooding_or(&self, most: f64) -> f64 {
        self.settings
            .ship
            .flooding_angle_deg
            .unwrap_or(most)
            .min(most)
            .to_radians()
    }

    pub fn km(&self) -> Result<f64> {
        match self.settings.ship.km_m {
            Some(km) if !self.has_hull() => Ok(km),
            None if !self.has_hull() && self.settings.ship.kg_m.is_none() => {
                Err(self.missing("ship.km_m"))
            }
            _ => Ok(self.kg()? + self.stated_gm()?),
        }
    }

    /// In m/s.
    pub fn speed(&self) -> f64 {
        self.settings.ship.speed_kn.unwrap_or(0.0) * KNOT
    }

    pub fn froude_number(&self) -> Result<f64> {
        Ok(self.speed() / (GRAVITY * self.length()?).sqrt())
    }

    pub fn kg(&self) -> Result<f64> {
        match self.settings.ship.kg_m {
            Some(kg) => Ok(kg),
            None if self.has_hull() => Ok(self.hull()?.upright.kg),
            None if self.settings.ship.km_m.is_some() => Ok(need!(self, ship.km_m)? - self.gm()?),
            None => Err(self.missing("ship.kg_m")),
        }
    }

    /// GM as the particulars or the hull give it, whatever its sign.
    pub(super) fn stated_gm(&self) -> Result<f64> {
        let ship = &self.settings.ship;
        match (ship.gm_m, ship.km_m, ship.kg_m) {
            _ if self.has_hull() => Ok(self.hull()?.upright.gm()),
            (Some(gm), Some(km), Some(kg)) if (km - kg - gm).abs() > 0.011 => Err(self.fault(
                "ship.gm_m",
                format!("ship.gm_m is {gm}, but ship.km_m less ship.kg_m is {:.3}. Keep two of the three", km - kg),
            )),
            (None, Some(km), Some(kg)) => Ok(km - kg),
            _ => need!(self, ship.gm_m),
        }
    }

    /// The calm-water GM, which the roll equation needs positive. A GZ table's own slope comes first.
    pub fn gm(&self) -> Result<f64> {
        let gm = match self.restoring_method() {
            RestoringMethod::Table | RestoringMethod::Stored => self.calm_fit()?.gm,
            _ => self.stated_gm()?,
        };
        if gm < 1e-4 {
            let key = if self.settings.ship.gm_m.is_some() {
                "ship.gm_m"
            } else {
                "ship.kg_m"
            };
            return Err(self.fault(key, format!("GM is {gm:.3} m, so the ship is not stable upright and has no roll period. Lower ship.kg_m or raise ship.gm_m")));
        }
        Ok(gm)
    }

    /// The places at which lateral acceleration is wanted.
    pub fn places(&self) -> Result<Vec<Place>> {
        let place = |(index, place): (usize, &crate::input::settings::Place)| {
            let height = place
                .height_m
                .ok_or_else(|| self.missing(&format!("place.{index}.height_m")))?;
            let share = place
                .x_m
                .map_or(Ok(0.5), |x| self.length().map(|length| x / length))?;
            if !(-0.1..=1.1).contains(&share) {
                return Err(self.fault(
                    &format!("place.{index}.x_m"),
                    format!("place.{index}.x_m lies outside the ship. Measure it from the aft end"),
                ));
            }
            let name = place
                .name
                .clone()
                .unwrap_or_else(|| format!("place {}", index + 1));
            Ok(Place {
                name,
                height: height - 0.5 * (self.kg()? + self.draught()?),
                end_factor: end_factor(share),
            })
        };
        self.settings.place.iter().enumerate().map(place).collect()
    }
}
