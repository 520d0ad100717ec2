//! What a scenario states about heave and pitch, in SI units and radians.

use crate::error::Result;
use crate::numerics::Complex;
use crate::ship::expansion::Term;
use crate::warnings::Warnings;
use nalgebra::Matrix2;

/// How the restoring forces of a coupled model are found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CoupledRestoring {
    /// A polynomial of this order in the motions and the wave.
    Expansion { order: usize },
    /// From the sections as they are immersed at each moment.
    BodyExact,
}

/// What is `None` is computed from the hull.
#[derive(Debug, Clone)]
pub struct Coupling {
    /// There is none for a model without heave and pitch.
    pub restoring: Option<CoupledRestoring>,
    /// Whether the equations are those of the rigid body.
    pub is_rigid: bool,
    pub frees_sway_and_yaw: bool,
    /// That of the flow across the hull.
    pub drag_coefficient: Option<f64>,
    /// The number of sections on which the restoring forces act.
    pub stations: usize,
    /// The frequency of the added mass and damping.
    pub frequency: Option<f64>,
    /// The roll up to which an expansion holds.
    pub max_roll: Option<f64>,
    /// The change of immersion at the ends up to which it holds.
    pub max_immersion: Option<f64>,
    pub inertia: Option<Matrix2<f64>>,
    pub damping: Option<Matrix2<f64>>,
    pub terms: Result<TypedTerms>,
}

/// The terms of an expansion that are typed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TypedTerms {
    /// The derivatives in calm water.
    pub derivatives: Vec<(Term, f64)>,
    /// The complex amplitudes of the terms that are linear in the wave, per metre of its amplitude.
    pub wave_terms: Vec<(Term, Complex)>,
}

impl Coupling {
    /// Whether it asks for added mass and damping in heave and pitch that have no memory.
    pub fn has_constant_radiation(&self) -> bool {
        self.frequency.is_some() || self.inertia.is_some() || self.damping.is_some()
    }

    /// Refuses terms that do not exist, and warns of values that the chosen model cannot use.
    pub fn check(&self, warnings: &Warnings) -> Result<()> {
        let terms = self.terms.as_ref().map_err(Clone::clone)?;
        let order = match self.restoring {
            Some(CoupledRestoring::Expansion { order }) => Some(order),
            Some(CoupledRestoring::BodyExact) | None => None,
        };
        let mut unused = Vec::new();
        for (term, _) in &terms.derivatives {
            if order.is_none_or(|order| term.order() > order) {
                unused.push(format!("coupling.derivatives.{}", term.name(false)));
            }
        }
        // The wave itself adds one to the order of a term.
        for (term, _) in &terms.wave_terms {
            if order.is_none_or(|order| term.order() + 1 > order) {
                unused.push(format!("coupling.wave_terms.{}", term.name(true)));
            }
        }
        let is_coupled = self.restoring.is_some();
        let computes_radiation = is_coupled && (self.inertia.is_none() || self.damping.is_none());
        for (key, is_given, is_used) in [
            ("inertia", self.inertia.is_some(), is_coupled),
            ("damping", self.damping.is_some(), is_coupled),
            (
                "frequency_rad_s",
                self.frequency.is_some(),
                computes_radiation,
            ),
            (
                "drag_coefficient",
                self.drag_coefficient.is_some(),
                self.frees_sway_and_yaw,
            ),
            ("max_roll_deg", self.max_roll.is_some(), order.is_some()),
            (
                "max_immersion_m",
                self.max_immersion.is_some(),
                order.is_some(),
            ),
        ] {
            if is_given && !is_used {
                unused.push(format!("coupling.{key}"));
            }
        }
        if !unused.is_empty() {
            warnings.add(format!(
                "The model that coupling.model chooses has no use for these values, which are left \
                 out: {}.",
                unused.join(", ")
            ));
        }
        Ok(())
    }
}
