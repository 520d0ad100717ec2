//! The equations of a periodic orbit by multiple shooting, alone or extended by one condition.
//!
//! The unknowns are the states at the segments' starts; for a condition on a multiplier, its mode; for a pitchfork, an
//! unfolding number that is zero on the curve; and last the free parameters.

use super::arclength::{Equations, Evaluation};
use super::orbit::Orbit;
use super::{Line, Matrix, Problem, Vector};
use crate::error::{Error, Result};

/// The integration's error over one segment, relative to the state.
const ACCURACY: f64 = 1e-7;
const MOST_STEPS: usize = 8192;
/// The length of the mode, which is short so that its turning does not set the step.
const MODE_LENGTH: f64 = 0.2;

/// What holds along a curve, besides the orbit being periodic.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Condition {
    /// One parameter is fixed.
    On(Line),
    /// The orbit has this multiplier: 1 on a fold curve, −1 where the period doubles.
    Multiplier(f64),
    /// A symmetric orbit has the multiplier 1, with a mode that breaks the symmetry and so is orthogonal to it.
    Pitchfork,
    /// The orbit has this amplitude.
    Amplitude(f64),
}

#[derive(Clone, Copy)]
pub struct Shooting<'a> {
    pub problem: Problem<'a>,
    pub condition: Condition,
    pub periods: usize,
    /// Segments in one forcing period. Their number is even, so that a shift by half a period maps starts on starts.
    pub segments: usize,
    /// Steps in one segment.
    pub steps: usize,
}

impl<'a> Shooting<'a> {
    /// The equations for orbits of the same period and segments as `orbit`.
    pub fn like(problem: Problem<'a>, condition: Condition, orbit: &Orbit) -> Self {
        let segments = orbit.transitions.len() / orbit.periods;
        Self {
            problem,
            condition,
            periods: orbit.periods,
            segments,
            steps: (64 / segments).max(8),
        }
    }

    fn multiplier(&self) -> Option<f64> {
        match self.condition {
            Condition::Multiplier(multiplier) => Some(multiplier),
            Condition::Pitchfork => Some(1.0),
            _ => None,
        }
    }

    /// Which parameters are unknowns.
    pub fn free(&self) -> Vec<usize> {
        if let Condition::On(line) = self.condition {
            vec![line.free]
        } else {
            vec![0, 1]
        }
    }

    /// States are divided by this, so that their share of the arclength does not grow with the segments.
    fn weight(&self) -> f64 {
        ((self.periods * self.segments) as f64).sqrt()
    }

    pub fn unknowns(&self, orbit: &Orbit) -> Vector {
        let mut all: Vec<f64> = orbit
            .states
            .iter()
            .map(|state| state / self.weight())
            .collect();
        all.extend(
            self.multiplier()
                .iter()
                .flat_map(|&m| Vec::from((orbit.mode(m) * MODE_LENGTH).data)),
        );
        all.extend((self.condition == Condition::Pitchfork).then_some(0.0));
        all.extend(self.free().iter().map(|&which| orbit.parameters[which]));
        all.into()
    }

    /// Takes as many steps as the motion near `orbit` needs, judged by doubling them.
    pub fn adapt(&mut self, orbit: &Orbit) -> Result<()> {
        let n = self.problem.flow.dimension();
        let ends = |steps: usize| -> Result<Vec<Vector>> {
            let period =
                self.problem
                    .flow
                    .period(orbit.parameters, [false; 2], steps * self.segments)?;
            let end = |(segment, state): (usize, &[f64])| {
                let disturbed: Vec<f64> = state.iter().map(|x| x + 1e-3).collect();
                period
                    .plain(&disturbed, segment * steps..(segment + 1) * steps)
                    .0
            };
            Ok(orbit
                .states
                .as_slice()
                .chunks(n)
                .enumerate()
                .map(end)
                .collect())
        };
        while self.steps * self.segments <= MOST_STEPS {
            let (coarse, fine) = (ends(self.steps)?, ends(2 * self.steps)?);
            let size = fine.iter().map(Vector::norm).fold(1e-3, f64::max);
            let error: f64 = coarse
                .iter()
                .zip(&fine)
                .map(|(a, b)| (a - b).norm() / size / fine.len() as f64)
                .sum();
            if error <= ACCURACY {
                return Ok(());
            }
            self.steps = (self.steps as f64 * (1.1 * (error / ACCURACY).powf(0.25)).max(1.2))
                .min(4.0 * self.steps as f64)
                .ceil() as usize;
        }
        Err(Error::solver(
            "the forcing is too slow for the motion to be followed over one period",
        ))
    }
}

