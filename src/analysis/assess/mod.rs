//! `assess`: stability criteria.

pub mod crest_time;
mod is_code;
mod level1;
pub mod level2;
mod on_waves;
pub mod river_sea;
mod rule;

use super::work::Work;
use super::{Skipped, if_possible};
use crate::error::Result;
use crate::input::case::Case;
use crate::input::settings::{Choice, Mode};
use rule::Rule;
use serde::Serialize;

/// One value against its standard.
#[derive(Debug, Clone, Serialize)]
pub struct Check {
    /// The word for it in `assess.modes`.
    pub mode: String,
    pub quantity: String,
    /// There is none where the quantity does not exist for this ship.
    pub value: Option<f64>,
    pub standard: f64,
    /// Whether the standard is the greatest acceptable value, and not the least.
    pub is_maximum: bool,
    pub met: bool,
    /// Of the whole mode, some of which ask only for one of their checks.
    pub vulnerable: bool,
    /// False for a rule that rests on secondary sources, and has not been checked against the official text.
    pub confirmed: bool,
}

impl Check {
    fn new(quantity: &str, value: Option<f64>, standard: f64, is_maximum: bool) -> Self {
        let met = value.is_some_and(|value| {
            if is_maximum {
                value <= standard
            } else {
                value >= standard
            }
        });
        let (mode, quantity) = (String::new(), quantity.to_owned());
        Self {
            mode,
            quantity,
            value,
            standard,
            is_maximum,
            met,
            vulnerable: false,
            confirmed: true,
        }
    }

    fn at_most(quantity: &str, value: impl Into<Option<f64>>, standard: f64) -> Self {
        Self::new(quantity, value.into(), standard, true)
    }

    fn at_least(quantity: &str, value: impl Into<Option<f64>>, standard: f64) -> Self {
        Self::new(quantity, value.into(), standard, false)
    }
}

/// The result of one mode.
trait Verdict {
    fn vulnerable(&self) -> bool;
    fn checks(&self) -> Vec<Check>;
}

macro_rules! modes {
    ($($variant:ident $name:ident: $result:ty = $perform:path, $confirmed:literal;)*) => {
        /// Each mode that was assessed, and then all their checks in one list.
        #[derive(Serialize, Default)]
        pub struct Assessment {
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $name: Option<$result>,)*
            pub checks: Vec<Check>,
            pub skipped: Vec<Skipped>,
        }

        impl Assessment {
            fn add(&mut self, mode: Mode, case: &Case, work: &Work) -> Result<()> {
                let (verdict, confirmed): (&dyn Verdict, bool) = match mode {
                    $(Mode::$variant => (self.$name.insert($perform(case, work)?), $confirmed),)*
                };
                let vulnerable = verdict.vulnerable();
                let whole = |check| Check { mode: mode.word(), vulnerable, confirmed, ..check };
                self.checks.extend(verdict.checks().into_iter().map(whole));
                Ok(())
            }
        }
    };
}

modes! {
    General general: Rule = is_code::general, false;
    Weather weather: Rule = is_code::weather, false;
    DeadShipLevel1 dead_ship_level1: Rule = is_code::dead_ship_level1, false;
    DeadShip dead_ship: level2::DeadShipResult = level2::dead_ship, true;
    AccelerationLevel1 acceleration_level1: Rule = level1::acceleration, false;
    Acceleration acceleration: level2::AccelerationResult = level2::acceleration, true;
    ParametricRollLevel1 parametric_roll_level1: Rule = level1::parametric_roll, false;
    ParametricRoll parametric_roll: Rule = on_waves::parametric_roll, false;
    PureLossLevel1 pure_loss_level1: Rule = level1::pure_loss, false;
    PureLoss pure_loss: Rule = on_waves::pure_loss, false;
    SurfRidingLevel1 surf_riding_level1: Rule = level1::surf_riding, true;
    RiverSeaLevel1 river_sea_level1: river_sea::RiverSea = river_sea::perform, true;
    CrestTime crest_time: crest_time::CrestTime = crest_time::perform, true;
}

/// Performs each of the modes `asked` for; or else each of the `usual` ones that the scenario has the data for.
pub fn each_mode(
    case: &Case,
    (asked, usual): (&Option<Vec<Mode>>, &[Mode]),
    mut perform: impl FnMut(&Case, Mode) -> Result<()>,
) -> Result<Vec<Skipped>> {
    let mut skipped = Vec::new();
    for &mode in usual
        .iter()
        .filter(|mode| asked.as_ref().is_none_or(|list| list.contains(mode)))
    {
        let aside = case.aside();
        let done = match perform(&aside, mode) {
            attempt if asked.is_some() => Some(attempt?),
            attempt => if_possible(case, mode.word(), &mut skipped, attempt)?,
        };
        done.iter()
            .flat_map(|()| aside.take_warnings())
            .for_each(|warning| case.warn(warning));
    }
    if skipped.len() == usual.len() {
        return Err(case.fault(
            "",
            format!("no check has the data that it needs: {}", skipped[0].reason),
        ));
    }
    Ok(skipped)
}

pub fn perform(case: &Case, work: &Work) -> Result<Assessment> {
    let mut result = Assessment::default();
    let modes = (&case.settings.assess.modes, Mode::ALL);
    result.skipped = each_mode(&case.with_imo_defaults()?, modes, |case, mode| {
        result.add(mode, case, work)
    })?;
    Ok(result)
}
