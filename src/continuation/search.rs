//! Finds orbits at fixed parameters, from many starts. It serves curves that branch from nothing within the range.

use super::arclength::{Equations, correct};
use super::flow::Period;
use super::orbit::Orbit;
use super::shooting::{Condition, Shooting};
use super::{Line, Matrix, Problem, Vector};
use crate::error::Result;
use rayon::prelude::*;
use std::f64::consts::TAU;

/// Orbits that are more unstable than this are left out: no motion stays near them, and chaos holds infinitely many.
const MOST_UNSTABLE: f64 = 20.0;
/// Rings of starts, and starts on each.
const RINGS: usize = 5;
const SPOKES: usize = 3;

/// Looks for orbits at one point of the parameters.
pub struct Search<'a> {
    shooting: Shooting<'a>,
    parameter: f64,
    /// Coarse steps a period, which are enough to come near an orbit.
    steps: usize,
    period: Box<dyn Period + 'a>,
}

impl<'a> Search<'a> {
    pub fn new(problem: Problem<'a>, line: Line, parameter: f64, segments: usize) -> Result<Self> {
        let mut shooting = Shooting {
            problem,
            condition: Condition::On(line),
            periods: 1,
            segments,
            steps: 64 / segments,
        };
        let rest = Self::state(&problem, 0.0, 0.0);
        let states = Vector::from_fn(rest.len() * segments, |i, _| rest[i % rest.len()]);
        shooting.adapt(&Orbit::of_states(line.at(parameter), states))?;
        let steps = (shooting.steps / 4).max(12usize.div_ceil(segments)) * segments;
        Ok(Self {
            shooting,
            parameter,
            steps,
            period: problem.flow.period(line.at(parameter), [false; 2], steps)?,
        })
    }

    fn state(problem: &Problem, amplitude: f64, phase: f64) -> Vector {
        let mut state = Vector::zeros(problem.flow.dimension());
        (state[0], state[1]) = (
            problem.rest + amplitude * phase.cos(),
            amplitude * phase.sin(),
        );
        state
    }

    /// Damped Newton steps on the map over so many periods.
    fn fixed_point(&self, mut state: Vector, periods: usize) -> Option<Vector> {
        let n = state.len();
        for _ in 0..12 {
            let part = self
                .period
                .linearised(state.as_slice(), None, 0..periods * self.steps);
            let miss = &part.end - &state;
            if miss.norm() < 1e-12 {
                return Some(state);
            }
            let change = (Matrix::identity(n, n) - part.slopes.columns(2, n))
                .lu()
                .solve(&miss)?;
            let length = Some(change.norm()).filter(|length| length.is_finite())?;
            state += change * (0.2 / length).min(1.0);
            if length < 1e-4 {
                return Some(state);
            }
        }
        None
    }

    /// The orbit of least period near the coarse one through `state`, to full accuracy.
    fn polished(&self, state: &Vector, periods: usize) -> Option<Orbit> {
        let Shooting {
            condition: Condition::On(line),
            segments,
            ..
        } = self.shooting
        else {
            return None;
        };
        let half_way = self.period.plain(state.as_slice(), 0..self.steps).0;
        let periods = if (half_way - state).norm() < 1e-3 {
            1
        } else {
            periods
        };
        let (mut states, mut at, steps) = (Vec::new(), state.clone(), self.steps / segments);
        for segment in 0..periods * segments {
            states.extend(at.iter());
            at = self
                .period
                .plain(at.as_slice(), segment * steps..(segment + 1) * steps)
                .0;
        }
        let (mut shooting, rough) = (
            Shooting {
                periods,
                ..self.shooting
            },
            Orbit::of_states(line.at(self.parameter), states.into()),
        );
        shooting.adapt(&rough).ok()?;
        let guess = shooting.unknowns(&rough);
        let normal = Vector::from_fn(guess.len(), |i, _| f64::from(i + 1 == guess.len()));
        let exact = || {
            shooting
                .evaluate(&guess)
                .ok()
                .filter(|e| e.residual.norm() < 1e-12)
                .map(|e| e.point)
        };
        let mut orbit = correct(&shooting, guess.clone(), &normal)
            .map(|node| node.point)
            .ok()
            .or_else(exact)?;
        orbit.parameters = rough.parameters;
        (orbit.amplitude() < shooting.problem.capsize && orbit.reach < 1.0).then_some(orbit)
    }

