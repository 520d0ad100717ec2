//! The general criteria and the weather criterion.

use super::{Check, rule::Rule};
use crate::analysis::work::Work;
use crate::criteria::{general, weather};
use crate::error::Result;
use crate::input::case::{Case, Waves, need};
use crate::ship::restoring::Restoring;
use crate::ship::wave_slope::{weather_criterion, weather_criterion_range};
use std::f64::consts::TAU;

/// The calm-water curve, which must be known up to `needed`.
fn curve(case: &Case, needed: f64) -> Result<Restoring> {
    let restoring = case.restoring(&Waves::Calm)?;
    if restoring.end() < needed - 1e-9 {
        let problem = format!(
            "the GZ table ends at {:.1}°, and this rule needs it to {:.1}°. Extend it",
            restoring.end().to_degrees(),
            needed.to_degrees()
        );
        return Err(case.fault("restoring.file", problem));
    }
    Ok(restoring)
}

pub fn general(case: &Case, _: &Work) -> Result<Rule> {
    let (restoring, gm) = (
        curve(case, case.flooding_or(40.0).max(30f64.to_radians()))?,
        case.gm()?,
    );
    let end = restoring
        .vanishing_angle()
        .unwrap_or(restoring.end())
        .max(30f64.to_radians());
    let quantities = general::quantities(
        |heel| gm * restoring.calm(heel),
        gm,
        case.flooding_or(180.0),
        end,
    );
    Ok(quantities
        .into_iter()
        .fold(Rule::default(), |rule, quantity| {
            rule.check(
                quantity.key,
                Check::at_least(quantity.name, quantity.value, quantity.minimum),
            )
        }))
}

fn under_wind(case: &Case, extended: bool) -> Result<Rule> {
    let windage = need!(case, ship.windage_area_m2)? * need!(case, ship.windage_lever_m)?;
    let lever = case.settings.assess.wind_pressure_pa.unwrap_or(504.0) * windage / case.weight()?;
    let (breadth, draught, kg, gm, period) = (
        case.breadth()?,
        case.draught()?,
        case.kg()?,
        case.gm()?,
        TAU / case.natural_frequency()?,
    );
    let steepness = weather::steepness(period, extended);
    let back = weather::roll_back(
        breadth / draught,
        case.block()?,
        case.round_bilge_keels()?,
        weather_criterion(kg, draught),
        steepness,
    );
    let restoring = curve(case, case.flooding_or(50.0).max(back))?;
    let weather::Balance {
        steady_heel: steady,
        areas,
    } = weather::balance(
        |heel| gm * restoring.calm(heel),
        lever,
        back,
        case.flooding_or(50.0),
    );
    let range = weather_criterion_range(breadth, draught, kg);
    if let Some(passed) = range
        .with(
            "the period (s)",
            period,
            [0.0, if extended { 30.0 } else { 20.0 }],
        )
        .outside()
    {
        case.warn(format!(
            "The weather criterion's tables are used outside their range: {passed}."
        ));
    }
    let deck_edge = case
        .depth()
        .ok()
        .map(|depth| (2.0 * (depth - draught) / breadth).atan().to_degrees());
    if deck_edge.is_none() {
        case.warn("Without ship.depth_m, the weather criterion's steady heel is not held against the immersion of the deck edge.");
    }
    let most = deck_edge.map_or(16.0, |angle| (0.8 * angle).min(16.0));
    Ok(Rule::default()
        .note("natural_period_s", period)
        .note("steepness", steepness)
        .note("wind_lever_m", lever)
        .note("roll_back_deg", back.to_degrees())
        .note("area_a_m_rad", areas.map(|areas| areas.a))
        .note("area_b_m_rad", areas.map(|areas| areas.b))
        .check(
            "steady_heel_deg",
            Check::at_most("Steady heel (°)", steady.map(f64::to_degrees), most),
        )
        .check(
            "area_ratio",
            Check::at_least(
                "Area b over area a",
                areas.map(|areas| areas.b / areas.a.max(1e-12)),
                1.0,
            ),
        ))
}

pub fn weather(case: &Case, _: &Work) -> Result<Rule> {
    under_wind(case, false)
}

pub fn dead_ship_level1(case: &Case, _: &Work) -> Result<Rule> {
    under_wind(case, true)
}
