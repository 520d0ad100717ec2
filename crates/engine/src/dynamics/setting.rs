//! The numbers that go with a system.

use crate::numerics::Complex;

/// A system's coefficients, and the regular part of its signals.
#[derive(Debug, Clone, PartialEq)]
pub struct Setting {
    pub coefficients: Vec<f64>,
    /// The frequency of the regular part, in rad/s.
    pub frequency: f64,
    /// Signal i is Re[`amplitudes[i]` · exp(i·`frequency`·t)].
    pub amplitudes: Vec<Complex>,
}

impl Setting {
    pub fn has_regular_part(&self) -> bool {
        self.amplitudes
            .iter()
            .any(|amplitude| amplitude.norm_sqr() > 0.0)
    }

    /// Starts the regular part this phase later in its cycle.
    pub fn advance(&mut self, phase: f64) {
        let turn = Complex::from_polar(1.0, phase);
        for amplitude in &mut self.amplitudes {
            *amplitude *= turn;
        }
    }

    /// The regular part of each signal at `time`.
    #[inline]
    pub fn signals(&self, time: f64) -> impl Iterator<Item = f64> + '_ {
        let turn = Complex::from_polar(1.0, self.frequency * time);
        self.amplitudes
            .iter()
            .map(move |amplitude| (amplitude * turn).re)
    }
}
