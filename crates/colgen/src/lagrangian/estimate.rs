//! How far the warm-up has come, and the tolerances that follow from that.
//!
//! Nothing here is proved. The estimate decides only how hard to work, and when to ask for a proof.

use super::descent::Descent;
use super::repair::Target;
use super::shifts::ActiveSetTolerances;
use crate::control::termination::FULL;
use crate::flow::plan;
use crate::flow::run::Run;
use crate::pricing::Slack;
use crate::recovery::drop_tolerance::DropTolerance;
use crate::task::Aim;

/// A tolerance that is a multiple of the noise, up to a ceiling.
struct ByNoise {
    factor: f64,
    ceiling: f64,
}

/// See [`Slack::share`].
const SLACK: ByNoise = ByNoise { factor: 0.33, ceiling: 0.2 };
/// See [`ActiveSetTolerances::margin`].
const MARGIN: ByNoise = ByNoise { factor: 4.0, ceiling: 0.05 };
/// See [`ActiveSetTolerances::loyalty`]. This and the slack feed the next estimate, so they must add up to below 1.
const LOYALTY: ByNoise = ByNoise { factor: 0.3, ceiling: 0.02 };
/// Sweeps in a round: about as much work as its pricing.
const EARLY_STEPS: usize = 8;
/// Below [`LATE_NOISE`] most of the gap is imbalance among known columns, so sweeps pay more.
const LATE_STEPS: usize = 18;
const LATE_NOISE: f64 = 3e-3;
/// The noise assumed of prices that come from a related task, until it has been measured.
const WARM_NOISE: f64 = 1e-3;
/// Tolerances stop following the gap at this share of the goal.
const LEAST_NOISE: f64 = 0.6;
/// The gap that a full search and a repair prove is up to this many times the one estimated.
const PRUDENCE: f64 = 1.2;
/// The share of the gap that a repair may spend on keeping clear of the capacities.
const REPAIR_SPEND: f64 = 0.25;
/// The most that a repair keeps clear of a capacity.
const MAX_REPAIR_MARGIN: f64 = 0.01;
/// After each failed try slivers must be smaller by this factor: clearing them may be what failed.
const SLIVER_SHRINK: f64 = 0.3;

/// The state of the working flow and prices.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The working flow's value, with its overload paid for at the prices.
    value: f64,
    /// From there to what a search of every demand would prove.
    pub gap: f64,
    /// What traffic pays in tolls and charges.
    paid: f64,
    /// The gap as a share of that: about how wrong the prices of paths still are.
    noise: f64,
}

impl Estimate {
    /// Before the first round.
    pub fn first(run: &Run<'_>) -> Self {
        let paid = run.task.capacity_value(&run.prices);
        Self {
            value: f64::INFINITY,
            gap: f64::INFINITY,
            paid,
            noise: if paid > 0.0 { WARM_NOISE } else { 1.0 },
        }
    }

    /// After a round that found `unit_costs`, in which each demand stood for its entry in `sample`.
    pub fn new(run: &Run<'_>, descent: &Descent, unit_costs: &[f64], sample: &[f64]) -> Self {
        let (task, pool, flows, level) = (run.task, &run.plan.pool, &run.plan.flows, descent.tolls.level);
        let (mut sample_paid, mut sample_gain, mut searched) = (0.0, 0.0, Vec::new());
        for (demand, commodity) in task.commodities.iter().enumerate() {
            let stands_for = sample.get(demand).copied().unwrap_or(1.0);
            if stands_for > 0.0 && commodity.most > 0.0 {
                let used = pool.of(demand).filter(|&at| flows[at] > 0.0);
                let paid: f64 =
                    used.map(|at| flows[at] * pool.arena.unit_cost(&pool.columns[at], &run.prices)).sum();
                sample_paid += stands_for * paid;
                sample_gain += stands_for * commodity.gain.value(run.plan.rate(demand));
                searched.push((stands_for, commodity, unit_costs[demand]));
            }
        }
        let mut paid: f64 =
            pool.columns.iter().zip(flows).map(|(column, flow)| column.cost.abs() * flow).sum();
        let (mut overload, mut unused) = (0.0, 0.0);
        for (link, (toll, load)) in descent.tolls.prices().zip(&descent.loads).enumerate() {
            let excess = load - level * task.capacities[link];
            overload += toll * excess.max(0.0);
            unused -= run.prices[link] * excess;
            paid += toll * load;
        }
        let value =
            if task.aim == Aim::Cost { plan::value(task, pool, flows, &descent.loads) } else { level };
        let (_, closeness) = task.best_markup(|markup| {
            let least: f64 =
                searched.iter().map(|(count, it, cost)| count * it.least_net_cost(markup * cost)).sum();
            least + sample_gain - markup * (sample_paid + unused)
        });
        let gap = overload + (-closeness).min(value - run.incumbent.bound).max(0.0);
        let noise =
            (gap.max(LEAST_NOISE * run.termination.gap * run.termination.scale.size(value)) / paid).min(1.0);
        Self { value: value + overload, gap, paid, noise }
    }

    /// What pricing may overlook.
    pub fn slack(&self) -> Slack {
        let share = self.scaled(&SLACK);
        Slack { amount: share * self.paid, share }
    }

    /// Which shifts are worth trying.
    pub fn tolerances(&self) -> ActiveSetTolerances {
        ActiveSetTolerances { margin: self.scaled(&MARGIN), bias: self.scaled(&LOYALTY) }
    }

    /// How many sweeps to make in a round.
    pub fn steps(&self) -> usize {
        if self.noise < LATE_NOISE { LATE_STEPS } else { EARLY_STEPS }
    }

    /// Whether a repair and a full search would probably end the run.
    pub fn reaches_goal(&self, run: &Run<'_>) -> bool {
        self.value.is_finite() && run.would_end_with(self.value, self.value - PRUDENCE * self.gap)
    }

    /// Whether a repair would beat the best flow so far.
    pub fn lacks_flow(&self, run: &Run<'_>) -> bool {
        run.incumbent.value > self.value
    }

    /// Whether a repaired flow would need a better bound than the best so far.
    pub fn lacks_proof(&self, run: &Run<'_>) -> bool {
        !run.would_end_with(run.incumbent.value.min(self.value + self.repair_spend(run)), run.incumbent.bound)
    }

    /// What a repair should aim for on the run's `tries`th try for the goal.
    pub fn repair_target(&self, run: &Run<'_>, tries: usize) -> Target {
        let spend = self.repair_spend(run);
        let (ceiling, margin) = match run.task.aim {
            Aim::Cost => (FULL, spend / run.task.capacity_value(&run.prices)),
            Aim::Congestion => (self.value + spend, spend / self.value),
        };
        let drop_tolerance =
            DropTolerance(DropTolerance::USUAL.0 * SLIVER_SHRINK.powi(tries.saturating_sub(1) as i32));
        Target {
            ceiling,
            margin: margin.min(MAX_REPAIR_MARGIN).min(run.termination.headroom.unwrap_or(1.0)),
            drop_tolerance,
        }
    }

    fn repair_spend(&self, run: &Run<'_>) -> f64 {
        if self.value < run.termination.enough {
            return run.termination.enough - self.value;
        }
        REPAIR_SPEND * self.gap.max(run.termination.gap * run.termination.scale.size(self.value))
    }

    fn scaled(&self, tolerance: &ByNoise) -> f64 {
        (tolerance.factor * self.noise).min(tolerance.ceiling)
    }
}
