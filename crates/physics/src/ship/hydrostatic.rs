//! The hydrostatic and incident-wave forces in heave, roll and pitch, as the coupled model asks for them.
//!
//! Motions are those of the point on the calm waterline over G: heave up, roll to starboard, pitch bow down. A section x
//! forward of it is immersed by s = ζ − z + x·θ. Pressure is hydrostatic below the local surface.

use crate::hull::floating::Floating;
use crate::hull::sections::{self, Offset, Section};
use crate::numerics::real::Real;

/// Restoring forces per unit of the ship's weight.
///
/// They leave out the force that is linear in the wave alone. The seakeeping calculation supplies that one, with the
/// decay of pressure with depth and with diffraction, and it must not count twice.
pub trait Hydrostatic: Send + Sync {
    /// The length of the `passage` slices.
    fn passage_len(&self) -> usize;

    /// Works out all that depends on the `waves` alone, which start with the elevation at each station.
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]);

    /// Z, K and M at this heave, roll and pitch.
    fn restoring<T: Real>(&self, passage: &[T], motion: [T; 3]) -> [T; 3];

    /// The motion as a share of the range in which these forces hold, if they have such a range.
    #[inline(always)]
    fn reach<T: Real>(&self, _passage: &[T], _motion: [T; 3]) -> Option<T> {
        None
    }
}

/// Sections at Gauss points between two ends on the hull's axis, with x from G and z from the calm waterline.
pub fn stations(hull: &Floating, ends: [f64; 2], count: usize) -> Vec<Section> {
    let moved = |section: Section| {
        let level = Offset::new(0.0, hull.upright.waterline(section.x));
        let outlines = section
            .outlines
            .iter()
            .map(|outline| outline.iter().map(|point| point - level).collect());
        Section {
            x: section.x - hull.upright.lcg,
            weight: section.weight,
            outlines: outlines.collect(),
        }
    };
    sections::at_gauss_points(&hull.shell.mesh, ends, count.div_ceil(2))
        .into_iter()
        .map(moved)
        .collect()
}

/// What the sections do not tell, or tell less exactly than the whole hull.
#[derive(Debug, Clone, Copy)]
pub struct Upright {
    pub volume: f64,
    pub gm: f64,
    /// G's height above the centre of buoyancy.
    pub bg: f64,
}
