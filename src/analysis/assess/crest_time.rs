//! Pure loss of stability by the time on a following crest.

use super::{Check, Verdict};
use crate::analysis::gz::crests;
use crate::analysis::work::Work;
use crate::criteria::crest_time::{Passage, time_on_crest};
use crate::criteria::pure_loss;
use crate::error::Optional;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::input::settings::SeaKind;
use crate::model::environment;
use crate::numerics::extent;
use crate::ship::methods::RestoringMethod;
use crate::ship::righting;
use crate::ship::roll_damping;
use crate::ship::roll_period;
use serde::Serialize;
use std::f64::consts::TAU;

/// Crest positions at which GM is found. It is taken as linear between them.
const POSITIONS: usize = 120;
/// The share of the wave length with negative GM, where GM on the wave is not known.
const DEFAULT_CREST_FRACTION: f64 = 0.5;
const DEFAULT_INITIAL_HEEL_DEG: f64 = 5.0;
/// The critical heel of a ship that neither floods nor loses its stability before that.
const DEFAULT_CRITICAL_HEEL_DEG: f64 = 50.0;
/// GM counts as negative below this share of its calm-water value, which is beyond rounding.
const NEGATIVE_GM_RATIO: f64 = -1e-9;

/// Equations (18) to (20).
#[derive(Serialize)]
pub struct CrestTime {
    /// The time on the crest. There is none for a ship that keeps pace with the wave.
    pub time_s: Option<f64>,
    /// That time over the natural period.
    pub ratio: Option<f64>,
    /// The share of the wave length over which GM is negative.
    pub crest_fraction: f64,
    pub wave_length_m: f64,
    /// The wave height, where GM on the wave is known.
    pub wave_height_m: Option<f64>,
    /// The least GM on the wave, as a share of the calm-water GM.
    pub gm_min_ratio: Option<f64>,
    pub critical: Option<Critical>,
    pub vulnerable: bool,
}

/// Equations (7) to (17), for a GM that is known to turn negative.
#[derive(Serialize)]
pub struct Critical {
    pub negative_gm_time_s: f64,
    pub critical_time_s: f64,
    pub initial_heel_deg: f64,
    pub critical_heel_deg: f64,
    #[serde(skip)]
    pub passage: Passage,
}

impl Verdict for CrestTime {
    fn vulnerable(&self) -> bool {
        self.vulnerable
    }

    fn checks(&self) -> Vec<Check> {
        let ratio = Check::at_most("Time on the crest over the roll period", self.ratio, 1.0);
        let mut checks = vec![ratio];
        if let Some(critical) = &self.critical {
            checks.push(Check::at_most(
                "Time with negative GM (s)",
                critical.negative_gm_time_s,
                critical.critical_time_s,
            ));
        }
        checks
    }
}

/// The ship on its following wave. That is the wave of `assess`, or else the scenario's regular
/// wave, or else one as long as the ship with the steepness of Level 1.
pub fn following(case: &Case) -> Result<Case> {
    let section = &case.settings().assess;
    let sea = &case.settings().sea;
    let if_regular = |value: Option<f64>| value.filter(|_| sea.kind == Some(SeaKind::Regular));
    let length = match section.wave_length_m.or(if_regular(sea.length_m)) {
        Some(length) => length,
        None => case.ship().length()?,
    };
    let height = section
        .wave_height_m
        .or(if_regular(sea.height_m))
        .unwrap_or(pure_loss::STEEPNESS * length);
    let wave = toml::toml! {
        kind = "regular"
        heading_deg = 0.0
        length_m = length
        height_m = height
    };
    case.rolling_only()?.with("sea", wave)?.without("wind")
}

/// GM as a share of its calm-water value at each crest position, if the scenario tells it.
fn gm_ratios(case: &Case, wave_length: f64) -> Result<Option<Vec<f64>>> {
    let restoring = &case.settings().restoring;
    let height = case.settings().sea.height_m.unwrap_or(0.0);
    let positions = crests(0.5 * height, POSITIONS);
    let method = case.ship().description().righting.method;
    let variation_by_height = restoring.gm_variation_per_m.map(|per_m| per_m * height);
    if method == RestoringMethod::Polynomial
        && let Some(variation) = restoring.gm_variation.or(variation_by_height)
    {
        let ratios = positions
            .iter()
            .map(|crest| 1.0 - variation * crest.phase.cos());
        return Ok(Some(ratios.collect()));
    }
    let changes: Vec<f64> =
        if method != RestoringMethod::Hull && righting::follows_waves(case.ship())? {
            let waves = environment::waves(case.situation())?;
            let fit = righting::gz_fit(case.ship(), &waves, case.situation().course())?;
            positions
                .iter()
                .map(|&crest| fit.gm_on_wave(crest) - fit.gm)
                .collect()
        } else if case.ship().has_hull() {
            case.ship()
                .hull()?
                .on_waves(TAU / wave_length, 0.0)?
                .gm_changes(&positions)?
        } else {
            return Ok(None);
        };
    let gm = case.ship().gm()?;
    let ratios = changes.iter().map(|change| 1.0 + change / gm);
    Ok(Some(ratios.collect()))
}

