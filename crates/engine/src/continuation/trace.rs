//! Follows one curve to its ends.

use super::arclength::{self, Node};
use super::events::{CORNER, Step, Stretch, Test};
use super::orbit::Orbit;
use super::shooting::{Condition, Shooting};
use super::{Vector, unit_vector};
use crate::error::{Error, Result};

/// The most that a curve may turn in one step, in radians. A step onto another curve turns further.
const MOST_TURN: f64 = 0.2;
/// The next step is sized to turn this far, which leaves a margin against failing.
const AIMED_TURN: f64 = 0.6 * MOST_TURN;
/// From one good step to the next, the length changes by a factor within these bounds.
const LEAST_GROWTH: f64 = 0.6;
const MOST_GROWTH: f64 = 2.0;
/// The first step is this share of the longest, since nothing is known of the curvature yet.
const FIRST_STEP: f64 = 0.1;
/// A step that fails is tried again at this share of its length, down to the shortest.
const RETRY: f64 = 0.4;
const SHORTEST_STEP: f64 = 0.1 * CORNER;
/// Steps shorten towards a bifurcation, so as not to pass two at once. They aim past it by this
/// factor, so that they do pass it, and stay above this share of the longest step.
const OVERSHOOT: f64 = 1.3;
const FINEST_APPROACH: f64 = 0.01;
/// The time steps are adapted to the motion after so many attempted steps along the curve.
const ADAPT_EVERY: usize = 4;
/// A curve that goes on for longer is taken to wind without end.
const MOST_POINTS: usize = 3000;
const MOST_ATTEMPTS: usize = 4 * MOST_POINTS;

/// Why a curve ends.
#[derive(Debug, Clone, PartialEq)]
pub enum End {
    /// A parameter has reached an end of its range.
    Range,
    /// The amplitude has reached that of an escape.
    Escape,
    /// The motion has left the range in which the model holds.
    ModelRange,
    /// It has come back to its start.
    Closed,
    /// It has come to the curve from which it branches.
    Joined,
    Failed(String),
}

/// Orbits in order, and what happens before the first and after the last.
#[derive(Debug, Clone)]
pub struct Curve {
    pub orbits: Vec<Orbit>,
    pub ends: [End; 2],
}

impl Curve {
    /// The orbits at its ends, where it joins another curve there.
    pub fn junctions(&self) -> Vec<&Orbit> {
        let mut junctions = Vec::new();
        if self.ends[0] == End::Joined {
            junctions.extend(self.orbits.first());
        }
        if self.ends[1] == End::Joined {
            junctions.extend(self.orbits.last());
        }
        junctions
    }
}

/// The values of each parameter, and the amplitudes, at which a curve gets a point.
#[derive(Debug, Clone, Default)]
pub struct Levels {
    pub parameters: [Vec<f64>; 2],
    pub amplitudes: Vec<f64>,
}

pub struct Tracer<'a> {
    pub shooting: Shooting<'a>,
    pub levels: &'a Levels,
}

impl Tracer<'_> {
    /// The whole curve through `orbit`, which lies on one of the levels of the parameter `fixed`.
    pub fn through(mut self, orbit: &Orbit, fixed: usize) -> Result<Curve> {
        self.shooting.adapt(orbit)?;
        let guess = self.shooting.unknowns(orbit);
        let fixed_unknown = match self.shooting.condition {
            Condition::On(_) => guess.len() - 1,
            _ => guess.len() - 2 + fixed,
        };
        let normal = unit_vector(guess.len(), fixed_unknown);
        let mut start = arclength::correct(&self.shooting, guess, &normal)?;
        start.point.parameters[fixed] = orbit.parameters[fixed];

        let (ahead, end) = self.follow(start.clone());
        if end == End::Closed {
            return Ok(Curve {
                orbits: ahead,
                ends: [End::Closed, End::Closed],
            });
        }
        let (behind, beginning) = self.follow(start.reversed());
        Ok(Curve {
            orbits: behind.into_iter().skip(1).rev().chain(ahead).collect(),
            ends: [beginning, end],
        })
    }

    /// The curve that leaves the bifurcation at `orbit` in the direction `mode`.
    pub fn born(mut self, orbit: &Orbit, mode: &Vector) -> Result<Curve> {
        self.shooting.adapt(orbit)?;
        let unknowns = self.shooting.unknowns(orbit);
        let tangent = mode.normalize().push(0.0);
        let (orbits, end) = self.follow(Node::singular(unknowns, tangent, orbit.clone()));
        Ok(Curve {
            orbits,
            ends: [End::Joined, end],
        })
    }

    /// The orbits from `start` on, in the direction of its tangent, and why they end.
    fn follow(&mut self, start: Node<Orbit>) -> (Vec<Orbit>, End) {
        let mut orbits = vec![start.point.clone()];
        let mut before = None;
        let mut from = start;
        let mut length = FIRST_STEP * self.shooting.problem.step;
        for attempt in 1..=MOST_ATTEMPTS {
            if orbits.len() > MOST_POINTS || (self.shooting.problem.cancelled)() {
                break;
            }
            let (to, stretch) = match self.try_step(before.as_ref(), &from, length, &orbits[0]) {
                Ok(step) => step,
                Err(error) if length < SHORTEST_STEP => {
                    return (orbits, End::Failed(error.to_string()));
                }
                Err(_) => {
                    length *= RETRY;
                    continue;
                }
            };
            orbits.extend(stretch.orbits);
            if let Some(end) = stretch.end {
                return (orbits, end);
            }
            if attempt.is_multiple_of(ADAPT_EVERY)
                && let Err(error) = self.shooting.adapt(&to.point)
            {
                return (orbits, End::Failed(error.to_string()));
            }
            length = self.next_length(&from, &to, length);
            // The tangent at a bifurcation was only a guess, and says nothing of the curvature.
            before = if from.is_singular() { None } else { Some(from) };
            from = to;
        }
        let reason = format!("it has more than {MOST_POINTS} points");
        (orbits, End::Failed(reason))
    }

    /// The node one step on, and what lies on the way. The curve began at `first`.
    fn try_step(
        &self,
        before: Option<&Node<Orbit>>,
        from: &Node<Orbit>,
        length: f64,
        first: &Orbit,
    ) -> Result<(Node<Orbit>, Stretch)> {
        let to = arclength::step(&self.shooting, before, from, length)?;
        if arclength::turn(from, &to) > MOST_TURN && length > CORNER && !from.is_singular() {
            return Err(Error::solver("the curve turns too sharply"));
        }
        let step = Step {
            shooting: &self.shooting,
            from,
            to: &to,
        };
        let stretch = step.events(self.levels, first)?;
        Ok((to, stretch))
    }

    /// The length of the step that follows one of `length`.
    fn next_length(&self, from: &Node<Orbit>, to: &Node<Orbit>, length: f64) -> f64 {
        let mut steps_to_bifurcation = f64::MAX;
        for &test in Test::for_bifurcations(self.shooting.condition) {
            // The torus test also vanishes at neutral saddles, which are not worth slowing for.
            let steps_to_zero = test.of(to) / (test.of(from) - test.of(to));
            if test != Test::Torus && steps_to_zero > 0.0 {
                steps_to_bifurcation = steps_to_bifurcation.min(steps_to_zero);
            }
        }
        let longest = self.shooting.problem.step;
        let approach = (OVERSHOOT * steps_to_bifurcation * length).max(FINEST_APPROACH * longest);
        let growth = (AIMED_TURN / arclength::turn(from, to)).clamp(LEAST_GROWTH, MOST_GROWTH);
        (length * growth).min(approach).min(longest)
    }
}
