//! The ship as a rigid body, with the pressure on her sections as they are immersed at each moment.
//!
//! `rigid-body` is free in all modes but surge. `body-exact` is the same model with sway and yaw
//! held: they are not simulated, and give way to the waves and to roll as linear theory has it.

mod equations;
mod heave_pitch;
mod planar;
mod signals;
pub mod steering;
mod sway_yaw;

use crate::assembly::{Assembly, WaveSignals};
use crate::constants::GRAVITY;
use crate::coupled::constant::Constant;
use crate::coupled::forces::{self, Kind};
use crate::coupled::vertical::{self, Stations, check_restoring};
use crate::coupled::{SHARE_OF_VERTICAL_FREQUENCY, STIFFENING_ON_WAVES};
use crate::dynamics::Model;
use crate::dynamics::linear::Rest;
use crate::environment;
use crate::error::{Error, Result};
use crate::hull::hydrodynamics::LATERAL;
use crate::numerics::largest;
use crate::roll::warn_of_unused_polynomial;
use crate::roll_equation::{Heeling, RollEquation};
use crate::sea::wave_number;
use crate::sea::waves::Waves;
use crate::ship::body_exact::BodyExact;
use crate::ship::lateral::CourseKeeping;
use crate::ship::radiation::{self, centre_from_amidships, heave_frequency};
use crate::ship::restoring::Restoring;
use crate::ship::seakeeping::Seakeeping;
use crate::ship::vertical_radiation::{Known, VerticalRadiation};
use crate::ship::workshop::{Group, MemoryInputs};
use crate::ship::{Ship, coefficients, roll_damping, roll_period};
use crate::situation::Situation;
use crate::store::Kept;
use equations::{Body, RigidBody};
use nalgebra::Matrix2;
use signals::BodySignals;
use std::sync::Arc;
use steering::{Helm, Tuning};

/// A free motion grows when its rate passes this share of the fastest one, which leaves room for
/// rounding where there is no damping.
const GROWTH: f64 = 1e-7;
/// A free motion with more than this damping ratio is no oscillation. The time step need only follow
/// this share of its rate.
const DEAD_BEAT: f64 = 0.3;
const SHARE_OF_DEAD_BEAT_RATE: f64 = 0.25;

/// What a result says of the model.
pub struct Facts {
    /// Those of heave and pitch, where they have no memory.
    pub constant: Option<Constant>,
    /// That of heave and pitch, and that of sway, roll and yaw.
    pub memories: Vec<Kept<MemoryInputs>>,
    /// In heave and pitch, with the ship's own; at infinite frequency if there is a memory.
    pub inertia: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    pub helm: Option<Helm>,
}

/// All that does not depend on the period and the damping of roll.
struct Parts {
    signals: BodySignals,
    /// The coefficients of heave and pitch, where they have no memory.
    constant: Option<Constant>,
}

/// The wave number with which the pressure decays, beyond the first order in the wave.
fn usual_wave_number(waves: &Waves, depth: f64) -> f64 {
    match waves {
        Waves::Calm => 0.0,
        Waves::Regular(wave) => wave_number(wave.frequency),
        Waves::Irregular(sea) => sea.mean_wave_number_at(depth),
    }
}

/// The strips, where the imported coefficients lack sway, roll or yaw.
fn lateral_stand_in(situation: &Situation) -> Result<Option<Seakeeping>> {
    let ship = &situation.ship;
    if coefficients::has_modes(ship, &LATERAL)? {
        return Ok(None);
    }
    ship.warn("The imported files lack sway, roll or yaw, so those come from strip theory.");
    coefficients::seakeeping_by_strips(ship).map(Some)
}

