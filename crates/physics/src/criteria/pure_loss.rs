//! Pure loss of stability in MSC.1/Circ.1627.

use crate::numerics::{interpolation::linear, roots::first_descent};

/// The criterion applies above this Froude number.
pub const FROUDE: f64 = 0.24;
/// The wave steepness of Level 1.
pub const STEEPNESS: f64 = 0.0334;
/// The least GM on that wave, in metres.
pub const LEAST_GM: f64 = 0.05;
/// The greatest CR1 and the greatest CR2.
pub const STANDARD: f64 = 0.06;
/// The least angle of vanishing stability, in degrees.
pub const VANISHING_DEG: f64 = 30.0;

/// Steps in the search for a crossing of the GZ curve, which makes them a degree wide at most.
const SEARCH_STEPS: usize = 180;

/// The greatest stable heel, in degrees.
pub fn heel_limit(passengers: bool) -> f64 {
    if passengers { 15.0 } else { 25.0 }
}

/// The heeling lever on a wave of this steepness.
pub fn lever(steepness: f64, draught: f64, froude: f64) -> f64 {
    8.0 * steepness * draught * froude * froude
}

/// The angles that CR1 and CR2 judge, in radians.
#[derive(Debug, Clone, Copy)]
pub struct Angles {
    /// The angle of vanishing stability.
    pub vanishing: f64,
    /// The stable heel under the heeling lever.
    pub stable_heel: f64,
}

/// The angles of a GZ curve that is tabulated from upright on.
///
/// A curve that is never positive vanishes at upright, and one that never meets the heeling lever
/// heels to its end.
pub fn angles(heels: &[f64], levers: &[f64], heeling_lever: f64) -> Angles {
    let gz = |heel: f64| linear(heels, levers, heel);
    let end = heels[heels.len() - 1];
    // With an angle of loll the curve starts negative, and vanishes only after it has risen.
    let vanishing = match (1..heels.len()).find(|&index| levers[index] > 0.0) {
        Some(positive) => first_descent(gz, heels[positive], end, SEARCH_STEPS).unwrap_or(end),
        None => 0.0,
    };
    let net_heeling = |heel: f64| heeling_lever - gz(heel);
    Angles {
        vanishing,
        stable_heel: first_descent(net_heeling, 0.0, end, SEARCH_STEPS).unwrap_or(end),
    }
}
