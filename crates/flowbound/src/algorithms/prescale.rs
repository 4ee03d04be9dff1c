//! PASS on tightened limits, so that its trimmed flow meets the original ones.

use flowbound_colgen::{DelayRule, Outcome};
use flowbound_trim::guarantee;

use super::answer::Answer;
use super::job::Job;
use super::pass;
use crate::{Algorithm, DemandId, Error, Problem};

impl Job<'_> {
    pub(super) fn prescaled(&mut self) -> Result<Answer, Error> {
        let epsilon = self.options.epsilon();
        let tightened = tighten(self.problem, epsilon)?;
        let outcome = self.optimise(&tightened, DelayRule::Average, None);
        if let Some(why) = &outcome.infeasible {
            let reason = format!(
                "the problem as tightened for epsilon {epsilon} has no solution: {why}. That does not make the \
                 original infeasible; try another epsilon, or the algorithm exact"
            );
            return Ok(Answer { reason: Some(reason), ..Answer::new(Outcome::default()) });
        }
        let mut answer = pass::trimmed(&tightened, outcome, Algorithm::Pass, epsilon);
        // The tightened problem's bound says nothing of the original.
        answer.outcome.bound = None;
        answer.guarantee = answer.guarantee.map(|_| guarantee::prescaled());
        Ok(answer)
    }
}

/// Trimming keeps 1 − epsilon of each rate, and no path slower than its average limit / epsilon.
fn tighten(problem: &Problem, epsilon: f64) -> Result<Problem, Error> {
    let mut tightened = problem.clone();
    for index in 0..problem.demands().len() {
        let edited = tightened.update_demand(DemandId::new(index), |demand| {
            demand.rate = demand.rate.map(|rate| rate / (1.0 - epsilon));
            demand.min_rate = demand.min_rate.map(|rate| rate / (1.0 - epsilon));
            demand.max_delay = demand.max_delay.map(|limit| limit * epsilon);
        });
        edited.map_err(|error| Error::Numerical(format!("after pre-scaling, {error}")))?;
    }
    Ok(tightened)
}
