//! Roll damping per unit inertia: 2μ·p + β·p|p| + δ·p³ at the roll rate p.

/// The three damping coefficients.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Damping {
    /// μ = ζ·ω0, in 1/s.
    pub linear: f64,
    /// β, in 1/rad.
    pub quadratic: f64,
    /// δ, in s/rad².
    pub cubic: f64,
}
