//! Each shape of network is what its name says, at every size, and the same for the same seed.

use std::collections::BTreeSet;

use flowbound::generate::{GenerateError, Shape, Wan};
use flowbound::{Link, LinkId, NodeId, Problem};
use flowbound_model::fastest::{self, FastestDelays};
use flowbound_model::tolerance::meets_delay;

/// With few demands, for the tests that look only at the network.
fn network(shape: Shape, nodes: usize) -> Problem {
    Wan::new(nodes).with_shape(shape).with_demands(20).generate().unwrap()
}

fn neighbours(problem: &Problem) -> Vec<Vec<usize>> {
    let mut neighbours = vec![Vec::new(); problem.nodes().len()];
    problem.links().iter().for_each(|link| neighbours[link.from.index()].push(link.to.index()));
    neighbours
}

fn degrees(problem: &Problem) -> Vec<usize> {
    neighbours(problem).iter().map(Vec::len).collect()
}

fn name(problem: &Problem, node: usize) -> &str {
    &problem.nodes()[node].name
}

fn named(problem: &Problem, prefix: &str) -> Vec<usize> {
    (0..problem.nodes().len()).filter(|&node| name(problem, node).starts_with(prefix)).collect()
}

fn ends_of_demands(problem: &Problem) -> impl Iterator<Item = usize> {
    problem.demands().iter().flat_map(|demand| [demand.from.index(), demand.to.index()])
}

fn has_equal_links(problem: &Problem) -> bool {
    problem.links().windows(2).all(|two| (two[0].capacity, two[0].delay) == (two[1].capacity, two[1].delay))
}

/// The most hops from the first node to another, where links are equal.
fn eccentricity(problem: &Problem) -> f64 {
    let slowest = FastestDelays::new(problem).from(NodeId::new(0)).iter().copied().fold(0.0, f64::max);
    slowest / problem.links()[0].delay
}

/// Follows nodes of degree two from `start` through `next`. Returns how many it passed, and where it ends.
fn follow_chain(neighbours: &[Vec<usize>], mut start: usize, mut next: usize) -> (usize, usize) {
    let mut passed = 0;
    while let [a, b] = neighbours[next][..] {
        (start, next, passed) = (next, if a == start { b } else { a }, passed + 1);
    }
    (passed, next)
}

#[test]
fn a_cloud_is_a_full_mesh_in_which_detours_beat_many_direct_links() {
    let cloud = network(Shape::Cloud, 60);
    assert_eq!(degrees(&cloud), [59; 60]);
    let mut search = FastestDelays::new(&cloud);
    let is_beaten = |link: &&Link| search.from(link.from)[link.to.index()] < 0.99 * link.delay;
    let beaten = cloud.links().iter().filter(is_beaten).count() as f64 / cloud.links().len() as f64;
    assert!((0.2..0.8).contains(&beaten), "{beaten}");
}

#[test]
fn satellites_form_a_grid_that_serves_ground_stations_without_transit() {
    let sky = network(Shape::Satellites, 1704);
    let is_satellite = |node: usize| name(&sky, node).starts_with("sat-");
    assert_eq!((named(&sky, "sat-").len(), named(&sky, "sat-0-").len()), (72 * 22, 22));
    for (node, others) in neighbours(&sky).iter().enumerate() {
        assert_eq!(others.iter().filter(|&&other| is_satellite(other)).count(), 4);
        assert_eq!(sky.nodes()[node].transit, is_satellite(node));
    }
    assert_eq!(sky.links().len(), 4 * 72 * 22 + 8 * 120);
    assert!(!ends_of_demands(&sky).any(is_satellite));
}

#[test]
fn a_fat_tree_has_three_tiers_a_twentieth_of_its_links_down_and_traffic_at_its_edge() {
    let tree = network(Shape::FatTree, 720);
    assert_eq!(["edge", "agg", "core"].map(|tier| named(&tree, tier).len()), [288, 288, 144]);
    assert_eq!(tree.links().len() / 2, 6912 - 6912 / 20);
    assert_eq!(degrees(&tree).into_iter().max(), Some(24));
    let is_aggregation = |node: NodeId| name(&tree, node.index()).starts_with("agg");
    assert!(tree.links().iter().all(|link| is_aggregation(link.from) != is_aggregation(link.to)));
    assert!(ends_of_demands(&tree).all(|node| name(&tree, node).starts_with("edge")));
}

