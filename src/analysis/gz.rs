//! `gz`: hydrostatics and the righting lever, in calm water and on the scenario's waves.

use super::work::Work;
use crate::constants::WATER_DENSITY;
use crate::error::Result;
use crate::hull::floating::{Crest, Floating};
use crate::hull::hydrodynamics::Direction;
use crate::hull::sections::{self, Section};
use crate::input::case::{Case, Waves};
use crate::input::files::gz::store;
use crate::input::settings::RestoringMethod;
use crate::numerics::{extent, largest, mean, roots, spaced};
use crate::sea::wave_number;
use crate::ship::gz_table::GzTable;
use crate::ship::polynomial::{self, PolynomialFit};
use crate::ship::restoring::{GzFit, Restoring};
use crate::ship::wave_fit::{FitError, WaveSamples};
use rayon::prelude::*;
use serde::Serialize;
use std::f64::consts::TAU;

/// Crest positions at which GM and GZ are reported.
const POSITIONS: usize = 48;

/// The righting lever. What needs a hull is null without one.
#[derive(Serialize)]
pub struct Gz {
    pub volume_m3: Option<f64>,
    pub km_m: Option<f64>,
    pub gm_m: f64,
    pub heel_deg: Vec<f64>,
    pub gz_m: Vec<f64>,
    pub max_gz_m: f64,
    pub max_gz_heel_deg: f64,
    pub vanishing_angle_deg: Option<f64>,
    pub hydrostatics: Option<HullResult>,
    pub polynomial_fits: Vec<PolynomialFit>,
    pub wave: Option<WaveResult>,
    /// Heel in degrees, and GZ.
    #[serde(skip)]
    pub curve: Vec<[f64; 2]>,
    /// The text of gz-fit.json.
    #[serde(skip)]
    pub stored: Option<String>,
}

/// The floating hull.
#[derive(Serialize)]
pub struct HullResult {
    pub displacement_t: f64,
    pub draught_m: f64,
    /// Positive by the bow.
    pub trim_deg: f64,
    pub waterline_length_m: f64,
    pub waterline_breadth_m: f64,
    pub waterplane_area_m2: f64,
    pub block_coefficient: f64,
    pub waterplane_coefficient: f64,
    pub kb_m: f64,
    pub kg_m: f64,
    pub lcg_m: f64,
    pub triangles: usize,
    /// Sections for the body plan, and closer ones for the profile.
    #[serde(skip)]
    pub lines: [Vec<Section>; 2],
    /// The x and z of the waterline's ends.
    #[serde(skip)]
    pub waterline: [[f64; 2]; 2],
}

/// GZ on a regular wave; in an irregular sea, on the effective wave of significant height.
#[derive(Serialize)]
pub struct WaveResult {
    pub height_m: f64,
    /// Along the ship.
    pub length_m: f64,
    pub gm_min_m: f64,
    pub gm_max_m: f64,
    pub gm_mean_m: f64,
    /// Half the range of GM, as a share of the calm-water GM.
    pub gm_variation: f64,
    pub gz_min_m: Vec<f64>,
    pub gz_max_m: Vec<f64>,
    pub fit_error_max_m: f64,
    pub fit: FitResult,
    pub by_height: Vec<HeightPoint>,
    /// The crest's distance forward of amidships as a share of the wave length, then the exact and the fitted GM.
    #[serde(skip)]
    pub gm: Vec<[f64; 3]>,
    /// Heel in degrees, then the fitted GZ with the crest and with the trough amidships.
    #[serde(skip)]
    pub fitted: Vec<[f64; 3]>,
    /// The exact GZ on those two waves, at each reported heel.
    #[serde(skip)]
    pub exact: Vec<[f64; 2]>,
}

/// The Fourier fit, and its error over its whole range.
#[derive(Serialize)]
pub struct FitResult {
    pub max_height_m: f64,
    pub heel_orders: usize,
    pub harmonics: usize,
    pub height_orders: usize,
    pub terms: usize,
    pub error: FitError,
}

/// GM's variation at one wave height.
#[derive(Serialize)]
pub struct HeightPoint {
    pub height_m: f64,
    pub gm_variation: f64,
    pub gm_mean_m: f64,
}

/// The wave's amplitude with each of `count` crest positions, from half a wave aft of amidships on.
pub fn crests(amplitude: f64, count: usize) -> Vec<Crest> {
    (0..count)
        .map(|i| Crest::new(amplitude, TAU * (i as f64 / count as f64 - 0.5)))
        .collect()
}

