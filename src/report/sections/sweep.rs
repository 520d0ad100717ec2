//! An analysis over one or two keys.

use crate::analysis::sweep::{Point, Sweep};
use crate::numerics::{distinct, extent};
use crate::report::figure::{Classes, Dash, Figure, Marker, Panel, cell_edges, family, rectangle};
use crate::report::words::{label, noun, short};
use crate::report::{Section, Table};
use serde_json::Value;

/// Up to so many values of the second key are drawn as lines, and more as a map.
const MOST_LINES: usize = 6;

fn word(value: &Value) -> String {
    value
        .as_str()
        .map(str::to_owned)
        .or(value.as_f64().map(|number| number.to_string()))
        .unwrap_or_else(|| value.to_string())
}

fn number(point: &Point, name: &str) -> Option<f64> {
    point
        .results
        .get(name)
        .and_then(|value| value.as_f64().or(value.as_bool().map(f64::from)))
}

/// The places of an axis's values, and their names if they are not numbers.
fn places(values: &[Value]) -> (Vec<f64>, Vec<String>) {
    match values.iter().map(Value::as_f64).collect() {
        Some(numbers) => (numbers, Vec::new()),
        None => (
            (0..values.len()).map(|index| index as f64).collect(),
            values.iter().map(word).collect(),
        ),
    }
}

/// The least and the greatest value, and whether they call for a logarithmic scale.
fn range(result: &Sweep, name: &str) -> ([f64; 2], bool) {
    let values = || result.points.iter().filter_map(|point| number(point, name));
    let ([low, high], least) = (
        extent(values()),
        extent(values().filter(|&value| value > 0.0))[0],
    );
    if low >= 0.0 && high > 300.0 * least && !name.ends_with("_deg") {
        ([least.max(1e-12 * high), high], true)
    } else {
        ([low, high], false)
    }
}

fn lines(result: &Sweep, name: &str) -> Panel {
    let (mut panel, (places, names)) = (
        Panel::new(label(&result.keys[0]), label(name)),
        places(&result.values[0]),
    );
    let (joined, ([least, most], logarithmic)) = (names.is_empty(), range(result, name));
    (panel.height, panel.y.logarithmic, panel.x.names) = (
        1100.0 / (1.0 + result.shown.len().min(3) as f64) + 120.0,
        logarithmic,
        names,
    );
    panel.y.range = logarithmic.then_some([0.5 * least, 2.0 * most]);
    for (row, points) in result
        .points
        .chunk_by(|a, b| a.index.get(1) == b.index.get(1))
        .enumerate()
    {
        let title = points[0].index.get(1).map_or(String::new(), |&at| {
            format!(
                "{}: {}",
                label(&result.keys[1]),
                word(&result.values[1][at])
            )
        });
        let value = |point: &Point| {
            number(point, name)
                .filter(|&value| value > 0.0 || !logarithmic)
                .unwrap_or(f64::NAN)
        };
        let mut drawn: Vec<[f64; 2]> = points
            .iter()
            .map(|point| [places[point.index[0]], value(point)])
            .collect();
        drawn.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let marker = [
            Marker::Circle,
            Marker::Square,
            Marker::Up,
            Marker::Diamond,
            Marker::Down,
            Marker::Dot,
        ][row % MOST_LINES];
        panel.line(
            "",
            (family(row).0, Dash::Thin),
            drawn.clone().into_iter().filter(|_| joined),
        );
        panel.markers(
            &title,
            (
                family(row).0,
                if drawn.len() > 80 {
                    Marker::Dot
                } else {
                    marker
                },
            ),
            drawn,
        );
    }
    panel
}

fn map(result: &Sweep, name: &str) -> Figure {
    let (mut panel, (span, logarithmic)) = (
        Panel::new(label(&result.keys[0]), label(&result.keys[1])),
        range(result, name),
    );
    let [(xs, x_names), (ys, y_names)] = [0, 1].map(|axis| places(&result.values[axis]));
    let (columns, rows) = (distinct(xs.clone()), distinct(ys.clone()));
    let cell = |p: &Point| {
        Some((
            rectangle(
                cell_edges(&columns, xs[p.index[0]]),
                cell_edges(&rows, ys[p.index[1]]),
            ),
            number(p, name)?,
        ))
    };
    let whole = |centres: &[f64]| {
        Some(extent(
            centres
                .iter()
                .flat_map(|&centre| cell_edges(centres, centre)),
        ))
    };
    (panel.x.names, panel.y.names, panel.x.range, panel.y.range) =
        (x_names, y_names, whole(&columns), whole(&rows));
    let classes = if logarithmic {
        Classes::decades(span, "")
    } else {
        Classes::round(span, "")
    };
    panel.map(&classes, result.points.iter().filter_map(cell));
    panel.figure(
        format!("sweep-{name}"),
        format!("{}, by {}.", label(name), result.analysis),
    )
}

fn table(result: &Sweep) -> Table {
    let mut table = Table::new("sweep");
    for (axis, (key, values)) in result.keys.iter().zip(&result.values).enumerate() {
        let column = || result.points.iter().map(|point| &values[point.index[axis]]);
        table = if values.iter().all(Value::is_number) {
            table.numbers(key, column().map(Value::as_f64))
        } else {
            table.text(key, column().map(word))
        };
    }
    let mut seen = std::collections::HashSet::new();
    let names = result
        .shown
        .iter()
        .chain(result.points.iter().flat_map(|point| point.results.keys()))
        .filter(|name| seen.insert(*name));
    let table = names.fold(table, |table, name| {
        table.numbers(name, result.points.iter().map(|point| number(point, name)))
    });
    table.text(
        "error",
        result
            .points
            .iter()
            .map(|point| point.error.clone().unwrap_or_default()),
    )
}

pub fn section(result: &Sweep) -> Section {
    let mut section = Section {
        heading: "Sweep",
        tables: vec![table(result)],
        ..Section::default()
    };
    section
        .findings
        .extend(result.partial.then(|| super::PARTIAL.to_owned()));
    let keys: Vec<String> = result.keys.iter().map(|key| noun(key)).collect();
    section.findings.push(format!(
        "{} was run at {} points over {}.",
        result.analysis,
        result.points.len(),
        keys.join(" and ")
    ));
    for name in &result.shown {
        let values = || {
            result
                .points
                .iter()
                .filter_map(|point| Some((number(point, name)?, point)))
        };
        if let Some((most, point)) = values().max_by(|a, b| a.0.total_cmp(&b.0)) {
            let at: Vec<String> = point
                .index
                .iter()
                .enumerate()
                .map(|(axis, &i)| format!("{} {}", keys[axis], word(&result.values[axis][i])))
                .collect();
            section.findings.push(format!(
                "{} runs from {} to {}, which it has at {}.",
                label(name),
                short(extent(values().map(|v| v.0))[0]),
                short(most),
                at.join(" and ")
            ));
        }
    }
    if result
        .values
        .get(1)
        .is_some_and(|values| values.len() > MOST_LINES)
    {
        section.figures = result.shown.iter().map(|name| map(result, name)).collect();
    } else if !result.shown.is_empty() {
        let panels: Vec<Panel> = result
            .shown
            .iter()
            .map(|name| lines(result, name))
            .collect();
        let zeros = if panels.iter().any(|panel| panel.y.logarithmic) {
            " A logarithmic axis leaves out zeros."
        } else {
            ""
        };
        section.figures.push(Figure::new(
            "sweep",
            format!(
                "Results of {} over {}.{zeros}",
                result.analysis,
                keys.join(" and ")
            ),
            panels,
        ));
    }
    section
}