#[test]
fn an_expander_has_degree_six_equal_links_and_short_paths() {
    for nodes in [7, 8, 31, 1000] {
        let expander = network(Shape::Expander, nodes);
        assert_eq!(degrees(&expander), vec![6; nodes]);
        assert!(has_equal_links(&expander) && eccentricity(&expander) <= 6.0);
    }
}

#[test]
fn a_torus_has_degree_four_and_equal_links_and_wraps_round() {
    let torus = network(Shape::Torus, 900);
    assert_eq!(degrees(&torus), [4; 900]);
    assert!(has_equal_links(&torus));
    assert_eq!(eccentricity(&torus), 30.0);
}

#[test]
fn hubs_stand_far_above_the_many_nodes_with_two_links() {
    let mut degrees = degrees(&network(Shape::Hubs, 2000));
    degrees.sort_unstable();
    assert_eq!(degrees.iter().sum::<usize>(), 2 * (2 * 2000 - 3));
    // Uniform attachment would leave a third at two links, and none much above twenty.
    assert!(degrees[0] == 2 && degrees[900] == 2 && degrees[1999] > 50, "{degrees:?}");
}

#[test]
fn each_ring_is_homed_on_two_core_routers() {
    let rings = network(Shape::Rings, 1540);
    let (core, mut neighbours) = (named(&rings, "core"), neighbours(&rings));
    assert_eq!(core.len(), 40);
    // A core router ends a ring, even if it has just two links.
    core.iter().for_each(|&router| neighbours[router].clear());
    for node in named(&rings, "ring") {
        let [left, right] = neighbours[node][..] else { panic!("{} is no ring node", name(&rings, node)) };
        let [(_, left), (_, right)] = [left, right].map(|next| follow_chain(&neighbours, node, next));
        assert!(left != right && core.contains(&left) && core.contains(&right));
    }
}

#[test]
fn each_point_is_joined_to_its_ten_nearest() {
    let problem = network(Shape::Nearest, 300);
    let at = |node: usize| problem.nodes()[node].position.unwrap();
    let haversine = |a: usize, b: usize| {
        let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let (a, b) = (at(a), at(b));
        half(a.lat - b.lat) + a.lat.to_radians().cos() * b.lat.to_radians().cos() * half(a.lon - b.lon)
    };
    for (node, joined) in neighbours(&problem).iter().enumerate() {
        let strangers = (0..300).filter(|other| *other != node && !joined.contains(other));
        let nearest_stranger = strangers.map(|other| haversine(node, other)).fold(f64::INFINITY, f64::min);
        // Positions are rounded to about 100 m, which can swap two points 50 km away.
        assert!(
            joined.iter().filter(|&&other| haversine(node, other) < 1.006 * nearest_stranger).count() >= 10
        );
    }
    assert!(problem.links().len() < 300 * 13);
}

#[test]
fn chains_are_sparse_and_long() {
    let carrier = network(Shape::Chains, 754);
    let (neighbours, degree) = (neighbours(&carrier), carrier.links().len() as f64 / 754.0);
    assert!((2.3..2.5).contains(&degree), "{degree}");
    let length = |link: &Link| follow_chain(&neighbours, link.from.index(), link.to.index()).0;
    assert!(carrier.links().iter().map(length).max() >= Some(10));
}

#[test]
fn only_fat_trees_and_tori_round_their_size() {
    for &shape in Shape::ALL {
        let expected = match shape {
            Shape::FatTree => [45, 80, 80],
            Shape::Torus => [72, 80, 99],
            _ => [79, 80, 99],
        };
        assert_eq!([79, 80, 99].map(|nodes| network(shape, nodes).nodes().len()), expected, "{shape}");
    }
}

