//! The inputs of the two sources of hydrodynamic coefficients.

use super::floating::HullInputs;
use super::shell::ShellInputs;
use crate::error::Result;
use crate::hull::Point;
use crate::hull::floating::{Floating, Height, Loading};
use crate::hull::heeled::Heeled;
use crate::hull::panel_results::PanelResults;
use crate::hull::repair::Shell;
use crate::hull::strip::{Refined, Strips};
use crate::ship::files::{Files, PanelFiles};
use crate::ship::memory::Memory;
use crate::ship::seakeeping::shift;
use crate::store::Inputs;
use crate::warnings::Warnings;
use std::sync::Arc;

/// Imported coefficients get a warning when they are less symmetric than this.
const NOTABLE_ASYMMETRY: f64 = 0.02;
/// About what a section takes, with its potentials on every panel at every frequency.
const BYTES_PER_STRIP: usize = 100 << 10;

#[derive(Debug, Clone, PartialEq)]
pub enum SourceInputs {
    Strips(Box<StripInputs>),
    Imported(PanelFiles),
}

/// All that the strips depend on, which is the hull's wetted shape.
#[derive(Debug, Clone, PartialEq)]
pub struct StripInputs {
    pub(super) shell: ShellInputs,
    loading: Loading,
    lcg: Option<f64>,
    height: Height,
    sections: usize,
}

impl StripInputs {
    pub fn new(hull: &HullInputs, sections: usize) -> Result<Self> {
        Ok(Self {
            shell: hull.shell.clone(),
            loading: hull.loading()?,
            lcg: hull.lcg,
            // On an even keel the height of G does not change how the hull floats, so all loads of
            // one draught share their strips.
            height: match hull.lcg {
                Some(_) => hull.height()?,
                None => Height::Kg(0.0),
            },
            sections,
        })
    }

    fn on_hull<T>(&self, shell: Arc<Shell>, solve: impl Fn(&Floating) -> Result<T>) -> Result<T> {
        Floating::new(shell, self.loading, self.lcg, self.height)
            .and_then(|hull| solve(&hull))
            .map_err(|error| error.of_key(self.shell.key()))
    }

    pub(super) fn solve(&self, shell: Arc<Shell>) -> Result<Strips> {
        self.on_hull(shell, |hull| Strips::new(hull, self.sections))
    }
}

/// The same sections at one frequency, on panels that are `fineness` times as short.
#[derive(Debug, Clone, PartialEq)]
pub struct RefinedInputs {
    pub strips: StripInputs,
    pub frequency: f64,
    pub fineness: f64,
}

impl RefinedInputs {
    pub(super) fn solve(&self, shell: Arc<Shell>) -> Result<Refined> {
        let count = self.strips.sections;
        (self.strips).on_hull(shell, |hull| {
            Refined::new(hull, count, self.frequency, self.fineness)
        })
    }
}

impl Inputs for RefinedInputs {
    type Value = Refined;

    fn bytes(&self, refined: &Refined) -> usize {
        size_of_val(refined)
    }
}

/// The same hull at a heel, with its coefficients held below the frequency `slowest`.
#[derive(Debug, Clone, PartialEq)]
pub struct HeeledInputs {
    /// Their number is not used.
    pub strips: StripInputs,
    pub slowest: f64,
}

impl HeeledInputs {
    pub(super) fn solve(&self, shell: Arc<Shell>) -> Result<Heeled> {
        (self.strips).on_hull(shell, |hull| Heeled::new(hull, self.slowest))
    }
}

impl Inputs for HeeledInputs {
    type Value = Heeled;

    fn bytes(&self, heeled: &Heeled) -> usize {
        heeled.bytes()
    }
}

/// Modes that a symmetric hull couples with each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Vertical,
    Lateral,
}

/// All that the memory of the radiated waves depends on. It does not depend on the speed.
#[derive(Debug, Clone, PartialEq)]
pub struct MemoryInputs {
    pub source: SourceInputs,
    pub hull: HullInputs,
    /// G and amidships, from the source's origin.
    pub centre: Point,
    pub midship: f64,
    pub length: f64,
    pub breadth: f64,
    pub draught: f64,
    pub group: Group,
}

impl Inputs for MemoryInputs {
    type Value = Memory;

    /// It has a few hundred numbers.
    fn bytes(&self, _: &Memory) -> usize {
        8 << 10
    }
}

impl Inputs for StripInputs {
    type Value = Strips;

    fn bytes(&self, _: &Strips) -> usize {
        self.sections * BYTES_PER_STRIP
    }
}

/// A panel program's results.
pub struct ImportedResults {
    pub results: Arc<PanelResults>,
    /// For each mode, whether both files hold it.
    pub modes: [bool; 6],
    bytes: usize,
}

impl ImportedResults {
    pub(super) fn read(
        files: &PanelFiles,
        reader: &dyn Files,
        warnings: &Warnings,
    ) -> Result<Self> {
        let (mut radiation, mut excitation) = reader.panel_results(files)?;
        if files.has_lags.unwrap_or_else(|| excitation.lags()) {
            excitation.conjugate();
            if files.has_lags.is_none() {
                warnings.add(
                    "The phases of the .3 file are lags, not leads as WAMIT's are, and were \
                     turned. Set hydrodynamics.phases if that is wrong.",
                );
            }
        }
        if files.origin_z != 0.0 {
            let to_waterline = shift(Point::new(0.0, 0.0, -files.origin_z));
            radiation.change(&|matrix| to_waterline.transpose() * matrix * to_waterline);
            excitation.transform(&to_waterline.transpose());
        }
        let asymmetry = radiation.asymmetry();
        if !files.keeps_asymmetry {
            radiation.change(&|matrix| (matrix + matrix.transpose()).scale(0.5));
            if asymmetry > NOTABLE_ASYMMETRY {
                warnings.add(format!(
                    "The imported added mass and damping are not symmetric, by up to {:.0} %, as \
                     they must be without speed. Their symmetric part is used. A finer mesh would \
                     be surer.",
                    100.0 * asymmetry
                ));
            }
        }
        let forces = excitation
            .headings
            .iter()
            .map(|heading| size_of_val(&heading.rows[..]));
        let rows = size_of_val(&radiation.rows[..]) + forces.sum::<usize>();
        Ok(Self {
            // A spline keeps a knot and a slope beside each value.
            bytes: 3 * rows,
            modes: std::array::from_fn(|mode| radiation.modes[mode] && excitation.modes[mode]),
            results: Arc::new(PanelResults::new(&radiation, &excitation)),
        })
    }
}

impl Inputs for PanelFiles {
    type Value = ImportedResults;

    fn bytes(&self, imported: &ImportedResults) -> usize {
        imported.bytes
    }
}
