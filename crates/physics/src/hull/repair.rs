//! Turns loose triangles into closed shells that face outward, and says what it changed.

use super::holes::{lid, rims};
use super::mesh::{
    Bounds, Edge, Face, Mesh, area_vector, centroid, cone_volume, place, turned, undirected,
};
use super::patches::{Patch, Patches};
use super::stitch::{drop_redundant, stitch};
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use crate::numerics::sort_by_number;
use std::collections::HashSet;
use std::f64::consts::PI;

/// Cracks up to this share of the hull's length are closed.
const CRACK: f64 = 3e-5;
/// So are seams up to this share, where the surface would otherwise stay in open pieces.
const SEAM: f64 = 2e-4;
/// A body is plating around a hollow if its mean thickness is below this share of its least extent.
const PLATING: f64 = 0.02;
/// A body with less than this share of the hull's volume is not tested for overlapping it.
const NOTABLE_BODY: f64 = 0.005;
/// A hole under water may take up this share of the surface.
const SMALL_HOLE: f64 = 0.005;
/// A lid is under water below this share of the draught, so that one in the waterplane is not.
const UNDER_WATER: f64 = 0.999;
/// A lid is a transom if its unit normal has at least this component along the ship.
const TRANSOM_NORMAL: f64 = 0.95;
/// A mesh is flat if its least extent is below this share of its greatest.
const FLAT: f64 = 1e-6;
/// A body with less than this share of the hull's volume is a sheet without thickness.
const SHEET: f64 = 1e-9;
/// A body with less than this share of the hull's volume does too little harm to be worth testing
/// for lying inside it.
const NEGLIGIBLE_BODY: f64 = 1e-4;
/// The faces of a body at which that test is made. Each costs a pass over the whole hull.
const PROBES: usize = 24;
/// How far a probe lies inside its face, as a share of the body's size. A tank may share a wall
/// with the hull.
const PROBE_DEPTH: f64 = 1e-4;

/// A closed hull surface.
#[derive(Debug, Clone)]
pub struct Shell {
    pub mesh: Mesh,
    /// The triangles that were added over each opening.
    pub lids: Vec<Vec<Triangle>>,
    /// What was repaired, in words.
    pub repairs: Vec<String>,
    /// The volume of the other bodies that reach into the largest, as a share of its own.
    pub overlapping: f64,
}

impl Shell {
    /// Welds, orients and closes `triangles`. Whether its lids are acceptable depends on the
    /// draught: see [`Shell::check_openings`].
    pub fn new(triangles: &[Triangle]) -> Result<Self> {
        let mut mesh = Mesh::welded(triangles);
        let repeated = drop_redundant(&mut mesh);
        let size = mesh.bounds().size();
        if mesh.faces.is_empty() || size.min() <= FLAT * size.max() {
            refuse!(
                "the hull encloses no volume: it is empty or flat. Export the whole hull surface"
            );
        }
        let mut joined = stitch(&mut mesh, CRACK * size.max());
        let mut found = Patches::of(&mesh)?;
        if found.patches.iter().filter(|patch| !patch.closed).count() > 1 {
            joined += stitch(&mut mesh, SEAM * size.max());
            found = Patches::of(&mesh)?;
        }
        let Patches { patches, junctions } = found;
        let patch_count = patches.len();
        let bodies = buoyant_bodies(patches, &mesh);
        let hull = &bodies[0];
        if hull.lids.is_empty() && hull.mean_thickness(&mesh) < PLATING * size.min() {
            refuse!(
                "the hull is thin plating around an open hollow, which would count as flooded. Export \
                 only its outer surface"
            );
        }
        let is_overlapping = |body: &&Body| {
            body.volume > NOTABLE_BODY * hull.volume
                && body.probes(&mesh).any(|probe| hull.contains(probe, &mesh))
        };
        let others = bodies[1..].iter().filter(is_overlapping);
        let overlapping = others.map(|body| body.volume / hull.volume).sum();

        let mut repairs = Vec::new();
        let mut report = |count: usize, what: &str| {
            if count > 0 {
                repairs.push(format!("{what} ({count})"));
            }
        };
        report(repeated, "repeated facets dropped");
        report(joined, "hairline cracks closed");
        report(
            bodies.iter().map(|body| body.turned_count).sum(),
            "facets turned to face outward",
        );
        report(
            junctions.len(),
            "edges shared by more than two facets resolved into separate bodies",
        );
        report(
            patch_count - bodies.len(),
            "parts ignored that lie inside the hull or have no thickness",
        );

        let mut lids = Vec::new();
        for lid in bodies.iter().flat_map(|body| &body.lids) {
            if lid.covers_an_opening(&junctions) {
                lids.push(lid.faces.iter().map(|&face| mesh.triangle(face)).collect());
            }
        }
        mesh.faces = bodies.into_iter().flat_map(|body| body.faces).collect();
        Ok(Self {
            mesh,
            lids,
            repairs,
            overlapping,
        })
    }

