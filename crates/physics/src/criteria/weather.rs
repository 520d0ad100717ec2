//! The weather criterion of the 2008 IS Code, part A, 2.3. With a longer table of steepness it is Level 1 of the dead
//! ship condition in MSC.1/Circ.1627.

use crate::numerics::{interpolation::linear, quadrature::integral, roots::first_descent};

/// The wave steepness for a roll period.
pub fn steepness(period: f64, extended: bool) -> f64 {
    let periods = [
        6.0, 7.0, 8.0, 12.0, 14.0, 16.0, 18.0, 20.0, 22.0, 24.0, 26.0, 28.0, 30.0,
    ];
    let mut values = [
        0.1, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.032, 0.028, 0.025, 0.023, 0.021, 0.02,
    ];
    if !extended {
        values[7..].fill(0.035);
    }
    linear(&periods, &values, period)
}

/// The roll to windward in radians. `keels` is their area in per cent of length times breadth; a sharp bilge has none.
pub fn roll_back(
    breadth_ratio: f64,
    block: f64,
    keels: Option<f64>,
    slope: f64,
    steepness: f64,
) -> f64 {
    let ratios = [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5];
    let by_breadth = linear(
        &ratios,
        &[
            1.0, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8,
        ],
        breadth_ratio,
    );
    let by_block = linear(
        &[0.45, 0.5, 0.55, 0.6, 0.65, 0.7],
        &[0.75, 0.82, 0.89, 0.95, 0.97, 1.0],
        block,
    );
    let areas = [0.0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
    let by_keels = keels.map_or(0.7, |area| {
        linear(
            &areas,
            &[1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.7],
            area,
        )
    });
    (109.0 * by_keels * by_breadth * by_block * (slope.max(0.0) * steepness).sqrt()).to_radians()
}

/// The steady heel under the wind's `lever`, and the areas a and b under its gust, each if the ship has a balance there.
pub fn balance(
    gz: impl Fn(f64) -> f64,
    lever: f64,
    roll_back: f64,
    limit: f64,
) -> (Option<f64>, Option<[f64; 2]>) {
    let meets = |lever: f64| first_descent(|heel| lever - gz(heel), 0.0, 50f64.to_radians(), 200);
    let (steady, gust) = (meets(lever), 1.5 * lever);
    // Past the vanishing angle to windward, area a would shrink again as the ship gets worse.
    let returns = |steady: &f64| {
        roll_back <= *steady || first_descent(&gz, 0.0, roll_back - steady, 200).is_none()
    };
    let areas = steady
        .filter(returns)
        .zip(meets(gust))
        .map(|(steady, crossing)| {
            let (spare, limit) = (|heel: f64| gz(heel) - gust, limit.max(crossing));
            let end = first_descent(spare, crossing, limit, 200).unwrap_or(limit);
            [
                -integral(spare, steady - roll_back, crossing, 40),
                integral(spare, crossing, end, 40),
            ]
        });
    (steady, areas)
}
