//! What the ensemble kernel keeps of a batch of runs, step by step.

use super::experiment::{Ending, Schedule, Watch};
use crate::numerics::lanes::{LANES, Lanes};
use crate::numerics::{real::Real, signal::refined_peak};
use pulp::Simd;
use serde::{Deserialize, Serialize};

/// Sums over the counted samples of one run or of many.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Sums {
    pub samples: f64,
    /// Of roll about the mean heel.
    pub roll: f64,
    pub roll_squared: f64,
    /// Crossings of the mean heel, in both directions.
    pub crossings: f64,
    /// Of lateral acceleration at the first place.
    pub acceleration: f64,
    pub acceleration_squared: f64,
}

impl std::ops::AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.samples += other.samples;
        self.roll += other.roll;
        self.roll_squared += other.roll_squared;
        self.crossings += other.crossings;
        self.acceleration += other.acceleration;
        self.acceleration_squared += other.acceleration_squared;
    }
}

/// One run of the kernel. Nothing from the warm-up is in it, except that a run can end there.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    /// The greatest roll in radians.
    pub peak: f64,
    /// The greatest lateral acceleration at any place.
    pub peak_acceleration: f64,
    pub failed: bool,
    /// The time until the first failure or the run's end, to half a step.
    pub exposure: f64,
    pub ending: Ending,
    /// Whether a wave was higher than the model was fitted for.
    pub beyond_fit: bool,
    pub sums: Sums,
}

impl Outcome {
    /// How near the run came to failing: 1 or more for a failure.
    pub fn severity(&self, watch: &Watch) -> f64 {
        let by_acceleration = watch
            .failure_acceleration
            .map_or(0.0, |limit| self.peak_acceleration / limit);
        (self.peak / watch.failure_angle).max(by_acceleration)
    }
}

/// The greatest magnitude of a signal, found between its samples.
#[derive(Clone, Copy)]
struct Peak<S> {
    before: Lanes<S>,
    last: Lanes<S>,
    greatest: Lanes<S>,
}

impl<S: Simd> Peak<S> {
    #[inline(always)]
    fn take(&mut self, value: Lanes<S>, live: Lanes<S>, first: bool) {
        let value = value.abs();
        if first {
            (self.before, self.last) = (value, value);
        }
        let refined = refined_peak(self.before, self.last, value).max(value);
        self.greatest = (refined * live).max(self.greatest);
        (self.before, self.last) = (self.last, value);
    }
}

/// Flags are 1 or 0 in each lane, so that nothing branches.
pub(super) struct Monitor<'a, S> {
    watch: &'a Watch,
    /// The run has not ended.
    pub live: Lanes<S>,
    capsized: Lanes<S>,
    wave_reach: Lanes<S>,
    roll: Peak<S>,
    places: Vec<Peak<S>>,
    safe_samples: Lanes<S>,
    last_offset: Lanes<S>,
    /// The fields of [`Sums`] since the last flush, after which single precision would lose digits.
    recent: [Lanes<S>; 6],
    sums: [[f64; LANES]; 6],
}

