//! The last steps of a baseline that returns a flow: making it fit, and stating it for verification.

use anyhow::{Result, ensure};
use flowbound::{LinkId, LinkUse, Path, Problem, Routing, Solution, Status};
use flowbound_model::{measure, splits};

/// The same paths at `factor` times their rates, less those that then carry nothing.
pub fn rescaled(paths: &[Path], factor: f64) -> Routing {
    let scale = |path: &Path| Path::new(factor * path.rate, path.delay, path.links.clone());
    Routing::new(paths.iter().map(scale).filter(|path| path.rate > 0.0).collect())
}

/// Scales each demand down by its worst link's overload, and to its own rate. Its split stays as it is.
pub fn scaled_to_fit(problem: &Problem, flow: &[Routing]) -> Vec<Routing> {
    let loads = measure::loads(problem, flow);
    let share_that_fits =
        |id: &LinkId| problem.usable_capacity(&problem.links()[id.index()]) / loads[id.index()];
    let fitted = problem.demands().iter().zip(flow).map(|(demand, routing)| {
        let of_links = routing.paths.iter().flat_map(|path| &path.links).map(share_that_fits);
        let of_rate = demand.rate.map(|rate| rate / routing.rate);
        rescaled(&routing.paths, of_links.chain(of_rate).fold(1.0, f64::min))
    });
    fitted.collect()
}

/// A solution that claims the flow's value and that it meets every limit, but no bound.
pub fn solution(problem: &Problem, mut flow: Vec<Routing>) -> Result<Solution> {
    ensure!(measure::meets_limits(problem, &flow), super::NO_FLOW);
    splits::count_steps(problem, &mut flow);
    let usage = |load| {
        let mut usage = LinkUse::default();
        usage.load = load;
        usage
    };
    let mut solution = Solution::default();
    solution.status = Status::Feasible;
    solution.objective = problem.objective();
    solution.value = Some(measure::value(problem, &flow));
    solution.links = measure::loads(problem, &flow).into_iter().map(usage).collect();
    solution.demands = flow;
    Ok(solution)
}
