//! Added mass and damping at one frequency, on finer panels than serve the motions.

use super::outline::Motion;
use super::{Centres, Strip, centres, potential, solved_strips, summed_radiation};
use crate::constants::GRAVITY;
use crate::error::Result;
use crate::hull::floating::Floating;
use crate::hull::hydrodynamics::Matrix;
use crate::numerics::Complex;

pub struct Refined {
    /// A − i·B/ω, about amidships on the waterline.
    pub radiation: Matrix,
    /// Those of the panels that gave it.
    pub centres: Centres,
}

impl Refined {
    /// Solves `count` sections, on panels that are `fineness` times as short as usual.
    ///
    /// The damping comes from the waves that the sections radiate, by Haskind's relation. In roll,
    /// where bottom and sides nearly cancel, that converges sooner than the pressure on the hull,
    /// and it is never negative.
    pub fn new(hull: &Floating, count: usize, frequency: f64, fineness: f64) -> Result<Self> {
        let wave_number = frequency * frequency / GRAVITY;
        let (strips, width) = solved_strips(hull, count, &[wave_number], fineness)?;
        let sectional = |strip: &Strip, force: Motion, motion: Motion| {
            let potentials = &strip.potentials[0];
            let in_beam_sea = potential::wave_forces(&strip.outline, potentials, wave_number, 1.0);
            let radiated = |motion: Motion| {
                in_beam_sea.froude_krylov[motion as usize]
                    + wave_number * in_beam_sea.diffraction[motion as usize]
            };
            Complex::new(
                potential::radiation(&strip.outline, potentials, force, motion).re,
                -(radiated(force) * radiated(motion).conj()).re,
            )
        };
        Ok(Self {
            radiation: summed_radiation(&strips, width, &sectional),
            centres: centres(&strips),
        })
    }
}
