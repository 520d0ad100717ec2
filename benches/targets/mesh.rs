//! A hull mesh of any size, as a binary STL file.

use crate::measure::{Outcome, scratch};
use std::path::PathBuf;

const HALF_LENGTH: f64 = 50.0;
const HALF_BREADTH: f64 = 8.0;
const DEPTH: f64 = 12.0;
const PORT: f64 = 1.0;
const STARBOARD: f64 = -1.0;
/// There are four stations for each row, and a panel of two triangles on either side.
const TRIANGLES_PER_ROW_SQUARED: f64 = 16.0;

type Point = [f64; 3];
type Triangle = [Point; 3];

/// A place on the girth of a section.
#[derive(Clone, Copy)]
struct Girth {
    /// It counts from the keel.
    row: usize,
    side: f64,
}

/// A point of a flared hull with so many rows of panels from keel to deck.
fn surface(rows: usize, station: usize, girth: Girth) -> Point {
    let along = station as f64 / (2 * rows) as f64 - 1.0;
    let up = girth.row as f64 / rows as f64;
    let waterline = 1.0 - along.abs().powf(2.0 + up * (2.0 - along));
    let bilge = 1.0 - (1.0 - up).powi(8);
    // Adding zero turns −0 into 0, so that both sides share their points on the centreline.
    let y = girth.side * HALF_BREADTH * waterline * bilge + 0.0;
    [HALF_LENGTH * along, y, DEPTH * up]
}

/// The edges around a section, each in the direction that makes its panel face outward.
fn section_edges(rows: usize) -> Vec<[Girth; 2]> {
    let port = |row| Girth { row, side: PORT };
    let starboard = |row| Girth {
        row,
        side: STARBOARD,
    };
    let mut edges = Vec::new();
    for row in 0..rows {
        edges.push([port(row), port(row + 1)]);
    }
    edges.push([port(rows), starboard(rows)]);
    for row in 0..rows {
        edges.push([starboard(row + 1), starboard(row)]);
    }
    edges
}

fn triangles(rows: usize) -> Vec<Triangle> {
    let edges = section_edges(rows);
    let mut triangles = Vec::new();
    for station in 0..4 * rows {
        let aft = |girth| surface(rows, station, girth);
        let fore = |girth| surface(rows, station + 1, girth);
        for &[from, to] in &edges {
            triangles.push([aft(from), aft(to), fore(to)]);
            triangles.push([aft(from), fore(to), fore(from)]);
        }
    }
    // At the stem and the stern the deck comes to a point.
    triangles.retain(|[a, b, c]| a != b && b != c && a != c);
    triangles
}

fn binary_stl(triangles: &[Triangle]) -> Vec<u8> {
    let mut bytes = vec![0; 80];
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        let normal = [0.0; 3];
        for &coordinate in normal.iter().chain(triangle.as_flattened()) {
            bytes.extend((coordinate as f32).to_le_bytes());
        }
        let attributes = [0; 2];
        bytes.extend(attributes);
    }
    bytes
}

/// The file of a closed hull of 100 by 16 by 12 m.
pub struct Mesh {
    pub path: PathBuf,
}

impl Mesh {
    /// Writes the hull with about so many triangles.
    pub fn write(triangle_count: usize) -> Outcome<Self> {
        let rows = (triangle_count as f64 / TRIANGLES_PER_ROW_SQUARED).sqrt() as usize;
        let path = scratch().join(format!("hull-{triangle_count}.stl"));
        std::fs::create_dir_all(scratch())?;
        std::fs::write(&path, binary_stl(&triangles(rows)))?;
        Ok(Self { path })
    }

    /// The override that makes it a scenario's hull.
    pub fn assignment(&self) -> String {
        format!("hull={{file='{}'}}", self.path.display())
    }
}
