//! The fixed time steps of a run.

/// The share of a step by which a time may pass a whole number of steps through rounding alone.
const ROUNDING: f64 = 1e-9;
/// A peak is found from three samples, which takes two steps.
const FEWEST_STEPS: f64 = 2.0;

/// The fixed time steps of a run.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// In seconds.
    pub step: f64,
    /// The steps before anything is counted.
    pub warm_up: usize,
    /// The steps after that.
    pub counted: usize,
}

impl Schedule {
    /// Steps no longer than `longest` that end exactly on `duration`, after at least `warm_up`
    /// seconds.
    pub fn new(longest: f64, warm_up: f64, duration: f64) -> Self {
        let counted = (duration / longest - ROUNDING).ceil().max(FEWEST_STEPS);
        let step = duration / counted;
        Self {
            step,
            warm_up: (warm_up / step - ROUNDING).ceil() as usize,
            counted: counted as usize,
        }
    }

    /// All steps, warm-up included.
    pub fn steps(&self) -> usize {
        self.warm_up.saturating_add(self.counted)
    }

    /// The warm-up in seconds.
    pub fn warm_up_time(&self) -> f64 {
        self.warm_up as f64 * self.step
    }

    /// The counted time in seconds.
    pub fn duration(&self) -> f64 {
        self.counted as f64 * self.step
    }

    /// The whole time in hours, warm-up included.
    pub fn hours(&self) -> f64 {
        self.steps() as f64 * self.step / 3600.0
    }
}
