//! What a wave changes in the righting lever of a hull that is balanced on it.

use super::equilibrium::{Attitude, EXACT, Equilibrium, Immersed, Load, ROUGH, balance};
use super::floating::{Floating, no_balance};
use super::layered::Layered;
use super::sections::{self, Section};
use crate::error::{Result, refuse};
use crate::numerics::{largest, mean};
use std::f64::consts::TAU;

/// The work grows with the number of waves along the hull, and so many change GZ no more.
const MOST_WAVES: f64 = 100.0;
/// Panels along the ship, of two sections each: enough for the hull's shape, and for each wave.
const FEWEST_PANELS: f64 = 60.0;
const PANELS_PER_WAVE: f64 = 8.0;
/// The surface is taken as straight over each side of a section, so sides must be short beside a
/// wave that runs across the ship.
const SIDES_PER_WAVE: f64 = 48.0;
/// The heel in radians to either side, between which the slope of GZ is taken.
const SMALL_HEEL: f64 = 2e-3;

/// A regular wave at one instant of its passage along the ship.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Crest {
    /// In metres.
    pub amplitude: f64,
    /// The crest's distance forward of amidships, as a phase in radians.
    pub phase: f64,
}

impl Crest {
    pub const fn new(amplitude: f64, phase: f64) -> Self {
        Self { amplitude, phase }
    }
}

/// A regular wave frozen in time: elevation = amplitude · cos(along·x + across·y − phase).
#[derive(Debug, Clone, Copy)]
struct Profile {
    amplitude: f64,
    along: f64,
    across: f64,
    phase: f64,
}

impl Profile {
    fn elevation(&self, x: f64, y: f64) -> f64 {
        self.amplitude * (self.along * x + self.across * y - self.phase).cos()
    }
}

/// The water's surface at the sections.
#[derive(Clone, Copy)]
enum Water<'a> {
    /// Its elevation at each, where it is level across the ship.
    Level(&'a [f64]),
    Oblique(&'a Profile),
}

impl Water<'_> {
    /// The farthest that it lies from the calm level.
    fn reach(self) -> f64 {
        match self {
            Self::Level(elevations) => largest(elevations.iter().copied()),
            Self::Oblique(wave) => wave.amplitude,
        }
    }
}

/// A hull cut into sections, which follow a wave however coarse the mesh is.
///
/// It gives the change that a wave makes. When that is added to the exact calm-water value, most of
/// the sections' own error cancels.
pub struct OnWaves<'a> {
    hull: &'a Floating,
    sections: Vec<Section>,
    /// The wave number along the ship.
    along: f64,
    /// The wave number across the ship.
    across: f64,
    /// The load under which the sections float as the hull does in calm water.
    load: Load,
}

impl Floating {
    /// Prepares the hull for waves with these wave numbers along and across it.
    pub fn on_waves(&self, along: f64, across: f64) -> Result<OnWaves<'_>> {
        let size = self.bounds.size();
        let waves_on_hull = (size.x * along.abs()).max(size.y * across.abs()) / TAU;
        if waves_on_hull > MOST_WAVES {
            refuse!(
                "the hull spans {waves_on_hull:.0} waves, and {MOST_WAVES} is the limit. Check \
                 sea.length_m and hull.scale"
            );
        }
        let panels = (PANELS_PER_WAVE * waves_on_hull).max(FEWEST_PANELS) as usize;
        let ends = [self.bounds.low.x, self.bounds.high.x];
        let sections = sections::at_gauss_points(&self.shell.mesh, ends, panels);

        let upright: Vec<Layered> = sections.iter().cloned().map(Layered::new).collect();
        let calm = vec![0.0; sections.len()];
        let wet = immersed(&upright, self.rest, Water::Level(&calm), 0.0);
        let vertical_moment = wet.moment.z - self.load.kg * wet.volume;
        let load = Load {
            volume: wet.volume,
            lcg: (wet.moment.x + self.rest.trim * vertical_moment) / wet.volume,
            kg: self.load.kg,
        };
        Ok(OnWaves {
            hull: self,
            sections,
            along,
            across,
            load,
        })
    }
}

