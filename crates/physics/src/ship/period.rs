//! Semi-empirical roll periods, as collected by Rudaković (2020), section 8.2.3, and by Rudaković, Bulian and Bačkalov.
//!
//! Each formula gives the wet radius of gyration, which includes the added inertia. Lengths are in metres.

use crate::constants::GRAVITY;
use std::f64::consts::PI;

/// The natural roll frequency of a wet radius of gyration.
pub fn frequency(gm: f64, wet_radius: f64) -> f64 {
    (GRAVITY * gm).sqrt() / wet_radius
}

/// The wet radius in a formula that is written as T = `length`/√GM.
pub fn radius_of_rule(length: f64) -> f64 {
    length * GRAVITY.sqrt() / (2.0 * PI)
}

/// The weather criterion's T = 2·C·B/√GM.
pub fn imo(length: f64, breadth: f64, draught: f64) -> f64 {
    radius_of_rule(2.0 * breadth * (0.373 + 0.023 * breadth / draught - 0.043 * length / 100.0))
}

/// The added radius that the IMO formula implies at a dry radius of 0.362·B. Long ships have none.
pub fn imo_added_radius(length: f64, breadth: f64, draught: f64) -> Option<f64> {
    let (wet, dry) = (imo(length, breadth, draught), 0.362 * breadth);
    (wet >= dry).then(|| (wet * wet - dry * dry).sqrt())
}

/// Bureau Veritas's rule of 2019 for inland vessels.
pub fn bureau_veritas(length: f64, breadth: f64, draught: f64, dry_radius: f64) -> f64 {
    radius_of_rule(2.0 * dry_radius * (1.066 + 0.066 * breadth / draught - 0.123 * length / 100.0))
}

pub fn peach_brook(breadth: f64, depth: f64) -> f64 {
    0.3 * breadth.hypot(depth)
}

/// Equation (8.15), which Peach and Brook credit to Bureau Veritas.
pub fn bureau_veritas_kg(breadth: f64, kg: f64) -> f64 {
    0.289 * breadth.hypot(2.0 * kg)
}

/// Kato's formula, with the ship type's `factor`, the deck's area coefficient, and the mean `height` of the profile.
pub fn kato(factor: f64, [block, deck]: [f64; 2], [breadth, draught, height]: [f64; 3]) -> f64 {
    let form = block * deck
        + 1.1 * deck * (1.0 - block) * (height / draught - 2.2)
        + (height / breadth).powi(2);
    breadth * (factor * form).sqrt()
}
