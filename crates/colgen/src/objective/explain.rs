//! Why a problem is infeasible, in the user's terms.

use flowbound_model::fastest::FastestDelays;
use flowbound_model::{Demand, DemandId, Item, LinkId, Problem};

use super::finding::Finding;
use crate::context::Context;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::certificate::Certificate;
use crate::flow::plan::Plan;
use crate::paths::network::Network;
use crate::pricing::Pricer;
use crate::run::Start;
use crate::task::{PathRules, Task};
use crate::tolerance::OVERFULL;

/// A cut is sought among the links priced above each of these shares of the top price.
const CUT_THRESHOLDS: [f64; 5] = [0.9, 0.5, 0.2, 0.05, 1e-3];
/// How many demands or links a reason names.
const NAMED: usize = 5;

/// Names the demands that must carry traffic and have no path within their limit.
pub fn unroutable(problem: &Problem, network: &Network) -> Option<String> {
    let mut faults = problem.demands().iter().enumerate().filter(|(index, demand)| {
        demand.required_rate(problem.objective()) > 0.0
            && !PathRules::of(demand).allow(network.fastest(*index).delay)
    });
    let describe = |(index, demand): (usize, &Demand)| {
        let fastest = network.fastest(index).delay;
        let name = problem.describe(Item::Demand(DemandId::new(index)));
        let within = restrictions_at_fault(problem, demand);
        if fastest.is_infinite() {
            return format!("{name} has no route{within}");
        }
        let (fastest, limit) = told_apart(fastest, PathRules::of(demand).max_delay);
        format!("the fastest path for {name}{within} takes {fastest} ms against a limit of {limit} ms")
    };
    let named: Vec<String> = faults.by_ref().take(NAMED).map(describe).collect();
    match faults.count() {
        _ if named.is_empty() => None,
        0 => Some(named.join("; ")),
        more => Some(format!("{}; {more} more demands have no path within their limit", named.join("; "))),
    }
}

/// In words, the demand's restrictions that leave it no path in time. Empty if it would have none anyway.
fn restrictions_at_fault(problem: &Problem, demand: &Demand) -> String {
    let mut search = FastestDelays::new(problem);
    let mut has_path = |keeps_hops: bool, keeps_avoid: bool| {
        let mut eased = Demand::new(demand.from, demand.to);
        eased.max_hops = demand.max_hops.filter(|_| keeps_hops);
        eased.avoid.extend(demand.avoid.iter().filter(|_| keeps_avoid).cloned());
        PathRules::of(demand).allow(search.for_demands_like(&eased)[demand.to.index()])
    };
    let hops = format!("max_hops of {}", demand.max_hops.unwrap_or_default());
    let avoid = format!("avoid of {:?}", demand.avoid);
    match (has_path(true, false), has_path(false, true)) {
        _ if !has_path(false, false) => String::new(),
        (false, true) => format!(" within its {hops}"),
        (true, false) => format!(" within its {avoid}"),
        _ => format!(" within its {hops} and its {avoid}"),
    }
}

/// Explains a task that `proof` shows to be infeasible: by a set of links that too much traffic must cross
/// where there is one, and otherwise by the prices themselves.
pub fn shortage(engine: &mut Engine<'_>, task: &Task<'_>, plan: Plan, proof: &Certificate) -> Finding {
    let (problem, context, task) = (engine.problem, engine.context, task.phase_one());
    let params = &context.params.objective;
    let termination = Termination {
        iteration_limit: Some(params.explanation_rounds),
        ..Termination::gap(params.explanation_gap)
    };
    let start = Start { plan, prices: proof.prices().to_vec() };
    let sharper = engine.within(Stage::Feasibility, |engine| engine.optimise(&task, start, termination));
    let prices =
        Some(sharper.incumbent.certificate()).filter(|it| it.bound() > OVERFULL).unwrap_or(proof).prices();
    let top = prices.iter().copied().fold(0.0, f64::max);
    let cut = |share: &f64| prices.iter().map(|price| f64::from(*price >= share * top)).collect();
    let weights: Vec<f64> = prices.iter().map(|price| price / top).collect();
    let pricer = Pricer::new(context, &task);
    for weights in CUT_THRESHOLDS.iter().map(cut).chain([weights.clone()]) {
        let Ok(crossings) = pricer.unit_costs(&sharper.left_off.plan, &weights) else { break };
        let proof = Certificate::new(&task, crossings, &context.threads);
        if proof.bound() > OVERFULL {
            let reason = in_words(problem, &task, &weights, proof.unit_costs())
                + &rules_at_fault(context, problem, &task, &weights);
            return Finding { infeasible: Some(reason), prices: weights, ..Finding::default() };
        }
    }
    let links = listed(problem, "link", &weights, |index| Item::Link(LinkId::new(index)));
    let reason = format!("the required rates do not fit across {links}");
    Finding { infeasible: Some(reason), prices: prices.to_vec(), ..Finding::default() }
}

