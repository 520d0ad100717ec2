//! Semi-empirical roll periods, as collected by Rudaković (2020), section 8.2.3, and by Rudaković,
//! Bulian and Bačkalov.
//!
//! Each formula gives the wet radius of gyration, which includes the added inertia. Lengths are in
//! metres.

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
    let wet = imo(length, breadth, draught);
    let dry = 0.362 * breadth;
    (wet >= dry).then(|| (wet * wet - dry * dry).sqrt())
}

/// Bureau Veritas's rule of 2019 for inland vessels.
pub fn bureau_veritas(length: f64, breadth: f64, draught: f64, dry_radius: f64) -> f64 {
    radius_of_rule(2.0 * dry_radius * (1.066 + 0.066 * breadth / draught - 0.123 * length / 100.0))
}

/// The formula of Peach and Brook, from the breadth and the depth of the hull.
pub fn peach_brook(breadth: f64, depth: f64) -> f64 {
    0.3 * breadth.hypot(depth)
}

/// Equation (8.15), which Peach and Brook credit to Bureau Veritas.
pub fn bureau_veritas_kg(breadth: f64, kg: f64) -> f64 {
    0.289 * breadth.hypot(2.0 * kg)
}

/// What Kato's formula needs of a ship.
#[derive(Debug, Clone, Copy)]
pub struct Kato {
    /// It depends on the type of ship.
    pub factor: f64,
    pub block: f64,
    /// The area coefficient of the upper deck.
    pub deck: f64,
    pub breadth: f64,
    pub draught: f64,
    /// The mean height of the ship's profile above the keel.
    pub height: f64,
}

impl Kato {
    pub fn wet_radius(&self) -> f64 {
        let form = self.block * self.deck
            + 1.1 * self.deck * (1.0 - self.block) * (self.height / self.draught - 2.2)
            + (self.height / self.breadth).powi(2);
        self.breadth * (self.factor * form).sqrt()
    }
}
