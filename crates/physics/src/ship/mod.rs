//! What the equations need of a ship: period, damping, wave slope and restoring.

pub mod body_exact;
pub mod damping;
pub mod decay;
pub mod eddy;
pub mod expansion;
pub mod froude_krylov;
pub mod gz_table;
pub mod hydrostatic;
pub mod ikeda;
pub mod period;
pub mod place;
pub mod polynomial;
pub mod restoring;
pub mod river_sea;
pub mod seakeeping;
pub mod validity;
pub mod wave_fit;
pub mod wave_slope;
