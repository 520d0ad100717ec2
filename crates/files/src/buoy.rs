//! The spectral density files of NDBC buoys: a header of frequencies, and a row for each time.

use super::{at_line, text};
use crate::error::{Result, refuse};
use std::ops::Range;

/// NDBC marks a missing density with this value, or with MM.
const MISSING: f64 = 999.0;
/// A number in the header outside this range, in Hz, is no wave frequency.
const SOUND_FREQUENCIES: Range<f64> = 0.0..10.0;

/// The spectrum at one time.
pub struct Observed {
    /// In Hz.
    pub frequencies: Vec<f64>,
    /// In m² per Hz.
    pub densities: Vec<f64>,
}

/// Whether the text starts with NDBC's heading for the year.
pub fn is_buoy_file(content: &str) -> bool {
    let start = content.trim_start().trim_start_matches('#');
    start.to_uppercase().starts_with("YY")
}

/// Reads the one spectrum whose time begins as `date` does.
pub fn read(content: &str, date: Option<&str>) -> Result<Observed> {
    let mut lines = text::filled_lines(content);
    let header = Header::read(lines.next().map_or("", |line| line.text))?;
    let rows: Vec<Row> = lines
        .filter(|line| !line.text.starts_with('#'))
        .map(|line| Row::read(line, header.time_fields))
        .collect();

    let wanted: Vec<u32> = date
        .unwrap_or_default()
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|part| part.parse().ok())
        .take(header.time_fields)
        .collect();
    let row = row_at(&rows, &wanted)?;

    let density = |field: &str| {
        let value: f64 = field.parse().ok()?;
        (0.0..MISSING).contains(&value).then_some(value)
    };
    let after_time = fields(row.line.text).skip(header.time_fields);
    match after_time.map(density).collect::<Option<Vec<f64>>>() {
        Some(densities) if densities.len() == header.frequencies.len() => Ok(Observed {
            frequencies: header.frequencies,
            densities,
        }),
        _ => Err(at_line(
            row.line.number,
            "the buoy's spectrum has missing values at that time. Choose another sea.date",
        )),
    }
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',', ';'])
        .filter(|field| !field.is_empty())
}

struct Header {
    /// Four or five, since older files have no minutes.
    time_fields: usize,
    frequencies: Vec<f64>,
}

impl Header {
    fn read(line: &str) -> Result<Self> {
        let numbers: Vec<Option<f64>> = fields(line).map(|field| field.parse().ok()).collect();
        let time_fields = numbers.iter().take_while(|number| number.is_none()).count();
        let frequencies: Option<Vec<f64>> = numbers[time_fields..]
            .iter()
            .map(|number| number.filter(|frequency| SOUND_FREQUENCIES.contains(frequency)))
            .collect();
        match frequencies {
            Some(frequencies) if matches!(time_fields, 4 | 5) && !frequencies.is_empty() => {
                Ok(Self {
                    time_fields,
                    frequencies,
                })
            }
            _ => refuse!(
                "is not an NDBC spectral density file, whose header is YY MM DD hh mm and the \
                 frequencies"
            ),
        }
    }
}

struct Row<'a> {
    line: text::Line<'a>,
    /// The year, month, day, hour and minute, as far as they can be read.
    time: Vec<u32>,
}

impl<'a> Row<'a> {
    fn read(line: text::Line<'a>, time_fields: usize) -> Self {
        let mut time: Vec<u32> = fields(line.text)
            .take(time_fields)
            .filter_map(|field| field.parse().ok())
            .collect();
        // Only files from the twentieth century have years of two digits.
        if let Some(year) = time.first_mut()
            && *year < 100
        {
            *year += 1900;
        }
        Self { line, time }
    }

    /// Its time as `sea.date` would give it, or else its line.
    fn name(&self) -> String {
        let [year, month, day, hour, ..] = self.time[..] else {
            return format!("line {}", self.line.number);
        };
        let minute = self.time.get(4).unwrap_or(&0);
        format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
    }
}

/// The only row whose time begins with the `wanted` numbers.
fn row_at<'a>(rows: &'a [Row], wanted: &[u32]) -> Result<&'a Row<'a>> {
    let matching: Vec<&Row> = rows
        .iter()
        .filter(|row| row.time.starts_with(wanted))
        .collect();
    let from_to = |first: &Row, last: &Row| format!("\"{}\" to \"{}\"", first.name(), last.name());
    let choice = match matching[..] {
        [only] => return Ok(only),
        [first, .., last] => from_to(first, last),
        [] if rows.is_empty() => "none".to_owned(),
        [] => from_to(&rows[0], &rows[rows.len() - 1]),
    };
    refuse!(
        "has {} spectra at that date. Set sea.date to the time of one: {choice}",
        matching.len()
    )
}
