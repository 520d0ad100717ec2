//! The .1 and .3 files of WAMIT, which Capytaine and HAMS also write.

use super::{at_line, text};
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::{Result, refuse};
use crate::hull::hydrodynamics::{Forces, Matrix, PITCH, SWAY};
use crate::numerics::Complex;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// What the files do not say of themselves.
#[derive(Debug, Clone, Copy)]
pub struct Conventions {
    /// ULEN, in metres.
    pub length: f64,
    /// Whether the first column is a period, and not a circular frequency.
    pub periods: bool,
}

/// The rows of numbers after any heading, each with its line.
fn rows(bytes: &[u8]) -> Result<Vec<(usize, Vec<f64>)>> {
    let mut rows = Vec::new();
    for (line, content) in (1..)
        .zip(text::decode(bytes)?.0.lines())
        .filter(|line| !line.1.trim().is_empty())
    {
        match text::numbers(content) {
            Some(numbers) => rows.push((line, numbers)),
            None if rows.is_empty() => {}
            None => {
                return Err(at_line(
                    line,
                    "holds something other than finite numbers. Export the file again",
                ));
            }
        }
    }
    Ok(rows)
}

/// A mode's index, if it is one of a single rigid body's.
fn mode(line: usize, number: f64) -> Result<usize> {
    let index = (1..=6).position(|mode| f64::from(mode) == number);
    index.ok_or_else(|| {
        at_line(
            line,
            format!("there is a mode {number}. Give one rigid body, with the modes 1 to 6"),
        )
    })
}

impl Conventions {
    /// −1 stands for zero frequency and 0 for an infinite one.
    fn frequency(&self, line: usize, first: f64) -> Result<f64> {
        match first {
            ..0.0 => Ok(0.0),
            0.0 => Ok(f64::INFINITY),
            1e-4..1e6 => Ok(if self.periods { TAU / first } else { first }),
            _ => Err(at_line(
                line,
                format!("{first} is no period of a wave. Correct it"),
            )),
        }
    }

    /// The length scale's power for a force in this mode.
    fn scale(&self, mode: usize) -> f64 {
        if mode < 3 { 1.0 } else { self.length }
    }
}

/// Added mass and damping by ascending frequency, the added mass at infinite frequency, and the modes that are there.
pub type Radiation = (Vec<(f64, Matrix)>, Option<Matrix>, [bool; 6]);

/// Reads a .1 file.
pub fn radiation(bytes: &[u8], conventions: Conventions) -> Result<Radiation> {
    let mut found: BTreeMap<u64, (Matrix, u64)> = BTreeMap::new();
    for (line, row) in rows(bytes)? {
        let frequency = conventions.frequency(line, row[0])?;
        let (force, motion, mass, damping) = match row[..] {
            [first, force, motion, mass] if first <= 0.0 => (force, motion, mass, 0.0),
            [first, force, motion, mass, damping] => {
                (force, motion, mass, if first > 0.0 { damping } else { 0.0 })
            }
            _ => {
                return Err(at_line(
                    line,
                    "a row needs a period, two modes, added mass and damping. Name the .1 file",
                ));
            }
        };
        let (force, motion) = (mode(line, force)?, mode(line, motion)?);
        let scale = WATER_DENSITY
            * conventions.length.powi(3)
            * conventions.scale(force)
            * conventions.scale(motion);
        let (matrix, given) = found
            .entry(frequency.to_bits())
            .or_insert((Matrix::zeros(), 0));
        (matrix[(force, motion)], *given) = (
            scale * Complex::new(mass, -damping),
            *given | 1 << (6 * force + motion),
        );
    }
    let infinite = found.remove(&f64::INFINITY.to_bits()).map(|entry| entry.0);
    let diagonal = |given: u64| std::array::from_fn(|mode| given >> (7 * mode) & 1 == 1);
    let modes: [bool; 6] = diagonal(found.values().fold(0, |all, entry| all | entry.1));
    if found.len() < 3 || found.values().any(|entry| diagonal(entry.1) != modes) {
        refuse!(
            "needs the same modes at three periods or more, and may be cut short. Copy or export it again"
        );
    }
    Ok((
        found
            .into_iter()
            .map(|(bits, entry)| (f64::from_bits(bits), entry.0))
            .collect(),
        infinite,
        modes,
    ))
}

/// For each heading in radians, the forces by ascending frequency.
pub type Excitation = Vec<(f64, Vec<(f64, Forces)>)>;

/// Reads a .3 file. It also gives a bit for each mode that is there.
pub fn excitation(bytes: &[u8], conventions: Conventions) -> Result<(Excitation, u8)> {
    let mut found: BTreeMap<i64, BTreeMap<u64, (Forces, u8)>> = BTreeMap::new();
    for (line, row) in rows(bytes)?.into_iter().filter(|row| row.1[0] > 0.0) {
        let [first, heading, force, _, _, re, im] = row[..] else {
            return Err(at_line(
                line,
                "a row needs a period, a heading, a mode, and modulus, phase, real and imaginary part",
            ));
        };
        let (force, frequency) = (mode(line, force)?, conventions.frequency(line, first)?);
        let scale = WATER_DENSITY * GRAVITY * conventions.length.powi(2) * conventions.scale(force);
        let at_heading = found.entry((heading * 1e4).round() as i64).or_default();
        let (forces, given) = at_heading
            .entry(frequency.to_bits())
            .or_insert((Forces::zeros(), 0));
        (forces[force], *given) = (scale * Complex::new(re, im), *given | 1 << force);
    }
    let all = found
        .values()
        .flat_map(BTreeMap::values)
        .fold(0, |all, entry| all | entry.1);
    let periods = found.values().map(BTreeMap::len).max().unwrap_or(0);
    if periods < 3
        || found
            .values()
            .any(|rows| rows.len() < periods || rows.values().any(|entry| entry.1 != all))
    {
        refuse!(
            "needs the same modes and headings at three periods or more, and may be cut short. Copy or export it again"
        );
    }
    let listed = |rows: BTreeMap<u64, (Forces, u8)>| {
        rows.into_iter()
            .map(|(bits, entry)| (f64::from_bits(bits), entry.0))
            .collect()
    };
    Ok((
        found
            .into_iter()
            .map(|(heading, rows)| ((heading as f64 * 1e-4).to_radians(), listed(rows)))
            .collect(),
        all,
    ))
}

/// Whether the phases belong to exp(−iωt), as far as the forces show it.
///
/// In long waves the sway force leads the crest, as the water's acceleration does. The pitch moment follows the slope.
pub fn lags(excitation: &Excitation) -> bool {
    let by_sway: f64 = excitation
        .iter()
        .map(|(heading, rows)| heading.sin() * rows[0].1[SWAY].im)
        .sum();
    let by_pitch: f64 = excitation
        .iter()
        .map(|(heading, rows)| heading.cos() * rows[0].1[PITCH].im)
        .sum();
    if excitation
        .iter()
        .any(|(heading, rows)| heading.sin().abs() > 0.1 && rows[0].1[SWAY].im != 0.0)
    {
        by_sway < 0.0
    } else {
        by_pitch < 0.0
    }
}
