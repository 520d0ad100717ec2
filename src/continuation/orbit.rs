//! A periodic orbit and its stability.

use super::{Matrix, Vector};
use crate::numerics::{Complex, largest};
use serde::Serialize;

/// A multiplier counts as outside the unit circle beyond this modulus, which leaves room for the integration's error.
const OUTSIDE: f64 = 1.0 + 1e-6;

/// The ways in which an orbit's stability changes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Bifurcation {
    /// A multiplier passes 1, and the curve turns back.
    Fold,
    /// A multiplier passes −1.
    PeriodDoubling,
    /// A multiplier passes 1, and another curve crosses.
    BranchPoint,
    /// A complex pair passes the unit circle.
    Torus,
}

#[derive(Debug, Clone)]
pub struct Orbit {
    pub parameters: [f64; 2],
    /// Its period, in forcing periods.
    pub periods: usize,
    /// The least and the greatest roll.
    pub roll: [f64; 2],
    /// Floquet's multipliers, over the orbit's own period.
    pub multipliers: Vec<Complex>,
    pub bifurcation: Option<Bifurcation>,
    /// The greatest share of the model's range that it uses.
    pub(super) reach: f64,
    /// The state at the start of each segment, one after another.
    pub(super) states: Vector,
    /// The derivative of each segment's end by its start.
    pub(super) transitions: Vec<Matrix>,
}

impl Orbit {
    /// A guess, of which only the states are known.
    pub(super) fn of_states(parameters: [f64; 2], states: Vector) -> Self {
        let (multipliers, transitions) = (Vec::new(), Vec::new());
        Self {
            parameters,
            periods: 1,
            roll: [0.0; 2],
            multipliers,
            bifurcation: None,
            reach: 0.0,
            states,
            transitions,
        }
    }
    /// Roll and its rate at the start of the forcing period, in units of their scales.
    pub fn start(&self) -> [f64; 2] {
        [self.states[0], self.states[1]]
    }

    /// The greatest magnitude of roll.
    pub fn amplitude(&self) -> f64 {
        largest(self.roll)
    }

    /// Whether roll varies at all.
    pub fn rolls(&self) -> bool {
        self.roll[1] - self.roll[0] > 1e-7
    }

    /// The greatest modulus of a multiplier.
    pub fn radius(&self) -> f64 {
        largest(self.multipliers.iter().map(|multiplier| multiplier.norm()))
    }

    pub fn is_stable(&self) -> bool {
        self.radius() <= OUTSIDE
    }

    pub(super) fn unstable_directions(&self) -> usize {
        self.multipliers
            .iter()
            .filter(|multiplier| multiplier.norm() > OUTSIDE)
            .count()
    }

    /// Whether it is `other`, or its mirror image or a shift in time.
    pub(super) fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        let marks = |o: &Self| {
            [
                o.parameters[0],
                o.parameters[1],
                o.amplitude(),
                o.roll[1] - o.roll[0],
            ]
        };
        self.periods == other.periods
            && marks(self)
                .iter()
                .zip(marks(other))
                .all(|(a, b)| (a - b).abs() < tolerance)
    }

    /// Changes sign at a period doubling.
    pub(super) fn doubling_test(&self) -> f64 {
        self.multipliers
            .iter()
            .map(|multiplier| multiplier + 1.0)
            .product::<Complex>()
            .re
    }

    /// Changes sign where the product of two multipliers passes 1.
    pub(super) fn torus_test(&self) -> f64 {
        let all = &self.multipliers;
        (0..all.len())
            .flat_map(|i| (0..i).map(move |j| all[i] * all[j] - 1.0))
            .product::<Complex>()
            .re
    }

    /// The disturbance at each segment's start that comes back `multiplier` times as large, or nearly so.
    pub(super) fn mode(&self, multiplier: f64) -> Vector {
        let (n, size) = (self.multipliers.len(), self.states.len());
        let mut matrix = Matrix::zeros(size, size);
        for (segment, transition) in self.transitions.iter().enumerate() {
            let next = (segment + 1) % self.transitions.len();
            matrix
                .view_mut((segment * n, segment * n), (n, n))
                .copy_from(transition);
            (0..n).for_each(|i| {
                matrix[(segment * n + i, next * n + i)] -= if next == 0 { multiplier } else { 1.0 }
            });
        }
        let factors = (matrix + Matrix::identity(size, size) * 1e-11).lu();
        let start = Vector::from_fn(size, |i, _| (1.0 + 7.0 * (i * i) as f64).sin());
        (0..3).fold(start, |mode, _| {
            factors.solve(&mode).unwrap_or(mode).normalize()
        })
    }
}
