//! The least sum of penalties on maximum delays: branch and bound over each demand's slowest path.
//!
//! A node charges every unit of traffic for its own path's delay. That bounds the true cost at least as
//! tightly as the average delay does, and is exact unless a demand is split over paths of unequal penalty.
//! Such a demand either stays faster than some delay, or pays for that delay on all its traffic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound_model::{Routing, Stop};

use super::Outcome;
use crate::bisect::rank;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::flow::run::Start;
use crate::task::Task;

/// The tree's work, counted in rounds of pricing × the size of a round. It is a count and not a time, so
/// the answer is the same on every machine: a few seconds' worth.
const WORK_LIMIT: u64 = 1_000_000;
/// What a round costs besides its demands and links, in the same unit.
const ROUND_OVERHEAD: u64 = 80;
/// A cap sits this far below the path that it excludes: well beyond the tolerance on a delay limit.
const CUT_BELOW: f64 = 1e-9;
/// The two sides of a cut differ by [`CUT_BELOW`] times a penalty's exponent, so no finer gap can close.
const FINEST_TREE_GAP: f64 = 5e-9;
/// A node below the root gets this many warm-up rounds; its bound is valid after any number.
const NODE_PATIENCE: usize = 10;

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
    best: Option<(f64, Vec<Routing>)>,
}

impl Tree {
    fn value(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.0)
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
                    task.commodities[demand].limit = task.commodities[demand].limit.min(delay)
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

impl Engine<'_> {
    pub(super) fn branch_and_bound(
        &mut self,
        root: &Task<'_>,
        start: Start,
        rival: Option<&[Routing]>,
    ) -> Outcome {
        let outer = self.monitor.enter(Stage::Branching);
        self.monitor.stand(rival.map_or(f64::NAN, |flow| self.value_of(flow)), f64::NAN);
        let (incumbent, left) =
            self.optimise(root, start, Termination { gap: self.settings.gap / 2.0, ..self.termination() });
        if incumbent.is_refuted() {
            self.monitor.leave(outer);
            return self.explain(root, Start { prices: incumbent.prices, ..left });
        }
        let (root_bound, mut outcome) = (incumbent.bound, Outcome::of(incumbent, 1.0));
        let best = rival.map(|flow| (self.value_of(flow), flow.to_vec()));
        let mut tree = Tree {
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            bounds: Vec::new(),
            closed_bound: f64::INFINITY,
            best,
        };
        let mut current = self.expand(&mut tree, root, None, root_bound, outcome.flow.take());
        let round_size = ROUND_OVERHEAD + (root.commodities.len() + root.capacities.len()) as u64;
        let last_round = self.monitor.stats.rounds + WORK_LIMIT / round_size;
        let mut start = left;
        while outcome.stop == Stop::Finished {
            current = current.or_else(|| tree.open.pop().map(|entry| entry.0.1));
            self.monitor.stand(tree.value(), tree.bound(current));
            let Some(node) = current.filter(|_| tree.bound(current) < self.cutoff(&tree)) else { break };
            if self.monitor.stats.rounds >= last_round {
                outcome.stop = Stop::WorkLimit;
                break;
            }
            (current, start, outcome.stop) = self.visit(&mut tree, root, node, start);
        }
        self.monitor.leave(outer);
        let bound = tree.bound(current).max(root_bound);
        if outcome.stop == Stop::Finished && bound < self.cutoff(&tree) {
            outcome.stop = Stop::WorkLimit;
        }
        Outcome {
            flow: tree.best.map(|best| best.1),
            bound: outcome.bound.map(|_| bound),
            price_bound: outcome.bound.filter(|root_bound| bound > *root_bound),
            ..outcome
        }
    }

    /// A node whose bound reaches this cannot improve on the best flow by more than the gap.
    fn cutoff(&self, tree: &Tree) -> f64 {
        let (value, gap) = (tree.value(), self.settings.gap.max(FINEST_TREE_GAP));
        if value.is_finite() { value - gap / (1.0 + gap) * self.scale.size(value) } else { value }
    }

    /// Solves a node. Returns the child to dive into, where the next node can start, and how it went.
    fn visit(
        &mut self,
        tree: &mut Tree,
        root: &Task<'_>,
        node: usize,
        start: Start,
    ) -> (Option<usize>, Start, Stop) {
        if tree.bounds[node] >= self.cutoff(tree) {
            tree.closed_bound = tree.closed_bound.min(tree.bounds[node]);
            return (None, start, Stop::Finished);
        }
        let task = tree.task_at(root, node);
        let termination = Termination {
            cutoff: self.cutoff(tree),
            iteration_limit: Some(NODE_PATIENCE),
            gap: self.settings.gap / 2.0,
            ..self.termination()
        };
        let (incumbent, left) = self.optimise(&task, start, termination);
        self.monitor.stats.branch_nodes += 1;
        let bound = incumbent.bound.max(tree.bounds[node]);
        let child = self.expand(tree, &task, Some(node), bound, incumbent.best.as_ref().map(Plan::to_flow));
        let is_braked = matches!(incumbent.stop, Stop::TimeLimit | Stop::Cancelled);
        (child, left, if is_braked { incumbent.stop } else { Stop::Finished })
    }

    /// Offers a node's flow, then closes the node or gives it two children and returns one of them.
    fn expand(
        &mut self,
        tree: &mut Tree,
        task: &Task<'_>,
        node: Option<usize>,
        bound: f64,
        flow: Option<Vec<Routing>>,
    ) -> Option<usize> {
        let cut = flow.as_deref().and_then(|flow| best_cut(task, flow));
        if let Some(flow) = flow.filter(|flow| self.value_of(flow) < tree.value()) {
            tree.best = Some((self.value_of(&flow), flow));
        }
        let Some((demand, delay)) = cut.filter(|_| bound < self.cutoff(tree)) else {
            tree.closed_bound = tree.closed_bound.min(bound);
            return None;
        };
        let beyond = tree.add(Decision::Beyond(demand, delay), node, bound);
        let cap = delay * (1.0 - CUT_BELOW);
        if self.pricer.fastest_delays()[demand] > cap {
            return Some(beyond);
        }
        tree.defer(beyond);
        Some(tree.add(Decision::Within(demand, cap), node, bound))
    }
}

/// The demand and path delay at which a cut disturbs the node's flow most on its gentler side.
fn best_cut(task: &Task<'_>, flow: &[Routing]) -> Option<(usize, f64)> {
    let mut best = None;
    for (demand, (commodity, routing)) in task.commodities.iter().zip(flow).enumerate() {
        for (at, path) in routing.paths.iter().enumerate().skip(1) {
            let charge = commodity.charge.value(path.delay);
            let underpaid = |faster: &flowbound_model::Path| {
                faster.rate * (charge - commodity.charge.value(faster.delay))
            };
            let score: f64 = routing.paths[..at].iter().map(underpaid).sum();
            if score > best.map_or(0.0, |(score, _)| score) {
                best = Some((score, (demand, path.delay)));
            }
        }
    }
    best.map(|(_, cut)| cut)
}
