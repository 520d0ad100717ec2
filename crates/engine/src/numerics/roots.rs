//! Roots and maxima of functions of one variable.

/// The root of `f` between `a` and `b` to within `tolerance`, or `None` when the ends have the same sign.
///
/// False position with the Illinois rule, and a bisection whenever three steps fail to halve the bracket.
pub fn bracketed(
    mut f: impl FnMut(f64) -> f64,
    mut a: f64,
    mut b: f64,
    tolerance: f64,
) -> Option<f64> {
    let (mut fa, mut fb) = (f(a), f(b));
    if fa == 0.0 {
        return Some(a);
    }
    if fb != 0.0 && (fa.is_nan() || fb.is_nan() || (fa < 0.0) == (fb < 0.0)) {
        return None;
    }
    let mut earlier_width = (b - a).abs();
    for step in 1..=300 {
        let width = (b - a).abs();
        if fb == 0.0 || width <= tolerance {
            break;
        }
        let mut x = b - fb * (b - a) / (fb - fa);
        let stalled = step % 4 == 0 && width > 0.5 * std::mem::replace(&mut earlier_width, width);
        if stalled || !(a.min(b)..=a.max(b)).contains(&x) {
            x = 0.5 * (a + b);
        } else if (x - b).abs() < 0.5 * tolerance {
            x = b + (0.5 * tolerance).copysign(a - b);
        }
        let fx = f(x);
        if fx.is_nan() {
            return None;
        }
        if (fx < 0.0) == (fb < 0.0) {
            fa *= 0.5;
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (x, fx);
    }
    Some(b)
}

/// The first point on the way from `from` to `to` at which `f` stops being positive, searched in `steps` steps.
///
/// `f` is taken to be positive just past `from`, so the search may start on a root.
pub fn first_descent(
    mut f: impl FnMut(f64) -> f64,
    from: f64,
    to: f64,
    steps: usize,
) -> Option<f64> {
    let tolerance = 1e-12 * (to - from).abs();
    let mut before = from + 1e-6 * (to - from) / steps as f64;
    for x in super::spaced(from, to, steps).skip(1) {
        if f(x) <= 0.0 {
            return Some(bracketed(&mut f, before, x, tolerance).unwrap_or(from));
        }
        before = x;
    }
    None
}

/// Where `f` is greatest between `from` and `to`, and its value there: a scan in `steps` steps, then golden section.
pub fn maximum(mut f: impl FnMut(f64) -> f64, from: f64, to: f64, steps: usize) -> (f64, f64) {
    let scanned = super::spaced(from, to, steps).map(|x| (x, f(x)));
    let best = scanned.fold((from, f64::NEG_INFINITY), |best, next| {
        if next.1 > best.1 { next } else { best }
    });
    let step = (to - from) / steps as f64;
    let (mut a, mut b) = ((best.0 - step).max(from), (best.0 + step).min(to));
    for _ in 0..32 {
        let inner = 0.381_966 * (b - a);
        if f(a + inner) < f(b - inner) {
            a += inner
        } else {
            b -= inner
        }
    }
    let refined = (0.5 * (a + b), f(0.5 * (a + b)));
    if refined.1 > best.1 { refined } else { best }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    #[test]
    fn finds_smooth_flat_and_discontinuous_roots() {
        assert_near(
            bracketed(|x| x * x - 2.0, 0.0, 9.0, 1e-13).unwrap(),
            2f64.sqrt(),
            1e-12,
        );
        assert_near(
            bracketed(|x| (x - 1.0).powi(9), -4.0, 3.0, 1e-9).unwrap(),
            1.0,
            1e-8,
        );
        assert_near(
            bracketed(|x| if x < 0.3 { -1e-9 } else { 5.0 }, 0.0, 1.0, 1e-9).unwrap(),
            0.3,
            1e-8,
        );
        assert_eq!(bracketed(|x| x * x + 1.0, -1.0, 1.0, 1e-9), None);
        assert_near(
            first_descent(f64::sin, 0.0, 10.0, 20).unwrap(),
            std::f64::consts::PI,
            1e-10,
        );
        assert_near(
            maximum(f64::sin, 0.0, 3.0, 7).0,
            std::f64::consts::FRAC_PI_2,
            1e-6,
        );
    }
}
