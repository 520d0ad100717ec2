//! Hull files, told apart by their extension.

mod gdf;
mod mesh;
mod offsets;
mod sections;

use super::text;
use crate::error::{Result, refuse};
use crate::hull::stations::{self, Station};
use crate::hull::surface::Surface;
use crate::input::limits::TRIANGLES;

fn check_count(count: usize) -> Result<()> {
    if count > TRIANGLES {
        refuse!("has more than the limit of {TRIANGLES} triangles. Export it more coarsely");
    }
    Ok(())
}

fn lofted(stations: Vec<Station>) -> Result<Surface> {
    check_count(
        4 * stations
            .iter()
            .map(|station| station.1.len())
            .sum::<usize>(),
    )?;
    let coarse = (5..15).contains(&stations.len()).then(|| {
            format!("The hull is taken as straight between its {} sections, which understates a curved one's volume by about 1 % or more.", stations.len())
        });
    Ok(Surface {
        lofted: true,
        doubts: coarse.into_iter().collect(),
        ..Surface::new(stations::surface(stations)?)
    })
}

/// Reads the hull in the file `name`. `spacing` is the distance between stations that a table only numbers.
pub fn read(name: &str, bytes: &[u8], spacing: Option<f64>) -> Result<Surface> {
    let content = || text::decode(bytes).map(|decoded| decoded.text);
    match name
        .to_lowercase()
        .trim_end_matches(".gz")
        .rsplit('.')
        .next()
        .unwrap_or_default()
    {
        "stl" | "stlb" => mesh::stl(bytes).map(Surface::new),
        "obj" => mesh::obj(bytes).map(Surface::new),
        "gdf" => gdf::read(bytes),
        "mgf" => sections::shipx(&content()?),
        "gf" | "gf1" => sections::ghs(&content()?),
        _ if content().is_ok_and(|text| sections::is_pdstrip(&text)) => {
            sections::pdstrip(&content()?)
        }
        "csv" | "tsv" | "txt" | "dat" | "xyz" | "xlsx" | "xls" => offsets::read(bytes, spacing),
        other => refuse!(
            "the format .{other} is not read. Give .stl, .obj, .gdf, .mgf, .gf, PDSTRIP sections, or offsets in .csv or .xlsx"
        ),
    }
}
