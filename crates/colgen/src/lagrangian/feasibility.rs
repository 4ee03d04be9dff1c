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
    /// The share below that at which it aims, since the descent only approaches its aim.
    pub margin: f64,
    /// The flows that are cleared away.
    pub drop_tolerance: DropTolerance,
    pub tolerances: ActiveSetTolerances,
}

/// Flows close to the run's working ones that meet `target`, unless it fails. It may add idle columns.
pub fn restore(
    run: &mut Run<'_>,
    descent: &mut Descent<'_>,
    multipliers: &Multipliers,
    target: Target,
    interrupt: Interrupt<'_>,
) -> Vec<f64> {
    let Run { context, task, .. } = *run;
    let params = &context.params.feasibility;
    let is_elastic = task.aim == Aim::Cost && task.commodities.iter().all(|it| it.least == 0.0);
    let (mut held, mut margin) = (
        multipliers.held_at(if task.aim == Aim::Cost { 1.0 } else { target.ceiling }),
        if is_elastic { 0.0 } else { target.margin },
    );
    let mut flows = run.plan.flows.clone();
    let mut pace =
        Pace { sweeps: params.sweeps.max(target.sweeps), dual_step: 1.0, tolerances: target.tolerances };
    let mut is_contested: Vec<bool> = held.values.iter().map(|price| *price > 0.0).collect();
    let (mut least_excess, mut idle_phases) = (f64::INFINITY, 0);
    for phase in 0..if is_elastic { params.elastic_phases } else { params.phases } {
        // Clearing must not add more load than the next phase can take off.
        let drop_tolerance = target.drop_tolerance.up_to(least_excess);
        drop_tolerance.clear(task, &run.plan.pool, &mut flows);
        let mut loads = run.plan.pool.loads(&flows, task.capacities.len(), &context.threads);
        let excess = task.congestion(&loads) / target.ceiling - 1.0;
        let has_fallen = excess < params.headway * least_excess;
        (least_excess, idle_phases) = if has_fallen { (excess, 0) } else { (least_excess, idle_phases + 1) };
        if excess <= 0.0 || idle_phases > params.patience || interrupt.requested().is_some() {
            break;
        }
        if phase < params.priced_phases {
            held.rho *= params.rho_step;
        } else if phase == params.priced_phases {
            held.values.fill(0.0);
            held.rho *= OVERWHELMING;
        }
        if idle_phases > 0 && !is_elastic {
            // The descent lacks columns, or is slow, or is keeping clear of links that have no room to spare.
            let share =
                excess.max(context.params.sample.share) * params.sample_step.powi(idle_phases as i32 - 1);
            add_ways_round(run, &mut flows, &loads, &held, share, interrupt);
        }
        if idle_phases > 0 && phase > params.priced_phases {
            pace.sweeps = (2 * pace.sweeps).min(params.most_sweeps).max(pace.sweeps);
            margin = if excess < params.margin_at_fault * margin {
                margin.min(excess) * params.margin_step
            } else {
                margin
            };
        }
        margin = margin.min(params.margin_per_excess * excess);
        // A link that is exactly full at no price, as whole rates often leave one, is left alone.
        for (link, (load, capacity)) in loads.iter_mut().zip(&task.capacities).enumerate() {
            is_contested[link] |= *load > target.ceiling * capacity;
            *load += if is_contested[link] { margin * held.level * capacity } else { 0.0 };
        }
        let iterate =
            Iterate { pool: &run.plan.pool, flows: &mut flows, loads: &mut loads, multipliers: &mut held };
        descent.run(iterate, pace, interrupt);
    }
    let pool = &run.plan.pool;
    fit_rates(task, pool, &mut flows);
    if is_elastic {
        target.drop_tolerance.clear(task, pool, &mut flows);
    }
    cut_overloads(context, task, pool, &mut flows, &multipliers.values, target.drop_tolerance);
    flows
}

/// Prices a `share` of the demands whose `flows` cross a link that is still too full, at the multipliers `held`.
fn add_ways_round(
    run: &mut Run<'_>,
    flows: &mut Vec<f64>,
    loads: &[f64],
    held: &Multipliers,
    share: f64,
    interrupt: Interrupt<'_>,
) {
    let (context, task, pool) = (run.context, run.task, &run.plan.pool);
    let excess = |link: usize| loads[link] - FULL * held.level * task.capacities[link];
    let overloads: Vec<f64> = (0..loads.len()).map(|link| excess(link).max(0.0)).collect();
    let is_at_fault = |demand: usize| {
        let crosses = |at: usize| flows[at] > 0.0 && pool.columns[at].price(&pool.arena, &overloads) > 0.0;
        pool.of(demand).any(crosses)
    };
    let at_fault =
        context.threads.map_runs(pool.demands(), |run| Vec::from_iter(run.filter(|it| is_at_fault(*it))));
    let sample =
        sample::among(&at_fault.concat(), share, pool.demands(), pool.columns.len(), &context.params.sample);
    let (prices, share) = (&held.values, context.params.feasibility.pricing_tolerance);
    let tolerance = Tolerance { amount: share * task.capacity_value(prices), share };
    let request = Request { tolerance, sample: Some(sample) };
    if let Ok(priced) = Pricer::new(context, task).until(interrupt).price(&run.plan, prices, &request) {
        run.plan.insert_beside(priced.columns(), &mut [flows]);
    }
}