/// With a memory, or else with the `constant` coefficients.
fn vertical_radiation(
    ship: &Ship,
    known: &Known,
    constant: Option<&Constant>,
) -> Result<VerticalRadiation> {
    let body = known.body;
    let own = Matrix2::new(1.0, 0.0, 0.0, body.gyradii.pitch.powi(2)) / GRAVITY;
    let lever = known.lever(heave_frequency(ship.draught()?));
    let Some(constant) = constant else {
        let memory = radiation::memory(ship, body, coefficients::source(ship)?, Group::Vertical)?;
        return Ok(VerticalRadiation {
            own,
            added_mass: memory.instant().fixed_view::<2, 2>(0, 0).into_owned(),
            damping: Matrix2::zeros(),
            memory: Some(memory),
            speed: ship.speed(),
            lever,
        });
    };
    let inertia = constant.inertia / ship.weight()?;
    // A typed inertia may be less than the ship's own.
    let own = Matrix2::from_diagonal(&own.diagonal().inf(&inertia.diagonal()));
    Ok(VerticalRadiation {
        own,
        added_mass: inertia - own,
        damping: constant.damping / ship.weight()?,
        memory: None,
        speed: 0.0,
        lever,
    })
}

/// The coefficients of the body with its sway and yaw held.
fn held_body(ship: &Ship, roll: &RollEquation, signals: &BodySignals) -> Result<Body<f64>> {
    let at_rest = CourseKeeping::new(ship.length()?, ship.draught()?, 0.0);
    let unit_roll =
        steering::in_calm_water(signals.lateral(), at_rest, roll.natural_frequency, 0.0)
            .with_unit_roll();
    let gm = ship.gm()?;
    Ok(Body {
        gm,
        roll_inertia: gm / roll.natural_frequency.powi(2),
        roll_damping: 0.0,
        sway_per_roll: unit_roll.sway.re,
        yaw_per_roll: unit_roll.yaw.re,
        wave_number: signals.wave_number,
        centre_x: centre_from_amidships(&signals.vertical).x,
        kg: ship.kg()?,
        heave_frequency: heave_frequency(ship.draught()?),
    })
}

/// The frequency that the time step must follow. A ship that is not stable in calm water is refused.
fn fastest_motion(model: &Model, coefficients: &[f64], signals: usize) -> Result<f64> {
    let states = model.states(coefficients);
    let rest = Rest {
        model,
        coefficients,
        state: &vec![0.0; states.len()],
    };
    let scales: Vec<f64> = states.iter().map(|state| state.scale).collect();
    let rates = rest
        .linear(signals, 0)
        .eigenvalues(&scales)
        .unwrap_or_default();
    let fastest = largest(rates.iter().map(|rate| rate.norm()));
    if fastest == 0.0 || rates.iter().any(|rate| rate.re > GROWTH * fastest) {
        return Err(Error::bad_value(
            "coupling.model",
            "the ship is not stable in calm water in this model. Her speed may be too high for \
             strip theory, or her roll period too short for her added inertia. Check both, or \
             choose coupling.model = \"roll\"",
        ));
    }
    let followed = rates
        .iter()
        .map(|rate| match -rate.re > DEAD_BEAT * rate.norm() {
            true => SHARE_OF_DEAD_BEAT_RATE * rate.norm(),
            false => SHARE_OF_VERTICAL_FREQUENCY * rate.norm(),
        });
    Ok(largest(followed))
}

