//! Hulls generated from particulars. The aft end of the waterline is at x = 0.
//!
//! Each form has two free numbers, which are solved on the mesh itself for the waterplane and block
//! coefficients.

use super::equilibrium::{Attitude, Immersed};
use super::loft::{Pairing, Top, loft};
use super::solid::Solid;
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use crate::numerics::{distinct, roots::bracketed, spaced};
use std::f64::consts::{FRAC_PI_2, PI};

/// A coefficient from here on is 1 when rounded to three decimals, as a box's must be.
const NEARLY_ONE: f64 = 0.9995;
/// The range of [`Lines::fullness`], from hollow waterlines to nearly rectangular ones.
const FULLNESS_RANGE: [f64; 2] = [-0.7, 5.0];
/// The waterplane depends on the taper only through the facets, so three rounds settle both.
const FITTING_ROUNDS: usize = 3;

/// The intervals between stations.
const STATION_INTERVALS: usize = 64;
/// The intervals between the rows of points around the bilge.
const BILGE_INTERVALS: usize = 10;
/// The evenly spaced rows above the bilge. They reach to about one and a half draughts.
const EVEN_ROWS: u32 = 30;
/// The half keeps any row off the design waterline, so that the flare there has one value.
const ROWS_PER_DRAUGHT: f64 = 20.5;
/// The intervals between the rows from there to the deck.
const TOPSIDE_INTERVALS: usize = 6;
/// The share of the draught above which the ends have their full shape, whatever the taper.
const NEAR_WATERLINE: f64 = 0.96;

/// The families of generated hulls.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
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
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Dimensions {
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
    pub depth: f64,
    /// The block coefficient.
    pub block: f64,
    /// The waterplane coefficient.
    pub waterplane: f64,
    /// The midship coefficient. Wigley's follows from the other two.
    pub midship: f64,
}

/// A closed box between two opposite corners.
pub fn cuboid(low: Point, high: Point) -> Vec<Triangle> {
    let half = 0.5 * (high.y - low.y);
    let section = |x: f64| vec![Point::new(x, half, low.z), Point::new(x, half, high.z)];
    let sections = [section(low.x), section(high.x)];
    let mut triangles = loft(&sections, Pairing::ByIndex, Top::Decked);
    for corner in triangles.as_flattened_mut() {
        *corner += Point::new(0.0, low.y + half, 0.0);
    }
    triangles
}

/// A watertight trunk of the given height and breadth on the deck, over the middle 70 % of the
/// length.
pub fn coaming(hull: &Dimensions, height: f64, breadth: f64) -> Vec<Triangle> {
    cuboid(
        Point::new(0.15 * hull.length, -0.5 * breadth, hull.depth),
        Point::new(0.85 * hull.length, 0.5 * breadth, hull.depth + height),
    )
}

/// The surface of `form` with the given dimensions and coefficients.
pub fn generate(form: Form, hull: &Dimensions) -> Result<Vec<Triangle>> {
    if form == Form::Box {
        return barge(hull);
    }
    let mut lines = Lines {
        form,
        hull,
        fullness: 0.0,
        taper: 0.0,
    };
    for _ in 0..FITTING_ROUNDS {
        lines.fullness = lines.fullness_for_waterplane()?;
        lines.taper = lines.taper_for_block()?;
    }
    Ok(lines.surface())
}

fn barge(hull: &Dimensions) -> Result<Vec<Triangle>> {
    if hull.block.min(hull.waterplane) < NEARLY_ONE {
        refuse!(
            "a box has block and waterplane coefficients of 1. Remove them, or choose the form \
             \"inland\""
        );
    }
    Ok(cuboid(
        Point::new(0.0, -0.5 * hull.breadth, 0.0),
        Point::new(hull.length, 0.5 * hull.breadth, hull.depth),
    ))
}

/// One hull of a family. The numbers in its formulae only give the family its look.
#[derive(Clone, Copy)]
struct Lines<'a> {
    form: Form,
    hull: &'a Dimensions,
    /// The logarithm of the exponent of the design waterline.
    fullness: f64,
    /// How much finer the waterlines become towards the keel.
    taper: f64,
}

/// The quarter ellipse between bottom and side.
struct Bilge {
    width: f64,
    height: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum End {
    Stern,
    Bow,
}

/// How one waterline ends.
struct Ending {
    /// Its length from amidships, as a share of half the ship's.
    reach: f64,
    /// Its breadth at the end, as a share of that amidships.
    transom: f64,
    /// How much fuller the waterlines become with height, besides the taper.
    flare: f64,
}

/// Rises smoothly from 0 at `from` to 1 at `to`.
fn ramp(x: f64, from: f64, to: f64) -> f64 {
    0.5 - 0.5 * (PI * ((x - from) / (to - from)).clamp(0.0, 1.0)).cos()
}

impl Lines<'_> {
    fn immersed(&self) -> Immersed {
        Solid::unsorted(self.surface()).immersed(0.0, Attitude::even_keel(self.hull.draught))
    }

