//! The part of a run's motion that has the frequency of its regular wave.

use super::simulate::Motion;
use crate::dynamics::experiment::Experiment;
use crate::dynamics::single::Sample;
use crate::dynamics::{RATE, WATCHED};
use crate::numerics::signal::first_harmonic;
use serde::Serialize;
use std::collections::BTreeMap;

/// `amplitude`·cos(ωe·t + phase), with the wave's crest amidships at t = 0.
#[derive(Serialize)]
pub struct FirstHarmonic {
    /// In the unit of its column.
    pub amplitude: f64,
    pub phase_deg: f64,
}

/// By the name of the column in the run's table.
pub type FirstHarmonics = BTreeMap<String, FirstHarmonic>;

/// The harmonics at the end of a run that lasted. There are none without a regular wave, or if too
/// few of its crests pass.
pub fn of(
    experiment: &Experiment,
    samples: &[Sample],
    motions: &[Motion],
) -> Option<FirstHarmonics> {
    let frequency = experiment.setting.frequency;
    let interval = 0.5 * experiment.schedule.step;
    let mut found = FirstHarmonics::new();
    let mut add = |column: String, read: &dyn Fn(&Sample) -> f64| {
        let values: Vec<f64> = samples.iter().map(read).collect();
        let harmonic = first_harmonic(&values, interval, frequency)?;
        let harmonic = FirstHarmonic {
            amplitude: harmonic.norm(),
            phase_deg: harmonic.arg().to_degrees(),
        };
        found.insert(column, harmonic);
        Some(())
    };
    add("roll_deg".into(), &|at| at.state[WATCHED].to_degrees())?;
    add("roll_rate_deg_s".into(), &|at| at.state[RATE].to_degrees())?;
    add("roll_acceleration_deg_s2".into(), &|at| {
        at.acceleration.to_degrees()
    })?;
    for motion in motions {
        add(motion.column(), &|at| motion.of(at))?;
    }
    for (index, probe) in experiment.watch.probes.iter().enumerate() {
        let column = format!("{}_acceleration_m_s2", probe.name);
        add(column, &|at| at.readings[index])?;
    }
    Some(found)
}
