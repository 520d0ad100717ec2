//! The roll moment of the undisturbed wave's pressure, at any heading.

use super::SECTION_INTERVALS;
use super::outline::{Motion, Outline};
use super::potential::{ByMotion, wave_forces};
use crate::constants::GRAVITY;
use crate::hull::hydrodynamics::Direction;
use crate::hull::wetted::WettedSection;
use crate::numerics::resampling::{Values, resampled};
use crate::numerics::{Complex, largest, sinc};

/// The greatest wave number, times the breadth: waves a tenth as long as the ship is broad.
const SHORTEST_WAVE: f64 = 60.0;

struct Slice {
    /// From amidships.
    x: f64,
    length: f64,
    outline: Outline,
}

/// A hull's sections under the Froude-Krylov pressure.
pub struct Undisturbed {
    slices: Vec<Slice>,
    volume: f64,
    /// The metacentre's height above the waterline.
    metacentre: f64,
    highest_frequency: f64,
}

impl Undisturbed {
    pub fn new(sections: &[WettedSection], midship: f64) -> Self {
        let slice = |section: &WettedSection| {
            Some(Slice {
                x: section.x - midship,
                length: section.weight,
                outline: Outline::of(section)?,
            })
        };
        let slices: Vec<Slice> = sections.iter().filter_map(slice).collect();
        let total = |f: fn(f64, f64) -> f64| -> f64 {
            let part = |slice: &Slice| slice.length * slice.outline.upward(f);
            slices.iter().map(part).sum()
        };
        let volume = total(|_, z| z);
        let breadth = largest(sections.iter().map(|section| section.breadth));
        Self {
            volume,
            metacentre: total(|y, z| 0.5 * z * z - y * y) / volume,
            highest_frequency: (SHORTEST_WAVE * GRAVITY / breadth).sqrt(),
            slices,
        }
    }

    /// Shorter waves exert no moment.
    pub fn highest_frequency(&self) -> f64 {
        self.highest_frequency
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let of_slice = |slice: &Slice| 2 * size_of_val(&slice.outline.panels[..]);
        self.slices.iter().map(of_slice).sum()
    }

    /// Each section's moment per ρ·g about a point `height` above the waterline.
    fn sectional_moments(&self, frequency: f64, direction: Direction, height: f64) -> Values {
        let wave_number = frequency * frequency / GRAVITY;
        let moment = |slice: &Slice| {
            let no_flow = vec![ByMotion::default(); slice.outline.panels.len()];
            let forces = wave_forces(&slice.outline, &no_flow, wave_number, direction.sin);
            let forces = forces.froude_krylov;
            forces[Motion::Roll as usize] + height * forces[Motion::Sway as usize]
        };
        self.slices.iter().map(moment).collect()
    }

    /// The moment of a unit wave at each ascending frequency, over weight times `gm`.
    ///
    /// G is placed so that the sections have that GM, which cancels the error of their spacing.
    pub fn slopes(&self, frequencies: &[f64], direction: Direction, gm: f64) -> Vec<Complex> {
        let height = self.metacentre - gm;
        let exact = |frequency: f64| self.sectional_moments(frequency, direction, height);
        let sectional = resampled(frequencies, SECTION_INTERVALS, &exact);
        let along_ship = |(frequency, moments): (&f64, Values)| {
            let along = frequency * frequency / GRAVITY * direction.cos;
            let mut total = Complex::default();
            for (slice, moment) in self.slices.iter().zip(moments) {
                // The wave is averaged over the slice, which keeps short waves from aliasing.
                let share = slice.length * sinc(0.5 * along * slice.length);
                total += moment * Complex::from_polar(share, -along * slice.x);
            }
            total / (self.volume * gm)
        };
        frequencies.iter().zip(sectional).map(along_ship).collect()
    }
}
