//! Hull files, told apart by their extension.

mod gdf;
mod mesh;
mod offsets;
mod sections;

use super::text;
use crate::error::{Result, refuse};
use crate::hull::Triangle;
use crate::hull::stations::{self, Station};
use crate::input::limits::TRIANGLES;

/// A surface in its file's own axes, with what the file's format says about them.
pub struct Surface {
    pub triangles: Vec<Triangle>,
    /// Metres per unit.
    pub unit: f64,
    /// Whether x runs aft.
    pub bow_first: bool,
    /// Whether it is only the wetted surface, with its origin on the waterline.
    pub wetted: bool,
    /// Whether it was spanned over sections, so that an open deck is no fault of the file.
    pub lofted: bool,
    pub doubts: Vec<String>,
}

fn check_count(count: usize) -> Result<()> {
    if count > TRIANGLES {
        refuse!("has more than the limit of {TRIANGLES} triangles. Export it more coarsely");
    }
    Ok(())
}

impl Surface {
    fn new(triangles: Vec<Triangle>) -> Self {
        Self {
            triangles,
            unit: 1.0,
            bow_first: false,
            wetted: false,
            lofted: false,
            doubts: Vec::new(),
        }
    }

    fn lofted(stations: Vec<Station>) -> Result<Self> {
        check_count(
            4 * stations
                .iter()
                .map(|station| station.1.len())
                .sum::<usize>(),
        )?;
        let coarse = (5..15).contains(&stations.len()).then(|| {
            format!("The hull is taken as straight between its {} sections, which understates a curved one's volume by about 1 % or more.", stations.len())
        });
        Ok(Self {
            lofted: true,
            doubts: coarse.into_iter().collect(),
            ..Self::new(stations::surface(stations)?)
        })
    }
}

/// Reads the hull in the file `name`. `spacing` is the distance between stations that a table only numbers.
pub fn read(name: &str, bytes: &[u8], spacing: Option<f64>) -> Result<Surface> {
    let content = || text::decode(bytes).map(|decoded| decoded.0);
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
