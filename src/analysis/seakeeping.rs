//! `seakeeping`: hydrodynamic coefficients and linear responses.

use super::coupling::{self, CoupledModel};
use super::work::Work;
use super::{Skipped, if_possible};
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, HEAVE, Incident, PITCH, ROLL, SWAY, YAW};
use crate::input::case::Case;
use crate::numerics::{Complex, distinct, spaced};
use crate::sea::{Course, encounter_frequency, wave_frequency};
use crate::ship::seakeeping::{self, VERTICAL};
use serde::Serialize;

/// One entry of the matrices about G, in SI units, with each frequency taken as the encounter frequency.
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
    /// Of a motion, in metres or degrees; of a force, in SI units.
    pub amplitude: Vec<Option<f64>>,
    /// The lead on the crest amidships.
    pub phase_deg: Vec<Option<f64>>,
}

/// One of each for every mode but surge.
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
    /// `strip` or `wamit`.
    pub method: &'static str,
    pub speed_kn: f64,
    pub frequencies_rad_s: Vec<f64>,
    /// Of roll, with sway and yaw free.
    pub natural_frequency_rad_s: Option<f64>,
    pub coefficients: Vec<Coefficient>,
    pub headings: Vec<Heading>,
    pub coupling: Option<CoupledModel>,
    pub skipped: Vec<Skipped>,
}

impl Modes {
    pub const NAMES: [&str; 5] = ["sway", "heave", "roll", "pitch", "yaw"];

    fn of(rows: &[[Option<Complex>; 5]], per_radian: f64) -> Self {
        let [sway, heave, roll, pitch, yaw] = std::array::from_fn(|i| Harmonic {
            amplitude: rows
                .iter()
                .map(|row| Some(row[i]?.norm() * if i < 2 { 1.0 } else { per_radian }))
                .collect(),
            phase_deg: rows
                .iter()
                .map(|row| Some(row[i]?.arg().to_degrees()))
                .collect(),
        });
        Self {
            sway,
            heave,
            roll,
            pitch,
            yaw,
        }
    }

    pub fn all(&self) -> [&Harmonic; 5] {
        [&self.sway, &self.heave, &self.roll, &self.pitch, &self.yaw]
    }
}

/// The ship with its roll inertia, its natural frequency, and the roll damping that waves do not account for.
fn rolling(case: &Case) -> Result<(seakeeping::Seakeeping, f64, f64)> {
    let ship = case.seakeeping(true)?;
    let natural = case
        .natural_frequency_by(crate::input::settings::PeriodMethod::Reduced3Dof)?
        .0;
    if !case.has("damping") {
        case.warn(
            "The scenario has no [damping], so roll has wave damping only, and its resonant response is far too high.",
        );
        return Ok((ship, natural, 0.0));
    }
    let tuned = case.with("period.natural_frequency_rad_s", natural)?;
    let rate = natural
        * case
            .settings
            .seakeeping
            .amplitude_deg
            .unwrap_or(10.0)
            .to_radians();
    let viscous = ship.viscous_damping(natural, tuned.damping()?.harmonic(rate));
    Ok((ship, natural, viscous))
}

