//! The demands of one priority: their task, and what is proved about them.

use std::collections::BTreeMap;

use flowbound_model::measure::{loads, weighted};
use flowbound_model::tolerance::{GAP, OWED_BY_BOUND, fits};
use flowbound_model::{Class, Demand, Objective, Problem, Routing, classes};

use super::worst_throughput::step;
use crate::flow::certificate::Certificate;
use crate::task::utility::WeightedUtility;
use crate::task::{Commodity, Task};
use crate::tolerance::SUM_ROUNDING;

/// What bounds a class's value, whatever the earlier classes end with.
#[derive(Clone, Debug, Default)]
pub enum Proof {
    #[default]
    None,
    /// No flow has a greater sum of the class's value and each earlier one's times its multiplier.
    Weighted { sum: f64, multipliers: Vec<f64>, prices: Vec<f64> },
    /// Prices that the class's rates must be affordable at; without any, only its ceiling is proved.
    Level(Option<Certificate>),
}

/// What is known about one class.
#[derive(Clone, Debug, Default)]
pub struct ClassFinding {
    pub priority: u32,
    pub proof: Proof,
    /// A bound from branching.
    pub branched: Option<f64>,
}

/// Whether `demand` is in the class of this `priority`. Without one, all are.
pub fn is_member(demand: &Demand, priority: Option<u32>) -> bool {
    priority.is_none_or(|priority| demand.priority == priority)
}

/// The level of the member that can reach least.
pub fn ceiling(problem: &Problem, task: &Task<'_>, priority: Option<u32>) -> f64 {
    let members =
        problem.demands().iter().zip(&task.commodities).filter(|(demand, _)| is_member(demand, priority));
    let ceilings = members
        .filter_map(|(demand, it)| Some(WeightedUtility::of(demand, problem.objective())?.value(it.most)));
    ceilings.reduce(f64::min).unwrap_or(0.0)
}

/// The task of one class under a level objective. Each earlier class keeps what these `rates` give it, and
/// later ones get their least.
pub fn level_task<'a>(problem: &Problem, root: &Task<'a>, priority: Option<u32>, rates: &[f64]) -> Task<'a> {
    let floors = floors(problem, root, rates);
    let commodity = |(index, (demand, it)): (usize, (&Demand, &Commodity<'a>))| match priority {
        Some(priority) if demand.priority < priority => Commodity::fixed(floors[index], it.rules),
        _ if is_member(demand, priority) && it.gain.weight > 0.0 => *it,
        _ => Commodity::fixed(it.least, it.rules),
    };
    root.with(root.aim, problem.demands().iter().zip(&root.commodities).enumerate().map(commodity))
}

