//! Polar diagrams over speed and heading.

use crate::analysis::polar::{Cell, Polar};
use crate::numerics::{largest, spaced};
use crate::report::figure::{Classes, Dash, Figure, GREY, Panel, Point, cell_edges};
use crate::report::words::{duration, short};
use crate::report::{Section, Table};

/// The bow points up, and a heading is drawn on the side that its waves come from.
fn place(heading: f64, radius: f64) -> Point {
    let (sin, cos) = heading.to_radians().sin_cos();
    [radius * sin, -radius * cos]
}

fn diagram(result: &Polar, classes: &Classes, read: fn(&Cell) -> f64) -> Panel {
    let (headings, rings) = (&result.headings_deg, result.speeds_kn.len() as f64);
    let mirrored = headings[headings.len() - 1] <= 180.0;
    let sector = |cell: &Cell, side: f64| {
        let inner = 1.0
            + result
                .speeds_kn
                .partition_point(|&speed| speed < cell.speed_kn) as f64;
        let [from, to] = cell_edges(headings, cell.heading_deg).map(|edge| {
            if mirrored {
                edge.clamp(-0.2, 180.2)
            } else {
                edge
            }
        });
        let arc = |radius: f64| {
            spaced(from - 0.15, to + 0.15, 12).map(move |heading| place(side * heading, radius))
        };
        (
            arc(inner).chain(arc(inner + 1.0).rev()).collect(),
            read(cell),
        )
    };
    let sides: &[f64] = if mirrored { &[1.0, -1.0] } else { &[1.0] };
    let mut panel = Panel::new("", "");
    let reach = Some([-1.17 * (rings + 1.0), 1.17 * (rings + 1.0)]);
    (
        panel.height,
        panel.bare,
        panel.true_shape,
        panel.x.range,
        panel.y.range,
    ) = (1150.0, true, true, reach, reach);
    panel.map(
        classes,
        result
            .cells
            .iter()
            .flat_map(|cell| sides.iter().map(move |&side| sector(cell, side))),
    );
    for ring in 0..=result.speeds_kn.len() {
        panel.line(
            "",
            (GREY, Dash::Thin),
            spaced(0.0, 360.0, 120).map(|heading| place(heading, ring as f64 + 1.0)),
        );
    }
    for heading in spaced(0.0, 330.0, 11) {
        let shown = if mirrored {
            heading.min(360.0 - heading)
        } else {
            heading
        };
        let name = if shown == 0.0 {
            ", following"
        } else if shown == 180.0 {
            ", head"
        } else {
            ""
        };
        panel.line(
            "",
            (GREY, Dash::Thin),
            [1.0, rings + 1.0].map(|radius| place(heading, radius)),
        );
        panel.label(
            format!("{shown}°{name}"),
            place(heading, 1.09 * (rings + 1.0)),
        );
    }
    for (ring, speed) in result
        .speeds_kn
        .iter()
        .enumerate()
        .rev()
        .step_by(result.speeds_kn.len().div_ceil(8))
    {
        panel.label(
            format!("{} kn", (speed * 100.0).round() / 100.0),
            place(0.0, ring as f64 + 1.5),
        );
    }
    panel
}

fn figures(result: &Polar) -> Vec<Figure> {
    let (time, rings) = (
        duration(result.duration_s),
        "Rings are speeds; the bow points up, and a heading lies where its waves come from",
    );
    let classes = Classes::round(
        [
            0.0,
            largest(result.cells.iter().map(|cell| cell.mean_max_roll_deg)),
        ],
        "°",
    );
    let mut figures = vec![
        diagram(result, &classes, |cell| cell.mean_max_roll_deg).figure(
            "polar",
            format!("The greatest roll to expect in {time}. {rings}."),
        ),
    ];
    if result.realisations > 1 && result.cells.iter().any(|cell| cell.failures > 0) {
        let least = 3600.0 / (result.duration_s * result.realisations as f64);
        let classes = Classes::new(
            (0..4).map(|power| 10f64.powf(least.log10().floor() + f64::from(power))),
            " per hour",
        );
        let panel = diagram(result, &classes, |cell| {
            cell.failure_rate_per_hour.unwrap_or(f64::INFINITY)
        });
        figures.push(panel.figure(
            "polar-failures",
            format!(
                "The failure rate. Where no run failed, it may still be {} per hour. {rings}.",
                short(3.69 * least)
            ),
        ));
    }
    figures
}

pub fn section(result: &Polar) -> Section {
    let mut section = Section {
        heading: "Speed and heading",
        figures: figures(result),
        ..Section::default()
    };
    section
        .findings
        .extend(result.partial.then(|| super::PARTIAL.to_owned()));
    let (cells, time) = (|| result.cells.iter(), duration(result.duration_s));
    let by_roll = |a: &&Cell, b: &&Cell| a.mean_max_roll_deg.total_cmp(&b.mean_max_roll_deg);
    for (word, cell) in [
        ("worst", cells().max_by(by_roll)),
        ("best", cells().min_by(by_roll)),
    ] {
        section.findings.extend(cell.map(|c| {
            format!(
                "The {word} course is {}° at {} kn, with {}° of roll to expect in {time}.",
                c.heading_deg,
                c.speed_kn,
                short(c.mean_max_roll_deg)
            )
        }));
    }
    section.findings.push(format!(
        "On {} of {} courses at least one of {} runs fails; the roll limit is {:.1}°.",
        cells().filter(|cell| cell.failures > 0).count(),
        result.cells.len(),
        result.realisations,
        result.failure_roll_deg
    ));
    section.tables.push(
        Table::new("polar")
            .numbers("heading_deg", cells().map(|c| c.heading_deg))
            .numbers("speed_kn", cells().map(|c| c.speed_kn))
            .numbers("mean_max_roll_deg", cells().map(|c| c.mean_max_roll_deg))
            .numbers("roll_std_deg", cells().map(|c| c.roll_std_deg))
            .numbers("failures", cells().map(|c| c.failures as f64))
            .numbers("capsizes", cells().map(|c| c.capsizes as f64))
            .numbers("out_of_range", cells().map(|c| c.out_of_range as f64))
            .numbers("probability", cells().map(|c| c.probability))
            .numbers(
                "probability_low",
                cells().map(|c| c.probability_interval[0]),
            )
            .numbers(
                "probability_high",
                cells().map(|c| c.probability_interval[1]),
            )
            .numbers(
                "failure_rate_per_hour",
                cells().map(|c| c.failure_rate_per_hour),
            ),
    );
    section
}
