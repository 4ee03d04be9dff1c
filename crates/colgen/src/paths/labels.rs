//! The cheapest path within a delay limit: A* over (price, delay) labels, from the target backwards.
//!
//! Where the cheapest path of all meets the limit the estimates are exact, and the search walks
//! straight down the shortest-path tree. Labels multiply only where that path is too slow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use flowbound_model::LinkId;

use super::completion::{CompletionBound, Dominance};
use super::lanes::{DelayMultipliers, Lanes};
use crate::bisect::rank;
use crate::paths::graph::{Graph, Vertex};

const NONE: u32 = u32::MAX;

/// Labels made or compared before a search gives up. Real networks need thousands, and seldom a
/// million; this caps a graph built to explode the search at a tenth of a second and 100 MB or so.
const WORK_LIMIT: usize = 4_000_000;

/// A path from some vertex to the target.
#[derive(Clone, Copy, Debug)]
struct Label {
    price: f64,
    delay: f64,
    vertex: Vertex,
    /// The first link, and the label that it leads to.
    link: LinkId,
    rest: u32,
    /// The next undominated label at this vertex.
    sibling: u32,
    dominated: bool,
}

impl Label {
    const ROOT: Self = Self {
        price: 0.0,
        delay: 0.0,
        vertex: 0,
        link: LinkId::new(0),
        rest: NONE,
        sibling: NONE,
        dominated: false,
    };
}

/// One source's view of the network.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a, const K: usize> {
    /// The network.
    pub graph: &'a Graph,
    /// Where paths start.
    pub source: Vertex,
    /// From the source to each vertex. Lower bounds will do.
    pub distances: &'a [Lanes<K>],
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    /// [`Search::path`] is below the ceiling, and no path costs less than this.
    Path(f64),
    /// No path costs less than the ceiling.
    Nothing,
    /// There were too many labels to tell.
    GaveUp,
}

/// One thread's memory for searches.
#[derive(Debug, Default)]
pub struct Search {
    labels: Vec<Label>,
    first_at: Vec<u32>,
    queue: BinaryHeap<Reverse<(i64, Reverse<u32>)>>,
    path: Vec<LinkId>,
    work: usize,
}

impl Search {
    /// The path last found, from its source.
    pub fn path(&self) -> &[LinkId] {
        &self.path
    }

    /// Looks for the best path to `target` that costs less than `ceiling`. A link whose `price` is
    /// infinite is closed.
    pub fn run<const K: usize>(
        &mut self,
        origin: Origin<'_, K>,
        target: Vertex,
        completion: &CompletionBound<'_, K>,
        mut ceiling: f64,
        price: impl Fn(LinkId) -> f64,
    ) -> Found {
        if completion.estimate(0.0, 0.0, &origin.distances[target as usize]) >= ceiling {
            return Found::Nothing;
        }
        self.start(origin.graph, target);
        let dominance = completion.dominance();
        // With one label a vertex the search is Dijkstra's, which needs no limit.
        let work_limit = if dominance.delay_matters { WORK_LIMIT } else { usize::MAX };
        let (haste, most_haste) = completion.haste(ceiling);
        let (mut arrival, mut next) = (None, Some((rank(f64::NEG_INFINITY), 0)));
        while let Some((_, at)) = next.filter(|(priority, _)| *priority < rank(ceiling + most_haste)) {
            if self.work > work_limit {
                return Found::GaveUp;
            }
            let label = self.labels[at as usize];
            let came_from = self.labels.get(label.rest as usize).map_or(NONE, |rest| rest.vertex);
            let hops = if label.dominated { &[] } else { origin.graph.incoming.at(label.vertex) };
            let mut best_child = None;
            for hop in hops.iter().filter(|hop| hop.far != came_from) {
                let (price, delay) = (label.price + price(hop.link), label.delay + hop.delay);
                let ahead = &origin.distances[hop.far as usize];
                let estimate = completion.estimate(price, delay, ahead);
                if estimate >= ceiling {
                    continue;
                }
                let child = Label { price, delay, vertex: hop.far, link: hop.link, rest: at, ..Label::ROOT };
                if hop.far == origin.source {
                    let cost = price + completion.charge.value(delay);
                    if cost < ceiling {
                        (ceiling, arrival) = (completion.clearly_below(cost), Some(child));
                    }
                } else if let Some(child) = self.admit(child, dominance) {
                    self.queue_worse(
                        &mut best_child,
                        (rank(estimate + haste * DelayMultipliers::least_delay(ahead)), child),
                    );
                }
            }
            next = self.pop(best_child);
        }
        let Some(mut label) = arrival else { return Found::Nothing };
        self.path.clear();
        while label.rest != NONE {
            self.path.push(label.link);
            label = self.labels[label.rest as usize];
        }
        Found::Path(ceiling)
    }

    fn start(&mut self, graph: &Graph, target: Vertex) {
        self.labels.drain(..).for_each(|label| self.first_at[label.vertex as usize] = NONE);
        self.first_at.resize(graph.vertices(), NONE);
        self.queue.clear();
        self.work = 0;
        self.admit(Label { vertex: target, ..Label::ROOT }, Dominance::default());
    }

    /// Keeps `label` unless one at its vertex is as good, and retires those that it beats. Ties go to
    /// the older label, which is what keeps paths free of loops.
    #[inline]
    fn admit(&mut self, label: Label, Dominance { slope, delay_matters, epsilon }: Dominance) -> Option<u32> {
        let cost = label.price + slope * label.delay;
        let (mut before, mut at) = (NONE, self.first_at[label.vertex as usize]);
        while at != NONE {
            self.work += 1;
            let rival = self.labels[at as usize];
            let rival_cost = rival.price + slope * rival.delay;
            if rival_cost <= cost + epsilon && (!delay_matters || rival.delay <= label.delay) {
                return None;
            }
            if cost <= rival_cost && (!delay_matters || label.delay <= rival.delay) {
                self.labels[at as usize].dominated = true;
                match self.labels.get_mut(before as usize) {
                    Some(before) => before.sibling = rival.sibling,
                    None => self.first_at[label.vertex as usize] = rival.sibling,
                }
            } else {
                before = at;
            }
            at = rival.sibling;
        }
        let id = self.labels.len() as u32;
        let sibling = std::mem::replace(&mut self.first_at[label.vertex as usize], id);
        self.labels.push(Label { sibling, ..label });
        self.work += 1;
        Some(id)
    }

    /// Holds back the better of two labels: it is usually next, and then never touches the queue.
    #[inline]
    fn queue_worse(&mut self, held: &mut Option<(i64, u32)>, mut other: (i64, u32)) {
        let Some(best) = held else { return *held = Some(other) };
        if other.0 < best.0 {
            std::mem::swap(best, &mut other);
        }
        self.queue.push(Reverse((other.0, Reverse(other.1))));
    }

    /// The best of the label held and those in the queue.
    #[inline]
    fn pop(&mut self, held: Option<(i64, u32)>) -> Option<(i64, u32)> {
        let Reverse((estimate, Reverse(at))) = match (held, self.queue.peek_mut()) {
            (None, Some(top)) => PeekMut::pop(top),
            (Some((estimate, at)), Some(mut top)) if top.0.0 < estimate => {
                std::mem::replace(&mut *top, Reverse((estimate, Reverse(at))))
            }
            _ => return held,
        };
        Some((estimate, at))
    }
}
