//! Column generation: the loop, and the runs that it is used for.

use flowbound_model::{Problem, Stop};

use crate::context::Context;
use crate::control::monitor::Monitor;
use crate::control::progress::Stage;
use crate::control::schedule::{Budget, Halt, Schedule, Step};
use crate::control::settings::Policy;
use crate::control::termination::Termination;
use crate::flow::certificate::Certificate;
use crate::flow::feasible::Feasible;
use crate::flow::incumbent::{Incumbent, Verdict};
use crate::flow::plan::Plan;
use crate::lagrangian::AugmentedLagrangian;
use crate::master::Master;
use crate::method::Method;
use crate::pricing::Pricer;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::cut_overloads;
use crate::run::{Run, Start};
use crate::task::Task;
use crate::tolerance::FINEST_GAP;

/// Solves tasks on one network.
#[derive(Debug)]
pub struct Engine<'a> {
    pub problem: &'a Problem,
    pub context: &'a Context<'a>,
    pub policy: Policy,
    pub monitor: Monitor<'a>,
}

/// How a run ended.
#[derive(Debug)]
pub struct Solved {
    pub incumbent: Incumbent,
    /// Prices that prove that the task has no feasible flow.
    pub infeasible: Option<Certificate>,
    pub stop: Stop,
    /// Where a related task could start.
    pub left_off: Start,
}

impl Solved {
    /// Whether the rates of a task of least congestion fit.
    pub fn verdict(&self) -> Verdict<'_> {
        self.incumbent.verdict(self.stop)
    }
}

/// Why a run ends without meeting its termination criteria.
enum Failure {
    Halt(Halt),
    Infeasible(Certificate),
}

