//! The LP over the columns found so far, kept small.
//!
//! A link gets a row only once it is priced or overloaded. A demand becomes a member, with a row and
//! variables, only once it is split or prices say that it should move; until then its traffic is a
//! constant. Delay limits need no rows, because every column meets its limit.

use fxhash::FxHashMap;

use super::member::{FlowVariable, Member};
use crate::context::Context;
use crate::control::schedule::Halt;
use crate::flow::column::Column;
use crate::flow::plan::{Plan, fit_rates};
use crate::flow::pool::Pool;
use crate::highs::{Allowance, Batch, Index, Lp};
use crate::task::{Aim, Task};

/// The objective's size in the LP. HiGHS's tolerances are absolute; this puts them at 1e-12 of it.
const OBJECTIVE_SIZE: f64 = 1e3;
/// The LP is built again once the objective's size has changed by this factor.
const MAX_SCALE_DRIFT: f64 = 1e3;
/// A variable below this is a zero that rounding has disturbed.
const ROUNDING: f64 = 1e-11;
/// Under [`Aim::Congestion`] the first variable is the congestion.
const CONGESTION: Index = 0;

/// The LP for one task.
#[derive(Debug)]
pub struct Model<'a> {
    task: &'a Task<'a>,
    lp: Lp,
    /// The size of the task's objective when the LP was scaled.
    size: f64,
    /// What a unit pays for being where it is not in service.
    pub toll: f64,
    link_rows: Vec<Option<Index>>,
    members: Vec<Option<Member<'a>>>,
    /// The load of the demands that are not members.
    fixed_loads: Vec<f64>,
    /// The starting loads. They may exceed a capacity by more than HiGHS would tolerate.
    first_loads: Vec<f64>,
}

impl<'a> Model<'a> {
    /// Starts from a feasible `plan`, for an objective of about `size`, with rows for the links that
    /// `prices` prices. It has no members until [`extend`](Self::extend).
    pub fn new(
        task: &'a Task<'a>,
        plan: &Plan,
        prices: &[f64],
        size: f64,
        context: &Context<'_>,
    ) -> Result<Self, Halt> {
        let loads = plan.loads(task, &context.threads);
        let mut model = Self {
            task,
            lp: Lp::new()?,
            size,
            toll: 0.0,
            link_rows: vec![None; task.capacities.len()],
            members: task.commodities.iter().map(|_| None).collect(),
            fixed_loads: loads.clone(),
            first_loads: loads,
        };
        if task.aim == Aim::Congestion {
            let mut congestion = Batch::default();
            congestion.push(OBJECTIVE_SIZE, (0.0, f64::INFINITY), []);
            model.lp.add_variables(&congestion)?;
        }
        let full = context.params.master.nearly_full * model.level();
        let tight =
            |&link: &usize| prices[link] > 0.0 || model.fixed_loads[link] > full * task.capacities[link];
        let links: Vec<usize> = (0..prices.len()).filter(tight).collect();
        model.add_link_rows(&links, &plan.pool)?;
        Ok(model)
    }

    /// Whether an objective of `size` is too far from what the LP was scaled for.
    pub fn has_drifted(&self, size: f64) -> bool {
        size > self.size * MAX_SCALE_DRIFT || size * MAX_SCALE_DRIFT < self.size
    }

