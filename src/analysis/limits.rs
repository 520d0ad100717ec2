//! `limits`: the Level 2 indices against GM, and the operational limitations that follow.

use super::Skipped;
use super::assess::{each_mode, level2};
use super::work::Work;
use crate::analysis::for_criteria;
use crate::error::{Error, Result};
use crate::input::case::Case;
use crate::input::settings::Mode;
use crate::numerics::{
    distinct, extent, interpolation::linear, quadrature::integral, roots::bracketed, spaced,
};
use crate::sea::climate::Climate;
use serde::Serialize;

const MODES: [Mode; 2] = [Mode::DeadShip, Mode::Acceleration];
const DEFAULT_POINTS: usize = 25;
/// The default range of GM, as shares of the scenario's own.
const DEFAULT_GM_SHARES: [f64; 2] = [0.25, 2.0];
/// A range of GM must be wider than this share of its upper end.
const LEAST_RELATIVE_WIDTH: f64 = 1e-3;
/// A limit of GM is found to this share of its value.
const GM_TOLERANCE: f64 = 2e-4;
/// The floor of the logarithm of an index over its standard, which keeps an index of zero finite.
const LEAST_EXCESS: f64 = -30.0;

/// The operation in seas up to one height.
#[derive(Serialize)]
pub struct Limit {
    pub max_significant_height_m: f64,
    /// The stretches of GM in which every index meets its standard.
    pub acceptable_gm_m: Vec<[f64; 2]>,
    /// The dead ship index at each GM.
    pub dead_ship_index: Option<Vec<f64>>,
    /// The acceleration index at each GM.
    pub acceleration_index: Option<Vec<f64>>,
}

#[derive(Serialize)]
pub struct Limits {
    pub gm_m: Vec<f64>,
    /// The scenario's own GM.
    pub ship_gm_m: f64,
    pub dead_ship_standard: Option<f64>,
    pub acceleration_standard: Option<f64>,
    pub heights: Vec<Limit>,
    /// The acceptable share of the chart.
    pub oli1: f64,
    /// The mean wave height of that area, over half the greatest height. There is none without
    /// such an area.
    pub oli2: Option<f64>,
    pub skipped: Vec<Skipped>,
}

/// One long-term index at one GM.
struct Index {
    standard: f64,
    /// Its value in each part of the climate.
    by_part: Vec<f64>,
}

/// The indices at one GM. One that is left out of the study is `None`.
struct Loading {
    gm: f64,
    dead_ship: Option<Index>,
    acceleration: Option<Index>,
}

impl Loading {
    /// The logarithm of the worst index over its standard, in one part of the climate.
    fn excess(&self, part: usize) -> f64 {
        let mut worst = LEAST_EXCESS;
        for index in [&self.dead_ship, &self.acceleration].into_iter().flatten() {
            worst = worst.max((index.by_part[part] / index.standard).ln());
        }
        worst
    }

    fn is_acceptable(&self, part: usize) -> bool {
        self.excess(part) <= 0.0
    }
}

struct Study<'a> {
    case: &'a Case,
    work: &'a Work,
    /// The modes that the scenario has the data for.
    modes: Vec<Mode>,
    /// The climate up to each of the significant heights.
    parts: Vec<Climate>,
}

impl Study<'_> {
    /// Finds the modes to study, and returns those that are left out.
    fn choose_modes(&mut self) -> Result<Vec<Skipped>> {
        let case = self.case;
        let asked = case.settings().assess.modes.as_deref();
        let asked = asked.filter(|asked| MODES.iter().any(|mode| asked.contains(mode)));
        let skipped = each_mode(case, asked, &MODES, &mut |case, mode| {
            self.index(case, mode)?;
            self.modes.push(mode);
            Ok(())
        })?;
        for Skipped { name, reason } in &skipped {
            case.warn(format!("The limits leave out the {name} index: {reason}."));
        }
        Ok(skipped)
    }

    fn index(&self, case: &Case, mode: Mode) -> Result<Index> {
        if mode == Mode::DeadShip {
            let found = level2::dead_ship(case, self.work)?;
            return Ok(Index {
                standard: found.standard,
                by_part: self.parts.iter().map(|part| found.over(part)).collect(),
            });
        }
        let places = level2::accelerations(case)?;
        let at_worst_place = |part: &Climate| {
            let indices = places.iter().map(|place| place.over(part));
            indices.fold(0.0, f64::max)
        };
        Ok(Index {
            standard: places[0].standard,
            by_part: self.parts.iter().map(at_worst_place).collect(),
        })
    }

    fn loading(&self, gm: f64) -> Result<Loading> {
        self.work.check()?;
        let case = for_criteria::loaded_to(self.case, gm)?;
        let index_if_studied = |mode: Mode| {
            if self.modes.contains(&mode) {
                self.index(&case, mode).map(Some)
            } else {
                Ok(None)
            }
        };
        Ok(Loading {
            gm,
            dead_ship: index_if_studied(Mode::DeadShip)?,
            acceleration: index_if_studied(Mode::Acceleration)?,
        })
    }

    /// The GM between two loadings at which the worst index equals its standard.
    fn edge(&self, part: usize, lower: &Loading, upper: &Loading) -> Result<f64> {
        let mut failure = None;
        let excess = |gm: f64| {
            // The indices at both ends are known already.
            if let Some(end) = [lower, upper].into_iter().find(|end| end.gm == gm) {
                return end.excess(part);
            }
            match self.loading(gm) {
                Ok(loading) => loading.excess(part),
                Err(problem) => {
                    failure = Some(problem);
                    f64::NAN
                }
            }
        };
        let root = bracketed(excess, lower.gm, upper.gm, GM_TOLERANCE * upper.gm);
        match failure {
            Some(problem) => Err(problem),
            None => Ok(root.unwrap_or(lower.gm)),
        }
    }

    /// The stretches of GM that are acceptable in one part of the climate.
    fn acceptable(&self, part: usize, loadings: &[Loading]) -> Result<Vec<[f64; 2]>> {
        let first = &loadings[0];
        let last = &loadings[loadings.len() - 1];
        let mut edges = Vec::new();
        if first.is_acceptable(part) {
            edges.push(first.gm);
        }
        for pair in loadings.windows(2) {
            if pair[0].is_acceptable(part) != pair[1].is_acceptable(part) {
                edges.push(self.edge(part, &pair[0], &pair[1])?);
            }
        }
        if last.is_acceptable(part) {
            edges.push(last.gm);
        }
        let (stretches, _) = edges.as_chunks();
        Ok(stretches.to_vec())
    }

    /// The operation in one part of the climate, which ends at `height`.
    fn limit(&self, part: usize, height: f64, loadings: &[Loading]) -> Result<Limit> {
        let value = |index: &Option<Index>| Some(index.as_ref()?.by_part[part]);
        Ok(Limit {
            max_significant_height_m: height,
            acceptable_gm_m: self.acceptable(part, loadings)?,
            dead_ship_index: loadings.iter().map(|at| value(&at.dead_ship)).collect(),
            acceleration_index: loadings.iter().map(|at| value(&at.acceleration)).collect(),
        })
    }
}

