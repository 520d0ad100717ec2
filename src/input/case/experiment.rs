//! Assembles the equations of motion, their signals and the limits of a run.

use super::{Case, Waves};
use crate::dynamics::experiment::{Experiment, Schedule, Watch};
use crate::dynamics::roll::{self, RollParameters, WAVE};
use crate::dynamics::{MOMENT, Model, Setting, TILT};
use crate::error::Result;
use crate::input::limits::{SAMPLES, SIGNAL_SAMPLES};
use crate::input::settings::Angle;
use crate::numerics::{Complex, largest, spaced};
use crate::sea::synthesis::{Grid, Sources, Synthesis};
use crate::sea::{Course, grim, wave_number};
use crate::ship::{restoring::Restoring, wave_slope::WaveSlope};
use std::f64::consts::TAU;

/// The step is at most this many radians of the fastest free or regular oscillation ...
const STEP_OF_MOTION: f64 = 0.3;
/// ... and this many of the highest encounter frequency that matters, which is sampled twice a step.
const STEP_OF_SEA: f64 = 1.5;
/// Without a heeling moment upright is a solution, so a run starts from this heel in degrees.
const DISTURBANCE: f64 = 5.0;

/// How long a run lasts and how it starts.
#[derive(Debug, Clone, Copy, Default)]
pub struct Timing {
    /// The section that the times come from, for messages.
    pub section: &'static str,
    pub duration: f64,
    pub warm_up: f64,
    pub longest_step: Option<f64>,
    /// Divides the step that accuracy asks for, where it is more than 1.
    pub fineness: f64,
    pub initial_heel_deg: Option<f64>,
    pub initial_rate_deg_s: f64,
}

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
}

impl Response {
    /// The gain of each signal for a unit wave. The last is the elevation itself.
    fn gains(&self, frequency: f64, course: Course, gains: &mut [Complex]) {
        let (number, (sin, cos)) = (wave_number(frequency), course.sin_cos());
        gains.fill(Complex::default());
        if let Some((slope, signal)) = &self.slope {
            gains[*signal] = Complex::new(0.0, -slope.at(frequency) * number * sin);
        }
        if let Some(length) = self.grim_length {
            [gains[WAVE[0]], gains[WAVE[1]]] = grim::effective_wave(number * cos, length);
        }
        if let Some(elevation) = gains.get_mut(roll::SIGNALS) {
            *elevation = 1.0.into();
        }
    }
}

