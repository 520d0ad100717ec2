//! Heave and pitch for the coupled model: their inertia and damping, and the signals that waves give them.

use super::expansion::Hydrostatics;
use super::{Case, Waves};
use crate::constants::GRAVITY;
use crate::dynamics::coupled::{self, FORCES, WAVES};
use crate::dynamics::roll::RollParameters;
use crate::dynamics::{Dynamics, Model};
use crate::error::Result;
use crate::hull::hydrodynamics::{Direction, Incident};
use crate::input::settings::CouplingModel;
use crate::numerics::{Complex, largest, sinc};
use crate::sea::{encounter_frequency, wave_number};
use crate::ship::restoring::Restoring;
use crate::ship::seakeeping::{Seakeeping, VERTICAL};
use nalgebra::{Matrix2, Matrix4};
use num_dual::Dual64;
use std::sync::Arc;

/// What the coupled model has beyond the roll equation.
pub struct Coupling {
    pub hydrostatics: Arc<Hydrostatics>,
    /// In newtons.
    pub weight: f64,
    /// In SI units.
    pub inertia: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    /// The frequency at which those were computed, unless both are typed.
    pub frequency: Option<f64>,
    /// The highest frequency of free heave and pitch.
    pub fastest: f64,
    pub(super) length: f64,
    breadth: f64,
    /// There is none where all that it would give is typed.
    ship: Option<Seakeeping>,
}

impl Coupling {
    /// The number of signals that the model reads.
    pub fn signals(&self) -> usize {
        WAVES + self.hydrostatics.stations.len() + self.hydrostatics.typed.len()
    }

    /// The model's coefficients with this roll equation.
    pub(super) fn coefficients(&self, roll: &RollParameters) -> Vec<f64> {
        let mobility = (self.inertia / self.weight)
            .try_inverse()
            .unwrap_or_else(Matrix2::zeros);
        coupled::coefficients(roll, mobility, self.damping / self.weight)
    }

    /// Fills in the gains of the linear forces and of the restoring's waves.
    pub fn gains(&self, wave: Incident, gains: &mut [Complex]) {
        let Hydrostatics {
            stations,
            typed,
            typed_forces,
            ..
        } = &*self.hydrostatics;
        let computed = self
            .ship
            .as_ref()
            .map(|ship| ship.excitation(wave))
            .unwrap_or_default();
        for (i, signal) in FORCES.into_iter().enumerate() {
            gains[signal] = typed_forces[i].unwrap_or(computed[VERTICAL[i]] / self.weight);
        }
        // A station feels the mean level across the ship, and no wave that is too short for the stations to follow.
        let number = wave_number(wave.frequency);
        let Direction { sin, cos } = wave.direction;
        let spacing = self.length / stations.len().max(1) as f64;
        let felt = sinc(0.5 * number * sin * self.breadth)
            * (-(0.5 * number * cos * spacing).powi(4)).exp();
        let elevations = stations
            .iter()
            .map(|x| Complex::from_polar(felt, -number * cos * x));
        gains[WAVES..]
            .iter_mut()
            .zip(elevations.chain(typed.iter().copied()))
            .for_each(|(gain, value)| *gain = value);
    }

    /// The rates of free heave and pitch about rest.
    fn eigenvalues(&self) -> Vec<Complex> {
        fn slopes(model: &impl Dynamics<6>, coefficients: &[f64]) -> Matrix4<f64> {
            let coefficients: Vec<Dual64> = coefficients.iter().map(|&c| c.into()).collect();
            let mut forcing = vec![Dual64::from(0.0); model.forcing_len()];
            model.force(
                &coefficients,
                &vec![0.0.into(); 2 * model.forcing_len()],
                &mut forcing,
            );
            let rates = [2, 3, 4, 5].map(|j| {
                model.rate(
                    &coefficients,
                    &forcing,
                    &std::array::from_fn(|i| Dual64::new(0.0, f64::from(i == j))),
                )
            });
            Matrix4::from_fn(|i, j| rates[j][i + 2].eps)
        }
        let coefficients = self.coefficients(&RollParameters::linear(0.0, 0.0));
        let matrix = match &self.hydrostatics.model {
            Model::Expanded(model) => slopes(model, &coefficients),
            Model::BodyExact(model) => slopes(model, &coefficients),
            Model::Roll(_) => Matrix4::zeros(),
        };
        let schur = matrix
            .iter()
            .all(|v| v.abs() < 1e50)
            .then(|| matrix.try_schur(1e-12, 500))
            .flatten();
        schur.map_or(vec![1.0.into()], |schur| {
            schur.complex_eigenvalues().as_slice().to_vec()
        })
    }
}

impl Case {
    pub fn is_coupled(&self) -> bool {
        self.settings
            .coupling
            .model
            .is_some_and(|model| model != CouplingModel::Roll)
    }

    /// The same case without heave and pitch.
    pub fn rolling_only(&self) -> Result<Self> {
        if self.is_coupled() {
            self.with("coupling.model", "roll")
        } else {
            Ok(self.clone())
        }
    }

