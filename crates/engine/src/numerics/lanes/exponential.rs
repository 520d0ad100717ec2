//! The exponential, the logarithm, tanh and powers of lanes, without branches.
//!
//! The first three are right to a few units in the last place, subnormal numbers included.

use super::{LANES, Lanes, MANTISSA_BITS, MANTISSA_MASK, ROUNDER};
use crate::numerics::real::Real;
use pulp::Simd;
use std::f32::consts::FRAC_1_SQRT_2;
use std::f64::consts::{LN_2, LOG2_E};

/// What an `f32` adds to its binary exponent before storing it.
const EXPONENT_BIAS: f64 = 127.0;
/// ln 2 as a sum. The first part has nine bits, so its product with a binary exponent is exact.
const LN_2_HIGH: f64 = 355.0 / 512.0;
const LN_2_LOW: f64 = LN_2 - LN_2_HIGH;
/// Beyond this magnitude the exponential is zero or infinite in single precision.
const EXP_SATURATES: f64 = 105.0;
/// Below this magnitude, tanh by the exponential would lose digits to cancellation.
const TANH_IS_RATIONAL: f64 = 0.625;

/// 2 to a whole power between −126 and 127.
#[inline(always)]
fn power_of_two<S: Simd>(exponent: Lanes<S>) -> Lanes<S> {
    let simd = exponent.simd;
    let biased = exponent + (EXPONENT_BIAS + ROUNDER);
    each_vector!(|simd, a = biased| {
        let bits = simd.transmute_u32s_f32s(a);
        simd.transmute_f32s_u32s(simd.wrapping_dyn_shl_u32s(bits, simd.splat_u32s(MANTISSA_BITS)))
    })
}

#[inline(always)]
pub fn exp<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // In this order, `min` and `max` let a NaN through.
    let limit = x.constant(EXP_SATURATES);
    let x = (-limit).max(limit.min(x));
    let doublings = (x * LOG2_E).round();
    let rest = x
        .minus_product(doublings, x.constant(LN_2_HIGH))
        .minus_product(doublings, x.constant(LN_2_LOW));
    let series = rest.polynomial([
        1.0 / 5040.0,
        1.0 / 720.0,
        1.0 / 120.0,
        1.0 / 24.0,
        1.0 / 6.0,
        0.5,
        1.0,
        1.0,
    ]);
    // With two factors, the result overflows and underflows by ordinary multiplication.
    let half = (doublings * 0.5).round();
    series * power_of_two(half) * power_of_two(doublings - half)
}

/// Parts a positive normal number into a mantissa between √½ and √2, and a binary exponent.
#[inline(always)]
fn mantissa_and_exponent<S: Simd>(x: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let simd = x.simd;
    let least = simd.splat_u32s(FRAC_1_SQRT_2.to_bits());
    // This offset carries into the exponent's bits where the mantissa reaches √2.
    let offset = simd.splat_u32s(1f32.to_bits() - FRAC_1_SQRT_2.to_bits());
    let mantissa = each_vector!(|simd, a = x| {
        let bits = simd.add_u32s(simd.transmute_u32s_f32s(a), offset);
        let fraction = simd.and_u32s(bits, simd.splat_u32s(MANTISSA_MASK));
        simd.transmute_f32s_u32s(simd.add_u32s(fraction, least))
    });
    let rounder = simd.splat_u32s((ROUNDER as f32).to_bits());
    let biased = each_vector!(|simd, a = x| {
        let bits = simd.add_u32s(simd.transmute_u32s_f32s(a), offset);
        let exponent = simd.wrapping_dyn_shr_u32s(bits, simd.splat_u32s(MANTISSA_BITS));
        simd.transmute_f32s_u32s(simd.or_u32s(exponent, rounder))
    });
    (mantissa, biased - (EXPONENT_BIAS + ROUNDER))
}

#[inline(always)]
pub fn ln<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // A subnormal number is made normal by a factor of 2²³, which is then taken off the exponent.
    let least_normal = x.constant(f32::MIN_POSITIVE.into());
    let (mantissa, exponent) = mantissa_and_exponent(x.if_less(least_normal, x * ROUNDER, x));
    let exponent = x.if_less(least_normal, exponent - f64::from(MANTISSA_BITS), exponent);

    // ln m = 2·artanh((m − 1)/(m + 1)).
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (ratio * ratio).polynomial([2.0 / 9.0, 2.0 / 7.0, 0.4, 2.0 / 3.0, 2.0]);
    let small_parts = exponent.mul_add(x.constant(LN_2_LOW), ratio * series);
    let logarithm = exponent.mul_add(x.constant(LN_2_HIGH), small_parts);

    let zero = x.constant(0.0);
    let infinity = x.constant(f64::INFINITY);
    let of_positive = x.if_less(infinity, logarithm, infinity);
    let of_others = x.if_equal(zero, -infinity, x.constant(f64::NAN));
    zero.if_less(x, of_positive, of_others)
}

#[inline(always)]
pub fn tanh<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    // Lambert's continued fraction, cut after five terms.
    let squared = x * x;
    let numerator = squared.polynomial([1.0, 105.0, 945.0]);
    let denominator = squared.polynomial([15.0, 420.0, 945.0]);
    let near = x * (numerator / denominator);

    let size = x.abs();
    let far = x.constant(1.0) - x.constant(2.0) / (exp(size + size) + 1.0);
    size.if_less(x.constant(TANH_IS_RATIONAL), near, far.times_sign_of(x))
}

/// By repeated squaring, as the standard library does. The error grows with the exponent.
#[inline(always)]
pub fn powi<S: Simd>(base: Lanes<S>, exponent: i32) -> Lanes<S> {
    let mut power = base.constant(1.0);
    let mut square = base;
    let mut bits = exponent.unsigned_abs();
    while bits > 0 {
        if bits % 2 == 1 {
            power = power * square;
        }
        square = square * square;
        bits /= 2;
    }
    if exponent < 0 {
        base.constant(1.0) / power
    } else {
        power
    }
}

/// `yes` where `size`, which is not negative, is whole or infinite, and otherwise `no`.
#[inline(always)]
fn if_whole<S: Simd>(size: Lanes<S>, yes: Lanes<S>, no: Lanes<S>) -> Lanes<S> {
    let nearest = size.if_less(size.constant(ROUNDER), size + ROUNDER - ROUNDER, size);
    size.if_equal(nearest, yes, no)
}

/// As exp(y·ln|x|), whose relative error is that of `exp` times about 1 + |y·ln|x||.
#[inline(always)]
pub fn powf<S: Simd>(base: Lanes<S>, exponent: Lanes<S>) -> Lanes<S> {
    let zero = base.constant(0.0);
    let logarithm = ln(base.abs());
    // Any power of 1 is 1, and so is anything to the power 0, even with an infinity or a NaN.
    let product = exponent.if_equal(zero, zero, exponent * logarithm);
    let size = exp(logarithm.if_equal(zero, zero, product));

    let of_whole = if_whole(exponent.abs() * 0.5, size, size.times_sign_of(base));
    // A negative base has no fractional powers, unless it is infinite.
    let of_negative = base
        .constant(f64::NEG_INFINITY)
        .if_less(base, base.constant(f64::NAN), size);
    let of_fraction = base.if_less(zero, of_negative, size);
    if_whole(exponent.abs(), of_whole, of_fraction)
}
