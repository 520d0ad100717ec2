//! Figures as plain data, and their rendering to SVG and PNG.

mod axis;
mod canvas;
mod geometry;
mod layout;
mod map;
mod raster;

pub use map::{Classes, cell_edges, rectangle};

use crate::error::{Error, Result};
use plotters::prelude::SVGBackend;
use plotters_backend::DrawingBackend;

/// A point in a panel's own units. One that is not finite breaks a line.
pub type Point = [f64; 2];
/// Red, green and blue.
pub type Colour = (u8, u8, u8);

pub const BLACK: Colour = (0, 0, 0);
pub const BLUE: Colour = (0, 76, 153);
pub const ORANGE: Colour = (225, 120, 0);
pub const GREEN: Colour = (0, 135, 100);
pub const GREY: Colour = (125, 125, 125);
pub const PALE_BLUE: Colour = (205, 222, 240);
pub const PALE_GREY: Colour = (225, 225, 225);
pub const WHITE: Colour = (255, 255, 255);

/// Lines differ in their dashes as well as their colour, so that they survive grey print.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dash {
    Solid,
    Thin,
    Dashed,
    Dotted,
    Chain,
}

/// Colours and dashes for a family of lines.
pub fn family(index: usize) -> (Colour, Dash) {
    (
        [BLUE, ORANGE, GREEN, BLACK, GREY][index % 5],
        [Dash::Solid, Dash::Dashed, Dash::Chain, Dash::Dotted][index % 4],
    )
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Marker {
    Circle,
    Square,
    Up,
    Down,
    Diamond,
    Dot,
}

#[derive(Debug, Clone, PartialEq)]
enum Mark {
    Line(Dash),
    Markers(Marker),
    Area,
    /// Text beside the one point; or centred on it.
    Note(String, bool),
    /// A line across the panel, level at the point's y or else upright at its x.
    Rule(bool),
}

/// Something drawn in a panel. Layers with a label appear in the legend, once for each label.
#[derive(Debug, Clone)]
struct Layer {
    label: String,
    mark: Mark,
    colour: Colour,
    points: Vec<Point>,
}

/// One axis. Without a range it covers the data, out to round ticks.
#[derive(Debug, Clone, Default)]
pub struct Axis {
    pub label: String,
    pub range: Option<[f64; 2]>,
    pub logarithmic: bool,
    /// Words that stand at 0, 1, 2 … in place of numbers.
    pub names: Vec<String>,
}

/// One pair of axes.
#[derive(Debug, Clone, Default)]
pub struct Panel {
    pub x: Axis,
    pub y: Axis,
    /// In units of which the figure's width has 1600.
    pub height: f64,
    /// Whether a unit is equally long on both axes.
    pub true_shape: bool,
    /// Whether frame, ticks and grid are left out.
    pub bare: bool,
    layers: Vec<Layer>,
}

impl Panel {
    pub fn new(x: impl Into<String>, y: impl Into<String>) -> Self {
        let axis = |label| Axis {
            label,
            ..Axis::default()
        };
        Self {
            x: axis(x.into()),
            y: axis(y.into()),
            height: 720.0,
            ..Self::default()
        }
    }

    fn add(
        &mut self,
        label: &str,
        mark: Mark,
        colour: Colour,
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Self {
        let points: Vec<Point> = points.into_iter().collect();
        if !points.is_empty() {
            self.layers.push(Layer {
                label: label.to_owned(),
                mark,
                colour,
                points,
            });
        }
        self
    }

    pub fn line(
        &mut self,
        label: &str,
        (colour, dash): (Colour, Dash),
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Self {
        self.add(label, Mark::Line(dash), colour, points)
    }

    pub fn markers(
        &mut self,
        label: &str,
        (colour, marker): (Colour, Marker),
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Self {
        self.add(label, Mark::Markers(marker), colour, points)
    }

    /// A filled polygon, under the grid.
    pub fn area(
        &mut self,
        label: &str,
        colour: Colour,
        points: impl IntoIterator<Item = Point>,
    ) -> &mut Self {
        self.add(label, Mark::Area, colour, points)
    }

    /// The area between a lower and an upper value at each x.
    pub fn band(&mut self, label: &str, colour: Colour, rows: &[[f64; 3]]) -> &mut Self {
        self.area(
            label,
            colour,
            rows.iter()
                .map(|r| [r[0], r[1]])
                .chain(rows.iter().rev().map(|r| [r[0], r[2]])),
        )
    }

    /// Text beside a point.
    pub fn note(&mut self, text: impl Into<String>, at: Point) -> &mut Self {
        self.add("", Mark::Note(text.into(), false), BLACK, [at])
    }

    /// Text on a white ground, centred on a point.
    pub fn label(&mut self, text: impl Into<String>, at: Point) -> &mut Self {
        self.add("", Mark::Note(text.into(), true), BLACK, [at])
    }

    /// A level line across the panel. It does not stretch the axis.
    pub fn level(&mut self, label: &str, colour: Colour, y: f64) -> &mut Self {
        self.add(label, Mark::Rule(true), colour, [[f64::NAN, y]])
    }

    /// An upright line across the panel. It does not stretch the axis.
    pub fn upright(&mut self, label: &str, colour: Colour, x: f64) -> &mut Self {
        self.add(label, Mark::Rule(false), colour, [[x, f64::NAN]])
    }

    /// A figure of this panel alone.
    pub fn figure(self, name: impl Into<String>, caption: impl Into<String>) -> Figure {
        Figure::new(name, caption, vec![self])
    }
}

/// Panels one above another, over one legend. Neighbours with the same x label share that axis.
#[derive(Debug, Clone)]
pub struct Figure {
    /// The files' name without its extension.
    pub name: String,
    pub caption: String,
    panels: Vec<Panel>,
}

impl Figure {
    pub fn new(name: impl Into<String>, caption: impl Into<String>, panels: Vec<Panel>) -> Self {
        Self {
            name: name.into(),
            caption: caption.into(),
            panels,
        }
    }

    fn failed(&self, problem: impl std::fmt::Display) -> Error {
        Error::system(format!(
            "the figure {} cannot be drawn: {problem}",
            self.name
        ))
    }

    pub fn svg(&self) -> Result<String> {
        let (mut svg, layout) = (String::new(), layout::Layout::new(self));
        let (width, height) = layout.size();
        let mut backend = SVGBackend::with_string(&mut svg, (width, height));
        layout
            .draw(&mut backend)
            .and_then(|()| backend.present())
            .map_err(|problem| self.failed(problem))?;
        drop(backend);
        // Pasted into a document, it is as wide as the text of an A4 page.
        let natural = format!(
            "width=\"160mm\" height=\"{:.1}mm\" stroke-linejoin=\"round\"",
            160.0 * f64::from(height) / f64::from(width)
        );
        Ok(svg.replacen(
            &format!("width=\"{width}\" height=\"{height}\""),
            &natural,
            1,
        ))
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let layout = layout::Layout::new(self);
        let mut raster =
            raster::Raster::new(layout.size()).ok_or_else(|| self.failed("it has no size"))?;
        layout
            .draw(&mut raster)
            .map_err(|problem| self.failed(problem))?;
        raster.png().map_err(|problem| self.failed(problem))
    }
}
