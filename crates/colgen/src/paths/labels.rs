//! The cheapest path within a delay limit: label setting for the resource-constrained shortest path
//! (Desrochers and Soumis), over (price, delay) and any limited hops, run from the target backwards in A*
//! order.
//!
//! Where the cheapest path of all meets the limit the estimates are exact, and the search walks
//! straight down the shortest-path tree. Labels multiply only where that path is too slow.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use flowbound_model::LinkId;

use super::completion::{CompletionBound, Dominance};
use super::distances::Origin;
use super::graph::{Hop, Vertex};
use super::hops::FewestHops;
use super::lanes::DelayMultipliers;
use crate::bisect::rank;
use crate::tolerance::PATH_ROUNDING;

const NONE: u32 = u32::MAX;

/// A path from some vertex to the target.
#[derive(Clone, Copy, Debug)]
struct Label {
    price: f64,
    delay: f64,
    /// 0 unless hops are limited.
    hops: u32,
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
        hops: 0,
        vertex: 0,
        link: LinkId::new(0),
        rest: NONE,
        sibling: NONE,
        dominated: false,
    };
}

/// A label in the queue. The greatest has the least priority, and then the newest label. It is one integer, so
/// that a heap compares it without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry(i128);

impl Entry {
    fn new(priority: f64, label: u32) -> Self {
        Self(i128::from(!rank(priority)) << u64::BITS | i128::from(label))
    }

    /// The [`rank`] of its priority.
    fn rank(self) -> i64 {
        !((self.0 >> u64::BITS) as i64)
    }

    fn label(self) -> u32 {
        self.0 as u32
    }
}

/// What a search looks for.
#[derive(Debug)]
pub struct Query<'a, const K: usize, Price> {
    pub bound: &'a CompletionBound<'a, K>,
    /// Infinite on a closed link.
    pub price: Price,
    /// The most links on a path, with the fewest that lead from the source to each vertex.
    pub hop_limit: Option<(u32, &'a FewestHops)>,
    /// Labels made or compared before the search gives up.
    pub label_limit: usize,
}

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Found {
    /// [`LabelSearch::path`] is below the ceiling, and no path costs less than this.
    Path(f64),
    /// No path costs less than the ceiling.
    Nothing,
    /// There were too many labels to tell. This proves nothing.
    GaveUp,
}

/// One thread's memory for searches.
#[derive(Debug, Default)]
pub struct LabelSearch {
    /// Decides between tied links. With one for each demand, they do not all crowd on to the same path.
    pub lot: u32,
    labels: Vec<Label>,
    first_at: Vec<u32>,
    queue: BinaryHeap<Entry>,
    /// The best label at the source,
    arrival: Option<Label>,
    /// and what a path must cost to beat it.
    ceiling: f64,
    /// See [`CompletionBound::tie_break`].
    tie_break: (f64, f64),
    path: Vec<LinkId>,
    labels_handled: usize,
    hops_scanned: usize,
}

impl LabelSearch {
    /// The path last found, from its source.
    pub fn path(&self) -> &[LinkId] {
        &self.path
    }

    /// Walks from `target` down the shortest-path tree of lane 0, whose `slope` must be the charge. That is
    /// the best path if it meets the limit; `None` where it does not, or where a tie could close a loop.
    #[inline]
    pub fn descend<const K: usize>(
        &mut self,
        origin: Origin<'_, K>,
        target: Vertex,
        bound: &CompletionBound<'_, K>,
        price: impl Fn(LinkId) -> f64,
        slope: f64,
    ) -> Option<f64> {
        let total = origin.exact_distance(target)?;
        let (mut vertex, mut left, mut was_level) = (target, total, false);
        let (mut cost, mut delay) = (0.0, 0.0);
        self.path.clear();
        while vertex != origin.source {
            let mut best = (f64::INFINITY, None);
            for hop in origin.graph.incoming.at(vertex) {
                let through = origin.distance(hop.far)[0] + (price(hop.link) + slope * hop.delay);
                let wins_tie =
                    || through == best.0 && best.1.is_some_and(|it: &Hop| self.prefers(hop.link, it.link));
                best = if through < best.0 || wins_tie() { (through, Some(hop)) } else { best };
            }
            let hop = best.1.filter(|_| best.0 <= left + PATH_ROUNDING * total)?;
            let nearer = origin.distance(hop.far)[0];
            if nearer > left || (nearer == left && was_level) {
                return None;
            }
            (vertex, left, was_level) = (hop.far, nearer, nearer == left);
            (cost, delay) = (cost + price(hop.link) + slope * hop.delay, delay + hop.delay);
            self.path.push(hop.link);
        }
        self.path.reverse();
        (bound.admits(delay, || origin.graph.delay_of(&self.path)) && cost <= total + PATH_ROUNDING * total)
            .then_some(cost)
    }

