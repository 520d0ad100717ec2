//! Hydrodynamic coefficients and linear responses.

use super::{coupling, left_out};
use crate::analysis::seakeeping::{Heading, Method, Modes, Motion, Seakeeping};
use crate::numerics::largest;
use crate::report::figure::{Figure, Panel, family};
use crate::report::words::short;
use crate::report::{Section, Table};
use std::f64::consts::TAU;

const NAMES: [&str; 5] = ["sway", "heave", "roll", "pitch", "yaw"];
const RESPONSE_UNITS: [&str; 5] = ["m/m", "m/m", "°/m", "°/m", "°/m"];

fn curve<'a>(
    result: &'a Seakeeping,
    values: &'a [Option<f64>],
    unit: f64,
) -> impl Iterator<Item = [f64; 2]> + 'a {
    result
        .frequencies_rad_s
        .iter()
        .zip(values)
        .map(move |(&frequency, value)| [frequency, value.map_or(f64::NAN, |v| v / unit)])
}

/// A power of a thousand that leaves the greatest value a few digits, and its name for a label.
fn magnitude<'a>(values: impl Iterator<Item = &'a Option<f64>>) -> (f64, String) {
    let power = (largest(values.flatten().copied()).max(1.0).log10() / 3.0).floor() as i32 * 3;
    (
        10f64.powi(power),
        if power == 0 {
            String::new()
        } else {
            format!("1e{power} ")
        },
    )
}

fn coefficients(result: &Seakeeping, name: &str, modes: [usize; 2]) -> Figure {
    let panels = modes
        .into_iter()
        .flat_map(|mode| [(mode, false), (mode, true)])
        .map(|(mode, damping)| {
            let own = result.coefficients.iter().filter(|c| c.modes == [mode; 2]);
            let values: Vec<Option<f64>> = own
                .flat_map(|c| if damping { &c.damping } else { &c.added_mass })
                .copied()
                .collect();
            let ((unit, factor), letter) =
                (magnitude(values.iter()), if damping { "B" } else { "A" });
            let units = format!(
                "{factor}kg{}{}",
                if mode > 3 { " m²" } else { "" },
                if damping { "/s" } else { "" }
            );
            let mut panel = Panel::new(
                "Encounter frequency (rad/s)",
                format!("{letter}{mode}{mode} ({units})"),
            );
            panel.height = 300.0;
            panel.line("", family(0), curve(result, &values, unit));
            panel
        });
    let [first, second] = modes.map(|mode| NAMES[mode - 2]);
    Figure::new(
        name,
        format!("Added mass A and damping B in {first} and {second}, about G."),
        panels.collect(),
    )
}

fn by_heading(
    result: &Seakeeping,
    read: fn(&Heading) -> &Modes,
    units: [&str; 5],
    shown: &[usize],
) -> Vec<Panel> {
    let panel = |&mode: &usize| {
        let values = |heading| &read(heading).get(Motion::ALL[mode]).amplitude;
        let (unit, factor) = magnitude(result.headings.iter().flat_map(values));
        let mut panel = Panel::new(
            "Wave frequency (rad/s)",
            format!(
                "{} ({factor}{})",
                ["Sway", "Heave", "Roll", "Pitch", "Yaw"][mode],
                units[mode]
            ),
        );
        panel.height = 330.0;
        for (index, heading) in result.headings.iter().enumerate() {
            panel.line(
                &format!("Heading {}°", heading.heading_deg),
                family(index),
                curve(result, values(heading), unit),
            );
        }
        result
            .headings
            .iter()
            .flat_map(values)
            .any(Option::is_some)
            .then_some(panel)
    };
    shown.iter().filter_map(panel).collect()
}