impl Equations for Shooting<'_> {
    type Point = Orbit;

    fn evaluate(&self, unknowns: &Vector) -> Result<Evaluation<Orbit>> {
        let (n, count, weight) = (
            self.problem.flow.dimension(),
            self.periods * self.segments,
            self.weight(),
        );
        let (size, free, columns) = (n * count, self.free(), unknowns.len());
        let first_parameter = columns - free.len();
        let parameters = match self.condition {
            Condition::On(line) => line.at(unknowns[first_parameter]),
            _ => [unknowns[first_parameter], unknowns[first_parameter + 1]],
        };
        let period = self.problem.flow.period(
            parameters,
            [0, 1].map(|i| free.contains(&i)),
            self.steps * self.segments,
        )?;
        let states = unknowns.rows(0, size) * weight;
        let (mut residual, mut jacobian) = (
            Vector::zeros(columns - 1),
            Matrix::zeros(columns - 1, columns),
        );
        let (mut roll, mut reach, mut transitions) =
            ([f64::INFINITY, f64::NEG_INFINITY], 0.0, Vec::new());
        for segment in 0..count {
            let (at, next) = (segment * n, (segment + 1) % count * n);
            let mode = self
                .multiplier()
                .map(|_| &unknowns.as_slice()[size + at..][..n]);
            let part = period.linearised(
                &states.as_slice()[at..][..n],
                mode,
                segment * self.steps..(segment + 1) * self.steps,
            );
            let transition = part.slopes.columns(2, n).into_owned();
            let mut put = |row: usize, slopes: &Matrix, factor: f64| {
                jacobian
                    .view_mut((row, at), (slopes.nrows(), n))
                    .copy_from(&(slopes.columns(2, n) * (factor * weight)));
                for (column, &which) in (first_parameter..).zip(&free) {
                    jacobian
                        .view_mut((row, column), (slopes.nrows(), 1))
                        .copy_from(&(slopes.column(which) * factor));
                }
            };
            put(at, &part.slopes, 1.0 / weight);
            residual
                .rows_mut(at, n)
                .copy_from(&(&part.end / weight - unknowns.rows(next, n)));
            let [low, high] = part.extremes.roll;
            if let (Condition::Amplitude(wanted), true) =
                (self.condition, high.max(-low) > roll[1].max(-roll[0]))
            {
                residual[size] = high.max(-low) - wanted;
                put(
                    size,
                    &Matrix::from_row_slice(1, n + 2, part.amplitude_slopes.as_slice()),
                    1.0,
                );
                jacobian.view_mut((size, 0), (1, at)).fill(0.0);
            } else if let Some(multiplier) = self.multiplier() {
                let factor = if next == 0 { multiplier } else { 1.0 };
                put(size + at, &part.curvatures, 1.0);
                jacobian
                    .view_mut((size + at, size + at), (n, n))
                    .copy_from(&transition);
                (0..n).for_each(|i| jacobian[(size + at + i, size + next + i)] -= factor);
                let miss = &transition * unknowns.rows(size + at, n)
                    - unknowns.rows(size + next, n) * factor;
                residual.rows_mut(size + at, n).copy_from(&miss);
            }
            (0..n).for_each(|i| jacobian[(at + i, next + i)] -= 1.0);
            (roll, reach) = (
                [roll[0].min(low), roll[1].max(high)],
                part.extremes.reach.max(reach),
            );
            transitions.push(transition);
        }
        if self.multiplier().is_some() {
            let mode = unknowns.rows(size, size);
            residual[2 * size] = 0.5 * (mode.norm_squared() / MODE_LENGTH - MODE_LENGTH);
            jacobian
                .view_mut((2 * size, size), (1, size))
                .tr_copy_from(&(mode / MODE_LENGTH));
            if self.condition == Condition::Pitchfork {
                residual[2 * size + 1] = mode.dot(&unknowns.rows(0, size));
                for i in 0..size {
                    residual[i] += unknowns[2 * size] * mode[i];
                    (jacobian[(i, size + i)], jacobian[(i, 2 * size)]) =
                        (unknowns[2 * size], mode[i]);
                    (
                        jacobian[(2 * size + 1, i)],
                        jacobian[(2 * size + 1, size + i)],
                    ) = (mode[i], unknowns[i]);
                }
            }
        }
        let monodromy = transitions
            .iter()
            .fold(Matrix::identity(n, n), |product, transition| {
                transition * product
            });
        let finite = jacobian
            .iter()
            .chain(&residual)
            .chain(&monodromy)
            .all(|v| v.abs() < 1e100);
        let schur = finite.then(|| monodromy.try_schur(1e-15, 2000)).flatten();
        let multipliers = schur
            .ok_or_else(|| Error::solver("the motion runs away"))?
            .complex_eigenvalues()
            .data
            .into();
        let point = Orbit {
            parameters,
            periods: self.periods,
            roll,
            multipliers,
            bifurcation: None,
            reach,
            states,
            transitions,
        };
        Ok(Evaluation {
            residual,
            jacobian,
            point,
        })
    }
}
