//! What the hull readers share: the limit on triangles, and the surface over sections.

use crate::error::{Result, refuse};
use crate::hull::stations::{self, Station};
use crate::hull::surface::Surface;
use crate::limits::TRIANGLES;
use std::ops::Range;

/// With this many sections, straight lines between them lose a noticeable volume. A hull that is
/// given by fewer is most likely a barge, whose lines are straight.
const COARSE_SECTIONS: Range<usize> = 5..15;

/// Refuses a hull of too many triangles.
pub fn check_count(count: usize) -> Result<()> {
    if count > TRIANGLES {
        refuse!("has more than the limit of {TRIANGLES} triangles. Export it more coarsely");
    }
    Ok(())
}

/// The surface that is spanned over sections.
pub fn lofted(stations: Vec<Station>) -> Result<Surface> {
    // Each point makes two triangles on each side.
    let points: usize = stations.iter().map(|station| station.points.len()).sum();
    check_count(4 * points)?;
    let section_count = stations.len();
    let mut surface = Surface::new(stations::surface(stations)?);
    surface.lofted = true;
    if COARSE_SECTIONS.contains(&section_count) {
        surface.doubts.push(format!(
            "The hull is taken as straight between its {section_count} sections, which understates \
             a curved one's volume by about 1 % or more."
        ));
    }
    Ok(surface)
}
