//! Scatter tables, as a grid or as a list of sea states.

use super::at_line;
use super::table::{Table, has_word, length_unit};
use crate::error::{Result, refuse};
use crate::input::limits::SEA_STATES;
use crate::sea::{climate::SeaState, spectrum::PeriodKind};

const HEIGHT: &[&str] = &["hs", "hm0", "hmo", "hsig", "swh", "height", "heights", "h"];
const PERIOD: &[&str] = &[
    "tz", "tp", "t0m1", "te", "t02", "tm02", "t01", "tm01", "t1", "tm", "period", "periods", "t",
];
const KINDS: [(PeriodKind, &[&str]); 4] = [
    (
        PeriodKind::ZeroCrossing,
        &["tz", "t02", "tm02", "crossing", "upcrossing"],
    ),
    (PeriodKind::Peak, &["tp", "peak", "modal"]),
    (PeriodKind::Energy, &["t0m1", "te", "energy"]),
    (PeriodKind::Mean, &["t01", "tm01", "t1"]),
];

/// What the scenario says about a table.
#[derive(Debug, Clone, Copy)]
pub struct Hints {
    pub period: Option<PeriodKind>,
    pub rows_are_heights: Option<bool>,
}

/// The kind of period that the first of `labels` to name one names.
fn period_kind(labels: &[&str], hint: Option<PeriodKind>) -> Result<PeriodKind> {
    let named = |label: &&str| {
        KINDS
            .iter()
            .filter(|kind| has_word(label, kind.1))
            .map(|kind| kind.0)
            .collect::<Vec<_>>()
    };
    match (
        &labels
            .iter()
            .map(named)
            .find(|kinds| !kinds.is_empty())
            .unwrap_or_default()[..],
        hint,
    ) {
        (&[stated], Some(hint)) if stated != hint => {
            refuse!("its header and climate.period name different periods. Remove one")
        }
        (_, Some(kind)) | (&[kind], None) => Ok(kind),
        _ => refuse!(
            "does not say which period it gives. Set climate.period to \"tz\", \"tp\", \"t0m1\" or \"t01\""
        ),
    }
}

/// Whether the rows are heights. A corner that names both axes names the rows first.
fn rows_are_heights(corner: &str, row_label: &str, column_label: &str) -> Option<bool> {
    let only = |label: &str| {
        (has_word(label, HEIGHT) != has_word(label, PERIOD)).then(|| has_word(label, HEIGHT))
    };
    let by_corner = corner.split(|c: char| !c.is_alphanumeric()).find_map(only);
    only(row_label)
        .or(only(column_label).map(|heights| !heights))
        .or(by_corner)
}

type Listed = (Vec<(usize, SeaState)>, PeriodKind);

fn list(table: &Table, hints: Hints) -> Result<Option<Listed>> {
    let Ok(columns) = table.clone().columns() else {
        return Ok(None);
    };
    let weights = [
        "count",
        "counts",
        "occurrences",
        "occurrence",
        "probability",
        "weight",
        "percent",
        "frequency",
        "n",
        "p",
    ];
    let found = [
        columns.find(HEIGHT, PERIOD),
        columns.find(PERIOD, HEIGHT),
        columns.find(&weights, PERIOD),
    ];
    let [Ok(Some(height)), Ok(Some(period)), Ok(Some(weight))] = found else {
        return Ok(None);
    };
    let (heights, periods, weights) = (
        columns.values(height)?,
        columns.values(period)?,
        columns.values(weight)?,
    );
    let unit = columns.length_unit(height);
    let state = |i: usize| {
        (
            columns.line(i),
            SeaState {
                height: heights[i] * unit,
                period: periods[i],
                weight: weights[i],
            },
        )
    };
    Ok(Some((
        (0..heights.len()).map(state).collect(),
        period_kind(&[&columns.names[period]], hints.period)?,
    )))
}

fn grid(table: Table, hints: Hints) -> Result<Listed> {
    let grid = table.grid()?;
    let stated = rows_are_heights(&grid.corner, &grid.row_label, &grid.column_label);
    let Some(by_height) = hints.rows_are_heights.or(stated) else {
        refuse!(
            "does not say which axis is the wave height. Write Hs/Tz in its corner, rows first, or set climate.rows"
        );
    };
    let labels = format!("{} {} {}", grid.corner, grid.row_label, grid.column_label);
    let unit = length_unit(&labels);
    let mut states = Vec::new();
    for row in &grid.rows {
        for (&column, weight) in grid.columns.iter().zip(&row.values) {
            let (height, period) = if by_height {
                (row.key, column)
            } else {
                (column, row.key)
            };
            states.push((
                row.line,
                SeaState {
                    height: height * unit,
                    period,
                    weight: weight.unwrap_or(0.0),
                },
            ));
        }
    }
    Ok((states, period_kind(&[&labels, &grid.notes], hints.period)?))
}

/// What a scatter table holds.
pub struct Scatter {
    /// The sea states that occur, with weights on the file's own scale.
    pub states: Vec<SeaState>,
    pub period_kind: PeriodKind,
}

pub fn read(bytes: &[u8], hints: Hints) -> Result<Scatter> {
    let table = Table::parse(bytes)?;
    let (mut states, kind) = list(&table, hints)?.map_or_else(|| grid(table, hints), Ok)?;
    states.retain(|state| state.1.weight != 0.0);
    let sound = |s: &SeaState| {
        s.weight > 0.0 && (0.0..=50.0).contains(&s.height) && (0.1..=200.0).contains(&s.period)
    };
    if let Some((line, state)) = states.iter().find(|state| !sound(&state.1)) {
        let SeaState {
            height,
            period,
            weight,
        } = state;
        return Err(at_line(
            *line,
            format!(
                "a sea state of {height} m and {period} s cannot occur {weight} times. Correct it"
            ),
        ));
    }
    if !(1..=SEA_STATES).contains(&states.len()) {
        refuse!(
            "has {} sea states that occur. Give 1 to {SEA_STATES}",
            states.len()
        );
    }
    let states: Vec<SeaState> = states.into_iter().map(|state| state.1).collect();
    let breaking = states
        .iter()
        .filter(|s| s.height > 0.25 * s.period * s.period)
        .map(|s| s.weight)
        .sum::<f64>();
    if breaking > 0.1 * states.iter().map(|s| s.weight).sum::<f64>() {
        refuse!(
            "many of its seas are steeper than waves can be, so its axes may be swapped. Set climate.rows to \"height\" or \"period\""
        );
    }
    Ok(Scatter {
        states,
        period_kind: kind,
    })
}
