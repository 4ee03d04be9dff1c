//! A column: one way to carry a unit of a demand within its rules.

use flowbound_model::tolerance::SPECK;

use crate::paths::arena::{Arena, Route};
use crate::task::Commodity;

/// Under the hard rule a single path. Under the average rule it may blend a path that meets the limit
/// with a cheaper, slower one. Blends are the corners of the set that an average limit allows, so no LP
/// row or multiplier is ever needed for delay.
#[derive(Clone, Copy, Debug, Default)]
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
        Self { fast: route, ..Self::default() }
    }

    /// The blend of two paths whose mean delay is `delay`, not yet charged.
    pub fn blend(fast: Route, slow: Route, delay: f64) -> Self {
        Self { fast, slow, slow_share: (delay - fast.delay) / (slow.delay - fast.delay), ..Self::default() }
    }

    /// The same, charged as `commodity` charges it.
    pub fn charged_to(self, commodity: &Commodity<'_>) -> Self {
        Self { cost: commodity.charge.value(self.delay()), ..self }
    }

    /// The column, with less on its slow path if the limit has tightened; `None` if that is not enough.
    pub fn within_rules_of(self, Commodity { rules, .. }: &Commodity<'_>) -> Option<Self> {
        if rules.allow(self.delay()) {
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

    /// Its one or two paths, each with its share of the traffic.
    #[inline]
    pub fn parts(&self) -> impl Iterator<Item = (Route, f64)> + use<> {
        let slow = (self.slow_share > 0.0).then_some((self.slow, self.slow_share));
        std::iter::once((self.fast, 1.0 - self.slow_share)).chain(slow)
    }

    /// What a unit pays in link prices.
    #[inline]
    pub fn price(&self, arena: &Arena, prices: &[f64]) -> f64 {
        let fast = arena.price(self.fast, prices);
        if self.slow_share > 0.0 {
            fast + self.slow_share * (arena.price(self.slow, prices) - fast)
        } else {
            fast
        }
    }

    /// Visits each link with the share of the traffic there. A link on both paths of a blend is visited
    /// twice.
    #[inline]
    pub fn visit(&self, arena: &Arena, mut visitor: impl FnMut(usize, f64)) {
        self.parts().for_each(|(route, share)| {
            arena.links(route).iter().for_each(|link| visitor(link.index(), share));
        });
    }

    /// The same column, held by `to` in place of `from`.
    pub fn copied(&self, from: &Arena, to: &mut Arena) -> Self {
        Self { fast: to.import(from, self.fast), slow: to.import(from, self.slow), ..*self }
    }
}
