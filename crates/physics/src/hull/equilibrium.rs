//! Balances weight and buoyancy in sinkage and trim at a given heel.

use super::Point;
use crate::numerics::roots::bracketed;

/// Newton's method needs three or four steps where it converges at all.
const NEWTON_STEPS: usize = 12;
/// Relative errors in volume and in pitching moment at which it may stop: for a value that is
/// reported or fitted, and for one of many samples that are averaged.
pub const EXACT: f64 = 1e-7;
pub const ROUGH: f64 = 3e-4;
/// The width to which trim, and sinkage as a share of the hull's size, are bracketed.
const BRACKET_TOLERANCE: f64 = 1e-11;
/// The trims between which a balance is sought, narrowest first so that the nearest one is found.
const TRIM_BRACKETS: [f64; 3] = [0.02, 0.1, 0.6];

/// Integrals over the immersed hull and its waterplane, in the heeled axes: x along the ship, y'
/// level, z' upward.
#[derive(Debug, Clone, Copy, Default)]
pub struct Immersed {
    pub volume: f64,
    /// The volume's first moment about the origin.
    pub moment: Point,
    /// The waterplane's area. The fields below are the integrals of x, y', x² and y'² over it.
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

impl Attitude {
    pub fn even_keel(level: f64) -> Self {
        Self { level, trim: 0.0 }
    }
}

/// An attitude at which buoyancy equals the weight and acts on its line.
#[derive(Debug, Clone, Copy)]
pub struct Equilibrium {
    pub attitude: Attitude,
    pub immersed: Immersed,
}

impl Immersed {
    /// The righting lever GZ.
    pub fn lever(&self, heel: f64, load: &Load) -> f64 {
        -load.kg * heel.sin() - self.moment.y / self.volume
    }

    /// The height of the transverse metacentre above the baseline, when upright.
    pub fn metacentre(&self) -> f64 {
        let inertia_about_centroid = if self.area > 0.0 {
            self.area_yy - self.area_y.powi(2) / self.area
        } else {
            0.0
        };
        (self.moment.z + inertia_about_centroid) / self.volume
    }
}

/// The equilibrium near `guess`, if the ship has one.
///
/// `size` bounds the distance of any point of the hull from the origin, waves included.
pub fn balance(
    immerse: &dyn Fn(Attitude) -> Immersed,
    heel: f64,
    load: &Load,
    guess: Attitude,
    size: f64,
    tolerance: f64,
) -> Option<Equilibrium> {
    let problem = Problem {
        immerse,
        load,
        gravity_height: load.kg * heel.cos(),
        size,
        tolerance,
    };
    // Newton's method fails where the waterplane changes abruptly. Bracketing is slow but sure.
    problem.by_newton(guess).or_else(|| problem.by_bracketing())
}

struct Problem<'a> {
    immerse: &'a dyn Fn(Attitude) -> Immersed,
    load: &'a Load,
    /// The z' of the centre of gravity.
    gravity_height: f64,
    size: f64,
    tolerance: f64,
}

impl Problem<'_> {
    /// The volume times the height of the centre of buoyancy above the centre of gravity.
    fn vertical_moment(&self, wet: &Immersed) -> f64 {
        wet.moment.z - self.gravity_height * wet.volume
    }

    /// The moment about G of the buoyancy, which acts at right angles to the trimmed waterplane.
    fn pitching_moment(&self, wet: &Immersed, trim: f64) -> f64 {
        wet.moment.x - self.load.lcg * wet.volume + trim * self.vertical_moment(wet)
    }

    fn by_newton(&self, guess: Attitude) -> Option<Equilibrium> {
        let load = self.load;
        let mut attitude = guess;
        for _ in 0..NEWTON_STEPS {
            let Attitude { level, trim } = attitude;
            let wet = (self.immerse)(attitude);
            let excess = wet.volume - load.volume;
            let moment = self.pitching_moment(&wet, trim);

            // The volume's derivatives by level and trim are `area` and `area_x`.
            let stretch = 1.0 + trim.powi(2);
            let arm = trim * (level - self.gravity_height) - load.lcg;
            let moment_by_level = wet.area_x * stretch + arm * wet.area;
            let moment_by_trim =
                wet.area_xx * stretch + arm * wet.area_x + self.vertical_moment(&wet);
            let determinant = wet.area * moment_by_trim - wet.area_x * moment_by_level;
            if determinant.is_nan() || determinant <= 0.0 {
                return None;
            }

            let tolerance = self.tolerance * load.volume;
            if excess.abs() < tolerance && moment.abs() < tolerance * self.size {
                return Some(Equilibrium {
                    attitude,
                    immersed: wet,
                });
            }
            attitude.level -= (excess * moment_by_trim - moment * wet.area_x) / determinant;
            attitude.trim -= (moment * wet.area - excess * moment_by_level) / determinant;
        }
        None
    }

    fn by_bracketing(&self) -> Option<Equilibrium> {
        let moment = |trim: f64| match self.afloat_at(trim) {
            Some(attitude) => self.pitching_moment(&(self.immerse)(attitude), trim),
            None => f64::NAN,
        };
        let trim = TRIM_BRACKETS
            .into_iter()
            .find_map(|reach| bracketed(moment, -reach, reach, BRACKET_TOLERANCE))?;
        let attitude = self.afloat_at(trim)?;
        Some(Equilibrium {
            attitude,
            immersed: (self.immerse)(attitude),
        })
    }

    /// The attitude with this trim at which buoyancy equals the weight.
    fn afloat_at(&self, trim: f64) -> Option<Attitude> {
        let excess =
            |level: f64| (self.immerse)(Attitude { level, trim }).volume - self.load.volume;
        let reach = 2.0 * self.size;
        let level = bracketed(excess, -reach, reach, BRACKET_TOLERANCE * self.size)?;
        Some(Attitude { level, trim })
    }
}
