//! Steady amplitudes against one key.

use super::listing;
use super::orbits::{self, FORM_COLOURS, STABILITY, by_stability};
use crate::analysis::branch::{Branches, Comparison, Curve, Point};
use crate::continuation::orbit::Bifurcation;
use crate::numerics::largest;
use crate::report::figure::{
    BLACK, BLUE, Colour, Dash, Figure, GREEN, GREY, Marker, ORANGE, Panel, family,
};
use crate::report::words::{cell, figures, label, noun};
use crate::report::{Section, Table};

fn name(bifurcation: Bifurcation) -> (&'static str, Marker) {
    match bifurcation {
        Bifurcation::Fold => ("Fold", Marker::Circle),
        Bifurcation::PeriodDoubling => ("Period doubling", Marker::Square),
        Bifurcation::BranchPoint => ("Branch point", Marker::Diamond),
        Bifurcation::Torus => ("Torus bifurcation", Marker::Up),
    }
}

pub fn section(result: &Branches) -> Section {
    let mut section = Section {
        heading: "Steady amplitudes",
        findings: findings(result),
        ..Section::default()
    };
    let heading = label(&result.parameter);
    let row = |p: &Point, what: &str| {
        [
            what.to_owned(),
            figures(p.parameter, 6),
            format!("{:.3}", p.amplitude_deg),
            p.periods.to_string(),
            cell(p.multiplier),
        ]
    };
    let bifurcations = result
        .bifurcations
        .iter()
        .map(|p| row(p, p.bifurcation.map_or("", |kind| name(kind).0)));
    let rows: Vec<_> = bifurcations
        .chain(result.at.iter().map(|p| {
            row(
                p,
                if p.stable {
                    "Stable orbit"
                } else {
                    "Unstable orbit"
                },
            )
        }))
        .collect();
    if !rows.is_empty() {
        let header = [
            "Point",
            &heading,
            "Amplitude (°)",
            "Encounter periods",
            "Greatest multiplier",
        ];
        section.listings.push(listing(
            "Bifurcations, and the rolling orbits at the values asked for.",
            header,
            rows,
        ));
    }
    let ends = |(curve, number): (&Curve, usize)| {
        let kind = if curve.resting {
            "from rest"
        } else {
            "rolling"
        };
        [
            format!("{number}, {kind}"),
            curve.periods.to_string(),
            curve.ends[0].clone(),
            curve.ends[1].clone(),
        ]
    };
    section.listings.push(listing(
        "The curves, and why each ends.",
        ["Curve", "Encounter periods", "Begins at", "Ends at"],
        result.curves.iter().zip(1..).map(ends),
    ));
    section.figures.push(diagram(result));
    section
        .tables
        .push(table("branch", [("", &result.curves[..])].into_iter()));
    orbits::formulae(
        &mut section,
        "branch",
        &[&result.parameter],
        &result.formula_errors,
        &result.formula_unsafe,
    );
    if !result.simulations.is_empty() {
        let column = |way: usize| result.simulations.iter().map(move |row| row.1[way]);
        let table = Table::new("branch-simulations")
            .numbers("parameter", result.simulations.iter().map(|row| row.0));
        section.tables.push(
            table
                .numbers("up_amplitude_deg", column(0))
                .numbers("down_amplitude_deg", column(1)),
        );
    }
    for (name, others) in [
        ("branch-models", &result.models),
        ("branch-family", &result.family),
    ] {
        if !others.is_empty() {
            section.figures.push(compared(result, name, others));
            section.tables.push(table(
                name,
                others
                    .iter()
                    .map(|other| (other.name.as_str(), &other.curves[..])),
            ));
        }
    }
    section
}

fn list(values: impl Iterator<Item = f64>) -> String {
    values
        .map(|value| figures(value, 5))
        .collect::<Vec<_>>()
        .join(", ")
}

