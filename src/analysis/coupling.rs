//! The coupled model's coefficients, as results list them.

use crate::error::Result;
use crate::input::case::Case;
use crate::model::coupled::forces::Kind;
use crate::model::coupled::vertical::Vertical;
use crate::model::environment;
use crate::sea::waves::Waves;
use crate::ship::expansion::{Expansion, Term};
use nalgebra::Matrix2;
use serde::Serialize;
use serde_json::{Map, Value};

/// In SI units and radians, under the names that the `coupling` section takes.
#[derive(Serialize)]
pub struct CoupledModel {
    pub model: &'static str,
    /// The frequency of the added mass and damping, unless both are typed.
    pub frequency_rad_s: Option<f64>,
    /// Row by row: heave by heave, heave by pitch, pitch by heave, pitch by pitch.
    pub inertia: [f64; 4],
    pub damping: [f64; 4],
    pub derivatives: Map<String, Value>,
    /// In a regular sea.
    pub wave_terms: Map<String, Value>,
    pub max_roll_deg: Option<f64>,
    pub max_immersion_m: Option<f64>,
    /// The derivatives with their terms, and with the roll stiffness, which cannot be typed.
    #[serde(skip)]
    pub listed: Vec<(Term, f64)>,
}

/// There is none for a model without heave and pitch.
pub fn describe(case: &Case) -> Result<Option<CoupledModel>> {
    let situation = case.situation();
    if situation.coupling.restoring.is_none() {
        return Ok(None);
    }
    situation.coupling.check(case.ship().warnings())?;
    let waves = environment::waves(situation)?;
    let vertical = Vertical::new(situation, &waves)?;
    let expansion = match &vertical.forces.kind {
        Kind::Expansion(expansion) => Some(expansion),
        Kind::BodyExact(_) => None,
    };

    let listed = expansion.map_or(Vec::new(), |expansion| {
        derivatives(expansion, vertical.weight)
    });
    let mut derivatives = Map::new();
    for &(term, value) in &listed {
        if term != Term::ROLL_STIFFNESS {
            derivatives.insert(term.name(false), value.into());
        }
    }
    let mut wave_terms = Map::new();
    if let Waves::Regular(wave) = &waves {
        for (term, gain) in vertical.wave_terms(environment::incident(wave, situation.course())) {
            // These are the factors of cos ωe·t and of sin ωe·t.
            wave_terms.insert(term.name(true), vec![gain.re, -gain.im].into());
        }
    }
    let by_rows = |matrix: Matrix2<f64>| [matrix.m11, matrix.m12, matrix.m21, matrix.m22];
    Ok(Some(CoupledModel {
        model: situation.model.name,
        frequency_rad_s: vertical.frequency,
        inertia: by_rows(vertical.inertia),
        damping: by_rows(vertical.damping),
        derivatives,
        wave_terms,
        max_roll_deg: expansion.map(|expansion| expansion.range.roll.to_degrees()),
        max_immersion_m: expansion.map(|expansion| expansion.range.immersion),
        listed,
    }))
}

/// The derivatives in calm water, for a ship of this `weight`.
fn derivatives(expansion: &Expansion, weight: f64) -> Vec<(Term, f64)> {
    let mut derivatives = Vec::new();
    for coefficient in &expansion.coefficients {
        let term = coefficient.term;
        if term.order() > 0 {
            // Adding zero turns −0 into 0.
            let derivative = coefficient.calm * term.taylor_divisor() * weight + 0.0;
            derivatives.push((term, derivative));
        }
    }
    derivatives
}
