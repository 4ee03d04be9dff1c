//! `throughput` with priorities: the greatest total utility of one class after another.
//!
//! An earlier class keeps its value, not its rates. That constraint is relaxed: each class is optimised with
//! the earlier ones' utilities multiplied, and the multipliers grow until they give up no more than the gap.

use flowbound_model::limits::MAX_MULTIPLIER;
use flowbound_model::tolerance::GAP;
use flowbound_model::{Demand, Problem, Stop, classes};

use super::class::{ClassFinding, Proof, finite_value};
use super::explain;
use super::finding::Finding;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::{Engine, Solved};
use crate::flow::feasible::Feasible;
use crate::flow::plan::Plan;
use crate::run::Start;
use crate::task::{Commodity, Task};

/// The classes so far.
struct Served<'t, 'a> {
    problem: &'t Problem,
    root: &'t Task<'a>,
    priorities: Vec<u32>,
    proofs: Vec<Proof>,
    /// The best flow for them.
    plan: Option<Feasible<Plan>>,
}

pub fn solve(engine: &mut Engine<'_>, root: &Task<'_>, start: Start) -> Finding {
    engine.within(Stage::Levels, |engine| serve_in_turn(engine, root, start))
}

fn serve_in_turn(engine: &mut Engine<'_>, root: &Task<'_>, mut start: Start) -> Finding {
    let (problem, policy, params) = (engine.problem, engine.policy, &engine.context.params.classes);
    let mut served =
        Served { problem, root, priorities: classes::priorities(problem), proofs: Vec::new(), plan: None };
    let (mut multipliers, mut finding) = (Vec::new(), Finding::default());
    for class in 0..served.priorities.len() {
        let mut values = served.plan.as_ref().map(|plan| served.values(plan, class)).unwrap_or_default();
        if let Some(plan) = &served.plan {
            let first = params.first_multiplier * served.worth_ratio(plan, class);
            multipliers.push(1.0);
            raise(&mut multipliers, &mut start, first);
        }
        let share = if class + 1 < served.priorities.len() { params.stage_gap } else { 1.0 };
        let scale = classes::gap_scale(problem, served.priorities[class], &values);
        let termination = Termination { scale, ..Termination::gap(share * policy.gap) };
        for raises in 0.. {
            // Less what the earlier classes have, the task's value is the class's own.
            let mut task = weighted_task(problem, root, &served.priorities, &multipliers);
            let held: f64 =
                multipliers.iter().zip(&values).map(|(multiplier, value)| multiplier * value).sum();
            let held = if held.is_finite() { held } else { 0.0 };
            task.constant += held;
            let Solved { incumbent, infeasible, stop, left_off } = engine.optimise(&task, start, termination);
            if let Some(proof) = infeasible.filter(|_| class == 0) {
                return explain::shortage(engine, root, left_off.plan, &proof);
            }
            start = left_off;
            finding.prices = incumbent.certificate().prices().to_vec();
            let proof = Proof::Weighted {
                sum: held - incumbent.bound(),
                multipliers: multipliers.clone(),
                prices: finding.prices.clone(),
            };
            let (sizes, gap) = (
                incumbent.best().map(|plan| served.values(plan, class + 1)),
                incumbent.value() - incumbent.bound(),
            );
            let is_closed = sizes.is_none_or(|it| {
                gap <= policy.gap_asked.max(GAP) * scale.size(it[class]) || !gap.is_finite()
            });
            let plan = incumbent.into_best();
            let harmed = |gap: f64| plan.as_ref().map_or(Some(0), |plan| served.first_harmed(plan, gap));
            let is_last = raises == params.most_raises || stop != Stop::Finished;
            let is_exact = policy.prefers_lp && raises < params.exact_raises && !is_last;
            match harmed(if is_exact { GAP / 2.0 } else { policy.gap_asked.max(GAP) }) {
                Some(harmed) if !is_last => raise(&mut multipliers[..=harmed], &mut start, params.step),
                // The gap was measured against a value that the earlier classes' gains had swollen.
                None if !is_last && !is_closed => {
                    values = plan.map_or(values, |plan| served.values(&plan, class))
                }
                harmed => {
                    served.plan = if harmed.is_none() { plan } else { served.plan };
                    served.proofs.push(proof);
                    let stop = if harmed.is_some() && stop == Stop::Finished { Stop::Stalled } else { stop };
                    finding.stop = if stop == Stop::Finished { finding.stop } else { stop };
                    break;
                }
            }
        }
        if served.plan.is_none() || matches!(finding.stop, Stop::TimeLimit | Stop::Cancelled) {
            break;
        }
    }
    let proofs = served.proofs.into_iter().chain(std::iter::repeat(Proof::None));
    let class = |(priority, proof)| ClassFinding { priority, proof, branched: None };
    Finding {
        plan: served.plan,
        classes: served.priorities.into_iter().zip(proofs).map(class).collect(),
        ..finding
    }
}

