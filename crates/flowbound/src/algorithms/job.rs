//! One call to solve: the steps of each algorithm.

use std::sync::Arc;
use std::time::Instant;

use flowbound_colgen::{Call, DelayRule, Hints, InService, Network, Outcome, Reference};
use flowbound_model::measure;

use super::answer::Answer;
use super::warm_start::WarmStart;
use super::{calm, check, pass};
use crate::{Algorithm, Error, Objective, Options, Problem, Progress, Routing, Solution, Stats};

/// One call to solve.
pub(crate) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) options: &'a Options,
    previous: Option<&'a Solution>,
    warm_start: Option<WarmStart>,
    reference: Option<&'a Reference>,
    report: &'a mut dyn FnMut(&Progress),
    network: &'a mut Option<Arc<Network>>,
    pub(super) started: Instant,
    pub(super) stats: Stats,
}

impl<'a> Job<'a> {
    /// `network` is the one that the last job prepared, and is left for the next.
    pub(crate) fn new(
        problem: &'a Problem,
        options: &'a Options,
        previous: Option<&'a Solution>,
        network: &'a mut Option<Arc<Network>>,
        report: &'a mut dyn FnMut(&Progress),
    ) -> Result<Self, Error> {
        let started = Instant::now();
        options.validate()?;
        check::range(problem)?;
        check::class_count(problem)?;
        let warm_start = previous.map(|previous| WarmStart::new(problem, previous, options.algorithm()));
        let (reference, stats) = (None, Stats::default());
        Ok(Self { problem, options, previous, warm_start, reference, report, network, started, stats })
    }

    /// For a problem that is a failure of the one that `reference` was made for.
    pub(crate) fn with_reference(self, reference: Option<&'a Reference>) -> Self {
        Self { reference, ..self }
    }

    /// Whether a flow as good as `value` turns up in a small part of a solve. A no proves nothing.
    pub(crate) fn reaches(&mut self, value: f64) -> bool {
        let (settings, hints) =
            (self.options.settings(self.started), hints(&self.warm_start, self.reference));
        let stats = &mut Stats::default();
        Call { problem: self.problem, settings, network: self.network, stats }.reaches(hints, value)
    }

    pub(crate) fn run(mut self) -> Result<Solution, Error> {
        let (algorithm, epsilon) = (self.options.algorithm(), self.options.epsilon());
        if !matches!(algorithm, Algorithm::Exact | Algorithm::Greedy) {
            check::suits_pass(self.problem)?;
        }
        let answer = match algorithm {
            Algorithm::Exact => Answer::new(self.exact()),
            Algorithm::Greedy => Answer::new(self.greedy()),
            _ if self.options.prescales() => self.prescaled()?,
            _ => pass::trimmed(
                self.problem,
                self.optimise(self.problem, DelayRule::Average, None),
                algorithm,
                epsilon,
            ),
        };
        let fresh = answer.into_solution(self.problem, self.options, self.stats, self.started)?;
        let is_intact = self.warm_start.and_then(|it| it.displaced).is_some_and(|it| it.is_empty());
        Ok(match self.previous.filter(|_| is_intact) {
            Some(previous) => calm::calmer(self.problem, self.options, previous, fresh, self.started),
            None => fresh,
        })
    }

    fn exact(&mut self) -> Outcome {
        if self.problem.objective() == Objective::Delay && !self.problem.limits_splitting() {
            return self.exact_delay();
        }
        self.optimise(self.problem, DelayRule::Hard, None)
    }

    /// Branching may be cut short, so it starts from the better of the two cheap flows that meet the
    /// limits, and from the relaxation's bound.
    fn exact_delay(&mut self) -> Outcome {
        let problem = self.problem;
        let (greedy, relaxed) = (self.greedy(), self.optimise(problem, DelayRule::Average, None));
        if relaxed.infeasible.is_some() {
            return relaxed;
        }
        let valid = [&greedy.flow, &relaxed.flow]
            .into_iter()
            .flatten()
            .filter(|flow| measure::meets_limits(problem, flow));
        let rival = valid.min_by(|a, b| measure::value(problem, a).total_cmp(&measure::value(problem, b)));
        if let Some(flow) = relaxed.flow.clone().filter(|_| self.warm_start.is_none()) {
            self.warm_start = Some(WarmStart { flow, prices: relaxed.prices.clone(), displaced: None });
        }
        let mut outcome = self.optimise(problem, DelayRule::Hard, rival.map(Vec::as_slice));
        if outcome.infeasible.is_none() {
            outcome.flow = outcome.flow.or_else(|| rival.cloned());
            if relaxed.bound > outcome.bound {
                (outcome.bound, outcome.price_bound, outcome.prices) = (relaxed.bound, None, relaxed.prices);
            }
        }
        outcome
    }

    fn greedy(&mut self) -> Outcome {
        let settings = self.options.settings(self.started);
        Call { problem: self.problem, settings, network: self.network, stats: &mut self.stats }.greedy()
    }

    pub(super) fn optimise(
        &mut self,
        problem: &Problem,
        rule: DelayRule,
        rival: Option<&[Routing]>,
    ) -> Outcome {
        // On the way to an exact answer, a relaxation's bound holds but its value means nothing.
        let hides_value = self.options.algorithm() == Algorithm::Exact && rule == DelayRule::Average;
        let report = &mut |progress: &Progress| {
            let mut progress = *progress;
            if hides_value {
                (progress.value, progress.gap) = (None, None);
            }
            (self.report)(&progress);
        };
        let settings = self.options.settings(self.started);
        let call = Call { problem, settings, network: self.network, stats: &mut self.stats };
        call.solve(rule, Hints { rival, ..hints(&self.warm_start, self.reference) }, report)
    }
}

fn hints<'a>(start: &'a Option<WarmStart>, reference: Option<&'a Reference>) -> Hints<'a> {
    start.as_ref().map_or_else(Hints::default, |start| Hints {
        start: Some((&start.flow, &start.prices)),
        in_service: start.displaced.as_deref().map(|displaced| InService { displaced, reference }),
        rival: None,
    })
}
