//! The port half of a wetted section, in panels.

use crate::hull::mesh::part_below;
use crate::hull::sections::{Offset, simplified};
use crate::hull::wetted::WettedSection;
use crate::numerics::{Complex, largest, sort_by_number};

/// Panels along the girth of a section without corners. More are put at corners and near the
/// surface.
const PANELS: f64 = 16.0;
/// The points of a side at which the wanted density of panels is sampled.
const DENSITY_SAMPLES: usize = 200;
/// A corner is kept if it stands out by this share of the lesser of half-breadth and draught.
const LEAST_CORNER: f64 = 1.5e-3;
/// The least such distance as a share of the greater, which spares panels on thin sections.
const LEAST_CORNER_IF_THIN: f64 = 2e-4;
/// Where the inner points lie across the waterplane. The shares are uneven, so that no standing
/// wave has a node at all of them.
const INNER_SHARES: [f64; 4] = [0.07, 0.31, 0.58, 0.79];

/// A motion of a section in its own plane. It also indexes the arrays that hold a value for each.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Motion {
    Sway,
    Heave,
    Roll,
}

impl Motion {
    pub const ALL: [Self; 3] = [Self::Sway, Self::Heave, Self::Roll];

    /// Whether its flow is the same on both sides. That of the others changes sign.
    pub fn is_symmetric(self) -> bool {
        self == Self::Heave
    }
}

/// One straight piece. Points and directions are y + i·z.
#[derive(Debug, Clone, Copy)]
pub struct Panel {
    pub ends: [Complex; 2],
    pub middle: Complex,
    /// The unit normal out of the hull.
    pub normal: Complex,
    pub length: f64,
}

impl Panel {
    fn new(from: Complex, to: Complex) -> Self {
        let side = to - from;
        Self {
            ends: [from, to],
            middle: 0.5 * (from + to),
            normal: -Complex::i() * side / side.norm(),
            length: side.norm(),
        }
    }

    /// The normal velocity at its middle, for a motion of unit velocity.
    pub fn velocity(&self, motion: Motion) -> f64 {
        match motion {
            Motion::Sway => self.normal.re,
            Motion::Heave => self.normal.im,
            Motion::Roll => (self.middle.conj() * self.normal).im,
        }
    }
}

/// The panels of a section's port half.
#[derive(Debug, Clone)]
pub struct Outline {
    /// The panels' ends, anticlockwise, for each unbroken stretch of the outline.
    pub chains: Vec<Vec<Complex>>,
    pub panels: Vec<Panel>,
}

/// The sides to port, joined into unbroken stretches. `size` sets the scale of the tolerances.
fn port_chains(section: &WettedSection, size: f64) -> Vec<Vec<Offset>> {
    let mut chains: Vec<Vec<Offset>> = Vec::new();
    for &side in &section.sides {
        // Cutting just off the centreline drops the sides that lie on it.
        let Some([from, to]) = part_below(side, |point| 1e-9 * size - point.x) else {
            continue;
        };
        if (to - from).norm() <= 1e-7 * size {
            continue;
        }
        match chains.last_mut() {
            Some(chain) if (chain[chain.len() - 1] - from).norm() < 1e-6 * size => chain.push(to),
            _ => chains.push(vec![from, to]),
        }
    }
    chains
}

/// The ends of the panels along a side, after its start.
///
/// The potential changes fastest at corners and at the surface. Panels shrink from their `usual`
/// length to 0.3 of it at the former, and to a quarter at the latter.
fn divided(from: Offset, to: Offset, usual: f64, draught: f64) -> Vec<Offset> {
    let length = (to - from).norm();
    let samples = DENSITY_SAMPLES as f64;
    let panels_in = |sample: usize| {
        let share = (sample as f64 + 0.5) / samples;
        let from_corner = share.min(1.0 - share) * length / usual;
        let depth = -from.lerp(&to, share).y / draught.min(4.0 * usual);
        let shrinking = (0.3 + 0.5 * from_corner).min(0.25 + depth).min(1.0);
        length / (samples * usual * shrinking)
    };
    let total: f64 = (0..DENSITY_SAMPLES).map(panels_in).sum();
    let count = total.ceil();

    // A panel ends wherever the running sum has passed another equal share of the total.
    let mut passed = 0.0;
    let mut points = Vec::new();
    for sample in 0..DENSITY_SAMPLES {
        passed += panels_in(sample);
        let next = (points.len() + 1) as f64;
        let due = total * next / count;
        if passed > due && next < count {
            let overshoot = (passed - due) / panels_in(sample);
            points.push(from.lerp(&to, (sample as f64 + 1.0 - overshoot) / samples));
        }
    }
    points.push(to);
    points
}

