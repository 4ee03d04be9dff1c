//! Every kind of distance table, and the label search that it guides, against brute force.

use flowbound_model::{Demand, Link, LinkId, NodeId, Problem};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::batch::{Batch, Visit};
use super::completion::CompletionBound;
use super::distances::{Metric, Table};
use super::labels::Found;
use super::lanes::{DelayMultipliers, NARROW, WIDE, relax};
use super::links::Links;
use super::network::Network;
use super::topology::Topology;
use crate::control::interrupt::Interrupt;
use crate::parallel::{Reusable, Threads};
use crate::params::PathParams;
use crate::task::PathRules;
use crate::task::delay_cost::DelayCost;

const NODES: usize = 9;
/// Whole numbers and slopes that are powers of two add up exactly in any order.
const WIDE_SLOPES: DelayMultipliers<WIDE> =
    DelayMultipliers { slopes: [0.0, 0.125, 0.25, 0.5, 2.0, 4.0, 8.0, 1.0] };
const NARROW_SLOPES: DelayMultipliers<NARROW> = DelayMultipliers { slopes: [0.0, 1.0] };

/// Its ends, delay and price.
type Arc = (usize, usize, u8, u8);

fn arcs() -> impl Strategy<Value = Vec<Arc>> {
    prop::collection::vec((0..NODES, 0..NODES, 0..9_u8, 0..9_u8), 0..36)
}

/// The problem with demands from node 0 to every other, and the prices.
fn priced(arcs: &[Arc]) -> (Problem, Vec<f64>) {
    let mut builder = Problem::builder();
    let nodes: Vec<_> = (0..NODES).map(|it| builder.node(&it.to_string())).collect();
    for &(from, to, delay, _) in arcs {
        builder.add_link(Link::new(nodes[from], nodes[to], 1.0, delay.into()));
    }
    for target in &nodes[1..] {
        builder.add_demand(Demand::new(nodes[0], *target));
    }
    (builder.build().unwrap(), arcs.iter().map(|arc| arc.3.into()).collect())
}

/// Parameters that force a hierarchy, or else balls that start from a single vertex and grow often.
fn forcing(hierarchy: bool) -> PathParams {
    let elements_per_demand = if hierarchy { 1000 } else { 0 };
    PathParams {
        elements_per_demand,
        triangles_per_element: 1e3,
        arcs_per_element_if_short: 1e3,
        first_ball: 0.0,
        search_per_ball: 0.5,
        ..PathParams::default()
    }
}

/// The least price from `at` to `target` within `limit`, over every simple path.
fn cheapest(arcs: &[Arc], at: usize, target: usize, limit: f64, visited: u32) -> f64 {
    let onwards =
        arcs.iter().filter(|arc| arc.0 == at && visited >> arc.1 & 1 == 0 && f64::from(arc.2) <= limit);
    let through = |arc: &Arc| {
        f64::from(arc.3) + cheapest(arcs, arc.1, target, limit - f64::from(arc.2), visited | 1 << arc.1)
    };
    if at == target { 0.0 } else { onwards.map(through).fold(f64::INFINITY, f64::min) }
}

/// How each demand's search ends, with the path that it found.
fn search<const K: usize>(
    arcs: &[Arc],
    multipliers: DelayMultipliers<K>,
    limit: f64,
    params: &PathParams,
) -> Vec<(Found, Vec<LinkId>)> {
    let ((problem, prices), threads, workspaces) = (priced(arcs), &Threads::default(), &Reusable::default());
    let topology = &Topology::new(&problem, params);
    let bound = CompletionBound::new(&multipliers, DelayCost::NONE, 0.0, 0.0, PathRules::ANY.capped(limit));
    let look = |visit: &mut Visit<'_, K>, found: &mut Vec<_>| {
        found.push((
            visit.search(&bound, f64::INFINITY, |link| prices[link.index()]),
            visit.path().0.to_vec(),
        ));
    };
    let batch = Batch { topology, threads, params, interrupt: Interrupt::default(), workspaces };
    batch.visit(multipliers, &prices, |_| true, look).unwrap().concat()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn the_hierarchy_and_dijkstra_agree_with_bellman_ford(arcs in arcs(), source in 0..NODES as u32) {
        let (problem, prices) = priced(&arcs);
        for has_hierarchy in [true, false] {
            let topology = Topology::new(&problem, &forcing(has_hierarchy));
            prop_assert_eq!(topology.hierarchy.is_some(), has_hierarchy);
            let mut expected = [[f64::INFINITY; WIDE]; NODES];
            expected[source as usize] = [0.0; WIDE];
            for vertex in (0..NODES).cycle().take(NODES * NODES) {
                for hop in topology.graph.outgoing.at(vertex as u32) {
                    let reached = expected[vertex];
                    relax(&mut expected[hop.far as usize], &reached, &WIDE_SLOPES.length(hop, &prices));
                }
            }
            let (metric, table) = (Metric::new(&topology, WIDE_SLOPES, &prices), &mut Table::default());
            metric.start(source, table);
            prop_assert_eq!(std::array::from_fn(|vertex| metric.origin(table).distance(vertex as u32)), expected);
        }
    }

    #[test]
    fn a_ball_of_any_size_bounds_distances_from_below_and_ends_exact(arcs in arcs()) {
        let (problem, prices) = priced(&arcs);
        let topology = Topology::new(&problem, &forcing(false));
        let (metric, table) = (Metric::new(&topology, NARROW_SLOPES, &prices), &mut Table::default());
        let truth: Vec<f64> = (0..NODES).map(|target| cheapest(&arcs, 0, target, f64::INFINITY, 1)).collect();
        metric.start(0, table);
        for hops in 0..=arcs.len() + 1 {
            metric.grow(table, hops);
            for (vertex, &truth) in (0..).zip(&truth) {
                let bound = metric.origin(table).distance(vertex)[0];
                prop_assert!(bound == truth || (bound < truth && !table.is_complete()));
            }
        }
        prop_assert!(table.is_complete());
    }

    #[test]
    fn the_label_search_finds_the_cheapest_path_within_the_limit(arcs in arcs(), limit in 0..25_u8) {
        let limit = f64::from(limit);
        for params in [forcing(true), forcing(false)] {
            let searches = [search(&arcs, WIDE_SLOPES, limit, &params), search(&arcs, NARROW_SLOPES, limit, &params)];
            for (target, (found, path)) in searches.iter().flat_map(|each| (1..).zip(each)) {
                let truth = cheapest(&arcs, 0, target, limit, 1);
                prop_assert_eq!(*found, if truth.is_finite() { Found::Path(truth) } else { Found::Nothing });
                let step = |(at, delay, price), link: &LinkId| {
                    let arc = arcs[link.index()];
                    (arc.0 == at).then_some((arc.1, delay + f64::from(arc.2), price + f64::from(arc.3)))
                };
                let end = path.iter().try_fold((0, 0.0, 0.0), step);
                prop_assert!(truth.is_infinite() || end.is_some_and(|it| it.0 == target && it.1 <= limit && it.2 == truth));
            }
        }
    }
}

