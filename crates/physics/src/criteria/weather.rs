//! The weather criterion of the 2008 IS Code, part A, 2.3. With a longer table of steepness it is
//! Level 1 of the dead ship condition in MSC.1/Circ.1627.

use crate::numerics::{interpolation::linear, quadrature::integral, roots::first_descent};

/// The heeling lever of a gust over that of the steady wind.
const GUST_FACTOR: f64 = 1.5;
/// The criterion looks no further than this heel.
const GREATEST_HEEL_DEG: f64 = 50.0;
/// Steps in the search for a crossing of the GZ curve: a quarter of a degree up to that heel.
const SEARCH_STEPS: usize = 200;
/// Gauss panels for each of the two areas.
const AREA_PANELS: usize = 40;

/// The wave steepness s for a roll period in seconds, by the Code's table or the `extended` one.
pub fn steepness(period: f64, extended: bool) -> f64 {
    let periods = [
        6.0, 7.0, 8.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0, 26.0, 28.0, 30.0,
    ];
    let mut values = [
        0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.032, 0.028, 0.025, 0.023, 0.021, 0.02,
    ];
    if !extended {
        // The Code's own table is level from 20 s on.
        values[7..].fill(0.035);
    }
    linear(&periods, &values, period)
}

/// The factor X1, for a ratio of breadth to draught.
fn breadth_factor(breadth_ratio: f64) -> f64 {
    let ratios = [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5];
    let factors = [
        1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8,
    ];
    linear(&ratios, &factors, breadth_ratio)
}

/// The factor X2, for a block coefficient.
fn block_factor(block: f64) -> f64 {
    let blocks = [0.45, 0.5, 0.55, 0.6, 0.65, 0.7];
    let factors = [0.75, 0.82, 0.89, 0.95, 0.97, 1.0];
    linear(&blocks, &factors, block)
}

/// The factor k, for the bilge keels' area.
fn keel_factor(keels: Option<f64>) -> f64 {
    let areas = [0.0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
    let factors = [1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7];
    match keels {
        Some(area) => linear(&areas, &factors, area),
        None => 0.7,
    }
}

/// The roll to windward in radians: 109°·k·X1·X2·√(r·s), where r is the effective wave `slope`.
///
/// `keels` is the bilge keels' area in per cent of length times breadth, or `None` for a sharp
/// bilge.
pub fn roll_back(
    breadth_ratio: f64,
    block: f64,
    keels: Option<f64>,
    slope: f64,
    steepness: f64,
) -> f64 {
    let k = keel_factor(keels);
    let x1 = breadth_factor(breadth_ratio);
    let x2 = block_factor(block);
    (109.0 * k * x1 * x2 * (slope.max(0.0) * steepness).sqrt()).to_radians()
}

/// The areas between the GZ curve and the gust's lever, in metre radians.
#[derive(Debug, Clone, Copy)]
pub struct Areas {
    /// Area a: the energy that the ship gains as it swings back from windward.
    pub a: f64,
    /// Area b: the energy that it can absorb to leeward.
    pub b: f64,
}

/// How the ship stands up to the wind. Each part is there only if the ship finds a balance.
#[derive(Debug, Clone, Copy)]
pub struct Balance {
    /// The heel under the steady wind, in radians.
    pub steady_heel: Option<f64>,
    pub areas: Option<Areas>,
}

/// The balance under the steady wind's `lever` and its gust. Area b ends at the heel `limit`.
pub fn balance(gz: impl Fn(f64) -> f64, lever: f64, roll_back: f64, limit: f64) -> Balance {
    let steady_heel = heel_under(&gz, lever);
    let areas = steady_heel
        .and_then(|steady_heel| areas(&gz, GUST_FACTOR * lever, steady_heel, roll_back, limit));
    Balance { steady_heel, areas }
}

/// The first heel at which GZ equals a heeling lever.
fn heel_under(gz: &dyn Fn(f64) -> f64, lever: f64) -> Option<f64> {
    let end = GREATEST_HEEL_DEG.to_radians();
    first_descent(|heel| lever - gz(heel), 0.0, end, SEARCH_STEPS)
}

fn areas(
    gz: &dyn Fn(f64) -> f64,
    gust_lever: f64,
    steady_heel: f64,
    roll_back: f64,
    limit: f64,
) -> Option<Areas> {
    // Past the vanishing angle to windward, area a would shrink again as the ship gets worse.
    let returns_from_windward = roll_back <= steady_heel
        || first_descent(gz, 0.0, roll_back - steady_heel, SEARCH_STEPS).is_none();
    if !returns_from_windward {
        return None;
    }
    let gust_heel = heel_under(gz, gust_lever)?;
    let residual = |heel: f64| gz(heel) - gust_lever;
    let limit = limit.max(gust_heel);
    let end = first_descent(residual, gust_heel, limit, SEARCH_STEPS).unwrap_or(limit);
    Some(Areas {
        a: -integral(residual, steady_heel - roll_back, gust_heel, AREA_PANELS),
        b: integral(residual, gust_heel, end, AREA_PANELS),
    })
}
