//! Finds the rims of a surface and spans them with triangles.

use super::Point;
use super::mesh::{Bounds, Face, edges, undirected};
use rayon::prelude::*;
use std::cmp::Ordering;
use std::collections::{BTreeMap, HashMap};

/// The closed loops of vertices along which consistently wound `faces` are open. Each runs as the
/// edge of a lid over it must.
pub fn rims(faces: &[Face]) -> Vec<Vec<usize>> {
    let mut onward = missing_edges(faces);
    let starts: Vec<usize> = onward.keys().copied().collect();
    let mut loops = Vec::new();
    for start in starts {
        let mut path = vec![start];
        let mut place_in_path = HashMap::from([(start, 0)]);
        while let Some(next) = path.last().and_then(|last| onward.get_mut(last)?.pop()) {
            if let Some(&place) = place_in_path.get(&next) {
                // The path has met itself. Rims that touch in a vertex are parted there.
                loops.push(path[place..].to_vec());
                for vertex in path.drain(place + 1..) {
                    place_in_path.remove(&vertex);
                }
            } else {
                place_in_path.insert(next, path.len());
                path.push(next);
            }
        }
    }
    loops
}

/// The directed edges that would close the surface, as the vertices that each vertex leads to.
///
/// A closed surface runs along each edge as often in one direction as in the other.
fn missing_edges(faces: &[Face]) -> BTreeMap<usize, Vec<usize>> {
    let mut directed: Vec<_> = faces.iter().flat_map(|&face| edges(face)).collect();
    directed.par_sort_unstable_by_key(|&edge| undirected(edge));
    let mut onward: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for uses in directed.chunk_by(|&a, &b| undirected(a) == undirected(b)) {
        let [low, high] = undirected(uses[0]);
        let ascending = uses.iter().filter(|[from, to]| from < to).count();
        let descending = uses.len() - ascending;
        for _ in descending..ascending {
            onward.entry(high).or_default().push(low);
        }
        for _ in ascending..descending {
            onward.entry(low).or_default().push(high);
        }
    }
    onward
}

/// Triangles that close `rim`. They are laid across it from one end to the other, so a deck keeps
/// its sheer.
pub fn lid(rim: &[usize], vertices: &[Point]) -> Vec<Face> {
    let bounds = Bounds::of(rim.iter().map(|&vertex| &vertices[vertex]));
    let long_axis = bounds.size().imax();
    let rank = |place: usize| (vertices[rim[place]][long_axis], vertices[rim[place]].z);
    let start = (0..rim.len())
        .min_by(|&a, &b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal))
        .unwrap_or(0);
    let corner = |place: usize| rim[(start + place) % rim.len()];
    let span = |a: usize, b: usize| (vertices[corner(a)] - vertices[corner(b)]).norm_squared();

    // Advance along both sides of the rim, each time on the one that gives the shorter new edge.
    let mut left = 1;
    let mut right = rim.len() - 1;
    let mut faces = vec![[corner(0), corner(left), corner(right)]];
    while right > left + 1 {
        if span(left + 1, right) <= span(left, right - 1) {
            faces.push([corner(left), corner(left + 1), corner(right)]);
            left += 1;
        } else {
            faces.push([corner(left), corner(right - 1), corner(right)]);
            right -= 1;
        }
    }
    faces
}
