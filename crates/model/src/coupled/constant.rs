//! Added mass and damping in heave and pitch that are constant in time.

use super::equations::{VerticalCoefficients, highest_frequency};
use crate::error::{Error, Result};
use crate::numerics::{Complex, roots};
use crate::sea::encounter_frequency;
use crate::sea::waves::Waves;
use crate::ship::coefficients;
use crate::ship::description::ModelVersion;
use crate::ship::radiation::heave_frequency;
use crate::ship::seakeeping::{Seakeeping, vertical_part};
use crate::situation::Situation;
use nalgebra::Matrix2;

/// A free motion grows when its rate passes this share of the highest frequency, which leaves room
/// for rounding where there is no damping.
const GROWTH: f64 = 1e-9;
/// At speed, the coefficients of a low frequency make heave and pitch flutter. So their frequency is
/// raised until every free motion has this damping ratio, times the Froude number ...
const LEAST_DAMPING_RATIO: f64 = 0.1;
/// ... in steps of this factor, so many at most ...
const FREQUENCY_STEP: f64 = 1.1;
const MOST_STEPS: usize = 60;
/// ... and is then found to this share, so that it is smooth in the speed.
const FREQUENCY_TOLERANCE: f64 = 1e-13;

/// The matrices are in SI units.
#[derive(Clone, Copy)]
pub struct Constant {
    /// With the ship's own.
    pub inertia: Matrix2<f64>,
    pub damping: Matrix2<f64>,
    /// The frequency at which those were computed, unless both are typed.
    pub frequency: Option<f64>,
    /// The highest frequency of free heave and pitch.
    pub(crate) fastest: f64,
    /// In newtons.
    weight: f64,
}

impl Constant {
    /// What is not typed comes from `seakeeping`. `stiffness` is per unit of weight.
    pub fn of(
        situation: &Situation,
        waves: &Waves,
        seakeeping: Option<&Seakeeping>,
        stiffness: Matrix2<f64>,
    ) -> Result<Self> {
        let stated = &situation.coupling;
        let mut constant = Self {
            inertia: stated.inertia.unwrap_or_default(),
            damping: stated.damping.unwrap_or_default(),
            frequency: None,
            fastest: 0.0,
            weight: situation.ship.weight()?,
        };
        if (stated.inertia.is_none() || stated.damping.is_none())
            && let Some(seakeeping) = seakeeping
        {
            let at = |frequency: f64| constant.computed_at(frequency, situation, seakeeping);
            let damping_ratio = |frequency: f64| at(frequency).damping_ratio(stiffness);
            constant = at(frequency(situation, seakeeping, waves, &damping_ratio)?);
        }

        let rates = constant.rates(stiffness);
        constant.fastest = highest_frequency(&rates);
        if constant.fastest == 0.0 || rates.iter().any(|rate| rate.re > GROWTH * constant.fastest) {
            return Err(Error::bad_value(
                "coupling",
                "heave and pitch are not stable in calm water with these coefficients. Check any \
                 that are typed, or raise coupling.frequency_rad_s",
            ));
        }
        Ok(constant)
    }

    fn computed_at(self, frequency: f64, situation: &Situation, seakeeping: &Seakeeping) -> Self {
        let stated = &situation.coupling;
        // The complex inertia is the mass and the added mass, less i·damping/ωe.
        let own = vertical_part(&seakeeping.inertia(frequency, situation.ship.speed()));
        Self {
            inertia: stated.inertia.unwrap_or(own.map(|entry| entry.re)),
            damping: (stated.damping).unwrap_or(own.map(|entry| -frequency * entry.im)),
            frequency: Some(frequency),
            ..self
        }
    }

    pub(super) fn coefficients(&self) -> VerticalCoefficients<f64> {
        VerticalCoefficients::new(self.inertia / self.weight, self.damping / self.weight)
    }

    fn rates(&self, stiffness: Matrix2<f64>) -> Vec<Complex> {
        self.coefficients()
            .eigenvalues(stiffness)
            .unwrap_or_default()
    }

    /// That of the least damped free motion.
    fn damping_ratio(&self, stiffness: Matrix2<f64>) -> f64 {
        let ratios = self
            .rates(stiffness)
            .into_iter()
            .map(|rate| -rate.re / rate.norm());
        ratios.reduce(f64::min).unwrap_or(-1.0)
    }

    /// The force and moment that a unit of heave and of pitch take, beyond the stiffness.
    pub fn impedance(&self, encounter: f64) -> Matrix2<Complex> {
        let entry =
            |inertia: f64, damping: f64| Complex::new(-encounter * inertia, damping) * encounter;
        self.inertia.zip_map(&self.damping, entry)
    }
}

/// The lowest frequency from `lowest` on at which `margin` is not negative, or else `lowest`.
fn first_with_margin(lowest: f64, margin: &dyn Fn(f64) -> f64) -> f64 {
    if margin(lowest) >= 0.0 {
        return lowest;
    }
    let mut below = lowest;
    for _ in 0..MOST_STEPS {
        let above = FREQUENCY_STEP * below;
        if margin(above) >= 0.0 {
            return roots::bracketed(margin, below, above, FREQUENCY_TOLERANCE * above)
                .unwrap_or(above);
        }
        below = above;
    }
    lowest
}

/// The one frequency at which added mass and damping are taken.
fn frequency(
    situation: &Situation,
    seakeeping: &Seakeeping,
    waves: &Waves,
    damping_ratio: &dyn Fn(f64) -> f64,
) -> Result<f64> {
    let ship = &situation.ship;
    let stated = situation.coupling.frequency;
    let wanted = match (stated, waves) {
        (Some(frequency), _) => frequency,
        (None, Waves::Calm) => heave_frequency(ship.draught()?),
        (None, Waves::Regular(wave)) => wave.encounter.abs(),
        (None, Waves::Irregular(sea)) => {
            encounter_frequency(sea.spectrum.peak_frequency(), situation.course()).abs()
        }
    };
    let mut frequency = wanted.max(coefficients::slowest_encounter(ship, seakeeping)?);
    if ship.description().version > ModelVersion::FIRST
        && !situation.coupling.has_constant_radiation()
    {
        let least = LEAST_DAMPING_RATIO * ship.froude_number()?;
        frequency = first_with_margin(frequency, &|frequency| damping_ratio(frequency) - least);
    }
    if frequency > wanted {
        ship.warn(format!(
            "Constant added mass and damping do not hold at so slow an encounter, and are those at \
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
