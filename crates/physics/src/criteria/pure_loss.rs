//! Pure loss of stability in MSC.1/Circ.1627.

use crate::numerics::{interpolation::linear, roots::first_descent};

/// The criterion applies above this Froude number.
pub const FROUDE: f64 = 0.24;
/// The wave steepness of Level 1, and the least GM on that wave.
pub const STEEPNESS: f64 = 0.0334;
pub const LEAST_GM: f64 = 0.05;
/// Of both CR1 and CR2.
pub const STANDARD: f64 = 0.06;
/// The least angle of vanishing stability, in degrees.
pub const VANISHING_DEG: f64 = 30.0;

/// The greatest stable heel, in degrees.
pub fn heel_limit(passengers: bool) -> f64 {
    if passengers { 15.0 } else { 25.0 }
}

/// The heeling lever on a wave of this steepness.
pub fn lever(steepness: f64, draught: f64, froude: f64) -> f64 {
    8.0 * steepness * draught * froude * froude
}

/// The angle of vanishing stability and the stable heel under `lever`, for a GZ curve from upright on.
///
/// A curve that is never positive vanishes at upright, and one that never meets the lever heels to its end.
pub fn angles(heels: &[f64], levers: &[f64], lever: f64) -> [f64; 2] {
    let (gz, end) = (
        |heel: f64| linear(heels, levers, heel),
        heels[heels.len() - 1],
    );
    let positive = heels
        .iter()
        .zip(levers)
        .skip(1)
        .find(|point| *point.1 > 0.0);
    let vanishing = positive.map_or(0.0, |(&from, _)| {
        first_descent(gz, from, end, 180).unwrap_or(end)
    });
    [
        vanishing,
        first_descent(|heel| lever - gz(heel), 0.0, end, 180).unwrap_or(end),
    ]
}
