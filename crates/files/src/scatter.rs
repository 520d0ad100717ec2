//! Scatter tables, as a grid or as a list of sea states.

use super::at_line;
use super::table::units::{self, Dimension};
use super::table::{Columns, Grid, Table, has_word, words};
use crate::error::{Result, refuse};
use crate::limits::SEA_STATES;
use crate::sea::{climate::SeaState, spectrum::PeriodKind};
use std::ops::RangeInclusive;

const HEIGHT: &[&str] = &["hs", "hm0", "hmo", "hsig", "swh", "height", "heights", "h"];
const PERIOD: &[&str] = &[
    "tz", "tp", "t0m1", "te", "t02", "tm02", "t01", "tm01", "t1", "tm", "period", "periods", "t",
];
const WEIGHT: &[&str] = &[
    "count",
    "counts",
    "occurrences",
    "occurrence",
    "probability",
    "prob",
    "share",
    "fraction",
    "hours",
    "observations",
    "number",
    "freq",
    "weight",
    "percent",
    "frequency",
    "n",
    "p",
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

/// The heights in metres and the periods in seconds beyond which a value must be a mistake.
const SOUND_HEIGHTS: RangeInclusive<f64> = 0.0..=50.0;
const SOUND_PERIODS: RangeInclusive<f64> = 0.1..=200.0;
/// Height over period squared, in m/s², of a wave a sixth as high as long. It would have broken.
const BREAKING: f64 = 0.25;
/// The share of a table that may be so steep, since coarse classes put a few seas there.
const MOST_BREAKING: f64 = 0.1;

/// What the scenario says about a table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hints {
    pub period: Option<PeriodKind>,
    pub rows_are_heights: Option<bool>,
}

/// What a scatter table holds.
pub struct Scatter {
    /// The sea states that occur, with weights on the file's own scale.
    pub states: Vec<SeaState>,
    pub period_kind: PeriodKind,
}

/// A table as it was read, before it is checked.
struct Unchecked {
    entries: Vec<Entry>,
    period_kind: PeriodKind,
}

struct Entry {
    line: usize,
    state: SeaState,
}

/// Reads either kind of table.
pub fn read(bytes: &[u8], hints: Hints) -> Result<Scatter> {
    let table = Table::parse(bytes)?;
    let unchecked = match from_list(&table, hints)? {
        Some(listed) => listed,
        None => from_grid(&table.grid()?, hints)?,
    };
    let states = occurring(unchecked.entries)?;
    check_steepness(&states)?;
    Ok(Scatter {
        states,
        period_kind: unchecked.period_kind,
    })
}

/// The column of a list that holds the weights. A lone third column in per cent needs no known name.
fn weight_column(columns: &Columns, others: [usize; 2]) -> Result<usize> {
    let rest: Vec<usize> = (0..columns.names.len())
        .filter(|column| !others.contains(column))
        .collect();
    let is_share = |column: usize| columns.names[column].contains('%');
    match (columns.find(WEIGHT, PERIOD)?, &rest[..]) {
        (Some(column), _) if rest.contains(&column) => Ok(column),
        (_, &[only]) if is_share(only) => Ok(only),
        _ => refuse!(
            "lists sea states, but none of its columns {:?} says how often each occurs. Name that \
             one \"count\" or \"probability\"",
            columns.names
        ),
    }
}

/// There is none unless the table has a column of heights and one of periods, and no axis across.
fn from_list(table: &Table, hints: Hints) -> Result<Option<Unchecked>> {
    let Ok(columns) = table.clone().columns() else {
        return Ok(None);
    };
    let names = |wanted: &[&str], except: &[&str]| {
        let is_meant = |name: &&String| has_word(name, wanted) && !has_word(name, except);
        columns.names.iter().filter(is_meant).count()
    };
    let has_value = |name: &&String| name.contains(['=', ':']) || name.parse::<f64>().is_ok();
    let has_axis = columns.names.iter().filter(has_value).count() >= 2;
    let is_unnamed = |name: &String| name.is_empty();
    let is_grid = has_axis || (columns.names.len() > 3 && columns.names.iter().any(is_unnamed));
    if is_grid || names(HEIGHT, PERIOD) == 0 || names(PERIOD, HEIGHT) == 0 {
        return Ok(None);
    }
    let (Some(height_column), Some(period_column)) =
        (columns.find(HEIGHT, PERIOD)?, columns.find(PERIOD, HEIGHT)?)
    else {
        return Ok(None);
    };
    let weight_column = weight_column(&columns, [height_column, period_column])?;

    let heights = columns.lengths(height_column)?;
    let periods = columns.times(period_column)?;
    let weights = columns.values(weight_column)?;
    let entry = |row: usize| Entry {
        line: columns.line(row),
        state: SeaState {
            height: heights[row],
            period: periods[row],
            weight: weights[row],
        },
    };
    Ok(Some(Unchecked {
        entries: (0..heights.len()).map(entry).collect(),
        period_kind: period_kind(&[&columns.names[period_column]], hints.period)?,
    }))
}

