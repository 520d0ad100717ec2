//! Heave and pitch, and the forces that their radiation puts on the heeled hull.
//!
//! The water feels the velocities w = (z′ + V·θ, θ′) + λ·sin φ·φ′, where z is the heave of the point
//! of the waterline over G. Its momentum P pushes back with −P′, and pitches the ship by V·P.
//!
//! A heeled hull that heaves also feels a side force and moments in roll and yaw. The lever λ takes
//! up most of that in roll, in a form that conserves energy. The rest acts one way.

use super::equations::Rolling;
use super::planar::{Eliminated, Equations, Planar, Square, by_rows};
use crate::coupled::constant::Constant;
use crate::coupled::equations::VerticalState;
use crate::hull::hydrodynamics::{LATERAL, Matrix};
use crate::named_fields;
use crate::numerics::Complex;
use crate::numerics::real::Real;
use crate::ship::memory::Memory;
use crate::ship::radiation::HEELED_ROWS;
use crate::ship::seakeeping::{VERTICAL, vertical_part};
use nalgebra::{Matrix2, Matrix3x2, RowVector3};

// The outputs of the memory.
const HEAVE_ROW: usize = 0;
const PITCH_ROW: usize = 1;
const SWAY_ROW: usize = HEELED_ROWS;
const ROLL_ROW: usize = HEELED_ROWS + 1;
const YAW_ROW: usize = HEELED_ROWS + 2;

named_fields! {
    /// In the order of the lateral modes.
    pub struct Sideways {
        sway,
        roll,
        yaw,
    }
}

/// The coefficients in SI units over the ship's weight, as they are put together.
pub struct Radiation {
    /// The ship's own mass and pitch inertia.
    pub own: Matrix2<f64>,
    /// What acts at once: at infinite frequency if there is a memory.
    pub added_mass: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    /// The same for the sideways forces, per unit of sin φ.
    pub heeled_mass: Matrix3x2<f64>,
    pub heeled_damping: Matrix3x2<f64>,
    /// The levers that give those forces from the vertical ones at a usual frequency.
    pub levers: Matrix3x2<f64>,
    /// The speed whose terms the equations hold in time. Constant coefficients have them already.
    pub speed: f64,
}

fn levers(upright: Matrix2<f64>, heeled: Matrix3x2<f64>) -> Matrix3x2<f64> {
    heeled * upright.try_inverse().unwrap_or_default()
}

impl Radiation {
    /// The levers are those at `frequency`.
    pub fn with_memory(memory: &Memory, own: Matrix2<f64>, speed: f64, frequency: f64) -> Self {
        let usual = memory.at(frequency).map(|value| value.re);
        let instant = memory.instant();
        Self {
            own,
            added_mass: instant.fixed_view::<2, 2>(0, 0).into_owned(),
            damping: Matrix2::zeros(),
            heeled_mass: instant.fixed_view::<3, 2>(HEELED_ROWS, 0).into_owned(),
            heeled_damping: Matrix3x2::zeros(),
            levers: levers(
                usual.fixed_view::<2, 2>(0, 0).into_owned(),
                usual.fixed_view::<3, 2>(HEELED_ROWS, 0).into_owned(),
            ),
            speed,
        }
    }

    /// The heeled hull's forces keep the levers that they have in the computed A − i·B/ω of the
    /// `upright` hull and of that `on_heel`.
    pub fn constant(
        constant: &Constant,
        own: Matrix2<f64>,
        weight: f64,
        upright: &Matrix,
        on_heel: &Matrix,
    ) -> Self {
        let inertia = constant.inertia / weight;
        // A typed inertia may be less than the ship's own.
        let own = Matrix2::from_diagonal(&own.diagonal().inf(&inertia.diagonal()));
        let real = |value: Complex| value.re;
        let heeled =
            Matrix3x2::from_fn(|row, column| real(on_heel[(LATERAL[row], VERTICAL[column])]));
        let levers = levers(vertical_part(upright).map(real), heeled);
        let added_mass = inertia - own;
        let damping = constant.damping / weight;
        Self {
            own,
            added_mass,
            damping,
            heeled_mass: levers * added_mass,
            heeled_damping: levers * damping,
            levers,
            speed: 0.0,
        }
    }

    /// As [`HeavePitch::split`] reads them. Where sway and yaw are held, `per_roll` is how
    /// they give way to roll.
    pub fn coefficients(&self, per_roll: Planar<f64>) -> Vec<f64> {
        let lever = RowVector3::new(per_roll.translation, 1.0, per_roll.rotation) * self.levers;
        let inverse_mass = (self.own + self.added_mass)
            .try_inverse()
            .unwrap_or_default();
        [
            vec![self.speed],
            lever.as_slice().to_vec(),
            by_rows(inverse_mass),
            by_rows(self.added_mass),
            by_rows(self.damping),
            self.heeled_mass.transpose().as_slice().to_vec(),
            self.heeled_damping.transpose().as_slice().to_vec(),
        ]
        .concat()
    }
}

