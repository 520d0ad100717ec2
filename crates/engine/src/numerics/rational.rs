//! Fits several frequency responses by rational functions that share their stable poles.
//!
//! Each is a constant plus, for every pair of poles, (a·ω0² + b·ω0·s)/(s² + 2ζω0·s + ω0²) at s = iω.
//! For given poles the factors follow by least squares. The poles come from a pattern search, which
//! keeps them within bounds.

use super::Complex;
use nalgebra::{DMatrix, DVector};

/// A pair with less damping would ring, and fit noise.
const LEAST_DAMPING: f64 = 0.15;
const FIRST_DAMPING: f64 = 0.6;
/// The search changes one logarithm of a frequency or a damping at a time: at first by this, and
/// then by half as much until the step is this small.
const FIRST_STEP: f64 = 0.4;
const LAST_STEP: f64 = 0.02;
const MOST_SWEEPS: usize = 60;
/// The sum of the squared factors counts with this share of the weights, which keeps nearly equal
/// pairs from cancelling each other with huge factors.
const RIDGE: f64 = 1e-7;

/// A pair of poles.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pair {
    /// ω0.
    pub frequency: f64,
    /// ζ. Above 1 the poles are real.
    pub damping: f64,
}

impl Pair {
    /// The two functions that it adds to the fit.
    pub fn shapes(&self, frequency: f64) -> [Complex; 2] {
        let s = Complex::new(0.0, frequency / self.frequency);
        let first = 1.0 / (s * s + 2.0 * self.damping * s + 1.0);
        [first, s * first]
    }

    /// The least and the greatest magnitude of its poles.
    pub fn rates(&self) -> [f64; 2] {
        let spread = match self.damping {
            ..=1.0 => 1.0,
            damping => damping + (damping * damping - 1.0).sqrt(),
        };
        [self.frequency / spread, self.frequency * spread]
    }
}

/// One response at each of the frequencies, and how much its error counts there.
pub struct Response {
    pub values: Vec<Complex>,
    pub weights: Vec<f64>,
}

/// What is to be fitted.
pub struct Responses {
    pub frequencies: Vec<f64>,
    pub all: Vec<Response>,
    /// The least and the greatest magnitude that a pole may have.
    pub rates: [f64; 2],
}

pub struct Fit {
    pub pairs: Vec<Pair>,
    /// For each response: the constant, and then a and b of each pair.
    pub factors: Vec<DVector<f64>>,
    /// The sum of the squared, weighted errors.
    misfit: f64,
}

/// The functions that the factors multiply.
pub fn shapes(pairs: &[Pair], frequency: f64) -> Vec<Complex> {
    let of_pairs = pairs.iter().flat_map(|pair| pair.shapes(frequency));
    [1.0.into()].into_iter().chain(of_pairs).collect()
}

impl Responses {
    fn with_poles(&self, pairs: Vec<Pair>) -> Option<Fit> {
        let size = 1 + 2 * pairs.len();
        let shapes: Vec<_> = (self.frequencies.iter())
            .map(|&at| shapes(&pairs, at))
            .collect();
        let mut factors = Vec::new();
        let mut misfit = 0.0;
        for Response { values, weights } in &self.all {
            let total_weight: f64 = weights.iter().map(|weight| weight * weight).sum();
            let mut normal = DMatrix::identity(size, size) * RIDGE * total_weight;
            let mut projected = DVector::zeros(size);
            for ((shapes, value), weight) in shapes.iter().zip(values).zip(weights) {
                for (row, shape) in shapes.iter().enumerate() {
                    let weighted = shape.conj() * weight * weight;
                    projected[row] += (weighted * value).re;
                    for column in 0..=row {
                        normal[(row, column)] += (weighted * shapes[column]).re;
                    }
                }
                misfit += (weight * value).norm_sqr();
            }
            // The decomposition reads only the lower triangle.
            let solved = normal.cholesky()?.solve(&projected);
            misfit -= solved.dot(&projected);
            factors.push(solved);
        }
        misfit.is_finite().then_some(Fit {
            pairs,
            factors,
            misfit,
        })
    }

    fn allows(&self, pair: &Pair) -> bool {
        let [slowest, fastest] = pair.rates();
        pair.damping >= LEAST_DAMPING && slowest >= self.rates[0] && fastest <= self.rates[1]
    }

    /// The best of the fits in which one number of one pair differs from `fit`'s by this factor.
    fn improved(&self, mut fit: Fit, factor: f64) -> Fit {
        for index in 0..fit.pairs.len() {
            let changes = [
                (factor, 1.0),
                (1.0 / factor, 1.0),
                (1.0, factor),
                (1.0, 1.0 / factor),
            ];
            for (on_frequency, on_damping) in changes {
                let mut pairs = fit.pairs.clone();
                pairs[index].frequency *= on_frequency;
                pairs[index].damping *= on_damping;
                if self.allows(&pairs[index])
                    && let Some(trial) = self.with_poles(pairs)
                    && trial.misfit < fit.misfit
                {
                    fit = trial;
                }
            }
        }
        fit
    }

    /// The fit with so many pairs of poles. There is none if the responses are not finite.
    pub fn fit(&self, count: usize) -> Option<Fit> {
        // The pairs start evenly spread over the upper part of the logarithmic range.
        let [slowest, fastest] = self.rates;
        let start = |index: usize| Pair {
            frequency: fastest
                * (slowest / fastest).powf(0.7 * (index as f64 + 0.5) / count as f64),
            damping: FIRST_DAMPING,
        };
        let mut fit = self.with_poles((0..count).map(start).collect())?;
        let mut step = FIRST_STEP;
        for _ in 0..MOST_SWEEPS {
            let before = fit.misfit;
            fit = self.improved(fit, step.exp());
            if fit.misfit == before {
                step *= 0.5;
            }
            if step < LAST_STEP {
                break;
            }
        }
        Some(fit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::spaced;

    #[test]
    fn it_finds_a_rational_function_again() {
        let exact = |frequency: f64| {
            let s = Complex::new(0.0, frequency);
            2.0 + (0.3 + s) / (s * s + 0.4 * s + 0.25) - 1.5 / (s * s + 2.0 * s + 3.0)
        };
        let frequencies: Vec<f64> = spaced(0.05, 4.0, 60).collect();
        let responses = Responses {
            all: vec![Response {
                values: frequencies.iter().map(|&at| exact(at)).collect(),
                weights: vec![1.0; frequencies.len()],
            }],
            frequencies,
            rates: [0.1, 5.0],
        };
        let fit = responses.fit(2).unwrap();
        for frequency in spaced(0.0, 6.0, 37) {
            let parts = shapes(&fit.pairs, frequency)
                .into_iter()
                .zip(&fit.factors[0]);
            let fitted: Complex = parts.map(|(shape, factor)| shape * factor).sum();
            assert!((fitted - exact(frequency)).norm() < 0.05, "{:?}", fit.pairs);
        }
    }
}
