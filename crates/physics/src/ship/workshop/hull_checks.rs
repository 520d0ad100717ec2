//! Compares a hull with what the scenario says of the ship.

use super::placing::centre_of_area;
use crate::constants::WATER_DENSITY;
use crate::error::{Error, Result};
use crate::hull::floating::{Floating, OpenTop};
use crate::hull::repair::Shell;
use crate::hull::sections::{self, Cut, Section};
use crate::numerics::{extent, largest};
use crate::ship::description::{Particulars, Placing};
use crate::warnings::Warnings;
use serde::{Deserialize, Serialize};

/// A hull that lies along x is at least this share of its breadth and of its height in length.
const LEAST_ELONGATION: f64 = 0.7;
/// The length over all lies within these multiples of that between perpendiculars.
const LENGTH_OVER_ALL: [f64; 2] = [0.85, 1.35];
/// No ship is longer than this many metres.
const LONGEST_SHIP: f64 = 1000.0;
/// A surface is lopsided when its centroid is this share of its size from the middle ...
const LOPSIDED: f64 = 0.005;
/// ... and lies on its side when it is less than this share as lopsided upward as sideways.
const LEVEL_SYMMETRY: f64 = 0.2;
/// A keel this share of the draught from z = 0 gets a warning ...
const KEEL_WARNED: f64 = 0.03;
/// ... and one this far off is refused.
const KEEL_REFUSED: f64 = 0.6;
/// The draught may pass the hull's top by this factor, which is no more than rounding.
const DRAUGHT_ROUNDING: f64 = 1.0001;
/// A stated GM may differ from the hull's by this many metres, plus this share of itself.
const GM_AGREEMENT: f64 = 0.02;
/// A stated displacement or KM may differ from the hull's by this share.
const AGREEMENT: f64 = 0.02;
/// A stated breadth may differ by more, since it is often the moulded one at the deck.
const BREADTH_AGREEMENT: f64 = 0.05;
/// A trim with a steeper slope than this suggests that LCG is on another axis.
const GREATEST_TRIM: f64 = 0.03;
/// A hull is not symmetric when GZ at upright is more than this share of its breadth.
const LIST: f64 = 0.001;
/// An end looks like a stern when it is this many times as wide as the other end.
const STERN_WIDTH_RATIO: f64 = 1.3;
/// A hull looks upside down when it is this many times as wide near its keel as at the waterline.
const KEEL_WIDTH_RATIO: f64 = 1.02;
/// That width is taken at this share of the draught.
const NEAR_KEEL: f64 = 0.2;

/// The particulars that a hull is floated by and compared with.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stated {
    length: Option<f64>,
    breadth: Option<f64>,
    pub draught: Option<f64>,
    pub volume: Option<f64>,
    km: Option<f64>,
    pub kg: Option<f64>,
    pub gm: Option<f64>,
}

impl Stated {
    pub fn of(particulars: &Particulars) -> Self {
        Self {
            length: particulars.length,
            breadth: particulars.breadth,
            draught: particulars.draught,
            volume: particulars.volume,
            km: particulars.km,
            kg: particulars.kg,
            gm: particulars.gm,
        }
    }
}

/// Refuses a hull from a file whose scale, axes or baseline cannot be those meant.
pub fn check_placing(
    shell: &Shell,
    placing: &Placing,
    stated: &Stated,
    warnings: &Warnings,
) -> Result<()> {
    check_size(shell, placing, stated)?;

    let bounds = shell.mesh.bounds();
    let triangles: Vec<_> = shell.mesh.triangles().collect();
    let offset = centre_of_area(&triangles) - bounds.centre();
    let lean = offset.component_div(&bounds.size()).abs();
    if lean.y > LOPSIDED && lean.z < LEVEL_SYMMETRY * lean.y {
        return Err(Error::bad_value(
            "hull.file",
            "the hull is symmetric about a level plane, so it lies on its side. Set hull.up",
        ));
    }
    match stated.draught {
        Some(draught) => check_baseline(shell, placing, draught, warnings),
        None => Ok(()),
    }
}

fn check_size(shell: &Shell, placing: &Placing, stated: &Stated) -> Result<()> {
    let size = shell.mesh.bounds().size();
    let measures = format!(
        "the hull is {:.4} m long, {:.4} m wide and {:.4} m high",
        size.x, size.y, size.z
    );
    if size.x < LEAST_ELONGATION * size.y.max(size.z) {
        let problem = format!("{measures}, so it does not lie along x. Set hull.bow and hull.up");
        return Err(Error::bad_value("hull.file", problem));
    }
    match stated.length {
        Some(length) if !(LENGTH_OVER_ALL[0]..LENGTH_OVER_ALL[1]).contains(&(size.x / length)) => {
            let problem = format!(
                "ship.length_m is {length}, but {measures}. Is it a model, or in other units? Set \
                 hull.scale, to about {:.4}",
                placing.scale.unwrap_or(1.0) * length / size.x
            );
            Err(Error::bad_value("ship.length_m", problem))
        }
        None if size.x > LONGEST_SHIP => {
            let problem = format!("{measures}. Is it in millimetres? Set hull.scale");
            Err(Error::bad_value("hull.file", problem))
        }
        _ => Ok(()),
    }
}

