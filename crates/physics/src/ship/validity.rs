//! The range in which a method holds.

/// A quantity, its value for this ship, and its range.
type Bound = (&'static str, f64, [f64; 2]);

/// What a method was made for, and where this ship lies in that.
#[derive(Debug, Clone, Default)]
pub struct Validity {
    made_for: &'static str,
    bounds: Vec<Bound>,
}

impl Validity {
    pub fn of(made_for: &'static str) -> Self {
        Self {
            made_for,
            bounds: Vec::new(),
        }
    }

    pub fn with(mut self, name: &'static str, value: f64, range: [f64; 2]) -> Self {
        self.bounds.push((name, value, range));
        self
    }

    /// Records a bound, and returns the value held within it.
    pub fn clamp(&mut self, name: &'static str, value: f64, range: [f64; 2]) -> f64 {
        self.bounds.push((name, value, range));
        value.clamp(range[0], range[1])
    }

    /// The whole range, in words.
    pub fn range(&self) -> String {
        let bounds = self
            .bounds
            .iter()
            .map(|(name, _, [low, high])| format!("; {name} {low} to {high}"));
        format!("{}{}", self.made_for, bounds.collect::<String>())
    }

    /// The bounds that this ship passes, in words.
    pub fn outside(&self) -> Option<String> {
        let passed = self
            .bounds
            .iter()
            .filter(|(_, value, [low, high])| !(low - 1e-9..=high + 1e-9).contains(value));
        let words: Vec<String> = passed
            .map(|(name, value, [low, high])| format!("{name} is {value:.4}, not {low} to {high}"))
            .collect();
        (!words.is_empty()).then(|| words.join("; "))
    }
}
