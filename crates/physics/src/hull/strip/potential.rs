//! The radiation potentials of one section, from Green's identity with constant panels.
//!
//! On the hull, π·φ + ∮ φ·∂G/∂n = ∮ G·∂φ/∂n. That equation has no unique solution at the irregular frequencies. Inside
//! the hull the same integrals must cancel, and adding that condition at a few points suppresses them (Schenck, 1968).

use super::green;
use super::outline::Outline;
use crate::numerics::Complex;
use nalgebra::DMatrix;
use std::f64::consts::PI;

/// The potential on each panel, for unit velocity in sway, heave and roll.
pub type Potentials = Vec<[Complex; 3]>;

/// Solves a section at each wave number. `None` means that its equations are singular.
pub fn solve(outline: &Outline, numbers: &[f64]) -> Option<Vec<Potentials>> {
    let panels = &outline.panels;
    let points: Vec<Complex> = panels
        .iter()
        .map(|panel| panel.middle)
        .chain(outline.inner_points())
        .collect();
    // The starboard half acts on a point as the port half acts on the point's mirror image.
    let both = |point: Complex| [point, -point.conj()];
    let steady: Vec<Vec<[[f64; 2]; 2]>> = points
        .iter()
        .map(|&point| {
            panels
                .iter()
                .map(|panel| both(point).map(|at| green::steady(panel.ends, at)))
                .collect()
        })
        .collect();
    let velocities: Vec<[f64; 3]> = panels.iter().map(|panel| panel.velocities()).collect();
    let at_number = |&number: &f64| {
        let mut matrices =
            [(); 2].map(|()| DMatrix::from_diagonal_element(points.len(), panels.len(), PI.into()));
        let mut sides = [(); 2].map(|()| DMatrix::<Complex>::zeros(points.len(), 3));
        for (row, &point) in points.iter().enumerate() {
            let [own, mirrored] = both(point).map(|at| {
                outline
                    .chains
                    .iter()
                    .flat_map(move |c| green::waves(c, at, number))
            });
            for (column, (own, mirrored)) in own.zip(mirrored).enumerate() {
                let [near, far] = steady[row][column];
                for (parity, sign) in [1.0, -1.0].into_iter().enumerate() {
                    let [source, dipole] =
                        [0, 1].map(|i| own[i] + near[i] + sign * (mirrored[i] + far[i]));
                    matrices[parity][(row, column)] += dipole;
                    (0..3).for_each(|mode| {
                        sides[parity][(row, mode)] += source * velocities[column][mode]
                    });
                }
            }
        }
        let [even, odd] = [0, 1].map(|parity| {
            let factors = matrices[parity].clone().qr();
            factors.q_tr_mul(&mut sides[parity]);
            factors
                .r()
                .solve_upper_triangular(&sides[parity].rows(0, panels.len()))
        });
        let (even, odd) = (even?, odd?);
        let found: Potentials = (0..panels.len())
            .map(|i| [odd[(i, 0)], even[(i, 1)], odd[(i, 2)]])
            .collect();
        found
            .as_flattened()
            .iter()
            .all(|value| value.is_finite())
            .then_some(found)
    };
    numbers.iter().map(at_number).collect()
}

/// (a − i·b/ω)/ρ of the whole section: the force in one mode from motion in another.
pub fn radiation(
    outline: &Outline,
    potentials: &Potentials,
    force: usize,
    motion: usize,
) -> Complex {
    let panels = outline.panels.iter().zip(potentials);
    panels
        .map(|(panel, potential)| {
            -2.0 * panel.length * panel.velocities()[force] * potential[motion]
        })
        .sum()
}

