//! The side forces and the roll and yaw moments that vertical motion and waves put on a heeled hull.
//!
//! An upright hull that heaves feels no roll moment. A heeled one does, in proportion to its heel,
//! and that moment acts as a variation of GM. Here the hull is solved at one small heel. The values in
//! sway, roll and yaw are per radian of it. Those in the other modes are the upright hull's, which so
//! small a heel hardly changes. All are about amidships on the waterline, in axes that do not heel.
//!
//! Strip theory will not do for this. The sections' moments are large and of both signs, and in waves
//! of the ship's length their sum errs by as much as half of GM's variation. So this is a panel method.

mod green;
mod panels;
mod potential;

use super::floating::Floating;
use super::hydrodynamics::{
    Approach, Forces, HEAVE, Incident, LATERAL, Matrix, PITCH, SWAY, YAW, held,
};
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::{Result, refuse};
use crate::hull::mesh::Bounds;
use crate::numerics::resampling::{self, Values, resampled};
use crate::numerics::{Complex, sinc};
use panels::{Panel, SLICES};
use potential::{Equations, MODES, Potentials};
use rayon::prelude::*;

/// The heel in radians: small enough to give a slope, and large enough to rise above the panels'
/// own error.
const HEEL: f64 = 0.05;
const INTERVALS: usize = 10;
/// The greatest wave number that is solved, times the draught and times the length of a slice. No
/// hull has an irregular frequency below the first, and the panels follow waves up to the second.
const GREATEST_BY_DRAUGHT: f64 = 0.9;
const GREATEST_BY_SLICE: f64 = 1.1;
/// The greatest wave number that gives a force, times the breadth.
const SHORTEST_WAVE: f64 = 12.0;
/// The intervals on which the slices' wave forces are found for a whole spectrum.
const FORCE_INTERVALS: usize = 20;
/// In each mode, a slice has the force of the undisturbed wave, that of a uniform pressure, and that
/// of diffraction.
const FORCES_PER_MODE: usize = 3;

/// What turns an integral over the hull into the value of a mode.
fn scale_of(mode: usize) -> f64 {
    match LATERAL.contains(&mode) {
        true => WATER_DENSITY / HEEL,
        false => WATER_DENSITY,
    }
}

pub struct Heeled {
    panels: Vec<Panel>,
    /// The x of the hull's aft end under water, and the length of each slice from there.
    aft: f64,
    slice_length: f64,
    /// The lowest and the highest frequency at which it is solved.
    band: [f64; 2],
    /// At each of those frequencies, and at an infinite one.
    potentials: Vec<Potentials>,
    limit: Potentials,
    /// That of the shortest wave which gives a force.
    highest_wave: f64,
}

impl Heeled {
    /// The coefficients are [`held`] below the frequency `slowest`.
    pub fn new(hull: &Floating, slowest: f64) -> Result<Self> {
        let shaped = panels::heeled(hull, HEEL);
        let bounds = Bounds::of(shaped.iter().flat_map(|each| each.triangles.as_flattened()));
        let size = bounds.size();
        let by_slice = GREATEST_BY_SLICE * SLICES as f64 / size.xy().norm();
        let highest = (GRAVITY * by_slice.min(GREATEST_BY_DRAUGHT / size.z)).sqrt();
        let band = [slowest.min(0.5 * highest), highest];

        let equations = Equations::new(&shaped);
        let mut frequencies = resampling::frequencies(band, INTERVALS);
        frequencies.push(f64::INFINITY);
        let solved: Option<Vec<Potentials>> = (frequencies.par_iter().with_max_len(1))
            .map(|&frequency| match frequency.is_finite() {
                true => equations.at(frequency * frequency / GRAVITY),
                false => equations.at_infinite_frequency(),
            })
            .collect();
        let mut potentials = solved.unwrap_or_default();
        let Some(limit) = potentials.pop().filter(|limit| !limit.is_empty()) else {
            refuse!(
                "the flow around the heeled hull cannot be solved. Check the hull under water for \
                 plating without thickness, or choose coupling.model = \"roll\""
            );
        };
        Ok(Self {
            panels: shaped.into_iter().map(|each| each.panel).collect(),
            aft: bounds.low.x,
            slice_length: size.x / SLICES as f64,
            band,
            potentials,
            limit,
            highest_wave: (SHORTEST_WAVE * GRAVITY / hull.upright.breadth).sqrt(),
        })
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let per_frequency = size_of_val(self.limit.as_slice());
        size_of_val(&self.panels[..]) + (self.potentials.len() + 1) * per_frequency
    }

    /// How far the values at this frequency can be relied on: 1 where they are solved, and less where
    /// they are estimated from their limit.
    pub fn trust(&self, frequency: f64) -> f64 {
        (self.band[1] / frequency).min(1.0).powi(4)
    }

