//! What results say of a coupled model: its coefficients, its memory and its variation of GM.

use crate::error::{Optional, Result};
use crate::input::case::Case;
use crate::model::coupled::description::CoupledRestoring;
use crate::model::coupled::forces::Kind;
use crate::model::coupled::vertical::Vertical;
use crate::model::{environment, gm_variation, rigid};
use crate::sea::waves::Waves;
use crate::ship::description::ModelVersion;
use crate::ship::expansion::{Expansion, Term};
use crate::ship::workshop::Group;
use nalgebra::Matrix2;
use serde::Serialize;
use serde_json::{Map, Value};

/// An expansion gets a warning when its GM varies by less than this share of the body-exact one's.
const LEAST_VARIATION: f64 = 0.98;
/// That does not matter while the latter is below this share of GM.
const NEGLIGIBLE_VARIATION: f64 = 0.005;
/// A rigid body gets one below this share of a static balance's, if that passes this share of GM.
const LEAST_OF_BALANCED: f64 = 0.8;
const NOTABLE_VARIATION: f64 = 0.05;

/// In SI units and radians, under the names that the `coupling` section takes.
#[derive(Serialize, Default)]
pub struct CoupledModel {
    pub model: &'static str,
    /// The frequency of the added mass and damping, unless they are typed or have a memory.
    pub frequency_rad_s: Option<f64>,
    /// Row by row: heave by heave, heave by pitch, pitch by heave, pitch by pitch. With a memory
    /// these are the values at infinite frequency.
    pub inertia: [f64; 4],
    pub damping: [f64; 4],
    pub derivatives: Map<String, Value>,
    /// In a regular sea.
    pub wave_terms: Map<String, Value>,
    pub max_roll_deg: Option<f64>,
    pub max_immersion_m: Option<f64>,
    pub memory: Vec<MemoryFit>,
    /// The steady sideways drift of a rigid body under the mean wind.
    pub drift_m_s: Option<f64>,
    pub gm_variation: Option<GmVariation>,
    /// The derivatives with their terms, and with the roll stiffness, which cannot be typed.
    #[serde(skip)]
    pub listed: Vec<(Term, f64)>,
}

/// The state-space model of one group of modes.
#[derive(Serialize)]
pub struct MemoryFit {
    #[serde(skip)]
    pub group: Group,
    pub modes: &'static str,
    pub states: usize,
    /// Its greatest error over frequency, as a share of the ship's impedance.
    pub error: f64,
}

/// How much small waves vary GM, in metres.
#[derive(Serialize)]
pub struct GmVariation {
    /// Whether these are per metre of a regular wave's amplitude, and not standard deviations.
    pub per_amplitude: bool,
    pub own_m: f64,
    /// Beside an expansion.
    pub body_exact_m: Option<f64>,
    /// That of a static balance, beside `body-exact` and `rigid-body`.
    pub balanced_m: Option<f64>,
}

fn by_rows(matrix: Matrix2<f64>) -> [f64; 4] {
    [matrix.m11, matrix.m12, matrix.m21, matrix.m22]
}

