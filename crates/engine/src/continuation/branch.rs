//! Every branch of orbits along one line: the resting one, those that branch from it, and those
//! that a search finds.

use super::orbit::{Bifurcation, Orbit};
use super::search::{SAME_ORBIT, Search};
use super::shooting::{Condition, Shooting, USUAL_SEGMENTS};
use super::trace::{Curve, End, Levels, Tracer};
use super::{Line, Problem, Vector};
use crate::error::{Error, Result};

/// Period doublings are followed up to this many forcing periods.
pub const MOST_PERIODS: usize = 4;
/// More branches than this mean chaos, in which there is no end to them.
const MOST_BRANCHES: usize = 32;
/// A disturbance that grows more than this within a segment calls for more segments.
const MOST_GROWTH: f64 = 50.0;
const MANY_SEGMENTS: usize = 8;
/// Two curves share an orbit on a level if they agree there to this.
const SHARED_ORBIT: f64 = 1e-7;
/// A curve's junction is only interpolated, so it matches a bifurcation to no more than this.
const SAME_JUNCTION: f64 = 1e-3;
/// A curve leaves a bifurcation at a slant if its first slope is above this, and its second differs
/// from that by less than this share.
const LEAST_SLANT: f64 = 1e-3;
const STEADY_SLANT: f64 = 0.2;

/// A curve of orbits, and where it comes from.
#[derive(Debug, Clone)]
pub struct Branch {
    pub curve: Curve,
    /// This is 0 for the branch that grows from rest, 1 for one that a search found, and otherwise
    /// one more than the parent's.
    pub generation: usize,
}

impl Branch {
    pub fn grows_from_rest(&self) -> bool {
        self.generation == 0
    }
}

/// The branches along a line.
#[derive(Debug, Clone, Default)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    /// Bifurcations whose branches were left out.
    pub unfollowed: Vec<Orbit>,
    /// Why some branches may be missing.
    pub gaps: Vec<String>,
}

/// How to make a diagram.
#[derive(Clone, Copy)]
pub struct Survey<'a> {
    pub problem: Problem<'a>,
    pub line: Line,
    /// The levels of the line's free parameter must include the `probes`.
    pub levels: &'a Levels,
    /// The values of the free parameter at which orbits are searched for.
    pub probes: &'a [f64],
    /// The last generation that is followed.
    pub generations: usize,
}

/// What a search is asked for.
#[derive(Clone, Copy)]
enum Sought {
    Resting,
    Oscillating,
}

impl Diagram {
    /// Every orbit at this point of the parameters, which must be on a level.
    pub fn at(&self, parameters: [f64; 2]) -> Vec<&Orbit> {
        let mut orbits: Vec<&Orbit> = Vec::new();
        for orbit in self.orbits() {
            let is_same = |other: &&Orbit| other.is_like(orbit, SHARED_ORBIT);
            if orbit.parameters == parameters && !orbits.iter().any(is_same) {
                orbits.push(orbit);
            }
        }
        orbits
    }

    pub fn orbits(&self) -> impl Iterator<Item = &Orbit> {
        self.branches.iter().flat_map(|branch| &branch.curve.orbits)
    }

    fn is_full(&self) -> bool {
        self.branches.len() >= MOST_BRANCHES
    }

    /// Whether a branch of so many periods already begins or ends at this bifurcation.
    fn has_branch_at(&self, bifurcation: &Orbit, periods: usize) -> bool {
        self.branches
            .iter()
            .flat_map(|branch| branch.curve.junctions())
            .any(|tip| tip.periods == periods && tip.is_near(bifurcation, SAME_JUNCTION))
    }
}

/// The first orbit of the branch that begins at a bifurcation, and the direction that it takes.
fn offspring(parent: &Orbit) -> (Orbit, Vector) {
    let mut child = parent.clone();
    child.bifurcation = None;
    if parent.bifurcation != Some(Bifurcation::PeriodDoubling) {
        return (child, parent.mode(1.0));
    }
    // The child goes round the parent twice, and the mode changes its sign in the second round.
    child.periods = 2 * parent.periods;
    child.states = joined(&parent.states, &parent.states);
    child.transitions.extend_from_within(..);
    for multiplier in &mut child.multipliers {
        *multiplier = multiplier.powi(2);
    }
    let mode = parent.mode(-1.0);
    (child, joined(&mode, &-&mode))
}

fn joined(first: &Vector, second: &Vector) -> Vector {
    [first.as_slice(), second.as_slice()].concat().into()
}

