//! The radiation of heave and pitch as a model in time has it, and the wave forces that make up for
//! what that lacks.
//!
//! With those forces a small wave gives the linear heave and pitch, and the side force and roll
//! moment that a panel method finds on the heeled hull.

use super::body_exact::BodyExact;
use super::radiation::{centre_from_amidships, heeled_about};
use super::seakeeping::{Seakeeping, VERTICAL, at_speed, away_from_zero, vertical_part};
use super::workshop::MemoryInputs;
use crate::constants::GRAVITY;
use crate::hull::heeled::Heeled;
use crate::hull::hydrodynamics::{Forces, Incident, Matrix, ROLL, SWAY};
use crate::numerics::Complex;
use crate::store::Kept;
use nalgebra::{Matrix2, RowVector2, Vector2};

/// In SI units over the ship's weight.
#[derive(Clone)]
pub struct VerticalRadiation {
    /// The ship's own mass and pitch inertia.
    pub own: Matrix2<f64>,
    /// What acts at once: at infinite frequency if there is a memory.
    pub added_mass: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    pub memory: Option<Kept<MemoryInputs>>,
    /// The speed whose terms the equations hold in time. Constant coefficients have them already.
    pub speed: f64,
    /// The roll moment about the waterline per unit of sin φ, over the force in heave and over the
    /// moment in pitch.
    pub lever: RowVector2<f64>,
}

/// The hull that a model stands for.
pub struct Known<'a> {
    pub tables: &'a BodyExact,
    pub body: &'a Seakeeping,
    pub heeled: &'a Heeled,
    /// Whether the coefficients of `body` are those of strip theory.
    pub is_by_strips: bool,
}

/// Heave and pitch, or the force and the moment in them.
type Pair = Vector2<Complex>;

fn response(impedance: Matrix2<Complex>, forces: &Forces) -> Option<Pair> {
    (impedance.lu()).solve(&Pair::from(VERTICAL.map(|mode| forces[mode])))
}

fn complex(matrix: Matrix2<f64>) -> Matrix2<Complex> {
    matrix.map(Complex::from)
}

impl Known<'_> {
    fn by_panels(&self, frequency: f64) -> Matrix {
        heeled_about(self.heeled, centre_from_amidships(self.body), frequency)
    }

    /// That of the added mass at this frequency.
    pub fn lever(&self, frequency: f64) -> RowVector2<f64> {
        let panels = self.by_panels(frequency);
        let moments = RowVector2::from(VERTICAL.map(|mode| panels[(ROLL, mode)].re));
        let upright = vertical_part(&panels).map(|value| value.re);
        moments * upright.try_inverse().unwrap_or_default()
    }

    /// How much more the hull heaves and pitches by the panel method than these `motions` by strips.
    ///
    /// GM's variation is a small difference of large terms, which strip theory's motions can upset
    /// by a fifth.
    fn further_motions(
        &self,
        wave: Incident,
        panels: &Matrix,
        forces: &Forces,
        motions: Pair,
    ) -> Option<Pair> {
        let body = self.body;
        let difference = panels - body.held_radiation(wave.encounter, body.slowest);
        let difference = vertical_part(&at_speed(&difference, wave.encounter, wave.speed));
        let impedance = body.vertical_impedance(wave.encounter, wave.speed)?
            - difference.scale(wave.encounter.powi(2));
        let trust = self.heeled.trust(wave.encounter.abs().max(wave.frequency));
        Some((response(impedance, forces)? - motions).scale(trust))
    }
}

impl VerticalRadiation {
    /// The water's momenta over the ship's own velocities, in a harmonic motion.
    fn momenta(&self, encounter: f64) -> Matrix2<Complex> {
        let lag = Complex::new(0.0, -1.0 / encounter);
        let still = match &self.memory {
            Some(memory) => memory.at(encounter).fixed_view::<2, 2>(0, 0).into_owned(),
            None => complex(self.added_mass) + complex(self.damping) * lag,
        };
        still * Matrix2::new(1.0.into(), self.speed * lag, 0.0.into(), 1.0.into())
    }

    /// The force and the moment that a unit of heave and of pitch take in the model.
    fn impedance(&self, encounter: f64, tables: &BodyExact) -> Matrix2<Complex> {
        let lead = Complex::new(0.0, self.speed / encounter);
        let pitching = Matrix2::new(1.0.into(), 0.0.into(), lead, 1.0.into());
        let inertia = complex(self.own) + pitching * self.momenta(encounter);
        complex(tables.stiffness()) - inertia.scale(encounter.powi(2))
    }

    /// What the model lacks in a wave that has these `forces` on the body, and these `by_panels` on
    /// the heeled hull. All are in SI units about G, and sway and roll are per unit of sin φ.
    ///
    /// Constant coefficients are the user's choice, so their heave and pitch are left as they are.
    pub fn making_up(
        &self,
        known: &Known,
        wave: Incident,
        forces: &Forces,
        by_panels: &Forces,
    ) -> Option<Forces> {
        let encounter = away_from_zero(wave.encounter);
        let wave = Incident { encounter, ..wave };
        let Known { body, tables, .. } = known;
        let weight = body.mass * GRAVITY;
        let own_impedance = self.impedance(encounter, tables).scale(weight);
        let motions = match self.memory {
            Some(_) => response(body.vertical_impedance(encounter, wave.speed)?, forces)?,
            None => response(own_impedance, forces)?,
        };
        let mut lacking = Forces::zeros();
        for (mode, needed) in VERTICAL.into_iter().zip(&(own_impedance * motions)) {
            lacking[mode] = needed - forces[mode];
        }

        let panels = known.by_panels(encounter);
        let further = match self.memory {
            Some(_) if known.is_by_strips => {
                known.further_motions(wave, &panels, by_panels, motions)?
            }
            _ => Pair::zeros(),
        };
        let inertia = at_speed(&panels, encounter, wave.speed).select_columns(&VERTICAL);
        let radiated = (inertia * (motions + further)).scale(encounter.powi(2));
        let own_radiated = (self.momenta(encounter) * motions).scale(encounter.powi(2));
        let by_lever = (self.lever.map(Complex::from) * own_radiated).to_scalar();
        let by_flare = tables.flare().map(Complex::from).dot(&further);
        let [further_heave, _] = further.into();
        let by_inertia_of_g = -tables.og() * encounter.powi(2) / GRAVITY * further_heave;
        lacking[SWAY] = radiated[SWAY];
        lacking[ROLL] = radiated[ROLL] + weight * (by_flare + by_inertia_of_g - by_lever);
        Some(lacking)
    }
}
