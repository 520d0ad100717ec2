//! `basin`: where each initial heel and roll rate leads.

use super::kernels::Kernels;
use super::orbits::posed;
use super::work::Work;
use crate::continuation::{Line, search::Search};
use crate::dynamics::experiment::{Ending, Experiment, Schedule};
use crate::dynamics::single;
use crate::error::Result;
use crate::input::case::{Case, Span, Timing};
use crate::numerics::{extent, lanes::LANES, quadrature::integral, spaced};
use serde::Serialize;
use std::f64::consts::TAU;

/// Moments in the wave's passage at which a kick is tried.
const PHASES: usize = 16;

/// How a run ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fate {
    /// In the state that grows from rest.
    Upright,
    Rolling,
    Capsized,
    OutOfRange,
}

/// The least push from the resting state that ends in rolling.
#[derive(Serialize)]
pub struct Kick {
    /// In the unit of its key.
    pub size: f64,
    /// The share of an encounter period after the crest has passed amidships.
    pub phase: f64,
}

#[derive(Serialize)]
pub struct Erosion {
    pub value: f64,
    pub safe_share: f64,
    pub upright_share: f64,
    /// The safe area over that at the first value.
    pub integrity: Option<f64>,
}

/// Shares are of the window of starts. Every run starts with a crest amidships.
#[derive(Serialize)]
pub struct Basin {
    pub heel_deg: f64,
    pub rate_deg_s: f64,
    pub points: usize,
    pub duration_s: f64,
    pub rolling_deg: f64,
    pub resting_is_stable: bool,
    pub upright_share: f64,
    pub rolling_share: f64,
    pub capsized_share: f64,
    pub out_of_range_share: f64,
    pub safe_share: f64,
    pub smallest_kick_deg_s: Option<Kick>,
    pub smallest_heel_deg: Option<Kick>,
    pub parameter: String,
    pub erosion: Vec<Erosion>,
    /// Initial heel and rate in degrees, row by row in the rate, and where each leads.
    #[serde(skip)]
    pub starts: Vec<([f64; 2], Fate)>,
}

/// The ship in one wave, and how its runs are judged.
#[derive(Clone)]
struct Trial {
    /// It starts on the resting orbit, and only its last few periods are counted.
    experiment: Experiment,
    rolling: f64,
    resting_is_stable: bool,
}

impl Trial {
    fn new(case: &Case, work: &Work) -> Result<Self> {
        let (system, section) = (case.system()?, &case.settings.basin);
        let (natural, encounter) = (
            TAU / system.roll.natural_frequency,
            TAU / system.setting.frequency.abs(),
        );
        let (resting, others) = posed(
            (case, &system),
            &|_| Ok(system.setting.clone()),
            (0.04, work),
            |problem| {
                let search = Search::new(problem, Line::ONLY, 0.5, 2).map_err(|problem| {
                    case.fault("sea", format!("{problem}. Change the speed or the wave"))
                })?;
                let resting = search.resting();
                let others = search.rolling(&resting.iter().collect::<Vec<_>>());
                Ok((resting, others))
            },
        )?;
        let (own, decay) = resting.as_ref().map_or((0.0, 0.0), |orbit| {
            (orbit.amplitude(), -orbit.radius().ln() / encounter)
        });
        let nearest = extent(
            others
                .iter()
                .map(|orbit| orbit.amplitude())
                .filter(|&amplitude| amplitude > own),
        )[0];
        let usual = if nearest.is_finite() {
            0.5 * (own + nearest)
        } else {
            1.1 * own + 2f64.to_radians()
        };
        let duration = section
            .duration_s
            .unwrap_or((10.0 / decay.abs()).clamp(60.0 * natural, 600.0 * natural));
        let watched = (4.0 * natural.max(encounter)).min(0.5 * duration);
        if decay > 0.0 && decay * duration < 4.0 {
            case.warn("Disturbances die out so slowly that some runs may count as rolling although they end upright. Raise basin.duration_s.");
        }
        let timing = Timing {
            section: "basin",
            duration: watched,
            warm_up: duration - watched,
            ..Timing::default()
        };
        let start = resting.as_ref().map_or([0.0; 2], |orbit| {
            [0, 1].map(|i| orbit.start()[i] * system.scales()[i])
        });
        Ok(Self {
            experiment: Experiment {
                start,
                ..case.experiment(&timing, false)?
            },
            rolling: section.rolling_deg.map_or(usual, f64::to_radians),
            resting_is_stable: resting.is_some_and(|orbit| orbit.is_stable()),
        })
    }

