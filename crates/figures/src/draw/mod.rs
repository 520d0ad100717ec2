//! Draws figures as SVG and PNG. Lengths are in the figure's own units, which are a PNG's pixels.

mod axis;
mod canvas;
mod geometry;
mod layout;
mod panel;
mod raster;

use super::Figure;
use crate::error::{Error, Result};
use canvas::Canvas;
use layout::Layout;
use plotters::prelude::SVGBackend;
use plotters_backend::DrawingBackend;
use raster::Raster;

/// Pasted into a document, a figure is as wide as the text of an A4 page.
const PRINTED_WIDTH_MM: f64 = 160.0;

impl Figure {
    fn failed(&self, problem: impl std::fmt::Display) -> Error {
        let name = &self.name;
        Error::system(format!("the figure {name} cannot be drawn: {problem}"))
    }

    pub fn svg(&self) -> Result<String> {
        let layout = Layout::new(self);
        let width = layout.width();
        let height = layout.height();

        let mut svg = String::new();
        let mut backend = SVGBackend::with_string(&mut svg, (width, height));
        layout
            .draw(&mut Canvas::new(&mut backend))
            .map_err(|problem| self.failed(problem))?;
        backend.present().map_err(|problem| self.failed(problem))?;
        drop(backend);

        // plotters gives the size in pixels only, and has no setting for the joins of lines.
        let height_mm = PRINTED_WIDTH_MM * f64::from(height) / f64::from(width);
        let in_pixels = format!("width=\"{width}\" height=\"{height}\"");
        let in_print = format!(
            "width=\"{PRINTED_WIDTH_MM}mm\" height=\"{height_mm:.1}mm\" stroke-linejoin=\"round\""
        );
        Ok(svg.replacen(&in_pixels, &in_print, 1))
    }

    pub fn png(&self) -> Result<Vec<u8>> {
        let layout = Layout::new(self);
        let mut raster = Raster::new(layout.width(), layout.height())
            .ok_or_else(|| self.failed("it has no size"))?;
        layout
            .draw(&mut Canvas::new(&mut raster))
            .map_err(|problem| self.failed(problem))?;
        raster.png().map_err(|problem| self.failed(problem))
    }
}
