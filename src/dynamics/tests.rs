//! The two integrators against closed forms and against each other.

use super::ensemble::Kernel;
use super::experiment::{Ending, Experiment, Schedule, Watch};
use super::roll::{RollParameters, SIGNALS};
use super::single::integrate;
use super::*;
use crate::numerics::{quadrature::integral, signal::greatest_peak};
use crate::ship::{damping::Damping, restoring::Restoring};
use crate::testing::{assert_near, assert_relative};
use std::f64::consts::FRAC_PI_2;

/// Free roll at ω0 = 0.5 rad/s.
pub fn free_roll(c3: f64, damping: Damping, start: [f64; 2], schedule: Schedule) -> Experiment {
    let restoring = Restoring::Polynomial { c3, c5: 0.0 };
    let (model, coefficients) = RollParameters {
        natural_frequency: 0.5,
        damping,
        restoring,
        gm_loss: 0.0,
        wind: 0.0,
    }
    .model();
    let watch = Watch {
        failure_angle: 0.7,
        failure_acceleration: None,
        capsize_angle: FRAC_PI_2,
        relative: false,
        places: Vec::new(),
        mean_heel: 0.0,
    };
    let setting = Setting {
        coefficients,
        frequency: 0.0,
        amplitudes: vec![Complex::default(); SIGNALS + 1],
    };
    Experiment {
        model: Model::Roll(model),
        setting,
        noise: None,
        watch,
        schedule,
        start,
    }
}

fn energy(roll: f64, rate: f64) -> f64 {
    0.5 * rate * rate + 0.25 * (0.5 * roll * roll - 0.25 * roll.powi(4))
}

#[test]
fn undamped_roll_keeps_its_energy() {
    let history = integrate(
        &free_roll(
            1.0,
            Damping::default(),
            [0.8, 0.0],
            Schedule::new(0.5, 0.0, 2000.0),
        ),
        &[],
    )
    .unwrap();
    history
        .samples
        .iter()
        .for_each(|s| assert_relative(energy(s.state[0], s.state[1]), energy(0.8, 0.0), 1e-6));
}

#[test]
fn damping_takes_the_energy_that_it_does_work_for() {
    let damping = Damping {
        linear: 0.01,
        quadratic: 0.3,
        cubic: 0.8,
    };
    let history = integrate(
        &free_roll(1.0, damping, [0.6, 0.0], Schedule::new(0.05, 0.0, 60.0)),
        &[],
    )
    .unwrap();
    let power = |p: f64| 0.02 * p * p + 0.3 * p.abs().powi(3) + 0.8 * p.powi(4);
    let work: f64 = history
        .samples
        .windows(2)
        .map(|w| 0.0125 * (power(w[0].state[1]) + power(w[1].state[1])))
        .sum();
    let last = &history.samples.last().unwrap().state;
    assert_relative(energy(0.6, 0.0) - energy(last[0], last[1]), work, 1e-6);
}

#[test]
fn failure_and_capsize_come_at_the_times_that_the_energy_gives() {
    let experiment = free_roll(
        1.0,
        Damping::default(),
        [0.0, 0.5],
        Schedule::new(0.5, 0.0, 100.0),
    );
    let time_to = |angle: f64| {
        integral(
            |x| (2.0 * (energy(0.0, 0.5) - energy(x, 0.0))).powf(-0.5),
            0.0,
            angle,
            200,
        )
    };
    let history = integrate(&experiment, &[]).unwrap();
    assert_eq!(history.ending, Ending::Capsized);
    assert_near(history.failure_time.unwrap(), time_to(0.7), 1e-5);
    assert_near(
        history.samples.last().unwrap().time,
        time_to(FRAC_PI_2),
        1e-4,
    );
    let outcome = Kernel::new(&experiment).run()[3];
    assert!(outcome.failed && outcome.ending == Ending::Capsized);
    assert_near(outcome.exposure, time_to(0.7), 0.25);
}

#[test]
fn a_peak_between_two_samples_is_a_failure() {
    for (rate, fails) in [(0.35002, true), (0.34990, false)] {
        let experiment = free_roll(
            0.0,
            Damping::default(),
            [0.0, rate],
            Schedule::new(0.5, 0.0, 5.0),
        );
        let history = integrate(&experiment, &[]).unwrap();
        assert!(history.samples.iter().all(|s| s.angle < 0.7));
        assert_eq!(history.failure_time.is_some(), fails);
        assert_relative(
            greatest_peak(&history.samples.iter().map(|s| s.angle).collect::<Vec<_>>()),
            2.0 * rate,
            1e-5,
        );
        assert_relative(Kernel::new(&experiment).run()[0].peak, 2.0 * rate, 2e-4);
    }
}

