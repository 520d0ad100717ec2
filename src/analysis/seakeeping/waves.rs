//! The waves in which responses are wanted.

use crate::error::Result;
use crate::input::case::Case;
use crate::input::typed::only_one;
use crate::numerics::{distinct, spaced};
use crate::sea::{Course, frequency_met_at, frequency_overtaken_at, wave_frequency};

/// Frequencies in rad/s.
pub(super) enum Wanted {
    OfWaves(Vec<f64>),
    OfEncounter(Vec<f64>),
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

impl Wanted {
    pub fn of(case: &Case, natural_frequency: Option<f64>, band: [f64; 2]) -> Result<Self> {
        const FREQUENCIES: &str = "seakeeping.frequencies_rad_s";
        const LENGTHS: &str = "seakeeping.wave_lengths_m";
        const ENCOUNTERS: &str = "seakeeping.encounter_frequencies_rad_s";
        let section = &case.settings().seakeeping;
        let frequencies = &section.frequencies_rad_s;
        let lengths = &section.wave_lengths_m;
        let encounters = &section.encounter_frequencies_rad_s;
        only_one(FREQUENCIES, frequencies, LENGTHS, lengths)?;
        only_one(FREQUENCIES, frequencies, ENCOUNTERS, encounters)?;
        only_one(LENGTHS, lengths, ENCOUNTERS, encounters)?;
        Ok(match (frequencies, lengths, encounters) {
            (Some(given), _, _) => Self::OfWaves(given.clone()),
            (_, Some(given), _) => {
                Self::OfWaves(given.iter().copied().map(wave_frequency).collect())
            }
            (_, _, Some(given)) => Self::OfEncounter(given.clone()),
            _ => {
                let ship_wave = wave_frequency(case.ship().length()?);
                Self::OfWaves(default_frequencies(ship_wave, natural_frequency, band))
            }
        })
    }

    pub fn frequencies(&self) -> &[f64] {
        match self {
            Self::OfWaves(frequencies) | Self::OfEncounter(frequencies) => frequencies,
        }
    }

    /// The waves' own frequencies on this course.
    pub fn on_course(&self, case: &Case, course: Course) -> Vec<f64> {
        let Self::OfEncounter(encounters) = self else {
            return self.frequencies().to_vec();
        };
        if course.speed * course.direction().cos > 0.0 {
            case.warn(
                "In seas from astern, up to three waves are met at one frequency. The responses \
                 are those of the longest. Ask for the others by seakeeping.wave_lengths_m.",
            );
        }
        let longest = |&encounter: &f64| {
            frequency_met_at(encounter, course)
                .unwrap_or_else(|| frequency_overtaken_at(encounter, course))
        };
        encounters.iter().map(longest).collect()
    }
}
