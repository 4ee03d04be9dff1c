//! Every simple path between two nodes. There are exponentially many: keep to about ten nodes.

use flowbound_model::tolerance::meets_delay;
use flowbound_model::{Demand, LinkId, NodeId, Problem};

/// A simple path.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// From the source to the destination.
    pub links: Vec<LinkId>,
    /// The sum of the links' delays.
    pub delay: f64,
}

/// Every simple path over links with capacity and through transit nodes, fastest first.
pub fn simple_paths(problem: &Problem, from: NodeId, to: NodeId) -> Vec<Route> {
    let mut found = Vec::new();
    let mut open = vec![(vec![from], Route { links: Vec::new(), delay: 0.0 })];
    while let Some((visited, route)) = open.pop() {
        let here = visited[visited.len() - 1];
        if here == to {
            found.push(route);
        } else if here == from || problem.nodes()[here.index()].transit {
            for (index, link) in problem.links().iter().enumerate() {
                if link.from == here && link.capacity > 0.0 && !visited.contains(&link.to) {
                    let links = [&route.links[..], &[LinkId::new(index)]].concat();
                    let longer = Route { links, delay: route.delay + link.delay };
                    open.push(([&visited[..], &[link.to]].concat(), longer));
                }
            }
        }
    }
    found.sort_by(|a, b| a.delay.total_cmp(&b.delay));
    found
}

/// Those of a demand's [`simple_paths`] that keep to its `avoid` and `max_hops`, however slow.
pub fn permitted_paths(problem: &Problem, demand: &Demand) -> Vec<Route> {
    let mut routes = simple_paths(problem, demand.from, demand.to);
    routes.retain(|route| {
        let mut tags = route.links.iter().flat_map(|link| &problem.links()[link.index()].tags);
        demand.max_hops.is_none_or(|most| route.links.len() <= most as usize)
            && !tags.any(|tag| demand.avoid.contains(tag))
    });
    routes
}

/// The least sum of `prices`, one per link, over the paths that meet `limit`; `None` where none does.
pub fn cheapest_within(
    problem: &Problem,
    prices: &[f64],
    from: NodeId,
    to: NodeId,
    limit: f64,
) -> Option<f64> {
    (simple_paths(problem, from, to).iter())
        .filter(|route| meets_delay(route.delay, limit))
        .map(|route| route.links.iter().map(|link| prices[link.index()]).sum())
        .reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Link, Node};

    use super::*;

    #[test]
    fn the_cheapest_path_keeps_to_live_links_transit_nodes_and_the_limit() {
        let mut builder = Problem::builder();
        let stub = builder.add_node(Node::new("stub").with_transit(false));
        let [a, b, c] = ["A", "B", "C"].map(|name| builder.node(name));
        let hops = [(a, stub, 0.0), (stub, c, 0.0), (a, b, 0.1), (b, c, 0.2), (a, c, 0.25), (a, c, 9.0)];
        for (from, to, delay) in hops {
            builder.add_link(Link::new(from, to, 1.0, delay));
        }
        builder.add_link(Link::new(a, c, 0.0, 0.0));
        let (problem, prices) = (builder.build().unwrap(), [0.0, 0.0, 1.0, 2.0, 7.0, 1.0, 0.0]);
        let cheapest = [0.2, 0.25, 0.3, 9.0].map(|limit| cheapest_within(&problem, &prices, a, c, limit));
        assert_eq!(cheapest, [None, Some(7.0), Some(3.0), Some(1.0)]);
    }
}
