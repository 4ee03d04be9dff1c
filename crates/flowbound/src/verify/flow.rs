//! Rebuilds a flow from its paths' links and rates, and checks the figures stated about it.

use flowbound_model::measure::{GapScale, weighted};
use flowbound_model::tolerance::fits;

use super::Verdict;
use super::numeric::{Figure, STATED, Total, agrees, is_within};
use super::splitting;
use crate::{Algorithm, Demand, DemandId, Item, LinkId, NodeId, Objective, Path, Problem, Routing, Solution};

/// What one demand's paths add up to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Carried {
    pub(super) rate: f64,
    pub(super) max_delay: f64,
    pub(super) mean_delay: f64,
}

/// A flow whose paths are all sound.
pub(super) struct Flow {
    pub(super) demands: Vec<Carried>,
    pub(super) loads: Vec<f64>,
    pub(super) value: f64,
}

impl Flow {
    /// `None` where some path is not one that its demand may take: sums over it would mean nothing.
    pub(super) fn check(
        problem: &Problem,
        solution: &Solution,
        scale: GapScale,
        verdict: &mut Verdict,
    ) -> Option<Self> {
        if !has_sound_paths(problem, solution, verdict) {
            return None;
        }
        let demands: Vec<_> = (solution.demands.iter().enumerate())
            .map(|(index, routing)| check_totals(problem, index, routing, verdict))
            .collect();
        let loads = check_loads(problem, solution, verdict);
        let mut flow = Self { demands, loads, value: 0.0 };
        let truth = flow.objective(problem, |_| true, |carried| carried.max_delay);
        flow.value = check_value("value", solution.value, truth, scale, verdict);
        if solution.algorithm == Algorithm::PassT && solution.relaxation.is_some() {
            let truth = flow.objective(problem, |_| true, |carried| carried.mean_delay);
            check_value("relaxation", solution.relaxation, truth, scale, verdict);
        }
        Some(flow)
    }

    pub(super) fn value_of_class(&self, problem: &Problem, priority: u32) -> Total {
        self.objective(problem, |demand| demand.priority == priority, |carried| carried.max_delay)
    }

    fn objective(
        &self,
        problem: &Problem,
        is_counted: impl Fn(&Demand) -> bool,
        delay_of: fn(&Carried) -> f64,
    ) -> Total {
        let pairs = problem.demands().iter().zip(&self.demands).filter(|(demand, _)| is_counted(demand));
        let terms = pairs.filter_map(|(demand, carried)| match problem.objective() {
            Objective::MaxMin => (demand.weight > 0.0).then(|| carried.rate / demand.weight),
            Objective::TotalDelay => Some(carried.rate * carried.mean_delay),
            it if it.is_maximised() => Some(weighted(demand.weight, demand.utility.value(carried.rate))),
            _ => Some(weighted(demand.weight, demand.penalty.value(delay_of(carried)))),
        });
        let live = problem.links().iter().zip(&self.loads).filter(|(link, _)| link.capacity > 0.0);
        match problem.objective() {
            Objective::Congestion => {
                live.map(|(link, load)| load / link.capacity).reduce(f64::max).into_iter().collect()
            }
            Objective::WorstThroughput | Objective::MaxMin => terms.reduce(f64::min).into_iter().collect(),
            Objective::WorstDelay => terms.reduce(f64::max).into_iter().collect(),
            _ => terms.collect(),
        }
    }
}

/// Holds a stated value against the `truth`, which it returns.
pub(super) fn check_value(
    name: &str,
    stated: Option<f64>,
    truth: Total,
    scale: GapScale,
    verdict: &mut Verdict,
) -> f64 {
    let allowance = STATED * scale.size(truth.value()) + truth.noise();
    let truth = Figure(truth.value());
    match stated {
        Some(stated) if !is_within(stated, truth.0, allowance) => {
            verdict.fault(format_args!("the {name} is {truth}, not {}", Figure(stated)));
        }
        // JSON has no infinity, so a file may leave such a value out.
        None if truth.0.is_finite() => verdict.fault(format_args!("the {name} is missing; it is {truth}")),
        _ => {}
    }
    truth.0
}

pub(super) fn describe_demand(problem: &Problem, index: usize) -> String {
    problem.describe(Item::Demand(DemandId::new(index)))
}

fn has_sound_paths(problem: &Problem, solution: &Solution, verdict: &mut Verdict) -> bool {
    let (mut sound, mut visited) = (true, Vec::new());
    for (index, (demand, routing)) in problem.demands().iter().zip(&solution.demands).enumerate() {
        for (position, path) in routing.paths.iter().enumerate() {
            if let Err(fault) = walk(problem, demand, path, &mut visited) {
                verdict.fault(format_args!("{}: path {position} {fault}", describe_demand(problem, index)));
                sound = false;
            }
        }
    }
    sound
}

