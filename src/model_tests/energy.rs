//! The balance of energy in free motion.

use crate::constants::GRAVITY;
use crate::dynamics::RATE;
use crate::dynamics::single::{Sample, integrate};
use crate::input::case::Case;
use crate::model::coupled::forces::Kind;
use crate::model::coupled::vertical::Vertical;
use crate::model::experiment::{self, Timing};
use crate::numerics::quadrature::integral;
use crate::sea::waves::Waves;
use crate::ship::hydrostatic::{Hydrostatic, Motion};
use crate::testing::{assert_relative, case};
use std::f64::consts::TAU;

/// The samples of a run that starts at rest from this heel.
fn released(case: &Case, heel: f64, duration: f64, fineness: f64) -> Vec<Sample> {
    let timing = Timing {
        duration,
        fineness,
        initial_heel: Some(heel),
        ..Timing::default()
    };
    let experiment = experiment::of(case.situation(), &timing).unwrap();
    integrate(&experiment, &[]).unwrap().samples
}

#[test]
fn damping_takes_the_energy_that_it_does_work_for() {
    let ship = "
        period.natural_frequency_rad_s = 0.5
        damping = { ratio = 0.02, quadratic_per_rad = 0.3, cubic_s_per_rad2 = 0.8 }
        restoring.c3 = 1";
    let samples = released(&case(ship, &[]), 0.6, 60.0, 10.0);
    let energy = |sample: &Sample| {
        let [roll, rate] = sample.state[..].try_into().unwrap();
        0.5 * rate * rate + 0.25 * (0.5 * roll * roll - 0.25 * f64::powi(roll, 4))
    };
    let power = |sample: &Sample| {
        let speed = sample.state[RATE].abs();
        0.02 * speed.powi(2) + 0.3 * speed.powi(3) + 0.8 * speed.powi(4)
    };
    let mut work = 0.0;
    for pair in samples.windows(2) {
        work += 0.5 * (pair[1].time - pair[0].time) * (power(&pair[0]) + power(&pair[1]));
    }
    let lost = energy(&samples[0]) - energy(samples.last().unwrap());
    assert_relative(lost, work, 1e-6);
}

/// The work of the restoring forces along a straight line from rest, per unit of weight.
fn potential_energy(forces: &impl Hydrostatic, motion: Motion<f64>) -> f64 {
    let mut passage = vec![0.0; forces.passage_len()];
    forces.pass(&[0.0; 32], &mut passage);
    let power = |share: f64| {
        let part = Motion {
            heave: share * motion.heave,
            roll: share * motion.roll,
            pitch: share * motion.pitch,
        };
        let restoring = forces.restoring(&passage, part);
        restoring.heave_force * motion.heave
            + restoring.roll_moment * motion.roll
            + restoring.pitch_moment * motion.pitch
    };
    integral(power, 0.0, 1.0, 60)
}

#[test]
fn the_models_about_the_waterline_keep_their_energy_without_damping_and_waves() {
    for (model, tolerance) in [
        ("coupling.model=third-order", 1e-5),
        ("coupling.model=body-exact", 1e-3),
    ] {
        let overrides = [
            model,
            "model_version=1",
            "coupling.inertia=[2e8,1e9,1e9,1e12]",
            "coupling.damping=[0,0,0,0]",
            "damping={ratio=0}",
            "sea={kind='calm'}",
            "period.natural_period_s=21",
        ];
        let case = case("coupled", &overrides);
        let vertical = Vertical::new(case.situation(), &Waves::Calm).unwrap();
        let roll_inertia = case.ship().gm().unwrap() * (21.0 / TAU).powi(2);
        let energy = |sample: &Sample| {
            let [roll, roll_rate, heave, heave_rate, pitch, pitch_rate] =
                sample.state[..].try_into().unwrap();
            let rates = nalgebra::Vector2::new(heave_rate, pitch_rate);
            let vertical_motion =
                rates.dot(&(vertical.radiation.inertia * rates)) / vertical.weight;
            let kinetic = 0.5 * (roll_inertia * roll_rate * roll_rate + vertical_motion);
            let motion = Motion { heave, roll, pitch };
            kinetic
                + match &vertical.forces.kind {
                    Kind::Expansion(forces) => potential_energy(&**forces, motion),
                    Kind::BodyExact(forces) => potential_energy(&**forces, motion),
                }
        };

        let samples = released(&case, 24f64.to_radians(), 300.0, 1.0);
        let heaves = |sample: &Sample| sample.state[2].abs() > 0.1;
        assert!(samples.iter().any(heaves) && samples.last().unwrap().time > 299.0);
        for sample in samples.iter().step_by(7) {
            assert_relative(energy(sample), energy(&samples[0]), tolerance);
        }
    }
}

/// A barge of 100 by 20 m at 5 m draught, whose G lies 3.4 m above the water.
const HIGH_G: &str = "
    ship = { length_m = 100, breadth_m = 20, draught_m = 5, depth_m = 24, kg_m = 8.4 }
    hull.form = 'box'
    hydrodynamics.sections = 11
    period.natural_period_s = 18
    damping.ratio = 0
    failure = { roll_deg = 85, capsize_deg = 89 }";
const OG: f64 = 3.4;

/// The potential energy of that barge and of the water that it displaces, per unit of weight.
fn barge_potential(heave: f64, roll: f64) -> f64 {
    let (sin, cos) = roll.sin_cos();
    // Along a line up the side the depth is linear, so its square gives the integral.
    let depth_moment = |y: f64| {
        let depth_at = |z: f64| (-heave - y * sin - z * cos).max(0.0);
        0.5 * (depth_at(-5.0).powi(2) - depth_at(19.0).powi(2)) / cos
    };
    heave + OG * cos + integral(depth_moment, -10.0, 10.0, 400) / (20.0 * 5.0)
}

/// The energy of the barge's own motion above that at rest, at each sample of a run from 60°.
fn barge_energies(overrides: &[&str]) -> Vec<f64> {
    let case = case(HIGH_G, overrides);
    let roll_inertia = case.ship().gm().unwrap() * (18.0 / TAU).powi(2);
    let energy = |sample: &Sample| {
        let [roll, roll_rate, heave, heave_rate] = sample.state[..4].try_into().unwrap();
        let rise_of_g = heave_rate - OG * f64::sin(roll) * roll_rate;
        let kinetic = 0.5 * (roll_inertia * roll_rate.powi(2) + rise_of_g.powi(2) / GRAVITY);
        kinetic + barge_potential(heave, roll) - barge_potential(0.0, 0.0)
    };
    let samples = released(&case, 60f64.to_radians(), 200.0, 1.0);
    assert!(samples.last().unwrap().time > 199.0);
    samples.iter().step_by(3).map(energy).collect()
}

#[test]
fn a_rigid_body_with_a_high_g_keeps_its_energy_from_60_degrees() {
    let energies = barge_energies(&[
        "coupling.model=body-exact",
        "coupling.inertia=[1.025e7,0,0,1e10]",
        "coupling.damping=[0,0,0,0]",
    ]);
    for &energy in &energies {
        assert_relative(energy, energies[0], 1e-3);
    }
}

#[test]
fn the_radiated_waves_only_take_energy_from_it() {
    let energies = barge_energies(&["coupling.model=body-exact"]);
    assert!(energies.iter().all(|&energy| energy < 1.001 * energies[0]));
    assert!(*energies.last().unwrap() < 0.98 * energies[0]);
}
