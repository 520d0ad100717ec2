//! The sine and the cosine of lanes, to a few units in the last place.
//!
//! There are three tiers. A sine within a right angle is one inlined polynomial. Other angles are
//! reduced to ±π/4 in vectors, out of line. Huge ones go to the standard library, lane by lane.

use super::{LANES, Lanes};
use crate::numerics::real::Real;
use pulp::Simd;
use std::f32::consts::FRAC_PI_2;
use std::f64::consts::FRAC_2_PI;

const RIGHT_ANGLE_SQUARED: f32 = FRAC_PI_2 * FRAC_PI_2;

/// π/2 as a sum, for the reduction of Cody and Waite. All parts but the last have at most nine
/// bits, so their products with a count of right angles are exact even where they are not fused.
const RIGHT_ANGLE_PARTS: [f64; 4] = [
    201.0 / 128.0,
    507.0 / 1_048_576.0,
    337.0 / 1_073_741_824.0,
    6.077_100_506_506_192e-11,
];

/// Up to this angle the rounding of the last part stays far below that of the result, except right
/// beside a zero of the function.
const MOST_REDUCED: f32 = 8192.0;

#[derive(Clone, Copy, PartialEq)]
enum Function {
    Sine,
    Cosine,
}

impl<S: Simd> Lanes<S> {
    /// The sine of angles that are known to lie within ±π/2, by its Taylor series.
    ///
    /// Random numbers and stored results depend on every bit of it.
    #[inline(always)]
    pub(in crate::numerics) fn sin_within_right_angle(self) -> Self {
        self * (self * self).polynomial([
            -1.0 / 39_916_800.0,
            1.0 / 362_880.0,
            -1.0 / 5040.0,
            1.0 / 120.0,
            -1.0 / 6.0,
            1.0,
        ])
    }
}

#[inline(always)]
pub fn sin<S: Simd>(angle: Lanes<S>) -> Lanes<S> {
    if !(angle * angle).any_above(RIGHT_ANGLE_SQUARED) {
        return angle.sin_within_right_angle();
    }
    // The call needs its lanes in memory. Copying them vector by vector, there and back, lets the
    // common path keep its own in registers.
    let simd = angle.simd;
    let mut copy = each_vector!(|simd, vector = angle| vector);
    sin_of_wide_angles(&mut copy);
    each_vector!(|simd, vector = copy| vector)
}

#[cold]
#[inline(never)]
fn sin_of_wide_angles<S: Simd>(angle: &mut Lanes<S>) {
    *angle = of_any_angle(Function::Sine, *angle);
}

#[inline(always)]
pub fn cos<S: Simd>(angle: Lanes<S>) -> Lanes<S> {
    of_any_angle(Function::Cosine, angle)
}

#[inline(never)]
fn of_any_angle<S: Simd>(function: Function, angle: Lanes<S>) -> Lanes<S> {
    let simd = angle.simd;
    let values = simd.vectorize(OfAnyAngle {
        function,
        angles: &angle.values,
    });
    Lanes { values, simd }
}

struct OfAnyAngle<'a> {
    function: Function,
    angles: &'a [f32; LANES],
}

impl pulp::WithSimd for OfAnyAngle<'_> {
    type Output = [f32; LANES];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let angle = Lanes {
            values: *self.angles,
            simd,
        };
        let mut result = by_reduction(self.function, angle);
        if self.function == Function::Sine {
            // A small angle gets the same bits whether or not its neighbours are wide.
            let limit = angle.constant(RIGHT_ANGLE_SQUARED.into());
            result = limit.if_less(angle * angle, result, angle.sin_within_right_angle());
        }
        if angle.abs().any_above(MOST_REDUCED) {
            redo_huge_angles(self.function, self.angles, &mut result.values);
        }
        result.values
    }
}

#[inline(always)]
fn by_reduction<S: Simd>(function: Function, angle: Lanes<S>) -> Lanes<S> {
    let mut right_angles = (angle * FRAC_2_PI).round();
    let mut rest = angle;
    for part in RIGHT_ANGLE_PARTS {
        rest = rest.minus_product(right_angles, angle.constant(part));
    }
    if function == Function::Cosine {
        right_angles = right_angles + 1.0;
    }
    let sine = rest.sin_within_right_angle();
    let cosine = (rest * rest).polynomial([
        -1.0 / 3_628_800.0,
        1.0 / 40_320.0,
        -1.0 / 720.0,
        1.0 / 24.0,
        -0.5,
        1.0,
    ]);
    // In the quadrants 0 to 3, the sine of the angle is sin, cos, −sin and −cos of the rest.
    let turns = ((right_angles - 1.5) * 0.25).round();
    let quadrant = right_angles - turns * 4.0;
    let one = angle.constant(1.0);
    let value = (quadrant - 2.0).abs().if_equal(one, cosine, sine);
    one.if_less(quadrant, -value, value)
}

#[cold]
#[inline(never)]
fn redo_huge_angles(function: Function, angles: &[f32; LANES], results: &mut [f32; LANES]) {
    for (&angle, result) in angles.iter().zip(results) {
        if angle.abs() > MOST_REDUCED {
            *result = match function {
                Function::Sine => f64::from(angle).sin() as f32,
                Function::Cosine => f64::from(angle).cos() as f32,
            };
        }
    }
}
