//! The linear motions of a ship: its coefficients about G and at speed, its response, and roll alone reduced from them.

use crate::constants::GRAVITY;
use crate::hull::Point;
use crate::hull::hydrodynamics::{
    Direction, Forces, HEAVE, Hydrodynamics, Incident, LATERAL, Matrix, PITCH, ROLL, SWAY, YAW,
};
use crate::numerics::interpolation::ComplexSpline;
use crate::numerics::{Complex, roots::first_descent, spaced};
use crate::sea::wave_number;
use nalgebra::{Matrix2, Matrix3, Vector2, Vector3};
use std::sync::Arc;

pub const VERTICAL: [usize; 2] = [HEAVE, PITCH];

/// A ship's mass with its hydrodynamic coefficients. Results are about G, with the wave's crest amidships at time zero.
#[derive(Clone)]
pub struct Seakeeping {
    pub source: Arc<dyn Hydrodynamics>,
    /// G, from the source's origin.
    pub centre: Point,
    /// The x of amidships, likewise.
    pub midship: f64,
    pub mass: f64,
    /// In roll, pitch and yaw. That of roll is zero where it is not needed.
    pub gyradii: [f64; 3],
    pub gm: f64,
    /// The hydrostatic stiffness in heave and pitch, where the waterplane is known.
    pub stiffness: Option<Matrix2<f64>>,
}

/// Turns motions about `point` into those about the origin.
fn shift(point: Point) -> Matrix {
    let mut matrix = Matrix::identity();
    matrix
        .fixed_view_mut::<3, 3>(0, 3)
        .copy_from(&point.cross_matrix().map(Complex::from));
    matrix
}

/// Equations (7.6) and (7.7) of Rudaković (2020): roll's inertia and moment when sway and yaw are left free.
fn reduced(inertia: &Matrix, forces: &Forces) -> (Complex, Complex) {
    let free = [SWAY, YAW];
    let inverse = Matrix2::from_fn(|i, j| inertia[(free[i], free[j])])
        .try_inverse()
        .unwrap_or_else(Matrix2::zeros);
    let passed = Vector2::from_fn(|j, _| inertia[(ROLL, free[j])]).transpose() * inverse;
    let less = |column: &dyn Fn(usize) -> Complex| {
        column(ROLL) - passed[0] * column(SWAY) - passed[1] * column(YAW)
    };
    (
        less(&|mode| inertia[(mode, ROLL)]),
        less(&|mode| forces[mode]),
    )
}

impl Seakeeping {
    /// A − i·B/ωe at an encounter frequency other than zero, with the speed terms of Salvesen, Tuck and Faltinsen.
    pub fn radiation(&self, encounter: f64, speed: f64) -> Matrix {
        let (still, shift) = (self.source.radiation(encounter.abs()), shift(self.centre));
        let [mut left, mut right] = [Matrix::identity(); 2];
        for (turning, moving, slope) in [(PITCH, HEAVE, -1.0), (YAW, SWAY, 1.0)] {
            let lag = Complex::new(0.0, -slope * speed / encounter);
            (left[(turning, moving)], right[(moving, turning)]) = (lag, -lag);
        }
        left * shift.transpose()
            * if encounter < 0.0 {
                still.conjugate()
            } else {
                still
            }
            * shift
            * right
    }

    /// The ship's own mass and inertia, added to that.
    pub fn inertia(&self, encounter: f64, speed: f64) -> Matrix {
        let own = Forces::from_fn(|mode, _| {
            (self.mass
                * mode
                    .checked_sub(3)
                    .map_or(1.0, |axis| self.gyradii[axis].powi(2)))
            .into()
        });
        self.radiation(encounter, speed) + Matrix::from_diagonal(&own)
    }

    /// The forces of a wave of unit amplitude.
    pub fn excitation(&self, wave: Incident) -> Forces {
        let phase = Complex::from_polar(
            1.0,
            wave_number(wave.frequency) * wave.direction.cos * self.midship,
        );
        shift(self.centre).transpose() * self.source.excitation(wave) * phase
    }

