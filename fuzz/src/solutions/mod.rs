//! `verify` takes any solution without a panic, and whatever it accepts is true.
//!
//! An input that starts with `{` is a solution file for `problem.json` or `policies.json` in `seeds/json`.
//! Mutated text is seldom consistent enough to reach the verifier's proofs, so any other input draws a
//! problem and a forgery.

mod forgery;

use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use flowbound::io::{
    ReadOptions, read_problem_from, read_solution_from, read_warm_start_from, write_links_csv,
    write_paths_csv,
};
use flowbound::{Demand, Objective, Problem, Routing, Solution, Status, verify};
use flowbound_model::measure;
use flowbound_model::tolerance::fits;
use flowbound_oracle::{Answer, Route, permitted_paths, simple_paths};

use crate::draw::Draw;
use crate::files::{Shown, assert_printable, reopened};
use crate::problems::SMALL;
use crate::truth::{assert_possible, claims_every_limit, class_slack, optimum, reachable_by_classes, slack};

/// Each of the files' problems under each objective, with its optimum.
static KNOWN: LazyLock<[Vec<(Problem, Answer)>; 2]> = LazyLock::new(|| {
    [&include_bytes!("../../seeds/json/problem.json")[..], include_bytes!("../../seeds/json/policies.json")]
        .map(|file| {
            let mut problem = read_problem_from("seed", file, &ReadOptions::new()).expect("a seed").problem;
            let solve = |&objective| {
                problem.set_objective(objective);
                (problem.clone(), optimum(&problem))
            };
            Objective::ALL.iter().map(solve).collect()
        })
});

/// A solution that may be false in any way.
#[derive(Debug)]
pub struct Case(Kind);

#[derive(Debug)]
enum Kind {
    File(Vec<u8>),
    Forgery(Shown, Box<Solution>),
}

impl<'bytes> Arbitrary<'bytes> for Case {
    fn arbitrary(bytes: &mut Unstructured<'bytes>) -> arbitrary::Result<Self> {
        if bytes.peek_bytes(1) == Some(b"{") {
            return Ok(Self(Kind::File(bytes.bytes(bytes.len())?.to_vec())));
        }
        let mut draw = Draw::new(bytes);
        let problem = draw.problem(SMALL);
        let forgery = draw.forgery(&problem);
        Ok(Self(Kind::Forgery(Shown(problem), Box::new(forgery))))
    }
}

impl Case {
    /// Returns whether the verifier accepted the solution.
    pub fn check(&self) -> bool {
        match &self.0 {
            Kind::File(file) => KNOWN.each_ref().map(|known| check_file(file, known)).contains(&true),
            Kind::Forgery(Shown(problem), solution) => judge(problem, solution, || optimum(problem)),
        }
    }
}

fn check_file(file: &[u8], known: &[(Problem, Answer)]) -> bool {
    let (network, _) = &known[0];
    match read_warm_start_from("solution", file, network) {
        // The plan in service may break a path rule, and its traffic then counts as moved.
        Ok(start) => {
            assert_routes(network, &start.solution.demands, |it| simple_paths(network, it.from, it.to))
        }
        Err(error) => assert_printable(&error.to_string()),
    }
    let read = read_solution_from("solution", file, network);
    let Ok(solution) = read.inspect_err(|error| assert_printable(&error.to_string())) else { return false };
    let (problem, optimum) =
        known.iter().find(|(problem, _)| problem.objective() == solution.objective).expect("all are listed");
    let holds = judge(problem, &solution, || optimum.clone());
    if holds {
        assert!(
            verify(problem, &reopened(problem, &solution)).holds(),
            "a true solution is false in its file"
        );
        write_paths_csv(problem, &solution, std::io::sink()).expect("a true solution fits its problem");
        write_links_csv(problem, &solution, std::io::sink()).expect("a true solution fits its problem");
    }
    holds
}

fn judge(problem: &Problem, solution: &Solution, optimum: impl FnOnce() -> Answer) -> bool {
    let verdict = verify(problem, solution);
    verdict.faults().iter().chain(verdict.notes()).for_each(|sentence| assert_printable(sentence));
    if !verdict.holds() {
        return false;
    }
    if solution.status.has_flow() {
        assert_true_flow(problem, solution);
    }
    // Only branching proves anything beyond a `price_bound`, and the verdict says so in a note.
    let is_unproved = verdict.notes().iter().any(|note| note.contains("rests on branching"));
    let mut proved = solution.clone();
    if is_unproved {
        proved.bound = None;
        proved.classes.iter_mut().for_each(|class| class.bound = class.price_bound);
        if proved.status == Status::Infeasible {
            proved.status = Status::Unknown;
        }
    }
    if let Ok(optimum) = optimum() {
        for bound in [proved.bound, proved.price_bound, verdict.proved_bound()] {
            assert_possible(problem, &proved, bound, optimum);
        }
    }
    if claims_every_limit(solution) {
        assert_true_classes(problem, &proved);
    }
    true
}

fn assert_true_classes(problem: &Problem, solution: &Solution) {
    let truths = reachable_by_classes(problem);
    for (turn, (class, &truth)) in solution.classes.iter().zip(&truths).enumerate() {
        let least = truth - class_slack(truth, &truths[..turn]);
        assert!(class.bound.is_none_or(|bound| bound >= least), "{truth} beats the bound of {class:?}");
    }
}

fn assert_routes(problem: &Problem, flow: &[Routing], routes: impl Fn(&Demand) -> Vec<Route>) {
    for (demand, routing) in problem.demands().iter().zip(flow) {
        let routes = routes(demand);
        for path in &routing.paths {
            let is_route = routes.iter().any(|route| route.links == path.links);
            assert!(is_route && path.rate > 0.0, "a path that is no route is accepted: {path:?}");
        }
    }
}

/// Adds the flow up again from its links and rates alone.
fn assert_true_flow(problem: &Problem, solution: &Solution) {
    assert_routes(problem, &solution.demands, |demand| permitted_paths(problem, demand));
    let mut flow = solution.demands.clone();
    for (demand, routing) in problem.demands().iter().zip(&mut flow) {
        for path in &mut routing.paths {
            path.delay = path.links.iter().map(|link| problem.links()[link.index()].delay).sum();
        }
        *routing = Routing::new(std::mem::take(&mut routing.paths));
        assert!(demand.rate.is_none_or(|rate| fits(routing.rate, rate)), "too high a rate is accepted");
        let most_paths = demand.max_paths.unwrap_or(u32::MAX) as usize;
        assert!(routing.paths.len() <= most_paths, "too many paths are accepted");
        if let Some(whole) = problem.split_steps() {
            let mut steps = routing.paths.iter().map(|path| path.rate / routing.rate * f64::from(whole));
            assert!(steps.all(|it| (it - it.round()).abs() <= slack(it)), "a part of a step is accepted");
        }
    }
    let loads = measure::loads(problem, &flow);
    let has_room =
        problem.links().iter().zip(loads).all(|(link, load)| fits(load, problem.usable_capacity(link)));
    assert!(has_room || problem.objective() == Objective::Congestion, "an overload is accepted");
    assert_eq!(
        measure::meets_limits(problem, &flow),
        claims_every_limit(solution),
        "a false status is accepted"
    );
    let value = measure::value(problem, &flow);
    let is_true = |stated: f64| stated == value || (stated - value).abs() <= slack(value);
    assert!(
        solution.value.map_or(value.is_infinite(), is_true),
        "{:?} is accepted for {value}",
        solution.value
    );
}
