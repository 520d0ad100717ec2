//! The .1 and .3 files of WAMIT, which Capytaine and HAMS also write.

use super::{at_line, text};
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::{Result, refuse};
use crate::hull::hydrodynamics::{Forces, Matrix, ROLL};
use crate::hull::panel_results::{Excitation, ForcesAt, HeadingForces, Radiation, RadiationAt};
use crate::numerics::Complex;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// The fewest frequencies through which a spline is worth drawing.
const FEWEST_FREQUENCIES: usize = 3;

/// What the files do not say of themselves.
#[derive(Debug, Clone, Copy)]
pub struct Conventions {
    /// ULEN, in metres.
    pub length: f64,
    /// Whether the first column is a period, and not a circular frequency.
    pub periods: bool,
}

impl Conventions {
    /// The frequency that a row's `first` number stands for. WAMIT writes −1 for zero frequency
    /// and 0 for an infinite one.
    fn frequency(&self, line: usize, first: f64) -> Result<f64> {
        match first {
            ..0.0 => Ok(0.0),
            0.0 => Ok(f64::INFINITY),
            1e-4..1e6 if self.periods => Ok(TAU / first),
            1e-4..1e6 => Ok(first),
            _ => Err(at_line(
                line,
                format!("{first} is no period of a wave. Correct it"),
            )),
        }
    }

    /// A rotation's coefficients are divided by one more power of ULEN than a translation's.
    fn lever(&self, mode: usize) -> f64 {
        if mode < ROLL { 1.0 } else { self.length }
    }
}

struct Row {
    line: usize,
    /// At least one.
    numbers: Vec<f64>,
}

/// The rows of numbers after any heading.
fn rows(bytes: &[u8]) -> Result<Vec<Row>> {
    let content = text::decode(bytes)?.text;
    let mut rows = Vec::new();
    for line in text::filled_lines(&content) {
        match text::numbers(line.text) {
            Some(numbers) => rows.push(Row {
                line: line.number,
                numbers,
            }),
            None if rows.is_empty() => {}
            None => {
                let problem = "holds something other than finite numbers. Export the file again";
                return Err(at_line(line.number, problem));
            }
        }
    }
    Ok(rows)
}

/// The index of the mode with this number, if it is one of a single rigid body's.
fn mode(line: usize, number: f64) -> Result<usize> {
    let index = (1..=6).position(|mode| f64::from(mode) == number);
    index.ok_or_else(|| {
        at_line(
            line,
            format!("there is a mode {number}. Give one rigid body, with the modes 1 to 6"),
        )
    })
}

/// The coefficients that have been read for one frequency.
#[derive(Default)]
struct Gathered<T> {
    values: T,
    /// Whether each mode has had its row: on the diagonal, for a matrix.
    modes: [bool; 6],
}

/// By the bits of the frequency, which sort as the frequencies do since none is negative.
type ByFrequency<T> = BTreeMap<u64, Gathered<T>>;

/// The modes that all frequencies have, unless they differ in that.
fn common_modes<T>(found: &ByFrequency<T>) -> Option<[bool; 6]> {
    let modes = found.values().next()?.modes;
    let all_agree = found.values().all(|other| other.modes == modes);
    all_agree.then_some(modes)
}

/// Reads a .1 file.
pub fn radiation(bytes: &[u8], conventions: Conventions) -> Result<Radiation> {
    let mut found = ByFrequency::<Matrix>::new();
    for Row { line, numbers } in rows(bytes)? {
        let frequency = conventions.frequency(line, numbers[0])?;
        // There is no damping at zero and infinite frequency, so those rows may lack it.
        let is_limit = numbers[0] <= 0.0;
        let damping = match numbers[..] {
            [_, _, _, _] | [_, _, _, _, _] if is_limit => 0.0,
            [_, _, _, _, damping] => damping,
            _ => {
                let problem =
                    "a row needs a period, two modes, added mass and damping. Name the .1 file";
                return Err(at_line(line, problem));
            }
        };
        let force = mode(line, numbers[1])?;
        let motion = mode(line, numbers[2])?;
        let added_mass = numbers[3];
        let scale = WATER_DENSITY
            * conventions.length.powi(3)
            * conventions.lever(force)
            * conventions.lever(motion);
        let gathered = found.entry(frequency.to_bits()).or_default();
        gathered.values[(force, motion)] = scale * Complex::new(added_mass, -damping);
        if force == motion {
            gathered.modes[force] = true;
        }
    }

    let infinite = found.remove(&f64::INFINITY.to_bits());
    let modes = match common_modes(&found) {
        Some(modes) if found.len() >= FEWEST_FREQUENCIES => modes,
        _ => refuse!(
            "needs the same modes at three periods or more, and may be cut short. Copy or export \
             it again"
        ),
    };
    let rows = found.into_iter().map(|(bits, gathered)| RadiationAt {
        frequency: f64::from_bits(bits),
        matrix: gathered.values,
    });
    Ok(Radiation {
        rows: rows.collect(),
        infinite: infinite.map(|gathered| gathered.values),
        modes,
    })
}

/// Reads a .3 file.
pub fn excitation(bytes: &[u8], conventions: Conventions) -> Result<Excitation> {
    // The keys are headings in ten-thousandths of a degree.
    let mut found: BTreeMap<i64, ByFrequency<Forces>> = BTreeMap::new();
    for Row { line, numbers } in rows(bytes)? {
        // The rows for zero and infinite frequency stand for no wave.
        if numbers[0] <= 0.0 {
            continue;
        }
        let [first, heading_deg, force, _modulus, _phase, re, im] = numbers[..] else {
            let problem = "a row needs a period, a heading, a mode, and modulus, phase, real and \
                           imaginary part";
            return Err(at_line(line, problem));
        };
        let force = mode(line, force)?;
        let frequency = conventions.frequency(line, first)?;
        let scale = WATER_DENSITY * GRAVITY * conventions.length.powi(2) * conventions.lever(force);
        let at_heading = found.entry((heading_deg * 1e4).round() as i64).or_default();
        let gathered = at_heading.entry(frequency.to_bits()).or_default();
        gathered.values[force] = scale * Complex::new(re, im);
        gathered.modes[force] = true;
    }

    let Some(modes) = modes_at_all_headings(&found) else {
        refuse!(
            "needs the same modes and headings at three periods or more, and may be cut short. \
             Copy or export it again"
        );
    };
    let mut headings = Vec::new();
    for (key, at_heading) in found {
        let rows = at_heading.into_iter().map(|(bits, gathered)| ForcesAt {
            frequency: f64::from_bits(bits),
            forces: gathered.values,
        });
        headings.push(HeadingForces {
            heading: (key as f64 * 1e-4).to_radians(),
            rows: rows.collect(),
        });
    }
    Ok(Excitation { headings, modes })
}

/// The modes, if all headings have the same ones at equally many frequencies, and enough of them.
fn modes_at_all_headings(found: &BTreeMap<i64, ByFrequency<Forces>>) -> Option<[bool; 6]> {
    let first = found.values().next()?;
    let modes = common_modes(first)?;
    let all_agree = found
        .values()
        .all(|other| other.len() == first.len() && common_modes(other) == Some(modes));
    (all_agree && first.len() >= FEWEST_FREQUENCIES).then_some(modes)
}
