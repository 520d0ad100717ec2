//! Forces on the sections as they are immersed at each moment, from tables over immersion and heel.

use super::hydrostatic::{Hydrostatic, Upright};
use crate::hull::{layered::Layered, sections::Section};
use crate::numerics::{largest, real::Real, surface::Surface};
use num_dual::Dual64;
use rayon::prelude::*;

/// Cells from the calm waterline to where a section is wholly dry or wholly wet.
const LEVELS: usize = 64;
/// Cells of heel, each of two degrees. They go past a right angle, so that the table's edge does not bend it there.
const HEELS: usize = 52;
const CELLS_PER_RADIAN: f64 = 90.0 / std::f64::consts::PI;

#[derive(Debug)]
struct Station {
    x: f64,
    cells_per_metre: f64,
    /// What immersion and heel add to the buoyancy, and to the righting moment over sin φ.
    table: Surface,
    /// The slope of that buoyancy in calm water.
    stiffness: f64,
}

#[derive(Debug)]
pub struct BodyExact {
    stations: Vec<Station>,
    upright: Upright,
}

impl Station {
    fn new(section: &Section, volume: f64) -> Self {
        let radius = largest(section.outlines.iter().flatten().map(|point| point.norm()))
            .max(1e-3 * volume.cbrt());
        let cells_per_metre = (LEVELS - 3) as f64 / radius;
        let at_heel = |cell: usize| {
            let heel = (cell as f64 / CELLS_PER_RADIAN).max(1e-5);
            let sides = [heel, -heel].map(|heel| Layered::new(section.heeled(heel, f64::INFINITY)));
            let at_level = |level: usize| {
                let [a, b] = [0, 1].map(|side| {
                    sides[side].below((level as f64 - LEVELS as f64) / cells_per_metre)
                });
                [a.area + b.area, (b.moment_y - a.moment_y) / heel.sin()]
                    .map(|sum| 0.5 * sum * section.weight / volume)
            };
            (0..=2 * LEVELS).map(at_level).collect::<Vec<_>>()
        };
        let mut values: Vec<_> = (0..=HEELS).map(at_heel).collect();
        let calm = values[0][LEVELS];
        values
            .iter_mut()
            .flatten()
            .for_each(|value| *value = [value[0] - calm[0], value[1] - calm[1]]);
        let table = Surface::new(&values);
        let stiffness = Dual64::on(
            &table,
            Dual64::new(LEVELS as f64, cells_per_metre),
            0.0.into(),
        )[0]
        .eps;
        Self {
            x: section.x,
            cells_per_metre,
            table,
            stiffness,
        }
    }
}

impl BodyExact {
    pub fn new(sections: &[Section], upright: Upright) -> Self {
        Self {
            stations: sections
                .par_iter()
                .map(|section| Station::new(section, upright.volume))
                .collect(),
            upright,
        }
    }
}

// The passage holds the linear incident force and moment, which are taken out again, and the elevations.
impl Hydrostatic for BodyExact {
    fn passage_len(&self) -> usize {
        2 + self.stations.len()
    }

    #[inline(always)]
    fn pass<T: Real>(&self, waves: &[T], passage: &mut [T]) {
        let (mut force, mut moment) = (passage[0].constant(0.0), passage[0].constant(0.0));
        for ((station, &wave), kept) in self.stations.iter().zip(waves).zip(&mut passage[2..]) {
            (force, moment, *kept) = (
                force + wave * station.stiffness,
                moment - wave * (station.stiffness * station.x),
                wave,
            );
        }
        (passage[0], passage[1]) = (force, moment);
    }

    #[inline(always)]
    fn restoring<T: Real>(&self, passage: &[T], [heave, roll, pitch]: [T; 3]) -> [T; 3] {
        let heel = roll.abs() * CELLS_PER_RADIAN;
        let (mut force, mut gm, mut moment) = (
            passage[0],
            roll.constant(self.upright.gm),
            passage[1] - pitch * self.upright.bg,
        );
        for (station, &wave) in self.stations.iter().zip(&passage[2..]) {
            let level =
                (wave - heave + pitch * station.x) * station.cells_per_metre + LEVELS as f64;
            let [buoyancy, righting] = T::on(&station.table, level, heel);
            (force, gm, moment) = (
                force - buoyancy,
                gm + righting,
                moment + buoyancy * station.x,
            );
        }
        [force, gm * roll.sin(), moment]
    }
}
