//! Lanes against the standard library, on the dispatched and on the scalar instruction set.

use super::{LANES, Lanes};
use crate::numerics::real::{Real, Rows};
use crate::testing::{assert_near, seeded};
use proptest::array::uniform32;
use proptest::prelude::*;
use pulp::{Simd, WithSimd};
use std::array::from_fn;
use std::f32::consts::{FRAC_PI_2, PI};

type Values = [f32; LANES];

#[derive(Debug, Clone, Copy)]
enum Function {
    Sin,
    Cos,
    Exp,
    Ln,
    Tanh,
    Powi(i32),
    Powf,
}

const UNARY: [Function; 5] = [
    Function::Sin,
    Function::Cos,
    Function::Exp,
    Function::Ln,
    Function::Tanh,
];

impl Function {
    /// Only `Powf` reads `y`.
    #[inline(always)]
    fn of<T: Real>(self, x: T, y: T) -> T {
        match self {
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Tanh => x.tanh(),
            Self::Powi(exponent) => x.powi(exponent),
            Self::Powf => x.powf(y),
        }
    }

    /// The error that is allowed where the function of `x` is `exact`.
    fn tolerance(self, x: f64, exact: f64) -> f64 {
        let last_place = f64::from(f32::EPSILON) * exact.abs().max(f32::MIN_POSITIVE.into());
        match self {
            // Beside a zero, what is left is the error of the reduced angle.
            Self::Sin | Self::Cos => 2.0 * last_place + 1e-17 * x.abs().min(1e4),
            Self::Exp | Self::Ln | Self::Tanh => 2.0 * last_place,
            // A negative power is zero once the positive one overflows, as in the standard library.
            Self::Powi(exponent) => {
                (2.0 + f64::from(exponent).abs()) * last_place + f64::from(f32::MIN_POSITIVE)
            }
            Self::Powf => 2.0 * (1.0 + exact.abs().ln().abs().min(105.0)) * last_place,
        }
    }
}

#[derive(Clone, Copy)]
struct Evaluate {
    function: Function,
    x: Values,
    y: Values,
}

impl WithSimd for Evaluate {
    type Output = Values;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Values {
        let x = Lanes {
            values: self.x,
            simd,
        };
        let y = Lanes {
            values: self.y,
            simd,
        };
        self.function.of(x, y).values
    }
}

/// The results on the scalar instruction set, on the best one, and on AVX2 where there is that.
fn on_each_instruction_set<W: WithSimd + Copy>(task: W) -> Vec<W::Output> {
    let mut results = vec![pulp::Scalar::new().vectorize(task)];
    results.push(pulp::Arch::new().dispatch(task));
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        results.push(Simd::vectorize(simd, task));
    }
    results
}

fn assert_agrees(function: Function, x: Values, y: Values) {
    for results in on_each_instruction_set(Evaluate { function, x, y }) {
        for lane in 0..LANES {
            let got = results[lane];
            let x = f64::from(x[lane]);
            let y = f64::from(y[lane]);
            let exact = function.of(x, y);
            let agrees = if exact.is_nan() {
                got.is_nan()
            } else {
                // A result that is within the tolerance of overflowing may do so.
                let held = f64::from(got.clamp(f32::MIN, f32::MAX));
                let is_near =
                    exact.is_finite() && (held - exact).abs() <= function.tolerance(x, exact);
                (got == exact as f32 || is_near)
                    && got.is_sign_negative() == exact.is_sign_negative()
            };
            assert!(agrees, "{function:?}({x:e}, {y:e}): {got:e}, not {exact:e}");
        }
    }
}

#[rustfmt::skip]
const SPECIAL: Values = [
    0.0, -0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 0.5, -0.5, FRAC_PI_2, -PI, 88.7, 88.8, -103.0,
    -105.0, 8192.0, 8_388_607.5, 8_388_609.0, -16_777_215.0, 16_777_216.0, 1e-45, -1e-45, 1e-40,
    f32::MIN_POSITIVE, f32::MAX, f32::MIN, f32::INFINITY, f32::NEG_INFINITY, f32::NAN, 0.625, -1e20,
];

#[test]
fn special_values_are_those_of_the_standard_library() {
    for function in UNARY {
        assert_agrees(function, SPECIAL, SPECIAL);
    }
    for exponent in [0, 1, 2, 3, -1, -2, -3, i32::MAX, i32::MIN] {
        assert_agrees(Function::Powi(exponent), SPECIAL, SPECIAL);
    }
    for exponent in SPECIAL {
        assert_agrees(Function::Powf, SPECIAL, [exponent; LANES]);
    }
}

