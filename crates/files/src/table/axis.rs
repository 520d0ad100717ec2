//! The values on the axes of a grid: numbers, labelled numbers and classes.

use super::row::Cell;
use crate::number;

/// What a cell on an axis says.
#[derive(Clone, Copy)]
enum Class {
    Value(f64),
    Between(f64, f64),
    Below(f64),
    Above(f64),
}

fn plain(text: &str) -> Option<f64> {
    let text = text.trim().trim_end_matches(['m', 's', ' ']);
    number::read(text).map(number::Reading::as_written)
}

/// The text after the "WL" that starts it, and after any mark that joins the two.
fn after_waterline(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("WL").or(text.strip_prefix("wl"))?;
    Some(rest.trim_start_matches(['-', '_', ' ', '#']))
}

/// Whether a cell is such as WL1, which may be the first waterline or that at 1 m.
pub fn is_numbered_waterline(cell: &Cell) -> bool {
    after_waterline(&cell.text).is_some_and(|rest| rest.parse::<u32>().is_ok())
}

/// A number, one with a label or a unit such as "Tz=3.5 s", or a class such as "3-4" or ">9". A
/// share in per cent may follow, as in "3-4 | 12%".
fn class(cell: &Cell) -> Option<Class> {
    if let Some(value) = cell.number {
        return Some(Class::Value(value));
    }
    let text = match cell.text.split_once(['|', '(']) {
        Some((class, share)) if share.contains('%') => class.trim(),
        _ => &cell.text,
    };
    let bound = |rest: &str| plain(rest.trim_start_matches('='));
    if let Some(rest) = text.strip_prefix(['<', '≤']) {
        return bound(rest).map(Class::Below);
    }
    if let Some(rest) = text.strip_prefix(['>', '≥']).or(text.strip_suffix('+')) {
        return bound(rest).map(Class::Above);
    }
    let text = text.rsplit(['=', ':']).next()?;
    let text = after_waterline(text).unwrap_or(text);
    if let Some(value) = plain(text) {
        return Some(Class::Value(value));
    }
    let (low, high) = (text.split_once(['-', '–', '÷']))
        .or(text.split_once(" to "))
        .or(text.split_once(".."))?;
    Some(Class::Between(plain(low)?, plain(high)?))
}

/// The value that a cell stands for by itself. That of an open class is its bound.
pub fn axis_value(cell: &Cell) -> Option<f64> {
    Some(match class(cell)? {
        Class::Value(value) | Class::Below(value) | Class::Above(value) => value,
        Class::Between(low, high) => 0.5 * (low + high),
    })
}

/// The values of a whole axis. An open class is taken to be as wide as its neighbour, but not to
/// reach below zero.
pub fn class_middles(cells: &[&Cell]) -> Vec<f64> {
    let classes: Vec<Class> = cells.iter().filter_map(|cell| class(cell)).collect();
    let half_width = |index: usize, bound: f64| {
        let neighbour = if index == 0 { 1 } else { index - 1 };
        match classes.get(neighbour) {
            Some(&Class::Between(low, high)) => 0.5 * (high - low).abs(),
            Some(&Class::Value(middle)) => (middle - bound).abs(),
            _ => 0.0,
        }
    };
    let middle = |(index, &class): (usize, &Class)| match class {
        Class::Value(value) => value,
        Class::Between(low, high) => 0.5 * (low + high),
        Class::Below(bound) => (bound - half_width(index, bound)).max(0.5 * bound),
        Class::Above(bound) => bound + half_width(index, bound),
    };
    classes.iter().enumerate().map(middle).collect()
}