fn walk(problem: &Problem, demand: &Demand, path: &Path, visited: &mut Vec<NodeId>) -> Result<(), String> {
    if !(path.rate > 0.0 && path.rate.is_finite()) {
        return Err(format!("has a rate of {}, which is not a number above 0", Figure(path.rate)));
    }
    let name = |node| problem.describe(Item::Node(node));
    let mut here = demand.from;
    visited.clear();
    for &id in &path.links {
        let Some(link) = problem.links().get(id.index()) else {
            return Err(format!("uses link {}, which the problem does not have", id.index()));
        };
        if link.from != here {
            return Err(format!("is at {}, but goes on by {}", name(here), problem.describe(Item::Link(id))));
        }
        if here != demand.from && !problem.nodes()[here.index()].transit {
            return Err(format!("crosses {}, which carries no transit", name(here)));
        }
        if let Some(tag) = link.tags.iter().find(|tag| demand.avoid.contains(tag)) {
            return Err(format!(
                "crosses {}, whose tag {tag:?} it must avoid",
                problem.describe(Item::Link(id))
            ));
        }
        visited.push(here);
        here = link.to;
    }
    if here != demand.to {
        return Err(format!("ends at {}, not at the destination", name(here)));
    }
    if let Some(most) = demand.max_hops.filter(|most| path.links.len() > *most as usize) {
        return Err(format!("has {} hops, above its max_hops of {most}", path.links.len()));
    }
    visited.push(here);
    visited.sort_unstable();
    match visited.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("loops through {}", name(pair[0]))),
        None => Ok(()),
    }
}

fn check_totals(problem: &Problem, index: usize, routing: &Routing, verdict: &mut Verdict) -> Carried {
    let mut compare = |what: std::fmt::Arguments<'_>, stated: f64, truth: f64| {
        if !agrees(stated, truth) {
            let subject = describe_demand(problem, index);
            verdict.fault(format_args!("{subject}: {what} is {}, not {}", Figure(truth), Figure(stated)));
        }
    };
    let (mut carried, mut total_delay, mut in_order) = (Carried::default(), 0.0, true);
    for (position, path) in routing.paths.iter().enumerate() {
        let delay: f64 = path.links.iter().map(|link| problem.links()[link.index()].delay).sum();
        compare(format_args!("the delay of path {position}"), path.delay, delay);
        in_order &= delay >= carried.max_delay || agrees(delay, carried.max_delay);
        carried.rate += path.rate;
        carried.max_delay = carried.max_delay.max(delay);
        total_delay += path.rate * delay;
    }
    carried.mean_delay = if carried.rate > 0.0 { total_delay / carried.rate } else { 0.0 };
    compare(format_args!("its rate"), routing.rate, carried.rate);
    compare(format_args!("its max_delay"), routing.max_delay, carried.max_delay);
    compare(format_args!("its mean_delay"), routing.mean_delay, carried.mean_delay);
    if !in_order {
        verdict.fault(format_args!(
            "{}: its paths are not listed fastest first",
            describe_demand(problem, index)
        ));
    }
    if let Err(fault) = splitting::check(problem, &problem.demands()[index], &routing.paths, carried.rate) {
        verdict.fault(format_args!("{}: {fault}", describe_demand(problem, index)));
    }
    carried
}

/// Returns the true loads.
fn check_loads(problem: &Problem, solution: &Solution, verdict: &mut Verdict) -> Vec<f64> {
    let mut loads = vec![0.0; problem.links().len()];
    for path in solution.demands.iter().flat_map(|routing| &routing.paths) {
        path.links.iter().for_each(|link| loads[link.index()] += path.rate);
    }
    for (index, ((link, stated), &load)) in
        problem.links().iter().zip(&solution.links).zip(&loads).enumerate()
    {
        let subject = || problem.describe(Item::Link(LinkId::new(index)));
        if !agrees(stated.load, load) {
            verdict.fault(format_args!(
                "{}: its load is {}, not {}",
                subject(),
                Figure(load),
                Figure(stated.load)
            ));
        }
        let is_limit = problem.objective() != Objective::Congestion || link.capacity == 0.0;
        let usable = problem.usable_capacity(link);
        if is_limit && !fits(load, usable) {
            let limit = if usable < link.capacity { "max_utilisation's limit" } else { "its capacity" };
            let (load, usable) = (Figure(load), Figure(usable));
            verdict.fault(format_args!("{}: it carries {load} Mbit/s, over {limit} of {usable}", subject()));
        }
    }
    loads
}
