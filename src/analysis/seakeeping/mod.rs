//! `seakeeping`: hydrodynamic coefficients and linear responses.

mod study;
mod waves;

use super::coupling::{self, CoupledModel};
use super::skipping::{Skipped, if_applicable};
use super::work::Work;
use crate::error::{Error, Result};
use crate::hull::hydrodynamics::{Direction, HEAVE, PITCH, ROLL, SWAY, YAW};
use crate::input::case::Case;
use crate::numerics::Complex;
use crate::ship::coefficients;
use crate::ship::methods::PeriodMethod;
use crate::ship::roll_damping;
use crate::ship::roll_period;
use crate::ship::seakeeping::VERTICAL;
use serde::Serialize;
use study::{Rolling, Study};
use waves::Wanted;

/// The roll amplitude at which the viscous damping is linearised.
const DEFAULT_AMPLITUDE_DEG: f64 = 10.0;
const DEFAULT_HEADINGS_DEG: [f64; 3] = [180.0, 135.0, 90.0];

/// One entry of the matrices about G, in SI units, with each frequency taken as the encounter
/// frequency.
#[derive(Serialize)]
pub struct Coefficient {
    /// The modes of the force and of the motion, from 1 for surge to 6 for yaw.
    pub modes: [usize; 2],
    pub added_mass: Vec<Option<f64>>,
    pub damping: Vec<Option<f64>>,
}

/// A force or a motion per metre of wave amplitude. It is null where it is not known.
#[derive(Serialize)]
pub struct Harmonic {
    /// A motion is in metres or degrees, and a force is in SI units.
    pub amplitude: Vec<Option<f64>>,
    /// The lead on the crest amidships.
    pub phase_deg: Vec<Option<f64>>,
}

/// A force or a motion in every mode but surge.
#[derive(Serialize)]
pub struct Modes {
    pub sway: Harmonic,
    pub heave: Harmonic,
    pub roll: Harmonic,
    pub pitch: Harmonic,
    pub yaw: Harmonic,
}

#[derive(Serialize)]
pub struct Heading {
    pub heading_deg: f64,
    pub frequencies_rad_s: Vec<f64>,
    pub wave_lengths_m: Vec<f64>,
    pub encounter_frequencies_rad_s: Vec<f64>,
    pub forces: Modes,
    pub responses: Modes,
}

#[derive(Serialize)]
pub struct Seakeeping {
    pub method: Method,
    pub speed_kn: f64,
    /// Those of the coefficients. They are the waves' too, unless encounter frequencies were asked
    /// for.
    pub frequencies_rad_s: Vec<f64>,
    /// The natural frequency of roll, with sway and yaw free.
    pub natural_frequency_rad_s: Option<f64>,
    pub coefficients: Vec<Coefficient>,
    pub headings: Vec<Heading>,
    pub coupling: Option<CoupledModel>,
    pub skipped: Vec<Skipped>,
}

/// Where the coefficients come from.
#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    Strip,
    Wamit,
}

/// A mode of motion other than surge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Motion {
    Sway,
    Heave,
    Roll,
    Pitch,
    Yaw,
}

impl Motion {
    pub const ALL: [Self; 5] = [Self::Sway, Self::Heave, Self::Roll, Self::Pitch, Self::Yaw];

    /// Its row in the matrices and the forces.
    fn index(self) -> usize {
        match self {
            Self::Sway => SWAY,
            Self::Heave => HEAVE,
            Self::Roll => ROLL,
            Self::Pitch => PITCH,
            Self::Yaw => YAW,
        }
    }

    /// Its customary number, which counts from 1 for surge.
    pub fn number(self) -> usize {
        self.index() + 1
    }

    pub fn is_rotation(self) -> bool {
        matches!(self, Self::Roll | Self::Pitch | Self::Yaw)
    }

    /// A symmetric hull couples the vertical modes with each other, and the lateral modes with
    /// each other.
    fn is_vertical(self) -> bool {
        matches!(self, Self::Heave | Self::Pitch)
    }
}

