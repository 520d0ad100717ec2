//! The righting lever, as a polynomial or as a curve fitted to a hull or a table.

use super::wave_fit::WaveFit;
use crate::error::Result;
use crate::hull::floating::Floating;
use crate::hull::on_waves::Crest;
use crate::numerics::interpolation::{OddCurve, Spline};
use crate::numerics::{real::Real, roots::first_descent, spaced};
use serde::{Deserialize, Serialize};
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// The calm-water curve is kept on cells of a quarter degree, where its cubics are nearly exact.
const CELLS_PER_DEGREE: f64 = 4.0;
/// A very short curve gets this many cells all the same.
const FEWEST_CELLS: f64 = 16.0;
/// Intervals of heel at which a curve is sampled again when G moves.
const RESAMPLED_HEELS: usize = 360;
/// A search along the curve takes steps of at most half a degree, so as not to miss a dip.
const SEARCH_STEPS: usize = 180;
/// The step of heel, in radians, of the central difference for the curve's slope.
const DIFFERENCE_STEP: f64 = 1e-5;
/// GZ/GM below this share of the heel counts as zero, so that a curve that ends on zero vanishes.
const ROUNDING: f64 = 1e-9;

/// GZ in calm water, and what waves add to it. Lengths are in metres and angles in radians.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct GzFit {
    /// The slope of the calm-water curve at upright.
    pub gm: f64,
    pub calm: OddCurve,
    pub waves: Option<WaveFit>,
}

impl GzFit {
    /// The calm-water curve alone, from a spline through the origin.
    pub fn calm(spline: &Spline) -> Self {
        let cells = (spline.end().to_degrees() * CELLS_PER_DEGREE).round();
        Self {
            gm: spline.slope(0.0),
            calm: OddCurve::new(spline, cells.max(FEWEST_CELLS) as usize),
            waves: None,
        }
    }

    /// The calm-water curve of a hull, through its exact GZ at every degree and with its exact GM.
    pub fn of_hull(hull: &Floating) -> Result<Self> {
        let heels: Vec<f64> = spaced(0.0, FRAC_PI_2, 90).collect();
        let levers = hull.levers(&heels)?;
        // A slightly uneven mesh has a lever at upright, which moving G sideways takes off.
        let from_upright: Vec<f64> = heels
            .iter()
            .zip(&levers)
            .map(|(heel, gz)| gz - levers[0] * heel.cos())
            .collect();
        let spline = Spline::new(&heels, &from_upright, Some(hull.upright.gm()));
        Ok(Self::calm(&spline))
    }

    /// The fit after G has been lowered by `gain`.
    pub fn with_gm_raised_by(self, gain: f64) -> Self {
        let heels: Vec<f64> = spaced(0.0, self.calm.end(), RESAMPLED_HEELS).collect();
        let levers: Vec<f64> = heels
            .iter()
            .map(|&heel| self.calm.at(heel) + gain * heel.sin())
            .collect();
        Self {
            waves: self.waves,
            ..Self::calm(&Spline::new(&heels, &levers, Some(self.gm + gain)))
        }
    }

    /// GZ on a wave.
    pub fn on_wave(&self, heel: f64, crest: Crest) -> f64 {
        let change = match &self.waves {
            Some(fit) => fit.lever_change(heel, crest),
            None => 0.0,
        };
        self.calm.at(heel) + change
    }

    /// GM on a wave.
    pub fn gm_on_wave(&self, crest: Crest) -> f64 {
        self.gm + self.waves.as_ref().map_or(0.0, |fit| fit.gm_change(crest))
    }
}

/// GZ/GM = (1 − h·cos ωe·t)·φ − c3·φ³ − c5·φ⁵, with the bracket given as `stiffness`.
#[inline(always)]
pub fn polynomial<T: Real>(heel: T, stiffness: T, c3: T, c5: T) -> T {
    let squared = heel * heel;
    heel * stiffness.minus_product(squared, c5.mul_add(squared, c3))
}

/// A ship's restoring.
#[derive(Debug, Clone)]
pub enum Restoring {
    Polynomial { c3: f64, c5: f64 },
    Fitted(Arc<GzFit>),
}

impl Restoring {
    /// GZ/GM in calm water.
    pub fn calm(&self, heel: f64) -> f64 {
        match self {
            Self::Polynomial { c3, c5 } => polynomial(heel, 1.0, *c3, *c5),
            Self::Fitted(fit) => fit.calm.at(heel) / fit.gm,
        }
    }

    /// The slope of [`Restoring::calm`].
    pub fn slope(&self, heel: f64) -> f64 {
        let rise = self.calm(heel + DIFFERENCE_STEP) - self.calm(heel - DIFFERENCE_STEP);
        rise / (2.0 * DIFFERENCE_STEP)
    }

    /// The greatest heel for which GZ is known.
    pub fn end(&self) -> f64 {
        match self {
            Self::Polynomial { .. } => FRAC_PI_2,
            Self::Fitted(fit) => fit.calm.end().min(FRAC_PI_2),
        }
    }

    /// The angle of vanishing stability, if the curve reaches it.
    pub fn vanishing_angle(&self) -> Option<f64> {
        let lever = |heel: f64| self.calm(heel) - ROUNDING * heel;
        first_descent(lever, 0.0, self.end(), SEARCH_STEPS)
    }

    /// The stable heel under a steady heeling lever, given as a share of GM.
    pub fn static_heel(&self, heeling: f64) -> Option<f64> {
        if heeling == 0.0 {
            return Some(0.0);
        }
        let end = self.vanishing_angle().unwrap_or(self.end());
        first_descent(|heel| heeling - self.calm(heel), 0.0, end, SEARCH_STEPS)
    }
}
