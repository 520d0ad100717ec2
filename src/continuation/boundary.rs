//! Curves of bifurcations in two parameters, and the regions between them.
//!
//! One-parameter surveys of the edges and the two middle lines give each curve its first point. The curves themselves
//! are solutions of the extended systems.

use super::branch::Survey;
use super::orbit::{Bifurcation, Orbit};
use super::search::Search;
use super::shooting::{Condition, Shooting};
use super::trace::{Curve, End, Levels, Tracer};
use super::{Line, Problem};
use crate::error::{Error, Result};
use crate::numerics::{distinct, spaced};
use rayon::prelude::*;

const MOST_CURVES: usize = 60;

/// A curve's equations, its first orbit, and the parameter that is on a level there.
type Seed<'a> = (Condition, &'a Orbit, usize);

/// What a curve bounds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    /// The resting orbit changes its stability.
    Onset,
    Fold,
    /// A rolling orbit loses its symmetry or doubles its period.
    Secondary,
    /// Orbits of this amplitude.
    Amplitude(f64),
}

/// Between two curves at one value of the first parameter.
#[derive(Debug, Clone, Copy)]
pub struct Stretch {
    pub x: f64,
    pub y: [f64; 2],
}

/// A part of the plane in which the same states are stable.
#[derive(Debug, Clone)]
pub struct Region {
    pub stretches: Vec<Stretch>,
    pub resting_is_stable: bool,
    /// Whether there is a stable rolling orbit besides the resting one.
    pub rolls: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Chart {
    pub curves: Vec<(Kind, Curve)>,
    pub regions: Vec<Region>,
    /// Torus bifurcations on the surveyed lines. Their curves are not followed.
    pub tori: Vec<[f64; 2]>,
    /// Why something may be missing.
    pub gaps: Vec<String>,
}

/// The kind of curve that passes through an orbit of a branch of this generation, and its equations.
fn curve_through(
    orbit: &Orbit,
    generation: usize,
    amplitudes: &[f64],
) -> Option<(Kind, Condition)> {
    let change = if generation == 0 {
        Kind::Onset
    } else {
        Kind::Secondary
    };
    match orbit.bifurcation {
        Some(Bifurcation::Fold) => Some((Kind::Fold, Condition::Multiplier(1.0))),
        Some(Bifurcation::PeriodDoubling) => Some((change, Condition::Multiplier(-1.0))),
        Some(Bifurcation::BranchPoint) => Some((change, Condition::Pitchfork)),
        _ => {
            let &level = amplitudes
                .iter()
                .find(|&level| orbit.rolls() && (orbit.amplitude() - level).abs() < 1e-7)?;
            Some((Kind::Amplitude(level), Condition::Amplitude(level)))
        }
    }
}

/// The chart, with points on its curves at each of `at` in the first parameter.
pub fn chart(problem: Problem, at: &[f64], amplitudes: &[f64]) -> Result<Chart> {
    let marks = [0.0, 0.5, 1.0];
    let survey_levels = Levels {
        parameters: [marks.into(), marks.into()],
        amplitudes: amplitudes.into(),
    };
    let lines: Vec<Line> = [0.5, 1.0, 0.0]
        .into_iter()
        .flat_map(|fixed| [0, 1].map(|free| Line { free, fixed }))
        .collect();
    let survey = |&line: &Line| {
        // Each corner and the centre is searched once or twice, and the surveys need no fine drawing.
        let probes: &[f64] = if line.fixed == 0.5 {
            &marks
        } else {
            &[0.0, 1.0]
        };
        let problem = Problem {
            step: 2.5 * problem.step,
            ..problem
        };
        Survey {
            problem,
            line,
            levels: &survey_levels,
            probes,
            generations: 1,
        }
        .diagram()
    };
    let diagrams = lines.par_iter().map(survey).collect::<Result<Vec<_>>>()?;
    let mut chart = Chart {
        gaps: diagrams
            .iter()
            .flat_map(|diagram| diagram.gaps.clone())
            .collect(),
        ..Chart::default()
    };
    let mut seeds: Vec<(Kind, Vec<Seed>)> = Vec::new();
    for (line, branch) in lines
        .iter()
        .zip(&diagrams)
        .flat_map(|(line, d)| d.branches.iter().map(move |b| (line, b)))
    {
        chart
            .gaps
            .extend(branch.curve.ends.iter().filter_map(|end| {
                if let End::Failed(why) = end {
                    Some(why.clone())
                } else {
                    None
                }
            }));
        for orbit in &branch.curve.orbits {
            chart.tori.extend(
                (orbit.bifurcation == Some(Bifurcation::Torus)).then_some(orbit.parameters),
            );
            let Some((kind, condition)) = curve_through(orbit, branch.generation, amplitudes)
            else {
                continue;
            };
            match seeds.iter_mut().find(|group| group.0 == kind) {
                Some(group) => group.1.push((condition, orbit, 1 - line.free)),
                None => seeds.push((kind, vec![(condition, orbit, 1 - line.free)])),
            }
        }
    }
    let levels = Levels {
        parameters: [distinct(at.iter().copied().chain(marks)), marks.into()],
        amplitudes: Vec::new(),
    };
    let trace = |(kind, seeds): &(Kind, Vec<Seed>)| {
        let (mut curves, mut gaps): (Vec<(Kind, Curve)>, _) = (Vec::new(), Vec::new());
        for &(condition, seed, fixed) in seeds {
            if curves
                .iter()
                .flat_map(|curve| &curve.1.orbits)
                .any(|orbit| orbit.is_like(seed, 1e-4))
            {
                continue;
            }
            let tracer = Tracer {
                shooting: Shooting::like(problem, condition, seed),
                levels: &levels,
            };
            match (curves.len() < MOST_CURVES).then(|| tracer.through(seed, fixed)) {
                Some(Ok(curve)) => curves.push((*kind, curve)),
                Some(Err(problem)) => gaps.push(format!("a curve cannot be started: {problem}")),
                None => gaps.push(format!(
                    "there are more than {MOST_CURVES} curves of one kind"
                )),
            }
        }
        (curves, gaps)
    };
    for (curves, gaps) in seeds.par_iter().map(trace).collect::<Vec<_>>() {
        chart.curves.extend(curves);
        chart.gaps.extend(gaps);
    }
    chart.regions = regions(problem, &chart.curves);
    if (problem.cancelled)() {
        Err(Error::interrupted())
    } else {
        Ok(chart)
    }
}

/// Cuts the plane into slabs in which the same curves lie above each other, and searches one point between each two.
fn regions(problem: Problem, curves: &[(Kind, Curve)]) -> Vec<Region> {
    let bounding = || {
        curves
            .iter()
            .enumerate()
            .filter(|(_, curve)| !matches!(curve.0, Kind::Amplitude(_)))
    };
    let column = |x: f64| {
        let crossings = bounding().flat_map(|(index, (_, curve))| {
            curve.orbits.windows(2).filter_map(move |pair| {
                let [a, b] = [pair[0].parameters, pair[1].parameters];
                ((a[0] <= x) != (b[0] <= x))
                    .then(|| (a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0]), index))
            })
        });
        let mut edges: Vec<(f64, usize)> = crossings
            .chain([(0.0, usize::MAX), (1.0, usize::MAX)])
            .collect();
        edges.sort_by(|a, b| a.0.total_cmp(&b.0));
        (x, edges)
    };
    let columns: Vec<_> = spaced(1e-9, 1.0 - 1e-9, 400).map(column).collect();
    let alike = |a: &[(f64, usize)], b: &[(f64, usize)]| {
        a.iter().map(|edge| edge.1).eq(b.iter().map(|edge| edge.1))
    };
    let mut parts: Vec<Vec<Stretch>> = Vec::new();
    for slab in columns.chunk_by(|a, b| alike(&a.1, &b.1)) {
        let stretches = |i: usize| {
            slab.iter()
                .map(|(x, edges)| Stretch {
                    x: *x,
                    y: [edges[i - 1].0, edges[i].0],
                })
                .collect()
        };
        parts.extend((1..slab[0].1.len()).map(stretches));
    }
    let classify = |stretches: Vec<Stretch>| {
        let Stretch { x, y } = stretches[stretches.len() / 2];
        let search =
            Search::new(problem, Line { free: 1, fixed: x }, 0.5 * (y[0] + y[1]), 2).ok()?;
        let resting = search.resting();
        let rolls = search
            .rolling(&resting.iter().collect::<Vec<_>>())
            .iter()
            .any(Orbit::is_stable);
        Some(Region {
            stretches,
            resting_is_stable: resting.is_some_and(|orbit| orbit.is_stable()),
            rolls,
        })
    };
    parts.into_par_iter().filter_map(classify).collect()
}
