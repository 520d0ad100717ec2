//! Tabulated spectra, and the spectral files of NDBC buoys.

use super::table::{Columns, Position, Table, has_word, units};
use super::{at_line, buoy, text};
use crate::error::{Result, refuse};
use crate::numerics::sort_by_number;
use crate::sea::spectrum::Spectrum;
use std::f64::consts::TAU;
use std::ops::RangeInclusive;

const FREQUENCY: &[&str] = &["frequency", "freq", "omega", "ω", "f", "w"];
/// The words of a density's name, which may also have one of [`FREQUENCY`], as S(f) does.
const NOT_FREQUENCY: &[&str] = &[
    "density", "spectrum", "spectral", "psd", "energy", "m2", "m²", "m", "m2s", "m²s",
];
const DENSITY: &[&str] = &[
    "density", "spectrum", "spectral", "psd", "energy", "s", "e", "sf", "sw", "m2", "m²",
];
/// The words of other columns whose names may also have one of [`DENSITY`], as rad/s does.
const NOT_DENSITY: &[&str] = &["frequency", "freq", "omega", "period"];

/// The values beyond which a row must be a mistake, in either unit of frequency.
const SOUND_FREQUENCIES: RangeInclusive<f64> = 0.0..=1e3;
const SOUND_DENSITIES: RangeInclusive<f64> = 0.0..=1e5;

/// One ordinate of a spectrum.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Ordinate {
    /// In rad/s.
    frequency: f64,
    /// In m² per rad/s.
    density: f64,
}

/// Reads either kind of file. `unit` is rad/s per unit of a table's frequency, and `date` picks a
/// buoy's row.
pub fn read(bytes: &[u8], unit: Option<f64>, date: Option<&str>) -> Result<Spectrum> {
    let ordinates = match text::decode(bytes) {
        Ok(decoded) if buoy::is_buoy_file(&decoded.text) => from_buoy(&decoded.text, date)?,
        _ => from_table(&Table::parse(bytes)?.columns()?, unit)?,
    };
    checked(ordinates)
}

fn from_buoy(content: &str, date: Option<&str>) -> Result<Vec<Ordinate>> {
    let observed = buoy::read(content, date)?;
    let mut ordinates = Vec::new();
    for (hertz, per_hertz) in observed.frequencies.into_iter().zip(observed.densities) {
        ordinates.push(Ordinate {
            frequency: hertz * TAU,
            density: per_hertz / TAU,
        });
    }
    Ok(ordinates)
}

fn from_table(columns: &Columns, hint: Option<f64>) -> Result<Vec<Ordinate>> {
    let frequency_column = frequency_column(columns)?;
    let density_column = if columns.names.len() == 2 {
        1 - frequency_column
    } else {
        columns.require(DENSITY, NOT_DENSITY, Position::SECOND_OF_TWO)?
    };

    let stated = units::of_frequency(&columns.names[frequency_column])?;
    if stated.is_some() && hint.is_some() && stated != hint {
        refuse!("its header and sea.unit give different units of frequency. Remove one");
    }
    let Some(unit) = stated.or(hint) else {
        refuse!("its header gives no unit of frequency. Set sea.unit to \"Hz\" or \"rad/s\"");
    };
    // The density may be per hertz although the frequency is in rad/s, or the other way round.
    let density_unit = units::of_density(&columns.names[density_column])?;
    let to_si = density_unit.area / density_unit.per.unwrap_or(unit);

    let frequencies = columns.values(frequency_column)?;
    let densities = columns.values(density_column)?;
    let mut ordinates = Vec::new();
    for (row, (frequency, density)) in frequencies.into_iter().zip(densities).enumerate() {
        if !SOUND_FREQUENCIES.contains(&frequency)
            || !SOUND_DENSITIES.contains(&(density * density_unit.area))
        {
            let problem =
                "the frequency or the density is negative or far too large. Correct the row";
            return Err(at_line(columns.line(row), problem));
        }
        ordinates.push(Ordinate {
            frequency: frequency * unit,
            density: density * to_si,
        });
    }
    Ok(ordinates)
}

fn frequency_column(columns: &Columns) -> Result<usize> {
    // With the names "f" and "S(f)", a search for the word would find both columns.
    if let [first, _] = &columns.names[..] {
        let names_frequency = has_word(first, FREQUENCY) || has_word(first, &["hz"]);
        let names_density =
            first.to_lowercase().starts_with(['s', 'e']) || has_word(first, NOT_FREQUENCY);
        if names_frequency && !names_density {
            return Ok(0);
        }
    }
    columns.require(FREQUENCY, NOT_FREQUENCY, Position::FIRST_OF_TWO)
}

fn checked(mut ordinates: Vec<Ordinate>) -> Result<Spectrum> {
    sort_by_number(&mut ordinates, |ordinate| ordinate.frequency);
    ordinates.dedup();
    for pair in ordinates.windows(2) {
        if pair[0].frequency == pair[1].frequency {
            refuse!(
                "has two densities at {:.4} rad/s. Keep one spectrum in the file",
                pair[0].frequency
            );
        }
    }
    let is_wave = |ordinate: &Ordinate| ordinate.frequency != 0.0 && ordinate.density != 0.0;
    if ordinates.len() < 3 || !ordinates.iter().any(is_wave) {
        refuse!("holds no spectrum. Give at least three frequencies, with some density above zero");
    }
    Ok(Spectrum::Table {
        frequencies: ordinates
            .iter()
            .map(|ordinate| ordinate.frequency)
            .collect(),
        densities: ordinates.iter().map(|ordinate| ordinate.density).collect(),
    })
}
