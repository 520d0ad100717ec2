//! GZ tables and stored fits.

use super::table::units::{self, Dimension};
use super::table::{Columns, Position, Table, has_word};
use super::{DEGREE, MOST_RADIANS, at_line, text};
use crate::error::{Error, Result, refuse};
use crate::hull::on_waves::Crest;
use crate::numerics::{largest, sort_by_number};
use crate::ship::calm_table::CalmTable;
use crate::ship::files::GzFile;
use crate::ship::gz_fit::GzFit;
use crate::ship::gz_table::{GzTable, WaveTable, curve};
use crate::warnings::Warnings;
use serde::{Deserialize, Serialize};
use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

const HEEL: &[&str] = &[
    "heel",
    "heeling",
    "phi",
    "φ",
    "roll",
    "angle",
    "inclination",
];
/// The words of other columns whose names may also have one of [`HEEL`].
const NOT_HEEL: &[&str] = &["trim", "arm", "lever", "moment", "area", "gz"];
const LEVER: &[&str] = &["gz", "righting", "lever", "arm"];
/// The words of other columns whose names may also have one of [`LEVER`].
const NOT_LEVER: &[&str] = &["area", "moment", "heeling", "wind", "kn"];
/// The words of a lever that is corrected for free surfaces.
const CORRECTED: &[&str] = &["corrected", "corr", "fluid"];

/// A table that ends outside these heels, in radians, is in another unit than it says.
const LAST_HEEL: RangeInclusive<f64> = 0.06..=1.01 * PI;
/// A greater lever, in metres, is a moment or is in another unit.
const GREATEST_LEVER: f64 = 100.0;
/// In metres.
const GREATEST_WAVE_HEIGHT: f64 = 100.0;
/// This bounds the work of interpolating between the curves.
const MOST_CURVES: usize = 2000;

const FIT_FORMAT_VERSION: u32 = 2;
/// The heels, in radians, at which a fit that was written by [`store`] can end.
const LAST_FITTED_HEEL: RangeInclusive<f64> = 0.01..=MOST_RADIANS;

/// Reads columns of heel and GZ, and optionally of crest position and wave height.
pub fn table(bytes: &[u8], file: &GzFile, warnings: &Warnings) -> Result<GzTable> {
    let columns = Table::parse(bytes)?.columns()?;
    let lever_column = match &file.lever_column {
        Some(name) => columns.named(name)?,
        None => lever_column(&columns, warnings)?,
    };
    let is_about_keel = has_word(&columns.names[lever_column], &["kn"]);
    let points = points(&columns, lever_column, file)?;
    match crests(&columns, points.len(), file, warnings)? {
        Some(_) if is_about_keel => refuse!("has KN on waves. Give GZ"),
        Some(crests) => curves_on_waves(&crests, &points),
        None => {
            let rounding =
                rounding(&columns.values(lever_column)?) * columns.length_unit(lever_column)?;
            let table = CalmTable::new(points, rounding, is_about_keel, warnings)?;
            Ok(GzTable::Calm(table))
        }
    }
}

/// That of GZ, which is the corrected one if there is one; or else that of KN.
fn lever_column(columns: &Columns, warnings: &Warnings) -> Result<usize> {
    let is_corrected = |&column: &usize| {
        let name = columns.names[column].to_lowercase();
        let is_primed = ["g'z", "g’z", "g1z", "gvz"]
            .iter()
            .any(|own| name.starts_with(own));
        let is_lever = is_primed || (has_word(&name, LEVER) && has_word(&name, CORRECTED));
        is_lever && !has_word(&name, NOT_LEVER)
    };
    let corrected: Vec<usize> = (0..columns.names.len()).filter(is_corrected).collect();
    if let [column] = corrected[..] {
        if columns.names.len() > 2 {
            warnings.add(format!(
                "The GZ table's column \"{}\" is used, as the corrected lever. restoring.lever_column \
                 can name another.",
                columns.names[column]
            ));
        }
        return Ok(column);
    }
    if columns.find(LEVER, NOT_LEVER)?.is_none()
        && let Some(column) = columns.find(&["kn"], &["moment", "speed"])?
    {
        return Ok(column);
    }
    columns.require(LEVER, NOT_LEVER, Position::SECOND_OF_TWO)
}

