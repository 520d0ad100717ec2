//! The scenario's righting lever, fitted as far as its sea needs.

use super::{Case, Waves, need};
use crate::error::Result;
use crate::input::files::gz::{self, Hints};
use crate::input::settings::{AngleUnit, RestoringMethod};
use crate::sea::{Course, grim, spectrum::IrregularSea, wave_number};
use crate::ship::gz_table::GzTable;
use crate::ship::restoring::{GzFit, Restoring};
use crate::ship::wave_fit::{FINE, QUICK, WaveFit};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

/// In an irregular sea the fit reaches at least this many standard deviations of the effective wave.
const DEVIATIONS: f64 = 5.0;

impl Case {
    pub fn restoring_method(&self) -> RestoringMethod {
        let stated = &self.settings.restoring;
        stated.method.unwrap_or(match stated.file {
            Some(_) => RestoringMethod::Table,
            None if self.has_hull() && stated.c3.is_none() && stated.c5.is_none() => {
                RestoringMethod::Hull
            }
            None => RestoringMethod::Polynomial,
        })
    }

    /// The table that `restoring.file` names.
    pub fn gz_table(&self) -> Result<Arc<GzTable>> {
        let (restoring, file) = (&self.settings.restoring, need!(self, restoring.file)?);
        // The table belongs to the wave of the scenario as written, not to a variation of it.
        let written = &self.shared.scenario.settings;
        let hints = Hints {
            unit: restoring.unit.map(AngleUnit::radians),
            wave_height: restoring
                .wave_height_m
                .or(written.sea.height_m)
                .filter(|&height| height > 0.0),
            wave_length: restoring
                .wave_length_m
                .or(written.sea.length_m)
                .or(written.ship.length_m),
        };
        self.keep(format!("gz table {file} {hints:?}"), |case| {
            case.read("restoring.file", &file, |bytes| gz::table(bytes, hints))
        })
    }

    /// The calm-water curve of the table or the stored fit, or else of the hull.
    pub fn calm_fit(&self) -> Result<Arc<GzFit>> {
        let (method, restoring) = (self.restoring_method(), &self.settings.restoring);
        let label = format!(
            "calm {method:?} {:?} {:?} {} {:?}",
            restoring.file,
            restoring.unit,
            self.hull_label(),
            (self.settings.ship.km_m, restoring.reference_gm_m)
        );
        self.keep(label, |case| {
            let fit = match method {
                RestoringMethod::Stored => case.read("restoring.file", &need!(case, restoring.file)?, gz::stored)?,
                RestoringMethod::Table => match &*case.gz_table()? {
                    GzTable::Calm(curve) => GzFit::calm(curve),
                    GzTable::OnWaves(table) => {
                        if table.calm_is_assumed {
                            case.warn("The GZ table has no rows at wave height 0. Its mean curve on the lowest wave stands in for calm water.");
                        }
                        GzFit::calm(&table.calm)
                    }
                },
                _ => return GzFit::of_hull(&*case.hull()?).map_err(|problem| case.fault(case.hull_key(), problem.to_string())),
            };
            let fit = match restoring.reference_gm_m {
Some(reference) => fit.with_gm_raised_by(case.stated_gm()? - reference),
None => fit,
};
if let Some(stated) = case.stated_gm().ok().filter(|stated| (stated - fit.gm).abs() > 0.03 * fit.gm.abs()) {
                case.warn(format!("The ship's GM is {stated:.3} m, but restoring.file has a slope of {:.3} m at upright, which is used.", fit.gm));
            }
            Ok(fit)
        })
    }

    /// Whether GZ comes from a hull, or from a table or a fit with waves in it.
    pub fn gz_follows_waves(&self) -> Result<bool> {
        Ok(match self.restoring_method() {
            RestoringMethod::Polynomial => false,
            RestoringMethod::Hull => true,
            RestoringMethod::Table => matches!(*self.gz_table()?, GzTable::OnWaves(_)),
            RestoringMethod::Stored => self.calm_fit()?.waves.is_some(),
        })
    }

    /// The standard deviation of the larger part of Grim's effective wave.
    pub fn effective_wave_deviation(&self, sea: &IrregularSea) -> Result<f64> {
        let (course, length) = (self.course(), self.length()?);
        let along = |w: f64, angle: f64| {
            wave_number(w)
                * Course {
                    heading: course.heading + angle,
                    ..course
                }
                .direction()
                .cos
        };
        let variance = |part: fn(grim::EffectiveWave) -> crate::numerics::Complex| {
            sea.variance(|w, angle| part(grim::effective_wave(along(w, angle), length)).norm_sqr())
        };
        Ok(variance(|wave| wave.cosine)
            .max(variance(|wave| wave.sine))
            .sqrt())
    }

    /// The length along the ship and the amplitude of the waves that GZ must be known on, if any pass along it.
    pub fn passing_wave(&self, waves: &Waves) -> Result<Option<(f64, f64)>> {
        let cos = self.course().direction().cos.abs();
        let (length, needed) = match waves {
            Waves::Regular(wave) if cos > 0.0 => (
                TAU / (wave_number(wave.frequency) * cos),
                wave.amplitude
                    .ok_or_else(|| self.missing("sea.height_m"))?
                    .abs(),
            ),
            Waves::Irregular(sea) if cos > 0.0 || sea.spreading.is_some() => {
                // Amplitudes come from a ladder, so that neighbouring sea states share a fit. It ends at breaking waves.
                let (length, needed) = (
                    self.length()?,
                    DEVIATIONS * self.effective_wave_deviation(sea)?,
                );
                let ladder = (0..12).map(|rung| length / 14.0 * 0.75f64.powi(rung));
                (
                    length,
                    ladder
                        .take_while(|&rung| rung >= needed)
                        .last()
                        .unwrap_or(length / 14.0),
                )
            }
            _ => return Ok(None),
        };
        let amplitude = self
            .settings
            .restoring
            .max_wave_height_m
            .map_or(needed, |height| 0.5 * height);
        Ok((amplitude > 0.0).then_some((length, amplitude)))
    }

