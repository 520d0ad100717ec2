//! A hull's radiation in time: the memory of heave and pitch and that of sway, roll and yaw.
//!
//! All values are per unit of the ship's weight, and about the point of the waterline over G.

use super::Ship;
use super::coefficients::{USUAL_GYRADIUS, slowest_radiation};
use super::memory::{Memory, Sample};
use super::seakeeping::{Seakeeping, VERTICAL, at_speed, own_inertia, shift};
use super::workshop::{Group, HeeledInputs, MemoryInputs, SourceInputs, StripInputs};
use crate::constants::GRAVITY;
use crate::error::{Error, Result};
use crate::hull::Point;
use crate::hull::heeled::Heeled;
use crate::hull::hydrodynamics::{LATERAL, Matrix};
use crate::numerics::{Complex, spaced};
use crate::store::Kept;
use nalgebra::DMatrix;

/// The intervals of frequency on which the memory is fitted. They are even on a logarithmic scale,
/// and start at this share of the frequency below which the coefficients are held.
const INTERVALS: usize = 48;
const LOWEST_SHARE: f64 = 0.3;
/// The held coefficients count with this share, since no causal model can meet them exactly.
const HELD_TRUST: f64 = 0.15;
/// The square of the natural frequency of heave is about this share of g/d.
const HEAVE_FREQUENCY_FACTOR: f64 = 0.6;
/// Waves hardly move a ship above this many times that frequency, so errors there count less.
const RESPONSIVE: f64 = 2.5;
/// No pole is faster than this many times that frequency, which leaves the time step as it is.
const FASTEST_POLE: f64 = 3.5;
/// A usual radius of gyration in roll, as a share of the breadth.
const USUAL_ROLL_GYRADIUS: f64 = 0.35;
/// A fit whose error passes this share of the impedance gets a warning.
const ROUGH: f64 = 0.05;

/// In calm water the ship heaves at about this frequency.
pub fn heave_frequency(draught: f64) -> f64 {
    (HEAVE_FREQUENCY_FACTOR * GRAVITY / draught).sqrt()
}

/// The hull solved at a heel.
pub fn heeled(ship: &Ship) -> Result<Kept<HeeledInputs>> {
    let inputs = HeeledInputs {
        strips: StripInputs::new(ship.hull()?.inputs(), 0)?,
        slowest: slowest_radiation(ship.length()?),
    };
    ship.workshop().heeled(&inputs, ship.warnings())
}

/// [`Heeled::radiation`] about G. `centre` is G from amidships on the waterline.
pub fn heeled_about(heeled: &Heeled, centre: Point, frequency: f64) -> Matrix {
    let shift = shift(centre);
    shift.transpose() * heeled.radiation(frequency) * shift
}

/// [`Seakeeping::inertia`] in sway, roll and yaw, as their `memory` has it.
pub fn lateral_inertia(memory: &Memory, body: &Seakeeping, encounter: f64, speed: f64) -> Matrix {
    let fitted = memory.at(encounter).scale(body.mass * GRAVITY);
    let mut at_waterline = Matrix::zeros();
    for (output, row) in LATERAL.into_iter().enumerate() {
        for (input, column) in LATERAL.into_iter().enumerate() {
            at_waterline[(row, column)] = fitted[(output, input)];
        }
    }
    let to_g = shift(Point::new(0.0, 0.0, body.centre.z));
    at_speed(&(to_g.transpose() * at_waterline * to_g), encounter, speed)
        + own_inertia(body.mass, body.gyradii)
}

/// G from amidships on the waterline.
pub fn centre_from_amidships(body: &Seakeeping) -> Point {
    body.centre - Point::new(body.midship, 0.0, 0.0)
}

