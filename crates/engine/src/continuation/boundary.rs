//! Curves of bifurcations in two parameters.
//!
//! One-parameter surveys of the plane's edges and its two middle lines give each curve its first
//! point. The curves themselves are solutions of the extended systems.

use super::branch::{Branch, Diagram, Survey};
use super::orbit::{Bifurcation, Orbit};
use super::regions::{Region, regions};
use super::shooting::{Condition, Shooting};
use super::trace::{Curve, End, Levels, Tracer};
use super::{Line, Problem};
use crate::error::{Error, Result};
use crate::numerics::distinct;
use rayon::prelude::*;

/// More curves of one kind than this could not be told apart in a figure.
const MOST_CURVES: usize = 60;
const MIDDLE: f64 = 0.5;
/// The surveyed lines lie at these values of each parameter.
const MARKS: [f64; 3] = [0.0, MIDDLE, 1.0];
/// The surveys are not drawn, so their steps may be this many times as long.
const SURVEY_COARSENESS: f64 = 2.5;
/// An orbit that a survey has located on a level of amplitude is this near to it.
const ON_LEVEL: f64 = 1e-7;
/// A seed that is this near to a point of a traced curve lies on that curve.
const ON_CURVE: f64 = 1e-4;

/// What a curve bounds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// The resting orbit changes its stability.
    Onset,
    Fold,
    /// An oscillating orbit loses its symmetry or doubles its period.
    Secondary,
    /// Orbits of this amplitude.
    Amplitude(f64),
}

/// One curve of a chart.
#[derive(Debug, Clone)]
pub struct Boundary {
    pub kind: Kind,
    pub curve: Curve,
}

#[derive(Debug, Clone, Default)]
pub struct Chart {
    pub boundaries: Vec<Boundary>,
    pub regions: Vec<Region>,
    /// Torus bifurcations on the surveyed lines. Their curves are not followed.
    pub tori: Vec<[f64; 2]>,
    /// Why something may be missing.
    pub gaps: Vec<String>,
}

/// An orbit on a surveyed line, through which a curve passes.
struct Seed<'a> {
    kind: Kind,
    condition: Condition,
    orbit: &'a Orbit,
    /// The parameter that is fixed along that line.
    fixed: usize,
}

impl<'a> Seed<'a> {
    /// The seed at an orbit of `branch`, if it is a bifurcation or has one of the `amplitudes`.
    fn at(orbit: &'a Orbit, branch: &Branch, line: Line, amplitudes: &[f64]) -> Option<Self> {
        let change = if branch.grows_from_rest() {
            Kind::Onset
        } else {
            Kind::Secondary
        };
        let (kind, condition) = match orbit.bifurcation {
            Some(Bifurcation::Fold) => (Kind::Fold, Condition::Multiplier(1.0)),
            Some(Bifurcation::PeriodDoubling) => (change, Condition::Multiplier(-1.0)),
            Some(Bifurcation::BranchPoint) => (change, Condition::Pitchfork),
            _ if !orbit.oscillates() => return None,
            _ => {
                let is_on = |level: &f64| (orbit.amplitude() - level).abs() < ON_LEVEL;
                let level = amplitudes.iter().copied().find(is_on)?;
                (Kind::Amplitude(level), Condition::Amplitude(level))
            }
        };
        Some(Self {
            kind,
            condition,
            orbit,
            fixed: 1 - line.free,
        })
    }
}

/// The branches along one line.
struct Surveyed {
    line: Line,
    diagram: Diagram,
}

/// The chart, with points on its curves at each of `at` in the first parameter, and with a curve
/// for each of the `amplitudes`.
pub fn chart(problem: Problem, at: &[f64], amplitudes: &[f64]) -> Result<Chart> {
    let surveys = survey_lines(problem, amplitudes)?;
    let mut chart = Chart::default();
    chart.note_what_is_not_followed(&surveys);
    let levels = Levels {
        parameters: [distinct(at.iter().copied().chain(MARKS)), MARKS.into()],
        amplitudes: Vec::new(),
    };
    let by_kind: Vec<Chart> = seeds_by_kind(&surveys, amplitudes)
        .par_iter()
        .map(|seeds| trace_seeds(problem, &levels, seeds))
        .collect();
    for part in by_kind {
        chart.boundaries.extend(part.boundaries);
        chart.gaps.extend(part.gaps);
    }
    chart.regions = regions(problem, &chart.boundaries);
    if (problem.cancelled)() {
        return Err(Error::interrupted());
    }
    Ok(chart)
}

