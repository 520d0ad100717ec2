//! One run.

use crate::analysis::simulate::Simulation;
use crate::dynamics::single::Sample;
use crate::numerics::extent;
use crate::report::figure::{BLACK, BLUE, Dash, Figure, GREEN, GREY, Marker, ORANGE, Panel};
use crate::report::words::short;
use crate::report::{Section, Table};
use std::f64::consts::TAU;

/// A close view spans this many natural periods.
const CLOSE_PERIODS: f64 = 16.0;
/// The phase portrait shows at most this many.
const PORTRAIT_PERIODS: f64 = 150.0;

pub fn section(run: &Simulation) -> Section {
    let mut section = Section {
        heading: "One run",
        findings: vec![outcome(run)],
        ..Section::default()
    };
    if let Some(number) = run.realisation {
        section.findings.insert(
            0,
            format!("This is realisation {number} of the Monte Carlo run."),
        );
    }
    match (run.steady_amplitude_deg, run.settled) {
        (Some(amplitude), Some(true)) => section
            .findings
            .push(format!("Roll settles at an amplitude of {amplitude:.2}°.")),
        (Some(amplitude), _) => section.findings.push(format!(
            "Roll has not settled; its last amplitude is {amplitude:.2}°."
        )),
        _ => section.findings.push(format!(
            "The standard deviation of roll is {}°.",
            short(run.roll_std_deg)
        )),
    }
    if let Some(exponent) = run.lyapunov_exponent_per_s {
        let growth = exponent * run.end_time_s;
        let meaning = if growth > 5.0 {
            "neighbouring motions part"
        } else if growth < -5.0 {
            "disturbances die out"
        } else {
            "the run is too short to tell it from zero"
        };
        section.findings.push(format!(
            "The largest Lyapunov exponent is {} per s: {meaning}.",
            short(exponent)
        ));
    }
    for place in &run.places {
        section.findings.push(format!(
            "Lateral acceleration at {} reaches {} m/s².",
            place.name,
            short(place.max_acceleration_m_s2)
        ));
    }
    if let (Some(heave), Some(pitch)) = (run.max_heave_m, run.max_pitch_deg) {
        section.findings.push(format!(
            "Heave reaches {} m and pitch {}°.",
            short(heave),
            short(pitch)
        ));
    }
    run.coupling
        .iter()
        .for_each(|model| super::coupling::add(&mut section, model));
    section.figures = histories(run, "history", "The run");
    section.figures.extend([portrait(run), spectrum(run)]);
    section.tables = vec![
        table(run, "history"),
        Table::of_rows(
            "roll-spectrum",
            ["frequency_rad_s", "density_deg2_s"],
            &run.spectrum,
        ),
    ];
    if run.poincare.len() > 8 {
        section.figures.push(poincare(&run.poincare));
        section.tables.push(Table::of_rows(
            "poincare",
            ["time_s", "roll_deg", "roll_rate_deg_s"],
            &run.poincare,
        ));
    }
    section
}

fn poincare(rows: &[[f64; 3]]) -> Figure {
    let (early, late) = rows.split_at((rows.len() / 2).min(100));
    let mut panel = Panel::new("Roll (°)", "Roll rate (°/s)");
    let marker = if late.len() > 400 {
        Marker::Dot
    } else {
        Marker::Diamond
    };
    panel.markers(
        &format!("Before {:.0} s", late[0][0]),
        (GREY, Marker::Circle),
        super::points(early, 1, 2),
    );
    panel.markers(
        "From then on",
        (BLUE, marker),
        super::points(late, 1, 2).take(20_000),
    );
    panel.figure(
        "poincare",
        "Poincaré section: the state each time a crest passes amidships.",
    )
}

/// How the run went, in a sentence or two.
pub fn outcome(run: &Simulation) -> String {
    let failure = run
        .failure_time_s
        .map_or("does not fail".to_owned(), |time| {
            format!("fails at {time:.1} s")
        });
    match (run.capsized, run.out_of_range) {
        (true, _) => format!(
            "The ship {failure} and capsizes at {:.1} s.",
            run.end_time_s
        ),
        (_, true) => format!(
            "The run leaves the model's range at {:.1} s. Until then the ship rolls to {:.1}° and {failure}.",
            run.end_time_s, run.max_roll_deg
        ),
        _ => format!(
            "The ship rolls to {:.1}° and {failure}; the limit is {:.1}°.",
            run.max_roll_deg, run.failure_roll_deg
        ),
    }
}

pub fn table(run: &Simulation, name: &str) -> Table {
    let column = |read: &dyn Fn(&Sample) -> f64| run.samples.iter().map(read).collect::<Vec<f64>>();
    let mut table = Table::new(name)
        .numbers("time_s", column(&|s| s.time))
        .numbers("wave_m", column(&|s| s.wave))
        .numbers(
            if run.gm_scale.1 { "gm_m" } else { "gm_ratio" },
            column(&|s| s.stiffness * run.gm_scale.0),
        )
        .numbers("roll_deg", column(&|s| s.state[0].to_degrees()))
        .numbers("roll_rate_deg_s", column(&|s| s.state[1].to_degrees()))
        .numbers(
            "roll_acceleration_deg_s2",
            column(&|s| s.roll_acceleration.to_degrees()),
        );
    if run.samples.iter().any(|s| s.angle != s.state[0]) {
        table = table.numbers("relative_roll_deg", column(&|s| s.angle.to_degrees()));
    }
    if run.coupling.is_some() {
        table = table
            .numbers("heave_m", column(&|s| s.state[2]))
            .numbers("pitch_deg", column(&|s| s.state[4].to_degrees()));
    }
    for (index, place) in run.places.iter().enumerate() {
        table = table.numbers(
            format!("{}_acceleration_m_s2", place.name),
            column(&|s| s.lateral[index]),
        );
    }
    table
}

