//! Single steps of the engine, for benchmarks and fuzzing.

use std::time::Instant;

use flowbound_model::{Problem, Stats};

use crate::context::Context;
use crate::control::interrupt::Interrupt;
use crate::control::monitor::Monitor;
use crate::control::progress::Progress;
use crate::control::schedule::Budget;
use crate::control::settings::{Policy, Settings, Strategy};
use crate::control::termination::Termination;
use crate::engine::{Engine, Solved};
use crate::master::Master;
use crate::method::Method;
use crate::objective::root_task;
use crate::params::Params;
use crate::pricing::{Pricer, Request, Tolerance};
use crate::run::{Run, Start};
use crate::task::{Aim, Commodity, DelayRule, Task};

/// Each demand's cheapest path price within its delay limit; infinite where it has no such path.
pub fn cheapest_unit_costs(problem: &Problem, prices: &[f64], params: &Params) -> Vec<f64> {
    let mut probe = Probe::new(problem, DelayRule::Hard, params);
    let network = &probe.context.network;
    let unit = |(demand, it): (usize, &Commodity<'_>)| {
        Commodity::fixed(f64::from(it.rules.allow(network.fastest(demand).delay)), it.rules)
    };
    probe.task = probe.task.with(Aim::Cost, probe.task.commodities.iter().enumerate().map(unit));
    probe.state = Start { plan: probe.state.plan.adapted_to(&probe.task, network), prices: prices.to_vec() };
    probe.price(0.0)
}

/// An engine held at some point of a solve, on one thread.
#[derive(Debug)]
pub struct Probe<'a> {
    problem: &'a Problem,
    context: Context<'a>,
    task: Task<'a>,
    state: Start,
}

impl<'a> Probe<'a> {
    /// At the start of a solve.
    pub fn new(problem: &'a Problem, rule: DelayRule, params: &'a Params) -> Self {
        let context =
            Context::new(problem, None, 1, params, Interrupt::default()).expect("nothing interrupts it");
        let (task, _) = root_task(problem, &context.network, rule);
        Self { problem, state: Start::cold(&context), context, task }
    }

    /// Runs the first-order method from nothing to `gap`, and stays at its best flow. Returns the value.
    pub fn first_order(&mut self, gap: f64) -> f64 {
        let (params, interrupt, started) = (self.context.params, self.context.interrupt, Instant::now());
        let settings = Settings { gap, threads: 1, strategy: Strategy::WarmUp, params, interrupt, started };
        let (policy, quiet) = (Policy::new(self.problem, &settings), &mut |_: &Progress| {});
        let monitor = Monitor::new(quiet, started, policy.scale, Stats::default());
        let mut engine = Engine { problem: self.problem, context: &self.context, policy, monitor };
        let Solved { incumbent, left_off, .. } =
            engine.optimise(&self.task, Start::cold(&self.context), policy.termination());
        let (value, best) = (incumbent.value(), incumbent.into_best().expect("the problem has a flow"));
        self.state = Start { plan: best.into_inner().with_columns_of(&left_off.plan.pool), ..left_off };
        value
    }

    /// Prices every demand, overlooking savings of about a `share`. Returns the unit costs.
    pub fn price(&self, share: f64) -> Vec<f64> {
        let Start { plan, prices } = &self.state;
        let tolerance = Tolerance { amount: share * self.task.capacity_value(prices), share };
        let priced = Pricer::new(&self.context, &self.task).price(plan, prices, &Request::full(tolerance));
        priced.ok().and_then(|it| it.unit_costs).expect("nothing interrupts it").into_parts().1
    }

    /// Builds and solves one master LP. Returns its link prices, unless HiGHS fails.
    pub fn master(&self) -> Option<Vec<f64>> {
        let termination = Termination::gap(0.0);
        let mut run = Run::new(&self.context, &self.task, self.state.clone(), termination);
        Master::new(&mut run, Budget::Unlimited, 0).primal_step(&mut run).ok().map(|()| run.prices)
    }
}
