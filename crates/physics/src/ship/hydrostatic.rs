//! The hydrostatic and incident-wave forces in heave, roll and pitch, as the coupled model asks for
//! them.
//!
//! A section x forward of G is immersed by s = ζ − z + x·θ, with the wave's elevation ζ, the heave
//! z and the pitch θ. Pressure is hydrostatic below the local surface.

use crate::hull::floating::Floating;
use crate::hull::sections::{self, Cut, Offset, Section};
use crate::numerics::real::Real;

/// The motion of the point on the calm waterline over G.
#[derive(Debug, Clone, Copy)]
pub struct Motion<T> {
    /// Upward, in metres.
    pub heave: T,
    /// To starboard, in radians.
    pub roll: T,
    /// Bow down, in radians.
    pub pitch: T,
}

/// What opposes a [`Motion`], per unit of the ship's weight.
#[derive(Debug, Clone, Copy)]
pub struct RestoringForces<T> {
    /// Z.
    pub heave_force: T,
    /// K, in metres.
    pub roll_moment: T,
    /// M, in metres.
    pub pitch_moment: T,
}

/// A model of the restoring forces.
///
/// They leave out the force that is linear in the wave alone. The seakeeping calculation supplies
/// that one, with the decay of pressure with depth and with diffraction, and it must not count
/// twice.
pub trait Hydrostatic: Send + Sync {
    /// The length of the `passage` slices.
    fn passage_len(&self) -> usize;

    /// Works out all that depends on the `waves` alone, which start with the elevation at each
    /// station.
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]);

    /// The forces at this motion, on the wave that [`Hydrostatic::pass`] has put into `passage`.
    fn restoring<T: Real>(&self, passage: &[T], motion: Motion<T>) -> RestoringForces<T>;

    /// The motion as a share of the range in which these forces hold, if they have such a range.
    #[inline(always)]
    fn reach<T: Real>(&self, _passage: &[T], _motion: Motion<T>) -> Option<T> {
        None
    }
}

/// Sections at Gauss points between two ends on the hull's axis, with x from G and z from the calm
/// waterline.
pub fn stations(hull: &Floating, ends: [f64; 2], count: usize) -> Vec<Section> {
    let panels = count.div_ceil(2);
    from_g_and_waterline(
        hull,
        sections::at_gauss_points(&hull.shell.mesh, ends, panels),
    )
}

/// The same for equal slices, each with the outlines of several cuts through it. One cut would miss
/// much of the flare of a flat stern, which lies within a few metres.
pub fn slices(hull: &Floating, [aft, fore]: [f64; 2], count: usize) -> Vec<Section> {
    const CUTS_PER_SLICE: usize = 5;
    let weight = (fore - aft) / (count * CUTS_PER_SLICE) as f64;
    let cut = |index: usize| Cut {
        x: aft + (index as f64 + 0.5) * weight,
        weight,
    };
    let cuts: Vec<Cut> = (0..count * CUTS_PER_SLICE).map(cut).collect();
    let sections = from_g_and_waterline(hull, sections::cut(&hull.shell.mesh, &cuts));
    let joined = |slice: &[Section]| Section {
        x: slice[CUTS_PER_SLICE / 2].x,
        weight,
        outlines: slice.iter().flat_map(|cut| cut.outlines.clone()).collect(),
    };
    sections.chunks(CUTS_PER_SLICE).map(joined).collect()
}

fn from_g_and_waterline(hull: &Floating, mut stations: Vec<Section>) -> Vec<Section> {
    for section in &mut stations {
        let waterline = Offset::new(0.0, hull.upright.waterline(section.x));
        for point in section.outlines.iter_mut().flatten() {
            *point -= waterline;
        }
        section.x -= hull.upright.lcg;
    }
    stations
}

/// The particulars that the sections do not tell, or tell less exactly than the whole hull.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Upright {
    pub volume: f64,
    pub gm: f64,
    /// G's height above the centre of buoyancy.
    pub bg: f64,
}
