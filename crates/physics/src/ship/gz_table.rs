//! GZ given as a table over heel, and optionally over crest position and wave height.

use super::wave_fit::WaveSamples;
use crate::error::{Error, Result, refuse};
use crate::hull::floating::Crest;
use crate::numerics::{distinct, interpolation::Spline, largest, least_squares, mean};
use std::f64::consts::TAU;

/// The spline through one curve's (heel, GZ) points, in any order and on either side of upright.
pub fn curve(points: &[[f64; 2]]) -> Result<Spline> {
    let tolerance = 0.002 + 0.02 * largest(points.iter().map(|p| p[1]));
    let heels = distinct(points.iter().map(|p| p[0].abs()).chain([0.0]));
    if heels.len() < 3 {
        refuse!("a GZ curve needs at least two heel angles besides upright");
    }
    let lever = |&heel: &f64| {
        let at_heel = points.iter().filter(|p| p[0].abs() == heel);
        let levers: Vec<f64> = at_heel
            .map(|p| if p[0] < 0.0 { -p[1] } else { p[1] })
            .collect();
        let lever = if heel == 0.0 { 0.0 } else { mean(&levers) };
        if levers.iter().any(|other| (other - lever).abs() > tolerance) {
            refuse!(
                "at {:.1}° of heel the table has GZ = {levers:?} m (turned to starboard). It must hold one curve, of a \
                 ship without list: zero at upright, and opposite on the two sides",
                heel.to_degrees()
            );
        }
        Ok(lever)
    };
    Ok(Spline::new(
        &heels,
        &heels.iter().map(lever).collect::<Result<Vec<_>>>()?,
        None,
    ))
}

/// What a GZ table holds.
pub enum GzTable {
    Calm(Spline),
    OnWaves(WaveTable),
}

/// The curves at one wave amplitude.
struct Ring {
    amplitude: f64,
    phases: Vec<f64>,
    curves: Vec<Spline>,
}

/// The terms of the trigonometric polynomial that `count` positions determine.
fn harmonics(phase: f64, count: usize) -> Vec<f64> {
    let order = (count / 2).min(14);
    (0..=order)
        .flat_map(|n| [(n as f64 * phase).cos(), (n as f64 * phase).sin()])
        .collect()
}

/// Curves on waves, interpolated trigonometrically in crest position and by a spline in amplitude.
pub struct WaveTable {
    pub calm: Spline,
    /// Whether the table had no calm-water curve of its own.
    pub calm_is_assumed: bool,
    rings: Vec<Ring>,
}

impl WaveTable {
    /// Takes curves with their waves. Without a `calm` curve, the mean curve on the lowest wave stands in for it.
    pub fn new(calm: Option<Spline>, curves: Vec<(Crest, Spline)>) -> Result<Self> {
        let mut rings = Vec::new();
        for amplitude in distinct(curves.iter().map(|curve| curve.0.amplitude)) {
            let on_ring = curves.iter().filter(|curve| curve.0.amplitude == amplitude);
            let (phases, curves): (Vec<f64>, Vec<Spline>) =
                on_ring.map(|c| (c.0.phase, c.1.clone())).unzip();
            let around = distinct(
                phases
                    .iter()
                    .map(|phase| ((phase / TAU).rem_euclid(1.0) * 1e6).round() % 1e6 * 1e-6 * TAU),
            );
            let gaps = around
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .chain([around[0] + TAU - around[around.len() - 1]]);
            if around.len() < 2 || largest(gaps) > 1.6 * TAU / around.len() as f64 {
                refuse!(
                    "the crest positions at wave height {} m do not cover the wave evenly. Give at least two, spread \
                     over one whole wave length",
                    2.0 * amplitude
                );
            }
            rings.push(Ring {
                amplitude,
                phases,
                curves,
            });
        }
        let calm_is_assumed = calm.is_none();
        let calm = calm.unwrap_or_else(|| {
            let heels: Vec<f64> =
                crate::numerics::spaced(0.0, rings[0].curves[0].end(), 180).collect();
            let average = |heel: f64, part: fn((f64, f64)) -> f64| {
                rings[0]
                    .series(|curve| part(curve.at(heel)))
                    .map_or(f64::NAN, |series| series[0])
            };
            let levers: Vec<f64> = heels.iter().map(|&heel| average(heel, |at| at.0)).collect();
            Spline::new(&heels, &levers, Some(average(0.0, |at| at.1)))
        });
        let shortest = rings
            .iter()
            .flat_map(|ring| &ring.curves)
            .map(Spline::end)
            .fold(f64::INFINITY, f64::min);
        if shortest < calm.end() - 1e-9 {
            refuse!(
                "a curve on a wave ends at {:.1}°, before the others. Give all the same range",
                shortest.to_degrees()
            );
        }
        Ok(Self {
            calm,
            calm_is_assumed,
            rings,
        })
    }

    /// The greatest amplitude in the table.
    pub fn amplitude(&self) -> f64 {
        largest(self.rings.iter().map(|ring| ring.amplitude))
    }

    fn changes(&self, crests: &[Crest], read: impl Fn(&Spline) -> f64) -> Result<Vec<f64>> {
        let series = self
            .rings
            .iter()
            .map(|ring| ring.series(|curve| read(curve) - read(&self.calm)));
        let series = series
            .collect::<Option<Vec<_>>>()
            .ok_or_else(|| Error::input("the GZ table cannot be interpolated"))?;
        let amplitudes: Vec<f64> = [0.0]
            .into_iter()
            .chain(self.rings.iter().map(|ring| ring.amplitude))
            .collect();
        let change = |&Crest { amplitude, phase }: &Crest| {
            let on_ring = |series: &Vec<f64>| {
                harmonics(phase, series.len() - 2)
                    .iter()
                    .zip(series)
                    .map(|(h, c)| h * c)
                    .sum()
            };
            let values: Vec<f64> = [0.0]
                .into_iter()
                .chain(series.iter().map(on_ring))
                .collect();
            // Starting with the slope of the parabola through the first three keeps a quadratic mean shift exact.
            let chord = |i: usize| values[i] / amplitudes[i];
            let slope = (values.len() > 2).then(|| {
                chord(1) - amplitudes[1] * (chord(2) - chord(1)) / (amplitudes[2] - amplitudes[1])
            });
            Spline::new(&amplitudes, &values, slope).at(amplitude).0
        };
        Ok(crests.iter().map(change).collect())
    }
}

impl Ring {
    fn series(&self, read: impl Fn(&Spline) -> f64) -> Option<Vec<f64>> {
        let count = distinct(
            self.phases
                .iter()
                .map(|phase| ((phase / TAU).rem_euclid(1.0) * 1e4).round() % 1e4),
        )
        .len();
        least_squares::fit(
            self.phases
                .iter()
                .zip(&self.curves)
                .map(|(&phase, curve)| (harmonics(phase, count), read(curve))),
        )
    }
}

impl WaveSamples for WaveTable {
    fn lever_changes(&self, heel: f64, crests: &[Crest]) -> Result<Vec<f64>> {
        self.changes(crests, |curve| curve.at(heel).0)
    }

    fn gm_changes(&self, crests: &[Crest]) -> Result<Vec<f64>> {
        self.changes(crests, |curve| curve.at(0.0).1)
    }
}
