//! The roll damping of the waves that a ship makes, from her hydrodynamic coefficients.

use super::seakeeping::{own_inertia, wave_damping};
use super::workshop::{RefinedInputs, SourceInputs, StripInputs};
use super::{Ship, coefficients};
use crate::constants::WATER_DENSITY;
use crate::error::Result;
use crate::hull::Point;
use crate::hull::hydrodynamics::LATERAL;

/// The panels are made so many times as short as usual, in turn ...
const FINENESSES: [f64; 4] = [1.0, 1.6, 2.5, 4.0];
/// ... until the damping changes by less than this share of itself ...
const CONVERGED: f64 = 0.02;
/// ... or of this damping ratio, beside which it is of no account.
const LEAST_RATIO: f64 = 5e-4;
/// The sections are solved at the powers of this number, in rad/s, so that a study over GM or the
/// period needs few solutions. Between two of them the damping follows a power of the frequency.
const FREQUENCY_RATIO: f64 = 1.1;

/// B44 in N·m·s at this frequency, without speed, and with sway and yaw free.
pub fn at(ship: &Ship, frequency: f64) -> Result<f64> {
    let SourceInputs::Strips(strips) = coefficients::source(ship)? else {
        return imported(ship, frequency);
    };
    let place = frequency.ln() / FREQUENCY_RATIO.ln();
    let share = place - place.floor();
    let below = converged(ship, &strips, FREQUENCY_RATIO.powf(place.floor()))?;
    let above = converged(ship, &strips, FREQUENCY_RATIO.powf(place.floor() + 1.0))?;
    Ok(below.powf(1.0 - share) * above.powf(share))
}

fn imported(ship: &Ship, frequency: f64) -> Result<f64> {
    coefficients::check_modes(ship, &LATERAL)?;
    coefficients::check_band(ship, frequency)?;
    let body = coefficients::seakeeping(ship)?;
    let own = own_inertia(body.mass, body.gyradii);
    let radiation = body.source.radiation(frequency);
    Ok(wave_damping(&radiation, body.centre, &own, frequency).max(0.0))
}

fn converged(ship: &Ship, strips: &StripInputs, frequency: f64) -> Result<f64> {
    let gm = ship.gm()?;
    let own = own_inertia(
        WATER_DENSITY * ship.volume()?,
        coefficients::gyradii(ship, 0.0)?,
    );
    let critical = 2.0 * ship.weight()? * gm / frequency;
    let with_panels = |fineness: f64| -> Result<f64> {
        let inputs = RefinedInputs {
            strips: strips.clone(),
            frequency,
            fineness,
        };
        let solved = ship.workshop().refined(&inputs, ship.warnings())?;
        // As for the motions, G is placed so that these panels have the ship's GM.
        let centre = Point::new(
            solved.centres.buoyancy_x,
            0.0,
            solved.centres.metacentre_z - gm,
        );
        Ok(wave_damping(&solved.radiation, centre, &own, frequency).max(0.0))
    };

    let mut damping = with_panels(FINENESSES[0])?;
    let mut change = 0.0;
    for &fineness in &FINENESSES[1..] {
        let finer = with_panels(fineness)?;
        change = (finer - damping).abs() / finer.max(LEAST_RATIO * critical);
        damping = finer;
        if change < CONVERGED {
            return Ok(damping);
        }
    }
    ship.warn(format!(
        "The wave damping of roll has not converged: it changed by {:.0} % on the finest panels.",
        100.0 * change
    ));
    Ok(damping)
}
