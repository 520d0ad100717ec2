//! The sections that ask for many runs over a grid.

use super::section;
use serde_json::{Map, Value};

section! {
    /// Roll and failures over speed and heading. Times, start and seed are those of `montecarlo`.
    Polar {
        /// Default: every 15° from 0 to 180, which the diagram mirrors.
        #[schemars(length(min = 2, max = 360), inner(range(min = 0, max = 360)))]
        headings_deg: Vec<f64>,
        /// Default: six, from 0 to `ship.speed_kn`.
        #[schemars(length(min = 1, max = 100), inner(range(min = 0, max = 100)))]
        speeds_kn: Vec<f64>,
        /// Runs at each speed and heading. Default 32.
        realisations: u64 = [1, 1e7],
    }
}

section! {
    /// Any other analysis over one or two keys.
    Sweep {
        /// The analysis, such as "montecarlo".
        analysis: String,
        /// The first key, such as "sea.significant_height_m". Give this or `cases`.
        x: String,
        /// Its values: numbers or words. Give this or `x_range`.
        #[schemars(length(min = 1, max = 40000))]
        x_values: Vec<Value>,
        /// Its first and last value.
        x_range: [f64; 2],
        /// The number of values in that range. Default 11.
        x_points: u64 = [2, 1e9],
        /// Named sets of overrides in place of `x`, such as A = { ship.gm_m = 1.2, ship.draught_m =
        /// 9 }.
        cases: Map<String, Value>,
        /// A second key. Default: none.
        y: String,
        /// Its values. Give this or `y_range`.
        #[schemars(length(min = 1, max = 40000))]
        y_values: Vec<Value>,
        /// Its first and last value.
        y_range: [f64; 2],
        /// The number of values in that range. Default 11.
        y_points: u64 = [2, 1e9],
        /// The results to draw, by their dotted path in the analysis's summary. The table has them
        /// all. Default: its main ones.
        #[schemars(length(min = 1, max = 8))]
        results: Vec<String>,
    }
}

section! {
    /// Where each initial heel and roll rate leads, in the sea's regular wave.
    Basin {
        /// The greatest initial heel to either side. Default: a little past the vanishing angle.
        heel_deg: f64 = [0.1, 90],
        /// The greatest initial rate. Default: a little more than takes the ship that far in calm
        /// water.
        rate_deg_s: f64 = [0.001, 1000],
        /// Starts along each axis. Default 96.
        points: u64 = [4, 1000],
        /// Length of each run. Default: until a disturbance of the resting state has died out,
        /// within 60 to 600 roll periods.
        duration_s: f64 = [0.01, 1e9],
        /// The final amplitude above which the ship counts as rolling. Default: half way from rest
        /// to the nearest other orbit.
        rolling_deg: f64 = [0.001, 90],
        /// The key that erodes the basin. Default: `restoring.gm_variation` where that is given,
        /// else `sea.height_m`.
        parameter: String,
        /// Its values. Default: nine, from 0 to the scenario's.
        #[schemars(length(max = 100))]
        values: Vec<f64>,
    }
}