    /// Takes in the members' new columns, refines their utilities, and admits the demands that should
    /// move at `prices`. Gains below `threshold` are ignored. Says whether the LP changed.
    pub fn extend(
        &mut self,
        plan: &Plan,
        prices: &[f64],
        threshold: f64,
        context: &Context<'_>,
    ) -> Result<bool, Halt> {
        let pool = &plan.pool;
        let costs: Vec<f64> = (0..plan.flows.len()).map(|at| pool.unit_cost(at, prices)).collect();
        let cheapest = |demand: usize| costs[pool.of(demand)].iter().copied().fold(f64::INFINITY, f64::min);
        let mut candidates = Vec::new();
        for (demand, commodity) in self.task.commodities.iter().enumerate() {
            if self.members[demand].is_none() && commodity.is_live() {
                let paid: f64 = pool.of(demand).map(|at| costs[at] * plan.flows[at]).sum();
                let rate = plan.rate(demand);
                let regret = paid - commodity.gain.value(rate) - commodity.least_net_cost(cheapest(demand));
                let is_split = pool.of(demand).filter(|&at| plan.flows[at] > 0.0).count() > 1;
                let is_loose = is_split || (commodity.least < rate && rate < commodity.most);
                if is_loose || regret > threshold || self.members.len() <= context.params.master.new_members {
                    candidates.push((demand, is_loose, regret));
                }
            }
        }
        candidates.sort_by(|a, b| b.1.cmp(&a.1).then(b.2.total_cmp(&a.2)));
        candidates.truncate(
            candidates.partition_point(|candidate| candidate.1) + context.params.master.new_members,
        );
        self.admit(candidates.iter().map(|candidate| candidate.0), plan, context)?;

        let mut variables = Batch::default();
        for demand in 0..self.members.len() {
            let Some(mut member) = self.members[demand].take() else { continue };
            for column in &pool.columns[pool.of(demand)][member.flows.len()..] {
                let in_service = context.service.get().map_or(0.0, |service| service.rate_on(column));
                let most = self.task.commodities[demand].most;
                self.add_flow(&mut member, [in_service, most], pool, column, &mut variables);
            }
            member.refine(plan.rate(demand), cheapest(demand), threshold, &mut self.lp, &mut variables)?;
            self.members[demand] = Some(member);
        }
        self.lp.add_variables(&variables)?;
        Ok(variables.count() > 0)
    }

    /// Solves, adding link rows until none is missing. Puts the flows in `plan`, and returns link prices.
    pub fn solve(
        &mut self,
        plan: &mut Plan,
        allowance: &mut Allowance<'_>,
        context: &Context<'_>,
    ) -> Result<Vec<f64>, Halt> {
        loop {
            let vertex = self.lp.solve(allowance)?;
            for (demand, member) in self.members.iter().enumerate() {
                let variables = member.iter().flat_map(|member| &member.flows);
                for (flow, variable) in plan.flows[plan.pool.of(demand)].iter_mut().zip(variables) {
                    let value: f64 = variable.indices().map(|index| vertex.values[index as usize]).sum();
                    *flow = if value > ROUNDING { variable.unit * value } else { 0.0 };
                }
            }
            fit_rates(self.task, &plan.pool, &mut plan.flows);
            let level = match self.task.aim {
                Aim::Cost => 1.0,
                Aim::Congestion => self.size * vertex.values[CONGESTION as usize],
            };
            let loads = plan.loads(self.task, &context.threads);
            let fuller_than = |share: f64| {
                let is_full = |&link: &usize| loads[link] > share * level * self.task.capacities[link];
                (0..loads.len())
                    .filter(|&link| self.link_rows[link].is_none())
                    .filter(is_full)
                    .collect::<Vec<_>>()
            };
            if fuller_than(1.0).is_empty() {
                let price = |link: usize, row: Index| {
                    (-vertex.duals[row as usize]).max(0.0) * self.objective_unit() / self.row_unit(link)
                };
                let rows = self.link_rows.iter().enumerate();
                return Ok(rows.map(|(link, row)| row.map_or(0.0, |row| price(link, row))).collect());
            }
            self.add_link_rows(&fuller_than(context.params.master.nearly_full), &plan.pool)?;
        }
    }

    /// The share of its capacity that a full link carries.
    fn level(&self) -> f64 {
        if self.task.aim == Aim::Congestion { self.size } else { 1.0 }
    }

    fn objective_unit(&self) -> f64 {
        self.size / OBJECTIVE_SIZE
    }

