//! Wave forces that make up for the small errors of a model of heave and pitch in time.
//!
//! With them a small wave gives the linear heave and pitch, and the forces that a panel method finds
//! on the heeled hull. They are in SI units about G. The rows of sway, roll and yaw are per unit of
//! sin φ.

use super::body_exact::BodyExact;
use super::memory::Memory;
use super::radiation::{HEELED_ROWS, centre_from_amidships, heeled_about};
use super::seakeeping::{Seakeeping, VERTICAL, at_speed, away_from_zero, vertical_part};
use crate::constants::GRAVITY;
use crate::hull::heeled::Heeled;
use crate::hull::hydrodynamics::{Forces, Incident, LATERAL, Matrix, ROLL};
use crate::numerics::Complex;
use nalgebra::{Matrix2, Vector2};

/// The model, and what it should meet.
pub struct MakingUp<'a> {
    pub memory: &'a Memory,
    pub tables: &'a BodyExact,
    pub body: &'a Seakeeping,
    pub heeled: &'a Heeled,
    /// Whether the coefficients of `body` are those of strip theory.
    pub is_by_strips: bool,
}

/// Heave and pitch.
type Motions = Vector2<Complex>;

fn response(impedance: Matrix2<Complex>, forces: &Forces) -> Option<Motions> {
    (impedance.lu()).solve(&Vector2::from(VERTICAL.map(|mode| forces[mode])))
}

/// The forces of the water on a hull with these coefficients and motions.
fn radiated(still: &Matrix, wave: Incident, motions: &Motions) -> Forces {
    let inertia = at_speed(still, wave.encounter, wave.speed);
    (inertia.select_columns(&VERTICAL) * motions).scale(wave.encounter.powi(2))
}

impl MakingUp<'_> {
    /// For a wave that has these `forces` on `body`, and these `by_panels` on the heeled hull.
    pub fn forces(&self, wave: Incident, forces: &Forces, by_panels: &Forces) -> Option<Forces> {
        let wave = Incident {
            encounter: away_from_zero(wave.encounter),
            ..wave
        };
        let body = self.body;
        let impedance = body.vertical_impedance(wave.encounter, wave.speed)?;
        let motions = response(impedance, forces)?;
        let upright = body.held_radiation(wave.encounter, body.slowest);
        let panels = heeled_about(self.heeled, centre_from_amidships(body), wave.encounter);

        let weight = body.mass * GRAVITY;
        let fitted = self.memory.at(wave.encounter).scale(weight);
        let mut lacking = Matrix::zeros();
        for (input, column) in VERTICAL.into_iter().enumerate() {
            for (output, row) in VERTICAL.into_iter().chain(LATERAL).enumerate() {
                let known = if output < HEELED_ROWS {
                    &upright
                } else {
                    &panels
                };
                lacking[(row, column)] = known[(row, column)] - fitted[(output, input)];
            }
        }
        let mut total = radiated(&lacking, wave, &motions);
        let excess_stiffness = self.tables.stiffness() * weight - body.stiffness?;
        for (mode, force) in VERTICAL
            .into_iter()
            .zip(&(excess_stiffness.map(Complex::from) * motions))
        {
            total[mode] += force;
        }

        if self.is_by_strips {
            let difference = at_speed(&(panels - upright), wave.encounter, wave.speed);
            let impedance = impedance - vertical_part(&difference).scale(wave.encounter.powi(2));
            let trust = self.heeled.trust(wave.encounter.abs().max(wave.frequency));
            let further = (response(impedance, by_panels)? - motions).scale(trust);
            total += self.on_heeled_hull(&panels, wave, &further);
        }
        Some(total)
    }

    /// The forces of these `further` motions on the heeled hull.
    ///
    /// GM's variation is a small difference of large terms, which strip theory's heave and pitch can
    /// upset by a fifth. So it is taken with the motions of the panel method.
    fn on_heeled_hull(&self, panels: &Matrix, wave: Incident, further: &Motions) -> Forces {
        let mut forces = radiated(panels, wave, further);
        for mode in (0..forces.len()).filter(|mode| !LATERAL.contains(mode)) {
            forces[mode] = Complex::default();
        }
        let by_flare = self.tables.flare().map(Complex::from).dot(further) * GRAVITY;
        let [heave, _pitch] = (*further).into();
        let by_inertia = -self.tables.og() * wave.encounter.powi(2) * heave;
        forces[ROLL] += self.body.mass * (by_flare + by_inertia);
        forces
    }
}
