//! The effective wave slope coefficient, as given or by a method.

use super::{Case, need};
use crate::error::Result;
use crate::hull::hydrodynamics::LATERAL;
use crate::input::settings::SlopeMethod as Method;
use crate::numerics::interpolation::ComplexSpline;
use crate::ship::froude_krylov::{self, Rectangle};
use crate::ship::river_sea::{self, SlopeCurve};
use crate::ship::wave_slope::{WaveSlope, weather_criterion, weather_criterion_range};
use crate::ship::{period, validity::Validity};

impl Case {
    pub fn wave_slope(&self) -> Result<WaveSlope> {
        let Some(method) = self.settings.wave_slope.method else {
            return Ok(WaveSlope::Constant(need!(self, wave_slope.coefficient)?));
        };
        let (slope, validity) = self.wave_slope_by(method)?;
        self.warn_outside("wave_slope.method", method, &validity);
        Ok(slope)
    }

    /// The river-sea regression at resonance, and the ends of its 95 % prediction interval.
    pub fn river_sea_slopes(&self) -> Result<(river_sea::Prediction, Validity)> {
        let ((dry, validity), breadth, block) = (
            self.among_river_sea_ships()?,
            self.breadth()?,
            self.block()?,
        );
        let slopes = river_sea::slope_at_resonance(
            dry / breadth,
            breadth / self.draught()?,
            block,
            self.gm()? / breadth,
        );
        Ok((slopes, validity.with("Cb", block, river_sea::BLOCK_RANGE)))
    }

    pub fn wave_slope_by(&self, method: Method) -> Result<(WaveSlope, Validity)> {
        let (breadth, draught) = (self.breadth()?, self.draught()?);
        Ok(match method {
            Method::WeatherCriterion => {
                let validity = weather_criterion_range(breadth, draught, self.kg()?);
                (
                    WaveSlope::Constant(weather_criterion(self.kg()?, draught).abs()),
                    validity,
                )
            }
            Method::RiverSeaResonance => self
                .river_sea_slopes()
                .map(|(slopes, range)| (WaveSlope::Constant(slopes.estimate.abs()), range))?,
            Method::RiverSea => {
                let (slopes, validity) = self.river_sea_slopes()?;
                let frequency = period::frequency(self.gm()?, self.river_sea_radii()?.0.estimate);
                (
                    WaveSlope::RiverSea(SlopeCurve::new(
                        breadth,
                        self.kg()? - draught,
                        frequency,
                        slopes.estimate,
                    )),
                    validity,
                )
            }
            Method::Reduced3Dof => {
                let ship = self.seakeeping(false)?;
                self.check_modes(&LATERAL)?;
                self.check_band(&ship, self.aside().natural_frequency().ok())?;
                self.check_heading(&ship, std::f64::consts::FRAC_PI_2)?;
                let label = format!(
                    "slope {:?} {} {:?}",
                    self.settings.hydrodynamics,
                    self.hull_label(),
                    (ship.centre, ship.mass, ship.gyradii, ship.gm)
                );
                (
                    WaveSlope::Tabulated(self.keep(label, |_| Ok(ship.wave_slope()))?),
                    Validity::of("any hull, in beam seas without speed"),
                )
            }
            _ => {
                let label = format!(
                    "slope {method:?} {} {:?}",
                    self.hull_label(),
                    (breadth, self.gm()?, self.block()?)
                );
                let curve = self.keep(label, |case| case.froude_krylov(method))?;
                (
                    WaveSlope::Tabulated(curve),
                    Validity::of("any hull; no diffraction, and no coupling with sway"),
                )
            }
        })
    }

    /// One rectangle with the ship's breadth and volume, per unit of length.
    pub fn rectangle(&self) -> Result<Rectangle> {
        Ok(Rectangle {
            length: 1.0,
            breadth: self.breadth()?,
            draught: self.block()? * self.draught()?,
        })
    }

    fn froude_krylov(&self, method: Method) -> Result<ComplexSpline> {
        let gm = self.gm()?;
        if method == Method::Imo && !self.has_hull() {
            self.warn(
                "Without a hull, the IMO wave slope is that of one rectangle with the ship's breadth and volume.",
            );
            return Ok(froude_krylov::of_rectangles(&[self.rectangle()?], gm));
        }
        let hull = self.hull()?;
        let upright = &hull.upright;
        Ok(match method {
            Method::Imo => froude_krylov::of_rectangles(
                &self
                    .wetted_sections()?
                    .iter()
                    .filter_map(Rectangle::of)
                    .collect::<Vec<_>>(),
                gm,
            ),
            Method::FroudeKrylovStrips => {
                froude_krylov::of_strips(&self.wetted_sections()?, upright.breadth, gm)
            }
            _ => {
                let og = upright.km - gm - upright.waterline(upright.lcg);
                froude_krylov::of_mesh(
                    &hull.wetted_triangles(),
                    upright.breadth,
                    upright.volume,
                    og,
                    gm,
                )
            }
        })
    }
}
