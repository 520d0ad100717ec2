//! Roots and maxima of functions of one variable.

use super::spaced;

/// The bracket must halve within this many steps, or it is bisected.
const STEPS_TO_HALVE: usize = 4;
/// This allows more halvings than a number has bits.
const MOST_STEPS: usize = 300;
/// The share of an interval that a step of golden-section search cuts off: (3 − √5)/2.
const GOLDEN_CUT: f64 = 0.381_966;
/// These leave 2e-7 of the interval. Nearer to a maximum, the values differ only by rounding.
const GOLDEN_STEPS: usize = 32;

/// The root of `f` between `a` and `b` to within `tolerance`, or `None` when the ends have the same
/// sign.
///
/// The method is false position with the Illinois rule, and a bisection whenever that stalls.
pub fn bracketed(
    mut f: impl FnMut(f64) -> f64,
    mut a: f64,
    mut b: f64,
    tolerance: f64,
) -> Option<f64> {
    let mut at_a = f(a);
    let mut at_b = f(b);
    if at_a == 0.0 {
        return Some(a);
    }
    if at_b != 0.0 && (at_a.is_nan() || at_b.is_nan() || (at_a < 0.0) == (at_b < 0.0)) {
        return None;
    }
    // From here on `b` is the newest point, and `a` the other end of the bracket.
    let mut earlier_width = (b - a).abs();
    for step in 1..=MOST_STEPS {
        let width = (b - a).abs();
        if at_b == 0.0 || width <= tolerance {
            break;
        }
        let mut stalled = false;
        if step.is_multiple_of(STEPS_TO_HALVE) {
            stalled = width > 0.5 * earlier_width;
            earlier_width = width;
        }
        let mut x = b - at_b * (b - a) / (at_b - at_a);
        if stalled || !(a.min(b)..=a.max(b)).contains(&x) {
            x = 0.5 * (a + b);
        } else if (x - b).abs() < 0.5 * tolerance {
            // Stepping just past the root closes the bracket from the other side.
            x = b + (0.5 * tolerance).copysign(a - b);
        }
        let at_x = f(x);
        if at_x.is_nan() {
            return None;
        }
        if (at_x < 0.0) == (at_b < 0.0) {
            at_a *= 0.5;
        } else {
            a = b;
            at_a = at_b;
        }
        b = x;
        at_b = at_x;
    }
    Some(b)
}

/// The first point on the way from `from` to `to` at which `f` stops being positive, searched in
/// `steps` steps.
///
/// `f` is taken to be positive just past `from`, so the search may start on a root.
pub fn first_descent(
    mut f: impl FnMut(f64) -> f64,
    from: f64,
    to: f64,
    steps: usize,
) -> Option<f64> {
    let tolerance = 1e-12 * (to - from).abs();
    let just_past_start = from + 1e-6 * (to - from) / steps as f64;
    let mut before = just_past_start;
    for x in spaced(from, to, steps).skip(1) {
        if f(x) <= 0.0 {
            return Some(bracketed(&mut f, before, x, tolerance).unwrap_or(from));
        }
        before = x;
    }
    None
}

/// Where a function is greatest, and its value there.
#[derive(Debug, Clone, Copy)]
pub struct Maximum {
    pub at: f64,
    pub value: f64,
}

/// The maximum of `f` between `from` and `to`, by a scan in `steps` steps and then golden section.
pub fn maximum(mut f: impl FnMut(f64) -> f64, from: f64, to: f64, steps: usize) -> Maximum {
    let mut best = Maximum {
        at: from,
        value: f64::NEG_INFINITY,
    };
    for at in spaced(from, to, steps) {
        let value = f(at);
        if value > best.value {
            best = Maximum { at, value };
        }
    }
    let step = (to - from) / steps as f64;
    let mut low = (best.at - step).max(from);
    let mut high = (best.at + step).min(to);
    for _ in 0..GOLDEN_STEPS {
        let cut = GOLDEN_CUT * (high - low);
        if f(low + cut) < f(high - cut) {
            low += cut;
        } else {
            high -= cut;
        }
    }
    let at = 0.5 * (low + high);
    let value = f(at);
    if value > best.value {
        best = Maximum { at, value };
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;
    use std::f64::consts::{FRAC_PI_2, PI, SQRT_2};

    #[test]
    fn finds_smooth_flat_and_discontinuous_roots() {
        let smooth = bracketed(|x| x * x - 2.0, 0.0, 9.0, 1e-13);
        assert_near(smooth.unwrap(), SQRT_2, 1e-12);
        let flat = bracketed(|x| (x - 1.0).powi(9), -4.0, 3.0, 1e-9);
        assert_near(flat.unwrap(), 1.0, 1e-8);
        let jump = bracketed(|x| if x < 0.3 { -1e-9 } else { 5.0 }, 0.0, 1.0, 1e-9);
        assert_near(jump.unwrap(), 0.3, 1e-8);
        assert_eq!(bracketed(|x| x * x + 1.0, -1.0, 1.0, 1e-9), None);
    }

    #[test]
    fn finds_the_first_descent_and_the_top_of_a_sine() {
        assert_near(first_descent(f64::sin, 0.0, 10.0, 20).unwrap(), PI, 1e-10);
        assert_near(maximum(f64::sin, 0.0, 3.0, 7).at, FRAC_PI_2, 1e-6);
    }
}
