//! The sections that describe the waves and the wind.

use super::only_one;
use crate::error::{Error, Result};
use crate::input::files;
use crate::input::reader::Reader;
use crate::input::scenario::Scenario;
use crate::input::settings::{self, FrequencyUnit, SeaKind, WindLaw};
use crate::model::situation::{Sea, Wind, WindSpeed};
use crate::sea::spectrum::{IrregularSea, PeriodKind, Spectrum, peak_period_ratio};
use crate::sea::wind::Law;
use crate::ship::description::need;
use crate::store::{Inputs, Store};
use crate::warnings::Warnings;
use std::f64::consts::TAU;

/// JONSWAP's mean γ.
pub(super) const USUAL_ENHANCEMENT: f64 = 3.3;
/// A spectrum is cut off where IMO's integrals end, in rad/s ...
const USUAL_CUTOFF: f64 = 3.42;
/// ... or at this many times its peak frequency if that is higher, as in a model basin.
const PEAKS_TO_CUTOFF: f64 = 4.0;

/// A file with a spectrum, and how it is read.
#[derive(Clone, PartialEq)]
pub struct SpectrumFile {
    name: String,
    /// Rad/s per unit of its frequency.
    unit: Option<f64>,
    date: Option<String>,
}

impl Inputs for SpectrumFile {
    type Value = Spectrum;

    /// A table has a density beside each of the frequencies at which it bends.
    fn bytes(&self, spectrum: &Spectrum) -> usize {
        2 * size_of_val(spectrum.kinks())
    }
}

pub fn sea(scenario: &Scenario, reader: &Reader, spectra: &Store<SpectrumFile>) -> Result<Sea> {
    if !scenario.has("sea") {
        return Ok(Sea::Calm);
    }
    let section = &scenario.settings().sea;
    let kind = need(section.kind, "sea.kind")?;
    let spectrum = match kind {
        SeaKind::Calm => return Ok(Sea::Calm),
        SeaKind::Regular => {
            return Ok(Sea::Regular {
                height: section.height_m,
                length: section.length_m,
                frequency_ratio: section.frequency_ratio,
            });
        }
        SeaKind::Jonswap => {
            let enhancement = section.peak_enhancement.unwrap_or(USUAL_ENHANCEMENT);
            parametric_spectrum(section, enhancement)?
        }
        SeaKind::Bretschneider => parametric_spectrum(section, 1.0)?,
        SeaKind::Table => table_spectrum(section, reader, spectra)?,
    };

    let peak = spectrum.peak_frequency();
    let usual_cutoff = USUAL_CUTOFF.max(PEAKS_TO_CUTOFF * peak);
    let cutoff = section.cutoff_rad_s.unwrap_or(usual_cutoff);
    if cutoff < peak {
        let problem = format!(
            "sea.cutoff_rad_s is {cutoff}, below the spectrum's peak at {peak:.3} rad/s. Raise it"
        );
        return Err(Error::bad_value("sea.cutoff_rad_s", problem));
    }
    Ok(Sea::Irregular {
        sea: IrregularSea {
            spectrum,
            cutoff,
            spreading: section.spreading_exponent,
        },
        stated_height: (section.significant_height_m).filter(|_| kind != SeaKind::Table),
    })
}

fn parametric_spectrum(sea: &settings::Sea, enhancement: f64) -> Result<Spectrum> {
    only_one(
        "sea.peak_period_s",
        &sea.peak_period_s,
        "sea.zero_crossing_period_s",
        &sea.zero_crossing_period_s,
    )?;
    let peak_period = match sea.zero_crossing_period_s {
        Some(period) => period * peak_period_ratio(PeriodKind::ZeroCrossing, enhancement),
        None => need(sea.peak_period_s, "sea.peak_period_s")?,
    };
    let height = need(sea.significant_height_m, "sea.significant_height_m")?;
    Ok(Spectrum::jonswap(height, peak_period, enhancement))
}

fn table_spectrum(
    sea: &settings::Sea,
    reader: &Reader,
    spectra: &Store<SpectrumFile>,
) -> Result<Spectrum> {
    let file = SpectrumFile {
        name: need(sea.file.clone(), "sea.file")?,
        unit: sea.unit.map(|unit| match unit {
            FrequencyUnit::Hertz => TAU,
            FrequencyUnit::RadiansPerSecond => 1.0,
        }),
        date: sea.date.clone(),
    };
    let read = |_: &Warnings| {
        reader.read("sea.file", &file.name, |bytes| {
            files::spectrum::read(bytes, file.unit, file.date.as_deref())
        })
    };
    let spectrum = spectra.get(&file, &Warnings::default(), &read)?;
    Ok(Spectrum::clone(&spectrum))
}

pub fn wind(scenario: &Scenario) -> Result<Option<Wind>> {
    if !scenario.has("wind") {
        return Ok(None);
    }
    let wind = &scenario.settings().wind;
    let speed_key = "wind.mean_speed_m_s";
    only_one(speed_key, &wind.mean_speed_m_s, "wind.law", &wind.law)?;
    let speed = match wind.law {
        Some(law) => WindSpeed::ByLaw(wind_law(law)),
        None => WindSpeed::Given(need(wind.mean_speed_m_s, speed_key)?),
    };
    Ok(Some(Wind {
        speed,
        has_gusts: wind.gusts.unwrap_or(true),
    }))
}

pub fn wind_law(name: WindLaw) -> Law {
    match name {
        WindLaw::OpenSea => Law::open_sea(),
        WindLaw::BelgianCoast => Law::BELGIAN_COAST,
    }
}
