//! Roll alone, with a righting lever that is a polynomial or is fitted to a hull or a table.

use crate::assembly::{Assembly, WaveSignals};
use crate::dynamics::{Dynamics, Model, State};
use crate::environment;
use crate::error::{Error, Optional, Result};
use crate::hull::hydrodynamics::Incident;
use crate::named_fields;
use crate::numerics::Complex;
use crate::numerics::real::Real;
use crate::roll_equation::{
    Heeling, RollCoefficients, RollEquation, RollState, read_probe, roll_states,
};
use crate::sea::waves::Waves;
use crate::sea::{grim, wave_number};
use crate::ship::description::{GmVariation, need};
use crate::ship::restoring::{Restoring, polynomial};
use crate::ship::wave_fit::WaveFit;
use crate::ship::workshop::Fit;
use crate::ship::{Ship, righting, roll_damping, roll_period};
use crate::situation::{ModelChoice, Situation};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

pub const ROLL_ALONE: ModelChoice = ModelChoice {
    name: "roll",
    assemble,
};

named_fields! {
    /// The signals after [`Heeling`]. The wave along the ship is ηc·cos(2πx/λ) + ηs·sin(2πx/λ).
    pub struct PassingWave {
        /// ηc.
        cosine,
        /// ηs.
        sine,
    }
}

named_fields! {
    /// The coefficients after [`RollCoefficients`]: GZ/GM = (1 − `gm_loss`·ηc)·φ − c3·φ³ − c5·φ⁵.
    struct Polynomial {
        c3,
        c5,
        gm_loss,
    }
}

named_fields! {
    /// The forcing after [`Heeling`]. The weights of a fit on waves follow it.
    struct WaveEffect {
        /// The polynomial's GM over that in calm water; or, for a fit on waves, the wave's
        /// amplitude as a share of the fitted range.
        stiffness_or_reach,
    }
}

/// The fixed part of the equation.
#[derive(Clone, PartialEq)]
pub struct Roll {
    /// There is none for polynomial restoring.
    fit: Option<Fit>,
    /// The heel at which a table ends although the ship still rights itself.
    known_to: Option<f64>,
}

impl Roll {
    pub fn new(restoring: &Restoring) -> Self {
        let Restoring::Fitted(fit) = restoring else {
            return Self {
                fit: None,
                known_to: None,
            };
        };
        let end = restoring.end();
        let ends_early = end < FRAC_PI_2 - 1e-9 && restoring.vanishing_angle().is_none();
        Self {
            fit: Some(fit.clone()),
            known_to: ends_early.then_some(end),
        }
    }

    pub fn coefficients(equation: &RollEquation) -> Vec<f64> {
        let mut terms = Polynomial {
            c3: 0.0,
            c5: 0.0,
            gm_loss: equation.gm_loss,
        };
        if let Restoring::Polynomial { c3, c5 } = equation.restoring {
            terms.c3 = c3;
            terms.c5 = c5;
        }
        [equation.coefficients().to_vec(), terms.to_vec()].concat()
    }

    #[inline(always)]
    fn fit_on_waves(&self) -> Option<&WaveFit> {
        self.fit.as_ref()?.waves.as_ref()
    }
}

impl Dynamics for Roll {
    const HAS_TWO_STATES: bool = true;

    fn states(&self, coefficients: &[f64]) -> Vec<State> {
        roll_states(coefficients)
    }

    fn forcing_len(&self) -> usize {
        Heeling::LEN + WaveEffect::LEN + self.fit_on_waves().map_or(0, WaveFit::weights_len)
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        let (roll, rest) = RollCoefficients::split(coefficients);
        let gm_loss = Polynomial::read(rest).gm_loss;
        let (heeling, rest) = Heeling::split(signals);
        let wave = PassingWave::read(rest);

        let rest = roll.with_wind(heeling).write(forcing);
        let (effect, weights) = rest.split_at_mut(WaveEffect::LEN);
        let stiffness_or_reach = match self.fit_on_waves() {
            Some(fit) => fit.weigh(wave.cosine, wave.sine, weights),
            None => gm_loss.constant(1.0).minus_product(gm_loss, wave.cosine),
        };
        WaveEffect { stiffness_or_reach }.write(effect);
    }

