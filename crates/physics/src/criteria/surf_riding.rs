//! Surf-riding at Level 1 of MSC.1/Circ.1627. It is enough to meet one of the two limits.

/// A ship of this length in metres, or longer, is not vulnerable.
pub const LEAST_LENGTH: f64 = 200.0;
/// A ship at this Froude number, or slower, is not vulnerable.
pub const GREATEST_FROUDE: f64 = 0.3;
