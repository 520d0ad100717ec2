//! The scenario's waves and wind.

use super::{Case, need};
use crate::constants::{AIR_DENSITY, GRAVITY, WATER_DENSITY};
use crate::error::Result;
use crate::input::files;
use crate::input::settings::{FrequencyUnit, SeaKind, WindLaw};
use crate::sea::spectrum::{IrregularSea, PeriodKind, Spectrum, peak_period_ratio};
use crate::sea::{self, Course, wind};
use std::f64::consts::TAU;

/// A regular wave as the ship meets it.
#[derive(Debug, Clone, Copy)]
pub struct RegularWave {
    /// `None` where the scenario gives no height, which the Mathieu model does not need.
    pub amplitude: Option<f64>,
    /// In rad/s.
    pub frequency: f64,
    pub encounter: f64,
}

/// The sea's waves.
#[derive(Debug, Clone)]
pub enum Waves {
    Calm,
    Regular(RegularWave),
    Irregular(IrregularSea),
}

/// A beam wind.
#[derive(Debug, Clone, Copy)]
pub struct Wind {
    /// In m/s.
    pub speed: f64,
    /// The mean heeling lever in metres.
    pub lever: f64,
    pub gusts: bool,
}

impl Case {
    pub fn course(&self) -> Course {
        Course {
            speed: self.speed(),
            heading: self.settings.sea.heading_deg.unwrap_or(180.0).to_radians(),
        }
    }

    pub fn waves(&self) -> Result<Waves> {
        let sea = &self.settings.sea;
        let kind = if self.has("sea") {
            need!(self, sea.kind)?
        } else {
            sea.kind.unwrap_or(SeaKind::Calm)
        };
        let spectrum = match kind {
            SeaKind::Calm => return Ok(Waves::Calm),
            SeaKind::Regular => return self.regular_wave().map(Waves::Regular),
            SeaKind::Jonswap => self.parametric_spectrum(sea.peak_enhancement.unwrap_or(3.3))?,
            SeaKind::Bretschneider => self.parametric_spectrum(1.0)?,
            SeaKind::Table => {
                let (file, unit) = (
                    need!(self, sea.file)?,
                    sea.unit.map(|unit| {
                        if unit == FrequencyUnit::Hertz {
                            TAU
                        } else {
                            1.0
                        }
                    }),
                );
                let read = |case: &Self| {
                    case.read("sea.file", &file, |bytes| {
                        files::spectrum::read(bytes, unit, sea.date.as_deref())
                    })
                };
                Spectrum::clone(
                    &*self.keep(format!("spectrum {file} {unit:?} {:?}", sea.date), read)?,
                )
            }
        };
        let peak = spectrum.peak_frequency();
        let cutoff = sea.cutoff_rad_s.unwrap_or(f64::max(3.42, 4.0 * peak));
        if cutoff < peak {
            let problem = format!(
                "sea.cutoff_rad_s is {cutoff}, below the spectrum's peak at {peak:.3} rad/s. Raise it"
            );
            return Err(self.fault("sea.cutoff_rad_s", problem));
        }
        Ok(Waves::Irregular(IrregularSea {
            spectrum,
            cutoff,
            spreading: sea.spreading_exponent,
        }))
    }

    fn parametric_spectrum(&self, enhancement: f64) -> Result<Spectrum> {
        let sea = &self.settings.sea;
        self.either(
            ("sea.peak_period_s", &sea.peak_period_s),
            ("sea.zero_crossing_period_s", &sea.zero_crossing_period_s),
        )?;
        let period = match sea.zero_crossing_period_s {
            Some(period) => period * peak_period_ratio(PeriodKind::ZeroCrossing, enhancement),
            None => need!(self, sea.peak_period_s)?,
        };
        Ok(Spectrum::jonswap(
            need!(self, sea.significant_height_m)?,
            period,
            enhancement,
        ))
    }

