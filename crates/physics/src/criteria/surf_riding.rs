//! Surf-riding at Level 1 of MSC.1/Circ.1627. It is enough to meet one of the two limits.

/// In metres.
pub const LEAST_LENGTH: f64 = 200.0;
pub const GREATEST_FROUDE: f64 = 0.3;
