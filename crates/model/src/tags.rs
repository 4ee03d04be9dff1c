//! The tags that a problem's links have, so that a slip in a demand's `avoid` is caught.

use std::collections::BTreeMap;

use crate::validate::Check;

/// How many tags a refusal lists.
const LISTED: usize = 8;

/// How often each tag is on a link.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct TagCounts(BTreeMap<String, usize>);

impl TagCounts {
    pub(crate) fn add(&mut self, tags: &[String]) {
        tags.iter().for_each(|tag| *self.0.entry(tag.clone()).or_default() += 1);
    }

    /// `tags` have been added.
    pub(crate) fn remove(&mut self, tags: &[String]) {
        for tag in tags {
            match self.0.get_mut(tag) {
                Some(count) if *count > 1 => *count -= 1,
                _ => drop(self.0.remove(tag)),
            }
        }
    }

    /// Those of one link's `tags` that no other link has.
    pub(crate) fn only_in<'a>(&self, tags: &'a [String]) -> impl Iterator<Item = &'a String> {
        tags.iter().filter(|&tag| self.0.get(tag) == Some(&tags.iter().filter(|it| *it == tag).count()))
    }

    pub(crate) fn check_avoid(&self, avoid: &[String]) -> Check {
        let Some(unknown) = avoid.iter().find(|tag| !self.0.contains_key(*tag)) else { return Ok(()) };
        let known: Vec<_> = self.0.keys().take(LISTED).map(|tag| format!("{tag:?}")).collect();
        let advice = match self.0.len() {
            0 => "tag the links first".to_owned(),
            1..=LISTED => format!("the tags are {}", known.join(", ")),
            _ => format!("the tags include {}", known.join(", ")),
        };
        Err(format!("it avoids {unknown:?}, which no link has as a tag; {advice}"))
    }
}
