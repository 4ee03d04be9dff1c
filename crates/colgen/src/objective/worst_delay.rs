//! The least level of penalty that every demand can stay within at once.
//!
//! A level caps each demand's delay, so testing it is a feasibility task. The tests bisect, each starting
//! from the columns and prices of the last. A test that passes lowers the value to its flow's own worst
//! penalty, so the search ends on a true delay.

use flowbound_model::tolerance::DELAY;
use flowbound_model::{Routing, Stop};

use super::{FIRST_STAGE_GAP, Outcome};
use crate::bisect::boundary;
use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::task::delay_cost::DelayCost;

use crate::control::progress::Stage;
use crate::control::termination::{FULL, OVERFULL, Termination};
use crate::flow::run::Start;
use crate::task::{Aim, Commodity, DelayRule, Task};

/// Levels closer than this are not told apart: it is well above the tolerance on a delay limit.
const FINEST_STEP: f64 = 4e-9;
/// Bisection to the finest step takes about 30 tests from any sensible start, and each may have a twin.
const MAX_TESTS: usize = 200;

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

impl<'a> Engine<'a> {
    pub(super) fn worst_delay(&mut self, task: &Task<'_>, start: Start) -> Outcome {
        let outer = self.monitor.enter(Stage::Levels);
        let outcome = match self.any_flow(task, start) {
            (Outcome { flow: Some(flow), .. }, start) => self.lower_level(task, flow, start),
            (outcome, _) => outcome,
        };
        self.monitor.leave(outer);
        outcome
    }

    fn lower_level(&mut self, task: &Task<'_>, mut flow: Vec<Routing>, mut start: Start) -> Outcome {
        let unavoidable = (self.penalties().zip(&task.commodities).zip(self.pricer.fastest_delays()))
            .map(|((penalty, it), &fastest)| penalty.value(if it.least > 0.0 { fastest } else { 0.0 }));
        let mut bound = unavoidable.reduce(f64::max).unwrap_or(0.0);
        let mut value = self.value_of(&flow);
        let mut outcome = Outcome::default();
        let gap = self.settings.gap.max(FINEST_STEP);
        let (mut next, mut nudge) = (Next::Unavoidable, 2.0 * DELAY);
        for tests in 1.. {
            self.monitor.stand(value, bound);
            let is_closed = self.scale.gap(value, bound) <= gap && !matches!(next, Next::Unrefuted(_));
            if is_closed || value <= bound || outcome.stop != Stop::Finished {
                break;
            }
            let level = match next {
                Next::Unavoidable => bound,
                Next::Halfway => bound.midpoint(value),
                Next::JustBelow => (value - FIRST_STAGE_GAP * gap * self.scale.size(value)).max(bound),
                Next::Unrefuted(level) => level,
            };

            let test = task.with(Aim::Congestion, self.capped(task, level).into_iter());
            let (incumbent, left) = self.optimise(&test, start, Termination::verdict());
            start = left;
            if let Some(plan) = incumbent.best.as_ref().filter(|_| incumbent.value <= FULL) {
                flow = plan.to_flow();
                // The flow's own value may lie above its level by rounding, which matters at a level of zero.
                value = self.value_of(&flow).min(level);
                next = if next == Next::Halfway && task.rule == DelayRule::Hard {
                    Next::JustBelow
                } else {
                    Next::Halfway
                };
            } else if incumbent.bound > OVERFULL {
                (bound, next) = (level, Next::Halfway);
                if self.is_small {
                    let (refuted, open) = self.lift(task, &start.plan, &incumbent.prices, (level, value));
                    (bound, next) =
                        (refuted, if open < value { Next::Unrefuted(open) } else { Next::Halfway });
                }
                outcome.prices = incumbent.prices;
            } else if incumbent.undecided() == Stop::Stalled && incumbent.value <= BORDERLINE {
                let higher = level + nudge * self.scale.size(level);
                next = if higher < value { Next::Unrefuted(higher) } else { Next::Halfway };
                nudge *= 2.0;
            } else {
                outcome.stop = incumbent.undecided();
            }
            if tests == MAX_TESTS {
                outcome.stop = Stop::Stalled;
            }
        }
        Outcome { flow: Some(flow), bound: Some(bound), ..outcome }
    }

    /// The greatest level in `range` that `prices` refute, and the least at which they leave room for a
    /// flow. Where pricing is cheap this replaces most tests, and lands on the optimum itself, which leaves
    /// no room for specks.
    fn lift(&mut self, task: &Task<'_>, plan: &Plan, prices: &[f64], range: (f64, f64)) -> (f64, f64) {
        let mut search = |from: f64, tightening: f64| {
            boundary(from, range.1, |level| {
                let capped = self
                    .capped(task, level)
                    .into_iter()
                    .map(|it| Commodity { limit: it.limit / tightening, ..it });
                let test = task.with(Aim::Congestion, capped);
                let pool = &self.pricer.adapt(plan.clone(), &test).pool;
                self.pricer
                    .unit_costs(&test, pool, prices)
                    .is_ok_and(|costs| test.bound(prices, &costs) > REFUTED)
            })
        };
        let (refuted, open) = search(range.0, 1.0);
        (refuted, if task.rule == DelayRule::Average { search(refuted, WITHOUT_TOLERANCE).1 } else { open })
    }

    /// Each demand's weight × penalty.
    pub(super) fn penalties(&self) -> impl Iterator<Item = DelayCost<'a>> + use<'a> {
        self.problem.demands().iter().map(|it| DelayCost {
            factor: it.weight,
            penalty: &it.penalty,
            floor: 0.0,
        })
    }

    /// Each demand with its limit lowered to the delay whose penalty is `level`. Every fastest path must
    /// be within the level.
    pub(super) fn capped(&self, task: &Task<'_>, level: f64) -> Vec<Commodity<'static>> {
        let longest = self.pricer.graph().longest_delay;
        let cap = |(it, penalty): (&Commodity<'_>, DelayCost<'_>)| {
            let is_free = it.least == 0.0 || penalty.value(it.limit.min(longest)) <= level;
            Commodity::fixed(
                it.least,
                if is_free { it.limit } else { penalty.delay_within(level, it.limit.min(longest)) },
            )
        };
        task.commodities.iter().zip(self.penalties()).map(cap).collect()
    }
}
