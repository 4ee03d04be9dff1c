//! A column: one way to carry a unit of a demand within its rules.

use flowbound_model::tolerance::SPECK;
use smallvec::{SmallVec, smallvec};

use crate::paths::arena::{Arena, Route};
use crate::task::Commodity;

/// Under the hard rule a single path. Under the average rule it may blend a path that meets the limit
/// with a cheaper, slower one. Blends are the corners of the set that an average limit allows, so no LP
/// row or multiplier is ever needed for delay.
///
/// Under `split_steps` it may be a pattern: several paths in fixed shares, whose total rate is still free.
#[derive(Clone, Copy, Debug, Default)]
pub struct Column {
    /// A path that meets the limit; in a pattern, the slowest.
    pub fast: Route,
    /// Empty in a single path. In a pattern, the bundle of all its paths.
    pub slow: Route,
    /// The share of the traffic on `slow`.
    pub slow_share: f64,
    /// The charge for the mean delay.
    pub cost: f64,
    /// The steps of all a pattern's paths together, and otherwise 0.
    pub steps: u32,
    /// In a re-solve, its place in the [plan in service](super::service::Service) counted from 1, or else 0.
    pub service_number: u32,
}

impl Column {
    /// One path, not yet charged.
    pub fn single(route: Route) -> Self {
        Self { fast: route, ..Self::default() }
    }

    /// The blend of two paths whose mean delay is `delay`, not yet charged.
    pub fn blend(fast: Route, slow: Route, delay: f64) -> Self {
        Self { fast, slow, slow_share: (delay - fast.delay) / (slow.delay - fast.delay), ..Self::default() }
    }

    /// Some `paths` of `arena` in proportion to their steps, not yet charged.
    pub fn pattern(arena: &mut Arena, paths: &[(Route, u32)]) -> Self {
        let slowest = paths.iter().map(|it| it.0).max_by(|a, b| a.delay.total_cmp(&b.delay));
        let single = Self::single(slowest.unwrap_or_default());
        let steps = paths.iter().map(|it| it.1).sum();
        if paths.len() > 1 {
            Self { slow: arena.bundle(paths), slow_share: 1.0, steps, ..single }
        } else {
            single
        }
    }

    /// The same, charged as `commodity` charges it.
    pub fn charged_to(self, commodity: &Commodity<'_>) -> Self {
        Self { cost: commodity.charge.value(self.delay()), ..self }
    }

    /// The column, with less on its slow path if the limit has tightened; `None` if that is not enough.
    pub fn within_rules_of(self, Commodity { rules, .. }: &Commodity<'_>) -> Option<Self> {
        if self.steps > 0 {
            rules.allow(self.fast.delay).then_some(self)
        } else if rules.allow(self.delay()) {
            Some(self)
        } else if self.fast.delay < rules.max_delay * (1.0 - SPECK) {
            Some(Self::blend(self.fast, self.slow, rules.max_delay))
        } else {
            rules.allow(self.fast.delay).then(|| Self::single(self.fast))
        }
    }

    /// The delay averaged over its traffic.
    #[inline]
    pub fn delay(&self) -> f64 {
        self.fast.delay + self.slow_share * (self.slow.delay - self.fast.delay)
    }

    /// Its paths, each with its share of the traffic.
    pub fn parts(self, arena: &Arena) -> SmallVec<[(Route, f64); 2]> {
        let share = |(route, steps): (Route, u32)| (route, f64::from(steps) / f64::from(self.steps));
        match self.slow_share {
            0.0 => smallvec![(self.fast, 1.0)],
            _ if self.steps > 0 => arena.unbundle(self.slow).map(share).collect(),
            share => smallvec![(self.fast, 1.0 - share), (self.slow, share)],
        }
    }

    /// What a unit pays in link prices.
    #[inline]
    pub fn price(&self, arena: &Arena, prices: &[f64]) -> f64 {
        if self.steps > 0 {
            return self.parts(arena).iter().map(|(route, share)| share * arena.price(*route, prices)).sum();
        }
        let fast = arena.price(self.fast, prices);
        if self.slow_share > 0.0 {
            fast + self.slow_share * (arena.price(self.slow, prices) - fast)
        } else {
            fast
        }
    }

    /// Visits each link with the share of the traffic there, once for each of its paths that it is on.
    #[inline]
    pub fn visit(&self, arena: &Arena, mut visitor: impl FnMut(usize, f64)) {
        let mut visit = |(route, share)| arena.links(route).visit(|link| visitor(link, share));
        if self.slow_share == 0.0 {
            visit((self.fast, 1.0))
        } else {
            self.parts(arena).into_iter().for_each(visit)
        }
    }

    /// Whether it has the paths and shares of `other`. Each is held by its own arena.
    pub fn equals(&self, arena: &Arena, other: &Self, theirs: &Arena) -> bool {
        self.slow_share == other.slow_share
            && arena.links(self.fast) == theirs.links(other.fast)
            && arena.links(self.slow) == theirs.links(other.slow)
    }

    /// The same column, held by `to` in place of `from`.
    pub fn copied(&self, from: &Arena, to: &mut Arena) -> Self {
        Self { fast: to.import(from, self.fast), slow: to.import(from, self.slow), ..*self }
    }
}
