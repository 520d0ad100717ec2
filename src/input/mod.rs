//! Scenarios and data files into typed, checked values. It holds no physics.
//!
//! Degrees, knots and encodings of the ship and the sea end here.

pub mod axes;
pub mod bundle;
pub mod case;
pub mod fingerprint;
mod overrides;
mod reader;
pub mod scenario;
pub mod schema;
pub mod settings;
pub mod typed;

pub use shiproll_files as files;
