//! What the words in a table's headings say.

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
