//! Many solves under one clock, and the table, CSV, JSON and charts that come of them.

mod files;
mod measure;
mod row;

use flowbound::{Algorithm, Error, Options, Problem, Progress, Relaxation, Solution, Solver};

pub use self::measure::Measure;
pub use self::row::Row;
use crate::args::SolverArgs;
use crate::clock::Clock;
use crate::exit::Result;
use crate::progress::ProgressView;
use crate::signals;

const PASS_FAMILY: [Algorithm; 3] = [Algorithm::Pass, Algorithm::PassM, Algorithm::PassT];

type Attempt<T> = std::result::Result<T, Error>;

/// Runs some algorithms on one problem after another. Each solve gets an equal share of the time left.
pub struct Trials<'a> {
    args: &'a SolverArgs,
    algorithms: Vec<Algorithm>,
    clock: Clock,
    solves_left: usize,
}

impl<'a> Trials<'a> {
    /// `runs` is how many shares of the time [`run`](Self::run) may be asked for.
    pub fn new(args: &'a SolverArgs, wanted: &[Algorithm], runs: usize, clock: Clock) -> Self {
        let mut algorithms = Vec::new();
        for algorithm in wanted {
            if !algorithms.contains(algorithm) {
                algorithms.push(*algorithm);
            }
        }
        let alone = algorithms.iter().filter(|it| !PASS_FAMILY.contains(it)).count();
        let solves = alone + usize::from(alone < algorithms.len());
        Self { args, algorithms, clock, solves_left: runs * solves }
    }

    pub fn must_stop(&self) -> bool {
        self.clock.has_run_out() || signals::was_interrupted()
    }

    /// For each epsilon, a row per algorithm. All of them come from one solve per algorithm, and one for
    /// the whole PASS family. Later epsilons are left out once the trials must stop.
    pub fn run(&mut self, problem: &Problem, epsilons: &[f64], label: &str) -> Result<Vec<Vec<Row>>> {
        // The quickest go first, to pass the time that they do not need on to the others.
        let mut solved = Vec::new();
        if self.algorithms.contains(&Algorithm::Greedy) {
            solved.push(self.solve_alone(problem, Algorithm::Greedy, label)?);
        }
        let is_needed = self.algorithms.iter().any(|it| PASS_FAMILY.contains(it));
        let relaxation = is_needed.then(|| self.relax(problem, label));
        for algorithm in self.algorithms.clone() {
            match (algorithm, &relaxation) {
                (Algorithm::Greedy | Algorithm::Pass, _) => {}
                (Algorithm::PassM | Algorithm::PassT, Some(relaxation)) => {
                    solved.push(trim(problem, relaxation, algorithm, self.args.epsilon)?);
                }
                _ => solved.push(self.solve_alone(problem, algorithm, label)?),
            }
        }
        // Of all the rows, only that of PASS depends on epsilon.
        let mut grid = Vec::new();
        for &epsilon in epsilons {
            let mut rows = solved.clone();
            if let Some(relaxation) =
                relaxation.as_ref().filter(|_| self.algorithms.contains(&Algorithm::Pass))
            {
                rows.push(trim(problem, relaxation, Algorithm::Pass, epsilon)?);
            }
            rows.sort_by_key(|row| self.algorithms.iter().position(|it| *it == row.algorithm));
            grid.push(rows);
            if self.must_stop() {
                break;
            }
        }
        Ok(grid)
    }

    fn relax<'p>(&mut self, problem: &'p Problem, label: &str) -> Attempt<Relaxation<'p>> {
        let task = format!("the relaxation{label}");
        self.next_solve(&task, |options, show| Relaxation::solve(problem, &options, show))
    }

    fn solve_alone(&mut self, problem: &Problem, algorithm: Algorithm, label: &str) -> Result<Row> {
        let solution = self.next_solve(&format!("{algorithm}{label}"), |options, show| {
            Solver::new(problem.clone(), options.with_algorithm(algorithm)).solve_with_progress(show)
        });
        row(problem, algorithm, solution)
    }

    fn next_solve<T>(&mut self, task: &str, solve: impl FnOnce(Options, &dyn Fn(&Progress)) -> T) -> T {
        let options = self.args.options_for_next(self.solves_left, self.clock);
        self.solves_left = self.solves_left.saturating_sub(1);
        let view = ProgressView::new(task, self.args.verbose);
        solve(options, &|progress| view.show(progress))
    }
}

fn trim(
    problem: &Problem,
    relaxation: &Attempt<Relaxation<'_>>,
    algorithm: Algorithm,
    epsilon: f64,
) -> Result<Row> {
    row(
        problem,
        algorithm,
        relaxation.as_ref().map_err(Error::clone).and_then(|it| it.trim(algorithm, epsilon)),
    )
}

/// A numerical failure is a row too, as is a problem that the PASS family refuses, so that neither costs the others.
fn row(problem: &Problem, algorithm: Algorithm, solution: Attempt<Solution>) -> Result<Row> {
    let reason = match solution {
        Err(Error::Numerical(reason)) => reason,
        Err(Error::Options(reason)) if PASS_FAMILY.contains(&algorithm) => reason,
        other => return Ok(Row::new(problem, &other?)),
    };
    let mut nothing = Solution::default();
    (nothing.algorithm, nothing.reason) = (algorithm, Some(reason));
    Ok(Row::new(problem, &nothing))
}
