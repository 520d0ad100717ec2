//! Gaussian records of several linear responses to one sea, by inverse FFT in encounter frequency.
//!
//! Wave components are added into bins of encounter frequency, so following seas need no division by dωe/dω. Each bin's
//! components are then reduced to as few independent Gaussian amplitudes as give the same covariance between channels.
//! The reduction takes the channels in order, so a channel added at the end leaves the earlier ones as they were.

use super::spectrum::IrregularSea;
use super::{Course, encounter_frequency, wind};
use crate::numerics::{Complex, quadrature::gauss_nodes, quadrature::integral};

use rustfft::{Fft, FftNum, FftPlanner};
use std::f64::consts::TAU;
use std::sync::Arc;

/// The complex gain of each channel for a unit wave of some frequency on some course.
pub type Transfer<'a> = &'a (dyn Fn(f64, Course, &mut [Complex]) + Sync);

/// What drives the channels.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub channels: usize,
    pub waves: Option<(&'a IrregularSea, Course, Transfer<'a>)>,
    /// The mean wind speed, and each channel's gain on the gusts.
    pub gusts: Option<(f64, &'a [f64])>,
}

/// The sampling of a record, which repeats after `samples` samples.
#[derive(Debug, Clone, Copy)]
pub struct Grid {
    pub interval: f64,
    pub samples: usize,
}

impl Grid {
    /// The smallest grid with at least `samples` samples that the FFT handles quickly.
    pub fn at_least(interval: f64, samples: usize) -> Self {
        let quick = |n: &usize| [2, 3, 5].iter().fold(*n, |n, &p| n / num_power(n, p)) == 1;
        Self {
            interval,
            samples: 64 * (samples.div_ceil(64).max(1)..).find(quick).unwrap_or(1),
        }
    }

    fn spacing(&self) -> f64 {
        TAU / (self.interval * self.samples as f64)
    }
}

/// The greatest power of `prime` that divides `n`.
fn num_power(n: usize, prime: usize) -> usize {
    if n.is_multiple_of(prime) {
        prime * num_power(n / prime, prime)
    } else {
        1
    }
}

/// Gusts are synthesised up to this frequency in rad/s, the limit of the Level 2 integrals.
const GUST_CUTOFF: f64 = 3.42;

impl Sources<'_> {
    /// The encounter frequency below which every channel has all but 0.1 % of its variance from the waves, after that
    /// is weighted by `importance` of the channel and the encounter frequency.
    pub fn bandwidth(&self, importance: impl Fn(usize, f64) -> f64) -> f64 {
        let Some((sea, course, transfer)) = self.waves else {
            return 0.0;
        };
        let ([low, high], mut parts) = (sea.band(), Vec::new());
        for super::spectrum::Ray { angle, share } in sea.directions() {
            let course = Course {
                heading: course.heading + angle,
                ..course
            };
            for (frequency, weight) in gauss_nodes(low, high, 150) {
                let mut gains = vec![Complex::default(); self.channels];
                transfer(frequency, course, &mut gains);
                let energy = share * weight * sea.spectrum.density(frequency);
                parts.push((encounter_frequency(frequency, course).abs(), energy, gains));
            }
        }
        parts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let edge = |channel: usize| {
            let variance = |part: &(f64, f64, Vec<Complex>)| {
                part.1 * part.2[channel].norm_sqr() * importance(channel, part.0)
            };
            let mut spare = 1e-3 * parts.iter().map(variance).sum::<f64>();
            let spent = |part: &&(f64, f64, Vec<Complex>)| {
                spare -= variance(part);
                spare < 0.0
            };
            parts.iter().find(spent).map_or(0.0, |part| part.0)
        };
        (0..self.channels).map(edge).fold(0.0, f64::max)
    }

    /// For each bin, the gains of its components times their standard deviations, one component after another.
    fn components(&self, grid: Grid) -> Vec<Vec<Complex>> {
        let spacing = grid.spacing();
        // Runge-Kutta reads two samples a step, and would fold the upper half of the band down onto the resonance.
        let mut bins = vec![Vec::new(); grid.samples / 4];
        if let Some((sea, course, transfer)) = self.waves {
            let mut gains = vec![Complex::default(); self.channels];
            for super::spectrum::Ray { angle, share } in sea.directions() {
                let course = Course {
                    heading: course.heading + angle,
                    ..course
                };
                walk_bins(
                    sea,
                    course,
                    spacing,
                    bins.len(),
                    |bin, frequency, energy| {
                        transfer(frequency, course, &mut gains);
                        let size = (share * energy).sqrt();
                        let folded = gains
                            .iter()
                            .map(|gain| size * if bin < 0 { gain.conj() } else { *gain });
                        bins[bin.unsigned_abs() as usize].extend(folded);
                    },
                );
            }
        }
        if let Some((speed, gains)) = self.gusts {
            for (k, bin) in bins
                .iter_mut()
                .enumerate()
                .take_while(|bin| bin.0 as f64 * spacing < GUST_CUTOFF)
            {
                let [from, to] =
                    [k as f64 - 0.5, k as f64 + 0.5].map(|edge| edge.max(0.0) * spacing);
                let size = integral(|w| wind::gust_density(speed, w), from, to, 1).sqrt();
                bin.extend(gains.iter().map(|gain| Complex::from(gain * size)));
            }
        }
        bins
    }
}