/// The wave's forces in sway, heave and roll: Froude-Krylov per ρ·g, and diffraction per ρ·ω·ωe.
///
/// The diffraction comes from the radiation potentials, by Haskind's relation.
pub fn wave_forces(
    outline: &Outline,
    potentials: impl Iterator<Item = [Complex; 3]>,
    number: f64,
    sin: f64,
) -> [[Complex; 3]; 2] {
    let mut forces = [[Complex::default(); 3]; 2];
    for (panel, potential) in outline.panels.iter().zip(potentials) {
        let exponent = |point: Complex| number * Complex::new(point.im, -sin * point.re);
        let change = exponent(panel.ends[1] - panel.ends[0]);
        let pressure =
            2.0 * panel.length * exponent(panel.middle).exp() * (1.0 + change * change / 24.0);
        let flow = pressure * Complex::new(panel.normal.im, -sin * panel.normal.re);
        for (mode, velocity) in panel.velocities().into_iter().enumerate() {
            let both_sides = |value: Complex| {
                if mode == 1 {
                    value.re.into()
                } else {
                    Complex::new(0.0, value.im)
                }
            };
            // The roll lever varies along the panel.
            let lever = if mode == 2 {
                velocity - change * panel.length / 12.0
            } else {
                velocity.into()
            };
            forces[0][mode] -= both_sides(pressure * lever);
            forces[1][mode] += potential[mode] * both_sides(flow);
        }
    }
    forces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::{sections::Offset, wetted::WettedSection};
    use crate::numerics::spaced;
    use crate::testing::assert_relative;

    fn outline(points: &[Offset]) -> Outline {
        let sides = points.windows(2).map(|side| [side[0], side[1]]).collect();
        Outline::of(&WettedSection {
            x: 0.0,
            weight: 1.0,
            breadth: 2.0,
            draught: 1.0,
            area: 1.0,
            sides,
        })
        .unwrap()
    }

    fn semicircle() -> Outline {
        outline(
            &spaced(-PI, 0.0, 200)
                .map(|angle| Offset::new(angle.cos(), angle.sin()))
                .collect::<Vec<_>>(),
        )
    }

    fn rectangle(half_breadth: f64) -> Outline {
        outline(
            &[[-1.0, 0.0], [-1.0, -1.0], [1.0, -1.0], [1.0, 0.0]]
                .map(|[y, z]| Offset::new(half_breadth * y, z)),
        )
    }

    #[test]
    fn a_semicircle_has_its_known_added_masses() {
        let circle = semicircle();
        let found = solve(&circle, &[1e-4, 1.0, 400.0]).unwrap();
        let share =
            |at: usize, mode: usize| radiation(&circle, &found[at], mode, mode).re / (0.5 * PI);
        assert_relative(share(0, 0), 1.0, 0.01);
        assert_relative(share(2, 0), 4.0 / (PI * PI), 0.02);
        assert_relative(share(2, 1), 1.0, 0.01);
        // Ursell's long-wave limit, and his value at K·R = 1.
        assert_relative(
            share(0, 1),
            8.0 / (PI * PI) * (-(1e-4f64).ln() + 1.5 - 2.0 * 2f64.ln() - 0.5772),
            0.01,
        );
        assert_relative(share(1, 1), 0.605, 0.015);
        assert!(share(1, 2).abs() < 1e-4);
    }

    /// The waves that a motion radiates have the amplitude K·|H|, with Kochin's H = ∮ (∂φ/∂n − φ·∂/∂n) exp(K·(z + i·y)).
    /// Between these two breadths, bottom and sides cancel in roll, and no wave is left to compare.
    #[test]
    fn damping_agrees_with_the_radiated_energy_and_with_the_wave_force() {
        let cases = [(0.8, 0.006), (2.5, 0.025)]
            .into_iter()
            .flat_map(|case| [0.1, 0.4, 0.9].map(|k| (case, k)));
        for ((half_breadth, in_roll), number) in cases {
            let section = rectangle(half_breadth);
            let found = solve(&section, &[number]).unwrap().remove(0);
            let forces = wave_forces(&section, found.iter().copied(), number, 1.0);
            for (mode, sign) in [-1.0, 1.0, -1.0].into_iter().enumerate() {
                let damping = -radiation(&section, &found, mode, mode).im;
                let far = Complex::new(300.0, 0.0);
                let sides = [far, -far].map(|point| -> Complex {
                    let parts = green::waves(&section.chains[0], point, number)
                        .zip(&section.panels)
                        .zip(&found);
                    parts
                        .map(|((wave, panel), phi)| {
                            wave[0] * panel.velocities()[mode] - wave[1] * phi[mode]
                        })
                        .sum()
                });
                let radiated = (sides[0] + sign * sides[1]) / (2.0 * PI);
                let tolerance = if mode == 2 { in_roll } else { 0.004 };
                assert_relative(radiated.norm_sqr(), damping, tolerance);
                assert_relative(
                    (forces[0][mode] + number * forces[1][mode]).norm_sqr(),
                    damping,
                    tolerance,
                );
            }
            let couplings = [
                radiation(&section, &found, 0, 2),
                radiation(&section, &found, 2, 0),
            ];
            assert!(
                (couplings[0] - couplings[1]).norm() < 0.012 * couplings[0].norm(),
                "{couplings:?}"
            );
        }
    }

    /// The rectangle's irregular frequencies are K = k·coth(k·d), with k a multiple of π/B.
    #[test]
    fn nothing_happens_at_the_irregular_frequencies() {
        let section = rectangle(1.6);
        for (mode, order) in [(1, 1.0), (0, 2.0), (1, 3.0)] {
            let irregular = order * PI / 3.2 / (order * PI / 3.2f64).tanh();
            let found = solve(
                &section,
                &spaced(0.97 * irregular, 1.03 * irregular, 60).collect::<Vec<_>>(),
            )
            .unwrap();
            let values: Vec<Complex> = found
                .iter()
                .map(|at| radiation(&section, at, mode, mode))
                .collect();
            for (i, value) in values.iter().enumerate() {
                let line = values[0] + (values[60] - values[0]) * (i as f64 / 60.0);
                assert!(
                    (value - line).norm() < 0.004 * line.norm(),
                    "{value} and {line}"
                );
            }
        }
    }
}
