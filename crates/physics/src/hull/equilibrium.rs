//! Balances weight and buoyancy in sinkage and trim at a given heel.

use super::Point;
use crate::numerics::roots::bracketed;

/// Integrals over the immersed hull and its waterplane, in the heeled axes: x along the ship, y' level, z' upward.
#[derive(Debug, Clone, Copy, Default)]
pub struct Immersed {
    pub volume: f64,
    pub moment: Point,
    pub area: f64,
    pub area_x: f64,
    pub area_y: f64,
    pub area_xx: f64,
    pub area_yy: f64,
}

/// What the hull carries.
#[derive(Debug, Clone, Copy)]
pub struct Load {
    /// The displaced volume in m³.
    pub volume: f64,
    pub lcg: f64,
    pub kg: f64,
}

/// The still-water plane z' = `level` + `trim`·x in the heeled axes. Positive trim is by the bow.
#[derive(Debug, Clone, Copy, Default)]
pub struct Attitude {
    pub level: f64,
    pub trim: f64,
}

impl Immersed {
    /// The righting lever of these immersed parts.
    pub fn lever(&self, heel: f64, load: &Load) -> f64 {
        -load.kg * heel.sin() - self.moment.y / self.volume
    }

    /// The height of the transverse metacentre above the baseline, when upright.
    pub fn metacentre(&self) -> f64 {
        let inertia = if self.area > 0.0 {
            self.area_yy - self.area_y.powi(2) / self.area
        } else {
            0.0
        };
        (self.moment.z + inertia) / self.volume
    }
}

/// The attitude near `guess` at which buoyancy equals the weight and acts on its line, if the ship has one.
///
/// `size` bounds the distance of any point of the hull from the origin, waves included.
pub fn balance(
    immerse: impl Fn(Attitude) -> Immersed,
    heel: f64,
    load: &Load,
    guess: Attitude,
    size: f64,
) -> Option<(Attitude, Immersed)> {
    let height = load.kg * heel.cos();
    let rise = |wet: &Immersed| wet.moment.z - height * wet.volume;
    let pitching =
        |wet: &Immersed, trim: f64| wet.moment.x - load.lcg * wet.volume + trim * rise(wet);
    let mut at = guess;
    for _ in 0..12 {
        let wet = immerse(at);
        let (excess, moment) = (wet.volume - load.volume, pitching(&wet, at.trim));
        let lift = at.trim * (at.level - height) - load.lcg;
        let by_level = wet.area_x * (1.0 + at.trim.powi(2)) + lift * wet.area;
        let by_trim = wet.area_xx * (1.0 + at.trim.powi(2)) + lift * wet.area_x + rise(&wet);
        let determinant = wet.area * by_trim - wet.area_x * by_level;
        if determinant.is_nan() || determinant <= 0.0 {
            break;
        }
        if excess.abs() < 1e-7 * load.volume && moment.abs() < 1e-7 * load.volume * size {
            return Some((at, wet));
        }
        at.level -= (excess * by_trim - moment * wet.area_x) / determinant;
        at.trim -= (moment * wet.area - excess * by_level) / determinant;
    }
    // Newton's method loses its way when the waterplane changes abruptly. Bracketing is slow and sure.
    let floated = |trim: f64| {
        let excess = |level: f64| immerse(Attitude { level, trim }).volume - load.volume;
        bracketed(excess, -2.0 * size, 2.0 * size, 1e-11 * size)
            .map(|level| Attitude { level, trim })
    };
    let moment = |trim: f64| floated(trim).map_or(f64::NAN, |at| pitching(&immerse(at), trim));
    let trim = [0.02, 0.1, 0.6]
        .into_iter()
        .find_map(|reach| bracketed(moment, -reach, reach, 1e-11))?;
    floated(trim).map(|at| (at, immerse(at)))
}