    fn fullness_for_waterplane(&self) -> Result<f64> {
        let hull = self.hull;
        let waterplane = hull.waterplane;
        let excess = |fullness: f64| {
            let area = Self { fullness, ..*self }.immersed().area;
            area / (hull.length * hull.breadth) - waterplane
        };
        let [finest, fullest] = FULLNESS_RANGE;
        match bracketed(excess, finest, fullest, 1e-5) {
            Some(fullness) => Ok(fullness),
            None => refuse!(
                "this form cannot have a waterplane coefficient of {waterplane}. Choose one from \
                 0.5 to 0.98"
            ),
        }
    }

    fn taper_for_block(&self) -> Result<f64> {
        let hull = self.hull;
        let block_with = |taper: f64| {
            let volume = Self { taper, ..*self }.immersed().volume;
            volume / (hull.length * hull.breadth * hull.draught)
        };
        // Each range runs from wall-sided sections to about V-shaped ones.
        let [least, most] = match self.form {
            Form::Wigley => [-4.0, 0.7],
            _ => [0.0, 4.0],
        };
        match bracketed(|taper| block_with(taper) - hull.block, least, most, 1e-6) {
            Some(taper) => Ok(taper),
            None => refuse!(
                "with a waterplane coefficient of {:.3} this form has block coefficients from \
                 {:.3} to {:.3}, not {}. Change ship.block_coefficient, \
                 ship.waterplane_coefficient or ship.midship_coefficient",
                hull.waterplane,
                block_with(most),
                block_with(least),
                hull.block
            ),
        }
    }

    fn surface(&self) -> Vec<Triangle> {
        let heights = self.row_heights();
        let mut sections = Vec::new();
        for even in spaced(-1.0, 1.0, STATION_INTERVALS) {
            // The stations are closer towards the ends, where the waterlines curve most.
            let along = 0.4 * even + 0.6 * (FRAC_PI_2 * even).sin();
            sections.push(heights.iter().map(|&z| self.point(along, z)).collect());
        }
        loft(&sections, Pairing::ByIndex, Top::Decked)
    }

    /// The heights of the points of every section, ascending.
    fn row_heights(&self) -> Vec<f64> {
        let Dimensions { draught, depth, .. } = *self.hull;
        let bilge = self.bilge();
        let mut heights: Vec<f64> = spaced(0.0, FRAC_PI_2, BILGE_INTERVALS)
            .map(|angle| bilge.height * (1.0 - angle.cos()))
            .collect();
        let step = draught / ROWS_PER_DRAUGHT;
        // A row very near to the top of the bilge or to the deck would make slivers.
        let clearance = 0.2 * step;
        for row in 1..=EVEN_ROWS {
            let z = f64::from(row) * step;
            if z > bilge.height + clearance && z < depth - clearance {
                heights.push(z);
            }
        }
        let last_even = depth.min(f64::from(EVEN_ROWS) * step);
        heights.extend(spaced(last_even, depth, TOPSIDE_INTERVALS));
        distinct(heights)
    }

    /// The bilge that gives the midship coefficient. It is circular where a circle fits.
    fn bilge(&self) -> Bilge {
        let hull = self.hull;
        // The two bilges take (2 − π/2)·width·height from the rectangle around the section.
        let missing_area = (1.0 - hull.midship).max(1e-4) * hull.breadth * hull.draught;
        let width_times_height = missing_area / (2.0 - FRAC_PI_2);
        let height = match self.form {
            // Wigley has no bilge, but its sections need the closer rows near the keel.
            Form::Wigley => 0.1 * hull.draught,
            _ => width_times_height.sqrt().min(0.9 * hull.draught),
        };
        Bilge {
            width: (width_times_height / height).min(0.5 * hull.breadth),
            height,
        }
    }

    /// The point at height `z`, a share `along` of the way from amidships to the bow (1) or the
    /// stern (−1).
    fn point(&self, along: f64, z: f64) -> Point {
        match self.form {
            Form::Wigley => self.wigley_point(along, z),
            _ => self.ship_point(along, z),
        }
    }

    fn wigley_point(&self, along: f64, z: f64) -> Point {
        let hull = self.hull;
        let level = z / hull.draught;
        let section = 1.0 - (1.0 - level).max(0.0).powf((-self.taper).exp());
        let waterline = 1.0 - along.abs().min(1.0).powf(self.fullness.exp());
        Point::new(
            0.5 * hull.length * (1.0 + along),
            0.5 * hull.breadth * section * waterline,
            z,
        )
    }

