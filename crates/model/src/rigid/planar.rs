//! A translation with its rotation: heave and pitch, or sway and yaw.

use crate::named_fields;
use crate::numerics::real::Real;
use nalgebra::Matrix2;
use std::ops::{Add, Mul, Sub};

named_fields! {
    pub struct Planar {
        translation,
        rotation,
    }
}

impl<T: Real> Planar<T> {
    #[inline(always)]
    pub fn new(translation: T, rotation: T) -> Self {
        Self {
            translation,
            rotation,
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        (self.translation).mul_add(other.translation, self.rotation * other.rotation)
    }
}

impl<T: Real> Add for Planar<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(
            self.translation + other.translation,
            self.rotation + other.rotation,
        )
    }
}

impl<T: Real> Sub for Planar<T> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(
            self.translation - other.translation,
            self.rotation - other.rotation,
        )
    }
}

impl<T: Real> Mul<T> for Planar<T> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        Self::new(self.translation * factor, self.rotation * factor)
    }
}

/// A matrix between two such pairs, as its two rows.
#[derive(Clone, Copy)]
pub struct Square<T> {
    pub force: Planar<T>,
    pub moment: Planar<T>,
}

impl<T: Real> Square<T> {
    /// The matrix at the start of `values`, and what follows it.
    #[inline(always)]
    pub fn split(values: &[T]) -> (Self, &[T]) {
        let (force, rest) = Planar::split(values);
        let (moment, rest) = Planar::split(rest);
        (Self { force, moment }, rest)
    }

    #[inline(always)]
    pub fn times(self, vector: Planar<T>) -> Planar<T> {
        Planar::new(self.force.dot(vector), self.moment.dot(vector))
    }

    /// The product with `vector` on its left.
    #[inline(always)]
    pub fn after(self, vector: Planar<T>) -> Planar<T> {
        self.force * vector.translation + self.moment * vector.rotation
    }
}

/// A matrix's entries as [`Square::split`] reads them.
pub fn by_rows(matrix: Matrix2<f64>) -> Vec<f64> {
    vec![matrix.m11, matrix.m12, matrix.m21, matrix.m22]
}

/// What is left for the roll equation once such a pair has been eliminated from it.
#[derive(Clone, Copy)]
pub struct Eliminated<T> {
    /// The pair's accelerations if roll had none ...
    unrolled: Planar<T>,
    /// ... and what a unit of roll acceleration takes off them.
    per_roll: Planar<T>,
    /// What the pair adds to the roll moment and to the roll inertia.
    pub moment: T,
    pub inertia: T,
}

/// The equations mass·u″ + column·φ″ = forces of a pair u, and the terms row·u″ + inertia·φ″ − moment
/// that it brings into the equation of roll.
pub struct Equations<T> {
    pub inverse_mass: Square<T>,
    pub column: Planar<T>,
    pub forces: Planar<T>,
    pub row: Planar<T>,
    pub inertia: T,
    pub moment: T,
}

impl<T: Real> Equations<T> {
    #[inline(always)]
    pub fn eliminated(self) -> Eliminated<T> {
        let unrolled = self.inverse_mass.times(self.forces);
        let per_roll = self.inverse_mass.times(self.column);
        Eliminated {
            unrolled,
            per_roll,
            moment: self.moment - self.row.dot(unrolled),
            inertia: self.inertia - self.row.dot(per_roll),
        }
    }
}

impl<T: Real> Eliminated<T> {
    #[inline(always)]
    pub fn accelerations(&self, roll_acceleration: T) -> Planar<T> {
        self.unrolled - self.per_roll * roll_acceleration
    }
}
