//! Tabulated spectra, and the spectral files of NDBC buoys.

use super::table::{Table, has_word};
use super::{at_line, text};
use crate::error::{Result, refuse};
use crate::sea::spectrum::Spectrum;
use std::f64::consts::TAU;

fn checked(mut points: Vec<(f64, f64)>) -> Result<Spectrum> {
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    points.dedup();
    if let Some(pair) = points.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        refuse!(
            "has two densities at {:.4} rad/s. Keep one spectrum in the file",
            pair[0].0
        );
    }
    if points.len() < 3 || points.iter().all(|point| point.1 == 0.0 || point.0 == 0.0) {
        refuse!("holds no spectrum. Give at least three frequencies, with some density above zero");
    }
    let (frequencies, densities) = points.into_iter().unzip();
    Ok(Spectrum::Table {
        frequencies,
        densities,
    })
}

/// Reads either kind of file. `unit` is rad/s per unit of a table's frequency, and `date` picks a buoy's row.
pub fn read(bytes: &[u8], unit: Option<f64>, date: Option<&str>) -> Result<Spectrum> {
    if let Ok(text::Decoded { text, .. }) = text::decode(bytes)
        && text
            .trim_start()
            .trim_start_matches('#')
            .to_uppercase()
            .starts_with("YY")
    {
        return buoy(&text, date);
    }
    let columns = Table::parse(bytes)?.columns()?;
    let density_words = [
        "density", "spectrum", "spectral", "psd", "energy", "s", "e", "sf", "sw", "m2", "m²",
    ];
    let not_frequency = [
        "density", "spectrum", "spectral", "psd", "energy", "m2", "m²", "m", "m2s", "m²s",
    ];
    let first = columns.names[0].to_lowercase();
    let frequency = match columns.names.len() {
        2 if has_word(&first, &["f", "w", "ω", "omega", "freq", "frequency", "hz"])
            && !first.starts_with(['s', 'e'])
            && !has_word(&first, &not_frequency) =>
        {
            0
        }
        _ => columns.require(
            &["frequency", "freq", "omega", "ω", "f", "w"],
            &not_frequency,
            (0, 2),
        )?,
    };
    let density = match columns.names.len() {
        2 => 1 - frequency,
        _ => columns.require(
            &density_words,
            &["frequency", "freq", "omega", "period"],
            (1, 2),
        )?,
    };
    let stated = |name: &str, radian: &[&str]| match (
        has_word(name, &["hz", "hertz"]),
        has_word(name, radian),
    ) {
        (true, false) => Some(TAU),
        (false, true) => Some(1.0),
        _ => None,
    };
    let of_density = stated(&columns.names[density], &["rad"]);
    let unit = match (
        stated(&columns.names[frequency], &["rad", "omega", "ω"]),
        unit,
    ) {
        (Some(a), Some(b)) if a != b => {
            refuse!("its header and sea.unit give different units of frequency. Remove one")
        }
        (Some(unit), _) | (None, Some(unit)) => unit,
        (None, None) => {
            refuse!("its header gives no unit of frequency. Set sea.unit to \"Hz\" or \"rad/s\"")
        }
    };
    let (frequencies, densities) = (columns.values(frequency)?, columns.values(density)?);
    let sound = |(f, s): (&f64, &f64)| (0.0..=1e3).contains(f) && (0.0..=1e5).contains(s);
    if let Some(index) = frequencies
        .iter()
        .zip(&densities)
        .position(|point| !sound(point))
    {
        return Err(at_line(
            columns.line(index),
            "the frequency or the density is negative or far too large. Correct the row",
        ));
    }
    checked(
        frequencies
            .iter()
            .zip(densities)
            .map(|(f, s)| (f * unit, s / of_density.unwrap_or(unit)))
            .collect(),
    )
}

/// NDBC marks a missing density with this value, or with MM.
const MISSING: f64 = 999.0;

fn buoy(text: &str, date: Option<&str>) -> Result<Spectrum> {
    let fields = |line: &'_ str| {
        line.split([' ', '\t', ',', ';'])
            .filter(|f| !f.is_empty())
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let mut lines = (1..)
        .zip(text.lines())
        .filter(|line| !line.1.trim().is_empty());
    let header = lines.next().map_or(Vec::new(), |line| fields(line.1));
    let stamp = header
        .iter()
        .take_while(|field| field.parse::<f64>().is_err())
        .count();
    let frequencies: Vec<f64> = header[stamp..]
        .iter()
        .filter_map(|field| field.parse().ok())
        .filter(|f| (0.0..10.0).contains(f))
        .collect();
    if !(4..=5).contains(&stamp)
        || frequencies.len() + stamp != header.len()
        || frequencies.is_empty()
    {
        refuse!(
            "is not an NDBC spectral density file, whose header is YY MM DD hh mm and the frequencies"
        );
    }
    let whole_year = |mut parts: Vec<u32>| {
        parts
            .iter_mut()
            .take(1)
            .for_each(|year| *year += if *year < 100 { 1900 } else { 0 });
        parts
    };
    let time_of = |row: &[String]| {
        whole_year(
            row.iter()
                .take(stamp)
                .filter_map(|field| field.parse().ok())
                .collect(),
        )
    };
    let rows: Vec<_> = lines
        .filter(|line| !line.1.starts_with('#'))
        .map(|(line, text)| (line, fields(text)))
        .collect();
    let written = |row: &(usize, Vec<String>)| match time_of(&row.1)[..] {
        [year, month, day, hour, ref minute @ ..] => {
            format!(
                "{year}-{month:02}-{day:02} {hour:02}:{:02}",
                minute.first().unwrap_or(&0)
            )
        }
        _ => format!("line {}", row.0),
    };
    let wanted: Vec<u32> = date
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|part| part.parse().ok())
        .take(stamp)
        .collect();
    let matching: Vec<_> = rows
        .iter()
        .filter(|row| time_of(&row.1).starts_with(&wanted))
        .collect();
    let [(line, row)] = matching[..] else {
        let choice = if matching.is_empty() {
            rows.iter().collect()
        } else {
            matching.clone()
        };
        let span = choice
            .first()
            .zip(choice.last())
            .map_or("none".into(), |(a, b)| {
                format!("\"{}\" to \"{}\"", written(a), written(b))
            });
        refuse!(
            "has {} spectra at that date. Set sea.date to the time of one: {span}",
            matching.len()
        );
    };
    let density = |field: &String| {
        field
            .parse::<f64>()
            .ok()
            .filter(|value| (0.0..MISSING).contains(value))
    };
    let densities: Option<Vec<f64>> = row.iter().skip(stamp).map(density).collect();
    match densities.filter(|densities| densities.len() == frequencies.len()) {
        Some(densities) => checked(
            frequencies
                .iter()
                .zip(densities)
                .map(|(f, s)| (f * TAU, s / TAU))
                .collect(),
        ),
        None => Err(at_line(
            *line,
            "the buoy's spectrum has missing values at that time. Choose another sea.date",
        )),
    }
}