/// The ends of the panels over a row of corners.
fn panel_ends(corners: &[Offset], usual: f64, draught: f64) -> Vec<Complex> {
    let mut points = vec![corners[0]];
    for side in corners.windows(2) {
        if side[0] != side[1] {
            points.extend(divided(side[0], side[1], usual, draught));
        }
    }
    // Rounding must not lift a point above the surface, where the Green function does not hold.
    let submerged = |point: &Offset| Complex::new(point.x, point.y.min(0.0));
    points.iter().map(submerged).collect()
}

impl Outline {
    /// There is none for a section without a port half.
    pub fn of(section: &WettedSection) -> Option<Self> {
        Self::refined(section, 1.0)
    }

    /// The same with panels that are `fineness` times as short.
    pub fn refined(section: &WettedSection, fineness: f64) -> Option<Self> {
        let half_breadth = largest(section.sides.as_flattened().iter().map(|point| point.x));
        let size = half_breadth.max(section.draught);
        let stretches = port_chains(section, size);
        let girth: f64 = stretches
            .iter()
            .flat_map(|stretch| stretch.windows(2))
            .map(|side| (side[1] - side[0]).norm())
            .sum();
        let tolerance =
            (LEAST_CORNER * half_breadth.min(section.draught)).max(LEAST_CORNER_IF_THIN * size);

        let mut chains = Vec::new();
        let mut panels = Vec::new();
        for stretch in &stretches {
            let corners = simplified(stretch, tolerance / fineness.powi(2));
            let chain = panel_ends(&corners, girth / (fineness * PANELS), section.draught);
            for ends in chain.windows(2) {
                panels.push(Panel::new(ends[0], ends[1]));
            }
            chains.push(chain);
        }
        if panels.is_empty() {
            return None;
        }
        Some(Self { chains, panels })
    }

    /// Points on the waterplane inside the hull.
    pub fn inner_points(&self) -> Vec<Complex> {
        let lengths = self.panels.iter().map(|panel| panel.length);
        let shortest = lengths.fold(f64::MAX, f64::min);
        let mut crossings = Vec::new();
        for chain in &self.chains {
            for end in [chain[0], chain[chain.len() - 1]] {
                if end.im > -1e-6 * shortest {
                    crossings.push(end.re);
                }
            }
        }
        // After an odd number of crossings, the waterplane reaches in to the centreline.
        if crossings.len() % 2 == 1 {
            crossings.push(0.0);
        }
        sort_by_number(&mut crossings, |&crossing| crossing);

        let (spans, _) = crossings.as_chunks();
        let mut points = Vec::new();
        for &[from, to] in spans {
            if to - from > 1e-3 * shortest {
                points.extend(INNER_SHARES.map(|share| Complex::from(from + share * (to - from))));
            }
        }
        points
    }

    /// The integral of f·n_z over both halves, which is exact for a cubic f(y, z) that is even in
    /// y.
    pub fn upward(&self, f: fn(f64, f64) -> f64) -> f64 {
        let at = |point: Complex| f(point.re, point.im);
        let by_simpson = |panel: &Panel| {
            let [from, to] = panel.ends;
            (at(from) + at(to) + 4.0 * at(panel.middle)) * panel.normal.im * panel.length / 3.0
        };
        self.panels.iter().map(by_simpson).sum()
    }
}
