//! Assembles the equations of motion and their signals.

use super::coupling::Coupling;
use super::{Case, Waves};
use crate::dynamics::roll::{self, RollParameters, WAVE};
use crate::dynamics::{MOMENT, Model, Setting, TILT};
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, Incident};
use crate::input::settings::Angle;
use crate::numerics::{Complex, largest, spaced};
use crate::sea::{Course, encounter_frequency, grim, wave_number};
use crate::ship::{restoring::Restoring, wave_fit::WaveFit, wave_slope::WaveSlope};
use std::f64::consts::TAU;

/// The ship in its sea, before any times are chosen.
pub struct System {
    pub model: Model,
    pub setting: Setting,
    pub roll: RollParameters,
    pub waves: Waves,
    /// The mean wind speed, and the gusts' lever per m/s as a share of GM.
    pub gusts: Option<(f64, f64)>,
    response: Response,
}

/// How waves become the model's signals.
struct Response {
    /// The effective wave slope, and the signal that it drives.
    slope: Option<(WaveSlope, usize)>,
    /// The ship's length, where Grim's effective wave is needed.
    grim_length: Option<f64>,
    coupling: Option<Coupling>,
}

impl Response {
    /// The number of signals that the model reads.
    fn signals(&self) -> usize {
        self.coupling
            .as_ref()
            .map_or(roll::SIGNALS, Coupling::signals)
    }

    /// The gain of each signal for a unit wave. The last is the elevation itself.
    fn gains(&self, frequency: f64, encounter: f64, course: Course, gains: &mut [Complex]) {
        let number = wave_number(frequency);
        let Direction { sin, cos } = course.direction();
        gains.fill(Complex::default());
        if let Some((slope, signal)) = &self.slope {
            gains[*signal] = Complex::new(0.0, -slope.at(frequency) * number * sin);
        }
        if let Some(length) = self.grim_length {
            let wave = grim::effective_wave(number * cos, length);
            gains[WAVE[0]] = wave.cosine;
            gains[WAVE[1]] = wave.sine;
        }
        if let Some(coupling) = &self.coupling {
            coupling.gains(
                Incident {
                    frequency,
                    encounter,
                    speed: course.speed,
                    direction: course.direction(),
                },
                gains,
            );
        }
        if let Some(elevation) = gains.get_mut(self.signals()) {
            *elevation = 1.0.into();
        }
    }
}

impl Case {
    /// The equations with their regular signals. It is cheap once the fits are made.
    pub fn system(&self) -> Result<System> {
        let (waves, course, settings) = (self.waves()?, self.course(), &self.settings.restoring);
        let (natural_frequency, damping) = (self.natural_frequency()?, self.damping()?);
        let (coupling, wind) = (
            self.is_coupled()
                .then(|| self.coupling(&waves))
                .transpose()?,
            self.wind(&waves)?,
        );
        let restoring = coupling.as_ref().map_or_else(
            || self.restoring(&waves),
            |coupling| self.coupled_restoring(coupling),
        )?;
        let oblique = match &waves {
            Waves::Calm => false,
            Waves::Regular(_) => course.direction().sin != 0.0,
            Waves::Irregular(sea) => course.direction().sin != 0.0 || sea.spreading.is_some(),
        };
        let signal = if settings.angle == Some(Angle::Relative) {
            TILT
        } else {
            MOMENT
        };
        let slope = if oblique {
            Some((self.wave_slope()?, signal))
        } else {
            None
        };

        self.either(
            ("restoring.gm_variation", &settings.gm_variation),
            ("restoring.gm_variation_per_m", &settings.gm_variation_per_m),
        )?;
        let polynomial = matches!(restoring, Restoring::Polynomial { .. }) && coupling.is_none();
        let (fixed, per_metre) = (
            settings.gm_variation.filter(|_| polynomial),
            settings.gm_variation_per_m.filter(|_| polynomial),
        );
        let follows = per_metre.is_some()
            || matches!(&restoring, Restoring::Fitted(fit) if fit.waves.is_some());
        let grim_length = if follows && matches!(waves, Waves::Irregular(_)) {
            Some(self.length()?)
        } else {
            None
        };
        let response = Response {
            slope,
            grim_length,
            coupling,
        };

        let (mut frequency, mut amplitudes) =
            (0.0, vec![Complex::default(); response.signals() + 1]);
        match &waves {
            Waves::Regular(wave) => {
                let amplitude = match wave.amplitude {
                    None if oblique || follows || self.is_coupled() => {
                        return Err(self.missing("sea.height_m"));
                    }
                    amplitude => amplitude.unwrap_or(0.0),
                };
                frequency = wave.encounter;
                response.gains(wave.frequency, wave.encounter, course, &mut amplitudes);
                let cos = course.direction().cos;
                if follows && cos != 0.0 {
                    [amplitudes[WAVE[0]], amplitudes[WAVE[1]]] =
                        [1.0.into(), Complex::new(0.0, -cos.signum())];
                }
                amplitudes.iter_mut().for_each(|gain| *gain *= amplitude);
                if fixed.is_some() {
                    amplitudes[WAVE[0]] = 1.0.into();
                }
            }
            Waves::Irregular(_) if fixed.is_some_and(|h| h != 0.0) => {
                let problem = "restoring.gm_variation belongs to a regular sea. Give restoring.gm_variation_per_m";
                return Err(self.fault("restoring.gm_variation", problem));
            }
            _ => {}
        }
        let gm_loss = fixed.or(per_metre.map(|h| 2.0 * h)).unwrap_or(0.0);
        let heeling = wind.map_or(Ok(0.0), |wind| self.gm().map(|gm| wind.lever / gm))?;
        let roll = RollParameters {
            natural_frequency,
            damping,
            restoring,
            gm_loss,
            wind: heeling,
        };
        let (model, coefficients) = match &response.coupling {
            Some(c) => (c.hydrostatics.model.clone(), c.coefficients(&roll)),
            None => {
                let (model, coefficients) = roll.model();
                (Model::Roll(model), coefficients)
            }
        };
        let setting = Setting {
            coefficients,
            frequency,
            amplitudes,
        };
        let gusts = wind
            .filter(|wind| wind.gusts)
            .map(|wind| (wind.speed, 2.0 * heeling / wind.speed));
        Ok(System {
            model,
            setting,
            roll,
            waves,
            gusts,
            response,
        })
    }
}

