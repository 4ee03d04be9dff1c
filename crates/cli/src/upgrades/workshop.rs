//! Re-solves a problem with some links doubled, within a budget, and remembers what came of it.

use std::collections::BTreeSet;

use flowbound::{Link, LinkId, Objective, Problem, Solution, Solver, Stop};
use flowbound_model::limits::MAX_FIGURE;
use flowbound_model::measure::GapScale;
use flowbound_model::tolerance;
use flowbound_report::brief::{Upgrade, link_states};

/// Enough to try the few dozen dearest links, or to follow one bottleneck along a long route.
const MAX_RE_SOLVES: usize = 64;
/// The rounds × (links + demands) that a search may take unasked. It is a count, so that the list is
/// the same on every run.
const QUICK_WORK: u64 = 150_000;
/// A round costs as much as this many links or demands, however small the problem.
const ROUND_OVERHEAD: usize = 80;
/// Two solves can differ by this share of the value through their tolerances alone.
const ROUNDING: f64 = 10.0 * tolerance::GAP;

/// Links, by position.
pub type LinkSet = BTreeSet<usize>;
/// Solves an upgraded problem, or says why it has not.
pub type ReSolve<'a> = &'a mut dyn FnMut(&mut Solver) -> Result<Solution, Stop>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Budget {
    Quick,
    Full,
}

/// Why no more can be tried.
#[derive(Clone, Copy)]
pub enum Halt {
    Spent(Budget),
    TimeLimit,
    Cancelled,
    Failed,
}

impl Halt {
    fn of(stop: Stop) -> Self {
        match stop {
            Stop::TimeLimit => Self::TimeLimit,
            Stop::Cancelled => Self::Cancelled,
            _ => Self::Failed,
        }
    }
}

#[derive(Clone)]
pub enum Trial {
    Pays(Upgrade),
    /// No gain. It holds each link's [worth](worths) after the doubling.
    Blocked(Vec<f64>),
}

/// Each link's price × capacity: the most that doubling it can gain.
pub fn worths(problem: &Problem, solution: &Solution) -> Vec<f64> {
    // A link can keep a demand off a faster path without being full, where the slowest path is what counts.
    let prices: Vec<f64> = match problem.objective() {
        Objective::Delay | Objective::WorstDelay => {
            let noise = tolerance::GAP * solution.links.iter().map(|it| it.price).fold(0.0, f64::max);
            solution.links.iter().map(|it| if it.price > noise { it.price } else { 0.0 }).collect()
        }
        _ => link_states(problem, solution).iter().map(|state| state.price).collect(),
    };
    problem.links().iter().zip(prices).map(|(link, price)| price * problem.usable_capacity(link)).collect()
}

pub struct Workshop<'a> {
    solver: &'a Solver,
    base: &'a Solution,
    worths: Vec<f64>,
    /// The first doubles nothing.
    trials: Vec<(LinkSet, Trial)>,
    budget: Budget,
    rounds: u64,
    solve: ReSolve<'a>,
}

impl<'a> Workshop<'a> {
    /// `base` answers the solver's problem, with a finite value and bound.
    pub fn new(solver: &'a Solver, base: &'a Solution, budget: Budget, solve: ReSolve<'a>) -> Self {
        let worths = worths(solver.problem(), base);
        let trials = vec![(LinkSet::new(), Trial::Blocked(worths.clone()))];
        Self { solver, base, worths, trials, budget, rounds: 0, solve }
    }

    /// Before any doubling.
    pub fn worths(&self) -> &[f64] {
        &self.worths
    }

    pub fn problem(&self) -> &Problem {
        self.solver.problem()
    }

    pub fn re_solves(&self) -> usize {
        self.trials.len() - 1
    }

    /// Where the slowest path counts, the value moves in steps that no price foresees.
    pub fn prices_bound_gains(&self) -> bool {
        !matches!(self.base.objective, Objective::Delay | Objective::WorstDelay)
    }

    /// What doubling `links` comes to.
    pub fn double(&mut self, links: &LinkSet) -> Result<Trial, Halt> {
        // Prices that proved no gain prove it again, unless a link that they price gets more capacity.
        let settles = |(tried, trial): &&(LinkSet, Trial)| match trial {
            Trial::Blocked(worths) if self.prices_bound_gains() => {
                links.difference(tried).all(|&link| worths[link] == 0.0)
            }
            _ => tried == links,
        };
        if let Some((_, trial)) = self.trials.iter().find(settles) {
            return Ok(trial.clone());
        }
        let trial = self.re_solve(links)?;
        self.trials.push((links.clone(), trial.clone()));
        Ok(trial)
    }

    fn re_solve(&mut self, links: &LinkSet) -> Result<Trial, Halt> {
        self.check_budget()?;
        let links: Vec<LinkId> = links.iter().map(|&link| LinkId::new(link)).collect();
        // A copy starts from the base's flow and prices, and shares its prepared network.
        let mut solver = self.solver.clone();
        solver.warm_start(self.base.clone());
        let double = |link: &mut Link| link.capacity = (2.0 * link.capacity).min(MAX_FIGURE);
        links
            .iter()
            .try_for_each(|&id| solver.problem_mut().update_link(id, double))
            .or(Err(Halt::Failed))?;
        let solution = (self.solve)(&mut solver).map_err(Halt::of)?;
        self.rounds += solution.stats.rounds;
        match (solution.stop, solution.value) {
            (Stop::TimeLimit | Stop::Cancelled, _) | (_, None) => Err(Halt::of(solution.stop)),
            (_, Some(value)) => Ok(match self.gain(&solution) {
                Some(gain) => Trial::Pays(Upgrade { links, gain, value }),
                None => Trial::Blocked(worths(solver.problem(), &solution)),
            }),
        }
    }

    /// `None` unless the gain is more than both solves' gaps, and so more than the base could have had.
    fn gain(&self, upgraded: &Solution) -> Option<f64> {
        let (before, after) = (self.base.value?, upgraded.value?);
        let gain = if self.base.objective.is_maximised() { after - before } else { before - after };
        let gaps = (before - self.base.bound?).abs() + (after - upgraded.bound?).abs();
        (gain > gaps + ROUNDING * GapScale::of(self.problem()).size(before)).then_some(gain)
    }

    fn check_budget(&self) -> Result<(), Halt> {
        let problem = self.problem();
        let round = (problem.links().len() + problem.demands().len() + ROUND_OVERHEAD) as u64;
        // The next solve may take as long as the base did.
        let is_slow = (self.rounds + self.base.stats.rounds) * round > QUICK_WORK;
        if self.re_solves() >= MAX_RE_SOLVES {
            Err(Halt::Spent(Budget::Full))
        } else if self.budget == Budget::Quick && is_slow {
            Err(Halt::Spent(Budget::Quick))
        } else {
            Ok(())
        }
    }
}
