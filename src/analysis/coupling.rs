//! The coupled model's coefficients, as results list them.

use crate::dynamics::Model;
use crate::dynamics::coupled::{FORCES, WAVES};
use crate::error::Result;
use crate::hull::hydrodynamics::Incident;
use crate::input::case::{Case, Waves};
use crate::input::settings::Choice;
use crate::numerics::Complex;
use crate::ship::expansion::{Equation, Term};
use serde::Serialize;
use serde_json::{Map, Value};

/// In SI units and radians, under the names that the `coupling` section takes.
#[derive(Serialize)]
pub struct CoupledModel {
    pub model: String,
    /// That of the added mass and damping, unless both are typed.
    pub frequency_rad_s: Option<f64>,
    pub inertia: [f64; 4],
    pub damping: [f64; 4],
    pub derivatives: Map<String, Value>,
    /// In a regular sea.
    pub wave_terms: Map<String, Value>,
    pub max_roll_deg: Option<f64>,
    pub max_immersion_m: Option<f64>,
    /// The derivatives again, with their terms.
    #[serde(skip)]
    pub listed: Vec<(Term, f64)>,
}

/// There is none for roll alone.
pub fn describe(case: &Case) -> Result<Option<CoupledModel>> {
    let Some(model) = case.settings.coupling.model.filter(|_| case.is_coupled()) else {
        return Ok(None);
    };
    let waves = case.waves()?;
    let coupling = case.coupling(&waves)?;
    let expansion = if let Model::Expanded(model) = &coupling.hydrostatics.model {
        Some(&model.forces)
    } else {
        None
    };
    let coefficients = || {
        expansion
            .iter()
            .flat_map(|expansion| &expansion.coefficients)
    };
    let calm = coefficients().filter(|c| c.term.order() > 0);
    let listed: Vec<(Term, f64)> = calm
        .map(|c| {
            (
                c.term,
                c.calm * c.term.taylor_divisor() * coupling.weight + 0.0,
            )
        })
        .collect();
    let mut wave_terms = Map::new();
    if let Waves::Regular(wave) = waves {
        let mut gains = vec![Complex::default(); coupling.signals()];
        let (speed, direction) = (case.speed(), case.course().direction());
        coupling.gains(
            Incident {
                frequency: wave.frequency,
                encounter: wave.encounter,
                speed,
                direction,
            },
            &mut gains,
        );
        for c in coefficients().filter(|c| !c.passage.is_empty()) {
            let gain = match c.signal {
                _ if c.term.order() == 0 => {
                    gains[FORCES[usize::from(c.term.equation == Equation::Pitch)]]
                }
                Some(signal) => gains[WAVES + signal],
                None => c.passage[0]
                    .iter()
                    .zip(&gains[WAVES..])
                    .map(|(factor, gain)| factor * gain)
                    .sum(),
            } * coupling.weight;
            wave_terms.insert(c.term.name(true), vec![gain.re, -gain.im].into());
        }
    }
    let by_rows = |m: nalgebra::Matrix2<f64>| [m.m11, m.m12, m.m21, m.m22];
    Ok(Some(CoupledModel {
        model: model.word(),
        frequency_rad_s: coupling.frequency,
        inertia: by_rows(coupling.inertia),
        damping: by_rows(coupling.damping),
        derivatives: listed
            .iter()
            .filter(|(term, _)| term.name(false) != "K_p")
            .map(|(term, value)| (term.name(false), (*value).into()))
            .collect(),
        wave_terms,
        max_roll_deg: expansion.map(|expansion| expansion.range.roll.to_degrees()),
        max_immersion_m: expansion.map(|expansion| expansion.range.immersion),
        listed,
    }))
}