fn from_grid(grid: &Grid, hints: Hints) -> Result<Unchecked> {
    let Some(rows_are_heights) = hints.rows_are_heights.or(rows_are_heights(grid)) else {
        refuse!(
            "does not say which axis is the wave height. Write Hs/Tz in its corner, rows first, or \
             set climate.rows"
        );
    };
    let labels = grid.labels();
    units::check_known(&labels, Dimension::Length)?;
    let unit = match units::among(&labels, Dimension::Length)? {
        Some(unit) => unit,
        None => units::of_titles(&grid.notes)?.unwrap_or(1.0),
    };
    let mut entries = Vec::new();
    for row in &grid.rows {
        for (&column, weight) in grid.columns.iter().zip(&row.values) {
            let height = if rows_are_heights { row.key } else { column };
            let period = if rows_are_heights { column } else { row.key };
            entries.push(Entry {
                line: row.line,
                state: SeaState {
                    height: height * unit,
                    period,
                    weight: weight.unwrap_or(0.0),
                },
            });
        }
    }
    Ok(Unchecked {
        entries,
        period_kind: period_kind(&[&labels, &grid.notes], hints.period)?,
    })
}

/// Whether a label names the height, if it names either that or the period.
fn names_height(label: &str) -> Option<bool> {
    let has_height = has_word(label, HEIGHT);
    (has_height != has_word(label, PERIOD)).then_some(has_height)
}

/// Whether the rows are heights, if the grid says so.
fn rows_are_heights(grid: &Grid) -> Option<bool> {
    if let Some(rows_are_heights) = names_height(&grid.row_label) {
        return Some(rows_are_heights);
    }
    if let Some(columns_are_heights) = names_height(&grid.column_label) {
        return Some(!columns_are_heights);
    }
    // A corner that names both axes names the rows first.
    words(&grid.corner).find_map(names_height)
}

/// The kinds of period in the first of `labels` that names any.
fn stated_kinds(labels: &[&str]) -> Vec<PeriodKind> {
    let mut kinds = Vec::new();
    for label in labels {
        for (kind, names) in KINDS {
            if has_word(label, names) {
                kinds.push(kind);
            }
        }
        if !kinds.is_empty() {
            break;
        }
    }
    kinds
}

fn period_kind(labels: &[&str], hint: Option<PeriodKind>) -> Result<PeriodKind> {
    match (&stated_kinds(labels)[..], hint) {
        (&[stated], Some(hint)) if stated != hint => {
            refuse!("its header and climate.period name different periods. Remove one")
        }
        (_, Some(hint)) => Ok(hint),
        (&[stated], None) => Ok(stated),
        _ => refuse!(
            "does not say which period it gives. Set climate.period to \"tz\", \"tp\", \"t0m1\" or \
             \"t01\""
        ),
    }
}

/// The sea states that have a weight, each of which must be possible.
fn occurring(entries: Vec<Entry>) -> Result<Vec<SeaState>> {
    let mut states = Vec::new();
    for Entry { line, state } in entries {
        if state.weight == 0.0 {
            continue;
        }
        let is_sound = state.weight > 0.0
            && SOUND_HEIGHTS.contains(&state.height)
            && SOUND_PERIODS.contains(&state.period);
        if !is_sound {
            let problem = format!(
                "a sea state of {} m and {} s cannot occur {} times. Correct it",
                state.height, state.period, state.weight
            );
            return Err(at_line(line, problem));
        }
        states.push(state);
    }
    if !(1..=SEA_STATES).contains(&states.len()) {
        refuse!(
            "has {} sea states that occur. Give 1 to {SEA_STATES}",
            states.len()
        );
    }
    Ok(states)
}

fn check_steepness(states: &[SeaState]) -> Result<()> {
    let mut total = 0.0;
    let mut breaking = 0.0;
    for state in states {
        total += state.weight;
        if state.height > BREAKING * state.period * state.period {
            breaking += state.weight;
        }
    }
    if breaking > MOST_BREAKING * total {
        refuse!(
            "many of its seas are steeper than waves can be, so its axes may be swapped. Set \
             climate.rows to \"height\" or \"period\""
        );
    }
    Ok(())
}
