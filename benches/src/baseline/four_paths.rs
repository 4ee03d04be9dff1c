//! What most traffic engineering does: one LP over a few shortest paths for each demand.

use anyhow::Result;
use flowbound::{LinkId, Problem};
use rayon::prelude::*;

use super::graph::{Graph, Tree};
use super::master::Master;
use super::scaled::{Column, Commodity, Scaled};
use super::{DelayRule, Standing};

/// The usual number in the literature.
const PATHS: usize = 4;

/// The best flow over each demand's four fastest simple paths, less those that `rule` forbids. It proves
/// no bound. Paths are found on `threads` threads; 0 is one per core.
///
/// # Errors
/// The problem is not linear, these paths hold no flow, or HiGHS failed.
pub fn four_paths(problem: &Problem, rule: DelayRule, threads: usize) -> Result<Standing> {
    let scaled = Scaled::new(problem, rule)?;
    let mut master = Master::new(&scaled)?;
    master.add(&shortest_columns(&scaled, threads)?)?;
    loop {
        let optimum = master.solve()?;
        if optimum.is_feasible {
            return Ok(Standing { value: Some(optimum.cost * scaled.value_per_cost), ..Standing::default() });
        }
        master.raise_penalty()?;
    }
}

/// Each commodity's four fastest simple paths within its allowance, from the destination back.
pub fn shortest_columns(scaled: &Scaled<'_>, threads: usize) -> Result<Vec<Column>> {
    let (forward, backward) = (Graph::forward(scaled.problem), Graph::backward(scaled.problem));
    let of_source = |group: &Vec<usize>| {
        let (mut fastest, spur) = (Tree::new(&forward), Tree::new(&backward));
        fastest.grow_fastest(&forward, scaled.commodities[group[0]].from);
        let mut yen = Yen { scaled, backward: &backward, fastest, spur };
        let columns = |&commodity: &usize| {
            yen.paths(&scaled.commodities[commodity])
                .into_iter()
                .map(move |links| Column { commodity, links })
        };
        group.iter().flat_map(columns).collect::<Vec<_>>()
    };
    Ok(super::thread_pool(threads)?
        .install(|| scaled.by_source.par_iter().flat_map_iter(of_source).collect()))
}

/// Yen's algorithm for one source. Paths run from the destination back, so that the source's tree of
/// fastest paths guides every search.
struct Yen<'a> {
    scaled: &'a Scaled<'a>,
    backward: &'a Graph,
    fastest: Tree,
    spur: Tree,
}

impl Yen<'_> {
    fn paths(&mut self, commodity: &Commodity) -> Vec<Vec<LinkId>> {
        let (mut paths, mut candidates) = (Vec::new(), Vec::<Vec<LinkId>>::new());
        if self.fastest.at(commodity.to).delay.is_finite() {
            candidates.push(self.fastest.links_from(commodity.to).collect());
        }
        while let Some(path) = candidates.pop().filter(|path| self.scaled.delay(path) <= commodity.allowance)
        {
            paths.push(path.clone());
            if paths.len() == PATHS {
                break;
            }
            for shared in 0..path.len() {
                let detour = self.detour(commodity, &path[..shared], &paths);
                candidates.extend(detour.filter(|detour| !candidates.contains(detour)));
            }
            candidates.sort_by(|a, b| self.scaled.delay(b).total_cmp(&self.scaled.delay(a)));
        }
        paths
    }

    /// The fastest simple path that begins with `stem` and then parts from all of `paths`.
    fn detour(
        &mut self,
        commodity: &Commodity,
        stem: &[LinkId],
        paths: &[Vec<LinkId>],
    ) -> Option<Vec<LinkId>> {
        let links = self.scaled.problem.links();
        let fork = stem.last().map_or(commodity.to, |link| links[link.index()].from);
        let passed: Vec<_> = stem.iter().map(|link| links[link.index()].to).collect();
        let taken: Vec<_> = paths.iter().filter_map(|path| path.strip_prefix(stem)?.first()).collect();
        let to_go = |node| self.fastest.at(node).delay;
        self.spur.grow(self.backward, fork, Some(commodity.from), |node, hop| {
            if taken.contains(&&hop.link) || passed.contains(&hop.far_end) {
                f64::INFINITY
            } else {
                (hop.delay + to_go(hop.far_end) - to_go(node)).max(0.0)
            }
        });
        let rest: Vec<_> = self.spur.links_from(commodity.from).collect();
        (!rest.is_empty()).then(|| stem.iter().chain(rest.iter().rev()).copied().collect())
    }
}
