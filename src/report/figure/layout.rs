//! Places a figure's panels and its legend, and draws them.

use super::axis::Scale;
use super::canvas::{Canvas, Drawn, text_width};
use super::geometry::{self, Frame};
use super::{BLACK, Dash, Figure, Layer, Mark, PALE_GREY, Panel, Point, WHITE};
use plotters::style::text_anchor::HPos;
use plotters_backend::DrawingBackend;

const WIDTH: f64 = 1600.0;
const LEFT: f64 = 165.0;
const RIGHT: f64 = WIDTH - 45.0;
const ROW: f64 = 46.0;
const SWATCH: f64 = 72.0;
/// Ticks along x.
const TICKS: f64 = 9.0;

struct Placed<'a> {
    panel: &'a Panel,
    frame: Frame,
    scales: [Scale; 2],
    /// Whether it carries the labels of its x axis, and does not leave them to the panel below.
    labelled: bool,
}

pub struct Layout<'a> {
    panels: Vec<Placed<'a>>,
    legend: Vec<(&'a Layer, Point)>,
    height: f64,
}

fn values(panel: &Panel, axis: usize) -> impl Iterator<Item = f64> {
    let shown = move |point: &&Point| {
        axis == 0
            || panel
                .x
                .range
                .is_none_or(|[low, high]| (low..=high).contains(&point[0]))
    };
    let layers = panel
        .layers
        .iter()
        .filter(|layer| !matches!(layer.mark, Mark::Rule(_)));
    layers
        .flat_map(|layer| &layer.points)
        .filter(move |point| shown(point))
        .map(move |point| point[axis])
}

fn upright_ticks(panel: &Panel) -> f64 {
    (panel.height / 85.0).max(3.5)
}

impl<'a> Layout<'a> {
    pub fn new(figure: &'a Figure) -> Self {
        let (mut panels, mut top) = (Vec::new(), 30.0);
        for group in figure.panels.chunk_by(|a, b| a.x.label == b.x.label) {
            let x = Scale::new(
                &group[0].x,
                group.iter().flat_map(|panel| values(panel, 0)),
                TICKS,
            );
            for (index, panel) in group.iter().enumerate() {
                let mut scales = [
                    x,
                    Scale::new(&panel.y, values(panel, 1), upright_ticks(panel)),
                ];
                if panel.true_shape {
                    let sizes = [RIGHT - LEFT, panel.height];
                    let unit = [0, 1]
                        .map(|i| (scales[i].high - scales[i].low) / sizes[i])
                        .into_iter()
                        .fold(0.0, f64::max);
                    scales = [0, 1].map(|i| scales[i].widened(unit * sizes[i]));
                }
                let labelled = index + 1 == group.len() && !panel.bare;
                panels.push(Placed {
                    panel,
                    frame: [[LEFT, top], [RIGHT, top + panel.height]],
                    scales,
                    labelled,
                });
                top += panel.height + if labelled { 125.0 } else { 36.0 };
            }
        }
        let (mut legend, mut left): (Vec<(&Layer, Point)>, f64) = (Vec::new(), LEFT);
        for placed in &panels {
            let visible = |layer: &&Layer| {
                !matches!(layer.mark, Mark::Rule(_)) || placed.rule(layer).is_some()
            };
            for layer in placed
                .panel
                .layers
                .iter()
                .filter(|layer| !layer.label.is_empty())
                .filter(visible)
            {
                if legend.iter().all(|entry| entry.0.label != layer.label) {
                    let width = SWATCH + 14.0 + text_width(&layer.label);
                    if left + width > RIGHT && left > LEFT {
                        (left, top) = (LEFT, top + ROW);
                    }
                    legend.push((layer, [left, top + 0.4 * ROW]));
                    left += width + 40.0;
                }
            }
        }
        Self {
            height: top + if legend.is_empty() { 0.0 } else { ROW + 6.0 },
            panels,
            legend,
        }
    }

    pub fn size(&self) -> (u32, u32) {
        (WIDTH as u32, self.height as u32)
    }

    pub fn draw<B: DrawingBackend>(&self, backend: &mut B) -> Drawn<B> {
        let canvas = &mut Canvas(backend);
        canvas.fill(&corners([[0.0, 0.0], [WIDTH, self.height]]), WHITE)?;
        self.panels
            .iter()
            .try_for_each(|placed| placed.draw(canvas))?;
        for &(layer, [x, y]) in &self.legend {
            match layer.mark {
                Mark::Line(dash) => canvas.line(&[[x, y], [x + SWATCH, y]], layer.colour, dash)?,
                Mark::Rule(_) => {
                    canvas.line(&[[x, y], [x + SWATCH, y]], layer.colour, Dash::Chain)?
                }
                Mark::Markers(marker) => {
                    canvas.marker([x + 0.7 * SWATCH, y], layer.colour, marker)?
                }
                _ => canvas.fill(
                    &corners([[x + 0.3 * SWATCH, y - 15.0], [x + SWATCH, y + 15.0]]),
                    layer.colour,
                )?,
            }
            canvas.text(&layer.label, [x + SWATCH + 14.0, y], HPos::Left)?;
        }
        Ok(())
    }
}

fn corners([[left, top], [right, bottom]]: Frame) -> [Point; 4] {
    [[left, top], [right, top], [right, bottom], [left, bottom]]
}

