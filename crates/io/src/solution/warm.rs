//! Reads a solution as a starting point for a problem that may have been edited since.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::Read;

use flowbound_model::limits::{MAX_DEMANDS, MAX_FIGURE, MAX_LINKS};
use flowbound_model::{Class, Demand, LinkId, LinkUse, NodeId, Path, Problem, Routing, Solution, Status};

use super::parse::{Sink, parse};
use super::records::{DemandRecord, LinkRecord, Name};
use super::stream::Taken;
use crate::error::Parsed;
use crate::{ReadError, input};

/// What is left of an earlier solution in today's problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WarmStart {
    /// Paths, loads and prices, each class's too, in the problem's own order.
    /// It claims no value or bound, and its flow may break any limit.
    pub solution: Solution,
    /// Paths whose demand or link is gone, that use a link without capacity, or that cross a node
    /// without transit.
    pub dropped_paths: usize,
    /// All that the file says besides its demands and links, if those are the problem's and no path is gone.
    claims: Option<Solution>,
}

impl WarmStart {
    /// The solution as the plan in service, for a solver's warm start. If all of it was found again, it has
    /// the claims that its file made. The solver checks those, and keeps a plan that is still an answer.
    pub fn into_plan(self) -> Solution {
        let Some(mut plan) = self.claims else { return self.solution };
        (plan.demands, plan.links) = (self.solution.demands, self.solution.links);
        plan
    }
}

/// Reads a solution of an earlier form of `problem`. Links and demands are matched by position where
/// their ends and ids agree, then by ends and id, then by ends alone.
///
/// # Errors
/// The file is unreadable, malformed or past a limit.
pub fn read_warm_start(path: impl AsRef<std::path::Path>, problem: &Problem) -> Result<WarmStart, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = input::open(path.as_ref()).map_err(|fault| fault.in_file(&name))?;
    read_warm_start_from(&name, file, problem)
}

/// As [`read_warm_start`], from a stream or a slice of bytes. Errors call the file `name`.
///
/// # Errors
/// As for [`read_warm_start`].
pub fn read_warm_start_from(
    name: &str,
    reader: impl Read,
    problem: &Problem,
) -> Result<WarmStart, ReadError> {
    read(reader, problem).map_err(|fault| fault.in_file(name))
}

fn read(reader: impl Read, problem: &Problem) -> Parsed<WarmStart> {
    let nodes =
        problem.nodes().iter().enumerate().map(|(index, node)| (node.name.as_str(), NodeId::new(index)));
    let mut old = Earlier { nodes: nodes.collect(), ..Earlier::default() };
    let claims = parse(reader, problem, &mut old)?;
    let new_links =
        match_up(&old.links, problem.links().iter().map(|link| ([link.from, link.to], link.name.as_deref())));
    let new_demands = match_up(
        &old.demands,
        problem.demands().iter().map(|demand| ([demand.from, demand.to], demand.name.as_deref())),
    );

    let mut solution = Solution::default();
    solution.status = if claims.status.has_flow() { Status::Relaxed } else { Status::Unknown };
    (solution.algorithm, solution.objective) = (claims.algorithm, claims.objective);
    solution.demands = vec![Routing::default(); problem.demands().len()];
    solution.links = vec![LinkUse::default(); problem.links().len()];
    for (new, price) in new_links.iter().zip(old.prices).filter_map(|(new, price)| Some(((*new)?, price))) {
        solution.links[new].price = price.max(0.0);
    }
    let carry_class = |class| carry_class_over(class, &new_links, problem.links().len());
    solution.classes = claims.classes.iter().cloned().map(carry_class).collect();
    let is_in_place = |places: &[Option<usize>], count| places.iter().copied().eq((0..count).map(Some));
    let has_same_lists =
        is_in_place(&new_links, problem.links().len()) && is_in_place(&new_demands, problem.demands().len());
    let mut dropped_paths = 0;
    for (new, paths) in new_demands.into_iter().zip(old.paths) {
        dropped_paths += paths.len();
        let Some(new) = new else { continue };
        let carry_over = |path| carry_over(path, &new_links, &problem.demands()[new], problem);
        let kept: Vec<Path> = paths.into_iter().filter_map(carry_over).collect();
        dropped_paths -= kept.len();
        for path in &kept {
            path.links.iter().for_each(|link| solution.links[link.index()].load += path.rate);
        }
        solution.demands[new] = Routing::new(kept);
    }
    let claims = (has_same_lists && dropped_paths == 0).then_some(claims);
    Ok(WarmStart { solution, dropped_paths, claims })
}

