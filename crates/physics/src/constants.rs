//! Physical constants, in SI units.

/// Acceleration of gravity in m/s².
pub const GRAVITY: f64 = 9.81;
/// Density of sea water in kg/m³.
pub const WATER_DENSITY: f64 = 1025.0;
/// Density of air in kg/m³.
pub const AIR_DENSITY: f64 = 1.222;
/// One knot in m/s.
pub const KNOT: f64 = 1852.0 / 3600.0;
