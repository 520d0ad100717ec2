//! `boundary`: the onset of parametric roll and its folds in the plane of two keys.

use super::orbits::{self, FORMS, FormulaError, Formulae, Unsafe, WaveUsed};
use super::work::Work;
use crate::continuation::boundary::{Chart, Kind, chart};
use crate::continuation::trace::End;
use crate::error::Result;
use crate::input::case::{Case, Span};
use crate::numerics::{extent, spaced};
use rayon::prelude::*;
use serde::Serialize;

/// One curve.
#[derive(Serialize)]
pub struct Curve {
    /// `onset`, `fold`, `secondary` (a rolling orbit loses its symmetry or doubles its period) or `amplitude`.
    pub kind: &'static str,
    /// Of a line of equal amplitude.
    pub amplitude_deg: Option<f64>,
    /// The period of its orbits, in encounter periods.
    pub periods: usize,
    /// Why it begins and why it ends, as for a branch.
    pub ends: [String; 2],
    /// x, y, the amplitude in degrees, and the greatest modulus of a multiplier.
    #[serde(skip)]
    pub points: Vec<[f64; 4]>,
}

/// The boundaries.
#[derive(Serialize)]
pub struct Boundary {
    pub x: String,
    pub y: String,
    pub x_range: [f64; 2],
    pub y_range: [f64; 2],
    pub wave: WaveUsed,
    pub at: Vec<f64>,
    /// The lowest y of an onset curve at each of `at`.
    pub onset_at: Vec<Option<f64>>,
    pub fold_at: Vec<Option<f64>>,
    /// The x and y of the onset's lowest point.
    pub lowest_onset: Option<[f64; 2]>,
    /// Where a fold curve meets the onset.
    pub meetings: Vec<[f64; 2]>,
    /// Torus bifurcations that were met. Their curves are not followed.
    pub tori: Vec<[f64; 2]>,
    /// The share of the plane in which the resting state and a rolling orbit are both stable.
    pub coexistence_share: f64,
    pub curves: Vec<Curve>,
    pub formula_errors: Vec<FormulaError>,
    pub formula_unsafe: Vec<Unsafe>,
    /// Those regions, as x with the least and the greatest y.
    #[serde(skip)]
    pub coexistence: Vec<Vec<[f64; 3]>>,
    /// Each form's equations (2) and (5), as lines with breaks.
    #[serde(skip)]
    pub formulae: Vec<(&'static str, [Vec<[f64; 2]>; 2])>,
}

impl Boundary {
    fn compare(&mut self, formulae: &Formulae, [x, y]: [&Span; 2], chart: &Chart) {
        let column = |share: f64| (x.value(share), formulae.crossings(|up| [share, up], 4));
        let columns: Vec<_> = spaced(0.0, 1.0, 100)
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(column)
            .collect();
        let listed: Vec<_> = self.at.iter().map(|&at| column(x.share(at)).1).collect();
        // Points just inside the edges of every region with a stable rolling orbit.
        let rolling = chart
            .regions
            .iter()
            .filter(|region| region.rolls)
            .flat_map(|region| region.stretches.iter().step_by(4));
        let inside = rolling.flat_map(|s| {
            [0.004, 0.5, 0.996].map(|share| [s.x, s.y[0] + share * (s.y[1] - s.y[0])])
        });
        let probes: Vec<_> = inside
            .collect::<Vec<_>>()
            .into_par_iter()
            .map(|at| (at, formulae.at(at)))
            .collect();
        for (form, name) in FORMS.into_iter().enumerate().take(formulae.forms) {
            let line = |which: usize| {
                let nth = |n: usize| {
                    columns.iter().map(move |(x, found)| {
                        [
                            *x,
                            found[form][which]
                                .get(n)
                                .map_or(f64::NAN, |&up| y.value(up)),
                        ]
                    })
                };
                nth(0).chain([[f64::NAN; 2]]).chain(nth(1)).collect()
            };
            self.formulae.push((name, [line(0), line(1)]));
            for (which, quantity, found) in
                [(0, "onset", &self.onset_at), (1, "fold", &self.fold_at)]
            {
                for ((&at, found), listed) in self.at.iter().zip(found).zip(&listed) {
                    let lowest = listed[form][which]
                        .first()
                        .map(|&up| y.value(up))
                        .into_iter();
                    self.formula_errors.extend(
                        found.map(|found| {
                            FormulaError::new(form, quantity, Some(at), found, lowest)
                        }),
                    );
                }
            }
            for with_fold in [false, true] {
                let missed = || {
                    probes
                        .iter()
                        .filter(|probe| !orbits::predicts_rolling(probe.1[form], with_fold))
                };
                let (range, y_range) = (
                    extent(missed().map(|p| x.value((p.0[0] * 1e6).round() / 1e6))),
                    extent(missed().map(|p| y.value(p.0[1]))),
                );
                self.formula_unsafe.extend(missed().next().map(|_| Unsafe {
                    form: name,
                    with_fold,
                    range,
                    y_range: Some(y_range),
                }));
            }
        }
    }
}

pub fn perform(case: &Case, work: &Work) -> Result<Boundary> {
    let section = &case.settings.boundary;
    let x = case.span(
        ["boundary.x", "boundary.x_range"],
        &section.x,
        section.x_range,
    )?;
    let y = case.span(
        ["boundary.y", "boundary.y_range"],
        &section.y,
        section.y_range,
    )?;
    let variation = case.variation("boundary", vec![x.clone(), y.clone()])?;
    let at = section
        .at
        .clone()
        .unwrap_or_else(|| spaced(0.1, 0.9, 4).map(|share| x.value(share)).collect());
    let shares = orbits::shares(&variation, "boundary.at", &at)?;
    let amplitudes = section
        .amplitudes_deg
        .clone()
        .unwrap_or(vec![10.0, 20.0, 30.0, 40.0]);
    let levels: Vec<f64> = amplitudes
        .iter()
        .map(|amplitude| amplitude.to_radians())
        .collect();
    let chart = orbits::solve(&variation, section.step.unwrap_or(0.04), work, |problem| {
        chart(problem, &shares, &levels)
    })?;
    orbits::warn_of_gaps(
        case,
        chart.curves.iter().flat_map(|curve| &curve.1.ends),
        &chart.gaps,
    );
    if !chart.tori.is_empty() {
        case.warn("There are torus bifurcations, which are marked. Their curves are not followed, and do not bound the shading.");
    }

    let place = |parameters: [f64; 2]| [x.value(parameters[0]), y.value(parameters[1])];
    let of_kind = |kind: Kind| {
        chart
            .curves
            .iter()
            .filter(move |curve| curve.0 == kind)
            .map(|curve| &curve.1)
    };
    let lowest = |kind: Kind, share: Option<f64>| {
        let on = of_kind(kind)
            .flat_map(|curve| &curve.orbits)
            .filter(|orbit| share.is_none_or(|s| orbit.parameters[0] == s));
        on.map(|orbit| place(orbit.parameters))
            .min_by(|a, b| a[1].total_cmp(&b[1]))
    };
    let listed = |kind: Kind| {
        shares
            .iter()
            .map(|&share| Some(lowest(kind, Some(share))?[1]))
            .collect()
    };
    let tips = of_kind(Kind::Fold).flat_map(|c| {
        [
            (&c.ends[0], c.orbits.first()),
            (&c.ends[1], c.orbits.last()),
        ]
    });
    let both = || {
        chart
            .regions
            .iter()
            .filter(|region| region.resting_is_stable && region.rolls)
    };
    let curve = |(kind, curve): &(Kind, crate::continuation::trace::Curve)| Curve {
        kind: match kind {
            Kind::Onset => "onset",
            Kind::Fold => "fold",
            Kind::Secondary => "secondary",
            Kind::Amplitude(_) => "amplitude",
        },
        amplitude_deg: levels
            .iter()
            .position(|&level| *kind == Kind::Amplitude(level))
            .map(|index| amplitudes[index]),
        periods: curve.orbits[0].periods,
        ends: [0, 1].map(|end| curve.ends[end].to_string()),
        points: curve
            .orbits
            .iter()
            .map(|o| {
                [
                    x.value(o.parameters[0]),
                    y.value(o.parameters[1]),
                    o.amplitude().to_degrees(),
                    o.radius(),
                ]
            })
            .collect(),
    };
    let mut result = Boundary {
        x: x.key.clone(),
        y: y.key.clone(),
        x_range: x.range,
        y_range: y.range,
        wave: orbits::wave_used(&variation),
        onset_at: listed(Kind::Onset),
        fold_at: listed(Kind::Fold),
        lowest_onset: lowest(Kind::Onset, None),
        meetings: tips
            .filter(|tip| *tip.0 == End::Joined)
            .filter_map(|tip| Some(place(tip.1?.parameters)))
            .collect(),
        tori: chart.tori.iter().map(|&at| place(at)).collect(),
        coexistence_share: both()
            .flat_map(|region| &region.stretches)
            .map(|s| (s.y[1] - s.y[0]) / 401.0)
            .sum::<f64>()
            + 0.0,
        coexistence: both()
            .map(|r| {
                r.stretches
                    .iter()
                    .map(|s| [x.value(s.x), y.value(s.y[0]), y.value(s.y[1])])
                    .collect()
            })
            .collect(),
        curves: chart.curves.iter().map(curve).collect(),
        formula_errors: Vec::new(),
        formula_unsafe: Vec::new(),
        formulae: Vec::new(),
        at,
    };
    if let Some(plain) = variation.rolling_only()?
        && let Some(formulae) = Formulae::new(&plain)?
    {
        result.compare(&formulae, [&x, &y], &chart);
    }
    Ok(result)
}