    /// Refuses a large hole below `waterline`, where a flat lid would be a guess at the hull's
    /// shape.
    ///
    /// One missing facet and an open transom leave nothing to guess, whatever their size.
    pub fn check_openings(&self, waterline: f64) -> Result<()> {
        let area_of = |facet: &Triangle| area_vector(facet).norm();
        let is_guess = |facet: &Triangle| {
            centroid(facet).z < UNDER_WATER * waterline
                && area_vector(facet).x.abs() < TRANSOM_NORMAL * area_of(facet)
        };
        let whole_area: f64 = self.mesh.triangles().map(|facet| area_of(&facet)).sum();
        for lid in self.lids.iter().filter(|lid| lid.len() > 1) {
            let guessed: Vec<Triangle> = lid.iter().copied().filter(is_guess).collect();
            let area: f64 = guessed.iter().map(area_of).sum();
            if area > SMALL_HOLE * whole_area {
                let centre = place(Bounds::of(guessed.as_flattened()).centre());
                refuse!(
                    "the hull has a hole of {area:.1} m² under water around {centre}. Close it and \
                     export the hull again; if the hull is upside down or on its side, set hull.up"
                );
            }
        }
        Ok(())
    }
}

/// Closes each patch, and keeps the largest body and those others that add buoyancy to it.
fn buoyant_bodies(patches: Vec<Patch>, mesh: &Mesh) -> Vec<Body> {
    let mut bodies: Vec<Body> = patches
        .into_iter()
        .map(|patch| Body::close(patch, mesh))
        .collect();
    sort_by_number(&mut bodies, |body| -body.volume);
    let hull = bodies.remove(0);
    bodies.retain(|body| body.volume > SHEET * hull.volume && !body.lies_within(&hull, mesh));
    bodies.insert(0, hull);
    bodies
}

/// The faces that close one rim of a patch.
struct Lid {
    rim: Vec<usize>,
    faces: Vec<Face>,
}

impl Lid {
    /// A rim that has only junctions for edges is where two bodies meet, and no opening.
    fn covers_an_opening(&self, junctions: &HashSet<Edge>) -> bool {
        (0..self.rim.len()).any(|place| {
            let edge = [self.rim[place], self.rim[(place + 1) % self.rim.len()]];
            !junctions.contains(&undirected(edge))
        })
    }
}

/// A patch with its lids, facing outward.
struct Body {
    /// These include the faces of the lids.
    faces: Vec<Face>,
    lids: Vec<Lid>,
    volume: f64,
    /// How many faces look the other way than they did in the file.
    turned_count: usize,
}

impl Body {
    fn close(patch: Patch, mesh: &Mesh) -> Self {
        let own_count = patch.faces.len();
        let mut faces = patch.faces;
        let mut lids = Vec::new();
        if !patch.closed {
            for rim in rims(&faces) {
                let lid_faces = lid(&rim, &mesh.vertices);
                faces.extend(&lid_faces);
                lids.push(Lid {
                    rim,
                    faces: lid_faces,
                });
            }
        }
        let volume: f64 = faces
            .iter()
            .map(|&face| cone_volume(&mesh.triangle(face)))
            .sum();
        let mut turned_count = patch.turned_count;
        // A surface that faces inward encloses a negative volume.
        if volume < 0.0 {
            for face in &mut faces {
                *face = turned(*face);
            }
            turned_count = own_count - turned_count;
        }
        Self {
            faces,
            lids,
            volume: volume.abs(),
            turned_count,
        }
    }

    /// Whether this body lies inside `outer` as a tank does, judged at a sample of its faces.
    fn lies_within(&self, outer: &Self, mesh: &Mesh) -> bool {
        if self.volume < NEGLIGIBLE_BODY * outer.volume {
            return false;
        }
        self.probes(mesh).all(|probe| outer.contains(probe, mesh))
    }

    /// Points just inside a sample of its faces.
    fn probes(&self, mesh: &Mesh) -> impl Iterator<Item = Point> {
        let sample = self.faces.iter().step_by(self.faces.len().div_ceil(PROBES));
        sample.map(|&face| {
            let triangle = mesh.triangle(face);
            let normal = area_vector(&triangle)
                .try_normalize(0.0)
                .unwrap_or_default();
            centroid(&triangle) - PROBE_DEPTH * self.volume.cbrt() * normal
        })
    }

    /// That of a plate with its volume and its surface.
    fn mean_thickness(&self, mesh: &Mesh) -> f64 {
        let areas = (self.faces.iter()).map(|&face| area_vector(&mesh.triangle(face)).norm());
        2.0 * self.volume / areas.sum::<f64>()
    }

    /// The surface subtends a solid angle of 4π at a point inside it, and none at one outside.
    fn contains(&self, point: Point, mesh: &Mesh) -> bool {
        let mut half_solid_angle = 0.0;
        for &face in &self.faces {
            // Van Oosterom and Strackee's formula for one triangle.
            let [a, b, c] = mesh
                .triangle(face)
                .map(|corner| (corner - point).normalize());
            let triple_product = a.dot(&b.cross(&c));
            half_solid_angle += triple_product.atan2(1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a));
        }
        half_solid_angle > PI
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::forms::{cuboid, tests::wigley};
    use crate::testing::{assert_relative, seeded};

