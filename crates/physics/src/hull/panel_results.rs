//! Coefficients that a panel program has computed for a ship without speed, interpolated in frequency and heading.

use super::hydrodynamics::{Direction, Forces, HEAVE, Hydrodynamics, Incident, LATERAL, Matrix};
use crate::numerics::Complex;
use crate::numerics::interpolation::{ComplexSpline, bracket};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

pub struct PanelResults {
    /// By columns.
    radiation: Vec<ComplexSpline>,
    infinite: Option<Matrix>,
    /// Ascending, from 0 to π. The other side is their mirror image.
    headings: Vec<f64>,
    /// For each heading and mode, divided by [`growth`].
    forces: Vec<[ComplexSpline; 6]>,
    band: [f64; 2],
}

/// How a mode's force starts from zero frequency.
fn growth(mode: usize, frequency: f64) -> f64 {
    if mode == HEAVE {
        1.0
    } else {
        frequency * frequency
    }
}

/// The factor that mirrors a mode in the centre plane.
fn mirror(mode: usize, mirrored: bool) -> f64 {
    if mirrored && LATERAL.contains(&mode) {
        -1.0
    } else {
        1.0
    }
}

impl PanelResults {
    /// Takes ascending frequencies, at least two in each list, and the forces by heading in radians.
    pub fn new(
        radiation: &[(f64, Matrix)],
        infinite: Option<Matrix>,
        forces: &[(f64, Vec<(f64, Forces)>)],
    ) -> Self {
        let knots: Vec<f64> = radiation.iter().map(|row| row.0).collect();
        let entry = |i: usize| {
            ComplexSpline::new(
                &knots,
                &radiation.iter().map(|row| row.1[i]).collect::<Vec<_>>(),
            )
        };
        let folded = |(heading, rows): &(f64, Vec<(f64, Forces)>)| {
            let (turn, knots) = (
                heading.rem_euclid(TAU),
                rows.iter().map(|row| row.0).collect::<Vec<_>>(),
            );
            let spline = |mode: usize| {
                let values = rows.iter().map(|(w, force)| {
                    force[mode] * mirror(mode, turn > PI + 1e-6) / growth(mode, *w)
                });
                ComplexSpline::new(&knots, &values.collect::<Vec<_>>())
            };
            (turn.min(TAU - turn), std::array::from_fn(spline))
        };
        let mut by_heading: Vec<(f64, [ComplexSpline; 6])> = forces.iter().map(folded).collect();
        by_heading.sort_by(|a, b| a.0.total_cmp(&b.0));
        by_heading.dedup_by(|a, b| (a.0 - b.0).abs() < 1e-5);
        let lists = || forces.iter().map(|heading| &heading.1);
        let band = [
            lists().map(|rows| rows[0].0).fold(knots[0], f64::max),
            lists()
                .map(|rows| rows[rows.len() - 1].0)
                .fold(knots[knots.len() - 1], f64::min),
        ];
        let (headings, forces) = by_heading.into_iter().unzip();
        Self {
            radiation: (0..36).map(entry).collect(),
            infinite,
            headings,
            forces,
            band,
        }
    }
}

impl Hydrodynamics for PanelResults {
    fn band(&self) -> [f64; 2] {
        self.band
    }

    fn radiation(&self, frequency: f64) -> Matrix {
        let known = Matrix::from_iterator(self.radiation.iter().map(|spline| spline.at(frequency)));
        let share = Complex::from((self.radiation[0].end() / frequency).min(1.0).powi(2));
        self.infinite
            .map_or(known, |limit| limit + (known - limit) * share)
    }

    fn excitation(
        &self,
        Incident {
            frequency,
            direction: Direction { sin, cos },
            ..
        }: Incident,
    ) -> Forces {
        if frequency > self.band[1] || self.headings.is_empty() {
            return Forces::zeros();
        }
        let (at, share) = if self.headings.len() == 1 {
            (0, 0.0)
        } else {
            bracket(&self.headings, sin.abs().atan2(cos))
        };
        let next = (at + 1).min(self.headings.len() - 1);
        Forces::from_fn(|mode, _| {
            let value = (1.0 - share) * self.forces[at][mode].at(frequency)
                + share * self.forces[next][mode].at(frequency);
            value * growth(mode, frequency) * mirror(mode, sin < 0.0)
        })
    }

    fn covers(&self, Direction { sin, cos }: Direction) -> bool {
        let heading = sin.abs().atan2(cos);
        let between = |pair: &[f64]| {
            (pair[0]..=pair[1]).contains(&heading) && pair[1] - pair[0] < FRAC_PI_4 + 1e-5
        };
        self.headings
            .iter()
            .any(|known| (known - heading).abs() < 1e-4)
            || self.headings.windows(2).any(between)
    }
}
