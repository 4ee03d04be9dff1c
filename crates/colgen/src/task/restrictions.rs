//! The path rules that no task changes: the links that a demand avoids, and its limit on hops.

use flowbound_model::{LinkId, Problem};
use fxhash::FxHashMap;
use smallvec::SmallVec;

/// Some of the tags that demands avoid, by number.
#[derive(Clone, Debug, Default, PartialEq)]
struct TagSet {
    /// A bit for each, modulo 64, which settles most comparisons.
    mask: u64,
    tags: SmallVec<[u32; 4]>,
}

impl TagSet {
    #[inline]
    fn meets(&self, other: &Self) -> bool {
        self.mask & other.mask != 0 && self.tags.iter().any(|tag| other.tags.contains(tag))
    }
}

/// Every demand's restriction. A list is empty where no demand uses it.
#[derive(Debug, Default, PartialEq)]
pub struct Restrictions {
    max_hops: Vec<u32>,
    avoided: Vec<TagSet>,
    link_tags: Vec<TagSet>,
}

/// One demand's restriction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Restriction<'a> {
    pub max_hops: Option<u32>,
    /// What it avoids, and each link's tags.
    avoidance: Option<(&'a TagSet, &'a [TagSet])>,
}

impl Restrictions {
    pub fn new(problem: &Problem) -> Self {
        let (demands, mut restrictions) = (problem.demands(), Self::default());
        if demands.iter().any(|demand| demand.max_hops.is_some()) {
            restrictions.max_hops =
                demands.iter().map(|demand| demand.max_hops.unwrap_or(u32::MAX)).collect();
        }
        let mut numbers = FxHashMap::default();
        for tag in demands.iter().flat_map(|demand| &demand.avoid) {
            let next = numbers.len() as u32;
            numbers.entry(tag).or_insert(next);
        }
        if !numbers.is_empty() {
            let set = |words: &[String]| {
                let tags: SmallVec<_> = words.iter().filter_map(|word| numbers.get(word).copied()).collect();
                TagSet { mask: tags.iter().fold(0, |mask, tag| mask | 1 << (tag % u64::BITS)), tags }
            };
            restrictions.avoided = demands.iter().map(|demand| set(&demand.avoid)).collect();
            restrictions.link_tags = problem.links().iter().map(|link| set(&link.tags)).collect();
        }
        restrictions
    }

    #[inline]
    pub fn of(&self, demand: usize) -> Restriction<'_> {
        Restriction {
            max_hops: self.max_hops.get(demand).copied().filter(|most| *most != u32::MAX),
            avoidance: self.avoided.get(demand).filter(|it| it.mask != 0).map(|it| (it, &self.link_tags[..])),
        }
    }
}

impl Restriction<'_> {
    /// Whether it rules nothing out.
    #[inline]
    pub fn is_free(self) -> bool {
        self.max_hops.is_none() && self.avoidance.is_none()
    }

    /// Whether the demand must keep off `link`.
    #[inline]
    pub fn closes(self, link: LinkId) -> bool {
        self.avoidance.is_some_and(|(avoided, link_tags)| avoided.meets(&link_tags[link.index()]))
    }

    /// Whether the demand may take the path over `links`, as far as this goes.
    #[inline]
    pub fn allows(self, mut links: impl Iterator<Item = LinkId> + Clone) -> bool {
        self.max_hops.is_none_or(|most| links.clone().count() <= most as usize)
            && (self.avoidance.is_none() || !links.any(|link| self.closes(link)))
    }
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Demand, Link};

    use super::*;

    #[test]
    fn tags_that_share_a_bit_are_still_told_apart() {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        for tag in (0..70).map(|number| number.to_string()) {
            builder.add_link(Link::new(a, b, 1.0, 1.0).with_tags([&tag]));
            builder.add_demand(Demand::new(a, b).with_avoid([&tag]));
        }
        let restrictions = Restrictions::new(&builder.build().unwrap());
        let closed = (0..70).filter(|&link| restrictions.of(65).closes(LinkId::new(link)));
        assert_eq!(closed.collect::<Vec<_>>(), [65]);
    }
}
