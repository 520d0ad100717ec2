//! Hulls generated from particulars. The aft end of the waterline is at x = 0.
//!
//! Each form has two free numbers, which are solved on the mesh itself for the waterplane and block coefficients.

use super::loft::loft;
use super::solid::Solid;
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use crate::numerics::{distinct, roots::bracketed, spaced};
use std::f64::consts::{FRAC_PI_2, PI};

/// The families of generated hulls.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    /// Fine ends under water, with a flared bow and a wide transom above it.
    Container,
    /// A long parallel body with full, nearly wall-sided ends.
    Inland,
    /// Power-law waterlines and sections; parabolic at the classic coefficients 4/9 and 2/3.
    Wigley,
    /// A rectangular barge.
    Box,
}

/// What a generated hull must meet. Lengths are in metres.
#[derive(Debug, Clone, Copy)]
pub struct Dimensions {
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
    pub depth: f64,
    pub block: f64,
    pub waterplane: f64,
    /// The midship coefficient. Wigley's follows from the other two.
    pub midship: f64,
}

/// A closed box between two opposite corners.
pub fn cuboid(low: Point, high: Point) -> Vec<Triangle> {
    let half = 0.5 * (high.y - low.y);
    let section = |x: f64| vec![Point::new(x, half, low.z), Point::new(x, half, high.z)];
    let shift = Point::new(0.0, low.y + half, 0.0);
    loft(&[section(low.x), section(high.x)], true, true)
        .into_iter()
        .map(|t| t.map(|p| p + shift))
        .collect()
}

/// A watertight trunk of the given height and breadth on the deck, over the middle 70 % of the length.
pub fn coaming(hull: &Dimensions, height: f64, breadth: f64) -> Vec<Triangle> {
    let corner = |share: f64, side: f64, z: f64| Point::new(share * hull.length, side * breadth, z);
    cuboid(
        corner(0.15, -0.5, hull.depth),
        corner(0.85, 0.5, hull.depth + height),
    )
}

/// The surface of `form` with the given dimensions and coefficients.
pub fn generate(form: Form, hull: &Dimensions) -> Result<Vec<Triangle>> {
    let Dimensions {
        length,
        breadth,
        draught,
        depth,
        block,
        waterplane,
        ..
    } = *hull;
    if form == Form::Box {
        if block.min(waterplane) < 0.9995 {
            refuse!(
                "a box has block and waterplane coefficients of 1. Remove them, or choose the form \"inland\""
            );
        }
        return Ok(cuboid(
            Point::new(0.0, -0.5 * breadth, 0.0),
            Point::new(length, 0.5 * breadth, depth),
        ));
    }
    let surface = |fullness: f64, taper: f64| {
        Lines {
            form,
            hull,
            fullness,
            taper,
        }
        .surface()
    };
    let immersed = |fullness: f64, taper: f64| {
        Solid::unsorted(surface(fullness, taper)).immersed(0.0, draught, 0.0)
    };
    let (least, most) = if form == Form::Wigley {
        (-4.0, 0.7)
    } else {
        (0.0, 4.0)
    };
    let (mut fullness, mut taper) = (0.0, 0.0);
    // The waterplane depends on the taper only through the facets, so three rounds settle both.
    for _ in 0..3 {
        let excess =
            |fullness: f64| immersed(fullness, taper).area / (length * breadth) - waterplane;
        let Some(found) = bracketed(excess, -0.7, 5.0, 1e-5) else {
            refuse!(
                "this form cannot have a waterplane coefficient of {waterplane}. Choose one from 0.5 to 0.98"
            );
        };
        let reached = |taper: f64| immersed(found, taper).volume / (length * breadth * draught);
        let Some(fitting) = bracketed(|taper| reached(taper) - block, least, most, 1e-6) else {
            refuse!(
                "with a waterplane coefficient of {waterplane:.3} this form has block coefficients from {:.3} to {:.3}, \
                 not {block}. Change ship.block_coefficient, ship.waterplane_coefficient or ship.midship_coefficient",
                reached(most),
                reached(least)
            );
        };
        (fullness, taper) = (found, fitting);
    }
    Ok(surface(fullness, taper))
}

struct Lines<'a> {
    form: Form,
    hull: &'a Dimensions,
    /// The logarithm of the exponent of the design waterline.
    fullness: f64,
    /// How much finer the waterlines become towards the keel.
    taper: f64,
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
fn ramp(x: f64, from: f64, to: f64) -> f64 {
    0.5 - 0.5 * (PI * ((x - from) / (to - from)).clamp(0.0, 1.0)).cos()
}

