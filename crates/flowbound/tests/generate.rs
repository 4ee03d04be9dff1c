//! Generated problems have the size, shape and repeatability that they promise.

use std::collections::HashSet;

use flowbound::generate::{GenerateError, Traffic, Wan};
use flowbound::{Link, Node, NodeId, Options, Problem};
use flowbound_model::fastest::{self, FastestDelays};
use flowbound_model::tolerance::meets_delay;

fn topology(links: &[(&str, &str, f64, f64)]) -> Problem {
    let mut builder = Problem::builder();
    builder.add_node(Node::new("stub").with_transit(false));
    for &(from, to, capacity, delay) in links {
        let (from, to) = (builder.node(from), builder.node(to));
        builder.add_link(Link::new(from, to, capacity, delay));
    }
    builder.build().unwrap()
}

fn pairs(problem: &Problem) -> HashSet<String> {
    let name = |node: NodeId| &problem.nodes()[node.index()].name;
    problem.demands().iter().map(|demand| format!("{}>{}", name(demand.from), name(demand.to))).collect()
}

fn every_limit_can_be_met(problem: &Problem) -> bool {
    (problem.demands().iter().zip(fastest::per_demand(problem)))
        .all(|(demand, fastest)| meets_delay(fastest, demand.max_delay.unwrap()))
}

/// Checks both ends of the range in which the optimum is proved to lie.
fn assert_congested(problem: &Problem) {
    let offered: f64 = problem.demands().iter().map(|demand| demand.weight * demand.rate.unwrap()).sum();
    let solution = flowbound::solve(problem, &Options::new().with_gap(2e-3)).unwrap();
    for carried in [solution.value, solution.bound] {
        let lost = 1.0 - carried.unwrap() / offered;
        assert!((0.05..0.13).contains(&lost), "{lost} on {} nodes", problem.nodes().len());
    }
}

#[test]
fn the_optimum_of_a_wan_loses_five_to_thirteen_percent() {
    for (seed, nodes) in [(1, 4), (2, 10), (3, 40), (4, 100)] {
        assert_congested(&Wan::new(nodes).with_seed(seed).generate().unwrap());
    }
}

#[test]
fn traffic_congests_a_network_whose_fast_links_are_thin() {
    let mut grid = Problem::builder();
    for node in 0..64 {
        for next in
            [(node % 8 < 7).then_some(node + 1), (node < 56).then_some(node + 8)].into_iter().flatten()
        {
            let (capacity, delay) = if (node + next) % 5 < 2 { (10.0, 1.0) } else { (1000.0, 1.2) };
            let (from, to) = (grid.node(&node.to_string()), grid.node(&next.to_string()));
            grid.add_duplex_link(Link::new(from, to, capacity, delay));
        }
    }
    assert_congested(&Traffic::new().generate(&grid.build().unwrap()).unwrap());
}

/// Benchmarks name a problem by its seed, so a change here makes their figures incomparable.
#[test]
fn a_seed_gives_the_same_problem_on_every_platform() {
    let problem = Wan::new(60).generate().unwrap();
    let links = problem.links().iter().flat_map(|link| [link.capacity, link.delay]);
    let demands = problem.demands().iter().flat_map(|demand| [demand.rate, demand.max_delay]).flatten();
    let mix = |sum: u64, figure: f64| sum.wrapping_mul(31).wrapping_add(figure.to_bits());
    assert_eq!(links.chain(demands).fold(0, mix), 13253231448518662703);
}

#[test]
fn a_wan_of_any_size_is_connected_and_has_the_nodes_asked_for() {
    for nodes in (2..=20).chain([57, 300]) {
        let problem = Wan::new(nodes).with_seed(nodes as u64).generate().unwrap();
        assert_eq!(problem.nodes().len(), nodes);
        assert_eq!(pairs(&problem).len(), nodes * (nodes - 1).min(10));
        assert!(FastestDelays::new(&problem).from(NodeId::new(0)).iter().all(|delay| delay.is_finite()));
        assert!(every_limit_can_be_met(&problem));
    }
}

