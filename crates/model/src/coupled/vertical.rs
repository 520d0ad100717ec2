//! Heave and pitch: their inertia and damping, and the signals that waves give them.

use super::equations::{LinearExcitation, VerticalCoefficients, highest_frequency};
use super::forces::{self, ForcesInputs, Kind};
use crate::assembly::WaveSignals;
use crate::constants::GRAVITY;
use crate::error::{Error, Result};
use crate::hull::hydrodynamics::{HEAVE, Incident, PITCH};
use crate::numerics::{Complex, sinc};
use crate::sea::waves::Waves;
use crate::sea::{encounter_frequency, wave_number};
use crate::ship::description::ModelVersion;
use crate::ship::expansion::{Equation, Term};
use crate::ship::methods::{RestoringMethod, WaveForm};
use crate::ship::seakeeping::{Seakeeping, VERTICAL};
use crate::ship::{Ship, coefficients};
use crate::situation::Situation;
use crate::store::Kept;
use nalgebra::Matrix2;

/// In calm water the ship heaves at its natural frequency, whose square is about this share of g/d.
const HEAVE_FREQUENCY_FACTOR: f64 = 0.6;
/// A free motion grows when its rate passes this share of the highest frequency, which leaves room
/// for rounding where there is no damping.
const GROWTH: f64 = 1e-9;

/// What the coupled model has beyond the roll equation. The matrices are in SI units.
pub struct Vertical {
    pub forces: Kept<ForcesInputs>,
    /// In newtons.
    pub weight: f64,
    pub inertia: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    /// The frequency at which those were computed, unless both are typed.
    pub frequency: Option<f64>,
    /// The highest frequency of free heave and pitch.
    pub(super) fastest: f64,
    breadth: f64,
    /// There is none where all that it would give is typed.
    seakeeping: Option<Seakeeping>,
}

impl Vertical {
    pub fn new(situation: &Situation, waves: &Waves) -> Result<Self> {
        let ship = &situation.ship;
        let stated = &situation.coupling;
        check_restoring(ship)?;
        let forces = forces::of(ship, stated, &situation.forces)?;
        let typed_forces = [forces.heave_force, forces.pitch_moment];
        let has_wave_terms = !forces.typed_gains.is_empty() || typed_forces != [None; 2];
        if has_wave_terms && matches!(waves, Waves::Irregular(_)) {
            return Err(Error::bad_value(
                "coupling.wave_terms",
                "coupling.wave_terms belong to one regular wave. Remove them, and give a hull",
            ));
        }

        let lacks_radiation = stated.inertia.is_none() || stated.damping.is_none();
        let lacks_forces = typed_forces.contains(&None) && !matches!(waves, Waves::Calm);
        let mut vertical = Self {
            seakeeping: (lacks_radiation || lacks_forces)
                .then(|| seakeeping(situation, lacks_forces.then_some(waves)))
                .transpose()?,
            forces,
            weight: ship.weight()?,
            inertia: stated.inertia.unwrap_or_default(),
            damping: stated.damping.unwrap_or_default(),
            frequency: None,
            fastest: 0.0,
            breadth: ship.breadth()?,
        };
        if lacks_radiation && let Some(seakeeping) = &vertical.seakeeping {
            let frequency = radiation_frequency(situation, seakeeping, waves)?;
            // The complex inertia is the mass and the added mass, less i·damping/ωe.
            let all = seakeeping.inertia(frequency, ship.speed());
            let own = Matrix2::from_fn(|i, j| all[(VERTICAL[i], VERTICAL[j])]);
            vertical.inertia = stated.inertia.unwrap_or(own.map(|entry| entry.re));
            vertical.damping = (stated.damping).unwrap_or(own.map(|entry| -frequency * entry.im));
            vertical.frequency = Some(frequency);
        }
        vertical.fastest = vertical.highest_stable_frequency()?;
        Ok(vertical)
    }

    pub(super) fn coefficients(&self) -> VerticalCoefficients<f64> {
        VerticalCoefficients::new(self.inertia / self.weight, self.damping / self.weight)
    }

    fn highest_stable_frequency(&self) -> Result<f64> {
        let rates = self.coefficients().eigenvalues(self.forces.stiffness);
        let rates = rates.unwrap_or_default();
        let fastest = highest_frequency(&rates);
        if fastest == 0.0 || rates.iter().any(|rate| rate.re > GROWTH * fastest) {
            return Err(Error::bad_value(
                "coupling",
                "heave and pitch are not stable in calm water with these coefficients. Check any \
                 that are typed, or raise coupling.frequency_rad_s",
            ));
        }
        Ok(fastest)
    }

