//! Fixed Runge-Kutta steps on one batch of realisations, each in a SIMD lane.

use super::equations::Dynamics;
use super::evaluate::{Compiled, Evaluate, Inherited, Instructions, Vectorised};
use super::monitor::{Monitor, Outcome};
use super::noise::Pair;
use super::runge_kutta::{SCRATCH_PER_STATE, Step, runge_kutta};
use super::schedule::Schedule;
use super::setting::Setting;
use super::state::{RATE, WATCHED};
use super::watch::Watch;
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::real::Real;
use pulp::Simd;

/// The steps between two transpositions of the records into lanes. A block of this length stays in
/// the first-level cache.
const BLOCK: usize = 32;

/// The records hold one sample a step, which halves the transforms. These weights of the four
/// samples on each side give the middle of a step, to 0.1 % for a frequency of one radian a step.
const MIDDLE_WEIGHTS: [f64; 4] = [
    1225.0 / 2048.0,
    -245.0 / 2048.0,
    49.0 / 2048.0,
    -5.0 / 2048.0,
];

/// The samples that a block needs before its first step.
pub(super) const LEAD: usize = MIDDLE_WEIGHTS.len() - 1;
/// The samples that it needs in all.
pub(super) const WINDOW: usize = BLOCK + 2 * LEAD + 1;

/// The values that a run works on for each state: the state, its rate, and the scratch of a step.
const WORK_PER_STATE: usize = 2 + SCRATCH_PER_STATE;

/// The random part of one signal.
pub(super) struct Channel {
    pub signal: usize,
    /// One record for each pair of lanes.
    pub records: Vec<Vec<Pair>>,
}

/// All that one batch needs besides the equations.
pub(super) struct Batch<'a> {
    pub setting: &'a Setting,
    pub schedule: &'a Schedule,
    pub watch: &'a Watch,
    pub forcing_len: usize,
    pub initial_state: &'a [f64],
    /// Each lane's own watched state and rate, which replace those of `initial_state`.
    pub starts: &'a [[f64; 2]; LANES],
    pub channels: &'a [Channel],
}

/// The signals of all lanes, block by block.
struct Signals<'a, S> {
    batch: &'a Batch<'a>,
    has_regular_part: bool,
    /// The step with which the block starts.
    first: usize,
    /// For each channel, its samples around the block.
    windows: Vec<[Lanes<S>; WINDOW]>,
    /// Every signal, at the moment last asked for.
    values: Vec<Lanes<S>>,
}

impl<'a, S: Simd> Signals<'a, S> {
    #[inline(always)]
    fn new(batch: &'a Batch<'a>, zero: Lanes<S>) -> Self {
        Self {
            batch,
            has_regular_part: batch.setting.has_regular_part(),
            first: 0,
            windows: vec![[zero; WINDOW]; batch.channels.len()],
            values: vec![zero; batch.setting.amplitudes.len()],
        }
    }

    /// Transposes the records into lanes, for the block that starts with the step `first`.
    #[inline(always)]
    fn load(&mut self, first: usize) {
        self.first = first;
        for (channel, window) in self.batch.channels.iter().zip(&mut self.windows) {
            for (pair, record) in channel.records.iter().enumerate().take(LANES / 2) {
                for (row, sample) in window.iter_mut().zip(&record[first..first + WINDOW]) {
                    let (pairs, _) = row.values.as_chunks_mut::<2>();
                    pairs[pair] = [sample.re, sample.im];
                }
            }
        }
    }

    /// Moves to the moment so many half steps into the block.
    #[inline(always)]
    fn move_to(&mut self, half_steps: usize) {
        let batch = self.batch;
        if self.has_regular_part {
            let time = 0.5 * batch.schedule.step * (2 * self.first + half_steps) as f64;
            for (signal, value) in self.values.iter_mut().zip(batch.setting.signals(time)) {
                *signal = signal.constant(value);
            }
        }
        let at = LEAD + half_steps / 2;
        for (channel, window) in batch.channels.iter().zip(&self.windows) {
            let mut random = window[at];
            if half_steps % 2 == 1 {
                random = random.constant(0.0);
                for (distance, weight) in MIDDLE_WEIGHTS.into_iter().enumerate() {
                    let both_sides = window[at - distance] + window[at + 1 + distance];
                    random = both_sides.mul_add(random.constant(weight), random);
                }
            }
            let signal = &mut self.values[channel.signal];
            *signal = if self.has_regular_part {
                *signal + random
            } else {
                random
            };
        }
    }
}

