//! A model with the signals that the sea and the wind give it.

use crate::assembly::{Assembly, WaveSignals};
use crate::dynamics::{Model, Setting, State};
use crate::environment;
use crate::error::Result;
use crate::hull::hydrodynamics::Incident;
use crate::numerics::Complex;
use crate::passage::PassingWave;
use crate::roll::{self, Roll};
use crate::roll_equation::{Heeling, RollEquation};
use crate::sea::waves::Waves;
use crate::sea::{Course, encounter_frequency, wave_number};
use crate::ship::description::need;
use crate::ship::methods::SlopeMethod;
use crate::ship::wave_slope::WaveSlope;
use crate::ship::{coefficients, effective_slope};
use crate::situation::Situation;
use std::sync::Arc;

/// The ship in its sea, before any times are chosen.
///
/// Its signals are [`Heeling`], then the model's own, and last the wave elevation amidships, which
/// drives nothing and is there to be recorded.
pub struct System {
    pub model: Model,
    pub setting: Setting,
    pub roll: RollEquation,
    pub waves: Waves,
    pub gusts: Option<Gusts>,
    /// The effective wave slope coefficient, where the waves heel the ship.
    slope: Option<WaveSlope>,
    /// The signal that the effective wave slope drives.
    slope_signal: usize,
    own_signals: Arc<dyn WaveSignals>,
    pub(crate) stiffening_on_waves: Option<f64>,
    pub(crate) other_frequency: f64,
}

/// The gusts of a beam wind.
#[derive(Debug, Clone, Copy)]
pub struct Gusts {
    /// In m/s.
    pub mean_speed: f64,
    /// The heeling lever per m/s of gust, as a share of GM.
    pub gain: f64,
}

/// The effective wave slope coefficient, unless all waves run along the ship.
fn slope_coefficient(situation: &Situation, waves: &Waves) -> Result<Option<WaveSlope>> {
    let ship = &situation.ship;
    let is_oblique = situation.course().direction().sin != 0.0;
    let heels = match waves {
        Waves::Calm => false,
        Waves::Regular(_) => is_oblique,
        Waves::Irregular(sea) => is_oblique || sea.spreading.is_some(),
    };
    if !heels {
        return Ok(None);
    }
    let slope = effective_slope::wave_slope(ship)?;
    if let Waves::Regular(wave) = waves
        && ship.description().wave_slope.method == Some(SlopeMethod::Reduced3Dof)
    {
        coefficients::check_band(ship, wave.frequency)?;
    }
    Ok(Some(slope))
}

impl System {
    /// Assembles the situation's model. That is cheap once the fits are made.
    pub fn new(situation: &Situation) -> Result<Self> {
        situation.coupling.check(situation.ship.warnings())?;
        let waves = environment::waves(situation)?;
        let Assembly {
            model,
            coefficients,
            roll,
            own_signals,
            stiffening_on_waves,
            other_frequency,
        } = (situation.model.assemble)(situation, &waves)?;

        // The heeling lever goes with the square of the wind speed.
        let gusty_wind = environment::wind(situation, &waves)?.filter(|wind| wind.has_gusts);
        let gusts = gusty_wind.map(|wind| Gusts {
            mean_speed: wind.speed,
            gain: 2.0 * roll.wind / wind.speed,
        });
        let mut system = Self {
            model,
            setting: Setting {
                coefficients,
                frequency: 0.0,
                amplitudes: vec![Complex::default(); Heeling::LEN + own_signals.count() + 1],
            },
            roll,
            slope: slope_coefficient(situation, &waves)?,
            slope_signal: if situation.ship.description().righting.is_relative {
                Heeling::INDEX.tilt
            } else {
                Heeling::INDEX.moment
            },
            waves,
            gusts,
            own_signals,
            stiffening_on_waves,
            other_frequency,
        };
        if let Waves::Regular(wave) = system.waves {
            let incident = environment::incident(&wave, situation.course());
            system.set_regular_wave(incident, wave.amplitude)?;
        }
        Ok(system)
    }

    fn set_regular_wave(&mut self, wave: Incident, amplitude: Option<f64>) -> Result<()> {
        let slope = self.slope_gain(wave);
        let elevation = self.elevation_signal();
        let signals = &mut self.setting.amplitudes;
        if let Some(slope) = slope {
            signals[self.slope_signal] = slope * need(amplitude, "sea.height_m")?;
        }
        let own = &mut signals[Heeling::LEN..elevation];
        self.own_signals.in_regular_sea(wave, amplitude, own)?;
        signals[elevation] = amplitude.unwrap_or(0.0).into();
        self.setting.frequency = wave.encounter;
        Ok(())
    }

    /// The effective slope r·k·sin χ of a unit wave, which lags its elevation by a quarter cycle.
    fn slope_gain(&self, wave: Incident) -> Option<Complex> {
        let coefficient = self.slope.as_ref()?.at(wave.frequency);
        let slope = -coefficient * wave_number(wave.frequency) * wave.direction.sin;
        Some(Complex::new(0.0, slope))
    }

    /// The index of the last signal, which is the number of those that drive the model.
    pub(crate) fn elevation_signal(&self) -> usize {
        Heeling::LEN + self.own_signals.count()
    }

    /// The gain of each signal for a unit wave on some course. The elevation may be left out.
    pub(crate) fn gains(&self, frequency: f64, course: Course, gains: &mut [Complex]) {
        let wave = Incident {
            frequency,
            encounter: encounter_frequency(frequency, course),
            speed: course.speed,
            direction: course.direction(),
        };
        let elevation = self.elevation_signal();
        gains.fill(Complex::default());
        if let Some(slope) = self.slope_gain(wave) {
            gains[self.slope_signal] = slope;
        }
        self.own_signals
            .gains(wave, &mut gains[Heeling::LEN..elevation]);
        if let Some(gain) = gains.get_mut(elevation) {
            *gain = 1.0.into();
        }
    }

    /// The model's states.
    pub fn states(&self) -> Vec<State> {
        self.model.states(&self.setting.coefficients)
    }

    /// Whether the waves put a moment on roll.
    pub fn is_heeled_by_waves(&self) -> bool {
        self.slope.is_some()
    }

    /// For roll alone, the complex amplitudes of the regular wave along the ship.
    pub fn passing_wave(&self) -> PassingWave<Complex> {
        PassingWave::read(&self.setting.amplitudes[Heeling::LEN..])
    }

    /// For roll alone, another roll equation in the same sea.
    pub fn with_roll(mut self, equation: RollEquation) -> Self {
        self.model = roll::model_of(&equation);
        self.setting.coefficients = Roll::coefficients(&equation);
        self.roll = equation;
        self
    }

    /// For roll alone, leaves no regular signal but a variation of GM by the equation's `gm_loss`.
    pub fn vary_only_gm(&mut self) {
        let signals = &mut self.setting.amplitudes;
        signals.fill(Complex::default());
        signals[Heeling::LEN + PassingWave::INDEX.cosine] = 1.0.into();
    }
}
