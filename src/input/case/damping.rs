//! Roll damping: as given, by Ikeda's method, or from a decay record.

use super::{Case, need};
use crate::error::Result;
use crate::input::files;
use crate::input::settings::{Choice, DampingFit, DampingMethod as Method, SpeedEffects};
use crate::ship::damping::Damping;
use crate::ship::decay::{self, Decay};
use crate::ship::ikeda::{self, Eddy};
use crate::ship::{eddy, validity::Validity};
use std::sync::Arc;

/// A decay record at the ship's scale, and its fit.
pub struct DecayRecord {
    pub times: Vec<f64>,
    pub rolls: Vec<f64>,
    pub fit: Decay,
}

impl Case {
    pub fn damping(&self) -> Result<Damping> {
        let damping = &self.settings.damping;
        if let Some(method) = damping.method {
            let (found, validity) = self.damping_by(method)?;
            if let Some(passed) = validity.outside() {
                self.warn(format!(
                    "damping.method = \"{}\" holds its inputs within their ranges: {passed}.",
                    method.word()
                ));
            }
            return Ok(found);
        }
        if [
            damping.ratio,
            damping.quadratic_per_rad,
            damping.cubic_s_per_rad2,
        ] == [None; 3]
        {
            return Err(self.missing("damping.ratio"));
        }
        Ok(Damping {
            linear: damping.ratio.unwrap_or(0.0) * self.natural_frequency()?,
            quadratic: damping.quadratic_per_rad.unwrap_or(0.0),
            cubic: damping.cubic_s_per_rad2.unwrap_or(0.0),
        })
    }

    /// Ikeda's damping is fitted at every degree from 0° to 25°. A record's keeps its share of critical damping.
    pub fn damping_by(&self, method: Method) -> Result<(Damping, Validity)> {
        let frequency = self.natural_frequency()?;
        if method == Method::Decay {
            let Decay {
                natural_frequency,
                damping,
                ..
            } = self.decay()?.fit;
            let linear = damping.linear * frequency / natural_frequency;
            return Ok((
                Damping { linear, ..damping },
                Validity::of("the ship, speed and amplitudes of the record"),
            ));
        }
        let (ship, gm) = (self.ikeda(method)?, self.gm()?);
        let point = |degrees: u32| {
            let amplitude = f64::from(degrees).to_radians();
            [
                frequency * amplitude,
                ship.decay_rate(
                    ship.components(frequency, amplitude).0.total(),
                    gm,
                    frequency,
                ),
            ]
        };
        let (parts, validity) = ship.components(frequency, 0.2);
        let named = [
            ("eddy", parts.eddy),
            ("wave", parts.wave),
            ("bilge keel", parts.bilge_keel),
            ("total", parts.total()),
        ];
        if let Some((name, _)) = named.iter().find(|part| part.1 < 0.0) {
            let remedy = if method == Method::Ikeda && parts.eddy < 0.0 {
                "Choose \"ikeda-adjusted\""
            } else {
                "Give damping.ratio"
            };
            let problem = format!(
                "damping.method = \"{}\" gives this hull negative {name} damping. {remedy}",
                method.word()
            );
            return Err(self.fault("damping.method", problem));
        }
        let terms = self.settings.damping.fit.unwrap_or(DampingFit::Quadratic);
        let fit = Damping::fit(
            &(0..=25).map(point).collect::<Vec<_>>(),
            crate::ship::damping::NonlinearTerms {
                quadratic: terms != DampingFit::Cubic,
                cubic: terms != DampingFit::Quadratic,
            },
        );
        let fit = fit.ok_or_else(|| {
            self.fault(
                "damping.method",
                "Ikeda's method has no value for this ship. Check [ship]",
            )
        })?;
        if fit.linear == 0.0 {
            self.warn("The fit to Ikeda's damping would have a negative linear term, which is held at zero. Try damping.fit = \"both\".");
        }
        Ok((fit, validity))
    }

    /// The ship as one of Ikeda's methods sees it.
    pub fn ikeda(&self, method: Method) -> Result<ikeda::Ship> {
        let (length, draught, kg) = (self.length()?, self.draught()?, self.kg()?);
        let eddy = match method {
            Method::IkedaSectional => Eddy::Sectional(
                eddy::along_hull(&self.wetted_sections()?, draught - kg)
                    / (length * draught.powi(4)),
            ),
            Method::IkedaAdjusted => Eddy::Adjusted,
            _ => Eddy::Original,
        };
        let effects = self
            .settings
            .damping
            .speed_effects
            .unwrap_or(SpeedEffects::All);
        Ok(ikeda::Ship {
            length,
            breadth: self.breadth()?,
            draught,
            block: self.block()?,
            midship: self.midship()?,
            kg,
            keel: self.bilge_keel()?,
            speed: if effects == SpeedEffects::None {
                0.0
            } else {
                self.speed()
            },
            speed_factors: effects == SpeedEffects::All,
            eddy,
        })
    }

    /// The record of the `decay` section.
    pub fn decay(&self) -> Result<Arc<DecayRecord>> {
        let (section, file) = (&self.settings.decay, need!(self, decay.file)?);
        self.keep(format!("{section:?}"), |case| {
            case.read("decay.file", &file, |bytes| {
                let files::decay::Record { mut times, rolls } = files::decay::read(bytes, section)?;
                times
                    .iter_mut()
                    .for_each(|time| *time *= section.scale.unwrap_or(1.0).sqrt());
                Ok(DecayRecord {
                    fit: decay::identify(&times, &rolls)?,
                    times,
                    rolls,
                })
            })
        })
    }
}
