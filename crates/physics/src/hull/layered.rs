//! A section prepared for cutting at many levels: only the sides that cross a level are visited.

use super::sections::{Offset, Section, Sounding, WetSection};
use crate::numerics::sort_by_number;

type Side = [Offset; 2];

fn top([a, b]: &Side) -> f64 {
    a.y.max(b.y)
}

fn bottom([a, b]: &Side) -> f64 {
    a.y.min(b.y)
}

/// A section with its sides sorted by height.
pub struct Layered {
    pub section: Section,
    /// The top of each side, ascending.
    tops: Vec<f64>,
    /// One for the levels below all tops, and one for those just above each top.
    layers: Vec<Layer>,
}

/// What is known for all levels between two neighbouring tops.
struct Layer {
    /// Along the sides that lie wholly below such a level.
    submerged: Integrals,
    /// The other sides that may reach below it.
    crossing: Vec<Side>,
}

/// The integrals of 1, y, y², z, y·z and z² by dy along some sides.
#[derive(Debug, Clone, Copy, Default)]
struct Integrals {
    one: f64,
    y: f64,
    yy: f64,
    z: f64,
    yz: f64,
    zz: f64,
}

impl Integrals {
    /// Adds a side by Simpson's rule, which is exact for these terms.
    fn add(&mut self, [a, b]: Side) {
        let middle = 0.5 * (a + b);
        let simpson = |term: fn(f64, f64) -> f64| {
            let sum = term(a.x, a.y) + 4.0 * term(middle.x, middle.y) + term(b.x, b.y);
            (b.x - a.x) * sum / 6.0
        };
        self.one += simpson(|_, _| 1.0);
        self.y += simpson(|y, _| y);
        self.yy += simpson(|y, _| y * y);
        self.z += simpson(|_, z| z);
        self.yz += simpson(|y, z| y * z);
        self.zz += simpson(|_, z| z * z);
    }
}

impl Layered {
    pub fn new(section: Section) -> Self {
        let mut sides: Vec<Side> = section.sides().collect();
        sort_by_number(&mut sides, top);

        // Going down, a side crosses the levels from its top to its bottom.
        let mut crossings = Vec::with_capacity(sides.len());
        let mut reaching: Vec<Side> = Vec::new();
        for side in sides.iter().rev() {
            reaching.retain(|higher| bottom(higher) < top(side));
            reaching.push(*side);
            crossings.push(reaching.clone());
        }
        crossings.reverse();

        // Going up, a side is submerged from its top on.
        let mut layers = Vec::with_capacity(sides.len() + 1);
        let mut submerged = Integrals::default();
        for (&side, crossing) in sides.iter().zip(crossings) {
            layers.push(Layer {
                submerged,
                crossing,
            });
            submerged.add(side);
        }
        layers.push(Layer {
            submerged,
            crossing: Vec::new(),
        });

        Self {
            section,
            tops: sides.iter().map(top).collect(),
            layers,
        }
    }

    /// The same as [`Section::below`].
    pub fn below(&self, level: f64) -> WetSection {
        let layer = &self.layers[self.tops.partition_point(|&top| top < level)];
        let sums = &layer.submerged;
        let mut wet = WetSection {
            area: level * sums.one - sums.z,
            moment_y: level * sums.y - sums.yz,
            moment_z: 0.5 * (level * level * sums.one - sums.zz),
            breadth: sums.one,
            breadth_moment: sums.y,
            breadth_inertia: sums.yy,
            ..WetSection::default()
        };
        for &[from, to] in &layer.crossing {
            wet.add::<false>(Sounding::new(from, level), Sounding::new(to, level));
        }
        wet
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, seeded};
    use proptest::collection::vec;

    fn assert_same_cut(mut outline: Vec<Offset>, level: f64) {
        outline.push(outline[0]);
        let section = Section {
            x: 0.0,
            weight: 1.0,
            outlines: vec![outline],
        };
        let direct = section.below(level);
        let layered = Layered::new(section).below(level);
        assert_near(layered.area, direct.area, 1e-9);
        assert_near(layered.moment_y, direct.moment_y, 1e-9);
        assert_near(layered.moment_z, direct.moment_z, 1e-9);
        assert_near(layered.breadth, direct.breadth, 1e-9);
        assert_near(layered.breadth_moment, direct.breadth_moment, 1e-9);
        assert_near(layered.breadth_inertia, direct.breadth_inertia, 1e-9);
    }

    proptest::proptest! {
        #![proptest_config(seeded(200))]
        // Whole numbers make level sides, and corners on the waterline, common.
        #[test]
        fn it_cuts_any_polygon_as_the_section_does(
            corners in vec((-9..9i32, -9..9i32), 3..20),
            twice_the_level in -20..20i32,
        ) {
            let outline = corners.iter().map(|&(y, z)| Offset::new(y.into(), z.into()));
            assert_same_cut(outline.collect(), 0.5 * f64::from(twice_the_level));
        }
    }
}
