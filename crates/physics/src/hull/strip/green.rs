//! The pulsating source under a free surface in two dimensions, integrated exactly over straight panels.
//!
//! Points are complex numbers y + i·z. With r and r' the distances to the source q and to its image,
//! G = ln(r/r') − 2·Re F(Z) + 2πi·Re exp(Z), where Z = K·(z + i·y − i·q) and F(Z) = −exp(Z)·Ei(−Z).
//! See Wehausen and Laitone (1960), equation (13.31), and Frank (1967).

use crate::numerics::Complex;
use std::f64::consts::{PI, TAU};

const EULER: f64 = 0.577_215_664_901_532_9;

/// F(Z), exp(Z) and ln(−Z), for Re Z ≤ 0.
fn wave_terms(z: Complex) -> [Complex; 3] {
    let (size, exponential) = (z.norm_sqr().sqrt(), z.exp());
    let logarithm = Complex::new(size.ln(), (-z.im).atan2(-z.re));
    let principal = if size < 22.0 && size + z.re < 8.0 {
        let (mut sum, mut term) = (logarithm + EULER, Complex::from(1.0));
        for order in 1..(10.0 + 2.8 * size) as u32 {
            let share = 1.0 / f64::from(order);
            term *= -z * share;
            sum += term * share;
        }
        -exponential * sum
    } else {
        let tail = (1..=8)
            .rev()
            .map(f64::from)
            .fold(Complex::default(), |tail, n| {
                n * n / (z + 2.0 * n + 1.0 - tail)
            });
        1.0 / (z + 1.0 - tail) + exponential * Complex::new(0.0, PI.copysign(z.im))
    };
    [principal, exponential, logarithm]
}

/// The integrals of ln r and of its normal derivative over a panel, which is zero on the panel itself.
fn logarithmic([from, to]: [Complex; 2], point: Complex) -> [f64; 2] {
    let tangent = (to - from) / (to - from).norm();
    let [a, b] = [from, to].map(|end| (end - point) / tangent);
    let angle = if a.im.abs() < 1e-10 * (b.re - a.re) {
        0.0
    } else {
        (b / a).arg()
    };
    [
        b.re * (b.norm().ln() - 1.0) - a.re * (a.norm().ln() - 1.0) - a.im * angle,
        angle,
    ]
}

/// The part of the two integrals that does not depend on frequency.
pub fn steady(panel: [Complex; 2], point: Complex) -> [f64; 2] {
    let (own, image) = (logarithmic(panel, point), logarithmic(panel, point.conj()));
    [own[0] - image[0], own[1] - image[1]]
}

/// The rest of them for each panel of a chain, at the wave number `number`.
pub fn waves(chain: &[Complex], point: Complex, number: f64) -> impl Iterator<Item = [Complex; 2]> {
    let at = move |node: Complex| {
        wave_terms(number * Complex::new(point.im + node.im, point.re - node.re))
    };
    chain.windows(2).scan(at(chain[0]), move |before, panel| {
        let (after, side) = (at(panel[1]), panel[1] - panel[0]);
        let [principal, exponential, logarithm] = [0, 1, 2].map(|i| after[i] - before[i]);
        *before = after;
        let along = Complex::i() * side.conj() / (number * side.norm_sqr().sqrt());
        Some([
            Complex::new(
                -2.0 * ((principal + logarithm) * along).re,
                TAU * (exponential * along).re,
            ),
            Complex::new(-2.0 * principal.im, TAU * exponential.im),
        ])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::quadrature::integral;

    #[test]
    fn the_wave_term_is_its_principal_value_integral() {
        for (re, im) in [
            (-0.3, 0.1),
            (-2.0, -9.0),
            (-15.0, 3.0),
            (-0.5, 7.9),
            (-23.0, 0.0),
            (-4.0, 30.0),
        ] {
            let z = Complex::new(re, im);
            let folded = |t: f64| (((1.0 + t) * z).exp() - ((1.0 - t) * z).exp()) / t;
            let beyond = |t: f64| ((1.0 + t) * z).exp() / t;
            let part = |read: fn(Complex) -> f64| {
                integral(|t| read(folded(t)), 0.0, 1.0, 2000)
                    + integral(|t| read(beyond(t)), 1.0, 80.0, 40_000)
            };
            let exact = Complex::new(part(|v| v.re), part(|v| v.im));
            assert!(
                (wave_terms(z)[0] - exact).norm() < 1e-7,
                "{z}: {} and {exact}",
                wave_terms(z)[0]
            );
        }
    }
}
