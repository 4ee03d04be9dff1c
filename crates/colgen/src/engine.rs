//! Column generation: the loop that joins pricing to the warm-up and the master.

use std::time::{Duration, Instant};

use flowbound_model::measure::GapScale;
use flowbound_model::{Problem, Stop, tolerance};

use crate::control::interrupt::Interrupt;
use crate::control::monitor::Monitor;
use crate::control::progress::{Progress, Stage};
use crate::control::settings::{Settings, Strategy};
use crate::control::termination::{FINEST_GAP, FULL, OVERFULL, Termination};
use crate::flow::incumbent::Incumbent;
use crate::flow::plan::Plan;
use crate::flow::run::{Run, Start};
use crate::lagrangian::AugmentedLagrangian;
use crate::master::Master;
use crate::pricing::{Pricer, PricingResult, Round};
use crate::task::{Aim, Task};

/// Up to this many demands × links, the master usually reaches an optimal vertex in a twentieth of a second.
const SMALL_PROBLEM: usize = 100_000;
/// With more links than this, even a few demands can spread over more paths than the master can afford.
const SMALL_NETWORK: usize = 1000;
/// Most small problems take under 30 rounds. One that takes this many, or stalls, goes to the warm-up after all.
const SMALL_PROBLEM_ROUNDS: usize = 80;
/// Rounds without any feasible flow after which the warm-up stops to ask whether there is one.
const ROUNDS_BEFORE_PHASE_ONE: usize = 120;
/// The master gives up after this many rounds in which neither the value nor the bound has moved.
const MAX_IDLE_ROUNDS: usize = 500;

/// How long a solve that is cut short may spend on repairing its flow.
const GRACE: Duration = Duration::from_millis(250);

/// Solves tasks on one network.
#[derive(Debug)]
pub struct Engine<'a> {
    /// The problem that the tasks come from.
    pub problem: &'a Problem,
    /// As given, but with the gap that will be pursued.
    pub settings: Settings<'a>,
    /// The gap that is enough where the one pursued proves hard to reach.
    gap_asked: f64,
    /// How the problem's gaps are measured.
    pub scale: GapScale,
    /// Whether the warm-up comes before the master.
    pub warms_up: bool,
    /// Whether the master LP may be used freely: the problem is small, or the caller asked for it.
    pub is_small: bool,
    /// Finds paths.
    pub pricer: Pricer<'a>,
    /// Counts and reports.
    pub monitor: Monitor<'a>,
}

impl<'a> Engine<'a> {
    /// Prepares the network.
    pub fn new(
        problem: &'a Problem,
        settings: Settings<'a>,
        report: &'a mut dyn FnMut(&Progress),
    ) -> Result<Self, Stop> {
        let (demands, links) = (problem.demands().len(), problem.links().len());
        let is_small = links <= SMALL_NETWORK && demands * links <= SMALL_PROBLEM;
        let warms_up =
            settings.strategy == Strategy::WarmUp || (settings.strategy == Strategy::Auto && !is_small);
        let gap = if warms_up { settings.gap.max(FINEST_GAP) } else { FINEST_GAP };
        let scale = GapScale::of(problem);
        Ok(Self {
            problem,
            settings: Settings { gap, ..settings },
            gap_asked: settings.gap,
            scale,
            warms_up,
            is_small: is_small || !warms_up,
            pricer: Pricer::new(problem, settings.threads, settings.interrupt)?,
            monitor: Monitor::new(report, settings.started, scale),
        })
    }

    /// The goal of the problem's own objective.
    pub fn termination(&self) -> Termination {
        Termination { scale: self.scale, ..Termination::gap(self.settings.gap) }
    }

    /// No columns and no prices.
    pub fn cold_start(&self) -> Start {
        Start {
            plan: Plan::empty(self.problem.demands().len()),
            prices: vec![0.0; self.problem.links().len()],
        }
    }

    /// Works on `task` until `termination`. Returns the best found, and where a related task could start.
    pub fn optimise(
        &mut self,
        task: &Task<'_>,
        start: Start,
        termination: Termination,
    ) -> (Incumbent, Start) {
        let plan = self.pricer.adapt(start.plan, task);
        let mut run =
            Run { task, termination, plan, prices: start.prices, incumbent: Incumbent::blank(task) };
        if task.aim == Aim::Congestion || task.congestion(&run.plan.loads(task)) <= FULL {
            run.offer_thinned();
        }
        run.incumbent.prove(task, &vec![0.0; run.prices.len()], &self.pricer.free_unit_costs(task));
        if let Err(stop) = self.pursue(&mut run) {
            run.offer_thinned();
            run.incumbent.stop = if run.is_over() { Stop::Finished } else { stop };
        }
        self.monitor.note(&run.incumbent);
        (run.incumbent, Start { plan: run.plan, prices: run.prices })
    }

    fn pursue(&mut self, run: &mut Run<'_>) -> Result<(), Stop> {
        if !self.warms_up {
            if self.settings.strategy == Strategy::Master {
                return self.settle(run, usize::MAX).map(drop);
            }
            match self.settle(run, SMALL_PROBLEM_ROUNDS) {
                Ok(false) | Err(Stop::Stalled) => {}
                ended => return ended.map(drop),
            }
            if !run.termination.needs_verdict() {
                run.termination.gap = run.termination.gap.max(self.gap_asked);
            }
        }
        if !run.is_over() {
            self.warm_up(run)?;
        }
        if run.termination.iteration_limit.is_none() || self.is_small {
            self.settle(run, usize::MAX)?;
        }
        self.find_a_flow(run)
    }

