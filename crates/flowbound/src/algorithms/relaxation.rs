//! The flow that the PASS family shares, as a value.

use std::time::{Duration, Instant};

use flowbound_colgen::{DelayRule, Outcome};

use super::check;
use super::job::Job;
use super::pass::trimmed;
use crate::{Algorithm, Error, Options, Problem, Progress, Solution, Stats};

/// The average-delay flow that the PASS family shares: solve it once, and trim it many times.
///
/// ```
/// use flowbound::{Algorithm, Demand, Link, Options, Problem, Relaxation};
///
/// let mut network = Problem::builder();
/// let (a, b) = (network.node("A"), network.node("B"));
/// network.add_link(Link::new(a, b, 100.0, 10.0));
/// network.add_link(Link::new(a, b, 400.0, 90.0));
/// network.add_demand(Demand::new(a, b).with_max_delay(50.0));
/// let problem = network.build()?;
///
/// let relaxation = Relaxation::solve(&problem, &Options::new(), |_| {})?;
/// assert_eq!(relaxation.trim(Algorithm::Pass, 0.25)?.demands[0].max_delay, 90.0);
/// assert_eq!(relaxation.trim(Algorithm::Pass, 0.75)?.demands[0].max_delay, 10.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Relaxation<'a> {
    problem: &'a Problem,
    options: Options,
    outcome: Outcome,
    stats: Stats,
    took: Duration,
}

impl<'a> Relaxation<'a> {
    /// Solves the average-delay problem, calling `report` after each round. The options' algorithm,
    /// epsilon and pre-scaling play no part.
    ///
    /// # Errors
    /// As for [`solve`](crate::solve).
    pub fn solve(
        problem: &'a Problem,
        options: &Options,
        mut report: impl FnMut(&Progress),
    ) -> Result<Self, Error> {
        let options = options.clone().with_prescale(false);
        check::suits_pass(problem)?;
        let network = &mut None;
        let mut job = Job::new(problem, &options, None, network, &mut report)?;
        let outcome = job.optimise(problem, DelayRule::Average, None);
        let (stats, took) = (job.stats, job.started.elapsed());
        Ok(Self { problem, options, outcome, stats, took })
    }

    /// The solution that [`solve`](crate::solve) would give for `algorithm` and `epsilon`. Its time
    /// includes the relaxation's.
    ///
    /// # Errors
    /// [`Error::Options`] if the algorithm is not of the PASS family, or epsilon is out of range.
    pub fn trim(&self, algorithm: Algorithm, epsilon: f64) -> Result<Solution, Error> {
        let options = self.options.clone().with_algorithm(algorithm).with_epsilon(epsilon);
        options.validate()?;
        if !matches!(algorithm, Algorithm::Pass | Algorithm::PassM | Algorithm::PassT) {
            return Err(Error::Options(format!(
                "{algorithm} does not trim a relaxation; use pass, pass-m or pass-t"
            )));
        }
        let started = Instant::now();
        let answer = trimmed(self.problem, self.outcome.clone(), algorithm, epsilon);
        let mut solution = answer.into_solution(self.problem, &options, self.stats, started)?;
        solution.stats.seconds += self.took.as_secs_f64();
        Ok(solution)
    }
}
