//! A network that is prepared once, for any of its failures.

use std::sync::Arc;
use std::time::Instant;

use flowbound_colgen::{Network, Reference};

use super::case::Baseline;
use super::queue::{StudyProgress, work_through};
use super::{Failure, Findings, Standing};
use crate::algorithms::Job;
use crate::{Algorithm, Error, Options, Problem, Solution, Stop};

/// The whole network is solved to this share of the gap. The rest is then left for the failures, and the
/// lighter ones are within it from the start.
const GAP_SHARE: f64 = 0.1;
/// A finer gap than this could cost more than it saves.
const FINE_ENOUGH: f64 = 1e-5;

/// A problem and its plan in service, ready for failures to be tried.
///
/// A row depends only on the problem, the options, the plan and the failure: never on the other failures that
/// are tried, or on the threads. So parts of a study can run on different machines, each
/// [`with_plan`](Self::with_plan) given the same [`plan`](Self::plan), and be [merged](Findings::merge).
#[derive(Debug)]
pub struct Study {
    baseline: Baseline,
    base: Solution,
}

impl Study {
    /// Solves the whole network, and takes the answer as the plan in service. The options' time limit counts
    /// from here, for this and all that the study runs.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve).
    pub fn new(problem: &Problem, options: &Options) -> Result<Self, Error> {
        let (options, mut network) = (options.until_deadline(Instant::now()), None);
        let finer = finer(problem, &options);
        let plan =
            Job::new(problem, finer.as_ref().unwrap_or(&options), None, &mut network, &mut |_| {})?.run()?;
        Self::prepare(problem, options, plan, network)
    }

    /// The same with a saved `plan` in service, which need not be optimal.
    ///
    /// # Errors
    /// [`Error::Options`] if the plan is for other links or demands; otherwise as for [`solve`](crate::solve).
    pub fn with_plan(problem: &Problem, options: &Options, plan: Solution) -> Result<Self, Error> {
        Baseline::check_plan(problem, &plan)?;
        Self::prepare(problem, options.until_deadline(Instant::now()), plan, None)
    }

    fn prepare(
        problem: &Problem,
        options: Options,
        plan: Solution,
        mut network: Option<Arc<Network>>,
    ) -> Result<Self, Error> {
        let base = match plan.stop {
            Stop::TimeLimit | Stop::Cancelled if options.interruption().is_some() => plan.clone(),
            _ => Job::new(problem, &options, Some(&plan), &mut network, &mut |_| {})?.run()?,
        };
        let mut prices = None;
        if let Some(finer) = finer(problem, &options).filter(|_| base.status.has_flow()) {
            let priced = Job::new(problem, &finer, Some(&base), &mut network, &mut |_| {})?.run()?;
            prices = priced.status.has_flow().then(|| priced.links.iter().map(|link| link.price).collect());
        }
        Ok(Self { baseline: Baseline::new(problem.clone(), options, plan, &base, prices, network)?, base })
    }

    /// The plan in service, from which traffic is hit and moved.
    pub fn plan(&self) -> &Solution {
        &self.baseline.plan
    }

    /// The answer for the whole network. It has the paths of the plan in service, if that is optimal.
    pub fn base(&self) -> &Solution {
        &self.base
    }

    /// Tries `failures` side by side. With a `top`, only so many of the worst are kept, and the cases that are
    /// proved to be better than those are not solved.
    ///
    /// After the time limit or cancellation it returns the rows that were finished.
    ///
    /// # Errors
    /// [`Error::Options`] if a failure is another problem's, and [`Error::Internal`] as for a solve. A failure
    /// that leaves no flow is a row with its reason.
    pub fn run(&self, failures: &[Failure], top: Option<usize>) -> Result<Findings, Error> {
        self.run_with_progress(failures, top, |_| {})
    }

    /// The same, calling `report` on this thread after each case, and several times a second.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_with_progress(
        &self,
        failures: &[Failure],
        top: Option<usize>,
        mut report: impl FnMut(&StudyProgress),
    ) -> Result<Findings, Error> {
        let mut findings = Findings::default();
        (findings.objective, findings.base) = (self.base.objective, Standing::of(&self.base));
        findings.notes.clone_from(&self.base.notes);
        work_through(&self.baseline, failures, top, findings, &mut report)
    }
}

/// The options for prices that are to bound every case, where one set of them can.
fn finer(problem: &Problem, options: &Options) -> Option<Options> {
    let gap = (GAP_SHARE * options.gap()).max(FINE_ENOUGH.min(options.gap()));
    (Reference::suits(problem) && options.algorithm() == Algorithm::Exact && !problem.limits_splitting())
        .then(|| options.clone().with_gap(gap))
}