impl Survey<'_> {
    /// Shoots over half periods, and over eighths if some orbit is too unstable for that.
    pub fn diagram(&self) -> Result<Diagram> {
        let diagram = self.with_segments(USUAL_SEGMENTS)?;
        let is_too_unstable = diagram
            .orbits()
            .flat_map(|orbit| &orbit.transitions)
            .any(|transition| transition.norm() > MOST_GROWTH);
        if is_too_unstable {
            return self.with_segments(MANY_SEGMENTS);
        }
        Ok(diagram)
    }

    fn tracer(&self, orbit: &Orbit) -> Tracer<'_> {
        Tracer {
            shooting: Shooting::like(self.problem, Condition::On(self.line), orbit),
            levels: self.levels,
        }
    }

    fn with_segments(&self, segments: usize) -> Result<Diagram> {
        let searches: Vec<Result<Search>> = self
            .probes
            .iter()
            .map(|&probe| Search::with_segments(self.problem, self.line, probe, segments))
            .collect();
        let mut diagram = Diagram::default();
        // The resting branch comes first, so that its offspring are known as such.
        for sought in [Sought::Resting, Sought::Oscillating] {
            for (&probe, search) in self.probes.iter().zip(&searches) {
                match search {
                    Ok(search) => self.add_found(&mut diagram, search, probe, sought),
                    Err(error) => diagram.gaps.push(error.to_string()),
                }
            }
        }
        if (self.problem.cancelled)() {
            return Err(Error::interrupted());
        }
        Ok(diagram)
    }

    /// Adds the branches through the new orbits that the search at `probe` finds.
    fn add_found(&self, diagram: &mut Diagram, search: &Search, probe: f64, sought: Sought) {
        let known = diagram.at(self.line.at(probe));
        let seeds = match sought {
            Sought::Resting if known.iter().any(|orbit| orbit.periods == 1) => return,
            Sought::Resting => Vec::from_iter(search.resting()),
            Sought::Oscillating => search.oscillating(&known),
        };
        let generation = match sought {
            Sought::Resting => 0,
            Sought::Oscillating => 1,
        };
        for seed in seeds {
            let is_seed = |orbit: &Orbit| orbit.is_like(&seed, SAME_ORBIT);
            if !diagram.orbits().any(is_seed) && !diagram.is_full() {
                let curve = self.tracer(&seed).through(&seed, self.line.free);
                self.grow(diagram, curve, generation);
            }
        }
    }

    /// Adds a branch and all that branch from it.
    fn grow(&self, diagram: &mut Diagram, curve: Result<Curve>, generation: usize) {
        let mut curve = match curve {
            Ok(curve) => curve,
            Err(error) => {
                diagram.gaps.push(error.to_string());
                return;
            }
        };
        // A branch is listed from the bifurcation at which it begins.
        if curve.ends[0] != End::Joined && curve.ends[1] == End::Joined {
            curve.orbits.reverse();
            curve.ends.reverse();
        }
        let parents: Vec<Orbit> = curve
            .orbits
            .iter()
            .filter(|orbit| orbit.bifurcation.is_some_and(Bifurcation::starts_a_branch))
            .cloned()
            .collect();
        diagram.branches.push(Branch { curve, generation });
        for parent in parents {
            self.branch_off(diagram, parent, generation + 1);
        }
    }

    /// Adds the branches of this generation that begin at the bifurcation `parent`.
    fn branch_off(&self, diagram: &mut Diagram, parent: Orbit, generation: usize) {
        let (child, mode) = offspring(&parent);
        if diagram.has_branch_at(&parent, child.periods) {
            return;
        }
        if child.periods > MOST_PERIODS || generation > self.generations || diagram.is_full() {
            diagram.unfollowed.push(parent);
            return;
        }
        let curve = self.tracer(&child).born(&child, &mode);
        // The two prongs of a pitchfork are mirror images. Only a curve that crosses at a slant has
        // another side.
        let has_other_side =
            child.periods == parent.periods && curve.as_ref().is_ok_and(|curve| self.slants(curve));
        self.grow(diagram, curve, generation);
        if has_other_side {
            let other_side = self.tracer(&child).born(&child, &-mode);
            self.grow(diagram, other_side, generation);
        }
    }

    /// Whether the parameter leaves a bifurcation in proportion to the distance, and not to its
    /// square.
    fn slants(&self, curve: &Curve) -> bool {
        let [start, first, second, ..] = &curve.orbits[..] else {
            return false;
        };
        let slope = |orbit: &Orbit| {
            let rise = orbit.parameters[self.line.free] - start.parameters[self.line.free];
            rise / (&orbit.states - &start.states).norm()
        };
        slope(first).abs() > LEAST_SLANT
            && (slope(second) / slope(first) - 1.0).abs() < STEADY_SLANT
    }
}
