//! Ikeda's eddy damping of a bare hull, section by section on Lewis forms (ITTC procedure
//! 7.5-02-07-04.5).
//!
//! Here OG is positive when G is below the waterline.

use crate::hull::wetted::WettedSection;
use std::f64::consts::PI;

/// A section counts as a rectangle while its area coefficient is within about this of 1.
const RECTANGLE: f64 = 3e-4;

/// Which bilges count as sharp. At a sharp one the flow is taken to be five times as fast.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SharpBilges {
    /// Ikeda's factor f3, which sets in above an area coefficient of 0.996. A tanker's midbody has
    /// that with a bilge radius of an eighth of the draught, and a bulb has more than 1.
    AsPublished,
    /// Only those of a rectangle.
    OfRectangles,
}

impl SharpBilges {
    fn speed_factor(self, area_coefficient: f64) -> f64 {
        let exponent = match self {
            Self::AsPublished => 1.65e5 * (1.0 - area_coefficient.min(1.0)).powi(2),
            Self::OfRectangles => ((1.0 - area_coefficient) / RECTANGLE).powi(2),
        };
        1.0 + 4.0 * (-exponent).exp()
    }
}

/// The conformal map of a circle onto a section. Its argument ψ runs from 0 at the keel to π/2 at
/// the waterline.
struct LewisForm {
    /// M.
    scale: f64,
    a1: f64,
    a3: f64,
}

impl LewisForm {
    /// The form with this breadth, half breadth over draught H0, and area coefficient σ.
    fn new(breadth: f64, h0: f64, sigma: f64) -> Self {
        let skew = (h0 - 1.0) / (h0 + 1.0);
        let c = 3.0 + 4.0 * sigma / PI + (1.0 - 4.0 * sigma / PI) * skew * skew;
        let a3 = (3.0 - c + (9.0 - 2.0 * c).max(0.0).sqrt()) / c;
        let a1 = (1.0 + a3) * skew;
        let scale = 0.5 * breadth / (1.0 + a1 + a3);
        Self { scale, a1, a3 }
    }

    /// The distance of the outline from the middle of the waterline.
    fn radius(&self, psi: f64) -> f64 {
        let Self { scale, a1, a3 } = *self;
        let across = (1.0 + a1) * psi.sin() - a3 * (3.0 * psi).sin();
        let down = (1.0 - a1) * psi.cos() + a3 * (3.0 * psi).cos();
        scale * across.hypot(down)
    }

    /// The ψ at which eddies are shed: at the bilge or at the keel, whichever lies further out.
    fn shedding_angle(&self) -> f64 {
        let Self { a1, a3, .. } = *self;
        let bilge = 0.5 * (a1 * (1.0 + a3) / (4.0 * a3)).clamp(-1.0, 1.0).acos();
        if self.radius(bilge) > self.radius(0.0) {
            bilge
        } else {
            0.0
        }
    }

    /// The speed of the flow past the outline, per unit of roll rate.
    fn flow_speed(&self, psi: f64) -> f64 {
        let Self { scale, a1, a3 } = *self;
        let h = 1.0 + a1 * a1 + 9.0 * a3 * a3 + 2.0 * a1 * (1.0 - 3.0 * a3) * (2.0 * psi).cos()
            - 6.0 * a3 * (4.0 * psi).cos();
        let a = -2.0 * a3 * (5.0 * psi).cos()
            + a1 * (1.0 - a3) * (3.0 * psi).cos()
            + ((6.0 - 3.0 * a1) * a3 * a3 + (a1 * a1 - 3.0 * a1) * a3 + a1 * a1) * psi.cos();
        let b = -2.0 * a3 * (5.0 * psi).sin()
            + a1 * (1.0 - a3) * (3.0 * psi).sin()
            + ((6.0 + 3.0 * a1) * a3 * a3 + (a1 * a1 + 3.0 * a1) * a3 + a1 * a1) * psi.sin();
        self.radius(psi) + 2.0 * scale / h * a.hypot(b)
    }
}

/// C_R of one section.
fn section_coefficient(
    breadth: f64,
    draught: f64,
    area_coefficient: f64,
    og: f64,
    sharp: SharpBilges,
) -> f64 {
    let h0 = 0.5 * breadth / draught;
    let sigma = area_coefficient.min(1.0);
    let depth = og / draught;
    let form = LewisForm::new(breadth, h0, sigma);
    let psi = form.shedding_angle();

    // The pressure coefficient follows from γ, the greatest over the mean speed of the flow.
    let f3 = sharp.speed_factor(area_coefficient);
    let gamma =
        PI.sqrt() * f3 * form.flow_speed(psi) / (2.0 * draught * (h0 * (sigma - depth)).sqrt());
    let pressure = 0.5 * (0.87 * (-gamma).exp() - 4.0 * (-0.187 * gamma).exp() + 3.0);

    // That pressure acts on the side and on the bottom, which the bilge radius shortens.
    let f1 = 0.5 * (1.0 + (20.0 * (sigma - 0.7)).tanh());
    let f2 = 0.5 * (1.0 - (PI * sigma).cos())
        - 1.5 * (1.0 - (-5.0 * (1.0 - sigma)).exp()) * (PI * sigma).sin().powi(2);
    let radius_over_draught = 2.0 * (h0 * (1.0 - sigma) / (4.0 - PI)).sqrt();
    let bilge = f1 * radius_over_draught.min(1.0).min(h0);
    let lever = (1.0 - bilge) * (1.0 - depth - bilge) + f2 * (h0 - bilge).powi(2);
    lever * pressure * (form.radius(psi) / draught).powi(2)
}

/// The integral of d⁴·C_R along the hull.
///
/// A section adds nothing where the formula is negative, as for round ones, or undefined, as when G
/// is below its keel.
pub fn along_hull(sections: &[WettedSection], og: f64, sharp: SharpBilges) -> f64 {
    let part = |section: &WettedSection| {
        let area_coefficient = section.area / (section.breadth * section.draught);
        section.weight
            * section.draught.powi(4)
            * section_coefficient(
                section.breadth,
                section.draught,
                area_coefficient,
                og,
                sharp,
            )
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
        let published = |breadth, draught, area, og| {
            section_coefficient(breadth, draught, area, og, SharpBilges::AsPublished)
        };
        assert_relative(published(0.28, 0.112, 1.0, 0.0), 7.1109, 2e-5);
        assert_relative(published(32.0, 10.0, 0.95, -3.0), 0.32614, 5e-5);
        assert_relative(published(10.0, 10.0, 0.6, -3.0), 0.80489, 2e-5);
    }

    #[test]
    fn a_rectangle_is_sharp_and_a_tankers_midship_section_is_not() {
        let by = |sharp, area| section_coefficient(58.0, 20.8, area, 2.2, sharp);
        let [published, of_rectangles] = [SharpBilges::AsPublished, SharpBilges::OfRectangles];
        assert_eq!(by(of_rectangles, 1.0), by(published, 1.0));
        assert_relative(by(of_rectangles, 0.95), by(published, 0.95), 1e-12);
        assert_relative(by(published, 0.998) * 20.8f64.powi(4), 1_061_102.0, 1e-5);
        assert!(by(of_rectangles, 0.998) < 0.25 * by(published, 0.998));
    }
}
