//! The links of many paths, back to back.

use std::sync::Arc;

use flowbound_model::LinkId;
use flowbound_model::limits::MAX_NODES;

/// The low bits of a [`Route`]'s span that hold its length. No simple path is longer than there are nodes.
const LENGTH_BITS: u32 = MAX_NODES.ilog2() + 1;

/// The words before each path of a bundle: its hops, its steps, and the two halves of its delay.
const BUNDLE_HEADER: usize = 4;

/// A path, as a span of the links that some [`Arena`] holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    span: u64,
    /// The sum of its links' delays.
    pub delay: f64,
}

impl Route {
    fn start(self) -> usize {
        (self.span >> LENGTH_BITS) as usize
    }

    /// The number of links.
    pub fn hops(self) -> usize {
        (self.span & ((1 << LENGTH_BITS) - 1)) as usize
    }
}

/// Holds paths. Unlike a bump arena it can be cloned and compacted.
///
/// Its first links may be shared with other arenas. Most demands of a large problem stay on their
/// fastest path, which every plan then refers to and none copies.
#[derive(Clone, Debug, Default)]
pub struct Arena {
    shared: Option<Arc<Vec<LinkId>>>,
    shared_len: usize,
    own: Vec<LinkId>,
}

impl Arena {
    /// Room for `links` links.
    pub fn with_capacity(links: usize) -> Self {
        Self { own: Vec::with_capacity(links), ..Self::default() }
    }

    /// The same paths, which clones will share. It must share none yet.
    pub fn into_shared(self) -> Self {
        debug_assert!(self.shared.is_none());
        Self { shared_len: self.own.len(), shared: Some(Arc::new(self.own)), own: Vec::new() }
    }

    /// An arena with just the shared paths, and room for `links` more links.
    pub fn sibling(&self, links: usize) -> Self {
        Self { shared: self.shared.clone(), shared_len: self.shared_len, own: Vec::with_capacity(links) }
    }

    /// Stores a path.
    pub fn store(&mut self, links: &[LinkId], delay: f64) -> Route {
        let start = (self.shared_len + self.own.len()) as u64;
        self.own.extend_from_slice(links);
        Route { span: start << LENGTH_BITS | links.len() as u64, delay }
    }

    /// Whether a bundle has room for so many `paths`, with so many `links` in all.
    pub fn can_bundle(paths: usize, links: usize) -> bool {
        paths * BUNDLE_HEADER + links < 1 << LENGTH_BITS
    }

    /// Stores paths that it holds, each with a number of steps, as one span that is copied as a path is. Its
    /// delay is their mean.
    pub fn bundle(&mut self, paths: &[(Route, u32)]) -> Route {
        let (mut words, mut delay, mut all_steps) = (Vec::new(), 0.0, 0.0);
        for &(route, steps) in paths {
            let bits = route.delay.to_bits();
            let header = [route.hops() as u32, steps, (bits >> u32::BITS) as u32, bits as u32];
            words.extend(header.map(|word| LinkId::new(word as usize)).iter().chain(self.links(route)));
            (delay, all_steps) = (delay + f64::from(steps) * route.delay, all_steps + f64::from(steps));
        }
        self.store(&words, delay / all_steps)
    }

    /// The paths of a [`bundle`](Self::bundle), each with its steps.
    pub fn unbundle(&self, bundle: Route) -> impl Iterator<Item = (Route, u32)> {
        let (words, mut at) = (self.links(bundle), 0);
        std::iter::from_fn(move || {
            let [hops, steps, high, low] =
                words.get(at..)?.first_chunk::<BUNDLE_HEADER>()?.map(|it| it.index() as u64);
            let start = (bundle.start() + at + BUNDLE_HEADER) as u64;
            at += BUNDLE_HEADER + hops as usize;
            Some((
                Route { span: start << LENGTH_BITS | hops, delay: f64::from_bits(high << u32::BITS | low) },
                steps as u32,
            ))
        })
    }

    /// Copies in a path that `other` holds, unless the two share it.
    pub fn import(&mut self, other: &Self, route: Route) -> Route {
        let shares_it = other.own_hops(route) == 0
            && self.shared.as_ref().map(Arc::as_ptr) == other.shared.as_ref().map(Arc::as_ptr);
        match route.hops() {
            0 => Route::default(),
            _ if shares_it => route,
            _ => self.store(other.links(route), route.delay),
        }
    }

    /// The number of links that it does not share.
    pub fn own_len(&self) -> usize {
        self.own.len()
    }

    /// How many of those `route` takes up.
    pub fn own_hops(&self, route: Route) -> usize {
        if route.start() < self.shared_len { 0 } else { route.hops() }
    }

    /// A path's links, from its source.
    #[inline]
    pub fn links(&self, route: Route) -> &[LinkId] {
        match (route.start().checked_sub(self.shared_len), &self.shared) {
            (None, Some(shared)) => &shared[route.start()..][..route.hops()],
            (start, _) => &self.own[start.unwrap_or(0)..][..route.hops()],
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
}