/// In words, the rules without which `weights` would not prove the shortage of `task`.
fn rules_at_fault(context: &Context<'_>, problem: &Problem, task: &Task<'_>, weights: &[f64]) -> String {
    let is_short_without = |ease: fn(&mut Demand)| {
        let mut eased = problem.clone();
        (0..eased.demands().len())
            .try_for_each(|index| eased.update_demand(DemandId::new(index), ease))
            .ok()?;
        let context = Context::new(&eased, None, 1, context.params, context.interrupt).ok()?;
        let plan = Plan::empty(&context.network).adapted_to(task, &context.network);
        let costs = Pricer::new(&context, task).unit_costs(&plan, weights).ok()?;
        Some(Certificate::new(task, costs, &context.threads).bound() > OVERFULL)
    };
    let matters = |is_used: fn(&Demand) -> bool, ease| {
        problem.demands().iter().any(is_used) && is_short_without(ease) == Some(false)
    };
    let hops = matters(|it| it.max_hops.is_some(), |it| it.max_hops = None);
    let avoid = matters(|it| !it.avoid.is_empty(), |it| it.avoid.clear());
    let both = || matters(|it| it.max_hops.is_some(), |it| (it.max_hops, it.avoid) = (None, Vec::new()));
    let rules = match (hops, avoid) {
        (true, false) => "max_hops leaves",
        (false, true) => "avoid leaves",
        (false, false) if !both() => return String::new(),
        _ => "max_hops and avoid leave",
    };
    format!("; {rules} no way round")
}

fn in_words(problem: &Problem, task: &Task<'_>, weights: &[f64], crossings: &[f64]) -> String {
    let needs: Vec<f64> =
        task.commodities.iter().zip(crossings).map(|(it, count)| it.least_net_cost(*count)).collect();
    let (needed, held) = told_apart(needs.iter().sum(), task.capacity_value(weights));
    let demands = listed(problem, "demand", &needs, |index| Item::Demand(DemandId::new(index)));
    let links = listed(problem, "link", weights, |index| Item::Link(LinkId::new(index)));
    let verb =
        |figures: &[f64]| if figures.iter().filter(|figure| **figure > 0.0).count() == 1 { "s" } else { "" };
    let share = Some(problem.max_utilisation()).filter(|share| *share < 1.0);
    let headroom = share.map(|share| format!(" at a max_utilisation of {share}")).unwrap_or_default();
    let is_cut = weights.iter().all(|weight| [0.0, 1.0].contains(weight));
    format!(
        "{demands} need{} {needed} Mbit/s across {links}, which hold{} {held} Mbit/s{headroom}{}",
        verb(&needs),
        verb(weights),
        if is_cut { "" } else { " (each link counted by its price in the solution)" }
    )
}

/// Names the items with the greatest positive figures, and counts the rest.
fn listed(problem: &Problem, noun: &str, figures: &[f64], item: impl Fn(usize) -> Item) -> String {
    let mut order: Vec<usize> = (0..figures.len()).filter(|&index| figures[index] > 0.0).collect();
    order.sort_by(|&a, &b| figures[b].total_cmp(&figures[a]));
    let mut names: Vec<String> =
        order.iter().take(NAMED).map(|&index| problem.describe(item(index))).collect();
    match order.len().saturating_sub(NAMED) {
        0 => {}
        1 => names.push(format!("1 more {noun}")),
        more => names.push(format!("{more} more {noun}s")),
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Two different figures, rounded to six digits or to as many more as tell them apart.
fn told_apart(a: f64, b: f64) -> (f64, f64) {
    let rounded = |figure: f64, digits: usize| format!("{figure:.digits$e}").parse().unwrap_or(figure);
    (5..16).map(|digits| (rounded(a, digits), rounded(b, digits))).find(|(a, b)| a != b).unwrap_or((a, b))
}
