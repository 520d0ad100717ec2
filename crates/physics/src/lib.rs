//! Hulls, seas, ships and stability criteria for shiproll.
//!
//! It serves the crate `shiproll`, and promises no interface of its own.

pub mod constants;
pub mod criteria;
pub mod hull;
pub mod sea;
pub mod ship;

use shiproll_engine::{error, numerics};
#[cfg(test)]
use shiproll_testing as testing;
