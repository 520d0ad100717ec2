//! From a scenario to its report.

mod shard;
mod stored;

pub use shard::{Shard, merge};

use crate::analysis::ledger::{Entries, Ledger, Share, Store};
use crate::analysis::work::{Progress, Work};
use crate::analysis::{self, Analysis, Finding};
use crate::error::{Error, ErrorKind, Result, refuse};
use crate::input::{case::Case, scenario::Scenario};
use crate::report::Report;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use stored::Partial;

/// How to run a scenario.
#[derive(Clone, Default)]
pub struct Options {
    analyses: Option<Vec<Analysis>>,
    threads: usize,
    checkpoints: Option<PathBuf>,
    work: Work,
}

impl Options {
    /// Every analysis that has a section in the scenario, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only these analyses, whether or not they have a section.
    pub fn analyses(self, analyses: impl IntoIterator<Item = Analysis>) -> Self {
        Self {
            analyses: Some(analyses.into_iter().collect()),
            ..self
        }
    }

    /// The number of threads; 0 means all cores. It does not change any result.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Keeps checkpoints of long runs in `folder`, as `*.checkpoint`, and resumes from those that are there.
    ///
    /// One from different inputs is refused. They are removed when the whole result has been written.
    pub fn checkpoints(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            checkpoints: Some(folder.into()),
            ..self
        }
    }

    /// Stops the run soon after `flag` becomes true. What there is by then is returned: see [`Report::is_partial`].
    pub fn cancel_on(mut self, flag: Arc<AtomicBool>) -> Self {
        self.work.cancel = flag;
        self
    }

    /// Calls `listener`, from any thread, as long work goes on.
    pub fn on_progress(mut self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.work.listener = Some(Arc::new(listener));
        self
    }

    fn chosen(&self, case: &Case) -> Result<Vec<Analysis>> {
        let wanted = |analysis: &Analysis| {
            self.analyses
                .as_ref()
                .map_or(case.has(analysis.name()), |list| list.contains(analysis))
        };
        let chosen: Vec<Analysis> = Analysis::ALL.iter().copied().filter(wanted).collect();
        if chosen.is_empty() {
            return Err(case.fault(
                "",
                "there is nothing to run. Add the section of an analysis, such as [simulate]",
            ));
        }
        Ok(chosen)
    }

    fn on_threads<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.threads == 0 {
            return job();
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.min(1024))
            .build();
        pool.map_err(|problem| Error::system(format!("threads cannot be started: {problem}")))?
            .install(job)
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Options")
            .field("analyses", &self.analyses)
            .field("threads", &self.threads)
            .field("checkpoints", &self.checkpoints)
            .finish_non_exhaustive()
    }
}

/// A scenario being run.
struct Session<'a> {
    case: Case,
    options: &'a Options,
    /// Those that have been used so far.
    checkpoints: Vec<PathBuf>,
}

impl<'a> Session<'a> {
    fn new(scenario: &Scenario, options: &'a Options) -> Self {
        Self {
            case: Case::new(scenario),
            options,
            checkpoints: Vec::new(),
        }
    }

    /// Whether the analysis has tasks that go into checkpoints and shards.
    fn is_shared(&self, analysis: Analysis) -> bool {
        let long_term = self
            .case
            .settings
            .crosscheck
            .long_term_realisations
            .is_some_and(|runs| runs > 0);
        matches!(
            analysis,
            Analysis::MonteCarlo | Analysis::Polar | Analysis::Sweep
        ) || (analysis == Analysis::Crosscheck && long_term)
    }

    /// A ledger that starts from `entries` and from any checkpoint, and keeps that up to date.
    fn ledger(&mut self, analysis: Analysis, share: Share, mut entries: Entries) -> Result<Ledger> {
        let Some(folder) = self
            .options
            .checkpoints
            .as_ref()
            .filter(|_| self.is_shared(analysis))
        else {
            return Ok(Ledger::new(share, entries, None));
        };
        let (name, inputs) = (analysis.name(), self.case.fingerprint());
        let (part, path) = match share {
            Share::Part { number, count } => (
                [number, count],
                folder.join(format!("{name}-{number}-of-{count}.checkpoint")),
            ),
            _ => ([1, 1], folder.join(format!("{name}.checkpoint"))),
        };
        if path.exists() {
            let earlier = Partial::read(&path)?;
            if let Some(difference) = earlier.difference(&inputs) {
                refuse!(
                    "{}: this checkpoint is from different inputs: {difference}. Restore them to resume, or delete it, as --restart does",
                    path.display()
                );
            }
            entries.extend(earlier.analyses.into_values().flatten());
        }
        self.checkpoints.push(path.clone());
        let store: Store = Box::new(move |entries| {
            Partial {
                inputs: inputs.clone(),
                part,
                analyses: [(name.to_owned(), entries.clone())].into(),
            }
            .write(&path)
        });
        Ok(Ledger::new(share, entries, Some(store)))
    }

    /// The result, unless the analysis was interrupted or is a shard's; and its finished tasks.
    fn perform(
        &mut self,
        analysis: Analysis,
        share: Share,
        entries: Entries,
    ) -> Result<(Option<Finding>, Entries)> {
        let ledger = Arc::new(self.ledger(analysis, share, entries)?);
        let work = Work {
            ledger: Some(ledger.clone()),
            ..self.options.work.clone()
        };
        let finding = match work
            .check()
            .and_then(|()| analysis::perform(analysis, &self.case, &work))
        {
            Err(problem) if problem.kind() == ErrorKind::Interrupted => None,
            other => Some(other?),
        };
        if work.is_cancelled() {
            ledger.flush()?;
        }
        Ok((finding, ledger.take()))
    }

    /// Performs all analyses, each starting from the tasks that are `done`.
    fn report(mut self, done: impl Fn(Analysis) -> Entries) -> Result<Report> {
        let scenario = self.case.scenario();
        let mut report = Report::new(
            scenario
                .settings
                .title
                .clone()
                .unwrap_or_else(|| scenario.name()),
            scenario.table().clone(),
        );
        for analysis in self.options.chosen(&self.case)? {
            if let (Some(finding), _) = self.perform(analysis, Share::All, done(analysis))? {
                report.add(analysis, &finding, self.case.take_warnings())?;
            }
            if self.options.work.is_cancelled() {
                return report.interrupted();
            }
        }
        Ok(report.replacing(self.checkpoints))
    }
}

/// Performs the analyses of a scenario. It writes no results; [`Report::write`] does.
pub fn run(scenario: &Scenario, options: &Options) -> Result<Report> {
    options.on_threads(|| Session::new(scenario, options).report(|_| Entries::new()))
}
