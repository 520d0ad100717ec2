//! A system linearised about a state, without forcing.

use super::model::Model;
use super::state::{RATE, WATCHED};
use crate::numerics::jet::{Jet, SecondJet};
use crate::numerics::{Complex, eigenvalues};
use nalgebra::{DMatrix, DVector};

/// The directions in which one [`Jet`] carries derivatives.
const DIRECTIONS: usize = 4;
/// The Schur decomposition would overflow on entries larger than this.
const GREATEST_ENTRY: f64 = 1e50;
const SCHUR_TOLERANCE: f64 = 1e-12;
const SCHUR_ITERATIONS: usize = 5000;

/// The point about which a system is linearised. Its signals are all zero.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    pub model: &'a Model,
    pub coefficients: &'a [f64],
    pub state: &'a [f64],
}

/// The rates' derivatives, with a column for each state and then for each signal.
pub struct Linear {
    slopes: DMatrix<f64>,
    /// Those of the stiffness, which is how the watched state's acceleration falls with that state.
    stiffness_slopes: DVector<f64>,
}

impl Rest<'_> {
    /// The rates, where the states and signals from `first` on carry the directions of a jet. Their
    /// derivatives by the watched state come with them.
    fn rates(&self, signals: usize, first: usize) -> Vec<SecondJet> {
        let values = self.state.iter().copied().chain(vec![0.0; signals]);
        let mut inputs: Vec<SecondJet> = values.map(Jet::fixed).map(SecondJet::fixed).collect();
        for (direction, input) in inputs[first..].iter_mut().take(DIRECTIONS).enumerate() {
            input.re.eps[direction] = 1.0;
        }
        inputs[WATCHED].eps.re = 1.0;
        let (state, signals) = inputs.split_at(self.state.len());

        let coefficients = self.coefficients.iter().copied().map(Jet::fixed);
        let coefficients: Vec<SecondJet> = coefficients.map(SecondJet::fixed).collect();
        let equations = self.model.with_curvatures();
        let mut forcing = vec![SecondJet::default(); self.model.forcing_len()];
        equations.force(&coefficients, signals, &mut forcing);
        let mut rates = state.to_vec();
        equations.rates(&coefficients, &forcing, state, &mut rates);
        rates
    }

    /// How the watched state's acceleration falls with that state, for a system of so many signals.
    pub fn stiffness(&self, signals: usize) -> f64 {
        -self.rates(signals, 0)[RATE].eps.re
    }

    /// The derivatives by the states, and by the first `varied` of all the `signals`.
    pub fn linear(&self, signals: usize, varied: usize) -> Linear {
        let columns = self.state.len() + varied;
        let mut slopes = DMatrix::zeros(self.state.len(), columns);
        let mut stiffness_slopes = DVector::zeros(columns);
        for first in (0..columns).step_by(DIRECTIONS) {
            let rates = self.rates(signals, first);
            for (direction, column) in (first..columns).take(DIRECTIONS).enumerate() {
                stiffness_slopes[column] = -rates[RATE].eps.eps[direction];
                for (row, rate) in rates.iter().enumerate() {
                    slopes[(row, column)] = rate.re.eps[direction];
                }
            }
        }
        Linear {
            slopes,
            stiffness_slopes,
        }
    }
}

impl Linear {
    fn by_states(&self) -> DMatrix<f64> {
        self.slopes.columns(0, self.slopes.nrows()).into_owned()
    }

    /// The complex rates of the free motions, if they can be found. `scales` are the states' usual
    /// sizes.
    pub fn eigenvalues(&self, scales: &[f64]) -> Option<Vec<Complex>> {
        let matrix = self.by_states();
        let matrix =
            matrix.map_with_location(|row, column, slope| slope * scales[column] / scales[row]);
        if !matrix.iter().all(|entry| entry.abs() < GREATEST_ENTRY) {
            return None;
        }
        eigenvalues(matrix, SCHUR_TOLERANCE, SCHUR_ITERATIONS)
    }

    /// The states' complex amplitudes, under signals with these at this frequency.
    pub fn response(&self, frequency: f64, signals: &[Complex]) -> Option<DVector<Complex>> {
        let count = self.slopes.nrows();
        let mut system = self.by_states().map(|slope| Complex::from(-slope));
        for index in 0..count {
            system[(index, index)] += Complex::new(0.0, frequency);
        }
        let mut forces = DVector::zeros(count);
        for (slopes, &signal) in self.slopes.column_iter().skip(count).zip(signals) {
            forces += slopes.map(|slope| slope * signal);
        }
        system.lu().solve(&forces)
    }

    /// The complex amplitude by which those signals and that response vary the stiffness.
    pub fn stiffness_variation(&self, frequency: f64, signals: &[Complex]) -> Option<Complex> {
        let response = self.response(frequency, signals)?;
        let amplitudes = response.iter().chain(signals);
        let parts = amplitudes.zip(&self.stiffness_slopes);
        Some(parts.map(|(amplitude, slope)| amplitude * slope).sum())
    }
}
