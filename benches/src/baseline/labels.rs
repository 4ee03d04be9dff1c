//! The cheapest path within a delay limit, by label setting.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use flowbound::{LinkId, NodeId};

use super::graph::{Graph, Tree};

/// A search from a demand's destination back to its source, whose two trees guide and prune it.
pub struct LabelSearch<'a> {
    pub backward: &'a Graph,
    pub link_prices: &'a [f64],
    pub source: NodeId,
    pub cheapest: &'a Tree,
    pub fastest: &'a Tree,
}

/// A path from `node` to the destination.
#[derive(Clone, Copy)]
struct Label {
    node: NodeId,
    price: f64,
    delay: f64,
    /// The first link, and the label of the rest.
    onward: Option<(LinkId, usize)>,
}

impl LabelSearch<'_> {
    /// The price and links of the cheapest path to `target` that is no slower than `allowance`, if it
    /// costs less than `budget`.
    pub fn run(&self, target: NodeId, allowance: f64, budget: f64) -> Option<(f64, Vec<LinkId>)> {
        let mut labels = vec![Label { node: target, price: 0.0, delay: 0.0, onward: None }];
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        // A node's labels leave the queue cheapest first, so only a faster one is of any use.
        let mut least_delays = vec![f64::INFINITY; self.backward.node_count()];
        while let Some(Reverse((_, _, index))) = queue.pop() {
            let label: Label = labels[index];
            if label.node == self.source {
                let steps = std::iter::successors(label.onward, |&(_, rest)| labels[rest].onward);
                return Some((label.price, steps.map(|step| step.0).collect()));
            }
            if label.delay >= least_delays[label.node.index()] {
                continue;
            }
            least_delays[label.node.index()] = label.delay;
            for hop in self.backward.hops(label.node, target) {
                let node = hop.far_end;
                let (price, delay) =
                    (label.price + self.link_prices[hop.link.index()], label.delay + hop.delay);
                let best_price = price + self.cheapest.at(node).cost;
                let best_delay = delay + self.fastest.at(node).delay;
                if best_price < budget && best_delay <= allowance && delay < least_delays[node.index()] {
                    queue.push(Reverse((best_price.to_bits(), best_delay.to_bits(), labels.len())));
                    labels.push(Label { node, price, delay, onward: Some((hop.link, index)) });
                }
            }
        }
        None
    }
}
