//! Strip theory on the true sections, after Salvesen, Tuck and Faltinsen (1970), without their transom terms.
//!
//! The origin is amidships. The hull is taken to be symmetric.

mod green;
mod outline;
mod potential;

use super::floating::{Floating, Waterplane};
use super::hydrodynamics::{
    Direction, Forces, HEAVE, Hydrodynamics, Incident, Matrix, PITCH, ROLL, SURGE, SWAY, YAW,
};
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::error::{Error, Result};
use crate::numerics::{Complex, sinc};
use outline::Outline;
use potential::Potentials;
use rayon::prelude::*;

/// Frequencies at which the sections are solved. Their square roots are evenly spaced.
const FREQUENCIES: usize = 40;
/// The place of the first on that scale, and of the greatest that is used. The outermost two only serve interpolation.
const FIRST: f64 = 3.0;
const GREATEST: f64 = FIRST + FREQUENCIES as f64 - 2.0;
/// The greatest wave number, times the breadth.
const SHORTEST_WAVE: f64 = 36.0;

/// Each mode's share in a section's sway, heave or roll: that motion, then the share at x = 0 and its slope.
const SHAPES: [(usize, usize, [f64; 2]); 5] = [
    (SWAY, 0, [1.0, 0.0]),
    (HEAVE, 1, [1.0, 0.0]),
    (ROLL, 2, [1.0, 0.0]),
    (PITCH, 1, [0.0, -1.0]),
    (YAW, 0, [0.0, 1.0]),
];

struct Strip {
    x: f64,
    outline: Outline,
    area: f64,
    /// The height of the area's centre.
    centre: f64,
    /// At each frequency.
    potentials: Vec<Potentials>,
}

/// A hull's solved sections. They do not depend on its centre of gravity or its speed.
pub struct Strips {
    strips: Vec<Strip>,
    /// The length that each stands for, adjusted to give the hull's own volume.
    width: f64,
    highest: f64,
    radiation: Vec<Matrix>,
}

/// The centre of buoyancy and the transverse metacentre, from amidships on the waterline.
#[derive(Debug, Clone, Copy)]
pub struct Centres {
    pub buoyancy_x: f64,
    pub buoyancy_z: f64,
    pub metacentre_z: f64,
}

impl Strips {
    pub fn new(hull: &Floating, count: usize) -> Result<Self> {
        let highest = (SHORTEST_WAVE * GRAVITY / hull.upright.breadth).sqrt();
        let number =
            |i: usize| (highest * ((FIRST + i as f64) / GREATEST).powi(2)).powi(2) / GRAVITY;
        let numbers: Vec<f64> = (0..FREQUENCIES).map(number).collect();
        let sections = hull.wetted_slices(count);
        let outlines: Vec<_> = sections
            .iter()
            .filter_map(|section| Some((section.x, Outline::of(section)?)))
            .collect();
        let solve = |(x, outline): (f64, Outline)| {
            let problem = || {
                Error::input(format!(
                    "strip theory cannot solve the section at x = {x:.2} m. Mend the hull there"
                ))
            };
            let potentials = potential::solve(&outline, &numbers).ok_or_else(problem)?;
            let area = outline.upward(|_, z| z);
            let centre = outline.upward(|_, z| 0.5 * z * z) / area.max(f64::MIN_POSITIVE);
            Ok(Strip {
                x: x - hull.upright.midship(),
                outline,
                area,
                centre,
                potentials,
            })
        };
        let strips = outlines
            .into_par_iter()
            .with_max_len(1)
            .map(solve)
            .collect::<Result<Vec<Strip>>>()?;
        let width = hull.upright.volume / strips.iter().map(|strip| strip.area).sum::<f64>();
        let whole = |at: usize| {
            let mut matrix = Matrix::zeros();
            for (
                Strip {
                    x,
                    outline,
                    potentials,
                    ..
                },
                (row, force, s),
            ) in strips.iter().flat_map(|s| SHAPES.map(|shape| (s, shape)))
            {
                for (column, motion, t) in SHAPES
                    .into_iter()
                    .filter(|shape| (shape.1 == 1) == (force == 1))
                {
                    let sectional = potential::radiation(outline, &potentials[at], force, motion);
                    matrix[(row, column)] +=
                        WATER_DENSITY * width * (s[0] + s[1] * x) * (t[0] + t[1] * x) * sectional;
                }
            }
            matrix
        };
        Ok(Self {
            radiation: (0..FREQUENCIES).map(whole).collect(),
            strips,
            width,
            highest,
        })
    }

