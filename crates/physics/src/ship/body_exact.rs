//! Forces on the sections as they are immersed at each moment, from tables over immersion and heel.

use super::hydrostatic::{Hydrostatic, Motion, RestoringForces, Upright};
use crate::hull::{layered::Layered, sections::Section};
use crate::numerics::{jet::Jet, largest, real::Real, surface::Surface};
use nalgebra::Vector4;
use rayon::prelude::*;

/// Cells of immersion on each side of the calm waterline.
const LEVELS: usize = 64;
/// The section is wholly dry or wholly wet in so many cells at each end, so that the table is level
/// at its edges.
const SPARE_LEVELS: usize = 3;
/// Cells of heel, each of two degrees. They go past a right angle, so that the table's edge does
/// not bend it there.
const HEELS: usize = 52;
const CELLS_PER_RADIAN: f64 = 90.0 / std::f64::consts::PI;
/// This heel stands in for upright, where the righting moment over sin φ would be 0/0.
const LEAST_HEEL: f64 = 1e-5;
/// An empty section still needs a table. It spans this share of the cube root of the ship's volume.
const LEAST_RADIUS: f64 = 1e-3;

// The passage starts with the wave's linear force and moment, which the seakeeping calculation
// supplies and which are therefore taken out again. The elevation at each station follows.
const LINEAR_FORCE: usize = 0;
const LINEAR_MOMENT: usize = 1;
const ELEVATIONS: usize = 2;

#[derive(Debug)]
struct Station {
    x: f64,
    cells_per_metre: f64,
    /// What immersion and heel add to the buoyancy, and to the righting moment over sin φ.
    table: Surface,
    /// The slope of that buoyancy in calm water.
    stiffness: f64,
}

#[derive(Debug)]
pub struct BodyExact {
    stations: Vec<Station>,
    upright: Upright,
}

/// The buoyancy and the righting moment over sin φ at each level, per unit of the ship's weight.
///
/// They are averaged over the two sides, which makes the ship symmetric.
fn over_levels(section: &Section, heel: f64, cells_per_metre: f64, volume: f64) -> Vec<[f64; 2]> {
    let to_starboard = Layered::new(section.heeled(heel, f64::INFINITY));
    let to_port = Layered::new(section.heeled(-heel, f64::INFINITY));
    let mut values = Vec::new();
    for level in 0..=2 * LEVELS {
        let immersion = (level as f64 - LEVELS as f64) / cells_per_metre;
        let starboard = to_starboard.below(immersion);
        let port = to_port.below(immersion);
        let buoyancy = starboard.area + port.area;
        let righting = (port.moment_y - starboard.moment_y) / heel.sin();
        values.push([buoyancy, righting].map(|sum| 0.5 * sum * section.weight / volume));
    }
    values
}

impl Station {
    fn new(section: &Section, volume: f64) -> Self {
        let farthest = largest(section.outlines.iter().flatten().map(|point| point.norm()));
        let radius = farthest.max(LEAST_RADIUS * volume.cbrt());
        let cells_per_metre = (LEVELS - SPARE_LEVELS) as f64 / radius;
        let mut values = Vec::new();
        for cell in 0..=HEELS {
            let heel = (cell as f64 / CELLS_PER_RADIAN).max(LEAST_HEEL);
            values.push(over_levels(section, heel, cells_per_metre, volume));
        }
        let [calm_buoyancy, calm_righting] = values[0][LEVELS];
        for [buoyancy, righting] in values.iter_mut().flatten() {
            *buoyancy -= calm_buoyancy;
            *righting -= calm_righting;
        }
        let table = Surface::new(&values);
        let rising_from_calm = Jet {
            re: LEVELS as f64,
            eps: Vector4::x() * cells_per_metre,
        };
        let [buoyancy, _] = table.at(rising_from_calm, Jet::fixed(0.0));
        Self {
            x: section.x,
            cells_per_metre,
            table,
            stiffness: buoyancy.eps.x,
        }
    }
}

impl BodyExact {
    pub fn new(sections: &[Section], upright: Upright) -> Self {
        let stations = sections
            .par_iter()
            .map(|section| Station::new(section, upright.volume))
            .collect();
        Self { stations, upright }
    }
}

impl Hydrostatic for BodyExact {
    fn passage_len(&self) -> usize {
        ELEVATIONS + self.stations.len()
    }

    #[inline(always)]
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]) {
        let mut force = passage[0].constant(0.0);
        let mut moment = force;
        let elevations = &mut passage[ELEVATIONS..];
        for ((station, &wave), elevation) in self.stations.iter().zip(waves).zip(elevations) {
            force = force + wave * station.stiffness;
            moment = moment - wave * (station.stiffness * station.x);
            *elevation = wave;
        }
        passage[LINEAR_FORCE] = force;
        passage[LINEAR_MOMENT] = moment;
    }

    #[inline(always)]
    fn restoring<T: Real>(&self, passage: &[T], motion: Motion<T>) -> RestoringForces<T> {
        let Motion { heave, roll, pitch } = motion;
        let heel = roll.abs() * CELLS_PER_RADIAN;
        let mut heave_force = passage[LINEAR_FORCE];
        let mut gm = roll.constant(self.upright.gm);
        let mut pitch_moment = passage[LINEAR_MOMENT] - pitch * self.upright.bg;
        for (station, &wave) in self.stations.iter().zip(&passage[ELEVATIONS..]) {
            let immersion = wave - heave + pitch * station.x;
            let level = immersion * station.cells_per_metre + LEVELS as f64;
            let [buoyancy, righting] = station.table.at(level, heel);
            heave_force = heave_force - buoyancy;
            gm = gm + righting;
            pitch_moment = pitch_moment + buoyancy * station.x;
        }
        RestoringForces {
            heave_force,
            roll_moment: gm * roll.sin(),
            pitch_moment,
        }
    }
}
