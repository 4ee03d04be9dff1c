//! Keeping the heaviest paths and water-filling, on cases that arithmetic settles.

use std::time::Duration;

use flowbound::{Demand, Link, LinkId, NodeId, Objective, Path, Problem, Routing, Solution};
use flowbound_benches::baseline::{Fit, heaviest_paths, water_filling};
use flowbound_benches::fixtures::{verified, wan};
use flowbound_benches::policy::Policy;
use flowbound_model::tolerance::fits;

const AMPLE: Duration = Duration::from_secs(1000);

fn demand() -> Demand {
    Demand::new(NodeId::new(0), NodeId::new(1))
}

/// Links between two nodes, of which the nth takes n ms.
fn parallel(objective: Objective, capacities: &[f64], demands: &[Demand]) -> Problem {
    let mut builder = Problem::builder();
    let (a, b) = (builder.node("A"), builder.node("B"));
    for (&capacity, delay) in capacities.iter().zip(1..) {
        builder.add_link(Link::new(a, b, capacity, f64::from(delay)));
    }
    for demand in demands {
        builder.add_demand(demand.clone());
    }
    builder.objective(objective);
    builder.build().unwrap()
}

/// Rounds a flow over [`parallel`] links, given as each demand's rate on each link.
fn round(mut problem: Problem, limit: Policy, flow: &[&[f64]], cap: Duration) -> (Solution, Fit) {
    let path = |(link, &rate): (usize, &f64)| Path::new(rate, link as f64 + 1.0, vec![LinkId::new(link)]);
    let routing = |rates: &&[f64]| Routing::new(rates.iter().enumerate().map(path).collect());
    limit.apply(&mut problem).unwrap();
    let rounded = heaviest_paths(&problem, &flow.iter().map(routing).collect::<Vec<_>>(), cap).unwrap();
    verified(&problem, &rounded.solution).unwrap();
    (rounded.solution, rounded.fit)
}

fn fill(problem: &Problem) -> Solution {
    let solution = water_filling(problem, 1).unwrap();
    verified(problem, &solution).unwrap();
    solution
}

#[track_caller]
fn assert_close(found: impl Iterator<Item = f64>, expected: &[f64]) {
    let found: Vec<_> = found.collect();
    let is_close =
        found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6);
    assert!(is_close, "{found:?}, not {expected:?}");
}

fn loads(solution: &Solution) -> impl Iterator<Item = f64> {
    solution.links.iter().map(|link| link.load)
}

fn rates(solution: &Solution) -> impl Iterator<Item = f64> {
    solution.demands.iter().map(|routing| routing.rate)
}

#[test]
fn under_congestion_the_heaviest_paths_carry_the_full_rate() {
    let problem = parallel(Objective::Congestion, &[10.0; 3], &[demand().with_rate(10.0)]);
    let (solution, fit) = round(problem, Policy::MaxPaths(2), &[&[3.0, 2.0, 5.0]], AMPLE);
    assert_eq!(fit, Fit::FullRate);
    assert_close(loads(&solution), &[3.75, 0.0, 6.25]);
}

#[test]
fn steps_go_to_the_largest_remainders() {
    // The quotas are 2.2, 1.35 and 0.45 of four steps.
    let problem = parallel(Objective::Congestion, &[10.0; 3], &[demand().with_rate(8.0)]);
    let (solution, _) = round(problem, Policy::SplitSteps(4), &[&[4.4, 2.7, 0.9]], AMPLE);
    assert_close(loads(&solution), &[4.0, 2.0, 2.0]);
}

#[test]
fn the_lp_favours_the_greater_weight_and_scaling_down_does_not() {
    let demands = [demand().with_rate(8.0).with_weight(2.0), demand().with_rate(8.0)];
    for (cap, how, expected) in [(AMPLE, Fit::Lp, [8.0, 2.0]), (Duration::ZERO, Fit::ScaledDown, [5.0, 5.0])]
    {
        let problem = parallel(Objective::Throughput, &[10.0, 6.0], &demands);
        let (solution, fit) = round(problem, Policy::MaxPaths(1), &[&[5.0, 3.0], &[5.0, 3.0]], cap);
        assert_eq!(fit, how);
        assert_close(rates(&solution), &expected);
    }
}

#[test]
fn the_lp_frees_each_path_but_keeps_whole_steps() {
    for (limit, expected) in
        [(Policy::MaxPaths(2), [7.0, 3.0, 0.0]), (Policy::SplitSteps(4), [7.0, 7.0 / 3.0, 0.0])]
    {
        let problem = parallel(Objective::Throughput, &[7.0, 3.0, 0.1], &[demand()]);
        assert_close(loads(&round(problem, limit, &[&[7.0, 2.5, 0.1]], AMPLE).0), &expected);
    }
}

#[test]
fn water_filling_follows_the_weights_and_passes_on_what_a_demand_leaves() {
    let demands = [demand().with_rate(1.0), demand(), demand().with_weight(2.0)];
    assert_close(rates(&fill(&parallel(Objective::MaxMin, &[10.0], &demands))), &[1.0, 3.0, 6.0]);
}

#[test]
fn a_demand_goes_on_with_its_other_paths_when_one_fills() {
    // The first link fills at level 2, with 1 from the first demand, which then fills the second alone.
    let demands = [demand(), demand().with_max_delay(1.0), demand().with_max_delay(0.5)];
    assert_close(rates(&fill(&parallel(Objective::MaxMin, &[3.0, 5.0], &demands))), &[6.0, 2.0, 0.0]);
}

#[test]
fn water_filling_takes_four_paths_and_serves_weight_zero_last() {
    let demands = [demand().with_weight(0.0), demand().with_rate(7.0)];
    let solution = fill(&parallel(Objective::MaxMin, &[1.0, 2.0, 3.0, 4.0, 50.0], &demands));
    assert_close(rates(&solution), &[3.0, 7.0]);
}

#[test]
fn water_filling_says_so_where_it_misses_a_min_rate() {
    let problem = parallel(Objective::MaxMin, &[10.0], &[demand().with_min_rate(8.0), demand()]);
    assert!(water_filling(&problem, 1).unwrap_err().to_string().contains("no flow"));
}

#[test]
fn water_filling_leaves_a_demand_short_only_behind_full_links() {
    let mut problem = wan(40);
    problem.set_objective(Objective::MaxMin);
    let solution = fill(&problem);
    let is_full = |id: &LinkId| fits(problem.links()[id.index()].capacity, solution.links[id.index()].load);
    let pairs = problem.demands().iter().zip(&solution.demands);
    let short: Vec<_> = pairs.filter(|(demand, routing)| !fits(demand.rate.unwrap(), routing.rate)).collect();
    assert!(!short.is_empty());
    assert!(short.iter().flat_map(|(_, routing)| &routing.paths).all(|path| path.links.iter().any(is_full)));
}
