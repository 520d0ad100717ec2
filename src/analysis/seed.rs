//! The seed of the random numbers, which every analysis shares unless it is given its own.

use crate::input::case::Case;

const DEFAULT_SEED: u64 = 1;

pub fn seed(case: &Case) -> u64 {
    case.settings.montecarlo.seed.unwrap_or(DEFAULT_SEED)
}
