//! Many smooth functions of a frequency, from their values at a few frequencies.

use super::{Complex, spaced};

/// The values of all functions at one frequency.
pub type Values = Vec<Complex>;

/// `intervals` + 1 frequencies from `low` to `high`, whose square roots are evenly spaced.
pub fn frequencies([low, high]: [f64; 2], intervals: usize) -> Vec<f64> {
    let roots = spaced(low.sqrt(), high.sqrt(), intervals);
    // Rounding must not take an end outside the range.
    roots.map(|root| (root * root).clamp(low, high)).collect()
}

/// Lagrange's weights of four even nodes, at `t` spaces past the first.
fn cubic_weights(t: f64) -> [f64; 4] {
    [
        -(t - 1.0) * (t - 2.0) * (t - 3.0) / 6.0,
        t * (t - 2.0) * (t - 3.0) / 2.0,
        -t * (t - 1.0) * (t - 3.0) / 2.0,
        t * (t - 1.0) * (t - 2.0) / 6.0,
    ]
}

/// The first of the four [`frequencies`] that lie around `frequency`, and their weights in a cubic.
/// A frequency outside the band counts as its nearer end.
pub fn stencil([low, high]: [f64; 2], intervals: usize, frequency: f64) -> (usize, [f64; 4]) {
    let share = (frequency.sqrt() - low.sqrt()) / (high.sqrt() - low.sqrt());
    let place = intervals as f64 * share.clamp(0.0, 1.0);
    let first = (place as usize).clamp(1, intervals - 2) - 1;
    (first, cubic_weights(place - first as f64))
}

/// The functions at each of the ascending, positive `wanted` frequencies.
///
/// `exact` is called at most `intervals` + 1 times, and cubics give the rest. There must be at
/// least three intervals.
pub fn resampled(wanted: &[f64], intervals: usize, exact: &dyn Fn(f64) -> Values) -> Vec<Values> {
    if wanted.len() <= intervals + 1 || wanted[0] == wanted[wanted.len() - 1] {
        return wanted.iter().map(|&frequency| exact(frequency)).collect();
    }
    let low = wanted[0];
    let high = wanted[wanted.len() - 1];
    let nodes = frequencies([low, high], intervals);
    let known: Vec<Values> = nodes.into_iter().map(exact).collect();

    let interpolated = |frequency: &f64| {
        let (first, weights) = stencil([low, high], intervals, *frequency);
        let mut values = vec![Complex::default(); known[0].len()];
        for (at_node, weight) in known[first..].iter().zip(weights) {
            for (value, known) in values.iter_mut().zip(at_node) {
                *value += weight * known;
            }
        }
        values
    };
    wanted.iter().map(interpolated).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_is_of_fourth_order() {
        let wave = |frequency: f64| Complex::from_polar(1.0, frequency * frequency);
        let wanted: Vec<f64> = spaced(0.2, 2.0, 500).collect();
        let worst = |intervals: usize| {
            let found = resampled(&wanted, intervals, &|frequency| vec![wave(frequency)]);
            let errors = found.iter().zip(&wanted);
            let errors = errors.map(|(values, &frequency)| (values[0] - wave(frequency)).norm());
            errors.fold(0.0, f64::max)
        };
        assert!(worst(40) < 1e-3, "{}", worst(40));
        assert!((13.0..19.0).contains(&(worst(40) / worst(80))));
    }
}
