//! Which method works on a run next.
//!
//! The LP is best at small problems, vertices and the last digits, and the first-order method at the rest.
//! On a large problem the LP gets a budget in proportion to the work done so far, so a hand-over that was
//! a mistake costs only a share of the run.

use flowbound_model::Stop;

/// Why a method stopped short of the termination criteria.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The time limit struck, or the caller cancelled.
    Interrupted(Stop),
    /// The rounds allowed are used up.
    IterationLimit,
    /// There may be no feasible flow at all.
    NoFlow,
    /// The first-order method's measured gap has stopped shrinking.
    SlowProgress,
    /// The LP's budget is used up.
    OverBudget,
    /// The LP has no column left to gain from, and its gap is as closed as its precision allows.
    AtPrecision,
    /// The same, but rounding keeps the gap wider than that.
    OutOfPrecision,
    /// The same, but a path search gave up, so there may be one.
    SearchGaveUp,
    /// HiGHS failed.
    LpFailure,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Interrupted(stop)
    }
}

impl Halt {
    /// How a solve that ends here is reported.
    pub fn stop(self) -> Stop {
        match self {
            Self::Interrupted(stop) => stop,
            Self::IterationLimit | Self::AtPrecision => Stop::Finished,
            Self::SearchGaveUp => Stop::WorkLimit,
            _ => Stop::Stalled,
        }
    }
}

/// What the LP may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// Whatever it takes.
    Unlimited,
    /// The rounds that a small problem should need.
    SmallProblem,
    /// A share of the first-order method's work so far.
    Earned,
}

/// What to do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Go on with the first-order method, from where it left off.
    FirstOrder,
    /// Make sure of a feasible flow, then go on with the first-order method.
    FindFlow,
    /// Make sure of a feasible flow, then solve the master LP from it.
    Master(Budget),
    /// Make sure of a feasible flow, and be content with it.
    Settle,
    /// End the run.
    GiveUp(Halt),
}

/// The order of the methods in one run.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// Whether the LP goes first.
    pub prefers_lp: bool,
    /// Whether the first-order method may follow it.
    pub allows_first_order: bool,
    /// Whether every LP of the problem is cheap.
    pub is_small: bool,
    /// Why the LP is of no more use, if it is not.
    pub lp_halt: Option<Halt>,
}

impl Schedule {
    /// The first step.
    pub fn first(&self) -> Step {
        match (self.prefers_lp, self.allows_first_order) {
            (false, _) => Step::FirstOrder,
            (true, true) => Step::Master(Budget::SmallProblem),
            (true, false) => Step::Master(Budget::Unlimited),
        }
    }

    /// The step that follows where `step` ended in `halt`.
    pub fn after(&mut self, step: Step, halt: Halt) -> Step {
        let budget = if self.is_small { Budget::Unlimited } else { Budget::Earned };
        match (step, halt) {
            (_, Halt::Interrupted(_) | Halt::AtPrecision) => Step::GiveUp(halt),
            (Step::FirstOrder, Halt::NoFlow) => Step::FindFlow,
            (Step::FirstOrder, Halt::IterationLimit) if self.prefers_lp => Step::Master(budget),
            (Step::FirstOrder, Halt::IterationLimit) => Step::Settle,
            (Step::FirstOrder, _) => self.lp_halt.map_or(Step::Master(budget), Step::GiveUp),
            (Step::Master(Budget::SmallProblem), Halt::SearchGaveUp) => Step::GiveUp(halt),
            (Step::Master(Budget::SmallProblem), _) | (Step::Master(_), Halt::OverBudget) => Step::FirstOrder,
            (Step::Master(Budget::Earned), Halt::LpFailure) => {
                self.lp_halt = Some(halt);
                Step::FirstOrder
            }
            _ => Step::GiveUp(halt),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The steps of a large problem, when they end in `halts`.
    fn steps(halts: &[Halt]) -> Vec<Step> {
        let mut schedule =
            Schedule { prefers_lp: false, allows_first_order: true, is_small: false, lp_halt: None };
        let mut step = schedule.first();
        let next = |halt: &Halt| {
            step = schedule.after(step, *halt);
            step
        };
        halts.iter().map(next).collect()
    }

    #[test]
    fn an_lp_that_runs_out_of_budget_hands_back_and_may_try_again() {
        let master = Step::Master(Budget::Earned);
        let halts = [Halt::SlowProgress, Halt::OverBudget, Halt::SlowProgress];
        assert_eq!(steps(&halts), [master, Step::FirstOrder, master]);
    }

    #[test]
    fn an_lp_that_fails_hands_back_and_is_blamed_if_the_gap_stays_open() {
        let halts = [Halt::SlowProgress, Halt::LpFailure, Halt::SlowProgress];
        assert_eq!(steps(&halts)[1..], [Step::FirstOrder, Step::GiveUp(Halt::LpFailure)]);
    }
}
