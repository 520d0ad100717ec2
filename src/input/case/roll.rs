//! The scenario's roll period, damping and wave slope.

use super::{Case, need};
use crate::error::Result;
use crate::ship::{damping::Damping, wave_slope::WaveSlope};
use std::f64::consts::TAU;

impl Case {
    /// The natural roll frequency in calm water, in rad/s.
    pub fn natural_frequency(&self) -> Result<f64> {
        let period = &self.settings.period;
        self.either(
            ("period.natural_frequency_rad_s", &period.natural_frequency_rad_s),
            ("period.natural_period_s", &period.natural_period_s),
        )?;
        period.natural_period_s.map_or_else(|| need!(self, period.natural_frequency_rad_s), |period| Ok(TAU / period))
    }

    pub fn damping(&self) -> Result<Damping> {
        let damping = &self.settings.damping;
        if [damping.ratio, damping.quadratic_per_rad, damping.cubic_s_per_rad2] == [None; 3] {
            return Err(self.missing("damping.ratio"));
        }
        Ok(Damping {
            linear: damping.ratio.unwrap_or(0.0) * self.natural_frequency()?,
            quadratic: damping.quadratic_per_rad.unwrap_or(0.0),
            cubic: damping.cubic_s_per_rad2.unwrap_or(0.0),
        })
    }

    pub fn wave_slope(&self) -> Result<WaveSlope> {
        Ok(WaveSlope::Constant(need!(self, wave_slope.coefficient)?))
    }
}
