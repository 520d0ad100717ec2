//! Boundaries in the plane of two keys.

use super::orbits::{self, FORM_COLOURS, by_stability};
use super::{listing, points};
use crate::analysis::boundary::Boundary;
use crate::report::figure::{BLACK, BLUE, Dash, Figure, GREY, Marker, PALE_BLUE, Panel};
use crate::report::words::{cell, figures, label, noun};
use crate::report::{Section, Table};

pub fn section(result: &Boundary) -> Section {
    let mut section = Section {
        heading: "Boundaries",
        findings: findings(result),
        ..Section::default()
    };
    let row = |i: usize| {
        [
            cell(result.at[i]),
            cell(result.onset_at[i]),
            cell(result.fold_at[i]),
        ]
    };
    let caption = format!("The least {} of the onset and of a fold.", noun(&result.y));
    section.listings.push(listing(
        caption,
        [&label(&result.x), "Onset", "Fold"],
        (0..result.at.len()).map(row),
    ));
    section.figures.push(chart(result, false));
    if !result.formulae.is_empty() {
        section.figures.push(chart(result, true));
    }
    let rows: Vec<_> = result
        .curves
        .iter()
        .zip(1..)
        .flat_map(|(c, number)| c.points.iter().map(move |p| (f64::from(number), c.kind, p)))
        .collect();
    let table = Table::new("boundary")
        .numbers("curve", rows.iter().map(|row| row.0))
        .text("kind", rows.iter().map(|row| row.1));
    let columns = ["x", "y", "amplitude_deg", "multiplier"]
        .into_iter()
        .enumerate();
    section.tables.push(columns.fold(table, |table, (i, name)| {
        table.numbers(name, rows.iter().map(|row| row.2[i]))
    }));
    orbits::formulae(
        &mut section,
        "boundary",
        &[&result.x, &result.y],
        &result.formula_errors,
        &result.formula_unsafe,
    );
    section
}

fn findings(result: &Boundary) -> Vec<String> {
    let place = |[x, y]: [f64; 2]| {
        format!(
            "{} {} and {} {}",
            noun(&result.x),
            figures(x, 4),
            noun(&result.y),
            figures(y, 4)
        )
    };
    let wave = orbits::in_wave(&result.wave);
    let mut findings = vec![result.lowest_onset.map_or_else(
        || format!("No onset of parametric roll crosses these ranges, {wave}."),
        |lowest| {
            format!(
                "The onset of parametric roll is lowest at {}, {wave}.",
                place(lowest)
            )
        },
    )];
    findings.extend(
        result
            .meetings
            .iter()
            .map(|&at| format!("A fold curve branches off at {}.", place(at))),
    );
    if result.coexistence_share > 0.0 {
        findings.push(format!(
            "In {:.1} % of the plane the resting state and a rolling orbit are both stable, so that a push can start heavy rolling.",
            100.0 * result.coexistence_share
        ));
    }
    findings
}

fn chart(result: &Boundary, with_formulae: bool) -> Figure {
    let mut panel = Panel::new(label(&result.x), label(&result.y));
    (panel.height, panel.x.range, panel.y.range) =
        (900.0, Some(result.x_range), Some(result.y_range));
    let seam = (result.x_range[1] - result.x_range[0]) / 500.0;
    for region in &result.coexistence {
        let (first, last) = (region[0], region[region.len() - 1]);
        let rows = [
            &[[first[0] - seam, first[1], first[2]]],
            &region[..],
            &[[last[0] + seam, last[1], last[2]]],
        ]
        .concat();
        panel.band("Resting and rolling both stable", PALE_BLUE, &rows);
    }
    for curve in &result.curves {
        let line = points(&curve.points, 0, 1);
        match (curve.kind, curve.amplitude_deg) {
            ("onset", _) => _ = panel.line("Onset", (BLUE, Dash::Solid), line),
            ("fold", _) => _ = panel.line("Fold", (BLACK, Dash::Solid), line),
            (_, None) => {
                _ = panel.line(
                    "A rolling orbit changes its stability",
                    (BLACK, Dash::Chain),
                    line,
                )
            }
            (_, Some(amplitude)) if !with_formulae => {
                let [stable, unstable] = by_stability(
                    &curve
                        .points
                        .iter()
                        .map(|p| ([p[0], p[1]], p[3]))
                        .collect::<Vec<_>>(),
                );
                let drawn: Vec<_> = if stable.is_empty() {
                    &unstable
                } else {
                    &stable
                }
                .iter()
                .filter(|p| p[0].is_finite())
                .collect();
                drawn
                    .get(drawn.len() / 2)
                    .into_iter()
                    .for_each(|&&at| _ = panel.note(format!("{amplitude}°"), at));
                panel
                    .line("Equal amplitude, stable", (GREY, Dash::Thin), stable)
                    .line("Equal amplitude, unstable", (GREY, Dash::Dashed), unstable);
            }
            _ => {}
        }
    }
    for ((form, lines), colour) in result
        .formulae
        .iter()
        .zip(FORM_COLOURS)
        .take(if with_formulae { 2 } else { 1 })
    {
        lines.iter().for_each(|line| {
            _ = panel.line(
                &format!("{form} formulae (2) and (5)"),
                (colour, Dash::Dotted),
                line.clone(),
            )
        });
    }
    panel.markers(
        "A fold branches off",
        (BLACK, Marker::Circle),
        result.meetings.clone(),
    );
    panel.markers(
        "Torus bifurcation",
        (BLACK, Marker::Up),
        result.tori.clone(),
    );
    let wave = orbits::in_wave(&result.wave);
    match with_formulae {
        true => panel.figure(
            "boundary-formulae",
            format!("The boundaries by continuation and by the analytical formulae, {wave}."),
        ),
        false => panel.figure(
            "boundary",
            format!("The boundaries of parametric roll and lines of equal amplitude, {wave}."),
        ),
    }
}