    /// Moves traffic and prices towards each other with no LP, for as long as that makes headway.
    fn warm_up(&mut self, run: &mut Run<'_>) -> Result<(), Stop> {
        let mut warm_up = AugmentedLagrangian::new(run, &self.pricer);
        let ended = self.warm_up_rounds(run, &mut warm_up);
        if !run.is_over() {
            // Even a solve that is cut short has a moment to make its working flow feasible.
            let grace = Interrupt { deadline: Some(Instant::now() + GRACE), cancelled: None };
            warm_up.finish(run, if ended.is_ok() { &self.settings.interrupt } else { &grace });
        }
        ended
    }

    fn warm_up_rounds(&mut self, run: &mut Run<'_>, warm_up: &mut AugmentedLagrangian) -> Result<(), Stop> {
        let worst_value = run.task.worst_value(self.pricer.graph().longest_delay);
        for round in 1..=run.termination.iteration_limit.unwrap_or(usize::MAX) {
            self.monitor.stats.columns +=
                warm_up.round(run, &mut self.pricer, &self.settings.interrupt)? as u64;
            self.monitor.stats.rounds += 1;
            if round == ROUNDS_BEFORE_PHASE_ONE || run.incumbent.bound > worst_value {
                self.find_a_flow(run)?;
            }
            self.monitor.report(Stage::WarmUp, &run.incumbent);
            if run.is_over() || warm_up.has_stalled() {
                break;
            }
        }
        Ok(())
    }

    /// Solves the master and prices at its duals in turn, from the best flow so far. Says whether it
    /// finished within `rounds`.
    fn settle(&mut self, run: &mut Run<'_>, rounds: usize) -> Result<bool, Stop> {
        self.find_a_flow(run)?;
        if run.is_over() {
            return Ok(true);
        }
        let Some(best) = run.incumbent.best.clone() else { return Err(Stop::Stalled) };
        run.plan = best.with_columns_of(&run.plan.pool);
        let mut master = None;
        let (mut idle_rounds, mut standing) = (0, (run.incumbent.value, run.incumbent.bound));
        for _ in 0..rounds {
            let offers = self.price(run)?;
            self.monitor.report(Stage::Master, &run.incumbent);
            if run.is_over() {
                return Ok(true);
            }
            run.add_columns(&offers, |_| true);
            let kept = master.take().filter(|master: &Master<'_>| !master.has_drifted(run.size()));
            let is_new = kept.is_none();
            let master = master
                .insert(kept.map_or_else(|| Master::new(run.task, &run.plan, &run.prices, run.size()), Ok)?);
            if !master.extend(&run.plan, &run.prices, run.negligible_gain())? && !is_new {
                let is_closed =
                    run.termination.scale.gap(run.incumbent.value, run.incumbent.bound) <= tolerance::GAP;
                return if is_closed {
                    Ok(true)
                } else {
                    Err(if offers.gave_up { Stop::WorkLimit } else { Stop::Stalled })
                };
            }
            run.prices =
                master.solve(&mut run.plan, &self.settings.interrupt, &mut self.monitor.stats.lp_solves)?;
            run.offer_thinned();
            if run.is_over() {
                return Ok(true);
            }
            let before = std::mem::replace(&mut standing, (run.incumbent.value, run.incumbent.bound));
            idle_rounds = if before == standing { idle_rounds + 1 } else { 0 };
            if idle_rounds == MAX_IDLE_ROUNDS {
                return Err(Stop::Stalled);
            }
        }
        Ok(false)
    }

    /// Prices every demand at the run's prices, and records the bound that this proves.
    fn price(&mut self, run: &mut Run<'_>) -> Result<PricingResult, Stop> {
        let (task, pool, prices) = (run.task, &run.plan.pool, &run.prices);
        let offers = self
            .pricer
            .price(Round { task, pool, prices, slack: run.pricing_slack(), sample: &[] }, || {})?;
        run.incumbent.prove(task, prices, &offers.unit_costs);
        self.monitor.stats.rounds += 1;
        self.monitor.stats.columns += offers.columns.len() as u64;
        Ok(offers)
    }

    /// Makes sure that the run has a feasible flow, or a proof that there is none.
    fn find_a_flow(&mut self, run: &mut Run<'_>) -> Result<(), Stop> {
        if run.incumbent.best.is_none() && !run.is_over() {
            run.offer_thinned();
        }
        if run.incumbent.best.is_some() || run.is_over() {
            return Ok(());
        }
        let start = Start { plan: run.plan.clone(), prices: run.prices.clone() };
        let outer = self.monitor.enter(Stage::Feasibility);
        let (verdict, _) = self.optimise(&run.task.phase_one(), start, Termination::verdict());
        self.monitor.leave(outer);
        match verdict.best {
            Some(plan) if verdict.value <= FULL => {
                let plan = plan.restricted_to(run.task);
                run.incumbent.offer(run.task, &plan.pool, &plan.flows);
            }
            _ if verdict.bound > OVERFULL => {
                run.incumbent =
                    Incumbent { best: None, value: f64::INFINITY, bound: f64::INFINITY, ..verdict }
            }
            _ => return Err(verdict.undecided()),
        }
        Ok(())
    }
}
