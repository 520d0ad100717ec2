//! A roll decay record and its fit.

use crate::analysis::decay::Decay;
use crate::report::figure::{BLACK, BLUE, Dash, GREY, Marker, ORANGE, Panel};
use crate::report::words::{cell, short};
use crate::report::{Section, Table};

pub fn section(result: &Decay) -> Section {
    let ([from, to], [least, most]) = (result.span_s, result.amplitude_range_deg);
    let findings = vec![
        format!(
            "The free decay runs from {from:.1} to {to:.1} s, and from {}° down to {}°.",
            short(most),
            short(least)
        ),
        format!(
            "The natural period is {} s ({} rad/s).",
            cell(result.natural_period_s),
            cell(result.natural_frequency_rad_s)
        ),
        format!(
            "The equivalent damping ratio at {}° is {}. It splits, less surely, into ζ = {} and β = {} per rad.",
            short(result.amplitude_deg),
            short(result.equivalent_ratio),
            short(result.ratio),
            short(result.quadratic_per_rad)
        ),
    ];
    let mut record = Panel::new("Time (s)", "Roll (°)");
    record.line("Record", (GREY, Dash::Thin), result.record.clone());
    for side in [1.0, -1.0] {
        record.line(
            "Fitted amplitude",
            (ORANGE, Dash::Solid),
            result
                .peaks
                .iter()
                .map(|p| [p.time_s, result.offset_deg + side * p.fitted_amplitude_deg]),
        );
    }
    record.markers(
        "Peaks of the free decay",
        (BLACK, Marker::Dot),
        result
            .peaks
            .iter()
            .map(|p| [p.time_s, result.offset_deg + p.roll_deg]),
    );
    let mut ratios = Panel::new("Roll amplitude (°)", "Equivalent damping ratio");
    ratios.height = 520.0;
    ratios
        .markers(
            "Each cycle",
            (BLUE, Marker::Circle),
            result.cycle_ratios.clone(),
        )
        .line("Fit", (ORANGE, Dash::Solid), result.fitted_ratios.clone());
    Section {
        heading: "Roll decay",
        findings,
        figures: vec![
            record.figure("decay", "The record and the fit."),
            ratios.figure("decay-damping", "Damping against amplitude."),
        ],
        tables: vec![Table::of_rows(
            "decay",
            ["time_s", "peak_deg", "fitted_amplitude_deg"],
            &result
                .peaks
                .iter()
                .map(|p| [p.time_s, p.roll_deg, p.fitted_amplitude_deg])
                .collect::<Vec<_>>(),
        )],
        ..Section::default()
    }
}