/// The least rates that serve each class as well as `rates` do, under a level objective.
pub fn floors(problem: &Problem, root: &Task<'_>, rates: &[f64]) -> Vec<f64> {
    let (demands, mut levels) = (problem.demands(), BTreeMap::new());
    for (demand, rate) in demands.iter().zip(rates) {
        let level =
            WeightedUtility::of(demand, problem.objective()).map_or(f64::INFINITY, |it| it.value(*rate));
        levels.entry(demand.priority).and_modify(|least| *least = level.min(*least)).or_insert(level);
    }
    let floor = |((demand, it), &rate): ((&Demand, &Commodity<'_>), &f64)| match problem.objective() {
        Objective::MaxMin if demand.weight > 0.0 => rate,
        Objective::MaxMin => it.least,
        _ => it.gain.rate_worth(levels[&demand.priority], it.least, it.most).min(rate),
    };
    demands.iter().zip(&root.commodities).zip(rates).map(floor).collect()
}

/// A class's total utility at `rates`, less the demands that can carry nothing and so have no finite one.
pub fn finite_value(problem: &Problem, root: &Task<'_>, priority: u32, rates: &[f64]) -> f64 {
    let members = problem
        .demands()
        .iter()
        .zip(&root.commodities)
        .zip(rates)
        .filter(|((it, _), _)| it.priority == priority);
    let worths = members
        .map(|((demand, it), rate)| (it, WeightedUtility::new(demand.weight, &demand.utility).value(*rate)));
    worths.filter(|(it, worth)| it.is_live() || worth.is_finite()).map(|(_, worth)| worth).sum()
}

/// A class's total utility if every demand that has a route had all that it offers. `None` if one has no limit.
fn worth_in_full(problem: &Problem, root: &Task<'_>, priority: u32) -> Option<f64> {
    let members = problem.demands().iter().zip(&root.commodities).filter(|(it, _)| it.priority == priority);
    let worth = |(demand, it): (&Demand, &Commodity<'_>)| {
        let rate = if it.is_live() { demand.rate? } else { 0.0 };
        Some(WeightedUtility::new(demand.weight, &demand.utility).value(rate))
    };
    members.map(worth).sum()
}

/// Each class's value in `flow`, and the bound that its proof then gives.
pub fn judge(
    problem: &Problem,
    root: &Task<'_>,
    flow: &[Routing],
    findings: Vec<ClassFinding>,
) -> Vec<Class> {
    let rates: Vec<f64> = flow.iter().map(|routing| routing.rate).collect();
    let values: Vec<f64> =
        findings.iter().map(|it| finite_value(problem, root, it.priority, &rates)).collect();
    let whole_values: Vec<f64> =
        findings.iter().map(|it| classes::value(problem, flow, it.priority)).collect();
    let overloads = loads(problem, flow).into_iter().zip(root.capacities.iter());
    let overloads = Vec::from_iter(overloads.map(|(load, capacity)| (load - capacity).max(0.0)));
    let class = |(ClassFinding { priority, proof, branched }, value)| {
        let (mut class, ceiling) = (Class::default(), ceiling(problem, root, Some(priority)));
        (class.priority, class.value) = (priority, value);
        (class.bound, class.prices) = match proof {
            Proof::None => (None, Vec::new()),
            Proof::Weighted { sum, multipliers, prices } => {
                let terms = || multipliers.iter().zip(&values).map(|(multiplier, value)| multiplier * value);
                let (earlier, size) = (terms().sum::<f64>(), terms().map(f64::abs).sum::<f64>());
                // Beside much greater terms the difference is mostly rounding, which must not count as proof.
                let scale = classes::gap_scale(problem, priority, &whole_values[..multipliers.len()]);
                let is_swamped = f64::EPSILON * size > GAP * scale.size(sum - earlier);
                let bound = sum - earlier + if is_swamped { SUM_ROUNDING * size } else { 0.0 };
                // What earlier classes gain from the tolerance on capacities comes off the bound, many times over.
                let owed: f64 = overloads.iter().zip(&prices).map(|(overload, price)| overload * price).sum();
                let kept: f64 = values[..multipliers.len()].iter().map(|value| value.abs()).sum();
                let leans = owed > OWED_BY_BOUND / 2.0 * kept.max((bound + owed).abs());
                let bound = if leans { bound + owed } else { bound };
                class.multipliers = multipliers;
                match (is_swamped || leans).then(|| worth_in_full(problem, root, priority)).flatten() {
                    _ if !earlier.is_finite() => (None, Vec::new()),
                    _ if ceiling == f64::NEG_INFINITY => (Some(ceiling), prices),
                    Some(in_full) if in_full < bound => {
                        class.multipliers.fill(0.0);
                        (Some(in_full), vec![0.0; prices.len()])
                    }
                    _ => (Some(bound), prices),
                }
            }
            Proof::Level(None) => (Some(ceiling), vec![0.0; root.capacities.len()]),
            Proof::Level(Some(proof)) => {
                let (bound, prices) =
                    step(&level_task(problem, root, Some(priority), &rates), &proof, ceiling);
                // Within the tolerance on capacities, the earlier classes can leave less than nothing.
                let paid = rates
                    .iter()
                    .zip(proof.known_unit_costs())
                    .map(|(rate, cost)| weighted(*rate, cost))
                    .sum();
                let is_affordable = fits(paid, root.capacity_value(proof.prices()));
                (Some(if is_affordable { bound.max(class.value) } else { bound }), prices)
            }
        };
        if branched.is_some() && branched < class.bound {
            class.price_bound = std::mem::replace(&mut class.bound, branched);
        }
        class
    };
    findings.into_iter().zip(whole_values.iter().copied()).map(class).collect()
}
