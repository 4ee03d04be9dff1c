//! `avoid`, `max_hops` and `max_utilisation`.

use super::*;

/// Each rules out the slow path.
const RULES: [(&dyn Fn(Demand) -> Demand, &str); 2] = [
    (&|demand| demand.with_avoid(["sea"]), "crosses link 2 (M -> B), whose tag \"sea\" it must avoid"),
    (&|demand| demand.with_max_hops(1), "has 2 hops, above its max_hops of 1"),
];

#[test]
fn no_algorithm_may_break_a_path_rule() {
    for (rule, words) in RULES {
        let problem = problem(Objective::Throughput, &[rule]);
        for &algorithm in Algorithm::ALL {
            let taking = |links| {
                let solution = solution(&problem, &[&[(10.0, links)]], [1.0; 2], 20.0);
                edited(&solution, |s| (s.algorithm, s.epsilon) = (algorithm, Some(0.5)))
            };
            assert_holds(&problem, &taking(FAST));
            assert_fault(&problem, &taking(SLOW), words);
        }
    }
}

#[test]
fn a_path_that_a_rule_forbids_needs_no_price() {
    for (rule, _) in RULES {
        let (ruled, free) =
            (problem(Objective::Throughput, &[rule]), problem(Objective::Throughput, &[&|d| d]));
        let full = solution(&ruled, &[&[(10.0, FAST)]], [1.0, 0.0], 10.0);
        assert_proves(&ruled, &full, 10.0);
        assert_fault(&free, &full, "the link prices prove only");

        let needy = problem(Objective::Delay, &[&|d| rule(d).with_rate(11.0)]);
        let excuse = infeasible(&needy, [1.0, 0.0]);
        assert_holds(&needy, &excuse);
        assert_fault(&problem(Objective::Delay, &[&|d| d.with_rate(11.0)]), &excuse, "do not prove");
    }
}

#[test]
fn one_demands_rule_does_not_bind_another() {
    for (rule, _) in RULES {
        let problem = problem(Objective::Throughput, &[rule, &|d| d]);
        assert_fault(
            &problem,
            &solution(&problem, &[&[(10.0, FAST)], &[]], [1.0, 0.0], 10.0),
            "prove only 39",
        );
    }
}

#[test]
fn max_utilisation_shrinks_the_loads_and_the_budget_but_not_congestion() {
    let mut problem = problem(Objective::Throughput, &[&|d| d.with_rate(20.0)]);
    problem.set_max_utilisation(0.8).unwrap();
    let carrying =
        |problem: &Problem, rate, bound| solution(problem, &[&[(rate, FAST), (rate, SLOW)]], [1.0; 2], bound);
    assert_proves(&problem, &carrying(&problem, 8.0, 16.0), 16.0);
    assert_fault(&problem, &carrying(&problem, 8.001, 20.0), "over max_utilisation's limit of 8");
    problem.set_objective(Objective::Congestion);
    assert_proves(&problem, &carrying(&problem, 10.0, 1.0), 1.0);
    problem.set_objective(Objective::Delay);
    assert_holds(&problem, &infeasible(&problem, [1.0; 2]));
}
