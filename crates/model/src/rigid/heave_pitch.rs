//! Heave and pitch, and the moment that their radiation puts on the heeled hull.
//!
//! The water feels the velocities w = (z′ + V·θ, θ′) + λ·sin φ·φ′, where z is the heave of the point
//! of the waterline over G. Its momentum P pushes back with −P′, pitches the ship by V·P, and rolls
//! her by −λ·sin φ·P′. In that form the lever λ adds no energy.

use super::equations::Rolling;
use super::planar::{Eliminated, Equations, Planar, Square, by_rows};
use crate::coupled::equations::VerticalState;
use crate::numerics::real::Real;
use crate::ship::memory::Memory;
use crate::ship::vertical_radiation::VerticalRadiation;

// The outputs of the memory.
const HEAVE_ROW: usize = 0;
const PITCH_ROW: usize = 1;

/// As [`HeavePitch::split`] reads them.
pub fn coefficients(radiation: &VerticalRadiation) -> Vec<f64> {
    let inertia = radiation.own + radiation.added_mass;
    [
        vec![radiation.speed],
        radiation.lever.as_slice().to_vec(),
        by_rows(inertia.try_inverse().unwrap_or_default()),
        by_rows(radiation.added_mass),
        by_rows(radiation.damping),
    ]
    .concat()
}

/// The coefficients, as the equations read them.
pub struct HeavePitch<T> {
    speed: T,
    /// λ.
    lever: Planar<T>,
    inverse_mass: Square<T>,
    added_mass: Square<T>,
    damping: Square<T>,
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
        let own = Self {
            speed: values[0],
            lever,
            inverse_mass,
            added_mass,
            damping,
        };
        (own, rest)
    }

    /// The equations of G's heave and of pitch under these `forces`. G lies `og` above the waterline.
    #[inline(always)]
    pub fn eliminated(
        &self,
        rolling: Rolling<T>,
        state: VerticalState<T>,
        og: f64,
        forces: Planar<T>,
        memory: Option<Remembered<T>>,
    ) -> Eliminated<T> {
        let zero = self.speed.constant(0.0);
        let velocities = Planar::new(
            self.speed.mul_add(state.pitch, state.heave_rate),
            state.pitch_rate,
        ) + self.lever * (rolling.sin * rolling.rate);

        // The rates of the momenta, so far as they do not follow the accelerations.
        let mut momentum_rates = self.damping.times(velocities);
        let mut heave_momentum = self.added_mass.force.dot(velocities);
        if let Some(Remembered {
            memory,
            states,
            rates,
        }) = memory
        {
            let inputs = [velocities.translation, velocities.rotation];
            memory.rates(&inputs, states, rates);
            momentum_rates = Planar::new(
                memory.output(HEAVE_ROW, rates),
                memory.output(PITCH_ROW, rates),
            );
            heave_momentum = heave_momentum + memory.output(HEAVE_ROW, states);
        }

        // w′ is G's accelerations, plus `arm` times sin φ·φ″, plus this.
        let arm = Planar::new(self.lever.translation + og, self.lever.rotation);
        let turning = arm * (rolling.cos * rolling.rate * rolling.rate)
            + Planar::new(self.speed * state.pitch_rate, zero);
        let known_rates = momentum_rates + self.added_mass.times(turning);
        let heeled_arm = arm * rolling.sin;
        let column = self.added_mass.times(heeled_arm);
        Equations {
            inverse_mass: self.inverse_mass,
            column,
            forces: forces - known_rates + Planar::new(zero, self.speed * heave_momentum),
            row: self.added_mass.after(heeled_arm),
            inertia: heeled_arm.dot(column),
            moment: -heeled_arm.dot(known_rates),
        }
        .eliminated()
    }
}
