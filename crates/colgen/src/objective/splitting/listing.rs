//! Every path that each demand may use, where there are few enough.

use flowbound_model::fastest::FastestDelays;
use flowbound_model::{LinkId, NodeId, Problem};

use crate::params::SplittingParams;
use crate::paths::arena::{Arena, Route};
use crate::task::Task;

/// Each demand's paths, stored in `arena`. `None` where there are too many.
pub fn list_paths(
    problem: &Problem,
    task: &Task<'_>,
    arena: &mut Arena,
    params: &SplittingParams,
) -> Option<Vec<Vec<Route>>> {
    let (links, mut incoming) = (problem.links(), vec![Vec::new(); problem.nodes().len()]);
    let mut steps_left = params.listing_steps.checked_sub(task.commodities.len() * links.len())?;
    for (index, link) in links.iter().enumerate().filter(|(_, link)| link.capacity > 0.0) {
        incoming[link.to.index()].push(LinkId::new(index));
    }
    let (mut search, mut paths_left, mut listed) =
        (FastestDelays::new(problem), params.most_paths, Vec::new());
    for (index, (demand, commodity)) in problem.demands().iter().zip(&task.commodities).enumerate() {
        let (restriction, fastest, mut routes) =
            (task.restrictions.of(index), search.from(demand.from), Vec::new());
        // Depth first from the target, so that the distances from the source prune.
        let mut open: Vec<(NodeId, Vec<LinkId>)> =
            Vec::from_iter(commodity.is_live().then_some((demand.to, Vec::new())));
        while let Some((node, tail)) = open.pop() {
            steps_left = steps_left.checked_sub(1 + tail.len())?;
            let delay = tail.iter().fold(0.0, |sum, link| sum + links[link.index()].delay);
            if !commodity.rules.allow(delay + fastest[node.index()])
                || !restriction.allows(tail.iter().copied())
            {
                continue;
            }
            if node == demand.from {
                paths_left = paths_left.checked_sub(1)?;
                routes.push(arena.store(&tail, delay));
            } else if node == demand.to || problem.nodes()[node.index()].transit {
                let is_new =
                    |from: NodeId| from != node && tail.iter().all(|link| links[link.index()].to != from);
                let onwards = incoming[node.index()].iter().map(|link| (links[link.index()].from, link));
                open.extend(
                    onwards
                        .filter(|(from, _)| is_new(*from))
                        .map(|(from, link)| (from, [&[*link], &tail[..]].concat())),
                );
            }
        }
        listed.push(routes);
    }
    Some(listed)
}
