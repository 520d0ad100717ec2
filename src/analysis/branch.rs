//! `branch`: steady roll amplitude against one key.

use super::orbits::{self, FORMS, FormulaError, Formulae, Unsafe, WaveUsed};
use super::work::Work;
use crate::continuation::branch::{Diagram, MOST_PERIODS, Survey};
use crate::continuation::orbit::{Bifurcation, Orbit};
use crate::continuation::trace::Levels;
use crate::continuation::{Line, Problem, search};
use crate::dynamics::roll::{RollParameters, WAVE};

use crate::error::{Error, Result};
use crate::input::case::{Case, Span, System, Variation, need};
use crate::numerics::{distinct, extent, spaced};
use crate::ship::{polynomial, restoring::Restoring};
use rayon::prelude::*;
use serde::Serialize;

/// One orbit.
#[derive(Clone, Serialize)]
pub struct Point {
    pub parameter: f64,
    pub amplitude_deg: f64,
    pub stable: bool,
    /// The orbit's period, in encounter periods.
    pub periods: usize,
    /// The greatest modulus of a Floquet multiplier.
    pub multiplier: f64,
    pub bifurcation: Option<Bifurcation>,
    /// The real and imaginary part of every multiplier.
    pub multipliers: Vec<[f64; 2]>,
}

/// One branch.
#[derive(Serialize)]
pub struct Curve {
    pub periods: usize,
    /// Whether it is the state that grows from rest: upright, or the response to the waves' moment.
    pub resting: bool,
    /// Why it begins and why it ends: `range`, `capsize`, `closed`, `bifurcation`, `model-range` or `failed`.
    pub ends: [String; 2],
    #[serde(skip)]
    pub points: Vec<Point>,
}

/// The branches of another model, or at one value of a second key.
#[derive(Serialize)]
pub struct Comparison {
    pub name: String,
    /// The value of `for_each`.
    pub value: Option<f64>,
    /// The heel up to which a polynomial fits.
    pub range_deg: Option<f64>,
    pub onsets: Vec<f64>,
    #[serde(skip)]
    pub curves: Vec<Curve>,
    /// The ITTC formula's amplitude in degrees over the parameter, as a line with breaks.
    #[serde(skip)]
    pub formula: Vec<[f64; 2]>,
}

