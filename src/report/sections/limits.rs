//! The indices against GM, and the operational limitations.

use super::{left_out, listing};
use crate::analysis::limits::{Limit, Limits};
use crate::numerics::{extent, largest};
use crate::report::figure::{BLACK, BLUE, Dash, Figure, Marker, ORANGE, PALE_BLUE, Panel, family};
use crate::report::{Section, Table};

fn stretches(limit: &Limit) -> String {
    let words: Vec<String> = limit
        .acceptable_gm_m
        .iter()
        .map(|[low, high]| format!("{low:.3} to {high:.3} m"))
        .collect();
    if words.is_empty() {
        "none".to_owned()
    } else {
        words.join(", ")
    }
}

pub fn section(result: &Limits) -> Section {
    let mut section = Section {
        heading: "Operational limitations",
        ..Section::default()
    };
    let [least, most] = extent(result.gm_m.iter().copied());
    let second = result
        .oli2
        .map_or(String::new(), |index| format!(" and OLI2 is {index:.2}"));
    section.findings.push(format!(
        "For GM from {least:.3} to {most:.3} m, OLI1 is {:.2}{second}.",
        result.oli1
    ));
    let line = |limit: &Limit| {
        format!(
            "Acceptable GM in seas up to {} m: {}.",
            limit.max_significant_height_m,
            stretches(limit)
        )
    };
    section.findings.extend(result.heights.iter().map(line));
    let row = |limit: &Limit| [limit.max_significant_height_m.to_string(), stretches(limit)];
    section.listings.push(listing(
        "The acceptable GM.",
        ["Greatest significant height (m)", "GM"],
        result.heights.iter().map(row),
    ));
    section.listings.extend(left_out(&result.skipped));
    section.figures.push(chart(result));
    section.figures.extend(indices(
        result,
        "dead ship",
        result.dead_ship_standard,
        |limit| &limit.dead_ship_index,
    ));
    section.figures.extend(indices(
        result,
        "acceleration",
        result.acceleration_standard,
        |limit| &limit.acceleration_index,
    ));
    let ranges = result.heights.iter().flat_map(|l| {
        l.acceptable_gm_m
            .iter()
            .map(|gm| [l.max_significant_height_m, gm[0], gm[1]])
    });
    section.tables.push(Table::of_rows(
        "limits",
        ["max_significant_height_m", "gm_min_m", "gm_max_m"],
        &ranges.collect::<Vec<_>>(),
    ));
    let rows = || {
        result
            .heights
            .iter()
            .flat_map(|limit| (0..result.gm_m.len()).map(move |i| (limit, i)))
    };
    section.tables.push(
        Table::new("limits-indices")
            .numbers(
                "max_significant_height_m",
                rows().map(|(limit, _)| limit.max_significant_height_m),
            )
            .numbers("gm_m", rows().map(|(_, i)| result.gm_m[i]))
            .numbers(
                "dead_ship_index",
                rows().map(|(limit, i)| Some(limit.dead_ship_index.as_ref()?[i])),
            )
            .numbers(
                "acceleration_index",
                rows().map(|(limit, i)| Some(limit.acceleration_index.as_ref()?[i])),
            ),
    );
    section
}

fn chart(result: &Limits) -> Figure {
    let mut panel = Panel::new("Greatest significant wave height (m)", "GM (m)");
    let ([least, most], highest) = (
        extent(result.gm_m.iter().copied()),
        largest(result.heights.iter().map(|l| l.max_significant_height_m)),
    );
    (panel.x.range, panel.y.range) = (Some([0.0, 1.02 * highest]), Some([0.0, 1.08 * most]));
    let mut before = (0.0, &result.heights[0].acceptable_gm_m);
    for limit in &result.heights {
        let height = limit.max_significant_height_m;
        for (index, [low, high]) in limit.acceptable_gm_m.iter().copied().enumerate() {
            let earlier = before
                .1
                .get(index)
                .filter(|_| before.1.len() == limit.acceptable_gm_m.len())
                .unwrap_or(&[low, high])
                .to_owned();
            panel.band(
                "Acceptable",
                PALE_BLUE,
                &[[before.0, earlier[0], earlier[1]], [height, low, high]],
            );
            for (from, to) in [(earlier[0], low), (earlier[1], high)] {
                panel
                    .line("", (BLUE, Dash::Solid), [[before.0, from], [height, to]])
                    .markers("Calculated", (BLUE, Marker::Circle), [[height, to]]);
            }
        }
        before = (height, &limit.acceptable_gm_m);
    }
    panel.line(
        "Range of loading",
        (BLACK, Dash::Thin),
        [[0.0, least], [highest, least], [highest, most], [0.0, most]],
    );
    panel.level("The scenario's GM", ORANGE, result.ship_gm_m);
    panel.figure("limits", "The operational limitation chart.")
}

fn indices(
    result: &Limits,
    name: &str,
    standard: Option<f64>,
    read: fn(&Limit) -> &Option<Vec<f64>>,
) -> Option<Figure> {
    let (mut panel, standard) = (
        Panel::new("GM (m)", format!("Long-term {name} index")),
        standard?,
    );
    let top = largest(
        result
            .heights
            .iter()
            .flat_map(|limit| read(limit).iter().flatten().copied()),
    )
    .max(standard);
    (panel.y.logarithmic, panel.y.range) = (true, Some([1e-6 * standard, 3.0 * top]));
    for (index, limit) in result.heights.iter().enumerate() {
        let points = result
            .gm_m
            .iter()
            .zip(read(limit).as_ref()?)
            .map(|(&gm, &value)| [gm, value.max(1e-300)]);
        panel.line(
            &format!("Up to {} m", limit.max_significant_height_m),
            family(index),
            points,
        );
    }
    panel.level("Standard", BLACK, standard);
    Some(panel.figure(
        format!("limits-{}", name.replace(' ', "-")),
        format!("The {name} index against GM, by the greatest significant wave height."),
    ))
}
