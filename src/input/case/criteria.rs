//! The ship as the criteria see it.

use super::{Case, Waves};
use crate::constants::GRAVITY;
use crate::criteria::dead_ship::DeadShip;
use crate::criteria::linear_roll::{BAND, LinearRoll, Rule};
use crate::criteria::parametric_roll;
use crate::error::Result;
use crate::input::settings::{HullForm, Integration, RestoringMethod};
use crate::ship::damping::Damping;

impl Case {
    /// The case with IMO's own method for each of period, damping and wave slope that the scenario leaves out.
    pub fn with_imo_defaults(&self) -> Result<Self> {
        let usual = [
            ("period", "imo"),
            ("damping", "ikeda"),
            ("wave_slope", "imo"),
        ];
        let mut absent = usual.into_iter().filter(|(section, _)| !self.has(section));
        absent.try_fold(self.clone(), |case, (section, method)| {
            case.with(&format!("{section}.method"), method)
        })
    }

    /// In m/s. It must be stated, since a ship without speed would pass the rules that ask for it.
    pub fn service_speed(&self) -> Result<f64> {
        super::need!(self, ship.speed_kn).map(|_| self.speed())
    }

    /// The ship without speed, beam-on to the waves.
    pub fn drifting(&self) -> Result<Self> {
        self.with("ship.speed_kn", 0.0)
    }

    /// The same ship with its G moved up or down to give this GM. Its inertia stays, and its GZ follows.
    pub fn loaded_to(&self, gm: f64) -> Result<Self> {
        let (own, mut case) = (self.gm()?, self.clone());
        if !self.has_hull()
            && let Ok(kg) = self.kg()
        {
            case = case.with("ship.km_m", kg + self.stated_gm().unwrap_or(own))?;
        }
        if self.restoring_method() != RestoringMethod::Hull
            && self.has("restoring")
            && self.settings.restoring.reference_gm_m.is_none()
        {
            case = case.with("restoring.reference_gm_m", own)?;
        }
        if matches!(
            self.settings.period.method,
            None | Some(crate::input::settings::PeriodMethod::Decay)
        ) {
            case = case.with(
                "period.natural_frequency_rad_s",
                self.natural_frequency()? * (gm / own).sqrt(),
            )?;
        }
        case.with("ship.gm_m", gm)
    }

    /// The roll equation of the Level 2 indices, which hold for a ship without speed.
    pub fn linear_roll(&self) -> Result<LinearRoll> {
        let (natural_frequency, damping) = (self.natural_frequency()?, self.drifting()?.damping()?);
        if damping == Damping::default() {
            return Err(self.fault(
                "damping",
                "the Level 2 indices are not defined without damping. Raise damping.ratio",
            ));
        }
        if natural_frequency > 0.8 * BAND[1] {
            let problem = format!(
                "the natural frequency is {natural_frequency:.3} rad/s, and the Level 2 integrals end at {}. Give the ship at full scale",
                BAND[1]
            );
            return Err(self.fault("period", problem));
        }
        let rule = if self.settings.assess.integration == Some(Integration::Even) {
            Rule::Even(10_000)
        } else {
            Rule::Graded
        };
        Ok(LinearRoll {
            natural_frequency,
            damping,
            slope: self.wave_slope()?,
            rule,
        })
    }

    /// The seconds in one sea state.
    pub fn exposure(&self) -> f64 {
        self.settings.assess.exposure_s.unwrap_or(3600.0)
    }

    pub fn dead_ship(&self) -> Result<DeadShip> {
        let (unit_heeling, restoring) = (
            self.wind_lever_at_unit_speed()? / self.gm()?,
            self.restoring(&Waves::Calm)?,
        );
        let (wanted, end) = (self.flooding_or(50.0), restoring.end());
        if end < wanted - 1e-9 && restoring.vanishing_angle().is_none() {
            self.warn(format!(
                "The GZ table ends at {:.1}°, which is taken as the angle of failure.",
                end.to_degrees()
            ));
        }
        Ok(DeadShip {
            roll: self.linear_roll()?,
            restoring,
            unit_heeling,
            limit: wanted.min(end),
            exposure: self.exposure(),
        })
    }

    /// The bilge keels' area in per cent of length times breadth, unless the bilge is sharp.
    pub fn round_bilge_keels(&self) -> Result<Option<f64>> {
        let sharp = self
            .settings
            .assess
            .sharp_bilge
            .unwrap_or(self.settings.hull.form == Some(HullForm::Box));
        (!sharp).then(|| self.keel_area_ratio()).transpose()
    }

    /// R_PR, the variation of GM that the ship's damping can bear.
    pub fn parametric_threshold(&self) -> Result<f64> {
        let keels = self.round_bilge_keels()?;
        Ok(parametric_roll::threshold(
            if keels.is_some_and(|area| area > 0.0) {
                self.midship()?
            } else {
                1.0
            },
            keels,
        ))
    }

    /// The places for excessive acceleration, of which there must be one, and the limit in m/s².
    pub fn crew_places(&self) -> Result<(Vec<crate::ship::place::Place>, f64)> {
        if self.settings.place.is_empty() {
            return Err(self.fault(
                "place",
                "excessive acceleration needs a place where people may be. Add a [[place]]",
            ));
        }
        Ok((
            self.places()?,
            self.settings
                .assess
                .acceleration_limit_m_s2
                .unwrap_or(GRAVITY),
        ))
    }
}
