//! The best flow and bound so far.

use flowbound_model::Stop;

use super::certificate::Certificate;
use super::feasible::Feasible;
use super::plan::{self, Plan};
use super::pool::Pool;
use crate::parallel::Threads;
use crate::task::Task;
use crate::tolerance::{FULL, OVERFULL};

/// The best that is known about a task.
#[derive(Clone, Debug)]
pub struct Incumbent {
    best: Option<Feasible<Plan>>,
    value: f64,
    certificate: Certificate,
}

/// What a task of least congestion says about whether its rates fit.
#[derive(Clone, Copy, Debug)]
pub enum Verdict<'a> {
    /// This flow is within the capacities.
    Fits(&'a Plan),
    /// These prices prove that none is.
    Overfull(&'a Certificate),
    /// The run ended too soon to tell, for this reason.
    Undecided(Stop),
}

impl Incumbent {
    /// No flow yet.
    pub fn new(certificate: Certificate) -> Self {
        Self { best: None, value: f64::INFINITY, certificate }
    }

    /// The best flow.
    pub fn best(&self) -> Option<&Feasible<Plan>> {
        self.best.as_ref()
    }

    /// The best flow, to keep.
    pub fn into_best(self) -> Option<Feasible<Plan>> {
        self.best
    }

    /// Its value; infinite without one.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// No flow is better than this.
    pub fn bound(&self) -> f64 {
        self.certificate.bound()
    }

    /// The proof of the bound.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// Keeps `flows` on `pool` if they are feasible and the best yet. Says whether they were feasible.
    pub fn offer_flow(&mut self, task: &Task<'_>, pool: &Pool, flows: &[f64], threads: &Threads) -> bool {
        let Some(feasible) = Feasible::columns(task, pool, flows, threads) else { return false };
        let value = plan::value(task, pool, flows, &feasible.loads, threads);
        if value < self.value || (self.best.is_none() && !value.is_nan()) {
            // The old plan goes first, so that the two are never in memory together.
            self.best = None;
            (self.best, self.value) = (Some(feasible.to_plan()), value);
        }
        true
    }

    /// Keeps `certificate` if its bound is the best yet.
    pub fn offer_bound(&mut self, certificate: Certificate) {
        if certificate.bound() > self.bound() {
            self.certificate = certificate;
        }
    }

    /// The verdict of a run of least congestion that ended with `stop`.
    pub fn verdict(&self, stop: Stop) -> Verdict<'_> {
        match &self.best {
            Some(plan) if self.value <= FULL => Verdict::Fits(plan),
            _ if self.bound() > OVERFULL => Verdict::Overfull(&self.certificate),
            _ => Verdict::Undecided(if stop == Stop::Finished { Stop::Stalled } else { stop }),
        }
    }
}