    /// Begins to look for the best path to `target` that costs less than `ceiling`.
    #[inline]
    pub fn start<const K: usize>(
        &mut self,
        origin: Origin<'_, K>,
        target: Vertex,
        bound: &CompletionBound<'_, K>,
        ceiling: f64,
    ) {
        self.labels.drain(..).for_each(|label| self.first_at[label.vertex as usize] = NONE);
        self.first_at.resize(origin.graph.vertices(), NONE);
        self.queue.clear();
        (self.arrival, self.ceiling, self.tie_break) = (None, ceiling, bound.tie_break(ceiling));
        (self.labels_handled, self.hops_scanned) = (0, 0);
        self.admit(Label { vertex: target, ..Label::ROOT }, Dominance::default());
        self.queue.push(Entry::new(f64::NEG_INFINITY, 0));
    }

    /// Searches to the end, or pauses with `None` once it has scanned `pause_at` hops in all.
    pub fn resume<const K: usize>(
        &mut self,
        origin: Origin<'_, K>,
        Query { bound, price, hop_limit, label_limit }: &Query<'_, K, impl Fn(LinkId) -> f64>,
        pause_at: usize,
    ) -> Option<Found> {
        let dominance = bound.dominance();
        // With one label for each vertex and count of hops, the search needs no limit.
        let label_limit = if dominance.delay_matters { *label_limit } else { usize::MAX };
        let (tie_slope, most_tied) = self.tie_break;
        let mut next = self.pop(None);
        while let Some(entry) = next.filter(|it| it.rank() < rank(self.ceiling + most_tied)) {
            if self.labels_handled > label_limit {
                return Some(Found::GaveUp);
            }
            if self.hops_scanned > pause_at {
                self.queue.push(entry);
                return None;
            }
            let (at, label) = (entry.label(), self.labels[entry.label() as usize]);
            let came_from = self.labels.get(label.rest as usize).map_or(NONE, |rest| rest.vertex);
            let hops = if label.dominated { &[] } else { origin.graph.incoming.at(label.vertex) };
            self.hops_scanned += hops.len();
            let (mut best_child, taken) = (None, label.hops + u32::from(hop_limit.is_some()));
            let is_in_reach = |vertex| {
                hop_limit.is_none_or(|(most, fewest)| fewest.to(vertex).saturating_add(taken) <= most)
            };
            for hop in hops.iter().filter(|hop| hop.far != came_from && is_in_reach(hop.far)) {
                let (price, delay) = (label.price + price(hop.link), label.delay + hop.delay);
                let ahead = origin.distance(hop.far);
                let estimate = bound.estimate(price, delay, &ahead);
                if estimate >= self.ceiling {
                    continue;
                }
                let child = Label {
                    price,
                    delay,
                    hops: taken,
                    vertex: hop.far,
                    link: hop.link,
                    rest: at,
                    ..Label::ROOT
                };
                if hop.far == origin.source {
                    let cost = price + bound.charge.value(delay);
                    let from_source =
                        || origin.graph.delay_of(&Vec::from_iter(links_on(&self.labels, child)));
                    if cost < self.ceiling && bound.admits(delay, from_source) {
                        (self.ceiling, self.arrival) = (bound.clearly_below(cost), Some(child));
                    }
                } else if let Some(child) = self.admit(child, dominance) {
                    let priority = estimate + tie_slope * DelayMultipliers::least_delay(&ahead);
                    self.queue_worse(&mut best_child, Entry::new(priority, child));
                }
            }
            next = self.pop(best_child);
        }
        Some(self.finish())
    }