fn findings(result: &Branches) -> Vec<String> {
    let (what, wave) = (noun(&result.parameter), orbits::in_wave(&result.wave));
    let resting = || {
        result
            .curves
            .iter()
            .filter(|curve| curve.resting)
            .flat_map(|curve| &curve.points)
    };
    let mut findings = vec![match (
        &result.onsets[..],
        resting().all(|p| p.stable),
        resting().any(|p| p.stable),
    ) {
        ([], true, true) => format!(
            "The state that grows from rest is stable over the whole range of {what}, {wave}."
        ),
        ([], _, false) => format!(
            "No state that grows from rest is stable anywhere in this range of {what}, {wave}."
        ),
        ([], ..) => {
            format!("The response {wave} has no onset of parametric roll in this range of {what}.")
        }
        (onsets, ..) => format!(
            "Parametric roll has its onset at {what} {}, {wave}.",
            list(onsets.iter().copied())
        ),
    }];
    if !result.folds.is_empty() {
        findings.push(format!(
            "The amplitude folds at {}, where roll can jump between two states.",
            list(result.folds.iter().map(|p| p.parameter))
        ));
    }
    let stable = result
        .curves
        .iter()
        .flat_map(|curve| &curve.points)
        .filter(|point| point.stable);
    if let Some(top) = stable
        .max_by(|a, b| a.amplitude_deg.total_cmp(&b.amplitude_deg))
        .filter(|top| top.amplitude_deg > 1e-3)
    {
        findings.push(format!(
            "The greatest stable amplitude is {:.2}°, at {}.",
            top.amplitude_deg,
            figures(top.parameter, 4)
        ));
    }
    if result
        .curves
        .iter()
        .any(|curve| curve.ends.iter().any(|end| end == "capsize"))
    {
        findings.push("A branch ends in capsize.".to_owned());
    }
    for model in &result.models {
        let onsets = if model.onsets.is_empty() {
            "not in this range".to_owned()
        } else {
            format!("at {}", list(model.onsets.iter().copied()))
        };
        findings.push(format!("With {} the onset is {onsets}.", model.name));
    }
    findings
}

fn table<'a>(name: &str, groups: impl Iterator<Item = (&'a str, &'a [Curve])>) -> Table {
    let numbered = groups.flat_map(|(group, curves)| {
        curves
            .iter()
            .zip(1..)
            .map(move |(curve, number)| (group, number, curve))
    });
    let rows: Vec<(&str, i32, &Point)> = numbered
        .flat_map(|(group, number, curve)| curve.points.iter().map(move |p| (group, number, p)))
        .collect();
    let table = if name == "branch" {
        Table::new(name)
    } else {
        Table::new(name).text("case", rows.iter().map(|row| row.0))
    };
    table
        .numbers("curve", rows.iter().map(|row| f64::from(row.1)))
        .numbers("parameter", rows.iter().map(|row| row.2.parameter))
        .numbers("amplitude_deg", rows.iter().map(|row| row.2.amplitude_deg))
        .numbers("stable", rows.iter().map(|row| f64::from(row.2.stable)))
        .numbers("periods", rows.iter().map(|row| row.2.periods as f64))
        .numbers("multiplier", rows.iter().map(|row| row.2.multiplier))
        .text(
            "bifurcation",
            rows.iter().map(|row| {
                row.2
                    .bifurcation
                    .map_or(String::new(), |kind| self::name(kind).0.to_lowercase())
            }),
        )
}

fn draw(panel: &mut Panel, curves: &[Curve], colour: Colour, name: Option<&str>) {
    for curve in curves {
        let points: Vec<_> = curve
            .points
            .iter()
            .map(|p| ([p.parameter, p.amplitude_deg], p.multiplier))
            .collect();
        for (line, (stability, dash)) in by_stability(&points).into_iter().zip(STABILITY) {
            panel.line(
                if name.is_some() { "" } else { stability },
                (colour, dash),
                line,
            );
        }
    }
    name.into_iter()
        .for_each(|name| _ = panel.line(name, (colour, Dash::Solid), [[f64::NAN; 2]]));
}

