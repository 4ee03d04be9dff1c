//! The paper's network, and every algorithm's answer on a variant of it.

use flowbound::io::{ReadOptions, read_problem_from};
use flowbound::{Algorithm, Demand, DemandId, Objective, Options, Problem, Relaxation, Solution};

use crate::exit::Result;

/// The paper's epsilon wherever it does not vary it.
pub const EPSILON: f64 = 0.03;
/// The paper's delay limit in ms, from the needs of video calls.
pub const DELAY_LIMIT: f64 = 150.0;

pub fn six_datacentres() -> Result<Problem> {
    let file = include_bytes!("six-datacentres.json");
    Ok(read_problem_from("six-datacentres.json", &file[..], &ReadOptions::new())?.problem)
}

/// The network under `objective`, after `edit` has had each demand with its position.
pub fn variant(
    network: &Problem,
    objective: Objective,
    edit: impl Fn(usize, &mut Demand),
) -> Result<Problem> {
    let mut problem = network.clone();
    problem.set_objective(objective);
    for index in 0..problem.demands().len() {
        problem.update_demand(DemandId::new(index), |demand| edit(index, demand))?;
    }
    Ok(problem)
}

/// 0.01 to 0.99, as in the paper's sweeps.
pub fn epsilons() -> Vec<f64> {
    (1..100).map(|hundredths| f64::from(hundredths) / 100.0).collect()
}

/// A solution by each algorithm.
#[derive(Clone)]
pub struct Run(Vec<Solution>);

impl Run {
    pub fn of(problem: &Problem) -> Result<Self> {
        Ok(Self::over(problem, &[EPSILON])?.remove(0))
    }

    /// A run for each epsilon, all from one relaxation.
    pub fn over(problem: &Problem, epsilons: &[f64]) -> Result<Vec<Self>> {
        // The figures are optima, not within a gap of them; and threads cost more than these solves.
        let options = Options::new().with_gap(0.0).with_threads(1);
        let relaxation = Relaxation::solve(problem, &options, |_| {})?;
        let alone = |algorithm| flowbound::solve(problem, &options.clone().with_algorithm(algorithm));
        let (exact, greedy) = (alone(Algorithm::Exact)?, alone(Algorithm::Greedy)?);
        let run = |&epsilon: &f64| {
            let trim = |algorithm| relaxation.trim(algorithm, epsilon);
            let family = [trim(Algorithm::Pass)?, trim(Algorithm::PassM)?, trim(Algorithm::PassT)?];
            Ok(Self([exact.clone()].into_iter().chain(family).chain([greedy.clone()]).collect()))
        };
        epsilons.iter().map(run).collect()
    }

    pub fn by(&self, algorithm: Algorithm) -> Option<&Solution> {
        self.0.iter().find(|solution| solution.algorithm == algorithm)
    }

    /// `None` where the algorithm found no flow.
    pub fn measure(&self, algorithm: Algorithm, measure: impl Fn(&Solution) -> Option<f64>) -> Option<f64> {
        self.by(algorithm).filter(|solution| solution.status.has_flow()).and_then(measure)
    }
}

pub fn value(solution: &Solution) -> Option<f64> {
    solution.value
}
