//! One run in double precision with an adaptive step, and its events.

use super::experiment::{Ending, Experiment};
use super::{Dynamics, TILT, rolling, runge_kutta, with_model};
use crate::error::{Error, Result};
use crate::numerics::interpolation::{cubic, hermite};
use crate::numerics::{largest, roots, signal::refined_peak};
use nalgebra::SVector;
use num_dual::Dual64;
use ode_solvers::{Dopri5, System, dop_shared::OutputType};
use std::cell::RefCell;
use std::f64::consts::TAU;

/// The random records are sampled this many times per half step, which lets a cubic interpolate them to about 1e-5.
const REFINEMENT: usize = 4;
/// Of each step, for roll alone and for the coupled model, whose tables are not smooth enough to repay more.
const TOLERANCES: [f64; 2] = [1e-9, 1e-7];

/// The ship at one moment.
#[derive(Debug, Clone)]
pub struct Sample {
    /// From the end of the warm-up, in seconds.
    pub time: f64,
    pub state: Vec<f64>,
    /// The roll that is watched: from the horizon, or from the wave slope.
    pub angle: f64,
    pub roll_acceleration: f64,
    /// The wave elevation amidships.
    pub wave: f64,
    /// The roll stiffness at upright per unit inertia, which is ω0² in calm water.
    pub stiffness: f64,
    /// At each place.
    pub lateral: Vec<f64>,
    /// See [`Dynamics::wave_reach`] and [`Dynamics::motion_reach`].
    reach: [f64; 2],
}

/// A finished run.
#[derive(Debug, Clone)]
pub struct History {
    /// Every half step from the start of the warm-up. A run that ended early has its last sample at that event.
    pub samples: Vec<Sample>,
    pub failure_time: Option<f64>,
    pub ending: Ending,
    /// Whether a wave was higher than the model was fitted for.
    pub beyond_fit: bool,
    /// Time, roll and roll rate once in each period of a regular wave, as its crest passes amidships.
    pub section: Vec<[f64; 3]>,
    /// The largest Lyapunov exponent in 1/s, of a run that lasted.
    pub lyapunov: Option<f64>,
}

/// The signals as continuous functions of time.
struct Signals<'a> {
    experiment: &'a Experiment,
    records: Vec<Vec<f64>>,
}

impl Signals<'_> {
    fn at(&self, time: f64, signals: &mut Vec<f64>) {
        signals.clear();
        let setting = &self.experiment.setting;
        match setting.has_regular_part() {
            true => signals.extend(setting.signals(time)),
            false => signals.resize(setting.amplitudes.len(), 0.0),
        }
        let position = time / (0.5 * self.experiment.schedule.step) * REFINEMENT as f64;
        let cell = position as usize;
        let t = position - cell as f64;
        for (signal, record) in signals
            .iter_mut()
            .zip(&self.records)
            .filter(|pair| !pair.1.is_empty())
        {
            let round_the_end =
                || std::array::from_fn(|i| record[(cell + i + record.len() - 2) % record.len()]);
            let within = cell
                .checked_sub(2)
                .and_then(|first| record.get(first..)?.first_chunk().copied());
            let near: [f64; 6] = within.unwrap_or_else(round_the_end);
            let slope = |at: usize| {
                (8.0 * (near[at + 1] - near[at - 1]) - near[at + 2] + near[at - 2]) / 12.0
            };
            *signal += cubic(hermite([near[2], near[3]], [slope(2), slope(3)]), t);
        }
    }
}

/// The same numbers, without a derivative.
fn constants(values: &[f64]) -> Vec<Dual64> {
    values.iter().map(|&value| value.into()).collect()
}

struct Run<'a, D, const N: usize> {
    model: &'a D,
    signals: Signals<'a>,
    /// The signals and the forcing of the latest evaluation.
    scratch: RefCell<(Vec<f64>, Vec<f64>)>,
}

impl<D: Dynamics<N>, const N: usize> System<f64, SVector<f64, N>> for &Run<'_, D, N> {
    fn system(&self, time: f64, state: &SVector<f64, N>, rate: &mut SVector<f64, N>) {
        *rate = self.rate(time, &(*state).into()).into();
    }

    /// A capsizing polynomial reaches infinity in finite time, so stop at the first step past the end.
    fn solout(&mut self, _: f64, state: &SVector<f64, N>, _: &SVector<f64, N>) -> bool {
        let reach = self
            .model
            .motion_reach(&self.scratch.borrow().1, &(*state).into());
        state[0].abs() > self.signals.experiment.watch.capsize_angle
            || reach.is_some_and(|reach| reach > 1.0)
    }
}

