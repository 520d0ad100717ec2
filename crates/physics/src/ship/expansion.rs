//! Restoring as a polynomial in heave, roll, pitch and the wave: the model of Neves and Rodríguez (2006), which is
//! equation (8) of Spyrou et al.
//!
//! With the half-breadth y, its flare y' and n = 2y + 4y·y'² + 2y²·y'', every term is a derivative of one energy per
//! length, ρg·[y·s² + y'·s³/3 + y''·s⁴/12 + φ²·(y²·y'·s + n·s²/4)]. Terms in the square and the cube of the wave alone
//! are kept: no linear calculation has them, and without them a ship that rides a long wave would feel a force.

use super::hydrostatic::{Hydrostatic, Upright};
use crate::hull::sections::Section;
use crate::numerics::real::Real;

/// One monomial of one equation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Term {
    /// 0 for Z, 1 for K and 2 for M.
    pub equation: usize,
    /// Of heave, roll and pitch.
    pub powers: [usize; 3],
}

fn factorial(n: usize) -> f64 {
    (1..=n).product::<usize>() as f64
}

impl Term {
    /// The terms that a symmetric hull has up to this order, the lowest first.
    pub fn all(order: usize) -> Vec<Self> {
        let every = (0..3).flat_map(|equation| {
            (0..64).map(move |i| Self {
                equation,
                powers: [i % 4, i / 16, i / 4 % 4],
            })
        });
        let mut terms: Vec<Self> = every
            .filter(|t| t.order() <= order && t.powers[1] % 2 == t.equation % 2)
            .collect();
        terms.sort_by_key(Self::order);
        terms
    }

    pub fn order(&self) -> usize {
        self.powers.iter().sum()
    }

    /// Such as K_zp, with p for roll and t for pitch; or K_wzp for its wave-passage coefficient.
    pub fn name(&self, wave: bool) -> String {
        let letters: String = ["z", "p", "t"]
            .iter()
            .zip(self.powers)
            .map(|(letter, power)| letter.repeat(power))
            .collect();
        format!(
            "{}_{}{letters}",
            ["Z", "K", "M"][self.equation],
            if wave { "w" } else { "" }
        )
    }

    /// What the derivative is divided by to give the monomial's coefficient.
    pub fn taylor_divisor(&self) -> f64 {
        self.powers.map(factorial).iter().product()
    }
}

/// A section at the waterline.
#[derive(Debug, Clone, Copy)]
pub struct Flare {
    pub x: f64,
    pub weight: f64,
    /// y, y' and y''.
    pub shape: [f64; 3],
}

impl Flare {
    /// By differences over `window` above and below the waterline, which evens out the facets of a mesh.
    pub fn of(section: &Section, window: f64) -> Self {
        let [below, at, above] =
            [-window, 0.0, window].map(|level| 0.5 * section.below(level).breadth);
        let shape = [
            at,
            (above - below) / (2.0 * window),
            (above - 2.0 * at + below) / (window * window),
        ];
        Self {
            x: section.x,
            weight: section.weight,
            shape,
        }
    }

    /// The section's part, per ρg, in the coefficient of a term times this power of the wave.
    fn coefficient(&self, term: Term, wave: usize) -> f64 {
        let ([y, flare, bend], mut powers) = (self.shape, term.powers);
        powers[term.equation] += 1;
        let [heave, roll, pitch] = powers;
        let immersion = heave + pitch + wave;
        let energy = match (immersion, roll) {
            (2, 0) => y,
            (3, 0) => flare / 3.0,
            (4, 0) => bend / 12.0,
            (1, 2) => y * y * flare,
            (2, 2) => 0.5 * y * (1.0 + 2.0 * flare * flare + y * bend),
            (0, 4) => y.powi(3) * (1.0 / 18.0 + flare * flare / 3.0 + y * bend / 12.0),
            _ => 0.0,
        };
        let derivative = energy * factorial(immersion) / factorial(wave) * factorial(roll);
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
    /// The one of the waves that stands for the first power, where that was typed.
    pub signal: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Expansion {
    pub coefficients: Vec<Coefficient>,
    stations: usize,
    /// The x of the two ends, where immersion is watched.
    ends: [f64; 2],
    /// The roll and that immersion up to which the polynomial holds.
    pub range: [f64; 2],
}

impl Expansion {
    /// Without `flares`, only the terms that follow from `upright` are not zero.
    pub fn new(
        order: usize,
        flares: &[Flare],
        upright: Upright,
        ends: [f64; 2],
        range: [f64; 2],
    ) -> Self {
        let coefficient = |term: Term| {
            let parts = |wave: usize| {
                flares
                    .iter()
                    .map(move |flare| flare.coefficient(term, wave) / upright.volume)
            };
            let whole = match (term.equation, term.powers) {
                (1, [0, 1, 0]) => upright.gm,
                (1, [0, 3, 0]) => upright.bg / 6.0,
                (2, [0, 0, 1]) => -upright.bg,
                _ => 0.0,
            };
            let counted = |wave: usize| {
                parts(wave)
                    .filter(|_| term.order() > 0 || wave > 1)
                    .collect()
            };
            Coefficient {
                term,
                calm: whole + parts(0).sum::<f64>(),
                passage: (1..=order - term.order()).map(counted).collect(),
                signal: None,
            }
        };
        Self {
            coefficients: Term::all(order).into_iter().map(coefficient).collect(),
            stations: flares.len(),
            ends,
            range,
        }
    }
}

// The passage holds the elevation at both ends, each term's coefficient, and room for the powers of the elevations.
impl Hydrostatic for Expansion {
    fn passage_len(&self) -> usize {
        2 + self.coefficients.len() + 2 * self.stations
    }

    #[inline(always)]
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]) {
        let (sums, powers) = passage.split_at_mut(2 + self.coefficients.len());
        let (squares, cubes) = powers.split_at_mut(self.stations);
        for i in 0..self.stations {
            squares[i] = waves[i] * waves[i];
            cubes[i] = squares[i] * waves[i];
        }
        if self.stations > 0 {
            (sums[0], sums[1]) = (waves[0], waves[self.stations - 1]);
        }
        for (coefficient, sum) in self.coefficients.iter().zip(&mut sums[2..]) {
            let mut total = sum.constant(coefficient.calm);
            for (factors, values) in coefficient.passage.iter().zip([waves, squares, cubes]) {
                for (&factor, &value) in factors.iter().zip(values) {
                    total = total + value * factor;
                }
            }
            *sum = if let Some(signal) = coefficient.signal {
                total + waves[signal]
            } else {
                total
            };
        }
    }

