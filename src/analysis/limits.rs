//! `limits`: the Level 2 indices against GM, and the operational limitations that follow.

use super::Skipped;
use super::assess::{each_mode, level2};
use super::work::Work;
use crate::error::Result;
use crate::input::case::Case;
use crate::input::settings::Mode;
use crate::numerics::{
    distinct, extent, interpolation::linear, quadrature::integral, roots::bracketed, spaced,
};
use crate::sea::climate::Climate;
use serde::Serialize;

/// The operation in seas up to one height.
#[derive(Serialize)]
pub struct Limit {
    pub max_significant_height_m: f64,
    /// The stretches of GM in which every index meets its standard.
    pub acceptable_gm_m: Vec<[f64; 2]>,
    /// At each GM.
    pub dead_ship_index: Option<Vec<f64>>,
    pub acceleration_index: Option<Vec<f64>>,
}

#[derive(Serialize)]
pub struct Limits {
    pub gm_m: Vec<f64>,
    /// The scenario's own.
    pub ship_gm_m: f64,
    pub dead_ship_standard: Option<f64>,
    pub acceleration_standard: Option<f64>,
    pub heights: Vec<Limit>,
    /// The acceptable share of the chart.
    pub oli1: f64,
    /// The mean wave height of that area, over half the greatest height. There is none without such an area.
    pub oli2: Option<f64>,
    pub skipped: Vec<Skipped>,
}

/// One index's standard, and its value in each part of the climate.
type Index = Option<(f64, Vec<f64>)>;

struct Study<'a> {
    case: &'a Case,
    work: &'a Work,
    modes: Vec<Mode>,
    parts: Vec<Climate>,
}

impl Study<'_> {
    fn index(&self, case: &Case, mode: Mode) -> Result<Index> {
        Ok(Some(if mode == Mode::DeadShip {
            let found = level2::dead_ship(case, self.work)?;
            (
                found.standard,
                self.parts.iter().map(|part| found.over(part)).collect(),
            )
        } else {
            let places = level2::accelerations(case)?;
            let worst = |part: &Climate| {
                places
                    .iter()
                    .map(|place| place.over(part))
                    .fold(0.0, f64::max)
            };
            (places[0].standard, self.parts.iter().map(worst).collect())
        }))
    }

    fn indices(&self, gm: f64) -> Result<[Index; 2]> {
        self.work.check()?;
        let case = self.case.loaded_to(gm)?;
        let index = |mode: Mode| {
            if self.modes.contains(&mode) {
                self.index(&case, mode)
            } else {
                Ok(None)
            }
        };
        Ok([index(Mode::DeadShip)?, index(Mode::Acceleration)?])
    }

    /// The GM between two values at which the worst index meets its standard.
    fn edge(&self, part: usize, ends: [(f64, f64); 2]) -> Result<f64> {
        let mut failure = Ok(());
        let value = |gm: f64| match ends.iter().find(|end| end.0 == gm) {
            Some(end) => end.1,
            None => self
                .indices(gm)
                .map(|found| excess(&found, part))
                .map_err(|problem| failure = Err(problem))
                .unwrap_or(f64::NAN),
        };
        let found = bracketed(value, ends[0].0, ends[1].0, 2e-4 * ends[1].0);
        failure.map(|()| found.unwrap_or(ends[0].0))
    }

    fn acceptable(
        &self,
        part: usize,
        gms: &[f64],
        indices: &[[Index; 2]],
    ) -> Result<Vec<[f64; 2]>> {
        let points: Vec<(f64, f64)> = gms
            .iter()
            .zip(indices)
            .map(|(&gm, found)| (gm, excess(found, part)))
            .collect();
        let met = |point: &&(f64, f64)| point.1 <= 0.0;
        let mut edges: Vec<f64> = points
            .first()
            .filter(met)
            .map(|point| point.0)
            .into_iter()
            .collect();
        for pair in points
            .windows(2)
            .filter(|pair| met(&&pair[0]) != met(&&pair[1]))
        {
            edges.push(self.edge(part, [pair[0], pair[1]])?);
        }
        edges.extend(points.last().filter(met).map(|point| point.0));
        Ok(edges.as_chunks().0.to_vec())
    }
}

