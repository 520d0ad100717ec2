//! The flow over parts of a forcing period, by fixed Runge-Kutta steps, with its derivatives by dual numbers.

use super::{Matrix, Vector};
use crate::dynamics::{Dynamics, Setting, runge_kutta};
use crate::error::Result;
use crate::numerics::interpolation::{cubic, hermite};
use crate::numerics::jet::{Jet, SecondJet};
use crate::numerics::real::{Real, Scalar};
use crate::numerics::{Complex, roots};

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::OnceLock;

/// A forced system whose setting depends on two parameters.
pub trait Flow: Sync {
    /// The number of states.
    fn dimension(&self) -> usize;
    /// The system at these parameters, in `steps` steps a period, with derivatives for those that are `free`.
    fn period(
        &self,
        parameters: [f64; 2],
        free: [bool; 2],
        steps: usize,
    ) -> Result<Box<dyn Period + '_>>;
}

/// One forcing period. Its `steps` may run on into later periods.
pub trait Period: Sync {
    /// The state after these steps.
    fn plain(&self, start: &[f64], steps: Range<usize>) -> (Vector, Extremes<f64>);
    /// The same with its derivatives, and with those of the derivative `along` a direction.
    fn linearised(&self, start: &[f64], along: Option<&[f64]>, steps: Range<usize>) -> Linearised;
}

/// What is seen on the way.
#[derive(Debug, Clone, Copy)]
pub struct Extremes<T> {
    /// The least and the greatest value of the watched state.
    pub range: [T; 2],
    /// The greatest [`Dynamics::motion_reach`].
    pub reach: f64,
}

/// Derivatives have a column for each of the two parameters, and then one for each state.
pub struct Linearised {
    pub end: Vector,
    pub slopes: Matrix,
    /// The derivatives of `slopes` times the direction.
    pub curvatures: Matrix,
    pub extremes: Extremes<f64>,
    /// The derivatives of the greatest magnitude of the watched state.
    pub amplitude_slopes: Vector,
}

/// A model with the setting that goes with any parameters between 0 and 1.
pub struct Family<'a, D, const N: usize> {
    pub model: &'a D,
    pub setting: &'a (dyn Fn([f64; 2]) -> Result<Setting> + Sync),
    /// The usual size of each state.
    pub scales: &'a [f64],
}

/// The coefficients, the frequency, and the real and imaginary part of each amplitude.
fn flattened(setting: &Setting) -> Vec<f64> {
    let amplitudes = setting
        .amplitudes
        .iter()
        .flat_map(|amplitude| [amplitude.re, amplitude.im]);
    setting
        .coefficients
        .iter()
        .copied()
        .chain([setting.frequency])
        .chain(amplitudes)
        .collect()
}

fn jet(value: f64, slopes: [f64; 4]) -> Jet {
    Jet {
        re: value,
        eps: slopes.into(),
    }
}

impl<D: Dynamics<N>, const N: usize> Flow for Family<'_, D, N> {
    fn dimension(&self) -> usize {
        N
    }

    // The setting's own slopes are differences. They only steer the steps: no solution or bifurcation depends on them.
    // A step may overshoot the range, where the setting goes on straight.
    fn period(
        &self,
        parameters: [f64; 2],
        free: [bool; 2],
        steps: usize,
    ) -> Result<Box<dyn Period + '_>> {
        let inside = parameters.map(|parameter| parameter.clamp(0.0, 1.0));
        let setting = (self.setting)(inside)?;
        let values = flattened(&setting);
        let mut numbers: Vec<[f64; 3]> = values.iter().map(|&value| [value, 0.0, 0.0]).collect();
        for which in (0..2).filter(|&which| free[which]) {
            let (mut moved, shift) = (inside, 1e-7f64.copysign(0.5 - inside[which]));
            moved[which] += shift;
            for ((number, value), other) in numbers
                .iter_mut()
                .zip(&values)
                .zip(flattened(&(self.setting)(moved)?))
            {
                number[1 + which] = (other - value) / shift;
                number[0] += number[1 + which] * (parameters[which] - inside[which]);
            }
        }
        let (coefficients, plain, jets) = (
            setting.coefficients.len(),
            OnceLock::new(),
            Default::default(),
        );
        Ok(Box::new(Frozen {
            family: self,
            numbers,
            coefficients,
            steps,
            plain,
            jets,
        }))
    }
}

