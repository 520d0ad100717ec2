//! `seakeeping`: hydrodynamic coefficients and linear responses.

use super::coupling::{self, CoupledModel};
use super::skipping::{Skipped, if_applicable};
use super::work::Work;
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, Forces, HEAVE, Incident, PITCH, ROLL, SWAY, YAW};
use crate::input::case::Case;
use crate::numerics::{Complex, distinct, spaced};
use crate::sea::{Course, encounter_frequency, wave_frequency};
use crate::ship::coefficients;
use crate::ship::methods::PeriodMethod;
use crate::ship::roll_damping;
use crate::ship::roll_period;
use crate::ship::seakeeping::{self, VERTICAL};
use serde::Serialize;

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
    pub encounter_frequencies_rad_s: Vec<f64>,
    pub forces: Modes,
    pub responses: Modes,
}

#[derive(Serialize)]
pub struct Seakeeping {
    pub method: Method,
    pub speed_kn: f64,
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

/// What the responses in sway, roll and yaw need.
struct Lateral {
    /// The ship with its roll inertia.
    ship: seakeeping::Seakeeping,
    natural_frequency: f64,
    /// The roll damping that waves do not account for.
    viscous_damping: f64,
}

fn lateral(case: &Case) -> Result<Lateral> {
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
    Ok(Lateral {
        ship,
        natural_frequency,
        viscous_damping,
    })
}

/// Checks that the scenario has what the responses in heave and pitch need.
fn check_vertical(case: &Case) -> Result<()> {
    coefficients::check_modes(case.ship(), &VERTICAL)?;
    case.ship().hull()?;
    Ok(())
}

/// Frequencies about that of a wave as long as the ship, within the `band` of the coefficients, and
/// closer ones that resolve the roll resonance.
fn default_frequencies(ship_wave: f64, natural: Option<f64>, band: [f64; 2]) -> Vec<f64> {
    const STEPS: usize = 76;
    const STEPS_AT_RESONANCE: usize = 12;
    let [lowest, highest] = band;
    let from = (0.2 * ship_wave).max(lowest);
    let past_resonance = 1.6 * natural.unwrap_or(0.0);
    let to = (3.0 * ship_wave).max(past_resonance).min(highest);
    let mut frequencies: Vec<f64> = spaced(from, to, STEPS).collect();
    if let Some(natural) = natural {
        frequencies.extend(spaced(0.88, 1.12, STEPS_AT_RESONANCE).map(|share| share * natural));
    }
    distinct(frequencies)
}

/// The ship at its speed, and the frequencies at which it is examined.
struct Study<'a> {
    ship: &'a seakeeping::Seakeeping,
    lateral: Option<&'a Lateral>,
    has_vertical: bool,
    speed: f64,
    frequencies: &'a [f64],
    /// The lowest encounter frequency at which the coefficients hold.
    slowest_encounter: f64,
}

