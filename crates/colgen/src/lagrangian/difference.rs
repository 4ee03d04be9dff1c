//! The links on which two columns differ: all that a shift between them needs to know.

use std::ops::Range;

use flowbound_model::LinkId;

use crate::flow::column::Column;
use crate::paths::arena::Arena;

/// The rows in a [`Quad`], and the number of idle rows that follow the real ones to pad it.
pub const QUAD: usize = 4;
/// Stands for a link that has no row.
pub const NO_ROW: u32 = u32::MAX;

/// Rows whose loads change by the same `share` of each unit shifted. Sweeping four at a time spares most
/// of the branches, and lets the additions overlap.
#[derive(Clone, Copy, Debug)]
pub struct Quad {
    pub rows: [u32; QUAD],
    /// Single precision is enough to steer by: loads are updated from the flows, not from this.
    pub share: f32,
}

impl Quad {
    /// The sum of a `figure` over the rows.
    #[inline(always)]
    pub fn sum(&self, figure: impl Fn(usize) -> f64) -> f64 {
        let [a, b, c, d] = self.rows;
        (figure(a as usize) + figure(b as usize)) + (figure(c as usize) + figure(d as usize))
    }
}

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

    /// Stores what changes when `gainer` takes a unit from `loser`, or from nowhere.
    pub fn add(&mut self, arena: &Arena, gainer: &Column, loser: Option<&Column>) -> Range<u32> {
        let first = self.stretches.len() as u32;
        match loser {
            None if gainer.slow_share == 0.0 => self.add_path(arena.links(gainer.fast), &[], 1.0),
            Some(loser) if gainer.slow_share == 0.0 && loser.slow_share == 0.0 => {
                let (ours, theirs) = (arena.links(gainer.fast), arena.links(loser.fast));
                let head = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
                let tail = ours[head..]
                    .iter()
                    .rev()
                    .zip(theirs[head..].iter().rev())
                    .take_while(|(a, b)| a == b)
                    .count();
                let [ours, theirs] = [ours, theirs].map(|links| &links[head..links.len() - tail]);
                self.add_path(ours, theirs, 1.0);
                self.add_path(theirs, ours, -1.0);
            }
            _ => self.add_blends(arena, gainer, loser),
        }
        first..self.stretches.len() as u32
    }

    fn add_path(&mut self, links: &[LinkId], except: &[LinkId], share: f32) {
        let start = self.links.len();
        self.links.extend(links.iter().map(|link| link.index() as u32));
        if !except.is_empty() {
            except.iter().for_each(|link| self.shares[link.index()] = 1.0);
            let kept = keep(&mut self.links[start..], |link| (link, self.shares[link as usize] == 0.0));
            self.links.truncate(start + kept);
            except.iter().for_each(|link| self.shares[link.index()] = 0.0);
        }
        self.stretches.push(Stretch { links: start as u32..self.links.len() as u32, share });
    }

    fn add_blends(&mut self, arena: &Arena, gainer: &Column, loser: Option<&Column>) {
        let signed = || [(gainer, 1.0)].into_iter().chain(loser.map(|it| (it, -1.0)));
        signed()
            .for_each(|(column, sign)| column.visit(arena, |link, share| self.shares[link] += sign * share));
        let first = self.stretches.len();
        for (column, _) in signed() {
            column.visit(arena, |link, _| {
                let (share, at) = (std::mem::take(&mut self.shares[link]) as f32, self.links.len() as u32);
                if f64::from(share.abs()) > f64::EPSILON {
                    self.links.push(link as u32);
                    match self.stretches[first..].last_mut().filter(|last| last.share == share) {
                        Some(last) => last.links.end += 1,
                        None => self.stretches.push(Stretch { links: at..at + 1, share }),
                    }
                }
            });
        }
    }

    /// Each stretch of a `difference`: its links or rows, and their share.
    #[inline]
    pub fn of(&self, difference: Range<u32>) -> impl Iterator<Item = (&[u32], f32)> {
        let stretches = self.stretches[difference.start as usize..difference.end as usize].iter();
        stretches.map(|it| (&self.links[it.links.start as usize..it.links.end as usize], it.share))
    }

    /// Renumbers every difference from links to rows, and drops the links that have none.
    pub fn restrict(&mut self, row_of: &[u32]) {
        for Stretch { links, .. } in &mut self.stretches {
            let row = |link: u32| (row_of[link as usize], row_of[link as usize] != NO_ROW);
            links.end =
                links.start + keep(&mut self.links[links.start as usize..links.end as usize], row) as u32;
        }
    }

    /// Appends a restricted `difference` to `quads`, padded with the rows from `first_idle` on.
    pub fn pack(&self, difference: Range<u32>, first_idle: u32, quads: &mut Vec<Quad>) {
        for (rows, share) in self.of(difference) {
            let (whole, rest) = rows.as_chunks::<QUAD>();
            quads.extend(whole.iter().map(|&rows| Quad { rows, share }));
            if !rest.is_empty() {
                let rows =
                    std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(first_idle + lane as u32));
                quads.push(Quad { rows, share });
            }
        }
    }
}

/// Maps `items`, moves those to be kept to the front, and counts them. Which are kept is too erratic to
/// branch on.
#[inline]
fn keep(items: &mut [u32], map: impl Fn(u32) -> (u32, bool)) -> usize {
    (0..items.len()).fold(0, |kept, at| {
        let is_kept;
        (items[kept], is_kept) = map(items[at]);
        kept + usize::from(is_kept)
    })
}
