//! The axes of a sweep, as overrides of the scenario.

use super::Case;
use crate::error::Result;
use crate::input::limits::SWEEP_POINTS;
use crate::numerics::spaced;
use serde_json::Value;

/// One axis: a key with its values, or named cases.
pub struct Axis {
    /// The key, or `case`.
    pub key: String,
    /// Numbers or words.
    pub values: Vec<Value>,
    /// For each value, the keys that it sets.
    overrides: Vec<Vec<(String, toml::Value)>>,
}

/// The leaves of nested tables, under their dotted paths.
fn leaves(path: &str, value: toml::Value) -> Vec<(String, toml::Value)> {
    match value {
        toml::Value::Table(table) => table
            .into_iter()
            .flat_map(|(key, item)| leaves(format!("{path}.{key}").trim_start_matches('.'), item))
            .collect(),
        leaf => vec![(path.to_owned(), leaf)],
    }
}

impl Axis {
    /// `case` at one of the values.
    pub fn apply(&self, case: &Case, index: usize) -> Result<Case> {
        self.overrides[index]
            .iter()
            .try_fold(case.clone(), |case, (key, value)| {
                case.with(key, value.clone())
            })
    }
}

impl Case {
    fn checked_axis(&self, place: &str, key: &str, named: Vec<(Value, Value)>) -> Result<Axis> {
        let path = if key == "case" { "" } else { key };
        let mut axis = Axis {
            key: key.to_owned(),
            values: Vec::new(),
            overrides: Vec::new(),
        };
        for (label, value) in named {
            let typed = toml::Value::try_from(&value)
                .ok()
                .filter(|typed| typed.is_table() == path.is_empty());
            let wanted = if path.is_empty() {
                "a table of keys"
            } else {
                "a number or a word"
            };
            axis.overrides.push(leaves(
                path,
                typed.ok_or_else(|| {
                    self.fault(place, format!("{place} holds {value}. Give {wanted}"))
                })?,
            ));
            axis.values.push(label);
            if let Err(problem) = axis.apply(self, axis.values.len() - 1) {
                return Err(self.fault(place, format!("{place}: {}", self.reason(&problem))));
            }
        }
        if axis
            .overrides
            .iter()
            .flatten()
            .any(|(key, _)| key.starts_with("sweep") || key.ends_with(".file"))
            || axis.values.is_empty()
        {
            return Err(self.fault(
                place,
                format!("{place} must set something, and neither a file nor the sweep itself. Choose other keys"),
            ));
        }
        Ok(axis)
    }

    /// The first axis, and the second if there is one.
    pub fn sweep_axes(&self) -> Result<Vec<Axis>> {
        let s = &self.settings.sweep;
        self.either(("sweep.x", &s.x), ("sweep.cases", &s.cases))?;
        let given = [
            ("x", &s.x, &s.x_values, s.x_range, s.x_points),
            ("y", &s.y, &s.y_values, s.y_range, s.y_points),
        ];
        let lengths = given.map(|axis| {
            axis.1.as_ref().map_or(1, |_| {
                axis.2
                    .as_ref()
                    .map_or(axis.4.unwrap_or(11) as usize, Vec::len)
            })
        });
        let points = lengths[0] * lengths[1] * s.cases.as_ref().map_or(1, |cases| cases.len());
        if points > SWEEP_POINTS {
            return Err(self.fault(
                "sweep",
                format!("the sweep has {points} points, and {SWEEP_POINTS} is the limit. Split it, or thin it out"),
            ));
        }
        if s.x.is_some() && s.x == s.y {
            return Err(self.fault(
                "sweep.y",
                "sweep.x and sweep.y are the same key. Change one",
            ));
        }
        let named = s.cases.iter().map(|cases| {
            cases
                .iter()
                .map(|(name, keys)| (name.as_str().into(), keys.clone()))
                .collect()
        });
        let mut axes = named
            .map(|named| self.checked_axis("sweep.cases", "case", named))
            .collect::<Result<Vec<Axis>>>()?;
        for ((name, key, values, range, _), length) in given.into_iter().zip(lengths) {
            let (place, listed) = (format!("sweep.{name}"), format!("sweep.{name}_values"));
            let Some(key) = key else {
                if axes.is_empty() || (name == "y" && (values.is_some() || range.is_some())) {
                    return Err(self.missing(&place));
                }
                continue;
            };
            self.either((&listed, values), (&format!("{place}_range"), &range))?;
            let tidy = |value: f64| Value::from(format!("{value:.11e}").parse().unwrap_or(value));
            let values = values
                .clone()
                .or(range.map(|[from, to]| spaced(from, to, length - 1).map(tidy).collect()));
            axes.push(
                self.checked_axis(
                    &place,
                    key,
                    values
                        .ok_or_else(|| self.missing(&listed))?
                        .into_iter()
                        .map(|v| (v.clone(), v))
                        .collect(),
                )?,
            );
        }
        Ok(axes)
    }
}