impl Lines<'_> {
    fn surface(&self) -> Vec<Triangle> {
        let Dimensions { draught, depth, .. } = *self.hull;
        let (_, bilge) = self.bilge();
        // No row lies on the design waterline, so the flare there has one value.
        let step = draught / 20.5;
        let rounded = spaced(0.0, FRAC_PI_2, 10).map(|angle| bilge * (1.0 - angle.cos()));
        let even = (1..=30)
            .map(|i| f64::from(i) * step)
            .filter(|&z| z > bilge + 0.2 * step && z < depth - 0.2 * step);
        let upper = spaced(depth.min(30.0 * step), depth, 6);
        let heights = distinct(rounded.chain(even).chain(upper));
        let station = |along: f64| {
            let along = 0.4 * along + 0.6 * (FRAC_PI_2 * along).sin();
            heights.iter().map(|&z| self.point(along, z)).collect()
        };
        loft(
            &spaced(-1.0, 1.0, 64).map(station).collect::<Vec<_>>(),
            true,
            true,
        )
    }

    /// The width and height of the quarter ellipse, a circle where it fits, that gives the midship coefficient.
    fn bilge(&self) -> (f64, f64) {
        let Dimensions {
            breadth,
            draught,
            midship,
            ..
        } = *self.hull;
        let product = (1.0 - midship).max(1e-4) * breadth * draught / (2.0 - FRAC_PI_2);
        let height = if self.form == Form::Wigley {
            0.1 * draught
        } else {
            product.sqrt().min(0.9 * draught)
        };
        ((product / height).min(0.5 * breadth), height)
    }

    /// The point at height `z`, a share `along` of the way from amidships to the bow (1) or the stern (-1).
    fn point(&self, along: f64, z: f64) -> Point {
        let Dimensions {
            length,
            breadth,
            draught,
            ..
        } = *self.hull;
        let (level, aft) = (z / draught, along < 0.0);
        if self.form == Form::Wigley {
            let section = 1.0 - (1.0 - level).max(0.0).powf((-self.taper).exp());
            let waterline = 1.0 - along.abs().min(1.0).powf(self.fullness.exp());
            return Point::new(
                0.5 * length * (1.0 + along),
                0.5 * breadth * section * waterline,
                z,
            );
        }
        let ends = |level: f64| match (self.form, aft, (level - 1.0).max(0.0)) {
            (Form::Container, true, _) => [
                0.92 + 0.08 * ramp(level, 0.45, 0.95),
                0.88 * ramp(level, 0.82, 1.45),
                0.9,
            ],
            (Form::Container, false, above) => [
                0.97 + 0.03 * ramp(level, 0.0, 0.4) + 0.07 * above.tanh(),
                0.0,
                0.9 * above,
            ],
            (_, true, _) => [
                0.94 + 0.06 * ramp(level, 0.0, 0.9),
                0.6 * ramp(level, 0.4, 1.2),
                0.0,
            ],
            (_, false, _) => [0.98 + 0.02 * ramp(level, 0.0, 0.9), 0.0, 0.0],
        };
        // The ends are cut away less as the taper goes to nothing, so that the fullest form is a prism under water.
        let cut = if level < 0.96 {
            (4.0 * self.taper).min(1.0)
        } else {
            1.0
        };
        let [reach, transom, flare] = [0, 1, 2]
            .map(|i| cut * ends(level)[i] + (1.0 - cut) * ends(0.96)[i] * [1.0, 1.0, 0.0][i]);
        let growth = self.taper * if aft { 1.2 } else { 0.6 } + flare;
        let exponent = (self.fullness + growth * (level - 1.0).tanh()).exp();
        let waterline = transom
            + (1.0 - transom) * (1.0 - along.abs().min(1.0).powf(exponent.max(0.9))).powf(1.2);
        let (width, height) = self.bilge();
        let inset = width * (1.0 - (1.0 - (1.0 - z / height).max(0.0).powi(2)).sqrt());
        Point::new(
            0.5 * length * (1.0 + along * reach),
            (0.5 * breadth - inset) * waterline,
            z,
        )
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::hull::repair::Shell;
    use crate::testing::{assert_near, seeded};

    const WIGLEY: Dimensions = Dimensions {
        length: 100.0,
        breadth: 10.0,
        draught: 6.25,
        depth: 10.0,
        block: 4.0 / 9.0,
        waterplane: 2.0 / 3.0,
        midship: 2.0 / 3.0,
    };

    pub fn wigley() -> Vec<Triangle> {
        generate(Form::Wigley, &WIGLEY).unwrap()
    }

    pub fn container() -> Vec<Triangle> {
        let (length, breadth, draught, depth) = (280.0, 40.0, 13.0, 24.0);
        let hull = Dimensions {
            length,
            breadth,
            draught,
            depth,
            block: 0.62,
            waterplane: 0.82,
            midship: 0.98,
        };
        generate(Form::Container, &hull).unwrap()
    }

    proptest::proptest! {
        #![proptest_config(seeded(6))]
        #[test]
        fn forms_are_closed_and_meet_their_coefficients(share in 0.0..1.0, extra in 0.0..1.0) {
            for (form, block, gap, midship) in [
                (Form::Container, 0.55 + 0.15 * share, 0.12 + 0.08 * extra, 0.98),
                (Form::Inland, 0.80 + 0.08 * share, 0.05 + 0.04 * extra, 0.995),
                (Form::Wigley, 0.40 + 0.2 * share, 0.1 + 0.15 * extra, 0.7),
            ] {
                let hull = Dimensions { breadth: 18.0, block, waterplane: block + gap, midship, ..WIGLEY };
                let shell = Shell::new(&generate(form, &hull).unwrap()).unwrap();
                assert!(shell.lids.is_empty(), "{form:?}");
                let wet = Solid::new(shell.mesh.triangles().collect()).immersed(0.0, 6.25, 0.0);
                assert_near(wet.volume / (1800.0 * 6.25), block, 1e-4);
                assert_near(wet.area / 1800.0, block + gap, 5e-4);
            }
        }
    }
}
