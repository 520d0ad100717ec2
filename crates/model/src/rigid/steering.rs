//! What keeps a ship with free sway and yaw on her course, and the coefficients of those modes.
//!
//! An autopilot holds her heading, and the hull's lift and drag resist her drift. Autopilot and lift
//! have an ideal wave filter: they act on how she departs from her linear motion in the waves, which
//! is that of `seakeeping`.

use super::planar::by_rows;
use super::sway_yaw::Steering;
use crate::constants::{GRAVITY, WATER_DENSITY};
use crate::environment::BeamWind;
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, Forces, Incident, Matrix, ROLL, SWAY, YAW};
use crate::numerics::Complex;
use crate::roll_equation::RollEquation;
use crate::ship::lateral::{CourseKeeping, Lateral, LateralMotion};
use crate::ship::memory::Memory;
use crate::ship::methods::PeriodMethod;
use crate::ship::radiation::lateral_inertia;
use crate::ship::seakeeping::Seakeeping;
use crate::situation::Situation;
use nalgebra::{Matrix2, Vector2};

/// That of a usual hull in a steady flow across it.
const USUAL_DRAG_COEFFICIENT: f64 = 0.8;
/// The autopilot's stiffness is this many times that of the Munk moment, which would turn the ship ...
const OVER_MUNK: f64 = 2.0;
/// ... and besides has this natural frequency, times √(g/L), which holds her without speed.
const SLOW_FREQUENCY: f64 = 0.15;
const YAW_DAMPING_RATIO: f64 = 0.7;
/// Without speed, a disturbance of the drift dies out at this share of that frequency.
const SLOW_DRIFT_DECAY: f64 = 0.5;
/// The waves alone may damp roll by this factor more than the scenario does without a warning.
const DAMPING_AGREEMENT: f64 = 1.1;
/// Nor does a damping ratio below this get one.
const NEGLIGIBLE_DAMPING: f64 = 1e-4;

/// The equations of sway, roll and yaw for roll at this frequency without a wave.
pub(super) fn in_calm_water(
    ship: &Seakeeping,
    keeping: CourseKeeping,
    frequency: f64,
    speed: f64,
) -> Lateral {
    let no_wave = Incident {
        frequency,
        encounter: frequency,
        speed,
        direction: Direction::BEAM,
    };
    Lateral::new(ship, keeping, no_wave, &Forces::zeros())
}

/// A motion in all six modes.
pub(super) fn in_all_modes(motion: LateralMotion) -> Forces {
    let mut all = Forces::zeros();
    all[SWAY] = motion.sway;
    all[ROLL] = motion.roll;
    all[YAW] = motion.yaw;
    all
}

/// In SI units.
#[derive(Debug, Clone, Copy)]
pub struct Helm {
    pub speed: f64,
    pub length: f64,
    /// The side force per m/s of sway through the water, and per (m/s)² of it.
    pub lift: f64,
    pub drag: f64,
    /// Both act so far below G.
    pub lever: f64,
    pub yaw_stiffness: f64,
    pub yaw_damping: f64,
    /// The rate at which the mean track follows the ship.
    pub track_rate: f64,
    /// The steady drift to port under the mean wind, in m/s.
    pub drift: f64,
}

impl Helm {
    pub(super) fn new(
        situation: &Situation,
        body: &Seakeeping,
        keeping: CourseKeeping,
        wind: Option<BeamWind>,
    ) -> Result<Self> {
        let ship = &situation.ship;
        let speed = ship.speed();
        let length = ship.length()?;
        let slow = SLOW_FREQUENCY * (GRAVITY / length).sqrt();
        let inertia = body.inertia(slow, 0.0);
        let sway_mass = inertia[(SWAY, SWAY)].re;
        let yaw_inertia = inertia[(YAW, YAW)].re;
        let munk = (sway_mass - body.mass) * speed * speed;
        let yaw_stiffness = OVER_MUNK * munk + yaw_inertia * slow * slow;
        let drag_coefficient =
            (situation.coupling.drag_coefficient).unwrap_or(USUAL_DRAG_COEFFICIENT);
        let drag = 0.5 * WATER_DENSITY * drag_coefficient * length * ship.draught()?;

        // Lift and drag balance the wind, which heels the ship to starboard and so drives her there.
        let drift = match wind.map(|wind| wind.force) {
            Some(force) if force > 0.0 => {
                -2.0 * force / (keeping.lift + (keeping.lift.powi(2) + 4.0 * drag * force).sqrt())
            }
            _ => 0.0,
        };
        Ok(Self {
            speed,
            length,
            lift: keeping.lift + SLOW_DRIFT_DECAY * slow * sway_mass,
            drag,
            lever: body.centre.z + keeping.depth,
            yaw_stiffness,
            yaw_damping: 2.0 * YAW_DAMPING_RATIO * (yaw_stiffness * yaw_inertia).sqrt(),
            track_rate: slow,
            drift,
        })
    }