    /// The terms of an expansion that are linear in this wave, in SI units per metre of amplitude.
    pub fn wave_terms(&self, wave: Incident) -> Vec<(Term, Complex)> {
        let Kind::Expansion(expansion) = &self.forces.kind else {
            return Vec::new();
        };
        let mut gains = vec![Complex::default(); self.count()];
        self.gains(wave, &mut gains);
        let (excitation, signals) = LinearExcitation::split(&gains);

        let mut terms = Vec::new();
        for coefficient in &expansion.coefficients {
            let Some(by_station) = coefficient.passage.first() else {
                continue;
            };
            let term = coefficient.term;
            let gain = match (term.order(), term.equation, coefficient.signal) {
                (0, Equation::Heave, _) => excitation.heave_force,
                (0, _, _) => excitation.pitch_moment,
                (_, _, Some(signal)) => signals[signal],
                (_, _, None) => (by_station.iter().zip(signals))
                    .map(|(factor, elevation)| factor * elevation)
                    .sum(),
            };
            terms.push((term, gain * self.weight));
        }
        terms
    }
}

impl WaveSignals for Vertical {
    fn count(&self) -> usize {
        LinearExcitation::LEN + self.forces.stations.len() + self.forces.typed_gains.len()
    }

    fn gains(&self, wave: Incident, gains: &mut [Complex]) {
        let forces = &self.forces;
        let computed = match &self.seakeeping {
            Some(seakeeping) => seakeeping.excitation(wave),
            None => Default::default(),
        };
        let excitation = LinearExcitation {
            heave_force: forces.heave_force.unwrap_or(computed[HEAVE] / self.weight),
            pitch_moment: forces.pitch_moment.unwrap_or(computed[PITCH] / self.weight),
        };
        let (elevations, typed) = excitation.write(gains).split_at_mut(forces.stations.len());
        typed.copy_from_slice(&forces.typed_gains);

        // A station feels the mean level across the ship, and no wave that is too short for the
        // stations to follow.
        let number = wave_number(wave.frequency);
        let direction = wave.direction;
        let spacing = forces.inputs().length / forces.stations.len().max(1) as f64;
        let mean_across = sinc(0.5 * number * direction.sin * self.breadth);
        let resolved = (-(0.5 * number * direction.cos * spacing).powi(4)).exp();
        for (gain, x) in elevations.iter_mut().zip(&forces.stations) {
            *gain = Complex::from_polar(mean_across * resolved, -number * direction.cos * x);
        }
    }
}

fn check_restoring(ship: &Ship) -> Result<()> {
    let righting = &ship.description().righting;
    if ship.has_hull() && righting.method != RestoringMethod::Hull {
        return Err(Error::bad_value(
            "restoring",
            "the coupled model takes its restoring from the hull. Set restoring.method = \"hull\"",
        ));
    }
    if ship.description().version > ModelVersion::FIRST
        && righting.wave_form == Some(WaveForm::Grim)
    {
        ship.warn("The coupled models follow the true profile, so restoring.wave is not used.");
    }
    if !ship.has_hull() && righting.is_stated {
        ship.warn(
            "The coupled model does not use the lever of [restoring]. Its cubic term is K_ppp in \
             coupling.derivatives.",
        );
    }
    Ok(())
}

/// The source of what is not typed. It must know the forces of the `exciting` waves.
fn seakeeping(situation: &Situation, exciting: Option<&Waves>) -> Result<Seakeeping> {
    let ship = &situation.ship;
    if !ship.has_hull() && !coefficients::are_imported(ship) {
        return Err(Error::missing_with(
            "coupling",
            "without a hull, give coupling.inertia, coupling.damping, and Z_w and M_w in \
             coupling.wave_terms",
        ));
    }
    coefficients::check_modes(ship, &VERTICAL)?;
    coefficients::warn_of_speed(ship)?;
    let seakeeping = coefficients::seakeeping(ship)?;
    match exciting {
        Some(Waves::Regular(wave)) => {
            coefficients::check_band(ship, wave.frequency)?;
            coefficients::check_heading(&seakeeping, situation.heading)?;
        }
        Some(Waves::Irregular(sea)) => {
            for ray in sea.directions() {
                coefficients::check_heading(&seakeeping, situation.heading + ray.angle)?;
            }
        }
        Some(Waves::Calm) | None => {}
    }
    Ok(seakeeping)
}

/// The one frequency at which added mass and damping are taken.
fn radiation_frequency(
    situation: &Situation,
    seakeeping: &Seakeeping,
    waves: &Waves,
) -> Result<f64> {
    let ship = &situation.ship;
    let stated = situation.coupling.frequency;
    let wanted = match (stated, waves) {
        (Some(frequency), _) => frequency,
        (None, Waves::Calm) => (HEAVE_FREQUENCY_FACTOR * GRAVITY / ship.draught()?).sqrt(),
        (None, Waves::Regular(wave)) => wave.encounter.abs(),
        (None, Waves::Irregular(sea)) => {
            encounter_frequency(sea.spectrum.peak_frequency(), situation.course()).abs()
        }
    };
    let frequency = wanted.max(coefficients::slowest_encounter(ship, seakeeping)?);
    if frequency > wanted {
        ship.warn(format!(
            "Added mass and damping do not hold at so slow an encounter, and are those at \
             {frequency:.3} rad/s."
        ));
    } else if stated.is_none() && matches!(waves, Waves::Irregular(_)) {
        ship.warn(format!(
            "Added mass and damping are held at {frequency:.3} rad/s, at which the spectrum's peak \
             is met. See coupling.frequency_rad_s."
        ));
    }
    Ok(frequency)
}
