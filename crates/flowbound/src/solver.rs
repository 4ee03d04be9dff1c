//! The ways in: one solve, or a solver that lives from one solve to the next.

use std::sync::Arc;

use flowbound_colgen::Network;

use crate::algorithms::Job;
use crate::{Error, Options, Problem, Progress, Solution};

/// Solves `problem` once.
///
/// ```
/// use flowbound::{Demand, Link, Options, Problem, Status};
///
/// let mut network = Problem::builder();
/// let (a, b) = (network.node("A"), network.node("B"));
/// network.add_link(Link::new(a, b, 100.0, 10.0));
/// network.add_link(Link::new(a, b, 400.0, 90.0));
/// network.add_demand(Demand::new(a, b).with_max_delay(50.0));
///
/// let solution = flowbound::solve(&network.build()?, &Options::new())?;
/// assert_eq!((solution.status, solution.value), (Status::Optimal, Some(100.0)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// See [`Error`]. An infeasible problem is a [`Solution`], not an error.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution, Error> {
    Job::new(problem, options, None, &mut None, &mut |_| {})?.run()
}

/// Holds a problem through edits. Each solve starts from the last one's paths and prices, so it is
/// quicker and moves little traffic that need not move.
///
/// ```
/// use flowbound::{Demand, Link, Options, Problem, Solver};
///
/// let mut network = Problem::builder();
/// let (a, b) = (network.node("A"), network.node("B"));
/// let fibre = network.add_link(Link::new(a, b, 100.0, 10.0));
/// network.add_link(Link::new(a, b, 40.0, 30.0));
/// network.add_demand(Demand::new(a, b).with_rate(60.0));
///
/// let mut solver = Solver::new(network.build()?, Options::new());
/// assert_eq!(solver.solve()?.value, Some(60.0));
/// solver.problem_mut().update_link(fibre, |link| link.capacity = 0.0)?;
/// assert_eq!(solver.solve()?.value, Some(40.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver {
    problem: Problem,
    options: Options,
    last_flow: Option<Solution>,
    network: Option<Arc<Network>>,
}

impl Solver {
    /// A solver whose first solve starts from nothing.
    pub fn new(problem: Problem, options: Options) -> Self {
        Self { problem, options, last_flow: None, network: None }
    }

    /// The problem as it stands.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The problem, for edits before the next solve.
    pub fn problem_mut(&mut self) -> &mut Problem {
        &mut self.problem
    }

    /// Sets the options of later solves.
    pub fn set_options(&mut self, options: Options) {
        self.options = options;
    }

    /// Starts the next solve from `solution`, whose links and demands are in this problem's order. It is
    /// a hint: what does not fit the problem is ignored, and it cannot make an answer wrong.
    pub fn warm_start(&mut self, solution: Solution) {
        self.last_flow = Some(solution);
    }

    /// Solves the problem as it stands.
    ///
    /// # Errors
    /// As for [`solve`].
    pub fn solve(&mut self) -> Result<Solution, Error> {
        self.solve_with_progress(|_| {})
    }

    /// Solves, calling `report` on this thread after each round. To stop from there, cancel the
    /// options' [`CancelToken`](crate::CancelToken).
    ///
    /// # Errors
    /// As for [`solve`].
    pub fn solve_with_progress(&mut self, report: impl FnMut(&Progress)) -> Result<Solution, Error> {
        let solution = self.solve_and_forget(report)?;
        if solution.status.has_flow() {
            self.last_flow = Some(solution.clone());
        }
        Ok(solution)
    }

    /// The same, but it keeps no copy of the answer for the next solve to start from. Not stable.
    #[doc(hidden)]
    pub fn solve_and_forget(&mut self, mut report: impl FnMut(&Progress)) -> Result<Solution, Error> {
        let Self { problem, options, last_flow, network } = self;
        Job::new(problem, options, last_flow.as_ref(), network, &mut report)?.run()
    }
}