    /// A frequency ratio sets the encounter frequency. The wave is then of the given length; or of the ship's length, if
    /// GZ follows the wave; or else the one that the ship meets at that frequency.
    fn regular_wave(&self) -> Result<RegularWave> {
        let (sea, course) = (&self.settings.sea, self.course());
        let amplitude = sea.height_m.map(|height| 0.5 * height);
        let Some(ratio) = sea.frequency_ratio else {
            let frequency = sea::wave_frequency(need!(self, sea.length_m)?);
            return Ok(self.checked_wave(RegularWave {
                amplitude,
                frequency,
                encounter: sea::encounter_frequency(frequency, course),
            }));
        };
        let encounter = 2.0 * self.natural_frequency()? / ratio.sqrt();
        let frequency = match sea.length_m {
            Some(length) => sea::wave_frequency(length),
            None if course.direction().cos != 0.0 && (self.is_coupled() || self.gz_follows_waves()?) => {
                sea::wave_frequency(self.settings.restoring.wave_length_m.map_or_else(|| self.length(), Ok)?)
            }
            None => sea::frequency_met_at(encounter, course).ok_or_else(|| {
                self.fault("sea.frequency_ratio", format!("at this speed no following wave is met at {encounter:.3} rad/s. Give sea.length_m, or lower the speed"))
            })?,
        };
        Ok(self.checked_wave(RegularWave {
            amplitude,
            frequency,
            encounter,
        }))
    }

    fn checked_wave(&self, wave: RegularWave) -> RegularWave {
        let steepness =
            2.0 * wave.amplitude.unwrap_or(0.0) * sea::wave_number(wave.frequency) / TAU;
        if steepness > 1.0 / 7.0 {
            self.warn(format!(
                "The wave's steepness is {steepness:.3}. Real waves break at 1/7."
            ));
        }
        wave
    }

    /// The significant height as stated, or else that of the spectrum.
    pub fn significant_height(&self, sea: &IrregularSea) -> f64 {
        let stated = self
            .settings
            .sea
            .significant_height_m
            .filter(|_| self.settings.sea.kind != Some(SeaKind::Table));
        stated.unwrap_or_else(|| sea.significant_height())
    }

    /// The scenario's wind, if it has any.
    pub fn wind(&self, waves: &Waves) -> Result<Option<Wind>> {
        let wind = &self.settings.wind;
        self.either(
            ("wind.mean_speed_m_s", &wind.mean_speed_m_s),
            ("wind.law", &wind.law),
        )?;
        let speed = match (wind.law, waves) {
            (Some(law), Waves::Irregular(sea)) => wind_law(law).speed(self.significant_height(sea)),
            (Some(_), _) => {
                return Err(self.fault(
                    "wind.law",
                    "wind.law needs an irregular sea. Give wind.mean_speed_m_s",
                ));
            }
            (None, _) if self.has("wind") => need!(self, wind.mean_speed_m_s)?,
            (None, _) => wind.mean_speed_m_s.unwrap_or(0.0),
        };
        if speed == 0.0 {
            return Ok(None);
        }
        Ok(Some(Wind {
            speed,
            lever: self.wind_lever_at_unit_speed()? * speed * speed,
            gusts: wind.gusts.unwrap_or(true),
        }))
    }

    /// The heeling lever in metres of a wind of 1 m/s.
    pub fn wind_lever_at_unit_speed(&self) -> Result<f64> {
        let windage = need!(self, ship.windage_area_m2)? * need!(self, ship.windage_lever_m)?;
        let coefficient = self.settings.wind.moment_coefficient.unwrap_or(1.22);
        Ok(
            0.5 * AIR_DENSITY * coefficient * windage
                / (WATER_DENSITY * GRAVITY * self.volume()?),
        )
    }
}

pub(super) fn wind_law(name: WindLaw) -> wind::Law {
    match name {
        WindLaw::OpenSea => wind::Law::open_sea(),
        WindLaw::BelgianCoast => wind::Law::BELGIAN_COAST,
    }
}
