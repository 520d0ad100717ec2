//! The scenario's scatter table.

use super::Case;
use super::sea::wind_law;
use crate::error::Result;
use crate::input::files::scatter::{self, Hints};
use crate::input::settings::{ClimateName, ClimatePeriod, ClimateRows, ClimateSpectrum};
use crate::sea::{climate::Climate, climate::SeaState, spectrum::PeriodKind, wind::Law};
use std::sync::Arc;

impl Case {
    /// The climate, cut at its greatest significant height.
    pub fn climate(&self) -> Result<Arc<Climate>> {
        let section = &self.settings.climate;
        self.either(
            ("climate.name", &section.name),
            ("climate.file", &section.file),
        )?;
        self.keep(format!("{section:?}"), |case| {
            let base = case.scatter_table()?;
            let enhancement = match section.spectrum {
                Some(ClimateSpectrum::Bretschneider) => 1.0,
                Some(ClimateSpectrum::Jonswap) => section.peak_enhancement.unwrap_or(3.3),
                None => section.peak_enhancement.unwrap_or(base.enhancement),
            };
            let law = section.wind_law.map_or(base.wind, wind_law);
            let wind = Law {
                factor: section.wind_factor_m_s.unwrap_or(law.factor),
                exponent: section.wind_exponent.unwrap_or(law.exponent),
            };
            let lowest = base.states[0].height;
            let whole = Climate::new(base.states, base.period_kind, enhancement, wind);
            let cut = whole.up_to(section.max_significant_height_m.unwrap_or(f64::INFINITY));
            if cut.states.is_empty() {
                let problem =
                    format!("climate.max_significant_height_m is below the lowest sea state, of {lowest} m. Raise it");
                return Err(case.fault("climate.max_significant_height_m", problem));
            }
            Ok(cut)
        })
    }

    fn scatter_table(&self) -> Result<Climate> {
        let section = &self.settings.climate;
        if section.name == Some(ClimateName::BelgianCoast) {
            self.warn("The built-in scatter table of the Belgian coast is approximate.");
            return Ok(Climate::belgian_coast());
        }
        let Some(file) = &section.file else {
            return Ok(Climate::north_atlantic());
        };
        let period = section.period.map(|period| match period {
            ClimatePeriod::Tz => PeriodKind::ZeroCrossing,
            ClimatePeriod::Tp => PeriodKind::Peak,
            ClimatePeriod::T0m1 => PeriodKind::Energy,
            ClimatePeriod::T01 => PeriodKind::Mean,
        });
        let hints = Hints {
            period,
            rows_are_heights: section.rows.map(|rows| rows == ClimateRows::Height),
        };
        let scatter::Scatter {
            states,
            period_kind: kind,
        } = self.read("climate.file", file, |bytes| scatter::read(bytes, hints))?;
        Ok(Climate::new(states, kind, 1.0, Law::open_sea()))
    }

    /// The case in one sea state of a climate. Its heading and spreading stay.
    pub fn in_sea_state(&self, climate: &Climate, state: &SeaState) -> Result<Self> {
        let case = self
            .with("sea.kind", "jonswap")?
            .with("sea.peak_enhancement", climate.enhancement)?;
        case.with("sea.significant_height_m", state.height)?
            .with("sea.peak_period_s", climate.peak_period(state))
    }

    /// The mean wind speed that the criteria pair with a significant height: the scenario's, or else its climate's.
    pub fn criteria_wind_speed(&self, height: f64) -> Result<f64> {
        Ok(
            match (self.settings.wind.mean_speed_m_s, self.settings.wind.law) {
                (Some(speed), _) => speed,
                (_, Some(law)) => wind_law(law).speed(height),
                _ => self.climate()?.wind.speed(height),
            },
        )
    }
}
