//! The port half of a wetted section, in panels.

use crate::hull::sections::{Offset, simplified};
use crate::hull::wetted::{WettedSection, below};
use crate::numerics::{Complex, largest};

/// Panels along the girth of a section without corners. More are put at corners and near the surface.
const PANELS: f64 = 16.0;

/// One straight piece. Points and directions are y + i·z.
#[derive(Debug, Clone, Copy)]
pub struct Panel {
    pub ends: [Complex; 2],
    pub middle: Complex,
    /// Out of the hull.
    pub normal: Complex,
    pub length: f64,
}

impl Panel {
    fn new(ends: [Complex; 2]) -> Self {
        let side = ends[1] - ends[0];
        Self {
            ends,
            middle: 0.5 * (ends[0] + ends[1]),
            normal: -Complex::i() * side / side.norm(),
            length: side.norm(),
        }
    }

    /// The normal velocity of unit sway, heave and roll.
    pub fn velocities(&self) -> [f64; 3] {
        [
            self.normal.re,
            self.normal.im,
            (self.middle.conj() * self.normal).im,
        ]
    }
}

#[derive(Debug, Clone)]
pub struct Outline {
    /// The panels' ends, anticlockwise.
    pub chains: Vec<Vec<Complex>>,
    pub panels: Vec<Panel>,
}

/// Points along a side after its start, closer towards its ends and towards the surface.
fn divided([from, to]: [Offset; 2], usual: f64, draught: f64) -> Vec<Offset> {
    let (length, samples) = ((to - from).norm(), 200);
    let density = |i: usize| {
        let share = (i as f64 + 0.5) / samples as f64;
        let from_end = share.min(1.0 - share) * length / usual;
        let depth = -from.lerp(&to, share).y / draught.min(4.0 * usual);
        length / (samples as f64 * usual * (0.3 + 0.5 * from_end).min(0.25 + depth).min(1.0))
    };
    let total: f64 = (0..samples).map(density).sum();
    let (count, mut passed, mut points) = (total.ceil(), 0.0, Vec::new());
    for i in 0..samples {
        passed += density(i);
        let due = total * (points.len() + 1) as f64 / count;
        if passed > due && ((points.len() + 1) as f64) < count {
            points.push(from.lerp(
                &to,
                (i as f64 + 1.0 - (passed - due) / density(i)) / samples as f64,
            ));
        }
    }
    points.push(to);
    points
}

impl Outline {
    /// There is none for a section without a port half.
    pub fn of(section: &WettedSection) -> Option<Self> {
        let width = largest(section.sides.iter().flatten().map(|p| p.x));
        let (size, mut chains) = (width.max(section.draught), Vec::<Vec<Offset>>::new());
        let port = section
            .sides
            .iter()
            .filter_map(|&side| below(side, |p| 1e-9 * size - p.x));
        for [from, to] in port.filter(|[from, to]| (to - from).norm() > 1e-7 * size) {
            match chains.last_mut() {
                Some(chain) if (chain[chain.len() - 1] - from).norm() < 1e-6 * size => {
                    chain.push(to)
                }
                _ => chains.push(vec![from, to]),
            }
        }
        let girth: f64 = chains
            .iter()
            .flat_map(|chain| chain.windows(2))
            .map(|side| (side[1] - side[0]).norm())
            .sum();
        let panelled = |chain: &Vec<Offset>| {
            let corners = simplified(
                chain,
                (1.5e-3 * width.min(section.draught)).max(2e-4 * size),
            );
            let sides = corners.windows(2).filter(|side| side[0] != side[1]);
            let points =
                sides.flat_map(|side| divided([side[0], side[1]], girth / PANELS, section.draught));
            [corners[0]]
                .into_iter()
                .chain(points)
                .map(|p| Complex::new(p.x, p.y.min(0.0)))
                .collect::<Vec<_>>()
        };
        let chains: Vec<Vec<Complex>> = chains.iter().map(panelled).collect();
        let panels: Vec<Panel> = chains
            .iter()
            .flat_map(|c| c.windows(2))
            .map(|s| Panel::new([s[0], s[1]]))
            .collect();
        (!panels.is_empty()).then_some(Self { chains, panels })
    }

    /// Points on the waterplane inside the hull, at uneven shares so that no standing wave has a node at all of them.
    pub fn inner_points(&self) -> Vec<Complex> {
        let shortest = self
            .panels
            .iter()
            .map(|panel| panel.length)
            .fold(f64::MAX, f64::min);
        let ends = self
            .chains
            .iter()
            .flat_map(|chain| [chain[0], chain[chain.len() - 1]]);
        let mut crossings: Vec<f64> = ends
            .filter(|end| end.im > -1e-6 * shortest)
            .map(|end| end.re)
            .collect();
        crossings.extend((crossings.len() % 2 == 1).then_some(0.0));
        crossings.sort_by(f64::total_cmp);
        let spread = |&[from, to]: &[f64; 2]| {
            [0.07, 0.31, 0.58, 0.79].map(|share| (from + share * (to - from)).into())
        };
        crossings
            .as_chunks()
            .0
            .iter()
            .filter(|[from, to]| to - from > 1e-3 * shortest)
            .flat_map(spread)
            .collect()
    }

    /// The integral of f·n_z over both halves, which is exact for a cubic f(y, z) that is even in y.
    pub fn upward(&self, f: impl Fn(f64, f64) -> f64) -> f64 {
        let simpson = |p: &Panel| {
            [p.ends[0], p.ends[1]]
                .map(|e| f(e.re, e.im))
                .iter()
                .sum::<f64>()
                + 4.0 * f(p.middle.re, p.middle.im)
        };
        self.panels
            .iter()
            .map(|panel| simpson(panel) * panel.normal.im * panel.length / 3.0)
            .sum()
    }
}