impl Engine<'_> {
    /// The loop. It ends when the run's termination criteria are met, or when `method` can do no more.
    fn generate_columns(&mut self, run: &mut Run<'_>, method: &mut dyn Method) -> Result<(), Halt> {
        let pricer = Pricer::new(run.context, run.task);
        while !method.is_done(run) {
            let request = method.pricing_request(run);
            let mut priced = pricer.price(&run.plan, &run.prices, &request)?;
            run.offer_bound(priced.unit_costs.take());
            self.monitor.end_round(method.stage(), &priced, &run.incumbent);
            if method.is_done(run) {
                break;
            }
            method.add_columns(run, &request, &priced)?;
            drop(priced);
            method.primal_step(run)?;
            method.recover_flow(run);
        }
        Ok(())
    }

    /// Works on `task` until `termination`.
    pub fn optimise(&mut self, task: &Task<'_>, start: Start, termination: Termination) -> Solved {
        self.finish(Run::new(self.context, task, start, termination))
    }

    /// Works on `run` until its termination criteria are met.
    pub fn finish(&mut self, mut run: Run<'_>) -> Solved {
        let (infeasible, stop) = match self.follow_schedule(&mut run) {
            Ok(()) => (None, Stop::Finished),
            Err(Failure::Infeasible(proof)) => (Some(proof), Stop::Finished),
            Err(Failure::Halt(halt)) => {
                run.offer_working_flow();
                (None, if run.is_over() { Stop::Finished } else { self.monitor.give_up(halt) })
            }
        };
        self.monitor.note(&run.incumbent);
        Solved {
            incumbent: run.incumbent,
            infeasible,
            stop,
            left_off: Start { plan: run.plan, prices: run.prices },
        }
    }

    /// Where `task` stands after at most so many `rounds`, for a caller that needs no feasible flow.
    pub fn iterate(
        &mut self,
        task: &Task<'_>,
        start: Start,
        termination: Termination,
        rounds: usize,
    ) -> Start {
        let termination = Termination { iteration_limit: Some(rounds), ..termination };
        if self.policy.prefers_lp {
            return self.optimise(task, start, termination).left_off;
        }
        let mut run = Run::new(self.context, task, start, termination);
        let mut method = AugmentedLagrangian::new(&mut run).briefly();
        if self.generate_columns(&mut run, &mut method).is_ok()
            && let Some(best) = run.incumbent.best()
        {
            run.plan = best.clone().into_inner().with_columns_of(&run.plan.pool);
        }
        Start { plan: run.plan, prices: run.prices }
    }

    /// The LP's optimum of `task` where a unit pays `toll` for leaving service, from a feasible `plan`.
    pub fn calmest(&mut self, task: &Task<'_>, plan: Plan, toll: f64) -> Option<Feasible<Plan>> {
        let (context, termination) = (self.context, Termination::gap(FINEST_GAP));
        let mut run = Run::new(context, task, Start { plan, ..Start::cold(context) }, termination);
        let mut master = Master::new(&mut run, Budget::SmallProblem, 0).with_toll(toll);
        // It can only end by halting, and whatever flow it has by then is checked below.
        self.generate_columns(&mut run, &mut master).ok();
        self.monitor.stats.lp_solves += master.solves();
        let Plan { pool, flows } = &mut run.plan;
        cut_overloads(context, task, pool, flows, &run.prices, DropTolerance::NONE);
        Some(Feasible::columns(task, pool, flows, &context.threads)?.to_plan())
    }

    fn follow_schedule(&mut self, run: &mut Run<'_>) -> Result<(), Failure> {
        let Policy { prefers_lp, allows_first_order, is_small, .. } = self.policy;
        let mut schedule = Schedule { prefers_lp, allows_first_order, is_small, lp_halt: None };
        let (mut step, mut first_order) = (schedule.first(), None);
        while !run.is_over() {
            if matches!(step, Step::FindFlow | Step::Master(_) | Step::Settle) {
                self.find_flow(run)?;
            }
            let ended = match step {
                Step::FirstOrder | Step::FindFlow => {
                    step = Step::FirstOrder;
                    self.use_first_order(run, &mut first_order)
                }
                Step::Master(budget) => self.use_master(run, budget, first_order.as_ref()),
                Step::Settle => break,
                Step::GiveUp(halt) => return Err(Failure::Halt(halt)),
            };
            let Err(halt) = ended else { break };
            step = schedule.after(step, halt);
        }
        Ok(())
    }

    fn use_first_order<'r>(
        &mut self,
        run: &mut Run<'r>,
        method: &mut Option<AugmentedLagrangian<'r>>,
    ) -> Result<(), Halt> {
        if !run.termination.needs_verdict() && self.policy.prefers_lp {
            // A small problem that defeats the LP is finished to the gap asked for, as a large one is.
            run.termination.gap = run.termination.gap.max(self.policy.gap_asked);
        }
        let method = method.get_or_insert_with(|| AugmentedLagrangian::new(run));
        self.generate_columns(run, method).inspect_err(|halt| method.wind_up(run, *halt))
    }

    fn use_master(
        &mut self,
        run: &mut Run<'_>,
        budget: Budget,
        first_order: Option<&AugmentedLagrangian<'_>>,
    ) -> Result<(), Halt> {
        // The first-order method resumes from its own iterate, which a half-solved LP would only spoil.
        let iterate = first_order.map(|_| (run.plan.clone(), run.prices.clone()));
        let mut master = Master::new(run, budget, first_order.map_or(0, AugmentedLagrangian::work));
        let ended = self.generate_columns(run, &mut master);
        self.monitor.stats.lp_solves += master.solves();
        self.monitor.lp_failed |= ended == Err(Halt::LpFailure);
        if let Some(iterate) = iterate.filter(|_| ended.is_err()) {
            (run.plan, run.prices) = iterate;
        }
        ended
    }

    /// Phase one: makes sure that the run has a feasible flow, by a run of its own.
    fn find_flow(&mut self, run: &mut Run<'_>) -> Result<(), Failure> {
        if run.incumbent.best().is_none() {
            run.offer_working_flow();
        }
        if run.incumbent.best().is_some() {
            return Ok(());
        }
        let start = Start { plan: run.plan.clone(), prices: run.prices.clone() };
        let phase_one = run.task.phase_one();
        let solved = self
            .within(Stage::Feasibility, |engine| engine.optimise(&phase_one, start, Termination::verdict()));
        match solved.verdict() {
            Verdict::Fits(plan) => {
                let plan = plan.clone().adapted_to(run.task, &self.context.network);
                let is_admitted =
                    run.incumbent.offer_flow(run.task, &plan.pool, &plan.flows, &self.context.threads);
                is_admitted.then_some(()).ok_or(Failure::Halt(Halt::OutOfPrecision))
            }
            Verdict::Overfull(proof) => Err(Failure::Infeasible(proof.clone())),
            Verdict::Undecided(stop) => Err(Failure::Halt(stop.into())),
        }
    }

    /// Does `work`, whose tasks are reported as part of `stage` unless they are part of another.
    pub fn within<R>(&mut self, stage: Stage, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.monitor.enter(stage);
        let result = work(self);
        self.monitor.leave(outer);
        result
    }
}
