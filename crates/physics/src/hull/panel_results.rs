//! Coefficients that a panel program has computed for a ship without speed, interpolated in
//! frequency and heading.

use super::hydrodynamics::{
    Direction, Forces, HEAVE, Hydrodynamics, Incident, LATERAL, Matrix, PITCH, SWAY,
};
use crate::numerics::interpolation::{ComplexSpline, bracket};
use crate::numerics::{Complex, largest, sort_by_number};
use std::f64::consts::{FRAC_PI_4, PI, TAU};

/// Headings that differ by less than this, in radians, are the same but for a file's rounding.
const SAME_HEADING: f64 = 1e-5;
/// A heading this near to a computed one needs no neighbour on its other side.
const NEAR_HEADING: f64 = 1e-4;
/// Forces are not interpolated between headings that lie further apart than this.
const WIDEST_HEADING_GAP: f64 = FRAC_PI_4;
/// Where the heading's sine is below this, the sway force is too small to show its phase.
const LEAST_OBLIQUE_SINE: f64 = 0.1;

/// Added mass and damping at one frequency.
#[derive(Debug, Clone)]
pub struct RadiationAt {
    pub frequency: f64,
    /// A − i·B/ω.
    pub matrix: Matrix,
}

/// Added mass and damping, as a panel program gives them.
#[derive(Debug, Clone)]
pub struct Radiation {
    /// By ascending frequency.
    pub rows: Vec<RadiationAt>,
    /// The added mass at infinite frequency.
    pub infinite: Option<Matrix>,
    /// Whether each mode was computed.
    pub modes: [bool; 6],
}

/// The forces of a wave of unit amplitude at one frequency.
#[derive(Debug, Clone)]
pub struct ForcesAt {
    pub frequency: f64,
    pub forces: Forces,
}

/// The wave forces at one heading.
#[derive(Debug, Clone)]
pub struct HeadingForces {
    /// In radians.
    pub heading: f64,
    /// By ascending frequency.
    pub rows: Vec<ForcesAt>,
}

/// Wave forces, as a panel program gives them.
#[derive(Debug, Clone)]
pub struct Excitation {
    pub headings: Vec<HeadingForces>,
    /// Whether each mode was computed.
    pub modes: [bool; 6],
}

impl Radiation {
    /// The greatest difference between a coupling and its mirror across the diagonal, over the
    /// geometric mean of the two modes' own coefficients.
    pub fn asymmetry(&self) -> f64 {
        let of_row = |RadiationAt { matrix, .. }: &RadiationAt| {
            let shares = matrix.map_with_location(|i, j, value| {
                let scale = (matrix[(i, i)] * matrix[(j, j)]).norm().sqrt();
                let difference = (value - matrix[(j, i)]).norm();
                if scale > 0.0 { difference / scale } else { 0.0 }
            });
            shares.max()
        };
        largest(self.rows.iter().map(of_row))
    }

    /// Changes every matrix.
    pub fn change(&mut self, change: &dyn Fn(&Matrix) -> Matrix) {
        let matrices = self.rows.iter_mut().map(|row| &mut row.matrix);
        for matrix in matrices.chain(&mut self.infinite) {
            *matrix = change(matrix);
        }
    }
}

impl Excitation {
    /// Multiplies all forces by this matrix.
    pub fn transform(&mut self, matrix: &Matrix) {
        for row in self
            .headings
            .iter_mut()
            .flat_map(|heading| &mut heading.rows)
        {
            row.forces = matrix * row.forces;
        }
    }

    /// Whether the phases belong to exp(−iωt), as far as the forces show it.
    ///
    /// In long waves the sway force leads the crest, as the water's acceleration does. The pitch
    /// moment follows the slope.
    pub fn lags(&self) -> bool {
        let mut sway_lead = 0.0;
        let mut pitch_lead = 0.0;
        let mut sway_shows_it = false;
        for HeadingForces { heading, rows } in &self.headings {
            let longest_wave = &rows[0].forces;
            sway_lead += heading.sin() * longest_wave[SWAY].im;
            pitch_lead += heading.cos() * longest_wave[PITCH].im;
            if heading.sin().abs() > LEAST_OBLIQUE_SINE && longest_wave[SWAY].im != 0.0 {
                sway_shows_it = true;
            }
        }
        if sway_shows_it {
            sway_lead < 0.0
        } else {
            pitch_lead < 0.0
        }
    }

    /// Turns phase lags into leads.
    pub fn conjugate(&mut self) {
        for heading in &mut self.headings {
            for row in &mut heading.rows {
                row.forces = row.forces.conjugate();
            }
        }
    }
}