/// Walks up the spectrum and hands over each stretch that falls in one bin: the signed bin, its frequency, its energy.
fn walk_bins(
    sea: &IrregularSea,
    course: Course,
    spacing: f64,
    bins: usize,
    mut take: impl FnMut(i64, f64, f64),
) {
    let [low, high] = sea.band();
    let cells = ((high - low) / spacing)
        .ceil()
        .clamp(64.0, 4.0 * bins as f64) as usize;
    let width = (high - low) / cells as f64;
    let position = |cell: usize| encounter_frequency(low + cell as f64 * width, course) / spacing;
    // The stretch being gathered: its bin, first frequency, energy and first moment.
    let mut stretch = (i64::MAX, low, 0.0, 0.0);
    let mut finish = |(bin, _, energy, moment): (i64, f64, f64, f64)| {
        if energy > 0.0 {
            take(bin, moment / energy, energy);
        }
    };
    for cell in 0..cells {
        let (from, to) = (position(cell), position(cell + 1));
        let last = bins as i64 - 1;
        let (least, most) = (
            (from.min(to).round() as i64).max(-last),
            (from.max(to).round() as i64).min(last),
        );
        for step in 0..=most - least {
            let bin = if to >= from {
                least + step
            } else {
                most - step
            };
            let edges =
                [-0.5, 0.5].map(|edge| ((bin as f64 + edge - from) / (to - from)).clamp(0.0, 1.0));
            let [a, b] = if from == to { [0.0, 1.0] } else { edges };
            let frequency = low + (cell as f64 + 0.5 * (a + b)) * width;
            if bin != stretch.0 || frequency > stretch.1 + 2.0 * spacing {
                finish(std::mem::replace(&mut stretch, (bin, frequency, 0.0, 0.0)));
            }
            let energy = sea.spectrum.density(frequency) * (b - a).abs() * width;
            stretch.2 += energy;
            stretch.3 += energy * frequency;
        }
    }
    finish(stretch);
}

/// One Gaussian amplitude's part in one channel.
#[derive(Debug, Clone, Copy)]
struct Term {
    bin: u32,
    amplitude: u32,
    gain: nalgebra::Complex<f32>,
}

/// A recipe that turns standard normal numbers into records.
#[derive(Clone)]
pub struct Synthesis {
    pub grid: Grid,
    terms: Vec<Vec<Term>>,
    amplitudes: usize,
    transform: Arc<dyn Fft<f32>>,
}

