//! Restoring as a polynomial in heave, roll, pitch and the wave: the model of Neves and Rodríguez
//! (2006), which is equation (8) of Spyrou et al.
//!
//! With the half-breadth y, its flare y' and n = 2y + 4y·y'² + 2y²·y'', every term is a derivative
//! of one energy per length at the immersion s:
//!
//! ρg·[y·s² + y'·s³/3 + y''·s⁴/12 + φ²·(y²·y'·s + n·s²/4)]
//!
//! Terms in the square and the cube of the wave alone are kept. No linear calculation has them, and
//! without them a ship that rides a long wave would feel a force.

mod term;

pub use term::{Equation, Powers, Term};

use super::hydrostatic::{Hydrostatic, Motion, RestoringForces, Upright};
use crate::hull::sections::Section;
use crate::numerics::real::Real;
use term::factorial;

/// A section at the waterline.
#[derive(Debug, Clone, Copy)]
pub struct Flare {
    pub x: f64,
    /// The length of hull that it stands for.
    pub weight: f64,
    /// y.
    half_breadth: f64,
    /// y', by height.
    slope: f64,
    /// y''.
    bend: f64,
}

impl Flare {
    /// By differences over `window` above and below the waterline, which evens out the facets of a
    /// mesh.
    pub fn of(section: &Section, window: f64) -> Self {
        let half_breadth_at = |level: f64| 0.5 * section.below(level).breadth;
        let below = half_breadth_at(-window);
        let half_breadth = half_breadth_at(0.0);
        let above = half_breadth_at(window);
        Self {
            x: section.x,
            weight: section.weight,
            half_breadth,
            slope: (above - below) / (2.0 * window),
            bend: (above - 2.0 * half_breadth + below) / (window * window),
        }
    }

    /// The coefficient of these powers of immersion and roll in the energy per length, over ρg.
    fn energy(&self, immersion: usize, roll: usize) -> f64 {
        let Self { slope, bend, .. } = *self;
        let y = self.half_breadth;
        match (immersion, roll) {
            (2, 0) => y,
            (3, 0) => slope / 3.0,
            (4, 0) => bend / 12.0,
            (1, 2) => y * y * slope,
            (2, 2) => 0.5 * y * (1.0 + 2.0 * slope * slope + y * bend),
            (0, 4) => y.powi(3) * (1.0 / 18.0 + slope * slope / 3.0 + y * bend / 12.0),
            _ => 0.0,
        }
    }

    /// The section's part, over ρg, in the coefficient of a term times this power of the wave.
    fn coefficient(&self, term: Term, wave: usize) -> f64 {
        let Powers { heave, roll, pitch } = term.energy_powers();
        let immersion = heave + pitch + wave;
        let derivative =
            self.energy(immersion, roll) * factorial(immersion) / factorial(wave) * factorial(roll);
        // Since s = ζ − z + x·θ, a derivative by heave brings a factor −1, and one by pitch an x.
        self.weight * derivative * (-1f64).powi(heave as i32) * self.x.powi(pitch as i32)
            / term.taylor_divisor()
    }
}

/// One term's numbers, per unit of the ship's weight.
#[derive(Debug, Clone)]
pub struct Coefficient {
    pub term: Term,
    pub calm: f64,
    /// For each power of the wave from the first on, the factor of each station's elevation.
    pub passage: Vec<Vec<f64>>,
    /// Where the coefficient of the wave's first power was typed, the index of its signal among the
    /// `waves` of [`Hydrostatic::pass`].
    pub signal: Option<usize>,
}

impl Coefficient {
    fn new(term: Term, order: usize, flares: &[Flare], upright: Upright) -> Self {
        let by_station = |wave: usize| -> Vec<f64> {
            let part = |flare: &Flare| flare.coefficient(term, wave) / upright.volume;
            flares.iter().map(part).collect()
        };
        let of_whole_hull = match term {
            Term::ROLL_STIFFNESS => upright.gm,
            Term::CUBIC_ROLL_STIFFNESS => upright.bg / 6.0,
            Term::PITCH_STIFFNESS => -upright.bg,
            _ => 0.0,
        };
        let mut passage = Vec::new();
        for wave in 1..=order - term.order() {
            // The seakeeping calculation supplies the force that is linear in the wave alone.
            if term.order() == 0 && wave == 1 {
                passage.push(Vec::new());
            } else {
                passage.push(by_station(wave));
            }
        }
        Self {
            term,
            calm: of_whole_hull + by_station(0).iter().sum::<f64>(),
            passage,
            signal: None,
        }
    }
}

