//! Places a figure's panels one above another, with the legend below them.

use super::canvas::{Canvas, Drawn, text_width};
use super::geometry::Frame;
use super::panel::{PlacedPanel, shared_x_scale};
use crate::numerics::largest;
use crate::{Dash, Figure, Layer, Mark, Point, WHITE};
use plotters::style::text_anchor::HPos;

const WIDTH: f64 = 1600.0;
/// The edges of every panel. The left margin holds the labels of the y axis.
const LEFT: f64 = 165.0;
/// Names on the y axis widen that margin, up to this, and leave so much of it for a label and ticks.
const WIDEST_LEFT: f64 = 0.4 * WIDTH;
const BESIDE_NAMES: f64 = 70.0;
const RIGHT: f64 = WIDTH - 45.0;
const TOP_MARGIN: f64 = 30.0;
/// The room under a panel, with and without the labels of its x axis.
const LABELLED_GAP: f64 = 125.0;
const PLAIN_GAP: f64 = 36.0;

const LEGEND_ROW_HEIGHT: f64 = 46.0;
const LEGEND_BOTTOM_MARGIN: f64 = 6.0;
/// The room between two entries in a row of the legend.
const ENTRY_GAP: f64 = 40.0;
/// A swatch is the sample of a line, marker or shade that stands before its label.
const SWATCH_WIDTH: f64 = 72.0;
const SWATCH_HALF_HEIGHT: f64 = 15.0;
const SWATCH_GAP: f64 = 14.0;

struct LegendEntry<'a> {
    layer: &'a Layer,
    /// The left end of its swatch.
    at: Point,
}

pub struct Layout<'a> {
    panels: Vec<PlacedPanel<'a>>,
    legend: Vec<LegendEntry<'a>>,
    height: f64,
}

impl<'a> Layout<'a> {
    pub fn new(figure: &'a Figure) -> Self {
        let mut layout = Self {
            panels: Vec::new(),
            legend: Vec::new(),
            height: TOP_MARGIN,
        };
        layout.add_panels(figure);
        layout.add_legend();
        layout
    }

    fn add_panels(&mut self, figure: &'a Figure) {
        let names = figure.panels.iter().flat_map(|panel| &panel.y.names);
        let widest_name = largest(names.map(|name| text_width(name)));
        let left = (widest_name + BESIDE_NAMES).clamp(LEFT, WIDEST_LEFT);
        for group in figure.panels.chunk_by(|a, b| a.x.label == b.x.label) {
            let x_scale = shared_x_scale(group);
            for (index, panel) in group.iter().enumerate() {
                let frame = Frame {
                    left,
                    top: self.height,
                    right: RIGHT,
                    bottom: self.height + panel.height,
                };
                // Of the panels that share an x axis, only the lowest labels it.
                let labels_x = index + 1 == group.len() && !panel.bare;
                self.panels
                    .push(PlacedPanel::new(panel, frame, x_scale, labels_x));
                self.height += panel.height + if labels_x { LABELLED_GAP } else { PLAIN_GAP };
            }
        }
    }

    /// Gives each distinct label an entry, in rows that are filled from the left.
    fn add_legend(&mut self) {
        let mut left = LEFT;
        for layer in self.panels.iter().flat_map(PlacedPanel::legend_layers) {
            if self
                .legend
                .iter()
                .any(|entry| entry.layer.label == layer.label)
            {
                continue;
            }
            let width = SWATCH_WIDTH + SWATCH_GAP + text_width(&layer.label);
            if left + width > RIGHT && left > LEFT {
                left = LEFT;
                self.height += LEGEND_ROW_HEIGHT;
            }
            let at = [left, self.height + 0.4 * LEGEND_ROW_HEIGHT];
            self.legend.push(LegendEntry { layer, at });
            left += width + ENTRY_GAP;
        }
        if !self.legend.is_empty() {
            self.height += LEGEND_ROW_HEIGHT + LEGEND_BOTTOM_MARGIN;
        }
    }

    pub fn width(&self) -> u32 {
        WIDTH as u32
    }

    pub fn height(&self) -> u32 {
        self.height as u32
    }

    pub fn draw(&self, canvas: &mut Canvas) -> Drawn {
        let background = Frame {
            left: 0.0,
            top: 0.0,
            right: WIDTH,
            bottom: self.height,
        };
        canvas.fill(&background.corners(), WHITE)?;
        for panel in &self.panels {
            panel.draw(canvas)?;
        }
        for entry in &self.legend {
            entry.draw(canvas)?;
        }
        Ok(())
    }
}

impl LegendEntry<'_> {
    fn draw(&self, canvas: &mut Canvas) -> Drawn {
        let [x, y] = self.at;
        let colour = self.layer.colour;
        let line = [[x, y], [x + SWATCH_WIDTH, y]];
        match self.layer.mark {
            Mark::Line(dash) => canvas.line(&line, colour, dash)?,
            Mark::Level | Mark::Upright => canvas.line(&line, colour, Dash::Chain)?,
            Mark::Markers(marker) => canvas.marker([x + 0.7 * SWATCH_WIDTH, y], colour, marker)?,
            Mark::Area | Mark::Note(_) | Mark::Label(_) => {
                let patch = Frame {
                    left: x + 0.3 * SWATCH_WIDTH,
                    top: y - SWATCH_HALF_HEIGHT,
                    right: x + SWATCH_WIDTH,
                    bottom: y + SWATCH_HALF_HEIGHT,
                };
                canvas.fill(&patch.corners(), colour)?;
            }
        }
        canvas.text(
            &self.layer.label,
            [x + SWATCH_WIDTH + SWATCH_GAP, y],
            HPos::Left,
        )
    }
}
