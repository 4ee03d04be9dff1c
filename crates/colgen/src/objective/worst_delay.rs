//! The least level of penalty that every demand can stay within at once.
//!
//! A level caps each demand's delay, so testing it is a feasibility task. The tests bisect, each starting
//! from the columns and prices of the last. A test that passes lowers the value to its flow's own worst
//! penalty, so the search ends on a true delay.

use flowbound_model::tolerance::DELAY;
use flowbound_model::{Problem, Stop};

use super::finding::{Candidate, Finding};
use super::levels::any_flow;
use crate::bisect::boundary;
use crate::control::progress::Stage;
use crate::control::termination::Termination;
use crate::engine::Engine;
use crate::flow::certificate::Certificate;
use crate::flow::incumbent::Verdict;
use crate::flow::plan::Plan;
use crate::pricing::Pricer;
use crate::run::Start;
use crate::task::delay_cost::DelayCost;
use crate::task::{Aim, Commodity, DelayRule, Task};
use crate::tolerance::FINEST_DELAY_GAP;

/// A congestion that exact pricing proves to be above this is above 1, whatever the rounding.
const REFUTED: f64 = 1.0 + 1e-11;

/// Bounds allow for the tolerance on a delay limit, but blends do not use it. Limits divided by this show
/// what blends can do.
const WITHOUT_TOLERANCE: f64 = 1.0 + 0.999 * DELAY;
/// For the same reason a test that comes this close can stay undecided. A slightly higher level then passes.
const BORDERLINE: f64 = 1.0 + 1e-5;

/// Which level to test next.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    /// That of the fastest paths. On a large network one long path often sets the level by itself.
    Unavoidable,
    /// Between the bound and the value.
    Halfway,
    /// Within the gap of the value. Under hard limits the answer is one of a few delays, and may be this one.
    JustBelow,
    /// The first that the last prices do not refute. It is tested even if the gap is closed.
    Unrefuted(f64),
}

pub fn solve(engine: &mut Engine<'_>, task: &Task<'_>, start: Start) -> Finding {
    engine.within(Stage::Levels, |engine| match any_flow(engine, task, start) {
        Ok((first, start)) => lower_level(engine, task, first, start),
        Err(finding) => *finding,
    })
}

fn lower_level(engine: &mut Engine<'_>, task: &Task<'_>, mut best: Candidate, mut start: Start) -> Finding {
    let (context, policy, params) = (engine.context, engine.policy, &engine.context.params.objective);
    let fastest = |demand: usize| {
        if task.commodities[demand].is_live() { context.network.fastest(demand).delay } else { 0.0 }
    };
    let unavoidable =
        penalties(engine.problem).enumerate().map(|(demand, penalty)| penalty.value(fastest(demand)));
    let (mut bound, mut finding) = (unavoidable.reduce(f64::max).unwrap_or(0.0), Finding::default());
    let gap = policy.gap.max(FINEST_DELAY_GAP);
    let (mut next, mut nudge) = (Next::Unavoidable, 2.0 * DELAY);
    for tests in 1.. {
        let value = best.value;
        engine.monitor.stand(value, bound);
        let is_closed = policy.scale.gap(value, bound) <= gap && !matches!(next, Next::Unrefuted(_));
        if is_closed || value <= bound || finding.stop != Stop::Finished {
            break;
        }
        let level = match next {
            Next::Unavoidable => bound,
            Next::Halfway => bound.midpoint(value),
            Next::JustBelow => (value - params.first_stage_gap * gap * policy.scale.size(value)).max(bound),
            Next::Unrefuted(level) => level,
        };
        let test = task.with(Aim::Congestion, capped(engine, task, level).into_iter());
        let solved = engine.optimise(&test, start, Termination::verdict());
        match solved.verdict() {
            Verdict::Fits(plan) => match Candidate::admit(engine, task, plan) {
                Some(lower) => {
                    // The flow's own value may lie above its level by rounding, which matters at a level of zero.
                    best = Candidate { value: lower.value.min(level), ..lower };
                    let may_be_last = next == Next::Halfway && task.rule == DelayRule::Hard;
                    next = if may_be_last { Next::JustBelow } else { Next::Halfway };
                }
                None => finding.stop = Stop::Stalled,
            },
            Verdict::Overfull(proof) => {
                (bound, next, finding.prices) = (level, Next::Halfway, proof.prices().to_vec());
                if policy.is_small {
                    let (refuted, open) =
                        lift(engine, task, &solved.left_off.plan, proof.prices(), (level, value));
                    (bound, next) =
                        (refuted, if open < value { Next::Unrefuted(open) } else { Next::Halfway });
                }
            }
            Verdict::Undecided(Stop::Stalled) if solved.incumbent.value() <= BORDERLINE => {
                let higher = level + nudge * policy.scale.size(level);
                next = if higher < value { Next::Unrefuted(higher) } else { Next::Halfway };
                nudge *= 2.0;
            }
            Verdict::Undecided(stop) => finding.stop = stop,
        }
        start = solved.left_off;
        if tests == params.most_tests {
            finding.stop = Stop::Stalled;
        }
    }
    Finding { plan: Some(best.plan), bound: Some(bound), ..finding }
}

/// The greatest level in `range` that `prices` refute, and the least at which they leave room for a flow.
/// Where pricing is cheap this replaces most tests, and lands on the optimum itself, which leaves no room
/// for specks.
fn lift(engine: &Engine<'_>, task: &Task<'_>, plan: &Plan, prices: &[f64], range: (f64, f64)) -> (f64, f64) {
    let context = engine.context;
    let search = |from: f64, tightening: f64| {
        boundary(from, range.1, |level| {
            let tightened = |it: Commodity<'static>| Commodity {
                rules: it.rules.capped(it.rules.max_delay / tightening),
                ..it
            };
            let test = task.with(Aim::Congestion, capped(engine, task, level).into_iter().map(tightened));
            let plan = plan.clone().adapted_to(&test, &context.network);
            let costs = Pricer::new(context, &test).unit_costs(&plan, prices);
            costs.is_ok_and(|costs| Certificate::new(&test, costs, &context.threads).bound() > REFUTED)
        })
    };
    let (refuted, open) = search(range.0, 1.0);
    (refuted, if task.rule == DelayRule::Average { search(refuted, WITHOUT_TOLERANCE).1 } else { open })
}

/// Each demand's weight × penalty.
fn penalties(problem: &Problem) -> impl Iterator<Item = DelayCost<'_>> {
    problem.demands().iter().map(|it| DelayCost { factor: it.weight, penalty: &it.penalty, floor: 0.0 })
}

/// Each demand with its limit lowered to the delay whose penalty is `level`. Every fastest path must be
/// within the level.
pub fn capped(engine: &Engine<'_>, task: &Task<'_>, level: f64) -> Vec<Commodity<'static>> {
    let longest = engine.context.network.longest_delay();
    let cap = |(it, penalty): (&Commodity<'_>, DelayCost<'_>)| {
        let slowest = it.rules.max_delay.min(longest);
        let is_free = it.least == 0.0 || penalty.value(slowest) <= level;
        Commodity::fixed(
            it.least,
            if is_free { it.rules } else { it.rules.capped(penalty.delay_within(level, slowest)) },
        )
    };
    task.commodities.iter().zip(penalties(engine.problem)).map(cap).collect()
}