#[test]
fn a_large_wan_is_sparse_with_traffic_between_a_few_sites() {
    let problem = Wan::new(1000).with_demands(900).generate().unwrap();
    let degree = problem.links().len() as f64 / 1000.0;
    assert!((3.2..3.6).contains(&degree), "{degree}");
    assert_eq!(problem.demands().iter().map(|demand| demand.from).collect::<HashSet<_>>().len(), 90);
    assert_eq!(problem.links().iter().map(|link| link.capacity as u64).collect::<HashSet<_>>().len(), 8);
}

#[test]
fn the_seed_alone_decides_the_problem() {
    let [first, again, other] = [5, 5, 6].map(|seed| Wan::new(80).with_seed(seed).generate().unwrap());
    assert_eq!(first, again);
    assert_ne!(first, other);
}

#[test]
fn the_load_multiplies_rates_and_leaves_the_network_alone() {
    let [usual, double] = [1.0, 2.0].map(|load| Wan::new(30).with_load(load).generate().unwrap());
    assert_eq!(usual.links(), double.links());
    for (usual, double) in usual.demands().iter().zip(double.demands()) {
        assert!((double.rate.unwrap() / usual.rate.unwrap() - 2.0).abs() < 1e-3);
        assert_eq!(usual.max_delay, double.max_delay);
    }
}

#[test]
fn a_stretch_replaces_the_limits_of_the_classes() {
    for stretch in [1.0, 1.5] {
        let problem = Wan::new(40).with_stretch(stretch).generate().unwrap();
        assert!(every_limit_can_be_met(&problem));
        for (demand, fastest) in problem.demands().iter().zip(fastest::per_demand(&problem)) {
            assert!((demand.max_delay.unwrap() / fastest - stretch).abs() < 1e-3);
        }
    }
}

#[test]
fn traffic_joins_only_nodes_that_can_reach_each_other() {
    let islands = topology(&[
        ("a", "stub", 10.0, 1.0),
        ("stub", "b", 10.0, 0.0),
        ("b", "c", 0.0, 1.0),
        ("c", "d", 5.0, 2.0),
        ("e", "e", 5.0, 2.0),
    ]);
    let problem = Traffic::new().with_demands(7).generate(&islands).unwrap();
    assert_eq!((problem.nodes(), problem.links()), (islands.nodes(), islands.links()));
    assert_eq!(problem.demands().len(), 7);
    assert_eq!(pairs(&problem), ["a>stub", "stub>b", "c>d"].map(String::from).into());
}

#[test]
fn traffic_overfills_a_lone_link_whatever_its_units() {
    for (capacity, delay) in [(1e-20, 0.0), (100.0, 3.0), (1e25, 1e20)] {
        let link = topology(&[("a", "b", capacity, delay)]);
        let problem = Traffic::new().with_demands(1).generate(&link).unwrap();
        let lost = 1.0 - capacity / problem.demands()[0].rate.unwrap();
        assert!((0.05..0.13).contains(&lost), "{lost}");
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    let refusal = |wan: Wan| wan.generate().unwrap_err();
    assert_eq!(refusal(Wan::new(1)), GenerateError::Nodes(1));
    assert_eq!(refusal(Wan::new(usize::MAX)), GenerateError::Nodes(usize::MAX));
    assert_eq!(refusal(Wan::new(5).with_demands(0)), GenerateError::Demands(0));
    assert_eq!(refusal(Wan::new(5).with_stretch(0.9)), GenerateError::Stretch(0.9));
    for load in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(Wan::new(5).with_load(load)), GenerateError::Load(_)));
    }
    assert!(matches!(refusal(Wan::new(5).with_load(1e300)), GenerateError::OutOfRange(_)));
    for barren in [Problem::default(), topology(&[("a", "b", 0.0, 1.0), ("a", "a", 1.0, 1.0)])] {
        assert_eq!(Traffic::new().generate(&barren), Err(GenerateError::NoRoute));
    }
}
