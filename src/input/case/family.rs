//! A scenario in a regular sea with one or two of its keys set free, as continuation needs it.

use super::system::System;
use super::{Case, Waves};
use crate::criteria::mathieu::Mathieu;
use crate::dynamics::roll::WAVE;
use crate::error::Result;
use crate::input::settings::{RestoringMethod, SeaKind};
use crate::numerics::{extent, spaced};
use crate::ship::restoring::Restoring;
use std::f64::consts::TAU;

/// A key and its range.
#[derive(Debug, Clone, serde::Serialize)]
pub struct Span {
    pub key: String,
    pub range: [f64; 2],
}

impl Span {
    /// The key's value a share of the way through its range.
    pub fn value(&self, share: f64) -> f64 {
        self.range[0] * (1.0 - share) + self.range[1] * share
    }

    pub fn share(&self, value: f64) -> f64 {
        (value - self.range[0]) / (self.range[1] - self.range[0])
    }
}

/// The scenario at any point of its spans.
#[derive(Clone)]
pub struct Variation {
    pub case: Case,
    pub spans: Vec<Span>,
}

impl Case {
    /// The same case with one more override, which is checked like any other.
    pub fn with(&self, key: &str, value: impl Into<toml::Value>) -> Result<Self> {
        let mut scenario = self.scenario().clone();
        scenario.set_value(key, value.into())?;
        Ok(Self {
            settings: scenario.settings.clone(),
            scenario: scenario.into(),
            ..self.clone()
        })
    }

    /// The same case without a key or a whole section.
    pub fn without(&self, key: &str) -> Result<Self> {
        let scenario = self.scenario().without(key)?;
        Ok(Self {
            settings: scenario.settings.clone(),
            scenario: scenario.into(),
            ..self.clone()
        })
    }

    /// The span that the keys `names` of a section give.
    pub fn span(
        &self,
        names: [&str; 2],
        key: &Option<String>,
        range: Option<[f64; 2]>,
    ) -> Result<Span> {
        let key = key.clone().ok_or_else(|| self.missing(names[0]))?;
        let range = extent(range.ok_or_else(|| self.missing(names[1]))?);
        if range[1] - range[0] <= 1e-6 * range[1].abs() {
            return Err(self.fault(
                names[1],
                format!("{} has no width. Give two different values", names[1]),
            ));
        }
        self.check_values(names, &key, &range)?;
        Ok(Span { key, range })
    }

    /// Checks that `key` holds a number and can take all these values. The scenario gives them under `names`.
    pub fn check_values(&self, names: [&str; 2], key: &str, values: &[f64]) -> Result<()> {
        if self.settings.clone().number(key).is_none() {
            let near = crate::input::schema::nearest_number(key)
                .map_or(String::new(), |near| format!(" Did you mean {near}?"));
            return Err(self.fault(
                names[0],
                format!(
                    "{} is \"{key}\", which is not a key that holds a real number.{near}",
                    names[0]
                ),
            ));
        }
        for value in extent(values.iter().copied()) {
            self.with(key, value).map_err(|problem| {
                let reason = problem.to_string();
                let reason = reason
                    .rsplit_once(&format!("--set {key}: "))
                    .map_or(&*reason, |parts| parts.1);
                self.fault(names[1], format!("{} goes too far: {reason}", names[1]))
            })?;
        }
        Ok(())
    }

    /// The case in a regular sea and a steady wind. An irregular sea gives way to the section's regular wave.
    pub fn steady(&self, command: &str) -> Result<Self> {
        let sea = &self.settings.sea;
        if sea.length_m.is_none() && sea.frequency_ratio.is_none() {
            let problem =
                format!("{command} needs a regular wave. Give sea.length_m or sea.frequency_ratio");
            return Err(self.fault("sea.length_m", problem));
        }
        let mut steady = self.clone();
        if let Some(wind) = self
            .waves()
            .ok()
            .map(|waves| self.wind(&waves))
            .transpose()?
            .flatten()
        {
            if wind.gusts {
                self.warn(format!("{command} takes the mean wind, without its gusts."));
            }
            steady = steady
                .with("wind.mean_speed_m_s", wind.speed)?
                .with("wind.gusts", false)?;
        }
        if sea.kind == Some(SeaKind::Regular) {
            Ok(steady)
        } else {
            steady.with("sea.kind", "regular")
        }
    }

