//! Heave and pitch: their inertia and damping, and the signals that waves give them.

use super::constant::Constant;
use super::equations::LinearExcitation;
use super::forces::{self, ForcesInputs, Kind};
use crate::assembly::WaveSignals;
use crate::error::{Error, Result};
use crate::hull::hydrodynamics::{Approach, Forces, HEAVE, Incident, PITCH};
use crate::numerics::resampling::Values;
use crate::numerics::{Complex, sinc};
use crate::sea::wave_number;
use crate::sea::waves::Waves;
use crate::ship::description::ModelVersion;
use crate::ship::expansion::{Equation, Term};
use crate::ship::methods::{RestoringMethod, WaveForm};
use crate::ship::seakeeping::{Seakeeping, VERTICAL};
use crate::ship::{Ship, coefficients};
use crate::situation::Situation;
use crate::store::Kept;
use nalgebra::Vector2;

/// What the coupled model has beyond the roll equation.
pub struct Vertical {
    pub forces: Kept<ForcesInputs>,
    /// In newtons.
    pub weight: f64,
    pub radiation: Constant,
    stations: Stations,
    /// There is none where all that it would give is typed.
    seakeeping: Option<Seakeeping>,
    /// Whether each wave's forces are those that give it its true linear response, although the
    /// added mass and damping belong to another frequency.
    keeps_response: bool,
    /// Model version 1 works out the forces of every component, and tabulates none.
    is_tabulated: bool,
}

/// What the stations feel of a wave.
#[derive(Clone, Copy)]
pub(crate) struct Stations {
    pub breadth: f64,
    pub spacing: f64,
}

impl Stations {
    pub fn of(ship: &Ship, forces: &Kept<ForcesInputs>) -> Result<Self> {
        Ok(Self {
            breadth: ship.breadth()?,
            spacing: forces.inputs().length / forces.stations.len().max(1) as f64,
        })
    }

    /// The share that is left of a wave which may be too short for the stations to follow.
    pub fn resolved(&self, wave: Incident) -> f64 {
        let along = wave_number(wave.frequency) * wave.direction.cos;
        (-(0.5 * along * self.spacing).powi(4)).exp()
    }

    /// The share of its elevation by which a wave raises the mean level across the ship.
    pub fn level(&self, wave: Incident) -> f64 {
        let across = wave_number(wave.frequency) * wave.direction.sin;
        sinc(0.5 * across * self.breadth) * self.resolved(wave)
    }
}

/// Fills in the gains of something that has the complex amplitude `amidships`, at these positions.
pub(crate) fn along_ship(
    amidships: Complex,
    wave: Incident,
    positions: &[f64],
    gains: &mut [Complex],
) {
    let along = wave_number(wave.frequency) * wave.direction.cos;
    for (gain, x) in gains.iter_mut().zip(positions) {
        *gain = amidships * Complex::from_polar(1.0, -along * x);
    }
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
        let seakeeping = (lacks_radiation || lacks_forces)
            .then(|| seakeeping(situation, lacks_forces.then_some(waves)))
            .transpose()?;
        let is_corrected = ship.description().version > ModelVersion::FIRST;
        Ok(Self {
            weight: ship.weight()?,
            radiation: Constant::of(situation, waves, seakeeping.as_ref(), forces.stiffness)?,
            stations: Stations::of(ship, &forces)?,
            forces,
            seakeeping,
            keeps_response: is_corrected && !stated.has_constant_radiation(),
            is_tabulated: is_corrected,
        })
    }

    /// The force and moment under which the constant coefficients give a wave's true response.
    fn for_true_response(
        &self,
        wave: Incident,
        forces: Vector2<Complex>,
    ) -> Option<Vector2<Complex>> {
        let seakeeping = self.seakeeping.as_ref().filter(|_| self.keeps_response)?;
        let true_impedance = seakeeping.vertical_impedance(wave.encounter, wave.speed)?;
        let own =
            seakeeping.stiffness?.map(Complex::from) + self.radiation.impedance(wave.encounter);
        Some(own * true_impedance.lu().solve(&forces)?)
    }

    /// The signals of a wave that puts these forces on the ship.
    fn excitation(&self, wave: Incident, computed: Forces) -> LinearExcitation<Complex> {
        let computed = Vector2::new(computed[HEAVE], computed[PITCH]);
        let computed = self.for_true_response(wave, computed).unwrap_or(computed);
        LinearExcitation {
            heave_force: self.forces.heave_force.unwrap_or(computed[0] / self.weight),
            pitch_moment: self
                .forces
                .pitch_moment
                .unwrap_or(computed[1] / self.weight),
        }
    }

    /// The terms of an expansion that are linear in this wave, in SI units per metre of amplitude.
    pub fn wave_terms(&self, wave: Incident) -> Vec<(Term, Complex)> {
        let Kind::Expansion(expansion) = &self.forces.kind else {
            return Vec::new();
        };
        let mut gains = vec![Complex::default(); self.count()];
        self.all_gains(wave, &mut gains);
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

    fn costly_count(&self) -> usize {
        if self.is_tabulated {
            LinearExcitation::LEN
        } else {
            0
        }
    }

    fn costly_gains(&self, frequencies: &[f64], approach: Approach) -> Vec<Values> {
        let computed = match &self.seakeeping {
            Some(seakeeping) => seakeeping.excitations(frequencies, approach),
            None => vec![Forces::zeros(); frequencies.len()],
        };
        let signals =
            |(&frequency, forces)| self.excitation(approach.wave(frequency), forces).to_vec();
        frequencies.iter().zip(computed).map(signals).collect()
    }

    fn gains(&self, wave: Incident, gains: &mut [Complex]) {
        let forces = &self.forces;
        let (excitation, rest) = gains.split_at_mut(LinearExcitation::LEN);
        if !self.is_tabulated {
            excitation.copy_from_slice(&self.costly_gains(&[wave.frequency], wave.approach())[0]);
        }
        let (elevations, typed) = rest.split_at_mut(forces.stations.len());
        along_ship(
            self.stations.level(wave).into(),
            wave,
            &forces.stations,
            elevations,
        );
        typed.copy_from_slice(&forces.typed_gains);
    }
}

pub(crate) fn check_restoring(ship: &Ship) -> Result<()> {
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
pub(crate) fn seakeeping(situation: &Situation, exciting: Option<&Waves>) -> Result<Seakeeping> {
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
