//! The forces with a pressure that does not decay, about the waterline and under a constant weight.
//!
//! These are what the expansions approximate, and the body-exact forces of model version 1.

use super::{BodyExact, CELLS_PER_RADIAN, LEVELS};
use crate::numerics::real::Real;
use crate::ship::hydrostatic::{Hydrostatic, Motion, RestoringForces};

// The passage starts with the wave's linear force and moment, which the seakeeping calculation
// supplies and which are therefore taken out again. The elevation at each station follows.
const LINEAR_FORCE: usize = 0;
const LINEAR_MOMENT: usize = 1;
const ELEVATIONS: usize = 2;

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
