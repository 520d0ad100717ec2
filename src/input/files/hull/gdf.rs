//! WAMIT's low-order .gdf meshes.

use super::{Surface, check_count};
use crate::error::{Result, refuse};
use crate::hull::mesh::{Bounds, mirrored};
use crate::hull::{Point, Triangle};
use crate::input::files::{at_line, text};

/// Reads the mesh, and unfolds its planes of symmetry.
pub fn read(bytes: &[u8]) -> Result<Surface> {
    let content = text::decode_any_size(bytes)?.text;
    let mut lines = (1..)
        .zip(content.lines())
        .skip(1)
        .filter(|line| !line.1.trim().is_empty());
    let mut header = |count: usize, names: &str| {
        let (line, content) = lines.next().unwrap_or((1, ""));
        let numbers: Vec<f64> = text::words(content)
            .map_while(|word| Some(text::numbers(word)?[0]))
            .collect();
        if numbers.len() < count {
            Err(at_line(
                line,
                format!("{names} must stand here. Check the header"),
            ))
        } else {
            Ok(numbers)
        }
    };
    let (gravity, symmetry, panels) = (
        header(2, "ULEN and GRAV")?[1],
        header(2, "ISX and ISY")?,
        header(1, "the number of panels")?[0],
    );
    let unit = match gravity {
        9.7..9.9 => 1.0,
        32.0..32.4 => 0.3048,
        _ => refuse!(
            "has GRAV = {gravity}, which is neither in metres nor in feet. Correct it, and use hull.scale for other units"
        ),
    };
    check_count(
        (panels as usize)
            .saturating_mul(2 << symmetry[..2].iter().filter(|&&flag| flag > 0.0).count()),
    )?;
    let mut values = Vec::new();
    for (line, content) in lines {
        values.extend(
            text::numbers(content).ok_or_else(|| at_line(line, "a vertex needs finite numbers"))?,
        );
    }
    if values.len() as f64 != 12.0 * panels {
        refuse!(
            "announces {panels} panels but holds {}. Export it again, as a low-order mesh",
            values.len() as f64 / 12.0
        );
    }
    let halves = |panel: &[f64]| {
        [[0, 1, 2], [0, 2, 3]]
            .map(|corners| corners.map(|i| Point::from_row_slice(&panel[3 * i..][..3])))
    };
    let mut triangles: Vec<Triangle> = values.chunks(12).flat_map(halves).collect();
    for axis in (0..2).filter(|&axis| symmetry[axis] > 0.0) {
        triangles.retain(|triangle| triangle.iter().any(|point| point[axis] != 0.0));
        triangles.extend(
            triangles
                .clone()
                .iter()
                .map(|triangle| mirrored(triangle, axis)),
        );
    }
    let bounds = Bounds::of(triangles.as_flattened());
    Ok(Surface {
        unit,
        wetted: bounds.high.z.abs() < 1e-3 * bounds.size().z,
        ..Surface::new(triangles)
    })
}
