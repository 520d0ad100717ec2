//! A plotters backend that draws into pixels with smooth edges, which plotters' own does only for hairlines.

use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, DrawingBackend, DrawingErrorKind,
};
use std::convert::Infallible;
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform,
};

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub struct Raster(Pixmap);

fn paint(colour: BackendColor) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(colour.rgb.0, colour.rgb.1, colour.rgb.2, 255);
    paint
}

fn path(points: &[BackendCoord]) -> Option<Path> {
    let (mut builder, first) = (PathBuilder::new(), points.first()?);
    builder.move_to(first.0 as f32, first.1 as f32);
    points[1..]
        .iter()
        .for_each(|point| builder.line_to(point.0 as f32, point.1 as f32));
    builder.finish()
}

impl Raster {
    pub fn new((width, height): (u32, u32)) -> Option<Self> {
        let mut pixels = Pixmap::new(width, height)?;
        pixels.fill(Color::WHITE);
        Some(Self(pixels))
    }

    /// The picture at 254 dots per inch, which makes it 160 mm wide.
    pub fn png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.0.width(), self.0.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: 10_000,
            yppu: 10_000,
            unit: png::Unit::Meter,
        }));
        encoder.write_header()?.write_image_data(self.0.data())?;
        Ok(bytes)
    }
}

impl DrawingBackend for Raster {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (self.0.width(), self.0.height())
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        let (width, height) = (self.0.width() as i32, self.0.height() as i32);
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let pixel = &mut self.0.data_mut()[4 * (y * width + x) as usize..][..3];
            for (old, new) in pixel
                .iter_mut()
                .zip([colour.rgb.0, colour.rgb.1, colour.rgb.2])
            {
                *old = (f64::from(*old) + colour.alpha * (f64::from(new) - f64::from(*old))).round()
                    as u8;
            }
        }
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Drawn {
        let stroke = Stroke {
            width: style.stroke_width() as f32,
            line_join: LineJoin::Bevel,
            line_cap: LineCap::Butt,
            ..Stroke::default()
        };
        let (points, paint) = (points.into_iter().collect::<Vec<_>>(), paint(style.color()));
        // Short stretches keep few edges active on each scan line.
        for stretch in (0..points.len())
            .step_by(62)
            .filter_map(|first| path(&points[first..points.len().min(first + 64)]))
        {
            self.0
                .stroke_path(&stretch, &paint, &stroke, Transform::identity(), None);
        }
        Ok(())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        points: I,
        style: &S,
    ) -> Drawn {
        let points: Vec<_> = points.into_iter().collect();
        if let Some(outline) = path(&points) {
            let square = points.len() == 4
                && points
                    .windows(2)
                    .all(|side| side[0].0 == side[1].0 || side[0].1 == side[1].1);
            let paint = Paint {
                anti_alias: !square,
                ..paint(style.color())
            };
            self.0.fill_path(
                &outline,
                &paint,
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
        Ok(())
    }
}
