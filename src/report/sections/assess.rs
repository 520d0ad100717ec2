//! Stability criteria.

use super::{left_out, listing};
use crate::analysis::assess::level2::{AccelerationResult, DeadShipResult, LongTerm};
use crate::analysis::assess::{Assessment, Check, crest_time::CrestTime};
use crate::criteria::dead_ship::Response;
use crate::numerics::distinct;
use crate::report::figure::{Classes, Figure, Panel, cell_edges, rectangle};
use crate::report::words::{cell, short};
use crate::report::{Section, Table};
use crate::sea::{climate::Climate, spectrum::PeriodKind};

fn verdict(vulnerable: bool) -> &'static str {
    if vulnerable {
        "VULNERABLE"
    } else {
        "not vulnerable"
    }
}

fn standard(check: &Check) -> String {
    format!(
        "{} {}",
        if check.is_maximum {
            "at most"
        } else {
            "at least"
        },
        short(check.standard)
    )
}

pub fn section(result: &Assessment) -> Section {
    let mut section = Section {
        heading: "Criteria",
        ..Section::default()
    };
    for checks in result.checks.chunk_by(|a, b| a.mode == b.mode) {
        let shown = checks
            .iter()
            .filter(|check| checks.len() <= 3 || !check.met);
        let values: String = shown
            .map(|c| {
                format!(
                    " {}: {}, against {}.",
                    c.quantity,
                    c.value.map_or("none".into(), short),
                    standard(c)
                )
            })
            .collect();
        let mark = if checks[0].confirmed { "" } else { " †" };
        section.findings.push(format!(
            "{}{mark}: {}.{values}",
            checks[0].mode,
            verdict(checks[0].vulnerable)
        ));
    }
    if result.checks.iter().any(|check| !check.confirmed) {
        section.findings.push(
            "A rule marked † rests on secondary sources, and has not been checked against the official text.".into(),
        );
    }
    let row = |c: &Check| {
        let (mark, met) = (
            if c.confirmed { "" } else { " †" },
            if c.met { "yes" } else { "no" },
        );
        [
            format!("{}{mark}", c.mode),
            c.quantity.clone(),
            cell(c.value),
            standard(c),
            met.into(),
            verdict(c.vulnerable).into(),
        ]
    };
    section.listings.push(listing(
        "Each mode against its standard. A rule marked † has not been checked against the official text.",
        ["Mode", "Quantity", "Value", "Standard", "Met", "Verdict on the mode"],
        result.checks.iter().map(row),
    ));
    let checks = || result.checks.iter();
    section.tables.push(
        Table::new("checks")
            .text("mode", checks().map(|c| &c.mode))
            .text("quantity", checks().map(|c| &c.quantity))
            .numbers("value", checks().map(|c| c.value))
            .numbers("standard", checks().map(|c| c.standard))
            .numbers("met", checks().map(|c| f64::from(c.met)))
            .numbers("vulnerable", checks().map(|c| f64::from(c.vulnerable)))
            .numbers("confirmed", checks().map(|c| f64::from(c.confirmed))),
    );
    result
        .dead_ship
        .iter()
        .for_each(|found| dead_ship(&mut section, found));
    result
        .acceleration
        .iter()
        .for_each(|found| acceleration(&mut section, found));
    section
        .findings
        .extend(result.crest_time.as_ref().map(crest_time));
    if !result.skipped.is_empty() {
        let names: Vec<&str> = result
            .skipped
            .iter()
            .map(|left| left.name.as_str())
            .collect();
        section.findings.push(format!(
            "Not assessed, for the reasons in the report: {}.",
            names.join(", ")
        ));
    }
    section.listings.extend(left_out(&result.skipped));
    section
}

fn crest_time(found: &CrestTime) -> String {
    let wave = format!("a following wave {} m long", short(found.wave_length_m));
    match found.time_s {
        Some(0.0) => format!("GM stays positive on {wave}."),
        Some(time) => format!(
            "On {wave}, GM is negative over {} of its length, for {} s.",
            short(found.crest_fraction),
            short(time)
        ),
        None => format!("The ship keeps pace with {wave}, and can stay on its crest."),
    }
}

