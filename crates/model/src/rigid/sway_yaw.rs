//! Sway and yaw in time.
//!
//! The water feels the velocities w = (y′ + OG·cos φ·φ′ − V·ψ, φ′, ψ′) of the point of the waterline
//! over G. Its momentum P pushes back with −P′, and yaws the ship by −V·P. Sway is counted from the
//! steady drift under the mean wind.

use super::equations::Rolling;
use super::heave_pitch::Remembered;
use super::planar::{Eliminated, Equations, Planar, Square};
use crate::named_fields;
use crate::numerics::real::Real;

// The outputs of the memory.
const SWAY_ROW: usize = 0;
const ROLL_ROW: usize = 1;
const YAW_ROW: usize = 2;
/// The drag is summed at the Gauss points of two panels, which lie at these shares of the length.
const DRAG_POINTS: [f64; 4] = [-0.394_337_567, -0.105_662_433, 0.105_662_433, 0.394_337_567];

named_fields! {
    /// The states after those of heave and pitch.
    pub struct LateralState {
        /// From the mean track.
        sway,
        sway_rate,
        yaw,
        yaw_rate,
    }
}

named_fields! {
    /// The first coefficients, in SI units over the ship's weight.
    pub struct Steering {
        speed,
        length,
        /// The steady drift in m/s.
        drift,
        /// The force per m/s of sway through the water, and per (m/s)² of it.
        lift,
        drag,
        /// Both act so far below G.
        lever,
        /// The helm's moment per radian of yaw, and per rad/s.
        yaw_stiffness,
        yaw_damping,
        /// The rate at which the mean track follows the ship.
        track_rate,
        /// The added inertia in roll at infinite frequency.
        roll_added_inertia,
    }
}

named_fields! {
    /// The signals that only a ship with sway and yaw reads.
    pub struct LateralSignals {
        /// The water's velocity across the ship at G, and its gradient along her.
        water_velocity,
        water_gradient,
        /// The sway that the waves alone give, times the rate of the mean track.
        track,
        /// The waves' linear moment, which is all that yaw feels of them.
        yaw_moment,
        /// The rest of that motion, from which a run starts.
        sway_rate,
        yaw,
        yaw_rate,
    }
}

/// The coefficients, as the equations read them.
pub struct SwayYaw<T> {
    pub steering: Steering<T>,
    inverse_mass: Square<T>,
    /// At infinite frequency: within the pair, and between it and roll.
    added_mass: Square<T>,
    roll_coupling: Planar<T>,
    /// The forces per unit of φ″ and of φ′ that keep the helm from acting on free roll.
    tuning_mass: Planar<T>,
    tuning_damping: Planar<T>,
}

impl<T: Real> SwayYaw<T> {
    #[inline(always)]
    pub fn read(values: &[T]) -> Self {
        let (steering, rest) = Steering::split(values);
        let (inverse_mass, rest) = Square::split(rest);
        let (added_mass, rest) = Square::split(rest);
        let (roll_coupling, rest) = Planar::split(rest);
        let (tuning_mass, rest) = Planar::split(rest);
        Self {
            steering,
            inverse_mass,
            added_mass,
            roll_coupling,
            tuning_mass,
            tuning_damping: Planar::read(rest),
        }
    }

    /// The cross-flow drag beyond that of the steady drift, on a hull that moves through the water
    /// with these velocities.
    #[inline(always)]
    fn drag(&self, through_water: Planar<T>) -> Planar<T> {
        let Steering {
            length,
            drift,
            drag,
            ..
        } = self.steering;
        let zero = drag.constant(0.0);
        let mut sum = Planar::new(zero, zero);
        for share in DRAG_POINTS {
            let x = length * share;
            let velocity = x.mul_add(through_water.rotation, through_water.translation + drift);
            let force = (drift * drift.abs()).minus_product(velocity, velocity.abs());
            sum = sum + Planar::new(force, force * x);
        }
        sum * (drag * (1.0 / DRAG_POINTS.len() as f64))
    }

    /// The equations of sway and yaw under these `forces`.
    #[inline(always)]
    pub fn eliminated(
        &self,
        rolling: Rolling<T>,
        state: LateralState<T>,
        water: Water<T>,
        forces: Planar<T>,
        Remembered {
            memory,
            states,
            rates,
        }: Remembered<T>,
    ) -> Eliminated<T> {
        let steering = self.steering;
        let zero = steering.speed.constant(0.0);
        let slip = state.sway_rate.minus_product(steering.speed, state.yaw);
        let arm = Planar::new(rolling.cos * water.og, zero);
        let velocities = Planar::new(slip, state.yaw_rate) + arm * rolling.rate;
        memory.rates(
            &[velocities.translation, rolling.rate, velocities.rotation],
            states,
            rates,
        );
        let side_momentum = self.added_mass.force.dot(velocities)
            + self.roll_coupling.translation * rolling.rate
            + memory.output(SWAY_ROW, states);

        // w′ is G's accelerations, plus `arm` times φ″, plus this.
        let turning =
            rolling.sin * rolling.rate * rolling.rate * -water.og - steering.speed * state.yaw_rate;
        let turning = Planar::new(turning, zero);
        let known_rates = self.added_mass.times(turning)
            + Planar::new(
                memory.output(SWAY_ROW, rates),
                memory.output(YAW_ROW, rates),
            );
        let known_roll_rate = self.roll_coupling.dot(turning) + memory.output(ROLL_ROW, rates);

        // The drag of roll itself is in its damping, so the sway that goes with roll is left out.
        let drifting =
            Planar::new(slip, state.yaw_rate) - water.per_roll * rolling.rate - water.velocities;
        let helm = steering
            .yaw_stiffness
            .mul_add(state.yaw, steering.yaw_damping * state.yaw_rate);
        let resistance = self.drag(drifting) - Planar::new(steering.lift * slip, helm);

        let coupling = self.added_mass.times(arm) + self.roll_coupling;
        let by_speed = Planar::new(zero, steering.speed * side_momentum);
        Equations {
            inverse_mass: self.inverse_mass,
            column: coupling + self.tuning_mass,
            forces: forces + resistance
                - known_rates
                - by_speed
                - self.tuning_damping * rolling.rate,
            row: coupling,
            inertia: steering.roll_added_inertia + arm.dot(coupling + self.roll_coupling),
            moment: steering.lever * resistance.translation
                - known_roll_rate
                - arm.dot(known_rates),
        }
        .eliminated()
    }
}

/// How the hull lies in the water that moves around it.
#[derive(Clone, Copy)]
pub struct Water<T> {
    /// G's height above the waterline.
    pub og: f64,
    /// The sway and yaw of G that go with a radian of free roll.
    pub per_roll: Planar<T>,
    pub velocities: Planar<T>,
}
