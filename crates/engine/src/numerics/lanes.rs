//! Several realisations in one number, on the instruction set that the caller was dispatched to.
//!
//! Everything here must be inlined into that caller, closures included, or it is compiled without those instructions.

use super::real::{Real, Rows};
use pulp::Simd;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Realisations per batch. It is several vectors wide, which hides the latency of the serial Runge-Kutta stages.
pub const LANES: usize = 32;

/// One single-precision value for each realisation of a batch, and the proof that the processor has `S`.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(64))]
pub struct Lanes<S>(pub [f32; LANES], pub S);

/// Adding 2²³ rounds a small positive `f32` to a whole number, which then stands in its low bits.
const ROUNDER: f64 = 8_388_608.0;

/// Applies an expression to each vector of the named lanes, which take the vectors' names in it.
macro_rules! each_vector {
    (|$simd:ident $(, $name:ident = $lanes:ident)*| $value:expr) => {{
        let mut result = Lanes([0.0; LANES], $simd);
        let vectors = S::as_mut_simd_f32s(&mut result.0).0;
        let mut i = 0;
        while i < vectors.len() {
            $(let $name = S::as_simd_f32s(&$lanes.0).0[i];)*
            vectors[i] = $value;
            i += 1;
        }
        result
    }};
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        each_vector!(|simd| simd.splat_f32s(value as f32))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl<S: Simd> $name for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                let simd = self.1;
                each_vector!(|simd, a = self, b = other| simd.$instruction(a, b))
            }
        }

        impl<S: Simd> $name<f64> for Lanes<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}
operators!(Add add add_f32s, Sub sub sub_f32s, Mul mul mul_f32s, Div div div_f32s);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = self| simd.neg_f32s(a))
    }
}

impl<S: Simd> Real for Lanes<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self::splat(self.1, value)
    }

    #[inline(always)]
    fn if_less(self, other: Self, yes: Self, no: Self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = self, b = other, c = yes, d = no| simd.select_f32s(simd.less_than_f32s(a, b), c, d))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = self| simd.abs_f32s(a))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = self, b = factor, c = term| simd.mul_add_e_f32s(a, b, c))
    }

    #[inline(always)]
    fn minus_product(self, first: Self, second: Self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = first, b = second, c = self| simd.negate_mul_add_e_f32s(a, b, c))
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let simd = self.1;
        each_vector!(|simd, a = self| simd.sqrt_f32s(a))
    }

    #[inline(always)]
    fn sin(self) -> Self {
        let x = self.min(self.constant(2.2)).max(self.constant(-2.2));
        let (squared, mut sum) = (x * x, x.constant(-1.0 / 39_916_800.0));
        for term in [1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0] {
            sum = sum.mul_add(squared, x.constant(term));
        }
        x * sum
    }

    #[inline(always)]
    fn cell(self, last: usize) -> Self {
        (self - 0.5)
            .max(self.constant(0.0))
            .min(self.constant(last as f64))
            + ROUNDER
            - ROUNDER
    }

    #[inline(always)]
    fn row<const K: usize>(self, rows: &Rows<K>) -> [Self; K] {
        const { assert!(K.is_multiple_of(4)) };
        let (simd, indices, last, mut columns) =
            (self.1, self + ROUNDER, rows.single.len() - 1, [self; K]);
        for (vector, &indices) in S::as_simd_f32s(&indices.0).0.iter().enumerate() {
            for (quad, columns) in columns.as_chunks_mut::<4>().0.iter_mut().enumerate() {
                // Interleaving gives each lane four neighbouring places. They take its values, and are parted again.
                let mut block = simd.interleave_shfl_f32s([indices; 4]);
                for places in pulp::bytemuck::cast_slice_mut::<_, [f32; 4]>(&mut block) {
                    *places = rows.single[((places[0].to_bits() & 0x7f_ffff) as usize).min(last)]
                        .as_chunks()
                        .0[quad];
                }
                for (column, values) in columns.iter_mut().zip(simd.deinterleave_shfl_f32s(block)) {
                    S::as_mut_simd_f32s(&mut column.0).0[vector] = values;
                }
            }
        }
        columns
    }

    #[inline(always)]
    fn constants<const K: usize>(self, rows: &Rows<K>, index: usize) -> [Self; K] {
        let mut all = [self; K];
        for (lanes, &value) in all.iter_mut().zip(&rows.single[index]) {
            S::as_mut_simd_f32s(&mut lanes.0)
                .0
                .fill(self.1.splat_f32s(value));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, seeded};

    struct Compare(f64);

    impl pulp::WithSimd for Compare {
        type Output = ();

        fn with_simd<S: Simd>(self, simd: S) {
            let (x, lanes) = (self.0, Lanes::splat(simd, self.0));
            assert_near(lanes.sin().0[7].into(), x.sin(), 6e-6);
            assert_near(
                lanes.minus_product(lanes, lanes + 1.0).0[31].into(),
                -x * x,
                2e-6,
            );
            assert_near((-lanes).abs().sqrt().0[20].into(), x.abs().sqrt(), 1e-6);
            let rows = Rows::<8>::new(
                (0..9)
                    .map(|i| std::array::from_fn(|k| f64::from(10 * i) + k as f64))
                    .collect(),
            );
            let spread = Lanes(std::array::from_fn(|lane| 0.3 * lane as f32), simd) + x;
            for (k, column) in spread.cell(8).row(&rows).iter().enumerate() {
                assert_eq!(
                    column.0,
                    spread
                        .0
                        .map(|at| 10.0 * at.floor().clamp(0.0, 8.0) + k as f32)
                );
            }
            assert_near(lanes.constant(f64::NAN).min(lanes).0[3].into(), x, 1e-6);
        }
    }

    proptest::proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn lanes_agree_with_scalars(x in -2.2f64..2.2) {
            pulp::Arch::new().dispatch(Compare(x));
            pulp::Scalar::new().vectorize(Compare(x));
        }
    }
}
