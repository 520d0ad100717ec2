//! Finds the rims of a surface and spans them with triangles.

use super::Point;
use super::mesh::{Bounds, edges, undirected};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};

/// The closed loops along which consistently wound `faces` are open, each running as a lid over it must.
pub fn rims(faces: &[[usize; 3]]) -> Vec<Vec<usize>> {
    let mut uses: Vec<([usize; 2], i32)> = faces
        .iter()
        .flat_map(|&face| edges(face))
        .map(|e| (undirected(e), if e[0] < e[1] { 1 } else { -1 }))
        .collect();
    uses.par_sort_unstable();
    let mut onward: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for same in uses.chunk_by(|a, b| a.0 == b.0) {
        let ([a, b], excess) = (same[0].0, same.iter().map(|u| u.1).sum::<i32>());
        let (from, to) = if excess > 0 { (b, a) } else { (a, b) };
        (0..excess.abs()).for_each(|_| onward.entry(from).or_default().push(to));
    }
    let mut loops = Vec::new();
    for start in onward.keys().copied().collect::<Vec<_>>() {
        let (mut path, mut position) = (vec![start], HashMap::from([(start, 0)]));
        while let Some(next) = path.last().and_then(|last| onward.get_mut(last)?.pop()) {
            if let Some(&at) = position.get(&next) {
                loops.push(path[at..].to_vec());
                path.drain(at + 1..)
                    .for_each(|vertex| _ = position.remove(&vertex));
            } else {
                position.insert(next, path.len());
                path.push(next);
            }
        }
    }
    loops
}

/// Triangles that close `rim`. They are laid across it from one end to the other, so a deck keeps its sheer.
pub fn lid(rim: &[usize], vertices: &[Point]) -> Vec<[usize; 3]> {
    let axis = Bounds::of(rim.iter().map(|&v| &vertices[v])).size().imax();
    let rank = |i: usize| (vertices[rim[i]][axis], vertices[rim[i]].z);
    let first = (0..rim.len()).min_by(|&a, &b| {
        rank(a)
            .partial_cmp(&rank(b))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    let corner = |i: usize| rim[(first.unwrap_or(0) + i) % rim.len()];
    let span = |a: usize, b: usize| (vertices[corner(a)] - vertices[corner(b)]).norm_squared();
    let (mut left, mut right) = (1, rim.len() - 1);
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
