//! The seed and the times of the `montecarlo` section, which other analyses take too.

use crate::input::case::Case;
use crate::model::experiment::Timing;

const DEFAULT_SEED: u64 = 1;
/// One hour.
const DEFAULT_DURATION: f64 = 3600.0;

/// The seed of the random seas.
pub fn seed(case: &Case) -> u64 {
    case.settings().montecarlo.seed.unwrap_or(DEFAULT_SEED)
}

/// The times and the start of a realisation.
pub fn timing(case: &Case) -> Timing {
    let section = &case.settings().montecarlo;
    Timing {
        section: "montecarlo",
        duration: section.duration_s.unwrap_or(DEFAULT_DURATION),
        warm_up: section.warm_up_s.unwrap_or(0.0),
        longest_step: section.step_s,
        initial_heel: section.initial_heel_deg.map(f64::to_radians),
        ..Timing::default()
    }
}
