//! The one task that stands in for the objective during a dive.

use flowbound_model::{Objective, Utility};

use crate::engine::Engine;
use crate::flow::plan::Plan;
use crate::flow::routing::flow_of;
use crate::objective::class::Proof;
use crate::objective::finding::{Finding, value_of};
use crate::objective::priorities::weighted_task;
use crate::objective::{class, worst_delay};
use crate::task::utility::WeightedUtility;
use crate::task::{Aim, Commodity, Task};

/// The least worst penalty leaves no room to round in, so levels this much higher are tried too.
const LEVEL_RISES: [f64; 4] = [0.0, 0.02, 0.1, 0.5];
/// Shares a shortage out in proportion.
const PROPORTIONAL: Utility = Utility::Alpha { alpha: 2.0 };
/// Under a level objective, a class's shortage counts this many times the next one's.
const CLASS_FACTOR: f64 = 8.0;

/// The guides to try until one leads to a flow, each with prices to start from. `plan` is the optimum that
/// `free` splitting found.
pub fn in_order<'a>(
    engine: &Engine<'_>,
    root: &Task<'a>,
    plan: &Plan,
    free: &Finding,
) -> Vec<(Task<'a>, Vec<f64>)> {
    let (problem, links) = (engine.problem, root.capacities.len());
    let priorities: Vec<u32> = free.classes.iter().map(|class| class.priority).collect();
    let (unpriced, mut prices) = (|task| (task, vec![0.0; links]), free.prices.clone());
    prices.resize(links, 0.0);
    let mut guides = match (problem.objective(), free.classes.last().map(|class| &class.proof)) {
        (Objective::WorstThroughput | Objective::MaxMin, _) => {
            let floors = class::floors(problem, root, &plan.rates());
            let commodity = |(demand, it): (usize, &Commodity<'a>)| {
                let later =
                    priorities.iter().filter(|priority| **priority > problem.demands()[demand].priority);
                let (most, slope) = (floors[demand].max(it.least), CLASS_FACTOR.powi(later.count() as i32));
                Commodity { most, gain: WeightedUtility::new(slope * most * most, &PROPORTIONAL), ..*it }
            };
            vec![unpriced(root.with(Aim::Cost, root.commodities.iter().enumerate().map(commodity)))]
        }
        (Objective::WorstDelay, _) => {
            let level = value_of(problem, root.rule, &flow_of(plan, &engine.context.threads));
            let capped =
                |rise: f64| worst_delay::capped(engine, root, level + rise * engine.policy.scale.size(level));
            LEVEL_RISES.map(|rise| unpriced(root.with(Aim::Congestion, capped(rise).into_iter()))).into()
        }
        (_, Some(Proof::Weighted { multipliers, .. })) => {
            vec![(weighted_task(problem, root, &priorities, multipliers), prices)]
        }
        _ => vec![(root.clone(), prices)],
    };
    // The least congestion leaves the required rates most room to be rounded in.
    if root.aim == Aim::Cost && root.commodities.iter().any(|it| it.least > 0.0) {
        guides.push(unpriced(root.phase_one()));
    }
    guides
}