/// The coefficients, the step, and the forcing at every half step.
struct Schedule<T> {
    coefficients: Vec<T>,
    step: T,
    forcing: Vec<T>,
}

impl<T: Real> Schedule<T> {
    fn map<U>(&self, convert: impl Fn(T) -> U) -> Schedule<U> {
        let all = |values: &[T]| values.iter().map(|&value| convert(value)).collect();
        Schedule {
            coefficients: all(&self.coefficients),
            step: convert(self.step),
            forcing: all(&self.forcing),
        }
    }
}

type JetSchedules = (OnceLock<Schedule<Jet>>, OnceLock<Schedule<SecondJet>>);

struct Frozen<'a, D, const N: usize> {
    family: &'a Family<'a, D, N>,
    /// The flattened setting, each number with its slopes by the parameters.
    numbers: Vec<[f64; 3]>,
    coefficients: usize,
    steps: usize,
    plain: OnceLock<Schedule<f64>>,
    /// With the parameters' directions, and without.
    jets: [JetSchedules; 2],
}

impl<D: Dynamics<N>, const N: usize> Frozen<'_, D, N> {
    fn schedule<T: Scalar>(&self, number: impl Fn(&[f64; 3]) -> T) -> Schedule<T> {
        let (model, mut coefficients) = (
            self.family.model,
            self.numbers.iter().map(number).collect::<Vec<T>>(),
        );
        let waves = coefficients.split_off(self.coefficients);
        let (frequency, amplitudes) = (waves[0], waves[1..].as_chunks::<2>().0);
        let mut forcing = vec![T::of(0.0); (2 * self.steps + 1) * model.forcing_len()];
        let half_step = Complex::from_polar(
            1.0,
            (0.5 * TAU / self.steps as f64).copysign(frequency.value()),
        );
        let (mut signals, mut turn) = (Vec::new(), Complex::from(1.0));
        for row in forcing.chunks_exact_mut(model.forcing_len()) {
            signals.clear();
            signals.extend(
                amplitudes
                    .iter()
                    .map(|&[re, im]| re * turn.re - im * turn.im),
            );
            model.force(&coefficients, &signals, row);
            turn *= half_step;
        }
        Schedule {
            coefficients,
            step: T::of(TAU / self.steps as f64) / frequency.abs(),
            forcing,
        }
    }

    fn plain_schedule(&self) -> &Schedule<f64> {
        self.plain.get_or_init(|| self.schedule(|number| number[0]))
    }

    fn jet_schedule(&self, constant: bool) -> &Schedule<Jet> {
        self.jets[usize::from(constant)]
            .0
            .get_or_init(|| match constant {
                true => self.plain_schedule().map(Jet::fixed),
                false => {
                    self.schedule(|&[value, first, second]| jet(value, [first, second, 0.0, 0.0]))
                }
            })
    }

    fn run<T: Scalar>(
        &self,
        schedule: &Schedule<T>,
        start: [T; N],
        steps: Range<usize>,
    ) -> ([T; N], Extremes<T>) {
        let (
            &Family { model, scales, .. },
            Schedule {
                coefficients,
                step,
                forcing,
            },
        ) = (self.family, schedule);
        let row =
            |half_step: usize| &forcing[half_step * model.forcing_len()..][..model.forcing_len()];
        let mut state: [T; N] = std::array::from_fn(|i| start[i] * scales[i]);
        let mut extremes = Extremes {
            range: [state[0]; 2],
            reach: 0.0,
        };
        let mut rate = model.rate(coefficients, row(2 * (steps.start % self.steps)), &state);
        for at in steps.map(|index| 2 * (index % self.steps)) {
            let next = runge_kutta(
                model,
                coefficients,
                [row(at + 1), row(at + 2)],
                (&state, &rate),
                *step,
            );
            let next_rate = model.rate(coefficients, row(at + 2), &next);
            let mut watched = next[0];
            if rate[0].value() * next_rate[0].value() < 0.0 {
                // At a peak the time of the peak drops out of the derivatives.
                let piece = hermite([state[0], next[0]], [rate[0] * *step, next_rate[0] * *step]);
                let [_, b, c, d] = piece.map(T::value);
                let peak = roots::bracketed(|t| b + t * (2.0 * c + 3.0 * d * t), 0.0, 1.0, 1e-7);
                watched = cubic(piece, T::of(peak.unwrap_or(1.0)));
            }
            extremes.range = [
                watched.min(extremes.range[0]),
                watched.max(extremes.range[1]),
            ];
            extremes.reach = extremes
                .reach
                .max(model.motion_reach(row(at + 2), &next).map_or(0.0, T::value));
            (state, rate) = (next, next_rate);
        }
        (
            std::array::from_fn(|i| state[i] * (1.0 / scales[i])),
            extremes,
        )
    }
}

