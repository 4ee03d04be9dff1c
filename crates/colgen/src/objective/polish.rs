//! Second stages: among flows of the value found, the one that a person wants.

use flowbound_model::{Objective, Path, Routing, Stop};

use super::Outcome;
use super::worst_throughput::at_level;
use crate::control::progress::Stage;
use crate::control::termination::{FINEST_GAP, Termination};
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::flow::run::Start;
use crate::recovery::improve::improve_locally;
use crate::task::delay_cost::DelayCost;
use crate::task::{Aim, Commodity, DelayRule, Task};

/// A second stage proves nothing, so on a large problem it stops at this gap or after this many rounds.
const SECOND_STAGE_GAP: f64 = 1e-2;
const SECOND_STAGE_ROUNDS: usize = 80;
/// The share of the unused gap that a second stage may spend. The rest absorbs rounding.
const SPENDABLE: f64 = 0.9;

/// A flow that fills some link exactly may still leave room on the others.
const LEAST_HEADROOM: f64 = 1e-5;

impl Engine<'_> {
    /// Improves the outcome's flow in what its objective ignores, without opening the gap beyond the goal.
    pub(super) fn polish(&mut self, task: &Task<'_>, outcome: &mut Outcome, previous: &[Routing]) {
        let Some(mut flow) = outcome.flow.take() else { return };
        let outer = self.monitor.enter(Stage::Polishing);
        if let Err(stop @ (Stop::TimeLimit | Stop::Cancelled)) =
            self.second_stages(task, outcome.bound, &mut flow, previous)
        {
            outcome.stop = stop;
        }
        self.monitor.leave(outer);
        outcome.flow = Some(flow);
    }

    fn second_stages(
        &mut self,
        task: &Task<'_>,
        bound: Option<f64>,
        flow: &mut Vec<Routing>,
        previous: &[Routing],
    ) -> Result<(), Stop> {
        self.settings.interrupt.check()?;
        let (objective, level) = (self.problem.objective(), self.tolerable_level(flow, bound));
        let mut task = task.clone();
        match objective {
            Objective::WorstThroughput => {
                let floors: Vec<f64> = at_level(&task, level).map(|it| it.least).collect();
                for ((commodity, floor), routing) in task.commodities.iter_mut().zip(floors).zip(&*flow) {
                    commodity.least = floor.min(routing.rate);
                }
                self.improve(&task, flow)?;
            }
            Objective::WorstDelay => task = task.with(Aim::Cost, self.capped(&task, level).into_iter()),
            Objective::Congestion => task.capacities.iter_mut().for_each(|capacity| *capacity *= level),
            Objective::Delay => {
                for (commodity, routing) in task.commodities.iter_mut().zip(&*flow) {
                    let reached =
                        if task.rule == DelayRule::Hard { routing.max_delay } else { routing.mean_delay };
                    commodity.limit = if commodity.charge.factor > 0.0 { reached } else { commodity.limit };
                }
            }
            _ => {}
        }
        // A first stage that heeds no delay at all leaves detours that no local move can undo.
        if self.is_small || matches!(objective, Objective::WorstDelay | Objective::Congestion) {
            let at_least_delay = |(it, routing): (&Commodity<'_>, &Routing)| Commodity {
                charge: DelayCost::linear(1.0),
                ..Commodity::fixed(routing.rate, it.limit)
            };
            self.improve(
                &task.with(Aim::Cost, task.commodities.iter().zip(&*flow).map(at_least_delay)),
                flow,
            )?;
        }
        let has_new_path = |(demand, routing): (usize, &Routing)| {
            let had = |path: &Path| previous[demand].paths.iter().any(|old| old.links == path.links);
            demand >= previous.len() || !routing.paths.iter().all(had)
        };
        let unsettled = flow.iter().enumerate().map(has_new_path).collect();
        improve_locally(self.problem, &task, &mut self.pricer, flow, unsettled)
    }

    /// The worst value that the second stage may leave: within the gap of the bound where the warm-up
    /// needs that room to move in, and otherwise the flow's own.
    fn tolerable_level(&self, flow: &[Routing], bound: Option<f64>) -> f64 {
        let value = self.value_of(flow);
        let Some(bound) =
            bound.filter(|_| !self.is_small && self.problem.objective() != Objective::WorstDelay)
        else {
            return value;
        };
        let unused = (self.settings.gap - self.scale.gap(value, bound)).max(0.0);
        let room = SPENDABLE * unused * value.abs().min(bound.abs());
        match self.problem.objective() {
            _ if !room.is_finite() => value,
            Objective::WorstThroughput => value - room,
            _ => value + room,
        }
    }

    /// Replaces `flow`, which is feasible for `task`, with a better one.
    fn improve(&mut self, task: &Task<'_>, flow: &mut Vec<Routing>) -> Result<(), Stop> {
        let gap = if self.is_small { FINEST_GAP } else { SECOND_STAGE_GAP };
        let start = Start { plan: Plan::from_flow(flow, task), ..self.cold_start() };
        // Little may be free after a first stage, and a repair that aims to keep more clear must fail.
        let least = self.pricer.adapt(start.plan.clone(), &task.phase_one());
        let headroom = (SPENDABLE * (1.0 - task.congestion(&least.loads(task)))).max(LEAST_HEADROOM);
        let termination = Termination {
            iteration_limit: Some(SECOND_STAGE_ROUNDS),
            headroom: Some(headroom),
            ..Termination::gap(gap)
        };
        let (incumbent, _) = self.optimise(task, start, termination);
        if let Some(plan) = incumbent.best {
            *flow = plan.to_flow();
        }
        self.settings.interrupt.check()
    }
}
