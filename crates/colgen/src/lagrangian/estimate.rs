//! How far the first-order method has come, and why it is no further.
//!
//! Nothing here is proved. The estimate decides only how hard to work, and when to ask for a proof.

use super::multipliers::Multipliers;
use crate::flow::plan;
use crate::pricing::{DemandPrice, PricingResult, Request};
use crate::run::Run;
use crate::task::Aim;

/// The state of the working flow and prices. Every figure is in the unit of the objective.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The working flow's value, with its overload paid for at the prices.
    pub value: f64,
    /// From there to what a search of every demand would prove.
    pub gap: f64,
    /// What traffic pays in prices and charges.
    pub paid: f64,
    /// The factor on all prices that would prove most. The gap allows for it.
    pub markup: f64,
    /// The gap if prices may be raised but not cut. The parts below are of this one.
    pub uncut_gap: f64,
    /// The part of the gap that comes from overloads, and from room on priced links.
    pub imbalance: f64,
    /// The part that comes from traffic that could do better on the columns that it has.
    pub misplaced: f64,
    /// The part that the columns just found make up.
    pub missing: f64,
}

impl Estimate {
    /// Before the first round.
    pub fn unknown(run: &Run<'_>) -> Self {
        let (value, gap, paid) = (f64::INFINITY, f64::INFINITY, run.task.capacity_value(&run.prices));
        Self { value, gap, paid, markup: 1.0, uncut_gap: gap, imbalance: 0.0, misplaced: 0.0, missing: 0.0 }
    }

    /// After a round in which some demands were `priced` at this `request`.
    pub fn new(
        run: &Run<'_>,
        multipliers: &Multipliers,
        loads: &[f64],
        priced: &PricingResult,
        request: &Request,
    ) -> Self {
        let Run { context, task, plan, prices, .. } = run;
        let (threads, level) = (&context.threads, multipliers.level);
        let (mut overload, mut excess_paid, mut paid) = (0.0, 0.0, 0.0);
        for (link, (price, load)) in prices.iter().zip(loads).enumerate() {
            let excess = load - level * task.capacities[link];
            overload +=
                if excess > 0.0 { price.max(multipliers.shifted(link, excess)) * excess } else { 0.0 };
            excess_paid += price * excess;
            // Rounding can leave an idle link a load just below zero.
            paid += price * load.max(0.0);
        }
        paid += threads.sum(plan.flows.len(), |at| plan.pool.columns[at].cost.abs() * plan.flows[at]);
        let value = if task.aim == Aim::Cost {
            plan::value(task, &plan.pool, &plan.flows, loads, threads)
        } else {
            level
        };

        let searched: Vec<&DemandPrice> =
            priced.demands().filter(|it| request.count(it.demand) > 0.0).collect();
        let total = |term: &(dyn Fn(&DemandPrice) -> f64 + Sync)| {
            threads.sum(searched.len(), |at| request.count(searched[at].demand) * term(searched[at]))
        };
        let least = |it: &DemandPrice, unit_cost: f64| task.commodities[it.demand].least_net_cost(unit_cost);
        let (sample_paid, gain) = (
            total(&|it| it.held.paid),
            total(&|it| task.commodities[it.demand].gain.value(plan.rate(it.demand))),
        );
        let closeness = |markup: f64| {
            total(&|it| least(it, markup * it.likely_cost)) + gain - markup * (sample_paid - excess_paid)
        };
        let (markup, best) = task.best_markup(closeness);
        let regret = |closeness: f64| (-closeness).min(value - run.incumbent.bound()).max(0.0);
        let (cut, raise) = (markup.min(1.0), markup.max(1.0));
        let held = total(&|it| least(it, raise * it.held.unit_cost));
        Self {
            value: value + cut * overload,
            gap: cut * overload + regret(best),
            paid,
            markup,
            uncut_gap: overload + if markup < 1.0 { (-closeness(1.0)).max(0.0) } else { regret(best) },
            imbalance: overload + (overload - excess_paid).abs(),
            misplaced: (raise * sample_paid - gain - held).max(0.0),
            missing: (held - total(&|it| least(it, raise * it.found_cost.min(it.held.unit_cost)))).max(0.0),
        }
    }
}
