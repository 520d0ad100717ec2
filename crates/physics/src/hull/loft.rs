//! Spans a surface over a row of sections.

use super::mesh::{Bounds, edges, mirrored};
use super::{Point, Triangle};

/// Triangles between two curves. Curves with equally many points pair them; others pair equal shares of their girth.
fn strip(aft: &[Point], fore: &[Point], by_index: bool, triangles: &mut Vec<Triangle>) {
    let shares = |curve: &[Point]| {
        let mut girth = vec![0.0];
        for pair in curve.windows(2) {
            girth.push(
                girth[girth.len() - 1]
                    + if by_index {
                        1.0
                    } else {
                        (pair[1] - pair[0]).norm()
                    },
            );
        }
        let whole = girth[girth.len() - 1].max(f64::MIN_POSITIVE);
        girth.iter().map(|g| g / whole).collect::<Vec<f64>>()
    };
    let (aft_shares, fore_shares) = (shares(aft), shares(fore));
    let middle = |shares: &[f64], i: usize| {
        shares
            .get(i + 1)
            .map_or(f64::INFINITY, |next| next + shares[i])
    };
    let (mut i, mut j) = (0, 0);
    while i + 1 < aft.len() || j + 1 < fore.len() {
        if middle(&aft_shares, i) <= middle(&fore_shares, j) {
            triangles.push([aft[i], aft[i + 1], fore[j]]);
            i += 1;
        } else {
            triangles.push([aft[i], fore[j + 1], fore[j]]);
            j += 1;
        }
    }
}

/// The symmetric surface over port half sections, given from aft to fore and each from keel to deck edge.
///
/// Bottom, deck and both ends are flat across the ship. With `by_index`, the n-th points of all sections form one line.
pub fn loft(sections: &[Vec<Point>], by_index: bool, decked: bool) -> Vec<Triangle> {
    let on_centreline = |p: &Point| Point::new(p.x, 0.0, p.z);
    let projected = |section: &[Point]| section.iter().map(on_centreline).collect::<Vec<_>>();
    let mut port = Vec::new();
    for pair in sections.windows(2) {
        let [bottom, deck] = [0, 1].map(|end| {
            [&pair[0], &pair[1]].map(|section| {
                let edge = section[end * (section.len() - 1)];
                if end == 0 {
                    [on_centreline(&edge), edge]
                } else {
                    [edge, on_centreline(&edge)]
                }
            })
        });
        strip(&bottom[0], &bottom[1], true, &mut port);
        strip(&pair[0], &pair[1], by_index, &mut port);
        if decked {
            strip(&deck[0], &deck[1], true, &mut port);
        }
    }
    if let (Some(stern), Some(bow)) = (sections.first(), sections.last()) {
        strip(&projected(stern), stern, true, &mut port);
        strip(bow, &projected(bow), true, &mut port);
    }
    port.retain(|[a, b, c]| a != b && b != c && c != a && [a, b, c].iter().any(|p| p.y != 0.0));
    port.iter()
        .flat_map(|triangle| [*triangle, mirrored(triangle, 1)])
        .collect()
}

/// A hull that ends in a level plane, with its sides carried straight up to the height `deck`. It is left open there.
pub fn raised(triangles: Vec<Triangle>, deck: f64) -> Vec<Triangle> {
    let bounds = Bounds::of(triangles.as_flattened());
    let on_top = |point: &Point| point.z > bounds.high.z - 3e-4 * bounds.size().z;
    let wall = |[a, b]: [Point; 2]| {
        let [c, d] = [a, b].map(|point| Point::new(point.x, point.y, deck));
        [[b, a, c], [b, c, d]]
    };
    let with_walls = |[a, b, c]: Triangle| {
        let rim = edges([a, b, c])
            .into_iter()
            .filter(|side| side.iter().all(on_top));
        rim.flat_map(wall).chain([[a, b, c]]).collect::<Vec<_>>()
    };
    let is_side =
        |[a, b, c]: &Triangle| ![a, b, c].into_iter().all(on_top) && a != b && b != c && c != a;
    triangles
        .into_iter()
        .filter(is_side)
        .flat_map(with_walls)
        .collect()
}
