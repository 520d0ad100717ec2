//! Places on board at which lateral acceleration matters.

use crate::constants::GRAVITY;
use crate::numerics::real::Real;

/// A named place.
#[derive(Debug, Clone)]
pub struct Place {
    pub name: String,
    /// In metres above the roll axis, which lies midway between G and the waterline.
    pub height: f64,
    /// The IMO allowance k_L for sway, yaw and pitch towards the ship's ends.
    pub end_factor: f64,
    /// In metres from amidships.
    pub forward: f64,
    pub above_keel: f64,
}

/// k_L at a share of the length from the aft end.
pub fn end_factor(share: f64) -> f64 {
    match share {
        ..0.2 => 1.125 - 0.625 * share,
        ..=0.65 => 1.0,
        _ => 0.527 + 0.727 * share,
    }
}

/// The sideways force per unit mass that is felt at a place, to starboard: k_L·(g·sin φ − h·φ'').
#[inline(always)]
pub fn lateral_acceleration<T: Real>(
    height: f64,
    end_factor: f64,
    roll: T,
    roll_acceleration: T,
) -> T {
    (roll.sin() * GRAVITY - roll_acceleration * height) * end_factor
}
