//! Gives links of infinite capacity one that no flow can pass.

use super::{Draft, DraftLink};

/// An unlimited link must not be what decides the congestion, nor fill up when a sweep raises the rates.
const HEADROOM: f64 = 1e3;

fn is_unlimited(link: &DraftLink) -> bool {
    link.capacity == Some(f64::INFINITY)
}

impl Draft {
    /// Where nothing bounds the traffic, such links are left without a capacity.
    pub(super) fn bound_unlimited_links(&mut self, default_capacity: Option<f64>) {
        let count = self.links.iter().filter(|link| is_unlimited(link)).count();
        if count == 0 {
            return;
        }
        let rates: f64 = self.demands.iter().filter_map(|demand| demand.rate).sum();
        let (bound, what) = if self.bounds_by_rates && self.demands.iter().all(|demand| demand.rate.is_some())
        {
            (rates, " the sum of all rates as capacity")
        } else {
            // An unlimited demand crosses some limited link, which may be listed once for two directions.
            let limited = self.links.iter().filter(|link| !is_unlimited(link));
            let capacities: f64 = limited.filter_map(|link| link.capacity.or(default_capacity)).sum();
            (HEADROOM * (rates + 2.0 * capacities), " 1,000 times the capacity that all traffic could fill")
        };
        let bound = (self.has_demands() && !self.may_flow_without_limit()).then_some(bound);
        self.links.iter_mut().filter(|link| is_unlimited(link)).for_each(|link| link.capacity = bound);
        self.has_unbounded_links = bound.is_none();
        self.notes.count_many(if bound.is_some() { count } else { 0 }, ("gave", "unlimited link", what));
    }

    /// Whether unlimited links, in any direction, join the ends of an unlimited demand.
    fn may_flow_without_limit(&self) -> bool {
        fn root(parents: &mut [usize], mut node: usize) -> usize {
            while parents[node] != node {
                parents[node] = parents[parents[node]];
                node = parents[node];
            }
            node
        }
        let mut parents: Vec<usize> = (0..self.nodes.len()).collect();
        for link in self.links.iter().filter(|link| is_unlimited(link)) {
            let [from, to] = [link.from, link.to].map(|end| root(&mut parents, end.index()));
            parents[from] = to;
        }
        let mut unlimited = self.demands.iter().filter(|demand| demand.rate.is_none());
        unlimited
            .any(|demand| root(&mut parents, demand.from.index()) == root(&mut parents, demand.to.index()))
    }
}
