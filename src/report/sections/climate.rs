//! Values over the sea states of a climate.

use crate::numerics::distinct;
use crate::report::Table;
use crate::report::figure::{Classes, Figure, Panel, cell_edges, rectangle};
use crate::sea::{climate::Climate, spectrum::PeriodKind};

/// The edges of the classes of a sea state's contribution.
const CLASS_EDGES_PERCENT: [f64; 5] = [0.01, 0.1, 1.0, 3.0, 10.0];

/// A table that starts with the climate's sea states.
pub fn sea_states(name: &str, climate: &Climate) -> Table {
    let period_column = match climate.period_kind {
        PeriodKind::Peak => "tp_s",
        PeriodKind::ZeroCrossing => "tz_s",
        PeriodKind::Energy => "t0m1_s",
        PeriodKind::Mean => "t01_s",
    };
    let states = || climate.states.iter();
    Table::new(name)
        .numbers("significant_height_m", states().map(|state| state.height))
        .numbers(period_column, states().map(|state| state.period))
        .numbers("weight", states().map(|state| state.weight))
}

/// What share of the long-term mean of `values` comes from each sea state.
pub fn contributions(name: &str, subject: &str, climate: &Climate, values: &[f64]) -> Figure {
    let period_label = match climate.period_kind {
        PeriodKind::Peak => "Peak period (s)",
        PeriodKind::ZeroCrossing => "Zero-crossing period (s)",
        PeriodKind::Energy => "Period T0m1 (s)",
        PeriodKind::Mean => "Mean period T01 (s)",
    };
    let periods = distinct(climate.states.iter().map(|state| state.period));
    let heights = distinct(climate.states.iter().map(|state| state.height));
    let total = climate.mean(values.iter().copied()).max(f64::MIN_POSITIVE);
    let mut cells = Vec::new();
    for (state, value) in climate.states.iter().zip(values) {
        let outline = rectangle(
            cell_edges(&periods, state.period),
            cell_edges(&heights, state.height),
        );
        cells.push((outline, 100.0 * state.weight * value / total));
    }
    let mut panel = Panel::new(period_label, "Significant wave height (m)");
    panel.map(&Classes::new(CLASS_EDGES_PERCENT, " %"), cells);
    let caption = format!("The share of {subject} that each sea state contributes.");
    panel.figure(name, caption)
}