/// Three rows of a matrix, one for each sideways force.
#[inline(always)]
fn split_rows<T: Real>(values: &[T]) -> (Sideways<Planar<T>>, &[T]) {
    let (sway, rest) = Planar::split(values);
    let (roll, rest) = Planar::split(rest);
    let (yaw, rest) = Planar::split(rest);
    (Sideways { sway, roll, yaw }, rest)
}

/// The same coefficients, as the equations read them.
pub struct HeavePitch<T> {
    speed: T,
    /// λ.
    lever: Planar<T>,
    inverse_mass: Square<T>,
    added_mass: Square<T>,
    damping: Square<T>,
    heeled_mass: Sideways<Planar<T>>,
    heeled_damping: Sideways<Planar<T>>,
}

/// A memory with its states, and the place for their rates.
pub struct Remembered<'a, T> {
    pub memory: &'a Memory,
    pub states: &'a [T],
    pub rates: &'a mut [T],
}

impl<T: Real> HeavePitch<T> {
    #[inline(always)]
    pub fn split(values: &[T]) -> (Self, &[T]) {
        let (lever, rest) = Planar::split(&values[1..]);
        let (inverse_mass, rest) = Square::split(rest);
        let (added_mass, rest) = Square::split(rest);
        let (damping, rest) = Square::split(rest);
        let (heeled_mass, rest) = split_rows(rest);
        let (heeled_damping, rest) = split_rows(rest);
        let own = Self {
            speed: values[0],
            lever,
            inverse_mass,
            added_mass,
            damping,
            heeled_mass,
            heeled_damping,
        };
        (own, rest)
    }

    /// The equations of G's heave and of pitch under these `forces`, and the sideways forces of the
    /// radiation beyond those of the lever. G lies `og` above the waterline.
    #[inline(always)]
    pub fn eliminated(
        &self,
        rolling: Rolling<T>,
        state: VerticalState<T>,
        og: f64,
        forces: Planar<T>,
        memory: Option<Remembered<T>>,
    ) -> (Eliminated<T>, Sideways<T>) {
        let zero = self.speed.constant(0.0);
        let velocities = Planar::new(
            self.speed.mul_add(state.pitch, state.heave_rate),
            state.pitch_rate,
        ) + self.lever * (rolling.sin * rolling.rate);

        // The rates of the momenta, so far as they do not follow the accelerations.
        let mut momentum_rates = self.damping.times(velocities);
        let mut heeled_rates = Sideways {
            sway: self.heeled_damping.sway.dot(velocities),
            roll: self.heeled_damping.roll.dot(velocities),
            yaw: self.heeled_damping.yaw.dot(velocities),
        };
        let mut heave_momentum = self.added_mass.force.dot(velocities);
        let mut side_momentum = self.heeled_mass.sway.dot(velocities);
        if let Some(Remembered {
            memory,
            states,
            rates,
        }) = memory
        {
            memory.rates(
                &[velocities.translation, velocities.rotation],
                states,
                rates,
            );
            momentum_rates = Planar::new(
                memory.output(HEAVE_ROW, rates),
                memory.output(PITCH_ROW, rates),
            );
            heeled_rates = Sideways {
                sway: memory.output(SWAY_ROW, rates),
                roll: memory.output(ROLL_ROW, rates),
                yaw: memory.output(YAW_ROW, rates),
            };
            heave_momentum = heave_momentum + memory.output(HEAVE_ROW, states);
            side_momentum = side_momentum + memory.output(SWAY_ROW, states);
        }

        // w′ is G's accelerations, plus `arm` times sin φ·φ″, plus this.
        let arm = Planar::new(self.lever.translation + og, self.lever.rotation);
        let turning = arm * (rolling.cos * rolling.rate * rolling.rate)
            + Planar::new(self.speed * state.pitch_rate, zero);
        let known_rates = momentum_rates + self.added_mass.times(turning);
        let heeled_arm = arm * rolling.sin;
        let column = self.added_mass.times(heeled_arm);
        let eliminated = Equations {
            inverse_mass: self.inverse_mass,
            column,
            forces: forces - known_rates + Planar::new(zero, self.speed * heave_momentum),
            row: self.added_mass.after(heeled_arm),
            inertia: heeled_arm.dot(column),
            moment: -heeled_arm.dot(known_rates),
        }
        .eliminated();

        // The roll's own acceleration would add a term of third order to these small forces.
        let accelerations = eliminated.unrolled() + turning;
        let by_lever = self
            .lever
            .dot(momentum_rates + self.added_mass.times(accelerations));
        let yaw_rate = heeled_rates.yaw + self.heeled_mass.yaw.dot(accelerations);
        let sideways = Sideways {
            sway: -rolling.sin * (heeled_rates.sway + self.heeled_mass.sway.dot(accelerations)),
            roll: rolling.sin
                * (by_lever - heeled_rates.roll - self.heeled_mass.roll.dot(accelerations)),
            yaw: -rolling.sin * self.speed.mul_add(side_momentum, yaw_rate),
        };
        (eliminated, sideways)
    }
}