/// About eight of the climate's heights at round values, and its greatest.
fn usual_heights(climate: &Climate) -> Vec<f64> {
    let [lowest, highest] = extent(climate.states.iter().map(|state| state.height));
    let step = [0.1, 0.25, 0.5, 1.0, 2.0]
        .into_iter()
        .find(|step| highest / step < 9.5)
        .unwrap_or(5.0);
    let mut heights = vec![highest];
    for multiple in 1..10 {
        let height = f64::from(multiple) * step;
        if (lowest..highest).contains(&height) {
            heights.push(height);
        }
    }
    distinct(heights)
}

/// The climate up to each of the `heights`.
fn climate_parts(climate: &Climate, heights: &[f64]) -> Result<Vec<Climate>> {
    let parts: Vec<Climate> = heights.iter().map(|&at| climate.up_to(at)).collect();
    if parts[0].states.is_empty() {
        let problem = format!(
            "limits.significant_heights_m starts below the lowest sea state, of {} m. Raise it",
            climate.states[0].height
        );
        return Err(Error::bad_value("limits.significant_heights_m", problem));
    }
    Ok(parts)
}

fn gm_range(case: &Case, ship_gm: f64) -> Result<[f64; 2]> {
    let default = DEFAULT_GM_SHARES.map(|share| share * ship_gm);
    let [least, most] = extent(case.settings().limits.gm_range_m.unwrap_or(default));
    if most - least < LEAST_RELATIVE_WIDTH * most {
        return Err(Error::bad_value(
            "limits.gm_range_m",
            "limits.gm_range_m has no width. Give two different values",
        ));
    }
    Ok([least, most])
}

/// A moment about zero wave height of the acceptable area of the chart.
///
/// The acceptable width of GM is linear between the `heights`, and constant below the lowest.
fn moment_of_area(heights: &[f64], limits: &[Limit], order: i32) -> f64 {
    let mut widths = Vec::new();
    for limit in limits {
        let mut width = 0.0;
        for [low, high] in &limit.acceptable_gm_m {
            width += high - low;
        }
        widths.push(width);
    }
    let integrand = |height: f64| height.powi(order) * linear(heights, &widths, height);
    let edges = [&[0.0], heights].concat();
    edges
        .windows(2)
        .map(|ends| integral(integrand, ends[0], ends[1], 1))
        .sum()
}

pub fn perform(case: &Case, work: &Work) -> Result<Limits> {
    let case = &for_criteria::with_imo_defaults(case)?.without("sea")?;
    let section = &case.settings().limits;
    let climate = case.climate()?;
    let ship_gm = case.ship().gm()?;
    let heights = match &section.significant_heights_m {
        Some(given) => distinct(given.clone()),
        None => usual_heights(&climate),
    };
    let parts = climate_parts(&climate, &heights)?;
    let [least, most] = gm_range(case, ship_gm)?;
    let mut study = Study {
        case,
        work,
        modes: Vec::new(),
        parts,
    };
    let skipped = study.choose_modes()?;

    let points = section.points.map_or(DEFAULT_POINTS, |n| n as usize);
    let gms: Vec<f64> = spaced(least, most, points - 1).collect();
    let loadings = work.all("limits", gms.len(), |point| study.loading(gms[point]))?;
    let limits = work.all("limits by height", heights.len(), |part| {
        study.limit(part, heights[part], &loadings)
    })?;

    let highest = heights[heights.len() - 1];
    let area = moment_of_area(&heights, &limits, 0);
    let first_moment = moment_of_area(&heights, &limits, 1);
    let standard = |index: &Option<Index>| Some(index.as_ref()?.standard);
    Ok(Limits {
        gm_m: gms,
        ship_gm_m: ship_gm,
        dead_ship_standard: standard(&loadings[0].dead_ship),
        acceleration_standard: standard(&loadings[0].acceleration),
        heights: limits,
        oli1: area / ((most - least) * highest),
        oli2: (area > 0.0).then(|| 2.0 * first_moment / (area * highest)),
        skipped,
    })
}
