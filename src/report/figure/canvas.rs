//! Lines, markers and text on any plotters backend.

use super::{BLACK, Colour, Dash, Marker, Point, WHITE, geometry};
use crate::report::words::printable;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontStyle, FontTransform, IntoFont, RGBColor, TextStyle};
use plotters_backend::{DrawingBackend, DrawingErrorKind};
use std::f64::consts::TAU;
use std::sync::Once;

pub type Drawn<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

/// About 8 points when the figure is 160 mm wide.
const FONT_SIZE: f64 = 34.0;

fn font() -> TextStyle<'static> {
    static BUILT_IN: Once = Once::new();
    BUILT_IN.call_once(|| {
        _ = plotters::style::register_font(
            "sans-serif",
            FontStyle::Normal,
            dejavu::sans_condensed::regular(),
        )
    });
    ("sans-serif", FONT_SIZE).into_font().into()
}

/// The width of `text`, with room for the wider fonts that a viewer of the SVG may substitute.
pub fn text_width(text: &str) -> f64 {
    font()
        .font
        .box_size(text)
        .map_or(0.0, |size| 1.06 * f64::from(size.0))
}

fn whole(point: Point) -> (i32, i32) {
    (point[0].round() as i32, point[1].round() as i32)
}

fn ink((red, green, blue): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

pub struct Canvas<'a, B>(pub &'a mut B);

impl<B: DrawingBackend> Canvas<'_, B> {
    pub fn stroke(&mut self, points: &[Point], colour: Colour, width: u32) -> Drawn<B> {
        self.0.draw_path(
            points.iter().copied().map(whole),
            &ink(colour).stroke_width(width),
        )
    }

    pub fn line(&mut self, points: &[Point], colour: Colour, dash: Dash) -> Drawn<B> {
        let (pattern, width): (&[f64], u32) = match dash {
            Dash::Solid => (&[], 4),
            Dash::Thin => (&[], 2),
            Dash::Dashed => (&[22.0, 12.0], 4),
            Dash::Dotted => (&[5.0, 9.0], 5),
            Dash::Chain => (&[26.0, 9.0, 5.0, 9.0], 4),
        };
        geometry::dashes(points, pattern)
            .iter()
            .try_for_each(|dash| self.stroke(dash, colour, width))
    }

    pub fn fill(&mut self, points: &[Point], colour: Colour) -> Drawn<B> {
        if points.len() < 3 {
            Ok(())
        } else {
            self.0
                .fill_polygon(points.iter().copied().map(whole), &ink(colour))
        }
    }

    pub fn marker(&mut self, [x, y]: Point, colour: Colour, marker: Marker) -> Drawn<B> {
        let (corners, turn, radius) = match marker {
            Marker::Circle => (12, 0.0, 10.0),
            Marker::Square => (4, 0.5, 13.0),
            Marker::Diamond => (4, 0.0, 13.0),
            Marker::Up => (3, 0.25, 13.0),
            Marker::Down => (3, 0.75, 13.0),
            Marker::Dot => (6, 0.0, 5.0),
        };
        let corner = |i: i32| (TAU * (f64::from(i) + turn) / f64::from(corners)).sin_cos();
        let outline: Vec<Point> = (0..corners + 2)
            .map(corner)
            .map(|(sin, cos)| [x + radius * cos, y + radius * sin])
            .collect();
        let hollow = matches!(marker, Marker::Circle | Marker::Up | Marker::Down);
        self.fill(&outline[2..], if hollow { WHITE } else { colour })?;
        if hollow {
            self.stroke(&outline, colour, 3)
        } else {
            Ok(())
        }
    }

    /// Text whose middle height is at the point.
    pub fn text(&mut self, text: &str, at: Point, side: HPos) -> Drawn<B> {
        self.styled(text, at, font().pos(Pos::new(side, VPos::Center)))
    }

    /// Text that reads upward, centred on the point.
    pub fn upward_text(&mut self, text: &str, at: Point) -> Drawn<B> {
        self.styled(
            text,
            at,
            font()
                .pos(Pos::new(HPos::Center, VPos::Center))
                .transform(FontTransform::Rotate270),
        )
    }

    fn styled(&mut self, text: &str, at: Point, style: TextStyle) -> Drawn<B> {
        if text.is_empty() {
            Ok(())
        } else {
            self.0
                .draw_text(&printable(text), &style.color(&ink(BLACK)), whole(at))
        }
    }
}
