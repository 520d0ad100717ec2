//! The effective wave slope coefficient r(ω): the wave's roll moment as a share of weight · GM · slope.

/// r(ω) by one method.
#[derive(Debug, Clone)]
pub enum WaveSlope {
    /// The same at every frequency.
    Constant(f64),
}

impl WaveSlope {
    pub fn at(&self, _frequency: f64) -> f64 {
        match self {
            Self::Constant(coefficient) => *coefficient,
        }
    }
}
