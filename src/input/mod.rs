//! Scenario and data files into checked values. Degrees, knots and encodings end here.

pub mod case;
pub mod files;
pub mod limits;
pub mod scenario;
pub mod schema;
pub mod settings;
