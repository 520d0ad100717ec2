//! What `branch`, `boundary` and `basin` share: the scenario as a continuation problem.
//!
//! The continuation's watched state is roll, and its escape is a capsize.

pub mod formulae;
pub mod stand_in;

use super::work::Work;
use crate::analysis::variation::MIDDLE;
use crate::analysis::variation::Variation;
use crate::continuation::trace::{Curve, End};
use crate::continuation::{Problem, flow::Flow};
use crate::dynamics::Setting;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::model::limits;
use crate::model::system::System;
use serde::{Serialize, Serializer};

/// Where GZ does not vanish, orbits are searched for up to this amplitude in radians.
const USUAL_SEARCH_REACH: f64 = 1.2;

/// Hands `task` the problem of the model in `system`, with the setting that `setting` gives for any
/// parameters, and with `step` as the longest step along a curve.
pub fn posed<T>(
    case: &Case,
    system: &System,
    setting: &(dyn Fn([f64; 2]) -> Result<Setting> + Sync),
    step: f64,
    work: &Work,
    task: impl FnOnce(Problem) -> Result<T>,
) -> Result<T> {
    let watch = limits::watch(case.situation(), &system.roll)?;
    let flow = &Flow {
        model: &system.model,
        setting,
        states: &system.states(),
    };
    let cancelled = &|| work.is_cancelled();
    let vanishing_angle = system.roll.restoring.vanishing_angle();
    let search_to = vanishing_angle
        .unwrap_or(USUAL_SEARCH_REACH)
        .min(watch.escape_limit);
    task(Problem {
        flow,
        rest: watch.mean,
        escape: watch.escape_limit,
        search_to,
        step,
        cancelled,
    })
}

/// Hands `task` the problem of a variation.
pub fn solve<T>(
    variation: &Variation,
    step: f64,
    work: &Work,
    task: impl FnOnce(Problem) -> Result<T>,
) -> Result<T> {
    let system = variation.system(MIDDLE)?;
    let setting = |shares: [f64; 2]| Ok(variation.system(shares)?.setting);
    posed(&variation.case, &system, &setting, step, work, task)
}

/// The shares of the first span at which the values `at` of the scenario's `key` lie.
pub fn shares(variation: &Variation, key: &str, at: &[f64]) -> Result<Vec<f64>> {
    let span = &variation.spans[0];
    let [low, high] = span.range;
    let mut shares = Vec::new();
    for &value in at {
        if !(low..=high).contains(&value) {
            let problem = format!(
                "{key} holds {value}, outside the range {:?}. Widen the range",
                span.range
            );
            return Err(Error::bad_value(key, problem));
        }
        shares.push(span.share(value));
    }
    Ok(shares)
}

/// The regular wave, where it is not what varies.
#[derive(Serialize)]
pub struct WaveUsed {
    pub height_m: Option<f64>,
    pub length_m: Option<f64>,
    pub frequency_ratio: Option<f64>,
}

pub fn wave_used(variation: &Variation) -> WaveUsed {
    let sea = &variation.case.settings().sea;
    let is_fixed = |key: &str| variation.spans.iter().all(|span| &*span.key != key);
    WaveUsed {
        height_m: sea.height_m.filter(|_| is_fixed("sea.height_m")),
        length_m: sea.length_m.filter(|_| is_fixed("sea.length_m")),
        frequency_ratio: sea
            .frequency_ratio
            .filter(|_| is_fixed("sea.frequency_ratio")),
    }
}

/// Why a curve begins or ends, as results give it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CurveEnd {
    Range,
    Capsize,
    ModelRange,
    Closed,
    Bifurcation,
    Failed,
}

impl CurveEnd {
    /// The beginning and the end of a curve.
    pub fn both(curve: &Curve) -> [Self; 2] {
        curve.ends.each_ref().map(|end| match end {
            End::Range => Self::Range,
            End::Escape => Self::Capsize,
            End::ModelRange => Self::ModelRange,
            End::Closed => Self::Closed,
            End::Joined => Self::Bifurcation,
            End::Failed(_) => Self::Failed,
        })
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Range => "range",
            Self::Capsize => "capsize",
            Self::ModelRange => "model-range",
            Self::Closed => "closed",
            Self::Bifurcation => "bifurcation",
            Self::Failed => "failed",
        }
    }
}

impl Serialize for CurveEnd {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(self.word())
    }
}

/// Warns if a curve was cut short.
pub fn warn_if_incomplete(case: &Case, curve: &Curve) {
    for end in &curve.ends {
        match end {
            End::Failed(reason) => case.warn(format!(
                "A curve is incomplete: {reason}. The part that was traced is given."
            )),
            End::ModelRange => case.warn(
                "A curve ends where the motion leaves the range of the model or of its GZ table. \
                 That is not a capsize.",
            ),
            _ => {}
        }
    }
}

/// Warns of the parts that could not be surveyed.
pub fn warn_of_gaps(case: &Case, gaps: &[String]) {
    for gap in gaps {
        case.warn(format!("Some orbits may be missing: {gap}."));
    }
}
