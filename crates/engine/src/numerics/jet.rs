//! Dual numbers in several directions, for the inner loops of continuation.
//!
//! Those of `num_dual` test in every operation whether a derivative is present. These do not, and a test holds them to those.

use super::real::{Real, Rows, Scalar};
use super::surface::Surface;
use nalgebra::Vector4;
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Debug, Clone, Copy, Default)]
pub struct Dual<V, S> {
    pub re: V,
    pub eps: S,
}

/// A number with its derivatives in four directions.
pub type Jet = Dual<f64, Vector4<f64>>;
/// A [`Jet`] with the derivative of all its parts in one more direction.
pub type SecondJet = Dual<Jet, Jet>;

impl<V, S: Default> Dual<V, S> {
    /// A value without derivatives of its own.
    #[inline(always)]
    pub fn fixed(re: V) -> Self {
        Self {
            re,
            eps: S::default(),
        }
    }
}

macro_rules! operator {
    ($type:ty, $name:ident<$other:ty> $method:ident |$a:ident, $b:ident| $re:expr, $eps:expr) => {
        impl $name<$other> for $type {
            type Output = Self;

            #[inline(always)]
            fn $method(self, $b: $other) -> Self {
                let $a = self;
                Self { re: $re, eps: $eps }
            }
        }
    };
}

macro_rules! dual {
    ($($type:ty: $orders:literal),*) => {$(
        operator!($type, Add<Self> add |a, b| a.re + b.re, a.eps + b.eps);
        operator!($type, Sub<Self> sub |a, b| a.re - b.re, a.eps - b.eps);
        operator!($type, Mul<Self> mul |a, b| a.re * b.re, a.eps * b.re + b.eps * a.re);
        operator!($type, Div<Self> div |a, b| a.re / b.re, (a.eps - b.eps * (a.re / b.re)) / b.re);
        operator!($type, Add<f64> add |a, b| a.re + b, a.eps);
        operator!($type, Mul<f64> mul |a, b| a.re * b, a.eps * b);

        impl Neg for $type {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                Self { re: -self.re, eps: -self.eps }
            }
        }

        impl Scalar for $type {
            #[inline(always)]
            fn of(value: f64) -> Self {
                Self::fixed(Scalar::of(value))
            }

            #[inline(always)]
            fn value(self) -> f64 {
                self.re.value()
            }
        }

        impl Real for $type {
            #[inline(always)]
            fn constant(self, value: f64) -> Self {
                Self::of(value)
            }

            #[inline(always)]
            fn if_less(self, other: Self, yes: Self, no: Self) -> Self {
                if self.value() < other.value() { yes } else { no }
            }

            #[inline(always)]
            fn sqrt(self) -> Self {
                let re = self.re.sqrt();
                Self { re, eps: self.eps / (re * 2.0) }
            }

            #[inline(always)]
            fn sin(self) -> Self {
                Self { re: self.re.sin(), eps: self.eps * (self.re + std::f64::consts::FRAC_PI_2).sin() }
            }

            #[inline(always)]
            fn cell(self, last: usize) -> Self {
                Self::of(self.value().cell(last))
            }

            #[inline(always)]
            fn row<const K: usize>(self, rows: &Rows<K>) -> [Self; K] {
                self.value().row(rows).map(Self::of)
            }

            #[inline(always)]
            fn on(surface: &Surface, x: Self, y: Self) -> [Self; 2] {
                surface.expanded::<$orders, _>(x, y)
            }
        }
    )*};
}
dual!(Jet: 2, SecondJet: 3);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;
    use num_dual::{DualNum, HyperDual64};

    #[test]
    fn both_derivatives_are_those_of_num_dual() {
        let x = SecondJet {
            re: Jet {
                re: 0.7,
                eps: Vector4::z() * 1.3,
            },
            eps: Jet::fixed(-0.4),
        };
        let own = (x * x * 3.0 + 1.0).sqrt() / (x.sin() - -x * x + x);
        let y = HyperDual64::new(0.7, 1.3, -0.4, 0.0);
        let other = (y * y * 3.0 + 1.0).sqrt() / (y.sin() + y * y + y);
        for (own, other) in [
            (own.re.re, other.re),
            (own.re.eps.z, other.eps1),
            (own.eps.re, other.eps2),
            (own.eps.eps.z, other.eps1eps2),
        ] {
            assert_near(own, other, 1e-13);
        }
    }
}