    fn roll_stiffness(&self) -> f64 {
        self.mass * GRAVITY * self.gm
    }

    fn undamped(&self, frequency: f64) -> Matrix {
        self.inertia(frequency, 0.0).map(|value| value.re.into())
    }

    /// The lowest undamped natural frequency of roll without speed: with sway and yaw `free`, or about a fixed G.
    pub fn natural_frequency(&self, free: bool) -> Option<f64> {
        let spare = |frequency: f64| {
            let all = self.undamped(frequency);
            let inertia = if free {
                reduced(&all, &Forces::zeros()).0
            } else {
                all[(ROLL, ROLL)]
            };
            self.roll_stiffness() - frequency * frequency * inertia.re
        };
        first_descent(
            spare,
            0.0,
            1.5 * (GRAVITY * self.gm).sqrt() / self.gyradii[0],
            12,
        )
    }

    /// The effective wave slope by the reduced method, in beam seas without speed.
    pub fn wave_slope(&self) -> ComplexSpline {
        let [lowest, highest] = self.source.band();
        let slope = |frequency: f64| {
            let wave = Incident {
                frequency,
                encounter: frequency,
                speed: 0.0,
                direction: Direction::BEAM,
            };
            let moment = reduced(&self.undamped(frequency), &self.excitation(wave)).1;
            Complex::i() * moment / (self.roll_stiffness() * wave_number(frequency))
        };
        let knots: Vec<f64> = [0.0]
            .into_iter()
            .chain(spaced(lowest.max(highest / 400.0), highest, 400))
            .collect();
        ComplexSpline::new(
            &knots,
            &[1.0.into()]
                .into_iter()
                .chain(knots[1..].iter().map(|&w| slope(w)))
                .collect::<Vec<_>>(),
        )
    }

    /// What must be added to the wave damping, in N·m·s, for free roll at `frequency` to decay at the rate μ.
    pub fn viscous_damping(&self, frequency: f64, decay_rate: f64) -> f64 {
        let inertia = reduced(&self.inertia(frequency, 0.0), &Forces::zeros()).0;
        (2.0 * decay_rate * inertia.re + frequency * inertia.im).max(0.0)
    }

    /// Heave and pitch per metre of wave amplitude.
    pub fn vertical_response(&self, wave: Incident) -> Option<Vector2<Complex>> {
        let (inertia, forces, stiffness) = (
            self.inertia(wave.encounter, wave.speed),
            self.excitation(wave),
            self.stiffness?,
        );
        let system = Matrix2::from_fn(|i, j| {
            stiffness[(i, j)] - wave.encounter.powi(2) * inertia[(VERTICAL[i], VERTICAL[j])]
        });
        system
            .lu()
            .solve(&Vector2::from_fn(|i, _| forces[VERTICAL[i]]))
    }

