//! Every branch of orbits along one line: the resting one, those that branch from it, and those that a search finds.

use super::orbit::{Bifurcation, Orbit};
use super::search::Search;
use super::shooting::{Condition, Shooting};
use super::trace::{Curve, End, Levels, Tracer};
use super::{Line, Problem, Vector};
use crate::error::{Error, Result};

/// Period doublings are followed up to this many forcing periods.
pub const MOST_PERIODS: usize = 4;
const MOST_BRANCHES: usize = 32;
/// A disturbance that grows more than this within a segment calls for more segments.
const MOST_GROWTH: f64 = 50.0;

/// A curve of orbits, and where it comes from.
#[derive(Debug, Clone)]
pub struct Branch {
    pub curve: Curve,
    /// 0 for the branch that grows from rest, and one more than its parent's for the others; 1 if there is no parent.
    pub generation: usize,
}

/// The branches along a line.
#[derive(Debug, Clone, Default)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    /// Bifurcations whose branches were left out.
    pub unfollowed: Vec<Orbit>,
    /// Why part of the range has no resting branch.
    pub gaps: Vec<String>,
}

/// How to make a diagram.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub problem: Problem<'a>,
    pub line: Line,
    /// Those of the line's own parameter include the `probes`.
    pub levels: &'a Levels,
    /// The parameters at which orbits are searched for.
    pub probes: &'a [f64],
    /// The last generation that is followed.
    pub generations: usize,
}

impl Diagram {
    /// Every orbit at this point of the parameters, which must be on a level.
    pub fn at(&self, parameters: [f64; 2]) -> Vec<&Orbit> {
        let mut orbits: Vec<&Orbit> = Vec::new();
        for orbit in self.orbits().filter(|orbit| orbit.parameters == parameters) {
            orbits
                .extend((!orbits.iter().any(|other| other.is_like(orbit, 1e-7))).then_some(orbit));
        }
        orbits
    }

    pub fn orbits(&self) -> impl Iterator<Item = &Orbit> {
        self.branches.iter().flat_map(|branch| &branch.curve.orbits)
    }

    /// Whether a branch begins or ends at this bifurcation.
    fn has_left(&self, orbit: &Orbit, periods: usize) -> bool {
        self.branches.iter().any(|Branch { curve, .. }| {
            let tips = [&curve.orbits[0], &curve.orbits[curve.orbits.len() - 1]];
            let here = |tip: &Orbit| {
                tip.periods == periods
                    && Orbit {
                        periods: orbit.periods,
                        ..tip.clone()
                    }
                    .is_like(orbit, 1e-3)
            };
            tips.into_iter()
                .zip(&curve.ends)
                .any(|(tip, end)| *end == End::Joined && here(tip))
        })
    }
}

impl Survey<'_> {
    /// Shoots over half periods, and over eighths where the orbits are too unstable for that.
    pub fn diagram(&self) -> Result<Diagram> {
        let diagram = self.with_segments(2)?;
        let grows = |orbit: &Orbit| {
            orbit
                .transitions
                .iter()
                .any(|transition| transition.norm() > MOST_GROWTH)
        };
        if diagram.orbits().any(grows) {
            self.with_segments(8)
        } else {
            Ok(diagram)
        }
    }

    fn tracer(&self, orbit: &Orbit) -> Tracer<'_> {
        Tracer {
            shooting: Shooting::like(self.problem, Condition::On(self.line), orbit),
            levels: self.levels,
        }
    }

    fn with_segments(&self, segments: usize) -> Result<Diagram> {
        let mut diagram = Diagram::default();
        let searches: Vec<_> = self
            .probes
            .iter()
            .map(|&at| (at, Search::new(self.problem, self.line, at, segments)))
            .collect();
        for resting in [true, false] {
            for (probe, search) in &searches {
                let search = match search {
                    Ok(search) => search,
                    Err(problem) => {
                        diagram.gaps.push(problem.to_string());
                        continue;
                    }
                };
                let known = diagram.at(self.line.at(*probe));
                let seeds = match resting {
                    true if known.iter().any(|orbit| orbit.periods == 1) => Vec::new(),
                    true => search.resting().into_iter().collect(),
                    false => search.rolling(&known),
                };
                for seed in seeds {
                    if !diagram.orbits().any(|orbit| orbit.is_like(&seed, 1e-5))
                        && diagram.branches.len() < MOST_BRANCHES
                    {
                        let curve = self.tracer(&seed).through(&seed, self.line.free);
                        self.grow(&mut diagram, curve, usize::from(!resting));
                    }
                }
            }
        }
        if (self.problem.cancelled)() {
            Err(Error::interrupted())
        } else {
            Ok(diagram)
        }
    }

    /// Adds a branch and all that branch from it.
    fn grow(&self, diagram: &mut Diagram, curve: Result<Curve>, generation: usize) {
        let mut curve = match curve {
            Ok(curve) => curve,
            Err(problem) => return diagram.gaps.push(problem.to_string()),
        };
        if curve.ends[0] != End::Joined && curve.ends[1] == End::Joined {
            curve.orbits.reverse();
            curve.ends.reverse();
        }
        let is_parent = |o: &&Orbit| {
            matches!(
                o.bifurcation,
                Some(Bifurcation::PeriodDoubling | Bifurcation::BranchPoint)
            )
        };
        let parents: Vec<Orbit> = curve.orbits.iter().filter(is_parent).cloned().collect();
        diagram.branches.push(Branch { curve, generation });
        for parent in parents {
            let (mut child, mut mode) = (
                Orbit {
                    bifurcation: None,
                    ..parent.clone()
                },
                parent.mode(1.0),
            );
            if parent.bifurcation == Some(Bifurcation::PeriodDoubling) {
                let twice = |half: &Vector, sign: f64| {
                    Vector::from_iterator(
                        2 * half.len(),
                        half.iter().copied().chain(half.iter().map(|x| sign * x)),
                    )
                };
                (child.periods, child.states) = (2 * parent.periods, twice(&parent.states, 1.0));
                child.transitions.extend_from_within(..);
                child
                    .multipliers
                    .iter_mut()
                    .for_each(|multiplier| *multiplier = multiplier.powi(2));
                mode = twice(&parent.mode(-1.0), -1.0);
            }
            if diagram.has_left(&parent, child.periods) {
                continue;
            }
            if child.periods > MOST_PERIODS
                || generation >= self.generations
                || diagram.branches.len() >= MOST_BRANCHES
            {
                diagram.unfollowed.push(parent);
                continue;
            }
            let curve = self.tracer(&child).born(&child, &mode);
            // The two prongs of a pitchfork are mirror images. Only a curve that crosses at a slant has another side.
            let slants = curve
                .as_ref()
                .is_ok_and(|curve| child.periods == parent.periods && self.slants(curve));
            self.grow(diagram, curve, generation + 1);
            if slants {
                self.grow(
                    diagram,
                    self.tracer(&child).born(&child, &-mode),
                    generation + 1,
                );
            }
        }
    }

    /// Whether the parameter leaves a bifurcation in proportion to the distance, and not to its square.
    fn slants(&self, curve: &Curve) -> bool {
        let [start, first, second, ..] = &curve.orbits[..] else {
            return false;
        };
        let slope = |o: &Orbit| {
            (o.parameters[self.line.free] - start.parameters[self.line.free])
                / (&o.states - &start.states).norm()
        };
        slope(first).abs() > 1e-3 && (slope(second) / slope(first) - 1.0).abs() < 0.2
    }
}