impl<D: Dynamics<N>, const N: usize> Period for Frozen<'_, D, N> {
    fn plain(&self, start: &[f64], steps: Range<usize>) -> (Vector, Extremes<f64>) {
        let (end, extremes) = self.run(
            self.plain_schedule(),
            std::array::from_fn(|i| start[i]),
            steps,
        );
        (Vector::from_row_slice(&end), extremes)
    }

    fn linearised(&self, start: &[f64], along: Option<&[f64]>, steps: Range<usize>) -> Linearised {
        let mut result = Linearised {
            end: Vector::zeros(N),
            slopes: Matrix::zeros(N, N + 2),
            curvatures: Matrix::zeros(N, N + 2),
            extremes: Extremes {
                range: [0.0; 2],
                reach: 0.0,
            },
            amplitude_slopes: Vector::zeros(N + 2),
        };
        for first in (0..N + 2).step_by(4) {
            let seeded = |i: usize| {
                jet(
                    start[i],
                    std::array::from_fn(|k| f64::from(first + k == i + 2)),
                )
            };
            let schedule = self.jet_schedule(first > 0);
            let (end, bent, range, reach) = match along {
                None => {
                    let (end, seen) =
                        self.run(schedule, std::array::from_fn(seeded), steps.clone());
                    (end, [Jet::default(); N], seen.range, seen.reach)
                }
                Some(along) => {
                    let schedule = self.jets[usize::from(first > 0)]
                        .1
                        .get_or_init(|| schedule.map(SecondJet::fixed));
                    let start = std::array::from_fn(|i| SecondJet {
                        re: seeded(i),
                        eps: Jet::fixed(along[i]),
                    });
                    let (end, seen) = self.run(schedule, start, steps.clone());
                    (
                        end.map(|x| x.re),
                        end.map(|x| x.eps),
                        seen.range.map(|x| x.re),
                        seen.reach,
                    )
                }
            };
            let amplitude = range[1].max(-range[0]).eps;
            for column in first..(first + 4).min(N + 2) {
                result.amplitude_slopes[column] = amplitude[column - first];
                for i in 0..N {
                    result.slopes[(i, column)] = end[i].eps[column - first];
                    result.curvatures[(i, column)] = bent[i].eps[column - first];
                }
            }
            result.end.copy_from_slice(&end.map(Jet::value));
            result.extremes = Extremes {
                range: range.map(Jet::value),
                reach,
            };
        }
        result
    }
}
