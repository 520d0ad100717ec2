//! The hull as it was read, and its hydrostatics.

use super::listing;
use crate::analysis::gz::HullResult;
use crate::numerics::extent;
use crate::report::figure::{BLACK, BLUE, Dash, Figure, Marker, ORANGE, PALE_GREY, Panel};
use crate::report::{Listing, words::cell};

pub fn hydrostatics(hull: &HullResult) -> Listing {
    let rows = [
        ("Displacement (t)", hull.displacement_t),
        ("Draught amidships (m)", hull.draught_m),
        ("Trim by the bow (°)", (hull.trim_deg * 1e3).round() / 1e3),
        ("Waterline length (m)", hull.waterline_length_m),
        ("Waterline breadth (m)", hull.waterline_breadth_m),
        ("Block coefficient", hull.block_coefficient),
        ("Waterplane coefficient", hull.waterplane_coefficient),
        ("KB (m)", hull.kb_m),
        ("KG (m)", hull.kg_m),
        ("LCG (m)", hull.lcg_m),
    ];
    listing(
        "Hydrostatics, upright in calm water.",
        ["Quantity", "Value"],
        rows.map(|(name, value)| [name.to_owned(), cell(value)]),
    )
}

pub fn lines(hull: &HullResult) -> Figure {
    let plan = &hull.body_plan;
    let close = &hull.profile;
    let mut body = Panel::new("Aft body on the left, fore body on the right (m)", "z (m)");
    for (index, section) in plan.iter().enumerate() {
        let side = if 2 * index < plan.len() { -1.0 } else { 1.0 };
        for outline in &section.outlines {
            body.line(
                "",
                (BLACK, Dash::Thin),
                outline.iter().map(|p| [side * p.x.max(0.0), p.y]),
            );
        }
    }
    body.level("Waterline", BLUE, hull.draught_m);

    let heights = |section: &crate::hull::sections::Section| {
        let [low, high] = extent(section.outlines.iter().flatten().map(|p| p.y));
        (low <= high).then_some([section.x, low, high])
    };
    let rows: Vec<[f64; 3]> = close.iter().filter_map(heights).collect();
    let outline = super::points(&rows, 0, 1)
        .chain(rows.iter().rev().map(|r| [r[0], r[2]]))
        .chain(super::points(&rows, 0, 1).take(1));
    let mut profile = Panel::new("x (m)", "z (m)");
    profile
        .band("", PALE_GREY, &rows)
        .line("", (BLACK, Dash::Thin), outline)
        .line("", (BLUE, Dash::Chain), hull.waterline);
    profile.markers(
        "Centre of gravity",
        (ORANGE, Marker::Diamond),
        [[hull.lcg_m, hull.kg_m]],
    );
    if let Some(bow) = rows.last() {
        profile.note("Bow", [bow[0], bow[2]]);
    }
    (
        body.true_shape,
        profile.true_shape,
        body.height,
        profile.height,
    ) = (true, true, 640.0, 300.0);
    Figure::new(
        "hull",
        format!(
            "Body plan and profile of the hull as it is used, with {} triangles.",
            hull.triangles
        ),
        vec![body, profile],
    )
}
