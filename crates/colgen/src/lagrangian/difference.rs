//! The links on which two columns differ: all that a shift between them needs to know.

use std::ops::Range;

use crate::flow::column::Column;
use crate::paths::arena::Arena;
use crate::paths::links::Links;

/// Stands for a link that has no row.
pub const NO_ROW: u32 = u32::MAX;

/// Links whose loads change by the same share.
#[derive(Clone, Debug)]
struct Stretch {
    links: Range<u32>,
    share: f32,
}

/// Holds differences between columns, each as a span of stretches.
#[derive(Debug, Default)]
pub struct Differences {
    links: Vec<u32>,
    stretches: Vec<Stretch>,
    /// By link; zero between uses.
    shares: Vec<f64>,
}

impl Differences {
    /// Drops every difference.
    pub fn clear(&mut self, links: usize) {
        self.links.clear();
        self.stretches.clear();
        self.shares.resize(links, 0.0);
    }

    pub fn shrink_to_fit(&mut self) {
        self.links.shrink_to_fit();
        self.stretches.shrink_to_fit();
    }

    /// Stores what changes when `gainer` takes a unit from `loser`, or from nowhere. Where that is just the
    /// gainer's one path, which the arena has already, the span is empty.
    pub fn add(&mut self, arena: &Arena, gainer: &Column, loser: Option<&Column>) -> Range<u32> {
        let first = self.stretches.len() as u32;
        match loser {
            None if gainer.slow_share == 0.0 => {}
            Some(loser) if gainer.slow_share == 0.0 && loser.slow_share == 0.0 => {
                let [ours, theirs] = arena.links(gainer.fast).where_apart(arena.links(loser.fast));
                self.add_path(ours, theirs, 1.0);
                self.add_path(theirs, ours, -1.0);
            }
            _ => self.add_blends(arena, gainer, loser),
        }
        first..self.stretches.len() as u32
    }

    fn add_path(&mut self, links: Links<'_>, except: Links<'_>, share: f32) {
        let start = self.links.len();
        except.visit(|link| self.shares[link] = 1.0);
        let links = links.iter().map(|link| (link.index() as u32, self.shares[link.index()] == 0.0));
        extend_with_kept(&mut self.links, links);
        except.visit(|link| self.shares[link] = 0.0);
        self.stretches.push(Stretch { links: start as u32..self.links.len() as u32, share });
    }

    fn add_blends(&mut self, arena: &Arena, gainer: &Column, loser: Option<&Column>) {
        let signed = || [(gainer, 1.0)].into_iter().chain(loser.map(|it| (it, -1.0)));
        signed()
            .for_each(|(column, sign)| column.visit(arena, |link, share| self.shares[link] += sign * share));
        // Even if the two cancel out, the span must not be empty.
        let at = self.links.len() as u32;
        self.stretches.push(Stretch { links: at..at, share: 1.0 });
        for (column, _) in signed() {
            column.visit(arena, |link, _| {
                let (share, at) = (std::mem::take(&mut self.shares[link]) as f32, self.links.len() as u32);
                if f64::from(share.abs()) > f64::EPSILON {
                    self.links.push(link as u32);
                    match self.stretches.last_mut().filter(|last| last.share == share) {
                        Some(last) => last.links.end += 1,
                        None => self.stretches.push(Stretch { links: at..at + 1, share }),
                    }
                }
            });
        }
    }

    /// Each stretch of a `difference`: its links, and their share.
    #[inline]
    pub fn of(&self, difference: Range<u32>) -> impl Iterator<Item = (&[u32], f32)> {
        let stretches = self.stretches[difference.start as usize..difference.end as usize].iter();
        stretches.map(|it| (&self.links[it.links.start as usize..it.links.end as usize], it.share))
    }
}

/// Replaces `rows` by those that `row_of` gives to `links`.
#[inline]
pub fn find_rows(rows: &mut Vec<u32>, links: impl Iterator<Item = usize>, row_of: &[u32]) {
    rows.clear();
    extend_with_kept(rows, links.map(|link| (row_of[link], row_of[link] != NO_ROW)));
}

/// Appends the `items` that are marked to be kept. Which they are is too erratic to branch on.
#[inline]
fn extend_with_kept(list: &mut Vec<u32>, items: impl Iterator<Item = (u32, bool)>) {
    let start = list.len();
    list.resize(start + items.size_hint().0, 0);
    let places = &mut list[start..];
    let kept = items.fold(0, |kept, (item, is_kept)| {
        places[kept] = item;
        kept + usize::from(is_kept)
    });
    list.truncate(start + kept);
}
