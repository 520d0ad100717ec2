//! Monte Carlo statistics.

use super::{points, simulate};
use crate::analysis::montecarlo::{MonteCarlo, StoppedBy, rare::Rare};
use crate::report::figure::{BLACK, BLUE, Dash, Figure, GREY, Marker, ORANGE, PALE_BLUE, Panel};
use crate::report::words::{duration, short, span};
use crate::report::{Section, Table};

pub fn section(result: &MonteCarlo) -> Section {
    let mut section = Section {
        heading: "Monte Carlo",
        findings: findings(result),
        ..Section::default()
    };
    match &result.rare {
        Some(rare) => add_levels(&mut section, result, rare),
        None => add_distributions(&mut section, result),
    }
    if let Some(worst) = &result.worst {
        section
            .figures
            .extend(simulate::histories(worst, "worst", "The worst realisation"));
        section.tables.push(simulate::table(worst, "worst"));
    }
    section
}

fn findings(result: &MonteCarlo) -> Vec<String> {
    let acceleration = result
        .failure_acceleration_m_s2
        .map_or(String::new(), |limit| {
            format!(" or {} m/s² sideways", short(limit))
        });
    let (time, limit) = (
        duration(result.duration_s),
        format!("{:.1}° of roll{acceleration}", result.failure_roll_deg),
    );
    let mut findings = Vec::new();
    if result.partial {
        findings.push(super::PARTIAL.to_owned());
    }
    findings.push(match &result.rare {
        None => format!(
            "{} of {} runs of {time} reach {limit}, and {} capsize.",
            result.failures, result.realisations, result.capsizes
        ),
        Some(rare) => format!(
            "Subset simulation takes {} levels to {limit}, in {} replications and {:.0} simulated hours.{}",
            rare.levels.len() + 1,
            rare.replications,
            result.simulated_hours,
            rare.plain_hours.map_or(String::new(), |hours| format!(
                " Plain runs would need {} hours for that interval.",
                short(hours)
            ))
        ),
    });
    findings.extend(
        result
            .stopped_by
            .map(|limit| format!("The runs stopped at the {} asked for.", limit_name(limit))),
    );
    findings.push(match result.failures {
        0 => format!(
            "The probability of failure within {time} is below {} (95 % interval).",
            short(result.probability_interval[1])
        ),
        _ => format!(
            "The probability of failure within {time} is {} (95 % interval {}).",
            short(result.probability),
            span(result.probability_interval)
        ),
    });
    if let (Some(rate), Some(interval), true) = (
        result.failure_rate_per_hour,
        result.failure_rate_interval,
        result.failures > 0,
    ) {
        findings.push(format!(
            "Taken as constant, the failure rate is {} per hour ({}).",
            short(rate),
            span(interval)
        ));
    }
    if let Some(deviation) = result.roll_std_deg {
        findings.push(format!(
            "Roll has a standard deviation of {}°, and a run's greatest roll averages {}°.",
            short(deviation),
            short(result.mean_max_roll_deg)
        ));
    }
    if let Some(worst) = &result.worst {
        let which = worst
            .realisation
            .map_or("A failing run is kept".to_owned(), |number| {
                format!("The worst is realisation {number}")
            });
        findings.push(format!("{which}. {}", simulate::outcome(worst)));
    }
    findings
}

fn limit_name(limit: StoppedBy) -> &'static str {
    match limit {
        StoppedBy::Precision => "precision",
        StoppedBy::Time => "time",
        StoppedBy::Realisations => "realisations",
    }
}

fn convergence_rows(result: &MonteCarlo) -> Vec<[f64; 4]> {
    result
        .convergence
        .iter()
        .map(|at| {
            [
                at.realisations as f64,
                at.probability,
                at.interval[0],
                at.interval[1],
            ]
        })
        .collect()
}

fn maxima(result: &MonteCarlo) -> Figure {
    let mut panel = Panel::new("Greatest roll in a run (°)", "Probability of reaching it");
    panel.y.logarithmic = true;
    panel
        .line("", (BLUE, Dash::Solid), result.exceedance.clone())
        .upright("Failure angle", ORANGE, result.failure_roll_deg);
    panel.figure(
        "maxima",
        format!(
            "The distribution of the greatest roll within {}.",
            duration(result.duration_s)
        ),
    )
}

