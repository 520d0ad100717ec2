//! Sections as offset files give them, half or whole and in either direction, made into port halves
//! from keel to deck.

use super::loft::{Pairing, Top, loft};
use super::mesh::part_below;
use super::sections::Offset;
use super::{Point, Triangle};
use crate::error::{Result, refuse};
use crate::numerics::{extent, largest, sort_by_number};

/// The most points in a section. Testing one for crossings takes their number squared.
const MOST_POINTS: usize = 2000;
/// A section is whole if it reaches at least this share as far to one side as to the other.
const LEAST_OTHER_SIDE: f64 = 0.2;
/// The two halves of a section may differ by this share of the largest section's area.
const ASYMMETRY: f64 = 0.03;
/// A point is on the centreline within this share of the largest section's size.
const NEAR_CENTRELINE: f64 = 1e-3;
/// Lengths and areas below this share of their usual size are only rounding.
const ROUNDING: f64 = 1e-9;

/// A section as a file gives it.
#[derive(Debug, Clone)]
pub struct Station {
    pub x: f64,
    pub points: Vec<Offset>,
}

/// The sides of a polygon, with the one that closes it.
fn sides(polygon: &[Offset]) -> impl Iterator<Item = [Offset; 2]> + '_ {
    let following = polygon.iter().cycle().skip(1);
    polygon.iter().zip(following).map(|(&from, &to)| [from, to])
}

/// The area, which is positive for an anticlockwise polygon.
fn area(polygon: &[Offset]) -> f64 {
    0.5 * sides(polygon).map(|[from, to]| from.perp(&to)).sum::<f64>()
}

/// A half section with its ends joined to the centreline.
fn closed(half: &[Offset]) -> Vec<Offset> {
    let mut polygon = half.to_vec();
    polygon.push(Offset::new(0.0, half[half.len() - 1].y));
    polygon.push(Offset::new(0.0, half[0].y));
    polygon
}

/// Whether the points lie on both sides of the centreline.
fn is_whole(points: &[Offset]) -> bool {
    let [least, most] = extent(points.iter().map(|point| point.x));
    most.min(-least) > LEAST_OTHER_SIDE * most.max(-least)
}

/// Whether the ends of the second side lie on opposite sides of the line through the first.
fn separates([a, b]: [Offset; 2], [c, d]: [Offset; 2]) -> bool {
    (b - a).perp(&(c - a)) * (b - a).perp(&(d - a)) < 0.0
}

fn crosses_itself(polygon: &[Offset]) -> bool {
    sides(polygon)
        .any(|one| sides(polygon).any(|other| separates(one, other) && separates(other, one)))
}

/// Puts points that do not follow the section's outline in the order of their height.
pub fn in_order(points: Vec<Offset>) -> Vec<Offset> {
    let outline = if is_whole(&points) {
        points.clone()
    } else {
        closed(&points)
    };
    if points.len() > MOST_POINTS || !crosses_itself(&outline) {
        return points;
    }
    let mut half: Vec<Offset> = points
        .iter()
        .map(|point| Offset::new(point.x.abs(), point.y))
        .collect();
    // Points at one height run outward, as along a flat bottom, except for those of the deck.
    let [_, top] = extent(half.iter().map(|point| point.y));
    let onward = |point: &Offset| if point.y == top { -point.x } else { point.x };
    sort_by_number(&mut half, onward);
    sort_by_number(&mut half, |point| point.y);
    half.dedup();
    half
}

/// The port half of a whole section, from its lowest point on the centreline.
fn halved(whole: &[Offset]) -> Vec<Offset> {
    let port_sides = sides(whole).filter_map(|side| part_below(side, |point| -point.x));
    let mut half: Vec<Offset> = port_sides.flatten().collect();
    for point in &mut half {
        if point.x < ROUNDING * point.y.abs().max(1.0) {
            point.x = 0.0;
        }
    }
    half.dedup();
    if half.len() > 1 && half.first() == half.last() {
        half.pop();
    }
    if area(&half) < 0.0 {
        half.reverse();
    }
    let keel = (0..half.len()).min_by(|&a, &b| {
        let inner = half[a].x.total_cmp(&half[b].x);
        inner.then(half[a].y.total_cmp(&half[b].y))
    });
    half.rotate_left(keel.unwrap_or(0));
    half
}

