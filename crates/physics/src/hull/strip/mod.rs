//! Strip theory on the true sections, after Salvesen, Tuck and Faltinsen (1970), without their
//! transom terms.
//!
//! The origin is amidships. The hull is taken to be symmetric.

mod green;
mod outline;
mod potential;
mod refined;
mod undisturbed;

pub use refined::Refined;
pub use undisturbed::Undisturbed;

use super::floating::{Floating, Waterplane};
use super::hydrodynamics::{
    Approach, Forces, HEAVE, Hydrodynamics, Incident, Matrix, PITCH, ROLL, SURGE, SWAY, YAW, held,
};
use super::wetted::WettedSection;
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::{Result, refuse};
use crate::numerics::resampling::{Values, resampled};
use crate::numerics::{Complex, sinc};
use outline::{Motion, Outline};
use potential::Potentials;
use rayon::prelude::*;

/// The number of frequencies at which the sections are solved. Their square roots are evenly
/// spaced, so each has a whole-numbered place on a scale that starts at zero frequency.
const FREQUENCIES: usize = 40;
/// The place of the first frequency. It and the last only serve the interpolation.
const FIRST_PLACE: f64 = 3.0;
/// The place of the highest frequency that is used, which is the last but one.
const HIGHEST_PLACE: f64 = FIRST_PLACE + FREQUENCIES as f64 - 2.0;
/// The greatest wave number, times the breadth. The panels resolve no shorter wave.
const SHORTEST_WAVE: f64 = 36.0;
/// A section's wave forces change far more slowly with frequency than their sum along the ship. For
/// a whole spectrum they are found on so many intervals.
const SECTION_INTERVALS: usize = 32;
/// A section has a Froude-Krylov force in each motion, and then a diffraction force in each.
const FORCES_PER_SECTION: usize = 2 * Motion::ALL.len();

/// How one of the ship's modes moves the sections: in `motion`, by `amidships` + `slope`·x.
struct Shape {
    mode: usize,
    motion: Motion,
    amidships: f64,
    slope: f64,
}

impl Shape {
    const fn new(mode: usize, motion: Motion, amidships: f64, slope: f64) -> Self {
        Self {
            mode,
            motion,
            amidships,
            slope,
        }
    }

    fn at(&self, x: f64) -> f64 {
        self.amidships + self.slope * x
    }
}

/// Surge moves no section in its own plane.
const SHAPES: [Shape; 5] = [
    Shape::new(SWAY, Motion::Sway, 1.0, 0.0),
    Shape::new(HEAVE, Motion::Heave, 1.0, 0.0),
    Shape::new(ROLL, Motion::Roll, 1.0, 0.0),
    Shape::new(PITCH, Motion::Heave, 0.0, -1.0),
    Shape::new(YAW, Motion::Sway, 0.0, 1.0),
];

/// The four solved frequencies around another, with their weights in Catmull and Rom's cubic.
struct Stencil {
    first: usize,
    weights: [f64; 4],
}

/// One solved section.
struct Strip {
    /// From amidships.
    x: f64,
    outline: Outline,
    area: f64,
    /// The z of the area's centroid.
    centroid_z: f64,
    /// For each frequency.
    potentials: Vec<Potentials>,
}

impl Strip {
    /// There is none for a section without a port half.
    fn solve(
        section: &WettedSection,
        midship: f64,
        wave_numbers: &[f64],
        fineness: f64,
    ) -> Result<Option<Self>> {
        let Some(outline) = Outline::refined(section, fineness) else {
            return Ok(None);
        };
        let Some(potentials) = potential::solve(&outline, wave_numbers) else {
            refuse!(
                "strip theory cannot solve the section at x = {:.2} m. Mend the hull there",
                section.x
            );
        };
        // By Gauss's theorem, to which the waterline adds nothing since z is zero there.
        let area = outline.upward(|_, z| z);
        let moment = outline.upward(|_, z| 0.5 * z * z);
        Ok(Some(Self {
            x: section.x - midship,
            outline,
            area,
            centroid_z: moment / area.max(f64::MIN_POSITIVE),
            potentials,
        }))
    }

    /// The breadth of the waterline.
    fn breadth(&self) -> f64 {
        -self.outline.upward(|_, _| 1.0)
    }

    /// The second moment of the waterline about the centreline.
    fn breadth_inertia(&self) -> f64 {
        -self.outline.upward(|y, _| y * y)
    }

    /// The potentials at the frequency around which `stencil` lies.
    fn potentials_at(&self, stencil: &Stencil) -> Potentials {
        potential::blended(&self.potentials[stencil.first..], stencil.weights)
    }
}

/// The centre of buoyancy and the transverse metacentre, from amidships on the waterline.
#[derive(Debug, Clone, Copy)]
pub struct Centres {
    pub buoyancy_x: f64,
    pub buoyancy_z: f64,
    pub metacentre_z: f64,
}

