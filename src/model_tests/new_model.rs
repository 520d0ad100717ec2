//! The recipe for a new model in docs/architecture.md, followed for a ship with an anti-roll tank:
//!
//! φ'' + 2μ·φ' + ω0²·(GZ/GM − share·τ) = ω0²·moment
//!
//! τ'' + damping·τ' + ωt²·(τ − φ) = 0
//!
//! The first half of this file is all that the model needs. The second half holds it to answers
//! that do not come from shiproll's integrators.

use crate::analysis::work::Work;
use crate::analysis::{self, Analysis};
use crate::dynamics::{Dynamics, Model, State, Unit};
use crate::error::Result;
use crate::model::assembly::Assembly;
use crate::model::roll::{self, Roll};
use crate::model::roll_equation::{RollCoefficients, RollState};
use crate::model::situation::{ModelChoice, Situation};
use crate::numerics::Complex;
use crate::numerics::quadrature::integral;
use crate::numerics::real::Real;
use crate::report::{Column, Report};
use crate::sea::spectrum::Spectrum;
use crate::sea::wave_number;
use crate::sea::waves::Waves;
use crate::testing::{assert_near, assert_relative, case};
use serde_json::Value;
use shiproll_engine::named_fields;

const TANK: TankCoefficients<f64> = TankCoefficients {
    share: 0.02,
    damping: 0.4,
    frequency_squared: 1.0,
};
/// The tank's angle at the start, in radians.
const INITIAL_ANGLE: f64 = 0.01;

named_fields! {
    /// The states after those of roll.
    struct TankState {
        angle,
        rate,
    }
}

named_fields! {
    /// The coefficients after those of roll alone.
    struct TankCoefficients {
        /// The loss of GM to the tank's free surface, as a share of GM.
        share,
        damping,
        frequency_squared,
    }
}

impl<T: Copy> TankCoefficients<T> {
    #[inline(always)]
    fn of(coefficients: &[T]) -> Self {
        Self::read(&coefficients[coefficients.len() - TankCoefficients::LEN..])
    }
}

#[derive(PartialEq)]
struct WithTank {
    ship: Roll,
}

impl Dynamics for WithTank {
    fn states(&self, coefficients: &[f64]) -> Vec<State> {
        let frequency = TankCoefficients::of(coefficients).frequency_squared.sqrt();
        let mut angle = State::new("tank_angle", Unit::Radian, 1.0);
        angle.start = INITIAL_ANGLE;
        let mut states = self.ship.states(coefficients);
        states.extend(angle.with_rate(frequency));
        states
    }

    fn forcing_len(&self) -> usize {
        self.ship.forcing_len()
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        self.ship.force(coefficients, signals, forcing);
    }

    #[inline(always)]
    fn rates<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]) {
        let stiffness = RollCoefficients::read(coefficients).natural_frequency_squared;
        let tank = TankCoefficients::of(coefficients);
        let (ship, rest) = RollState::split(state);
        let water = TankState::read(rest);

        self.ship.rates(coefficients, forcing, state, rates);
        let mut ship_rates = RollState::read(rates);
        ship_rates.roll_rate = ship_rates.roll_rate + stiffness * tank.share * water.angle;
        let water_rates = TankState {
            angle: water.rate,
            rate: tank.frequency_squared * (ship.roll - water.angle) - tank.damping * water.rate,
        };
        water_rates.write(ship_rates.write(rates));
    }
}

fn assemble(situation: &Situation, waves: &Waves) -> Result<Assembly> {
    let alone = roll::assemble(situation, waves)?;
    Ok(Assembly {
        model: Model::new(WithTank {
            ship: Roll::new(&alone.roll.restoring),
        }),
        coefficients: [alone.coefficients, TANK.to_vec()].concat(),
        other_frequency: TANK.frequency_squared.sqrt(),
        ..alone
    })
}

const WITH_TANK: ModelChoice = ModelChoice {
    name: "tank",
    assemble,
};

/// Hardening roll at principal parametric resonance.
const PARAMETRIC: &str = "
    period.natural_frequency_rad_s = 1
    damping.ratio = 0.02
    restoring = { c3 = -1, gm_variation = 0.4 }
    sea = { kind = 'regular', frequency_ratio = 1 }
    simulate = { duration_s = 1500, initial_heel_deg = 10 }
    branch = { parameter = 'restoring.gm_variation', range = [0, 0.6], at = [0.4] }";