impl OnWaves<'_> {
    /// How much each wave adds to GZ at this heel.
    pub fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>> {
        self.changes(heel, crests, &|wet| wet.lever(heel, &self.load))
    }

    /// How much each wave adds to GM, the slope of GZ at upright.
    pub fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>> {
        if self.across == 0.0 {
            return self.changes(0.0, crests, &Immersed::metacentre);
        }
        // The metacentre's formula holds only for a surface that is level across the ship.
        let starboard = self.lever_changes(SMALL_HEEL, crests)?;
        let port = self.lever_changes(-SMALL_HEEL, crests)?;
        let slope = |(starboard, port): (f64, f64)| (starboard - port) / (2.0 * SMALL_HEEL);
        Ok(starboard.into_iter().zip(port).map(slope).collect())
    }

    /// How much each wave adds to some `measure` of the hull, balanced at this heel.
    fn changes(
        &self,
        heel: f64,
        crests: &[Crest],
        measure: &dyn Fn(&Immersed) -> f64,
    ) -> Result<Vec<f64>> {
        let heeled = self.heeled(heel);
        let balance_on = |crest: Crest, guess: Attitude| {
            let wave = self.profile(crest, heel);
            let levels: Vec<f64> = (self.sections.iter())
                .map(|section| wave.elevation(section.x, 0.0))
                .collect();
            let water = if self.across == 0.0 {
                Water::Level(&levels)
            } else {
                Water::Oblique(&wave)
            };
            self.balanced(&heeled, heel, water, guess, EXACT)
        };

        // Each balance starts from the one before, which is near since the crests come in order.
        let mut last = balance_on(Crest::new(0.0, 0.0), self.hull.attitude_at(heel)?)?;
        let calm = measure(&last.immersed);
        let mut changes = Vec::with_capacity(crests.len());
        for &crest in crests {
            last = balance_on(crest, last.attitude)?;
            changes.push(measure(&last.immersed) - calm);
        }
        Ok(changes)
    }

    /// The x of each section from amidships.
    pub fn stations(&self) -> Vec<f64> {
        let midship = self.hull.upright.midship();
        let from_midship = |section: &Section| section.x - midship;
        self.sections.iter().map(from_midship).collect()
    }

    /// How much each surface adds to GZ at this heel, or to GM at none. A surface is its elevation
    /// at each of the [`OnWaves::stations`]. It adds `None` where the hull finds no balance on it.
    pub fn changes_on(&self, heel: f64, surfaces: &[Vec<f64>]) -> Result<Vec<Option<f64>>> {
        let measure = |wet: &Immersed| match heel {
            0.0 => wet.metacentre(),
            _ => wet.lever(heel, &self.load),
        };
        let heeled = self.heeled(heel);
        let level = vec![0.0; self.sections.len()];
        let at_rest = self.hull.attitude_at(heel)?;
        let calm = self.balanced(&heeled, heel, Water::Level(&level), at_rest, EXACT)?;
        let change = |surface: &Vec<f64>| {
            let guess = self.following(calm.attitude, surface);
            let found = self.balanced(&heeled, heel, Water::Level(surface), guess, ROUGH);
            Some(measure(&found.ok()?.immersed) - measure(&calm.immersed))
        };
        Ok(surfaces.iter().map(change).collect())
    }

    /// The `calm` attitude, moved with the straight line that fits `surface` best.
    fn following(&self, calm: Attitude, surface: &[f64]) -> Attitude {
        let xs: Vec<f64> = self.sections.iter().map(|section| section.x).collect();
        let middle = mean(&xs);
        let moment: f64 = xs.iter().zip(surface).map(|(x, z)| (x - middle) * z).sum();
        let slope = moment / xs.iter().map(|x| (x - middle).powi(2)).sum::<f64>();
        Attitude {
            level: calm.level - mean(surface) + slope * middle,
            trim: calm.trim - slope,
        }
    }

    fn heeled(&self, heel: f64) -> Vec<Layered> {
        let longest_side = TAU / (SIDES_PER_WAVE * self.across.abs());
        let turned = |section: &Section| Layered::new(section.heeled(heel, longest_side));
        self.sections.iter().map(turned).collect()
    }

    fn balanced(
        &self,
        heeled: &[Layered],
        heel: f64,
        water: Water,
        guess: Attitude,
        tolerance: f64,
    ) -> Result<Equilibrium> {
        let gravity_height = self.load.kg * heel.cos();
        let immerse = |attitude: Attitude| immersed(heeled, attitude, water, gravity_height);
        let size = self.hull.size + water.reach();
        balance(&immerse, heel, &self.load, guess, size, tolerance).ok_or_else(|| no_balance(heel))
    }

    /// The wave in the heeled axes.
    fn profile(&self, crest: Crest, heel: f64) -> Profile {
        // The crest's position is taken on the line through G, which heeling about the baseline
        // has moved sideways.
        let phase = crest.phase + self.along * self.hull.upright.midship()
            - self.across * self.load.kg * heel.sin();
        Profile {
            amplitude: crest.amplitude,
            along: self.along,
            across: self.across,
            phase,
        }
    }
}