    fn fates(&self, starts: &[[f64; 2]], work: &Work) -> Result<Vec<Fate>> {
        let kernels = Kernels::new(&self.experiment);
        let batch = |batch: usize| {
            let outcomes = kernels.with(|kernel| {
                kernel.starts =
                    std::array::from_fn(|lane| starts[(batch * LANES + lane) % starts.len()]);
                kernel.run()
            });
            Ok(outcomes.map(|outcome| match outcome.ending {
                Ending::Capsized => Fate::Capsized,
                Ending::OutOfRange => Fate::OutOfRange,
                Ending::Completed if self.resting_is_stable && outcome.peak < self.rolling => {
                    Fate::Upright
                }
                Ending::Completed => Fate::Rolling,
            }))
        };
        Ok(work
            .all("basin", starts.len().div_ceil(LANES), batch)?
            .concat()[..starts.len()]
            .to_vec())
    }

    /// The least change of heel and that of rate, within `window`, that end in rolling when given at this phase.
    fn kicks(&self, phase: f64, window: [f64; 2], work: &Work) -> Result<[Option<f64>; 2]> {
        let (mut later, frequency) = (self.clone(), self.experiment.setting.frequency);
        let time = TAU / frequency.abs() * (1.0 + phase);
        let until_then = Experiment {
            schedule: Schedule::new(self.experiment.schedule.step, 0.0, time),
            ..self.experiment.clone()
        };
        let rest = single::integrate(&until_then, &[])?
            .samples
            .last()
            .map_or(until_then.start, |last| [last.state[0], last.state[1]]);
        later.experiment.setting.advance(frequency * time);
        let least = |which: usize, side: f64| -> Result<Option<f64>> {
            let (mut below, mut found) = (0.0, None);
            for _ in 0..3 {
                let sizes: Vec<f64> =
                    spaced(below, found.unwrap_or(window[which]), LANES).collect();
                let start = |size: &f64| {
                    std::array::from_fn(|i| rest[i] + side * size * f64::from(i == which))
                };
                let fates = later.fates(&sizes[1..].iter().map(start).collect::<Vec<_>>(), work)?;
                let Some(first) = fates.iter().position(|&fate| fate == Fate::Rolling) else {
                    break;
                };
                (below, found) = (sizes[first], Some(sizes[first + 1]));
            }
            Ok(found)
        };
        let either = |which: usize| {
            Ok(least(which, 1.0)?
                .into_iter()
                .chain(least(which, -1.0)?)
                .reduce(f64::min))
        };
        Ok([either(0)?, either(1)?])
    }
}

fn share(fates: &[Fate], counted: &[Fate]) -> f64 {
    fates.iter().filter(|fate| counted.contains(fate)).count() as f64 / fates.len() as f64
}

/// The key that erodes the basin, and its values.
fn eroding(case: &Case) -> Result<(String, Vec<f64>)> {
    let usual = if case.settings.restoring.gm_variation.is_some() {
        "restoring.gm_variation"
    } else {
        "sea.height_m"
    };
    let key = case
        .settings
        .basin
        .parameter
        .clone()
        .unwrap_or(usual.into());
    let own = case.settings.clone().number(&key).and_then(|slot| *slot);
    let values = case
        .settings
        .basin
        .values
        .clone()
        .or(own.map(|own| spaced(0.0, own, 8).collect()))
        .ok_or_else(|| case.missing("basin.values"))?;
    if !values.is_empty() {
        case.check_values(["basin.parameter", "basin.values"], &key, &values)?;
    }
    Ok((key, values))
}

