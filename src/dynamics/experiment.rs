//! Everything that defines a run, apart from its random numbers.

use super::{Model, Setting};
use crate::numerics::random::{draw, generator};
use crate::sea::synthesis::Synthesis;
use crate::ship::place::Place;

/// A ship in a sea, for a length of time.
#[derive(Clone)]
pub struct Experiment {
    pub model: Model,
    pub setting: Setting,
    /// The random part of the signals, sampled every half step.
    pub noise: Option<Synthesis>,
    pub watch: Watch,
    pub schedule: Schedule,
    /// Roll and roll rate at the start.
    pub start: [f64; 2],
}

/// What a run is watched for. Angles are in radians.
#[derive(Debug, Clone)]
pub struct Watch {
    pub failure_angle: f64,
    /// The lateral acceleration in m/s² that counts as a failure at any place.
    pub failure_acceleration: Option<f64>,
    pub capsize_angle: f64,
    /// Whether roll is measured from the effective wave slope, and not from the horizon.
    pub relative: bool,
    pub places: Vec<Place>,
    /// The heel under the mean wind, about which crossings are counted.
    pub mean_heel: f64,
}

/// The fixed steps of a run.
#[derive(Debug, Clone, Copy)]
pub struct Schedule {
    /// In seconds.
    pub step: f64,
    /// Steps before anything is counted.
    pub warm_up: usize,
    pub counted: usize,
}

impl Schedule {
    /// Steps no longer than `longest` that end exactly on `duration`, after at least `warm_up` seconds.
    pub fn new(longest: f64, warm_up: f64, duration: f64) -> Self {
        let counted = (duration / longest - 1e-9).ceil().max(2.0);
        let step = duration / counted;
        Self {
            step,
            warm_up: (warm_up / step - 1e-9).ceil() as usize,
            counted: counted as usize,
        }
    }

    pub fn steps(&self) -> usize {
        self.warm_up.saturating_add(self.counted)
    }

    /// The counted time in seconds.
    pub fn duration(&self) -> f64 {
        self.counted as f64 * self.step
    }

    /// The whole time in hours, warm-up included.
    pub fn hours(&self) -> f64 {
        self.steps() as f64 * self.step / 3600.0
    }
}

/// How a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It lasted its whole time.
    Completed,
    Capsized,
    /// The motion left the range in which the model holds.
    OutOfRange,
}

impl Experiment {
    /// How many standard normal numbers make one realisation.
    pub fn dimension(&self) -> usize {
        self.noise.as_ref().map_or(0, Synthesis::dimension)
    }

    /// The normal numbers of realisation `number`, which counts from 1.
    pub fn normals(&self, seed: u64, number: u64) -> Vec<f32> {
        let mut normals = vec![0.0; self.dimension()];
        draw(&mut generator(seed, number), &mut normals);
        normals
    }
}