    fn ship_point(&self, along: f64, z: f64) -> Point {
        let hull = self.hull;
        let level = z / hull.draught;
        let end = if along < 0.0 { End::Stern } else { End::Bow };
        let ending = self.ending(end, level);

        // The stern tapers twice as fast as the bow.
        let taper = match end {
            End::Stern => self.taper * 1.2,
            End::Bow => self.taper * 0.6,
        };
        let exponent = (self.fullness + (taper + ending.flare) * (level - 1.0).tanh()).exp();
        let pointed = (1.0 - along.abs().min(1.0).powf(exponent.max(0.9))).powf(1.2);
        let waterline = ending.transom + (1.0 - ending.transom) * pointed;

        let bilge = self.bilge();
        let below_bilge_top = (1.0 - z / bilge.height).max(0.0);
        let inset = bilge.width * (1.0 - (1.0 - below_bilge_top.powi(2)).sqrt());
        Point::new(
            0.5 * hull.length * (1.0 + along * ending.reach),
            (0.5 * hull.breadth - inset) * waterline,
            z,
        )
    }

    /// How the waterline ends at a `level`, which is its height as a share of the draught.
    fn ending(&self, end: End, level: f64) -> Ending {
        // The ends are cut away less as the taper goes to nothing, so that the fullest form is a
        // prism under water.
        let cut_away = if level < NEAR_WATERLINE {
            (4.0 * self.taper).min(1.0)
        } else {
            1.0
        };
        let shaped = self.shaped_ending(end, level);
        let prism = self.shaped_ending(end, NEAR_WATERLINE);
        Ending {
            reach: cut_away * shaped.reach + (1.0 - cut_away) * prism.reach,
            transom: cut_away * shaped.transom + (1.0 - cut_away) * prism.transom,
            flare: cut_away * shaped.flare,
        }
    }

    /// The same, for ends that are cut away in full.
    fn shaped_ending(&self, end: End, level: f64) -> Ending {
        let above_water = (level - 1.0).max(0.0);
        match (self.form, end) {
            (Form::Container, End::Stern) => Ending {
                reach: 0.92 + 0.08 * ramp(level, 0.45, 0.95),
                transom: 0.88 * ramp(level, 0.82, 1.45),
                flare: 0.9,
            },
            (Form::Container, End::Bow) => Ending {
                reach: 0.97 + 0.03 * ramp(level, 0.0, 0.4) + 0.07 * above_water.tanh(),
                transom: 0.0,
                flare: 0.9 * above_water,
            },
            (_, End::Stern) => Ending {
                reach: 0.94 + 0.06 * ramp(level, 0.0, 0.9),
                transom: 0.6 * ramp(level, 0.4, 1.2),
                flare: 0.0,
            },
            (_, End::Bow) => Ending {
                reach: 0.98 + 0.02 * ramp(level, 0.0, 0.9),
                transom: 0.0,
                flare: 0.0,
            },
        }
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
        let hull = Dimensions {
            length: 280.0,
            breadth: 40.0,
            draught: 13.0,
            depth: 24.0,
            block: 0.62,
            waterplane: 0.82,
            midship: 0.98,
        };
        generate(Form::Container, &hull).unwrap()
    }

    /// The waterplane coefficient is `gap` more than the block coefficient.
    fn assert_closed_and_met(form: Form, block: f64, gap: f64, midship: f64) {
        let hull = Dimensions {
            breadth: 18.0,
            block,
            waterplane: block + gap,
            midship,
            ..WIGLEY
        };
        let shell = Shell::new(&generate(form, &hull).unwrap()).unwrap();
        assert!(shell.lids.is_empty(), "{form:?}");
        let solid = Solid::new(shell.mesh.triangles().collect());
        let wet = solid.immersed(0.0, Attitude::even_keel(hull.draught));
        let plan = hull.length * hull.breadth;
        assert_near(wet.volume / (plan * hull.draught), hull.block, 1e-4);
        assert_near(wet.area / plan, hull.waterplane, 5e-4);
    }

    proptest::proptest! {
        #![proptest_config(seeded(6))]
        #[test]
        fn forms_are_closed_and_meet_their_coefficients(share in 0.0..1.0, extra in 0.0..1.0) {
            assert_closed_and_met(Form::Container, 0.55 + 0.15 * share, 0.12 + 0.08 * extra, 0.98);
            assert_closed_and_met(Form::Inland, 0.80 + 0.08 * share, 0.05 + 0.04 * extra, 0.995);
            assert_closed_and_met(Form::Wigley, 0.40 + 0.2 * share, 0.1 + 0.15 * extra, 0.7);
        }
    }
}
