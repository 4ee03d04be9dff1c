//! Closes the gap by branch and bound in HiGHS, with outer approximation of curved utilities (Duran and
//! Grossmann). The program only chooses columns: the engine finds the rates on them.

use flowbound_model::splits::SplitLimit;
use flowbound_model::tolerance::GAP;
use flowbound_model::{Routing, Stop};

use super::goal::{Goal, term};
use super::listing::list_paths;
use super::program::Program;
use super::settle::settle;
use crate::control::schedule::Halt;
use crate::engine::Engine;
use crate::flow::feasible::Feasible;
use crate::flow::plan::Plan;
use crate::flow::routing::flow_of;
use crate::highs::Sum;
use crate::objective::finding::Finding;
use crate::run::Start;
use crate::task::Task;

/// A goal that is met may fall by this share for the sake of later ones, which covers rounding.
const HELD_WITHIN: f64 = 3e-9;
/// A bound that a known flow beats by this share shows that HiGHS has gone astray.
const ASTRAY: f64 = 1e-7;

/// A first goal's bound that is this small beside the program's unit may be HiGHS's own tolerance.
const RESOLUTION: f64 = 1e-4;

/// The best flow so far.
struct Best {
    plan: Feasible<Plan>,
    flow: Vec<Routing>,
}

struct Search<'a> {
    program: Program<'a>,
    pinned: &'a Task<'a>,
    gap: f64,
    best: Option<Best>,
    /// The goals so far, each with the score that it must keep.
    held: Vec<(Goal, f64)>,
    work_left: u64,
}

/// Improves the flow and the bound of `finding`, if every path can be listed. `free` is the optimum without
/// the `limits`, and `pinned` the problem's task.
pub fn close_gap(
    engine: &mut Engine<'_>,
    pinned: &Task<'_>,
    limits: &[Option<SplitLimit>],
    free: &Plan,
    finding: &mut Finding,
) {
    let (problem, context, params) = (engine.problem, engine.context, &engine.context.params.splitting);
    let mut arena = context.network.arena.sibling(0);
    let Some(routes) = list_paths(problem, pinned, &mut arena, params) else { return };
    if !routes.iter().zip(limits).any(|(routes, limit)| routes.len() > 1 && limit.is_some()) {
        return;
    }
    let is_tiny = engine.policy.prefers_lp && routes.iter().map(Vec::len).sum::<usize>() <= params.few_paths;
    let free = flow_of(free, &context.threads);
    let goals = Goal::all(problem, pinned);
    // The unit is the first goal's size; where it has none, the largest term's.
    let first = goals.first().map(|goal| goal.score(problem, &free).abs());
    let terms = free.iter().enumerate().filter_map(|(demand, routing)| term(problem, demand, routing));
    let largest = || terms.map(f64::abs).filter(|size| size.is_normal()).reduce(f64::max);
    let unit = first.filter(|size| size.is_normal()).or_else(largest).unwrap_or(1.0);
    let Some(program) = Program::new(problem, pinned, limits, (arena, &routes), unit) else { return };
    let mut search = Search {
        program,
        pinned,
        gap: if is_tiny { GAP } else { engine.policy.gap_asked.max(GAP) },
        best: finding.plan.take().map(|plan| Best { flow: flow_of(&plan, &context.threads), plan }),
        held: Vec::new(),
        work_left: params.integer_work,
    };
    search.program.refine(&Vec::from_iter(free.iter().map(|routing| routing.rate)));
    let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
    finding.stop = Stop::Finished;
    for goal in goals {
        let known =
            finding.bound.filter(|_| goal.class.is_some()).map_or(f64::INFINITY, |bound| sign * bound);
        let (bound, ended) = search.pursue(engine, goal.clone(), known);
        match goal.class.map(|class| finding.classes.get_mut(class)) {
            _ if bound == f64::NEG_INFINITY && search.best.is_none() => {
                finding.infeasible = Some("the required rates fit only if they are split further than max_paths or split_steps allow".into());
                finding.price_bound = finding.price_bound.or(finding.bound).or(Some(sign * f64::INFINITY));
                finding.bound = None;
                break;
            }
            Some(Some(class)) => class.branched = bound.is_finite().then_some(bound),
            Some(None) if bound < known => {
                finding.price_bound = finding.price_bound.or(finding.bound);
                finding.bound = Some(sign * bound + 0.0);
            }
            _ => {}
        }
        if let Err(halt) = ended {
            finding.stop =
                if halt == Halt::OverBudget { Stop::WorkLimit } else { engine.monitor.give_up(halt) };
            break;
        }
    }
    finding.plan = search.best.map(|best| best.plan);
}

