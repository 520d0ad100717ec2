//! Numbers and users' text as a reader wants them.

/// `value` to `digits` significant figures, with an exponent only when it is very small or large.
pub fn figures(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(1e-3..1e8).contains(&size) {
        return format!("{value:.*e}", digits - 1);
    }
    format!(
        "{value:.*}",
        (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize
    )
}

/// Three significant figures.
pub fn short(value: f64) -> String {
    figures(value, 3)
}

/// Four significant figures, or a dash.
pub fn cell(value: impl Into<Option<f64>>) -> String {
    value
        .into()
        .map_or("–".to_owned(), |value| figures(value, 4))
}

/// An interval.
pub fn span([low, high]: [f64; 2]) -> String {
    format!("{} to {}", short(low), short(high))
}

/// A length of time, in hours when it is a round number of them.
pub fn duration(seconds: f64) -> String {
    let hours = seconds / 3600.0;
    if hours >= 1.0 && (hours - hours.round()).abs() < 1e-9 {
        format!("{hours:.0} h")
    } else {
        format!("{} s", short(seconds))
    }
}

/// Text without the control characters that would drive a terminal or break XML.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|c| {
            if (c.is_control() && c != '\n') || matches!(c, '\u{fffe}' | '\u{ffff}') {
                ' '
            } else {
                c
            }
        })
        .collect()
}

/// The units that end the names of keys and results.
const UNITS: [(&str, &str); 16] = [
    ("_s_per_rad2", "s/rad²"),
    ("_per_hour", "1/h"),
    ("_per_rad", "1/rad"),
    ("_per_m", "1/m"),
    ("_per_s", "1/s"),
    ("_m3", "m³"),
    ("_rad_s", "rad/s"),
    ("_deg_s", "°/s"),
    ("_m_s2", "m/s²"),
    ("_m_s", "m/s"),
    ("_deg", "°"),
    ("_m2", "m²"),
    ("_kn", "kn"),
    ("_m", "m"),
    ("_s", "s"),
    ("_t", "t"),
];

fn without_unit(key: &str) -> (&str, Option<&'static str>) {
    UNITS
        .iter()
        .find_map(|(suffix, unit)| Some((key.strip_suffix(suffix)?, Some(*unit))))
        .unwrap_or((key, None))
}

/// What a dotted key means, for use in a sentence.
pub fn noun(key: &str) -> String {
    match without_unit(key).0 {
        "sea.frequency_ratio" => "frequency ratio a".to_owned(),
        "restoring.gm_variation" => "GM variation h".to_owned(),
        "sea.height" => "wave height".to_owned(),
        "sea.length" => "wave length".to_owned(),
        "sea.significant_height" => "significant wave height".to_owned(),
        "ship.gm" | "gm" => "GM".to_owned(),
        "crest_time.time" => "time on the crest".to_owned(),
        "crest_time.ratio" => "time in roll periods".to_owned(),
        "max_gz" => "greatest GZ".to_owned(),
        "max_roll" => "greatest roll".to_owned(),
        "roll_std" => "roll σ".to_owned(),
        "wave.gm_variation" => "GM variation h".to_owned(),
        "ship.kg" => "KG".to_owned(),
        other => ["ship.", "sea.", "restoring.", "period."]
            .iter()
            .fold(other, |name, s| name.trim_start_matches(s))
            .replace(['.', '_'], " "),
    }
}

/// A dotted key as the label of an axis, with its unit.
pub fn label(key: &str) -> String {
    let name = noun(key);
    let mut letters = name.chars();
    let name: String = letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect();
    without_unit(key)
        .1
        .map_or(name.clone(), |unit| format!("{name} ({unit})"))
}
