//! Failure rates over a scatter table, beside the long-term Level 2 indices.

use super::Simulated;
use super::level2::{as_dead_ship, beam_on, part_of, standing};
use crate::analysis::assess::level2;
use crate::analysis::montecarlo::warn_of_doubts;
use crate::analysis::tally::Kernels;
use crate::analysis::work::Work;
use crate::criteria::{acceleration::SPREADING, linear_roll::BAND};
use crate::error::Result;
use crate::input::case::{Case, Timing, Waves};
use crate::input::settings::{Choice, Mode};
use crate::numerics::confidence::weighted_interval;
use crate::sea::climate::{Climate, SeaState};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The runs in one sea state.
#[derive(Serialize, Deserialize)]
pub struct State {
    pub failures: u64,
    /// Runs that left the model's range before they failed.
    undecided: u64,
    /// Hours without failure; at least a roll period for each run.
    pub hours: f64,
    /// What one failure adds to the simulated counterpart of the index.
    pub per_failure: f64,
    warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct LongTerm {
    /// `dead-ship`, which fails by roll, or `acceleration`.
    pub mode: String,
    pub realisations: u64,
    pub level2_index: f64,
    /// For `dead-ship` the probability of failure within the exposure; for `acceleration`, that at one peak.
    pub index: Simulated,
    pub failure_rate_per_hour: f64,
    pub failure_rate_interval: [f64; 2],
    #[serde(skip)]
    pub climate: Arc<Climate>,
    #[serde(skip)]
    pub states: Vec<State>,
}

/// The ship is set up as for the short-term comparison.
fn simulate(
    case: &Case,
    mode: Mode,
    (state, stream): (&SeaState, u64),
    [runs, seed]: [u64; 2],
    work: &Work,
) -> Result<State> {
    let (climate, by_roll) = (case.climate()?, mode == Mode::DeadShip);
    let case = case.aside().in_sea_state(&climate, state)?;
    let case = match by_roll {
        true => as_dead_ship(
            &case,
            climate.wind.speed(state.height),
            case.dead_ship()?.limit,
        )?,
        false => beam_on(&case, "absolute", 0.0)?
            .with("failure.roll_deg", 90.0)?
            .with("failure.acceleration_m_s2", case.crew_places()?.1)?,
    };
    let mut system = case.system()?;
    if let (Waves::Irregular(sea), false) = (&system.waves, by_roll) {
        system.waves = part_of(sea, BAND, SPREADING);
    }
    let (period, watch) = (
        TAU / system.roll.natural_frequency,
        case.watch(&system.roll)?,
    );
    let duration = case.exposure();
    let experiment = case.experiment_on(
        system,
        watch,
        &Timing {
            section: "assess",
            duration,
            warm_up: 20.0 * period,
            ..Timing::default()
        },
        false,
    )?;
    let tally =
        Kernels::new(&experiment).tally(work, seed, (stream << 32)..(stream << 32) + runs)?;
    warn_of_doubts(&case, &tally);
    let seconds = tally.exposure.max(runs as f64 * period);
    let cycle = Some(tally.zero_crossing_period(experiment.schedule.step))
        .filter(|cycle| *cycle < 3.0 * period);
    let per_failure = if by_roll {
        1.0 / runs as f64
    } else {
        0.5 * cycle.unwrap_or(period) / seconds
    };
    Ok(State {
        failures: tally.failures,
        undecided: tally.undecided,
        hours: seconds / 3600.0,
        per_failure,
        warnings: case.take_warnings(),
    })
}

/// The weighted sum of the failures, and its interval, whose upper end counts the undecided runs too.
fn total(climate: &Climate, states: &[State], unit: fn(&State) -> f64) -> (f64, [f64; 2]) {
    let counts = |doubts: u64| -> Vec<(f64, u64)> {
        climate
            .states
            .iter()
            .zip(states)
            .map(|(sea, state)| {
                (
                    sea.weight * unit(state),
                    state.failures + doubts * state.undecided,
                )
            })
            .collect()
    };
    (
        climate.mean(
            states
                .iter()
                .map(|state| unit(state) * state.failures as f64),
        ),
        [
            weighted_interval(&counts(0))[0],
            weighted_interval(&counts(1))[1],
        ],
    )
}

/// Each of the two modes that is asked for; or else each that the scenario has the data for.
pub fn perform(case: &Case, seed: u64, work: &Work) -> Result<Vec<LongTerm>> {
    let section = &case.settings.crosscheck;
    let Some(runs) = section.long_term_realisations.filter(|&runs| runs > 0) else {
        return Ok(Vec::new());
    };
    let (climate, mut modes) = (case.climate()?, Vec::new());
    crate::analysis::assess::each_mode(
        case,
        (&section.modes, &[Mode::DeadShip, Mode::Acceleration]),
        |case, mode| {
            let index = if mode == Mode::DeadShip {
                level2::dead_ship(case, work)?.index
            } else {
                level2::acceleration(case, work)?.index
            };
            modes.push((mode, index));
            Ok(())
        },
    )?;
    let count = climate.states.len();
    let task = |task: u64| {
        simulate(
            case,
            modes[task as usize / count].0,
            (&climate.states[task as usize % count], task + 1),
            [runs, seed],
            work,
        )
    };
    let mut all = work
        .shared("long term", 0..(modes.len() * count) as u64, task)?
        .into_iter()
        .map(|task| task.1);
    work.check()?;
    let result = |&(mode, level2_index): &(Mode, f64)| {
        let states: Vec<State> = all.by_ref().take(count).collect();
        states
            .iter()
            .flat_map(|state| &state.warnings)
            .for_each(|warning| case.warn(format!("In some sea states: {warning}")));
        let ((index, interval), rate) = (
            total(&climate, &states, |state| state.per_failure),
            total(&climate, &states, |state| 1.0 / state.hours),
        );
        LongTerm {
            mode: mode.word(),
            realisations: runs,
            level2_index,
            index: standing(level2_index, index, interval.map(|end| end.min(1.0)), true),
            failure_rate_per_hour: rate.0,
            failure_rate_interval: rate.1,
            climate: climate.clone(),
            states,
        }
    };
    Ok(modes.iter().map(result).collect())
}