/// The logarithm of the worst index over its standard.
fn excess(indices: &[Index; 2], part: usize) -> f64 {
    indices
        .iter()
        .flatten()
        .map(|(standard, values)| (values[part] / standard).ln())
        .fold(-30.0, f64::max)
}

/// About eight of the climate's heights at round values, and its greatest.
fn usual_heights(climate: &Climate) -> Vec<f64> {
    let [lowest, highest] = extent(climate.states.iter().map(|state| state.height));
    let step = [0.1, 0.25, 0.5, 1.0, 2.0]
        .into_iter()
        .find(|step| highest / step < 9.5)
        .unwrap_or(5.0);
    distinct(
        (1..10)
            .map(|i| f64::from(i) * step)
            .filter(|height| (lowest..highest).contains(height))
            .chain([highest]),
    )
}

pub fn perform(case: &Case, work: &Work) -> Result<Limits> {
    let case = &case.with_imo_defaults()?.without("sea")?;
    let (section, climate, own) = (&case.settings.limits, case.climate()?, case.gm()?);
    let heights = section
        .significant_heights_m
        .clone()
        .map_or_else(|| usual_heights(&climate), distinct);
    let parts: Vec<Climate> = heights
        .iter()
        .map(|&height| climate.up_to(height))
        .collect();
    if parts[0].states.is_empty() {
        let problem = format!(
            "limits.significant_heights_m starts below the lowest sea state, of {} m. Raise it",
            climate.states[0].height
        );
        return Err(case.fault("limits.significant_heights_m", problem));
    }
    let [least, most] = extent(section.gm_range_m.unwrap_or([0.25 * own, 2.0 * own]));
    if most - least < 1e-3 * most {
        return Err(case.fault(
            "limits.gm_range_m",
            "limits.gm_range_m has no width. Give two different values",
        ));
    }
    let mut study = Study {
        case,
        work,
        modes: Vec::new(),
        parts,
    };
    let (both, mut modes) = ([Mode::DeadShip, Mode::Acceleration], Vec::new());
    let asked = case
        .settings
        .assess
        .modes
        .clone()
        .filter(|asked| both.iter().any(|mode| asked.contains(mode)));
    let skipped = each_mode(case, (&asked, &both), |case, mode| {
        study.index(case, mode).map(|_| modes.push(mode))
    })?;
    skipped.iter().for_each(|left| {
        case.warn(format!(
            "The limits leave out the {} index: {}.",
            left.name, left.reason
        ))
    });
    study.modes = modes;
    let gms: Vec<f64> = spaced(least, most, section.points.unwrap_or(25) as usize - 1).collect();
    let indices = work.all("limits", gms.len(), |i| study.indices(gms[i]))?;
    let limit = |part: usize| {
        let column = |which: usize| {
            indices
                .iter()
                .map(|found| Some(found[which].as_ref()?.1[part]))
                .collect()
        };
        Ok(Limit {
            max_significant_height_m: heights[part],
            acceptable_gm_m: study.acceptable(part, &gms, &indices)?,
            dead_ship_index: column(0),
            acceleration_index: column(1),
        })
    };
    let limits = work.all("limits by height", heights.len(), limit)?;
    // The width is linear between the heights, and below the lowest it is that of the lowest.
    let widths: Vec<f64> = limits
        .iter()
        .map(|limit| {
            limit
                .acceptable_gm_m
                .iter()
                .map(|[a, b]| b - a)
                .sum::<f64>()
                + 0.0
        })
        .collect();
    let (edges, highest) = ([&[0.0], &heights[..]].concat(), heights[heights.len() - 1]);
    let moment = |order: i32| {
        let panel = |ends: &[f64]| {
            integral(
                |height| height.powi(order) * linear(&heights, &widths, height),
                ends[0],
                ends[1],
                1,
            )
        };
        edges.windows(2).map(panel).sum::<f64>()
    };
    Ok(Limits {
        ship_gm_m: own,
        dead_ship_standard: indices[0][0].as_ref().map(|index| index.0),
        acceleration_standard: indices[0][1].as_ref().map(|index| index.0),
        oli1: moment(0) / ((most - least) * highest),
        oli2: (moment(0) > 0.0).then(|| 2.0 * moment(1) / (moment(0) * highest)),
        gm_m: gms,
        heights: limits,
        skipped,
    })
}
