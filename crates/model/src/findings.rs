//! What a study of failures finds.

use std::cmp::Ordering;

use crate::{Failure, Objective, Solution, Status, Stop};

/// How well a network does, in a few figures.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// What is known about the answer.
    pub status: Status,
    /// The objective. `None` with no flow.
    pub value: Option<f64>,
    /// Proved: no flow that meets every limit is better. `None` with `classes`.
    pub bound: Option<f64>,
    /// Mbit/s carried. `None` with no flow.
    pub carried: Option<f64>,
    /// With priorities: each one, first served first, with its class's value.
    pub classes: Vec<(u32, f64)>,
    /// Why there is no flow.
    pub reason: Option<String>,
}

impl Standing {
    /// The figures of a `solution`.
    pub fn of(solution: &Solution) -> Self {
        Self {
            status: solution.status,
            value: solution.value,
            bound: solution.bound,
            carried: solution
                .status
                .has_flow()
                .then(|| solution.demands.iter().fold(0.0, |sum, it| sum + it.rate)),
            classes: solution.classes.iter().map(|class| (class.priority, class.value)).collect(),
            reason: solution.reason.clone(),
        }
    }

    /// `Less` if this is the worse of the two: it has no flow, or has the worse value, class by class.
    pub fn compare(&self, other: &Self, objective: Objective) -> Ordering {
        let rank = |it: &Self| match it.status {
            Status::Infeasible => 0,
            Status::Unknown => 1,
            // The PASS family breaks limits by design, and meets them only by chance.
            Status::Relaxed | Status::Feasible | Status::Optimal => 2,
        };
        let sign = if objective.is_maximised() { 1.0 } else { -1.0 };
        let by = |ours: f64, theirs: f64| (sign * ours + 0.0).total_cmp(&(sign * theirs + 0.0));
        // A class that only one of them has is served in full by the other.
        let by_class =
            |(ours, theirs): (&(u32, f64), &(u32, f64))| ours.0.cmp(&theirs.0).then(by(ours.1, theirs.1));
        let by_classes =
            self.classes.iter().zip(&other.classes).map(by_class).fold(Ordering::Equal, Ordering::then);
        (rank(self).cmp(&rank(other)))
            .then(by_classes)
            .then(other.classes.len().cmp(&self.classes.len()))
            .then(by(self.value.unwrap_or(0.0), other.value.unwrap_or(0.0)))
    }
}

/// What one failure does. Rates are Mbit/s.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impact {
    /// What has failed.
    pub failure: Failure,
    /// The traffic of the plan in service that crossed the failed links.
    pub hit: f64,
    /// The part of that which started or ended at a failed node. The figures below are those of the
    /// other demands alone, so the value falls by what these were worth.
    pub own: f64,
    /// How the network does once it is re-optimised.
    pub after: Standing,
    /// How much less it then carries than the whole network. It can be negative, where much traffic of little
    /// worth takes the place of some that was worth more. `None` with no flow.
    pub lost: Option<f64>,
    /// The traffic that is then still carried, but on another path. `None` with no flow.
    pub moved: Option<f64>,
    /// How many more demands have no path at all.
    pub cut_off: usize,
    /// How many more have paths, but none within their delay limit and rules.
    pub too_slow: usize,
}

impl Impact {
    /// A `failure` with every figure still to be filled in.
    pub fn new(failure: Failure) -> Self {
        Self {
            failure,
            hit: 0.0,
            own: 0.0,
            after: Standing::default(),
            lost: None,
            moved: None,
            cut_off: 0,
            too_slow: 0,
        }
    }
}

/// The rows of a study of failures.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Findings {
    /// The objective that was optimised.
    pub objective: Objective,
    /// How the whole network does.
    pub base: Standing,
    /// What a person should know about its answer, such as a field that plays no part.
    pub notes: Vec<String>,
    /// Worst first.
    pub rows: Vec<Impact>,
    /// How many failures were to be tried,
    pub cases: usize,
    /// and how many of those were not reached or not finished.
    pub unfinished: usize,
    /// Whether the study ran to its end, or was cut short.
    pub stop: Stop,
}

impl Findings {
    /// Takes in the findings of another part of the same study, and keeps the rows in order.
    pub fn merge(&mut self, other: Self) {
        self.rows.extend(other.rows);
        (self.cases, self.unfinished) = (self.cases + other.cases, self.unfinished + other.unfinished);
        self.stop = if self.stop == Stop::Finished { other.stop } else { self.stop };
        self.sort();
    }

    /// Puts the rows worst first. Where values tie, more traffic lost or hit is worse.
    pub fn sort(&mut self) {
        let objective = self.objective;
        self.rows.sort_by(|a, b| {
            (a.after.compare(&b.after, objective))
                .then(b.lost.unwrap_or(0.0).total_cmp(&a.lost.unwrap_or(0.0)))
                .then(b.hit.total_cmp(&a.hit))
                .then_with(|| {
                    (a.failure.kind, &a.failure.links, &a.failure.name).cmp(&(
                        b.failure.kind,
                        &b.failure.links,
                        &b.failure.name,
                    ))
                })
        });
    }
}
