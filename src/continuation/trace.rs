//! Follows one curve to its end, and locates what lies on it.

use super::Vector;
use super::arclength::{self, Equations, Node};
use super::orbit::{Bifurcation, Orbit};
use super::shooting::{Condition, Shooting};
use crate::error::{Error, Result};
use crate::numerics::roots::bracketed;
use std::fmt;

/// The most that a curve may turn in one step, in radians. A step onto another curve turns further.
const MOST_TURN: f64 = 0.2;
/// A step this short may turn any way, which takes a curve round a corner in the data.
const CORNER: f64 = 1e-6;
/// Steps shorten towards a bifurcation, so as not to pass two at once, but not below this share of the longest.
const FINEST_APPROACH: f64 = 0.01;
const MOST_POINTS: usize = 3000;

type Stop = Node<Orbit>;

/// Why a curve ends.
#[derive(Debug, Clone, PartialEq)]
pub enum End {
    Range,
    Capsize,
    ModelRange,
    /// It has come back to its start.
    Closed,
    /// It has come to the curve from which it branches.
    Joined,
    Failed(String),
}

impl fmt::Display for End {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Range => "range",
            Self::Capsize => "capsize",
            Self::ModelRange => "model-range",
            Self::Closed => "closed",
            Self::Joined => "bifurcation",
            Self::Failed(_) => "failed",
        })
    }
}

/// Orbits in order, and what happens before the first and after the last.
#[derive(Debug, Clone)]
pub struct Curve {
    pub orbits: Vec<Orbit>,
    pub ends: [End; 2],
}

/// The values of each parameter, and the amplitudes, at which a curve gets a point.
#[derive(Debug, Clone, Default)]
pub struct Levels {
    pub parameters: [Vec<f64>; 2],
    pub amplitudes: Vec<f64>,
}

/// A number that changes sign at a point of interest.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Test {
    /// The curve turns back in this free parameter, counted from the last.
    Turn(usize),
    Crossing,
    Doubling,
    Torus,
    Parameter(usize, f64),
    Amplitude(f64),
    Reach,
}

impl Test {
    fn of(self, node: &Stop) -> f64 {
        match self {
            Self::Turn(back) => node.tangent[node.tangent.len() - 1 - back],
            Self::Crossing => node.crossing_test,
            Self::Doubling => node.point.doubling_test(),
            Self::Torus => node.point.torus_test(),
            Self::Parameter(which, value) => node.point.parameters[which] - value,
            Self::Amplitude(value) => node.point.amplitude() - value,
            Self::Reach => node.point.reach - 1.0,
        }
    }

    fn passes(self, from: &Stop, to: &Stop) -> bool {
        let (a, b) = (self.of(from), self.of(to));
        match self {
            // A curve that runs straight along one parameter has only rounding in the other.
            Self::Turn(_) => a * b < 0.0 && a.abs().max(b.abs()) > 1e-7,
            Self::Torus => {
                a * b < 0.0
                    && from
                        .point
                        .unstable_directions()
                        .abs_diff(to.point.unstable_directions())
                        > 1
            }
            _ => a * b < 0.0 || (b == 0.0 && a != 0.0),
        }
    }
}

pub struct Tracer<'a> {
    pub shooting: Shooting<'a>,
    pub levels: &'a Levels,
}

