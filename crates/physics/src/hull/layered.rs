//! A section prepared for cutting at many levels: only the sides that cross a level are visited.

use super::sections::{Offset, Section, WetSection};

pub struct Layered {
    pub section: Section,
    /// The top of each side, ascending.
    tops: Vec<f64>,
    /// For a level above so many tops: the integrals of 1, y, y², z, y·z and z² by dy along those sides, and the others
    /// that may reach below it.
    layers: Vec<([f64; 6], Vec<[Offset; 2]>)>,
}

impl Layered {
    pub fn new(section: Section) -> Self {
        let mut sides: Vec<[Offset; 2]> = section
            .outlines
            .iter()
            .flat_map(|outline| outline.windows(2))
            .map(|side| [side[0], side[1]])
            .collect();
        let top = |[a, b]: &[Offset; 2]| a.y.max(b.y);
        sides.sort_by(|a, b| top(a).total_cmp(&top(b)));
        let (mut crossing, mut reaching) = (Vec::new(), Vec::<[Offset; 2]>::new());
        for side in sides.iter().rev() {
            reaching.retain(|[a, b]| a.y.min(b.y) < top(side));
            reaching.push(*side);
            crossing.push(reaching.clone());
        }
        let (mut sums, mut layers) = ([0.0; 6], Vec::new());
        for (&[a, b], crossing) in sides.iter().zip(crossing.into_iter().rev()) {
            layers.push((sums, crossing));
            let terms = |p: Offset| [1.0, p.x, p.x * p.x, p.y, p.x * p.y, p.y * p.y];
            let [from, middle, to] = [a, 0.5 * (a + b), b].map(terms);
            (0..6).for_each(|i| sums[i] += (b.x - a.x) * (from[i] + 4.0 * middle[i] + to[i]) / 6.0);
        }
        layers.push((sums, Vec::new()));
        Self {
            section,
            tops: sides.iter().map(top).collect(),
            layers,
        }
    }

    /// The same as [`Section::below`].
    pub fn below(&self, level: f64) -> WetSection {
        let ([one, y, yy, z, yz, zz], crossing) =
            &self.layers[self.tops.partition_point(|&top| top < level)];
        let (area, moment_y, moment_z) = (
            level * one - z,
            level * y - yz,
            0.5 * (level * level * one - zz),
        );
        let mut wet = WetSection {
            area,
            moment_y,
            moment_z,
            breadth: *one,
            breadth_moment: *y,
            breadth_inertia: *yy,
            sideways: [0.0; 2],
        };
        crossing
            .iter()
            .for_each(|side| wet.add::<false>(side.map(|p| [p.x, p.y, level - p.y])));
        wet
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, seeded};

    proptest::proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn it_cuts_any_polygon_as_the_section_does(corners in proptest::collection::vec((-9..9i32, -9..9i32), 3..20), level in -20..20i32) {
            let outline = corners.iter().chain(&corners[..1]).map(|&(y, z)| Offset::new(y.into(), z.into())).collect();
            let (section, level) = (Section { x: 0.0, weight: 1.0, outlines: vec![outline] }, 0.5 * f64::from(level));
            let [a, b] = [section.below(level), Layered::new(section).below(level)].map(|w| [w.area, w.moment_y, w.moment_z, w.breadth, w.breadth_moment, w.breadth_inertia]);
            a.into_iter().zip(b).for_each(|(a, b)| assert_near(a, b, 1e-9));
        }
    }
}
