//! The signals that the waves and the gusts give the rigid body.
//!
//! The pressure on the stations holds an estimate of each linear wave force. That estimate is taken
//! off the true force, so that small waves give the linear response and nothing counts twice.

use super::equations::{HeldMotion, SIGNALS, Sideways, Signals};
use super::steering::{Helm, in_all_modes};
use super::sway_yaw::LateralSignals;
use crate::assembly::WaveSignals;
use crate::constants::GRAVITY;
use crate::coupled::forces::ForcesInputs;
use crate::coupled::vertical::{Stations, along_ship};
use crate::environment::BeamWind;
use crate::hull::hydrodynamics::{Approach, Forces, HEAVE, Incident, PITCH, ROLL, SWAY, YAW};
use crate::numerics::resampling::Values;
use crate::numerics::{Complex, sinc};
use crate::sea::wave_number;
use crate::ship::body_exact::BodyExact;
use crate::ship::body_exact::pressure::{BodyForces, LinearPart, Water};
use crate::ship::lateral::{CourseKeeping, Lateral};
use crate::ship::radiation::{centre_from_amidships, lateral_inertia};
use crate::ship::seakeeping::{Seakeeping, shift};
use crate::ship::vertical_radiation::{Known, VerticalRadiation};
use crate::ship::workshop::{HeeledInputs, MemoryInputs};
use crate::store::Kept;
use std::sync::Arc;

/// Below this phase the series of [`mean_slope`] is exact to rounding, and its closed form is not.
const SMALL_PHASE: f64 = 1e-2;

pub(super) struct BodySignals {
    pub tables: Arc<BodyExact>,
    pub forces: Kept<ForcesInputs>,
    pub stations: Stations,
    /// The x of each signal of slope, from amidships.
    pub slope_positions: Vec<f64>,
    /// That with which the pressure on the stations decays.
    pub wave_number: f64,
    /// The source of the forces in heave and pitch.
    pub vertical: Seakeeping,
    pub is_by_strips: bool,
    /// That of the others, where it is not the same.
    pub lateral: Option<Seakeeping>,
    pub heeled: Kept<HeeledInputs>,
    pub radiation: VerticalRadiation,
    pub keeping: CourseKeeping,
    /// There is neither where sway and yaw are held.
    pub helm: Option<Helm>,
    pub lateral_memory: Option<Kept<MemoryInputs>>,
    pub wind: Option<BeamWind>,
}

/// The slope of the straight line that fits exp(−i·`number`·x) best over a span about x = 0.
fn mean_slope(number: f64, span: f64) -> Complex {
    let phase = 0.5 * number * span;
    let share = if phase.abs() < SMALL_PHASE {
        1.0 - 0.1 * phase * phase
    } else {
        3.0 * (sinc(phase) - phase.cos()) / (phase * phase)
    };
    Complex::new(0.0, -number * share)
}

impl BodySignals {
    pub fn lateral(&self) -> &Seakeeping {
        self.lateral.as_ref().unwrap_or(&self.vertical)
    }

    fn weight(&self) -> f64 {
        self.vertical.mass * GRAVITY
    }

    /// Fills in the gains of the elevations, and then of the slopes.
    fn surface(&self, wave: Incident, gains: &mut [Complex]) {
        let (elevations, slopes) = gains.split_at_mut(self.tables.elevations());
        along_ship(
            self.stations.level(wave).into(),
            wave,
            &self.forces.stations,
            elevations,
        );
        let across = wave_number(wave.frequency) * wave.direction.sin;
        let slope = mean_slope(across, self.stations.breadth) * self.stations.resolved(wave);
        along_ship(slope, wave, &self.slope_positions, slopes);
    }

    fn on_stations(&self, wave: Incident) -> LinearPart {
        let mut gains = vec![Complex::default(); self.count() - SIGNALS];
        self.surface(wave, &mut gains);
        let (elevations, slopes) = gains.split_at(self.tables.elevations());
        self.tables
            .linear_part(Water { elevations, slopes }, self.wave_number)
    }

    /// The water's velocity across the ship at half her draught, as a straight line along her.
    fn water_velocities(&self, wave: Incident, length: f64) -> [Complex; 2] {
        let number = wave_number(wave.frequency);
        let along = number * wave.direction.cos;
        let amidships = wave.frequency * wave.direction.sin * (-number * self.keeping.depth).exp();
        let at_g = Complex::from_polar(amidships, -along * centre_from_amidships(&self.vertical).x);
        [
            at_g * sinc(0.5 * along * length),
            at_g * mean_slope(along, length),
        ]
    }

