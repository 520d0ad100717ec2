//! A loaded hull: its hydrostatics, and its righting lever in calm water and on a wave.

use super::equilibrium::{Attitude, Immersed, Load, balance};
use super::layered::Layered;
use super::mesh::{Bounds, edges};
use super::repair::Shell;
use super::sections::{self, Profile, Section};
use super::solid::Solid;
use crate::error::{Error, Result, refuse};
use crate::numerics::{extent, largest, roots::bracketed};
use std::f64::consts::TAU;
use std::sync::Arc;

/// How deep the hull floats.
#[derive(Debug, Clone, Copy)]
pub enum Loading {
    /// The volume that this draught displaces on an even keel.
    Draught(f64),
    /// A displaced volume in m³.
    Volume(f64),
}

/// The height of the centre of gravity.
#[derive(Debug, Clone, Copy)]
pub enum Height {
    Kg(f64),
    Gm(f64),
}

/// The waterplane's area, and its moments along the ship about x = 0.
#[derive(Debug, Clone, Copy)]
pub struct Waterplane {
    pub area: f64,
    pub first_moment: f64,
    pub second_moment: f64,
}

/// The upright hull at another draught than its own.
#[derive(Debug, Clone, Copy)]
pub struct AtDraught {
    pub volume: f64,
    /// The second moment of the waterplane about the centreline.
    pub transverse_inertia: f64,
}

/// A hull without a deck, or with a large opening in it.
#[derive(Debug, Clone, Copy)]
pub struct OpenTop {
    /// The height of the opening's lowest edge above the baseline.
    pub lowest_edge: f64,
    /// The first of the heels that were tried at which calm water passes an edge.
    pub flooding_heel: Option<f64>,
}

/// The upright hull at rest. Lengths are in metres.
#[derive(Debug, Clone, Copy)]
pub struct Hydrostatics {
    pub volume: f64,
    /// Amidships.
    pub draught: f64,
    /// The slope of the waterline, positive by the bow.
    pub trim: f64,
    /// The aft and fore ends of the waterline.
    pub ends: [f64; 2],
    /// At the waterline.
    pub breadth: f64,
    pub waterplane: Waterplane,
    pub kb: f64,
    pub km: f64,
    pub kg: f64,
    pub lcg: f64,
}

impl Hydrostatics {
    pub fn length(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    /// The middle of the waterline, from which crest positions are measured.
    pub fn midship(&self) -> f64 {
        0.5 * (self.ends[0] + self.ends[1])
    }

    pub fn gm(&self) -> f64 {
        self.km - self.kg
    }

    /// The height of the waterline above the baseline at `x`.
    pub fn waterline(&self, x: f64) -> f64 {
        self.draught + self.trim * (x - self.midship())
    }
}

/// A hull with its load.
#[derive(Debug)]
pub struct Floating {
    pub shell: Arc<Shell>,
    pub bounds: Bounds,
    pub upright: Hydrostatics,
    solid: Solid,
    load: Load,
    rest: Attitude,
    size: f64,
}

fn no_balance(heel: f64) -> Error {
    Error::input(format!(
        "the hull finds no balance in sinkage and trim at {:.0}° of heel. Check ship.lcg_m and the freeboard",
        heel.to_degrees()
    ))
}

impl Floating {
    /// Floats the hull. Without `lcg` it lies on an even keel.
    pub fn new(
        shell: Arc<Shell>,
        loading: Loading,
        lcg: Option<f64>,
        height: Height,
    ) -> Result<Self> {
        let (bounds, solid) = (
            shell.mesh.bounds(),
            Solid::new(shell.mesh.triangles().collect()),
        );
        let size = bounds.low.abs().sup(&bounds.high.abs()).norm();
        let even = |level: f64| solid.immersed(0.0, level, 0.0);
        let level = match loading {
            Loading::Draught(draught) => Some(draught),
            Loading::Volume(volume) => bracketed(
                |z| even(z).volume - volume,
                bounds.low.z,
                bounds.high.z,
                1e-12 * size,
            ),
        };
        let Some(level) = level.filter(|&level| even(level).area > 0.0 && even(level).volume > 0.0)
        else {
            refuse!(
                "the hull cannot float with this load: wholly immersed it displaces {:.4} m³. Check hull.scale",
                even(bounds.high.z + 1.0).volume
            );
        };
        let (mut rest, mut wet) = (Attitude { level, trim: 0.0 }, even(level));
        let kg = |wet: &Immersed| match height {
            Height::Kg(kg) => kg,
            Height::Gm(gm) => wet.metacentre() - gm,
        };
        let mut load = Load {
            volume: wet.volume,
            lcg: lcg.unwrap_or(wet.moment.x / wet.volume),
            kg: kg(&wet),
        };
        for _ in 0..4 {
            let immerse = |at: Attitude| solid.immersed(0.0, at.level, at.trim);
            (rest, wet) =
                balance(immerse, 0.0, &load, rest, size).ok_or_else(|| no_balance(0.0))?;
            load.kg = kg(&wet);
        }
        let crossing = |edge: [usize; 2]| {
            let [a, b] = edge.map(|v| shell.mesh.vertices[v]);
            let [above_a, above_b] = [a, b].map(|p| p.z - rest.level - rest.trim * p.x);
            (above_a < 0.0 && above_b >= 0.0).then(|| a.lerp(&b, above_a / (above_a - above_b)))
        };
        let waterline: Vec<_> = shell
            .mesh
            .faces
            .iter()
            .flat_map(|&face| edges(face))
            .filter_map(crossing)
            .collect();
        let ends = extent(waterline.iter().map(|p| p.x));
        let upright = Hydrostatics {
            volume: load.volume,
            draught: rest.level + rest.trim * 0.5 * (ends[0] + ends[1]),
            trim: rest.trim,
            ends,
            breadth: 2.0 * largest(waterline.iter().map(|p| p.y)),
            waterplane: Waterplane {
                area: wet.area,
                first_moment: wet.area_x,
                second_moment: wet.area_xx,
            },
            kb: wet.moment.z / wet.volume,
            km: wet.metacentre(),
            kg: load.kg,
            lcg: load.lcg,
        };
        shell.check_openings(upright.draught)?;
        Ok(Self {
            shell,
            bounds,
            upright,
            solid,
            load,
            rest,
            size,
        })
    }

