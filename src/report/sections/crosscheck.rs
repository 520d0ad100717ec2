//! Level 2 against Monte Carlo.

use super::assess::{contributions, sea_states};
use super::{left_out, listing};
use crate::analysis::crosscheck::long_term::LongTerm;
use crate::analysis::crosscheck::{Comparison, CrestCheck, Crosscheck, Point, Simulated, Standing};
use crate::input::settings::{Choice, Mode};
use crate::numerics::extent;
use crate::report::figure::{BLACK, BLUE, Dash, Figure, GREY, Marker, ORANGE, Panel};
use crate::report::words::{cell, label, noun, short, span};
use crate::report::{Section, Table};

/// Each quantity, in a sentence and on an axis.
const QUANTITIES: [(&str, &str, &str); 4] = [
    (
        "roll_std_deg",
        "the standard deviation of relative roll (°)",
        "Roll σ (°)",
    ),
    (
        "zero_crossing_period_s",
        "the zero-crossing period (s)",
        "Period (s)",
    ),
    ("probability", "the probability of failure", "Probability"),
    (
        "acceleration_std_m_s2",
        "the standard deviation of acceleration (m/s²)",
        "Accel. σ (m/s²)",
    ),
];

pub fn word(standing: Standing) -> &'static str {
    match standing {
        Standing::Conservative => "conservative",
        Standing::Unconservative => "UNCONSERVATIVE",
        Standing::Indistinguishable => "indistinguishable",
    }
}

fn with_interval(found: Option<Simulated>) -> String {
    found.map_or("–".into(), |found| {
        format!("{} ({})", short(found.value), span(found.interval))
    })
}

fn standing(found: Option<Simulated>) -> &'static str {
    found.map_or("–", |found| word(found.level2_is))
}

fn of<'a>(
    result: &'a Crosscheck,
    quantity: &'a str,
) -> impl Iterator<Item = (&'a Point, &'a Comparison)> + Clone {
    result.points.iter().filter_map(move |point| {
        Some((
            point,
            point
                .comparisons
                .iter()
                .find(|c| c.quantity.name() == quantity)?,
        ))
    })
}

fn position(point: &Point) -> f64 {
    point.value.or(point.significant_height_m).unwrap_or(0.0)
}

pub fn section(result: &Crosscheck) -> Section {
    let mut section = Section {
        heading: "Cross-check",
        ..Section::default()
    };
    let key = result
        .parameter
        .as_deref()
        .unwrap_or("sea.significant_height_m");
    if let Some(point) = result
        .points
        .iter()
        .find(|point| !point.comparisons.is_empty())
    {
        let sea = match result.parameter {
            Some(_) => format!("over {}", noun(key)),
            None => format!(
                "in a sea of {} m and a peak period of {} s",
                cell(point.significant_height_m),
                cell(point.peak_period_s)
            ),
        };
        section.findings.push(format!(
            "Level 2 is set against {} runs of each model, {sea}.",
            result.realisations
        ));
        level2(&mut section, result, key);
    }
    for point in &result.points {
        let at = point
            .value
            .map_or(String::new(), |value| format!(" at {} {value}", noun(key)));
        section.findings.extend(
            point
                .crest_time
                .as_ref()
                .map(|check| crest_finding(check, &at)),
        );
    }
    section.figures.extend(
        result
            .points
            .iter()
            .rev()
            .find_map(|point| point.crest_time.as_ref())
            .map(crest_figure),
    );
    result
        .long_term
        .iter()
        .for_each(|found| long_term(&mut section, found));
    section.listings.extend(left_out(&result.skipped));
    section
}

fn long_term(section: &mut Section, found: &LongTerm) {
    let (cause, name) = (
        if found.mode == Mode::DeadShip {
            "roll"
        } else {
            "lateral acceleration"
        },
        format!("long-term-{}", found.mode.word()),
    );
    section.findings.push(format!(
"Over the climate the ship fails by {cause} {} times per hour ({}). That makes the {} index {}, against {} by Level 2, which is {}.",
short(found.failure_rate_per_hour), span(found.failure_rate_interval), found.mode.word(), with_interval(Some(found.index)), short(found.level2_index), word(found.index.level2_is)
));
    let states = || found.states.iter();
    let rates: Vec<f64> = states()
        .map(|state| state.failures as f64 / state.hours)
        .collect();
    if found.failure_rate_per_hour > 0.0 {
        section.figures.push(contributions(
            &name,
            &format!("the long-term rate of failure by {cause}"),
            &found.climate,
            &rates,
        ));
    }
    let table = sea_states(&name, &found.climate)
        .numbers("failures", states().map(|state| state.failures as f64));
    let table = table
        .numbers("hours", states().map(|state| state.hours))
        .numbers("failure_rate_per_hour", rates);
    section.tables.push(table.numbers(
        "index",
        states().map(|state| state.failures as f64 * state.per_failure),
    ));
}