impl Case {
    /// The equations with their regular signals. It is cheap once the fits are made.
    pub fn system(&self) -> Result<System> {
        let (waves, course, settings) = (self.waves()?, self.course(), &self.settings.restoring);
        let (natural_frequency, damping) = (self.natural_frequency()?, self.damping()?);
        let (restoring, wind) = (self.restoring(&waves)?, self.wind(&waves)?);
        let oblique = match &waves {
            Waves::Calm => false,
            Waves::Regular(_) => course.sin_cos().0 != 0.0,
            Waves::Irregular(sea) => course.sin_cos().0 != 0.0 || sea.spreading.is_some(),
        };
        let signal = if settings.angle == Some(Angle::Relative) { TILT } else { MOMENT };
        let slope = if oblique { Some((self.wave_slope()?, signal)) } else { None };

        self.either(
            ("restoring.gm_variation", &settings.gm_variation),
            ("restoring.gm_variation_per_m", &settings.gm_variation_per_m),
        )?;
        let polynomial = matches!(restoring, Restoring::Polynomial { .. });
        let (fixed, per_metre) =
            (settings.gm_variation.filter(|_| polynomial), settings.gm_variation_per_m.filter(|_| polynomial));
        let follows = per_metre.is_some() || matches!(&restoring, Restoring::Fitted(fit) if fit.waves.is_some());
        let grim_length = if follows && matches!(waves, Waves::Irregular(_)) { Some(self.length()?) } else { None };
        let response = Response { slope, grim_length };

        let (mut frequency, mut amplitudes) = (0.0, vec![Complex::default(); roll::SIGNALS + 1]);
        match &waves {
            Waves::Regular(wave) => {
                let amplitude = match wave.amplitude {
                    None if oblique || follows => return Err(self.missing("sea.height_m")),
                    amplitude => amplitude.unwrap_or(0.0),
                };
                frequency = wave.encounter;
                response.gains(wave.frequency, course, &mut amplitudes);
                let cos = course.sin_cos().1;
                if follows && cos != 0.0 {
                    [amplitudes[WAVE[0]], amplitudes[WAVE[1]]] = [1.0.into(), Complex::new(0.0, -cos.signum())];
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
        let roll = RollParameters { natural_frequency, damping, restoring, gm_loss, wind: heeling };
        let (model, coefficients) = roll.model();
        let setting = Setting { coefficients, frequency, amplitudes };
        let gusts = wind.filter(|wind| wind.gusts).map(|wind| (wind.speed, 2.0 * heeling / wind.speed));
        Ok(System { model: Model::Roll(model), setting, roll, waves, gusts, response })
    }

    /// The limits of a run.
    pub fn watch(&self, roll: &RollParameters) -> Result<Watch> {
        let failure = &self.settings.failure;
        let vanishing = roll.restoring.vanishing_angle();
        let last = vanishing.map_or(90f64.to_radians(), |_| roll.restoring.end());
        let capsize_angle = failure.capsize_deg.map_or(last, |angle| angle.to_radians().min(last));
        let usual = [Some(40f64.to_radians()), vanishing, self.settings.ship.flooding_angle_deg.map(f64::to_radians)];
        let failure_angle =
            failure.roll_deg.map_or_else(|| usual.into_iter().flatten().fold(capsize_angle, f64::min), f64::to_radians);
        let places = self.places()?;
        if failure.acceleration_m_s2.is_some() && places.is_empty() {
            return Err(self.fault(
                "failure.acceleration_m_s2",
                "failure.acceleration_m_s2 needs somewhere to be measured. Add a [[place]]",
            ));
        }
        let relative = failure.angle == Some(Angle::Relative);
        if relative && self.settings.restoring.angle != Some(Angle::Relative) {
            return Err(
                self.fault("failure.angle", "failure.angle = \"relative\" needs restoring.angle = \"relative\"")
            );
        }
        let mean_heel = roll.restoring.static_heel(roll.wind).unwrap_or_else(|| {
            self.warn("The mean wind alone is more than the ship can resist: there is no static heel.");
            0.0
        });
        Ok(Watch {
            failure_angle,
            failure_acceleration: failure.acceleration_m_s2,
            capsize_angle,
            relative,
            places,
            mean_heel,
        })
    }

    /// The whole run. With `elevation` the random signals include the wave itself, which leaves the others unchanged.
    pub fn experiment(&self, timing: &Timing, elevation: bool) -> Result<Experiment> {
        let system = self.system()?;
        let watch = self.watch(&system.roll)?;
        self.experiment_on(system, watch, timing, elevation)
    }

    /// The same for a system or limits that have been changed.
    pub fn experiment_on(&self, system: System, watch: Watch, timing: &Timing, elevation: bool) -> Result<Experiment> {
        let signals = system.setting.amplitudes.len();
        let transfer =
            |frequency: f64, course: Course, gains: &mut [Complex]| system.response.gains(frequency, course, gains);
        let mut gust_gains = vec![0.0; signals];
        gust_gains[MOMENT] = system.gusts.map_or(0.0, |gusts| gusts.1);
        let sources = |channels: usize| Sources {
            channels,
            waves: if let Waves::Irregular(sea) = &system.waves {
                Some((sea, self.course(), &transfer as _))
            } else {
                None
            },
            gusts: system.gusts.map(|gusts| (gusts.0, &gust_gains[..channels])),
        };
        let driving = sources(signals - 1);

        // Inertia filters a moment out of the roll rate, though not out of the acceleration.
        let filtered = |signal: usize| signal == MOMENT && watch.places.is_empty();
        let passed = |frequency: f64| (system.roll.natural_frequency / frequency).powi(2).min(1.0);
        let bandwidth = driving.bandwidth(|signal, frequency| if filtered(signal) { passed(frequency) } else { 1.0 });
        let accurate = accurate_step(&system, &watch, bandwidth) / timing.fineness.max(1.0);
        if let Some(step) = timing.longest_step.filter(|&step| step > 1.05 * accurate) {
            if step > 4.0 * accurate {
                return Err(self.fault(
                    "montecarlo.step_s",
                    format!("montecarlo.step_s is {step}, too long to follow the motion. Use {accurate:.3} s"),
                ));
            }
            self.warn(format!("montecarlo.step_s is {step}, longer than the {accurate:.3} s that accuracy asks for."));
        }
        let schedule = Schedule::new(timing.longest_step.unwrap_or(accurate), timing.warm_up, timing.duration);
        let random = driving.waves.is_some() || driving.gusts.is_some();
        // The record outlasts the run by the sea's memory, and is long enough to resolve spectrum and resonance.
        let slowest = driving
            .waves
            .map_or(f64::INFINITY, |waves| waves.0.spectrum.peak_frequency())
            .min(system.roll.natural_frequency);
        let (run, period) = (schedule.hours() * 3600.0, TAU / slowest);
        let samples = 2.0 * if random { (run + 10.0 * period).max(60.0 * period) } else { run } / schedule.step;
        if samples > SAMPLES.min(SIGNAL_SAMPLES / signals.saturating_sub(2).max(1)) as f64 {
            let key = format!("{}.duration_s", timing.section);
            let problem = format!(
                "{key} and the time step of {:.3e} s make {samples:.3e} samples, past the limit for one run. Use more and shorter runs",
                schedule.step
            );
            return Err(self.fault(&key, problem));
        }
        let grid = Grid::at_least(0.5 * schedule.step, samples as usize + 4);
        let noise = random.then(|| Synthesis::new(&sources(if elevation { signals } else { signals - 1 }), grid));

        let drives = |signal: usize| {
            system.setting.amplitudes[signal].norm() > 0.0
                || noise.iter().any(|noise| noise.active_channels().contains(&signal))
        };
        let usual_heel = watch.mean_heel + if drives(MOMENT) || drives(TILT) { 0.0 } else { DISTURBANCE.to_radians() };
        let start =
            [timing.initial_heel_deg.map_or(usual_heel, f64::to_radians), timing.initial_rate_deg_s.to_radians()];
        if !drives(MOMENT) && !drives(TILT) && matches!(system.waves, Waves::Irregular(_)) && drives(WAVE[0]) {
            self.warn(format!(
                "No moment excites roll in this long-crested sea, so roll grows only from the initial heel of {:.1}°, and the \
                 statistics depend on that heel. Spreading (sea.spreading_exponent) or gusts keep exciting it.",
                start[0].to_degrees()
            ));
        } else if !(0..signals - 1).any(drives) && !matches!(system.waves, Waves::Calm) {
            self.warn("These waves do not act on roll: they make no moment, and GZ does not vary. Check sea.heading_deg and [restoring].");
        }
        Ok(Experiment { model: system.model, setting: system.setting, noise, watch, schedule, start })
    }

    /// The times and the start of a Monte Carlo run.
    pub fn montecarlo_timing(&self) -> Timing {
        let section = &self.settings.montecarlo;
        Timing {
            section: "montecarlo",
            duration: section.duration_s.unwrap_or(3600.0),
            warm_up: section.warm_up_s.unwrap_or(0.0),
            longest_step: section.step_s,
            initial_heel_deg: section.initial_heel_deg,
            ..Timing::default()
        }
    }
}

impl System {
    /// The same sea on a ship that only rolls, by this equation.
    pub fn with_roll(self, roll: RollParameters) -> Self {
        let (model, coefficients) = roll.model();
        Self { model: Model::Roll(model), setting: Setting { coefficients, ..self.setting }, roll, ..self }
    }

    /// The usual size of each state, beside a roll of one radian.
    pub fn scales(&self) -> Vec<f64> {
        vec![1.0, self.roll.natural_frequency]
    }

    /// Whether the waves put a moment on roll.
    pub fn is_heeled_by_waves(&self) -> bool {
        self.response.slope.is_some()
    }
    /// The highest frequency of free roll up to the heel `limit`, on the stiffest part of a wave.
    pub fn fastest_roll(&self, limit: f64) -> f64 {
        let wave_height = match &self.waves {
            Waves::Irregular(sea) if self.roll.gm_loss != 0.0 => 0.75 * sea.significant_height(),
            _ => self.setting.amplitudes[WAVE[0]].norm(),
        };
        let on_waves = match &self.roll.restoring {
            Restoring::Fitted(fit) => fit.waves.as_ref().map_or(0.0, |waves| {
                largest(spaced(0.0, TAU, 6).map(|phase| waves.gm_change((0.6 * waves.amplitude, phase)))) / fit.gm
            }),
            Restoring::Polynomial { .. } => self.roll.gm_loss.abs() * wave_height,
        };
        let stiffest = spaced(0.0, limit, 30).map(|heel| self.roll.restoring.slope(heel)).fold(1.0, f64::max);
        self.roll.natural_frequency * (stiffest + on_waves).sqrt()
    }
}

/// The longest step that keeps Runge-Kutta accurate up to a failure, and stable up to a capsize.
fn accurate_step(system: &System, watch: &Watch, bandwidth: f64) -> f64 {
    let roll = system.fastest_roll(watch.failure_angle);
    let (damping, rate) = (system.roll.damping, roll * watch.failure_angle.max(0.5));
    let decay = 2.0 * damping.linear + 2.0 * damping.quadratic * rate + 3.0 * damping.cubic * rate * rate;
    // Acceleration and relative angle carry the waves' own high frequencies, whose peaks need denser samples.
    let sea = if watch.relative || !watch.places.is_empty() { 2.0 * bandwidth } else { bandwidth };
    let motion =
        roll.max(system.setting.frequency.abs()).max(0.5 * decay).max(0.25 * system.fastest_roll(watch.capsize_angle));
    (STEP_OF_MOTION / motion).min(STEP_OF_SEA / sea)
}