/// The class's certificate over today's `links`, without its claims.
fn carry_class_over(old: Class, new_links: &[Option<usize>], links: usize) -> Class {
    let mut class = Class::default();
    (class.priority, class.multipliers) = (old.priority, old.multipliers);
    class.prices = vec![0.0; if old.prices.is_empty() { 0 } else { links }];
    for (new, price) in new_links.iter().zip(old.prices).filter_map(|(new, price)| Some(((*new)?, price))) {
        class.prices[new] = price.max(0.0);
    }
    class
}

/// The path over today's links and with today's delay, if it is still a route for the demand.
fn carry_over(
    mut path: Path,
    new_links: &[Option<usize>],
    demand: &Demand,
    problem: &Problem,
) -> Option<Path> {
    let mut visited = vec![demand.from];
    path.delay = 0.0;
    for id in &mut path.links {
        *id = LinkId::new((*new_links.get(id.index())?)?);
        let link = &problem.links()[id.index()];
        let may_leave = visited.len() == 1 || problem.nodes()[link.from.index()].transit;
        if visited.last() != Some(&link.from) || !may_leave || link.capacity == 0.0 {
            return None;
        }
        visited.push(link.to);
        path.delay += link.delay;
    }
    let arrives = visited.last() == Some(&demand.to);
    visited.sort_unstable();
    let loops = visited.windows(2).any(|pair| pair[0] == pair[1]);
    (arrives && !loops && path.rate > 0.0 && path.rate <= MAX_FIGURE).then_some(path)
}

/// What tells a link or a demand from the others. Its ends are `None` where a node is gone.
struct Identity {
    ends: Option<[NodeId; 2]>,
    id: Option<Name>,
}

/// Each old item's place among the new ones. No two share one.
fn match_up<'a>(
    old: &'a [Identity],
    new: impl Iterator<Item = ([NodeId; 2], Option<&'a str>)>,
) -> Vec<Option<usize>> {
    let new: Vec<_> = new.map(|(ends, id)| (Some(ends), id)).collect();
    let old: Vec<_> = old.iter().map(|old| (old.ends, old.id.as_deref())).collect();
    let mut places: Vec<_> =
        (0..old.len()).map(|index| (new.get(index) == Some(&old[index])).then_some(index)).collect();
    match_rest_by(&old, &new, &mut places, |item| *item);
    match_rest_by(&old, &new, &mut places, |item| item.0);
    places
}

/// Pairs the unmatched items that have equal keys, in their order.
fn match_rest_by<T, K: Eq + Hash>(old: &[T], new: &[T], places: &mut [Option<usize>], key: impl Fn(&T) -> K) {
    let mut is_taken = vec![false; new.len()];
    places.iter().flatten().for_each(|&place| is_taken[place] = true);
    let mut free: HashMap<K, Vec<usize>> = HashMap::new();
    for index in (0..new.len()).rev().filter(|&index| !is_taken[index]) {
        free.entry(key(&new[index])).or_default().push(index);
    }
    for (item, place) in old.iter().zip(places).filter(|(_, place)| place.is_none()) {
        *place = free.get_mut(&key(item)).and_then(Vec::pop);
    }
}

/// The file's lists, held until its links, which come last, say what its paths mean.
#[derive(Default)]
struct Earlier<'a> {
    nodes: HashMap<&'a str, NodeId>,
    demands: Vec<Identity>,
    paths: Vec<Vec<Path>>,
    links: Vec<Identity>,
    prices: Vec<f64>,
}

impl Earlier<'_> {
    fn identity(&self, from: &str, to: &str, id: Option<Name>) -> Identity {
        Identity { ends: self.nodes.get(from).zip(self.nodes.get(to)).map(|(&from, &to)| [from, to]), id }
    }
}

impl Sink for Earlier<'_> {
    fn demand(&mut self, record: DemandRecord) -> Taken {
        if self.demands.len() == MAX_DEMANDS {
            return Err(format!("it passes the limit of {MAX_DEMANDS} demands"));
        }
        self.paths.push(record.paths.iter().map(|path| path.to_path(0.0, path.links().collect())).collect());
        self.demands.push(self.identity(&record.from, &record.to, record.id));
        Ok(())
    }

    fn link(&mut self, record: LinkRecord) -> Taken {
        if self.links.len() == MAX_LINKS {
            return Err(format!("it passes the limit of {MAX_LINKS} links"));
        }
        self.prices.push(record.usage()?.price);
        self.links.push(self.identity(&record.from, &record.to, record.id));
        Ok(())
    }
}