    /// The waterplane's area, and its first and second moment along the ship.
    pub fn waterplane(&self) -> Waterplane {
        let moment = |order| {
            self.strips
                .iter()
                .map(|s| -s.outline.upward(|_, _| 1.0) * s.x.powi(order))
                .sum::<f64>()
        };
        Waterplane {
            area: self.width * moment(0),
            first_moment: self.width * moment(1),
            second_moment: self.width * moment(2),
        }
    }

    /// The x and z of the centre of buoyancy, and the z of the metacentre.
    pub fn centres(&self) -> Centres {
        let total = |value: &dyn Fn(&Strip) -> f64| self.strips.iter().map(value).sum::<f64>();
        let (area, height) = (total(&|s| s.area), total(&|s| s.area * s.centre));
        Centres {
            buoyancy_x: total(&|s| s.area * s.x) / area,
            buoyancy_z: height / area,
            metacentre_z: (height - total(&|s| s.outline.upward(|y, _| y * y))) / area,
        }
    }

    /// The first of the four frequencies around this one, and their weights in Catmull and Rom's cubic.
    fn around(&self, frequency: f64) -> (usize, [f64; 4]) {
        let place = (GREATEST * (frequency / self.highest).sqrt()).clamp(FIRST + 1.0, GREATEST)
            - FIRST
            - 1.0;
        let first = (place as usize).min(FREQUENCIES - 4);
        let t = place - first as f64;
        let weights = [
            t * (t * (2.0 - t) - 1.0),
            t * t * (3.0 * t - 5.0) + 2.0,
            t * (t * (4.0 - 3.0 * t) + 1.0),
            t * t * (t - 1.0),
        ];
        (first, weights.map(|weight| 0.5 * weight))
    }
}

impl Hydrodynamics for Strips {
    fn band(&self) -> [f64; 2] {
        [
            self.highest * ((FIRST + 1.0) / GREATEST).powi(2),
            self.highest,
        ]
    }

    fn radiation(&self, frequency: f64) -> Matrix {
        let (first, weights) = self.around(frequency);
        self.radiation[first..]
            .iter()
            .zip(weights)
            .map(|(matrix, weight)| matrix * Complex::from(weight))
            .sum()
    }

    fn excitation(
        &self,
        Incident {
            frequency,
            encounter,
            speed,
            direction: Direction { sin, cos },
        }: Incident,
    ) -> Forces {
        let (number, mut total) = (frequency * frequency / GRAVITY, Forces::zeros());
        let (first, weights) = self.around(encounter.abs());
        for strip in self.strips.iter().filter(|_| frequency <= self.highest) {
            let potentials = (0..strip.outline.panels.len()).map(|panel| {
                [0, 1, 2].map(|mode| {
                    let value: Complex = (0..4)
                        .map(|i| weights[i] * strip.potentials[first + i][panel][mode])
                        .sum();
                    if encounter < 0.0 { value.conj() } else { value }
                })
            });
            let [incident, diffracted] =
                potential::wave_forces(&strip.outline, potentials, number, sin);
            let size = WATER_DENSITY * self.width * sinc(0.5 * number * cos * self.width);
            let phase = size * Complex::from_polar(1.0, -number * cos * strip.x);
            for (mode, motion, [level, slope]) in SHAPES {
                let share = level + slope * strip.x;
                let scattering = frequency * Complex::new(encounter * share, -speed * slope);
                total[mode] +=
                    phase * (GRAVITY * share * incident[motion] + scattering * diffracted[motion]);
            }
            // The pressure gradient along the ship pitches it too, without which it would not follow a long wave.
            let surge = phase
                * Complex::new(
                    0.0,
                    GRAVITY * number * cos * strip.area * (number * strip.centre).exp(),
                );
            total[SURGE] += surge;
            total[PITCH] += surge * strip.centre;
        }
        total
    }
}