impl Synthesis {
    pub fn new(sources: &Sources, grid: Grid) -> Self {
        let channels = sources.channels;
        // Gram-Schmidt on each bin's rows: (channel, the channel that opened the amplitude, bin, gain).
        let mut found: Vec<(usize, usize, usize, Complex)> = Vec::new();
        for (bin, components) in sources
            .components(grid)
            .iter()
            .enumerate()
            .filter(|bin| !bin.1.is_empty())
        {
            let mut basis: Vec<(usize, nalgebra::DVector<Complex>)> = Vec::new();
            for channel in 0..channels {
                let gains = components[channel..].iter().step_by(channels).copied();
                let mut row = nalgebra::DVector::from_iterator(components.len() / channels, gains);
                let size = row.norm();
                for (opener, direction) in &basis {
                    let gain = direction.dotc(&row);
                    row -= direction * gain;
                    if gain.norm() > 1e-7 * size {
                        found.push((channel, *opener, bin, gain));
                    }
                }
                let rest = row.norm();
                if rest > 1e-4 * size && rest > 1e-30 {
                    found.push((channel, channel, bin, rest.into()));
                    basis.push((channel, row.unscale(rest)));
                }
            }
        }
        let mut order: Vec<(usize, usize)> = found
            .iter()
            .filter(|f| f.0 == f.1)
            .map(|f| (f.1, f.2))
            .collect();
        order.sort_unstable();
        let mut terms = vec![Vec::new(); channels];
        for (channel, opener, bin, gain) in found {
            let amplitude = order.partition_point(|&key| key < (opener, bin)) as u32;
            let gain = nalgebra::Complex::new(gain.re as f32, gain.im as f32);
            terms[channel].push(Term {
                bin: bin as u32,
                amplitude,
                gain,
            });
        }
        Self {
            grid,
            terms,
            amplitudes: order.len(),
            transform: FftPlanner::new().plan_fft_inverse(grid.samples / 2),
        }
    }

    /// How many standard normal numbers make one realisation.
    pub fn dimension(&self) -> usize {
        2 * self.amplitudes
    }

    /// The channels that are not always zero.
    pub fn active_channels(&self) -> Vec<usize> {
        (0..self.terms.len())
            .filter(|&channel| !self.terms[channel].is_empty())
            .collect()
    }

    /// One channel's spectrum of two realisations, such that the first is the real part of its transform and the
    /// second the imaginary part.
    fn fill<F: FftNum + From<f32>>(
        &self,
        channel: usize,
        pair: [&[f32]; 2],
        bins: &mut [nalgebra::Complex<F>],
    ) {
        bins.fill(nalgebra::Complex::new(F::zero(), F::zero()));
        let [first, second] = pair.map(|normals| normals.as_chunks::<2>().0);
        for term in &self.terms[channel] {
            let [a, b] = [first, second].map(|normals| {
                let [re, im] = normals[term.amplitude as usize];
                term.gain * nalgebra::Complex::new(0.5 * re, 0.5 * im)
            });
            let (bin, mirror) = (
                term.bin as usize,
                if term.bin == 0 {
                    0
                } else {
                    bins.len() - term.bin as usize
                },
            );
            bins[bin] =
                bins[bin] + nalgebra::Complex::new((a.re - b.im).into(), (a.im + b.re).into());
            bins[mirror] =
                bins[mirror] + nalgebra::Complex::new((a.re + b.im).into(), (b.re - a.im).into());
        }
    }

    /// Writes one channel of two realisations into the real and imaginary parts of `record`, at every second sample.
    pub fn pair(
        &self,
        channel: usize,
        normals: [&[f32]; 2],
        record: &mut [nalgebra::Complex<f32>],
        scratch: &mut Vec<nalgebra::Complex<f32>>,
    ) {
        self.fill(channel, normals, record);
        scratch.resize(self.transform.get_inplace_scratch_len(), Default::default());
        self.transform.process_with_scratch(record, scratch);
    }

