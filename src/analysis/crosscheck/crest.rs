//! The critical time of pure loss beside simulations of one passing crest.

use super::Standing;
use crate::analysis::assess::crest_time::{self, Critical};
use crate::analysis::work::Work;
use crate::dynamics::experiment::Watch;
use crate::dynamics::roll::{RollParameters, WAVE};
use crate::dynamics::single::{self, History};
use crate::error::Result;
use crate::input::case::{Case, System, Timing};
use crate::numerics::{Complex, largest, roots::first_descent, roots::maximum};
use crate::ship::restoring::Restoring;
use serde::Serialize;
use std::f64::consts::TAU;

/// The linear runs start from this share of the heel, so that they cannot capsize before they are judged.
const SMALL: f64 = 0.01;

/// Times count from the moment at which GM turns negative. A simulated one is null if the heel is not reached.
#[derive(Serialize)]
pub struct CrestCheck {
    pub negative_gm_time_s: f64,
    /// By equation (13).
    pub critical_time_s: f64,
    /// Equation (9), with its constant stiffness, simulated.
    pub linearised_time_s: Option<f64>,
    /// The scenario's own ship, over one passage of the wave.
    pub nonlinear_time_s: Option<f64>,
    pub nonlinear_max_roll_deg: f64,
    pub critical_heel_deg: f64,
    pub formula_is: Standing,
    /// Time and heel in degrees, of both runs.
    #[serde(skip)]
    pub histories: [Vec<[f64; 2]>; 2],
}

fn run(
    case: &Case,
    system: System,
    critical: &Critical,
    [scale, duration]: [f64; 2],
) -> Result<History> {
    let watch = Watch {
        failure_angle: scale * critical.critical_heel_deg.to_radians(),
        ..case.watch(&system.roll)?
    };
    let initial_heel_deg = Some(scale * critical.initial_heel_deg);
    let timing = Timing {
        section: "crosscheck",
        duration,
        initial_heel_deg,
        fineness: 4.0,
        ..Timing::default()
    };
    single::integrate(
        &case.aside().experiment_on(system, watch, &timing, false)?,
        &[],
    )
}

/// Shifts the wave in time so that GM turns negative at the start.
fn from_the_loss(mut system: System) -> System {
    let gm = |phase: f64| {
        let [cosine, sine] = WAVE
            .map(|signal| (system.setting.amplitudes[signal] * Complex::from_polar(1.0, phase)).re);
        match &system.roll.restoring {
            Restoring::Fitted(fit) => fit.gm_on_wave(crate::hull::floating::Crest::new(
                cosine.hypot(sine),
                sine.atan2(cosine),
            )),
            Restoring::Polynomial { .. } => 1.0 - system.roll.gm_loss * cosine,
        }
    };
    let stiffest = maximum(gm, 0.0, TAU, 48).0;
    let loss = first_descent(
        gm,
        stiffest,
        stiffest + TAU.copysign(system.setting.frequency),
        96,
    )
    .unwrap_or(stiffest);
    system.setting.advance(loss);
    system
}

/// There is no check where GM is not known to turn negative.
pub fn check(case: &Case, work: &Work) -> Result<Option<CrestCheck>> {
    let Some(critical) = crest_time::perform(case, work)?.critical else {
        return Ok(None);
    };
    let (case, passage) = (
        &crest_time::following(case)?.without("failure.acceleration_m_s2")?,
        critical.passage,
    );
    let own = run(
        case,
        from_the_loss(case.system()?),
        &critical,
        [1.0, TAU / passage.encounter_frequency],
    )?;
    let mut system = case.system()?.with_roll(RollParameters {
        gm_loss: 1.0 - passage.stiffness() / passage.frequency.powi(2),
        ..RollParameters::linear(passage.frequency, passage.damping)
    });
    system.setting.frequency = 0.0;
    system.setting.amplitudes[WAVE[0]] = 1.0.into();
    let linear = run(
        case,
        system,
        &critical,
        [SMALL, 1.1 * critical.critical_time_s],
    )?;
    let heels = |history: &History, scale: f64| {
        history
            .samples
            .iter()
            .map(|s| [s.time, s.angle.to_degrees() / scale])
            .collect()
    };
    let formula_is = match (
        critical.negative_gm_time_s >= critical.critical_time_s,
        own.failure_time.is_some(),
    ) {
        (true, false) => Standing::Conservative,
        (false, true) => Standing::Unconservative,
        _ => Standing::Indistinguishable,
    };
    Ok(Some(CrestCheck {
        negative_gm_time_s: critical.negative_gm_time_s,
        critical_time_s: critical.critical_time_s,
        linearised_time_s: linear.failure_time,
        nonlinear_time_s: own.failure_time,
        nonlinear_max_roll_deg: largest(own.samples.iter().map(|sample| sample.angle)).to_degrees(),
        critical_heel_deg: critical.critical_heel_deg,
        formula_is,
        histories: [heels(&linear, SMALL), heels(&own, 1.0)],
    }))
}
