//! What the equations need of a ship: period, damping, wave slope and restoring.

pub mod damping;
pub mod gz_table;
pub mod place;
pub mod polynomial;
pub mod restoring;
pub mod wave_fit;
pub mod wave_slope;