pub fn perform(case: &Case, work: &Work) -> Result<Basin> {
    let (section, (parameter, values)) = (&case.settings.basin, eroding(case)?);
    let range = extent(values.iter().copied().chain(case.settings.sea.height_m));
    let case = &case.steady("basin")?.fitted_for(&[Span {
        key: parameter.clone(),
        range,
    }])?;
    let (trial, roll) = (Trial::new(case, work)?, case.system()?.roll);
    let edge = roll
        .restoring
        .vanishing_angle()
        .unwrap_or(1.0)
        .min(trial.experiment.watch.capsize_angle);
    let escape = roll.natural_frequency
        * (2.0 * integral(|heel| roll.restoring.calm(heel), 0.0, edge, 20)).sqrt();
    let heel = section.heel_deg.map_or(
        (1.15 * edge).min(trial.experiment.watch.capsize_angle),
        f64::to_radians,
    );
    let (window, points) = (
        [
            heel,
            section.rate_deg_s.map_or(1.2 * escape, f64::to_radians),
        ],
        section.points.unwrap_or(96) as usize,
    );
    let centre = |index: usize| (2 * index + 1) as f64 / points as f64 - 1.0;
    let starts: Vec<[f64; 2]> = (0..points * points)
        .map(|i| {
            [
                window[0] * centre(i % points),
                window[1] * centre(i / points),
            ]
        })
        .collect();
    let (fates, safe) = (trial.fates(&starts, work)?, [Fate::Upright, Fate::Rolling]);
    if fates.contains(&Fate::OutOfRange) {
        case.warn(
            "Some runs leave the range of the model or of its GZ table. They count neither as safe nor as capsized.",
        );
    }
    let tried = if trial.resting_is_stable && fates.contains(&Fate::Rolling) {
        PHASES
    } else {
        0
    };
    let kicks = work.all("kicks", tried, |i| {
        trial.kicks(i as f64 / PHASES as f64, window, &work.inner())
    })?;
    let smallest = |which: usize| {
        let found = kicks.iter().zip(0..).filter_map(|(kicks, i)| {
            Some(Kick {
                size: kicks[which]?.to_degrees(),
                phase: f64::from(i) / PHASES as f64,
            })
        });
        found.min_by(|a, b| a.size.total_cmp(&b.size))
    };
    let mut erosion: Vec<Erosion> = Vec::new();
    for &value in values.iter().filter(|_| !work.brief) {
        let fates = Trial::new(&case.with(&parameter, value)?, work)?.fates(&starts, work)?;
        let safe_share = share(&fates, &safe);
        let integrity =
            Some(safe_share / erosion.first().map_or(safe_share, |first| first.safe_share))
                .filter(|ratio| ratio.is_finite());
        erosion.push(Erosion {
            value,
            safe_share,
            upright_share: share(&fates, &[Fate::Upright]),
            integrity,
        });
    }
    Ok(Basin {
        heel_deg: window[0].to_degrees(),
        rate_deg_s: window[1].to_degrees(),
        points,
        duration_s: 3600.0 * trial.experiment.schedule.hours(),
        rolling_deg: trial.rolling.to_degrees(),
        resting_is_stable: trial.resting_is_stable,
        upright_share: share(&fates, &[Fate::Upright]),
        rolling_share: share(&fates, &[Fate::Rolling]),
        capsized_share: share(&fates, &[Fate::Capsized]),
        out_of_range_share: share(&fates, &[Fate::OutOfRange]),
        safe_share: share(&fates, &safe),
        smallest_kick_deg_s: smallest(1),
        smallest_heel_deg: smallest(0),
        parameter,
        erosion,
        starts: starts
            .iter()
            .map(|start| start.map(f64::to_degrees))
            .zip(fates)
            .collect(),
    })
}