impl Tracer<'_> {
    /// The whole curve through `orbit`, which lies at one of the levels of the parameter `fixed`.
    pub fn through(mut self, orbit: &Orbit, fixed: usize) -> Result<Curve> {
        self.shooting.adapt(orbit)?;
        let (guess, free) = (self.shooting.unknowns(orbit), self.shooting.free());
        let index = guess.len() - if free.len() == 2 { 2 - fixed } else { 1 };
        let normal = Vector::from_fn(guess.len(), |i, _| f64::from(i == index));
        let mut start = arclength::correct(&self.shooting, guess, &normal)?;
        start.point.parameters[fixed] = orbit.parameters[fixed];
        let (ahead, end) = self.follow(start.clone());
        if end == End::Closed {
            return Ok(Curve {
                orbits: ahead,
                ends: [End::Closed, End::Closed],
            });
        }
        (start.tangent, start.crossing_test) = (-start.tangent, -start.crossing_test);
        let (behind, beginning) = self.follow(start);
        Ok(Curve {
            orbits: behind.into_iter().skip(1).rev().chain(ahead).collect(),
            ends: [beginning, end],
        })
    }

    /// The curve that leaves the bifurcation at `orbit` in the direction `mode`.
    pub fn born(mut self, orbit: &Orbit, mode: &Vector) -> Result<Curve> {
        self.shooting.adapt(orbit)?;
        let (unknowns, tangent) = (self.shooting.unknowns(orbit), mode.normalize().push(0.0));
        let (orbits, end) = self.follow(Node {
            unknowns,
            tangent,
            crossing_test: f64::NAN,
            point: orbit.clone(),
        });
        Ok(Curve {
            orbits,
            ends: [End::Joined, end],
        })
    }

    fn bifurcation_tests(&self) -> Vec<Test> {
        match self.shooting.condition {
            Condition::On(_) => vec![Test::Turn(0), Test::Crossing, Test::Doubling, Test::Torus],
            _ => vec![Test::Turn(0), Test::Turn(1)],
        }
    }

    fn follow(&mut self, start: Stop) -> (Vec<Orbit>, End) {
        let (longest, mut orbits) = (self.shooting.problem.step, vec![start.point.clone()]);
        let (mut before, mut from, mut length) = (None::<Stop>, start, 0.1 * longest);
        for count in 1.. {
            if orbits.len() > MOST_POINTS
                || count > 4 * MOST_POINTS
                || (self.shooting.problem.cancelled)()
            {
                break;
            }
            let newborn = from.crossing_test.is_nan();
            let attempt = arclength::step(&self.shooting, before.as_ref(), &from, length).and_then(
                |(to, stray)| {
                    if stray > MOST_TURN && length > CORNER && !newborn {
                        return Err(Error::solver("the curve turns too sharply"));
                    }
                    Ok((self.events(&from, &to, &orbits[0])?, to, stray))
                },
            );
            let ((found, end), to, stray) = match attempt {
                Ok(step) => step,
                Err(problem) if length < 0.1 * CORNER => {
                    return (orbits, End::Failed(problem.to_string()));
                }
                Err(_) => {
                    length *= 0.4;
                    continue;
                }
            };
            orbits.extend(found);
            if let Some(end) = end {
                return (orbits, end);
            }
            if let Some(Err(problem)) = (count % 4 == 0).then(|| self.shooting.adapt(&to.point)) {
                return (orbits, End::Failed(problem.to_string()));
            }
            let to_zero = |test: Test| {
                Some(test.of(&to) / (test.of(&from) - test.of(&to))).filter(|&share| share > 0.0)
            };
            let nearest = self
                .bifurcation_tests()
                .into_iter()
                .take(3)
                .filter_map(to_zero)
                .fold(f64::MAX, f64::min);
            let approach = (1.3 * nearest * length).max(FINEST_APPROACH * longest);
            length = (length * (0.6 * MOST_TURN / stray).clamp(0.6, 2.0))
                .min(approach)
                .min(longest);
            before = Some(std::mem::replace(&mut from, to)).filter(|_| !newborn);
        }
        (
            orbits,
            End::Failed(format!("it has more than {MOST_POINTS} points")),
        )
    }

    /// Where `test` is zero between the shares `span` of a step.
    fn locate(&self, test: Test, step: [&Stop; 2], span: [&(f64, Stop); 2]) -> Result<(f64, Stop)> {
        let mut best = if test.of(&span[0].1).abs() < test.of(&span[1].1).abs() {
            span[0]
        } else {
            span[1]
        }
        .clone();
        let size = test.of(&span[0].1).abs().max(test.of(&span[1].1).abs());
        let value = |t: f64| {
            if let Some(end) = span.iter().find(|end| end.0 == t) {
                return test.of(&end.1);
            }
            // On a crossing of two curves the equations are singular, and the cubic stands in.
            let Ok(node) = arclength::inside(&self.shooting, step[0], step[1], t).or_else(
                |problem| match test {
                    Test::Parameter(..) => self.on_cubic(step, t),
                    _ => Err(problem),
                },
            ) else {
                return f64::NAN;
            };
            let value = test.of(&node);
            if value.abs() < test.of(&best.1).abs() {
                best = (t, node);
            }
            if value.abs() < 1e-8 * size {
                0.0
            } else {
                value
            }
        };
        bracketed(value, span[0].0, span[1].0, 1e-9);
        // A sign that changes without passing zero shows that the step has left its curve.
        if test.of(&best.1).abs() > 1e-3 * size
            && (&step[1].unknowns - &step[0].unknowns).norm() > CORNER
        {
            return Err(Error::solver("a bifurcation cannot be located"));
        }
        Ok(best)
    }

    fn on_cubic(&self, [from, to]: [&Stop; 2], t: f64) -> Result<Stop> {
        let (unknowns, direction) = arclength::between(from, to, t);
        let point = self.shooting.evaluate(&unknowns)?.point;
        Ok(Node {
            unknowns,
            tangent: direction.normalize(),
            crossing_test: f64::NAN,
            point,
        })
    }

    /// Where a step passes through a pitchfork, from one prong into its mirror image.
    fn junction(&self, from: &Stop, to: &Stop) -> Result<Option<(f64, Stop)>> {
        let free = self.shooting.free().len();
        let onward = |direction: &Vector| {
            let first = direction.len() - free;
            direction
                .rows(first, free)
                .dot(&from.tangent.rows(first, free))
        };
        if !Test::Crossing.passes(from, to) || onward(&to.tangent) >= 0.0 {
            return Ok(None);
        }
        if (&to.unknowns - &from.unknowns).norm() > 0.01 {
            return Err(Error::solver("the step over a pitchfork is too long"));
        }
        let t = bracketed(
            |t| onward(&arclength::between(from, to, t).1),
            0.0,
            1.0,
            1e-9,
        )
        .unwrap_or(0.5);
        Ok(Some((t, self.on_cubic([from, to], t)?)))
    }

    /// The orbits of one step after its start, and the curve's end if it lies among them.
    fn events(&self, from: &Stop, to: &Stop, first: &Orbit) -> Result<(Vec<Orbit>, Option<End>)> {
        let (free, step, capsize) = (
            self.shooting.free(),
            [from, to],
            self.shooting.problem.capsize,
        );
        let beyond = |which: &usize| {
            let [a, b] = step.map(|node| node.point.parameters[*which]);
            (a <= 0.0 && b < a) || (a >= 1.0 && b > a)
        };
        if free.iter().any(beyond) {
            return Ok((Vec::new(), Some(End::Range)));
        }
        let junction = self.junction(from, to)?;
        let joined = junction.is_some();
        let mut stops = vec![
            (0.0, from.clone()),
            junction.unwrap_or_else(|| (1.0, to.clone())),
        ];
        if !joined && !from.crossing_test.is_nan() {
            for test in self
                .bifurcation_tests()
                .into_iter()
                .filter(|test| test.passes(from, to))
            {
                let mut found = self.locate(test, step, [&stops[0], &stops[1]])?;
                found.1.point.bifurcation = match test {
                    _ if free.len() == 2 => None,
                    Test::Turn(_) => Some(Bifurcation::Fold),
                    Test::Crossing => Some(Bifurcation::BranchPoint),
                    Test::Doubling => Some(Bifurcation::PeriodDoubling),
                    _ => Some(Bifurcation::Torus),
                };
                stops.push(found);
            }
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        }

        let mut levels = vec![
            (Test::Amplitude(capsize), Some(End::Capsize)),
            (Test::Reach, Some(End::ModelRange)),
        ];
        for &which in &free {
            let inner = self.levels.parameters[which]
                .iter()
                .filter(|&&value| value > 0.0 && value < 1.0);
            levels.extend(inner.map(|&value| (Test::Parameter(which, value), None)));
            levels
                .extend([0.0, 1.0].map(|value| (Test::Parameter(which, value), Some(End::Range))));
        }
        if free.len() == 1 {
            levels.extend(
                self.levels
                    .amplitudes
                    .iter()
                    .map(|&value| (Test::Amplitude(value), None)),
            );
        }
        let mut orbits = Vec::new();
        for span in stops.windows(2) {
            let mut found = Vec::new();
            for (test, end) in levels
                .iter()
                .filter(|level| level.0.passes(&span[0].1, &span[1].1))
            {
                let (t, Node { mut point, .. }) = self.locate(*test, step, [&span[0], &span[1]])?;
                point.bifurcation = None;
                if let Test::Parameter(which, value) = *test {
                    point.parameters[which] = value;
                }
                let away = !from.point.is_like(first, 1e-5) && !from.crossing_test.is_nan();
                found.push((
                    t,
                    end.clone()
                        .or((away && point.is_like(first, 1e-6)).then_some(End::Closed)),
                    point,
                ));
            }
            found.sort_by(|a, b| a.0.total_cmp(&b.0));
            let at_end = found.last().is_some_and(|last| last.0 == span[1].0)
                && span[1].1.point.bifurcation.is_none();
            for (_, end, orbit) in found {
                orbits.push(orbit);
                if end.is_some() {
                    return Ok((orbits, end));
                }
            }
            orbits.extend((!at_end).then(|| span[1].1.point.clone()));
        }
        Ok((orbits, joined.then_some(End::Joined)))
    }
}