    fn row_unit(&self, link: usize) -> f64 {
        self.level() * self.task.capacities[link]
    }

    fn row_limit(&self, link: usize) -> f64 {
        let used = self.fixed_loads[link] / self.row_unit(link);
        if self.task.aim == Aim::Congestion {
            -used
        } else {
            ((self.first_loads[link] / self.row_unit(link)).max(1.0) - used).max(0.0)
        }
    }

    fn admit(
        &mut self,
        demands: impl Iterator<Item = usize>,
        plan: &Plan,
        context: &Context<'_>,
    ) -> Result<(), Halt> {
        let (mut rows, first_row) = (Batch::default(), self.lp.rows());
        for demand in demands {
            let commodity = &self.task.commodities[demand];
            self.members[demand] = Some(Member::new(commodity, self.objective_unit(), first_row, &mut rows));
        }
        if rows.count() == 0 {
            return Ok(());
        }
        let mut fixed_flows = plan.flows.clone();
        for demand in (0..self.members.len()).filter(|&demand| self.members[demand].is_some()) {
            fixed_flows[plan.pool.of(demand)].fill(0.0);
        }
        self.fixed_loads = plan.pool.loads(&fixed_flows, self.link_rows.len(), &context.threads);
        for link in 0..self.link_rows.len() {
            self.link_rows[link].map_or(Ok(()), |row| self.lp.limit_row(row, self.row_limit(link)))?;
        }
        self.lp.add_rows(&rows)
    }

    fn add_flow(
        &self,
        member: &mut Member<'_>,
        [in_service, most]: [f64; 2],
        pool: &Pool,
        column: &Column,
        variables: &mut Batch,
    ) {
        let shares = shares(pool, column);
        // In this unit no link row has an entry above 1.
        let unit = shares.iter().map(|(&link, share)| self.row_unit(link) / share).fold(most, f64::min);
        let entry = |(&link, share): (&usize, &f64)| {
            Some((self.link_rows[link]?, unit * share / self.row_unit(link)))
        };
        let (index, stays) = (self.lp.variables() + variables.count(), self.toll * in_service > 0.0);
        member.flows.push(FlowVariable { index, count: 1 + Index::from(stays), unit });
        let parts = [(self.toll, f64::INFINITY)].into_iter().chain(stays.then_some((0.0, in_service / unit)));
        for (toll, most) in parts {
            let entries = shares.iter().filter_map(entry).chain([member.entry(unit)]);
            variables.push((column.cost + toll) * unit / self.objective_unit(), (0.0, most), entries);
        }
    }

    fn add_link_rows(&mut self, links: &[usize], pool: &Pool) -> Result<(), Halt> {
        let congestion = Vec::from_iter((self.task.aim == Aim::Congestion).then_some((CONGESTION, -1.0)));
        let mut entries: FxHashMap<usize, _> = links.iter().map(|&link| (link, congestion.clone())).collect();
        for (demand, member) in self.members.iter().enumerate() {
            let variables = member.iter().flat_map(|member| &member.flows);
            for (column, variable) in pool.columns[pool.of(demand)].iter().zip(variables) {
                for (link, share) in shares(pool, column) {
                    let Some(row) = entries.get_mut(&link) else { continue };
                    let value = variable.unit * share / self.row_unit(link);
                    row.extend(variable.indices().map(|index| (index, value)));
                }
            }
        }
        let mut rows = Batch::default();
        for &link in links {
            self.link_rows[link] = Some(self.lp.rows() + rows.count());
            rows.push(0.0, (f64::NEG_INFINITY, self.row_limit(link)), entries[&link].iter().copied());
        }
        self.lp.add_rows(&rows)
    }
}

/// The share of a column's traffic on each of its links.
fn shares(pool: &Pool, column: &Column) -> FxHashMap<usize, f64> {
    let mut shares = FxHashMap::default();
    column.visit(&pool.arena, |link, share| *shares.entry(link).or_default() += share);
    shares
}
