//! Roll decay records.

use super::at_line;
use super::table::{Table, has_word};
use crate::error::{Result, refuse};
use crate::input::settings::Decay;
use crate::numerics::extent;

/// A roll decay as it was measured.
pub struct Record {
    /// Ascending, in the record's own seconds.
    pub times: Vec<f64>,
    /// In radians.
    pub rolls: Vec<f64>,
}

pub fn read(bytes: &[u8], section: &Decay) -> Result<Record> {
    let columns = Table::parse(bytes)?.columns()?;
    let not_roll = [
        "rate",
        "velocity",
        "acceleration",
        "moment",
        "dot",
        "time",
        "pitch",
        "yaw",
    ];
    let column = |name: &Option<String>, words: &[&str], except: &[&str], position: usize| {
        name.as_ref().map_or_else(
            || columns.require(words, except, (position, 2)),
            |name| columns.named(name),
        )
    };
    let time = column(&section.time_column, &["time", "t", "seconds"], &[], 0)?;
    let roll = column(
        &section.roll_column,
        &["roll", "phi", "φ", "heel", "angle"],
        &not_roll,
        1,
    )?;
    let (times, rolls) = (columns.values(time)?, columns.values(roll)?);
    let [low, high] = extent(rolls.iter().copied());
    let unit = match columns.stated_angle_unit(
        roll,
        "decay.unit",
        section.unit.map(|unit| unit.radians()),
    )? {
        Some(unit) => unit,
        None if high - low > 3.2 => 1f64.to_radians(),
        None => {
            refuse!("its roll may be in degrees or radians. Set decay.unit to \"deg\" or \"rad\"")
        }
    };
    if (high - low) * unit > 3.2 {
        refuse!(
            "its roll spans {:.0}°. Check decay.unit and decay.roll_column",
            ((high - low) * unit).to_degrees()
        );
    }
    let backwards = times[0] > times[times.len() - 1];
    if let Some(index) = times
        .windows(2)
        .position(|pair| pair[0] != pair[1] && (pair[0] > pair[1]) != backwards)
    {
        return Err(at_line(
            columns.line(index + 1),
            "time turns back. Keep one record in the file, and check decay.time_column",
        ));
    }
    let second = if has_word(&columns.names[time], &["ms", "msec", "milliseconds"]) {
        1e-3
    } else {
        1.0
    };
    let span = section.from_s.unwrap_or(f64::NEG_INFINITY)..=section.to_s.unwrap_or(f64::INFINITY);
    let samples = times
        .iter()
        .zip(rolls)
        .map(|(time, roll)| (time * second, roll * unit));
    let mut samples: Vec<(f64, f64)> = samples.filter(|sample| span.contains(&sample.0)).collect();
    samples.sort_by(|a, b| a.0.total_cmp(&b.0));
    if samples.len() < 20 {
        refuse!(
            "has {} samples to use, and 20 are needed. Give a longer record, and check decay.from_s and decay.to_s",
            samples.len()
        );
    }
    let (times, rolls) = samples.into_iter().unzip();
    Ok(Record { times, rolls })
}
