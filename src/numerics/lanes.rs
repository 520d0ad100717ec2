//! Several realisations in one number.
//!
//! Every operation is a plain loop that is always inlined, so the compiler vectorises it for whichever instruction set
//! the caller was dispatched to. Only [`Real::times_plus`] is fused, and always, so the rounding is the same on all.

use super::real::{Real, Rows};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Realisations per batch. It is several vectors wide, which hides the latency of the serial Runge-Kutta stages.
pub const LANES: usize = 32;

/// One single-precision value for each realisation of a batch.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Lanes(pub [f32; LANES]);

/// Adding 2²³ rounds a small positive `f32` to a whole number, which then stands in its low bits.
const ROUNDER: f32 = 8_388_608.0;

macro_rules! each_lane {
    (|$lane:ident| $value:expr) => {{
        let mut result = [0.0; LANES];
        let mut $lane = 0;
        while $lane < LANES {
            result[$lane] = $value;
            $lane += 1;
        }
        Lanes(result)
    }};
}

macro_rules! operators {
    ($($name:ident $method:ident $sign:tt),*) => {$(
        impl $name for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                each_lane!(|i| self.0[i] $sign other.0[i])
            }
        }
        impl $name<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                let other = other as f32;
                each_lane!(|i| self.0[i] $sign other)
            }
        }
    )*};
}
operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        each_lane!(|i| -self.0[i])
    }
}

impl Real for Lanes {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self([value as f32; LANES])
    }

    #[inline(always)]
    fn if_less(self, other: Self, yes: Self, no: Self) -> Self {
        each_lane!(|i| {
            let (yes, no) = (yes.0[i], no.0[i]);
            if self.0[i] < other.0[i] { yes } else { no }
        })
    }

    #[inline(always)]
    fn magnitude(self) -> Self {
        each_lane!(|i| self.0[i].abs())
    }

    #[inline(always)]
    fn times_plus(self, factor: Self, term: Self) -> Self {
        each_lane!(|i| self.0[i].mul_add(factor.0[i], term.0[i]))
    }

    #[inline(always)]
    fn root(self) -> Self {
        each_lane!(|i| self.0[i].sqrt())
    }

    #[inline(always)]
    fn sine(self) -> Self {
        let x = self.at_most(Self::constant(2.2)).at_least(Self::constant(-2.2));
        let (squared, mut sum) = (x * x, Self::constant(-1.0 / 39_916_800.0));
        for term in [1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0] {
            sum = sum.times_plus(squared, Self::constant(term));
        }
        x * sum
    }

    #[inline(always)]
    fn cell(self, last: usize) -> Self {
        let below = (self - 0.5).at_least(Self::constant(0.0)).at_most(Self::constant(last as f64));
        each_lane!(|i| (below.0[i] + ROUNDER) - ROUNDER)
    }

    #[inline(always)]
    fn row<const K: usize>(self, rows: &Rows<K>) -> [Self; K] {
        let mut columns = [Self::constant(0.0); K];
        let shifted = each_lane!(|i| self.0[i] + ROUNDER);
        let last = rows.single.len() - 1;
        for (lane, index) in shifted.0.iter().enumerate() {
            let row = &rows.single[((index.to_bits() & 0x7f_ffff) as usize).min(last)];
            for (column, value) in columns.iter_mut().zip(row) {
                column.0[lane] = *value;
            }
        }
        columns
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, seeded};

    proptest::proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn lanes_agree_with_scalars(x in -2.2f64..2.2) {
            let lanes = Lanes::constant(x);
            assert_near(lanes.sine().0[7].into(), x.sin(), 6e-6);
            let rows = Rows::new((0..9).map(|i| [f64::from(i), -f64::from(i)]).collect());
            let got = (lanes * 5.0).cell(8).row(&rows)[1].0[31];
            assert_near(got.into(), -(x * 5.0).floor().clamp(0.0, 8.0), 0.0);
        }
    }
}
