//! Assembles a run: its limits, its step and its random signals.

use super::{Case, System, Waves};
use crate::dynamics::experiment::{Experiment, Schedule, Watch};
use crate::dynamics::roll::{RollParameters, WAVE};
use crate::dynamics::{MOMENT, TILT};
use crate::error::Result;
use crate::input::limits::{SAMPLES, SIGNAL_SAMPLES};
use crate::input::settings::Angle;
use crate::numerics::Complex;
use crate::sea::Course;
use crate::sea::synthesis::{Grid, Sources, Synthesis};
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

impl Case {
    /// The limits of a run.
    pub fn watch(&self, roll: &RollParameters) -> Result<Watch> {
        let failure = &self.settings.failure;
        let vanishing = roll.restoring.vanishing_angle();
        let last = vanishing.map_or(90f64.to_radians(), |_| roll.restoring.end());
        let capsize_angle = failure
            .capsize_deg
            .map_or(last, |angle| angle.to_radians().min(last));
        let usual = [
            Some(40f64.to_radians()),
            vanishing,
            self.settings.ship.flooding_angle_deg.map(f64::to_radians),
        ];
        let failure_angle = failure.roll_deg.map_or_else(
            || usual.into_iter().flatten().fold(capsize_angle, f64::min),
            f64::to_radians,
        );
        let places = self.places()?;
        if failure.acceleration_m_s2.is_some() && places.is_empty() {
            return Err(self.fault(
                "failure.acceleration_m_s2",
                "failure.acceleration_m_s2 needs somewhere to be measured. Add a [[place]]",
            ));
        }
        let relative = failure.angle == Some(Angle::Relative);
        if relative && self.settings.restoring.angle != Some(Angle::Relative) {
            return Err(self.fault(
                "failure.angle",
                "failure.angle = \"relative\" needs restoring.angle = \"relative\"",
            ));
        }
        let mean_heel = roll.restoring.static_heel(roll.wind).unwrap_or_else(|| {
            self.warn(
                "The mean wind alone is more than the ship can resist: there is no static heel.",
            );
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
    pub fn experiment_on(
        &self,
        system: System,
        watch: Watch,
        timing: &Timing,
        elevation: bool,
    ) -> Result<Experiment> {
        let signals = system.setting.amplitudes.len();
        let transfer = |frequency: f64, course: Course, gains: &mut [Complex]| {
            system.gains(frequency, course, gains)
        };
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
        let bandwidth = driving.bandwidth(|signal, frequency| {
            if filtered(signal) {
                passed(frequency)
            } else {
                1.0
            }
        });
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
        let schedule = Schedule::new(
            timing.longest_step.unwrap_or(accurate),
            timing.warm_up,
            timing.duration,
        );
        let random = driving.waves.is_some() || driving.gusts.is_some();
        // The record outlasts the run by the sea's memory, and is long enough to resolve spectrum and resonance.
        let slowest = driving
            .waves
            .map_or(f64::INFINITY, |waves| waves.0.spectrum.peak_frequency())
            .min(system.roll.natural_frequency);
        let (run, period) = (schedule.hours() * 3600.0, TAU / slowest);
        let samples =
            2.0 * if random {
                (run + 10.0 * period).max(60.0 * period)
            } else {
                run
            } / schedule.step;
        if samples > SAMPLES.min(SIGNAL_SAMPLES / signals.saturating_sub(2).max(1)) as f64 {
            let key = format!("{}.duration_s", timing.section);
            let problem = format!(
                "{key} and the time step of {:.3e} s make {samples:.3e} samples, past the limit for one run. Use more and shorter runs",
                schedule.step
            );
            return Err(self.fault(&key, problem));
        }
        let grid = Grid::at_least(0.5 * schedule.step, samples as usize + 4);
        let noise = random.then(|| {
            Synthesis::new(
                &sources(if elevation { signals } else { signals - 1 }),
                grid,
            )
        });

        let drives = |signal: usize| {
            system.setting.amplitudes[signal].norm() > 0.0
                || noise
                    .iter()
                    .any(|noise| noise.active_channels().contains(&signal))
        };
        let usual_heel = watch.mean_heel
            + if drives(MOMENT) || drives(TILT) {
                0.0
            } else {
                DISTURBANCE.to_radians()
            };
        let start = [
            timing.initial_heel_deg.map_or(usual_heel, f64::to_radians),
            timing.initial_rate_deg_s.to_radians(),
        ];
        if !drives(MOMENT)
            && !drives(TILT)
            && matches!(system.waves, Waves::Irregular(_))
            && drives(WAVE[0])
        {
            self.warn(format!(
                "No moment excites roll in this long-crested sea, so roll grows only from the initial heel of {:.1}°, and the \
                 statistics depend on that heel. Spreading (sea.spreading_exponent) or gusts keep exciting it.",
                start[0].to_degrees()
            ));
        } else if !(0..signals - 1).any(drives) && !matches!(system.waves, Waves::Calm) {
            self.warn("These waves do not act on roll: they make no moment, and GZ does not vary. Check sea.heading_deg and [restoring].");
        }
        Ok(Experiment {
            model: system.model,
            setting: system.setting,
            noise,
            watch,
            schedule,
            start,
        })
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

/// The longest step that keeps Runge-Kutta accurate up to a failure, and stable up to a capsize.
fn accurate_step(system: &System, watch: &Watch, bandwidth: f64) -> f64 {
    let roll = system.fastest_roll(watch.failure_angle);
    let (damping, rate) = (system.roll.damping, roll * watch.failure_angle.max(0.5));
    let decay =
        2.0 * damping.linear + 2.0 * damping.quadratic * rate + 3.0 * damping.cubic * rate * rate;
    // Acceleration and relative angle carry the waves' own high frequencies, whose peaks need denser samples.
    let sea = if watch.relative || !watch.places.is_empty() {
        2.0 * bandwidth
    } else {
        bandwidth
    };
    // Heave and pitch are well damped, so their errors do not add up from cycle to cycle.
    let vertical = system
        .coupling()
        .map_or(0.0, |coupling| 0.7 * coupling.fastest);
    let motion = roll
        .max(vertical)
        .max(system.setting.frequency.abs())
        .max(0.5 * decay)
        .max(0.25 * system.fastest_roll(watch.capsize_angle));
    (STEP_OF_MOTION / motion).min(STEP_OF_SEA / sea)
}
