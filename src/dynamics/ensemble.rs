//! The ensemble kernel: fixed-step Runge-Kutta on a batch of realisations in SIMD lanes, in single precision.

use super::experiment::Experiment;
use super::monitor::Monitor;
pub use super::monitor::{Outcome, Sums};
use super::{Dynamics, TILT, rolling, runge_kutta, with_model};
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::random::{draw, generator};
use crate::numerics::real::Real;

type Pair = nalgebra::Complex<f32>;

/// Steps between two transpositions of the records into lanes. A block stays in the first-level cache.
const BLOCK: usize = 32;
/// The records are made once a step, which halves the transforms. These weights of the four samples on each side give
/// the middle of a step, to 0.1 % for a frequency of one radian a step.
const MIDDLE: [f64; 4] = [
    1225.0 / 2048.0,
    -245.0 / 2048.0,
    49.0 / 2048.0,
    -5.0 / 2048.0,
];
/// The samples that a block needs before its first step, and in all.
const LEAD: usize = 3;
const WINDOW: usize = BLOCK + 2 * LEAD + 1;

/// The buffers of one thread.
pub struct Kernel<'a> {
    experiment: &'a Experiment,
    /// Each lane's normal numbers.
    pub normals: Vec<Vec<f32>>,
    /// Each lane's roll and roll rate at the start.
    pub starts: [[f64; 2]; LANES],
    /// For each signal with a random part, the records of each pair of lanes.
    records: Vec<(usize, Vec<Vec<Pair>>)>,
    scratch: Vec<Pair>,
}

impl<'a> Kernel<'a> {
    pub fn new(experiment: &'a Experiment) -> Self {
        let records = experiment.noise.iter().flat_map(|noise| {
            let buffers =
                move || vec![vec![Pair::default(); noise.grid.samples / 2 + WINDOW]; LANES / 2];
            noise
                .active_channels()
                .into_iter()
                .map(move |channel| (channel, buffers()))
        });
        Self {
            experiment,
            normals: vec![vec![0.0; experiment.dimension()]; LANES],
            starts: [experiment.start; LANES],
            records: records.collect(),
            scratch: Vec::new(),
        }
    }

    /// Draws the realisations from number `first` on, and runs them.
    pub fn run_from(&mut self, seed: u64, first: u64) -> [Outcome; LANES] {
        for (number, normals) in (first..).zip(&mut self.normals) {
            draw(&mut generator(seed, number), normals);
        }
        self.run()
    }

    /// Runs the batch that `normals` and `starts` describe.
    pub fn run(&mut self) -> [Outcome; LANES] {
        if let Some(noise) = &self.experiment.noise {
            for (channel, records) in &mut self.records {
                for (record, normals) in records.iter_mut().zip(self.normals.chunks(2)) {
                    let period = record.len() - WINDOW;
                    noise.pair(
                        *channel,
                        [&normals[0], &normals[1]],
                        &mut record[LEAD..][..period],
                        &mut self.scratch,
                    );
                    record.copy_within(period..period + LEAD, 0);
                    (period + LEAD..record.len()).for_each(|i| record[i] = record[i - period]);
                }
            }
        }
        with_model!(&self.experiment.model, model => pulp::Arch::new().dispatch(Batch { kernel: self, model }))
    }

    /// Fills a window for each random signal, for the block that starts with the step `first`.
    #[inline(always)]
    fn load<S>(&self, first: usize, windows: &mut [[Lanes<S>; WINDOW]]) {
        for ((_, records), window) in self.records.iter().zip(windows) {
            for (pair, record) in records.iter().enumerate().take(LANES / 2) {
                for (row, sample) in window.iter_mut().zip(&record[first..first + WINDOW]) {
                    row.values.as_chunks_mut::<2>().0[pair] = [sample.re, sample.im];
                }
            }
        }
    }

    /// The signals so many half steps into the block that starts with the step `first`.
    #[inline(always)]
    fn signals<S: pulp::Simd>(
        &self,
        windows: &[[Lanes<S>; WINDOW]],
        [first, half_steps]: [usize; 2],
        regular: bool,
        signals: &mut [Lanes<S>],
    ) {
        let (
            Experiment {
                setting, schedule, ..
            },
            at,
        ) = (self.experiment, LEAD + half_steps / 2);
        if regular {
            for (signal, value) in signals
                .iter_mut()
                .zip(setting.signals(0.5 * schedule.step * (2 * first + half_steps) as f64))
            {
                *signal = signal.constant(value);
            }
        }
        for ((channel, _), window) in self.records.iter().zip(windows) {
            let mut random = window[at];
            if half_steps % 2 == 1 {
                random = random.constant(0.0);
                for (distance, weight) in MIDDLE.into_iter().enumerate() {
                    random = (window[at - distance] + window[at + 1 + distance])
                        .mul_add(random.constant(weight), random);
                }
            }
            signals[*channel] = if regular {
                signals[*channel] + random
            } else {
                random
            };
        }
    }
}

struct Batch<'a, D, const N: usize> {
    kernel: &'a Kernel<'a>,
    model: &'a D,
}

impl<D: Dynamics<N>, const N: usize> pulp::WithSimd for Batch<'_, D, N> {
    type Output = [Outcome; LANES];

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, simd: S) -> Self::Output {
        let Self { kernel, model } = self;
        let Experiment {
            setting,
            schedule,
            watch,
            ..
        } = kernel.experiment;
        let (zero, step) = (Lanes::splat(simd, 0.0), Lanes::splat(simd, schedule.step));
        let regular = setting.has_regular_part();
        let coefficients: Vec<Lanes<S>> = setting
            .coefficients
            .iter()
            .map(|&c| Lanes::splat(simd, c))
            .collect();
        let (mut windows, mut signals) = (
            vec![[zero; WINDOW]; kernel.records.len()],
            vec![zero; setting.amplitudes.len()],
        );
        // The forcing at the end of one step is that at the start of the next.
        let [mut now, mut middle] = [(); 2].map(|()| vec![zero; model.forcing_len()]);
        let [roll, rate] = [0, 1].map(|i| Lanes {
            values: kernel.starts.map(|start| start[i] as f32),
            simd,
        });
        let mut state: [Lanes<S>; N] = rolling(roll, rate);
        let mut monitor = Monitor::new(simd, watch);

        for first in (0..=schedule.steps()).step_by(BLOCK) {
            kernel.load(first, &mut windows);
            if first == 0 {
                kernel.signals(&windows, [0, 0], regular, &mut signals);
                model.force(&coefficients, &signals, &mut now);
            }
            for index in first..(first + BLOCK).min(schedule.steps() + 1) {
                let rate = model.rate(&coefficients, &now, &state);
                if index >= schedule.warm_up {
                    monitor.count(
                        [state[0], rate[1], signals[TILT]],
                        index == schedule.warm_up,
                    );
                }
                monitor.check(
                    state[0],
                    model.wave_reach(&now),
                    model.motion_reach(&now, &state),
                );
                for (ahead, forcing) in [(1, &mut middle), (2, &mut now)] {
                    kernel.signals(
                        &windows,
                        [first, 2 * (index - first) + ahead],
                        regular,
                        &mut signals,
                    );
                    model.force(&coefficients, &signals, forcing);
                }
                state = runge_kutta(model, &coefficients, [&middle, &now], (&state, &rate), step);
                for value in &mut state {
                    *value = zero.if_less(monitor.live, *value, zero);
                }
            }
            if !monitor.flush() {
                break;
            }
        }
        monitor.finish(schedule)
    }
}