#[test]
fn a_search_that_runs_out_of_labels_says_so() {
    // Each stage trades price for delay one for one, so no label dominates another.
    let stages = (0..8).flat_map(|at| [(at, at + 1, 1 << at, 0), (at, at + 1, 0, 1 << at)]);
    let arcs: Vec<Arc> = stages.collect();
    let last =
        |label_limit| search(&arcs, NARROW_SLOPES, 100.0, &PathParams { label_limit, ..forcing(true) })[7].0;
    assert_eq!([last(5), last(1 << 20)], [Found::GaveUp, Found::Path(155.0)]);
}

#[test]
fn a_prepared_network_outlives_new_rates_and_partly_failures_but_not_new_delays_or_ends() {
    let (problem, _) = priced(&[(0, 1, 1, 0), (1, 2, 1, 0), (0, 2, 5, 0)]);
    let prepare = |problem: &Problem, earlier| {
        Network::prepare(problem, earlier, &Threads::default(), &PathParams::default(), Interrupt::default())
            .unwrap()
    };
    let network = prepare(&problem, None);
    assert_eq!([1, 2].map(|demand| network.fastest(demand).delay), [2.0, f64::INFINITY]);
    // Whether it is the same network, whether it shares its sources, and its delay to node 2.
    let after = |link: fn(&mut Link), demand: fn(&mut Demand)| {
        let mut problem = problem.clone();
        problem.update_link(LinkId::new(0), link).unwrap();
        problem.update_demand(flowbound_model::DemandId::new(0), demand).unwrap();
        let next = prepare(&problem, Some(network.clone()));
        let shares = std::ptr::eq(&*next.topology.sources, &*network.topology.sources);
        (std::ptr::eq(&*next, &*network), shares, next.fastest(1).delay)
    };
    assert_eq!(after(|link| link.capacity = 5.0, |demand| demand.rate = Some(3.0)), (true, true, 2.0));
    assert_eq!(after(|link| link.capacity = 0.0, |_| {}), (false, true, 5.0));
    assert_eq!(after(|link| link.delay = 2.0, |_| {}), (false, false, 3.0));
    assert_eq!(after(|_| {}, |demand| demand.to = NodeId::new(2)), (false, false, 2.0));
}

#[test]
fn a_fastest_path_that_starts_a_longer_one_takes_no_room() {
    let (problem, _) = priced(&[(0, 1, 1, 0), (1, 2, 2, 0), (2, 3, 4, 0), (1, 4, 8, 0)]);
    let network =
        Network::prepare(&problem, None, &Threads::default(), &PathParams::default(), Interrupt::default())
            .unwrap();
    let routes = [0, 1, 2, 3].map(|demand| network.fastest(demand));
    assert_eq!(routes.map(|route| route.delay), [1.0, 3.0, 7.0, 9.0]);
    let links = routes.map(|route| match network.arena.links(route) {
        Links::Narrow(links) => links,
        Links::Wide(_) => panic!("four links fit in sixteen bits"),
    });
    assert_eq!(links, [&[0][..], &[0, 1], &[0, 1, 2], &[0, 3]]);
    assert_eq!(links[1].as_ptr(), links[2].as_ptr());
}

#[test]
fn demands_with_the_same_ends_spread_over_tied_paths() {
    let mut builder = Problem::builder();
    let (from, to) = (builder.node("from"), builder.node("to"));
    for name in ["a", "b", "c", "d"] {
        let middle = builder.node(name);
        builder.add_link(Link::new(from, middle, 1.0, 1.0));
        builder.add_link(Link::new(middle, to, 1.0, 1.0));
    }
    for _ in 0..400 {
        builder.add_demand(Demand::new(from, to));
    }
    let problem = builder.build().unwrap();
    for params in [forcing(true), forcing(false)] {
        let network =
            Network::prepare(&problem, None, &Threads::default(), &params, Interrupt::default()).unwrap();
        let mut crossings = [0; 8];
        (0..400).for_each(|it| network.arena.links(network.fastest(it)).visit(|link| crossings[link] += 1));
        assert!(crossings.iter().all(|count| (50..150).contains(count)), "{crossings:?}");
    }
}