/// Splines through a panel program's results.
pub struct PanelResults {
    /// One for each entry of the matrix, column by column.
    radiation: Vec<ComplexSpline>,
    /// The added mass at infinite frequency.
    infinite: Option<Matrix>,
    /// Ascending, from 0 to π. The other side is their mirror image.
    headings: Vec<f64>,
    /// For each heading and mode, divided by [`growth`].
    forces: Vec<[ComplexSpline; 6]>,
    band: [f64; 2],
}

/// How a mode's force grows from zero frequency. What is left of it is smooth and tends to a
/// constant in long waves.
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

/// The heading of a direction or of its mirror image, whichever lies between 0 and π.
fn folded_heading(direction: Direction) -> f64 {
    direction.sin.abs().atan2(direction.cos)
}

/// The forces at one heading, mirrored if need be so that it lies between 0 and π.
struct FoldedForces {
    heading: f64,
    splines: [ComplexSpline; 6],
}

impl FoldedForces {
    fn new(given: &HeadingForces) -> Self {
        let heading = given.heading.rem_euclid(TAU);
        let mirrored = heading > PI + 1e-6;
        let frequencies: Vec<f64> = given.rows.iter().map(|row| row.frequency).collect();
        let spline = |mode: usize| {
            let values: Vec<Complex> = given
                .rows
                .iter()
                .map(|row| row.forces[mode] * mirror(mode, mirrored) / growth(mode, row.frequency))
                .collect();
            ComplexSpline::new(&frequencies, &values)
        };
        Self {
            heading: heading.min(TAU - heading),
            splines: std::array::from_fn(spline),
        }
    }
}

impl PanelResults {
    /// Takes at least two frequencies in each list, and phases that are leads.
    pub fn new(radiation: &Radiation, excitation: &Excitation) -> Self {
        let frequencies: Vec<f64> = radiation.rows.iter().map(|row| row.frequency).collect();
        let entry_spline = |entry: usize| {
            let values: Vec<Complex> = radiation.rows.iter().map(|row| row.matrix[entry]).collect();
            ComplexSpline::new(&frequencies, &values)
        };

        let mut folded: Vec<FoldedForces> =
            excitation.headings.iter().map(FoldedForces::new).collect();
        sort_by_number(&mut folded, |forces| forces.heading);
        folded.dedup_by(|a, b| (a.heading - b.heading).abs() < SAME_HEADING);

        // The band is what all the lists have in common.
        let mut lowest = frequencies[0];
        let mut highest = frequencies[frequencies.len() - 1];
        for HeadingForces { rows, .. } in &excitation.headings {
            lowest = lowest.max(rows[0].frequency);
            highest = highest.min(rows[rows.len() - 1].frequency);
        }

        Self {
            radiation: (0..6 * 6).map(entry_spline).collect(),
            infinite: radiation.infinite,
            headings: folded.iter().map(|forces| forces.heading).collect(),
            forces: folded.into_iter().map(|forces| forces.splines).collect(),
            band: [lowest, highest],
        }
    }
}

impl Hydrodynamics for PanelResults {
    fn band(&self) -> [f64; 2] {
        self.band
    }

    fn radiation(&self, frequency: f64) -> Matrix {
        let known = Matrix::from_iterator(self.radiation.iter().map(|spline| spline.at(frequency)));
        let Some(limit) = self.infinite else {
            return known;
        };
        // Past the last frequency, the coefficients approach their limit as 1/ω².
        let share = Complex::from((self.radiation[0].end() / frequency).min(1.0).powi(2));
        limit + (known - limit) * share
    }

    fn excitation(&self, wave: Incident, _slowest: f64) -> Forces {
        let frequency = wave.frequency;
        let [_, highest] = self.band;
        if frequency > highest || self.headings.is_empty() {
            return Forces::zeros();
        }
        let (before, share) = if self.headings.len() == 1 {
            (0, 0.0)
        } else {
            bracket(&self.headings, folded_heading(wave.direction))
        };
        let after = (before + 1).min(self.headings.len() - 1);
        Forces::from_fn(|mode, _| {
            let value = (1.0 - share) * self.forces[before][mode].at(frequency)
                + share * self.forces[after][mode].at(frequency);
            value * growth(mode, frequency) * mirror(mode, wave.direction.sin < 0.0)
        })
    }

    fn covers(&self, direction: Direction) -> bool {
        let heading = folded_heading(direction);
        let is_near = |known: &f64| (known - heading).abs() < NEAR_HEADING;
        let encloses = |pair: &[f64]| {
            (pair[0]..=pair[1]).contains(&heading)
                && pair[1] - pair[0] < WIDEST_HEADING_GAP + SAME_HEADING
        };
        self.headings.iter().any(is_near) || self.headings.windows(2).any(encloses)
    }
}
