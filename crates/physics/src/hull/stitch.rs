//! Closes the hairline cracks between surfaces that were meshed separately.

use super::mesh::{Edge, Mesh, edges, has_three_corners, undirected};
use crate::numerics::sort_by_number;
use rustc_hash::FxHashSet;
use std::collections::{BTreeSet, HashMap};

/// Drops faces without area and all but one copy of a repeated face. Returns the number of copies
/// dropped.
pub fn drop_redundant(mesh: &mut Mesh) -> usize {
    mesh.faces.retain(has_three_corners);
    let count_before = mesh.faces.len();
    let mut seen = FxHashSet::with_capacity_and_hasher(count_before, Default::default());
    mesh.faces.retain(|&face| {
        let mut corners = face;
        corners.sort_unstable();
        seen.insert(corners)
    });
    count_before - mesh.faces.len()
}

/// Joins open vertices that lie within `gap` of each other or of an open edge. Returns the number
/// of joins.
pub fn stitch(mesh: &mut Mesh, gap: f64) -> usize {
    let open = open_edges(mesh);
    if open.is_empty() {
        return 0;
    }
    join_vertices(mesh, &open, gap) + split_edges(mesh, gap)
}

/// The edges that only one face uses.
fn open_edges(mesh: &Mesh) -> Vec<Edge> {
    mesh.edge_uses()
        .chunk_by(|a, b| a.edge == b.edge)
        .filter(|uses| uses.len() == 1)
        .map(|uses| uses[0].edge)
        .collect()
}

/// The ends of some edges, sorted along each axis to find those in a box.
struct Finder<'a> {
    mesh: &'a Mesh,
    sorted: [Vec<usize>; 3],
}

impl<'a> Finder<'a> {
    fn new(mesh: &'a Mesh, edges: &[Edge]) -> Self {
        let ends: BTreeSet<usize> = edges.as_flattened().iter().copied().collect();
        let sorted = std::array::from_fn(|axis| {
            let mut list: Vec<usize> = ends.iter().copied().collect();
            sort_by_number(&mut list, |&vertex| mesh.vertices[vertex][axis]);
            list
        });
        Self { mesh, sorted }
    }

    /// A short list that includes every vertex within `gap` of the edge.
    fn near(&self, edge: Edge, gap: f64) -> &[usize] {
        (0..3)
            .map(|axis| self.near_along(axis, edge, gap))
            .min_by_key(|list| list.len())
            .unwrap_or_default()
    }

    /// The vertices that are within `gap` of the edge by one coordinate alone.
    fn near_along(&self, axis: usize, edge: Edge, gap: f64) -> &[usize] {
        let coordinate = |vertex: usize| self.mesh.vertices[vertex][axis];
        let [a, b] = edge.map(coordinate);
        let sorted = &self.sorted[axis];
        let first = sorted.partition_point(|&vertex| coordinate(vertex) < a.min(b) - gap);
        let end = sorted.partition_point(|&vertex| coordinate(vertex) < a.max(b) + gap);
        &sorted[first..end]
    }

    /// The vertices within `gap` of the edge and between its ends, in their order along it.
    fn on_edge(&self, edge: Edge, gap: f64) -> Vec<usize> {
        let [start, end] = edge.map(|vertex| self.mesh.vertices[vertex]);
        let along = end - start;
        let offset = |vertex: usize| self.mesh.vertices[vertex] - start;
        let share_of = |vertex: usize| offset(vertex).dot(&along) / along.norm_squared();
        let mut found = Vec::new();
        for &vertex in self.near(edge, gap) {
            let share = share_of(vertex);
            let is_between = !edge.contains(&vertex) && share > 0.0 && share < 1.0;
            if is_between && (offset(vertex) - share * along).norm() < gap {
                found.push(vertex);
            }
        }
        sort_by_number(&mut found, |&vertex| share_of(vertex));
        found
    }
}

/// Merges the ends of `open` edges that lie close together. Returns how many were replaced.
fn join_vertices(mesh: &mut Mesh, open: &[Edge], gap: f64) -> usize {
    let finder = Finder::new(mesh, open);
    let mut replacements: HashMap<usize, usize> = HashMap::new();
    for &vertex in &finder.sorted[0] {
        if replacements.contains_key(&vertex) {
            continue;
        }
        for &other in finder.near([vertex; 2], gap) {
            if (mesh.vertices[other] - mesh.vertices[vertex]).norm() < gap {
                replacements.entry(other).or_insert(vertex);
            }
        }
    }
    replacements.retain(|from, to| from != to);
    if !replacements.is_empty() {
        for corner in mesh.faces.as_flattened_mut() {
            if let Some(&replacement) = replacements.get(corner) {
                *corner = replacement;
            }
        }
        drop_redundant(mesh);
    }
    replacements.len()
}

/// Mends T-junctions, by splitting each open edge at the open vertices that lie on it. Returns the
/// number of edges that were split.
fn split_edges(mesh: &mut Mesh, gap: f64) -> usize {
    let open = open_edges(mesh);
    let finder = Finder::new(mesh, &open);
    let mut pending = HashMap::new();
    for &edge in &open {
        let vertices = finder.on_edge(edge, gap);
        if !vertices.is_empty() {
            pending.insert(edge, vertices);
        }
    }
    let splits = pending.len();
    let mut face = 0;
    while face < mesh.faces.len() && !pending.is_empty() {
        // What is left of a split face may have another edge to split.
        if !split_face(mesh, face, &mut pending) {
            face += 1;
        }
    }
    if splits > 0 {
        drop_redundant(mesh);
    }
    splits
}

/// Replaces a face by a fan over the first of its edges that is `pending`. Returns whether it has
/// such an edge.
fn split_face(mesh: &mut Mesh, face: usize, pending: &mut HashMap<Edge, Vec<usize>>) -> bool {
    let corners = mesh.faces[face];
    for (side, [from, to]) in edges(corners).into_iter().enumerate() {
        let Some(mut chain) = pending.remove(&undirected([from, to])) else {
            continue;
        };
        if from > to {
            chain.reverse();
        }
        chain.push(to);
        let apex = corners[(side + 2) % 3];
        mesh.faces[face] = [from, chain[0], apex];
        for pair in chain.windows(2) {
            mesh.faces.push([pair[0], pair[1], apex]);
        }
        return true;
    }
    false
}
