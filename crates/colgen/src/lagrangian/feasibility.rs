//! Turns the working flow into a feasible one.
//!
//! A copy descends with ever greater penalties, and then with no objective at all, as in PDLP's
//! feasibility polishing (Applegate and others, 2025). That needs no room to spare on any link, so required
//! rates that only just fit are no special case.

use super::active_set::ActiveSetTolerances;
use super::descent::{Descent, Iterate, Pace};
use super::multipliers::Multipliers;
use super::sample;
use crate::control::interrupt::Interrupt;
use crate::flow::plan::fit_rates;
use crate::flow::pool::Pool;
use crate::pricing::{Pricer, Request, Tolerance};
use crate::recovery::drop_tolerance::DropTolerance;
use crate::recovery::repair::cut_overloads;
use crate::run::Run;
use crate::task::Aim;
use crate::tolerance::FULL;

/// Beside penalties this many times as great, the objective is lost in rounding.
const OVERWHELMING: f64 = 1e12;

/// What a repair aims for.
#[derive(Clone, Copy, Debug)]
pub struct Target {
    /// How full it may leave a link, as a share of its capacity.
    pub ceiling: f64,
    /// The sweeps that a phase is likely to need.
    pub sweeps: usize,
    /// The phases before the cuts, where those can finish the job.
    pub elastic_phases: usize,
    /// The most phases of polishing.
    pub phases: usize,
    /// The share below that at which it aims, since the descent only approaches its aim.
    pub margin: f64,
    /// The flows that are cleared away.
    pub drop_tolerance: DropTolerance,
    pub tolerances: ActiveSetTolerances,
}

/// How a repair ended.
#[derive(Debug)]
pub struct Restored {
    pub flows: Vec<f64>,
    /// Its last link prices. If it failed, they have gathered on the links that were in its way.
    pub obstacles: Vec<f64>,
}

/// Flows close to the run's working ones that meet `target`, unless it fails. It may add idle columns.
pub fn restore(
    run: &mut Run<'_>,
    descent: &mut Descent<'_>,
    multipliers: &Multipliers,
    target: Target,
    interrupt: Interrupt<'_>,
) -> Restored {
    let Run { context, task, .. } = *run;
    let params = &context.params.feasibility;
    let held = multipliers.held_at(if task.aim == Aim::Cost { 1.0 } else { target.ceiling });
    let is_contested = held.values.iter().map(|price| *price > 0.0).collect();
    let pace = Pace {
        shrinking_period: context.params.lagrangian.shrinking_period,
        sweeps: params.sweeps.max(target.sweeps),
        dual_step: 1.0,
        tolerances: target.tolerances,
    };
    let (flows, loads) = (run.plan.flows.clone(), Vec::new());
    let mut copy = Restoration {
        run,
        descent,
        interrupt,
        target,
        pace,
        flows,
        loads,
        last_excess: f64::INFINITY,
        held,
        is_contested,
    };

    let cut = |pool: &Pool, mut flows: Vec<f64>| {
        fit_rates(task, pool, &mut flows);
        cut_overloads(context, task, pool, &mut flows, &multipliers.values, target.drop_tolerance);
        flows
    };
    let is_elastic = task.commodities.iter().all(|it| it.least == 0.0);
    if task.aim == Aim::Cost && (is_elastic || least_rates_fit(copy.run)) {
        // Cuts can finish the job, and lose less than keeping clear would.
        copy.target.margin = 0.0;
        copy.stiffen(target.elastic_phases);
        let (pool, mut flows) = (&copy.run.plan.pool, copy.flows);
        target.drop_tolerance.clear(task, pool, &mut flows);
        flows = cut(pool, flows);
        if is_elastic || task.congestion(&pool.loads(&flows, task.capacities.len(), &context.threads)) <= FULL
        {
            return Restored { flows, obstacles: copy.held.values };
        }
        (copy.flows, copy.target) = (flows, target);
    }
    if !copy.stiffen(params.priced_phases) {
        copy.polish();
    }
    Restored { flows: cut(&copy.run.plan.pool, copy.flows), obstacles: copy.held.values }
}

/// Whether the working flow would fit if every demand were scaled down to its least rate.
fn least_rates_fit(Run { context, task, plan, .. }: &Run<'_>) -> bool {
    if task.commodities.iter().all(|it| it.least == it.most) {
        return false;
    }
    let mut flows = plan.flows.clone();
    for (demand, commodity) in task.commodities.iter().enumerate() {
        let share = (commodity.least / plan.rate(demand)).min(1.0);
        flows[plan.pool.of(demand)].iter_mut().for_each(|flow| *flow *= share);
    }
    task.congestion(&plan.pool.loads(&flows, task.capacities.len(), &context.threads)) <= FULL
}

/// A copy of the working flow on its way to the target.
struct Restoration<'r, 'a, 'd> {
    run: &'r mut Run<'a>,
    descent: &'r mut Descent<'d>,
    interrupt: Interrupt<'r>,
    target: Target,
    pace: Pace,
    flows: Vec<f64>,
    loads: Vec<f64>,
    last_excess: f64,
    held: Multipliers,
    /// The links that are kept clear. One that is exactly full at no price, as whole rates often leave it,
    /// is left alone.
    is_contested: Vec<bool>,
}

