//! Tables of offsets: half-breadths over stations and waterlines, or a list of points.

use super::{Surface, lofted};
use crate::error::{Result, refuse};
use crate::hull::sections::Offset;
use crate::hull::stations::{Station, in_order};
use crate::input::files::at_line;
use crate::input::files::table::{Columns, Table, has_word, length_unit};
use crate::numerics::{distinct, extent};

const STATION: &[&str] = &[
    "x", "station", "stations", "stn", "frame", "frames", "section", "sections",
];
const WATERLINE: &[&str] = &["z", "waterline", "waterlines", "wl", "height", "heights"];

/// The columns of x, y and z, if the table is a list of points.
fn coordinates(columns: &Columns) -> Option<[usize; 3]> {
    let words: [&[&str]; 3] = [
        STATION,
        &["y", "half", "halfbreadth", "breadth", "offset"],
        WATERLINE,
    ];
    let [x, y, z] = [0, 1, 2].map(|axis| columns.require(words[axis], &[], (axis, 3)).ok());
    let found = [x?, y?, z?];
    let repeats = columns
        .values(x?)
        .map_or(!columns.names[y?].is_empty(), |stations| {
            distinct(stations.clone()).len() < stations.len()
        });
    (x != y && y != z && x != z && repeats).then_some(found)
}

/// The stations, the unit, and the label of x.
type Offsets = (Vec<Station>, f64, String);

fn list(columns: &Columns, found: [usize; 3]) -> Result<Offsets> {
    let [x, y, z] = found.map(|column| columns.values(column));
    let ((x, y, z), [along, across, up]) = (
        (x?, y?, z?),
        found.map(|column| columns.length_unit(column)),
    );
    let mut points: Vec<(f64, Offset)> = (0..x.len())
        .map(|i| (x[i], Offset::new(y[i] * across / along, z[i] * up / along)))
        .collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let station = |points: &[(f64, Offset)]| {
        (
            points[0].0,
            in_order(points.iter().map(|point| point.1).collect()),
        )
    };
    let stations: Vec<Station> = points.chunk_by(|a, b| a.0 == b.0).map(station).collect();
    if let Some(lone) = stations
        .iter()
        .rev()
        .skip(1)
        .rev()
        .skip(1)
        .find(|station| station.1.len() < 2)
    {
        refuse!(
            "has only one point at x = {}. Give whole sections, each at one x",
            lone.0
        );
    }
    Ok((stations, along, columns.names[found[0]].clone()))
}

fn grid(table: Table, spacing: Option<f64>) -> Result<Offsets> {
    let grid = table.grid()?;
    if let Some(row) = grid
        .rows
        .iter()
        .find(|row| row.values.iter().flatten().any(|&value| value < 0.0))
    {
        return Err(at_line(
            row.line,
            "a half-breadth is negative. Give them all as positive, or name the columns x, y and z",
        ));
    }
    let keys: Vec<f64> = grid.rows.iter().map(|row| row.key).collect();
    let span =
        |values: &[f64]| extent(values.iter().copied())[1] - extent(values.iter().copied())[0];
    let names = |label: &str| {
        (has_word(label, STATION) != has_word(label, WATERLINE)).then(|| has_word(label, STATION))
    };
    let ([down, across], in_corner) = (
        [span(&keys), span(&grid.columns)],
        grid.corner
            .split(|c: char| !c.is_alphanumeric())
            .filter_map(names)
            .collect::<Vec<_>>(),
    );
    let numbered =
        |span: f64| (span == 10.0 || span == 20.0) && has_word(&grid.corner, &STATION[1..]);
    // After a label on one axis alone, the stations are what reaches much further. A corner names the rows first.
    let by_rows = match (
        names(&grid.row_label).or(names(&grid.column_label).map(|stations| !stations)),
        &in_corner[..],
    ) {
        (Some(stated), _) => stated,
        _ if numbered(down) != numbered(across) && spacing.is_some() => numbered(down),
        _ if down.max(across) > 2.5 * down.min(across) && spacing.is_none() => down > across,
        (_, &[first, second]) if first != second => first,
        _ if numbered(down) != numbered(across) => numbered(down),
        _ => refuse!(
            "does not say which axis has the stations. Write x/z or z/x in its corner, rows first"
        ),
    };
    let (xs, zs) = if by_rows {
        (&keys, &grid.columns)
    } else {
        (&grid.columns, &keys)
    };
    let station = |(i, &x): (usize, &f64)| {
        let cell = |j: usize| {
            if by_rows {
                grid.rows[i].values[j]
            } else {
                grid.rows[j].values[i]
            }
        };
        let mut points: Vec<(f64, Option<f64>)> =
            zs.iter().enumerate().map(|(j, &z)| (z, cell(j))).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        // An empty cell repeats its neighbour, so that the n-th points of all stations stay on one line.
        let mut last = points.iter().find_map(|&(z, y)| Some(Offset::new(y?, z)));
        let filled = points.iter().filter_map(|&(z, y)| {
            last = y.map(|y| Offset::new(y, z)).or(last);
            last
        });
        (x, filled.collect())
    };
    let labels = format!("{} {} {}", grid.corner, grid.row_label, grid.column_label);
    let unit = length_unit(&format!("{labels} {}", grid.notes));
    if unit != 1.0
        && has_word(
            &format!("{labels} {}", grid.notes),
            &["m", "metres", "meters"],
        )
    {
        refuse!("names two units of length. Give stations, waterlines and half-breadths in one");
    }
    Ok((xs.iter().enumerate().map(station).collect(), unit, labels))
}

pub fn read(bytes: &[u8], spacing: Option<f64>) -> Result<Surface> {
    let table = Table::parse(bytes)?;
    let listed = table
        .clone()
        .columns()
        .ok()
        .and_then(|columns| Some(list(&columns, coordinates(&columns)?)));
    let (mut stations, unit, label) = listed.unwrap_or_else(|| grid(table, spacing))?;
    let last = extent(stations.iter().map(|station| station.0))[1];
    if spacing.is_none()
        && (last == 10.0 || last == 20.0)
        && has_word(&label, &STATION[1..])
        && !has_word(&label, &["x"])
    {
        refuse!(
            "its stations end at {last}, so they may be numbers and not positions. Set hull.station_spacing to the distance between two, or to 1"
        );
    }
    stations
        .iter_mut()
        .for_each(|station| station.0 *= spacing.unwrap_or(1.0));
    Ok(Surface {
        unit,
        ..lofted(stations)?
    })
}