fn check_baseline(
    shell: &Shell,
    placing: &Placing,
    draught: f64,
    warnings: &Warnings,
) -> Result<()> {
    let bounds = shell.mesh.bounds();
    let middle = sections::cut(&shell.mesh, &[Cut::at(bounds.centre().x)]);
    let [keel, _] = extent(middle[0].outlines.iter().flatten().map(|point| point.y));
    if keel.is_finite() && keel.abs() > KEEL_WARNED * draught {
        let baseline = placing.baseline.unwrap_or(0.0) + keel / placing.scale.unwrap_or(1.0);
        let problem = format!(
            "The keel amidships is at z = {keel:.3} m, and draught and KG count from z = 0. If \
             they count from the keel, set hull.baseline to {baseline:.5}; if z points down, set \
             hull.up"
        );
        if keel.abs() > KEEL_REFUSED * draught {
            return Err(Error::bad_value("hull.file", problem));
        }
        warnings.add(problem + ".");
    }
    if draught > DRAUGHT_ROUNDING * bounds.high.z {
        let problem = format!(
            "ship.draught_m is {draught}, but the hull ends at {:.2} m. Is it a model? Set \
             hull.scale. Otherwise check hull.baseline and hull.up",
            bounds.high.z
        );
        return Err(Error::bad_value("ship.draught_m", problem));
    }
    Ok(())
}

/// Warns where the floating hull contradicts the particulars.
pub fn check_load(hull: &Floating, stated: &Stated, warnings: &Warnings) -> Result<()> {
    let upright = &hull.upright;
    if let (Some(kg), Some(gm)) = (stated.kg, stated.gm)
        && (gm - upright.gm()).abs() > GM_AGREEMENT + GM_AGREEMENT * gm.abs()
    {
        let problem = format!(
            "ship.gm_m is {gm}, but with ship.kg_m = {kg} the hull has GM {:.3} m. Keep one",
            upright.gm()
        );
        return Err(Error::bad_value("ship.gm_m", problem));
    }

    let compare = |key: &str, stated: Option<f64>, found: f64, agreement: f64| {
        if let Some(stated) = stated
            && (stated / found - 1.0).abs() > agreement
        {
            warnings.add(format!(
                "{key} is {stated}, but the floating hull has {found:.3}, and GZ follows the hull. \
                 Check hull.scale and ship.draught_m."
            ));
        }
    };
    // Rounding to a gram gives back the tonnes as they were typed.
    let tonnes = |volume: f64| (volume * WATER_DENSITY * 1e3).round() / 1e6;
    compare(
        "ship.breadth_m",
        stated.breadth,
        upright.breadth,
        BREADTH_AGREEMENT,
    );
    compare(
        "ship.displacement_t",
        stated.volume.map(tonnes),
        tonnes(upright.volume),
        AGREEMENT,
    );
    compare("ship.km_m", stated.km, upright.km, AGREEMENT);

    if upright.trim.abs() > GREATEST_TRIM {
        warnings.add(format!(
            "The ship trims by {:.1}°. Check that ship.lcg_m is on the hull's own x axis.",
            upright.trim.atan().to_degrees()
        ));
    }
    Ok(())
}

/// Warns where a hull from a file looks misplaced or open.
pub fn check_shape(hull: &Floating, placing: &Placing, warnings: &Warnings) -> Result<()> {
    let upright = &hull.upright;
    let list = hull.levers(&[0.0])?[0];
    if list.abs() > LIST * upright.breadth {
        warnings.add(format!(
            "The hull is not symmetric: upright, GZ is {list:.3} m. The roll equation leaves that \
             list out. Check hull.up and hull.half."
        ));
    }

    // Two sections near the ends, and two on the shoulders.
    let [aft, fore] = upright.ends;
    let stations = [0.04, 0.2, 0.8, 0.96].map(|share| Cut::at(aft + share * (fore - aft)));
    let cuts = sections::cut(&hull.shell.mesh, &stations);
    let width = |cut: &Section| largest(cut.outlines.iter().flatten().map(|point| point.x));
    if placing.bow.is_none() && width(&cuts[3]) > STERN_WIDTH_RATIO * width(&cuts[0]) {
        warnings.add(
            "The hull is wider at its +x end than at the other, as a stern is. If the bow is at \
             -x, set hull.bow = \"-x\".",
        );
    }
    let breadth_at = |level: f64| cuts.iter().map(|cut| cut.below(level).breadth).sum::<f64>();
    if breadth_at(NEAR_KEEL * upright.draught) > KEEL_WIDTH_RATIO * breadth_at(upright.draught) {
        warnings.add(
            "The hull is wider near its keel than at the waterline. If it is upside down, set \
             hull.up and hull.baseline.",
        );
    }

    let heels: Vec<f64> = (1..=90)
        .map(|degrees| f64::from(degrees).to_radians())
        .collect();
    if let Some(OpenTop {
        lowest_edge,
        flooding_heel: Some(heel),
    }) = hull.open_top(&heels)?
    {
        warnings.add(format!(
            "The hull is open at the top, from {lowest_edge:.2} m. Calm water passes that edge at \
             {:.0}° of heel, and a wave crest sooner. GZ beyond that assumes a watertight deck \
             there.",
            heel.to_degrees()
        ));
    }
    Ok(())
}