/// A table that starts with the climate's sea states.
pub fn sea_states(name: &str, climate: &Climate) -> Table {
    let states = || climate.states.iter();
    Table::new(name)
        .numbers("significant_height_m", states().map(|state| state.height))
        .numbers(
            ["tp_s", "tz_s", "t0m1_s", "t01_s"][climate.period_kind as usize],
            states().map(|state| state.period),
        )
        .numbers("weight", states().map(|state| state.weight))
}

/// What share of a long-term mean comes from each sea state.
pub fn contributions(name: &str, subject: &str, climate: &Climate, values: &[f64]) -> Figure {
    let period = match climate.period_kind {
        PeriodKind::Peak => "Peak period (s)",
        PeriodKind::ZeroCrossing => "Zero-crossing period (s)",
        PeriodKind::Energy => "Period T0m1 (s)",
        PeriodKind::Mean => "Mean period T01 (s)",
    };
    let (periods, heights) = (
        distinct(climate.states.iter().map(|s| s.period)),
        distinct(climate.states.iter().map(|s| s.height)),
    );
    let total = climate.mean(values.iter().copied()).max(f64::MIN_POSITIVE);
    let cells = climate.states.iter().zip(values).map(|(state, value)| {
        (
            rectangle(
                cell_edges(&periods, state.period),
                cell_edges(&heights, state.height),
            ),
            100.0 * state.weight * value / total,
        )
    });
    let mut panel = Panel::new(period, "Significant wave height (m)");
    panel.map(&Classes::new([0.01, 0.1, 1.0, 3.0, 10.0], " %"), cells);
    panel.figure(
        name,
        format!("The share of {subject} that each sea state contributes."),
    )
}

fn long_term<T>(section: &mut Section, name: &str, subject: &str, found: &LongTerm<T>) -> Table {
    let indices: Vec<f64> = found.indices.clone();
    if found.index > 0.0 {
        let [height, period] = found.worst_sea_state;
        section.findings.push(format!(
            "The sea state of {height} m and {period} s adds most to {subject}."
        ));
        section
            .figures
            .push(contributions(name, subject, &found.climate, &indices));
    }
    sea_states(name, &found.climate).numbers("index", indices)
}

fn dead_ship(section: &mut Section, found: &DeadShipResult) {
    let table = long_term(section, "dead-ship", "the dead ship index", found);
    let column = |read: fn(Response) -> f64| {
        found
            .states
            .iter()
            .map(move |state| state.response.map(read))
    };
    section.tables.push(
        table
            .numbers(
                "wind_speed_m_s",
                found.states.iter().map(|state| state.wind_speed_m_s),
            )
            .numbers("static_heel_deg", column(|r| r.static_heel_deg))
            .numbers("residual_gm_ratio", column(|r| r.residual_gm_ratio))
            .numbers("damping_per_s", column(|r| r.damping_per_s))
            .numbers("roll_std_deg", column(|r| r.roll_std_deg))
            .numbers(
                "zero_crossing_period_s",
                column(|r| r.zero_crossing_period_s),
            )
            .numbers("leeward_range_deg", column(|r| r.leeward_range_deg))
            .numbers("windward_range_deg", column(|r| r.windward_range_deg)),
    );
    section.findings.extend(found.short_term.map(|own| {
        format!(
            "In the scenario's own sea the dead ship index is {}.",
            short(own.index)
        )
    }));
}

fn acceleration(section: &mut Section, found: &AccelerationResult) {
    let subject = format!(
        "the acceleration index at {}",
        found.place.as_deref().unwrap_or_default()
    );
    let table = long_term(section, "acceleration", &subject, found);
    let table = table.numbers(
        "damping_per_s",
        found.states.iter().map(|state| state.damping_per_s),
    );
    section.tables.push(table.numbers(
        "acceleration_std_m_s2",
        found.states.iter().map(|state| state.acceleration_std_m_s2),
    ));
    section.findings.extend(found.short_term.map(|own| {
        format!(
            "In the scenario's own sea {subject} is {}.",
            short(own.index)
        )
    }));
}
