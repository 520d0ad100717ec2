//! Two-sided 95 % confidence intervals.

use super::roots::bracketed;
use statrs::function::{beta::beta_reg, gamma::gamma_lr};

/// The probability left out on each side.
const TAIL: f64 = 0.025;
/// The normal quantile that leaves that tail.
pub const NORMAL_QUANTILE: f64 = 1.959_963_984_540_054;

/// Where the distribution function `cdf` reaches `level`, searched on a logarithmic scale up to `most`.
fn quantile(cdf: impl Fn(f64) -> f64, level: f64, most: f64) -> f64 {
    bracketed(
        |log| cdf(log.exp().min(most)) - level,
        -40.0,
        most.ln(),
        1e-12,
    )
    .map_or(most, f64::exp)
    .min(most)
}

/// Beyond this shape the incomplete beta and gamma functions converge slowly, and their normal limits are good to 1e-4.
const LARGE_COUNT: f64 = 2e4;

fn beta_quantile(a: f64, b: f64, level: f64) -> f64 {
    if a.min(b) > LARGE_COUNT {
        let mean = a / (a + b);
        return mean
            + NORMAL_QUANTILE.copysign(level - 0.5) * (mean * (1.0 - mean) / (a + b + 1.0)).sqrt();
    }
    quantile(|p| beta_reg(a, b, p), level, 1.0)
}

fn gamma_quantile(shape: f64, level: f64) -> f64 {
    if shape > LARGE_COUNT {
        let spread = 1.0 / (9.0 * shape);
        return shape
            * (1.0 - spread + NORMAL_QUANTILE.copysign(level - 0.5) * spread.sqrt()).powi(3);
    }
    quantile(|x| gamma_lr(shape, x), level, 2.0 * shape + 50.0)
}

/// The interval of a weighted sum of Poisson counts, given as weight and count (Fay and Feuer, 1997).
pub fn weighted_interval(counts: &[(f64, u64)]) -> [f64; 2] {
    let moment = |order: i32| {
        counts
            .iter()
            .map(|&(weight, count)| weight.powi(order) * count as f64)
            .sum::<f64>()
    };
    let end = |mean: f64, variance: f64, level: f64| {
        if mean > 0.0 {
            gamma_quantile(mean * mean / variance, level) * variance / mean
        } else {
            0.0
        }
    };
    let heaviest = super::largest(counts.iter().map(|count| count.0));
    [
        end(moment(1), moment(2), TAIL),
        end(
            moment(1) + heaviest,
            moment(2) + heaviest * heaviest,
            1.0 - TAIL,
        ),
    ]
}

/// The interval of the mean of at least two independent estimates, none negative and some positive.
///
/// Such estimates are skewed, and a sample that lacks the rare large ones also understates its own scatter. So the
/// interval is Student's on a logarithmic scale, with its upper end corrected for the skewness of a log-normal.
pub fn skewed_mean_interval(estimates: &[f64]) -> [f64; 2] {
    let (count, mean) = (estimates.len() as f64, super::mean(estimates));
    let scatter =
        super::signal::standard_deviation(estimates) / mean * (count / (count - 1.0)).sqrt();
    let freedom = count - 1.0;
    let student = (freedom
        * (1.0 / quantile(|x| beta_reg(0.5 * freedom, 0.5, x), 2.0 * TAIL, 1.0) - 1.0))
        .sqrt();
    let (error, skewness) = (scatter / count.sqrt(), scatter * (3.0 + scatter * scatter));
    let correction = (skewness * (2.0 * student * student + 1.0) / (6.0 * count.sqrt())
        - 0.5 * student * student * error)
        .max(0.0);
    [
        mean * (-student * error).exp(),
        mean * ((student + correction.min(student)) * error).exp(),
    ]
}

/// The Clopper-Pearson interval of a probability, from `events` in `trials`.
pub fn probability_interval(events: u64, trials: u64) -> [f64; 2] {
    let (k, rest) = (events as f64, (trials - events) as f64);
    [
        if events == 0 {
            0.0
        } else {
            beta_quantile(k, rest + 1.0, TAIL)
        },
        if events == trials {
            1.0
        } else {
            beta_quantile(k + 1.0, rest, 1.0 - TAIL)
        },
    ]
}

/// The chi-square interval of a Poisson rate, from `events` in a fixed `exposure`: 2N and 2N + 2 degrees of freedom.
pub fn rate_interval(events: u64, exposure: f64) -> [f64; 2] {
    let k = events as f64;
    [
        if events == 0 {
            0.0
        } else {
            gamma_quantile(k, TAIL) / exposure
        },
        gamma_quantile(k + 1.0, 1.0 - TAIL) / exposure,
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_relative;

    #[test]
    fn meets_closed_forms_and_tables() {
        assert_relative(
            probability_interval(0, 100)[1],
            1.0 - 0.025f64.powf(0.01),
            1e-9,
        );
        assert_relative(probability_interval(0, 100_000_000)[1], 3.688_879e-8, 1e-5);
        let [low, high] = probability_interval(5, 20);
        assert_relative(low, 0.086_571, 1e-4);
        assert_relative(high, 0.491_046, 1e-4);
        assert_relative(rate_interval(5, 5.0)[0], 0.324_70, 1e-4);
        assert_relative(rate_interval(19, 20.0)[1], 1.483_54, 1e-4);
    }

    #[test]
    fn the_large_count_limit_joins_the_exact_interval() {
        let (exact, limit) = (
            probability_interval(19_990, 1_000_000),
            probability_interval(20_010, 1_000_000),
        );
        assert_relative(limit[1] - limit[0], exact[1] - exact[0], 2e-3);
        let (exact, limit) = (rate_interval(19_990, 1.0), rate_interval(20_010, 1.0));
        assert_relative(limit[1] - limit[0], exact[1] - exact[0], 2e-3);
    }
}
