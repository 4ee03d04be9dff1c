//! Solutions worked out on paper, then doctored.

mod bounds;
mod classes;
mod flows;
mod rules;
mod splitting;

use flowbound_model::measure::{GapScale, loads, value};

use super::verify;
use crate::{
    Algorithm, Demand, Link, LinkId, LinkUse, Node, Objective, Path, Problem, Routing, Solution, Status,
    Utility,
};

/// Link 0: 10 Mbit/s from A to B in 1 ms.
const FAST: &[usize] = &[0];
/// Links 1 and 2: 10 Mbit/s from A to B by M in 9 ms. Link 2 has the tag "sea".
const SLOW: &[usize] = &[1, 2];
/// Links 3 and 4: from A to B in no time, by a node without transit.
const BY_STUB: &[usize] = &[3, 4];
/// Link 5: from A to B in no time, with no capacity. Link 6 leads from M back to A.
const DEAD: &[usize] = &[5];

fn problem(objective: Objective, shapes: &[&dyn Fn(Demand) -> Demand]) -> Problem {
    let mut builder = Problem::builder();
    let [a, b, m] = ["A", "B", "M"].map(|name| builder.node(name));
    let stub = builder.objective(objective).add_node(Node::new("S").with_transit(false));
    for (from, to, capacity, delay) in [
        (a, b, 10, 1),
        (a, m, 10, 4),
        (m, b, 50, 5),
        (a, stub, 9, 0),
        (stub, b, 9, 0),
        (a, b, 0, 0),
        (m, a, 9, 0),
    ] {
        let tags = ((from, to) == (m, b)).then_some("sea");
        builder.add_link(Link::new(from, to, capacity.into(), delay.into()).with_tags(tags));
    }
    for shape in shapes {
        builder.add_demand(shape(Demand::new(a, b)));
    }
    builder.build().unwrap()
}

/// A solution whose figures agree with its paths. `prices` are those of links 0 and 1.
fn solution(problem: &Problem, flow: &[&[(f64, &[usize])]], prices: [f64; 2], bound: f64) -> Solution {
    let path = |&(rate, links): &(f64, &[usize])| {
        let delay = links.iter().map(|&link| problem.links()[link].delay).sum();
        Path::new(rate, delay, links.iter().map(|&link| LinkId::new(link)).collect())
    };
    let mut solution = Solution::default();
    solution.demands = flow.iter().map(|paths| Routing::new(paths.iter().map(path).collect())).collect();
    for (index, load) in loads(problem, &solution.demands).into_iter().enumerate() {
        let mut link = LinkUse::default();
        (link.load, link.price) = (load, prices.get(index).copied().unwrap_or(0.0));
        solution.links.push(link);
    }
    let value = value(problem, &solution.demands);
    let gap = GapScale::of(problem).gap(value, bound);
    (solution.objective, solution.value, solution.bound, solution.gap) =
        (problem.objective(), Some(value), Some(bound), Some(gap));
    solution.status = if gap < 1e-9 { Status::Optimal } else { Status::Feasible };
    solution
}

/// The urgent demand fills the fast link at 3 for each Mbit/s; the other takes the slow one at 1.
fn two_classes() -> (Problem, Solution) {
    let problem = problem(Objective::Throughput, &[&|d| d.with_weight(3.0).with_max_delay(5.0), &|d| d]);
    let solution = solution(&problem, &[&[(10.0, FAST)], &[(10.0, SLOW)]], [3.0, 1.0], 40.0);
    (problem, solution)
}

#[track_caller]
fn assert_holds(problem: &Problem, solution: &Solution) {
    let verdict = verify(problem, solution);
    assert!(verdict.holds(), "{:#?}", verdict.faults());
}

#[track_caller]
fn assert_fault(problem: &Problem, solution: &Solution, words: &str) {
    let verdict = verify(problem, solution);
    assert!(verdict.faults().iter().any(|fault| fault.contains(words)), "no {words:?} in {verdict:#?}");
    assert!(!verdict.holds());
}

fn edited(solution: &Solution, edit: impl FnOnce(&mut Solution)) -> Solution {
    let mut solution = solution.clone();
    edit(&mut solution);
    solution
}

/// The prices prove `bound` and nothing stronger.
#[track_caller]
fn assert_proves(problem: &Problem, solution: &Solution, bound: f64) {
    let claiming =
        |bound| edited(solution, |s| (s.bound, s.gap, s.status) = (Some(bound), None, Status::Feasible));
    assert_holds(problem, &claiming(bound));
    let step = if problem.objective().is_maximised() { -1e-6 } else { 1e-6 };
    let bolder = claiming(bound + step * bound.abs());
    assert_fault(problem, &bolder, "the link prices prove only");
    let proved = verify(problem, &bolder).proved_bound().unwrap();
    assert!((proved - bound).abs() <= 2e-4 * bound.abs(), "{proved}");
}

fn infeasible(problem: &Problem, prices: [f64; 2]) -> Solution {
    edited(&solution(problem, &[], prices, 0.0), |s| {
        (s.status, s.value, s.bound, s.gap) = (Status::Infeasible, None, None, None);
        s.reason = Some("too much traffic".into());
    })
}