fn table(result: &Seakeeping, name: &str, read: fn(&Heading) -> &Modes, units: [&str; 2]) -> Table {
    let rows = || {
        result
            .headings
            .iter()
            .flat_map(|heading| (0..result.frequencies_rad_s.len()).map(move |i| (heading, i)))
    };
    let table = Table::new(name)
        .numbers(
            "heading_deg",
            rows().map(|(heading, _)| heading.heading_deg),
        )
        .numbers(
            "frequency_rad_s",
            rows().map(|(_, i)| result.frequencies_rad_s[i]),
        )
        .numbers(
            "encounter_frequency_rad_s",
            rows().map(|(heading, i)| heading.encounter_frequencies_rad_s[i]),
        );
    NAMES
        .into_iter()
        .enumerate()
        .fold(table, |table, (mode, name)| {
            table
                .numbers(
                    format!("{name}_{}_per_m", units[usize::from(mode > 1)]),
                    rows().map(|(h, i)| read(h).get(Motion::ALL[mode]).amplitude[i]),
                )
                .numbers(
                    format!("{name}_phase_deg"),
                    rows().map(|(h, i)| read(h).get(Motion::ALL[mode]).phase_deg[i]),
                )
        })
}

pub fn section(result: &Seakeeping) -> Section {
    let mut section = Section {
        heading: "Seakeeping",
        ..Section::default()
    };
    let source = if matches!(result.method, Method::Strip) {
        "by strip theory"
    } else {
        "from the imported files"
    };
    section.findings.push(format!(
        "The coefficients are {source}, at {} kn.",
        result.speed_kn
    ));
    section
        .findings
        .extend(result.natural_frequency_rad_s.map(|frequency| {
            format!(
                "With sway and yaw free, the natural roll period is {} s.",
                short(TAU / frequency)
            )
        }));
    for (mode, unit) in RESPONSE_UNITS.into_iter().enumerate().take(4).skip(1) {
        let points = result.headings.iter().flat_map(|h| {
            curve(result, &h.responses.get(Motion::ALL[mode]).amplitude, 1.0)
                .map(|point| (h.heading_deg, point))
        });
        if let Some((heading, [frequency, value])) = points
            .filter(|p| p.1[1].is_finite())
            .max_by(|a, b| a.1[1].total_cmp(&b.1[1]))
        {
            let name = NAMES[mode];
            section.findings.push(format!(
                "The greatest {name} is {} {unit}, at {} rad/s and {heading}°.",
                short(value),
                short(frequency)
            ));
        }
    }
    result
        .coupling
        .iter()
        .for_each(|model| coupling::add(&mut section, model));
    section.listings.extend(left_out(&result.skipped));
    for (name, caption, panels) in [
        (
            "responses",
            "Linear responses per metre of wave amplitude.",
            by_heading(result, |h| &h.responses, RESPONSE_UNITS, &[1, 3, 2]),
        ),
        (
            "responses-lateral",
            "Sway and yaw per metre of wave amplitude.",
            by_heading(result, |h| &h.responses, RESPONSE_UNITS, &[0, 4]),
        ),
        (
            "wave-forces",
            "Froude-Krylov plus diffraction forces per metre of wave amplitude.",
            by_heading(
                result,
                |h| &h.forces,
                ["N/m", "N/m", "N m/m", "N m/m", "N m/m"],
                &[1, 3, 0, 2, 4],
            ),
        ),
    ] {
        section
            .figures
            .extend((!panels.is_empty()).then(|| Figure::new(name, caption, panels)));
    }
    section.figures.extend([
        coefficients(result, "coefficients-vertical", [3, 5]),
        coefficients(result, "coefficients-lateral", [2, 4]),
    ]);
    let radiation = result.coefficients.iter().fold(
        Table::new("coefficients").numbers("frequency_rad_s", result.frequencies_rad_s.clone()),
        |table, c| {
            let [i, j] = c.modes;
            table
                .numbers(format!("a{i}{j}"), c.added_mass.clone())
                .numbers(format!("b{i}{j}"), c.damping.clone())
        },
    );
    section.tables = vec![
        radiation,
        table(result, "wave-forces", |h| &h.forces, ["n", "nm"]),
        table(result, "responses", |h| &h.responses, ["m", "deg"]),
    ];
    section
}
