//! The ensemble kernel: fixed-step Runge-Kutta on a batch of realisations in SIMD lanes, in single precision.

use super::experiment::Experiment;
use super::monitor::Monitor;
pub use super::monitor::{Outcome, Sums};
use super::{Dynamics, TILT, rolling, runge_kutta, with_model};
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::real::Real;
use crate::sea::synthesis::{draw, generator};

type Pair = nalgebra::Complex<f32>;

/// Steps between two transpositions of the records into lanes. A block stays in the first-level cache.
const BLOCK: usize = 32;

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
            let buffers = move || vec![vec![Pair::default(); noise.grid.samples]; LANES / 2];
            noise.active_channels().into_iter().map(move |channel| (channel, buffers()))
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
                    noise.pair(*channel, [&normals[0], &normals[1]], record, &mut self.scratch);
                }
            }
        }
        with_model!(&self.experiment.model, model => pulp::Arch::new().dispatch(Batch { kernel: self, model }))
    }

    /// Fills `block` with the signals of consecutive half steps, from half step `first` on.
    #[inline(always)]
    fn load(&self, first: usize, block: &mut [Lanes]) {
        let Experiment { setting, schedule, .. } = self.experiment;
        let signals = setting.amplitudes.len();
        let count = (block.len() / signals).min(2 * schedule.steps() + 1 - first);
        for (channel, records) in &self.records {
            for (quad, records) in records.as_chunks::<4>().0.iter().enumerate() {
                let [a, b, c, d] =
                    [&records[0][first..], &records[1][first..], &records[2][first..], &records[3][first..]];
                let samples = a.iter().zip(b).zip(c.iter().zip(d)).take(count);
                for (row, ((a, b), (c, d))) in block.chunks_exact_mut(signals).zip(samples) {
                    row[*channel].0.as_chunks_mut::<8>().0[quad] = [a.re, a.im, b.re, b.im, c.re, c.im, d.re, d.im];
                }
            }
        }
        if setting.amplitudes.iter().any(|amplitude| amplitude.norm_sqr() > 0.0) {
            for (sample, row) in (first..).zip(block.chunks_exact_mut(signals)) {
                for (channel, regular) in setting.signals(0.5 * schedule.step * sample as f64).enumerate() {
                    let random = self.records.iter().any(|record| record.0 == channel);
                    row[channel] = if random { row[channel] + regular } else { Lanes::constant(regular) };
                }
            }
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
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        let Self { kernel, model } = self;
        let Experiment { setting, schedule, watch, .. } = kernel.experiment;
        let (zero, step, signals) = (Lanes::constant(0.0), Lanes::constant(schedule.step), setting.amplitudes.len());
        let coefficients: Vec<Lanes> = setting.coefficients.iter().map(|&c| Lanes::constant(c)).collect();
        let mut block = vec![zero; (2 * BLOCK + 1) * signals];
        let [mut now, mut middle, mut end] = [(); 3].map(|()| vec![zero; model.forcing_len()]);
        let [roll, rate] = [0, 1].map(|i| Lanes(kernel.starts.map(|start| start[i] as f32)));
        let mut state: [Lanes; N] = rolling(roll, rate);
        let mut monitor = Monitor::new(watch);

        for first in (0..=schedule.steps()).step_by(BLOCK) {
            kernel.load(2 * first, &mut block);
            if first == 0 {
                model.force(&coefficients, &block[..signals], &mut now);
            }
            for index in first..(first + BLOCK).min(schedule.steps() + 1) {
                let rows = &block[2 * (index - first) * signals..];
                let rate = model.rate(&coefficients, &now, &state);
                if index >= schedule.warm_up {
                    monitor.count([state[0], rate[1], rows[TILT]], index == schedule.warm_up);
                }
                monitor.check(state[0], model.wave_reach(&now), model.motion_reach(&now, &state));
                model.force(&coefficients, &rows[signals..2 * signals], &mut middle);
                model.force(&coefficients, &rows[2 * signals..3 * signals], &mut end);
                state = runge_kutta(model, &coefficients, [&middle, &end], (&state, &rate), step);
                for value in &mut state {
                    *value = zero.if_less(monitor.live, *value, zero);
                }
                std::mem::swap(&mut now, &mut end);
            }
            if !monitor.flush() {
                break;
            }
        }
        monitor.finish(schedule)
    }
}