/// A hull's solved sections. They do not depend on its centre of gravity or its speed.
pub struct Strips {
    strips: Vec<Strip>,
    /// The length that each stands for, adjusted to give the hull's own volume.
    width: f64,
    highest_frequency: f64,
    /// The whole ship's A − i·B/ω at each frequency.
    radiation: Vec<Matrix>,
}

/// The frequency at a place on the scale of square roots.
fn frequency_at(place: f64, highest_frequency: f64) -> f64 {
    highest_frequency * (place / HIGHEST_PLACE).powi(2)
}

/// Solves the sections at the middles of `count` equal slices of the hull. It also gives the length
/// that each stands for, adjusted to give the hull's own volume.
fn solved_strips(
    hull: &Floating,
    count: usize,
    wave_numbers: &[f64],
    fineness: f64,
) -> Result<(Vec<Strip>, f64)> {
    let midship = hull.upright.midship();
    // Sections differ much in their number of panels, so each is a task of its own.
    let solved: Result<Vec<Option<Strip>>> = hull
        .wetted_slices(count)
        .par_iter()
        .with_max_len(1)
        .map(|section| Strip::solve(section, midship, wave_numbers, fineness))
        .collect();
    let strips: Vec<Strip> = solved?.into_iter().flatten().collect();
    let width = hull.upright.volume / strips.iter().map(|strip| strip.area).sum::<f64>();
    Ok((strips, width))
}

/// The whole ship's A − i·B/ω, from each section's (a − i·b/ω)/ρ by force and motion.
fn summed_radiation(
    strips: &[Strip],
    width: f64,
    sectional: &dyn Fn(&Strip, Motion, Motion) -> Complex,
) -> Matrix {
    let mut matrix = Matrix::zeros();
    for strip in strips {
        for force in &SHAPES {
            for motion in &SHAPES {
                // On a symmetric hull, the vertical and the lateral modes do not couple.
                if force.motion.is_symmetric() != motion.motion.is_symmetric() {
                    continue;
                }
                let sectional = sectional(strip, force.motion, motion.motion);
                matrix[(force.mode, motion.mode)] +=
                    WATER_DENSITY * width * force.at(strip.x) * motion.at(strip.x) * sectional;
            }
        }
    }
    matrix
}

fn centres(strips: &[Strip]) -> Centres {
    let total = |value: &dyn Fn(&Strip) -> f64| -> f64 { strips.iter().map(value).sum() };
    let area = total(&|strip| strip.area);
    let moment_x = total(&|strip| strip.area * strip.x);
    let moment_z = total(&|strip| strip.area * strip.centroid_z);
    let inertia = total(&Strip::breadth_inertia);
    Centres {
        buoyancy_x: moment_x / area,
        buoyancy_z: moment_z / area,
        metacentre_z: (moment_z + inertia) / area,
    }
}

impl Strips {
    /// Solves `count` sections.
    pub fn new(hull: &Floating, count: usize) -> Result<Self> {
        let highest_frequency = (SHORTEST_WAVE * GRAVITY / hull.upright.breadth).sqrt();
        let wave_numbers: Vec<f64> = (0..FREQUENCIES)
            .map(|index| frequency_at(FIRST_PLACE + index as f64, highest_frequency))
            .map(|frequency| frequency.powi(2) / GRAVITY)
            .collect();
        let (strips, width) = solved_strips(hull, count, &wave_numbers, 1.0)?;
        let radiation_at = |index: usize| {
            summed_radiation(&strips, width, &|strip, force, motion| {
                potential::radiation(&strip.outline, &strip.potentials[index], force, motion)
            })
        };
        let radiation = (0..FREQUENCIES).map(radiation_at).collect();
        Ok(Self {
            strips,
            width,
            highest_frequency,
            radiation,
        })
    }

    fn total(&self, value: &dyn Fn(&Strip) -> f64) -> f64 {
        self.strips.iter().map(value).sum()
    }

    /// The waterplane that the strips add up to, with its moments about amidships.
    pub fn waterplane(&self) -> Waterplane {
        let moment =
            |order: i32| self.width * self.total(&|strip| strip.breadth() * strip.x.powi(order));
        Waterplane {
            area: moment(0),
            first_moment: moment(1),
            second_moment: moment(2),
        }
    }

    /// The centres that the strips add up to.
    pub fn centres(&self) -> Centres {
        centres(&self.strips)
    }

