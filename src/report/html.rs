//! The report page. `maud` escapes all text; only our own style sheet and drawings go in raw.

use super::{Listing, Report};
use maud::{DOCTYPE, Markup, PreEscaped, html};

fn listing(listing: &Listing) -> Markup {
    html! {
        table {
            caption { (listing.caption) }
            @for header in listing.rows.iter().take(1) { thead { tr { @for cell in header { th { (cell) } } } } }
            tbody { @for row in listing.rows.iter().skip(1) { tr { @for cell in row { td { (cell) } } } } }
        }
    }
}

fn inputs(table: &toml::Table) -> Listing {
    let keys = |section: &toml::Value| match section {
        toml::Value::Table(keys) if keys.is_empty() => "defaults".to_owned(),
        toml::Value::Table(keys) => keys
            .iter()
            .map(|(key, value)| format!("{key}\u{a0}=\u{a0}{value}"))
            .collect::<Vec<_>>()
            .join(", "),
        other => other.to_string(),
    };
    let rows = table
        .iter()
        .filter(|entry| entry.0 != "title")
        .map(|(name, section)| vec![name.clone(), keys(section)]);
    let header = vec!["Section".to_owned(), "Keys".to_owned()];
    Listing {
        caption: "The scenario, with any overrides.".into(),
        rows: [header].into_iter().chain(rows).collect(),
    }
}

/// The page, given the SVG of every figure in order.
pub fn page(report: &Report, drawings: &[String]) -> String {
    let mut drawings = drawings.iter().zip(1..);
    let seeds = report
        .summary
        .as_object()
        .into_iter()
        .flatten()
        .filter_map(|(name, result)| Some((name, result["seed"].as_u64()?)));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (report.title) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { (report.title) }
                p.about { "shiproll " (env!("CARGO_PKG_VERSION")) @for (name, seed) in seeds { "; " (name) " seed " (seed) } }
                h2 { "Findings" }
                @for section in &report.sections {
                    h3 { (section.heading) }
                    ul { @for finding in &section.findings { li { (finding) } } }
                }
                @if !report.warnings().is_empty() {
                    div.warnings { h3 { "Warnings" } ul { @for warning in report.warnings() { li { (warning) } } } }
                }
                h2 { "Inputs" }
                (listing(&inputs(&report.inputs)))
                @for section in &report.sections {
                    h2 { (section.heading) }
                    @for each in &section.listings { (listing(each)) }
                    @for (figure, (svg, number)) in section.figures.iter().zip(&mut drawings) {
                        figure { (PreEscaped(svg)) figcaption { "Figure " (number) ". " (figure.caption) " (" (figure.name) ".svg)" } }
                    }
                }
            }
        }
    };
    super::words::printable(&page.into_string())
}
