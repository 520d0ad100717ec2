//! The engine on systems with known answers.

use super::boundary::{Kind, chart};
use super::branch::{Diagram, Survey};
use super::flow::{Family, Flow};
use super::orbit::Bifurcation;
use super::trace::{End, Levels};
use super::*;
use crate::dynamics::{Dynamics, Setting};
use crate::numerics::real::Real;
use crate::testing::{assert_near, assert_relative};
use std::f64::consts::TAU;

/// The normal form of Hopf's bifurcation, z' = (p + 0.3i − |z|²)·z, with a forced third state.
struct Hopf;

/// x' = p·x − x² + ε has a transcritical branch point for ε = 0. The second state decays.
struct Transcritical;

/// A saddle with the multipliers exp(±2π·p), about a forced orbit.
struct Saddle;

macro_rules! system {
    ($name:ident, $n:literal, |$c:ident, $f:ident, $x:ident| $rate:expr) => {
        impl Dynamics<$n> for $name {
            fn forcing_len(&self) -> usize {
                1
            }
            fn force<T: Real>(&self, _: &[T], signals: &[T], forcing: &mut [T]) {
                forcing[0] = signals[0];
            }
            fn rate<T: Real>(&self, $c: &[T], $f: &[T], $x: &[T; $n]) -> [T; $n] {
                $rate
            }
        }
    };
}
system!(Hopf, 3, |c, f, x| {
    let growth = c[0] - x[0] * x[0] - x[1] * x[1];
    [
        growth * x[0] - x[1] * 0.3,
        growth * x[1] + x[0] * 0.3,
        f[0] - x[2],
    ]
});
system!(Transcritical, 2, |c, _f, x| [
    c[0] * x[0] - x[0] * x[0] + c[1],
    -x[1]
]);
system!(Saddle, 2, |c, f, x| [x[1], c[0] * c[0] * x[0] + f[0]]);

fn problem(flow: &dyn Flow) -> Problem<'_> {
    Problem {
        flow,
        rest: 0.0,
        escape: 1.5,
        search_to: 1.0,
        step: 0.03,
        cancelled: &|| false,
    }
}

fn survey<const N: usize>(
    model: &impl Dynamics<N>,
    coefficients: impl Fn(f64) -> Vec<f64> + Sync,
) -> Diagram {
    let setting = |p: [f64; 2]| {
        Ok(Setting {
            coefficients: coefficients(p[0]),
            frequency: 1.0,
            amplitudes: vec![0.1.into()],
        })
    };
    let flow = Family {
        model,
        setting: &setting,
        scales: &[1.0; N],
    };
    let levels = Levels {
        parameters: [vec![0.0, 1.0], Vec::new()],
        amplitudes: Vec::new(),
    };
    Survey {
        problem: problem(&flow),
        line: Line::ONLY,
        levels: &levels,
        probes: &[0.0],
        generations: 2,
    }
    .diagram()
    .unwrap()
}

#[test]
fn a_torus_bifurcation_lies_where_the_normal_form_has_it() {
    let diagram = survey(&Hopf, |p| vec![p - 0.37]);
    let found: Vec<_> = diagram
        .orbits()
        .filter(|orbit| orbit.bifurcation.is_some())
        .collect();
    assert!(found.len() == 1 && found[0].bifurcation == Some(Bifurcation::Torus));
    assert_near(found[0].parameters[0], 0.37, 1e-7);
    assert_near(
        found[0]
            .multipliers
            .iter()
            .map(|m| m.arg())
            .fold(0.0, f64::max),
        0.3 * TAU,
        1e-6,
    );
}

#[test]
fn both_sides_of_a_transcritical_point_are_followed() {
    let diagram = survey(&Transcritical, |p| vec![0.5 * (p - 0.4), 0.0]);
    assert_eq!(diagram.branches.len(), 3);
    for orbit in diagram.branches[1..]
        .iter()
        .flat_map(|branch| &branch.curve.orbits)
    {
        assert_near(orbit.range[0], 0.5 * (orbit.parameters[0] - 0.4), 1e-6);
    }
}

#[test]
fn a_step_does_not_jump_a_narrow_gap() {
    let diagram = survey(&Transcritical, |p| vec![0.5 * (p - 0.4), 1e-7]);
    let curve = &diagram.branches[0].curve;
    assert!(
        curve
            .orbits
            .iter()
            .all(|orbit| orbit.bifurcation.is_none() && orbit.is_stable())
    );
    assert_near(curve.orbits.last().unwrap().amplitude(), 0.3, 1e-5);
}

#[test]
fn a_violently_unstable_orbit_gets_more_segments() {
    let diagram = survey(&Saddle, |p| vec![0.3 + 3.2 * p]);
    let curve = &diagram.branches[0].curve;
    let last = curve.orbits.last().unwrap();
    assert!(curve.ends == [End::Range, End::Range] && last.transitions.len() == 8);
    assert_relative(last.amplitude(), 0.1 / (1.0 + 3.5 * 3.5), 1e-5);
    assert_relative(last.radius(), (TAU * 3.5).exp(), 1e-4);
}

#[test]
fn derivatives_agree_with_differences() {
    let setting = |p: [f64; 2]| {
        Ok(Setting {
            coefficients: vec![p[0]],
            frequency: 1.0 + p[1],
            amplitudes: vec![p[1].into()],
        })
    };
    let flow = Family {
        model: &Hopf,
        setting: &setting,
        scales: &[1.0, 0.5, 2.0],
    };
    let along = [0.3, -0.5, 0.2];
    let at = |z: [f64; 5]| {
        flow.period([z[0], z[1]], [true; 2], 50)
            .unwrap()
            .linearised(&z[2..], Some(&along), 0..25)
    };
    let centre = [0.3, 0.6, 0.2, -0.3, 0.1];
    for k in 0..5 {
        let [up, down] = [1e-5, -1e-5].map(|shift| {
            at(std::array::from_fn(|i| {
                centre[i] + shift * f64::from(i == k)
            }))
        });
        assert!(((&up.end - &down.end) / 2e-5 - at(centre).slopes.column(k)).norm() < 1e-7);
        let bent =
            (&up.slopes - &down.slopes).columns(2, 3) * Vector::from_row_slice(&along) / 2e-5;
        assert!((bent - at(centre).curvatures.column(k)).norm() < 1e-6);
        assert_near(
            (up.extremes.range[1] - down.extremes.range[1]) / 2e-5,
            at(centre).amplitude_slopes[k],
            1e-6,
        );
    }
}

#[test]
fn a_fold_curve_is_the_parabola_of_the_normal_form() {
    let setting = |p: [f64; 2]| {
        Ok(Setting {
            coefficients: vec![-0.2 - 0.3 * p[0], 0.02 - 0.1 * p[1]],
            frequency: 1.0,
            amplitudes: vec![0.0.into()],
        })
    };
    let flow = Family {
        model: &Transcritical,
        setting: &setting,
        scales: &[1.0; 2],
    };
    let chart = chart(problem(&flow), &[], &[]).unwrap();
    assert!(chart.boundaries.len() == 1 && chart.boundaries[0].kind == Kind::Fold);
    for orbit in &chart.boundaries[0].curve.orbits {
        let c = setting(orbit.parameters).unwrap().coefficients;
        assert_near(c[1], -0.25 * c[0] * c[0], 1e-8);
    }
}