/// Raises `multipliers`, and the prices that they caused. They stay well within what a verifier takes.
fn raise(multipliers: &mut [f64], start: &mut Start, factor: f64) {
    let factor = multipliers.iter().fold(factor, |factor, it| factor.min(MAX_MULTIPLIER / 10.0 / it));
    multipliers.iter_mut().chain(&mut start.prices).for_each(|figure| *figure *= factor);
}

/// The task of the class that follows those with these `multipliers`. Later ones get their least rates.
pub fn weighted_task<'a>(
    problem: &Problem,
    root: &Task<'a>,
    priorities: &[u32],
    multipliers: &[f64],
) -> Task<'a> {
    let mut constant = 0.0;
    let commodity = |(demand, it): (&Demand, &Commodity<'a>)| {
        let class = priorities.partition_point(|priority| *priority < demand.priority);
        let Some(multiplier) = multipliers.iter().chain([&1.0]).nth(class) else {
            return Commodity::fixed(it.least, it.rules);
        };
        let (mut it, idle) = (*it, multiplier * demand.weight * demand.utility.value(0.0));
        it.gain.weight *= multiplier;
        constant -= if !it.is_live() && idle.is_finite() { idle } else { 0.0 };
        it
    };
    let task = root.with(root.aim, problem.demands().iter().zip(&root.commodities).map(commodity));
    Task { constant, ..task }
}

impl Served<'_, '_> {
    /// The values in `plan` of the first so many `classes`.
    fn values(&self, plan: &Plan, classes: usize) -> Vec<f64> {
        let rates = plan.rates();
        self.priorities[..classes]
            .iter()
            .map(|it| finite_value(self.problem, self.root, *it, &rates))
            .collect()
    }

    /// The first class that `plan` leaves further from its bound than `gap`, and than it was.
    fn first_harmed(&self, plan: &Plan, gap: f64) -> Option<usize> {
        let gaps = |plan: &Plan| {
            let values = self.values(plan, self.proofs.len());
            let gap = |(class, proof): (usize, &Proof)| {
                let Proof::Weighted { sum, multipliers, .. } = proof else { return 0.0 };
                let bound = sum - multipliers.iter().zip(&values).map(|(it, value)| it * value).sum::<f64>();
                classes::gap_scale(self.problem, self.priorities[class], &values[..class])
                    .gap(values[class], bound.max(values[class]))
            };
            self.proofs.iter().enumerate().map(gap).collect::<Vec<_>>()
        };
        let before = gaps(self.plan.as_ref()?);
        gaps(plan)
            .into_iter()
            .zip(before)
            .position(|(now, before)| now > if before > gap { before + gap } else { gap })
    }

    /// What a unit of `class` is worth at the margin, over what one of the class before it is in `plan`.
    fn worth_ratio(&self, plan: &Plan, class: usize) -> f64 {
        let mean_slope = |class: usize, rate_of: &dyn Fn(usize, &Commodity<'_>) -> f64| {
            let members = self
                .root
                .commodities
                .iter()
                .enumerate()
                .filter(|(it, _)| self.problem.demands()[*it].priority == self.priorities[class]);
            let rates = members.map(|(demand, it)| (rate_of(demand, it), it)).filter(|(rate, _)| *rate > 0.0);
            let (worth, total) = rates.fold((0.0, 0.0), |(worth, total), (rate, it)| {
                (worth + rate * it.gain.slope(rate / 2.0), total + rate)
            });
            worth / total
        };
        let ratio =
            mean_slope(class, &|_, it| it.most) / mean_slope(class - 1, &|demand, _| plan.rate(demand));
        if ratio.is_normal() { ratio } else { 1.0 }
    }
}