/// The share of a period in which equally spaced values, joined by straight lines, are negative.
fn negative_share(values: &[f64]) -> f64 {
    let mut negative_steps = 0.0;
    for (index, &value) in values.iter().enumerate() {
        let next = values[(index + 1) % values.len()];
        let lower = value.min(next);
        if lower < 0.0 {
            negative_steps += (-lower / (value - next).abs()).min(1.0);
        }
    }
    negative_steps / values.len() as f64
}

fn linear_damping(case: &Case) -> Result<f64> {
    let damping = roll_damping::damping(&case.ship().aside()).optional()?;
    if damping.is_none() {
        case.warn(
            "The scenario gives no damping, so the critical time of pure loss is that without any.",
        );
    }
    Ok(damping.map_or(0.0, |damping| damping.linear))
}

/// The scenario's failure angle; or else the flooding angle or the angle of vanishing stability,
/// whichever is less.
fn critical_heel_deg(case: &Case) -> Result<f64> {
    let calm = righting::calm_restoring(&case.ship().aside()).optional()?;
    let vanishing = calm.and_then(|restoring| restoring.vanishing_angle());
    let flooding = case.ship().flooding_or(DEFAULT_CRITICAL_HEEL_DEG);
    let default = flooding.min(vanishing.unwrap_or(f64::MAX)).to_degrees();
    Ok(case.settings().failure.roll_deg.unwrap_or(default))
}

/// The critical time for a GM that varies harmonically over this range of ratios.
fn critical(case: &Case, gm_ratio_range: [f64; 2], encounter_period: f64) -> Result<Critical> {
    let [least, most] = gm_ratio_range;
    let mean = 0.5 * (most + least);
    let passage = Passage {
        frequency: roll_period::natural_frequency(case.ship())? * mean.sqrt(),
        damping: linear_damping(case)?,
        variation: 0.5 * (most - least) / mean,
        encounter_frequency: TAU / encounter_period,
    };
    let given_heel = case.settings().assess.initial_heel_deg;
    let initial_heel_deg = given_heel.unwrap_or(DEFAULT_INITIAL_HEEL_DEG);
    let critical_heel_deg = critical_heel_deg(case)?;
    if given_heel.is_none() && initial_heel_deg >= critical_heel_deg {
        let problem = format!(
            "give an assess.initial_heel_deg below the critical heel of {critical_heel_deg:.1}°"
        );
        return Err(Error::missing_with("assess.initial_heel_deg", problem));
    }
    if initial_heel_deg >= critical_heel_deg {
        let problem = format!(
            "assess.initial_heel_deg is past the critical heel of {critical_heel_deg:.1}°. Lower it"
        );
        return Err(Error::bad_value("assess.initial_heel_deg", problem));
    }
    Ok(Critical {
        negative_gm_time_s: passage.negative_time(),
        critical_time_s: passage.critical_time(initial_heel_deg, critical_heel_deg),
        initial_heel_deg,
        critical_heel_deg,
        passage,
    })
}

pub fn perform(case: &Case, _: &Work) -> Result<CrestTime> {
    let case = &following(case)?;
    let wave_length = case.settings().sea.length_m.unwrap_or(1.0);
    let gm_ratios = gm_ratios(case, wave_length)?;
    let given_fraction = case.settings().assess.crest_fraction;
    let crest_fraction = given_fraction
        .or(gm_ratios.as_deref().map(negative_share))
        .unwrap_or(DEFAULT_CREST_FRACTION);
    // This is infinite for a ship that keeps pace with the wave.
    let encounter_period = time_on_crest(wave_length, wave_length, case.ship().speed());
    let time = if crest_fraction == 0.0 {
        Some(0.0)
    } else {
        Some(crest_fraction * encounter_period).filter(|time| time.is_finite())
    };
    let natural_frequency = roll_period::natural_frequency(case.ship())?;
    let ratio = time.map(|time| time * natural_frequency / TAU);
    let mut result = CrestTime {
        time_s: time,
        ratio,
        crest_fraction,
        wave_length_m: wave_length,
        wave_height_m: None,
        gm_min_ratio: None,
        critical: None,
        vulnerable: ratio.is_none_or(|ratio| ratio >= 1.0),
    };
    let Some([least, most]) = gm_ratios.map(extent) else {
        return Ok(result);
    };
    result.wave_height_m = case.settings().sea.height_m;
    result.gm_min_ratio = Some(least);
    if least + most <= 0.0 {
        case.warn(
            "The mean GM on the following wave is not positive, so there is no critical time.",
        );
        result.vulnerable = true;
    } else if least < NEGATIVE_GM_RATIO && encounter_period.is_finite() {
        let critical = critical(case, [least, most], encounter_period)?;
        result.vulnerable |= critical.negative_gm_time_s >= critical.critical_time_s;
        result.critical = Some(critical);
    }
    Ok(result)
}
