//! The sea states of an area, and how often each occurs.

use super::scatter::{self, Rows};
use super::spectrum::{PeriodKind, Spectrum, peak_period_ratio};
use super::wind::Law;

/// One cell of a scatter table.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SeaState {
    /// Significant, in metres.
    pub height: f64,
    /// Of the table's own kind, in seconds.
    pub period: f64,
    pub weight: f64,
}

/// A scatter table with its spectrum and its wind.
#[derive(Debug, Clone)]
pub struct Climate {
    /// Those that occur, by height and then by period. Their weights add up to 1.
    pub states: Vec<SeaState>,
    pub period_kind: PeriodKind,
    /// JONSWAP's γ.
    pub enhancement: f64,
    pub wind: Law,
    peak_ratio: f64,
}

fn listed(periods: &[f64], rows: Rows) -> Vec<SeaState> {
    let row = |&(height, weights): &(f64, &'static [f64])| {
        periods
            .iter()
            .zip(weights)
            .map(move |(&period, &weight)| SeaState {
                height,
                period,
                weight,
            })
    };
    rows.iter().flat_map(row).collect()
}

impl Climate {
    /// Takes weights on any scale.
    pub fn new(
        mut states: Vec<SeaState>,
        period_kind: PeriodKind,
        enhancement: f64,
        wind: Law,
    ) -> Self {
        states.retain(|state| state.weight > 0.0);
        states.sort_by(|a, b| {
            a.height
                .total_cmp(&b.height)
                .then(a.period.total_cmp(&b.period))
        });
        let total: f64 = states.iter().map(|state| state.weight).sum();
        states.iter_mut().for_each(|state| state.weight /= total);
        Self {
            states,
            period_kind,
            enhancement,
            wind,
            peak_ratio: peak_period_ratio(period_kind, enhancement),
        }
    }

    pub fn north_atlantic() -> Self {
        let states = listed(scatter::NORTH_ATLANTIC_PERIODS, scatter::NORTH_ATLANTIC);
        Self::new(states, PeriodKind::ZeroCrossing, 1.0, Law::open_sea())
    }

    pub fn belgian_coast() -> Self {
        let states = listed(scatter::BELGIAN_COAST_PERIODS, scatter::BELGIAN_COAST);
        Self::new(states, PeriodKind::Peak, 3.3, Law::BELGIAN_COAST)
    }

    /// The part up to a significant height, normalised again. It may have no states.
    pub fn up_to(&self, height: f64) -> Self {
        let states = self
            .states
            .iter()
            .copied()
            .filter(|state| state.height <= height + 1e-9)
            .collect();
        Self::new(states, self.period_kind, self.enhancement, self.wind)
    }

    pub fn peak_period(&self, state: &SeaState) -> f64 {
        state.period * self.peak_ratio
    }

    pub fn spectrum(&self, state: &SeaState) -> Spectrum {
        Spectrum::jonswap(state.height, self.peak_period(state), self.enhancement)
    }

    /// The mean of one value for each state. Values beyond the states are those of a table that was cut, and do not count.
    pub fn mean(&self, values: impl IntoIterator<Item = f64>) -> f64 {
        self.states
            .iter()
            .zip(values)
            .map(|(state, value)| state.weight * value)
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_near, assert_relative};

    #[test]
    fn the_tables_have_their_published_totals() {
        let total = |rows: Rows| rows.iter().flat_map(|row| row.1).sum::<f64>();
        assert_near(total(scatter::NORTH_ATLANTIC), 1e5, 0.05);
        assert_near(total(scatter::BELGIAN_COAST), 100.0, 0.1);
        assert_near(
            Climate::belgian_coast()
                .up_to(2.0)
                .mean(std::iter::repeat(1.0)),
            1.0,
            1e-12,
        );
    }

    #[test]
    fn bretschneider_periods_have_their_closed_forms() {
        assert_relative(
            peak_period_ratio(PeriodKind::ZeroCrossing, 1.0),
            (1.25 * std::f64::consts::PI).powf(0.25),
            1e-6,
        );
        // 1.25^¼ · Γ(¾).
        assert_relative(
            peak_period_ratio(PeriodKind::Mean, 1.0),
            1.057_371_3 * 1.225_416_7,
            1e-6,
        );
    }
}
