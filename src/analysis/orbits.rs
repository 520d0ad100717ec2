//! What `branch` and `boundary` share: the scenario as a continuation problem, and the formulae beside it.

use super::work::Work;
use crate::continuation::{Problem, flow::Family, trace::End};
use crate::criteria::mathieu::Mathieu;
use crate::dynamics::{Setting, with_model};
use crate::error::Result;
use crate::input::case::{Case, System, Variation, Waves};
use crate::numerics::{roots::bracketed, spaced};
use crate::ship::{polynomial, restoring::Restoring};
use serde::Serialize;
use std::f64::consts::TAU;

/// The two published forms of the formulae.
pub const FORMS: [&str; 2] = ["ITTC", "ABS"];

/// Hands `task` the problem of the model in `system`, with the setting that `setting` gives for any parameters.
pub fn posed<T>(
    (case, system): (&Case, &System),
    setting: &(dyn Fn([f64; 2]) -> Result<Setting> + Sync),
    (step, work): (f64, &Work),
    task: impl FnOnce(Problem) -> Result<T>,
) -> Result<T> {
    let (watch, scales, cancelled) = (case.watch(&system.roll)?, system.scales(), || {
        work.is_cancelled()
    });
    let search_to = system
        .roll
        .restoring
        .vanishing_angle()
        .unwrap_or(1.2)
        .min(watch.capsize_angle);
    with_model!(&system.model, model => {
        let flow = &Family { model, setting, scales: &scales };
        task(Problem { flow, rest: watch.mean_heel, capsize: watch.capsize_angle, search_to, step, cancelled: &cancelled })
    })
}

/// Hands `task` the problem of a variation.
pub fn solve<T>(
    variation: &Variation,
    step: f64,
    work: &Work,
    task: impl FnOnce(Problem) -> Result<T>,
) -> Result<T> {
    let setting = |shares: [f64; 2]| Ok(variation.system(shares)?.setting);
    posed(
        (&variation.case, &variation.system([0.5; 2])?),
        &setting,
        (step, work),
        task,
    )
}

/// The shares of the first span at which the values `at` lie.
pub fn shares(variation: &Variation, key: &str, at: &[f64]) -> Result<Vec<f64>> {
    let span = &variation.spans[0];
    match at
        .iter()
        .find(|value| !(span.range[0]..=span.range[1]).contains(value))
    {
        Some(value) => Err(variation.case.fault(
            key,
            format!(
                "{key} holds {value}, outside the range {:?}. Widen the range",
                span.range
            ),
        )),
        None => Ok(at.iter().map(|&value| span.share(value)).collect()),
    }
}

/// The regular wave, where it is not what varies.
#[derive(Serialize)]
pub struct WaveUsed {
    pub height_m: Option<f64>,
    pub length_m: Option<f64>,
    pub frequency_ratio: Option<f64>,
}

pub fn wave_used(variation: &Variation) -> WaveUsed {
    let sea = &variation.case.settings.sea;
    let fixed = |key: &str, value: Option<f64>| {
        value.filter(|_| variation.spans.iter().all(|span| span.key != key))
    };
    WaveUsed {
        height_m: fixed("sea.height_m", sea.height_m),
        length_m: fixed("sea.length_m", sea.length_m),
        frequency_ratio: fixed("sea.frequency_ratio", sea.frequency_ratio),
    }
}

/// Warns of curves that were cut short, and of parts that could not be surveyed.
pub fn warn_of_gaps<'a>(case: &Case, ends: impl Iterator<Item = &'a End>, gaps: &[String]) {
    for end in ends {
        match end {
            End::Failed(reason) => case.warn(format!("A curve is incomplete: {reason}. The part that was traced is given.")),
            End::ModelRange => case.warn("A curve ends where the motion leaves the range of the model or of its GZ table. That is not a capsize."),
            _ => {}
        }
    }
    gaps.iter()
        .for_each(|gap| case.warn(format!("Some orbits may be missing: {gap}.")));
}

/// The analytical formulae at any point of a variation.
pub struct Formulae<'a> {
    variation: &'a Variation,
    /// For fitted GZ, the polynomial that each form takes: the quintic for ITTC, and the cubic for ABS.
    fitted: Option<[[f64; 2]; 2]>,
    /// Whether the two forms differ.
    pub forms: usize,
}

