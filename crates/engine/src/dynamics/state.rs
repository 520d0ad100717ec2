//! How a system describes its states.

/// The index of the state that is watched for failure.
pub const WATCHED: usize = 0;
/// The index of that state's rate.
pub const RATE: usize = 1;

/// The unit in which the equations hold a state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Metre,
    MetrePerSecond,
    Radian,
    RadianPerSecond,
    /// A pure number.
    One,
}

/// One state of a system.
#[derive(Debug, Clone, PartialEq)]
pub struct State {
    /// In lower case with underscores, as results will name it.
    pub name: String,
    pub unit: Unit,
    /// Its usual size, beside a watched state of size 1. Continuation measures steps by it.
    pub scale: f64,
    /// Its value at the start of a run, unless the run is given another.
    pub start: f64,
    /// Whether results show it. A rate or an auxiliary state is not shown.
    pub is_shown: bool,
}

impl State {
    /// A state that starts at zero and is shown.
    pub fn new(name: &str, unit: Unit, scale: f64) -> Self {
        Self {
            name: name.to_owned(),
            unit,
            scale,
            start: 0.0,
            is_shown: true,
        }
    }

    /// This state followed by its rate, for a motion that oscillates at about `frequency`.
    pub fn with_rate(self, frequency: f64) -> [Self; 2] {
        let unit = match self.unit {
            Unit::Metre => Unit::MetrePerSecond,
            Unit::Radian => Unit::RadianPerSecond,
            Unit::MetrePerSecond | Unit::RadianPerSecond | Unit::One => Unit::One,
        };
        let rate = Self {
            name: format!("{}_rate", self.name),
            unit,
            scale: self.scale * frequency,
            start: 0.0,
            is_shown: false,
        };
        [self, rate]
    }
}
