//! The way into the crate.

use std::sync::Arc;

use flowbound_model::{DemandId, Problem, Routing, Stats, Stop};

use crate::context::Context;
use crate::control::monitor::Monitor;
use crate::control::progress::Progress;
use crate::control::settings::{Policy, Settings};
use crate::engine::Engine;
use crate::objective::{self, Hints, Outcome, Reference};
use crate::paths::network::Network;
use crate::recovery::greedy::greedy;
use crate::task::{DelayRule, PathRules};

/// One call on the engine.
#[derive(Debug)]
pub struct Call<'a> {
    /// What to solve.
    pub problem: &'a Problem,
    /// How.
    pub settings: Settings<'a>,
    /// The network that an earlier call prepared, if any. It is replaced if it no longer fits the problem.
    pub network: &'a mut Option<Arc<Network>>,
    /// The counts that this call adds to.
    pub stats: &'a mut Stats,
}

impl<'a> Call<'a> {
    /// Optimises with the delay limits read by `rule`, and calls `report` after each round.
    pub fn solve(self, rule: DelayRule, hints: Hints<'_>, report: &mut dyn FnMut(&Progress)) -> Outcome {
        let solved = self.with_engine(report, |engine| objective::solve(engine, rule, hints));
        solved.unwrap_or_else(|stop| Outcome { stop, ..Outcome::default() })
    }

    /// Whether a flow as good as `value` turns up soon, with any split allowed. A no proves nothing.
    pub fn reaches(self, hints: Hints<'_>, value: f64) -> bool {
        self.with_engine(&mut |_| {}, |engine| objective::reaches(engine, hints, value)).unwrap_or(false)
    }

    /// What `prices`, which go with `flow`, prove about any failure. `None` if it is interrupted.
    pub fn reference(mut self, flow: &[Routing], prices: &[f64]) -> Option<Reference> {
        Reference::new(&self.context().ok()?, self.problem, flow, prices)
    }

    /// Routes greedily. The flow may miss a required rate.
    pub fn greedy(mut self) -> Outcome {
        let routed = self.context().map(|context| greedy(&context, self.problem));
        let (flow, stop) = routed.map_or_else(|stop| (None, stop), |(flow, stop)| (Some(flow), stop));
        Outcome { flow, stop, ..Outcome::default() }
    }

    /// The demands that have no path within their limits.
    pub fn unserved(mut self) -> Result<Vec<DemandId>, Stop> {
        let network = self.context()?.network;
        let demands = self.problem.demands().iter().enumerate();
        let unserved =
            demands.filter(|(index, demand)| !PathRules::of(demand).allow(network.fastest(*index).delay));
        Ok(unserved.map(|(index, _)| DemandId::new(index)).collect())
    }

    fn with_engine<R>(
        mut self,
        report: &mut dyn FnMut(&Progress),
        work: impl FnOnce(&mut Engine<'_>) -> R,
    ) -> Result<R, Stop> {
        let (context, policy) = (self.context()?, Policy::new(self.problem, &self.settings));
        let monitor = Monitor::new(report, self.settings.started, policy.scale, *self.stats);
        let mut engine = Engine { problem: self.problem, context: &context, policy, monitor };
        let result = work(&mut engine);
        crate::highs::dismiss_runner();
        *self.stats = engine.monitor.stats;
        Ok(result)
    }

    fn context(&mut self) -> Result<Context<'a>, Stop> {
        let Settings { threads, params, interrupt, .. } = self.settings;
        let context = Context::new(self.problem, self.network.clone(), threads, params, interrupt)?;
        *self.network = Some(Arc::clone(&context.network));
        Ok(context)
    }
}