#[test]
fn angles_beside_every_multiple_of_a_right_angle_are_reduced_well() {
    for first in (0..6400).step_by(LANES) {
        let angles = from_fn(|lane| ((first + lane) as f64 * std::f64::consts::FRAC_PI_2) as f32);
        assert_agrees(Function::Sin, angles, angles);
        assert_agrees(Function::Cos, angles, angles);
    }
}

#[test]
fn a_wide_angle_is_noticed_in_any_lane_and_among_nans() {
    for others in [0.3, f32::NAN, -f32::NAN] {
        for lane in 0..LANES {
            let mut angles = [others; LANES];
            angles[lane] = -5.0;
            assert_agrees(Function::Sin, angles, angles);
        }
    }
}

/// Checks that the sine of small angles is the plain Taylor series, whatever stands beside them.
#[derive(Clone, Copy)]
struct SineBits {
    angles: Values,
    neighbour: f32,
}

impl WithSimd for SineBits {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let mut x = Lanes {
            values: self.angles,
            simd,
        };
        x.values[1] = FRAC_PI_2;
        x.values[2] = -FRAC_PI_2;
        let mut sum = x.constant(-1.0 / 39_916_800.0);
        for term in [1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0] {
            sum = sum.mul_add(x * x, x.constant(term));
        }
        let series = (x * sum).values.map(f32::to_bits);
        assert_eq!(x.sin().values.map(f32::to_bits), series);
        x.values[0] = self.neighbour;
        assert_eq!(x.sin().values.map(f32::to_bits)[1..], series[1..]);
    }
}

/// Checks the arithmetic and the look-up in tables, near one number.
#[derive(Clone, Copy)]
struct Arithmetic {
    x: f64,
}

impl WithSimd for Arithmetic {
    type Output = ();

    fn with_simd<S: Simd>(self, simd: S) {
        let x = self.x;
        let lanes = Lanes::splat(simd, x);
        let difference = lanes.minus_product(lanes, lanes + 1.0);
        assert_near(difference.values[31].into(), -x * x, 2e-6);
        let root = (-lanes).abs().sqrt();
        assert_near(root.values[20].into(), x.abs().sqrt(), 1e-6);
        let lesser = lanes.constant(f64::NAN).min(lanes);
        assert_near(lesser.values[3].into(), x, 1e-6);

        let row = |i: usize| from_fn(|k| (10 * i + k) as f64);
        let rows = Rows::<8>::new((0..9).map(row).collect());
        let values = from_fn(|lane| 0.3 * lane as f32);
        let spread = Lanes { values, simd } + x;
        for (k, column) in spread.cell_index(8).gather(&rows).iter().enumerate() {
            let expected = |at: f32| 10.0 * at.floor().clamp(0.0, 8.0) + k as f32;
            assert_eq!(column.values, spread.values.map(expected));
        }
    }
}

/// Every pattern of bits is as likely as any other, and so is every order of magnitude.
fn any_values() -> impl Strategy<Value = Values> {
    uniform32(any::<u32>().prop_map(f32::from_bits))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn arithmetic_agrees_with_scalars(x in -2.2f64..2.2) {
        on_each_instruction_set(Arithmetic { x });
    }

    #[test]
    fn functions_agree_over_their_whole_range(
        x in any_values(),
        y in any_values(),
        exponent in -5..=5,
    ) {
        for function in UNARY {
            assert_agrees(function, x, y);
        }
        assert_agrees(Function::Powi(exponent), x, y);
        assert_agrees(Function::Powf, x, y);
    }

    #[test]
    fn functions_agree_at_usual_sizes(shares in uniform32(-1f32..1.0)) {
        for size in [1.0, 4.0, 110.0, 1e4] {
            for function in UNARY {
                assert_agrees(function, shares.map(|share| share * size), shares);
            }
        }
    }

    #[test]
    fn powers_agree_at_usual_sizes(
        x in uniform32(-10f32..10.0),
        y in uniform32(-30f32..30.0),
        exponent in -12..=12,
    ) {
        assert_agrees(Function::Powi(exponent), x, y);
        assert_agrees(Function::Powf, x, y);
        assert_agrees(Function::Powf, x, y.map(f32::round));
    }

    #[test]
    fn the_sine_within_a_right_angle_keeps_its_bits(angles in uniform32(-FRAC_PI_2..FRAC_PI_2)) {
        for neighbour in [2.0, 1e30, f32::NAN] {
            on_each_instruction_set(SineBits { angles, neighbour });
        }
    }
}
