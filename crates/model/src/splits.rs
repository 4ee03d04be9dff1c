//! The limits on how a demand is split over paths.

use crate::tolerance::RATE;
use crate::{Demand, Path, Problem, Routing};

/// One demand's limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SplitLimit {
    /// The most paths.
    pub paths: usize,
    /// The steps that its rate is shared out in, where that is more than a limit on paths.
    pub steps: Option<u32>,
}

impl SplitLimit {
    /// `None` where the demand may be split in any way.
    pub fn of(problem: &Problem, demand: &Demand) -> Option<Self> {
        let paths = demand.max_paths.into_iter().chain(problem.split_steps()).min()?;
        Some(Self { paths: paths as usize, steps: problem.split_steps().filter(|_| paths > 1) })
    }

    /// Whether a demand may be split over paths at these `rates`.
    pub fn allows(self, rates: impl Iterator<Item = f64> + Clone) -> bool {
        let is_whole = |all_steps: u32| {
            let step = rates.clone().sum::<f64>() / f64::from(all_steps);
            rates.clone().all(|rate| (rate - (rate / step).round() * step).abs() <= RATE * rate)
        };
        rates.clone().count() <= self.paths && self.steps.is_none_or(is_whole)
    }
}

/// Whether each demand's part of `flow` is within its limits.
pub fn are_allowed(problem: &Problem, flow: &[Routing]) -> bool {
    problem.demands().iter().zip(flow).all(|(demand, routing)| {
        SplitLimit::of(problem, demand)
            .is_none_or(|limit| limit.allows(routing.paths.iter().map(|path| path.rate)))
    })
}

/// States each path's steps, in a flow that is allowed.
pub fn count_steps(problem: &Problem, flow: &mut [Routing]) {
    let Some(all_steps) = problem.split_steps() else { return };
    for Routing { rate, paths, .. } in flow {
        let count =
            |path: &mut Path| path.steps = Some((path.rate / *rate * f64::from(all_steps)).round() as u32);
        paths.iter_mut().for_each(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_has_few_enough_paths_and_whole_steps() {
        let allows = |rates: &[f64]| SplitLimit { paths: 2, steps: Some(4) }.allows(rates.iter().copied());
        assert!(allows(&[]) && allows(&[7.0]) && allows(&[0.3, 0.1]));
        assert!(!allows(&[1.0, 1.0, 2.0]) && !allows(&[2.0, 1.0]) && !allows(&[1.0, 1e-12]));
    }
}