/// The samples within so many natural periods around the greatest roll, or before the end of a regular run.
fn window(run: &Simulation, periods: f64) -> &[Sample] {
    let greatest = run
        .samples
        .iter()
        .filter(|s| s.time >= 0.0)
        .max_by(|a, b| a.angle.abs().total_cmp(&b.angle.abs()));
    let centre = greatest
        .filter(|_| run.seed.is_some())
        .map_or(run.end_time_s, |sample| sample.time);
    let span = periods * run.natural_period_s;
    let end = (centre + 0.35 * span)
        .max(run.samples[0].time + span)
        .min(run.end_time_s);
    &run.samples[run.samples.partition_point(|s| s.time < end - span)
        ..run.samples.partition_point(|s| s.time <= end)]
}

fn panels(run: &Simulation, samples: &[Sample]) -> Vec<Panel> {
    let panel = |label: &str, height: f64, colour, read: &dyn Fn(&Sample) -> f64| {
        let mut panel = Panel::new("Time (s)", label);
        (panel.height, panel.x.range) = (height, Some(extent(samples.iter().map(|s| s.time))));
        panel.line(
            "",
            (colour, Dash::Thin),
            samples.iter().map(|s| [s.time, read(s)]),
        );
        let [low, high] = extent(samples.iter().map(read));
        (panel, high - low > 1e-6 * high.abs())
    };
    let gm_label = if run.gm_scale.1 { "GM (m)" } else { "GM/GM₀" };
    let above = [
        panel("Wave (m)", 190.0, GREY, &|s| s.wave),
        panel(gm_label, 190.0, GREEN, &|s| s.stiffness * run.gm_scale.0),
    ];
    let mut panels: Vec<Panel> = above
        .into_iter()
        .filter(|panel| panel.1)
        .map(|panel| panel.0)
        .collect();
    if run.coupling.is_some() {
        panels.push(panel("Heave (m)", 190.0, BLACK, &|s| s.state[2]).0);
        panels.push(panel("Pitch (°)", 190.0, BLACK, &|s| s.state[4].to_degrees()).0);
    }
    let (mut roll, _) = panel("Roll (°)", 420.0, BLUE, &|s| s.angle.to_degrees());
    roll.level("Failure angle", ORANGE, run.failure_roll_deg)
        .level("Failure angle", ORANGE, -run.failure_roll_deg);
    run.failure_time_s
        .into_iter()
        .for_each(|time| _ = roll.upright("First failure", BLACK, time));
    panels.push(roll);
    if let Some(index) = (0..run.places.len()).max_by(|&a, &b| {
        run.places[a]
            .max_acceleration_m_s2
            .total_cmp(&run.places[b].max_acceleration_m_s2)
    }) {
        let (mut lateral, _) = panel("Lateral (m/s²)", 220.0, BLACK, &|s| s.lateral[index]);
        lateral.line(
            &format!("At {}", run.places[index].name),
            (BLACK, Dash::Thin),
            [[f64::NAN; 2]],
        );
        panels.push(lateral);
    }
    panels
}

/// The whole history and, if that is long, a close view.
pub fn histories(run: &Simulation, name: &str, subject: &str) -> Vec<Figure> {
    let mut figures = vec![Figure::new(
        name,
        format!("{subject} from start to end."),
        panels(run, &run.samples),
    )];
    let close = window(run, CLOSE_PERIODS);
    if 2 * close.len() < run.samples.len() {
        let when = if run.seed.is_some() {
            "around its greatest roll"
        } else {
            "at its end"
        };
        figures.push(Figure::new(
            format!("{name}-close"),
            format!("{subject} {when}."),
            panels(run, close),
        ));
    }
    figures
}

fn portrait(run: &Simulation) -> Figure {
    let shown = window(
        run,
        if run.seed.is_some() {
            2.0 * CLOSE_PERIODS
        } else {
            PORTRAIT_PERIODS
        },
    );
    let point = |s: &Sample| [s.state[0].to_degrees(), s.state[1].to_degrees()];
    let mut panel = Panel::new("Roll (°)", "Roll rate (°/s)");
    panel.line("", (BLUE, Dash::Thin), shown.iter().map(point));
    panel
        .markers("Start", (BLACK, Marker::Circle), shown.first().map(point))
        .markers("End", (ORANGE, Marker::Square), shown.last().map(point));
    let [from, to] = extent(shown.iter().map(|s| s.time));
    panel.figure(
        "phase-portrait",
        format!("Phase portrait from {from:.0} to {to:.0} s."),
    )
}

fn spectrum(run: &Simulation) -> Figure {
    let natural = TAU / run.natural_period_s;
    let encounter = run.encounter_period_s.map(|period| TAU / period);
    let peak = extent(run.spectrum.iter().map(|point| point[1]))[1];
    let last_seen = run
        .spectrum
        .iter()
        .rfind(|point| point[1] > 0.01 * peak)
        .map_or(0.0, |point| point[0]);
    let mut panel = Panel::new("Frequency (rad/s)", "Spectral density of roll (deg² s/rad)");
    (panel.height, panel.x.range) = (
        600.0,
        Some([
            0.0,
            1.25 * last_seen.max(2.0 * natural).max(encounter.unwrap_or(0.0)),
        ]),
    );
    panel.upright("Natural frequency", ORANGE, natural);
    encounter
        .into_iter()
        .for_each(|frequency| _ = panel.upright("Encounter frequency", BLACK, frequency));
    panel.line("", (BLUE, Dash::Solid), run.spectrum.clone());
    panel.figure("roll-spectrum", "The spectrum of roll, by Welch's method.")
}