    /// Reorders a paused search after the distances have grown.
    pub fn estimate_again<const K: usize>(&mut self, origin: Origin<'_, K>, bound: &CompletionBound<'_, K>) {
        let mut waiting = std::mem::take(&mut self.queue).into_vec();
        waiting.retain_mut(|entry| {
            let label = &self.labels[entry.label() as usize];
            let ahead = origin.distance(label.vertex);
            let estimate = bound.estimate(label.price, label.delay, &ahead);
            *entry = Entry::new(
                estimate + self.tie_break.0 * DelayMultipliers::least_delay(&ahead),
                entry.label(),
            );
            estimate < self.ceiling
        });
        self.queue = waiting.into();
    }

    fn finish(&mut self) -> Found {
        let Some(label) = self.arrival else { return Found::Nothing };
        self.path.clear();
        self.path.extend(links_on(&self.labels, label));
        Found::Path(self.ceiling)
    }

    /// Keeps `label` unless one at its vertex is as good, and retires those that it beats. Ties go to
    /// the older label, which is what keeps paths free of loops.
    #[inline(always)]
    fn admit(&mut self, label: Label, Dominance { slope, delay_matters, epsilon }: Dominance) -> Option<u32> {
        let cost = label.price + slope * label.delay;
        let uses_no_more = |a: &Label, b: &Label| (!delay_matters || a.delay <= b.delay) && a.hops <= b.hops;
        let (mut before, mut at) = (NONE, self.first_at[label.vertex as usize]);
        while at != NONE {
            self.labels_handled += 1;
            let rival = self.labels[at as usize];
            let rival_cost = rival.price + slope * rival.delay;
            if rival_cost <= cost + epsilon && uses_no_more(&rival, &label) {
                return None;
            }
            if cost <= rival_cost && uses_no_more(&label, &rival) {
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
        self.labels_handled += 1;
        Some(id)
    }

    /// Holds back the better of two labels: it is usually next, and then never touches the queue.
    #[inline(always)]
    fn queue_worse(&mut self, held: &mut Option<Entry>, mut other: Entry) {
        let Some(best) = held else { return *held = Some(other) };
        let link = |entry: Entry| self.labels[entry.label() as usize].link;
        if other.rank() < best.rank()
            || (other.rank() == best.rank() && self.prefers(link(other), link(*best)))
        {
            std::mem::swap(best, &mut other);
        }
        self.queue.push(other);
    }

    /// Whether a tie between two links goes to the first.
    fn prefers(&self, first: LinkId, second: LinkId) -> bool {
        let draw = |link: LinkId| fxhash::hash64(&(fxhash::hash64(&(self.lot, link)) >> u32::BITS));
        draw(first) < draw(second)
    }

    /// The best of the label held and those in the queue.
    #[inline(always)]
    fn pop(&mut self, held: Option<Entry>) -> Option<Entry> {
        match (held, self.queue.peek_mut()) {
            (None, Some(top)) => Some(PeekMut::pop(top)),
            (Some(held), Some(mut top)) if top.rank() < held.rank() => {
                Some(std::mem::replace(&mut *top, held))
            }
            _ => held,
        }
    }
}

/// The links from the vertex of `first` on to the target.
fn links_on(labels: &[Label], first: Label) -> impl Iterator<Item = LinkId> {
    let onwards = std::iter::successors(Some(first), |label| labels.get(label.rest as usize).copied());
    onwards.take_while(|label| label.rest != NONE).map(|label| label.link)
}