fn survey_lines(problem: Problem, amplitudes: &[f64]) -> Result<Vec<Surveyed>> {
    let problem = Problem {
        step: SURVEY_COARSENESS * problem.step,
        ..problem
    };
    let levels = Levels {
        parameters: [MARKS.into(), MARKS.into()],
        amplitudes: amplitudes.into(),
    };
    let mut lines = Vec::new();
    for fixed in [MIDDLE, 1.0, 0.0] {
        lines.extend([Line { free: 0, fixed }, Line { free: 1, fixed }]);
    }
    let survey = |&line: &Line| {
        // The middle of an edge is already searched from the middle line that ends there.
        let probes: &[f64] = if line.fixed == MIDDLE {
            &MARKS
        } else {
            &[0.0, 1.0]
        };
        let survey = Survey {
            problem,
            line,
            levels: &levels,
            probes,
            generations: 1,
        };
        let diagram = survey.diagram()?;
        Ok(Surveyed { line, diagram })
    };
    lines.par_iter().map(survey).collect()
}

impl Chart {
    /// Takes over the surveys' gaps, their failed branches and their torus bifurcations.
    fn note_what_is_not_followed(&mut self, surveys: &[Surveyed]) {
        for survey in surveys {
            self.gaps.extend_from_slice(&survey.diagram.gaps);
        }
        for branch in surveys.iter().flat_map(|survey| &survey.diagram.branches) {
            for end in &branch.curve.ends {
                if let End::Failed(reason) = end {
                    self.gaps.push(reason.clone());
                }
            }
            for orbit in &branch.curve.orbits {
                if orbit.bifurcation == Some(Bifurcation::Torus) {
                    self.tori.push(orbit.parameters);
                }
            }
        }
    }
}

/// All seeds, in groups of one kind. Only seeds of one group can lie on the same curve, so the
/// groups can be traced side by side.
fn seeds_by_kind<'a>(surveys: &'a [Surveyed], amplitudes: &[f64]) -> Vec<Vec<Seed<'a>>> {
    let mut groups: Vec<Vec<Seed>> = Vec::new();
    for survey in surveys {
        for branch in &survey.diagram.branches {
            for orbit in &branch.curve.orbits {
                let Some(seed) = Seed::at(orbit, branch, survey.line, amplitudes) else {
                    continue;
                };
                match groups.iter_mut().find(|group| group[0].kind == seed.kind) {
                    Some(group) => group.push(seed),
                    None => groups.push(vec![seed]),
                }
            }
        }
    }
    groups
}

/// The boundaries through seeds of one kind, each traced once, and the gaps among them.
fn trace_seeds(problem: Problem, levels: &Levels, seeds: &[Seed]) -> Chart {
    let mut part = Chart::default();
    for seed in seeds {
        let is_traced = part
            .boundaries
            .iter()
            .flat_map(|boundary| &boundary.curve.orbits)
            .any(|orbit| orbit.is_like(seed.orbit, ON_CURVE));
        if is_traced {
            continue;
        }
        if part.boundaries.len() >= MOST_CURVES {
            let gap = format!("there are more than {MOST_CURVES} curves of one kind");
            part.gaps.push(gap);
            continue;
        }
        let tracer = Tracer {
            shooting: Shooting::like(problem, seed.condition, seed.orbit),
            levels,
        };
        match tracer.through(seed.orbit, seed.fixed) {
            Ok(curve) => part.boundaries.push(Boundary {
                kind: seed.kind,
                curve,
            }),
            Err(error) => part
                .gaps
                .push(format!("a curve cannot be started: {error}")),
        }
    }
    part
}
