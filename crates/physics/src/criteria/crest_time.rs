//! Pure loss of stability by the time on a following crest, after Andrei, Lamba and Hanzu Pazara.

use crate::constants::GRAVITY;
use crate::sea::wave_frequency;

/// Equations (18) and (19): how long a following wave takes to move `span` along the ship. It is
/// infinite for a ship that keeps pace with the wave.
pub fn time_on_crest(span: f64, wave_length: f64, speed: f64) -> f64 {
    let celerity = GRAVITY / wave_frequency(wave_length);
    span / (celerity - speed).abs()
}

/// The roll while a wave passes: φ'' + 2ρ·φ' + ωφ²·(1 − ξ·cos ωe·t)·φ = 0.
///
/// ξ is more than 1, so that GM is negative for a while.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
    /// ωφ, the natural frequency at the mean GM on the wave.
    pub frequency: f64,
    /// ρ, the linear damping in 1/s.
    pub damping: f64,
    /// ξ, half the range of GM as a share of its mean.
    pub variation: f64,
    /// ωe.
    pub encounter_frequency: f64,
}

impl Passage {
    /// The phase before the crest at which GM turns negative.
    pub fn half_phase(&self) -> f64 {
        self.variation.recip().acos()
    }

    /// How long GM is negative. This is twice equation (8), which counts only from the crest on.
    pub fn negative_time(&self) -> f64 {
        2.0 * self.half_phase() / self.encounter_frequency
    }

    /// Equation (16): ε, the mean stiffness while GM is negative.
    pub fn stiffness(&self) -> f64 {
        self.frequency.powi(2) * (1.0 - (self.variation.powi(2) - 1.0).sqrt() / self.half_phase())
    }

    /// Equation (13): the time in which the heel grows from rest at `initial` to `critical`.
    pub fn critical_time(&self, initial: f64, critical: f64) -> f64 {
        // The heel soon follows the growing solution alone, whose rate is `root` − ρ.
        let root = (self.damping.powi(2) - self.stiffness()).sqrt();
        (critical / initial * 2.0 * root / (self.damping + root)).ln() / (root - self.damping)
    }
}