    /// Adds what sway and yaw need. The roll moment that is left with them free is in `Heeling`.
    fn add_lateral(&self, wave: Incident, forces: &Forces, signals: &mut Signals<Complex>) {
        let equations = Lateral::new(self.lateral(), self.keeping, wave, forces);
        let encounter = equations.encounter();
        let motion = equations.without_roll();
        let (Some(helm), Some(memory)) = (&self.helm, &self.lateral_memory) else {
            signals.held = HeldMotion {
                sway_acceleration: -encounter.powi(2) * motion.sway,
                yaw_acceleration: -encounter.powi(2) * motion.yaw,
            };
            return;
        };
        // These are the wave's forces, those that make up for the memory's error, and those with
        // which the wave filter cancels the helm's.
        let inertia = lateral_inertia(memory, self.lateral(), encounter, wave.speed);
        let impedance = helm.impedance(encounter) - inertia * Complex::from(encounter.powi(2));
        let driving = (impedance * in_all_modes(motion)).unscale(self.weight());
        signals.upright.sway += driving[SWAY];
        signals.upright.roll += driving[ROLL];

        let [water_velocity, water_gradient] = self.water_velocities(wave, helm.length);
        // Sway grows without bound as the encounter slows, and is then part of the mean track.
        let swaying = encounter.powi(2) / (encounter.powi(2) + helm.track_rate.powi(2));
        signals.lateral = LateralSignals {
            water_velocity,
            water_gradient,
            track: helm.track_rate * swaying * motion.sway,
            yaw_moment: driving[YAW],
            sway_rate: Complex::new(0.0, encounter) * motion.sway,
            yaw: motion.yaw,
            yaw_rate: Complex::new(0.0, encounter) * motion.yaw,
        };
    }

    /// The forces are in SI units about G.
    fn signals(
        &self,
        wave: Incident,
        vertical: &Forces,
        lateral: &Forces,
        heeled: &Forces,
    ) -> Values {
        let weight = self.weight();
        let LinearPart {
            upright,
            heeled_roll,
        } = self.on_stations(wave);
        let zeros = [Complex::default(); SIGNALS];
        let mut signals = Signals {
            upright: BodyForces {
                sway: -upright.sway,
                heave: vertical[HEAVE] / weight - upright.heave,
                roll: -upright.roll,
                pitch: vertical[PITCH] / weight - upright.pitch,
            },
            heeled: Sideways {
                sway: heeled[SWAY] / weight,
                roll: heeled[ROLL] / weight - heeled_roll,
            },
            held: HeldMotion::read(&zeros),
            lateral: LateralSignals::read(&zeros),
        };
        if wave.direction.sin != 0.0 {
            self.add_lateral(wave, lateral, &mut signals);
        }
        signals.to_vec()
    }
}

impl WaveSignals for BodySignals {
    fn count(&self) -> usize {
        SIGNALS + self.tables.elevations() + self.tables.slopes()
    }

    fn only_stiffens(&self, signal: usize) -> bool {
        (BodyForces::LEN..BodyForces::LEN + Sideways::LEN).contains(&signal)
    }

    fn costly_count(&self) -> usize {
        SIGNALS
    }

    fn costly_gains(&self, frequencies: &[f64], approach: Approach) -> Vec<Values> {
        let vertical = self.vertical.excitations(frequencies, approach);
        let other = (self.lateral.as_ref()).map(|source| source.excitations(frequencies, approach));
        let lateral = other.as_ref().unwrap_or(&vertical);
        let heeled =
            (self.heeled).excitations(frequencies, approach, &|wave| self.stations.level(wave));
        let to_g = shift(centre_from_amidships(&self.vertical)).transpose();
        let known = Known {
            tables: &self.tables,
            body: &self.vertical,
            heeled: &self.heeled,
            is_by_strips: self.is_by_strips,
        };
        let signals = |(index, &frequency): (usize, &f64)| {
            let wave = approach.wave(frequency);
            let heeled = to_g * heeled[index];
            let more = (self
                .radiation
                .making_up(&known, wave, &vertical[index], &heeled))
            .unwrap_or_default();
            self.signals(
                wave,
                &(vertical[index] + more),
                &lateral[index],
                &(heeled + more),
            )
        };
        frequencies.iter().enumerate().map(signals).collect()
    }

    fn gains(&self, wave: Incident, gains: &mut [Complex]) {
        self.surface(wave, &mut gains[SIGNALS..]);
    }

    /// The gust's moment in `Heeling` is that about half the draught, and here becomes that about G.
    fn gust_gains(&self) -> Vec<(usize, f64)> {
        let (Some(helm), Some(wind)) = (&self.helm, &self.wind) else {
            return Vec::new();
        };
        let force = -2.0 * wind.force / (wind.speed * self.weight());
        vec![
            (BodyForces::INDEX.sway, force),
            (BodyForces::INDEX.roll, force * helm.lever),
        ]
    }
}
