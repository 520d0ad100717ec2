//! The section that chooses the model, and holds the typed coefficients of a coupled one.

use crate::choice::Choice;
use crate::error::{Error, Result};
use crate::input::schema::nearest;
use crate::input::settings::{self, CouplingModel};
use crate::model::coupled;
use crate::model::coupled::description::{CoupledRestoring, Coupling, TypedTerms};
use crate::model::rigid;
use crate::model::roll::ROLL_ALONE;
use crate::model::situation::ModelChoice;
use crate::numerics::Complex;
use crate::ship::description::ModelVersion;
use crate::ship::expansion::Term;
use nalgebra::Matrix2;
use std::collections::BTreeMap;
use std::sync::LazyLock;

const USUAL_STATIONS: u64 = 32;
/// No expansion has terms of a higher order.
const HIGHEST_ORDER: usize = 3;

/// The model that each word of `coupling.model` stands for.
pub fn model(section: &settings::Coupling, version: ModelVersion) -> ModelChoice {
    let word = section.model.unwrap_or(CouplingModel::Roll);
    ModelChoice {
        name: word.word(),
        assemble: match word {
            CouplingModel::Roll => return ROLL_ALONE,
            _ if is_rigid(word, version) => rigid::assemble,
            _ => coupled::assemble,
        },
    }
}

fn is_rigid(model: CouplingModel, version: ModelVersion) -> bool {
    model == CouplingModel::RigidBody
        || (model == CouplingModel::BodyExact && version > ModelVersion::FIRST)
}

pub fn description(section: &settings::Coupling, version: ModelVersion) -> Coupling {
    let by_rows = |entries: [f64; 4]| Matrix2::from_row_slice(&entries);
    Coupling {
        restoring: match section.model.unwrap_or(CouplingModel::Roll) {
            CouplingModel::Roll => None,
            CouplingModel::SecondOrder => Some(CoupledRestoring::Expansion { order: 2 }),
            CouplingModel::ThirdOrder => Some(CoupledRestoring::Expansion { order: 3 }),
            CouplingModel::BodyExact | CouplingModel::RigidBody => {
                Some(CoupledRestoring::BodyExact)
            }
        },
        is_rigid: section.model.is_some_and(|model| is_rigid(model, version)),
        frees_sway_and_yaw: section.model == Some(CouplingModel::RigidBody),
        drag_coefficient: section.drag_coefficient,
        stations: section.stations.unwrap_or(USUAL_STATIONS) as usize,
        frequency: section.frequency_rad_s,
        max_roll: section.max_roll_deg.map(f64::to_radians),
        max_immersion: section.max_immersion_m,
        inertia: section.inertia.map(by_rows),
        damping: section.damping.map(by_rows),
        terms: typed_terms(section),
    }
}

/// The terms that one key can hold, with their names.
struct Catalogue {
    key: &'static str,
    terms: Vec<(Term, String)>,
}

/// The linear roll stiffness is no typed derivative, since GM gives it.
static DERIVATIVES: LazyLock<Catalogue> = LazyLock::new(|| {
    let terms = Term::all(HIGHEST_ORDER).into_iter();
    let typable = terms.filter(|&term| term.order() > 0 && term != Term::ROLL_STIFFNESS);
    Catalogue {
        key: "coupling.derivatives",
        terms: typable.map(|term| (term, term.name(false))).collect(),
    }
});

static WAVE_TERMS: LazyLock<Catalogue> = LazyLock::new(|| {
    let terms = Term::all(HIGHEST_ORDER - 1).into_iter();
    Catalogue {
        key: "coupling.wave_terms",
        terms: terms.map(|term| (term, term.name(true))).collect(),
    }
});

/// Whether two names have the same letters, in any order.
fn are_alike(first: &str, second: &str) -> bool {
    let count = |name: &str, letter: u8| name.bytes().filter(|&other| other == letter).count();
    let is_as_common = |letter: u8| count(first, letter) == count(second, letter);
    first.len() == second.len() && first.bytes().all(is_as_common)
}

impl Catalogue {
    fn term(&self, name: &str) -> Result<Term> {
        if let Some((term, _)) = self.terms.iter().find(|(_, own)| are_alike(own, name)) {
            return Ok(*term);
        }
        let key = self.key;
        let names: Vec<&str> = self.terms.iter().map(|(_, name)| name.as_str()).collect();
        let near = nearest(name, names.iter().copied()).unwrap_or_default();
        let problem = format!(
            "{key} has no term {name}. Did you mean {near}? It has {}",
            names.join(", ")
        );
        Err(Error::bad_value(&format!("{key}.{name}"), problem))
    }

    fn read<V: Copy>(&self, typed: &Option<BTreeMap<String, V>>) -> Result<Vec<(Term, V)>> {
        let mut found: Vec<(Term, V)> = Vec::new();
        for (name, &value) in typed.iter().flatten() {
            let term = self.term(name)?;
            if found.iter().any(|(earlier, _)| *earlier == term) {
                let key = self.key;
                let problem =
                    format!("{key} has {name} twice, with its letters in another order. Keep one");
                return Err(Error::bad_value(&format!("{key}.{name}"), problem));
            }
            found.push((term, value));
        }
        Ok(found)
    }
}

fn typed_terms(section: &settings::Coupling) -> Result<TypedTerms> {
    let derivatives = DERIVATIVES.read(&section.derivatives)?;
    // a·cos ωe·t + b·sin ωe·t is the real part of (a − i·b)·exp(i·ωe·t).
    let as_complex = |(term, [cosine, sine]): (Term, [f64; 2])| (term, Complex::new(cosine, -sine));
    let wave_terms = WAVE_TERMS.read(&section.wave_terms)?;
    Ok(TypedTerms {
        derivatives,
        wave_terms: wave_terms.into_iter().map(as_complex).collect(),
    })
}