    #[inline(always)]
    fn restoring<T: Real>(&self, passage: &[T], motion: [T; 3]) -> [T; 3] {
        let mut forces = [motion[0].constant(0.0); 3];
        for (Coefficient { term, .. }, &coefficient) in self.coefficients.iter().zip(&passage[2..])
        {
            let mut product = coefficient;
            for (&power, &value) in term.powers.iter().zip(&motion) {
                for _ in 0..power {
                    product = product * value;
                }
            }
            forces[term.equation] = forces[term.equation] + product;
        }
        forces
    }

    #[inline(always)]
    fn reach<T: Real>(&self, passage: &[T], [heave, roll, pitch]: [T; 3]) -> Option<T> {
        let aft = (passage[0] - heave + pitch * self.ends[0]).abs();
        let fore = (passage[1] - heave + pitch * self.ends[1]).abs();
        Some((aft.max(fore) * (1.0 / self.range[1])).max(roll.abs() * (1.0 / self.range[0])))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::sections::Offset;
    use crate::numerics::spaced;
    use crate::ship::body_exact::BodyExact;
    use crate::testing::{assert_near, assert_relative};

    /// Three sections with curved, flared sides, and their load with G 2 m above the waterline.
    fn hull() -> (Vec<Section>, Upright) {
        let section = |(x, flare): (f64, f64)| {
            let port = spaced(-6.0, 6.0, 1200)
                .map(move |z| Offset::new(8.0 + flare * z + 0.03 * z * z, z));
            let mut outline: Vec<Offset> = port
                .clone()
                .chain(port.rev().map(|p| Offset::new(-p.x, p.y)))
                .collect();
            outline.push(outline[0]);
            Section {
                x,
                weight: 30.0,
                outlines: vec![outline],
            }
        };
        let sections: Vec<Section> = [(-35.0, 0.5), (0.0, 0.1), (30.0, 0.3)].map(section).into();
        let total = |read: &dyn Fn(&crate::hull::sections::WetSection) -> f64| {
            sections
                .iter()
                .map(|s| 30.0 * read(&s.below(0.0)))
                .sum::<f64>()
        };
        let volume = total(&|wet| wet.area);
        let bg = 2.0 - total(&|wet| wet.moment_z) / volume;
        let gm = total(&|wet| wet.breadth_inertia) / volume - bg;
        (sections, Upright { volume, gm, bg })
    }

    fn forces(model: &impl Hydrostatic, waves: [f64; 3], motion: [f64; 3]) -> [f64; 3] {
        let mut passage = vec![0.0; model.passage_len()];
        model.pass(&waves, &mut passage);
        model.restoring(&passage, motion)
    }

    fn expanded(order: usize) -> Expansion {
        let (sections, upright) = hull();
        Expansion::new(
            order,
            &sections
                .iter()
                .map(|s| Flare::of(s, 0.5))
                .collect::<Vec<_>>(),
            upright,
            [-35.0, 30.0],
            [1.0; 2],
        )
    }

    #[test]
    fn the_error_against_the_body_exact_forces_is_of_the_next_order() {
        let (sections, upright) = hull();
        let exact = BodyExact::new(&sections, upright);
        for order in [2, 3] {
            let miss = |size: f64, equation: usize| {
                let (waves, motion) = (
                    [-0.2, -0.5, 0.8].map(|v| v * size),
                    [-0.6, 0.2, 0.01].map(|v| v * size),
                );
                forces(&expanded(order), waves, motion)[equation]
                    - forces(&exact, waves, motion)[equation]
            };
            (0..3).for_each(|equation| {
                assert_near(
                    (miss(0.5, equation) / miss(0.25, equation)).log2(),
                    order as f64 + 1.0,
                    0.35,
                )
            });
        }
    }

    #[test]
    fn a_ship_that_rides_a_long_wave_feels_only_the_linear_force() {
        let model = expanded(3);
        let (riding, calm) = (
            forces(&model, [2.0; 3], [2.0, 0.2, 0.0]),
            forces(&model, [0.0; 3], [0.0, 0.2, 0.0]),
        );
        assert_relative(
            riding[0] - calm[0],
            2.0 * 3.0 * 30.0 * 16.0 / hull().1.volume,
            1e-9,
        );
        assert_relative(riding[1], calm[1], 1e-9);
    }
}
