//! Roll coupled with heave and pitch through the restoring forces, with constant added mass and
//! damping: the expansions, and the body-exact model of version 1.

pub mod constant;
pub mod description;
pub(crate) mod equations;
pub mod forces;
pub mod vertical;

use crate::assembly::Assembly;
use crate::dynamics::Model;
use crate::environment;
use crate::error::Result;
use crate::roll::warn_of_unused_polynomial;
use crate::roll_equation::RollEquation;
use crate::sea::waves::Waves;
use crate::ship::expansion::Term;
use crate::ship::restoring::Restoring;
use crate::ship::{roll_damping, roll_period};
use crate::situation::Situation;
use equations::Coupled;
use forces::Kind;
use std::sync::Arc;
use vertical::Vertical;

/// A steep trough can treble the GM of a flared hull.
pub(crate) const STIFFENING_ON_WAVES: f64 = 2.0;
/// Heave and pitch are well damped, so their errors do not add up from cycle to cycle, and the time
/// step need follow only this share of their highest frequency.
pub(crate) const SHARE_OF_VERTICAL_FREQUENCY: f64 = 0.7;

pub fn assemble(situation: &Situation, waves: &Waves) -> Result<Assembly> {
    let ship = &situation.ship;
    let natural_frequency = roll_period::natural_frequency(ship)?;
    let damping = roll_damping::damping(ship)?;
    let vertical = Vertical::new(situation, waves)?;
    if ship.has_hull() {
        warn_of_unused_polynomial(ship, "the hull")?;
    }
    let roll = RollEquation {
        natural_frequency,
        damping,
        restoring: calm_restoring(situation, &vertical)?,
        gm_loss: 0.0,
        wind: environment::wind_heeling(situation, waves)?,
    };
    let forces = &vertical.forces;
    let model = match &forces.kind {
        Kind::Expansion(expansion) => Model::new(Coupled::new(expansion, forces)),
        Kind::BodyExact(tables) => Model::new(Coupled::new(tables, forces)),
    };
    Ok(Assembly {
        model,
        coefficients: [
            roll.coefficients().to_vec(),
            vertical.radiation.coefficients().to_vec(),
        ]
        .concat(),
        roll,
        stiffening_on_waves: Some(STIFFENING_ON_WAVES),
        other_frequency: SHARE_OF_VERTICAL_FREQUENCY * vertical.radiation.fastest,
        own_signals: Arc::new(vertical),
    })
}

/// The calm-water curve that the limits of a coupled run are judged by.
fn calm_restoring(situation: &Situation, vertical: &Vertical) -> Result<Restoring> {
    match &vertical.forces.kind {
        Kind::Expansion(expansion) if !situation.ship.has_hull() => {
            let cubic = forces::calm_coefficient(expansion, Term::CUBIC_ROLL_STIFFNESS);
            Ok(Restoring::Polynomial {
                c3: -cubic / vertical.forces.inputs().upright.gm,
                c5: 0.0,
            })
        }
        _ => situation.ship.calm_fit().map(Restoring::Fitted),
    }
}
