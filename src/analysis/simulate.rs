//! `simulate`: one run in time.

use super::coupling::{self, CoupledModel};
use super::work::Work;
use crate::dynamics::experiment::{Ending, Experiment};
use crate::dynamics::single::{self, Sample};
use crate::error::Result;
use crate::input::case::{Case, Timing};
use crate::numerics::signal::{greatest_peak, spectrum, standard_deviation};
use serde::Serialize;
use std::f64::consts::TAU;

/// Lateral acceleration at one place.
#[derive(Serialize)]
pub struct PlaceResult {
    pub name: String,
    pub max_acceleration_m_s2: f64,
    pub acceleration_std_m_s2: f64,
}

/// One run. Times count from the end of any warm-up.
#[derive(Serialize)]
pub struct Simulation {
    pub max_roll_deg: f64,
    pub final_roll_deg: f64,
    /// The greatest roll over the last few periods, where nothing is random and the run lasted.
    pub steady_amplitude_deg: Option<f64>,
    /// Whether that amplitude had stopped changing.
    pub settled: Option<bool>,
    pub roll_std_deg: f64,
    pub failure_roll_deg: f64,
    pub failure_time_s: Option<f64>,
    pub capsized: bool,
    /// Whether the run was stopped for leaving the range of the model or of the GZ table.
    pub out_of_range: bool,
    pub end_time_s: f64,
    pub natural_period_s: f64,
    /// Of a regular sea.
    pub encounter_period_s: Option<f64>,
    pub seed: Option<u64>,
    /// The Monte Carlo realisation that this replays.
    pub realisation: Option<u64>,
    /// The largest Lyapunov exponent over the last two thirds of a run that lasted. Positive means that neighbouring
    /// motions part.
    pub lyapunov_exponent_per_s: Option<f64>,
    /// Time, roll and roll rate in degrees, once in each encounter period of a regular sea.
    #[serde(skip)]
    pub poincare: Vec<[f64; 3]>,
    pub places: Vec<PlaceResult>,
    /// Of the coupled model.
    pub max_heave_m: Option<f64>,
    pub max_pitch_deg: Option<f64>,
    pub coupling: Option<CoupledModel>,
    #[serde(skip)]
    pub samples: Vec<Sample>,
    /// Metres of GM per unit of a sample's stiffness; or, where GM is not known, its share of the calm-water value.
    #[serde(skip)]
    pub gm_scale: (f64, bool),
    /// Frequency in rad/s, and the spectral density of roll in deg² s/rad.
    #[serde(skip)]
    pub spectrum: Vec<[f64; 2]>,
}

pub fn perform(case: &Case, _: &Work) -> Result<Simulation> {
    let section = &case.settings.simulate;
    if let Some(number) = section.realisation {
        return replay(case, number);
    }
    let timing = Timing {
        section: "simulate",
        duration: section
            .duration_s
            .unwrap_or(100.0 * TAU / case.natural_frequency()?),
        initial_heel_deg: section.initial_heel_deg,
        initial_rate_deg_s: section.initial_rate_deg_s.unwrap_or(0.0),
        ..Timing::default()
    };
    let (experiment, seed) = (
        case.experiment(&timing, true)?,
        section.seed.unwrap_or(super::seed::seed(case)),
    );
    run(case, &experiment, &experiment.normals(seed, 1), seed)
}

/// Runs one realisation of the `montecarlo` section again.
pub fn replay(case: &Case, number: u64) -> Result<Simulation> {
    let (experiment, seed) = (
        case.experiment(&case.montecarlo_timing(), true)?,
        super::seed::seed(case),
    );
    Ok(Simulation {
        realisation: Some(number),
        ..run(case, &experiment, &experiment.normals(seed, number), seed)?
    })
}

/// The greatest roll in the last window of `length` samples, and whether the window before had the same.
fn steady_amplitude(angles: &[f64], length: usize) -> (f64, bool) {
    let mut windows = angles.rchunks(length.clamp(2, angles.len().max(2)));
    let last = windows.next().map_or(0.0, greatest_peak);
    (
        last,
        windows
            .next()
            .is_some_and(|before| (greatest_peak(before) - last).abs() <= 2e-3 * last + 1e-5),
    )
}