/// That of a coupled model with a hull. It gets a warning if it may be too low.
pub fn gm_variation(case: &Case) -> Result<Option<GmVariation>> {
    let ship = case.ship();
    let Some(restoring) = case.situation().coupling.restoring else {
        return Ok(None);
    };
    if !ship.has_hull() || ship.description().version == ModelVersion::FIRST {
        return Ok(None);
    }
    // Roll is held, so these waves need no roll moment, and the wind does not count.
    let held = case
        .aside()
        .with("wave_slope", toml::toml! { coefficient = 0.0 })?
        .without("wind")?;
    let Some(own) = gm_variation::of(held.situation()).optional()?.flatten() else {
        return Ok(None);
    };
    let mut found = GmVariation {
        per_amplitude: matches!(environment::waves(held.situation())?, Waves::Regular(_)),
        own_m: own,
        body_exact_m: None,
        balanced_m: None,
    };
    if restoring == CoupledRestoring::BodyExact {
        found.balanced_m = gm_variation::balanced(held.situation())?;
        if let Some(balanced) = found.balanced_m
            && own < LEAST_OF_BALANCED * balanced
            && balanced > NOTABLE_VARIATION * ship.gm()?
        {
            case.warn(format!(
                "Small waves vary GM {:.0} % less here than in the static balance of roll alone. \
                 The forces that make that difference are checked only in small waves and without \
                 speed, so see both models with `compare`.",
                100.0 * (1.0 - own / balanced)
            ));
        }
        return Ok(Some(found));
    }
    let body_exact = held.with("coupling", toml::toml! { model = "body-exact" })?;
    match gm_variation::of(body_exact.situation()) {
        Ok(variation) => found.body_exact_m = variation,
        Err(error) => case.warn(format!(
            "The expansion cannot be set beside body-exact: {}.",
            error.reason()
        )),
    }
    if let Some(exact) = found.body_exact_m
        && own < LEAST_VARIATION * exact
        && exact > NEGLIGIBLE_VARIATION * ship.gm()?
    {
        case.warn(format!(
            "In this expansion small waves vary GM {:.0} % less than in body-exact, so parametric \
             roll may set in sooner than it shows.",
            100.0 * (1.0 - own / exact)
        ));
    }
    Ok(Some(found))
}

/// There is none for a model without heave and pitch.
pub fn describe(case: &Case) -> Result<Option<CoupledModel>> {
    let situation = case.situation();
    if situation.coupling.restoring.is_none() {
        return Ok(None);
    }
    situation.coupling.check(case.ship().warnings())?;
    let waves = environment::waves(situation)?;
    let model = if situation.coupling.is_rigid {
        rigid_body(case, &waves)?
    } else {
        with_constant_coefficients(case, &waves)?
    };
    Ok(Some(CoupledModel {
        model: situation.model.name,
        gm_variation: gm_variation(case)?,
        ..model
    }))
}

fn rigid_body(case: &Case, waves: &Waves) -> Result<CoupledModel> {
    let facts = rigid::facts(case.situation(), waves)?;
    let mut memory = Vec::new();
    for fitted in &facts.memories {
        memory.push(MemoryFit {
            group: fitted.inputs().group,
            modes: match fitted.inputs().group {
                Group::Vertical => "heave and pitch",
                Group::Lateral => "sway, roll and yaw",
            },
            states: fitted.states(),
            error: fitted.error,
        });
    }
    Ok(CoupledModel {
        frequency_rad_s: facts.constant.and_then(|constant| constant.frequency),
        inertia: by_rows(facts.inertia),
        damping: by_rows(facts.damping),
        memory,
        drift_m_s: facts.helm.map(|helm| helm.drift.abs()),
        ..CoupledModel::default()
    })
}

fn with_constant_coefficients(case: &Case, waves: &Waves) -> Result<CoupledModel> {
    let situation = case.situation();
    let vertical = Vertical::new(situation, waves)?;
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
    if let Waves::Regular(wave) = waves {
        for (term, gain) in vertical.wave_terms(environment::incident(wave, situation.course())) {
            // These are the factors of cos ωe·t and of sin ωe·t.
            wave_terms.insert(term.name(true), vec![gain.re, -gain.im].into());
        }
    }
    Ok(CoupledModel {
        frequency_rad_s: vertical.radiation.frequency,
        inertia: by_rows(vertical.radiation.inertia),
        damping: by_rows(vertical.radiation.damping),
        derivatives,
        wave_terms,
        max_roll_deg: expansion.map(|expansion| expansion.range.roll.to_degrees()),
        max_immersion_m: expansion.map(|expansion| expansion.range.immersion),
        listed,
        ..CoupledModel::default()
    })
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
