//! The plan in service, from which a re-solve should move little.

use super::column::Column;
use super::plan::{Plan, fit_rates};
use crate::task::Task;

/// What carried the traffic before a re-solve.
#[derive(Debug)]
pub struct Service {
    /// The paths that are left of it.
    plan: Plan,
    /// The demands that have lost a path.
    pub displaced: Vec<usize>,
}

impl Service {
    pub fn new(mut plan: Plan, displaced: Vec<usize>) -> Self {
        plan.pool.columns.iter_mut().zip(1..).for_each(|(column, number)| column.service_number = number);
        Self { plan, displaced }
    }

    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The traffic that `column` has in service.
    #[inline]
    pub fn rate_on(&self, column: &Column) -> f64 {
        (column.service_number as usize).checked_sub(1).map_or(0.0, |at| self.plan.flows[at])
    }

    /// Puts the traffic of `plan`, which was [offered](Self::offered_to) the columns in service, back on them.
    /// A pinned demand stays as it is.
    pub fn recall(&self, Plan { pool, flows }: &mut Plan, task: &Task<'_>) {
        for demand in (0..pool.demands()).filter(|&demand| !task.commodities[demand].rules.is_pinned) {
            pool.of(demand).for_each(|at| flows[at] = self.rate_on(&pool.columns[at]));
        }
        fit_rates(task, pool, flows);
    }

    /// `plan` with the columns in service that it lacks, so that traffic can come back to them. They start
    /// idle, unless their demand had no column at all.
    pub fn offered_to(&self, mut plan: Plan, task: &Task<'_>) -> Plan {
        let (arena, ours) = (std::mem::take(&mut plan.pool.arena), &self.plan.pool);
        Plan::build(arena, ours.demands(), |demand, both| {
            let (first, held) = (both.flows.len(), plan.pool.of(demand));
            held.clone().for_each(|at| both.push(plan.pool.columns[at], plan.flows[at]));
            for at in ours.of(demand).filter(|_| !task.commodities[demand].rules.is_pinned) {
                let (column, pool) = (&ours.columns[at], &mut both.pool);
                match pool.columns[first..].iter_mut().find(|it| it.equals(&pool.arena, column, &ours.arena))
                {
                    Some(same) => same.service_number = column.service_number,
                    None => {
                        let column = column.copied(&ours.arena, &mut pool.arena);
                        both.push(column, if held.is_empty() { self.plan.flows[at] } else { 0.0 });
                    }
                }
            }
        })
    }
}
