//! `max_paths` and `split_steps`.

use super::*;

fn with_steps(solution: &Solution, steps: &[Option<u32>]) -> Solution {
    edited(solution, |s| {
        s.demands[0].paths.iter_mut().zip(steps).for_each(|(path, steps)| path.steps = *steps)
    })
}

#[test]
fn no_algorithm_may_use_too_many_paths_or_one_twice() {
    let [one, two] = [1, 2].map(|most| problem(Objective::Throughput, &[&|d| d.with_max_paths(most)]));
    for algorithm in [Algorithm::Exact, Algorithm::Greedy, Algorithm::PassT] {
        let with = |second| {
            edited(&solution(&two, &[&[(3.0, FAST), (1.0, second)]], [1.0; 2], 20.0), |s| {
                s.algorithm = algorithm
            })
        };
        assert_holds(&two, &with(SLOW));
        assert_fault(&one, &with(SLOW), "it has 2 paths, above its max_paths of 1");
        assert_fault(&two, &with(FAST), "paths 0 and 1 are the same path");
    }
}

#[test]
fn steps_are_whole_add_up_and_match_the_rates() {
    let free = problem(Objective::Throughput, &[&|d| d, &|d| d]);
    let mut stepped = free.clone();
    stepped.set_split_steps(Some(4)).unwrap();
    let flow = solution(&free, &[&[(4.5, FAST), (1.5, SLOW)], &[]], [1.0; 2], 20.0);
    assert_holds(&stepped, &with_steps(&flow, &[Some(3), Some(1)]));
    assert_fault(&free, &with_steps(&flow, &[None, Some(1)]), "path 1 states steps, but");
    for (steps, words) in [
        ([None, None], "path 0 must state steps"),
        ([Some(0), Some(4)], "path 0 must state steps of 1 or more"),
        ([Some(6), Some(2)], "add up to 8, not to the split_steps of 4"),
        ([Some(u32::MAX), Some(5)], "add up to 4294967300"),
        ([Some(2), Some(2)], "path 0 carries 4.5 Mbit/s, but 2 of 4 steps are 3"),
    ] {
        assert_fault(&stepped, &with_steps(&flow, &steps), words);
    }
}

#[test]
fn only_exact_under_a_limit_on_splitting_may_rest_a_bound_on_branching() {
    let unsplit = problem(Objective::Throughput, &[&|d| d.with_max_paths(1)]);
    let unproved = solution(&unsplit, &[&[(10.0, FAST)]], [1.0; 2], 10.0);
    assert_fault(&unsplit, &unproved, "prove only 20");
    let branched = edited(&unproved, |s| s.price_bound = Some(20.0));
    let verdict = verify(&unsplit, &branched);
    assert_eq!((verdict.holds(), verdict.proved_bound()), (true, Some(20.0)));
    assert!(verdict.notes()[0].contains("the rest of the stated 10 rests on branching"));
    assert_fault(&unsplit, &edited(&branched, |s| s.price_bound = Some(19.0)), "price_bound is stated as 19");
    assert_fault(&unsplit, &edited(&branched, |s| s.algorithm = Algorithm::Greedy), "bound is stated as 10");
    assert_fault(&problem(Objective::Throughput, &[&|d| d]), &branched, "bound is stated as 10");
}

#[test]
fn an_infeasibility_that_rests_on_branching_is_noted_as_unproved() {
    let unsplit = problem(Objective::TotalDelay, &[&|d| d.with_rate(12.0).with_max_paths(1)]);
    let unproved = infeasible(&unsplit, [8.0, 0.0]);
    assert_fault(&unsplit, &unproved, "do not prove that capacity is short");
    let branched = edited(&unproved, |s| s.price_bound = Some(28.0));
    let verdict = verify(&unsplit, &branched);
    assert_eq!((verdict.holds(), verdict.proved_bound()), (true, Some(28.0)));
    assert!(verdict.notes()[0].contains("do not prove infeasibility"));
    assert_fault(&unsplit, &edited(&branched, |s| s.price_bound = Some(29.0)), "prove only 28");
    assert_fault(&unsplit, &edited(&branched, |s| s.algorithm = Algorithm::Greedy), "do not prove");
    assert_fault(&problem(Objective::TotalDelay, &[&|d| d.with_rate(12.0)]), &branched, "do not prove");
}
