//! The verifier catches a real answer once it is doctored.

use flowbound::{Algorithm, Objective, Options, Problem, Solution, Status, verify};
use flowbound_oracle::{Dice, optimum, random_problem};

use crate::networks::{datacentres, grid, sketch, with_demands, with_objective};
use crate::support::*;

fn is_caught(problem: &Problem, solution: &Solution, doctor: impl FnOnce(&mut Solution)) -> bool {
    let mut doctored = solution.clone();
    doctor(&mut doctored);
    !verify(problem, &doctored).holds()
}

#[test]
fn a_doctored_rate_or_value_is_caught() {
    for_seeds(100, |seed| {
        let problem = random_problem(seed);
        let solution = exact(&problem);
        let Some(value) = solution.value.filter(|value| value.is_finite()) else { return };
        assert!(is_caught(&problem, &solution, |s| s.value = Some(value + slack(value))));
        assert!(is_caught(&problem, &solution, |s| s.value = Some(value - slack(value))));
        for index in (0..solution.demands.len()).filter(|&index| solution.demands[index].rate > 0.0) {
            assert!(is_caught(&problem, &solution, |s| s.demands[index].paths[0].rate +=
                s.demands[index].rate * 1e-5));
        }
    });
}

#[test]
fn a_doctored_price_list_is_caught() {
    let throughput = grid(5, [6, 6], 80);
    let unlimited = with_demands(&throughput, |_, demand| demand.rate = None);
    let others = [
        with_objective(&unlimited, Objective::WorstThroughput),
        with_objective(&throughput, Objective::Congestion),
    ];
    let worst_delay = datacentres(Objective::WorstDelay, |demand| demand.with_rate(230.0));
    let delay = with_objective(&worst_delay, Objective::Delay);
    let overloaded = datacentres(Objective::Delay, |demand| demand.with_rate(240.0));
    for problem in others.into_iter().chain([throughput, worst_delay, delay, overloaded]) {
        let solution = exact(&problem);
        assert!(is_caught(&problem, &solution, |s| s.links.iter_mut().for_each(|link| link.price = 0.0)));
        assert!(is_caught(&problem, &solution, |s| {
            let mut prices: Vec<_> = s.links.iter().map(|link| link.price).collect();
            prices.rotate_left(1);
            s.links.iter_mut().zip(prices).for_each(|(link, price)| link.price = price);
        }));
    }
}

#[test]
fn no_prices_make_the_verifier_accept_a_false_bound_or_a_false_infeasibility() {
    for_seeds(300, |seed| {
        let (problem, mut dice) = (random_problem(seed), Dice::new(seed));
        let Some(truth) = optimum(&problem).unwrap().filter(|truth| truth.is_finite()) else { return };
        let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
        let mut claim = Solution::default();
        (claim.objective, claim.links) = (problem.objective(), exact(&problem).links);
        claim.links.iter_mut().for_each(|link| link.load = 0.0);
        for _ in 0..10 {
            assert!(is_caught(&problem, &claim, |s| s.bound = Some(truth - sign * slack(truth))));
            assert!(is_caught(&problem, &claim, |s| (s.status, s.reason) =
                (Status::Infeasible, Some("full".into()))));
            let link = dice.below(claim.links.len());
            claim.links[link].price = dice.pick(&[0.0, 0.1, 1.0, 30.0, 1e6]) * dice.between(0.5, 1.5);
        }
    });
}

#[test]
fn a_bound_that_rests_on_branching_says_how_much_the_prices_prove() {
    let problem = datacentres(Objective::Delay, |demand| demand.with_rate(230.0));
    let (solution, relaxed) = (exact(&problem), solved(&problem, &precise(Algorithm::PassT)));
    let verdict = verify(&problem, &solution);
    assert_matches(solution.bound, Some(440.0));
    assert_matches(verdict.proved_bound(), relaxed.relaxation);
    assert!(verdict.notes().iter().any(|note| note.contains("branching")), "{verdict:?}");
}

#[test]
fn a_price_under_congestion_is_what_a_unit_of_capacity_takes_off_it() {
    let problem =
        sketch(Objective::Congestion, &[("A", "B", 100.0, 1.0)], &[("A", "B", &|it| it.with_rate(20.0))]);
    for strategy in STRATEGIES {
        assert_near(solved(&problem, &Options::new().with_strategy(strategy)).links[0].price, 0.002, 1e-4);
    }
}
