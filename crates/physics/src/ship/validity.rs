//! The range in which a method holds.

use crate::warnings::Warnings;

/// A value that is outside its range by no more than rounding counts as inside.
const ROUNDING: f64 = 1e-9;

/// A quantity's range, and its value for this ship.
#[derive(Debug, Clone)]
struct Bound {
    name: &'static str,
    value: f64,
    low: f64,
    high: f64,
}

/// What a method was made for, and where this ship lies in that.
#[derive(Debug, Clone, Default)]
pub struct Validity {
    made_for: &'static str,
    bounds: Vec<Bound>,
}

impl Validity {
    /// Warns that the `method` which `key` chooses is used outside its range, if it is.
    pub fn warn_outside(&self, warnings: &Warnings, key: &str, method: &str) {
        if let Some(passed) = self.outside() {
            warnings.add(format!(
                "{key} = \"{method}\" is used outside its range: {passed}."
            ));
        }
    }

    pub fn of(made_for: &'static str) -> Self {
        Self {
            made_for,
            bounds: Vec::new(),
        }
    }

    /// Records a bound.
    pub fn with(mut self, name: &'static str, value: f64, range: [f64; 2]) -> Self {
        self.record(name, value, range);
        self
    }

    /// Records a bound, and returns the value held within it.
    pub fn clamp(&mut self, name: &'static str, value: f64, range: [f64; 2]) -> f64 {
        self.record(name, value, range);
        value.clamp(range[0], range[1])
    }

    fn record(&mut self, name: &'static str, value: f64, [low, high]: [f64; 2]) {
        self.bounds.push(Bound {
            name,
            value,
            low,
            high,
        });
    }

    /// The whole range, in words.
    pub fn range(&self) -> String {
        let mut words = self.made_for.to_owned();
        for bound in &self.bounds {
            words += &format!("; {} {} to {}", bound.name, bound.low, bound.high);
        }
        words
    }

    /// The bounds that this ship passes, in words.
    pub fn outside(&self) -> Option<String> {
        let mut passed = Vec::new();
        for bound in &self.bounds {
            if !(bound.low - ROUNDING..=bound.high + ROUNDING).contains(&bound.value) {
                passed.push(format!(
                    "{} is {:.4}, not {} to {}",
                    bound.name, bound.value, bound.low, bound.high
                ));
            }
        }
        (!passed.is_empty()).then(|| passed.join("; "))
    }
}