    /// Sway, roll and yaw per metre of wave amplitude.
    pub fn lateral_response(
        &self,
        wave: Incident,
        viscous_damping: f64,
    ) -> Option<Vector3<Complex>> {
        let (inertia, forces) = (
            self.inertia(wave.encounter, wave.speed),
            self.excitation(wave),
        );
        let mut system =
            Matrix3::from_fn(|i, j| -wave.encounter.powi(2) * inertia[(LATERAL[i], LATERAL[j])]);
        system[(1, 1)] += Complex::new(self.roll_stiffness(), wave.encounter * viscous_damping);
        system
            .lu()
            .solve(&Vector3::from_fn(|i, _| forces[LATERAL[i]]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::constants::WATER_DENSITY;
    use crate::hull::floating::{Height, tests::floated};
    use crate::hull::forms::tests::container;
    use crate::hull::strip::Strips;
    use crate::testing::assert_near;

    fn ship() -> Seakeeping {
        let gm = 1.4;
        let hull = floated(&container(), 13.0, Height::Gm(gm));
        let strips = Strips::new(&hull, 21).unwrap();
        let crate::hull::strip::Centres {
            buoyancy_x: x,
            buoyancy_z: buoyancy,
            metacentre_z: metacentre,
        } = strips.centres();
        let crate::hull::floating::Waterplane {
            area,
            first_moment: first,
            second_moment: second,
        } = strips.waterplane();
        let volume = hull.upright.volume;
        let coupling = x * area - first;
        let pitch = second - 2.0 * x * first + x * x * area - volume * (metacentre - gm - buoyancy);
        Seakeeping {
            source: Arc::new(strips),
            centre: Point::new(x, 0.0, metacentre - gm),
            midship: 0.0,
            mass: WATER_DENSITY * volume,
            gyradii: [15.0, 70.0, 70.0],
            gm,
            stiffness: Some(
                WATER_DENSITY * GRAVITY * Matrix2::new(area, coupling, coupling, pitch),
            ),
        }
    }

    fn wave(frequency: f64, heading: f64) -> Incident {
        Incident {
            frequency,
            encounter: frequency,
            speed: 0.0,
            direction: Direction::of(heading.to_radians()),
        }
    }

    #[test]
    fn the_coefficients_are_symmetric_without_speed_and_reverse_with_the_flow() {
        let ship = ship();
        for (frequency, speed) in [(0.3, 0.0), (0.8, 0.0), (0.6, 8.0)] {
            let (ahead, astern) = (
                ship.radiation(frequency, speed),
                ship.radiation(frequency, -speed),
            );
            for (i, j) in (1..6).flat_map(|i| (1..i).map(move |j| (i, j))) {
                let size = (ahead[(i, i)] * ahead[(j, j)]).norm().sqrt();
                assert!(
                    (ahead[(i, j)] - astern[(j, i)]).norm() < 0.006 * size,
                    "{frequency} {i} {j}"
                );
            }
        }
        // Salvesen, Tuck and Faltinsen's B35 gains U·A33, and their A55 gains U²·A33/ω².
        let (still, under_way) = (ship.radiation(0.6, 0.0), ship.radiation(0.6, 8.0));
        let gain = (under_way - still) / Complex::from(still[(HEAVE, HEAVE)].re);
        assert_near(-0.6 * gain[(HEAVE, PITCH)].im, 8.0, 1e-9);
        assert_near(gain[(PITCH, PITCH)].re, 64.0 / 0.36, 1e-6);
    }

    #[test]
    fn the_reduced_method_does_not_depend_on_the_origin() {
        let ship = ship();
        let (inertia, forces) = (ship.undamped(0.4), ship.excitation(wave(0.4, 90.0)));
        let moved = shift(Point::new(37.0, 0.0, -11.0));
        let (here, there) = (
            reduced(&inertia, &forces),
            reduced(
                &(moved.transpose() * inertia * moved),
                &(moved.transpose() * forces),
            ),
        );
        assert!((here.0 / there.0 - 1.0).norm() < 1e-10 && (here.1 / there.1 - 1.0).norm() < 1e-10);
    }

    #[test]
    fn the_ship_follows_a_long_wave() {
        let ship = ship();
        let (number, oblique) = (wave_number(0.04), wave(0.04, 120.0));
        let (vertical, lateral) = (
            ship.vertical_response(oblique).unwrap(),
            ship.lateral_response(wave(0.04, 90.0), 0.0).unwrap(),
        );
        assert!((vertical[0] - 1.0).norm() < 0.005, "{vertical}");
        assert!(
            (vertical[1] / Complex::new(0.0, -0.5 * number) - 1.0).norm() < 0.01,
            "{vertical}"
        );
        assert!((lateral[0] + Complex::i()).norm() < 0.01, "{lateral}");
        assert!(
            (ship.wave_slope().at(0.04) - 1.0).norm() < 0.02,
            "{}",
            ship.wave_slope().at(0.04)
        );
    }
}
