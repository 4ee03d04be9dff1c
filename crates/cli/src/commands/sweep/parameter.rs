//! What a sweep can vary.

use clap::ValueEnum;
use flowbound::{DemandId, Problem};

use crate::args::values::{check_epsilon, check_figure};
use crate::exit::{Failure, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Parameter {
    /// The share of each demand that pass drops
    Epsilon,
    /// A factor on every demand's rate and min_rate
    Rate,
    /// Every demand's delay limit in ms, in place of its own
    MaxDelay,
}

impl Parameter {
    pub fn name(self) -> &'static str {
        match self {
            Self::Epsilon => "epsilon",
            Self::Rate => "rate",
            Self::MaxDelay => "max-delay",
        }
    }

    pub fn axis(self) -> &'static str {
        match self {
            Self::Epsilon => "Epsilon",
            Self::Rate => "Factor on rates",
            Self::MaxDelay => "Delay limit (ms)",
        }
    }

    pub fn check(self, point: f64) -> Result {
        let checked = if self == Self::Epsilon { check_epsilon(point) } else { check_figure(point) };
        checked.map(drop).map_err(|advice| {
            Failure::usage(format_args!("cannot sweep {} to {point:?}: {advice}", self.name()))
        })
    }

    /// Refuses, before any solve, a sweep that would change nothing or take a figure out of range.
    pub fn check_problem(self, problem: &Problem, points: &[f64]) -> Result {
        if self != Self::Rate {
            return Ok(());
        }
        if problem.demands().iter().all(|demand| demand.rate.or(demand.min_rate).is_none()) {
            return Err(Failure::fault(
                "no demand has a rate or a min_rate, so a factor on rates changes nothing",
            ));
        }
        let positive = || points.iter().copied().filter(|&point| point > 0.0);
        let extremes = [positive().reduce(f64::min), positive().reduce(f64::max)];
        extremes.into_iter().flatten().try_for_each(|point| self.apply(problem, point).map(drop))
    }

    /// The problem at `point`.
    pub fn apply(self, problem: &Problem, point: f64) -> Result<Problem> {
        let mut problem = problem.clone();
        for index in 0..problem.demands().len() {
            let edited = problem.update_demand(DemandId::new(index), |demand| match self {
                Self::Epsilon => {}
                Self::Rate => {
                    [demand.rate, demand.min_rate] =
                        [demand.rate, demand.min_rate].map(|it| Some(it? * point))
                }
                Self::MaxDelay => demand.max_delay = Some(point),
            });
            edited.map_err(|error| Failure::fault(format_args!("at {} {point:?}, {error}", self.name())))?;
        }
        Ok(problem)
    }
}
