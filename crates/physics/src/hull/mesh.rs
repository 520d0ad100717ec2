//! Triangle meshes and their measures.

use super::{Point, Triangle};
use rustc_hash::FxHashMap;

/// Triangles that share their corners.
#[derive(Debug, Clone, Default)]
pub struct Mesh {
    pub vertices: Vec<Point>,
    pub faces: Vec<[usize; 3]>,
}

/// The smallest box along the axes that holds some points.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of<'a>(points: impl IntoIterator<Item = &'a Point>) -> Self {
        let empty = Self {
            low: Point::repeat(f64::INFINITY),
            high: Point::repeat(f64::NEG_INFINITY),
        };
        points.into_iter().fold(empty, |b, p| Self {
            low: b.low.inf(p),
            high: b.high.sup(p),
        })
    }

    pub fn size(&self) -> Point {
        self.high - self.low
    }

    pub fn centre(&self) -> Point {
        0.5 * (self.high + self.low)
    }
}

/// The outward normal, as long as the triangle's area.
pub fn area_vector([a, b, c]: &Triangle) -> Point {
    0.5 * (b - a).cross(&(c - a))
}

/// The mean of the corners.
pub fn centroid([a, b, c]: &Triangle) -> Point {
    (a + b + c) / 3.0
}

/// The signed volume of the tetrahedron between the triangle and the origin.
pub fn cone_volume([a, b, c]: &Triangle) -> f64 {
    a.dot(&b.cross(c)) / 6.0
}

/// The triangle's image in the plane across `axis`, still facing outward.
pub fn mirrored(triangle: &Triangle, axis: usize) -> Triangle {
    [0, 2, 1].map(|corner| {
        let mut point = triangle[corner];
        point[axis] = -point[axis];
        point
    })
}

/// The three directed edges of a face or a triangle.
pub fn edges<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// An edge without its direction.
pub fn undirected([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

impl Mesh {
    /// Joins the corners that coincide to within rounding.
    pub fn welded(triangles: &[Triangle]) -> Self {
        let grain = 1e-8 * Bounds::of(triangles.as_flattened()).size().max();
        let mut known = FxHashMap::with_capacity_and_hasher(triangles.len(), Default::default());
        let mut vertices = Vec::new();
        let mut index = |point: Point| {
            *known
                .entry([point.x, point.y, point.z].map(|v| (v / grain).round() as i64))
                .or_insert_with(|| {
                    vertices.push(point);
                    vertices.len() - 1
                })
        };
        let faces = triangles
            .iter()
            .map(|triangle| triangle.map(&mut index))
            .collect();
        Self { vertices, faces }
    }

    pub fn triangle(&self, face: [usize; 3]) -> Triangle {
        face.map(|corner| self.vertices[corner])
    }

    pub fn triangles(&self) -> impl Iterator<Item = Triangle> + '_ {
        self.faces.iter().map(|&face| self.triangle(face))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(
            self.faces
                .as_flattened()
                .iter()
                .map(|&corner| &self.vertices[corner]),
        )
    }

    /// Every use of an edge by a face, sorted so that the uses of one edge are neighbours.
    pub fn edge_uses(&self) -> Vec<EdgeUse> {
        let uses_of = |(face, &corners): (usize, &[usize; 3])| {
            edges(corners).map(|edge| EdgeUse {
                edge: undirected(edge),
                face,
                forward: edge[0] < edge[1],
            })
        };
        // Counting the uses of each first vertex gives them their places, and leaves only a few to sort at each.
        let all = || self.faces.iter().enumerate().flat_map(uses_of);
        let mut places = vec![0; self.vertices.len() + 1];
        all().for_each(|found| places[found.edge[0] + 1] += 1);
        (1..places.len()).for_each(|vertex| places[vertex] += places[vertex - 1]);
        let mut uses = vec![EdgeUse::default(); 3 * self.faces.len()];
        all().for_each(|found| {
            uses[places[found.edge[0]]] = found;
            places[found.edge[0]] += 1;
        });
        for same in uses.chunk_by_mut(|a, b| a.edge[0] == b.edge[0]) {
            same.sort_unstable_by_key(|found| (found.edge[1], found.face));
        }
        uses
    }
}

/// One face's use of an edge.
#[derive(Debug, Clone, Copy, Default)]
pub struct EdgeUse {
    pub edge: [usize; 2],
    pub face: usize,
    /// Whether the face runs along the edge from its first vertex to its second.
    pub forward: bool,
}
