//! The columns found so far.

use std::ops::Range;

use flowbound_model::LinkId;

/// A path, as a span of the links that some [`Arena`] holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    start: usize,
    len: usize,
    /// The sum of its links' delays.
    pub delay: f64,
}

/// One way to carry a unit of a demand within its delay limit.
///
/// Under the hard rule it is a single path. Under the average rule it may blend a path that meets the
/// limit with a cheaper, slower one. Blends are the corners of the set that an average limit allows, so
/// no LP row or multiplier is ever needed for delay.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// A path that meets the limit.
    pub fast: Route,
    /// Empty unless this is a blend.
    pub slow: Route,
    /// The share of the traffic on `slow`.
    pub slow_share: f64,
    /// The charge for the mean delay.
    pub cost: f64,
    /// Whether it carried traffic before this solve. Among ties, traffic stays on such columns.
    pub in_service: bool,
}

impl Column {
    /// One path, not yet charged.
    pub fn single(route: Route) -> Self {
        Self { fast: route, slow: Route::default(), slow_share: 0.0, cost: 0.0, in_service: false }
    }

    /// The blend of two paths whose mean delay is `delay`, not yet charged.
    pub fn blend(fast: Route, slow: Route, delay: f64) -> Self {
        Self {
            fast,
            slow,
            slow_share: (delay - fast.delay) / (slow.delay - fast.delay),
            cost: 0.0,
            in_service: false,
        }
    }

    /// The delay averaged over its traffic.
    pub fn delay(&self) -> f64 {
        self.fast.delay + self.slow_share * (self.slow.delay - self.fast.delay)
    }

    /// Its one or two paths, each with its share of the traffic.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = (Route, f64)> + use<> {
        let count = if self.slow_share > 0.0 { 2 } else { 1 };
        [(self.fast, 1.0 - self.slow_share), (self.slow, self.slow_share)].into_iter().take(count)
    }
}

/// The links of many paths, back to back. Unlike a bump arena it can be cloned and compacted.
#[derive(Clone, Debug, Default)]
pub struct Arena {
    links: Vec<LinkId>,
}

impl Arena {
    /// Stores a path.
    pub fn store(&mut self, links: &[LinkId], delay: f64) -> Route {
        self.links.extend_from_slice(links);
        Route { start: self.links.len() - links.len(), len: links.len(), delay }
    }

    /// Copies in a column that `other` holds.
    pub fn import(&mut self, other: &Self, column: &Column) -> Column {
        let [fast, slow] =
            [column.fast, column.slow].map(|route| self.store(other.links(route), route.delay));
        Column { fast, slow, ..*column }
    }

    /// Forgets every path and keeps the memory.
    pub fn clear(&mut self) {
        self.links.clear();
    }

    /// A path's links, from its source.
    #[inline]
    pub fn links(&self, route: Route) -> &[LinkId] {
        &self.links[route.start..route.start + route.len]
    }

    /// Shortens two single paths to the stretch between their first and last difference.
    pub fn strip_common_ends(&self, a: &mut Column, b: &mut Column) {
        if a.slow_share == 0.0 && b.slow_share == 0.0 {
            let (left, right) = (self.links(a.fast), self.links(b.fast));
            let head = left.iter().zip(right).take_while(|(a, b)| a == b).count();
            let tail =
                left[head..].iter().rev().zip(right[head..].iter().rev()).take_while(|(a, b)| a == b).count();
            for route in [&mut a.fast, &mut b.fast] {
                (route.start, route.len) = (route.start + head, route.len - head - tail);
            }
        }
    }

    /// The sum of a path's link prices.
    #[inline]
    pub fn price(&self, route: Route, prices: &[f64]) -> f64 {
        // Separate sums keep the adder busy while each waits for the last.
        let (quads, rest) = self.links(route).as_chunks::<4>();
        let mut sums = [0.0; 4];
        for quad in quads {
            sums = std::array::from_fn(|lane| sums[lane] + prices[quad[lane].index()]);
        }
        rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, link| sum + prices[link.index()])
    }

    /// What a unit on `column` pays: link prices and its charge.
    #[inline]
    pub fn unit_cost(&self, column: &Column, prices: &[f64]) -> f64 {
        column.parts().fold(column.cost, |sum, (route, share)| sum + share * self.price(route, prices))
    }

    /// Visits each link of `column` with the share of its traffic there. A link on both paths of a
    /// blend is visited twice.
    #[inline]
    pub fn visit(&self, column: &Column, mut visitor: impl FnMut(usize, f64)) {
        for (route, share) in column.parts() {
            self.links(route).iter().for_each(|link| visitor(link.index(), share));
        }
    }
}

/// Each demand's columns.
#[derive(Clone, Debug)]
pub struct Pool {
    /// The columns' links.
    pub arena: Arena,
    /// Grouped by demand, in demand order.
    pub columns: Vec<Column>,
    starts: Vec<usize>,
}

impl Pool {
    /// No demands yet, over an arena that may already hold their paths.
    pub fn new(arena: Arena) -> Self {
        Self { arena, columns: Vec::new(), starts: vec![0] }
    }

    /// Ends the next demand's columns: those pushed since the last call.
    pub fn close_demand(&mut self) {
        self.starts.push(self.columns.len());
    }

    /// The number of demands.
    pub fn demands(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a demand's columns.
    #[inline]
    pub fn of(&self, demand: usize) -> Range<usize> {
        self.starts[demand]..self.starts[demand + 1]
    }

    /// The link loads when each column carries its entry in `flows`.
    pub fn loads(&self, flows: &[f64], links: usize) -> Vec<f64> {
        let mut loads = vec![0.0; links];
        for (column, flow) in self.columns.iter().zip(flows).filter(|(_, flow)| **flow > 0.0) {
            self.arena.visit(column, |link, share| loads[link] += share * flow);
        }
        loads
    }

    /// Frees the links of dropped columns, once they fill half of the arena.
    pub fn compact(&mut self) {
        let live: usize = self.columns.iter().map(|column| column.fast.len + column.slow.len).sum();
        if self.arena.links.len() > 2 * live {
            let old = std::mem::replace(&mut self.arena, Arena { links: Vec::with_capacity(2 * live) });
            self.columns.iter_mut().for_each(|column| *column = self.arena.import(&old, column));
        }
    }
}
