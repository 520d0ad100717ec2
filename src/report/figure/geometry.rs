//! Clipping, thinning and dashing, in the figure's own units.

use super::Point;

/// Left and top, then right and bottom.
pub type Frame = [Point; 2];

fn between(a: Point, b: Point, share: f64) -> Point {
    [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]
}

pub fn holds([low, high]: Frame, point: Point) -> bool {
    (0..2).all(|axis| (low[axis] - 0.5..=high[axis] + 0.5).contains(&point[axis]))
}

/// The pieces of a line that lie in the frame.
pub fn clip_line(points: &[Point], [low, high]: Frame) -> Vec<Vec<Point>> {
    let (mut pieces, mut joined): (Vec<Vec<Point>>, bool) = (Vec::new(), false);
    for pair in points.windows(2) {
        let (mut enter, mut leave) = (
            0.0,
            if pair.as_flattened().iter().all(|v| v.is_finite()) {
                1.0
            } else {
                -1.0
            },
        );
        for axis in 0..2 {
            let [a, b] = [low[axis] - 0.5, high[axis] + 0.5]
                .map(|edge| (edge - pair[0][axis]) / (pair[1][axis] - pair[0][axis]));
            (enter, leave) = (a.min(b).max(enter), a.max(b).min(leave));
        }
        if enter <= leave {
            let end = between(pair[0], pair[1], leave);
            match pieces.last_mut() {
                Some(piece) if joined => piece.push(end),
                _ => pieces.push(vec![between(pair[0], pair[1], enter), end]),
            }
        }
        joined = enter <= leave && leave == 1.0;
    }
    pieces
}

/// The part of a polygon that lies in the frame.
pub fn clip_area(points: &[Point], frame: Frame) -> Vec<Point> {
    let mut polygon: Vec<Point> = points
        .iter()
        .copied()
        .filter(|p| p[0].is_finite() && p[1].is_finite())
        .collect();
    for (corner, inward) in frame.into_iter().zip([1.0, -1.0]) {
        for axis in 0..2 {
            let (whole, depth) = (std::mem::take(&mut polygon), |p: Point| {
                inward * (p[axis] - corner[axis])
            });
            for (&a, &b) in whole.iter().zip(whole.iter().cycle().skip(1)) {
                polygon.extend((depth(a) >= 0.0).then_some(a));
                polygon.extend(
                    ((depth(a) < 0.0) != (depth(b) < 0.0))
                        .then(|| between(a, b, depth(a) / (depth(a) - depth(b)))),
                );
            }
        }
    }
    polygon
}

/// Keeps, of each stretch within one column of the figure, its lowest and highest point in their order.
pub fn thinned(points: &[Point]) -> Vec<Point> {
    let mut kept = vec![points[0]];
    for column in points.chunk_by(|a, b| a[0].round() == b[0].round()) {
        let by_height = |a: &usize, b: &usize| column[*a][1].total_cmp(&column[*b][1]);
        let (low, high) = (
            (0..column.len()).min_by(by_height).unwrap_or(0),
            (0..column.len()).max_by(by_height).unwrap_or(0),
        );
        kept.extend([column[low.min(high)], column[low.max(high)]]);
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
    let (mut pieces, mut piece, mut left) = (Vec::new(), vec![points[0]], pattern[0]);
    for pair in points.windows(2) {
        let length = (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]);
        while left < length {
            let cut = between(pair[0], pair[1], left / length);
            piece.push(cut);
            pieces.push(std::mem::replace(&mut piece, vec![cut]));
            left += pattern[pieces.len() % pattern.len()];
        }
        left -= length;
        piece.push(pair[1]);
    }
    pieces.into_iter().chain([piece]).step_by(2).collect()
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
        assert!(
            thin.len() < 2100 && thin.contains(&record[54_321]) && thin.contains(&record[54_330])
        );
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
        let pieces = clip_line(&line, [[0.0, 0.0], [10.0, 9.5]]);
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
