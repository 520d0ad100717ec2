//! `sweep`: another analysis over one or two keys.

use super::Analysis;
use super::ledger::Share;
use super::work::Work;
use crate::error::{Error, ErrorKind, Result};
use crate::input::case::{Case, Span, need};
use crate::input::schema::nearest;
use crate::numerics::extent;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// One point of the grid.
#[derive(Serialize, Deserialize)]
pub struct Point {
    /// Its index on each axis.
    pub index: Vec<usize>,
    /// The analysis's numbers and flags, by their dotted path.
    pub results: Map<String, Value>,
    /// Why there are none.
    pub error: Option<String>,
}

#[derive(Serialize)]
pub struct Sweep {
    pub analysis: &'static str,
    /// The key of each axis, or `case`.
    pub keys: Vec<String>,
    /// The values on each.
    pub values: Vec<Vec<Value>>,
    /// The results that are drawn.
    pub shown: Vec<String>,
    /// Whether the run was interrupted before all points were done.
    pub partial: bool,
    pub points: Vec<Point>,
}

/// Gathers the numbers and flags of a summary, with those of short lists.
fn gather(path: &str, value: &Value, found: &mut Map<String, Value>) {
    let inner = |name: &dyn std::fmt::Display| {
        if path.is_empty() {
            name.to_string()
        } else {
            format!("{path}.{name}")
        }
    };
    match value {
        Value::Object(entries) => entries
            .iter()
            .for_each(|(key, item)| gather(&inner(key), item, found)),
        Value::Array(items)
            if items.len() <= 8
                && !["checks", "curves", "formula_errors", "polynomial_fits"].contains(&path) =>
        {
            items
                .iter()
                .zip(0..)
                .for_each(|(item, index)| gather(&inner(&index), item, found));
        }
        Value::Number(_) | Value::Bool(_) => _ = found.insert(path.to_owned(), value.clone()),
        _ => {}
    }
}

fn main_results(analysis: Analysis) -> &'static [&'static str] {
    match analysis {
        Analysis::Gz => &["gm_m", "max_gz_m", "wave.gm_variation"],
        Analysis::Estimate | Analysis::Decay => &[
            "natural_period_s",
            "damping.equivalent_ratio",
            "equivalent_ratio",
            "wave_slope_at_resonance",
        ],
        Analysis::Simulate => &["max_roll_deg", "steady_amplitude_deg"],
        Analysis::MonteCarlo => &["probability", "roll_std_deg"],
        Analysis::Branch => &["onsets.0", "folds.0.parameter"],
        Analysis::Boundary => &["lowest_onset.1", "coexistence_share"],
        Analysis::Basin => &["safe_share", "rolling_share"],
        Analysis::Assess => &[
            "dead_ship.index",
            "acceleration.index",
            "crest_time.ratio",
            "parametric_roll.c2",
            "pure_loss.cr1",
            "weather.area_ratio",
        ],
        Analysis::Limits => &["oli1", "oli2"],
        _ => &[],
    }
}

fn shown(case: &Case, analysis: Analysis, points: &[Point]) -> Vec<String> {
    let exists = |name: &str| points.iter().any(|point| point.results.contains_key(name));
    let names = || {
        points
            .iter()
            .take(50)
            .flat_map(|point| point.results.keys())
    };
    let mut shown = case.settings.sweep.results.clone().unwrap_or_default();
    for name in shown.extract_if(.., |name| !exists(name)) {
        let near = nearest(&name, names().map(String::as_str)).unwrap_or_default();
        case.warn(format!(
            "No point has the result {name} of sweep.results. Did you mean {near}? The table has them all."
        ));
    }
    if shown.is_empty() {
        shown = main_results(analysis)
            .iter()
            .filter(|name| exists(name))
            .take(3)
            .map(|&name| name.to_owned())
            .collect();
    }
    if shown.is_empty() {
        let varies = |name: &&String| {
            points
                .iter()
                .any(|point| point.results.get(*name) != points[0].results.get(*name))
        };
        shown.extend(names().find(varies).or(names().next()).cloned());
    }
    shown
}

pub fn perform(case: &Case, work: &Work) -> Result<Sweep> {
    let named = need!(case, sweep.analysis)?
        .parse::<Analysis>()
        .map_err(|problem| case.fault("sweep.analysis", problem.to_string()))?;
    if named == Analysis::Sweep {
        return Err(case.fault(
            "sweep.analysis",
            "a sweep cannot sweep itself. Name another analysis, and use sweep.y for a second key",
        ));
    }
    let (axes, in_time) = (
        case.sweep_axes()?,
        matches!(named, Analysis::Simulate | Analysis::MonteCarlo),
    );
    let span = |axis: &_| {
        let crate::input::case::Axis { key, values, .. } = axis;
        Span {
            key: key.clone(),
            range: extent(values.iter().filter_map(Value::as_f64)),
        }
    };
    let base = if in_time {
        case.clone()
            .fitted_for(&axes.iter().map(span).collect::<Vec<_>>())?
    } else {
        case.clone()
    };
    let (count, columns) = (
        axes.iter().map(|axis| axis.values.len()).product::<usize>(),
        axes[0].values.len(),
    );
    let index =
        |task: u64| [task as usize % columns, task as usize / columns][..axes.len()].to_vec();
    let at = |task: u64| {
        axes.iter()
            .zip(index(task))
            .try_fold(base.aside(), |case, (axis, index)| axis.apply(&case, index))
    };
    if in_time && work.share() == Share::Preparation {
        let same_hull = (0..count as u64)
            .filter_map(|task| at(task).ok())
            .filter(|point| point.hull_label() == base.hull_label());
        same_hull
            .take_while(|_| !work.is_cancelled())
            .for_each(|point| drop(point.system()));
    }
    let point = |task: u64| {
        let (own, mut results) = (at(task)?, Map::new());
        let error = match super::perform(named, &own, &work.inner()) {
            Ok(finding) => serde_json::to_value(finding)
                .map(|summary| gather("", &summary, &mut results))
                .err()
                .map(|e| e.to_string()),
            Err(problem) if problem.kind() == ErrorKind::Interrupted => return Err(problem),
            Err(problem) => Some(problem.to_string()),
        };
        // An analysis that was cut short may have returned a part.
        work.check()?;
        Ok((
            Point {
                index: index(task),
                results,
                error,
            },
            own.take_warnings(),
        ))
    };
    let (points, warnings): (Vec<Point>, Vec<Vec<String>>) = work
        .shared("sweep", 0..count as u64, point)?
        .into_iter()
        .map(|task| task.1)
        .unzip();
    let errors: Vec<&String> = points
        .iter()
        .filter_map(|point| point.error.as_ref())
        .collect();
    if errors.len() == points.len() {
        return Err(errors
            .first()
            .map_or_else(Error::interrupted, |&first| Error::input(first)));
    }
    errors.first().into_iter().for_each(|first| {
        case.warn(format!(
            "{} of {count} points have no result. The first: {first}",
            errors.len()
        ))
    });
    warnings
        .concat()
        .into_iter()
        .for_each(|warning| case.warn(warning));
    let (keys, values) = axes.into_iter().map(|axis| (axis.key, axis.values)).unzip();
    Ok(Sweep {
        analysis: named.name(),
        keys,
        values,
        shown: shown(case, named, &points),
        partial: points.len() < count,
        points,
    })
}
