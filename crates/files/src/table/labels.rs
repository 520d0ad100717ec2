//! What the words in a table's headings say.

use crate::FOOT;

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "sum",
    "sums",
    "summe",
    "all",
    "σ",
    "mean",
    "average",
    "cumulative",
];

/// The pieces of the usual units, such as "m", "2", "s" and "rad" of "m^2 s/rad".
const UNIT_WORDS: &[&str] = &[
    "deg", "degree", "degrees", "rad", "radian", "radians", "m", "mm", "cm", "ft", "s", "sec",
    "hz", "m2", "m²", "2", "1", "t",
];

/// The runs of letters and digits in a text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

/// Whether one of the `wanted` words, which are in lower case, stands in `text` in any case.
pub fn has_word(text: &str, wanted: &[&str]) -> bool {
    words(&text.to_lowercase()).any(|word| wanted.contains(&word))
}

/// Whether a label heads a row or a column that sums up the others.
pub fn is_total(label: &str) -> bool {
    has_word(label, TOTALS)
}

/// Whether a word in lower case is a unit, or a piece of one.
pub fn is_unit(word: &str) -> bool {
    UNIT_WORDS.contains(&word)
}

/// Metres per unit of length: 1 unless the label says otherwise.
pub fn length_unit(label: &str) -> f64 {
    if has_word(label, &["mm", "millimetres", "millimeters"]) {
        1e-3
    } else if has_word(label, &["cm"]) {
        1e-2
    } else if has_word(label, &["ft", "feet"]) {
        FOOT
    } else if has_word(label, &["inch", "inches"]) {
        0.0254
    } else {
        1.0
    }
}