/// The memory of one group of modes of `body`, whose coefficients come from `source`.
pub fn memory(
    ship: &Ship,
    body: &Seakeeping,
    source: SourceInputs,
    group: Group,
) -> Result<Kept<MemoryInputs>> {
    let inputs = MemoryInputs {
        source,
        hull: ship.hull()?.inputs().clone(),
        centre: body.centre,
        midship: body.midship,
        length: ship.length()?,
        breadth: ship.breadth()?,
        draught: ship.draught()?,
        group,
    };
    let memory = ship.workshop().memory(&inputs, ship.warnings(), &|| {
        let fitted = fit(&inputs, body);
        fitted.ok_or_else(|| {
            let problem = "no memory can be fitted to these coefficients. Check [hydrodynamics]";
            Error::bad_value("hydrodynamics", problem)
        })
    })?;
    if memory.error > ROUGH {
        ship.warn(format!(
            "The memory of the radiated waves misses the coefficients by up to {:.0} % of the \
             ship's impedance, so her free and her large motions may err as much.",
            100.0 * memory.error
        ));
    }
    Ok(memory)
}

/// `body` must be the one that `inputs` describe. Its radii of gyration do not count.
fn fit(inputs: &MemoryInputs, body: &Seakeeping) -> Option<Memory> {
    let slowest = slowest_radiation(inputs.length);
    let heave = heave_frequency(inputs.draught).min(2.0 * heave_frequency(0.25 * inputs.breadth));
    let lowest = LOWEST_SHARE * slowest;
    let highest = body.source.band()[1].max(heave).max(2.0 * slowest);
    let weight = body.mass * GRAVITY;
    let sample = |frequency: f64| {
        let (values, weights) = match inputs.group {
            Group::Vertical => vertical_sample(inputs, body, frequency),
            Group::Lateral => lateral_sample(inputs, body, frequency),
        };
        let response = 1.0 / (1.0 + (frequency / (RESPONSIVE * heave)).powi(2));
        let is_assumed = inputs.group == Group::Vertical && frequency < slowest;
        let trust = if is_assumed { HELD_TRUST } else { 1.0 };
        Sample {
            frequency,
            values: values.unscale(weight),
            weights: weights * weight * response * trust,
            is_assumed,
        }
    };
    let frequencies = spaced(lowest.ln(), highest.ln(), INTERVALS).map(f64::exp);
    let samples: Vec<Sample> = frequencies.map(sample).collect();
    Memory::fit(
        &samples,
        [0.5 * slowest, (FASTEST_POLE * heave).max(2.0 * slowest)],
    )
}

/// An error counts as its share of the impedance, so that it is about the motion's relative error.
fn vertical_sample(
    inputs: &MemoryInputs,
    body: &Seakeeping,
    frequency: f64,
) -> (DMatrix<Complex>, DMatrix<f64>) {
    let upright = body.held_radiation(frequency, slowest_radiation(inputs.length));
    let values = DMatrix::from_fn(VERTICAL.len(), VERTICAL.len(), |row, column| {
        upright[(VERTICAL[row], VERTICAL[column])]
    });

    let stiffness = body.stiffness.unwrap_or_default();
    let own = [1.0, (USUAL_GYRADIUS * inputs.length).powi(2)].map(|share| share * body.mass);
    // At speed the added mass acts even at zero frequency, about as it does at √(g/L) without.
    let acting = frequency * frequency + GRAVITY / inputs.length;
    let scales = [0, 1].map(|mode| {
        let inertia = own[mode] + values[(mode, mode)];
        (acting / (stiffness[(mode, mode)] - frequency * frequency * inertia).norm()).sqrt()
    });
    let weights = values.map_with_location(|row, column, _| scales[row] * scales[column]);
    (values, weights)
}

/// An error counts as its share of the inertia.
fn lateral_sample(
    inputs: &MemoryInputs,
    body: &Seakeeping,
    frequency: f64,
) -> (DMatrix<Complex>, DMatrix<f64>) {
    let to_waterline = shift(Point::new(0.0, 0.0, -body.centre.z));
    let all = to_waterline.transpose() * body.radiation(frequency, 0.0) * to_waterline;
    let values = DMatrix::from_fn(LATERAL.len(), LATERAL.len(), |i, j| {
        all[(LATERAL[i], LATERAL[j])]
    });
    let radii = [
        1.0,
        USUAL_ROLL_GYRADIUS * inputs.breadth,
        USUAL_GYRADIUS * inputs.length,
    ];
    let scale = |mode: usize| {
        (body.mass * radii[mode].powi(2) + values[(mode, mode)])
            .norm()
            .powf(-0.5)
    };
    let weights = values.map_with_location(|row, column, _| scale(row) * scale(column));
    (values, weights)
}