impl Restoration<'_, '_, '_> {
    /// Descends for up to so many `phases`, with greater penalties in each. Says whether the work is over.
    fn stiffen(&mut self, phases: usize) -> bool {
        (0..phases).any(|_| {
            let Some(excess) = self.measure() else { return true };
            self.held.rho *= self.run.context.params.feasibility.rho_step;
            self.descend(excess);
            false
        })
    }

    /// Descends on the overloads alone, for as long as they fall.
    fn polish(&mut self) {
        let params = self.run.context.params;
        self.held.rho *= OVERWHELMING;
        // A row whose shifts are all skipped would drive its multiplier far too high.
        self.pace.shrinking_period = 1;
        // Without an objective no column is far from a tie, and nothing is negligible.
        self.pace.tolerances = ActiveSetTolerances {
            margin: params.feasibility.margin,
            bias: 0.0,
            toll: 0.0,
            may_rise: false,
            ..self.pace.tolerances
        };
        if let Some(best) = self.run.incumbent.best().filter(|_| self.run.task.aim == Aim::Cost) {
            // The columns of a feasible flow give a way round every overload, with no search.
            let lacking = self.run.plan.pool.lacking(&best.pool);
            self.run.plan.insert_beside([&lacking], &mut [&mut self.flows]);
        }
        let (mut least_excess, mut last_restart, mut idle_phases) = (f64::INFINITY, None, 0);
        for _ in 0..self.target.phases {
            let Some(excess) = self.measure() else { return };
            self.target.drop_tolerance = DropTolerance::NONE;
            let has_fallen = excess < params.feasibility.headway * least_excess;
            (least_excess, idle_phases) =
                if has_fallen { (excess, 0) } else { (least_excess, idle_phases + 1) };
            let resolve =
                if excess < params.feasibility.nearly_there { params.feasibility.resolve } else { 1 };
            if idle_phases > resolve * params.feasibility.patience {
                break;
            } else if idle_phases > 0 {
                // Either the descent is slow, or it lacks columns.
                self.pace.sweeps = (2 * self.pace.sweeps)
                    .min(resolve * params.feasibility.most_sweeps)
                    .max(self.pace.sweeps);
                let widening = params.feasibility.sample_step.powi(idle_phases as i32 - 1);
                self.add_ways_round(widening * excess.max(params.sample.share));
            }
            if last_restart.is_none_or(|then: f64| excess < params.feasibility.restart * then) {
                // The multipliers that the objective or great overloads left would drown out those of small ones.
                self.held.values.fill(0.0);
                last_restart = Some(excess);
            }
            self.descend(excess);
        }
    }

    /// Clears negligible flows, and finds the share by which the fullest link passes the ceiling. `None` if
    /// none does, or if the solve is interrupted.
    fn measure(&mut self) -> Option<f64> {
        let Run { context, task, ref plan, .. } = *self.run;
        self.target.drop_tolerance.clear(task, &plan.pool, &mut self.flows);
        self.loads = plan.pool.loads(&self.flows, task.capacities.len(), &context.threads);
        let excess = task.congestion(&self.loads) / self.target.ceiling - 1.0;
        (excess > 0.0 && self.interrupt.requested().is_none()).then_some(excess)
    }

    /// One phase, from loads that were measured at `excess`.
    fn descend(&mut self, excess: f64) {
        let Self { run, target, held, flows, loads, .. } = self;
        let params = &run.context.params.feasibility;
        // Keeping clear of links that have no room to spare only overloads others.
        let has_fallen = excess < params.headway * std::mem::replace(&mut self.last_excess, excess);
        if !has_fallen && excess < params.margin_at_fault * target.margin {
            target.margin = params.margin_step * target.margin.min(excess);
        }
        target.margin = target.margin.min(params.margin_per_excess * excess);
        // Clearing must not put back more load than a phase takes off.
        target.drop_tolerance = target.drop_tolerance.up_to(excess);
        for ((load, capacity), is_contested) in
            loads.iter_mut().zip(&run.task.capacities).zip(&mut self.is_contested)
        {
            *is_contested |= *load > target.ceiling * capacity;
            *load += if *is_contested { target.margin * held.level * capacity } else { 0.0 };
        }
        self.descent.run(
            Iterate { pool: &run.plan.pool, flows, loads, multipliers: held },
            self.pace,
            self.interrupt,
        );
    }

    /// Prices a `share` of the demands whose traffic crosses a link that is too full, or is priced for that.
    fn add_ways_round(&mut self, share: f64) {
        let Run { context, task, ref plan, .. } = *self.run;
        let pool = &plan.pool;
        let is_pressed = |link: usize| {
            self.held.values[link] > 0.0 || self.loads[link] > self.target.ceiling * task.capacities[link]
        };
        let over: Vec<f64> = (0..self.loads.len()).map(|link| f64::from(is_pressed(link))).collect();
        let crosses = |at: usize| self.flows[at] > 0.0 && pool.columns[at].price(&pool.arena, &over) > 0.0;
        let at_fault = context
            .threads
            .map_runs(pool.demands(), |run| Vec::from_iter(run.filter(|it| pool.of(*it).any(crosses))));
        let sample = sample::among(
            &at_fault.concat(),
            share,
            pool.demands(),
            pool.columns.len(),
            &context.params.sample,
        );
        let (prices, share) = (&self.held.values, context.params.feasibility.pricing_tolerance);
        let tolerance = Tolerance { amount: share * task.capacity_value(prices), share };
        let request = Request::partial(tolerance, sample);
        if let Ok(priced) = Pricer::new(context, task).until(self.interrupt).price(plan, prices, &request) {
            self.run.plan.insert_beside(priced.columns(), &mut [&mut self.flows]);
        }
    }
}
