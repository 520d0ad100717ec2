//! The two Level 2 calculations beside simulations of the same ship, sea and wind.

use super::{Comparison, Point, Runs, Simulated, Standing};
use crate::analysis::montecarlo::warn_of_doubts;
use crate::analysis::tally::{Kernels, Tally};
use crate::criteria::acceleration;
use crate::criteria::linear_roll::BAND;
use crate::dynamics::experiment::Watch;
use crate::dynamics::roll::RollParameters;
use crate::error::Result;
use crate::input::case::{Case, System, Timing, Waves};
use crate::input::settings::Mode;
use crate::numerics::spaced;
use crate::sea::spectrum::{IrregularSea, Spectrum};
use std::f64::consts::TAU;

/// The linearised model runs at this share of its excitation, so that nothing in the simulator bends or stops it.
const SMALL: f64 = 0.01;

/// Level 2 counts as indistinguishable within this share beyond the interval, which covers the time step's error.
const ALLOWANCE: f64 = 0.005;

/// The ship as Level 2 has it: without speed, beam-on to a long-crested sea, and rolling only.
pub fn beam_on(case: &Case, angle: &str, wind_speed: f64) -> Result<Case> {
    let case = case
        .rolling_only()?
        .drifting()?
        .with("sea.heading_deg", 90.0)?
        .with("sea.cutoff_rad_s", BAND[1])?;
    let case = case
        .without("sea.spreading_exponent")?
        .without("failure")?
        .without("restoring.gm_variation")?;
    let case = case
        .with("restoring.angle", angle)?
        .with("failure.angle", angle)?;
    case.with("wind.mean_speed_m_s", wind_speed)?
        .with("wind.gusts", true)
}

/// That ship in the dead ship condition, which fails when its roll from the wave slope passes `limit`.
pub fn as_dead_ship(case: &Case, wind_speed: f64, limit: f64) -> Result<Case> {
    beam_on(case, "relative", wind_speed)?
        .without("place")?
        .with("failure.roll_deg", limit.to_degrees())
}

/// The sea within `band`, at `share` of its variance.
pub fn part_of(sea: &IrregularSea, [low, high]: [f64; 2], share: f64) -> Waves {
    let frequencies: Vec<f64> = spaced(low, high, 4000).collect();
    let densities = frequencies
        .iter()
        .map(|&frequency| share * sea.spectrum.density(frequency))
        .collect();
    Waves::Irregular(IrregularSea {
        spectrum: Spectrum::Table {
            frequencies,
            densities,
        },
        cutoff: high,
        spreading: None,
    })
}

/// A tally, and the seconds between its samples.
struct Sampled(Tally, f64);

impl Runs<'_> {
    /// The warm-up lets the variance settle at the linear damping `decay_rate`.
    fn of(&self, case: &Case, system: System, watch: Watch, decay_rate: f64) -> Result<Sampled> {
        let (duration, warm_up) = (case.exposure(), (3.0 / decay_rate).clamp(60.0, 7200.0));
        // Crossings are counted between samples, so the step must resolve the shortest waves.
        let timing = Timing {
            section: "crosscheck",
            duration,
            warm_up,
            fineness: 2.0,
            ..Timing::default()
        };
        let experiment = case.experiment_on(system, watch, &timing, false)?;
        let tally =
            Kernels::new(&experiment).tally_all(self.work, "crosscheck", self.seed, self.count)?;
        Ok(Sampled(tally, experiment.schedule.step))
    }
}

/// Sets Level 2 against a value and its interval. `higher` says whether a higher value is the more severe.
pub fn standing(level2: f64, value: f64, interval: [f64; 2], higher: bool) -> Simulated {
    let level2_is = match (
        level2 > (1.0 + ALLOWANCE) * interval[1],
        level2 < (1.0 - ALLOWANCE) * interval[0],
    ) {
        (false, false) => Standing::Indistinguishable,
        (above, _) if above == higher => Standing::Conservative,
        _ => Standing::Unconservative,
    };
    Simulated {
        value,
        interval,
        level2_is,
    }
}

impl Sampled {
    fn judged(&self, quantity: &str, level2: f64, scale: f64) -> Option<Simulated> {
        let Self(tally, step) = self;
        let [roll, crossings, acceleration] = tally.relative_margins();
        let (value, margin) = match quantity {
            "probability" => {
                return Some(standing(
                    level2,
                    tally.probability(),
                    tally.probability_interval(),
                    true,
                ));
            }
            "roll_std_deg" => (tally.roll_deviation()?.to_degrees() / scale, 0.5 * roll),
            "acceleration_std_m_s2" => {
                (tally.acceleration_deviation()? / scale, 0.5 * acceleration)
            }
            _ => (tally.zero_crossing_period(*step), crossings),
        };
        let interval = [(1.0 - margin).max(0.0) * value, (1.0 + margin) * value];
        (value + margin).is_finite().then(|| {
            standing(
                level2,
                value,
                interval,
                quantity != "zero_crossing_period_s",
            )
        })
    }
}

fn comparison(
    quantity: &'static str,
    level2: f64,
    linearised: Option<&Sampled>,
    nonlinear: &Sampled,
) -> Comparison {
    let linearised = linearised.and_then(|runs| runs.judged(quantity, level2, SMALL));
    Comparison {
        quantity,
        level2,
        linearised,
        nonlinear: nonlinear.judged(quantity, level2, 1.0),
    }
}