    /// The volume and the waterplane's moment of inertia in roll, at another draught amidships and the same trim.
    pub fn at_draught(&self, draught: f64) -> AtDraught {
        let wet = self.solid.immersed(
            0.0,
            self.rest.level + draught - self.upright.draught,
            self.rest.trim,
        );
        AtDraught {
            volume: wet.volume,
            transverse_inertia: wet.area_yy,
        }
    }

    fn heel_to(
        &self,
        heel: f64,
        from: (f64, Attitude, Immersed),
    ) -> Result<(f64, Attitude, Immersed)> {
        // Turning about the centre of the waterplane keeps the volume to first order.
        let (before, at, wet) = from;
        let (sin, cos) = (heel - before).sin_cos();
        let guess = Attitude {
            level: at.level * cos + wet.area_y / wet.area.max(1e-300) * sin,
            ..at
        };
        let immerse = |at: Attitude| self.solid.immersed(heel, at.level, at.trim);
        let (at, wet) =
            balance(immerse, heel, &self.load, guess, self.size).ok_or_else(|| no_balance(heel))?;
        Ok((heel, at, wet))
    }

    fn heeled(&self, heels: &[f64]) -> Result<Vec<(f64, Attitude, Immersed)>> {
        let mut last = (0.0, self.rest, Immersed::default());
        heels
            .iter()
            .map(|&heel| self.heel_to(heel, last).inspect(|next| last = *next))
            .collect()
    }

    /// GZ in calm water at each heel, with free sinkage and trim, by exact clipping of the mesh.
    pub fn levers(&self, heels: &[f64]) -> Result<Vec<f64>> {
        Ok(self
            .heeled(heels)?
            .iter()
            .map(|(heel, _, wet)| wet.lever(*heel, &self.load))
            .collect())
    }

