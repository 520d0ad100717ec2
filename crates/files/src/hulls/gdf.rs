//! WAMIT's low-order .gdf meshes.

use super::triangles::check_count;
use crate::error::{Result, refuse};
use crate::hull::mesh::{Bounds, mirrored};
use crate::hull::surface::Surface;
use crate::hull::{Point, Triangle};
use crate::text::{self, Line};
use crate::{FOOT, at_line};

/// Each panel has four corners of three coordinates.
const VALUES_PER_PANEL: usize = 12;
/// A mesh that ends within this share of its height of z = 0 is only the wetted surface.
const AT_WATERLINE: f64 = 1e-3;

/// Reads the mesh, and unfolds its planes of symmetry.
pub fn read(bytes: &[u8]) -> Result<Surface> {
    let content = text::decode_any_size(bytes)?.text;
    // The first line is a title.
    let mut lines = text::filled_lines(&content).filter(|line| line.number > 1);
    let [_length_scale, gravity] = header(lines.next(), "ULEN and GRAV")?;
    let symmetry_flags: [f64; 2] = header(lines.next(), "ISX and ISY")?;
    let count_line = lines.next();
    let [panel_count] = header(count_line, "the number of panels")?;
    // In a file of patches, the kind of their geometry follows their number.
    if let Ok([_, kind]) = header(count_line, "")
        && kind != 0.0
    {
        refuse!("is a higher-order GDF file, of patches. Export the hull as a low-order mesh");
    }

    // Only the acceleration of gravity shows the unit of length.
    let unit = match gravity {
        9.7..9.9 => 1.0,
        32.0..32.4 => FOOT,
        _ => refuse!(
            "has GRAV = {gravity}, which is neither in metres nor in feet. Correct it, and use \
             hull.scale for other units"
        ),
    };
    let mirrored_axes: Vec<usize> = (0..2).filter(|&axis| symmetry_flags[axis] > 0.0).collect();
    let triangles_per_panel = 2 << mirrored_axes.len();
    check_count((panel_count as usize).saturating_mul(triangles_per_panel))?;

    let mut values = Vec::new();
    for line in lines {
        let Some(numbers) = text::numbers(line.text) else {
            return Err(at_line(line.number, "a vertex needs finite numbers"));
        };
        values.extend(numbers);
    }
    if values.len() as f64 != VALUES_PER_PANEL as f64 * panel_count {
        refuse!(
            "announces {panel_count} panels but holds {}. Export it again, as a low-order mesh",
            values.len() as f64 / VALUES_PER_PANEL as f64
        );
    }

    let mut triangles = Vec::new();
    for panel in values.chunks(VALUES_PER_PANEL) {
        let corner = |index: usize| Point::from_row_slice(&panel[3 * index..][..3]);
        triangles.push([corner(0), corner(1), corner(2)]);
        triangles.push([corner(0), corner(2), corner(3)]);
    }
    for axis in mirrored_axes {
        unfold(&mut triangles, axis);
    }
    let bounds = Bounds::of(triangles.as_flattened());
    Ok(Surface {
        unit,
        wetted: bounds.high.z.abs() < AT_WATERLINE * bounds.size().z,
        ..Surface::new(triangles)
    })
}

/// The numbers that lead a line of the header. A comment may follow them.
fn header<const COUNT: usize>(line: Option<Line>, names: &str) -> Result<[f64; COUNT]> {
    let Line { number, text } = line.unwrap_or(Line {
        number: 1,
        text: "",
    });
    let numbers: Vec<f64> = text::words(text).map_while(text::number).collect();
    match numbers.first_chunk() {
        Some(&leading) => Ok(leading),
        None => Err(at_line(
            number,
            format!("{names} must stand here. Check the header"),
        )),
    }
}

/// Adds the mirror image across `axis`. Triangles in the plane of symmetry would end up inside.
fn unfold(triangles: &mut Vec<Triangle>, axis: usize) {
    triangles.retain(|triangle| triangle.iter().any(|corner| corner[axis] != 0.0));
    for index in 0..triangles.len() {
        triangles.push(mirrored(&triangles[index], axis));
    }
}