impl Modes {
    /// From each mode's complex amplitudes over frequency. Rotations are scaled by `per_radian`.
    fn of(values: &dyn Fn(Motion) -> Vec<Option<Complex>>, per_radian: f64) -> Self {
        let harmonic = |motion: Motion| {
            let scale = if motion.is_rotation() {
                per_radian
            } else {
                1.0
            };
            let mut amplitude = Vec::new();
            let mut phase_deg = Vec::new();
            for value in values(motion) {
                amplitude.push(value.map(|value| value.norm() * scale));
                phase_deg.push(value.map(|value| value.arg().to_degrees()));
            }
            Harmonic {
                amplitude,
                phase_deg,
            }
        };
        Self {
            sway: harmonic(Motion::Sway),
            heave: harmonic(Motion::Heave),
            roll: harmonic(Motion::Roll),
            pitch: harmonic(Motion::Pitch),
            yaw: harmonic(Motion::Yaw),
        }
    }

    pub fn get(&self, motion: Motion) -> &Harmonic {
        match motion {
            Motion::Sway => &self.sway,
            Motion::Heave => &self.heave,
            Motion::Roll => &self.roll,
            Motion::Pitch => &self.pitch,
            Motion::Yaw => &self.yaw,
        }
    }
}

fn rolling(case: &Case) -> Result<Rolling> {
    if !case.ship().is_stable_upright()? {
        let problem = "the ship is not stable upright, so she has no linear roll";
        return Err(Error::not_applicable("ship.gm_m", problem));
    }
    let ship = coefficients::rolling_ship(case.ship())?;
    let (natural_frequency, _) =
        roll_period::natural_frequency_by(case.ship(), PeriodMethod::Reduced3Dof)?;
    let viscous_damping = if case.has("damping") {
        let tuned = case.with("period.natural_frequency_rad_s", natural_frequency)?;
        let given_amplitude = case.settings().seakeeping.amplitude_deg;
        let amplitude = given_amplitude
            .unwrap_or(DEFAULT_AMPLITUDE_DEG)
            .to_radians();
        let total = roll_damping::damping(tuned.ship())?.harmonic(natural_frequency * amplitude);
        ship.viscous_damping(natural_frequency, total)
    } else {
        case.warn(
            "The scenario has no [damping], so roll has wave damping only, and its resonant \
             response is far too high.",
        );
        0.0
    };
    Ok(Rolling {
        ship,
        natural_frequency,
        viscous_damping,
        keeping: coefficients::course_keeping(case.ship())?,
    })
}

/// Checks that the scenario has what the responses in heave and pitch need.
fn check_vertical(case: &Case) -> Result<()> {
    coefficients::check_modes(case.ship(), &VERTICAL)?;
    case.ship().hull()?;
    Ok(())
}

pub fn perform(case: &Case, _: &Work) -> Result<Seakeeping> {
    let ship = coefficients::heaving_ship(case.ship())?;
    coefficients::warn_of_speed(case.ship())?;
    let mut skipped = Vec::new();
    let rolling = if_applicable("sway, roll and yaw responses", &mut skipped, rolling(case))?;
    let vertical = if_applicable(
        "heave and pitch responses",
        &mut skipped,
        check_vertical(case),
    )?;

    let natural_frequency = rolling.as_ref().map(|rolling| rolling.natural_frequency);
    let wanted = Wanted::of(case, natural_frequency, ship.source.band())?;
    let study = Study {
        ship: &ship,
        rolling: rolling.as_ref(),
        has_vertical: vertical.is_some(),
        speed: case.ship().speed(),
        slowest_encounter: coefficients::slowest_encounter(case.ship(), &ship)?,
    };
    let headings_deg = match &case.settings().seakeeping.headings_deg {
        Some(given) => given.clone(),
        None => DEFAULT_HEADINGS_DEG
            .into_iter()
            .filter(|heading| ship.source.covers(Direction::of(heading.to_radians())))
            .collect(),
    };
    let mut headings = Vec::new();
    for heading_deg in headings_deg {
        let frequencies = wanted.on_course(case, study.course(heading_deg));
        headings.push(study.heading(case, heading_deg, frequencies)?);
    }
    let method = if coefficients::are_imported(case.ship()) {
        Method::Wamit
    } else {
        Method::Strip
    };
    let coupling = if case.ship().is_stable_upright()? {
        coupling::describe(case)?
    } else {
        case.warn(format!(
            "GM is {:.3} m, so the ship is not stable upright. The responses are those of a ship \
             that is held upright.",
            case.ship().signed_gm()?
        ));
        None
    };
    Ok(Seakeeping {
        method,
        speed_kn: case.settings().ship.speed_kn.unwrap_or(0.0),
        frequencies_rad_s: wanted.frequencies().to_vec(),
        natural_frequency_rad_s: natural_frequency,
        coefficients: study.coefficients(wanted.frequencies()),
        headings,
        coupling,
        skipped,
    })
}
