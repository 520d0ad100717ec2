//! Hull files, told apart by their extension.

mod gdf;
mod mesh;
mod offsets;
mod sections;
mod triangles;

use super::text;
use crate::error::{Result, refuse};
use crate::hull::surface::Surface;
use crate::ship::files::HullFile;

/// Reads the hull in the `bytes` of a `file`.
pub fn read(file: &HullFile, bytes: &[u8]) -> Result<Surface> {
    let name = file.name.to_lowercase();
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
            _ if offsets::EXTENSIONS.contains(&other) => offsets::read(bytes, file),
            _ => refuse!(
                "the format .{other} is not read. Give .stl, .obj, .gdf, .mgf, .gf, PDSTRIP \
                 sections, or offsets in .csv or .xlsx"
            ),
        },
    }
}