/// The steady states.
#[derive(Serialize)]
pub struct Branches {
    pub parameter: String,
    pub range: [f64; 2],
    pub wave: WaveUsed,
    /// Where the resting state changes its stability by a period doubling or a branch point.
    pub onsets: Vec<f64>,
    pub folds: Vec<Point>,
    pub bifurcations: Vec<Point>,
    pub at: Vec<Point>,
    pub curves: Vec<Curve>,
    pub formula_errors: Vec<FormulaError>,
    pub formula_unsafe: Vec<Unsafe>,
    /// With polynomials in place of the fitted GZ, and with roll alone in place of the coupled model.
    pub models: Vec<Comparison>,
    pub for_each: Option<String>,
    pub family: Vec<Comparison>,
    /// Each form's amplitude in degrees over the parameter, as a line with breaks.
    #[serde(skip)]
    pub formulae: Vec<(&'static str, Vec<[f64; 2]>)>,
    /// The parameter, and the amplitudes in degrees that simulation settles on going up and going down.
    #[serde(skip)]
    pub simulations: Vec<(f64, [Option<f64>; 2])>,
}

fn point(span: &Span, orbit: &Orbit) -> Point {
    Point {
        parameter: span.value(orbit.parameters[0]),
        amplitude_deg: orbit.amplitude().to_degrees(),
        stable: orbit.is_stable(),
        periods: orbit.periods,
        multiplier: orbit.radius(),
        bifurcation: orbit.bifurcation,
        multipliers: orbit
            .multipliers
            .iter()
            .map(|multiplier| [multiplier.re, multiplier.im])
            .collect(),
    }
}

fn curves(span: &Span, diagram: &Diagram) -> Vec<Curve> {
    let curve = |branch: &crate::continuation::branch::Branch| Curve {
        periods: branch.curve.orbits[0].periods,
        resting: branch.generation == 0,
        ends: [0, 1].map(|end| branch.curve.ends[end].to_string()),
        points: branch
            .curve
            .orbits
            .iter()
            .map(|orbit| point(span, orbit))
            .collect(),
    };
    diagram.branches.iter().map(curve).collect()
}

fn onsets(curves: &[Curve]) -> Vec<f64> {
    let is_onset = |p: &&Point| {
        matches!(
            p.bifurcation,
            Some(Bifurcation::PeriodDoubling | Bifurcation::BranchPoint)
        )
    };
    distinct(
        curves
            .iter()
            .filter(|c| c.resting)
            .flat_map(|c| &c.points)
            .filter(is_onset)
            .map(|p| p.parameter),
    )
}

fn survey(case: &Case, problem: Problem, at: &[f64], generations: usize) -> Result<Diagram> {
    let mut probes = vec![0.0, 1.0, 0.5, 0.25, 0.75];
    probes.extend(distinct(
        at.iter()
            .copied()
            .filter(|share| (4.0 * share).fract() != 0.0),
    ));
    let levels = Levels {
        parameters: [probes.clone(), Vec::new()],
        amplitudes: Vec::new(),
    };
    let diagram = Survey {
        problem,
        line: Line::ONLY,
        levels: &levels,
        probes: &probes,
        generations,
    }
    .diagram()?;
    orbits::warn_of_gaps(
        case,
        diagram
            .branches
            .iter()
            .flat_map(|branch| &branch.curve.ends),
        &diagram.gaps,
    );
    Ok(diagram)
}

/// Each form's amplitudes, joined where two of them meet in a fold.
fn formula_lines(formulae: &Formulae, span: &Span) -> Vec<(&'static str, Vec<[f64; 2]>)> {
    let crossings = formulae
        .crossings(|share| [share, 0.0], 40)
        .concat()
        .concat();
    let near = crossings.iter().flat_map(|&at| {
        [1e-7, 2e-4, 1e-3, 3e-3]
            .into_iter()
            .flat_map(move |d| [at - d, at + d])
    });
    let shares =
        distinct(spaced(0.0, 1.0, 200).chain(near.filter(|share| (0.0..=1.0).contains(share))));
    let models: Vec<_> = shares
        .iter()
        .map(|&share| formulae.at([share, 0.0]))
        .collect();
    let line = |form: usize| {
        let root = |index: usize| {
            let amplitude = move |models: &[Option<crate::criteria::mathieu::Mathieu>; 2]| {
                models[form]?.amplitudes()[index]
            };
            let points = shares.iter().zip(&models).map(move |(&s, m)| {
                [
                    span.value(s),
                    amplitude(m).map_or(f64::NAN, f64::to_degrees),
                ]
            });
            points.chain([[f64::NAN; 2]])
        };
        (FORMS[form], (0..4).flat_map(root).collect())
    };
    (0..formulae.forms).map(line).collect()
}

fn comparison(name: String, variation: &Variation, step: f64, work: &Work) -> Result<Comparison> {
    let diagram = orbits::solve(variation, step, work, |problem| {
        survey(&variation.case, problem, &[], 1)
    })?;
    let (span, plain) = (&variation.spans[0], variation.rolling_only()?);
    let formulae = plain.as_ref().map(Formulae::new).transpose()?.flatten();
    let formula = formulae.map_or(Vec::new(), |formulae| {
        formula_lines(&formulae, span).swap_remove(0).1
    });
    let curves = curves(span, &diagram);
    Ok(Comparison {
        name,
        value: None,
        range_deg: None,
        onsets: onsets(&curves),
        curves,
        formula,
    })
}

/// The branches of the Mathieu model with a polynomial fit of GZ, and with the h that the fitted GM has.
fn polynomial_model(
    variation: &Variation,
    fit: &polynomial::PolynomialFit,
    step: f64,
    work: &Work,
) -> Result<Comparison> {
    let system = |shares: [f64; 2]| -> Result<System> {
        let system = variation.system(shares)?;
        let gm_loss = system
            .mathieu([0.0; 2])
            .ok_or_else(|| Error::system("the wave is not regular"))?
            .0
            .variation;
        let roll = RollParameters {
            restoring: Restoring::Polynomial {
                c3: fit.c3,
                c5: fit.c5,
            },
            gm_loss,
            ..system.roll
        };
        let mut system = system.with_roll(roll);
        system.setting.amplitudes = (0..=crate::dynamics::roll::SIGNALS)
            .map(|signal| f64::from(signal == WAVE[0]).into())
            .collect();
        Ok(system)
    };
    let (setting, aside) = (
        |shares: [f64; 2]| Ok(system(shares)?.setting),
        variation.case.aside(),
    );
    let diagram = orbits::posed(
        (&aside, &system([0.5; 2])?),
        &setting,
        (step, work),
        |problem| survey(&aside, problem, &[], 1),
    )?;
    let (name, curves) = (
        format!("{} GZ", fit.name),
        curves(&variation.spans[0], &diagram),
    );
    Ok(Comparison {
        name,
        value: None,
        range_deg: Some(fit.range_deg),
        onsets: onsets(&curves),
        curves,
        formula: Vec::new(),
    })
}

impl Branches {
    fn compare(&mut self, formulae: &Formulae, span: &Span) {
        self.formulae = formula_lines(formulae, span);
        let models = |point: &Point| formulae.at([span.share(point.parameter), 0.0]);
        let principal = self
            .curves
            .iter()
            .filter(|curve| curve.periods == 2)
            .flat_map(|curve| &curve.points);
        let stable: Vec<_> = principal
            .filter(|p| p.stable && p.amplitude_deg > 0.01)
            .map(|p| (p.parameter, models(p)))
            .collect();
        for (form, [onsets, folds]) in formulae
            .crossings(|share| [share, 0.0], 40)
            .iter()
            .enumerate()
        {
            let values = |shares: &[f64]| {
                shares
                    .iter()
                    .map(|&share| span.value(share))
                    .collect::<Vec<_>>()
                    .into_iter()
            };
            for point in &self.bifurcations {
                self.formula_errors
                    .extend(match (point.bifurcation, point.periods) {
                        (Some(Bifurcation::PeriodDoubling), 1) => Some(FormulaError::new(
                            form,
                            "onset",
                            None,
                            point.parameter,
                            values(onsets),
                        )),
                        (Some(Bifurcation::Fold), 2) => Some(FormulaError::new(
                            form,
                            "fold",
                            None,
                            point.parameter,
                            values(folds),
                        )),
                        _ => None,
                    });
            }
            for point in self.at.iter().filter(|point| point.periods == 2) {
                let amplitudes = models(point)[form]
                    .into_iter()
                    .flat_map(|model| model.amplitudes())
                    .flatten()
                    .map(f64::to_degrees);
                self.formula_errors.push(FormulaError::new(
                    form,
                    "amplitude_deg",
                    Some(point.parameter),
                    point.amplitude_deg,
                    amplitudes,
                ));
            }
            for with_fold in [false, true] {
                let missed = extent(
                    stable
                        .iter()
                        .filter(|p| !orbits::predicts_rolling(p.1[form], with_fold))
                        .map(|p| p.0),
                );
                // The stretch ends where the formula begins to predict rolling, which lies between two points.
                let edges = values(onsets).chain(values(if with_fold { folds } else { &[] }));
                let slack = 0.03 * (span.range[1] - span.range[0]);
                let range = extent(
                    edges
                        .filter(|edge| (missed[0] - slack..missed[1] + slack).contains(edge))
                        .chain(missed),
                );
                self.formula_unsafe
                    .extend((missed[0] <= missed[1]).then_some(Unsafe {
                        form: FORMS[form],
                        with_fold,
                        range,
                        y_range: None,
                    }));
            }
        }
    }
}

pub fn perform(case: &Case, work: &Work) -> Result<Branches> {
    let section = &case.settings.branch;
    let span = case.span(
        ["branch.parameter", "branch.range"],
        &section.parameter,
        section.range,
    )?;
    let (variation, step) = (
        case.variation("branch", vec![span.clone()])?,
        section.step.unwrap_or(0.025),
    );
    let values = section.at.clone().unwrap_or_default();
    let at = orbits::shares(&variation, "branch.at", &values)?;
    let (diagram, simulations) = orbits::solve(&variation, step, work, |problem| {
        let count = section.simulations.unwrap_or(0) as usize;
        let shares: Vec<f64> = spaced(0.0, 1.0, count.max(2) - 1).take(count).collect();
        let swept = search::sweep(problem, shares.iter().chain(shares.iter().rev()).copied())?;
        let pair = |i: usize| {
            (
                span.value(shares[i]),
                [i, 2 * count - 1 - i].map(|k| swept[k].map(f64::to_degrees)),
            )
        };
        Ok((
            survey(case, problem, &at, usize::MAX)?,
            (0..count).map(pair).collect(),
        ))
    })?;
    if diagram.branches.is_empty() {
        case.warn("No periodic orbit was found in this range: the ship capsizes, or its motion is irregular.");
    }
    if let Some(orbit) = diagram.unfollowed.first() {
        let at = span.value(orbit.parameters[0]);
        case.warn(format!("Branches are followed up to {MOST_PERIODS} encounter periods. More begin at {at:.4}, and irregular rolling may follow."));
    }
    let curves = curves(&span, &diagram);
    let bifurcations: Vec<Point> = curves
        .iter()
        .flat_map(|c| &c.points)
        .filter(|p| p.bifurcation.is_some())
        .cloned()
        .collect();
    let listed = |(&parameter, &share): (&f64, &f64)| {
        let rolling = diagram
            .at([share, 0.0])
            .into_iter()
            .filter(|orbit| orbit.rolls());
        let mut points: Vec<Point> = rolling
            .map(|orbit| Point {
                parameter,
                ..point(&span, orbit)
            })
            .collect();
        points.sort_by(|a, b| a.amplitude_deg.total_cmp(&b.amplitude_deg));
        points
    };
    let mut result = Branches {
        parameter: span.key.clone(),
        range: span.range,
        wave: orbits::wave_used(&variation),
        onsets: onsets(&curves),
        folds: bifurcations
            .iter()
            .filter(|point| point.bifurcation == Some(Bifurcation::Fold))
            .cloned()
            .collect(),
        at: values.iter().zip(&at).flat_map(listed).collect(),
        for_each: section.for_each.clone(),
        formula_errors: Vec::new(),
        formula_unsafe: Vec::new(),
        models: Vec::new(),
        family: Vec::new(),
        formulae: Vec::new(),
        bifurcations,
        curves,
        simulations,
    };
    if let Some(plain) = variation.rolling_only()? {
        let formulae = Formulae::new(&plain)?;
        formulae
            .iter()
            .for_each(|formulae| result.compare(formulae, &span));
        if case.is_coupled() {
            result.models = vec![comparison("roll alone".into(), &plain, step, work)?];
        } else if let (Some(_), fitted @ Restoring::Fitted(_)) =
            (formulae, &plain.system([0.5; 2])?.roll.restoring)
        {
            let fits: Vec<_> = polynomial::fits(fitted)
                .into_iter()
                .filter(|fit| !fit.name.contains("whole"))
                .collect();
            result.models = fits
                .par_iter()
                .map(|fit| polynomial_model(&plain, fit, step, work))
                .collect::<Result<_>>()?;
        }
    }
    if let Some(key) = &section.for_each {
        let values = need!(case, branch.values)?;
        case.check_values(["branch.for_each", "branch.values"], key, &values)?;
        for value in values {
            let variation = case
                .with(key, value)?
                .variation("branch", vec![span.clone()])?;
            result.family.push(Comparison {
                value: Some(value),
                ..comparison(format!("{key} = {value}"), &variation, step, work)?
            });
        }
    }
    Ok(result)
}