/// Integrates the realisation that `normals` define, and sums it up.
pub fn run(case: &Case, experiment: &Experiment, normals: &[f32], seed: u64) -> Result<Simulation> {
    let history = single::integrate(experiment, normals)?;
    let (interval, natural) = (0.5 * experiment.schedule.step, case.natural_frequency()?);
    let last = &history.samples[history.samples.len() - 1];
    let counted =
        &history.samples[(2 * experiment.schedule.warm_up).min(history.samples.len() - 1)..];
    let angles: Vec<f64> = counted.iter().map(|sample| sample.angle).collect();

    let encounter = Some(experiment.setting.frequency.abs()).filter(|&frequency| frequency > 0.0);
    let window =
        (2.0 * TAU / natural).max(encounter.map_or(0.0, |frequency| 4.0 * TAU / frequency));
    let steady = experiment.noise.is_none() && history.ending == Ending::Completed;
    let steady = steady.then(|| steady_amplitude(&angles, (window / interval).ceil() as usize + 1));
    if encounter.is_some() && steady.is_some_and(|steady| !steady.1) {
        case.warn("The roll amplitude was still changing when the run ended. Lengthen simulate.duration_s; the motion may also be irregular.");
    }
    if history.beyond_fit {
        case.warn("A wave was higher than GZ is known for. GZ was then held at that of the highest known wave.");
    }
    if history.ending == Ending::OutOfRange {
        case.warn(format!("At {:.1} s the motion left the range of the model or of its GZ table, and the run was stopped. That is not a capsize.", last.time));
    }
    let place = |(index, place): (usize, &crate::ship::place::Place)| {
        let lateral: Vec<f64> = counted.iter().map(|sample| sample.lateral[index]).collect();
        PlaceResult {
            name: place.name.clone(),
            max_acceleration_m_s2: greatest_peak(&lateral),
            acceleration_std_m_s2: standard_deviation(&lateral),
        }
    };
    let gm = case.aside().gm().ok();
    let greatest = |state: usize| {
        Some(greatest_peak(
            &counted
                .iter()
                .map(|s| s.state.get(state).copied())
                .collect::<Option<Vec<_>>>()?,
        ))
    };
    Ok(Simulation {
        max_roll_deg: greatest_peak(&angles).to_degrees(),
        final_roll_deg: last.angle.to_degrees(),
        steady_amplitude_deg: steady.map(|steady| steady.0.to_degrees()),
        settled: steady.map(|steady| steady.1),
        roll_std_deg: standard_deviation(&angles).to_degrees(),
        failure_roll_deg: experiment.watch.failure_angle.to_degrees(),
        failure_time_s: history.failure_time,
        capsized: history.ending == Ending::Capsized,
        out_of_range: history.ending == Ending::OutOfRange,
        end_time_s: last.time,
        natural_period_s: TAU / natural,
        encounter_period_s: encounter.map(|frequency| TAU / frequency),
        seed: experiment.noise.as_ref().map(|_| seed),
        realisation: None,
        lyapunov_exponent_per_s: history.lyapunov,
        poincare: history
            .section
            .iter()
            .map(|at| [at[0], at[1].to_degrees(), at[2].to_degrees()])
            .collect(),
        places: experiment
            .watch
            .places
            .iter()
            .enumerate()
            .map(place)
            .collect(),
        max_heave_m: greatest(2),
        max_pitch_deg: greatest(4).map(f64::to_degrees),
        coupling: coupling::describe(case)?,
        gm_scale: (gm.unwrap_or(1.0) / natural.powi(2), gm.is_some()),
        spectrum: spectrum(
            &angles
                .iter()
                .map(|angle| angle.to_degrees())
                .collect::<Vec<_>>(),
            interval,
        ),
        samples: history.samples,
    })
}