fn level2(section: &mut Section, result: &Crosscheck, key: &str) {
    let mut panels = Vec::new();
    for (quantity, name, axis) in QUANTITIES
        .into_iter()
        .filter(|quantity| of(result, quantity.0).next().is_some())
    {
        let rows = of(result, quantity);
        let summary = |read: fn(&Comparison) -> Option<Simulated>| {
            let all: Vec<_> = rows
                .clone()
                .map(|(point, comparison)| (position(point), standing(read(comparison))))
                .collect();
            let groups: Vec<_> = all.chunk_by(|a, b| a.1 == b.1).collect();
            let stretch = |group: &&[(f64, &str)]| {
                let values: Vec<String> = group.iter().map(|row| row.0.to_string()).collect();
                if groups.len() == 1 {
                    group[0].1.to_owned()
                } else {
                    format!("{} at {}", group[0].1, values.join(", "))
                }
            };
            groups.iter().map(stretch).collect::<Vec<_>>().join(" and ")
        };
        section.findings.push(format!(
            "In {name}, Level 2 is {} against the linearised model; against the nonlinear one it is {}.",
            summary(|c| c.linearised),
            summary(|c| c.nonlinear)
        ));
        let row = |(point, c): (&Point, &Comparison)| {
            let [linear, own] = [c.linearised, c.nonlinear];
            [
                cell(position(point)),
                short(c.level2),
                with_interval(linear),
                standing(linear).into(),
                with_interval(own),
                standing(own).into(),
            ]
        };
        let header = [
            &label(key),
            "Level 2",
            "Linearised",
            "Level 2 is",
            "Nonlinear",
            "Level 2 is",
        ];
        section.listings.push(listing(
            format!("Level 2 and simulation in {name}, with 95 % intervals."),
            header,
            rows.clone().map(row),
        ));
        panels.push(panel(
            key,
            axis,
            rows.map(|(point, comparison)| (position(point), comparison))
                .collect(),
        ));
    }
    section.findings.extend(of(result, "probability").next().map(|_| {
        "The linearised model must agree in deviations and period. Its probability may be lower: Level 2 counts each crossing as an independent failure.".into()
    }));
    section.figures.push(Figure::new(
        "crosscheck",
        "Level 2 and simulation. The bars are 95 % intervals.",
        panels,
    ));
    let rows = || {
        result.points.iter().flat_map(|point| {
            point
                .comparisons
                .iter()
                .map(move |comparison| (point, comparison))
        })
    };
    let mut table = Table::new("crosscheck")
        .numbers(key, rows().map(|row| position(row.0)))
        .text("quantity", rows().map(|row| row.1.quantity.name()))
        .numbers("level2", rows().map(|row| row.1.level2));
    for (which, model) in ["linearised", "nonlinear"].into_iter().enumerate() {
        let found = || rows().map(move |row| [row.1.linearised, row.1.nonlinear][which]);
        table = table
            .numbers(model, found().map(|found| Some(found?.value)))
            .numbers(
                format!("{model}_low"),
                found().map(|found| Some(found?.interval[0])),
            )
            .numbers(
                format!("{model}_high"),
                found().map(|found| Some(found?.interval[1])),
            )
            .text(
                format!("{model}_level2_is"),
                found().map(|found| standing(found).to_lowercase()),
            );
    }
    section.tables.push(table);
}

fn panel(key: &str, axis: &str, rows: Vec<(f64, &Comparison)>) -> Panel {
    let mut panel = Panel::new(label(key), axis);
    let [low, high] = extent(rows.iter().map(|row| row.0));
    let width = (high - low).max(0.2 * high.abs()).max(1e-6);
    (panel.height, panel.x.range) = (
        320.0,
        Some([
            0.5 * (low + high) - 0.56 * width,
            0.5 * (low + high) + 0.56 * width,
        ]),
    );
    let level2 = || rows.iter().map(|row| [row.0, row.1.level2]);
    panel.line("", (BLACK, Dash::Thin), level2()).markers(
        "Level 2",
        (BLACK, Marker::Diamond),
        level2(),
    );
    for (which, name, colour, marker) in [
        (0, "Linearised", BLUE, Marker::Circle),
        (1, "Nonlinear", ORANGE, Marker::Square),
    ] {
        for (at, found) in rows.iter().filter_map(|(at, c)| {
            Some((
                at + width * [-0.016, 0.016][which],
                [c.linearised, c.nonlinear][which]?,
            ))
        }) {
            panel
                .line(
                    "",
                    (colour, Dash::Solid),
                    found.interval.map(|end| [at, end]),
                )
                .markers(name, (colour, marker), [[at, found.value]]);
        }
    }
    panel
}

fn crest_finding(check: &CrestCheck, at: &str) -> String {
    let own = check.nonlinear_time_s.map_or_else(
        || {
            format!(
                "heels only to {:.1}° as the wave passes",
                check.nonlinear_max_roll_deg
            )
        },
        |time| format!("reaches it after {} s", short(time)),
    );
    format!(
        "Pure loss{at}: GM is negative for {} s. The formula takes {} s to {:.1}°, and the linearised run {} s. The ship itself {own}, so the formula is {}.",
        short(check.negative_gm_time_s),
        short(check.critical_time_s),
        check.critical_heel_deg,
        check
            .linearised_time_s
            .map_or("more than that many".into(), short),
        word(check.formula_is)
    )
}

fn crest_figure(check: &CrestCheck) -> Figure {
    let mut panel = Panel::new("Time since GM turned negative (s)", "Heel (°)");
    let lowest = extent(check.nonlinear_history.iter().map(|point| point[1]))[0].min(0.0);
    panel.y.range = Some([1.1 * lowest, 1.2 * check.critical_heel_deg]);
    panel
        .line(
            "Linearised",
            (BLUE, Dash::Dashed),
            check.linearised_history.clone(),
        )
        .line(
            "Nonlinear",
            (ORANGE, Dash::Solid),
            check.nonlinear_history.clone(),
        );
    panel.markers(
        "Formula (13)",
        (BLACK, Marker::Diamond),
        [[check.critical_time_s, check.critical_heel_deg]],
    );
    panel
        .upright("GM turns positive, by (8)", GREY, check.negative_gm_time_s)
        .level("Critical heel", BLACK, check.critical_heel_deg);
    panel.figure("crosscheck-crest", "The heel as one following wave passes.")
}