fn axes<'a>(result: &Branches, curves: impl Iterator<Item = &'a Curve>) -> Panel {
    let mut panel = Panel::new(label(&result.parameter), "Roll amplitude (°)");
    let top = largest(
        curves
            .flat_map(|curve| &curve.points)
            .map(|point| point.amplitude_deg),
    )
    .max(1.0);
    (panel.height, panel.x.range, panel.y.range) =
        (820.0, Some(result.range), Some([-0.03 * top, 1.15 * top]));
    panel
}

fn diagram(result: &Branches) -> Figure {
    let mut panel = axes(result, result.curves.iter());
    draw(&mut panel, &result.curves, BLUE, None);
    for ((form, line), colour) in result.formulae.iter().zip(FORM_COLOURS) {
        panel.line(
            &format!("{form} formula"),
            (colour, Dash::Dotted),
            line.clone(),
        );
    }
    for (way, name, style) in [
        (0, "Simulated upward", (GREY, Marker::Up)),
        (1, "Simulated downward", (GREEN, Marker::Down)),
    ] {
        panel.markers(
            name,
            style,
            result
                .simulations
                .iter()
                .filter_map(|row| Some([row.0, row.1[way]?])),
        );
    }
    for point in &result.bifurcations {
        let (name, marker) = point.bifurcation.map_or(("", Marker::Dot), name);
        panel.markers(
            name,
            (BLACK, marker),
            [[point.parameter, point.amplitude_deg]],
        );
    }
    panel.figure(
        "branch",
        format!(
            "Steady roll amplitude {}, by continuation.",
            orbits::in_wave(&result.wave)
        ),
    )
}

fn compared(result: &Branches, name: &str, others: &[Comparison]) -> Figure {
    let is_family = others[0].value.is_some();
    let own = if is_family { &[] } else { &result.curves[..] };
    let mut panel = axes(
        result,
        own.iter().chain(
            others
                .iter()
                .filter(|o| o.range_deg.is_none())
                .flat_map(|o| &o.curves),
        ),
    );
    for (index, other) in others.iter().enumerate() {
        let colour = if is_family {
            family(index).0
        } else {
            [ORANGE, GREEN, BLACK][index % 3]
        };
        let title = match (other.value, &result.for_each) {
            (Some(value), Some(key)) => format!("{} {value}", noun(key)),
            _ => other.name.clone(),
        };
        draw(&mut panel, &other.curves, colour, Some(&title));
        let points = other
            .curves
            .iter()
            .flat_map(|curve| &curve.points)
            .filter(|p| p.stable && p.amplitude_deg > 0.1);
        let shown = panel.y.range.unwrap_or_default()[1];
        if let Some(top) = points
            .filter(|p| p.amplitude_deg < 0.95 * shown)
            .max_by(|a, b| a.amplitude_deg.total_cmp(&b.amplitude_deg))
        {
            panel.note(
                other
                    .value
                    .map_or_else(|| other.name.clone(), |value| value.to_string()),
                [top.parameter, top.amplitude_deg],
            );
        }
        if is_family {
            panel.line("", (colour, Dash::Dotted), other.formula.clone());
        }
        other.range_deg.into_iter().for_each(|range| {
            _ = panel.level(&format!("Range of the {}", other.name), colour, range)
        });
    }
    let polynomials = others[0].range_deg.is_some();
    draw(
        &mut panel,
        own,
        BLUE,
        (!is_family).then_some(if polynomials {
            "Fourier GZ"
        } else {
            "coupled with heave and pitch"
        }),
    );
    let caption = match is_family {
        true => {
            "Steady amplitudes at several values of a second key. Unstable parts are dashed, and the ITTC formulae dotted."
        }
        false if !polynomials => {
            "Steady amplitudes of the coupled model and of roll alone. Unstable parts are dashed."
        }
        false => {
            "Steady amplitudes by several models. Unstable parts are dashed, and a polynomial holds up to its level line."
        }
    };
    panel.figure(name, caption)
}