    /// Above the band the added mass nears its limit as 1/ω², and the damping dies away faster.
    fn potentials(&self, encounter: f64) -> Potentials {
        let [lowest, highest] = self.band;
        let (first, weights) = resampling::stencil(self.band, INTERVALS, encounter.abs());
        let share = (highest / encounter.abs()).min(1.0).powi(2);
        self.limit.map_with_location(|panel, mode, limit| {
            let around = self.potentials[first..].iter().zip(weights);
            let solved: Complex = around.map(|(at, weight)| weight * at[(panel, mode)]).sum();
            let real = limit.re + share * (solved.re - limit.re);
            let value = Complex::new(real, share * share * solved.im);
            held(value, encounter, lowest)
        })
    }

    /// A − i·B/ω without speed. Only the columns of surge, heave and pitch are filled.
    pub fn radiation(&self, frequency: f64) -> Matrix {
        let potentials = self.potentials(frequency);
        let mut matrix = Matrix::zeros();
        for (panel, potentials) in self.panels.iter().zip(potentials.row_iter()) {
            for (row, potential) in potentials.iter().enumerate() {
                for column in (0..MODES).filter(|mode| !LATERAL.contains(mode)) {
                    matrix[(row, column)] -= scale_of(row) * panel.flux[column] * potential;
                }
            }
        }
        matrix
    }

    fn middle_of(&self, slice: usize) -> f64 {
        self.aft + (slice as f64 + 0.5) * self.slice_length
    }

    /// The forces on each slice in turn with the crest at its middle, of the part of the wave that
    /// is even across the ship. The odd part's change with heel is of second order.
    ///
    /// The diffraction comes from the radiation potentials, by Haskind's relation.
    fn sectional_forces(&self, wave: Incident) -> Values {
        let wave_number = wave.frequency * wave.frequency / GRAVITY;
        let along = wave_number * wave.direction.cos;
        let across = wave_number * wave.direction.sin;
        let potentials = self.potentials(wave.encounter);
        let mut slices = [[[Complex::default(); FORCES_PER_MODE]; MODES]; SLICES];
        for (panel, potentials) in self.panels.iter().zip(potentials.row_iter()) {
            let forward = panel.centre.x - self.middle_of(panel.slice);
            let phase = Complex::from_polar(1.0, -along * forward);
            let decay = (wave_number * panel.centre.z).exp();
            let decayed = (panel.flux + panel.flux_by_height * wave_number) * decay;
            let (sin, cos) = (across * panel.centre.y).sin_cos();
            let flow = Complex::new(
                decayed.z * cos - wave.direction.sin * decayed.y * sin,
                -wave.direction.cos * decayed.x * cos,
            );
            let modes = potentials.iter().enumerate();
            for ((mode, potential), forces) in modes.zip(&mut slices[panel.slice]) {
                let [undisturbed, uniform, diffraction] = forces;
                *undisturbed -= phase * decayed[mode] * cos;
                *uniform -= phase * panel.flux[mode];
                *diffraction += phase * flow * potential;
            }
        }
        slices.as_flattened().as_flattened().to_vec()
    }

    fn summed_forces(&self, wave: Incident, sectional: &[Complex], level: f64) -> Forces {
        let along = wave.frequency * wave.frequency / GRAVITY * wave.direction.cos;
        let share = sinc(0.5 * along * self.slice_length);
        let mut total = Forces::zeros();
        let (by_mode, _) = sectional.as_chunks::<FORCES_PER_MODE>();
        for (slice, forces) in by_mode.chunks(MODES).enumerate() {
            let local_wave = Complex::from_polar(share, -along * self.middle_of(slice));
            for (mode, &[undisturbed, uniform, diffraction]) in forces.iter().enumerate() {
                let local_wave = local_wave * scale_of(mode);
                let level = if LATERAL.contains(&mode) { level } else { 0.0 };
                let diffraction = local_wave * wave.frequency * diffraction;
                total[mode] += local_wave * GRAVITY * (undisturbed - level * uniform);
                total[mode] += wave.encounter * diffraction;
                // With speed, the angle of attack in pitch and yaw adds a term.
                match mode {
                    HEAVE => total[PITCH] += Complex::new(0.0, wave.speed) * diffraction,
                    SWAY => total[YAW] -= Complex::new(0.0, wave.speed) * diffraction,
                    _ => {}
                }
            }
        }
        total
    }

    /// The forces of each wave. In sway, roll and yaw they are those beyond a pressure that does not
    /// decay: that of the water's rising by the share `level` of the wave's elevation.
    ///
    /// The frequencies must ascend.
    pub fn excitations(
        &self,
        frequencies: &[f64],
        approach: Approach,
        level: &dyn Fn(Incident) -> f64,
    ) -> Vec<Forces> {
        let known = frequencies.partition_point(|&frequency| frequency <= self.highest_wave);
        let exact = |frequency: f64| self.sectional_forces(approach.wave(frequency));
        let sectional = resampled(&frequencies[..known], FORCE_INTERVALS, &exact);
        let mut forces = vec![Forces::zeros(); frequencies.len()];
        for ((total, &frequency), sectional) in forces.iter_mut().zip(frequencies).zip(sectional) {
            let wave = approach.wave(frequency);
            *total = self.summed_forces(wave, &sectional, level(wave));
        }
        forces
    }
}
