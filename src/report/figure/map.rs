//! Maps of shaded cells.

use super::{Colour, Panel, Point, axis::round_step};
use crate::report::words::figures;

/// Classes of a value, each with its shade and its entry in the legend.
pub struct Classes {
    /// The ascending values at which a new class begins.
    edges: Vec<f64>,
    unit: &'static str,
}

impl Classes {
    pub fn new(edges: impl IntoIterator<Item = f64>, unit: &'static str) -> Self {
        Self {
            edges: edges.into_iter().collect(),
            unit,
        }
    }

    /// About six classes with round edges, for values in this range.
    pub fn round([low, high]: [f64; 2], unit: &'static str) -> Self {
        let step = round_step(((high - low) / 8.0).max(1e-6 * high.abs()).max(1e-200));
        let edges = (1..10).map(|i| ((low / step).floor() + f64::from(i)) * step);
        Self::new(
            edges
                .enumerate()
                .take_while(|&(i, edge)| i == 0 || edge < high)
                .map(|edge| edge.1),
            unit,
        )
    }

    /// The same with powers of ten as edges, for positive values.
    pub fn decades([low, high]: [f64; 2], unit: &'static str) -> Self {
        let (top, decades) = (high.log10().ceil() - 1.0, (high / low).log10().ceil());
        let every = (decades / 6.0).ceil().max(1.0);
        Self::new(
            (0..(decades / every).ceil() as i32)
                .rev()
                .map(|i| 10f64.powf(top - every * f64::from(i))),
            unit,
        )
    }

    fn label(&self, class: usize) -> String {
        let word = |edge: f64| {
            let text = figures(edge, 3).replace(".00e", "e");
            if text.contains('.') && !text.contains('e') {
                text.trim_end_matches('0').trim_end_matches('.').to_owned()
            } else {
                text
            }
        };
        match (
            class.checked_sub(1).map(|below| self.edges[below]),
            self.edges.get(class),
        ) {
            (Some(low), Some(&high)) => format!("{} to {}{}", word(low), word(high), self.unit),
            (Some(low), None) => format!("from {}{}", word(low), self.unit),
            (None, high) => format!(
                "below {}{}",
                word(*high.unwrap_or(&f64::INFINITY)),
                self.unit
            ),
        }
    }

    /// From pale yellow through orange to dark red. The lightness falls steadily, so the order shows in grey print.
    fn shade(&self, class: usize) -> Colour {
        const STOPS: [[f64; 3]; 4] = [
            [250.0, 246.0, 222.0],
            [250.0, 190.0, 95.0],
            [215.0, 85.0, 40.0],
            [95.0, 15.0, 45.0],
        ];
        let position = 3.0 * class as f64 / self.edges.len().max(1) as f64;
        let stop = (position as usize).min(2);
        let mixed = |i: usize| {
            (STOPS[stop][i] + (position - stop as f64) * (STOPS[stop + 1][i] - STOPS[stop][i]))
                as u8
        };
        (mixed(0), mixed(1), mixed(2))
    }
}

/// The edges of the cell around `value`, half way to its neighbours among the ascending `centres`.
pub fn cell_edges(centres: &[f64], value: f64) -> [f64; 2] {
    let at = centres.partition_point(|&centre| centre < value);
    let (below, above) = (
        at.checked_sub(1).map(|i| value - centres[i]),
        centres.get(at + 1).map(|next| next - value),
    );
    [
        value - 0.5 * below.or(above).unwrap_or(1.0),
        value + 0.5 * above.or(below).unwrap_or(1.0),
    ]
}

/// The corners of a cell.
pub fn rectangle([left, right]: [f64; 2], [low, high]: [f64; 2]) -> Vec<Point> {
    vec![[left, low], [right, low], [right, high], [left, high]]
}

impl Panel {
    /// Fills each polygon with the shade of its value.
    pub fn map(
        &mut self,
        classes: &Classes,
        cells: impl IntoIterator<Item = (Vec<Point>, f64)>,
    ) -> &mut Self {
        let class = |(polygon, value): (Vec<Point>, f64)| {
            (
                classes.edges.partition_point(|&edge| edge <= value),
                polygon,
            )
        };
        let mut cells: Vec<_> = cells.into_iter().map(class).collect();
        cells.sort_by_key(|cell| cell.0);
        cells.into_iter().fold(self, |panel, (class, polygon)| {
            panel.area(&classes.label(class), classes.shade(class), polygon)
        })
    }
}
