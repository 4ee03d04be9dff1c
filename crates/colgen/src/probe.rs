//! Single steps of the engine, for benchmarks and fuzzing.

use std::time::Instant;

use flowbound_model::{Problem, Stop};

use crate::control::interrupt::Interrupt;
use crate::control::progress::Progress;
use crate::control::settings::{Settings, Strategy};
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::incumbent::Incumbent;
use crate::flow::run::Start;
use crate::master::Master;
use crate::pricing::{Round, Slack};
use crate::task::{Aim, Commodity, DelayRule, Task};

/// Each demand's cheapest path price within its delay limit; infinite where it has no such path.
pub fn cheapest_unit_costs(problem: &Problem, prices: &[f64]) -> Vec<f64> {
    let mut probe = Probe::new(problem, DelayRule::Hard, 1);
    let unit = |(it, &fastest): (&Commodity<'_>, &f64)| {
        Commodity::fixed(f64::from(fastest.is_finite() && it.allows(fastest)), it.limit)
    };
    probe.task = probe
        .task
        .with(Aim::Cost, probe.task.commodities.iter().zip(probe.engine.pricer.fastest_delays()).map(unit));
    probe.state =
        Start { plan: probe.engine.pricer.adapt(probe.state.plan, &probe.task), prices: prices.to_vec() };
    probe.price(Slack::default(), &[])
}

/// An engine held at some point of a solve.
#[derive(Debug)]
pub struct Probe<'a> {
    engine: Engine<'a>,
    task: Task<'a>,
    state: Start,
    incumbent: Incumbent,
}

impl<'a> Probe<'a> {
    /// At the start of a solve.
    pub fn new(problem: &'a Problem, rule: DelayRule, threads: usize) -> Self {
        let (strategy, interrupt, started) = (Strategy::WarmUp, Interrupt::default(), Instant::now());
        // A closure that holds nothing has no memory to leak.
        let quiet = Box::leak(Box::new(|_: &Progress| {}));
        let engine =
            Engine::new(problem, Settings { rule, gap: 0.0, threads, strategy, interrupt, started }, quiet)
                .expect("only a interrupt stops an engine from starting");
        let task = engine.task();
        Self { state: engine.cold_start(), incumbent: Incumbent::blank(&task), engine, task }
    }

    /// Warms up from nothing to `gap`, and stays there. Returns the value.
    pub fn warm_up(&mut self, gap: f64) -> f64 {
        let termination = Termination { gap, iteration_limit: Some(usize::MAX), ..self.engine.termination() };
        (self.incumbent, self.state) =
            self.engine.optimise(&self.task, self.engine.cold_start(), termination);
        self.incumbent.value
    }

    /// Finds every source's distances, and the bound that they give each demand without a search.
    pub fn distances(&mut self) -> Vec<f64> {
        self.price(Slack::default(), &vec![0.0; self.task.commodities.len()])
    }

    /// Searches every demand, overlooking savings of about a share `slack`. Returns the unit costs.
    pub fn search(&mut self, slack: f64) -> Vec<f64> {
        self.price(Slack { amount: slack * self.task.capacity_value(&self.state.prices), share: slack }, &[])
    }

    /// Builds and solves the master LP around the warm-up's best flow. Returns its link prices.
    pub fn master(&self) -> Result<Vec<f64>, Stop> {
        let mut plan =
            self.incumbent.best.clone().ok_or(Stop::Stalled)?.with_columns_of(&self.state.plan.pool);
        let mut master = Master::new(&self.task, &plan, &self.state.prices, self.incumbent.value.abs())?;
        master.extend(&plan, &self.state.prices, 0.0)?;
        master.solve(&mut plan, &Interrupt::default(), &mut 0)
    }

    fn price(&mut self, slack: Slack, sample: &[f64]) -> Vec<f64> {
        let round = Round {
            task: &self.task,
            pool: &self.state.plan.pool,
            prices: &self.state.prices,
            slack,
            sample,
        };
        self.engine.pricer.price(round, || {}).expect("only a interrupt stops pricing").unit_costs
    }
}
