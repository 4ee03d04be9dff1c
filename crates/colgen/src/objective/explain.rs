//! Why a problem is infeasible, in the user's terms.

use flowbound_model::{DemandId, Item, LinkId, Problem};

use super::finding::Finding;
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
    let mut faults = problem.demands().iter().enumerate().filter_map(|(index, demand)| {
        let (fastest, rules) = (network.fastest(index).delay, PathRules::of(demand));
        if demand.required_rate(problem.objective()) == 0.0 || rules.allow(fastest) {
            return None;
        }
        let name = problem.describe(Item::Demand(DemandId::new(index)));
        if fastest.is_infinite() {
            return Some(format!("{name} has no route"));
        }
        let (fastest, limit) = told_apart(fastest, rules.max_delay);
        Some(format!("the fastest path for {name} takes {fastest} ms against a limit of {limit} ms"))
    });
    let named: Vec<String> = faults.by_ref().take(NAMED).collect();
    match faults.count() {
        _ if named.is_empty() => None,
        0 => Some(named.join("; ")),
        more => Some(format!("{}; {more} more demands have no path within their limit", named.join("; "))),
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
            let reason = in_words(problem, &task, &weights, proof.unit_costs());
            return Finding { infeasible: Some(reason), prices: weights, ..Finding::default() };
        }
    }
    let links = listed(problem, "link", &weights, |index| Item::Link(LinkId::new(index)));
    let reason = format!("the required rates do not fit across {links}");
    Finding { infeasible: Some(reason), prices: prices.to_vec(), ..Finding::default() }
}

fn in_words(problem: &Problem, task: &Task<'_>, weights: &[f64], crossings: &[f64]) -> String {
    let needs: Vec<f64> =
        task.commodities.iter().zip(crossings).map(|(it, count)| it.least_net_cost(*count)).collect();
    let (needed, held) = told_apart(needs.iter().sum(), task.capacity_value(weights));
    let demands = listed(problem, "demand", &needs, |index| Item::Demand(DemandId::new(index)));
    let links = listed(problem, "link", weights, |index| Item::Link(LinkId::new(index)));
    let verb =
        |figures: &[f64]| if figures.iter().filter(|figure| **figure > 0.0).count() == 1 { "s" } else { "" };
    let is_cut = weights.iter().all(|weight| [0.0, 1.0].contains(weight));
    format!(
        "{demands} need{} {needed} Mbit/s across {links}, which hold{} {held} Mbit/s{}",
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