/// A batch and its system, on their way to the processor's best instructions.
struct Dispatched<'a, D> {
    batch: &'a Batch<'a>,
    dynamics: &'a D,
}

impl<D: Dynamics> pulp::WithSimd for Dispatched<'_, D> {
    type Output = [Outcome; LANES];

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let Self { batch, dynamics } = self;
        // Without vector instructions a copy of the loop gains little, and is the slowest to build.
        if const { D::HAS_TWO_STATES && !S::IS_SCALAR } {
            let equations = Compiled {
                dynamics,
                instructions: Inherited,
            };
            let mut work = [Lanes::splat(simd, 0.0); 2 * WORK_PER_STATE];
            batch.integrate(simd, &equations, &mut work)
        } else {
            let equations = Compiled {
                dynamics,
                instructions: Vectorised(simd),
            };
            batch.integrate_any(simd, &equations)
        }
    }
}

impl Batch<'_> {
    pub fn run(&self, dynamics: &impl Dynamics) -> [Outcome; LANES] {
        pulp::Arch::new().dispatch(Dispatched {
            batch: self,
            dynamics,
        })
    }

    /// The one copy of the loop that serves all systems which have none of their own.
    #[inline(never)]
    fn integrate_any<S: Simd>(
        &self,
        simd: S,
        equations: &dyn Evaluate<Lanes<S>>,
    ) -> [Outcome; LANES] {
        // Hidden from the optimiser, the equations stay one copy and are not inlined.
        let equations = std::hint::black_box(equations);
        let mut work = vec![Lanes::splat(simd, 0.0); self.initial_state.len() * WORK_PER_STATE];
        Vectorised(simd).call(
            #[inline(always)]
            || self.integrate(simd, equations, &mut work),
        )
    }

    #[inline(always)]
    fn set_start<S: Simd>(&self, state: &mut [Lanes<S>]) {
        for (i, value) in state.iter_mut().enumerate() {
            let mut lanes = value.constant(self.initial_state[i]);
            if i == WATCHED || i == RATE {
                for (lane, start) in lanes.values.iter_mut().zip(self.starts) {
                    *lane = start[i] as f32;
                }
            }
            *value = lanes;
        }
    }

    #[inline(always)]
    fn integrate<S: Simd>(
        &self,
        simd: S,
        equations: &(impl Evaluate<Lanes<S>> + ?Sized),
        work: &mut [Lanes<S>],
    ) -> [Outcome; LANES] {
        let count = work.len() / WORK_PER_STATE;
        let (state, work) = work.split_at_mut(count);
        let (rates, scratch) = work.split_at_mut(count);
        self.set_start(state);

        let schedule = self.schedule;
        let zero = Lanes::splat(simd, 0.0);
        let length = Lanes::splat(simd, schedule.step);
        let mut coefficients = vec![zero; self.setting.coefficients.len()];
        for (lanes, &value) in coefficients.iter_mut().zip(&self.setting.coefficients) {
            *lanes = Lanes::splat(simd, value);
        }
        let mut signals = Signals::new(self, zero);
        let mut monitor = Monitor::new(simd, self.watch);
        // The forcing at the end of one step is that at the start of the next.
        let mut now = vec![zero; self.forcing_len];
        let mut middle = now.clone();

        for first in (0..=schedule.steps()).step_by(BLOCK) {
            signals.load(first);
            if first == 0 {
                signals.move_to(0);
                equations.force(&coefficients, &signals.values, &mut now);
            }
            for index in first..(first + BLOCK).min(schedule.steps() + 1) {
                equations.rates(&coefficients, &now, state, rates);
                if index >= schedule.warm_up {
                    let is_first = index == schedule.warm_up;
                    monitor.count(equations, &signals.values, state, rates, is_first);
                }
                monitor.check(
                    state[WATCHED],
                    equations.forcing_reach(&now),
                    equations.motion_reach(&now, state),
                );

                for (ahead, forcing) in [(1, &mut middle), (2, &mut now)] {
                    signals.move_to(2 * (index - first) + ahead);
                    equations.force(&coefficients, &signals.values, forcing);
                }
                let step = Step {
                    length,
                    coefficients: &coefficients,
                    middle: &middle,
                    end: &now,
                };
                runge_kutta(equations, &step, state, rates, scratch);

                // A lane that has ended is held at zero, so that it cannot overflow.
                for value in state.iter_mut() {
                    *value = zero.if_less(monitor.live, *value, zero);
                }
            }
            monitor.flush();
            if !monitor.any_is_live() {
                break;
            }
        }
        monitor.finish(schedule)
    }
}