    /// Fits a hull's GZ once for all the wave heights that these keys will take.
    pub fn fitted_for(self, spans: &[Span]) -> Result<Self> {
        let unset = self.settings.restoring.max_wave_height_m.is_none()
            && self.restoring_method() == RestoringMethod::Hull;
        match spans
            .iter()
            .find(|span| span.key == "sea.height_m" && span.range[1] >= 0.001)
        {
            Some(span) if unset => self.with("restoring.max_wave_height_m", span.range[1]),
            _ => Ok(self),
        }
    }

    /// Frees these keys for `command`. The equations must depend on each, and keep their form.
    pub fn variation(&self, command: &str, spans: Vec<Span>) -> Result<Variation> {
        if spans.len() == 2 && spans[0].key == spans[1].key {
            return Err(self.fault(
                command,
                format!("{command} has {} on both axes. Change one", spans[0].key),
            ));
        }
        let middle = spans.iter().try_fold(self.clone(), |case, span| {
            case.with(&span.key, span.value(0.5))
        })?;
        let variation = Variation {
            case: middle.steady(command)?.fitted_for(&spans)?,
            spans,
        };
        let centre = variation.system([0.5; 2])?;
        for (which, Span { key, .. }) in variation.spans.iter().enumerate() {
            let mut acts = false;
            for end in [0.0, 1.0] {
                let system = variation
                    .system(std::array::from_fn(|i| if i == which { end } else { 0.5 }))?;
                if !system.model.is(&centre.model) {
                    let problem = format!(
                        "{key} changes the fit of the restoring itself, so {command} cannot follow it smoothly. Use `sweep` over it"
                    );
                    return Err(self.fault(command, problem));
                }
                acts |= system.setting != centre.setting;
            }
            if !acts {
                let hint = match self.settings.sea.frequency_ratio {
                    Some(_) if key == "ship.speed_kn" => {
                        "sea.frequency_ratio fixes the encounter frequency; give sea.length_m instead"
                    }
                    _ => "Choose a key that the scenario's methods use",
                };
                return Err(self.fault(
                    command,
                    format!("{key} has no effect on these equations. {hint}"),
                ));
            }
        }
        Ok(variation)
    }
}

impl Variation {
    /// The case at these shares of the spans.
    pub fn at(&self, shares: [f64; 2]) -> Case {
        let mut case = self.case.clone();
        for (span, share) in self.spans.iter().zip(shares) {
            case.settings
                .number(&span.key)
                .into_iter()
                .for_each(|slot| *slot = Some(span.value(share)));
        }
        case
    }

    /// The same for roll alone. A coupled model of typed coefficients has no such counterpart.
    pub fn rolling_only(&self) -> Result<Option<Self>> {
        let case = self.case.rolling_only()?;
        Ok((!self.case.is_coupled() || case.has_hull()).then(|| Self {
            case,
            spans: self.spans.clone(),
        }))
    }

    pub fn system(&self, shares: [f64; 2]) -> Result<System> {
        self.at(shares).system()
    }
}

impl System {
    /// The Mathieu model with the polynomial `[c3, c5]` that stands for this ship on a regular wave that makes no
    /// moment, and the mean of its least and greatest GM as a share of the calm-water GM.
    pub fn mathieu(&self, [c3, c5]: [f64; 2]) -> Option<(Mathieu, f64)> {
        let Waves::Regular(wave) = &self.waves else {
            return None;
        };
        let [least, most] = match &self.roll.restoring {
            Restoring::Polynomial { .. } => [-1.0, 1.0].map(|side| {
                1.0 + side * self.roll.gm_loss * self.setting.amplitudes[WAVE[0]].norm()
            }),
            Restoring::Fitted(fit) => extent(spaced(0.0, TAU, 32).map(|phase| {
                fit.gm_on_wave(crate::hull::on_waves::Crest::new(
                    wave.amplitude.unwrap_or(0.0),
                    phase,
                )) / fit.gm
            })),
        };
        let natural = self.roll.natural_frequency;
        let (frequency_ratio, damping) = (
            (2.0 * natural / wave.encounter).powi(2),
            self.roll.damping.linear / natural,
        );
        Some((
            Mathieu {
                frequency_ratio,
                variation: 0.5 * (most - least),
                damping,
                c3,
                c5,
            },
            0.5 * (most + least),
        ))
    }
}