fn dead_ship(case: &Case, sea: &IrregularSea, runs: Runs) -> Result<Vec<Comparison>> {
    let (ship, wind_speed) = (
        case.dead_ship()?,
        case.criteria_wind_speed(case.significant_height(sea))?,
    );
    let level2 = ship.short_term(&sea.spectrum, wind_speed);
    let case = &as_dead_ship(case, wind_speed, ship.limit)?;
    let system = case.system()?;
    let watch = case.watch(&system.roll)?;
    let nonlinear = runs.of(
        case,
        system,
        watch.clone(),
        level2
            .response
            .map_or(1.0, |response| response.damping_per_s),
    )?;
    warn_of_doubts(case, &nonlinear.0);
    let Some(response) = level2.response else {
        return Ok(vec![comparison("probability", 1.0, None, &nonlinear)]);
    };
    // The simulator's limit is the same on both sides, so a mean heel stands for the difference of the virtual angles.
    let [leeward, windward] = [response.leeward_range_deg, response.windward_range_deg]
        .map(|range| SMALL * range.to_radians());
    let (stiffness, mean_heel) = (response.residual_gm_ratio, 0.5 * (windward - leeward));
    let mut system = case.system()?.with_roll(RollParameters {
        wind: mean_heel,
        ..RollParameters::linear(
            ship.roll.natural_frequency * stiffness.sqrt(),
            response.damping_per_s,
        )
    });
    system.waves = part_of(sea, BAND, SMALL * SMALL);
    system.gusts = system
        .gusts
        .map(|(speed, gain)| (speed, SMALL * gain / stiffness));
    let watch = Watch {
        failure_angle: 0.5 * (leeward + windward),
        mean_heel,
        ..watch
    };
    let linearised = runs.of(case, system, watch, response.damping_per_s)?;
    let quantities = [
        ("roll_std_deg", response.roll_std_deg),
        ("zero_crossing_period_s", response.zero_crossing_period_s),
        ("probability", level2.index),
    ];
    Ok(quantities
        .map(|(quantity, value)| comparison(quantity, value, Some(&linearised), &nonlinear))
        .into())
}

/// Both simulations take three quarters of the spectrum, as Level 2 does. Only the linearised one keeps its band.
fn lateral(case: &Case, sea: &IrregularSea, runs: Runs) -> Result<Comparison> {
    let ((places, limit), roll) = (case.crew_places()?, case.linear_roll()?);
    let mut found: Vec<_> = places
        .into_iter()
        .map(|place| {
            (
                acceleration::short_term(&roll, &place, limit, &sea.spectrum),
                place,
            )
        })
        .collect();
    found.sort_by(|a, b| {
        b.0.acceleration_std_m_s2
            .total_cmp(&a.0.acceleration_std_m_s2)
    });
    let ((level2, place), case) = (found.swap_remove(0), &beam_on(case, "absolute", 0.0)?);
    let mut system = case.system()?;
    let watch = Watch {
        places: vec![place],
        ..case.watch(&system.roll)?
    };
    system.waves = part_of(sea, BAND, acceleration::SPREADING);
    let nonlinear = runs.of(case, system, watch.clone(), level2.damping_per_s)?;
    let mut system = case.system()?.with_roll(RollParameters::linear(
        roll.natural_frequency,
        level2.damping_per_s,
    ));
    system.waves = part_of(
        sea,
        acceleration::band(roll.natural_frequency),
        acceleration::SPREADING * SMALL * SMALL,
    );
    let linearised = runs.of(case, system, watch, level2.damping_per_s)?;
    Ok(comparison(
        "acceleration_std_m_s2",
        level2.acceleration_std_m_s2,
        Some(&linearised),
        &nonlinear,
    ))
}

/// Adds one mode's comparisons to `point`.
pub fn compare(case: &Case, mode: Mode, runs: Runs, point: &mut Point) -> Result<()> {
    let Waves::Irregular(sea) = case.waves()? else {
        if mode == Mode::DeadShip {
            case.dead_ship().map(drop)?
        } else {
            case.crew_places()
                .and_then(|_| case.linear_roll())
                .map(drop)?
        }
        return Err(case.fault(
            "sea.kind",
            "Level 2 needs an irregular sea. Give sea.kind = \"jonswap\"",
        ));
    };
    let found = if mode == Mode::DeadShip {
        dead_ship(case, &sea, runs)?
    } else {
        vec![lateral(case, &sea, runs)?]
    };
    let disagrees = |c: &&Comparison| {
        c.quantity != "probability"
            && c.linearised.is_some_and(|own| {
                (own.value / c.level2 - 1.0).abs() > 0.02
                    && own.level2_is != Standing::Indistinguishable
            })
    };
    for comparison in found.iter().filter(disagrees) {
        case.warn(format!(
            "The linearised simulation misses Level 2 in {} by more than 2 %, although it should agree.",
            comparison.quantity
        ));
    }
    point.comparisons.extend(found);
    (point.significant_height_m, point.peak_period_s) = (
        Some(case.significant_height(&sea)),
        Some(TAU / sea.spectrum.peak_frequency()),
    );
    Ok(())
}