    #[inline(always)]
    fn rates<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]) {
        let (roll, rest) = RollCoefficients::split(coefficients);
        let terms = Polynomial::read(rest);
        let (heeling, rest) = Heeling::split(forcing);
        let (effect, weights) = WaveEffect::split(rest);
        let state = RollState::read(state);

        let heel = state.roll - heeling.tilt;
        let restoring = match &self.fit {
            None => polynomial(heel, effect.stiffness_or_reach, terms.c3, terms.c5),
            Some(fit) => {
                let mut lever = fit.calm.at(heel);
                if let Some(waves) = &fit.waves {
                    lever = lever + waves.lever(heel, weights);
                }
                lever * (1.0 / fit.gm)
            }
        };
        let damping = roll.damping(state.roll_rate);
        let acceleration =
            (roll.natural_frequency_squared).mul_add(heeling.moment - restoring, -damping);
        RollState {
            roll: state.roll_rate,
            roll_rate: acceleration,
        }
        .write(rates);
    }

    #[inline(always)]
    fn probe<T: Real>(&self, parameters: &[f64], state: &[T], rates: &[T]) -> T {
        read_probe(parameters, state, rates)
    }

    #[inline(always)]
    fn forcing_reach<T: Real>(&self, forcing: &[T]) -> Option<T> {
        self.fit_on_waves()?;
        Some(WaveEffect::read(&forcing[Heeling::LEN..]).stiffness_or_reach)
    }

    #[inline(always)]
    fn motion_reach<T: Real>(&self, forcing: &[T], state: &[T]) -> Option<T> {
        let end = self.known_to?;
        let heel = RollState::read(state).roll - Heeling::read(forcing).tilt;
        Some(heel.abs() * (1.0 / end))
    }
}

/// [`Roll`] with polynomial restoring. As a type of its own it gets a kernel without the branches
/// for a fit, which would cost this short equation a quarter of its speed.
#[derive(PartialEq)]
struct PolynomialRoll;

const WITHOUT_FIT: &Roll = &Roll {
    fit: None,
    known_to: None,
};

impl Dynamics for PolynomialRoll {
    const HAS_TWO_STATES: bool = true;

    fn states(&self, coefficients: &[f64]) -> Vec<State> {
        WITHOUT_FIT.states(coefficients)
    }

    fn forcing_len(&self) -> usize {
        WITHOUT_FIT.forcing_len()
    }

    #[inline(always)]
    fn force<T: Real>(&self, coefficients: &[T], signals: &[T], forcing: &mut [T]) {
        WITHOUT_FIT.force(coefficients, signals, forcing);
    }

    #[inline(always)]
    fn rates<T: Real>(&self, coefficients: &[T], forcing: &[T], state: &[T], rates: &mut [T]) {
        WITHOUT_FIT.rates(coefficients, forcing, state, rates);
    }

    #[inline(always)]
    fn probe<T: Real>(&self, parameters: &[f64], state: &[T], rates: &[T]) -> T {
        WITHOUT_FIT.probe(parameters, state, rates)
    }
}

/// How the waves along the ship reach the righting lever.
enum Passage {
    /// GZ does not change.
    None,
    /// GM varies by a given share in a regular sea, whatever the wave.
    Fixed,
    /// The part `share` of a regular wave's amplitude acts.
    Regular { share: f64 },
    /// Grim's effective wave over this length of ship stands for an irregular sea.
    Effective { length: f64 },
}

impl WaveSignals for Passage {
    fn count(&self) -> usize {
        PassingWave::LEN
    }

    fn gains(&self, wave: Incident, gains: &mut [Complex]) {
        let cos = wave.direction.cos;
        let passing = match *self {
            Self::Effective { length } => {
                let effective = grim::effective_wave(wave_number(wave.frequency) * cos, length);
                PassingWave {
                    cosine: effective.cosine,
                    sine: effective.sine,
                }
            }
            Self::Regular { share } if cos != 0.0 => PassingWave {
                cosine: share.into(),
                sine: Complex::new(0.0, -share * cos.signum()),
            },
            _ => return,
        };
        passing.write(gains);
    }

    fn in_regular_sea(
        &self,
        wave: Incident,
        amplitude: Option<f64>,
        signals: &mut [Complex],
    ) -> Result<()> {
        match self {
            Self::None => {}
            Self::Fixed => signals[PassingWave::INDEX.cosine] = 1.0.into(),
            Self::Regular { .. } | Self::Effective { .. } => {
                let amplitude = need(amplitude, "sea.height_m")?;
                self.gains(wave, signals);
                for signal in signals {
                    *signal *= amplitude;
                }
            }
        }
        Ok(())
    }
}

