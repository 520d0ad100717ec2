//! The derivatives against those of `num_dual`, and against closed forms where that has none.

use super::{Jet, SecondJet};
use crate::numerics::real::{Real, Scalar};
use crate::testing::{assert_near, assert_relative, seeded};
use nalgebra::Vector4;
use num_dual::{DualNum, HyperDual64};
use proptest::prelude::*;

/// The same number as `other`, with its first direction in the third of a jet's four.
fn own(other: HyperDual64) -> SecondJet {
    SecondJet {
        re: Jet {
            re: other.re,
            eps: Vector4::z() * other.eps1,
        },
        eps: Jet {
            re: other.eps2,
            eps: Vector4::z() * other.eps1eps2,
        },
    }
}

/// The variable of differentiation, in both directions.
fn variable(x: f64) -> SecondJet {
    own(HyperDual64::new(x, 1.0, 1.0, 0.0))
}

/// The value, the slope and the second derivative of a function of [`variable`].
#[track_caller]
fn derivatives(result: SecondJet) -> [f64; 3] {
    assert_eq!(result.re.eps.z, result.eps.re);
    assert_eq!(result.re.eps.x, 0.0);
    assert_eq!(result.eps.eps.x, 0.0);
    [result.re.re, result.eps.re, result.eps.eps.z]
}

/// The inner part of a second jet is worked out as a [`Jet`], so this tests both types.
#[track_caller]
fn assert_same(own: SecondJet, other: HyperDual64) {
    let tolerance = 1e-12 * (other.eps1.abs() + other.eps2.abs() + other.eps1eps2.abs());
    assert_relative(own.re.re, other.re, 1e-12);
    assert_near(own.re.eps.z, other.eps1, tolerance);
    assert_near(own.eps.re, other.eps2, tolerance);
    assert_near(own.eps.eps.z, other.eps1eps2, tolerance);
}

fn with_directions(x: f64) -> HyperDual64 {
    HyperDual64::new(x, 1.3, -0.4, 0.2)
}

#[test]
fn arithmetic_has_the_derivatives_of_num_dual() {
    let y = with_directions(0.7);
    let x = own(y);
    assert_same(
        (x * x * 3.0 + 1.0).sqrt() / (x.sin() - -x * x + x),
        DualNum::sqrt(&(y * y * 3.0 + 1.0)) / (DualNum::sin(&y) + y * y + y),
    );
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn circular_functions_agree_with_num_dual(x in -50.0..50.0) {
        let x = with_directions(x);
        assert_same(own(x).sin(), x.sin());
        assert_same(own(x).cos(), x.cos());
    }

    #[test]
    fn circular_functions_keep_their_slopes_at_huge_and_tiny_angles(decade in -300.0..300.0) {
        let x = f64::powf(10.0, decade);
        let (sin, cos) = x.sin_cos();
        assert_eq!(derivatives(variable(x).sin()), [sin, cos, -sin]);
        assert_eq!(derivatives(variable(x).cos()), [cos, -sin, -cos]);
    }

    #[test]
    fn the_exponential_agrees_with_num_dual(x in -700.0..700.0) {
        let x = with_directions(x);
        assert_same(own(x).exp(), x.exp());
    }

    #[test]
    fn the_logarithm_agrees_with_num_dual(decade in -150.0..150.0) {
        let x = with_directions(f64::powf(10.0, decade));
        assert_same(own(x).ln(), x.ln());
    }

    #[test]
    fn tanh_agrees_with_num_dual(x in -3.0..3.0) {
        let x = with_directions(x);
        assert_same(own(x).tanh(), x.tanh());
    }

    /// Out here `num_dual`'s quotient of sinh and cosh loses the slope.
    #[test]
    fn tanh_keeps_its_slope_far_out(x in -300.0..300.0) {
        let [value, slope, bend] = derivatives(variable(x).tanh());
        assert_eq!(value, f64::tanh(x));
        assert_relative(slope, f64::powi(f64::cosh(x), -2), 1e-13);
        assert_relative(bend, -2.0 * value * slope, 1e-13);
    }

    #[test]
    fn whole_powers_agree_with_num_dual(x in -30.0..30.0, exponent in -40..40) {
        let x = with_directions(x);
        assert_same(own(x).powi(exponent), x.powi(exponent));
        assert_same(own(x).powf(SecondJet::of(exponent.into())), x.powi(exponent));
    }

    #[test]
    fn powers_agree_with_num_dual(decade in -8.0..8.0, exponent in -9.0..9.0) {
        let x = with_directions(f64::powf(10.0, decade));
        let y = HyperDual64::new(exponent, -0.6, 0.9, 0.3);
        assert_same(own(x).powf(own(y)), x.powd(y));
    }
}

#[test]
fn powers_of_zero_have_their_limits() {
    let limits = [
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 2.0],
        [0.0, 0.0, 0.0],
    ];
    let zero = variable(0.0);
    for (exponent, expected) in (0..).zip(limits) {
        assert_eq!(derivatives(zero.powi(exponent)), expected);
        let exponent = SecondJet::of(exponent.into());
        assert_eq!(derivatives(zero.powf(exponent)), expected);
    }
    let root = zero.powf(SecondJet::of(1.5));
    assert_eq!(derivatives(root), [0.0, 0.0, f64::INFINITY]);
    let by_exponent = SecondJet::of(0.0).powf(variable(2.0));
    assert_eq!(derivatives(by_exponent), [0.0; 3]);
}

#[test]
fn extreme_arguments_have_their_limits() {
    let infinity = f64::INFINITY;
    assert_eq!(derivatives(variable(1e3).exp()), [infinity; 3]);
    assert_eq!(derivatives(variable(-infinity).exp()), [0.0; 3]);
    assert_eq!(
        derivatives(variable(0.0).ln()),
        [-infinity, infinity, -infinity]
    );
    assert_eq!(derivatives(variable(infinity).ln()), [infinity, 0.0, 0.0]);
    assert_eq!(derivatives(variable(-infinity).tanh()), [-1.0, 0.0, 0.0]);
    assert_eq!(derivatives(variable(2.0).powi(i32::MIN)), [0.0; 3]);
}

#[test]
fn what_is_undefined_is_not_a_number() {
    let nan = variable(f64::NAN);
    for result in [
        nan.sin(),
        nan.cos(),
        nan.exp(),
        nan.ln(),
        nan.tanh(),
        nan.powi(3),
        variable(f64::INFINITY).cos(),
        variable(-2.0).powf(SecondJet::of(0.5)),
    ] {
        assert!(result.value().is_nan() && result.eps.re.is_nan());
    }
    assert!(variable(-1.0).ln().value().is_nan());
    // A negative base has powers at whole exponents only, and so no slope by the exponent.
    assert!(SecondJet::of(-2.0).powf(variable(3.0)).eps.re.is_nan());
}
