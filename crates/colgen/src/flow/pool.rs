//! The columns found so far.

use std::ops::Range;

use super::column::Column;
use crate::parallel::Threads;
use crate::paths::arena::Arena;

/// Each demand's columns.
#[derive(Clone, Debug)]
pub struct Pool {
    /// The columns' links.
    pub arena: Arena,
    /// Grouped by demand, in demand order.
    pub columns: Vec<Column>,
    /// Where each demand's columns start, and where the last end.
    pub(super) starts: Vec<usize>,
}

/// Columns that are not in a pool yet.
#[derive(Debug, Default)]
pub struct NewColumns {
    pub arena: Arena,
    /// Each with its demand.
    pub columns: Vec<(usize, Column)>,
}

impl Pool {
    /// The number of demands.
    pub fn demands(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a demand's columns.
    #[inline]
    pub fn of(&self, demand: usize) -> Range<usize> {
        self.starts[demand]..self.starts[demand + 1]
    }

    /// What a unit on the column at position `at` pays: link prices and its charge.
    #[inline]
    pub fn unit_cost(&self, at: usize, prices: &[f64]) -> f64 {
        self.columns[at].cost + self.columns[at].price(&self.arena, prices)
    }

    /// As [`Column::visit`], for the column at position `at`.
    #[inline]
    pub fn visit(&self, at: usize, visitor: impl FnMut(usize, f64)) {
        self.columns[at].visit(&self.arena, visitor);
    }

    /// The link loads when each column carries its entry in `flows`.
    pub fn loads(&self, flows: &[f64], links: usize, threads: &Threads) -> Vec<f64> {
        let parts = threads.map_runs(flows.len(), |run| {
            let mut loads = vec![0.0; links];
            for at in run.filter(|&at| flows[at] > 0.0) {
                self.visit(at, |link, share| loads[link] += share * flows[at]);
            }
            loads
        });
        let add = |mut sum: Vec<f64>, part: Vec<f64>| {
            sum.iter_mut().zip(part).for_each(|(sum, load)| *sum += load);
            sum
        };
        parts.into_iter().reduce(add).unwrap_or_default()
    }

    /// The columns of `other` that this pool lacks.
    pub fn lacking(&self, other: &Self) -> NewColumns {
        let same = |ours: &Column, theirs: &Column| ours.equals(&self.arena, theirs, &other.arena);
        let mut lacking = NewColumns { arena: other.arena.sibling(0), columns: Vec::new() };
        for demand in 0..other.demands() {
            for theirs in &other.columns[other.of(demand)] {
                if !self.of(demand).any(|at| same(&self.columns[at], theirs)) {
                    lacking.columns.push((demand, theirs.copied(&other.arena, &mut lacking.arena)));
                }
            }
        }
        lacking
    }

    /// Frees the links of dropped columns, once they fill half of the arena.
    pub(super) fn compact(&mut self) {
        let held =
            |column: &Column| self.arena.own_words_of(column.fast) + self.arena.own_words_of(column.slow);
        let live: usize = self.columns.iter().map(held).sum();
        if self.arena.own_words() > 2 * live {
            let mut fresh = self.arena.sibling(2 * live);
            self.columns.iter_mut().for_each(|column| *column = column.copied(&self.arena, &mut fresh));
            self.arena = fresh;
        }
    }
}