/// What `water` immerses of heeled sections, with hydrostatic pressure below the local surface.
///
/// Where the surface slopes across the ship, the pressure also pushes sideways. The moment of that
/// force about the centre of gravity is folded into the transverse moment, so that a very long beam
/// wave acts as a tilt of the horizon.
fn immersed(heeled: &[Layered], attitude: Attitude, water: Water, gravity_height: f64) -> Immersed {
    let mut sum = Immersed::default();
    for (index, layered) in heeled.iter().enumerate() {
        let Section { x, weight, .. } = layered.section;
        let still = attitude.level + attitude.trim * x;
        let wet = match water {
            Water::Level(elevations) => layered.below(still + elevations[index]),
            Water::Oblique(wave) => {
                (layered.section).below_surface::<true>(|y: f64| still + wave.elevation(x, y))
            }
        };
        sum.volume += weight * wet.area;
        sum.moment.x += weight * wet.area * x;
        sum.moment.y +=
            weight * (wet.moment_y + wet.sideways_moment - gravity_height * wet.sideways_force);
        sum.moment.z += weight * wet.moment_z;
        sum.area += weight * wet.breadth;
        sum.area_x += weight * wet.breadth * x;
        sum.area_xx += weight * wet.breadth * x * x;
        sum.area_y += weight * wet.breadth_moment;
        sum.area_yy += weight * wet.breadth_inertia;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::floating::Height;
    use crate::hull::floating::tests::{BARGE_GM, barge, floated};
    use crate::hull::forms::tests::container;
    use crate::testing::{assert_near, assert_relative};
    use std::f64::consts::{FRAC_PI_2, PI};

    #[test]
    fn a_wave_raises_the_buoyancy_of_a_coarse_box_by_the_closed_form() {
        let hull = barge();
        let amplitude: f64 = 1.5;
        let heel: f64 = 0.2;
        let rise = amplitude.powi(2) / (4.0 * hull.upright.draught);
        for waves in [1.0, 7.0] {
            let on_waves = hull.on_waves(waves * TAU / 100.0, 0.0).unwrap();
            let gm = on_waves.gm_changes(&[Crest::new(amplitude, 0.0)]);
            assert_near(gm.unwrap()[0], rise, 1e-6);
            let lever = on_waves.lever_changes(heel, &[Crest::new(amplitude, PI)]);
            let expected = rise * heel.sin() / heel.cos().powi(2);
            assert_near(lever.unwrap()[0], expected, 2e-3);
        }
    }

    #[test]
    fn a_long_beam_wave_acts_as_a_tilt() {
        let hull = barge();
        let wave_number = TAU / 5000.0;
        let on_waves = hull.on_waves(0.0, wave_number).unwrap();
        let change = on_waves.lever_changes(0.0, &[Crest::new(2.0, FRAC_PI_2)]);
        assert_relative(change.unwrap()[0], -BARGE_GM * 2.0 * wave_number, 2e-3);
    }

    #[test]
    fn a_flared_hull_loses_stability_on_the_crest_and_gm_is_the_slope_of_gz() {
        let hull = floated(&container(), 13.0, Height::Gm(2.0));
        let on_waves = hull.on_waves(TAU / 280.0, 0.0).unwrap();
        let crests = [0.0, PI, 1.0].map(|phase| Crest::new(3.0, phase));
        let gm = on_waves.gm_changes(&crests).unwrap();
        assert!(gm[0] < -0.5 && gm[1] > 0.5, "{gm:?}");
        let levers = on_waves.lever_changes(0.01, &crests).unwrap();
        for (gm, lever) in gm.into_iter().zip(levers) {
            assert_near(lever / 0.01, gm, 0.02);
        }
    }
}
