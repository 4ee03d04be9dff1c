//! What an objective's first stage finds.

use flowbound_model::{Problem, Routing, Stop, measure};

use super::class::ClassFinding;
use crate::engine::{Engine, Solved};
use crate::flow::feasible::Feasible;
use crate::flow::plan::Plan;
use crate::flow::routing::flow_of;
use crate::task::{DelayRule, Task};

/// As an [`Outcome`](super::Outcome), but with its flow still on columns.
#[derive(Debug, Default)]
pub struct Finding {
    pub plan: Option<Feasible<Plan>>,
    pub bound: Option<f64>,
    pub price_bound: Option<f64>,
    pub prices: Vec<f64>,
    pub classes: Vec<ClassFinding>,
    pub infeasible: Option<String>,
    pub stop: Stop,
}

impl Finding {
    /// The flow and bound of a task whose objective, times `sign`, is the problem's.
    pub fn of(Solved { incumbent, stop, .. }: Solved, sign: f64) -> Self {
        Self {
            bound: incumbent.bound().is_finite().then_some(sign * incumbent.bound() + 0.0),
            prices: incumbent.certificate().prices().to_vec(),
            plan: incumbent.into_best(),
            stop,
            ..Self::default()
        }
    }
}

/// A flow within the problem's own limits, and its objective.
#[derive(Debug)]
pub struct Candidate {
    pub plan: Feasible<Plan>,
    pub value: f64,
}

impl Candidate {
    /// Admits the flow of some derived task, if it is feasible for `root`, the problem's own.
    pub fn admit(engine: &Engine<'_>, root: &Task<'_>, plan: &Plan) -> Option<Self> {
        let threads = &engine.context.threads;
        let plan = Feasible::columns(root, &plan.pool, &plan.flows, threads)?.to_plan();
        Some(Self { value: value_of(engine.problem, root.rule, &flow_of(&plan, threads)), plan })
    }
}

/// The objective of a flow, as `rule` reads delays.
pub fn value_of(problem: &Problem, rule: DelayRule, flow: &[Routing]) -> f64 {
    match rule {
        DelayRule::Hard => measure::value(problem, flow),
        DelayRule::Average => measure::relaxed_value(problem, flow),
    }
}
