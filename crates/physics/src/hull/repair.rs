//! Turns loose triangles into closed shells that face outward, and says what it changed.

use super::holes::{lid, rims};
use super::mesh::{Bounds, Mesh, area_vector, centroid, cone_volume, undirected};
use super::stitch::{drop_redundant, stitch};
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use std::collections::HashSet;

/// Cracks up to this share of the hull's length are closed.
const CRACK: f64 = 3e-5;
/// A hole under water may take up this share of the surface.
const SMALL_HOLE: f64 = 0.005;

/// A closed hull surface.
#[derive(Debug, Clone)]
pub struct Shell {
    pub mesh: Mesh,
    /// The triangles that were added over each opening.
    pub lids: Vec<Vec<Triangle>>,
    /// What was repaired, in words.
    pub repairs: Vec<String>,
}

/// A place on the hull, for messages.
pub fn place(point: Point) -> String {
    format!(
        "x = {:.2}, y = {:.2}, z = {:.2} m",
        point.x, point.y, point.z
    )
}

impl Shell {
    /// Welds, orients and closes `triangles`. Whether its lids are acceptable depends on the draught: see
    /// [`Shell::check_openings`].
    pub fn new(triangles: &[Triangle]) -> Result<Self> {
        let mut mesh = Mesh::welded(triangles);
        let repeated = drop_redundant(&mut mesh);
        let size = mesh.bounds().size();
        if mesh.faces.is_empty() || size.min() <= 1e-6 * size.max() {
            refuse!(
                "the hull encloses no volume: it is empty or flat. Export the whole hull surface"
            );
        }
        let joined = stitch(&mut mesh, CRACK * size.max());
        let (patches, junctions) = oriented_patches(&mesh)?;
        let mut bodies: Vec<Body> = patches
            .into_iter()
            .map(|patch| Body::close(patch, &mesh))
            .collect();
        bodies.sort_by(|a, b| b.volume.total_cmp(&a.volume));
        let count = bodies.len();
        let outer = bodies.remove(0);
        bodies.retain(|body| body.volume > 1e-9 * outer.volume && !body.lies_within(&outer, &mesh));
        bodies.insert(0, outer);

        let flipped = bodies.iter().map(|body| body.flipped).sum();
        let repairs = [
            (repeated, "repeated facets dropped"),
            (joined, "hairline cracks closed"),
            (flipped, "facets turned to face outward"),
            (
                junctions.len(),
                "edges shared by more than two facets resolved into separate bodies",
            ),
            (
                count - bodies.len(),
                "parts ignored that lie inside the hull or have no thickness",
            ),
        ];
        let is_opening = |(rim, _): &&(Vec<usize>, Vec<[usize; 3]>)| {
            (0..rim.len())
                .any(|i| !junctions.contains(&undirected([rim[i], rim[(i + 1) % rim.len()]])))
        };
        let openings = bodies.iter().flat_map(|body| &body.lids).filter(is_opening);
        let lids = openings
            .map(|(_, faces)| faces.iter().map(|&face| mesh.triangle(face)).collect())
            .collect();
        mesh.faces = bodies.into_iter().flat_map(|body| body.faces).collect();
        let repairs = repairs
            .iter()
            .filter(|r| r.0 > 0)
            .map(|(count, what)| format!("{what} ({count})"))
            .collect();
        Ok(Self {
            mesh,
            lids,
            repairs,
        })
    }

    /// Refuses a large hole below `waterline`, where a flat lid would be a guess at the hull's shape.
    ///
    /// One missing facet and an open transom leave nothing to guess, whatever their size.
    pub fn check_openings(&self, waterline: f64) -> Result<()> {
        let surface: f64 = self.mesh.triangles().map(|t| area_vector(&t).norm()).sum();
        for lid in self.lids.iter().filter(|lid| lid.len() > 1) {
            let doubtful = |t: &&Triangle| {
                centroid(t).z < 0.999 * waterline
                    && area_vector(t).x.abs() < 0.95 * area_vector(t).norm()
            };
            let area: f64 = lid
                .iter()
                .filter(doubtful)
                .map(|t| area_vector(t).norm())
                .sum();
            if area > SMALL_HOLE * surface {
                let centre = place(Bounds::of(lid.iter().filter(doubtful).flatten()).centre());
                refuse!(
                    "the hull has a hole of {area:.1} m² under water around {centre}. Close it and export the hull \
                     again; if the hull is upside down or on its side, set hull.up"
                );
            }
        }
        Ok(())
    }
}