    /// The orbit of the forcing's own period that lies nearest to rest.
    pub fn resting(&self) -> Option<Orbit> {
        let state = self.fixed_point(Self::state(&self.shooting.problem, 0.0, 0.0), 1)?;
        self.polished(&state, 1)
            .filter(|orbit| orbit.amplitude() < self.shooting.problem.search_to)
    }

    /// The rolling orbits of one or two forcing periods that the starts lead to, other than the `known` ones.
    pub fn rolling(&self, known: &[&Orbit]) -> Vec<Orbit> {
        let problem = &self.shooting.problem;
        let start = |index: usize| {
            let amplitude =
                (problem.search_to - problem.rest) * ((index / SPOKES) as f64 + 0.5) / RINGS as f64;
            Self::state(problem, amplitude, 0.5 * TAU * 0.382 * index as f64)
        };
        // Letting the motion settle first finds the stable orbits from which Newton's method is thrown off.
        let attempt = |index: usize| {
            let settled = || {
                self.period
                    .plain(start(index).as_slice(), 0..30 * self.steps)
                    .0
            };
            let state = if index.is_multiple_of(SPOKES) {
                settled()
            } else {
                start(index)
            };
            let periods = if index % SPOKES == 1 && index.is_multiple_of(2) {
                1
            } else {
                2
            };
            let state = self.fixed_point(state, periods)?;
            Some((
                self.period
                    .plain(state.as_slice(), 0..periods * self.steps)
                    .1
                    .roll,
                state,
                periods,
            ))
        };
        let candidates: Vec<_> = (0..RINGS * SPOKES)
            .into_par_iter()
            .filter_map(attempt)
            .collect();
        let mut found: Vec<Orbit> = Vec::new();
        for ([low, high], state, periods) in candidates {
            let amplitude = high.max(-low);
            let seen = |orbit: &Orbit| (orbit.amplitude() - amplitude).abs() < 2e-3 * amplitude;
            let about_rest = low < problem.rest - 1e-4
                && high > problem.rest + 1e-4
                && amplitude < problem.search_to;
            if !about_rest || known.iter().copied().chain(&found).any(seen) {
                continue;
            }
            let is_new = |orbit: &Orbit| {
                !known
                    .iter()
                    .copied()
                    .chain(&found)
                    .any(|other| other.is_like(orbit, 1e-5))
            };
            let orbit = self
                .polished(&state, periods)
                .filter(|o| o.rolls() && o.radius() < MOST_UNSTABLE && is_new(o));
            found.extend(orbit);
        }
        found
    }
}

/// Plain simulation: the amplitude that the motion settles on at each parameter in turn, each run starting where the
/// last one ended, with a slight push. `None` is a capsize, after which the next run starts from rest.
pub fn sweep(problem: Problem, parameters: impl Iterator<Item = f64>) -> Result<Vec<Option<f64>>> {
    let rest = Search::state(&problem, 0.0, 0.0);
    let (mut state, mut amplitudes) = (rest.clone(), Vec::new());
    for parameter in parameters {
        let steps = 3 * Search::new(problem, Line::ONLY, parameter, 2)?.steps;
        let period = problem
            .flow
            .period(Line::ONLY.at(parameter), [false; 2], steps)?;
        let (mut amplitude, mut upright) = (0.0, true);
        state[0] += 1e-3;
        for _ in 0..100 {
            let (end, seen) = period.plain(state.as_slice(), 0..16 * steps);
            let (now, before) = (seen.roll[1].max(-seen.roll[0]), amplitude);
            upright = now < problem.capsize && seen.reach < 1.0 && end.norm().is_finite();
            (state, amplitude) = (if upright { end } else { rest.clone() }, now);
            if !upright || (now - before).abs() < 1e-5 * now + 1e-8 {
                break;
            }
        }
        amplitudes.push(upright.then_some(amplitude));
    }
    Ok(amplitudes)
}
