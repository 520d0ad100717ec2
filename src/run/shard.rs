//! One run in parts, for several machines.

use super::stored::{self, Partial};
use super::{Options, Session};
use crate::analysis::Analysis;
use crate::analysis::ledger::{Entries, Share};
use crate::error::{Error, Result, refuse};
use crate::input::scenario::{Packed, Scenario};
use crate::report::Report;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// One part of the runs of `montecarlo`, `polar`, `sweep` and the long-term `crosscheck`.
///
/// ```
/// use shiproll::{Analysis, Options, Scenario, Shard};
///
/// let mut scenario = Scenario::parse(shiproll::example("beam-sea")?, "beam-sea.toml")?;
/// scenario.set("montecarlo.realisations", "200")?;
/// let options = Options::new().analyses([Analysis::MonteCarlo]);
/// let shards = [Shard::run(&scenario, &options, 1, 2)?, Shard::run(&scenario, &options, 2, 2)?];
///
/// let merged = shiproll::merge(&scenario, &options, &shards)?;
/// assert_eq!(merged.summary(), shiproll::run(&scenario, &options)?.summary());
/// # Ok::<(), shiproll::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Shard {
    partial: Partial,
    /// Its file, for messages.
    origin: Option<PathBuf>,
    /// The checkpoints that it replaces.
    spent: Vec<PathBuf>,
}

impl Session<'_> {
    /// Takes each analysis that can be shared out as far as the end of its tasks.
    fn parts(&mut self, share: Share) -> Result<BTreeMap<String, Entries>> {
        let chosen = self.options.chosen(&self.case)?;
        if !chosen.iter().any(|&analysis| self.is_shared(analysis)) {
            let problem = "nothing here can be shared out. That takes montecarlo, polar, sweep, or crosscheck.long_term_realisations";
            return Err(self.case.fault("", problem));
        }
        let part = |analysis: Analysis| {
            if !self.is_shared(analysis) {
                return Ok((analysis.name().to_owned(), Entries::new()));
            }
            match self.perform(analysis, share, Entries::new())? {
                _ if self.options.work.is_cancelled() => Err(Error::interrupted()),
                (_, entries) => Ok((analysis.name().to_owned(), entries)),
            }
        };
        chosen.into_iter().map(part).collect()
    }
}

impl Shard {
    /// Does part `number`, from 1, of `count` parts. Analyses that cannot be shared out are left to [`merge`].
    pub fn run(scenario: &Scenario, options: &Options, number: u64, count: u64) -> Result<Self> {
        if !(1..=count).contains(&number) || count > 1_000_000 {
            refuse!("there is no shard {number} of {count}. Count them from 1, up to a million");
        }
        let mut session = Session::new(scenario, options);
        let analyses = options.on_threads(|| session.parts(Share::Part { number, count }))?;
        let partial = Partial {
            inputs: session.case.fingerprint(),
            part: [number, count],
            analyses,
        };
        Ok(Self {
            partial,
            origin: None,
            spent: session.checkpoints,
        })
    }

    /// Reads what [`Shard::write`] wrote.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Ok(Self {
            partial: Partial::read(path.as_ref())?,
            origin: Some(path.as_ref().to_owned()),
            spent: Vec::new(),
        })
    }

    /// Writes the file whole or not at all, and then removes the shard's checkpoints.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        self.partial.write(path.as_ref())?;
        self.spent
            .iter()
            .for_each(|checkpoint| _ = std::fs::remove_file(checkpoint));
        Ok(())
    }

    /// The content of that file.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        stored::encode(&self.partial)
    }

    /// Reads what [`Shard::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Ok(Self {
            partial: stored::decode(bytes).map_err(|problem| problem.in_file("a shard"))?,
            origin: None,
            spent: Vec::new(),
        })
    }

    fn name(&self) -> String {
        let [number, count] = self.partial.part;
        self.origin
            .as_ref()
            .map_or(format!("shard {number} of {count}"), |path| {
                path.display().to_string()
            })
    }
}

/// Refuses shards that are not one whole set.
fn check_set(first: &Shard, shards: &[Shard]) -> Result<()> {
    let (count, mut seen) = (first.partial.part[1], BTreeMap::new());
    for shard in shards {
        if shard.partial.part[1] != count
            || !shard
                .partial
                .analyses
                .keys()
                .eq(first.partial.analyses.keys())
        {
            refuse!(
                "{} and {} belong to different commands or numbers of shards. Merge one set at a time",
                first.name(),
                shard.name()
            );
        }
        if let Some(earlier) = seen.insert(shard.partial.part[0], shard) {
            refuse!(
                "shard {} is repeated, as {} and as {}. Give it once",
                shard.partial.part[0],
                earlier.name(),
                shard.name()
            );
        }
    }
    let missing: Vec<String> = (1..=count)
        .filter(|number| !seen.contains_key(number))
        .take(100)
        .map(|n| n.to_string())
        .collect();
    if !missing.is_empty() {
        refuse!(
            "of {count} shards these are missing: {}. Run them, and merge again",
            missing.join(", ")
        );
    }
    Ok(())
}

/// The report of a single run, from a whole set of its shards. The analyses are those that the shards were run for.
pub fn merge(scenario: &Scenario, options: &Options, shards: &[Shard]) -> Result<Report> {
    let Some(first) = shards.first() else {
        refuse!("there are no shards to merge. Name their files")
    };
    let options = Options {
        checkpoints: None,
        ..options.clone()
    };
    let options = options.analyses(
        first
            .partial
            .analyses
            .keys()
            .map(|name| name.parse())
            .collect::<Result<Vec<Analysis>>>()?,
    );
    let session = Session::new(scenario, &options);
    let inputs = session.case.fingerprint();
    if let Some((shard, difference)) = shards
        .iter()
        .find_map(|shard| Some((shard, shard.partial.difference(&inputs)?)))
    {
        refuse!(
            "{}: was run on different inputs: {difference}. Give the same scenario and --set, or run it again",
            shard.name()
        );
    }
    check_set(first, shards)?;
    let entries = |analysis: Analysis| {
        shards
            .iter()
            .flat_map(|shard| shard.partial.analyses[analysis.name()].clone())
            .collect()
    };
    options.on_threads(|| session.report(entries))
}

impl Scenario {
    /// The scenario with its files and with the fits of GZ that its shards need, for machines without those files.
    ///
    /// The bytes are for passing on, not for keeping: only the same release of shiproll unpacks them.
    pub fn pack(&self, options: &Options) -> Result<Vec<u8>> {
        let options = Options {
            checkpoints: None,
            ..options.clone()
        };
        let mut session = Session::new(self, &options);
        options.on_threads(|| session.parts(Share::Preparation))?;
        stored::encode(&(
            env!("CARGO_PKG_VERSION"),
            Packed::new(self, session.case.bundle()),
        ))
    }

    /// Reads what [`Scenario::pack`] gave.
    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let (version, packed): (String, Packed) =
            stored::decode(bytes).map_err(|problem| problem.in_file("a packed scenario"))?;
        if version != env!("CARGO_PKG_VERSION") {
            refuse!(
                "the scenario was packed by shiproll {version}, and this is {}. Install the same on all machines",
                env!("CARGO_PKG_VERSION")
            );
        }
        packed.unpacked()
    }
}