    /// The lowest edge of an opening above the waterline, and the first of `heels` at which calm water passes an edge.
    pub fn open_top(&self, heels: &[f64]) -> Result<Option<OpenTop>> {
        let small = 0.01 * self.upright.waterplane.area;
        let is_top = |lid: &&Vec<super::Triangle>| {
            lid.iter()
                .map(|t| super::mesh::area_vector(t).z.abs())
                .sum::<f64>()
                > small
        };
        let rim = self.shell.lids.iter().filter(is_top).flatten().flatten();
        let rim: Vec<_> = rim.filter(|p| p.z >= self.upright.waterline(p.x)).collect();
        if rim.is_empty() {
            return Ok(None);
        }
        let flooded = self.heeled(heels)?.into_iter().find(|(heel, at, _)| {
            rim.iter()
                .any(|p| p.y * heel.sin() + p.z * heel.cos() < at.level + at.trim * p.x)
        });
        Ok(Some(OpenTop {
            lowest_edge: extent(rim.iter().map(|p| p.z))[0],
            flooding_heel: flooded.map(|found| found.0),
        }))
    }

    /// Prepares the hull for waves with these wave numbers along and across it.
    pub fn on_waves(&self, along: f64, across: f64) -> Result<OnWaves<'_>> {
        let waves_on_hull =
            (self.bounds.size().x * along.abs()).max(self.bounds.size().y * across.abs()) / TAU;
        if waves_on_hull > 100.0 {
            refuse!(
                "the hull spans {waves_on_hull:.0} waves, and 100 is the limit. Check sea.length_m and hull.scale"
            );
        }
        let panels = (8.0 * waves_on_hull).max(60.0) as usize;
        let sections = sections::at_gauss_points(
            &self.shell.mesh,
            [self.bounds.low.x, self.bounds.high.x],
            panels,
        );
        let wet = sections::immersed(
            &sections
                .iter()
                .cloned()
                .map(Layered::new)
                .collect::<Vec<_>>(),
            self.rest,
            &Profile::default(),
            0.0,
        );
        let lcg = (wet.moment.x + self.rest.trim * (wet.moment.z - self.load.kg * wet.volume))
            / wet.volume;
        Ok(OnWaves {
            hull: self,
            sections,
            along,
            across,
            load: Load {
                volume: wet.volume,
                lcg,
                ..self.load
            },
        })
    }
}

/// A hull cut into sections, which follow a wave however coarse the mesh is.
///
/// It gives the change that a wave makes. Added to the exact calm-water value, most of the sections' own error cancels.
pub struct OnWaves<'a> {
    hull: &'a Floating,
    sections: Vec<Section>,
    along: f64,
    across: f64,
    load: Load,
}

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

