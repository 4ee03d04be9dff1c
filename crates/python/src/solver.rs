//! The solver that holds a problem through edits, and the PASS family's shared relaxation.

use std::sync::{Mutex, MutexGuard, TryLockError};

use flowbound::{Demand, Link, Options, Progress, Relaxation};
use flowbound_io::find_failures;
use flowbound_report::Sample;
use pyo3::prelude::*;

use crate::columns::{Dict, dict};
use crate::edits::{self, Changes};
use crate::errors::{self, SolverError};
use crate::given::{Given, Taken};
use crate::problem::Problem;
use crate::solution::Solution;
use crate::supervisor::{Ended, Report, Supervisor};

#[pyclass(frozen, module = "flowbound._native")]
pub struct Solver(Mutex<flowbound::Solver>);

impl Solver {
    /// Waiting would hang a progress callback that calls the solver.
    fn hold(&self) -> PyResult<MutexGuard<'_, flowbound::Solver>> {
        match self.0.try_lock() {
            Ok(solver) => Ok(solver),
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(SolverError::new_err(
                "the solver is busy; it takes one call at a time, so give each thread its own",
            )),
        }
    }
}

#[pymethods]
impl Solver {
    #[new]
    fn new(py: Python<'_>, problem: &Problem) -> Self {
        Self(Mutex::new(py.detach(|| flowbound::Solver::new(problem.0.clone(), Options::new()))))
    }

    /// Refuses options that a solve would.
    #[staticmethod]
    fn check(options: &Dict<'_>) -> PyResult<()> {
        Supervisor::new(options).map(drop)
    }

    fn problem(&self) -> PyResult<Problem> {
        Ok(Problem(self.hold()?.problem().clone()))
    }

    /// Of links and of demands.
    fn sizes(&self) -> PyResult<(usize, usize)> {
        self.hold().map(|solver| (solver.problem().links().len(), solver.problem().demands().len()))
    }

    fn update(&self, settings: &Dict<'_>) -> PyResult<()> {
        let mut solver = self.hold()?;
        let problem = solver.problem_mut();
        // An empty problem checks all the settings before any is changed.
        let mut trial = flowbound::Problem::default();
        for target in [&mut trial, problem] {
            for (name, value) in settings {
                set(target, &Given { name: &name.to_string(), value: &value }).map_err(errors::option)?;
            }
        }
        Ok(())
    }

    fn update_links(&self, positions: Vec<usize>, changes: Changes<'_>) -> PyResult<()> {
        edits::apply::<Link>(self.hold()?.problem_mut(), &positions, &changes)
    }

    fn update_demands(&self, positions: Vec<usize>, changes: Changes<'_>) -> PyResult<()> {
        edits::apply::<Demand>(self.hold()?.problem_mut(), &positions, &changes)
    }

    fn fail(&self, names: Vec<String>) -> PyResult<()> {
        let mut solver = self.hold()?;
        let failures = find_failures(solver.problem(), &names).map_err(errors::input)?;
        for failure in &failures {
            solver.problem_mut().fail(failure).map_err(errors::problem)?;
        }
        Ok(())
    }

    fn warm_start(&self, solution: &Solution) -> PyResult<()> {
        self.hold()?.warm_start(solution.answer.clone());
        Ok(())
    }

    fn solve(&self, py: Python<'_>, options: &Dict<'_>) -> PyResult<Ended<Solution>> {
        let solver = &mut *self.hold()?;
        Supervisor::new(options)?.run(py, |options, report| {
            solver.set_options(options);
            let mut history = Vec::new();
            let answer = solver.solve_with_progress(|progress| {
                history.push(Sample::new(progress.seconds, progress.value, progress.bound));
                report(*progress);
            });
            Ok(Solution { answer: answer.map_err(errors::solving)?, history })
        })
    }
}

fn set(problem: &mut flowbound::Problem, given: &Given<'_, '_>) -> Taken<()> {
    let set = match given.name {
        "objective" => return given.keyword().map(|objective| problem.set_objective(objective)),
        "max_utilisation" => problem.set_max_utilisation(given.number()?),
        "split_steps" => problem.set_split_steps(given.optional(Given::whole)?),
        _ => return Err(given.unknown()),
    };
    set.map_err(|error| error.to_string())
}

/// Solves the relaxation once, and trims it by each algorithm and epsilon.
#[pyfunction]
pub fn trim(
    py: Python<'_>,
    problem: &Problem,
    ways: Vec<(String, f64)>,
    options: &Dict<'_>,
) -> PyResult<Ended<Vec<Solution>>> {
    let checked = |(name, epsilon): (String, f64)| {
        Options::new().with_epsilon(epsilon).validate().map_err(errors::solving)?;
        Ok((name.parse().map_err(errors::option)?, epsilon))
    };
    let ways = ways.into_iter().map(checked).collect::<PyResult<Vec<_>>>()?;
    Supervisor::new(options)?.run(py, |options, report| {
        let trim_each = |relaxation: Relaxation<'_>| {
            ways.iter().map(|&(algorithm, epsilon)| Ok(relaxation.trim(algorithm, epsilon)?.into())).collect()
        };
        let relaxation = Relaxation::solve(&problem.0, &options, |progress| report(*progress));
        relaxation.and_then(trim_each).map_err(errors::solving)
    })
}

impl Report for Progress {
    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Dict<'py>> {
        Ok(dict!(py, {
            "stage": self.stage.to_string(),
            "round": self.round,
            "seconds": self.seconds,
            "value": self.value,
            "bound": self.bound,
            "gap": self.gap,
            "columns": self.columns,
        }))
    }
}
