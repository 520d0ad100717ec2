//! Hull files, told apart by their extension.

mod gdf;
mod mesh;
mod offsets;
mod sections;
mod triangles;

use super::text;
use crate::error::{Result, refuse};
use crate::hull::surface::Surface;

/// Reads the hull in the file `name`. `spacing` is the distance between stations that a table only
/// numbers.
pub fn read(name: &str, bytes: &[u8], spacing: Option<f64>) -> Result<Surface> {
    let name = name.to_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit('.').next();
    match extension.unwrap_or_default() {
        "stl" | "stlb" => mesh::stl(bytes).map(Surface::new),
        "obj" => mesh::obj(bytes).map(Surface::new),
        "gdf" => gdf::read(bytes),
        "mgf" => sections::shipx(&text::decode(bytes)?.text),
        "gf" | "gf1" => sections::ghs(&text::decode(bytes)?.text),
        // PDSTRIP's files have no extension of their own.
        other => match text::decode(bytes) {
            Ok(decoded) if sections::is_pdstrip(&decoded.text) => sections::pdstrip(&decoded.text),
            _ if offsets::EXTENSIONS.contains(&other) => offsets::read(bytes, spacing),
            _ => refuse!(
                "the format .{other} is not read. Give .stl, .obj, .gdf, .mgf, .gf, PDSTRIP \
                 sections, or offsets in .csv or .xlsx"
            ),
        },
    }
}