impl Search<'_> {
    /// Maximises `goal`, which is `known` not to exceed some figure, and holds it. Returns the bound proved.
    fn pursue(&mut self, engine: &mut Engine<'_>, goal: Goal, known: f64) -> (f64, Result<(), Halt>) {
        // That every flow is worth minus infinity does not say whether there is one.
        let is_idle = known == f64::NEG_INFINITY && self.best.is_none();
        let (figure, mut bound) = (self.program.figure(&goal), if is_idle { f64::INFINITY } else { known });
        let ended = self.improve(engine, &goal, &figure, &mut bound);
        let (score, unit) = (self.score(engine, &goal), self.program.unit);
        if bound < score - ASTRAY * unit.max(score.abs()) {
            return (known, Err(Halt::LpFailure));
        }
        let least = score - HELD_WITHIN * score.abs();
        if least.is_finite() {
            self.program
                .mip
                .at_most(figure.iter().map(|&(variable, worth)| (variable, -worth)), -least / unit);
        }
        self.held.push((goal, least));
        (bound, ended)
    }

    fn improve(
        &mut self,
        engine: &mut Engine<'_>,
        goal: &Goal,
        figure: &Sum,
        bound: &mut f64,
    ) -> Result<(), Halt> {
        let (context, params, unit) = (engine.context, &engine.context.params.splitting, self.program.unit);
        let is_closed = |this: &Self, engine: &Engine<'_>, bound: f64| {
            let score = this.score(engine, goal);
            score >= bound || engine.policy.scale.gap(score, bound) <= this.gap
        };
        while !is_closed(self, engine, *bound) {
            context.interrupt.check()?;
            let size = self.program.mip.size() as u64;
            let nodes = (self.work_left / size)
                .checked_sub(params.root_nodes)
                .filter(|nodes| *nodes > 0)
                .ok_or(Halt::OverBudget)?;
            let sizes = [self.score(engine, goal), *bound].map(|it| engine.policy.scale.size(it));
            let gap = self.gap / 4.0 * sizes.into_iter().fold(unit, f64::min) / unit;
            let branched = self.program.mip.maximise(figure, gap, nodes, context.interrupt)?;
            self.work_left = self.work_left.saturating_sub((params.root_nodes + branched.nodes) * size);
            engine.monitor.stats.branch_nodes += branched.nodes;
            let is_resolved =
                |bound: f64| !self.held.is_empty() || engine.policy.scale.size(bound) >= RESOLUTION * unit;
            *bound = bound
                .min(Some(branched.bound * unit).filter(|it| is_resolved(*it)).unwrap_or(RESOLUTION * unit));
            let Some(plan) = branched.values.map(|values| self.program.plan(&values)) else { continue };
            let mut is_refined = self.program.refine(&plan.rates());
            if let Some(plan) = settle(engine, self.pinned, Start { plan, ..Start::cold(context) }) {
                is_refined |= self.program.refine(&plan.rates());
                self.offer(engine, goal, Best { flow: flow_of(&plan, &context.threads), plan });
            }
            if !is_refined && branched.nodes < nodes {
                // The program has no more to say, and what is left of the gap is rounding.
                return if self.best.is_some() { Ok(()) } else { Err(Halt::OutOfPrecision) };
            }
        }
        Ok(())
    }

    fn offer(&mut self, engine: &Engine<'_>, goal: &Goal, candidate: Best) {
        let score = |goal: &Goal| goal.score(engine.problem, &candidate.flow);
        let is_better = self.best.is_none() || score(goal) > self.score(engine, goal);
        if is_better && self.held.iter().all(|(goal, least)| score(goal) >= *least) {
            self.best = Some(candidate);
        }
    }

    fn score(&self, engine: &Engine<'_>, goal: &Goal) -> f64 {
        self.best.as_ref().map_or(f64::NEG_INFINITY, |best| goal.score(engine.problem, &best.flow))
    }
}