/// The motions up to which the polynomial holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    /// In radians.
    pub roll: f64,
    /// The change of immersion at either end of the ship, in metres.
    pub immersion: f64,
}

#[derive(Debug, Clone)]
pub struct Expansion {
    pub coefficients: Vec<Coefficient>,
    stations: usize,
    /// The x of the aft and the fore end, where immersion is watched.
    ends: [f64; 2],
    pub range: Range,
}

impl Expansion {
    /// Without `flares`, only the terms that follow from `upright` are not zero.
    pub fn new(
        order: usize,
        flares: &[Flare],
        upright: Upright,
        ends: [f64; 2],
        range: Range,
    ) -> Self {
        let coefficients = Term::all(order)
            .into_iter()
            .map(|term| Coefficient::new(term, order, flares, upright))
            .collect();
        Self {
            coefficients,
            stations: flares.len(),
            ends,
            range,
        }
    }
}

// The passage starts with the elevation at both ends. Each term's coefficient follows, and then
// room for the squares and the cubes of the stations' elevations.
const AFT_ELEVATION: usize = 0;
const FORE_ELEVATION: usize = 1;
const COEFFICIENTS: usize = 2;

/// `product` times a power of `factor`.
#[inline(always)]
fn times_power<T: Real>(mut product: T, factor: T, power: usize) -> T {
    for _ in 0..power {
        product = product * factor;
    }
    product
}

impl Hydrostatic for Expansion {
    fn passage_len(&self) -> usize {
        COEFFICIENTS + self.coefficients.len() + 2 * self.stations
    }

