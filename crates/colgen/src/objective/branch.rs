//! The least sum of penalties on maximum delays: branch and bound over each demand's slowest path.
//!
//! A node charges every unit of traffic for its own path's delay. That bounds the true cost at least as
//! tightly as the average delay does, and is exact unless a demand is split over paths of unequal penalty.
//! Such a demand either stays faster than some delay, or pays for that delay on all its traffic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound_model::{Path, Routing, Stop};

use super::explain;
use super::finding::{Candidate, Finding};
use crate::bisect::rank;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::flow::routing::{flow_of, plan_of};
use crate::run::Start;
use crate::task::Task;
use crate::tolerance::{DISTINCT_DELAY, FINEST_DELAY_GAP};

/// One branching decision.
#[derive(Clone, Copy, Debug)]
enum Decision {
    /// Every path of the demand takes at most this long.
    Within(usize, f64),
    /// Some path of the demand takes at least this long.
    Beyond(usize, f64),
}

/// The open nodes, and the best flow.
struct Tree {
    /// Each node's last decision and its parent; the root is `None`.
    nodes: Vec<(Decision, Option<usize>)>,
    /// By the rank of their parent's bound.
    open: BinaryHeap<Reverse<(i64, usize)>>,
    bounds: Vec<f64>,
    /// The least bound of any node that was closed.
    closed_bound: f64,
    best: Option<Candidate>,
}

impl Tree {
    fn value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.value)
    }

    fn add(&mut self, decision: Decision, parent: Option<usize>, bound: f64) -> usize {
        self.nodes.push((decision, parent));
        self.bounds.push(bound);
        self.nodes.len() - 1
    }

    fn defer(&mut self, node: usize) {
        self.open.push(Reverse((rank(self.bounds[node]), node)));
    }

    /// The least bound over the closed nodes, the open ones and `current`.
    fn bound(&self, current: Option<usize>) -> f64 {
        let open = self.open.peek().map(|entry| entry.0.1).into_iter().chain(current);
        open.map(|node| self.bounds[node]).fold(self.closed_bound, f64::min).min(self.value())
    }

    fn task_at<'a>(&self, root: &Task<'a>, node: usize) -> Task<'a> {
        let mut task = root.clone();
        for at in std::iter::successors(Some(node), |&at| self.nodes[at].1) {
            match self.nodes[at].0 {
                Decision::Within(demand, delay) => {
                    task.commodities[demand].rules = task.commodities[demand].rules.capped(delay)
                }
                Decision::Beyond(demand, delay) => {
                    let charge = &mut task.commodities[demand].charge;
                    charge.floor = charge.floor.max(delay);
                }
            }
        }
        task
    }
}

/// `rival` is a flow within the limits that the answer must match or beat.
pub fn solve(engine: &mut Engine<'_>, root: &Task<'_>, start: Start, rival: Option<&[Routing]>) -> Finding {
    let context = engine.context;
    let best = rival.and_then(|flow| Candidate::admit(engine, root, &plan_of(flow, root, &context.network)));
    let (nodes, open, bounds) = (Vec::new(), BinaryHeap::new(), Vec::new());
    let mut tree = Tree { nodes, open, bounds, closed_bound: f64::INFINITY, best };
    engine.monitor.stand(tree.value(), f64::NAN);
    let termination = node_termination(engine, &tree);
    let solved = engine.within(Stage::Branching, |engine| engine.optimise(root, start, termination));
    if let Some(proof) = &solved.infeasible {
        return explain::shortage(engine, root, solved.left_off.plan, proof);
    }
    let (root_bound, prices) = (solved.incumbent.bound(), solved.incumbent.certificate().prices().to_vec());
    let mut current =
        expand(engine, &mut tree, [root, root], None, root_bound, solved.incumbent.best().map(|it| &**it));

    let params = &context.params.objective;
    let round_size = params.round_overhead + (root.commodities.len() + root.capacities.len()) as u64;
    let last_round = engine.monitor.stats.rounds + params.branching_work / round_size;
    let (mut start, mut stop) = (solved.left_off, solved.stop);
    while stop == Stop::Finished {
        current = current.or_else(|| tree.open.pop().map(|entry| entry.0.1));
        engine.monitor.stand(tree.value(), tree.bound(current));
        let Some(node) = current.filter(|_| tree.bound(current) < cutoff(engine, &tree)) else { break };
        if engine.monitor.stats.rounds >= last_round {
            break;
        }
        (current, start, stop) =
            engine.within(Stage::Branching, |engine| visit(engine, &mut tree, root, node, start));
    }
    let bound = tree.bound(current).max(root_bound);
    Finding {
        stop: if stop == Stop::Finished && bound < cutoff(engine, &tree) { Stop::WorkLimit } else { stop },
        plan: tree.best.map(|best| best.plan),
        bound: root_bound.is_finite().then_some(bound + 0.0),
        price_bound: (root_bound.is_finite() && bound > root_bound).then_some(root_bound + 0.0),
        prices,
        ..Finding::default()
    }
}

