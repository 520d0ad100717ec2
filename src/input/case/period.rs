//! The natural roll period, as given or by a method.

use super::{Case, need};
use crate::error::Result;
use crate::hull::hydrodynamics::{LATERAL, ROLL};
use crate::input::settings::{Choice, PeriodMethod as Method};
use crate::ship::{period, river_sea, validity::Validity};
use std::f64::consts::TAU;

impl Case {
    /// The natural roll frequency in calm water, in rad/s.
    pub fn natural_frequency(&self) -> Result<f64> {
        let period = &self.settings.period;
        if let Some(method) = period.method {
            let (frequency, validity) = self.natural_frequency_by(method)?;
            self.warn_outside("period.method", method, &validity);
            return Ok(frequency);
        }
        self.either(
            (
                "period.natural_frequency_rad_s",
                &period.natural_frequency_rad_s,
            ),
            ("period.natural_period_s", &period.natural_period_s),
        )?;
        period.natural_period_s.map_or_else(
            || need!(self, period.natural_frequency_rad_s),
            |period| Ok(TAU / period),
        )
    }

    pub fn natural_frequency_by(&self, method: Method) -> Result<(f64, Validity)> {
        if method == Method::Decay {
            return Ok((
                self.decay()?.fit.natural_frequency,
                Validity::of("the ship and load of the record"),
            ));
        }
        if matches!(method, Method::Reduced3Dof | Method::Plain1Dof) {
            return self.by_seakeeping(method == Method::Reduced3Dof);
        }
        let (radius, validity) = self.wet_radius(method)?;
        let frequency = period::frequency(self.gm()?, radius);
        if !(0.005..=100.0).contains(&frequency) {
            let problem = format!(
                "period.method = \"{}\" gives this ship no usable period. Choose another",
                method.word()
            );
            return Err(self.fault("period.method", problem));
        }
        Ok((
            frequency,
            if method == Method::Imo {
                validity.with("the period (s)", TAU / frequency, [0.0, 20.0])
            } else {
                validity
            },
        ))
    }

    fn by_seakeeping(&self, free: bool) -> Result<(f64, Validity)> {
        let ship = self.seakeeping(true)?;
        self.check_modes(if free { &LATERAL } else { &[ROLL] })?;
        let problem = "the coefficients give this ship no roll period. Check ship.roll_gyradius_m and [hydrodynamics]";
        let frequency = ship
            .natural_frequency(free)
            .filter(|&found| found > 1e-3)
            .ok_or_else(|| self.fault("period.method", problem))?;
        let made_for = if free {
            "any hull; sway and yaw are free"
        } else {
            "any hull; roll about a fixed G"
        };
        Ok((
            frequency,
            Validity::of(made_for).with(
                "the frequency (rad/s)",
                frequency,
                ship.source.band().map(|end| (end * 1e3).round() / 1e3),
            ),
        ))
    }

    fn main_dimensions(&self) -> Result<[f64; 3]> {
        Ok([self.length()?, self.breadth()?, self.draught()?])
    }

    /// The dry radius of gyration, and where the ship lies among river-sea ships.
    pub(super) fn among_river_sea_ships(&self) -> Result<(f64, Validity)> {
        let dry = need!(self, ship.roll_gyradius_m)?;
        let [length, breadth, draught] = self.main_dimensions()?;
        Ok((dry, river_sea::validity(length, breadth, draught, dry)))
    }

    /// The wet radius of gyration by the river-sea regression, and the ends of its 95 % prediction interval.
    pub fn river_sea_radii(&self) -> Result<(river_sea::Prediction, Validity)> {
        let ((dry, validity), breadth, block) = (
            self.among_river_sea_ships()?,
            self.breadth()?,
            self.block()?,
        );
        let added = river_sea::added_radius(breadth / self.draught()?, block, self.waterplane()?);
        Ok((
            added.map(|share| dry.hypot(share * breadth)),
            validity.with("Cb", block, river_sea::BLOCK_RANGE),
        ))
    }

    fn wet_radius(&self, method: Method) -> Result<(f64, Validity)> {
        let breadth = self.breadth()?;
        let sea_going = |radius: f64| (radius, Validity::of("conventional sea-going ships"));
        let inland = |radius: f64| (radius, Validity::of("inland vessels"));
        Ok(match method {
            Method::Imo => {
                let (radius, validity) =
                    sea_going(period::imo(self.length()?, breadth, self.draught()?));
                (
                    radius,
                    validity.with("B/d", breadth / self.draught()?, [0.0, 3.5]),
                )
            }
            Method::ImoModified => {
                let problem = "period.method = \"imo-modified\" has no value for so long a ship: the IMO formula's radius is \
                    below 0.362·B, so equation (17) would take the root of a negative number. Choose \"average-added-inertia\"";
                let added = period::imo_added_radius(self.length()?, breadth, self.draught()?);
                let (added, (dry, validity)) = (
                    added.ok_or_else(|| self.fault("period.method", problem))?,
                    self.among_river_sea_ships()?,
                );
                (dry.hypot(added), validity)
            }
            Method::AverageAddedInertia => self
                .among_river_sea_ships()
                .map(|(dry, validity)| (dry.hypot(0.241 * breadth), validity))?,
            Method::RiverSea => self
                .river_sea_radii()
                .map(|(radii, validity)| (radii.estimate, validity))?,
            Method::BureauVeritas => {
                let dry = self.settings.ship.roll_gyradius_m.unwrap_or(0.35 * breadth);
                let (radius, validity) = inland(period::bureau_veritas(
                    self.length()?,
                    breadth,
                    self.draught()?,
                    dry,
                ));
                (radius, validity.with("L (m)", self.length()?, [0.0, 136.0]))
            }
            Method::BureauVeritas2014 => inland(period::radius_of_rule(2.2 * 0.35 * breadth)),
            Method::BureauVeritasKg => sea_going(period::bureau_veritas_kg(breadth, self.kg()?)),
            Method::MunroSmith => sea_going(breadth / 3.0),
            Method::Benford => sea_going(period::radius_of_rule(0.76 * breadth)),
            Method::George => sea_going(period::radius_of_rule(0.8 * breadth)),
            Method::PeachBrook => sea_going(period::peach_brook(breadth, self.depth()?)),
            _ => {
                let (section, draught) = (&self.settings.period, self.draught()?);
                let height = draught + need!(self, ship.windage_area_m2)? / self.length()?;
                let coefficients = [
                    self.block()?,
                    section
                        .deck_coefficient
                        .map_or_else(|| self.waterplane(), Ok)?,
                ];
                sea_going(
                    period::Kato {
                        factor: section.kato_factor.unwrap_or(0.125),
                        block: coefficients[0],
                        deck: coefficients[1],
                        breadth,
                        draught,
                        height,
                    }
                    .wet_radius(),
                )
            }
        })
    }
}
