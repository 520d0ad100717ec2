//! GZ tables and stored fits.

use super::table::{Columns, Table, has_word};
use super::{at_line, text};
use crate::error::{Error, Result, refuse};
use crate::hull::floating::Crest;
use crate::numerics::largest;
use crate::ship::gz_table::{GzTable, WaveTable, curve};
use crate::ship::restoring::GzFit;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};

/// What the scenario says about a table.
#[derive(Debug, Clone, Copy)]
pub struct Hints {
    /// Radians per unit of heel.
    pub unit: Option<f64>,
    pub wave_height: Option<f64>,
    pub wave_length: Option<f64>,
}

fn heels(columns: &Columns, column: usize, hint: Option<f64>) -> Result<Vec<f64>> {
    let values = columns.values(column)?;
    let most = largest(values.iter().copied());
    let unit = match columns.stated_angle_unit(column, "restoring.unit", hint)? {
        Some(unit) => unit,
        None if most > 3.2 => 1f64.to_radians(),
        None => refuse!(
            "the heel ends at {most}, in degrees or radians. Set restoring.unit to \"deg\" or \"rad\""
        ),
    };
    if most * unit > 1.01 * PI || most * unit < 0.06 {
        refuse!(
            "the heel ends at {:.2}°, and should end between 4° and 180°. Check its unit",
            (most * unit).to_degrees()
        );
    }
    Ok(values.iter().map(|heel| heel * unit).collect())
}

fn phases(columns: &Columns, column: usize, wave_length: Option<f64>) -> Result<Vec<f64>> {
    let values = columns.values(column)?;
    let unit = match (
        columns.angle_unit(column),
        has_word(&columns.names[column], &["m", "ft"]),
        wave_length,
    ) {
        (Some(unit), ..) => unit,
        (None, true, Some(length)) => TAU * columns.length_unit(column) / length,
        (None, true, None) => {
            refuse!("gives crest positions as lengths. Set restoring.wave_length_m")
        }
        _ if largest(values.iter().copied()) <= 1.0 => TAU,
        _ => refuse!(
            "the crest position has no unit. Name it crest_m or crest_deg, or give shares of the wave length"
        ),
    };
    Ok(values.iter().map(|position| position * unit).collect())
}

/// Reads columns of heel and GZ, and optionally of crest position and wave height.
pub fn table(bytes: &[u8], hints: Hints) -> Result<GzTable> {
    let columns = Table::parse(bytes)?.columns()?;
    let heel = columns.require(
        &[
            "heel",
            "heeling",
            "phi",
            "φ",
            "roll",
            "angle",
            "inclination",
        ],
        &["trim", "arm", "lever", "moment", "area", "gz"],
        (0, 2),
    )?;
    let lever = columns.require(
        &["gz", "righting", "lever", "arm"],
        &["area", "moment", "heeling", "wind", "kn"],
        (1, 2),
    )?;
    let (heels, unit) = (
        heels(&columns, heel, hints.unit)?,
        columns.length_unit(lever),
    );
    let points: Vec<[f64; 2]> = heels
        .iter()
        .zip(columns.values(lever)?)
        .map(|(&heel, gz)| [heel, gz * unit])
        .collect();
    if let Some(index) = points.iter().position(|point| point[1].abs() > 100.0) {
        return Err(at_line(
            columns.line(index),
            "GZ is more than 100 m. Give the lever, with its unit in the header",
        ));
    }
    let height = columns.find(&["height", "hw", "h"], &["metacentric"])?;
    let Some(crest) = columns.find(&["crest", "phase", "position"], &["gz"])? else {
        if height.is_some_and(|column| has_word(&columns.names[column], &["wave", "hw"])) {
            refuse!("has wave heights but no crest positions. Add a column named crest");
        }
        return Ok(GzTable::Calm(curve(&points)?));
    };
    let heights = match (height, hints.wave_height) {
        (Some(column), _) => columns
            .values(column)?
            .iter()
            .map(|h| h * columns.length_unit(column))
            .collect(),
        (None, Some(height)) => vec![height; points.len()],
        (None, None) => {
            refuse!(
                "has crest positions but no wave height. Add that column, or set restoring.wave_height_m"
            )
        }
    };
    if let Some(index) = heights
        .iter()
        .position(|height| !(0.0..=100.0).contains(height))
    {
        return Err(at_line(
            columns.line(index),
            "the wave height must be from 0 to 100 m",
        ));
    }
    let waves = heights
        .iter()
        .zip(phases(&columns, crest, hints.wave_length)?)
        .map(|(&h, phase)| (0.5 * h, if h > 0.0 { phase } else { 0.0 }));
    let mut rows: Vec<_> = waves.zip(points).collect();
    rows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0).then(a.0.1.total_cmp(&b.0.1)));
    let group = |rows: &[((f64, f64), [f64; 2])]| {
        Ok((
            Crest::new(rows[0].0.0, rows[0].0.1),
            curve(&rows.iter().map(|row| row.1).collect::<Vec<_>>())?,
        ))
    };
    let mut curves = rows
        .chunk_by(|a, b| a.0 == b.0)
        .map(group)
        .collect::<Result<Vec<_>>>()?;
    let calm = (curves[0].0.amplitude == 0.0).then(|| curves.remove(0).1);
    match calm {
        Some(calm) if curves.is_empty() => Ok(GzTable::Calm(calm)),
        _ if curves.len() > 2000 => refuse!(
            "has {} curves, and 2000 is the limit. Thin it out",
            curves.len()
        ),
        calm => Ok(GzTable::OnWaves(WaveTable::new(calm, curves)?)),
    }
}

const FIT_FORMAT_VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Stored<F> {
    format_version: u32,
    gz_fit: F,
}

/// A fit as the text of a file.
pub fn store(fit: &GzFit) -> String {
    serde_json::to_string(&Stored {
        format_version: FIT_FORMAT_VERSION,
        gz_fit: fit,
    })
    .unwrap_or_default()
}

/// Reads what [`store`] wrote.
pub fn stored(bytes: &[u8]) -> Result<GzFit> {
    let damaged = |problem| {
        Error::input(format!(
            "is not a stored GZ fit ({problem}). Write it again with `shiproll gz`"
        ))
    };
    let file: Stored<serde_json::Value> =
        serde_json::from_str(&text::decode(bytes)?.text).map_err(damaged)?;
    if file.format_version > FIT_FORMAT_VERSION {
        refuse!(
            "has format version {}, and this release reads up to {FIT_FORMAT_VERSION}. Update shiproll",
            file.format_version
        );
    }
    let fit: GzFit = serde_json::from_value(file.gz_fit).map_err(damaged)?;
    if !(0.01..=3.2).contains(&fit.calm.end())
        || fit.waves.as_ref().is_some_and(|waves| !waves.is_sound())
    {
        refuse!("is a damaged GZ fit. Write it again with `shiproll gz`");
    }
    Ok(fit)
}
