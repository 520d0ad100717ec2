//! Clipping, thinning and dashing, in the figure's own units.

use crate::Point;

/// The index of each coordinate in a point.
pub const X: usize = 0;
pub const Y: usize = 1;

/// A point this close to a frame counts as inside, because it rounds to a pixel on the edge.
const HALF_PIXEL: f64 = 0.5;

/// An upright rectangle. As on a screen, y grows downward.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Frame {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    /// Clockwise from the top left.
    pub fn corners(&self) -> [Point; 4] {
        [
            [self.left, self.top],
            [self.right, self.top],
            [self.right, self.bottom],
            [self.left, self.bottom],
        ]
    }

    pub fn holds(&self, [x, y]: Point) -> bool {
        (self.left - HALF_PIXEL..=self.right + HALF_PIXEL).contains(&x)
            && (self.top - HALF_PIXEL..=self.bottom + HALF_PIXEL).contains(&y)
    }

    pub fn is_clear_of(&self, other: &Frame) -> bool {
        self.right < other.left
            || other.right < self.left
            || self.bottom < other.top
            || other.bottom < self.top
    }
}

fn between(from: Point, to: Point, share: f64) -> Point {
    [
        from[X] + share * (to[X] - from[X]),
        from[Y] + share * (to[Y] - from[Y]),
    ]
}

fn is_finite([x, y]: Point) -> bool {
    x.is_finite() && y.is_finite()
}

/// The shares of a segment at which it enters and leaves the frame, by Liang and Barsky's method.
fn visible_part(from: Point, to: Point, frame: Frame) -> Option<[f64; 2]> {
    if !is_finite(from) || !is_finite(to) {
        return None;
    }
    let mut enter = 0.0;
    let mut leave = 1.0;
    for (axis, [low, high]) in [
        (X, [frame.left, frame.right]),
        (Y, [frame.top, frame.bottom]),
    ] {
        let run = to[axis] - from[axis];
        let at_low = (low - HALF_PIXEL - from[axis]) / run;
        let at_high = (high + HALF_PIXEL - from[axis]) / run;
        enter = at_low.min(at_high).max(enter);
        leave = at_low.max(at_high).min(leave);
    }
    (enter <= leave).then_some([enter, leave])
}

/// The pieces of a line that lie in the frame.
pub fn clip_line(points: &[Point], frame: Frame) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    let mut last_ended_inside = false;
    for segment in points.windows(2) {
        let from = segment[0];
        let to = segment[1];
        let Some([enter, leave]) = visible_part(from, to, frame) else {
            last_ended_inside = false;
            continue;
        };
        let end = between(from, to, leave);
        match pieces.last_mut() {
            Some(piece) if last_ended_inside => piece.push(end),
            _ => pieces.push(vec![between(from, to, enter), end]),
        }
        last_ended_inside = leave == 1.0;
    }
    pieces
}

/// The part of a polygon on one side of a line, where `depth` is not negative.
fn clip_at_edge(polygon: &[Point], depth: &dyn Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (index, &from) in polygon.iter().enumerate() {
        let to = polygon[(index + 1) % polygon.len()];
        if depth(from) >= 0.0 {
            kept.push(from);
        }
        if (depth(from) < 0.0) != (depth(to) < 0.0) {
            kept.push(between(from, to, depth(from) / (depth(from) - depth(to))));
        }
    }
    kept
}

/// The part of a polygon that lies in the frame, by Sutherland and Hodgman's method.
pub fn clip_area(points: &[Point], frame: Frame) -> Vec<Point> {
    let mut polygon = points.to_vec();
    polygon.retain(|&point| is_finite(point));
    polygon = clip_at_edge(&polygon, &|[x, _]| x - frame.left);
    polygon = clip_at_edge(&polygon, &|[_, y]| y - frame.top);
    polygon = clip_at_edge(&polygon, &|[x, _]| frame.right - x);
    clip_at_edge(&polygon, &|[_, y]| frame.bottom - y)
}

/// A line with fewer points that looks the same: each stretch within one column of pixels keeps
/// only its lowest and its highest point, in their order.
pub fn thinned(points: &[Point]) -> Vec<Point> {
    let mut kept = vec![points[0]];
    for column in points.chunk_by(|a, b| a[X].round() == b[X].round()) {
        let by_y = |a: &usize, b: &usize| column[*a][Y].total_cmp(&column[*b][Y]);
        let least = (0..column.len()).min_by(by_y).unwrap_or(0);
        let greatest = (0..column.len()).max_by(by_y).unwrap_or(0);
        kept.push(column[least.min(greatest)]);
        kept.push(column[least.max(greatest)]);
    }
    kept.push(points[points.len() - 1]);
    kept.dedup_by(|a, b| a.map(f64::round) == b.map(f64::round));
    kept
}

/// The dashes of a line, for a pattern of lengths that are drawn and skipped in turn.
pub fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    if pattern.is_empty() {
        return vec![points.to_vec()];
    }
    let mut pieces = Vec::new();
    let mut piece = vec![points[0]];
    // This distance is measured from the start of the current segment.
    let mut next_cut = pattern[0];
    for segment in points.windows(2) {
        let from = segment[0];
        let to = segment[1];
        let length = (to[X] - from[X]).hypot(to[Y] - from[Y]);
        while next_cut < length {
            let cut = between(from, to, next_cut / length);
            piece.push(cut);
            pieces.push(piece);
            piece = vec![cut];
            next_cut += pattern[pieces.len() % pattern.len()];
        }
        next_cut -= length;
        piece.push(to);
    }
    pieces.push(piece);
    // Every second piece is a gap.
    pieces.into_iter().step_by(2).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_every_peak() {
        let mut record: Vec<Point> = (0..100_000)
            .map(|i| [f64::from(i) / 100.0, 100.0 * f64::from(i).sin()])
            .collect();
        record[54_321][1] = 300.0;
        record[54_330][1] = -250.0;
        let thin = thinned(&record);
        assert!(thin.len() < 2100);
        assert!(thin.contains(&record[54_321]));
        assert!(thin.contains(&record[54_330]));
    }

    #[test]
    fn a_line_is_cut_at_the_frame_and_at_gaps() {
        let line = [
            [5.0, 5.0],
            [5.0, 20.0],
            [8.0, 20.0],
            [8.0, 5.0],
            [f64::NAN, 0.0],
            [1.0, 1.0],
            [2.0, 1.0],
        ];
        let frame = Frame {
            left: 0.0,
            top: 0.0,
            right: 10.0,
            bottom: 9.5,
        };
        let pieces = clip_line(&line, frame);
        assert_eq!(
            pieces,
            [
                [[5.0, 5.0], [5.0, 10.0]],
                [[8.0, 10.0], [8.0, 5.0]],
                [[1.0, 1.0], [2.0, 1.0]]
            ]
        );
    }
}