impl System {
    pub fn coupling(&self) -> Option<&Coupling> {
        self.response.coupling.as_ref()
    }

    /// The gain of each signal for a unit wave on some course.
    pub(super) fn gains(&self, frequency: f64, course: Course, gains: &mut [Complex]) {
        self.response.gains(
            frequency,
            encounter_frequency(frequency, course),
            course,
            gains,
        );
    }

    /// Another roll equation in the same sea, for a system that is not coupled.
    pub fn with_roll(self, roll: RollParameters) -> Self {
        let (model, coefficients) = roll.model();
        Self {
            model: Model::Roll(model),
            setting: Setting {
                coefficients,
                ..self.setting
            },
            roll,
            ..self
        }
    }

    /// The usual size of each state, beside a roll of one radian.
    pub fn scales(&self) -> Vec<f64> {
        let vertical = self
            .coupling()
            .map(|c| [c.length / 15.0, 0.3].map(|size| [size, size * c.fastest]));
        [1.0, self.roll.natural_frequency]
            .into_iter()
            .chain(vertical.into_iter().flatten().flatten())
            .collect()
    }

    /// Whether the waves put a moment on roll.
    pub fn is_heeled_by_waves(&self) -> bool {
        self.response.slope.is_some()
    }
    /// The highest frequency of free roll up to the heel `limit`, with the waves' part in it.
    pub fn fastest_roll(&self, limit: f64) -> f64 {
        let wave_height = match &self.waves {
            Waves::Irregular(sea) if self.roll.gm_loss != 0.0 => 0.75 * sea.significant_height(),
            _ => self.setting.amplitudes[WAVE[0]].norm(),
        };
        let restoring = &self.roll.restoring;
        let steepest = |slope: &dyn Fn(f64) -> f64| {
            spaced(0.0, limit, 30)
                .skip(1)
                .map(slope)
                .fold(1.0, f64::max)
        };
        let (stiffest, on_waves) = match restoring {
            // A steep trough can treble the GM of a flared hull.
            _ if self.coupling().is_some() => (steepest(&|heel| restoring.slope(heel)), 2.0),
            // A swing feels the secant of such a curve, and the stiffest trough for only part of its time.
            Restoring::Fitted(fit) => {
                let trough = |waves: &WaveFit| {
                    largest(spaced(0.0, TAU, 6).map(|phase| {
                        waves.gm_change(crate::hull::on_waves::Crest::new(
                            0.6 * waves.amplitude,
                            phase,
                        ))
                    }))
                };
                (
                    steepest(&|heel| restoring.calm(heel) / heel),
                    0.5 * fit.waves.as_ref().map_or(0.0, trough) / fit.gm,
                )
            }
            Restoring::Polynomial { .. } => (
                steepest(&|heel| restoring.slope(heel)),
                self.roll.gm_loss.abs() * wave_height,
            ),
        };
        self.roll.natural_frequency * (stiffest + on_waves).sqrt()
    }
}
