//! The sections of linear seakeeping and of the coupled model.

use super::section;
use crate::choice;
use std::collections::BTreeMap;

choice! {
    pub enum HydrodynamicsMethod {
        Strip = "strip",
        Wamit = "wamit",
    }
}

choice! {
    pub enum FirstColumn {
        Period = "period",
        Frequency = "frequency",
    }
}

choice! {
    pub enum Phases {
        Lead = "lead",
        Lag = "lag",
    }
}

section! {
    /// Added mass, damping and wave forces.
    Hydrodynamics {
        /// Default: `wamit` with a file, else `strip`, which needs a hull.
        method: HydrodynamicsMethod,
        /// The number of sections for strip theory. Default 41.
        sections: u64 = [9, 201],
        /// A .1 file with its origin on the waterline. The .3 file of the same name gives the wave
        /// forces.
        file: String,
        /// The files' ULEN. Default 1.
        length_scale_m: f64 = [0.001, 2000],
        /// The position of the files' origin on the axis of `ship.lcg_m`. Default 0.
        origin_x_m: f64 = [-5000, 5000],
        /// The height of that origin above the waterline. Default 0.
        origin_z_m: f64 = [-200, 200],
        /// Whether the files' rows start with a `period` (the default), or with a `frequency` in
        /// rad/s.
        first_column: FirstColumn,
        /// Whether a positive phase is a `lead`, as WAMIT has it, or a `lag`. Default: found from
        /// the longest wave.
        phases: Phases,
    }
}

choice! {
    pub enum CouplingModel {
        Roll = "roll",
        SecondOrder = "second-order",
        ThirdOrder = "third-order",
        BodyExact = "body-exact",
        RigidBody = "rigid-body",
    }
}

section! {
    /// Roll alone, or coupled with other motions. Typed coefficients are in SI units and radians.
    Coupling {
        /// Default `roll`.
        model: CouplingModel,
        /// The number of sections on which the restoring forces act. Default 32.
        stations: u64 = [8, 120],
        /// Makes added mass and damping in heave and pitch constant, as at this frequency. Default:
        /// they have a memory; or, in an expansion, are those of the wave or the spectrum's peak.
        frequency_rad_s: f64 = [0.005, 100],
        /// For `rigid-body`, that of the flow across the hull, on length times draught. Default 0.8.
        drag_coefficient: f64 = [0.05, 5],
        /// The roll up to which an expansion holds. Default: where the deck immerses or the bilge
        /// emerges amidships.
        max_roll_deg: f64 = [0.1, 89],
        /// The change of immersion at the ends up to which it holds. Default: the lesser of draught
        /// and freeboard.
        max_immersion_m: f64 = [0.001, 200],
        /// Mass and added mass: heave by heave, heave by pitch, pitch by heave, pitch by pitch.
        /// Default: computed.
        inertia: [f64; 4],
        /// Damping, in the same order. Default: computed.
        damping: [f64; 4],
        /// An expansion's calm-water derivatives by name, such as Z_zz or K_zp (p is roll, t
        /// pitch). Default: from the hull.
        derivatives: BTreeMap<String, f64>,
        /// Its terms that are linear in a regular wave, such as Z_w or K_wp: the factors of cos
        /// ωe·t and sin ωe·t per metre of amplitude. Z_w and M_w excite, and are positive upwards
        /// and bow down; the others restore. Default: from the hull.
        wave_terms: BTreeMap<String, [f64; 2]>,
    }
}

section! {
    /// Hydrodynamic coefficients, linear responses, and the coefficients of the coupled model.
    Seakeeping {
        /// The wave frequencies. Default: 90, over the waves that move the ship.
        #[schemars(length(min = 1, max = 2000), inner(range(min = 0.001, max = 100)))]
        frequencies_rad_s: Vec<f64>,
        /// The waves by their length, in place of `frequencies_rad_s`.
        #[schemars(length(min = 1, max = 2000), inner(range(min = 0.01, max = 20000)))]
        wave_lengths_m: Vec<f64>,
        /// The waves by the frequency at which they are met, in place of `frequencies_rad_s`. Of
        /// several such waves the longest is taken.
        #[schemars(length(min = 1, max = 2000), inner(range(min = 0.001, max = 100)))]
        encounter_frequencies_rad_s: Vec<f64>,
        /// Default: 180, 135 and 90.
        #[schemars(length(min = 1, max = 40), inner(range(min = -360, max = 360)))]
        headings_deg: Vec<f64>,
        /// The roll amplitude at which the scenario's damping is linearised. Default 10.
        amplitude_deg: f64 = [0, 60],
    }
}
