//! Level 1 of excessive acceleration, parametric roll, pure loss and surf-riding.

use super::{Check, rule::Rule};
use crate::analysis::work::Work;
use crate::criteria::{acceleration, parametric_roll, pure_loss, surf_riding, weather};
use crate::error::Result;
use crate::input::case::Case;
use crate::numerics::largest;
use crate::sea::wave_number;
use std::f64::consts::TAU;

pub fn acceleration(case: &Case, _: &Work) -> Result<Rule> {
    let ((places, _), natural, breadth, draught) = (
        case.crew_places()?,
        case.natural_frequency()?,
        case.breadth()?,
        case.draught()?,
    );
    let (section, og) = (case.rectangle()?, case.kg()? - draught);
    let slope = (section.lever(wave_number(natural), og) / (section.metacentre() - og)).abs();
    if section.metacentre() - og < 0.3 * case.gm()? {
        case.warn("Level 1 of excessive acceleration puts a rectangle in place of the hull, which has far less GM than this ship, so its wave slope is unreliable.");
    }
    let (steepness, threshold) = (
        weather::steepness(TAU / natural, true),
        case.parametric_threshold()?,
    );
    let greatest = largest(
        places
            .iter()
            .map(|place| acceleration::level1(place, natural, slope, steepness, threshold)),
    );
    let highest = largest(
        case.settings
            .place
            .iter()
            .filter_map(|place| place.height_m),
    ) - draught;
    Ok(Rule::default()
        .note("wave_slope", slope)
        .check(
            "acceleration_m_s2",
            Check::at_most(
                "Lateral acceleration (m/s²)",
                greatest,
                acceleration::LEVEL1_STANDARD,
            ),
        )
        .unless(
            "gm_over_breadth",
            Check::at_most("Or GM/B", case.gm()? / breadth, 0.08),
        )
        .unless(
            "height_over_breadth",
            Check::at_most("Or height above the water over B", highest / breadth, 0.7),
        ))
}

/// The waterplane's inertia over the ship's volume, at the draughts of the trough and the crest of a wave this steep;
/// and the check that the hull has no tumblehome.
fn on_wave(case: &Case, steepness: f64) -> Result<([f64; 2], Check)> {
    let (hull, depth, half) = (
        case.hull()?,
        case.depth()?,
        0.5 * steepness * case.length()?,
    );
    let (upright, draught) = (&hull.upright, hull.upright.draught);
    let below =
        (draught - 0.25 * case.settings.assess.full_draught_m.unwrap_or(draught)).clamp(0.0, half);
    let freeboard = (depth - draught) * (1.0 - 1e-6);
    let reserve = (hull.at_draught(draught + freeboard).volume - upright.volume)
        / (upright.waterplane.area * freeboard);
    let radii = [draught - below, draught + half.min(freeboard)]
        .map(|at| hull.at_draught(at).transverse_inertia / upright.volume);
    Ok((
        radii,
        Check::at_least(
            "Reserve buoyancy over that of upright sides",
            Some((reserve * 1e6).round() / 1e6).filter(|r| r.is_finite()),
            1.0,
        ),
    ))
}

pub fn parametric_roll(case: &Case, _: &Work) -> Result<Rule> {
    let ([low, high], reserve) = on_wave(case, parametric_roll::STEEPNESS)?;
    let variation = Check::at_most(
        "Variation of GM over GM",
        0.5 * (high - low) / case.gm()?,
        case.parametric_threshold()?,
    );
    Ok(Rule::default()
        .check("gm_variation", variation)
        .check("reserve_ratio", reserve))
}

pub fn pure_loss(case: &Case, _: &Work) -> Result<Rule> {
    case.service_speed()?;
    let ([low, _], reserve) = on_wave(case, pure_loss::STEEPNESS)?;
    Ok(Rule::default()
        .check(
            "gm_min_m",
            Check::at_least(
                "Least GM (m)",
                case.hull()?.upright.kb + low - case.kg()?,
                pure_loss::LEAST_GM,
            ),
        )
        .check("reserve_ratio", reserve)
        .unless(
            "froude_number",
            Check::at_most("Or Froude number", case.froude_number()?, pure_loss::FROUDE),
        ))
}

pub fn surf_riding(case: &Case, _: &Work) -> Result<Rule> {
    case.service_speed()?;
    Ok(Rule::default()
        .check(
            "froude_number",
            Check::at_most(
                "Froude number",
                case.froude_number()?,
                surf_riding::GREATEST_FROUDE,
            ),
        )
        .unless(
            "length_m",
            Check::at_least("Or length (m)", case.length()?, surf_riding::LEAST_LENGTH),
        ))
}
