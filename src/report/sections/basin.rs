//! Basins of attraction, and their erosion.

use crate::analysis::basin::{Basin, Fate};
use crate::report::figure::{
    BLUE, Colour, Dash, Figure, GREY, Marker, ORANGE, PALE_BLUE, Panel, rectangle,
};
use crate::report::words::{label, noun, short};
use crate::report::{Section, Table};

fn style(fate: Fate) -> (&'static str, Colour) {
    match fate {
        Fate::Upright => ("Upright", PALE_BLUE),
        Fate::Rolling => ("Rolling", (240, 150, 50)),
        Fate::Capsized => ("Capsized", (70, 25, 50)),
        Fate::OutOfRange => ("Out of the model's range", GREY),
    }
}

fn map(result: &Basin) -> Figure {
    let mut panel = Panel::new("Initial heel (°)", "Initial roll rate (°/s)");
    let (heel, rate, points) = (result.heel_deg, result.rate_deg_s, result.points as f64);
    (panel.height, panel.x.range, panel.y.range) =
        (1000.0, Some([-heel, heel]), Some([-rate, rate]));
    let edge = |index: usize, reach: f64| reach * (2.0 * index as f64 / points - 1.0);
    let numbered: Vec<(usize, Fate)> = result
        .starts
        .iter()
        .map(|start| start.1)
        .enumerate()
        .collect();
    let mut stretches: Vec<_> = numbered
        .chunks(result.points)
        .flat_map(|row| row.chunk_by(|a, b| a.1 == b.1))
        .collect();
    stretches.sort_by_key(|stretch| stretch[0].1 as usize);
    for stretch in stretches {
        let (column, row, (name, colour)) = (
            stretch[0].0 % result.points,
            stretch[0].0 / result.points,
            style(stretch[0].1),
        );
        panel.area(
            name,
            colour,
            rectangle(
                [column, column + stretch.len()].map(|i| edge(i, heel)),
                [row, row + 1].map(|i| edge(i, rate)),
            ),
        );
    }
    panel.figure(
        "basin",
        format!(
            "Where each start leads within {:.0} s, with a crest amidships at the start.",
            result.duration_s
        ),
    )
}

pub fn section(result: &Basin) -> Section {
    let mut section = Section {
        heading: "Basins",
        figures: vec![map(result)],
        ..Section::default()
    };
    let [upright, rolling, capsized] = [
        result.upright_share,
        result.rolling_share,
        result.capsized_share,
    ]
    .map(|share| 100.0 * share);
    section.findings.push(format!(
        "Of the starts within ±{:.1}° and ±{}°/s, {upright:.1} % end upright, {rolling:.1} % rolling and {capsized:.1} % capsized.",
        result.heel_deg, short(result.rate_deg_s)
    ));
    section.findings.extend(
        (!result.resting_is_stable)
            .then(|| "The resting state is unstable: the ship needs no push to roll.".into()),
    );
    for (kick, what, unit) in [
        (&result.smallest_kick_deg_s, "kick", "°/s"),
        (&result.smallest_heel_deg, "sudden heel", "°"),
    ] {
        section.findings.extend(kick.as_ref().map(|kick| {
            format!(
                "The smallest {what} that throws the ship into rolling is {}{unit}, {:.2} of a period after a crest.",
                short(kick.size),
                kick.phase
            )
        }));
    }
    let starts = || result.starts.iter();
    let table = Table::new("basin")
        .numbers("heel_deg", starts().map(|s| s.0[0]))
        .numbers("rate_deg_s", starts().map(|s| s.0[1]));
    section.tables.push(table.text(
        "outcome",
        starts().map(|start| style(start.1).0.to_lowercase()),
    ));
    if let [first, .., last] = &result.erosion[..] {
        section.findings.extend(last.integrity.map(|kept| {
            format!(
                "At {} {}, the safe basin has {:.0} % of its area at {}.",
                noun(&result.parameter),
                short(last.value),
                100.0 * kept,
                short(first.value)
            )
        }));
        let rows: Vec<[f64; 3]> = result
            .erosion
            .iter()
            .map(|at| [at.value, at.safe_share, at.upright_share])
            .collect();
        let mut panel = Panel::new(label(&result.parameter), "Share of the starts");
        (panel.height, panel.y.range) = (600.0, Some([-0.02, 1.02]));
        for (column, name, colour, dash, marker) in [
            (1, "Not capsized", BLUE, Dash::Solid, Marker::Circle),
            (2, "Upright", ORANGE, Dash::Dashed, Marker::Diamond),
        ] {
            panel
                .line("", (colour, dash), super::points(&rows, 0, column))
                .markers(name, (colour, marker), super::points(&rows, 0, column));
        }
        section
            .figures
            .push(panel.figure("basin-erosion", "The erosion of the safe basin."));
        section.tables.push(Table::of_rows(
            "basin-erosion",
            ["value", "safe_share", "upright_share"],
            &rows,
        ));
    }
    section
}