/// Half of the last decimal place that the values show.
fn rounding(values: &[f64]) -> f64 {
    const MOST_DECIMALS: i32 = 8;
    let is_rounded_to = |step: &f64| {
        let mut steps = values.iter().map(|value| value / step);
        steps.all(|steps| (steps - steps.round()).abs() < 1e-6)
    };
    let mut steps = (0..=MOST_DECIMALS).map(|decimals| 10f64.powi(-decimals));
    steps.find(is_rounded_to).map_or(0.0, |step| 0.5 * step)
}

/// The heel in radians and the lever in metres, for each row.
fn points(columns: &Columns, lever_column: usize, file: &GzFile) -> Result<Vec<[f64; 2]>> {
    let heel_column = match &file.heel_column {
        Some(name) => columns.named(name)?,
        None => columns.require(HEEL, NOT_HEEL, Position::FIRST_OF_TWO)?,
    };
    let heels = heels(columns, heel_column, file.heel_unit)?;
    let levers = columns.lengths(lever_column)?;
    if let Some(row) = levers.iter().position(|gz| gz.abs() > GREATEST_LEVER) {
        let problem = format!(
            "GZ is more than {GREATEST_LEVER} m. Give the lever, with its unit in the header"
        );
        return Err(at_line(columns.line(row), problem));
    }
    let points = heels.into_iter().zip(levers);
    Ok(points.map(|(heel, lever)| [heel, lever]).collect())
}

fn heels(columns: &Columns, column: usize, hint: Option<f64>) -> Result<Vec<f64>> {
    let values = columns.values(column)?;
    let last = largest(values.iter().copied());
    let unit = match columns.stated_angle_unit(column, "restoring.unit", hint)? {
        Some(unit) => unit,
        None if last > MOST_RADIANS => DEGREE,
        None => refuse!(
            "the heel ends at {last}, in degrees or radians. Set restoring.unit to \"deg\" or \
             \"rad\""
        ),
    };
    if !LAST_HEEL.contains(&(last * unit)) {
        refuse!(
            "the heel ends at {:.2}°, and should end between 4° and 180°. Check its unit",
            (last * unit).to_degrees()
        );
    }
    Ok(values.iter().map(|heel| heel * unit).collect())
}

/// The wave of each row, unless the table is for calm water alone.
fn crests(
    columns: &Columns,
    row_count: usize,
    file: &GzFile,
    warnings: &Warnings,
) -> Result<Option<Vec<Crest>>> {
    let height_column = columns.find(&["height", "hw", "h"], &["metacentric"])?;
    let Some(crest_column) = columns.find(&["crest", "phase", "position"], &["gz"])? else {
        if height_column.is_some_and(|column| has_word(&columns.names[column], &["wave", "hw"])) {
            refuse!("has wave heights but no crest positions. Add a column named crest");
        }
        return Ok(None);
    };
    let heights = match (height_column, file.wave_height) {
        (Some(column), _) => columns.lengths(column)?,
        (None, Some(height)) => {
            if file.wave_height_is_guessed {
                warnings.add(format!(
                    "The GZ table does not say how high its wave is. It is taken as {height} m, \
                     since an override sets sea.height_m to that. Give restoring.wave_height_m."
                ));
            }
            vec![height; row_count]
        }
        (None, None) => refuse!(
            "has crest positions but no wave height. Add that column, or set \
             restoring.wave_height_m"
        ),
    };
    let is_unsound = |height: &f64| !(0.0..=GREATEST_WAVE_HEIGHT).contains(height);
    if let Some(row) = heights.iter().position(is_unsound) {
        let problem = format!("the wave height must be from 0 to {GREATEST_WAVE_HEIGHT} m");
        return Err(at_line(columns.line(row), problem));
    }

    let phases = phases(columns, crest_column, file.wave_length)?;
    let mut crests = Vec::with_capacity(row_count);
    for (height, phase) in heights.into_iter().zip(phases) {
        // All rows for calm water belong to one curve, whatever their crest position.
        let phase = if height > 0.0 { phase } else { 0.0 };
        crests.push(Crest::new(0.5 * height, phase));
    }
    Ok(Some(crests))
}

