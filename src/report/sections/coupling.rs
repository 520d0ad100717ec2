//! The coupled model's coefficients, in the layout of table 2 of Spyrou et al.

use super::listing;
use crate::analysis::coupling::{CoupledModel, GmVariation};
use crate::report::Section;
use crate::report::words::{figures, short};
use crate::ship::expansion::Equation;
use crate::ship::workshop::Group;

const SIGNIFICANT_FIGURES: usize = 5;

/// One coefficient in words.
#[derive(Clone, Default)]
struct Entry {
    name: String,
    value: String,
}

impl Entry {
    /// A coefficient of `equation`, per so many powers of heave. `time` is its power of a second.
    fn new(name: &str, value: f64, equation: Equation, heave_power: usize, time: &str) -> Self {
        // A force has one metre in its unit, and a moment two. Each power of heave takes one away.
        let own_metres = if equation == Equation::Heave { 1 } else { 2 };
        let length = match own_metres - heave_power as i32 {
            2 => " m²",
            1 => " m",
            0 => "",
            -1 => "/m",
            _ => "/m²",
        };
        Self {
            name: name.to_owned(),
            value: format!("{} kg{length}{time}", figures(value, SIGNIFICANT_FIGURES)),
        }
    }
}

/// The entries of a matrix that is given row by row, with its diagonal first.
fn matrix(names: [&str; 4], values: [f64; 4], time: &str) -> Vec<Entry> {
    let entry = |index: usize, equation: Equation, heave_power: usize| {
        Entry::new(names[index], values[index], equation, heave_power, time)
    };
    vec![
        entry(0, Equation::Heave, 1),
        entry(3, Equation::Pitch, 0),
        entry(1, Equation::Heave, 0),
        entry(2, Equation::Pitch, 1),
    ]
}

fn derivatives(model: &CoupledModel, order: usize) -> Vec<Entry> {
    let mut entries = Vec::new();
    for &(term, value) in &model.listed {
        if term.order() == order {
            let name = term.name(false).replace('p', "φ").replace('t', "θ");
            entries.push(Entry::new(
                &name,
                value,
                term.equation,
                term.powers.heave,
                "/s²",
            ));
        }
    }
    entries
}

fn has_vertical_memory(model: &CoupledModel) -> bool {
    model.memory.iter().any(|fit| fit.group == Group::Vertical)
}

pub fn gm_variation(variation: &GmVariation) -> String {
    let mut finding = if variation.per_amplitude {
        format!(
            "Small waves vary GM by {} m per metre of their amplitude",
            short(variation.own_m)
        )
    } else {
        format!(
            "To first order, GM has a standard deviation of {} m",
            short(variation.own_m)
        )
    };
    if let Some(exact) = variation.body_exact_m {
        finding += &format!(", against {} m in body-exact", short(exact));
    }
    if let Some(balanced) = variation.balanced_m {
        finding += &format!(", against {} m in a static balance", short(balanced));
    }
    finding + "."
}

fn finding(model: &CoupledModel) -> String {
    let radiation = match model.frequency_rad_s {
        Some(frequency) => format!("at {} rad/s", short(frequency)),
        None if has_vertical_memory(model) => "with a memory".to_owned(),
        None => "as typed".to_owned(),
    };
    let mut finding = format!(
        "The {} coupled model has added mass and damping {radiation}.",
        model.model
    );
    if let (Some(roll), Some(immersion)) = (model.max_roll_deg, model.max_immersion_m) {
        finding += &format!(
            " It holds up to {roll:.1}° of roll, and {} m of extra immersion at the ends.",
            short(immersion)
        );
    }
    finding
}

pub fn add(section: &mut Section, model: &CoupledModel) {
    section.findings.push(finding(model));
    for fit in &model.memory {
        section.findings.push(format!(
            "The memory of {} has {} states, and errs by at most {:.1} % of the ship's impedance.",
            fit.modes,
            fit.states,
            100.0 * fit.error
        ));
    }
    if let Some(drift) = model.drift_m_s.filter(|&drift| drift > 0.0) {
        section.findings.push(format!(
            "The mean wind drives the ship sideways at {} m/s.",
            short(drift)
        ));
    }
    section
        .findings
        .extend(model.gm_variation.as_ref().map(gm_variation));
    if has_vertical_memory(model) {
        return;
    }
    let inertia_names = ["m + Z_z''", "Z_θ''", "M_z''", "I_yy + M_θ''"];
    let damping_names = ["Z_z'", "Z_θ'", "M_z'", "M_θ'"];
    let groups = [
        ("Inertia", matrix(inertia_names, model.inertia, "")),
        ("Damping", matrix(damping_names, model.damping, "/s")),
        ("Linear hydrostatic", derivatives(model, 1)),
        ("2nd order hydrostatic", derivatives(model, 2)),
        ("3rd order hydrostatic", derivatives(model, 3)),
    ];
    let mut rows = Vec::new();
    for (group, entries) in groups {
        // A row holds two entries, and only a group's first row its name.
        let mut label = group.to_owned();
        for pair in entries.chunks(2) {
            let left = pair[0].clone();
            let right = pair.get(1).cloned().unwrap_or_default();
            let label = std::mem::take(&mut label);
            rows.push([label, left.name, left.value, right.name, right.value]);
        }
    }
    section.listings.push(listing(
        "Coefficients of the coupled model. Pitch is positive bow down.",
        ["Group", "Term", "Value", "Term", "Value"],
        rows,
    ));
}