    /// The calm-water curve that the limits of a coupled run are judged by.
    pub(super) fn coupled_restoring(&self, coupling: &Coupling) -> Result<Restoring> {
        match &coupling.hydrostatics.model {
            Model::Expanded(model) if !self.has_hull() => {
                let cubic = model
                    .forces
                    .coefficients
                    .iter()
                    .find(|c| c.term == crate::ship::expansion::Term::CUBIC_ROLL_STIFFNESS);
                Ok(Restoring::Polynomial {
                    c3: -cubic.map_or(0.0, |c| c.calm) / model.gm,
                    c5: 0.0,
                })
            }
            _ => self.calm_fit().map(Restoring::Fitted),
        }
    }

    fn radiation_frequency(&self, ship: &Seakeeping, waves: &Waves) -> Result<f64> {
        let stated = self.settings.coupling.frequency_rad_s;
        let wanted = stated.unwrap_or(match waves {
            Waves::Calm => (0.6 * GRAVITY / self.draught()?).sqrt(),
            Waves::Regular(wave) => wave.encounter.abs(),
            Waves::Irregular(sea) => {
                encounter_frequency(sea.spectrum.peak_frequency(), self.course()).abs()
            }
        });
        let frequency = wanted.max(self.slowest_encounter(ship)?);
        if frequency > wanted {
            self.warn(format!(
                "Added mass and damping do not hold at so slow an encounter, and are those at {frequency:.3} rad/s."
            ));
        } else if stated.is_none() && matches!(waves, Waves::Irregular(_)) {
            self.warn(format!("Added mass and damping are held at {frequency:.3} rad/s, at which the spectrum's peak is met. See coupling.frequency_rad_s."));
        }
        Ok(frequency)
    }

    /// The coupling of a scenario that has chosen a coupled model.
    pub fn coupling(&self, waves: &Waves) -> Result<Coupling> {
        let section = &self.settings.coupling;
        if self.has_hull()
            && self.restoring_method() != crate::input::settings::RestoringMethod::Hull
        {
            return Err(self.fault(
                "restoring",
                "the coupled model takes its restoring from the hull. Set restoring.method = \"hull\"",
            ));
        }
        if !self.has_hull() && self.has("restoring") {
            self.warn("The coupled model does not use the lever of [restoring]. Its cubic term is K_ppp in coupling.derivatives.");
        }
        let hydrostatics = self.hydrostatics()?;
        if matches!(waves, Waves::Irregular(_))
            && (!hydrostatics.typed.is_empty() || hydrostatics.typed_forces != [None; 2])
        {
            return Err(self.fault(
                "coupling.wave_terms",
                "coupling.wave_terms belong to one regular wave. Remove them, and give a hull",
            ));
        }
        let typed = [section.inertia, section.damping]
            .map(|given| given.map(|values| Matrix2::from_row_slice(&values)));
        let lacks_forces =
            hydrostatics.typed_forces.contains(&None) && !matches!(waves, Waves::Calm);
        let (mut ship, mut frequency, mut computed) = (None, None, [Matrix2::zeros(); 2]);
        if typed.contains(&None) || lacks_forces {
            if !self.has_hull() && !self.imports_coefficients() {
                return Err(self.fault(
                    "coupling",
                    "without a hull, give coupling.inertia, coupling.damping, and Z_w and M_w in coupling.wave_terms",
                ));
            }
            self.check_modes(&VERTICAL)?;
            self.warn_of_speed()?;
            let ship = ship.insert(self.seakeeping(false)?);
            if lacks_forces {
                self.check_band(ship, None)?;
            }
            let directions = match waves {
                Waves::Irregular(sea) => sea.directions(),
                _ => vec![crate::sea::spectrum::Ray::LONG_CRESTED; usize::from(lacks_forces)],
            };
            directions
                .iter()
                .try_for_each(|ray| self.check_heading(ship, self.course().heading + ray.angle))?;
            if typed.contains(&None) {
                let at = *frequency.insert(self.radiation_frequency(ship, waves)?);
                let all = ship.inertia(at, self.speed());
                let part = Matrix2::from_fn(|i, j| all[(VERTICAL[i], VERTICAL[j])]);
                computed = [part.map(|value| value.re), part.map(|value| -at * value.im)];
            }
        }
        let [inertia, damping] = [0, 1].map(|i| typed[i].unwrap_or(computed[i]));
        let (weight, length, breadth) = (self.weight()?, self.length()?, self.breadth()?);
        let coupling = Coupling {
            hydrostatics,
            weight,
            inertia,
            damping,
            frequency,
            fastest: 0.0,
            length,
            breadth,
            ship,
        };
        let rates = coupling.eigenvalues();
        let fastest = largest(rates.iter().map(|rate| rate.norm()));
        if fastest == 0.0 || rates.iter().any(|rate| rate.re > 1e-9 * fastest) {
            let problem = "heave and pitch are not stable in calm water with these coefficients. Check any that are typed, or raise coupling.frequency_rad_s";
            return Err(self.fault("coupling", problem));
        }
        Ok(Coupling {
            fastest,
            ..coupling
        })
    }
}
