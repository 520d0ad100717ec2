//! The memory of the radiated waves against the coefficients that it stands for.

use crate::constants::GRAVITY;
use crate::hull::hydrodynamics::LATERAL;
use crate::numerics::{Complex, spaced};
use crate::ship::radiation::{self, lateral_inertia};
use crate::ship::seakeeping::vertical_part;
use crate::ship::workshop::Group;
use crate::ship::{coefficients, memory::Memory};
use crate::testing::case;

const WIDE_AND_SMALL: &str = "
    ship = { length_m = 20, breadth_m = 6, draught_m = 1.5, depth_m = 3, gm_m = 1, roll_gyradius_m = 2 }
    hull.form = 'box'";

/// No velocities at any frequency may draw energy from the water.
fn assert_passive(memory: &Memory) {
    for frequency in spaced(-8.0, 6.0, 3000).map(f64::exp) {
        let values = memory.at(frequency);
        let damping = values.map(|value| -value.im);
        let scales = damping.diagonal().map(f64::sqrt);
        let scaled = damping.map_with_location(|i, j, value| value / (scales[i] * scales[j]));
        let least = scaled.symmetric_eigenvalues().min();
        assert!(least > -1e-9, "{least} at {frequency} rad/s");
    }
}

#[test]
fn the_memory_meets_the_coefficients_over_frequency_and_is_passive() {
    for source in ["coupled", WIDE_AND_SMALL] {
        let case = case(source, &["hydrodynamics.sections=11"]);
        let ship = case.ship();
        let body = coefficients::rolling_ship(ship).unwrap();
        let [vertical, lateral] = [Group::Vertical, Group::Lateral].map(|group| {
            radiation::memory(ship, &body, coefficients::source(ship).unwrap(), group).unwrap()
        });
        assert_passive(&vertical);
        assert_passive(&lateral);

        let lowest = (GRAVITY / ship.length().unwrap()).sqrt();
        let highest = 2.0 * radiation::heave_frequency(ship.draught().unwrap());
        for frequency in spaced(lowest, highest, 37) {
            let assert_meets = |fitted: Complex, known: Complex| {
                let error = (fitted / known - 1.0).norm();
                assert!(
                    error < 0.04,
                    "{fitted} for {known} at {frequency} rad/s in {source}"
                );
            };
            let known = vertical_part(&body.radiation(frequency, 0.0));
            let fitted = vertical.at(frequency).scale(ship.weight().unwrap());
            for mode in 0..2 {
                assert_meets(fitted[(mode, mode)], known[(mode, mode)]);
            }
            let known = body.inertia(frequency, 0.0);
            let fitted = lateral_inertia(&lateral, &body, frequency, 0.0);
            for mode in LATERAL {
                assert_meets(fitted[(mode, mode)], known[(mode, mode)]);
            }
        }
    }
}