/// A half section on either side, as one to port.
fn to_port(half: &[Offset]) -> Vec<Offset> {
    let [least, most] = extent(half.iter().map(|point| point.x));
    let side = (least + most).signum();
    half.iter()
        .map(|point| Offset::new((side * point.x).max(0.0), point.y))
        .collect()
}

impl Station {
    /// The port half, anticlockwise from the keel. `greatest_area` is that of the largest section.
    fn port_half(&self, greatest_area: f64) -> Result<Vec<Offset>> {
        let mut half;
        if is_whole(&self.points) {
            half = halved(&self.points);
            let difference = 2.0 * area(&half) - area(&self.points).abs();
            if difference.abs() > ASYMMETRY * greatest_area {
                refuse!(
                    "the section at x = {} is not symmetric about y = 0. Give a symmetric hull, or \
                     one half of it",
                    self.x
                );
            }
        } else {
            half = to_port(&self.points);
        }
        // A section without area, such as a stem, shows its direction only by its ends.
        let signed_area = area(&closed(&half));
        let no_area = ROUNDING * greatest_area;
        if signed_area < -no_area || (signed_area <= no_area && half[0].y > half[half.len() - 1].y)
        {
            half.reverse();
        }
        Ok(half)
    }

    /// Whether the file's points go over the deck, and do not stop at its edges.
    fn has_deck(&self, keel: Offset, greatest_area: f64) -> bool {
        let first = self.points[0];
        let last = self.points[self.points.len() - 1];
        let ends_on_centreline =
            first.x.abs().max(last.x.abs()) < NEAR_CENTRELINE * greatest_area.sqrt();
        let is_loop = (first - last).norm() < ROUNDING;
        let goes_round_from_keel = is_whole(&self.points) && first.y.min(last.y) <= keel.y;
        ends_on_centreline || is_loop || goes_round_from_keel
    }
}

/// Drops the points of a flat deck, which the loft adds by itself.
fn drop_flat_deck(half: &mut Vec<Offset>) {
    while let [_, .., outer, inner] = half[..]
        && inner.x < outer.x
        && inner.y == outer.y
    {
        half.pop();
    }
}

/// The symmetric surface over the stations, which is straight between their points. It has a deck
/// if most of them do.
pub fn surface(mut stations: Vec<Station>) -> Result<Vec<Triangle>> {
    stations.retain(|station| !station.points.is_empty());
    // Two stations at one x make a step in the hull. Sorting alone would leave them the wrong way
    // round in a file that starts at the bow.
    if let [first, .., last] = &stations[..]
        && first.x > last.x
    {
        stations.reverse();
    }
    sort_by_number(&mut stations, |station| station.x);
    let is_too_fine = |station: &Station| station.points.len() > MOST_POINTS;
    if stations.len() < 2 || stations.iter().any(is_too_fine) {
        refuse!("needs at least two sections, with up to {MOST_POINTS} points each. Export it so");
    }

    let greatest_area = largest(stations.iter().map(|station| area(&station.points)));
    let mut sections: Vec<Vec<Point>> = Vec::new();
    let mut decks = 0;
    for station in &stations {
        let mut half = station.port_half(greatest_area)?;
        if station.has_deck(half[0], greatest_area) {
            decks += 1;
        }
        drop_flat_deck(&mut half);
        let in_space = |point: &Offset| Point::new(station.x, point.x, point.y);
        sections.push(half.iter().map(in_space).collect());
    }

    let point_count = sections[0].len();
    let pairing = if sections.iter().all(|section| section.len() == point_count) {
        Pairing::ByIndex
    } else {
        Pairing::ByGirth
    };
    let top = if 2 * decks > sections.len() {
        Top::Decked
    } else {
        Top::Open
    };
    Ok(loft(&sections, pairing, top))
}