pub fn perform(case: &Case, _: &Work) -> Result<Gz> {
    let from_file = matches!(
        case.restoring_method(),
        RestoringMethod::Table | RestoringMethod::Stored
    );
    let hull = case.has_hull().then(|| case.hull()).transpose()?;
    let (waves, exact_hull) = (case.waves()?, hull.as_deref().filter(|_| !from_file));
    let fit = (from_file || hull.is_some())
        .then(|| case.gz_fit(&waves))
        .transpose()?;
    let (restoring, gm) = match &fit {
        Some(fit) => (Restoring::Fitted(fit.clone()), fit.gm),
        None => (case.restoring(&Waves::Calm)?, case.gm()?),
    };
    let lever = |heel: f64| {
        fit.as_ref()
            .map_or_else(|| gm * restoring.calm(heel), |fit| fit.calm.at(heel))
    };
    let end = restoring.end();
    let usual = || {
        (0..=18)
            .map(|i| 5.0 * f64::from(i))
            .filter(|heel| heel.to_radians() <= end + 1e-9)
            .collect()
    };
    let heel_deg: Vec<f64> = case.settings.gz.heel_deg.clone().unwrap_or_else(usual);
    let heels: Vec<f64> = heel_deg.iter().map(|heel| heel.to_radians()).collect();
    if let Some(known) = fit
        .as_ref()
        .map(|fit| fit.calm.end())
        .filter(|known| from_file && largest(heels.clone()) > known + 1e-9)
    {
        return Err(case.fault(
            "gz.heel_deg",
            format!(
                "gz.heel_deg goes past the end of the table at {:.1}°. Shorten it",
                known.to_degrees()
            ),
        ));
    }
    let gz_m = exact_hull.map_or_else(
        || Ok(heels.iter().map(|&heel| lever(heel)).collect()),
        |hull| hull.levers(&heels),
    )?;
    if gm <= 0.0 {
        case.warn(format!("GM is {gm:.3} m: the ship is not stable upright."));
    }
    let top = roots::maximum(lever, 0.0, end, 90);
    let wave = fit
        .as_ref()
        .map(|fit| on_wave(case, &waves, fit, exact_hull, (&heels, &gz_m)))
        .transpose()?
        .flatten();
    Ok(Gz {
        volume_m3: hull.as_ref().map(|hull| hull.upright.volume),
        km_m: hull
            .as_ref()
            .map(|hull| hull.upright.km)
            .or(case.settings.ship.km_m),
        gm_m: gm,
        max_gz_m: top.1,
        max_gz_heel_deg: top.0.to_degrees(),
        vanishing_angle_deg: if gm > 0.0 {
            restoring.vanishing_angle()
        } else {
            roots::first_descent(lever, top.0, end, 90)
        }
        .map(f64::to_degrees),
        hydrostatics: hull
            .as_deref()
            .map(|hull| describe(case, hull))
            .transpose()?,
        polynomial_fits: if gm > 0.0 && fit.is_some() {
            polynomial::fits(&restoring)
        } else {
            Vec::new()
        },
        curve: spaced(0.0, end, 180)
            .map(|heel| [heel.to_degrees(), lever(heel)])
            .collect(),
        stored: fit.as_deref().map(store),
        heel_deg,
        gz_m,
        wave,
    })
}

fn describe(case: &Case, hull: &Floating) -> Result<HullResult> {
    let (upright, bounds) = (&hull.upright, &hull.bounds);
    let plan = case.length()? * upright.breadth;
    let cut = |count: usize| {
        let stations = spaced(0.002, 0.998, count)
            .map(|share| sections::Cut::at(bounds.low.x + share * bounds.size().x));
        sections::cut(&hull.shell.mesh, &stations.collect::<Vec<_>>())
    };
    Ok(HullResult {
        displacement_t: upright.volume * WATER_DENSITY / 1000.0,
        draught_m: upright.draught,
        trim_deg: upright.trim.atan().to_degrees(),
        waterline_length_m: upright.length(),
        waterline_breadth_m: upright.breadth,
        waterplane_area_m2: upright.waterplane.area,
        block_coefficient: upright.volume / (plan * upright.draught),
        waterplane_coefficient: upright.waterplane.area / plan,
        kb_m: upright.kb,
        kg_m: upright.kg,
        lcg_m: upright.lcg,
        triangles: hull.shell.mesh.faces.len(),
        lines: [cut(24), cut(200)],
        waterline: [bounds.low.x, bounds.high.x].map(|x| [x, upright.waterline(x)]),
    })
}