struct Patch {
    /// Each with whether it was turned.
    faces: Vec<([usize; 3], bool)>,
    /// Whether every face has a neighbour across each edge, so that there is no rim to look for.
    closed: bool,
}

fn turned([a, b, c]: [usize; 3]) -> [usize; 3] {
    [a, c, b]
}

/// Splits the mesh into consistently wound patches. Also returns the edges at which more than two faces meet.
fn oriented_patches(mesh: &Mesh) -> Result<(Vec<Patch>, HashSet<[usize; 2]>)> {
    let mut neighbours = vec![[None; 3]; mesh.faces.len()];
    let mut junctions = HashSet::new();
    for uses in mesh.edge_uses().chunk_by(|a, b| a.edge == b.edge) {
        if let [a, b] = uses {
            for (face, other) in [(a.face, b.face), (b.face, a.face)] {
                if let Some(free) = neighbours[face].iter_mut().find(|slot| slot.is_none()) {
                    *free = Some((other, a.forward == b.forward));
                }
            }
        } else if uses.len() > 2 {
            junctions.insert(uses[0].edge);
        }
    }
    let mut turn: Vec<Option<bool>> = vec![None; mesh.faces.len()];
    let mut patches = Vec::new();
    for seed in 0..mesh.faces.len() {
        if turn[seed].is_some() {
            continue;
        }
        turn[seed] = Some(false);
        let (mut patch, mut pending) = (
            Patch {
                faces: Vec::new(),
                closed: true,
            },
            vec![(seed, false)],
        );
        while let Some((face, flip)) = pending.pop() {
            patch.closed &= !neighbours[face].contains(&None);
            patch.faces.push((
                if flip {
                    turned(mesh.faces[face])
                } else {
                    mesh.faces[face]
                },
                flip,
            ));
            for &(other, opposed) in neighbours[face].iter().flatten() {
                let wanted = flip != opposed;
                match turn[other].replace(wanted) {
                    None => pending.push((other, wanted)),
                    Some(earlier) if earlier == wanted => {}
                    Some(_) => refuse!(
                        "the surface twists through itself near {}, so it has no outside. Mend the mesh there",
                        place(centroid(&mesh.triangle(mesh.faces[face])))
                    ),
                }
            }
        }
        patches.push(patch);
    }
    Ok((patches, junctions))
}

/// A patch with its lids, facing outward.
struct Body {
    faces: Vec<[usize; 3]>,
    lids: Vec<(Vec<usize>, Vec<[usize; 3]>)>,
    volume: f64,
    flipped: usize,
}

impl Body {
    fn close(patch: Patch, mesh: &Mesh) -> Self {
        let mut faces: Vec<[usize; 3]> = patch.faces.iter().map(|face| face.0).collect();
        let rims = if patch.closed {
            Vec::new()
        } else {
            rims(&faces)
        };
        let lids: Vec<_> = rims
            .into_iter()
            .map(|rim| (rim.clone(), lid(&rim, &mesh.vertices)))
            .collect();
        faces.extend(lids.iter().flat_map(|lid| &lid.1));
        let volume: f64 = faces
            .iter()
            .map(|&face| cone_volume(&mesh.triangle(face)))
            .sum();
        if volume < 0.0 {
            faces.iter_mut().for_each(|face| *face = turned(*face));
        }
        let flipped = patch
            .faces
            .iter()
            .filter(|face| face.1 != (volume < 0.0))
            .count();
        Self {
            faces,
            lids,
            volume: volume.abs(),
            flipped,
        }
    }

