//! The Level 1 regression for river-sea ships.

use super::{Check, Verdict};
use crate::analysis::work::Work;
use crate::criteria::river_sea::{GmRange, gm_range, validity};
use crate::error::Result;
use crate::input::case::{Case, need};
use crate::input::settings::ClimateName;
use serde::Serialize;

#[derive(Serialize)]
pub struct RiverSea {
    pub gm_min_m: f64,
    pub gm_max_m: f64,
    pub gm_m: f64,
    /// The tabulated height that covers the climate's greatest.
    pub significant_height_m: f64,
    pub vulnerable: bool,
    /// Where the ship lies outside the regression's range.
    pub outside: Option<String>,
}

impl Verdict for RiverSea {
    fn vulnerable(&self) -> bool {
        self.vulnerable
    }

    fn checks(&self) -> Vec<Check> {
        vec![
            Check::at_least("GM (m)", self.gm_m, self.gm_min_m),
            Check::at_most("GM (m)", self.gm_m, self.gm_max_m),
        ]
    }
}

pub fn perform(case: &Case, _: &Work) -> Result<RiverSea> {
    let (climate, belgian) = (
        &case.settings.climate,
        case.settings.climate.name == Some(ClimateName::BelgianCoast),
    );
    if !belgian && case.settings.assess.modes.is_none() {
        return Err(case.fault(
            "climate",
            "it holds only for climate.name = \"belgian-coast\"",
        ));
    }
    let (keels, km, flooding) = (
        case.keel_area_ratio()?,
        case.km()?,
        need!(case, ship.flooding_angle_deg)?,
    );
    let height = climate
        .max_significant_height_m
        .unwrap_or(3.6)
        .min(if belgian { 3.6 } else { f64::MAX });
    let GmRange {
        tabulated_height: tabulated,
        least,
        greatest: most,
    } = gm_range(height, keels, km, flooding);
    let gm = case.gm()?;
    let radius = case
        .settings
        .ship
        .roll_gyradius_m
        .map_or(Ok(0.4), |radius| {
            case.breadth().map(|breadth| radius / breadth)
        })?;
    let outside = validity(height, keels, km, flooding, case.length()?)
        .with("kxx/B", radius, [0.39, 0.41])
        .outside();
    case.warn(
        "The river-sea Level 1 limits are not conservative. The published coefficients seem to lack the thesis's safety \
         shift, and give wider limits than its own tables and its Level 2. Use the Level 2 index.",
    );
    outside.iter().for_each(|passed| {
        case.warn(format!(
            "The river-sea Level 1 regression is used outside its range: {passed}."
        ))
    });
    if !belgian && case.has("climate") {
        case.warn("The river-sea Level 1 regression holds for the Belgian coast, whatever the scenario's climate.");
    }
    let vulnerable = !(least..=most).contains(&gm);
    Ok(RiverSea {
        gm_min_m: least,
        gm_max_m: most,
        gm_m: gm,
        significant_height_m: tabulated,
        vulnerable,
        outside,
    })
}
