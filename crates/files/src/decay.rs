//! Roll decay records.

use super::table::{Columns, Position, Table};
use super::{DEGREE, MOST_RADIANS, at_line};
use crate::error::{Result, refuse};
use crate::numerics::{extent, sort_by_number};
use crate::ship::files::{DecayFile, Record};

const TIME: &[&str] = &["time", "t", "seconds"];
const ROLL: &[&str] = &["roll", "phi", "φ", "heel", "angle"];
/// The words of other columns whose names may also have one of [`ROLL`].
const NOT_ROLL: &[&str] = &[
    "rate",
    "velocity",
    "acceleration",
    "moment",
    "dot",
    "time",
    "pitch",
    "yaw",
];
/// Fewer samples cannot show several swings.
const FEWEST_SAMPLES: usize = 20;

/// Reads the part of a record that `file` asks for.
pub fn read(bytes: &[u8], file: &DecayFile) -> Result<Record> {
    let columns = Table::with_clock_times(bytes)?.columns()?;
    let time_column = match &file.time_column {
        Some(name) => columns.named(name)?,
        None => columns.require(TIME, &[], Position::FIRST_OF_TWO)?,
    };
    let roll_column = match &file.roll_column {
        Some(name) => columns.named(name)?,
        None => columns.require(ROLL, NOT_ROLL, Position::SECOND_OF_TWO)?,
    };
    let times = columns.times(time_column)?;
    let rolls = columns.values(roll_column)?;

    let hint = file.roll_unit;
    let stated_unit = columns.stated_angle_unit(roll_column, "decay.unit", hint)?;
    let roll_unit = roll_unit(&rolls, stated_unit)?;
    check_one_direction(&columns, &times)?;

    let [from, to] = file.times;
    let mut used: Vec<usize> = (0..times.len())
        .filter(|&row| (from..=to).contains(&times[row]))
        .collect();
    sort_by_number(&mut used, |&row| times[row]);
    if used.len() < FEWEST_SAMPLES {
        refuse!(
            "has {} samples to use, and {FEWEST_SAMPLES} are needed. Give a longer record, and \
             check decay.from_s and decay.to_s",
            used.len()
        );
    }
    Ok(Record {
        times: used.iter().map(|&row| times[row]).collect(),
        rolls: used.iter().map(|&row| rolls[row] * roll_unit).collect(),
    })
}

/// Radians per unit of roll.
fn roll_unit(rolls: &[f64], stated: Option<f64>) -> Result<f64> {
    let [low, high] = extent(rolls.iter().copied());
    let range = high - low;
    let unit = match stated {
        Some(unit) => unit,
        None if range > MOST_RADIANS => DEGREE,
        None => {
            refuse!("its roll may be in degrees or radians. Set decay.unit to \"deg\" or \"rad\"")
        }
    };
    if range * unit > MOST_RADIANS {
        refuse!(
            "its roll spans {:.0}°. Check decay.unit and decay.roll_column",
            (range * unit).to_degrees()
        );
    }
    Ok(unit)
}

/// A record may be listed from its end, and may repeat a time, but must not turn back.
fn check_one_direction(columns: &Columns, times: &[f64]) -> Result<()> {
    let descends = times[0] > times[times.len() - 1];
    for row in 1..times.len() {
        let step = times[row] - times[row - 1];
        let turns_back = if descends { step > 0.0 } else { step < 0.0 };
        if turns_back {
            let problem = "time turns back. Keep one record in the file, check decay.time_column, and give a \
                 record across midnight in seconds";
            return Err(at_line(columns.line(row), problem));
        }
    }
    Ok(())
}