    /// Whether points just inside a sample of this body's faces are all inside `outer`, as those of a tank are.
    fn lies_within(&self, outer: &Self, mesh: &Mesh) -> bool {
        if self.volume < 1e-4 * outer.volume {
            return false;
        }
        self.faces
            .iter()
            .step_by(self.faces.len().div_ceil(24))
            .all(|&face| {
                let triangle = mesh.triangle(face);
                let normal = area_vector(&triangle)
                    .try_normalize(0.0)
                    .unwrap_or_default();
                let point = centroid(&triangle) - 1e-4 * self.volume.cbrt() * normal;
                let half_angle = |&face: &[usize; 3]| {
                    let [a, b, c] = mesh
                        .triangle(face)
                        .map(|corner| (corner - point).normalize());
                    a.dot(&b.cross(&c))
                        .atan2(1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a))
                };
                outer.faces.iter().map(half_angle).sum::<f64>() > std::f64::consts::PI
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::forms::{cuboid, tests::wigley};
    use crate::testing::{assert_relative, seeded};

    fn volume(shell: &Shell) -> f64 {
        shell.mesh.triangles().map(|t| cone_volume(&t)).sum()
    }

    fn block(low: [f64; 3], high: [f64; 3]) -> Vec<Triangle> {
        cuboid(low.into(), high.into())
    }

    proptest::proptest! {
        #![proptest_config(seeded(8))]
        #[test]
        fn winding_an_open_deck_and_a_missing_facet_are_mended(pattern: u64, missing in 0usize..2000) {
            let whole = Shell::new(&wigley()).unwrap();
            let mut faulty: Vec<Triangle> = whole.mesh.triangles().filter(|t| centroid(t).z < 9.999).collect();
            faulty.remove(missing);
            for (i, triangle) in faulty.iter_mut().enumerate() {
                if pattern >> (i % 61) & 1 == 1 {
                    triangle.swap(0, 1);
                }
            }
            let mended = Shell::new(&faulty).unwrap();
            mended.check_openings(6.25).unwrap();
            assert_relative(volume(&mended), volume(&whole), 1e-9);
        }
    }

    #[test]
    fn a_missing_bottom_is_refused_with_its_place() {
        let mut open = block([0.0, -5.0, 0.0], [40.0, 5.0, 6.0]);
        open.retain(|t| centroid(t).z > 0.0);
        let message = Shell::new(&open)
            .unwrap()
            .check_openings(3.0)
            .unwrap_err()
            .to_string();
        assert!(
            message.contains("400.0 m²") && message.contains("x = 20.00, y = 0.00, z = 0.00"),
            "{message}"
        );
    }

    #[test]
    fn a_tank_is_ignored_and_a_rudder_on_an_edge_is_kept() {
        let mut parts = block([0.0, -5.0, 0.0], [40.0, 5.0, 6.0]);
        parts.extend(block([5.0, -2.0, 1.0], [20.0, 2.0, 4.0]));
        parts.extend(
            block([-2.0, -5.0, -1.0], [0.0, 5.0, 0.0])
                .into_iter()
                .map(|[a, b, c]| [b, a, c]),
        );
        assert_relative(volume(&Shell::new(&parts).unwrap()), 2400.0 + 20.0, 1e-12);
    }

    #[test]
    fn faces_meshed_apart_are_stitched() {
        let mut pieces = Vec::new();
        for (i, [a, b, c]) in block([0.0, -5.0, 0.0], [40.0, 5.0, 6.0])
            .into_iter()
            .enumerate()
        {
            let on_edge = a + (b - a) * (0.2 + 0.03 * i as f64);
            let shift = Point::repeat(1e-5 * (i % 3) as f64);
            pieces.extend([[a, on_edge, c], [on_edge, b, c]].map(|t| t.map(|p| p + shift)));
        }
        let shell = Shell::new(&pieces).unwrap();
        assert!(shell.lids.is_empty());
        assert_relative(volume(&shell), 2400.0, 1e-4);
    }
}