    /// A frequency outside the band gets the stencil of the band's nearer end.
    fn stencil(&self, frequency: f64) -> Stencil {
        let place = HIGHEST_PLACE * (frequency / self.highest_frequency).sqrt();
        let from_lowest = place.clamp(FIRST_PLACE + 1.0, HIGHEST_PLACE) - FIRST_PLACE - 1.0;
        let first = (from_lowest as usize).min(FREQUENCIES - 4);
        let t = from_lowest - first as f64;
        let doubled = [
            t * (t * (2.0 - t) - 1.0),
            t * t * (3.0 * t - 5.0) + 2.0,
            t * (t * (4.0 - 3.0 * t) + 1.0),
            t * t * (t - 1.0),
        ];
        Stencil {
            first,
            weights: doubled.map(|weight| 0.5 * weight),
        }
    }
}

impl Strips {
    /// The forces on each section in turn, with the wave's crest at that section.
    fn sectional_forces(&self, wave: Incident, slowest: f64) -> Values {
        let wave_number = wave.frequency * wave.frequency / GRAVITY;
        let stencil = self.stencil(wave.encounter.abs());
        let held_stencil = (wave.encounter.abs() < slowest).then(|| self.stencil(slowest));
        let mut values = Vec::with_capacity(FORCES_PER_SECTION * self.strips.len());
        for strip in &self.strips {
            let mut potentials = strip.potentials_at(&stencil);
            // A negative frequency has the conjugate solution.
            for value in potentials.as_flattened_mut() {
                *value = held(*value, wave.encounter, 0.0);
            }
            if let Some(stencil) = &held_stencil {
                for (own, slow) in potentials.iter_mut().zip(strip.potentials_at(stencil)) {
                    let heave = Motion::Heave as usize;
                    own[heave] = held(slow[heave], wave.encounter, slowest);
                }
            }
            let sine = wave.direction.sin;
            let forces = potential::wave_forces(&strip.outline, &potentials, wave_number, sine);
            values.extend(forces.froude_krylov);
            values.extend(forces.diffraction);
        }
        values
    }

    /// The sum of the `sectional` forces along the ship.
    fn summed_forces(&self, wave: Incident, sectional: &[Complex]) -> Forces {
        let wave_number = wave.frequency * wave.frequency / GRAVITY;
        let along = wave_number * wave.direction.cos;
        // The wave is averaged over the width of a strip, which keeps short waves from aliasing.
        let scale = WATER_DENSITY * self.width * sinc(0.5 * along * self.width);
        let mut total = Forces::zeros();
        for (strip, forces) in self.strips.iter().zip(sectional.chunks(FORCES_PER_SECTION)) {
            let (froude_krylov, diffraction) = forces.split_at(Motion::ALL.len());
            let local_wave = scale * Complex::from_polar(1.0, -along * strip.x);
            for shape in &SHAPES {
                let share = shape.at(strip.x);
                let froude_krylov = GRAVITY * share * froude_krylov[shape.motion as usize];
                // With speed, the angle of attack in pitch and yaw adds a term.
                let with_speed = Complex::new(wave.encounter * share, -wave.speed * shape.slope);
                let diffraction = wave.frequency * with_speed * diffraction[shape.motion as usize];
                total[shape.mode] += local_wave * (froude_krylov + diffraction);
            }
            // The pressure gradient along the ship pitches it too, without which it would not
            // follow a long wave.
            let decay = (wave_number * strip.centroid_z).exp();
            let gradient = GRAVITY * wave_number * wave.direction.cos * strip.area * decay;
            let surge = local_wave * Complex::new(0.0, gradient);
            total[SURGE] += surge;
            total[PITCH] += surge * strip.centroid_z;
        }
        total
    }
}

impl Hydrodynamics for Strips {
    fn band(&self) -> [f64; 2] {
        let lowest = frequency_at(FIRST_PLACE + 1.0, self.highest_frequency);
        [lowest, self.highest_frequency]
    }

    fn radiation(&self, frequency: f64) -> Matrix {
        let Stencil { first, weights } = self.stencil(frequency);
        let mut sum = Matrix::zeros();
        for (matrix, weight) in self.radiation[first..].iter().zip(weights) {
            sum += matrix * Complex::from(weight);
        }
        sum
    }

    fn excitation(&self, wave: Incident, slowest: f64) -> Forces {
        if wave.frequency > self.highest_frequency {
            return Forces::zeros();
        }
        self.summed_forces(wave, &self.sectional_forces(wave, slowest))
    }

    fn excitations(&self, frequencies: &[f64], approach: Approach, slowest: f64) -> Vec<Forces> {
        let known = frequencies.partition_point(|&frequency| frequency <= self.highest_frequency);
        let exact = |frequency: f64| self.sectional_forces(approach.wave(frequency), slowest);
        let sectional = resampled(&frequencies[..known], SECTION_INTERVALS, &exact);
        let mut forces = vec![Forces::zeros(); frequencies.len()];
        for ((total, &frequency), sectional) in forces.iter_mut().zip(frequencies).zip(sectional) {
            *total = self.summed_forces(approach.wave(frequency), &sectional);
        }
        forces
    }
}
