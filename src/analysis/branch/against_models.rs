//! The branches of other models, and at other values of a second key.

use super::against_formulae::amplitude_lines;
use super::{Comparison, curves, onsets, survey};
use crate::analysis::orbits::stand_in::{StandIn, stand_in};
use crate::analysis::orbits::{self, formulae::Formulae};
use crate::analysis::variation;
use crate::analysis::variation::MIDDLE;
use crate::analysis::variation::Naming;
use crate::analysis::variation::{Span, Variation};
use crate::analysis::work::Work;
use crate::continuation::branch::Diagram;
use crate::error::{Error, Result};
use crate::input::case::{Case, need};
use crate::model::roll_equation::RollEquation;
use crate::model::system::System;
use crate::ship::polynomial::{Degree, PolynomialFit, close_fit};
use crate::ship::restoring::Restoring;
use rayon::prelude::*;

/// A comparison shows the branches that leave the resting one, but not theirs in turn.
const GENERATIONS: usize = 1;

impl Comparison {
    fn new(name: String, span: &Span, diagram: &Diagram) -> Self {
        let curves = curves(span, diagram);
        Self {
            name,
            value: None,
            range_deg: None,
            onsets: onsets(&curves),
            curves,
            formula: Vec::new(),
        }
    }
}

/// The branches of a variation, with the ITTC formula where that applies.
pub fn comparison(
    name: String,
    variation: &Variation,
    step: f64,
    work: &Work,
) -> Result<Comparison> {
    let diagram = orbits::solve(variation, step, work, |problem| {
        survey(&variation.case, problem, &[], GENERATIONS)
    })?;
    let span = &variation.spans[0];
    let mut comparison = Comparison::new(name, span, &diagram);
    if let Some(roll_alone) = variation.rolling_only()?
        && let Some(formulae) = Formulae::new(&roll_alone)?
    {
        let ittc = amplitude_lines(&formulae, span).swap_remove(0);
        comparison.formula = ittc.points;
    }
    Ok(comparison)
}

/// The branches over `span` at each of the scenario's values of `key`.
pub fn family(
    case: &Case,
    key: &str,
    span: &Span,
    step: f64,
    work: &Work,
) -> Result<Vec<Comparison>> {
    let values = need!(case, branch.values)?;
    variation::check_values(
        case,
        Naming {
            key: "branch.for_each",
            values: "branch.values",
        },
        key,
        &values,
    )?;
    let mut family = Vec::new();
    for value in values {
        let variation = Variation::new(&case.with(key, value)?, "branch", vec![span.clone()])?;
        let mut member = comparison(format!("{key} = {value}"), &variation, step, work)?;
        member.value = Some(value);
        family.push(member);
    }
    Ok(family)
}

/// The branches with the close cubic and quintic in place of GZ, unless it is a polynomial already.
pub fn polynomials(variation: &Variation, step: f64, work: &Work) -> Result<Vec<Comparison>> {
    let system = variation.system(MIDDLE)?;
    let restoring = &system.roll.restoring;
    if matches!(restoring, Restoring::Polynomial { .. }) {
        return Ok(Vec::new());
    }
    let mut fits = Vec::new();
    for degree in [Degree::Cubic, Degree::Quintic] {
        fits.extend(close_fit(restoring, degree));
    }
    fits.par_iter()
        .map(|fit| with_polynomial(variation, fit, step, work))
        .collect()
}

fn with_polynomial(
    variation: &Variation,
    fit: &PolynomialFit,
    step: f64,
    work: &Work,
) -> Result<Comparison> {
    let setting = |shares: [f64; 2]| Ok(mathieu_system(variation, fit, shares)?.setting);
    let aside = variation.case.aside();
    let system = mathieu_system(variation, fit, MIDDLE)?;
    let diagram = orbits::posed(&aside, &system, &setting, step, work, |problem| {
        survey(&aside, problem, &[], GENERATIONS)
    })?;
    let name = format!("{} GZ", fit.name);
    let mut comparison = Comparison::new(name, &variation.spans[0], &diagram);
    comparison.range_deg = Some(fit.range_deg);
    Ok(comparison)
}

/// The Mathieu model with a polynomial fit of GZ, and with the h that the fitted GM has.
fn mathieu_system(variation: &Variation, fit: &PolynomialFit, shares: [f64; 2]) -> Result<System> {
    let system = variation.system(shares)?;
    let Some(StandIn { mathieu, .. }) = stand_in(&system, fit.c3, fit.c5) else {
        return Err(Error::system("the wave is not regular"));
    };
    let roll = RollEquation {
        restoring: Restoring::Polynomial {
            c3: fit.c3,
            c5: fit.c5,
        },
        gm_loss: mathieu.variation,
        ..system.roll.clone()
    };
    let mut system = system.with_roll(roll);
    // With a wave of unit amplitude as the only signal, the loss of GM is h itself.
    system.vary_only_gm();
    Ok(system)
}
