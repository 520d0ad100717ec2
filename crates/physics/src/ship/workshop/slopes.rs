//! The inputs of an effective wave slope that is tabulated over frequency.

use super::floating::HullInputs;
use super::sources::SourceInputs;
use crate::hull::Point;
use crate::hull::floating::Floating;
use crate::hull::hydrodynamics::Hydrodynamics;
use crate::hull::strip::Undisturbed;
use crate::hull::wetted::WettedSection;
use crate::numerics::interpolation::ComplexSpline;
use crate::ship::froude_krylov::{self, Rectangle};
use crate::ship::seakeeping::{Gyradii, Seakeeping};
use crate::store::Inputs;
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq)]
pub enum SlopeInputs {
    /// The undisturbed wave's pressure on one rectangle.
    Rectangle { rectangle: Rectangle, gm: f64 },
    /// The same on a hull.
    Hull {
        hull: Box<HullInputs>,
        pressure: Pressure,
        gm: f64,
    },
    /// Roll, reduced from the equations of sway, roll and yaw.
    Reduced { source: SourceInputs, body: Body },
}

/// The sections on which an oblique wave's pressure acts.
#[derive(Debug, Clone, PartialEq)]
pub struct UndisturbedInputs {
    pub hull: HullInputs,
    /// Whether IMO's rectangles stand in for them.
    pub as_rectangles: bool,
}

impl Inputs for UndisturbedInputs {
    type Value = Undisturbed;

    fn bytes(&self, sections: &Undisturbed) -> usize {
        sections.bytes()
    }
}

impl UndisturbedInputs {
    pub(super) fn make(&self, hull: &Floating, sections: &[WettedSection]) -> Undisturbed {
        let midship = hull.upright.midship();
        if !self.as_rectangles {
            return Undisturbed::new(sections, midship);
        }
        let stand_in = |section: &WettedSection| Some(Rectangle::of(section)?.section(section.x));
        let rectangles: Vec<WettedSection> = sections.iter().filter_map(stand_in).collect();
        Undisturbed::new(&rectangles, midship)
    }
}

/// What the undisturbed wave's pressure is taken to act on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Pressure {
    OnRectangles,
    OnSections,
    OnMesh,
}

/// The part of a [`Seakeeping`] ship that its lateral motions depend on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Body {
    centre: Point,
    midship: f64,
    mass: f64,
    gyradii: Gyradii,
    gm: f64,
}

impl SlopeInputs {
    pub fn reduced(source: SourceInputs, ship: &Seakeeping) -> Self {
        let body = Body {
            centre: ship.centre,
            midship: ship.midship,
            mass: ship.mass,
            gyradii: ship.gyradii,
            gm: ship.gm,
        };
        Self::Reduced { source, body }
    }
}

impl Inputs for SlopeInputs {
    type Value = ComplexSpline;

    /// The spline has some hundreds of knots.
    fn bytes(&self, _: &ComplexSpline) -> usize {
        32 << 10
    }
}

impl Body {
    pub(super) fn wave_slope(&self, source: Arc<dyn Hydrodynamics>) -> ComplexSpline {
        let ship = Seakeeping {
            source,
            centre: self.centre,
            midship: self.midship,
            mass: self.mass,
            gyradii: self.gyradii,
            gm: self.gm,
            stiffness: None,
            slowest: 0.0,
        };
        ship.wave_slope()
    }
}

pub fn of_hull(
    hull: &Floating,
    sections: &[WettedSection],
    pressure: Pressure,
    gm: f64,
) -> ComplexSpline {
    let upright = &hull.upright;
    match pressure {
        Pressure::OnRectangles => {
            let rectangles: Vec<_> = sections.iter().filter_map(Rectangle::of).collect();
            froude_krylov::of_rectangles(&rectangles, gm)
        }
        Pressure::OnSections => froude_krylov::of_strips(sections, upright.breadth, gm),
        Pressure::OnMesh => {
            let og = upright.km - gm - upright.waterline(upright.lcg);
            froude_krylov::of_mesh(
                &hull.wetted_triangles(),
                upright.breadth,
                upright.volume,
                og,
                gm,
            )
        }
    }
}