/// A node whose bound reaches this cannot improve on the best flow by more than the gap.
fn cutoff(Engine { policy, .. }: &Engine<'_>, tree: &Tree) -> f64 {
    let (value, gap) = (tree.value(), policy.gap.max(FINEST_DELAY_GAP));
    if value.is_finite() { value - gap / (1.0 + gap) * policy.scale.size(value) } else { value }
}

fn node_termination(engine: &Engine<'_>, tree: &Tree) -> Termination {
    Termination { gap: engine.policy.gap / 2.0, cutoff: cutoff(engine, tree), ..engine.policy.termination() }
}

/// Solves a node. Returns the child to dive into, where the next node can start, and how it went.
fn visit(
    engine: &mut Engine<'_>,
    tree: &mut Tree,
    root: &Task<'_>,
    node: usize,
    start: Start,
) -> (Option<usize>, Start, Stop) {
    if tree.bounds[node] >= cutoff(engine, tree) {
        tree.closed_bound = tree.closed_bound.min(tree.bounds[node]);
        return (None, start, Stop::Finished);
    }
    let task = tree.task_at(root, node);
    // Where LPs are cheap, a node is worth solving to the end.
    let iteration_limit = (!engine.policy.is_small).then_some(engine.context.params.objective.node_rounds);
    let solved =
        engine.optimise(&task, start, Termination { iteration_limit, ..node_termination(engine, tree) });
    engine.monitor.stats.branch_nodes += 1;
    let bound = if solved.infeasible.is_some() {
        f64::INFINITY
    } else {
        solved.incumbent.bound().max(tree.bounds[node])
    };
    let child =
        expand(engine, tree, [root, &task], Some(node), bound, solved.incumbent.best().map(|it| &**it));
    let is_interrupted = matches!(solved.stop, Stop::TimeLimit | Stop::Cancelled);
    (child, solved.left_off, if is_interrupted { solved.stop } else { Stop::Finished })
}

/// Offers a node's flow, then closes the node or gives it two children and returns one of them.
fn expand(
    engine: &Engine<'_>,
    tree: &mut Tree,
    [root, task]: [&Task<'_>; 2],
    node: Option<usize>,
    bound: f64,
    plan: Option<&Plan>,
) -> Option<usize> {
    let cut = plan.and_then(|plan| best_cut(task, &flow_of(plan, &engine.context.threads)));
    if let Some(better) =
        plan.and_then(|plan| Candidate::admit(engine, root, plan)).filter(|it| it.value < tree.value())
    {
        tree.best = Some(better);
    }
    let Some((demand, delay)) = cut.filter(|_| bound < cutoff(engine, tree)) else {
        tree.closed_bound = tree.closed_bound.min(bound);
        return None;
    };
    let beyond = tree.add(Decision::Beyond(demand, delay), node, bound);
    let cap = delay * (1.0 - DISTINCT_DELAY);
    if engine.context.network.fastest(demand).delay > cap {
        return Some(beyond);
    }
    tree.defer(beyond);
    Some(tree.add(Decision::Within(demand, cap), node, bound))
}

/// The demand and path delay at which a cut disturbs the node's flow most on its gentler side.
fn best_cut(task: &Task<'_>, flow: &[Routing]) -> Option<(usize, f64)> {
    let mut best = None;
    for (demand, (commodity, routing)) in task.commodities.iter().zip(flow).enumerate() {
        for (at, path) in routing.paths.iter().enumerate().skip(1) {
            let charge = commodity.charge.value(path.delay);
            let underpaid = |faster: &Path| faster.rate * (charge - commodity.charge.value(faster.delay));
            let score: f64 = routing.paths[..at].iter().map(underpaid).sum();
            if score > best.map_or(0.0, |(score, _)| score) {
                best = Some((score, (demand, path.delay)));
            }
        }
    }
    best.map(|(_, cut)| cut)
}
