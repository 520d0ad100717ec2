//! The limits that a run of a ship is watched for.

use crate::dynamics::watch::Watch;
use crate::error::{Error, Result};
use crate::roll_equation::{Heeling, RollEquation, probe_at};
use crate::situation::Situation;

/// The roll at which IMO counts a failure, unless the ship floods or capsizes sooner.
const FAILURE_DEG: f64 = 40.0;
/// A ship on its side has capsized, however its GZ curve goes on.
const CAPSIZE_DEG: f64 = 90.0;

/// The limits of a run with this roll equation. Its probes are the places on board.
pub fn watch(situation: &Situation, roll: &RollEquation) -> Result<Watch> {
    let ship = &situation.ship;
    let limits = &situation.limits;

    // A table that ends before GZ vanishes stops a run as out of range, which is no capsize.
    let vanishing_angle = roll.restoring.vanishing_angle();
    let last_angle = match vanishing_angle {
        Some(_) => roll.restoring.end(),
        None => CAPSIZE_DEG.to_radians(),
    };
    let capsize_angle = limits.capsize.unwrap_or(last_angle).min(last_angle);
    let usual_failure_angle = (ship.flooding_or(FAILURE_DEG))
        .min(vanishing_angle.unwrap_or(capsize_angle))
        .min(capsize_angle);

    let places = ship.places()?;
    if limits.acceleration.is_some() && places.is_empty() {
        return Err(Error::bad_value(
            "failure.acceleration_m_s2",
            "failure.acceleration_m_s2 needs somewhere to be measured. Add a [[place]]",
        ));
    }
    if limits.is_relative && !ship.description().righting.is_relative {
        return Err(Error::bad_value(
            "failure.angle",
            "failure.angle = \"relative\" needs restoring.angle = \"relative\"",
        ));
    }
    let static_heel = roll.restoring.static_heel(roll.wind);
    if static_heel.is_none() {
        ship.warn("The mean wind alone is more than the ship can resist: there is no static heel.");
    }
    Ok(Watch {
        failure_limit: limits.roll.unwrap_or(usual_failure_angle),
        escape_limit: capsize_angle,
        datum: Some(Heeling::INDEX.tilt),
        relative: limits.is_relative,
        mean: static_heel.unwrap_or(0.0),
        probes: places.iter().map(probe_at).collect(),
        probe_limit: limits.acceleration,
    })
}
