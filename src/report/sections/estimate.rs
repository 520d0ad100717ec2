//! Period, damping and wave slope by every method.

use super::{left_out, listing};
use crate::analysis::estimate::{ByMethod, DampingResult, Estimates, PeriodResult, SlopeResult};
use crate::numerics::extent;
use crate::report::figure::{GREY, Panel, family};
use crate::report::words::{cell, short, span};
use crate::report::{Section, Table};

fn range<T>(found: &ByMethod<T>) -> String {
    found
        .outside
        .as_ref()
        .map_or(found.valid_for.clone(), |passed| {
            format!("{}. OUTSIDE: {passed}", found.valid_for)
        })
}

/// A line of the summary for each method.
fn lines<T>(section: &mut Section, methods: &[ByMethod<T>], words: impl Fn(&T) -> String) {
    let line = |found: &ByMethod<T>| {
        format!(
            "By {}: {}{}.",
            found.method,
            words(&found.value),
            if found.outside.is_some() {
                " (outside its range)"
            } else {
                ""
            }
        )
    };
    section.findings.extend(methods.iter().map(line));
}

fn table<T>(name: &str, methods: &[ByMethod<T>]) -> Table {
    let outside = methods
        .iter()
        .map(|found| found.outside.clone().unwrap_or_default());
    Table::new(name)
        .text("method", methods.iter().map(|found| &found.method))
        .text("outside_range", outside)
}

pub fn section(result: &Estimates) -> Section {
    let mut section = Section {
        heading: "Estimates",
        ..Section::default()
    };
    let own = [
        result
            .natural_period_s
            .map(|period| format!("a natural period of {} s", cell(period))),
        result.damping.as_ref().map(|d| {
            format!(
                "damping of ζ = {} and β = {} per rad",
                short(d.ratio),
                short(d.quadratic_per_rad)
            )
        }),
        result
            .wave_slope_at_resonance
            .map(|slope| format!("a wave slope coefficient of {} at resonance", short(slope))),
    ];
    let own: Vec<String> = own.into_iter().flatten().collect();
    section
        .findings
        .extend((!own.is_empty()).then(|| format!("The scenario has {}.", own.join("; "))));
    if !result.period_methods.is_empty() {
        periods(&mut section, &result.period_methods);
    }
    if !result.damping_methods.is_empty() {
        damping(&mut section, result);
    }
    if !result.wave_slope_methods.is_empty() {
        slopes(&mut section, result);
    }
    section.listings.extend(left_out(&result.skipped));
    section
}

fn periods(section: &mut Section, methods: &[ByMethod<PeriodResult>]) {
    let periods = || methods.iter().map(|found| found.value.natural_period_s);
    section.findings.push(format!(
        "The methods give natural periods of {} s.",
        span(extent(periods()))
    ));
    lines(section, methods, |value| {
        format!("a period of {} s", cell(value.natural_period_s))
    });
    let row = |found: &ByMethod<PeriodResult>| {
        let interval = found.value.period_interval_s.map_or("–".into(), span);
        [
            found.method.clone(),
            cell(found.value.natural_period_s),
            interval,
            range(found),
        ]
    };
    section.listings.push(listing(
        "The natural roll period.",
        ["Method", "Period (s)", "95 % interval", "Holds for"],
        methods.iter().map(row),
    ));
    section
        .tables
        .push(table("periods", methods).numbers("natural_period_s", periods()));
}

fn damping(section: &mut Section, result: &Estimates) {
    let (methods, amplitude) = (&result.damping_methods, result.amplitude_deg);
    lines(section, methods, |value| {
        format!(
            "a damping ratio of {} at {amplitude}°",
            short(value.equivalent_ratio)
        )
    });
    let row = |found: &ByMethod<DampingResult>| {
        let DampingResult {
            ratio,
            quadratic_per_rad,
            cubic_s_per_rad2,
            equivalent_ratio,
            ..
        } = found.value;
        [
            found.method.clone(),
            cell(ratio),
            cell(quadratic_per_rad),
            cell(cubic_s_per_rad2),
            cell(equivalent_ratio),
            range(found),
        ]
    };
    let header = [
        "Method",
        "ζ",
        "β (1/rad)",
        "δ (s/rad²)",
        &format!("Ratio at {amplitude}°"),
        "Holds for",
    ];
    section
        .listings
        .push(listing("Roll damping.", header, methods.iter().map(row)));
    let parts = |found: &ByMethod<DampingResult>| {
        let parts = found.value.ikeda?;
        Some([
            found.method.clone(),
            cell(parts.friction),
            cell(parts.wave),
            cell(parts.eddy),
            cell(parts.bilge_keel),
            cell(parts.lift),
        ])
    };
    if methods.iter().any(|found| found.value.ikeda.is_some()) {
        let header = ["Method", "Friction", "Wave", "Eddy", "Bilge keel", "Lift"];
        section.listings.push(listing(
            format!("Ikeda's non-dimensional damping at {amplitude}°."),
            header,
            methods.iter().filter_map(parts),
        ));
    }
    let mut panel = Panel::new("Roll amplitude (°)", "Equivalent damping ratio");
    methods
        .iter()
        .enumerate()
        .for_each(|(i, found)| _ = panel.line(&found.method, family(i), found.value.curve.clone()));
    section
        .figures
        .push(panel.figure("damping", "Roll damping by each method."));
    let column =
        |read: fn(&DampingResult) -> f64| methods.iter().map(move |found| read(&found.value));
    section.tables.push(
        table("damping", methods)
            .numbers("ratio", column(|d| d.ratio))
            .numbers("quadratic_per_rad", column(|d| d.quadratic_per_rad))
            .numbers("cubic_s_per_rad2", column(|d| d.cubic_s_per_rad2)),
    );
}

fn slopes(section: &mut Section, result: &Estimates) {
    let methods = &result.wave_slope_methods;
    if result.natural_period_s.is_some() {
        lines(section, methods, |value| {
            format!(
                "a wave slope coefficient of {} at resonance",
                cell(value.at_resonance)
            )
        });
    }
    let row = |found: &ByMethod<SlopeResult>| {
        [
            found.method.clone(),
            cell(found.value.at_resonance),
            found.value.interval.map_or("–".into(), span),
            range(found),
        ]
    };
    let header = ["Method", "At resonance", "95 % interval", "Holds for"];
    section.listings.push(listing(
        "The effective wave slope coefficient.",
        header,
        methods.iter().map(row),
    ));
    let mut panel = Panel::new(
        "Wave frequency (rad/s)",
        "Effective wave slope coefficient r",
    );
    methods
        .iter()
        .enumerate()
        .for_each(|(i, found)| _ = panel.line(&found.method, family(i), found.value.curve.clone()));
    result
        .natural_frequency_rad_s
        .into_iter()
        .for_each(|frequency| _ = panel.upright("Natural frequency", GREY, frequency));
    section
        .figures
        .push(panel.figure("wave-slope", "The effective wave slope by each method."));
    let table = Table::new("wave-slope").numbers(
        "frequency_rad_s",
        methods[0].value.curve.iter().map(|point| point[0]),
    );
    section
        .tables
        .push(methods.iter().fold(table, |table, found| {
            table.numbers(&found.method, found.value.curve.iter().map(|p| p[1]))
        }));
}
