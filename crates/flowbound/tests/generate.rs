//! Generated problems have the size, shape and repeatability that they promise.

use std::collections::HashSet;

use flowbound::generate::{GenerateError, Traffic, Wan};
use flowbound::{Link, Node, NodeId, Problem};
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
    let on_threads = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Wan::new(80).with_seed(seed).generate().unwrap())
    };
    assert_eq!(on_threads(1, 5), on_threads(3, 5));
    assert_ne!(on_threads(1, 5), on_threads(1, 6));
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
