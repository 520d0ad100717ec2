//! Sections as offset files give them, half or whole and in either direction, made into port halves from keel to deck.

use super::loft::loft;
use super::sections::Offset;
use super::wetted::below;
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use crate::numerics::{extent, largest};

/// A section's x, and its points.
pub type Station = (f64, Vec<Offset>);

const MOST_POINTS: usize = 2000;

fn sides(polygon: &[Offset]) -> impl Iterator<Item = [Offset; 2]> + '_ {
    polygon
        .iter()
        .zip(polygon.iter().cycle().skip(1))
        .map(|(&from, &to)| [from, to])
}

/// Positive for an anticlockwise polygon.
fn area(polygon: &[Offset]) -> f64 {
    0.5 * sides(polygon).map(|[from, to]| from.perp(&to)).sum::<f64>()
}

/// A half section with its ends joined to the centreline.
fn closed(half: &[Offset]) -> Vec<Offset> {
    [
        half,
        &[half.len() - 1, 0].map(|end| Offset::new(0.0, half[end].y)),
    ]
    .concat()
}

fn is_whole(points: &[Offset]) -> bool {
    let [least, most] = extent(points.iter().map(|point| point.x));
    most.min(-least) > 0.2 * most.max(-least)
}

/// Puts points that do not follow the section's outline in the order of their height.
pub fn in_order(points: Vec<Offset>) -> Vec<Offset> {
    let outline = if is_whole(&points) {
        points.clone()
    } else {
        closed(&points)
    };
    let parts = |[a, b]: [Offset; 2], [c, d]: [Offset; 2]| {
        (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0
    };
    if points.len() > MOST_POINTS
        || !sides(&outline)
            .any(|one| sides(&outline).any(|other| parts(one, other) && parts(other, one)))
    {
        return points;
    }
    let mut half: Vec<Offset> = points
        .iter()
        .map(|point| Offset::new(point.x.abs(), point.y))
        .collect();
    let top = extent(half.iter().map(|point| point.y))[1];
    let outward = |point: &Offset| if point.y == top { -point.x } else { point.x };
    half.sort_by(|a, b| a.y.total_cmp(&b.y).then(outward(a).total_cmp(&outward(b))));
    half.dedup();
    half
}

/// The port half of a whole section, from its lowest point on the centreline.
fn halved(whole: &[Offset]) -> Vec<Offset> {
    let pieces = sides(whole).filter_map(|side| below(side, |point| -point.x));
    let mut half: Vec<Offset> = pieces
        .flatten()
        .map(|p| {
            Offset::new(
                if p.x < 1e-9 * p.y.abs().max(1.0) {
                    0.0
                } else {
                    p.x
                },
                p.y,
            )
        })
        .collect();
    half.dedup();
    if half.len() > 1 && half.first() == half.last() {
        half.pop();
    }
    if area(&half) < 0.0 {
        half.reverse();
    }
    let keel = (0..half.len()).min_by(|&a, &b| {
        half[a]
            .x
            .total_cmp(&half[b].x)
            .then(half[a].y.total_cmp(&half[b].y))
    });
    half.rotate_left(keel.unwrap_or(0));
    half
}

/// The symmetric surface over the stations, which is straight between their points. It has a deck if most of them do.
pub fn surface(mut stations: Vec<Station>) -> Result<Vec<Triangle>> {
    stations.retain(|station| !station.1.is_empty());
    if stations
        .first()
        .zip(stations.last())
        .is_some_and(|(first, last)| first.0 > last.0)
    {
        stations.reverse();
    }
    stations.sort_by(|a, b| a.0.total_cmp(&b.0));
    if stations.len() < 2 || stations.iter().any(|station| station.1.len() > MOST_POINTS) {
        refuse!("needs at least two sections, with up to {MOST_POINTS} points each. Export it so");
    }
    let mut decks = 0;
    let (mut halves, greatest) = (
        Vec::new(),
        largest(stations.iter().map(|station| area(&station.1))),
    );
    for (x, points) in &stations {
        let side = extent(points.iter().map(|point| point.x))
            .iter()
            .sum::<f64>()
            .signum();
        let mut half: Vec<Offset> = points
            .iter()
            .map(|point| Offset::new((side * point.x).max(0.0), point.y))
            .collect();
        if is_whole(points) {
            half = halved(points);
            if (2.0 * area(&half) - area(points).abs()).abs() > 0.03 * greatest {
                refuse!(
                    "the section at x = {x} is not symmetric about y = 0. Give a symmetric hull, or one half of it"
                );
            }
        }
        let turning = area(&closed(&half));
        if turning < -1e-9 * greatest
            || (turning <= 1e-9 * greatest && half[0].y > half[half.len() - 1].y)
        {
            half.reverse();
        }
        let (first, last) = (points[0], points[points.len() - 1]);
        decks += usize::from(
            first.x.abs().max(last.x.abs()) < 1e-3 * greatest.sqrt()
                || (first - last).norm() < 1e-9
                || (is_whole(points) && first.y.min(last.y) <= half[0].y),
        );
        // The loft adds a flat deck by itself.
        while matches!(half[..], [_, .., edge, middle] if middle.x < edge.x && middle.y == edge.y) {
            half.pop();
        }
        halves.push(
            half.iter()
                .map(|point| Point::new(*x, point.x, point.y))
                .collect::<Vec<_>>(),
        );
    }
    let by_index = halves.iter().all(|half| half.len() == halves[0].len());
    Ok(loft(&halves, by_index, 2 * decks > halves.len()))
}
