//! Whether GZ follows the true profile of an irregular sea or Grim's effective wave, and the
//! warnings of either.

use super::Ship;
use super::methods::WaveForm;
use super::wave_fit::remainder::{GmDeviations, Remainder};
use super::workshop::{CalmCurve, Fit, FitInputs};
use crate::error::{Error, Result};
use crate::sea::along_ship::AlongShip;
use crate::sea::grim;

/// The effective wave gets a warning when it holds less than this share of GM's variance.
const LEAST_SHARE: f64 = 0.8;
/// The profile gets one when it misses GM's standard deviation by more than this share of it.
const DEVIATION_AGREEMENT: f64 = 0.1;
/// Neither matters while that deviation is below this share of GM, as for a wall-sided hull.
const NEGLIGIBLE_VARIATION: f64 = 0.02;
/// A stored profile serves without a warning in a sea of up to this many times the variance, or so
/// many times less.
const VARIANCE_AGREEMENT: f64 = 1.3;

/// The fit that `inputs` give, with the remainder of this `sea` where that is wanted and known.
pub(super) fn fit(ship: &Ship, inputs: FitInputs, sea: AlongShip) -> Result<Fit> {
    let make = |inputs: &FitInputs| ship.workshop().fit(inputs, ship.warnings());
    let as_read = ship.calm_fit()?;
    let is_from_hull = matches!(inputs.calm, CalmCurve::Hull(_));
    let wants_grim = ship.description().righting.wave_form == Some(WaveForm::Grim);
    if !is_from_hull && (wants_grim || as_read.remainder.is_none()) {
        check_effective_wave(ship, &sea)?;
        return make(&inputs);
    }
    if let Some(stored) = &as_read.remainder {
        warn_of_another_sea(ship, stored, &sea);
    }
    let on_profile = make(&FitInputs {
        profile: Some(sea),
        ..inputs.clone()
    })?;
    if let Some(remainder) = &on_profile.remainder
        && remainder.deviations.balanced_m > NEGLIGIBLE_VARIATION * on_profile.gm.abs()
    {
        warn_of_missed_variation(ship, remainder.deviations, wants_grim);
    }
    if wants_grim {
        return make(&inputs);
    }
    Ok(on_profile)
}

fn warn_of_missed_variation(ship: &Ship, gm: GmDeviations, uses_grim: bool) {
    let share = (gm.grim_m / gm.balanced_m).powi(2);
    if uses_grim && share < LEAST_SHARE {
        ship.warn(format!(
            "Grim's effective wave holds only {:.0} % of the variance of GM in this sea, so roll \
             may be far too low. Set restoring.wave = \"profile\".",
            100.0 * share
        ));
    }
    if !uses_grim && (gm.profile_m / gm.balanced_m - 1.0).abs() > DEVIATION_AGREEMENT {
        ship.warn(format!(
            "GM varies too nonlinearly for the fit in this sea: its standard deviation is {:.3} m, \
             against {:.3} m by a balance of the hull.",
            gm.profile_m, gm.balanced_m
        ));
    }
}

fn warn_of_another_sea(ship: &Ship, stored: &Remainder, sea: &AlongShip) {
    let alike = 1.0 / VARIANCE_AGREEMENT..=VARIANCE_AGREEMENT;
    if !stored
        .severity_of(sea)
        .iter()
        .all(|ratio| alike.contains(ratio))
    {
        ship.warn(
            "The stored fit follows the wave profile as linearised for another sea, so GM's \
             variation is less exact here. Write it again with `shiproll gz` in this sea.",
        );
    }
}

/// For a GZ that is known only on a wave as long as the ship: refuses the wish for the true
/// profile, and warns where the spectrum makes it likely that much of GM's variation is lost.
pub fn check_effective_wave(ship: &Ship, sea: &AlongShip) -> Result<()> {
    if ship.description().righting.wave_form == Some(WaveForm::Profile) {
        return Err(Error::bad_value(
            "restoring.wave",
            "restoring.wave = \"profile\" needs GZ from a hull, or a fit that `shiproll gz` stored \
             in an irregular sea. Give one, or remove the key",
        ));
    }
    let share = grim::likely_share(sea);
    if share < LEAST_SHARE {
        ship.warn(format!(
            "Grim's effective wave misses waves shorter than the ship. For a usual hull it holds \
             only about {:.0} % of the variance of GM in this sea, so roll may be far too low. GZ \
             from a hull follows the true profile.",
            100.0 * share
        ));
    }
    Ok(())
}
