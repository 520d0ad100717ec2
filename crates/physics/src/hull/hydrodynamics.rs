//! Linear hydrodynamic coefficients, whatever their source.
//!
//! The modes are surge, sway, heave, roll, pitch (bow down) and yaw, about the source's origin on
//! the waterline. Time goes as exp(iωt), and the wave's crest is at that origin at time zero.

use crate::constants::GRAVITY;
use crate::numerics::Complex;

/// A row for each mode of the force, and a column for each mode of the motion.
pub type Matrix = nalgebra::Matrix6<Complex>;
/// A force or a moment in each mode.
pub type Forces = nalgebra::Vector6<Complex>;

pub const SURGE: usize = 0;
pub const SWAY: usize = 1;
pub const HEAVE: usize = 2;
pub const ROLL: usize = 3;
pub const PITCH: usize = 4;
pub const YAW: usize = 5;
/// The modes that change sign in a mirror image.
pub const LATERAL: [usize; 3] = [SWAY, ROLL, YAW];

/// The direction in which a wave travels, as the sine and cosine of its heading.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Direction {
    pub sin: f64,
    pub cos: f64,
}

impl Direction {
    /// Beam seas that travel to port.
    pub const BEAM: Self = Self { sin: 1.0, cos: 0.0 };

    /// The direction of a heading in radians.
    pub fn of(heading: f64) -> Self {
        let (sin, cos) = heading.sin_cos();
        Self { sin, cos }
    }
}

/// A wave of unit amplitude, as the ship meets it.
#[derive(Debug, Clone, Copy)]
pub struct Incident {
    pub frequency: f64,
    /// The encounter frequency, which is negative when the ship overtakes the wave.
    pub encounter: f64,
    /// The ship's speed in m/s.
    pub speed: f64,
    pub direction: Direction,
}

/// A ship's speed, and the direction of the waves that it meets.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Approach {
    /// In m/s.
    pub speed: f64,
    pub direction: Direction,
    /// The encounter frequency, where it is set whatever the speed.
    pub encounter: Option<f64>,
}

impl Incident {
    /// The approach that gives this wave at its frequency.
    pub fn approach(self) -> Approach {
        Approach {
            speed: self.speed,
            direction: self.direction,
            encounter: Some(self.encounter),
        }
    }
}

impl Approach {
    /// The wave of this frequency.
    pub fn wave(self, frequency: f64) -> Incident {
        let wave_number = frequency * frequency / GRAVITY;
        let by_speed = frequency - wave_number * self.speed * self.direction.cos;
        Incident {
            frequency,
            encounter: self.encounter.unwrap_or(by_speed),
            speed: self.speed,
            direction: self.direction,
        }
    }
}

/// A coefficient at any encounter frequency, from its `value` at the greater of that frequency's
/// magnitude and `slowest`.
///
/// A section's added mass in heave grows without bound in long waves, and a ship's does not. So its
/// real part is held, and its imaginary part goes through zero as a causal response does.
pub fn held(value: Complex, encounter: f64, slowest: f64) -> Complex {
    let share = if encounter.abs() < slowest {
        encounter / slowest
    } else {
        encounter.signum()
    };
    Complex::new(value.re, share * value.im)
}

/// A source of coefficients.
pub trait Hydrodynamics: Send + Sync {
    /// The lowest and the highest frequency that is known. Past the highest, waves exert no force.
    fn band(&self) -> [f64; 2];

    /// A − i·B/ω without speed, at a positive frequency.
    fn radiation(&self, frequency: f64) -> Matrix;

    /// The Froude-Krylov and diffraction forces together.
    ///
    /// Where the diffraction of heave and pitch depends on the encounter frequency, it is
    /// [`held`] below `slowest`.
    fn excitation(&self, wave: Incident, slowest: f64) -> Forces;

    /// The same at many ascending frequencies. A source may interpolate what is costly.
    fn excitations(&self, frequencies: &[f64], approach: Approach, slowest: f64) -> Vec<Forces> {
        let at = |&frequency: &f64| self.excitation(approach.wave(frequency), slowest);
        frequencies.iter().map(at).collect()
    }

    /// Whether the forces are known for waves in this direction.
    fn covers(&self, _direction: Direction) -> bool {
        true
    }
}