    fn volume(shell: &Shell) -> f64 {
        shell
            .mesh
            .triangles()
            .map(|facet| cone_volume(&facet))
            .sum()
    }

    fn block(low: [f64; 3], high: [f64; 3]) -> Vec<Triangle> {
        cuboid(low.into(), high.into())
    }

    /// It encloses 2400 m³.
    fn pontoon() -> Vec<Triangle> {
        block([0.0, -5.0, 0.0], [40.0, 5.0, 6.0])
    }

    #[test]
    fn seams_are_closed_and_overlaps_are_noticed() {
        let mut apart = pontoon();
        for facet in &mut apart {
            let outward = area_vector(facet).normalize();
            *facet = facet.map(|corner| corner + 0.003 * outward);
        }
        let mended = Shell::new(&apart).unwrap();
        assert!(mended.lids.is_empty() && mended.overlapping == 0.0);
        assert_relative(volume(&mended), 2400.0, 0.003);

        let with_bow = [pontoon(), block([30.0, -4.0, 1.0], [50.0, 4.0, 4.0])].concat();
        assert_relative(Shell::new(&with_bow).unwrap().overlapping, 0.2, 1e-9);
    }

    #[test]
    fn plating_around_an_open_hold_is_refused() {
        let is_below_deck = |facet: &Triangle| centroid(facet).z < 5.999;
        let inner = block([0.01, -4.99, 0.01], [39.99, 4.99, 6.0]);
        let mut boat: Vec<Triangle> = [pontoon(), inner].concat();
        boat.retain(is_below_deck);
        let corner = |index: usize, inset: f64| {
            let [x, y] = [[0.0, -5.0], [40.0, -5.0], [40.0, 5.0], [0.0, 5.0]][index % 4];
            Point::new(x, y, 6.0) - inset * Point::new((x - 20.0).signum(), y.signum(), 0.0)
        };
        for side in 0..4 {
            let [a, b] = [corner(side, 0.0), corner(side + 1, 0.0)];
            let [c, d] = [corner(side + 1, 0.01), corner(side, 0.01)];
            boat.extend([[a, b, c], [a, c, d]]);
        }
        let message = Shell::new(&boat).unwrap_err().to_string();
        assert!(message.contains("thin plating"), "{message}");
    }

    proptest::proptest! {
        #![proptest_config(seeded(8))]
        #[test]
        fn winding_an_open_deck_and_a_missing_facet_are_mended(
            pattern: u64,
            missing in 0usize..2000,
        ) {
            let whole = Shell::new(&wigley()).unwrap();
            let mut faulty: Vec<Triangle> = whole.mesh.triangles().collect();
            faulty.retain(|facet| centroid(facet).z < 9.999);
            faulty.remove(missing);
            for (index, facet) in faulty.iter_mut().enumerate() {
                if (pattern >> (index % 61)) & 1 == 1 {
                    facet.swap(0, 1);
                }
            }
            let mended = Shell::new(&faulty).unwrap();
            mended.check_openings(6.25).unwrap();
            assert_relative(volume(&mended), volume(&whole), 1e-9);
        }
    }

    #[test]
    fn a_missing_bottom_is_refused_with_its_place() {
        let mut open = pontoon();
        open.retain(|facet| centroid(facet).z > 0.0);
        let shell = Shell::new(&open).unwrap();
        let message = shell.check_openings(3.0).unwrap_err().to_string();
        assert!(message.contains("400.0 m²"), "{message}");
        assert!(
            message.contains("x = 20.00, y = 0.00, z = 0.00"),
            "{message}"
        );
    }

    #[test]
    fn a_tank_is_ignored_and_a_rudder_on_an_edge_is_kept() {
        let tank = block([5.0, -2.0, 1.0], [20.0, 2.0, 4.0]);
        let rudder = block([-2.0, -5.0, -1.0], [0.0, 5.0, 0.0]);
        let mut parts = pontoon();
        parts.extend(tank);
        parts.extend(rudder.into_iter().map(turned));
        assert_relative(volume(&Shell::new(&parts).unwrap()), 2400.0 + 20.0, 1e-12);
    }

    #[test]
    fn faces_meshed_apart_are_stitched() {
        let mut pieces = Vec::new();
        for (index, [a, b, c]) in pontoon().into_iter().enumerate() {
            let on_edge = a + (b - a) * (0.2 + 0.03 * index as f64);
            let shift = Point::repeat(1e-5 * (index % 3) as f64);
            pieces.push([a, on_edge, c].map(|corner| corner + shift));
            pieces.push([on_edge, b, c].map(|corner| corner + shift));
        }
        let shell = Shell::new(&pieces).unwrap();
        assert!(shell.lids.is_empty());
        assert_relative(volume(&shell), 2400.0, 1e-4);
    }
}