#[test]
fn the_fixed_step_converges_at_fourth_order() {
    let mut experiment = free_roll(
        1.0,
        Damping {
            linear: 0.02,
            ..Damping::default()
        },
        [0.5, 0.0],
        Schedule::new(0.1, 0.0, 40.0),
    );
    experiment.setting.frequency = 0.7;
    experiment.setting.amplitudes[MOMENT] = Complex::new(0.1, 0.05);
    let exact = integrate(&experiment, &[])
        .unwrap()
        .samples
        .pop()
        .unwrap()
        .state;
    let error = |steps: usize| {
        let (step, c) = (40.0 / steps as f64, &experiment.setting.coefficients);
        let mut state = [0.5, 0.0];
        let Model::Roll(model) = &experiment.model else {
            unreachable!()
        };
        for i in 0..steps {
            let [now, middle, end] = [0.0, 0.5, 1.0].map(|share| {
                let mut forcing = vec![0.0; model.forcing_len()];
                model.force(
                    c,
                    &experiment
                        .setting
                        .signals((i as f64 + share) * step)
                        .collect::<Vec<_>>(),
                    &mut forcing,
                );
                forcing
            });
            state = runge_kutta(
                model,
                c,
                [&middle, &end],
                (&state, &model.rate(c, &now, &state)),
                step,
            );
        }
        (state[0] - exact[0]).hypot(state[1] - exact[1])
    };
    assert_near((error(100) / error(200)).log2(), 4.0, 0.15);
}

/// The potential energy is the work of the restoring forces along a straight line from rest.
#[test]
fn the_coupled_model_keeps_its_energy_without_damping_and_waves() {
    use crate::ship::hydrostatic::{Hydrostatic, Motion};
    fn work(forces: &impl Hydrostatic, motion: [f64; 3]) -> f64 {
        let mut passage = vec![0.0; forces.passage_len()];
        forces.pass(&[0.0; 32], &mut passage);
        let power = |share: f64| {
            let [heave, roll, pitch] = motion.map(|x| share * x);
            let found = forces.restoring(&passage, Motion { heave, roll, pitch });
            [found.heave_force, found.roll_moment, found.pitch_moment]
                .iter()
                .zip(motion)
                .map(|(f, x)| f * x)
                .sum()
        };
        integral(power, 0.0, 1.0, 60)
    }
    for (model, tolerance) in [
        ("coupling.model=third-order", 1e-5),
        ("coupling.model=body-exact", 1e-3),
    ] {
        let typed = [
            "coupling.inertia=[2e8,1e9,1e9,1e12]",
            "coupling.damping=[0,0,0,0]",
            "damping={ratio=0}",
            "sea={kind='calm'}",
        ];
        let case = crate::testing::case(
            "coupled",
            &[&typed[..], &[model, "period.natural_period_s=21"]].concat(),
        );
        let timing = crate::input::case::Timing {
            duration: 300.0,
            initial_heel_deg: Some(24.0),
            ..Default::default()
        };
        let (experiment, weight) = (
            case.experiment(&timing, false).unwrap(),
            case.weight().unwrap(),
        );
        let energy = |s: &super::single::Sample| {
            let [roll, p, heave, w, pitch, q] = s.state[..].try_into().unwrap();
            let kinetic = 0.5 * 1.4 * (p * 21.0 / std::f64::consts::TAU).powi(2)
                + (1e8 * w * w + 1e9 * w * q + 5e11 * q * q) / weight;
            kinetic
                + match &experiment.model {
                    Model::Expanded(model) => work(&*model.forces, [heave, roll, pitch]),
                    Model::BodyExact(model) => work(&*model.forces, [heave, roll, pitch]),
                    Model::Roll(_) => unreachable!(),
                }
        };
        let samples = integrate(&experiment, &[]).unwrap().samples;
        assert!(
            samples.iter().any(|s| s.state[2].abs() > 0.1) && samples.last().unwrap().time > 299.0
        );
        samples
            .iter()
            .step_by(7)
            .for_each(|s| assert_relative(energy(s), energy(&samples[0]), tolerance));
    }
}
