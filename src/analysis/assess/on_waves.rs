//! Level 2 of parametric roll and of pure loss, from the hull's GZ on waves and from simulation.

use super::{Check, rule::Rule};
use crate::analysis::gz::crests;
use crate::analysis::work::Work;
use crate::constants::KNOT;
use crate::criteria::{parametric_roll, pure_loss};
use crate::dynamics::ensemble::Kernel;
use crate::error::Result;
use crate::input::case::{Case, Timing};
use crate::numerics::{extent, interpolation::linear, largest, mean, spaced};
use crate::sea::climate::Climate;
use std::f64::consts::TAU;

/// Crest positions on each wave.
const POSITIONS: usize = 10;
/// The length of a run of C2, in natural periods.
const PERIODS: f64 = 30.0;

/// The climate's effective wave heights, and the steps of a hundredth of the length that span them.
struct Heights<'a> {
    climate: &'a Climate,
    effective: Vec<f64>,
    steps: Vec<f64>,
}

impl<'a> Heights<'a> {
    fn new(climate: &'a Climate, length: f64, factor: f64) -> Self {
        let effective = parametric_roll::effective_heights(climate, length, factor);
        let count = (100.0 * largest(effective.iter().copied()) / length - 1e-9)
            .ceil()
            .max(1.0);
        Self {
            climate,
            effective,
            steps: spaced(0.0, 0.01 * length * count, count as usize).collect(),
        }
    }

    /// The weight of the sea states in which a value, known at each step, is too bad.
    fn weight(&self, values: &[f64], bad: impl Fn(f64) -> bool) -> f64 {
        self.climate
            .mean(
                self.effective
                    .iter()
                    .map(|&height| f64::from(bad(linear(&self.steps, values, height)))),
            )
            .min(1.0)
    }
}

pub fn parametric_roll(case: &Case, work: &Work) -> Result<Rule> {
    let (hull, speed, climate, length) = (
        case.hull()?,
        case.service_speed()?,
        case.climate()?,
        case.length()?,
    );
    let (gm, period, threshold) = (
        case.gm()?,
        TAU / case.natural_frequency()?,
        case.parametric_threshold()?,
    );
    let waves = parametric_roll::wave_cases(&climate);
    let counted = |i: usize| {
        let parametric_roll::WaveCase {
            weight,
            length: wave_length,
            height,
        } = waves[i];
        let changes = hull
            .on_waves(TAU / wave_length.max(0.012 * length), 0.0)?
            .gm_changes(&crests(0.5 * height, POSITIONS))?;
        let [least, most] = extent(changes.iter().copied());
        Ok(weight
            * f64::from(parametric_roll::counts(
                parametric_roll::GmOnWave {
                    mean: 1.0 + mean(&changes) / gm,
                    variation: 0.5 * (most - least) / gm,
                },
                threshold,
                wave_length,
                period,
                speed,
            )))
    };
    let first: f64 = work
        .all("parametric roll, C1", waves.len(), counted)?
        .iter()
        .sum();
    let heights = Heights::new(&climate, length, 4.0043);
    let highest = heights.steps[heights.steps.len() - 1];
    // The rule is about the hull, whatever GZ the scenario uses elsewhere.
    let sea = toml::toml! { kind = "regular" length_m = length height_m = highest };
    let base = case.rolling_only()?.with("sea", sea)?.with(
        "restoring",
        toml::toml! { method = "hull" max_wave_height_m = highest },
    )?;
    let base = ["wind", "place", "failure"]
        .into_iter()
        .try_fold(base, |case, section| case.without(section))?;
    base.system()?;
    let courses = parametric_roll::courses();
    let on_course = |i: usize| {
        let parametric_roll::CourseCase {
            weight,
            speed_share: share,
            heading_deg: heading,
        } = courses[i];
        let case = base
            .with("ship.speed_kn", share * speed / KNOT)?
            .with("sea.heading_deg", heading)?;
        let timing = Timing {
            section: "assess",
            duration: PERIODS * period,
            initial_heel_deg: Some(5.0),
            ..Timing::default()
        };
        let roll = |&height: &f64| {
            Ok(Kernel::new(
                &case
                    .aside()
                    .with("sea.height_m", height)?
                    .experiment(&timing, false)?,
            )
            .run()[0]
                .peak
                .to_degrees())
        };
        Ok(weight
            * heights.weight(
                &heights.steps.iter().map(roll).collect::<Result<Vec<_>>>()?,
                |roll| roll > parametric_roll::LIMIT_DEG,
            ))
    };
    let second: f64 = work
        .all("parametric roll, C2", courses.len(), on_course)?
        .iter()
        .sum();
    let c1 = parametric_roll::C1_STANDARD;
    let c2 = parametric_roll::C2_STANDARD;
    Ok(Rule::default()
        .check("c1", Check::at_most("C1", first, c1))
        .unless("c2", Check::at_most("Or C2", second, c2)))
}

pub fn pure_loss(case: &Case, work: &Work) -> Result<Rule> {
    let (hull, _, climate, length) = (
        case.hull()?,
        case.service_speed()?,
        case.climate()?,
        case.length()?,
    );
    let (heights, froude, on_waves) = (
        Heights::new(&climate, length, 5.9725),
        case.froude_number()?,
        hull.on_waves(TAU / length, 0.0)?,
    );
    let heels: Vec<f64> = spaced(0.0, 0.25 * TAU, 60).collect();
    let (calm, all) = (
        hull.levers(&heels)?,
        heights
            .steps
            .iter()
            .flat_map(|height| crests(0.5 * height, POSITIONS))
            .collect::<Vec<_>>(),
    );
    let changes = work.all("pure loss", heels.len(), |i| {
        on_waves.lever_changes(heels[i], &all)
    })?;
    let angles = |wave: usize| {
        let levers: Vec<f64> = calm
            .iter()
            .zip(&changes)
            .map(|(calm, changes)| calm + changes[wave])
            .collect();
        let angles = pure_loss::angles(
            &heels,
            &levers,
            pure_loss::lever(
                2.0 * all[wave].amplitude / length,
                hull.upright.draught,
                froude,
            ),
        );
        [angles.vanishing, angles.stable_heel].map(f64::to_degrees)
    };
    let angles: Vec<[f64; 2]> = (0..all.len()).map(angles).collect();
    let worst = |which: usize| {
        angles
            .chunks(POSITIONS)
            .map(|at| extent(at.iter().map(|pair| pair[which]))[which])
            .collect::<Vec<_>>()
    };
    let limit = pure_loss::heel_limit(case.settings.assess.passenger_ship.unwrap_or(false));
    Ok(Rule::default()
        .check(
            "cr1",
            Check::at_most(
                "CR1",
                heights.weight(&worst(0), |angle| angle < pure_loss::VANISHING_DEG),
                pure_loss::STANDARD,
            ),
        )
        .check(
            "cr2",
            Check::at_most(
                "CR2",
                heights.weight(&worst(1), |angle| angle > limit),
                pure_loss::STANDARD,
            ),
        )
        .unless(
            "froude_number",
            Check::at_most("Or Froude number", froude, pure_loss::FROUDE),
        ))
}
