//! Closes the hairline cracks between surfaces that were meshed separately.

use super::mesh::{Mesh, edges, undirected};
use rustc_hash::FxHashSet;
use std::collections::{BTreeSet, HashMap};

/// The edges that only one face uses.
fn open_edges(mesh: &Mesh) -> Vec<[usize; 2]> {
    mesh.edge_uses()
        .chunk_by(|a, b| a.edge == b.edge)
        .filter(|uses| uses.len() == 1)
        .map(|uses| uses[0].edge)
        .collect()
}

/// Vertices sorted along each axis, to find those in a box.
struct Finder<'a> {
    mesh: &'a Mesh,
    sorted: [Vec<usize>; 3],
}

impl<'a> Finder<'a> {
    fn new(mesh: &'a Mesh, edges: &[[usize; 2]]) -> Self {
        let ends: BTreeSet<usize> = edges.as_flattened().iter().copied().collect();
        let sorted = [0, 1, 2].map(|axis| {
            let mut list: Vec<usize> = ends.iter().copied().collect();
            list.sort_by(|&a, &b| mesh.vertices[a][axis].total_cmp(&mesh.vertices[b][axis]));
            list
        });
        Self { mesh, sorted }
    }

    /// A short list that includes every vertex within `gap` of the edge.
    fn near(&self, edge: [usize; 2], gap: f64) -> &[usize] {
        let slab = |axis: usize| {
            let [a, b] = edge.map(|end| self.mesh.vertices[end][axis]);
            let below = |limit: f64| {
                self.sorted[axis].partition_point(|&v| self.mesh.vertices[v][axis] < limit)
            };
            &self.sorted[axis][below(a.min(b) - gap)..below(a.max(b) + gap)]
        };
        (0..3)
            .map(slab)
            .min_by_key(|list| list.len())
            .unwrap_or_default()
    }
}

/// Drops faces without area and all but one copy of a repeated face. Returns the number of copies dropped.
pub fn drop_redundant(mesh: &mut Mesh) -> usize {
    mesh.faces.retain(|&[a, b, c]| a != b && b != c && c != a);
    let (before, mut seen) = (
        mesh.faces.len(),
        FxHashSet::with_capacity_and_hasher(mesh.faces.len(), Default::default()),
    );
    mesh.faces.retain(|&face| {
        let mut corners = face;
        corners.sort_unstable();
        seen.insert(corners)
    });
    before - mesh.faces.len()
}

/// Joins open vertices that lie within `gap` of each other or of an open edge. Returns the number of joins.
pub fn stitch(mesh: &mut Mesh, gap: f64) -> usize {
    let open = open_edges(mesh);
    if open.is_empty() {
        0
    } else {
        join_vertices(mesh, &open, gap) + split_edges(mesh, gap)
    }
}

fn join_vertices(mesh: &mut Mesh, open: &[[usize; 2]], gap: f64) -> usize {
    let finder = Finder::new(mesh, open);
    let mut target: HashMap<usize, usize> = HashMap::new();
    for &vertex in &finder.sorted[0] {
        if !target.contains_key(&vertex) {
            for &other in finder.near([vertex; 2], gap) {
                if (mesh.vertices[other] - mesh.vertices[vertex]).norm() < gap {
                    target.entry(other).or_insert(vertex);
                }
            }
        }
    }
    target.retain(|from, to| from != to);
    if !target.is_empty() {
        mesh.faces
            .as_flattened_mut()
            .iter_mut()
            .for_each(|corner| *corner = *target.get(corner).unwrap_or(corner));
        drop_redundant(mesh);
    }
    target.len()
}

fn split_edges(mesh: &mut Mesh, gap: f64) -> usize {
    let open = open_edges(mesh);
    let finder = Finder::new(mesh, &open);
    let mut on_edge = HashMap::new();
    for &edge in &open {
        let (start, along) = (
            mesh.vertices[edge[0]],
            mesh.vertices[edge[1]] - mesh.vertices[edge[0]],
        );
        let share_if_on = |&vertex: &usize| {
            let offset = mesh.vertices[vertex] - start;
            let share = offset.dot(&along) / along.norm_squared();
            let on = !edge.contains(&vertex)
                && share > 0.0
                && share < 1.0
                && (offset - share * along).norm() < gap;
            on.then_some((share, vertex))
        };
        let mut found: Vec<(f64, usize)> = finder
            .near(edge, gap)
            .iter()
            .filter_map(share_if_on)
            .collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        if !found.is_empty() {
            on_edge.insert(edge, found);
        }
    }
    let splits = on_edge.len();
    let mut next = 0;
    while next < mesh.faces.len() && !on_edge.is_empty() {
        let face = mesh.faces[next];
        let cut = edges(face)
            .into_iter()
            .enumerate()
            .find_map(|(i, e)| Some((i, e, on_edge.remove(&undirected(e))?)));
        let Some((side, [from, to], mut points)) = cut else {
            next += 1;
            continue;
        };
        if from > to {
            points.reverse();
        }
        let apex = face[(side + 2) % 3];
        let chain: Vec<usize> = [from]
            .into_iter()
            .chain(points.iter().map(|p| p.1))
            .chain([to])
            .collect();
        mesh.faces[next] = [from, chain[1], apex];
        mesh.faces
            .extend(chain[1..].windows(2).map(|pair| [pair[0], pair[1], apex]));
    }
    if splits > 0 {
        drop_redundant(mesh);
    }
    splits
}
