//! Ikeda's eddy damping of a bare hull, section by section on Lewis forms (ITTC procedure 7.5-02-07-04.5).

use crate::hull::wetted::WettedSection;
use std::f64::consts::PI;

/// C_R of one section. `og` is positive when G is below the waterline.
fn section_coefficient(breadth: f64, draught: f64, area_coefficient: f64, og: f64) -> f64 {
    let (ratio, sigma, depth) = (
        0.5 * breadth / draught,
        area_coefficient.min(1.0),
        og / draught,
    );
    let skew = (ratio - 1.0) / (ratio + 1.0);
    let c = 3.0 + 4.0 * sigma / PI + (1.0 - 4.0 * sigma / PI) * skew * skew;
    let a3 = (3.0 - c + (9.0 - 2.0 * c).max(0.0).sqrt()) / c;
    let a1 = (1.0 + a3) * skew;
    let scale = 0.5 * breadth / (1.0 + a1 + a3);
    let radius = |psi: f64| {
        scale
            * ((1.0 + a1) * psi.sin() - a3 * (3.0 * psi).sin())
                .hypot((1.0 - a1) * psi.cos() + a3 * (3.0 * psi).cos())
    };
    let corner = 0.5 * (a1 * (1.0 + a3) / (4.0 * a3)).clamp(-1.0, 1.0).acos();
    let psi = if radius(corner) > radius(0.0) {
        corner
    } else {
        0.0
    };
    let stretch = 1.0 + a1 * a1 + 9.0 * a3 * a3 + 2.0 * a1 * (1.0 - 3.0 * a3) * (2.0 * psi).cos()
        - 6.0 * a3 * (4.0 * psi).cos();
    let flow = |wave: fn(f64) -> f64, sign: f64| {
        let first = (6.0 + 3.0 * sign * a1) * a3 * a3 + (a1 * a1 + 3.0 * sign * a1) * a3 + a1 * a1;
        -2.0 * a3 * wave(5.0 * psi) + a1 * (1.0 - a3) * wave(3.0 * psi) + first * wave(psi)
    };
    let fastest =
        radius(psi) + 2.0 * scale / stretch * flow(f64::cos, -1.0).hypot(flow(f64::sin, 1.0));
    let sharpness = 1.0 + 4.0 * (-1.65e5 * (1.0 - sigma).powi(2)).exp();
    let velocity_ratio =
        PI.sqrt() * sharpness * fastest / (2.0 * draught * (ratio * (sigma - depth)).sqrt());
    let pressure =
        0.5 * (0.87 * (-velocity_ratio).exp() - 4.0 * (-0.187 * velocity_ratio).exp() + 3.0);
    let full = 0.5 * (1.0 + (20.0 * (sigma - 0.7)).tanh());
    let bottom = 0.5 * (1.0 - (PI * sigma).cos())
        - 1.5 * (1.0 - (-5.0 * (1.0 - sigma)).exp()) * (PI * sigma).sin().powi(2);
    let bilge = full
        * (2.0 * (ratio * (1.0 - sigma) / (4.0 - PI)).sqrt())
            .min(1.0)
            .min(ratio);
    ((1.0 - bilge) * (1.0 - depth - bilge) + bottom * (ratio - bilge).powi(2))
        * pressure
        * (radius(psi) / draught).powi(2)
}

/// The integral of d⁴·C_R along the hull.
///
/// A section adds nothing where the formula is negative, as for round ones, or undefined, as when G is below its keel.
pub fn along_hull(sections: &[WettedSection], og: f64) -> f64 {
    let part = |s: &WettedSection| {
        s.weight
            * s.draught.powi(4)
            * section_coefficient(s.breadth, s.draught, s.area / (s.breadth * s.draught), og)
    };
    sections
        .iter()
        .filter(|section| section.breadth > 0.0)
        .map(part)
        .filter(|part| *part > 0.0)
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_relative;

    #[test]
    fn sections_match_a_separate_evaluation() {
        assert_relative(section_coefficient(0.28, 0.112, 1.0, 0.0), 7.1109, 2e-5);
        assert_relative(section_coefficient(32.0, 10.0, 0.95, -3.0), 0.32614, 5e-5);
        assert_relative(section_coefficient(10.0, 10.0, 0.6, -3.0), 0.80489, 2e-5);
    }
}