impl Placed<'_> {
    fn place(&self, point: &Point) -> Point {
        let [[left, top], [right, bottom]] = self.frame;
        [
            left + self.scales[0].share(point[0]) * (right - left),
            bottom + self.scales[1].share(point[1]) * (top - bottom),
        ]
    }

    fn rule(&self, layer: &Layer) -> Option<[Point; 2]> {
        let [x, y] = self.place(&layer.points[0]);
        let ends = self.frame.map(|corner| {
            if layer.mark == Mark::Rule(true) {
                [corner[0], y]
            } else {
                [x, corner[1]]
            }
        });
        geometry::holds(self.frame, ends[0]).then_some(ends)
    }

    fn draw<B: DrawingBackend>(&self, canvas: &mut Canvas<B>) -> Drawn<B> {
        let placed = |layer: &Layer| {
            layer
                .points
                .iter()
                .map(|point| self.place(point))
                .collect::<Vec<_>>()
        };
        for layer in self
            .panel
            .layers
            .iter()
            .filter(|layer| layer.mark == Mark::Area)
        {
            canvas.fill(
                &geometry::clip_area(&placed(layer), self.frame),
                layer.colour,
            )?;
        }
        if !self.panel.bare {
            self.draw_axes(canvas)?;
        }
        let mut taken: Vec<Frame> = Vec::new();
        for layer in &self.panel.layers {
            let inside = || {
                placed(layer)
                    .into_iter()
                    .filter(|&point| geometry::holds(self.frame, point))
            };
            match &layer.mark {
                Mark::Area => {}
                Mark::Line(dash) => geometry::clip_line(&placed(layer), self.frame)
                    .iter()
                    .try_for_each(|piece| {
                        canvas.line(&geometry::thinned(piece), layer.colour, *dash)
                    })?,
                Mark::Markers(marker) => {
                    inside().try_for_each(|point| canvas.marker(point, layer.colour, *marker))?
                }
                Mark::Rule(_) => self
                    .rule(layer)
                    .iter()
                    .try_for_each(|ends| canvas.line(ends, layer.colour, Dash::Chain))?,
                Mark::Note(text, true) => inside().try_for_each(|[x, y]| {
                    let half = 0.5 * text_width(text) + 4.0;
                    canvas.fill(
                        &corners([[x - half, y - 17.0], [x + half, y + 17.0]]),
                        WHITE,
                    )?;
                    canvas.text(text, [x, y], HPos::Center)
                })?,
                Mark::Note(text, false) => {
                    for point in inside() {
                        if let Some(spot) = self.free_spot(point, text_width(text), &taken) {
                            canvas.text(text, [spot[0][0], spot[0][1] + 16.0], HPos::Left)?;
                            taken.push(spot);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// A box of this width at a corner of the point, inside the frame and clear of earlier notes.
    fn free_spot(&self, [x, y]: Point, width: f64, taken: &[Frame]) -> Option<Frame> {
        let spots = [
            (12.0, -44.0),
            (-12.0 - width, -44.0),
            (12.0, 12.0),
            (-12.0 - width, 12.0),
        ];
        let apart = |a: &Frame, b: &Frame| {
            (0..2).any(|axis| a[1][axis] < b[0][axis] || b[1][axis] < a[0][axis])
        };
        let free = |spot: &Frame| {
            spot.iter()
                .all(|&corner| geometry::holds(self.frame, corner))
                && taken.iter().all(|other| apart(spot, other))
        };
        spots
            .map(|(right, down)| [[x + right, y + down], [x + right + width, y + down + 32.0]])
            .into_iter()
            .find(free)
    }

    /// Names are thinned out until they fit.
    fn ticks(&self, axis: usize, count: f64) -> Vec<(f64, String)> {
        let names = [&self.panel.x.names, &self.panel.y.names][axis];
        if names.is_empty() {
            return self.scales[axis].ticks(count);
        }
        let room = if axis == 0 {
            names
                .windows(2)
                .map(|pair| 0.5 * text_width(&pair.concat()))
                .fold(20.0, f64::max)
        } else {
            36.0
        };
        let every = (room * names.len() as f64 / (self.frame[1][axis] - self.frame[0][axis]))
            .ceil()
            .max(1.0) as usize;
        names
            .iter()
            .enumerate()
            .step_by(every)
            .map(|(i, name)| (self.scales[axis].share(i as f64), name.clone()))
            .collect()
    }

    fn draw_axes<B: DrawingBackend>(&self, canvas: &mut Canvas<B>) -> Drawn<B> {
        let [[left, top], [right, bottom]] = self.frame;
        // A grid would only clutter a map of coloured cells.
        let grid = self
            .panel
            .layers
            .iter()
            .filter(|layer| layer.mark == Mark::Area)
            .count()
            < 20;
        for (share, label) in self.ticks(0, TICKS) {
            let x = left + share * (right - left);
            canvas.stroke(
                &[[x, if grid { top } else { bottom }], [x, bottom]],
                PALE_GREY,
                2,
            )?;
            canvas.stroke(&[[x, bottom], [x, bottom + 10.0]], BLACK, 2)?;
            canvas.text(
                if self.labelled { &label } else { "" },
                [x, bottom + 36.0],
                HPos::Center,
            )?;
        }
        for (share, label) in self.ticks(1, upright_ticks(self.panel)) {
            let y = bottom + share * (top - bottom);
            canvas.stroke(
                &[[left, y], [if grid { right } else { left }, y]],
                PALE_GREY,
                2,
            )?;
            canvas.stroke(&[[left - 10.0, y], [left, y]], BLACK, 2)?;
            canvas.text(&label, [left - 18.0, y], HPos::Right)?;
        }
        canvas.stroke(
            &[corners(self.frame), corners(self.frame)].as_flattened()[..6],
            BLACK,
            2,
        )?;
        canvas.text(
            if self.labelled {
                &self.panel.x.label
            } else {
                ""
            },
            [0.5 * (left + right), bottom + 82.0],
            HPos::Center,
        )?;
        canvas.upward_text(&self.panel.y.label, [28.0, 0.5 * (top + bottom)])
    }
}