    /// The hull's GZ, fitted on waves of this length up to this amplitude.
    fn hull_fit(&self, length: f64, amplitude: f64, dropped: f64) -> Result<Arc<GzFit>> {
        self.keep(
            format!(
                "hull fit {length:.9e} {amplitude} {dropped} {}",
                self.hull_label()
            ),
            |case| {
                let hull = case.hull()?;
                let waves = hull
                    .on_waves(TAU / length, 0.0)
                    .and_then(|exact| WaveFit::new(&exact, length, amplitude, FRAC_PI_2, dropped));
                let waves = waves.map_err(|problem| {
                    case.fault(
                        "sea",
                        format!("on waves up to {:.2} m high, {problem}", 2.0 * amplitude),
                    )
                })?;
                case.with_waves(&*case.calm_fit()?, waves)
            },
        )
    }

    fn with_waves(&self, calm: &GzFit, waves: WaveFit) -> Result<GzFit> {
        let error = waves.error;
        if error.gm_max_m > 0.1 * calm.gm.abs().max(0.2)
            || error.gz_rms_m > 0.02 * calm.gm.abs().max(0.2)
        {
            self.warn(format!(
                "The fit of GZ on waves is rough: it misses GM by up to {:.3} m and GZ by up to {:.3} m.",
                error.gm_max_m, error.gz_max_m
            ));
        }
        Ok(GzFit {
            waves: Some(waves),
            ..calm.clone()
        })
    }

    /// GZ from the hull, the table or the stored fit, on the given waves.
    pub fn gz_fit(&self, waves: &Waves) -> Result<Arc<GzFit>> {
        let (method, restoring) = (self.restoring_method(), &self.settings.restoring);
        let passing = if method == RestoringMethod::Polynomial || self.gz_follows_waves()? {
            self.passing_wave(waves)?
        } else {
            None
        };
        let fit = match (method, passing) {
            (RestoringMethod::Stored, None) if self.gz_follows_waves()? => Arc::new(GzFit {
                waves: None,
                ..(*self.calm_fit()?).clone()
            }),
            (_, None) | (RestoringMethod::Stored, _) => self.calm_fit()?,
            (RestoringMethod::Table, Some((length, _))) => {
                let length = restoring.wave_length_m.unwrap_or(length);
                self.keep(
                    format!(
                        "table fit {length:.9e} {:?}",
                        (
                            &restoring.file,
                            restoring.wave_height_m,
                            restoring.unit,
                            self.calm_fit()?.gm
                        )
                    ),
                    |case| {
                        let (calm, table) = (case.calm_fit()?, case.gz_table()?);
                        let GzTable::OnWaves(table) = &*table else {
                            return Ok((*calm).clone());
                        };
                        case.with_waves(
                            &calm,
                            WaveFit::new(
                                table,
                                length,
                                table.amplitude(),
                                calm.calm.end().min(FRAC_PI_2),
                                FINE,
                            )?,
                        )
                    },
                )?
            }
            (_, Some((length, amplitude))) => self.hull_fit(
                length,
                amplitude,
                if matches!(waves, Waves::Irregular(_)) {
                    QUICK
                } else {
                    FINE
                },
            )?,
        };
        if let (Some(fitted), Some((length, _))) = (&fit.waves, passing) {
            if (fitted.wave_length / length - 1.0).abs() > 0.02 {
                self.warn(format!(
                    "GZ is known on a wave {:.1} m long, but is used for one {length:.1} m long along the ship.",
                    fitted.wave_length
                ));
            }
            if let Waves::Regular(wave) = waves
                && let Some(amplitude) = wave
                    .amplitude
                    .filter(|&amplitude| amplitude > 1.001 * fitted.amplitude)
            {
                let problem = format!(
                    "sea.height_m is {}, but GZ is known up to a wave height of {}. Lower it, or extend restoring.file or restoring.max_wave_height_m",
                    2.0 * amplitude,
                    2.0 * fitted.amplitude
                );
                return Err(self.fault("sea.height_m", problem));
            }
        }
        Ok(fit)
    }

    /// The restoring on the given waves.
    pub fn restoring(&self, waves: &Waves) -> Result<Restoring> {
        let restoring = &self.settings.restoring;
        if self.restoring_method() != RestoringMethod::Polynomial {
            self.gm()?;
            return self.gz_fit(waves).map(Restoring::Fitted);
        }
        if !self.has("restoring") && restoring.method.is_none() {
            return Err(self.fault(
                "restoring",
                "there is no righting lever. Add a [hull], or a [restoring] section with a polynomial or a table",
            ));
        }
        // What GM has gained since the reference comes with the series of sin φ.
        let kept = restoring
            .reference_gm_m
            .map_or(Ok(1.0), |reference| self.gm().map(|gm| reference / gm))?;
        let (c3, c5) = (restoring.c3.unwrap_or(0.0), restoring.c5.unwrap_or(0.0));
        Ok(Restoring::Polynomial {
            c3: kept * c3 + (1.0 - kept) / 6.0,
            c5: kept * c5 - (1.0 - kept) / 120.0,
        })
    }
}
