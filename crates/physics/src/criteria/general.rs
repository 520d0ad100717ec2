//! The general criteria of the 2008 IS Code, part A, 2.2.

use crate::numerics::{quadrature::integral, roots::maximum};

/// Each quantity's key, its name, its value and its minimum. `gz` is known up to `end`. Angles are in radians.
///
/// The curve is cut short at the flooding angle.
pub fn quantities(
    gz: impl Fn(f64) -> f64,
    gm: f64,
    flooding: f64,
    end: f64,
) -> [(&'static str, &'static str, f64, f64); 6] {
    let (thirty, forty, end) = (30f64.to_radians(), 40f64.to_radians(), end.min(flooding));
    let area = |from: f64, to: f64| integral(&gz, from.min(flooding), to.min(flooding), 40);
    [
        (
            "area_to_30_m_rad",
            "Area to 30° (m rad)",
            area(0.0, thirty),
            0.055,
        ),
        (
            "area_to_40_m_rad",
            "Area to 40° or flooding (m rad)",
            area(0.0, forty),
            0.09,
        ),
        (
            "area_30_to_40_m_rad",
            "Area from 30° to 40° or flooding (m rad)",
            area(thirty, forty),
            0.03,
        ),
        (
            "gz_past_30_m",
            "Greatest GZ from 30° on (m)",
            if flooding < thirty {
                0.0
            } else {
                maximum(&gz, thirty, end, 60).1
            },
            0.2,
        ),
        (
            "max_gz_heel_deg",
            "Heel of the greatest GZ (°)",
            maximum(&gz, 0.0, end, 90).0.to_degrees(),
            25.0,
        ),
        ("gm_m", "GM (m)", gm, 0.15),
    ]
}
