//! The links of many paths, back to back.

use std::sync::Arc;

use flowbound_model::LinkId;
use flowbound_model::limits::MAX_NODES;

use super::links::{Links, Word, join, split};

/// The low bits of a [`Route`]'s span, which hold its words. No simple path is longer than there are nodes.
const LENGTH_BITS: u32 = MAX_NODES.ilog2() + 2;
/// The next bit says that its links are wide, and the rest say where they start.
const WIDE: u64 = 1 << LENGTH_BITS;
const START_SHIFT: u32 = LENGTH_BITS + 1;

/// The pairs of words before each path of a bundle: its shape, its steps, and the two halves of its delay.
const BUNDLE_HEADER: usize = 4;

/// A path, as a span of the words that some [`Arena`] holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    span: u64,
    /// The sum of its links' delays.
    pub delay: f64,
}

impl Route {
    fn new(start: usize, shape: u32, delay: f64) -> Self {
        Self { span: (start as u64) << START_SHIFT | u64::from(shape), delay }
    }

    fn start(self) -> usize {
        (self.span >> START_SHIFT) as usize
    }

    /// All of its span but the start.
    fn shape(self) -> u32 {
        (self.span & ((1 << START_SHIFT) - 1)) as u32
    }

    fn words(self) -> usize {
        (self.span & (WIDE - 1)) as usize
    }

    fn is_wide(self) -> bool {
        self.span & WIDE != 0
    }

    /// The path of its first few `hops`, which take this `delay`.
    pub fn first(self, hops: usize, delay: f64) -> Self {
        Self { span: self.span - ((self.hops() - hops) << u32::from(self.is_wide())) as u64, delay }
    }

    /// The number of links.
    pub fn hops(self) -> usize {
        self.words() >> u32::from(self.is_wide())
    }
}

/// Holds paths. Unlike a bump arena it can be cloned and compacted.
///
/// Its first words may be shared with other arenas. Most demands of a large problem stay on their
/// fastest path, which every plan then refers to and none copies.
#[derive(Clone, Debug, Default)]
pub struct Arena {
    shared: Option<Arc<Vec<Word>>>,
    shared_len: usize,
    own: Vec<Word>,
}

impl Arena {
    /// Room for so many `words`.
    pub fn with_capacity(words: usize) -> Self {
        Self { own: Vec::with_capacity(words), ..Self::default() }
    }

    /// The same paths, which clones will share. It must share none yet.
    pub fn into_shared(self) -> Self {
        debug_assert!(self.shared.is_none());
        Self { shared_len: self.own.len(), shared: Some(Arc::new(self.own)), own: Vec::new() }
    }

    /// An arena with just the shared paths, and room for so many more `words`.
    pub fn sibling(&self, words: usize) -> Self {
        Self { shared: self.shared.clone(), shared_len: self.shared_len, own: Vec::with_capacity(words) }
    }

    /// Stores a path.
    pub fn store(&mut self, links: &[LinkId], delay: f64) -> Route {
        let start = self.end();
        let wide = if Links::encode(links, &mut self.own) { WIDE as u32 } else { 0 };
        Route::new(start, wide | (self.end() - start) as u32, delay)
    }

    /// Whether a bundle has room for so many `paths`, with so many `links` in all.
    pub fn can_bundle(paths: usize, links: usize) -> bool {
        2 * (paths * BUNDLE_HEADER + links) < 1 << LENGTH_BITS
    }

    /// Stores paths that it holds, each with a number of steps, as one span that is copied as a path is. Its
    /// delay is their mean.
    pub fn bundle(&mut self, paths: &[(Route, u32)]) -> Route {
        let (mut words, mut delay, mut all_steps) = (Vec::new(), 0.0, 0.0);
        for &(route, steps) in paths {
            let bits = route.delay.to_bits();
            let header = [route.shape(), steps, (bits >> u32::BITS) as u32, bits as u32].map(split);
            words.extend(header.as_flattened().iter().chain(self.words(route)));
            (delay, all_steps) = (delay + f64::from(steps) * route.delay, all_steps + f64::from(steps));
        }
        self.append(&words, words.len() as u32, delay / all_steps)
    }