    #[inline(always)]
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]) {
        let (sums, powers) = passage.split_at_mut(COEFFICIENTS + self.coefficients.len());
        let (squares, cubes) = powers.split_at_mut(self.stations);
        for i in 0..self.stations {
            squares[i] = waves[i] * waves[i];
            cubes[i] = squares[i] * waves[i];
        }
        if self.stations > 0 {
            sums[AFT_ELEVATION] = waves[0];
            sums[FORE_ELEVATION] = waves[self.stations - 1];
        }
        for (coefficient, sum) in self.coefficients.iter().zip(&mut sums[COEFFICIENTS..]) {
            let mut total = sum.constant(coefficient.calm);
            for (factors, values) in coefficient.passage.iter().zip([waves, squares, cubes]) {
                for (&factor, &value) in factors.iter().zip(values) {
                    total = total + value * factor;
                }
            }
            if let Some(signal) = coefficient.signal {
                total = total + waves[signal];
            }
            *sum = total;
        }
    }

    #[inline(always)]
    fn restoring<T: Real>(&self, passage: &[T], motion: Motion<T>) -> RestoringForces<T> {
        let mut sums = [motion.heave.constant(0.0); Equation::ALL.len()];
        for (coefficient, &value) in self.coefficients.iter().zip(&passage[COEFFICIENTS..]) {
            let Term { equation, powers } = coefficient.term;
            let mut product = times_power(value, motion.heave, powers.heave);
            product = times_power(product, motion.roll, powers.roll);
            product = times_power(product, motion.pitch, powers.pitch);
            sums[equation as usize] = sums[equation as usize] + product;
        }
        RestoringForces {
            heave_force: sums[Equation::Heave as usize],
            roll_moment: sums[Equation::Roll as usize],
            pitch_moment: sums[Equation::Pitch as usize],
        }
    }

    #[inline(always)]
    fn reach<T: Real>(&self, passage: &[T], motion: Motion<T>) -> Option<T> {
        let Motion { heave, roll, pitch } = motion;
        let aft = (passage[AFT_ELEVATION] - heave + pitch * self.ends[0]).abs();
        let fore = (passage[FORE_ELEVATION] - heave + pitch * self.ends[1]).abs();
        let by_immersion = aft.max(fore) * (1.0 / self.range.immersion);
        let by_roll = roll.abs() * (1.0 / self.range.roll);
        Some(by_immersion.max(by_roll))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::sections::Offset;
    use crate::numerics::spaced;
    use crate::ship::body_exact::BodyExact;
    use crate::testing::{assert_near, assert_relative};

    const SECTION_LENGTH: f64 = 30.0;
    const BREADTH: f64 = 16.0;

    /// A section with curved, flared sides.
    fn section(x: f64, flare: f64) -> Section {
        let port: Vec<Offset> = spaced(-6.0, 6.0, 1200)
            .map(|z| Offset::new(0.5 * BREADTH + flare * z + 0.03 * z * z, z))
            .collect();
        let mut outline = port.clone();
        for point in port.iter().rev() {
            outline.push(Offset::new(-point.x, point.y));
        }
        outline.push(outline[0]);
        Section {
            x,
            weight: SECTION_LENGTH,
            outlines: vec![outline],
        }
    }

    fn sections() -> [Section; 3] {
        [section(-35.0, 0.5), section(0.0, 0.1), section(30.0, 0.3)]
    }

    /// The load of those sections, with G 2 m above the waterline.
    fn upright() -> Upright {
        let mut volume = 0.0;
        let mut moment = 0.0;
        let mut inertia = 0.0;
        for section in sections() {
            let wet = section.below(0.0);
            volume += SECTION_LENGTH * wet.area;
            moment += SECTION_LENGTH * wet.moment_z;
            inertia += SECTION_LENGTH * wet.breadth_inertia;
        }
        let bg = 2.0 - moment / volume;
        let gm = inertia / volume - bg;
        Upright { volume, gm, bg }
    }

    fn forces(
        model: &impl Hydrostatic,
        waves: [f64; 3],
        motion: Motion<f64>,
    ) -> RestoringForces<f64> {
        let mut passage = vec![0.0; model.passage_len()];
        model.pass(&waves, &mut passage);
        model.restoring(&passage, motion)
    }

    fn expanded(order: usize) -> Expansion {
        let flares = sections().map(|section| Flare::of(&section, 0.5));
        let range = Range {
            roll: 1.0,
            immersion: 1.0,
        };
        Expansion::new(order, &flares, upright(), [-35.0, 30.0], range)
    }

    /// The errors in Z, K and M, for a wave and a motion of this size.
    fn errors(expansion: &Expansion, exact: &BodyExact, size: f64) -> [f64; 3] {
        let waves = [-0.2 * size, -0.5 * size, 0.8 * size];
        let motion = Motion {
            heave: -0.6 * size,
            roll: 0.2 * size,
            pitch: 0.01 * size,
        };
        let found = forces(expansion, waves, motion);
        let expected = forces(exact, waves, motion);
        [
            found.heave_force - expected.heave_force,
            found.roll_moment - expected.roll_moment,
            found.pitch_moment - expected.pitch_moment,
        ]
    }

    #[test]
    fn the_error_against_the_body_exact_forces_is_of_the_next_order() {
        let exact = BodyExact::new(&sections(), upright(), 0.0);
        for order in [2, 3] {
            let expansion = expanded(order);
            let large = errors(&expansion, &exact, 0.5);
            let small = errors(&expansion, &exact, 0.25);
            for (large, small) in large.into_iter().zip(small) {
                assert_near((large / small).log2(), order as f64 + 1.0, 0.35);
            }
        }
    }

    #[test]
    fn a_ship_that_rides_a_long_wave_feels_only_the_linear_force() {
        let model = expanded(3);
        let lifted_by = |heave: f64| {
            let motion = Motion {
                heave,
                roll: 0.2,
                pitch: 0.0,
            };
            forces(&model, [heave; 3], motion)
        };
        let riding = lifted_by(2.0);
        let calm = lifted_by(0.0);
        let linear_force = 2.0 * 3.0 * SECTION_LENGTH * BREADTH / upright().volume;
        assert_relative(riding.heave_force - calm.heave_force, linear_force, 1e-9);
        assert_relative(riding.roll_moment, calm.roll_moment, 1e-9);
    }
}