impl<'a, S: Simd> Monitor<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, watch: &'a Watch) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        let peak = Peak {
            before: zero,
            last: zero,
            greatest: zero,
        };
        Self {
            watch,
            live: zero.constant(1.0),
            capsized: zero,
            wave_reach: zero,
            roll: peak,
            places: vec![peak; watch.places.len()],
            safe_samples: zero,
            last_offset: zero,
            recent: [zero; 6],
            sums: [[0.0; LANES]; 6],
        }
    }

    /// Ends the runs that have capsized or left the model's range.
    #[inline(always)]
    pub fn check(
        &mut self,
        roll: Lanes<S>,
        wave_reach: Option<Lanes<S>>,
        motion_reach: Option<Lanes<S>>,
    ) {
        let zero = roll.constant(0.0);
        if let Some(reach) = wave_reach {
            self.wave_reach = (reach * self.live).max(self.wave_reach);
        }
        if let Some(reach) = motion_reach {
            self.live = reach.if_less(roll.constant(1.0), self.live, zero);
        }
        let upright = roll
            .abs()
            .if_less(roll.constant(self.watch.capsize_angle), self.live, zero);
        self.capsized = self.capsized + (self.live - upright);
        self.live = upright;
    }

    /// Takes one counted sample, before [`Monitor::check`] sees it.
    #[inline(always)]
    pub fn count(&mut self, [roll, acceleration, tilt]: [Lanes<S>; 3], first: bool) {
        let (zero, live, watch) = (roll.constant(0.0), self.live, self.watch);
        let most = roll.constant(watch.capsize_angle);
        let angle = if watch.relative { roll - tilt } else { roll }
            .min(most)
            .max(-most);
        self.roll.take(angle, live, first);
        let mut safe = self
            .roll
            .greatest
            .if_less(roll.constant(watch.failure_angle), live, zero);
        for (index, (place, peak)) in watch.places.iter().zip(&mut self.places).enumerate() {
            let bound = roll.constant(1e4);
            let lateral = place
                .acceleration(roll, acceleration)
                .min(bound)
                .max(-bound)
                * live;
            peak.take(lateral, live, first);
            if let Some(limit) = watch.failure_acceleration {
                safe = peak.greatest.if_less(roll.constant(limit), safe, zero);
            }
            if index == 0 {
                self.recent[4] = self.recent[4] + lateral;
                self.recent[5] = self.recent[5] + lateral * lateral;
            }
        }
        self.safe_samples = self.safe_samples + safe;
        let offset = (angle - watch.mean_heel) * live;
        self.recent[0] = self.recent[0] + live;
        self.recent[1] = self.recent[1] + offset;
        self.recent[2] = offset.mul_add(offset, self.recent[2]);
        self.recent[3] = self.recent[3] + (offset * self.last_offset).if_less(zero, live, zero);
        self.last_offset = offset;
    }

    /// Moves the recent sums into double precision. Returns whether any run goes on.
    #[inline(always)]
    pub fn flush(&mut self) -> bool {
        for (sums, recent) in self.sums.iter_mut().zip(self.recent) {
            sums.iter_mut()
                .zip(recent.values)
                .for_each(|(sum, more)| *sum += f64::from(more));
        }
        self.recent = [self.live.constant(0.0); 6];
        self.live.values.contains(&1.0)
    }

    pub fn finish(self, schedule: &Schedule) -> [Outcome; LANES] {
        std::array::from_fn(|lane| {
            let read = |lanes: Lanes<S>| f64::from(lanes.values[lane]);
            let ending = match (read(self.live) > 0.0, read(self.capsized) > 0.0) {
                (true, _) => Ending::Completed,
                (_, true) => Ending::Capsized,
                _ => Ending::OutOfRange,
            };
            let capsize = self.watch.capsize_angle;
            let [
                samples,
                roll,
                roll_squared,
                crossings,
                acceleration,
                acceleration_squared,
            ] = self.sums.each_ref().map(|sums| sums[lane]);
            let mut outcome = Outcome {
                peak: if ending == Ending::Capsized {
                    capsize
                } else {
                    read(self.roll.greatest).min(capsize)
                },
                peak_acceleration: self
                    .places
                    .iter()
                    .map(|peak| read(peak.greatest))
                    .fold(0.0, f64::max),
                failed: false,
                exposure: ((read(self.safe_samples) - 0.5) * schedule.step)
                    .clamp(0.0, schedule.duration()),
                ending,
                beyond_fit: read(self.wave_reach) > 1.001,
                sums: Sums {
                    samples,
                    roll,
                    roll_squared,
                    crossings,
                    acceleration,
                    acceleration_squared,
                },
            };
            outcome.failed = ending == Ending::Capsized || outcome.severity(self.watch) >= 1.0;
            outcome
        })
    }
}