/// The share of a head or following sea's variation of GM that is left on another course.
///
/// It is the ratio of Grim's effective waves for the wave as it is projected on the hull, and for
/// the wave itself. A projection shorter than the ship counts as one of the ship's length, so the
/// share falls steadily from 1 to nil in a beam sea. Without a `length`, the ship is as long as the
/// wave.
fn projected_share(frequency: f64, cos: f64, length: Option<f64>) -> f64 {
    let number = wave_number(frequency);
    let length = length.unwrap_or(TAU / number);
    let effective = |along: f64| {
        let wave = grim::effective_wave(along.min(TAU / length), length);
        wave.cosine.re
    };
    let lengthwise = effective(number);
    // For a very long wave the effective one is lost in rounding, but its limit is known.
    if lengthwise < 1e-9 {
        return cos * cos;
    }
    (effective(number * cos.abs()) / lengthwise).clamp(0.0, 1.0)
}

fn passage(
    situation: &Situation,
    waves: &Waves,
    restoring: &Restoring,
    variation: Option<GmVariation>,
) -> Result<Passage> {
    let ship = &situation.ship;
    let is_fitted_on_waves = matches!(restoring, Restoring::Fitted(fit) if fit.waves.is_some());
    let follows_waves = is_fitted_on_waves || matches!(variation, Some(GmVariation::PerMetre(_)));
    Ok(match (waves, variation) {
        (Waves::Regular(_), Some(GmVariation::Fixed(_))) => Passage::Fixed,
        (Waves::Regular(wave), Some(GmVariation::PerMetre(_))) => {
            let cos = situation.course().direction().cos;
            let length = ship.length().optional()?;
            let share = projected_share(wave.frequency, cos, length);
            Passage::Regular { share }
        }
        // A fit is made for the wave's own length along the ship.
        (Waves::Regular(_), None) if follows_waves => Passage::Regular { share: 1.0 },
        (Waves::Irregular(_), Some(GmVariation::Fixed(h))) if h != 0.0 => {
            return Err(Error::bad_value(
                "restoring.gm_variation",
                "restoring.gm_variation belongs to a regular sea. Give restoring.gm_variation_per_m",
            ));
        }
        (Waves::Irregular(_), _) if follows_waves => Passage::Effective {
            length: ship.length()?,
        },
        _ => Passage::None,
    })
}

/// Warns of terms of the polynomial that are given where GZ does not come from it.
pub(crate) fn warn_of_unused_polynomial(ship: &Ship, source: &str) -> Result<()> {
    let stated = &ship.description().righting;
    let mut keys = Vec::new();
    if stated.c3.is_some() {
        keys.push("restoring.c3");
    }
    if stated.c5.is_some() {
        keys.push("restoring.c5");
    }
    match stated.gm_variation.clone()? {
        Some(GmVariation::Fixed(_)) => keys.push("restoring.gm_variation"),
        Some(GmVariation::PerMetre(_)) => keys.push("restoring.gm_variation_per_m"),
        None => {}
    }
    if !keys.is_empty() {
        ship.warn(format!(
            "The righting lever comes from {source}, so the polynomial's terms are not used: {}.",
            keys.join(", ")
        ));
    }
    Ok(())
}

pub fn assemble(situation: &Situation, waves: &Waves) -> Result<Assembly> {
    let ship = &situation.ship;
    let natural_frequency = roll_period::natural_frequency(ship)?;
    let damping = roll_damping::damping(ship)?;
    let wind = environment::wind_heeling(situation, waves)?;
    let restoring = righting::restoring(ship, waves, situation.course())?;
    let variation = match restoring {
        Restoring::Polynomial { .. } => ship.description().righting.gm_variation.clone()?,
        Restoring::Fitted(_) => {
            warn_of_unused_polynomial(ship, "the hull or from restoring.file")?;
            None
        }
    };
    let passage = passage(situation, waves, &restoring, variation)?;
    let roll = RollEquation {
        natural_frequency,
        damping,
        restoring,
        gm_loss: match variation {
            Some(GmVariation::Fixed(h)) => h,
            // The signal is an amplitude, and h is per metre of height.
            Some(GmVariation::PerMetre(h)) => 2.0 * h,
            None => 0.0,
        },
        wind,
    };
    Ok(Assembly {
        model: model_of(&roll),
        coefficients: Roll::coefficients(&roll),
        roll,
        own_signals: Arc::new(passage),
        stiffening_on_waves: None,
        other_frequency: 0.0,
    })
}

/// Roll alone with this equation.
#[inline(never)]
pub fn model_of(equation: &RollEquation) -> Model {
    match equation.restoring {
        Restoring::Polynomial { .. } => Model::new(PolynomialRoll),
        Restoring::Fitted(_) => Model::new(Roll::new(&equation.restoring)),
    }
}