    /// Every channel of one realisation in double precision, sampled `refinement` times as densely as the grid.
    /// A channel that is always zero is empty.
    pub fn records(&self, normals: &[f32], refinement: usize) -> Vec<Vec<f64>> {
        let mut bins = vec![Complex::default(); self.grid.samples * refinement];
        let transform = FftPlanner::new().plan_fft_inverse(bins.len());
        let mut records = vec![Vec::new(); self.terms.len()];
        for channel in self.active_channels() {
            self.fill(channel, [normals; 2], &mut bins);
            transform.process(&mut bins);
            records[channel] = bins.iter().map(|sample| sample.re).collect();
        }
        records
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::mean;
    use crate::numerics::random::{draw, generator};
    use crate::sea::{spectrum::Spectrum, wave_number};
    use crate::testing::{assert_near, assert_relative};

    /// The elevation amidships and 30 m forward.
    fn two_probes(frequency: f64, course: Course, gains: &mut [Complex]) {
        let ahead =
            Complex::from_polar(1.0, -wave_number(frequency) * course.direction().cos * 30.0);
        gains
            .iter_mut()
            .zip([1.0.into(), ahead])
            .for_each(|(gain, value)| *gain = value);
    }

    fn realise(
        sea: &IrregularSea,
        course: Course,
        channels: usize,
        count: u64,
    ) -> Vec<Vec<Vec<f64>>> {
        let sources = Sources {
            channels,
            waves: Some((sea, course, &two_probes)),
            gusts: None,
        };
        let synthesis = Synthesis::new(&sources, Grid::at_least(0.5, 4000));
        let mut normals = vec![0.0; synthesis.dimension()];
        let one = |number| {
            draw(&mut generator(5, number), &mut normals);
            synthesis.records(&normals, 1)
        };
        (0..count).map(one).collect()
    }

    fn sea(spreading: Option<f64>) -> IrregularSea {
        IrregularSea {
            spectrum: Spectrum::jonswap(6.0, 10.0, 3.3),
            cutoff: 2.0,
            spreading,
        }
    }

    #[test]
    fn records_at_speed_in_following_seas_are_gaussian_with_the_right_covariance() {
        // At 8 m/s the encounter frequency peaks at the spectral peak, and passes zero at twice that frequency.
        let course = Course {
            speed: 8.0,
            heading: 0.0,
        };
        for sea in [sea(None), sea(Some(2.0))] {
            let runs = realise(&sea, course, 2, 600);
            let average = |f: &dyn Fn(&[Vec<f64>], usize) -> f64| {
                mean(
                    &runs
                        .iter()
                        .map(|run| (0..4000).map(|i| f(run, i)).sum::<f64>() / 4000.0)
                        .collect::<Vec<_>>(),
                )
            };
            let variance = average(&|run, i| run[0][i].powi(2));
            assert_relative(variance, sea.variance(|_, _| 1.0), 0.03);
            assert_near(
                average(&|run, i| run[0][i].powi(3)) / variance.powf(1.5),
                0.0,
                0.02,
            );
            assert_near(
                average(&|run, i| run[0][i].powi(4)) / variance.powi(2),
                3.0,
                0.12,
            );
            let lagged = |w: f64, angle: f64| {
                let course = Course {
                    heading: angle,
                    ..course
                };
                (encounter_frequency(w, course) * 4.0 - wave_number(w) * angle.cos() * 30.0).cos()
            };
            assert_near(
                average(&|run, i| run[0][i] * run[1][i + 8]),
                sea.variance(lagged),
                0.03 * variance,
            );
        }
    }

    #[test]
    fn a_record_does_not_repeat_and_its_variance_scatters() {
        let runs = realise(
            &sea(None),
            Course {
                speed: 0.0,
                heading: 3.0,
            },
            1,
            100,
        );
        let variances: Vec<f64> = runs
            .iter()
            .map(|r| r[0].iter().map(|v| v * v).sum::<f64>() / r[0].len() as f64)
            .collect();
        let sea = sea(None);
        let expected = (Grid::at_least(0.5, 4000).spacing()
            * sea.variance(|w, _| sea.spectrum.density(w)))
        .sqrt();
        assert_relative(
            crate::numerics::signal::standard_deviation(&variances),
            expected,
            0.2,
        );
        let record = &runs[0][0];
        for lag in 200..3000 {
            let correlation = (0..1000).map(|i| record[i] * record[i + lag]).sum::<f64>()
                / (1000.0 * variances[0]);
            assert!(correlation.abs() < 0.7, "lag {lag}: {correlation}");
        }
    }

    #[test]
    fn a_channel_added_at_the_end_changes_no_other() {
        let course = Course {
            speed: 8.0,
            heading: 0.4,
        };
        assert_eq!(
            realise(&sea(Some(2.0)), course, 1, 1)[0][0],
            realise(&sea(Some(2.0)), course, 2, 1)[0][0]
        );
    }
}
