//! Pricing: given link prices, what each demand must pay at the least, and the columns that pay it.

mod batch;
mod demand;
mod fastest;
mod hull;
mod multipliers;

use flowbound_model::{Problem, Stop};

use crate::paths::lanes::DelayMultipliers;

pub use self::batch::PricingResult;
use self::batch::{BatchPricer, Brief, Visit};
use self::demand::Terms;
pub use self::fastest::FastestPathQuery;
use self::multipliers::Slopes;
use crate::control::interrupt::Interrupt;
use crate::flow::plan::{Plan, fit_rates};
use crate::flow::pool::{Column, Pool};
use crate::paths::graph::Graph;
use crate::task::Task;

/// What pricing may overlook.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slack {
    /// In all, in the units of the task's cost.
    pub amount: f64,
    /// That amount as a share of what traffic pays.
    pub share: f64,
}

/// One round's question.
#[derive(Clone, Copy, Debug)]
pub struct Round<'a> {
    /// What is being solved.
    pub task: &'a Task<'a>,
    /// The columns to improve on. Every demand that can carry traffic has one.
    pub pool: &'a Pool,
    /// One per link.
    pub prices: &'a [f64],
    /// What the bound may give away, for speed and to break ties.
    pub slack: Slack,
    /// A demand whose entry is zero gets no search, only a bound that is cheap to find.
    pub sample: &'a [f64],
}

/// Finds paths on one network.
#[derive(Debug)]
pub struct Pricer<'a> {
    batch: BatchPricer<'a>,
    /// Each demand's fastest path, with its delay as the unit cost.
    fastest: PricingResult,
}

impl<'a> Pricer<'a> {
    /// Prepares the network and finds each demand's fastest path.
    pub fn new(problem: &Problem, threads: usize, interrupt: Interrupt<'a>) -> Result<Self, Stop> {
        let mut pricer =
            Self { batch: BatchPricer::new(problem, threads, interrupt), fastest: PricingResult::default() };
        pricer.fastest =
            pricer.by_delay(|_| true, |_| true, |query| query.fastest(f64::INFINITY, |_| true).is_some())?;
        Ok(pricer)
    }

    /// The network.
    pub fn graph(&self) -> &Graph {
        &self.batch.graph
    }

    /// Each demand's least delay; infinite where it has no route.
    pub fn fastest_delays(&self) -> &[f64] {
        &self.fastest.unit_costs
    }

    /// Where distances are dear, the demands that are best searched in the same round: those of one source.
    pub fn cohorts(&self) -> Option<Vec<usize>> {
        self.batch.has_dear_distances().then(|| self.batch.sources())
    }

    /// What a unit of each demand costs when every link is free.
    pub fn free_unit_costs(&self, task: &Task<'_>) -> Vec<f64> {
        let fastest = task.commodities.iter().zip(self.fastest_delays());
        fastest
            .map(|(it, delay)| if it.most > 0.0 { it.charge.value(*delay) } else { f64::INFINITY })
            .collect()
    }

    /// Makes `plan` a starting point for `task`. A demand with no column left gets its fastest path.
    pub fn adapt(&self, plan: Plan, task: &Task<'_>) -> Plan {
        let plan = plan.restricted_to(task);
        let lacks_one =
            |demand: usize| plan.pool.of(demand).is_empty() && task.commodities[demand].most > 0.0;
        let seeds: Vec<_> = (self.fastest.columns.iter().filter(|(demand, _)| lacks_one(*demand)))
            .map(|&(demand, seed)| {
                (demand, Column { cost: task.commodities[demand].charge.value(seed.delay()), ..seed })
            })
            .collect();
        let mut plan = plan.merged(&self.fastest.arena, &seeds, |_| true);
        fit_rates(task, &plan.pool, &mut plan.flows);
        plan
    }

    /// Prices every demand. The calling thread does `meanwhile` before it helps.
    pub fn price(&mut self, round: Round<'_>, meanwhile: impl FnOnce()) -> Result<PricingResult, Stop> {
        match Slopes::choose(&round, self.fastest_delays(), self.graph().longest_delay) {
            (Slopes::One(multipliers), tie_break) => {
                self.price_with(multipliers, tie_break, round, meanwhile)
            }
            (Slopes::Spread(multipliers), tie_break) => {
                self.price_with(multipliers, tie_break, round, meanwhile)
            }
        }
    }

    /// What a unit of each demand costs at `prices`, with nothing overlooked.
    pub fn unit_costs(&mut self, task: &Task<'_>, pool: &Pool, prices: &[f64]) -> Result<Vec<f64>, Stop> {
        Ok(self.price(Round { task, pool, prices, slack: Slack::default(), sample: &[] }, || {})?.unit_costs)
    }

    fn price_with<const K: usize>(
        &mut self,
        multipliers: DelayMultipliers<K>,
        tie_break: f64,
        Round { task, pool, prices, slack, sample }: Round<'_>,
        meanwhile: impl FnOnce(),
    ) -> Result<PricingResult, Stop> {
        let loss = slack.amount / task.commodities.len() as f64;
        let terms = Terms {
            rule: task.rule,
            pool,
            prices,
            multipliers,
            tie_break,
            loss,
            slack: slack.share,
            proves: sample.is_empty(),
        };
        let fastest = &self.fastest.unit_costs;
        let searches = |demand: usize| sample.get(demand) != Some(&0.0);
        let glances = !self.batch.has_dear_distances();
        let wanted = |demand: usize| task.commodities[demand].most > 0.0 && (glances || searches(demand));
        let quote = |visit: &mut Visit<'_, K>| {
            terms.quote(visit, &task.commodities[visit.demand], fastest[visit.demand], searches(visit.demand))
        };
        let mut offers = self.batch.survey(Brief { multipliers, prices, wanted }, quote, meanwhile)?;
        if !glances {
            let unvisited =
                self.free_unit_costs(task).into_iter().enumerate().filter(|(demand, _)| !searches(*demand));
            unvisited.for_each(|(demand, cost)| offers.unit_costs[demand] = cost);
        }
        Ok(offers)
    }
}