impl OnWaves<'_> {
    fn changes(
        &self,
        heel: f64,
        crests: &[Crest],
        measure: impl Fn(&Immersed) -> f64,
    ) -> Result<Vec<f64>> {
        let longest = TAU / (48.0 * self.across.abs());
        let heeled: Vec<Layered> = self
            .sections
            .iter()
            .map(|section| Layered::new(section.heeled(heel, longest)))
            .collect();
        let mut guess = self
            .hull
            .heel_to(heel, (0.0, self.hull.rest, Immersed::default()))?
            .1;
        let mut solve = |&Crest { amplitude, phase }: &Crest| {
            let phase = phase + self.along * self.hull.upright.midship();
            // The crest's position is taken on the line through G, which heeling about the baseline has moved.
            let phase = phase - self.across * self.load.kg * heel.sin();
            let wave = Profile {
                amplitude,
                along: self.along,
                across: self.across,
                phase,
            };
            let immerse =
                |at: Attitude| sections::immersed(&heeled, at, &wave, self.load.kg * heel.cos());
            let size = self.hull.size + amplitude;
            let (at, wet) =
                balance(immerse, heel, &self.load, guess, size).ok_or_else(|| no_balance(heel))?;
            guess = at;
            Ok(measure(&wet))
        };
        let calm = solve(&Crest::new(0.0, 0.0))?;
        crests
            .iter()
            .map(|crest| solve(crest).map(|value| value - calm))
            .collect()
    }

    /// How much each wave adds to GZ at this heel.
    pub fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>> {
        self.changes(heel, crests, |wet| wet.lever(heel, &self.load))
    }

    /// How much each wave adds to GM, the slope of GZ at upright.
    pub fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>> {
        if self.across == 0.0 {
            return self.changes(0.0, crests, Immersed::metacentre);
        }
        let small = 2e-3;
        let (starboard, port) = (
            self.lever_changes(small, crests)?,
            self.lever_changes(-small, crests)?,
        );
        Ok(starboard
            .iter()
            .zip(port)
            .map(|(a, b)| (a - b) / (2.0 * small))
            .collect())
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;
    use crate::hull::Point;
    use crate::hull::forms::{cuboid, tests::container, tests::wigley};
    use crate::testing::{assert_near, assert_relative};
    use std::f64::consts::{FRAC_PI_2, PI};

    pub fn floated(triangles: &[crate::hull::Triangle], draught: f64, height: Height) -> Floating {
        Floating::new(
            Shell::new(triangles).unwrap().into(),
            Loading::Draught(draught),
            None,
            height,
        )
        .unwrap()
    }

    /// 100 by 20 by 12 m at 5 m draught, with KG 6 m.
    pub fn barge() -> Floating {
        floated(
            &cuboid(Point::new(0.0, -10.0, 0.0), Point::new(100.0, 10.0, 12.0)),
            5.0,
            Height::Kg(6.0),
        )
    }

    const BM: f64 = 400.0 / 60.0;
    const GM: f64 = 2.5 + BM - 6.0;

    #[test]
    fn a_box_follows_the_wall_sided_formula_and_lies_on_its_side() {
        let hull = barge();
        assert_near(hull.upright.gm(), GM, 1e-10);
        let heels = [0.05, 0.2, 0.45, -0.3];
        for (heel, lever) in heels.iter().zip(hull.levers(&heels).unwrap()) {
            assert_near(
                lever,
                heel.sin() * (GM + 0.5 * BM * heel.tan().powi(2)),
                1e-6,
            );
        }
        assert_near(hull.levers(&[FRAC_PI_2]).unwrap()[0], 0.0, 1e-6);
    }

    #[test]
    fn a_box_trims_by_the_closed_form() {
        let shell = barge().shell;
        let hull = Floating::new(
            shell,
            Loading::Volume(10_000.0),
            Some(52.0),
            Height::Kg(6.0),
        )
        .unwrap();
        let (trim, longitudinal_bm) = (hull.upright.trim, 10_000.0 / 60.0);
        assert_near(
            trim * (2.5 + longitudinal_bm - 6.0 + 0.5 * longitudinal_bm * trim * trim),
            2.0,
            1e-4,
        );
        assert_near(hull.upright.draught, 5.0, 1e-6);
    }

    #[test]
    fn a_wave_raises_the_buoyancy_of_a_coarse_box_by_the_closed_form() {
        let hull = barge();
        for waves in [1.0, 7.0] {
            let on_waves = hull.on_waves(waves * TAU / 100.0, 0.0).unwrap();
            let rise = 1.5f64.powi(2) / (4.0 * 5.0);
            assert_near(
                on_waves.gm_changes(&[Crest::new(1.5, 0.0)]).unwrap()[0],
                rise,
                1e-6,
            );
            assert_near(
                on_waves.lever_changes(0.2, &[Crest::new(1.5, PI)]).unwrap()[0],
                rise * 0.2f64.sin() / 0.2f64.cos().powi(2),
                2e-3,
            );
        }
    }

    #[test]
    fn a_long_beam_wave_acts_as_a_tilt() {
        let (hull, number) = (barge(), TAU / 5000.0);
        let change = hull
            .on_waves(0.0, number)
            .unwrap()
            .lever_changes(0.0, &[Crest::new(2.0, FRAC_PI_2)])
            .unwrap()[0];
        assert_relative(change, -GM * 2.0 * number, 2e-3);
    }

    #[test]
    fn wigley_has_its_metacentre() {
        let hull = floated(&wigley(), 6.25, Height::Kg(4.0));
        assert_relative(
            hull.upright.km,
            6.25 * 5.0 / 8.0 + 3.0 * 100.0 / (35.0 * 6.25),
            1e-3,
        );
    }

    #[test]
    fn a_flared_hull_loses_stability_on_the_crest_and_gm_is_the_slope_of_gz() {
        let hull = floated(&container(), 13.0, Height::Gm(2.0));
        let on_waves = hull.on_waves(TAU / 280.0, 0.0).unwrap();
        let crests = [
            Crest::new(3.0, 0.0),
            Crest::new(3.0, PI),
            Crest::new(3.0, 1.0),
        ];
        let gm = on_waves.gm_changes(&crests).unwrap();
        assert!(gm[0] < -0.5 && gm[1] > 0.5, "{gm:?}");
        for (gm, lever) in gm
            .iter()
            .zip(on_waves.lever_changes(0.01, &crests).unwrap())
        {
            assert_near(lever / 0.01, *gm, 0.02);
        }
    }
}
