//! The sections that ask for an analysis.

use super::section;

section! {
    /// Hydrostatics and the righting lever, in calm water and on the scenario's waves.
    Gz {
        /// The heels to report. Default: every 5°.
        #[schemars(length(min = 1, max = 2000), inner(range(min = -180, max = 180)))]
        heel_deg: Vec<f64>,
    }
}

section! {
    /// One run in time.
    Simulate {
        /// Length of the run. Default: 100 natural periods.
        duration_s: f64 = [0.01, 1e9],
        /// Heel at the start. Default: the static heel, plus 5° if no moment excites roll.
        initial_heel_deg: f64 = [-90, 90],
        /// Roll rate at the start. Default 0.
        initial_rate_deg_s: f64 = [-1000, 1000],
        /// Seed of the random sea. Default: that of `montecarlo`.
        seed: u64,
        /// Replays this realisation of the `montecarlo` section, with that section's times, start and seed.
        realisation: u64 = [1, 1e12],
    }
}

section! {
    /// Failure statistics over many realisations of the sea.
    MonteCarlo {
        /// Number of runs. Default 1000.
        realisations: u64 = [1, 1e10],
        /// Counted time of each run. Default 3600.
        duration_s: f64 = [0.01, 1e9],
        /// Time before that, which is not counted. Default 0.
        warm_up_s: f64 = [0, 1e9],
        /// Seed of the random seas. Default 1.
        seed: u64,
        /// Heel at the start. Default: the static heel, plus 5° if no moment excites roll.
        initial_heel_deg: f64 = [-90, 90],
        /// The longest time step. Default: chosen for accuracy.
        step_s: f64 = [1e-4, 100],
    }
}