impl<'a> Formulae<'a> {
    /// They apply where only the variation of GM drives roll.
    pub fn new(variation: &'a Variation) -> Result<Option<Self>> {
        let system = variation.system([0.5; 2])?;
        if system.is_heeled_by_waves() || system.roll.wind != 0.0 {
            return Ok(None);
        }
        let damping = system.roll.damping;
        if damping.quadratic != 0.0 || damping.cubic != 0.0 {
            variation.case.warn(
                "The analytical formulae know only linear damping, so they overstate the amplitudes of this ship.",
            );
        }
        let (fitted, forms) = match &system.roll.restoring {
            Restoring::Polynomial { c5, .. } => (None, if *c5 == 0.0 { 1 } else { 2 }),
            fitted => {
                let fits = polynomial::fits(fitted);
                let named = |name: &str| {
                    fits.iter()
                        .find(|fit| fit.name == name)
                        .map_or([0.0; 2], |fit| [fit.c3, fit.c5])
                };
                (Some([named("quintic"), named("cubic")]), 2)
            }
        };
        Ok(Some(Self {
            variation,
            fitted,
            forms,
        }))
    }

    /// The model of each form.
    pub fn at(&self, shares: [f64; 2]) -> [Option<Mathieu>; 2] {
        let Ok(system) = self.variation.system(shares) else {
            return [None; 2];
        };
        let polynomials = match (&system.roll.restoring, self.fitted) {
            (&Restoring::Polynomial { c3, c5 }, _) => [[c3, c5]; 2],
            (_, fitted) => fitted.unwrap_or_default(),
        };
        let moving =
            matches!(system.waves, Waves::Regular(wave) if wave.encounter.abs() > 1e-6 * TAU);
        let Some((ittc, mean)) = system.mathieu(polynomials[0]).filter(|_| moving) else {
            return [None; 2];
        };
        [
            Some(ittc),
            Mathieu {
                c3: polynomials[1][0],
                ..ittc
            }
            .about_mean(mean),
        ]
    }

    /// For each form, the shares of the way along a line at which h meets equation (2), and those for equation (5).
    pub fn crossings(
        &self,
        line: impl Fn(f64) -> [f64; 2],
        intervals: usize,
    ) -> Vec<[Vec<f64>; 2]> {
        let scan: Vec<_> = spaced(0.0, 1.0, intervals)
            .map(|share| (share, self.at(line(share))))
            .collect();
        let crossings = |form: usize, is_fold: bool| {
            let margin = |model: Option<Mathieu>| {
                model
                    .and_then(|m| Some(m.variation - if is_fold { m.fold()? } else { m.onset() }))
                    .unwrap_or(f64::NAN)
            };
            let passing = scan.windows(2).filter(|pair| {
                let [a, b] = [0, 1].map(|end| margin(pair[end].1[form]));
                (a <= 0.0 && b > 0.0) || (a > 0.0 && b <= 0.0)
            });
            let value = |share: f64| {
                let known = scan
                    .iter()
                    .find(|point| point.0 == share)
                    .map(|point| point.1);
                Some(margin(known.unwrap_or_else(|| self.at(line(share)))[form]))
                    .filter(|m| m.is_nan() || m.abs() > 1e-9)
                    .unwrap_or(0.0)
            };
            passing
                .filter_map(|pair| bracketed(value, pair[0].0, pair[1].0, 1e-8))
                .collect()
        };
        (0..self.forms)
            .map(|form| [crossings(form, false), crossings(form, true)])
            .collect()
    }
}

/// A value by continuation beside that of a formula.
#[derive(Serialize)]
pub struct FormulaError {
    pub form: &'static str,
    /// `onset`, `fold` or `amplitude_deg`.
    pub quantity: &'static str,
    /// The value of x or of the parameter that it belongs to.
    pub at: Option<f64>,
    pub continuation: f64,
    pub formula: Option<f64>,
    pub error_percent: Option<f64>,
}

impl FormulaError {
    /// Compares `continuation` with the nearest of a formula's values.
    pub fn new(
        form: usize,
        quantity: &'static str,
        at: Option<f64>,
        continuation: f64,
        values: impl Iterator<Item = f64>,
    ) -> Self {
        let formula = values.min_by(|a, b| {
            (a - continuation)
                .abs()
                .total_cmp(&(b - continuation).abs())
        });
        let error_percent = formula
            .map(|value| 100.0 * (value / continuation - 1.0))
            .filter(|error| error.is_finite());
        Self {
            form: FORMS[form],
            quantity,
            at,
            continuation,
            formula,
            error_percent,
        }
    }
}

/// Where a formula predicts no rolling although a stable rolling orbit exists.
#[derive(Serialize)]
pub struct Unsafe {
    pub form: &'static str,
    /// Whether equation (5) is taken into account, or the onset (2) alone.
    pub with_fold: bool,
    /// Of the parameter, or of x.
    pub range: [f64; 2],
    /// Of y.
    pub y_range: Option<[f64; 2]>,
}

/// Whether the formulae expect rolling.
pub fn predicts_rolling(model: Option<Mathieu>, with_fold: bool) -> bool {
    model.is_none_or(|m| m.variation >= m.fold().filter(|_| with_fold).unwrap_or(m.onset()))
}
