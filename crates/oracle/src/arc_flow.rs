//! The textbook LP, with a variable for each demand on each link.

use std::time::{Duration, Instant};

use flowbound_model::{LinkId, Problem};

use crate::lp::{Answer, Lp, Sum};
use crate::program::Program;

/// HiGHS's own default: this LP is also a baseline, and a tighter one would slow it unfairly.
const TOLERANCE: f64 = 1e-7;

/// The optimum of the average-delay problem, by arc flows. It takes one LP where all terms are linear.
/// Arc flows cannot count hops or paths, so it heeds only `avoid` and `max_utilisation` among the rules.
///
/// # Errors
/// The time limit, which includes building the LP, struck; or HiGHS failed.
pub fn arc_flow(problem: &Problem, time_limit: Option<Duration>) -> Answer {
    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let mut program = Program::new(problem, Lp::new(TOLERANCE, deadline));
    for (index, demand) in problem.demands().iter().enumerate() {
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(crate::Failure::TimeLimit);
        }
        let mut balances = vec![Sum::new(); problem.nodes().len()];
        balances[demand.from.index()].push((program.rates[index], 1.0));
        balances[demand.to.index()].push((program.rates[index], -1.0));
        for (position, link) in problem.links().iter().enumerate() {
            let may_leave = link.from == demand.from || problem.nodes()[link.from.index()].transit;
            let is_loop = link.from == link.to || link.to == demand.from || link.from == demand.to;
            if link.capacity > 0.0 && may_leave && !is_loop && !demand.avoids(link) {
                let flow = program.flow(index, &[LinkId::new(position)]);
                balances[link.from.index()].push((flow, -1.0));
                balances[link.to.index()].push((flow, 1.0));
            }
        }
        for balance in balances {
            program.lp.zero(balance);
        }
    }
    program.solve()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Failure, random_problem, relaxation};

    #[test]
    fn arc_flows_agree_with_listed_paths() {
        for seed in 0..200 {
            let problem = random_problem(seed);
            match (arc_flow(&problem, None).unwrap(), relaxation(&problem).unwrap()) {
                (Some(arcs), Some(paths)) if arcs.is_finite() => {
                    assert!(
                        (arcs - paths).abs() <= 1e-5 * paths.abs().max(1.0),
                        "seed {seed}: {arcs} {paths}"
                    );
                }
                (arcs, paths) => assert_eq!(arcs, paths, "seed {seed}"),
            }
        }
    }

    #[test]
    fn a_time_limit_is_reported_as_such() {
        assert_eq!(arc_flow(&random_problem(1), Some(Duration::ZERO)), Err(Failure::TimeLimit));
    }
}
