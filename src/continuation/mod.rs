//! Periodic orbits of a forced system, and their curves in one and two parameters. It knows no ship.
//!
//! Parameters run from 0 to 1 over their ranges, and states are in units of their scales, so that one step length suits
//! every problem.

mod arclength;
pub mod boundary;
pub mod branch;
pub mod flow;
pub mod orbit;
pub mod search;
mod shooting;
#[cfg(test)]
mod tests;
pub mod trace;

type Vector = nalgebra::DVector<f64>;
type Matrix = nalgebra::DMatrix<f64>;

/// What every curve of one problem shares.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub flow: &'a dyn flow::Flow,
    /// The roll about which the system rests.
    pub rest: f64,
    /// The amplitude at which a curve ends as a capsize.
    pub capsize: f64,
    /// The amplitude up to which isolated orbits are looked for.
    pub search_to: f64,
    /// The longest step along a curve.
    pub step: f64,
    /// Says whether to give up.
    pub cancelled: &'a (dyn Fn() -> bool + Sync),
}

/// A straight line through the parameters: one of them varies, and the other is fixed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line {
    pub free: usize,
    pub fixed: f64,
}

impl Line {
    /// The line of a problem with one parameter.
    pub const ONLY: Self = Self {
        free: 0,
        fixed: 0.0,
    };

    fn at(self, value: f64) -> [f64; 2] {
        if self.free == 0 {
            [value, self.fixed]
        } else {
            [self.fixed, value]
        }
    }
}
