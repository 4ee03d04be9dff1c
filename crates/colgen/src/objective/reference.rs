//! What one solve of the whole network proves about all of its failures.

use flowbound_model::{Objective, Problem, Routing, classes};

use super::tasks::root_task;
use crate::context::Context;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::routing::plan_of;
use crate::pricing::{Pricer, UnitCosts};
use crate::run::{Run, Start};
use crate::task::{DelayRule, Task};

/// The least that each demand pays at the whole network's prices. A failure only takes paths away, so no
/// demand pays less after one, and that proves a bound without any search.
///
/// It holds only for the problem that it was made for, and for what [`Problem::fail`] leaves of that.
#[derive(Clone, Debug)]
pub struct Reference(UnitCosts);

impl Reference {
    /// Whether the problem's objective is one task, whose costs do not depend on its rates.
    pub fn suits(problem: &Problem) -> bool {
        matches!(problem.objective(), Objective::Throughput | Objective::Congestion | Objective::TotalDelay)
            && classes::priorities(problem).is_empty()
    }

    /// Prices every demand exactly. The search starts from the paths of `flow`.
    pub(crate) fn new(
        context: &Context<'_>,
        problem: &Problem,
        flow: &[Routing],
        prices: &[f64],
    ) -> Option<Self> {
        let (task, _) = root_task(problem, &context.network, DelayRule::Hard);
        let plan = plan_of(flow, &task, &context.network).adapted_to(&task, &context.network);
        Pricer::new(context, &task).unit_costs(&plan, prices).ok().map(Self)
    }

    /// A run of the problem's own `task` that starts with this bound.
    pub(super) fn run<'a>(
        &self,
        context: &'a Context<'a>,
        task: &'a Task<'a>,
        start: Start,
        termination: Termination,
    ) -> Run<'a> {
        let mut run = Run::new(context, task, start, termination);
        run.offer_bound(Some(self.0.clone()));
        run
    }

    /// Whether a few rounds find a flow whose value is `value` or better.
    pub(super) fn reaches(&self, engine: &mut Engine<'_>, task: &Task<'_>, start: Start, value: f64) -> bool {
        let enough = if engine.problem.objective().is_maximised() { -value } else { value };
        let iteration_limit = Some(engine.context.params.resolve.screening_rounds);
        let termination =
            Termination { enough, cutoff: enough, iteration_limit, ..engine.policy.termination() };
        engine.finish(self.run(engine.context, task, start, termination)).incumbent.value() <= enough
    }
}