impl Study<'_> {
    fn is_known(&self, frequency: f64, encounter: f64) -> bool {
        let [lowest, highest] = self.ship.source.band();
        (lowest..=highest).contains(&frequency) && encounter.abs() >= self.slowest_encounter
    }

    /// The added mass and damping of each pair of modes that is coupled.
    fn coefficients(&self) -> Vec<Coefficient> {
        let mut matrices = Vec::new();
        for &frequency in self.frequencies {
            let is_known = self.is_known(frequency, frequency);
            matrices.push(is_known.then(|| self.ship.radiation(frequency, self.speed)));
        }
        let mut coefficients = Vec::new();
        for force in Motion::ALL {
            for motion in Motion::ALL {
                if force.is_vertical() != motion.is_vertical() {
                    continue;
                }
                let mut added_mass = Vec::new();
                let mut damping = Vec::new();
                for (matrix, frequency) in matrices.iter().zip(self.frequencies) {
                    // An entry is A − i·B/ω.
                    let entry = matrix.map(|matrix| matrix[(force.index(), motion.index())]);
                    added_mass.push(entry.map(|entry| entry.re));
                    damping.push(entry.map(|entry| -frequency * entry.im));
                }
                coefficients.push(Coefficient {
                    modes: [force.number(), motion.number()],
                    added_mass,
                    damping,
                });
            }
        }
        coefficients
    }

    /// The exciting forces of each of the waves that the coefficients cover.
    fn forces(&self, waves: &[Option<Incident>]) -> Modes {
        let forces: Vec<_> = waves
            .iter()
            .map(|wave| wave.map(|wave| self.ship.excitation(wave)))
            .collect();
        let in_mode = |motion: Motion| {
            let component = |all: &Option<Forces>| all.map(|all| all[motion.index()]);
            forces.iter().map(component).collect()
        };
        Modes::of(&in_mode, 1.0)
    }

    /// The motions in each of the waves that the coefficients cover.
    fn responses(&self, waves: &[Option<Incident>]) -> Modes {
        let mut vertical = vec![None; waves.len()];
        let mut lateral = vec![None; waves.len()];
        for (index, &wave) in waves.iter().enumerate() {
            let Some(wave) = wave else { continue };
            if self.has_vertical {
                vertical[index] = self.ship.vertical_response(wave);
            }
            if let Some(rolling) = self.lateral {
                lateral[index] = rolling.ship.lateral_response(wave, rolling.viscous_damping);
            }
        }
        let response = |motion: Motion, wave: usize| {
            Some(match motion {
                Motion::Heave => vertical[wave]?[0],
                Motion::Pitch => vertical[wave]?[1],
                Motion::Sway => lateral[wave]?[0],
                Motion::Roll => lateral[wave]?[1],
                Motion::Yaw => lateral[wave]?[2],
            })
        };
        let in_mode = |motion| {
            (0..waves.len())
                .map(|wave| response(motion, wave))
                .collect()
        };
        Modes::of(&in_mode, 1f64.to_degrees())
    }

    fn heading(&self, case: &Case, heading_deg: f64) -> Result<Heading> {
        let course = Course {
            speed: self.speed,
            heading: heading_deg.to_radians(),
        };
        coefficients::check_heading(self.ship, course.heading)?;
        let mut encounter_frequencies = Vec::new();
        let mut waves = Vec::new();
        for &frequency in self.frequencies {
            let encounter = encounter_frequency(frequency, course);
            encounter_frequencies.push(encounter);
            waves.push(self.is_known(frequency, encounter).then(|| Incident {
                frequency,
                encounter,
                speed: self.speed,
                direction: course.direction(),
            }));
        }
        if waves.iter().any(Option::is_none) {
            let [lowest, highest] = self.ship.source.band();
            case.warn(format!(
                "Values are left out for waves outside {lowest:.3} to {highest:.3} rad/s, and for \
                 those met at less than {:.3} rad/s.",
                self.slowest_encounter
            ));
        }
        Ok(Heading {
            heading_deg,
            encounter_frequencies_rad_s: encounter_frequencies,
            forces: self.forces(&waves),
            responses: self.responses(&waves),
        })
    }
}

pub fn perform(case: &Case, _: &Work) -> Result<Seakeeping> {
    let section = &case.settings().seakeeping;
    let ship = coefficients::seakeeping(case.ship())?;
    coefficients::warn_of_speed(case.ship())?;
    let mut skipped = Vec::new();
    let name = "sway, roll and yaw responses".to_owned();
    let lateral = if_applicable(&name, &mut skipped, lateral(case))?;
    let name = "heave and pitch responses".to_owned();
    let vertical = if_applicable(&name, &mut skipped, check_vertical(case))?;

    let natural_frequency = lateral.as_ref().map(|lateral| lateral.natural_frequency);
    let ship_wave = wave_frequency(case.ship().length()?);
    let frequencies = match &section.frequencies_rad_s {
        Some(given) => given.clone(),
        None => default_frequencies(ship_wave, natural_frequency, ship.source.band()),
    };
    let study = Study {
        ship: &ship,
        lateral: lateral.as_ref(),
        has_vertical: vertical.is_some(),
        speed: case.ship().speed(),
        frequencies: &frequencies,
        slowest_encounter: coefficients::slowest_encounter(case.ship(), &ship)?,
    };
    let coefficients = study.coefficients();
    let headings_deg = match &section.headings_deg {
        Some(given) => given.clone(),
        None => DEFAULT_HEADINGS_DEG
            .into_iter()
            .filter(|heading| ship.source.covers(Direction::of(heading.to_radians())))
            .collect(),
    };
    let mut headings = Vec::new();
    for heading_deg in headings_deg {
        headings.push(study.heading(case, heading_deg)?);
    }
    let method = if coefficients::are_imported(case.ship()) {
        Method::Wamit
    } else {
        Method::Strip
    };
    Ok(Seakeeping {
        method,
        speed_kn: case.settings().ship.speed_kn.unwrap_or(0.0),
        frequencies_rad_s: frequencies,
        natural_frequency_rad_s: natural_frequency,
        coefficients,
        headings,
        coupling: coupling::describe(case)?,
        skipped,
    })
}
