//! A table of GZ or KN in calm water, and the slope at upright that its curve is given.

use super::gz_table::{curve, curve_with_slope};
use crate::error::{Error, Result};
use crate::numerics::interpolation::Spline;
use crate::numerics::least_squares::{self, Observation};
use crate::numerics::{distinct, largest};
use crate::warnings::Warnings;

/// A row is too near upright to show the slope, if its rounding is this share of its lever.
const TOO_ROUGH: f64 = 0.01;
/// The slope then comes from a fit to the rows up to this heel, and to the first two at least.
const FITTED_TO: f64 = 10.5f64.to_radians();
/// An estimate of GM gets a warning when it is uncertain by this share.
const UNCERTAIN: f64 = 0.05;
/// A stated GM gets one when it is further from that estimate than its uncertainty and this share.
const GM_AGREEMENT: f64 = 0.03;
/// A lever at upright up to this share of the greatest is a slight list, which is taken out.
const SLIGHT_LIST: f64 = 0.03;

pub struct CalmTable {
    /// Heel and lever, without any list.
    points: Vec<[f64; 2]>,
    /// How far rounding may have moved a lever.
    rounding: f64,
    /// Whether the levers are KN, about the keel.
    pub is_about_keel: bool,
}

/// What the ship's particulars say about the table.
#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Stated {
    /// That of the loading which the table belongs to.
    pub gm: Option<f64>,
    /// Only a table of KN has it.
    pub kg: Option<f64>,
    /// Whether the slope is the spline's own, as in model version 1.
    pub keeps_slope: bool,
}

/// The slope at upright of a·sin φ + b·sin φ·tan²φ, which is exact for a wall-sided ship.
fn wall_sided_slope(points: &[[f64; 2]]) -> Option<f64> {
    let heels = distinct(
        points
            .iter()
            .map(|[heel, _]| heel.abs())
            .filter(|&heel| heel > 0.0),
    );
    let reach = FITTED_TO.max(*heels.get(1)?);
    let observation = |&[heel, lever]: &[f64; 2]| Observation {
        terms: vec![heel.sin(), heel.sin() * heel.tan().powi(2)],
        value: lever,
    };
    let near = points.iter().filter(|[heel, _]| heel.abs() <= reach);
    Some(least_squares::fit(&near.map(observation).collect::<Vec<_>>())?[0])
}

impl CalmTable {
    pub fn new(
        mut points: Vec<[f64; 2]>,
        rounding: f64,
        is_about_keel: bool,
        warnings: &Warnings,
    ) -> Result<Self> {
        let greatest = largest(points.iter().map(|&[_, lever]| lever));
        if let Some(&[_, at_upright]) = points.iter().find(|[heel, _]| *heel == 0.0)
            && (2.0 * rounding..=SLIGHT_LIST * greatest).contains(&at_upright.abs())
            && at_upright != 0.0
        {
            warnings.add(format!(
                "The GZ table has {at_upright:.3} m at upright. That list is taken out, so the ship \
                 has less stability to one side than is used."
            ));
            for [heel, lever] in &mut points {
                *lever -= at_upright * heel.cos();
            }
        }
        curve(&points)?;
        Ok(Self {
            points,
            rounding,
            is_about_keel,
        })
    }

    /// For levers of GZ that have been checked.
    pub fn exact(points: Vec<[f64; 2]>) -> Self {
        Self {
            points,
            rounding: 0.0,
            is_about_keel: false,
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.points[..])
    }

    fn levers(&self, kg: Option<f64>) -> Result<Vec<[f64; 2]>> {
        if !self.is_about_keel {
            return Ok(self.points.clone());
        }
        let problem = "restoring.file holds KN, which needs the height of G. Add ship.kg_m";
        let kg = kg.ok_or_else(|| Error::missing_with("ship.kg_m", problem))?;
        let about_g = |&[heel, kn]: &[f64; 2]| [heel, kn - kg * heel.sin()];
        Ok(self.points.iter().map(about_g).collect())
    }

    /// The curve of GZ. Its slope at upright is the stated GM, or else the best estimate.
    pub fn curve(&self, stated: Stated, warnings: &Warnings) -> Result<Spline> {
        let mut points = self.levers(stated.kg)?;
        let plain = curve(&points)?;
        if stated.keeps_slope {
            return Ok(plain);
        }
        let fitted = wall_sided_slope(&points).unwrap_or(plain.slope(0.0));
        let is_rough = |heel: f64| {
            let is_near = heel != 0.0 && heel.abs() < 0.5 * FITTED_TO;
            is_near && self.rounding > TOO_ROUGH * (fitted * heel).abs()
        };
        let has_rough_rows = points.iter().any(|&[heel, _]| is_rough(heel));
        let smooth: Vec<_> = points
            .iter()
            .copied()
            .filter(|&[heel, _]| !is_rough(heel))
            .collect();
        let by_spline = match curve(&smooth) {
            Ok(spline) => {
                points = smooth;
                spline.slope(0.0)
            }
            Err(_) => plain.slope(0.0),
        };
        let estimate = if has_rough_rows { fitted } else { by_spline };
        let first_heel = (points.iter().map(|[heel, _]| heel.abs()))
            .filter(|&heel| heel > 0.0)
            .fold(f64::INFINITY, f64::min);
        // Between fine steps the spline needs no second opinion.
        let by_steps = if first_heel < 0.25 * FITTED_TO {
            0.0
        } else {
            (fitted - by_spline).abs()
        };
        let uncertainty = by_steps + self.rounding / first_heel;

        let Some(gm) = stated.gm else {
            if uncertainty > UNCERTAIN * estimate.abs() {
                warnings.add(format!(
                    "The GZ table gives GM only as {estimate:.3} ± {uncertainty:.3} m. State ship.gm_m."
                ));
            }
            return curve_with_slope(&points, has_rough_rows.then_some(estimate));
        };
        if (gm - estimate).abs() > uncertainty + GM_AGREEMENT * estimate.abs() {
            warnings.add(format!(
                "The stated GM of {gm:.3} m stands, but the GZ table has a slope of {estimate:.3} m \
                 at upright. If it is for another loading, give restoring.reference_gm_m."
            ));
        }
        curve_with_slope(&points, Some(gm))
    }
}