    /// The forces of the lift and the autopilot against a unit of each motion.
    pub(super) fn impedance(&self, encounter: f64) -> Matrix {
        let mut matrix = Matrix::zeros();
        for (row, arm) in [(SWAY, 1.0), (ROLL, self.lever)] {
            matrix[(row, SWAY)] = Complex::new(0.0, arm * self.lift * encounter);
            matrix[(row, YAW)] = (-arm * self.lift * self.speed).into();
        }
        matrix[(YAW, YAW)] = Complex::new(self.yaw_stiffness, self.yaw_damping * encounter);
        matrix
    }
}

/// What gives free roll the scenario's period and damping, although the memory is only a fit and the
/// helm would act on the sway and yaw that go with roll. It is in SI units.
pub(super) struct Tuning {
    pub roll_inertia: f64,
    /// All linear damping but that of the memory.
    pub roll_damping: f64,
    pub unit_roll: LateralMotion,
    /// The sway force and the yaw moment against a unit of φ″, and of φ′.
    mass: Vector2<f64>,
    damping: Vector2<f64>,
}

/// What the ship's own inertia and her viscous damping add to the moment that a unit of roll takes at
/// its natural frequency.
fn dry_impedance(situation: &Situation, body: &Seakeeping, roll: &RollEquation) -> Complex {
    let ship = &situation.ship;
    let frequency = roll.natural_frequency;
    let whole_inertia = body.roll_stiffness() / frequency.powi(2);
    // That method's period belongs to the ship's radius of gyration with the damping dropped.
    let keeps_damping = ship.description().period.method != Some(PeriodMethod::Reduced3Dof);
    let own_inertia = whole_inertia - body.roll_inertia(frequency, keeps_damping).re;

    let wanted = 2.0 * roll.damping.linear * whole_inertia;
    let of_waves = -frequency * body.roll_inertia(frequency, true).im;
    let critical = 2.0 * frequency * whole_inertia;
    if of_waves > (DAMPING_AGREEMENT * wanted).max(NEGLIGIBLE_DAMPING * critical) {
        ship.warn(format!(
            "The waves alone damp roll by a ratio of {:.4}, more than the linear {:.4} of \
             [damping]. So this model has more damping than the others.",
            of_waves / critical,
            roll.damping.linear / frequency
        ));
    }
    Complex::new(-frequency * own_inertia, (wanted - of_waves).max(0.0)) * frequency
}

impl Tuning {
    /// `body` has no inertia of its own in roll.
    pub fn new(
        situation: &Situation,
        body: &Seakeeping,
        keeping: CourseKeeping,
        memory: &Memory,
        helm: &Helm,
        roll: &RollEquation,
    ) -> Self {
        let frequency = roll.natural_frequency;
        let true_roll = in_calm_water(body, keeping, frequency, helm.speed);
        let unit_roll = true_roll.with_unit_roll();
        let wanted = true_roll.roll_impedance() + dry_impedance(situation, body, roll);

        let inertia = lateral_inertia(memory, body, frequency, helm.speed);
        let impedance = helm.impedance(frequency) - inertia * Complex::from(frequency.powi(2));

        // An inertia adds −ω² times itself to each of these, and a damping i·ω times itself.
        let mut missing = -impedance * in_all_modes(unit_roll);
        missing[ROLL] += wanted - body.roll_stiffness();
        let mass = missing.map(|force| -force.re / frequency.powi(2));
        let damping = missing.map(|force| force.im / frequency);
        Self {
            roll_inertia: mass[ROLL],
            roll_damping: damping[ROLL],
            unit_roll,
            mass: Vector2::new(mass[SWAY], mass[YAW]),
            damping: Vector2::new(damping[SWAY], damping[YAW]),
        }
    }

    /// As [`SwayYaw::read`](super::sway_yaw::SwayYaw::read) takes them.
    pub fn coefficients(&self, body: &Seakeeping, memory: &Memory, helm: &Helm) -> Vec<f64> {
        const SWAY_AND_YAW: [usize; 2] = [0, 2];
        const ROLL_ROW: usize = 1;
        let weight = body.mass * GRAVITY;
        let instant = memory.instant();
        let added_mass = Matrix2::from_fn(|i, j| instant[(SWAY_AND_YAW[i], SWAY_AND_YAW[j])]);
        let own = Matrix2::new(1.0, 0.0, 0.0, body.gyradii.yaw.powi(2)) / GRAVITY;
        let steering = Steering {
            speed: helm.speed,
            length: helm.length,
            drift: helm.drift,
            lift: helm.lift / weight,
            drag: helm.drag / weight,
            lever: helm.lever,
            yaw_stiffness: helm.yaw_stiffness / weight,
            yaw_damping: helm.yaw_damping / weight,
            track_rate: helm.track_rate,
            roll_added_inertia: instant[(ROLL_ROW, ROLL_ROW)],
        };
        [
            steering.to_vec(),
            by_rows((own + added_mass).try_inverse().unwrap_or_default()),
            by_rows(added_mass),
            SWAY_AND_YAW.map(|row| instant[(row, ROLL_ROW)]).to_vec(),
            (self.mass / weight).as_slice().to_vec(),
            (self.damping / weight).as_slice().to_vec(),
        ]
        .concat()
    }
}
