//! What the sections of `branch` and `boundary` share.

use super::listing;
use crate::analysis::orbits::{FormulaError, Unsafe, WaveUsed};
use crate::report::figure::{Colour, Dash, GREEN, ORANGE, Point};
use crate::report::words::{cell, figures, noun};
use crate::report::{Section, Table};

/// The colour of each form's formulae.
pub const FORM_COLOURS: [Colour; 2] = [ORANGE, GREEN];

/// The parts of a curve that are stable, and those that are not, as lines with breaks.
///
/// Each point comes with its greatest multiplier. A bifurcation has 1 to within rounding, and belongs to both sides.
pub fn by_stability(points: &[(Point, f64)]) -> [Vec<Point>; 2] {
    let mut lines = [Vec::new(), Vec::new()];
    for pair in points.windows(2) {
        let line: &mut Vec<Point> = &mut lines[usize::from(pair[0].1.max(pair[1].1) > 1.0 + 1e-5)];
        if line.last() != Some(&pair[0].0) {
            line.extend([[f64::NAN; 2], pair[0].0]);
        }
        line.push(pair[1].0);
    }
    lines
}

/// Stable parts are solid, and unstable ones dashed.
pub const STABILITY: [(&str, Dash); 2] = [("Stable", Dash::Solid), ("Unstable", Dash::Dashed)];

/// The regular wave, as the end of a sentence.
pub fn in_wave(wave: &WaveUsed) -> String {
    let parts = [
        wave.height_m.map(|height| format!("{height} m high")),
        wave.length_m.map(|length| format!("{length} m long")),
        wave.frequency_ratio
            .map(|ratio| format!("met at a = {ratio}")),
    ];
    format!(
        "in a regular wave {}",
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    )
    .trim_end()
    .to_owned()
}

/// Adds the formulae's errors, and says where they are unsafe.
pub fn formulae(
    section: &mut Section,
    name: &str,
    keys: &[&str],
    errors: &[FormulaError],
    misses: &[Unsafe],
) {
    let between = |key: &str, [low, high]: [f64; 2]| {
        format!(
            "{} from {} to {}",
            noun(key),
            figures(low, 4),
            figures(high, 4)
        )
    };
    for miss in misses {
        let formula = if miss.with_fold {
            "onset (2) together with the fold (5)"
        } else {
            "onset (2) alone"
        };
        let within = miss.y_range.map_or(String::new(), |range| {
            format!(", within {}", between(keys[1], range))
        });
        section.findings.push(format!(
            "The {} {formula} is unsafe at {}{within}: it predicts no rolling where a stable rolling orbit exists.",
            miss.form,
            between(keys[0], miss.range)
        ));
    }
    if errors.is_empty() {
        return;
    }
    if misses.is_empty() {
        section.findings.push(
            "The formulae predict rolling wherever a stable rolling orbit of principal resonance was found.".into(),
        );
    }
    let row = |e: &FormulaError| {
        let error = e
            .error_percent
            .map_or("–".to_owned(), |error| format!("{error:+.2}"));
        [
            e.form.to_owned(),
            e.quantity.replace("_deg", " (°)"),
            cell(e.at),
            figures(e.continuation, 5),
            e.formula.map_or("none".into(), |v| figures(v, 5)),
            error,
        ]
    };
    section.listings.push(listing(
        "The formulae (2) to (5) of Spyrou et al. against continuation.",
        [
            "Form",
            "Quantity",
            "At",
            "Continuation",
            "Formula",
            "Error (%)",
        ],
        errors.iter().map(row),
    ));
    section.tables.push(
        Table::new(format!("{name}-formulae"))
            .text("form", errors.iter().map(|e| e.form))
            .text("quantity", errors.iter().map(|e| e.quantity))
            .numbers("at", errors.iter().map(|e| e.at))
            .numbers("continuation", errors.iter().map(|e| e.continuation))
            .numbers("formula", errors.iter().map(|e| e.formula))
            .numbers("error_percent", errors.iter().map(|e| e.error_percent)),
    );
}
