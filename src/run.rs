//! From a scenario to its report.

use crate::analysis::work::{Progress, Work};
use crate::analysis::{self, Analysis};
use crate::error::{Error, Result};
use crate::input::{case::Case, scenario::Scenario};
use crate::report::Report;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// How to run a scenario.
#[derive(Clone, Default)]
pub struct Options {
    analyses: Option<Vec<Analysis>>,
    threads: usize,
    work: Work,
}

impl Options {
    /// Every analysis that has a section in the scenario, on all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Only these analyses, whether or not they have a section.
    pub fn analyses(self, analyses: impl IntoIterator<Item = Analysis>) -> Self {
        Self { analyses: Some(analyses.into_iter().collect()), ..self }
    }

    /// The number of threads; 0 means all cores. It does not change any result.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops the run soon after `flag` becomes true.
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
            self.analyses.as_ref().map_or(case.has(analysis.name()), |list| list.contains(analysis))
        };
        let chosen: Vec<Analysis> = Analysis::ALL.iter().copied().filter(wanted).collect();
        if chosen.is_empty() {
            return Err(case.fault("", "there is nothing to run. Add the section of an analysis, such as [simulate]"));
        }
        Ok(chosen)
    }

    fn on_threads<T: Send>(&self, job: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.threads == 0 {
            return job();
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.min(1024)).build();
        pool.map_err(|problem| Error::failure(format!("threads cannot be started: {problem}")))?.install(job)
    }
}

impl std::fmt::Debug for Options {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter
            .debug_struct("Options")
            .field("analyses", &self.analyses)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}

/// Performs the analyses of a scenario. It writes no results; [`Report::write`] does.
pub fn run(scenario: &Scenario, options: &Options) -> Result<Report> {
    let case = Case::new(scenario);
    let title = scenario.settings.title.clone().unwrap_or_else(|| scenario.name());
    let mut report = Report::new(title, scenario.table().clone());
    options.on_threads(|| {
        for analysis in options.chosen(&case)? {
            options.work.check()?;
            let finding = analysis::perform(analysis, &case, &options.work)?;
            report.add(analysis, &finding, case.take_warnings())?;
        }
        Ok(report)
    })
}