#[test]
fn every_small_size_is_refused_or_gives_a_connected_simple_network() {
    for (&shape, least) in Shape::ALL.iter().zip([2, 2, 11, 20, 7, 9, 3, 3, 11, 3]) {
        for nodes in 0..=48 {
            let outcome =
                Wan::new(nodes).with_shape(shape).with_seed(nodes as u64).with_demands(9).generate();
            if nodes < least {
                assert!(outcome.unwrap_err().to_string().contains(&format!("ask for {least} to ")));
                continue;
            }
            let problem = outcome.unwrap();
            let mut search = FastestDelays::new(&problem);
            assert!(search.from(NodeId::new(0)).iter().all(|delay| delay.is_finite()), "{shape} {nodes}");
            let pairs = problem.links().iter().map(|link| (link.from, link.to)).filter(|(a, b)| a != b);
            assert_eq!(pairs.collect::<BTreeSet<_>>().len(), problem.links().len(), "{shape} {nodes}");
        }
    }
}

#[test]
fn too_many_nodes_are_refused() {
    for (shape, nodes) in [(Shape::Cloud, 1001), (Shape::FatTree, 5121), (Shape::Torus, usize::MAX)] {
        assert_eq!(
            Wan::new(nodes).with_shape(shape).generate(),
            Err(GenerateError::ShapeNodes(shape, nodes))
        );
    }
}

/// A demand has a choice if its limit can still be met without some link of its fastest path.
#[test]
fn delay_limits_leave_most_demands_a_choice_of_paths() {
    for &shape in Shape::ALL {
        let mut problem = Wan::new(200).with_shape(shape).with_demands(30).generate().unwrap();
        let (demands, links) = (problem.demands().to_vec(), problem.links().to_vec());
        let mut with_choice = 0;
        for (demand, fastest) in demands.iter().zip(fastest::per_demand(&problem)) {
            let limit = demand.max_delay.unwrap();
            assert!(meets_delay(fastest, limit), "{shape}");
            let [out, back] =
                [demand.from, demand.to].map(|end| FastestDelays::new(&problem).from(end).to_vec());
            let is_on_fastest = |link: &Link| {
                meets_delay(out[link.from.index()] + link.delay + back[link.to.index()], fastest)
            };
            let mut on_fastest = links.iter().enumerate().filter(|(_, link)| is_on_fastest(link));
            with_choice += usize::from(on_fastest.any(|(index, link)| {
                problem.update_link(LinkId::new(index), |cut| cut.capacity = 0.0).unwrap();
                let detour = FastestDelays::new(&problem).from(demand.from)[demand.to.index()];
                problem.update_link(LinkId::new(index), |cut| cut.capacity = link.capacity).unwrap();
                meets_delay(detour, limit)
            }));
        }
        assert!(with_choice >= 20, "{shape}: {with_choice} of 30");
    }
}

/// Benchmarks name a problem by its shape and seed, so a change here makes their figures incomparable.
#[test]
fn a_seed_gives_the_same_problem_on_every_platform_and_another_seed_does_not() {
    let fingerprint = |shape, seed| {
        let problem = Wan::new(50).with_shape(shape).with_seed(seed).with_demands(40).generate().unwrap();
        let links =
            problem.links().iter().flat_map(|link| [link.to.index() as f64, link.capacity, link.delay]);
        let demands = problem.demands().iter().flat_map(|demand| [demand.rate, demand.max_delay]).flatten();
        links.chain(demands).fold(0, |sum: u64, figure| sum.wrapping_mul(31).wrapping_add(figure.to_bits()))
    };
    let with_seed = |seed| Shape::ALL.iter().map(|&shape| fingerprint(shape, seed)).collect::<Vec<_>>();
    let (first, second) = (with_seed(1), with_seed(2));
    let pinned = [
        8229939187641301359,
        5225698270627555462,
        131864899423764243,
        15088128609745741228,
        5687832875975856667,
        255735119583892990,
        16256503628743222643,
        2572969814281116431,
        16331062813025730023,
        12432619604388433180,
    ];
    assert_eq!(first, pinned);
    assert!(first.iter().zip(second).all(|(first, second)| *first != second));
}