fn time_to_failure(result: &MonteCarlo) -> Figure {
    let mut panel = Panel::new("Time (s)", "Probability of failure by then");
    (panel.height, panel.x.range) = (600.0, Some([0.0, result.duration_s]));
    panel.line("Simulated", (BLUE, Dash::Solid), result.failed_by.clone());
    if let Some(rate) = result.failure_rate_per_hour {
        panel.line(
            "At a constant rate",
            (ORANGE, Dash::Dotted),
            result
                .failed_by
                .iter()
                .map(|p| [p[0], 1.0 - (-rate * p[0] / 3600.0).exp()]),
        );
    }
    panel.figure(
        "time-to-failure",
        "The distribution of time to failure. Where the curves part, one rate does not describe the runs.",
    )
}

fn convergence(result: &MonteCarlo) -> Figure {
    let mut panel = Panel::new("Realisations", "Probability of failure");
    let runs = result.realisations as f64;
    (panel.height, panel.x.logarithmic, panel.x.range) =
        (600.0, true, Some([(runs / 300.0).max(1.0), runs.max(10.0)]));
    panel.y.range = Some([0.0, (3.0 * result.probability_interval[1]).min(1.0)]);
    let band: Vec<[f64; 3]> = convergence_rows(result)
        .iter()
        .map(|row| [row[0], row[2], row[3]])
        .collect();
    panel.band("95 % interval", PALE_BLUE, &band).line(
        "Estimate",
        (BLUE, Dash::Solid),
        points(&convergence_rows(result), 0, 1),
    );
    panel.figure("convergence", "The estimate as realisations are added.")
}

fn add_distributions(section: &mut Section, result: &MonteCarlo) {
    section.figures.push(maxima(result));
    if result.failures > 0 {
        section.figures.push(time_to_failure(result));
    }
    section.figures.push(convergence(result));
    section.tables = vec![
        Table::of_rows(
            "maxima",
            ["roll_deg", "probability_reached"],
            &result.exceedance,
        ),
        Table::of_rows(
            "time-to-failure",
            ["time_s", "probability_failed"],
            &result.failed_by,
        ),
        Table::of_rows(
            "convergence",
            [
                "realisations",
                "probability",
                "probability_low",
                "probability_high",
            ],
            &convergence_rows(result),
        ),
        Table::new("failed").numbers(
            "realisation",
            result.failed.iter().map(|&number| number as f64),
        ),
    ];
}

fn add_levels(section: &mut Section, result: &MonteCarlo, rare: &Rare) {
    let by_roll = result.failure_acceleration_m_s2.is_none();
    let (unit, label) = if by_roll {
        (result.failure_roll_deg, "Greatest roll in a run (°)")
    } else {
        (1.0, "Greatest share of a failure limit in a run")
    };
    let mut panel = Panel::new(label, "Probability of reaching it");
    panel.y.logarithmic = true;
    let positive = |point: &[f64; 2]| point[1] > 0.0;
    let levels = || {
        rare.levels
            .iter()
            .map(|level| [unit * level[0], level[1]])
            .chain([[unit, result.probability]])
            .filter(positive)
    };
    if by_roll {
        panel.line("Plain runs", (GREY, Dash::Thin), result.exceedance.clone());
    }
    panel.line("", (BLUE, Dash::Solid), levels()).markers(
        "Levels",
        (BLUE, Marker::Circle),
        levels(),
    );
    panel.markers(
        "Replications",
        (BLACK, Marker::Dot),
        rare.estimates
            .iter()
            .map(|&p| [1.02 * unit, p])
            .filter(positive),
    );
    panel.line(
        "95 % interval at failure",
        (ORANGE, Dash::Solid),
        result
            .probability_interval
            .map(|end| [unit, end])
            .into_iter()
            .filter(positive),
    );
    section.figures.push(panel.figure(
        "levels",
        format!(
            "The way to failure within {}, by subset simulation.",
            duration(result.duration_s)
        ),
    ));
    section.tables.push(Table::of_rows(
        "levels",
        ["share_of_limit", "probability_reached"],
        &rare.levels,
    ));
}