fn on_wave(
    case: &Case,
    waves: &Waves,
    fit: &GzFit,
    hull: Option<&Floating>,
    (heels, calm): (&[f64], &[f64]),
) -> Result<Option<WaveResult>> {
    let (length, amplitude, across) = match (waves, &fit.waves) {
        (Waves::Regular(wave), _) if wave.amplitude.is_some_and(|amplitude| amplitude > 0.0) => {
            let number = wave_number(wave.frequency);
            let Direction { sin, cos } = case.course().direction();
            (
                (cos != 0.0).then(|| TAU / (number * cos.abs())),
                wave.amplitude.unwrap_or(0.0),
                number * sin * cos.signum(),
            )
        }
        (Waves::Irregular(sea), Some(fitted)) => (
            Some(fitted.wave_length),
            fitted
                .amplitude
                .min(2.0 * case.effective_wave_deviation(sea)?),
            0.0,
        ),
        _ => return Ok(None),
    };
    let along = length.map_or(0.0, |length| TAU / length);
    let lengthwise = hull.map(|hull| hull.on_waves(along, 0.0)).transpose()?;
    let oblique = hull
        .filter(|_| across != 0.0)
        .map(|hull| hull.on_waves(along, across))
        .transpose()?;
    let table = (case.restoring_method() == RestoringMethod::Table)
        .then(|| case.gz_table())
        .transpose()?;
    let source: &dyn WaveSamples = match (&lengthwise, table.as_deref(), &fit.waves) {
        (Some(hull), ..) => hull,
        (_, Some(GzTable::OnWaves(table)), Some(_)) => table,
        (_, _, Some(fitted)) => fitted,
        _ => return Ok(None),
    };
    if oblique.is_some() {
        case.warn("On an oblique wave the GZ reported includes the wave's own heeling lever. The fit holds the wave's profile along the ship, and runs add the wave slope as a moment.");
    }
    let exact = oblique.as_ref().map_or(source, |hull| hull);
    let positions = crests(amplitude, POSITIONS);
    let gm: Vec<f64> = exact
        .gm_changes(&positions)?
        .iter()
        .map(|change| fit.gm + change)
        .collect();
    let at_heel = |(&heel, calm): (&f64, &f64)| {
        let changes = exact.lever_changes(heel, &positions)?;
        let fitted_to = if oblique.is_some() {
            source.lever_changes(heel, &positions)?
        } else {
            changes.clone()
        };
        let misses = positions
            .iter()
            .zip(fitted_to)
            .map(|(&crest, change)| fit.on_wave(heel, crest) - calm - change);
        let in_range = heel.abs() <= fit.calm.end() + 1e-9;
        Ok((
            changes.iter().map(|change| calm + change).collect(),
            if in_range { largest(misses) } else { 0.0 },
        ))
    };
    let levers = heels
        .par_iter()
        .zip(calm)
        .map(at_heel)
        .collect::<Result<Vec<(Vec<f64>, f64)>>>()?;
    let variation =
        |gm: &[f64]| 0.5 * (extent(gm.to_vec())[1] - extent(gm.to_vec())[0]) / fit.gm.abs();
    let highest = fit
        .waves
        .as_ref()
        .map_or(amplitude, |fitted| fitted.amplitude);
    let at_height = |amplitude: f64| {
        let changes = exact.gm_changes(&crests(amplitude, POSITIONS))?;
        Ok(HeightPoint {
            height_m: 2.0 * amplitude,
            gm_variation: variation(&changes),
            gm_mean_m: fit.gm + mean(&changes),
        })
    };
    let [heel_orders, harmonics, height_orders, terms] =
        fit.waves.as_ref().map_or([0; 4], |fitted| fitted.orders());
    let error = fit
        .waves
        .as_ref()
        .map_or_else(FitError::default, |fitted| fitted.error);
    let [crest, trough] = [POSITIONS / 2, 0];
    Ok(Some(WaveResult {
        height_m: 2.0 * amplitude,
        length_m: length.unwrap_or_else(|| TAU / across.abs()),
        gm_min_m: extent(gm.clone())[0],
        gm_max_m: extent(gm.clone())[1],
        gm_mean_m: mean(&gm),
        gm_variation: variation(&gm),
        gz_min_m: levers.iter().map(|at| extent(at.0.clone())[0]).collect(),
        gz_max_m: levers.iter().map(|at| extent(at.0.clone())[1]).collect(),
        fit_error_max_m: largest(levers.iter().map(|at| at.1)),
        fit: FitResult {
            max_height_m: 2.0 * highest,
            heel_orders,
            harmonics,
            height_orders,
            terms,
            error,
        },
        by_height: spaced(0.0, highest, 12)
            .map(at_height)
            .collect::<Result<_>>()?,
        gm: (0..=POSITIONS)
            .map(|i| {
                [
                    i as f64 / POSITIONS as f64 - 0.5,
                    gm[i % POSITIONS],
                    fit.gm_on_wave(positions[i % POSITIONS]),
                ]
            })
            .collect(),
        fitted: spaced(0.0, fit.calm.end().min(TAU / 4.0), 180)
            .map(|heel| {
                [
                    heel.to_degrees(),
                    fit.on_wave(heel, positions[crest]),
                    fit.on_wave(heel, positions[trough]),
                ]
            })
            .collect(),
        exact: levers
            .iter()
            .map(|at| [at.0[crest], at.0[trough]])
            .collect(),
    }))
}
