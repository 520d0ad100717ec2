//! `estimate`: period, damping and wave slope by every method that applies.

use super::work::Work;
use super::{Skipped, if_possible};
use crate::error::Result;
use crate::input::case::Case;
use crate::input::settings::{Choice, DampingMethod, PeriodMethod, SlopeMethod};
use crate::numerics::{extent, spaced};
use crate::ship::{damping::Damping, ikeda::Components, period, validity::Validity};
use serde::Serialize;
use std::f64::consts::TAU;

/// One method's result, with its range.
#[derive(Serialize)]
pub struct ByMethod<T> {
    pub method: String,
    #[serde(flatten)]
    pub value: T,
    pub valid_for: String,
    /// Where the ship lies outside that range.
    pub outside: Option<String>,
}

#[derive(Serialize)]
pub struct PeriodResult {
    pub natural_period_s: f64,
    pub natural_frequency_rad_s: f64,
    /// The 95 % prediction interval of a regression.
    pub period_interval_s: Option<[f64; 2]>,
}

#[derive(Serialize)]
pub struct DampingResult {
    pub ratio: f64,
    pub quadratic_per_rad: f64,
    pub cubic_s_per_rad2: f64,
    /// The linear ratio that does the same at the stated amplitude.
    pub equivalent_ratio: f64,
    pub ikeda: Option<Components>,
    /// That ratio over the amplitude in degrees.
    #[serde(skip)]
    pub curve: Vec<[f64; 2]>,
}

#[derive(Serialize)]
pub struct SlopeResult {
    pub at_resonance: Option<f64>,
    /// The 95 % prediction interval of a regression.
    pub interval: Option<[f64; 2]>,
    pub wave_slope: Vec<f64>,
    /// Over frequency.
    #[serde(skip)]
    pub curve: Vec<[f64; 2]>,
}

/// The scenario's own values, each where it has the section, and then all methods.
#[derive(Serialize, Default)]
pub struct Estimates {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub natural_frequency_rad_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub natural_period_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wave_slope_at_resonance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wave_slope: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damping: Option<DampingResult>,
    /// Non-dimensional, at the stated amplitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ikeda: Option<Components>,
    pub frequencies_rad_s: Vec<f64>,
    pub amplitude_deg: f64,
    pub period_methods: Vec<ByMethod<PeriodResult>>,
    pub damping_methods: Vec<ByMethod<DampingResult>>,
    pub wave_slope_methods: Vec<ByMethod<SlopeResult>>,
    pub skipped: Vec<Skipped>,
}

fn all_methods<M: Choice, T>(
    case: &Case,
    section: &str,
    skipped: &mut Vec<Skipped>,
    estimate: impl Fn(&Case, M) -> Result<(T, Validity)>,
) -> Result<Vec<ByMethod<T>>> {
    let mut found = Vec::new();
    for &method in M::ALL {
        let attempt = if_possible(
            case,
            format!("{section}: {}", method.word()),
            skipped,
            estimate(&case.aside(), method),
        )?;
        found.extend(attempt.map(|(value, range)| ByMethod {
            method: method.word(),
            value,
            valid_for: range.range(),
            outside: range.outside(),
        }));
    }
    Ok(found)
}

fn period_by(case: &Case, method: PeriodMethod) -> Result<(PeriodResult, Validity)> {
    let (frequency, validity) = case.natural_frequency_by(method)?;
    let mut period_interval_s = None;
    if method == PeriodMethod::RiverSea {
        let gm = case.gm()?;
        period_interval_s = Some(extent(
            case.river_sea_radii()?
                .0
                .map(|radius| TAU / period::frequency(gm, radius)),
        ));
    }
    Ok((
        PeriodResult {
            natural_period_s: TAU / frequency,
            natural_frequency_rad_s: frequency,
            period_interval_s,
        },
        validity,
    ))
}

fn describe(
    case: &Case,
    damping: Damping,
    method: Option<DampingMethod>,
    amplitude: f64,
) -> Result<DampingResult> {
    let frequency = case.natural_frequency()?;
    let ratio_at = |degrees: f64| damping.equivalent_ratio(frequency, degrees.to_radians());
    let ship = method
        .filter(|&method| method != DampingMethod::Decay)
        .map(|method| case.ikeda(method))
        .transpose()?;
    Ok(DampingResult {
        ratio: damping.linear / frequency,
        quadratic_per_rad: damping.quadratic,
        cubic_s_per_rad2: damping.cubic,
        equivalent_ratio: ratio_at(amplitude),
        ikeda: ship.map(|ship| ship.components(frequency, amplitude.to_radians()).0),
        curve: spaced(0.0, 25.0, 25)
            .map(|degrees| [degrees, ratio_at(degrees)])
            .collect(),
    })
}

pub fn perform(case: &Case, _: &Work) -> Result<Estimates> {
    let section = &case.settings.estimate;
    let (frequencies, amplitude) = (
        section.frequencies_rad_s.clone().unwrap_or_default(),
        section.amplitude_deg.unwrap_or(10.0),
    );
    let natural = case
        .has("period")
        .then(|| case.natural_frequency())
        .transpose()?;
    let slope = case
        .has("wave_slope")
        .then(|| case.wave_slope())
        .transpose()?;
    let damping = case
        .has("damping")
        .then(|| {
            describe(
                case,
                case.damping()?,
                case.settings.damping.method,
                amplitude,
            )
        })
        .transpose()?;
    let slope_by = |case: &Case, method: SlopeMethod| {
        let (slope, validity) = case.wave_slope_by(method)?;
        let regression = matches!(method, SlopeMethod::RiverSeaResonance)
            .then(|| case.river_sea_slopes())
            .transpose()?;
        let highest = (150.0 / case.breadth()?)
            .sqrt()
            .max(1.5 * natural.unwrap_or(0.0));
        let result = SlopeResult {
            at_resonance: natural.map(|frequency| slope.at(frequency)),
            interval: regression.map(|(slopes, _)| extent(slopes)),
            wave_slope: frequencies
                .iter()
                .map(|&frequency| slope.at(frequency))
                .collect(),
            curve: spaced(0.0, 0.7 * highest, 200)
                .map(|frequency| [frequency, slope.at(frequency)])
                .collect(),
        };
        Ok((result, validity))
    };
    let damping_by = |case: &Case, method: DampingMethod| {
        let (damping, validity) = case.damping_by(method)?;
        Ok((describe(case, damping, Some(method), amplitude)?, validity))
    };
    let mut skipped = Vec::new();
    let result = Estimates {
        natural_frequency_rad_s: natural,
        natural_period_s: natural.map(|frequency| TAU / frequency),
        wave_slope_at_resonance: slope
            .as_ref()
            .zip(natural)
            .map(|(slope, frequency)| slope.at(frequency)),
        wave_slope: slope.map(|slope| {
            frequencies
                .iter()
                .map(|&frequency| slope.at(frequency))
                .collect()
        }),
        ikeda: damping.as_ref().and_then(|damping| damping.ikeda),
        damping,
        period_methods: all_methods(case, "period", &mut skipped, period_by)?,
        damping_methods: all_methods(case, "damping", &mut skipped, damping_by)?,
        wave_slope_methods: all_methods(case, "wave_slope", &mut skipped, slope_by)?,
        frequencies_rad_s: frequencies,
        amplitude_deg: amplitude,
        skipped,
    };
    if natural.is_none() && result.period_methods.is_empty() && result.wave_slope_methods.is_empty()
    {
        return Err(case.fault(
            "ship",
            format!(
                "no method has the data that it needs: {}",
                result.skipped[0].reason
            ),
        ));
    }
    Ok(result)
}
