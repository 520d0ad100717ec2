//! The number type that the equations of motion are written in.
//!
//! One right-hand side serves the single run (`f64`), the ensemble kernel ([`Lanes`](super::lanes::Lanes)) and
//! continuation (dual numbers).

use super::surface::Surface;
use num_dual::{Dual64, DualNum, DualStruct};
use serde::{Deserialize, Serialize};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Arithmetic without branches, so that it also works on several realisations at once.
pub trait Real:
    Copy
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// A number of the same type that depends on nothing.
    fn constant(self, value: f64) -> Self;
    /// `yes` where `self < other`, and otherwise (also for a NaN) `no`.
    fn if_less(self, other: Self, yes: Self, no: Self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The sine of an angle within ±2.2 rad.
    fn sin(self) -> Self;
    /// The whole part, as a constant, held between 0 and `last`.
    fn cell(self, last: usize) -> Self;
    /// The row of `rows` at this whole number.
    fn row<const K: usize>(self, rows: &Rows<K>) -> [Self; K];

    /// One row of a table, as constants.
    #[inline(always)]
    fn constants<const K: usize>(self, rows: &Rows<K>, index: usize) -> [Self; K] {
        rows.double[index].map(|value| self.constant(value))
    }

    /// `self`·`factor` + `term`, in one rounding where that is quicker.
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    /// `self` − `first`·`second`, likewise.
    #[inline(always)]
    fn minus_product(self, first: Self, second: Self) -> Self {
        self - first * second
    }

    /// Both functions of a surface at a point.
    #[inline(always)]
    fn on(surface: &Surface, x: Self, y: Self) -> [Self; 2] {
        surface.at(x, y)
    }

    /// -1 below zero, else 1. Unlike a signum it keeps the slope of an odd function at zero.
    #[inline(always)]
    fn side(self) -> Self {
        self.if_less(self.constant(0.0), self.constant(-1.0), self.constant(1.0))
    }
    /// The absolute value.
    #[inline(always)]
    fn abs(self) -> Self {
        self.if_less(self.constant(0.0), -self, self)
    }
    /// The greater of the two; `other` if `self` is a NaN.
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        other.if_less(self, self, other)
    }
    /// The lesser of the two; `other` if `self` is a NaN.
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.if_less(other, self, other)
    }
}

/// A look-up table in both precisions, so that the single-precision kernel need not convert.
#[derive(Debug, Clone)]
pub struct Rows<const K: usize> {
    pub(super) double: Vec<[f64; K]>,
    pub(super) single: Vec<[f32; K]>,
}

impl<const K: usize> Rows<K> {
    /// A table of the given rows, of which there is at least one.
    pub fn new(double: Vec<[f64; K]>) -> Self {
        Self {
            single: double.iter().map(|row| row.map(|v| v as f32)).collect(),
            double,
        }
    }

    /// The index of the last row.
    pub fn last(&self) -> usize {
        self.double.len() - 1
    }
}

impl<const K: usize> Serialize for Rows<K> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.double.as_flattened().serialize(serializer)
    }
}

impl<'de, const K: usize> Deserialize<'de> for Rows<K> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Vec::<f64>::deserialize(deserializer)?.as_chunks::<K>() {
            (rows, []) if !rows.is_empty() => Ok(Self::new(rows.to_vec())),
            _ => Err(serde::de::Error::custom("a table with an incomplete row")),
        }
    }
}

/// One number, with or without derivatives.
pub trait Scalar: Real {
    /// A constant.
    fn of(value: f64) -> Self;

    /// The number without its derivatives.
    fn value(self) -> f64;
}

macro_rules! scalar_real {
    ($($type:ty: $orders:literal),*) => {$(
        impl Scalar for $type {
            #[inline(always)]
            fn of(value: f64) -> Self {
                Self::from(value)
            }

            #[inline(always)]
            fn value(self) -> f64 {
                self.re()
            }
        }
        impl Real for $type {
            #[inline(always)]
            fn constant(self, value: f64) -> Self {
                Self::from(value)
            }
            #[inline(always)]
            fn if_less(self, other: Self, yes: Self, no: Self) -> Self {
                if self.re() < other.re() { yes } else { no }
            }
            #[inline(always)]
            fn sqrt(self) -> Self {
                DualNum::sqrt(&self)
            }
            #[inline(always)]
            fn sin(self) -> Self {
                DualNum::sin(&self)
            }
            #[inline(always)]
            fn cell(self, last: usize) -> Self {
                Self::from((self.re() as usize).min(last) as f64)
            }
            #[inline(always)]
            fn row<const K: usize>(self, rows: &Rows<K>) -> [Self; K] {
                rows.double[(self.re() as usize).min(rows.last())].map(Self::from)
            }

            #[inline(always)]
            fn on(surface: &Surface, x: Self, y: Self) -> [Self; 2] {
                surface.expanded::<$orders, _>(x, y)
            }
        }
    )*};
}
scalar_real!(f64: 1, Dual64: 2);
