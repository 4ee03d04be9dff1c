//! Why a problem is infeasible, in the user's terms.

use flowbound_model::tolerance::meets_delay;
use flowbound_model::{DemandId, Item, LinkId, Problem};

use super::Outcome;
use crate::engine::Engine;

use crate::control::progress::Stage;
use crate::control::termination::{OVERFULL, Termination};
use crate::flow::run::Start;
use crate::task::Task;

/// The first prices that prove infeasibility are smeared over many links. This close to the least
/// congestion, and within this many rounds, they have gathered on the real bottleneck.
const SHARP_GAP: f64 = 1e-3;
const SHARPENING_ROUNDS: usize = 30;
/// A cut is sought among the links priced above each of these shares of the top price.
const CUT_THRESHOLDS: [f64; 5] = [0.9, 0.5, 0.2, 0.05, 1e-3];
/// How many demands or links a reason names.
const NAMED: usize = 5;

impl Engine<'_> {
    /// Names the demands that must carry traffic and have no path within their limit.
    pub(super) fn unroutable(&self) -> Option<String> {
        let problem = self.problem;
        let mut faults = (problem.demands().iter().zip(self.pricer.fastest_delays()).enumerate())
            .filter(|(_, (demand, _))| demand.required_rate(problem.objective()) > 0.0)
            .filter_map(|(index, (demand, &fastest))| {
                let name = || problem.describe(Item::Demand(DemandId::new(index)));
                match demand.max_delay {
                    _ if fastest.is_infinite() => Some(format!("{} has no route", name())),
                    Some(limit) if !meets_delay(fastest, limit) => {
                        let (fastest, limit) = told_apart(fastest, limit);
                        Some(format!(
                            "the fastest path for {} takes {fastest} ms against a limit of {limit} ms",
                            name()
                        ))
                    }
                    _ => None,
                }
            });
        let named: Vec<String> = faults.by_ref().take(NAMED).collect();
        match faults.count() {
            _ if named.is_empty() => None,
            0 => Some(named.join("; ")),
            more => {
                Some(format!("{}; {more} more demands have no path within their limit", named.join("; ")))
            }
        }
    }

    /// Explains a task that the prices of `proof` show to be infeasible: by a set of links that too much
    /// traffic must cross where there is one, and otherwise by the prices themselves.
    pub(super) fn explain(&mut self, task: &Task<'_>, proof: Start) -> Outcome {
        let task = task.phase_one();
        let first_prices = proof.prices.clone();
        let outer = self.monitor.enter(Stage::Feasibility);
        let (incumbent, left) = self.optimise(
            &task,
            proof,
            Termination { iteration_limit: Some(SHARPENING_ROUNDS), ..Termination::gap(SHARP_GAP) },
        );
        self.monitor.leave(outer);
        let prices = if incumbent.bound > OVERFULL { incumbent.prices } else { first_prices };
        let top = prices.iter().copied().fold(0.0, f64::max);
        let cut = |share: &f64| prices.iter().map(|price| f64::from(*price >= share * top)).collect();
        let weights: Vec<f64> = prices.iter().map(|price| price / top).collect();
        for weights in CUT_THRESHOLDS.iter().map(cut).chain([weights.clone()]) {
            let Ok(crossings) = self.pricer.unit_costs(&task, &left.plan.pool, &weights) else { break };
            if task.bound(&weights, &crossings) > OVERFULL {
                let reason = shortage(self.problem, &task, &weights, &crossings);
                return Outcome { infeasible: Some(reason), prices: weights, ..Outcome::default() };
            }
        }
        let links = listed(self.problem, "link", &weights, |index| Item::Link(LinkId::new(index)));
        Outcome {
            infeasible: Some(format!("the required rates do not fit across {links}")),
            prices,
            ..Outcome::default()
        }
    }
}

fn shortage(problem: &Problem, task: &Task<'_>, weights: &[f64], crossings: &[f64]) -> String {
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
