//! Seeded problems that are small enough to solve by listing paths, and full of awkward cases.

use flowbound_model::{Demand, DemandId, Link, Node, NodeId, Objective, Penalty, Problem, Utility};

use crate::{Dice, simple_paths};

/// Few values, so that paths tie.
const WHOLE_DELAYS: [f64; 8] = [0.0, 1.0, 2.0, 3.0, 4.0, 7.0, 12.0, 20.0];
const WEIGHTS: [f64; 6] = [1.0, 1.0, 1.0, 0.25, 2.0, 5.5];
/// Why building cannot fail.
const SOUND: &str = "every figure is drawn from a valid range";

/// A problem of 3 to 7 nodes and 1 to 4 demands, under its seed's [`objective_of`].
///
/// Over many seeds it has every curve, parallel links, zero delays, capacities, rates and weights,
/// nodes without transit, unreachable pairs and unlimited rates. About a quarter are infeasible.
pub fn random_problem(seed: u64) -> Problem {
    random_problem_for(seed, objective_of(seed))
}

/// One of the first five objectives, in turn. A new one must not change the problem that a seed names.
pub fn objective_of(seed: u64) -> Objective {
    Objective::ALL[(seed % 5) as usize]
}

/// Like [`random_problem`], for one objective.
pub fn random_problem_for(seed: u64, objective: Objective) -> Problem {
    let mut problem = random_linear_problem(seed, objective);
    let mut dice = Dice::new(!seed);
    for index in 0..problem.demands().len() {
        let curves = (utility(&mut dice), penalty(&mut dice));
        let bend = |demand: &mut Demand| (demand.utility, demand.penalty) = curves;
        problem.update_demand(DemandId::new(index), bend).expect(SOUND);
    }
    problem
}

/// Like [`random_problem_for`], with linear utilities and penalties.
pub fn random_linear_problem(seed: u64, objective: Objective) -> Problem {
    let mut dice = Dice::new(seed);
    let mut builder = Problem::builder();
    let whole = dice.chance(0.6);
    let nodes: Vec<NodeId> = (0..3 + dice.below(5))
        .map(|index| builder.add_node(Node::new(format!("n{index}")).with_transit(dice.chance(0.92))))
        .collect();
    let mut ends: Vec<_> = (1..nodes.len()).map(|index| (nodes[index], nodes[dice.below(index)])).collect();
    ends.extend((0..2 + dice.below(6)).map(|_| pair(&mut dice, &nodes)));
    for (from, to) in ends {
        let capacity = if dice.chance(0.07) { 0.0 } else { figure(&mut dice, whole, 2.0, 20.0) };
        let delay = if whole { dice.pick(&WHOLE_DELAYS) } else { dice.between(0.1, 20.0) };
        if dice.chance(0.8) {
            builder.add_duplex_link(Link::new(from, to, capacity, delay));
        } else {
            builder.add_link(Link::new(from, to, capacity, delay));
        }
    }
    let network = builder.objective(objective).clone().build().expect(SOUND);
    for _ in 0..1 + dice.below(4) {
        let (from, to) = pair(&mut dice, &nodes);
        let mut demand = Demand::new(from, to);
        demand.weight = if dice.chance(0.02) { 0.0 } else { dice.pick(&WEIGHTS) };
        (demand.rate, demand.min_rate) = rates(&mut dice, whole, objective);
        demand.max_delay = delay_limit(&mut dice, &network, &demand);
        builder.add_demand(demand);
    }
    builder.build().expect(SOUND)
}

fn pair(dice: &mut Dice, nodes: &[NodeId]) -> (NodeId, NodeId) {
    let first = dice.below(nodes.len());
    (nodes[first], nodes[(first + 1 + dice.below(nodes.len() - 1)) % nodes.len()])
}

fn figure(dice: &mut Dice, whole: bool, low: f64, high: f64) -> f64 {
    let figure = dice.between(low, high);
    if whole { figure.round() } else { figure }
}

/// A `rate` and a `min_rate`.
fn rates(dice: &mut Dice, whole: bool, objective: Objective) -> (Option<f64>, Option<f64>) {
    let maximised = objective.is_maximised();
    let need =
        if dice.chance(0.03) { 0.0 } else { figure(dice, whole, 1.0, if maximised { 7.0 } else { 13.0 }) };
    let offer = need + figure(dice, whole, 0.0, 25.0);
    match (maximised, dice.below(6)) {
        (_, 0) => (Some(offer), Some(need)),
        (_, 1) => (None, Some(need)),
        (true, 2 | 3) => (None, None),
        (true, _) => (Some(offer), None),
        (false, _) => (Some(need), None),
    }
}

/// Limits sit on a path's own delay or between two, where hard and average limits differ.
fn delay_limit(dice: &mut Dice, network: &Problem, demand: &Demand) -> Option<f64> {
    let routes = simple_paths(network, demand.from, demand.to);
    let Some(fastest) = routes.first() else { return dice.chance(0.5).then_some(10.0) };
    match dice.below(20) {
        0 => Some(0.9 * fastest.delay),
        1..=5 => Some(routes[dice.below(routes.len().min(4))].delay),
        6..=13 => Some(fastest.delay + dice.between(0.0, 15.0)),
        _ => None,
    }
}

fn utility(dice: &mut Dice) -> Utility {
    match dice.below(8) {
        0 => Utility::Log { scale: dice.pick(&[0.5, 3.0, 20.0]) },
        1 | 2 => Utility::Alpha { alpha: dice.pick(&[0.0, 0.5, 1.0, 1.0, 2.0]) },
        3 => Utility::Piecewise([(0.0, 0.0), (4.0, 12.0), (9.0, 17.0), (15.0, 18.5)].into()),
        4 => Utility::Piecewise([(0.0, dice.pick(&[-3.0, 0.0, 2.0])), (dice.pick(&[3.0, 11.0]), 9.0)].into()),
        _ => Utility::Linear,
    }
}

fn penalty(dice: &mut Dice) -> Penalty {
    match dice.below(7) {
        0 | 1 => Penalty::Power { exponent: dice.pick(&[1.0, 1.5, 2.0, 3.0]) },
        2 => Penalty::Piecewise([(0.0, 3.0), (8.0, 3.0), (16.0, 5.0)].into()),
        3 => Penalty::Piecewise([(0.0, 0.0), (4.0, dice.pick(&[0.0, 2.0])), (9.0, 8.0), (15.0, 30.0)].into()),
        _ => Penalty::Linear,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{optimum, relaxation};

    #[test]
    fn the_problems_mix_infeasible_ones_with_ones_that_averaging_changes() {
        let (mut infeasible, mut changed) = (0, 0);
        for problem in (0..200).map(random_problem) {
            match (optimum(&problem).unwrap(), relaxation(&problem).unwrap()) {
                (None, _) => infeasible += 1,
                (Some(hard), Some(average)) => changed += usize::from((hard - average).abs() > 1e-3),
                (Some(_), None) => panic!("a flow within the hard limits is within the average ones"),
            }
        }
        assert!((30..=70).contains(&infeasible) && changed >= 30, "{infeasible} {changed}");
    }
}
