//! Pure loss of stability by the time on a following crest.

use super::{Check, Verdict};
use crate::analysis::gz::crests;
use crate::analysis::work::Work;
use crate::criteria::crest_time::{Passage, time_on_crest};
use crate::error::Result;
use crate::input::case::{Case, Waves};
use crate::input::settings::{RestoringMethod, SeaKind};
use crate::numerics::extent;
use crate::ship::restoring::Restoring;
use serde::Serialize;
use std::f64::consts::TAU;

const POSITIONS: usize = 120;

/// Equations (18) to (20).
#[derive(Serialize)]
pub struct CrestTime {
    /// There is none for a ship that keeps pace with the wave.
    pub time_s: Option<f64>,
    /// That time over the natural period.
    pub ratio: Option<f64>,
    /// The share of the wave length over which GM is negative.
    pub crest_fraction: f64,
    pub wave_length_m: f64,
    /// Where GM on the wave is known.
    pub wave_height_m: Option<f64>,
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
        let critical = |c: &Critical| {
            Check::at_most(
                "Time with negative GM (s)",
                c.negative_gm_time_s,
                c.critical_time_s,
            )
        };
        let ratio = Check::at_most("Time on the crest over the roll period", self.ratio, 1.0);
        [ratio]
            .into_iter()
            .chain(self.critical.as_ref().map(critical))
            .collect()
    }
}

/// The ship on its following wave.
pub fn following(case: &Case) -> Result<Case> {
    let (section, sea) = (&case.settings.assess, &case.settings.sea);
    let regular = |value: Option<f64>| value.filter(|_| sea.kind == Some(SeaKind::Regular));
    let length = section
        .wave_length_m
        .or(regular(sea.length_m))
        .map_or_else(|| case.length(), Ok)?;
    let height = section
        .wave_height_m
        .or(regular(sea.height_m))
        .unwrap_or(crate::criteria::pure_loss::STEEPNESS * length);
    let wave =
        toml::toml! { kind = "regular" heading_deg = 0.0 length_m = length height_m = height };
    case.rolling_only()?.with("sea", wave)?.without("wind")
}

/// GM as a share of that in calm water, at each crest position, if the scenario tells it.
fn gm_ratios(case: &Case) -> Result<Option<Vec<f64>>> {
    let (restoring, length, height) = (
        &case.settings.restoring,
        case.settings.sea.length_m,
        case.settings.sea.height_m,
    );
    let (length, height) = (length.unwrap_or(1.0), height.unwrap_or(0.0));
    let (positions, method) = (crests(0.5 * height, POSITIONS), case.restoring_method());
    let variation = restoring
        .gm_variation
        .or(restoring.gm_variation_per_m.map(|h| h * height));
    let changes = match variation.filter(|_| method == RestoringMethod::Polynomial) {
        Some(variation) => {
            return Ok(Some(
                positions
                    .iter()
                    .map(|crest| 1.0 - variation * crest.phase.cos())
                    .collect(),
            ));
        }
        None if method != RestoringMethod::Hull && case.gz_follows_waves()? => {
            let fit = case.gz_fit(&case.waves()?)?;
            positions
                .iter()
                .map(|&crest| fit.gm_on_wave(crest) - fit.gm)
                .collect()
        }
        None if case.has_hull() => case
            .hull()?
            .on_waves(TAU / length, 0.0)?
            .gm_changes(&positions)?,
        None => return Ok(None),
    };
    let gm = case.gm()?;
    Ok(Some(
        changes
            .iter()
            .map(|change: &f64| 1.0 + change / gm)
            .collect(),
    ))
}

/// The share of a period in which equally spaced values, joined by straight lines, are negative.
fn negative_share(values: &[f64]) -> f64 {
    let share = |(a, b): (&f64, &f64)| {
        if a.min(*b) >= 0.0 {
            0.0
        } else {
            (-a.min(*b) / (a - b).abs()).min(1.0)
        }
    };
    values
        .iter()
        .zip(values.iter().cycle().skip(1))
        .map(share)
        .sum::<f64>()
        / values.len() as f64
}

fn critical(case: &Case, [least, most]: [f64; 2], encounter_period: f64) -> Result<Critical> {
    let (mean, natural) = (0.5 * (most + least), case.natural_frequency()?);
    let damping = case.aside().damping().map(|damping| damping.linear).unwrap_or_else(|_| {
        case.warn("The scenario gives no damping, so the critical time of pure loss is that without any.");
        0.0
    });
    let (frequency, variation) = (natural * mean.sqrt(), 0.5 * (most - least) / mean);
    let passage = Passage {
        frequency,
        damping,
        variation,
        encounter_frequency: TAU / encounter_period,
    };
    let vanishing = case
        .aside()
        .restoring(&Waves::Calm)
        .ok()
        .as_ref()
        .and_then(Restoring::vanishing_angle);
    let usual = case
        .flooding_or(50.0)
        .min(vanishing.unwrap_or(f64::MAX))
        .to_degrees();
    let (initial, limit) = (
        case.settings.assess.initial_heel_deg.unwrap_or(5.0),
        case.settings.failure.roll_deg.unwrap_or(usual),
    );
    if initial >= limit {
        return Err(case.fault(
            "assess.initial_heel_deg",
            format!("assess.initial_heel_deg is past the critical heel of {limit:.1}°. Lower it"),
        ));
    }
    Ok(Critical {
        negative_gm_time_s: passage.negative_time(),
        critical_time_s: passage.critical_time(initial, limit),
        initial_heel_deg: initial,
        critical_heel_deg: limit,
        passage,
    })
}

pub fn perform(case: &Case, _: &Work) -> Result<CrestTime> {
    let case = &following(case)?;
    let (length, ratios) = (case.settings.sea.length_m.unwrap_or(1.0), gm_ratios(case)?);
    let fraction = case
        .settings
        .assess
        .crest_fraction
        .or(ratios.as_deref().map(negative_share))
        .unwrap_or(0.5);
    let encounter_period = time_on_crest(length, length, case.speed());
    let time = if fraction == 0.0 {
        Some(0.0)
    } else {
        Some(fraction * encounter_period).filter(|time| time.is_finite())
    };
    let natural = case.natural_frequency()?;
    let (ratio, range) = (time.map(|time| time * natural / TAU), ratios.map(extent));
    let swamped = range.is_some_and(|[least, most]| least + most <= 0.0);
    if swamped {
        case.warn(
            "The mean GM on the following wave is not positive, so there is no critical time.",
        );
    }
    let passing =
        range.filter(|range| range[0] < -1e-9 && !swamped && encounter_period.is_finite());
    let critical = passing
        .map(|range| critical(case, range, encounter_period))
        .transpose()?;
    let too_long = critical
        .as_ref()
        .is_some_and(|c| c.negative_gm_time_s >= c.critical_time_s);
    Ok(CrestTime {
        time_s: time,
        ratio,
        crest_fraction: fraction,
        wave_length_m: length,
        wave_height_m: range.and(case.settings.sea.height_m),
        gm_min_ratio: range.map(|range| range[0]),
        critical,
        vulnerable: swamped || too_long || ratio.is_none_or(|ratio| ratio >= 1.0),
    })
}
