//! Each analysis as findings, listings, figures and tables.

mod assess;
mod basin;
mod boundary;
mod branch;
mod coupling;
mod crosscheck;
mod decay;
mod estimate;
mod gz;
mod hull;
mod limits;
mod montecarlo;
mod orbits;
mod polar;
mod seakeeping;
mod simulate;
mod sweep;

use super::{Listing, Section};
use crate::analysis::{Finding, Skipped};

const PARTIAL: &str = "PARTIAL: the run was interrupted, and these are the results so far.";

pub(super) fn of(finding: &Finding) -> Section {
    match finding {
        Finding::Gz(result) => gz::section(result),
        Finding::Simulate(result) => simulate::section(result),
        Finding::MonteCarlo(result) => montecarlo::section(result),
        Finding::Branch(result) => branch::section(result),
        Finding::Boundary(result) => boundary::section(result),
        Finding::Decay(result) => decay::section(result),
        Finding::Estimate(result) => estimate::section(result),
        Finding::Seakeeping(result) => seakeeping::section(result),
        Finding::Basin(result) => basin::section(result),
        Finding::Polar(result) => polar::section(result),
        Finding::Sweep(result) => sweep::section(result),
        Finding::Assess(result) => assess::section(result),
        Finding::Limits(result) => limits::section(result),
        Finding::Crosscheck(result) => crosscheck::section(result),
    }
}

/// A listing with a header.
fn listing<const N: usize>(
    caption: impl Into<String>,
    header: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> Listing {
    Listing {
        caption: caption.into(),
        rows: [header.map(str::to_owned)]
            .into_iter()
            .chain(rows)
            .map(Vec::from)
            .collect(),
    }
}

/// Two columns of some rows, as points.
fn points<const N: usize>(
    rows: &[[f64; N]],
    x: usize,
    y: usize,
) -> impl Iterator<Item = [f64; 2]> + '_ {
    rows.iter().map(move |row| [row[x], row[y]])
}

/// What was left out and why, if anything was.
fn left_out(skipped: &[Skipped]) -> Option<Listing> {
    let rows = skipped
        .iter()
        .map(|left| [left.name.clone(), left.reason.clone()]);
    (!skipped.is_empty()).then(|| listing("What was left out.", ["Name", "Reason"], rows))
}