pub fn perform(case: &Case, _: &Work) -> Result<Seakeeping> {
    let (section, ship, speed, mut skipped) = (
        &case.settings.seakeeping,
        case.seakeeping(false)?,
        case.speed(),
        Vec::new(),
    );
    case.warn_of_speed()?;
    let lateral = if_possible(
        case,
        "sway, roll and yaw responses".into(),
        &mut skipped,
        rolling(case),
    )?;
    let floats = case
        .check_modes(&VERTICAL)
        .and_then(|()| case.hull().map(drop));
    let vertical = if_possible(
        case,
        "heave and pitch responses".into(),
        &mut skipped,
        floats,
    )?;
    let (natural, [lowest, highest]) = (lateral.as_ref().map(|found| found.1), ship.source.band());
    let (usual, slowest) = (
        wave_frequency(case.length()?),
        case.slowest_encounter(&ship)?,
    );
    let near = natural
        .into_iter()
        .flat_map(|natural| spaced(0.88, 1.12, 12).map(move |share| share * natural));
    let wide = spaced(
        (0.2 * usual).max(lowest),
        (3.0 * usual).max(1.6 * natural.unwrap_or(0.0)).min(highest),
        76,
    );
    let frequencies = section
        .frequencies_rad_s
        .clone()
        .unwrap_or_else(|| distinct(wide.chain(near)));
    let known = |frequency: f64, encounter: f64| {
        (lowest..=highest).contains(&frequency) && encounter.abs() >= slowest
    };
    let matrices: Vec<_> = frequencies
        .iter()
        .map(|&w| known(w, w).then(|| ship.radiation(w, speed)))
        .collect();
    let pairs = [SWAY, HEAVE, ROLL, PITCH, YAW]
        .into_iter()
        .flat_map(|i| (1..6).filter(move |j| i % 2 == j % 2).map(move |j| (i, j)));
    let coefficient = |(i, j): (usize, usize)| Coefficient {
        modes: [i + 1, j + 1],
        added_mass: matrices
            .iter()
            .map(|matrix| Some(matrix.as_ref()?[(i, j)].re))
            .collect(),
        damping: matrices
            .iter()
            .zip(&frequencies)
            .map(|(matrix, w)| Some(-w * matrix.as_ref()?[(i, j)].im))
            .collect(),
    };
    let covered = |heading: &f64| ship.source.covers(Direction::of(heading.to_radians()));
    let headings = section
        .headings_deg
        .clone()
        .unwrap_or_else(|| [180.0, 135.0, 90.0].into_iter().filter(covered).collect());
    let at_heading = |&heading_deg: &f64| {
        let course = Course {
            speed,
            heading: heading_deg.to_radians(),
        };
        case.check_heading(&ship, course.heading)?;
        let met = |&frequency: &f64| Incident {
            frequency,
            encounter: encounter_frequency(frequency, course),
            speed,
            direction: course.direction(),
        };
        let waves: Vec<Incident> = frequencies.iter().map(met).collect();
        let forces = |wave: &Incident| {
            let all = known(wave.frequency, wave.encounter).then(|| ship.excitation(*wave));
            std::array::from_fn(|i| Some(all?[i + 1]))
        };
        let responses = |&wave: &Incident| {
            let known = known(wave.frequency, wave.encounter);
            let up = vertical
                .filter(|()| known)
                .and_then(|()| ship.vertical_response(wave));
            let aside = lateral
                .as_ref()
                .filter(|_| known)
                .and_then(|(ship, _, viscous)| ship.lateral_response(wave, *viscous));
            std::array::from_fn(|i| {
                if i % 2 == 0 {
                    Some(aside?[i / 2])
                } else {
                    Some(up?[i / 2])
                }
            })
        };
        if waves
            .iter()
            .any(|wave| !known(wave.frequency, wave.encounter))
        {
            case.warn(format!("Values are left out for waves outside {lowest:.3} to {highest:.3} rad/s, and for those met at less than {slowest:.3} rad/s."));
        }
        Ok(Heading {
            heading_deg,
            encounter_frequencies_rad_s: waves.iter().map(|wave| wave.encounter).collect(),
            forces: Modes::of(&waves.iter().map(forces).collect::<Vec<_>>(), 1.0),
            responses: Modes::of(
                &waves.iter().map(responses).collect::<Vec<_>>(),
                1f64.to_degrees(),
            ),
        })
    };
    Ok(Seakeeping {
        method: if case.imports_coefficients() {
            "wamit"
        } else {
            "strip"
        },
        speed_kn: case.settings.ship.speed_kn.unwrap_or(0.0),
        natural_frequency_rad_s: natural,
        coefficients: pairs.map(coefficient).collect(),
        headings: headings.iter().map(at_heading).collect::<Result<_>>()?,
        coupling: coupling::describe(case)?,
        frequencies_rad_s: frequencies,
        skipped,
    })
}