// A separate program, which shoots with an adaptive integrator, gives these for that case.
const ONSET: f64 = 0.180042;
const AMPLITUDE_DEG: f64 = 27.5049;

/// Linear roll in a beam sea that peaks at the resonance.
const LINEAR: &str = "
    period.natural_frequency_rad_s = 1
    damping.ratio = 0.02
    restoring.c3 = 0
    wave_slope.coefficient = 0.8
    montecarlo = { realisations = 128, duration_s = 1500, warm_up_s = 150 }
    [sea]
    kind = 'bretschneider'
    significant_height_m = 1
    peak_period_s = 6.3
    cutoff_rad_s = 3
    heading_deg = 90";

fn report(analysis: Analysis, scenario: &str) -> Report {
    let case = case(scenario, &[]).with_model(WITH_TANK);
    let finding = analysis::perform(analysis, &case, &Work::default()).unwrap();
    let mut report = Report::new(
        "Tank".into(),
        case.scenario().table(),
        case.ship().description().version,
    );
    report.add(analysis, &finding, Vec::new()).unwrap();
    report
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The tank's angle over the ship's, in a harmonic roll.
fn tank_response(frequency: f64) -> Complex {
    let detuning = TANK.frequency_squared - frequency * frequency;
    TANK.frequency_squared / Complex::new(detuning, TANK.damping * frequency)
}

#[test]
fn simulate_names_the_new_state_and_starts_it_where_the_model_says() {
    let report = report(Analysis::Simulate, PARAMETRIC);
    let run = &report.summary()["simulate"];
    assert_near(number(&run["steady_amplitude_deg"]), AMPLITUDE_DEG, 0.01);
    assert!(run["max_heave_m"].is_null() && run["max_pitch_deg"].is_null());
    assert!(report.text().contains("Tank angle reaches"));

    let history = report.tables().find(|table| table.name() == "history");
    let mut columns = history.unwrap().columns();
    let Some((_, Column::Numbers(angles))) = columns.find(|(name, _)| *name == "tank_angle_deg")
    else {
        panic!("the history has no column of the tank's angle");
    };
    let angles: Vec<f64> = angles.iter().flatten().copied().collect();
    assert_near(angles[0], INITIAL_ANGLE.to_degrees(), 1e-12);
    let greatest = |angles: &[f64]| crate::numerics::largest(angles.iter().copied());
    assert_relative(number(&run["max_tank_angle_deg"]), greatest(&angles), 2e-3);
    // The ship rolls nearly harmonically at 1 rad/s, with a third harmonic of about 1 %.
    let steady = greatest(&angles[angles.len() - 500..]);
    assert_relative(steady, AMPLITUDE_DEG * tank_response(1.0).norm(), 0.02);
}

#[test]
fn montecarlo_meets_the_spectral_standard_deviation() {
    let spectrum = Spectrum::jonswap(1.0, 6.3, 1.0);
    let deviation = |share: f64| {
        let density = |frequency: f64| {
            let ship = Complex::new(1.0 - frequency * frequency, 0.04 * frequency);
            let response = 0.8 * wave_number(frequency) / (ship - share * tank_response(frequency));
            spectrum.density(frequency) * response.norm_sqr()
        };
        integral(density, 0.3, 3.0, 2000).sqrt().to_degrees()
    };
    assert!(deviation(TANK.share) < 0.8 * deviation(0.0));

    let report = report(Analysis::MonteCarlo, LINEAR);
    let found = number(&report.summary()["montecarlo"]["roll_std_deg"]);
    assert_relative(found, deviation(TANK.share), 0.02);
}

#[test]
fn branch_finds_the_onset_and_the_amplitude_with_four_multipliers() {
    let report = report(Analysis::Branch, PARAMETRIC);
    let branch = &report.summary()["branch"];
    assert_near(number(&branch["onsets"][0]), ONSET, 1e-5);
    let orbit = branch["at"].as_array().unwrap().last().unwrap();
    assert_near(number(&orbit["amplitude_deg"]), AMPLITUDE_DEG, 0.002);
    assert_eq!(orbit["multipliers"].as_array().unwrap().len(), 4);
    // Without the tank, the onset is at four times the damping ratio.
    assert_near(number(&branch["models"][0]["onsets"][0]), 0.08, 1e-4);
}