impl Parts {
    fn of(situation: &Situation, waves: &Waves) -> Result<Self> {
        let ship = &situation.ship;
        check_restoring(ship)?;
        let forces = forces::of(ship, &situation.coupling, &situation.forces)?;
        let Kind::BodyExact(tables) = &forces.kind else {
            return Err(Error::system("the rigid body has been given an expansion"));
        };
        let body = vertical::seakeeping(situation, Some(waves))?;
        let constant = (situation.coupling.has_constant_radiation())
            .then(|| Constant::of(situation, waves, Some(&body), forces.stiffness))
            .transpose()?;
        let heeled = radiation::heeled(ship)?;
        let known = Known {
            tables,
            body: &body,
            heeled: &heeled,
            is_by_strips: !coefficients::are_imported(ship),
        };
        let keeping = coefficients::course_keeping(ship)?;
        let mut signals = BodySignals {
            tables: tables.clone(),
            stations: Stations::of(ship, &forces)?,
            slope_positions: BodyExact::slope_positions(&forces.stations),
            wave_number: usual_wave_number(waves, keeping.depth),
            radiation: vertical_radiation(ship, &known, constant.as_ref())?,
            is_by_strips: known.is_by_strips,
            vertical: body,
            lateral: lateral_stand_in(situation)?,
            heeled,
            keeping,
            helm: None,
            lateral_memory: None,
            wind: environment::wind(situation, waves)?,
            forces,
        };
        if situation.coupling.frees_sway_and_yaw {
            let source = match signals.lateral {
                Some(_) => coefficients::strip_source(ship)?,
                None => coefficients::source(ship)?,
            };
            let memory = radiation::memory(ship, signals.lateral(), source, Group::Lateral)?;
            signals.lateral_memory = Some(memory);
            signals.helm = Some(Helm::new(
                situation,
                signals.lateral(),
                keeping,
                signals.wind,
            )?);
        }
        Ok(Self { signals, constant })
    }

    /// Those that follow [`RollCoefficients`](crate::roll_equation::RollCoefficients).
    fn coefficients(&self, situation: &Situation, roll: &RollEquation) -> Result<Vec<f64>> {
        let signals = &self.signals;
        let heaving = heave_pitch::coefficients(&signals.radiation);
        let held = held_body(&situation.ship, roll, signals)?;
        let (Some(memory), Some(helm)) = (&signals.lateral_memory, &signals.helm) else {
            return Ok([held.to_vec(), heaving].concat());
        };
        let weight = situation.ship.weight()?;
        let tuning = Tuning::new(
            situation,
            signals.lateral(),
            signals.keeping,
            memory,
            helm,
            roll,
        );
        let body = Body {
            roll_inertia: tuning.roll_inertia / weight,
            roll_damping: tuning.roll_damping / weight
                - 2.0 * roll.damping.linear * held.roll_inertia,
            sway_per_roll: tuning.unit_roll.sway.re,
            yaw_per_roll: tuning.unit_roll.yaw.re,
            ..held
        };
        Ok([
            body.to_vec(),
            heaving,
            tuning.coefficients(signals.lateral(), memory, helm),
        ]
        .concat())
    }
}

pub fn facts(situation: &Situation, waves: &Waves) -> Result<Facts> {
    let Parts { signals, constant } = Parts::of(situation, waves)?;
    let radiation = signals.radiation;
    let weight = situation.ship.weight()?;
    Ok(Facts {
        constant,
        memories: radiation
            .memory
            .into_iter()
            .chain(signals.lateral_memory)
            .collect(),
        inertia: (radiation.own + radiation.added_mass) * weight,
        damping: radiation.damping * weight,
        helm: signals.helm,
    })
}

pub fn assemble(situation: &Situation, waves: &Waves) -> Result<Assembly> {
    let natural_frequency = roll_period::natural_frequency(&situation.ship)?;
    let damping = roll_damping::damping(&situation.ship)?;
    let parts = Parts::of(situation, waves)?;
    warn_of_unused_polynomial(&situation.ship, "the hull")?;
    let roll = RollEquation {
        natural_frequency,
        damping,
        restoring: Restoring::Fitted(situation.ship.calm_fit()?),
        gm_loss: 0.0,
        wind: environment::wind_heeling(situation, waves)?,
    };
    let coefficients = [
        roll.coefficients().to_vec(),
        parts.coefficients(situation, &roll)?,
    ]
    .concat();
    let signals = parts.signals;
    let model = Model::new(RigidBody {
        tables: signals.tables.clone(),
        forces: signals.forces.clone(),
        vertical_memory: signals.radiation.memory.clone(),
        lateral_memory: signals.lateral_memory.clone(),
    });
    Ok(Assembly {
        other_frequency: fastest_motion(&model, &coefficients, Heeling::LEN + signals.count())?,
        model,
        coefficients,
        roll,
        stiffening_on_waves: Some(STIFFENING_ON_WAVES),
        own_signals: Arc::new(signals),
    })
}