/// The crest positions as phases in radians.
fn phases(columns: &Columns, column: usize, wave_length: Option<f64>) -> Result<Vec<f64>> {
    let positions = columns.values(column)?;
    let name = &columns.names[column];
    let unit = if let Some(unit) = units::among(name, Dimension::Angle)? {
        unit
    } else if let Some(length) = units::among(name, Dimension::Length)? {
        let Some(wave_length) = wave_length else {
            refuse!("gives crest positions as lengths. Set restoring.wave_length_m");
        };
        TAU * length / wave_length
    } else if largest(positions.iter().copied()) <= 1.0 {
        // They are shares of the wave length.
        TAU
    } else {
        refuse!(
            "the crest position has no unit. Name it crest_m or crest_deg, or give shares of the \
             wave length"
        );
    };
    Ok(positions.iter().map(|position| position * unit).collect())
}

/// Gathers the rows into one curve for each wave.
fn curves_on_waves(crests: &[Crest], points: &[[f64; 2]]) -> Result<GzTable> {
    let mut rows: Vec<usize> = (0..crests.len()).collect();
    // By amplitude, and within one amplitude by phase.
    sort_by_number(&mut rows, |&row| crests[row].phase);
    sort_by_number(&mut rows, |&row| crests[row].amplitude);
    let mut calm = None;
    let mut calm_points = Vec::new();
    let mut curves = Vec::new();
    for on_one_wave in rows.chunk_by(|&a, &b| crests[a] == crests[b]) {
        let crest = crests[on_one_wave[0]];
        let own_points: Vec<[f64; 2]> = on_one_wave.iter().map(|&row| points[row]).collect();
        let spline = curve(&own_points)?;
        if crest.amplitude == 0.0 {
            calm = Some(spline);
            calm_points = own_points;
        } else {
            curves.push((crest, spline));
        }
    }
    if curves.len() > MOST_CURVES {
        refuse!(
            "has {} curves, and {MOST_CURVES} is the limit. Thin it out",
            curves.len()
        );
    }
    match calm {
        Some(_) if curves.is_empty() => Ok(GzTable::Calm(CalmTable::exact(calm_points))),
        calm => Ok(GzTable::OnWaves(WaveTable::new(calm, curves)?)),
    }
}

/// The JSON of a stored fit.
#[derive(Serialize, Deserialize)]
struct Stored<Fit> {
    format_version: u32,
    gz_fit: Fit,
}

/// A fit as the text of a file.
pub fn store(fit: &GzFit) -> String {
    let stored = Stored {
        format_version: FIT_FORMAT_VERSION,
        gz_fit: fit,
    };
    serde_json::to_string(&stored).unwrap_or_default()
}

/// Reads what [`store`] wrote.
pub fn stored(bytes: &[u8]) -> Result<GzFit> {
    // The version is read first, since a later format need not parse as this one.
    let content = text::decode(bytes)?.text;
    let file: Stored<serde_json::Value> = serde_json::from_str(&content).map_err(not_a_fit)?;
    if file.format_version > FIT_FORMAT_VERSION {
        refuse!(
            "has format version {}, and this release reads up to {FIT_FORMAT_VERSION}. Update \
             shiproll",
            file.format_version
        );
    }
    let fit: GzFit = serde_json::from_value(file.gz_fit).map_err(not_a_fit)?;
    let is_sound = LAST_FITTED_HEEL.contains(&fit.calm.end())
        && fit.waves.as_ref().is_none_or(|waves| waves.is_sound())
        && (fit.remainder.as_ref()).is_none_or(|remainder| remainder.is_sound());
    if !is_sound {
        refuse!("is a damaged GZ fit. Write it again with `shiproll gz`");
    }
    Ok(fit)
}

fn not_a_fit(problem: serde_json::Error) -> Error {
    Error::input(format!(
        "is not a stored GZ fit ({problem}). Write it again with `shiproll gz`"
    ))
}
