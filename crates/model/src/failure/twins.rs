//! Pairs each directed link with the one that is the same cable's other direction.

use std::collections::{BTreeMap, VecDeque};

use crate::{Link, LinkId};

/// What two directions have in common.
type Likeness<'a> = (Option<&'a str>, u64, u64);

/// The surest likeness comes first, and the last is no likeness at all.
const LIKENESSES: [fn(&Link) -> Option<Likeness<'_>>; 4] = [
    |link| Some((link.name.as_deref(), link.delay.to_bits(), link.capacity.to_bits())),
    |link| Some((Some(link.name.as_deref()?), 0, 0)),
    |link| Some((None, link.delay.to_bits(), 0)),
    |_| Some((None, 0, 0)),
];

/// Each link's reverse twin, if it has one. Among parallel links that are alike, the nth one way pairs with
/// the nth the other way.
pub fn twins(links: &[Link]) -> Vec<Option<LinkId>> {
    let mut twins = vec![None; links.len()];
    for likeness in LIKENESSES {
        let mut waiting = BTreeMap::<_, VecDeque<usize>>::new();
        for (index, link) in links.iter().enumerate() {
            let Some(likeness) = likeness(link).filter(|_| twins[index].is_none()) else { continue };
            match waiting.get_mut(&(link.to, link.from, likeness)).and_then(VecDeque::pop_front) {
                Some(twin) => {
                    (twins[index], twins[twin]) = (Some(LinkId::new(twin)), Some(LinkId::new(index)))
                }
                None => waiting.entry((link.from, link.to, likeness)).or_default().push_back(index),
            }
        }
    }
    twins
}
