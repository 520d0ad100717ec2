//! The coupled model's coefficients, in the layout of table 2 of Spyrou et al.

use super::listing;
use crate::analysis::coupling::CoupledModel;
use crate::report::Section;
use crate::report::words::{figures, short};

/// The unit of a force or a moment per so many metres and powers of a second.
fn unit(is_moment: bool, metres: usize, time: &str) -> String {
    format!(
        "kg{}{time}",
        ["/m²", "/m", "", " m", " m²"][3 + usize::from(is_moment) - metres]
    )
}

pub fn add(section: &mut Section, model: &CoupledModel) {
    let radiation = model
        .frequency_rad_s
        .map_or("as typed".to_owned(), |frequency| {
            format!("at {} rad/s", short(frequency))
        });
    let range =
        model
            .max_roll_deg
            .zip(model.max_immersion_m)
            .map_or(String::new(), |(roll, immersion)| {
                format!(
                    " It holds up to {roll:.1}° of roll, and {} m of extra immersion at the ends.",
                    short(immersion)
                )
            });
    section.findings.push(format!(
        "The {} coupled model has added mass and damping {radiation}.{range}",
        model.model
    ));
    let matrix = |names: [&str; 4], values: [f64; 4], time: &str| {
        let entry = |i: usize| {
            [
                names[i].to_owned(),
                format!("{} {}", figures(values[i], 5), unit(i > 1, 1 - i % 2, time)),
            ]
        };
        [0, 3, 1, 2].map(entry).to_vec()
    };
    let of_order = |order: usize| {
        let entry = |(term, value): &(crate::ship::expansion::Term, f64)| {
            let name = term.name(false).replace('p', "φ").replace('t', "θ");
            [
                name,
                format!(
                    "{} {}",
                    figures(*value, 5),
                    unit(
                        term.equation != crate::ship::expansion::Equation::Heave,
                        term.powers.heave,
                        "/s²"
                    )
                ),
            ]
        };
        model
            .listed
            .iter()
            .filter(|(term, _)| term.order() == order)
            .map(entry)
            .collect::<Vec<_>>()
    };
    let groups = [
        (
            "Inertia",
            matrix(
                ["m + Z_z''", "Z_θ''", "M_z''", "I_yy + M_θ''"],
                model.inertia,
                "",
            ),
        ),
        (
            "Damping",
            matrix(["Z_z'", "Z_θ'", "M_z'", "M_θ'"], model.damping, "/s"),
        ),
        ("Linear hydrostatic", of_order(1)),
        ("2nd order hydrostatic", of_order(2)),
        ("3rd order hydrostatic", of_order(3)),
    ];
    let rows = groups.iter().flat_map(|(group, entries)| {
        entries.chunks(2).enumerate().map(move |(index, pair)| {
            let ([a, b], [c, d]) = (pair[0].clone(), pair.get(1).cloned().unwrap_or_default());
            [
                if index == 0 {
                    (*group).to_owned()
                } else {
                    String::new()
                },
                a,
                b,
                c,
                d,
            ]
        })
    });
    section.listings.push(listing(
        "Coefficients of the coupled model. Pitch is positive bow down.",
        ["Group", "Term", "Value", "Term", "Value"],
        rows,
    ));
}