impl<D: Dynamics<N>, const N: usize> Run<'_, D, N> {
    fn force(&self, time: f64) {
        let (signals, forcing) = &mut *self.scratch.borrow_mut();
        self.signals.at(time, signals);
        self.model.force(
            &self.signals.experiment.setting.coefficients,
            signals,
            forcing,
        );
    }

    fn rate(&self, time: f64, state: &[f64; N]) -> [f64; N] {
        self.force(time);
        self.model.rate(
            &self.signals.experiment.setting.coefficients,
            &self.scratch.borrow().1,
            state,
        )
    }

    fn sample(&self, time: f64, state: &[f64; N]) -> Sample {
        let Experiment {
            setting,
            watch,
            schedule,
            ..
        } = self.signals.experiment;
        let roll_acceleration = self.rate(time, state)[1];
        let (signals, forcing) = &*self.scratch.borrow();
        let mut upright = state.map(Dual64::from);
        upright[0] = Dual64::new(signals[TILT], 1.0);
        Sample {
            time: time - schedule.warm_up as f64 * schedule.step,
            state: state.to_vec(),
            angle: state[0] - if watch.relative { signals[TILT] } else { 0.0 },
            roll_acceleration,
            wave: signals[signals.len() - 1],
            stiffness: -self.model.rate(
                &constants(&setting.coefficients),
                &constants(forcing),
                &upright,
            )[1]
            .eps,
            lateral: watch
                .places
                .iter()
                .map(|place| place.acceleration(state[0], roll_acceleration))
                .collect(),
            reach: [
                self.model.wave_reach(forcing),
                self.model.motion_reach(forcing, state),
            ]
            .map(|r| r.unwrap_or(0.0)),
        }
    }

    /// Integrates to `end`, or to the first accepted step past a capsize or the model's range.
    fn advance(&self, (time, state): (f64, [f64; N]), end: f64) -> Result<(f64, [f64; N])> {
        let span = end - time;
        let tolerance = TOLERANCES[usize::from(N > 2)];
        let scale = tolerance * largest(state).clamp(1e-30, 1e-3);
        #[rustfmt::skip]
        let mut solver = Dopri5::from_param(
            self, time, end, span, state.into(), tolerance, scale.max(1e-14 * f64::from(largest(state) == 0.0)),
            0.9, 0.04, 0.2, 10.0, span, span, 20_000, u32::MAX, OutputType::Sparse,
        );
        solver
            .integrate()
            .map_err(|problem| Error::solver(format!("the integration failed: {problem}")))?;
        let last = solver.x_out().len() - 1;
        Ok((solver.x_out()[last], solver.y_out()[last].into()))
    }

    /// The sample at `time`, on the cubic between two nearby points of the run.
    fn between(&self, from: (f64, [f64; N]), to: (f64, [f64; N]), time: f64) -> Sample {
        let (span, rates) = (
            to.0 - from.0,
            [self.rate(from.0, &from.1), self.rate(to.0, &to.1)],
        );
        let piece = |i: usize| {
            hermite(
                [from.1[i], to.1[i]],
                [rates[0][i] * span, rates[1][i] * span],
            )
        };
        self.sample(
            time,
            &std::array::from_fn(|i| cubic(piece(i), (time - from.0) / span)),
        )
    }

    fn history(&self) -> Result<History> {
        let Experiment {
            watch,
            schedule,
            start,
            ..
        } = self.signals.experiment;
        let overrun = |s: &Sample| (s.state[0].abs() / watch.capsize_angle).max(s.reach[1]) - 1.0;
        let mut at = (0.0, rolling(start[0], start[1]));
        let mut samples = vec![self.sample(at.0, &at.1)];
        let mut stopped = overrun(&samples[0]) >= 0.0;
        while !stopped && samples.len() <= 2 * schedule.steps() {
            let next = self.advance(at, 0.5 * schedule.step * samples.len() as f64)?;
            let mut sample = self.sample(next.0, &next.1);
            stopped = overrun(&sample) >= 0.0;
            if stopped {
                let event = roots::bracketed(
                    |time| overrun(&self.between(at, next, time)),
                    at.0,
                    next.0,
                    1e-9,
                );
                sample = self.between(at, next, event.unwrap_or(next.0));
            }
            samples.push(sample);
            at = next;
        }
        let last = &samples[samples.len() - 1];
        let ending = match stopped {
            false => Ending::Completed,
            true if last.reach[1] > last.state[0].abs() / watch.capsize_angle => Ending::OutOfRange,
            true => Ending::Capsized,
        };
        let counted = &samples[(2 * schedule.warm_up).min(samples.len())..];
        let failure_time = self
            .first_failure(counted)
            .or((ending == Ending::Capsized).then_some(last.time.max(0.0)));
        let (section, lyapunov) = (
            self.poincare_section(&samples),
            (ending == Ending::Completed)
                .then(|| self.lyapunov(&samples))
                .flatten(),
        );
        Ok(History {
            beyond_fit: samples.iter().any(|s| s.reach[0] > 1.001),
            samples,
            failure_time,
            ending,
            section,
            lyapunov,
        })
    }

    /// A sample's time from the start of the warm-up, and its state.
    fn point(&self, sample: &Sample) -> (f64, [f64; N]) {
        let schedule = &self.signals.experiment.schedule;
        (
            sample.time + schedule.warm_up as f64 * schedule.step,
            std::array::from_fn(|i| sample.state[i]),
        )
    }

    fn poincare_section(&self, samples: &[Sample]) -> Vec<[f64; 3]> {
        let period = TAU / self.signals.experiment.setting.frequency.abs();
        let passing = |pair: &[Sample]| {
            let [from, to] = [0, 1].map(|i| self.point(&pair[i]));
            let time = (from.0 / period).ceil() * period;
            (time < to.0)
                .then(|| self.between(from, to, time))
                .map(|at| [at.time, at.state[0], at.state[1]])
        };
        samples.windows(2).filter_map(passing).collect()
    }

    /// Carries a disturbance along the run, and fits a line to the logarithm of its size after the first third.
    fn lyapunov(&self, samples: &[Sample]) -> Option<f64> {
        let coefficients = constants(&self.signals.experiment.setting.coefficients);
        let forcing = |time: f64| {
            self.force(time);
            constants(&self.scratch.borrow().1)
        };
        let (mut direction, mut logarithm, mut sizes) =
            (SVector::<f64, N>::repeat(1.0), 0.0, Vec::new());
        for pair in samples.windows(2) {
            let ((time, state), step) = (self.point(&pair[0]), pair[1].time - pair[0].time);
            let state: [Dual64; N] = std::array::from_fn(|i| Dual64::new(state[i], direction[i]));
            let [now, middle, end] = [0.0, 0.5, 1.0].map(|share| forcing(time + share * step));
            let rate = self.model.rate(&coefficients, &now, &state);
            direction = runge_kutta(
                self.model,
                &coefficients,
                [&middle, &end],
                (&state, &rate),
                step.into(),
            )
            .map(|x| x.eps)
            .into();
            logarithm += direction.normalize_mut().ln();
            sizes.push((time, logarithm));
        }
        let late = &sizes[sizes.len() / 3..];
        let middle = 0.5 * (late.first()?.0 + late.last()?.0);
        let moment = |value: fn(&(f64, f64)) -> f64| {
            late.iter()
                .map(|size| (size.0 - middle) * value(size))
                .sum::<f64>()
        };
        Some(moment(|size| size.1) / moment(|size| size.0)).filter(|exponent| exponent.is_finite())
    }

    /// The first time past a failure limit, also where a peak passes it between two samples.
    fn first_failure(&self, samples: &[Sample]) -> Option<f64> {
        let Experiment {
            watch, schedule, ..
        } = self.signals.experiment;
        let severity = |s: &Sample| {
            let lateral = watch
                .failure_acceleration
                .map_or(0.0, |limit| largest(s.lateral.iter().copied()) / limit);
            (s.angle.abs() / watch.failure_angle).max(lateral)
        };
        let levels: Vec<f64> = samples.iter().map(severity).collect();
        if *levels.first()? >= 1.0 {
            return Some(0.0);
        }
        let delay = schedule.warm_up as f64 * schedule.step;
        let peak = |i: usize| {
            refined_peak(
                levels[i.max(1) - 1],
                levels[i],
                levels[(i + 1).min(levels.len() - 1)],
            )
        };
        (1..samples.len())
            .filter(|&i| peak(i - 1).max(peak(i)) > 0.999)
            .find_map(|i| {
                let [from, to] = [i - 1, i].map(|i| self.point(&samples[i]));
                let excess = |time: f64| severity(&self.between(from, to, time)) - 1.0;
                Some(
                    roots::bracketed(
                        excess,
                        from.0,
                        roots::maximum(excess, from.0, to.0, 2).at,
                        1e-9,
                    )? - delay,
                )
            })
    }
}

/// Integrates the realisation that `normals` define.
pub fn integrate(experiment: &Experiment, normals: &[f32]) -> Result<History> {
    let records = experiment
        .noise
        .as_ref()
        .map_or(Vec::new(), |noise| noise.records(normals, REFINEMENT));
    let signals = Signals {
        experiment,
        records,
    };
    with_model!(&experiment.model, model => {
        Run { model, signals, scratch: RefCell::new((Vec::new(), vec![0.0; model.forcing_len()])) }.history()
    })
}
