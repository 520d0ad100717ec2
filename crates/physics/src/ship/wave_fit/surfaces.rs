//! Sample surfaces of an irregular sea along a ship, made from its principal shapes.

use crate::hull::on_waves::Crest;
use crate::numerics::random::{draw, generator};
use crate::numerics::{Complex, sort_by_number};
use crate::sea::along_ship::AlongShip;
use crate::sea::grim::effective_wave;
use nalgebra::{DMatrix, DVector};

/// The samples come in so many sets, and a set in so many pairs, each of a surface and its mirror
/// image in the calm level.
pub const SETS: usize = 10;
pub const PAIRS: usize = 160;
/// The most shapes that are kept. It must be well below the number of pairs.
const MOST_SHAPES: usize = 48;
/// The first two shapes are about a rise and a tilt, which the ship follows. A shape is dropped
/// when it has less than this share of the variance of the third, since the samples could not
/// tell its effect from their own scatter.
const LEAST_SHARE: f64 = 1e-3;
const FIRST_BENT_SHAPE: usize = 2;
/// A variance below this share of the greatest is rounding.
const ROUNDING: f64 = 1e-12;
/// The samples are the same for every scenario, whatever its seed.
const SEED: u64 = 0;

/// The eigenvectors of a symmetric matrix with their eigenvalues, the greatest first.
pub fn principal_axes(matrix: DMatrix<f64>) -> Vec<(f64, DVector<f64>)> {
    let found = matrix.symmetric_eigen();
    let mut axes = Vec::new();
    for (&value, vector) in found
        .eigenvalues
        .iter()
        .zip(found.eigenvectors.column_iter())
    {
        // The sign is free, and fixing it keeps the result continuous in the matrix.
        axes.push((value, vector * vector[vector.iamax()].signum()));
    }
    sort_by_number(&mut axes, |(value, _)| -value);
    axes
}

/// A shape holds the elevation at each station, and then the two parts of Grim's effective wave.
pub struct Surfaces {
    stations: Vec<f64>,
    length: f64,
    /// Each with its variance.
    shapes: Vec<(f64, DVector<f64>)>,
    /// A row for each pair and a column for each shape. In each set the columns are uncorrelated and have unit
    /// variance exactly, which takes most of the scatter out of averages over the samples.
    pub amounts: DMatrix<f64>,
}

/// What a unit wave gives each entry of a shape.
fn entries(stations: &[f64], length: f64, along: f64) -> Vec<Complex> {
    let effective = effective_wave(along, length);
    let elevations = stations
        .iter()
        .map(|x| Complex::from_polar(1.0, -along * x));
    elevations
        .chain([effective.cosine, effective.sine])
        .collect()
}

fn uncorrelated_amounts(set: usize, shapes: usize) -> DMatrix<f64> {
    let mut normals = vec![0.0; PAIRS * MOST_SHAPES];
    draw(&mut generator(SEED, set as u64), &mut normals);
    let mut amounts = DMatrix::from_fn(PAIRS, shapes, |pair, shape| {
        f64::from(normals[shape * PAIRS + pair])
    });
    for shape in 0..shapes {
        let mut column = amounts.column(shape).into_owned();
        for earlier in amounts.column_iter().take(shape) {
            column -= earlier * (earlier.dot(&column) / PAIRS as f64);
        }
        amounts.set_column(shape, &(column.normalize() * (PAIRS as f64).sqrt()));
    }
    amounts
}

impl Surfaces {
    pub fn new(sea: &AlongShip, stations: Vec<f64>) -> Self {
        let size = stations.len() + 2;
        let mut parts = Vec::new();
        for (along, variance) in sea.components() {
            let entries = entries(&stations, sea.length, along);
            parts.extend(entries.iter().map(|entry| entry.re * variance.sqrt()));
            parts.extend(entries.iter().map(|entry| entry.im * variance.sqrt()));
        }
        let parts = DMatrix::from_column_slice(size, parts.len() / size, &parts);
        let mut shapes = principal_axes(&parts * parts.transpose());
        let least = (LEAST_SHARE * shapes[FIRST_BENT_SHAPE].0).max(ROUNDING * shapes[0].0);
        shapes.retain(|&(variance, _)| variance > least);
        shapes.truncate(MOST_SHAPES);
        let sets: Vec<_> = (0..SETS)
            .map(|set| uncorrelated_amounts(set, shapes.len()))
            .collect();
        let amount = |pair: usize, shape: usize| sets[pair / PAIRS][(pair % PAIRS, shape)];
        Self {
            stations,
            length: sea.length,
            amounts: DMatrix::from_fn(SETS * PAIRS, shapes.len(), amount),
            shapes,
        }
    }

    /// The elevations of each sample, and its effective wave. The two of a pair follow each other.
    pub fn samples(&self) -> (Vec<Vec<f64>>, Vec<Crest>) {
        let count = self.stations.len();
        let mut surfaces = Vec::new();
        let mut crests = Vec::new();
        for amounts in self.amounts.row_iter() {
            let mut sum = DVector::zeros(count + 2);
            for ((variance, shape), amount) in self.shapes.iter().zip(amounts.iter()) {
                sum += shape * (amount * variance.sqrt());
            }
            for sample in [sum.clone(), -sum] {
                let effective = Complex::new(sample[count], sample[count + 1]);
                surfaces.push(sample.as_slice()[..count].to_vec());
                crests.push(Crest::new(effective.norm(), effective.arg()));
            }
        }
        (surfaces, crests)
    }

    /// The gain, at each of these wave numbers, of the signal that has the shapes' amounts in the
    /// proportions `mix`.
    pub fn gains(&self, mix: &DVector<f64>, wave_numbers: &[f64]) -> Vec<Complex> {
        let mut weights = DVector::zeros(self.stations.len() + 2);
        for ((variance, shape), share) in self.shapes.iter().zip(mix) {
            weights += shape * (share / variance.sqrt());
        }
        let gain = |&along: &f64| -> Complex {
            let entries = entries(&self.stations, self.length, along);
            entries
                .iter()
                .zip(&weights)
                .map(|(entry, weight)| entry * weight)
                .sum()
        };
        wave_numbers.iter().map(gain).collect()
    }
}
