//! The Level 2 indices of the dead ship condition and of excessive acceleration, short and long term.

use super::{Check, Verdict};
use crate::analysis::work::Work;
use crate::criteria::{acceleration, dead_ship};
use crate::error::Result;
use crate::input::case::{Case, Waves};
use crate::sea::climate::{Climate, SeaState};
use rayon::prelude::*;
use serde::Serialize;
use std::sync::Arc;

/// An index over a climate.
#[derive(Serialize)]
pub struct LongTerm<T> {
    pub index: f64,
    pub standard: f64,
    pub vulnerable: bool,
    /// The significant height and the table's period of the sea state that adds most.
    pub worst_sea_state: [f64; 2],
    /// In the scenario's own irregular sea.
    pub short_term: Option<T>,
    /// The place with the greatest index.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
    #[serde(skip)]
    pub climate: Arc<Climate>,
    /// Each sea state's index, and what lies behind it.
    #[serde(skip)]
    pub states: Vec<(f64, T)>,
}

pub type DeadShipResult = LongTerm<dead_ship::ShortTerm>;
pub type AccelerationResult = LongTerm<acceleration::ShortTerm>;

impl<T: Send> LongTerm<T> {
    fn new(
        climate: Arc<Climate>,
        standard: f64,
        short_term: impl Fn(&SeaState) -> (f64, T) + Sync,
    ) -> Self {
        let states: Vec<(f64, T)> = climate.states.par_iter().map(&short_term).collect();
        let index = climate.mean(states.iter().map(|state| state.0)).min(1.0);
        let shares = climate
            .states
            .iter()
            .zip(&states)
            .map(|(sea, state)| (sea.weight * state.0, [sea.height, sea.period]));
        let worst_sea_state = shares
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map_or([0.0; 2], |worst| worst.1);
        Self {
            index,
            standard,
            vulnerable: index > standard,
            worst_sea_state,
            short_term: None,
            place: None,
            climate,
            states,
        }
    }

    /// The index over the lower part of the climate.
    pub fn over(&self, part: &Climate) -> f64 {
        part.mean(self.states.iter().map(|state| state.0)).min(1.0)
    }
}

impl<T> Verdict for LongTerm<T> {
    fn vulnerable(&self) -> bool {
        self.vulnerable
    }

    fn checks(&self) -> Vec<Check> {
        vec![Check::at_most("Long-term index", self.index, self.standard)]
    }
}

pub fn dead_ship(case: &Case, _: &Work) -> Result<DeadShipResult> {
    let (ship, climate) = (case.dead_ship()?, case.climate()?);
    let standard = case
        .settings
        .assess
        .dead_ship_standard
        .unwrap_or(dead_ship::STANDARD);
    let mut result = LongTerm::new(climate.clone(), standard, |state| {
        let found = ship.short_term(&climate.spectrum(state), climate.wind.speed(state.height));
        (found.index, found)
    });
    if let Waves::Irregular(sea) = case.waves()? {
        result.short_term = Some(ship.short_term(
            &sea.spectrum,
            case.criteria_wind_speed(case.significant_height(&sea))?,
        ));
    }
    Ok(result)
}

/// At each place.
pub fn accelerations(case: &Case) -> Result<Vec<AccelerationResult>> {
    let ((places, limit), roll, climate, waves) = (
        case.crew_places()?,
        case.linear_roll()?,
        case.climate()?,
        case.waves()?,
    );
    let [low, high] = acceleration::band(roll.natural_frequency);
    if !(low..=high).contains(&roll.natural_frequency) {
        case.warn(format!(
            "The acceleration index sums over {low:.2} to {high:.2} rad/s, which leaves out this ship's roll resonance."
        ));
    }
    let standard = case
        .settings
        .assess
        .acceleration_standard
        .unwrap_or(acceleration::STANDARD);
    let at_place = |place: &crate::ship::place::Place| {
        let mut result = LongTerm::new(climate.clone(), standard, |state| {
            let found = acceleration::short_term(&roll, place, limit, &climate.spectrum(state));
            (found.index, found)
        });
        if let Waves::Irregular(sea) = &waves {
            result.short_term = Some(acceleration::short_term(&roll, place, limit, &sea.spectrum));
        }
        LongTerm {
            place: Some(place.name.clone()),
            ..result
        }
    };
    Ok(places.iter().map(at_place).collect())
}

/// At the worst place.
pub fn acceleration(case: &Case, _: &Work) -> Result<AccelerationResult> {
    let mut places = accelerations(case)?;
    places.sort_by(|a, b| b.index.total_cmp(&a.index));
    Ok(places.swap_remove(0))
}