    /// The paths of a [`bundle`](Self::bundle), each with its steps.
    pub fn unbundle(&self, bundle: Route) -> impl Iterator<Item = (Route, u32)> {
        let (words, mut at) = (self.words(bundle), 0);
        std::iter::from_fn(move || {
            let [shape, steps, high, low] =
                words[at..].as_chunks().0.first_chunk::<BUNDLE_HEADER>()?.map(join);
            let delay = f64::from_bits(u64::from(high) << u32::BITS | u64::from(low));
            let route = Route::new(bundle.start() + at + 2 * BUNDLE_HEADER, shape, delay);
            at += 2 * BUNDLE_HEADER + route.words();
            Some((route, steps))
        })
    }

    /// Copies in a path that `other` holds, unless the two share it.
    pub fn import(&mut self, other: &Self, route: Route) -> Route {
        let shares_it = other.own_words_of(route) == 0
            && self.shared.as_ref().map(Arc::as_ptr) == other.shared.as_ref().map(Arc::as_ptr);
        match route.words() {
            0 => Route { span: 0, ..route },
            _ if shares_it => route,
            _ => self.append(other.words(route), route.shape(), route.delay),
        }
    }

    /// The number of words that it does not share.
    pub fn own_words(&self) -> usize {
        self.own.len()
    }

    /// How many of those `route` takes up.
    pub fn own_words_of(&self, route: Route) -> usize {
        if route.start() < self.shared_len { 0 } else { route.words() }
    }

    /// A path's links.
    #[inline]
    pub fn links(&self, route: Route) -> Links<'_> {
        let words = self.words(route);
        if route.is_wide() { Links::Wide(words.as_chunks().0) } else { Links::Narrow(words) }
    }

    /// The sum of a path's link prices.
    #[inline]
    pub fn price(&self, route: Route, prices: &[f64]) -> f64 {
        self.links(route).price(prices)
    }

    #[inline]
    fn words(&self, route: Route) -> &[Word] {
        match (route.start().checked_sub(self.shared_len), &self.shared) {
            (None, Some(shared)) => &shared[route.start()..][..route.words()],
            (start, _) => &self.own[start.unwrap_or(0)..][..route.words()],
        }
    }

    fn end(&self) -> usize {
        self.shared_len + self.own.len()
    }

    fn append(&mut self, words: &[Word], shape: u32, delay: f64) -> Route {
        let route = Route::new(self.end(), shape, delay);
        self.own.extend_from_slice(words);
        route
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_on_either_side_of_sixteen_bits_survive_bundling_and_copying() {
        let paths = [&[7, 65_535, 0][..], &[7, 65_536, 0], &[3_999_999], &[1]];
        let paths = paths.map(|path| Vec::from_iter(path.iter().copied().map(LinkId::new)));
        let (mut first, mut second) = (Arena::default(), Arena::default());
        let stored = Vec::from_iter((1..).zip(&paths).map(|(steps, it)| (first.store(it, 0.1), steps)));
        assert_eq!(first.own_words(), 3 + 6 + 2 + 1);
        let bundle = first.bundle(&stored);
        let bundle = second.import(&first, bundle);
        let copies = Vec::from_iter(second.unbundle(bundle));
        assert_eq!(copies.len(), paths.len());
        let prices = Vec::from_iter((0..4_000_000).map(f64::from));
        for ((path, (route, steps)), (copy, copied_steps)) in paths.iter().zip(stored).zip(copies) {
            assert_eq!(second.links(copy), first.links(route));
            assert_eq!(&second.links(copy).to_vec(), path);
            assert_eq!((copy.hops(), copy.delay, copied_steps), (path.len(), 0.1, steps));
            assert_eq!(second.price(copy, &prices), path.iter().map(|link| link.index() as f64).sum());
        }
    }
}
