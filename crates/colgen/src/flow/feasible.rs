//! The gate on flows. Only this module can make a [`Feasible`], and only a `Feasible` can become an
//! incumbent or an answer.

use std::ops::Deref;

use flowbound_model::tolerance::fits;
use flowbound_model::{Problem, Routing, splits};

use super::plan::Plan;
use super::pool::Pool;
use super::routing::flow_of;
use crate::parallel::Threads;
use crate::task::{Aim, DelayRule, Task};
use crate::tolerance::FULL;

/// A flow that meets every limit of the task that it was checked against.
#[derive(Clone, Debug)]
pub struct Feasible<Flow>(Flow);

/// Flows on a pool's columns, with the loads that they cause.
#[derive(Debug)]
pub struct Loaded<'a> {
    pub pool: &'a Pool,
    pub flows: &'a [f64],
    pub loads: Vec<f64>,
}

impl<'a> Feasible<Loaded<'a>> {
    /// Admits `flows` on `pool`.
    pub fn columns(task: &Task<'_>, pool: &'a Pool, flows: &'a [f64], threads: &Threads) -> Option<Self> {
        let loads = pool.loads(flows, task.capacities.len(), threads);
        let traffic = |demand: usize| {
            let slowest = |at: usize| match task.rule {
                DelayRule::Hard => pool.columns[at].fast.delay.max(pool.columns[at].slow.delay),
                DelayRule::Average => pool.columns[at].delay(),
            };
            pool.of(demand).map(move |at| (flows[at], slowest(at)))
        };
        let keeps_to_links = |demand: usize| {
            task.restrictions.of(demand).is_free() || {
                let mut parts = pool
                    .of(demand)
                    .filter(|&at| flows[at] > 0.0)
                    .flat_map(|at| pool.columns[at].parts(&pool.arena));
                parts.all(|(route, _)| task.restrictions.of(demand).allows(pool.arena.links(route).iter()))
            }
        };
        meets_limits(task, &loads, traffic, keeps_to_links).then_some(Self(Loaded { pool, flows, loads }))
    }

    /// A copy that outlives the pool.
    pub fn to_plan(&self) -> Feasible<Plan> {
        Feasible(Plan::carrying(self.pool, self.flows))
    }
}

impl Feasible<Plan> {
    /// The same flow as paths. Clearing its specks stays within the tolerance that [`FULL`] leaves.
    pub fn to_paths(&self, threads: &Threads) -> Feasible<Vec<Routing>> {
        Feasible(flow_of(self, threads))
    }
}

impl Feasible<Vec<Routing>> {
    /// Admits `flow`, which must also keep to the limits on splitting of `problem`.
    pub fn paths(problem: &Problem, task: &Task<'_>, flow: Vec<Routing>) -> Option<Self> {
        let mut loads = vec![0.0; task.capacities.len()];
        for path in flow.iter().flat_map(|routing| &routing.paths) {
            path.links.iter().for_each(|link| loads[link.index()] += path.rate);
        }
        let traffic = |demand: usize| {
            let routing: &Routing = &flow[demand];
            let is_hard = task.rule == DelayRule::Hard;
            routing.paths.iter().map(move |it| (it.rate, if is_hard { it.delay } else { routing.mean_delay }))
        };
        let keeps_to_links = |demand: usize| {
            flow[demand]
                .paths
                .iter()
                .all(|path| task.restrictions.of(demand).allows(path.links.iter().copied()))
        };
        (meets_limits(task, &loads, traffic, keeps_to_links) && splits::are_allowed(problem, &flow))
            .then_some(Self(flow))
    }
}

impl<Flow> Feasible<Flow> {
    /// The flow, to be changed or returned.
    pub fn into_inner(self) -> Flow {
        self.0
    }
}

impl<Flow> Deref for Feasible<Flow> {
    type Target = Flow;

    fn deref(&self) -> &Flow {
        &self.0
    }
}

/// Checks the capacities, and each demand's rate and rules. `traffic` lists a demand's parts, each with
/// its rate and the delay that the limit applies to.
fn meets_limits<Parts: Iterator<Item = (f64, f64)>>(
    task: &Task<'_>,
    loads: &[f64],
    traffic: impl Fn(usize) -> Parts,
    keeps_to_links: impl Fn(usize) -> bool,
) -> bool {
    let congestion = task.congestion(loads);
    let loads_fit = if task.aim == Aim::Congestion { congestion.is_finite() } else { congestion <= FULL };
    loads_fit
        && task.commodities.iter().enumerate().all(|(demand, commodity)| {
            let mut rate = 0.0;
            let is_allowed = traffic(demand).all(|(part, delay)| {
                rate += part;
                part == 0.0 || (part > 0.0 && commodity.rules.allow(delay))
            });
            is_allowed && keeps_to_links(demand) && fits(commodity.least, rate) && fits(rate, commodity.most)
        })
}

#[cfg(test)]
mod tests {
    use flowbound_model::{LinkId, Path};

    use super::*;
    use crate::task::{Commodity, PathRules};

    /// One demand for 2 to 8 Mbit/s within 5 ms. Link 0 holds 6 and takes 4 ms; link 1 holds 9 and takes 6.
    fn admits(rule: DelayRule, rates: [f64; 2]) -> bool {
        let commodity = Commodity { most: 8.0, ..Commodity::fixed(2.0, PathRules::ANY.capped(5.0)) };
        let (commodities, capacities) = (vec![commodity], vec![6.0, 9.0]);
        let task = Task {
            aim: Aim::Cost,
            rule,
            restrictions: Default::default(),
            commodities,
            capacities,
            constant: 0.0,
        };
        let path = |link: usize| Path::new(rates[link], [4.0, 6.0][link], vec![LinkId::new(link)]);
        Feasible::paths(&Problem::default(), &task, vec![Routing::new(vec![path(0), path(1)])]).is_some()
    }

    #[test]
    fn the_gate_checks_capacities_rates_and_delays() {
        assert!(admits(DelayRule::Hard, [6.0, 0.0]) && admits(DelayRule::Average, [4.0, 4.0]));
        let (overloaded, too_little, too_slow) = ([6.1, 0.0], [1.9, 0.0], [4.0, 0.1]);
        for rates in [overloaded, too_little, too_slow, [f64::NAN, 0.0]] {
            assert!(!admits(DelayRule::Hard, rates), "{rates:?}");
        }
        let (too_much, too_slow_on_average, negative) = ([5.0, 3.1], [3.0, 3.1], [5.0, -1.0]);
        for rates in [too_much, too_slow_on_average, negative] {
            assert!(!admits(DelayRule::Average, rates), "{rates:?}");
        }
    }
}
