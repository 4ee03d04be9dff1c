//! Pricing: given link prices, what each demand must pay at the least, and the columns that pay it.

mod distances;
mod hierarchy;
mod hull;
mod lanes;
mod outlook;
mod quote;
mod racer;
mod search;
mod slopes;
mod survey;

use flowbound_model::{Problem, Stop};

use self::lanes::Ruler;

use self::quote::Terms;
pub use self::racer::Racer;
use self::slopes::Slopes;
pub use self::survey::Offers;
use self::survey::{Brief, Surveyor, Visit};
use crate::graph::Graph;
use crate::plan::{Plan, fit_rates};
use crate::pool::{Column, Pool};
use crate::task::Task;
use crate::watch::Brake;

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
    surveyor: Surveyor<'a>,
    /// Each demand's fastest path, with its delay as the unit cost.
    fastest: Offers,
}

impl<'a> Pricer<'a> {
    /// Prepares the network and finds each demand's fastest path.
    pub fn new(problem: &Problem, threads: usize, brake: Brake<'a>) -> Result<Self, Stop> {
        let mut pricer =
            Self { surveyor: Surveyor::new(problem, threads, brake), fastest: Offers::default() };
        pricer.fastest =
            pricer.by_delay(|_| true, |_| true, |racer| racer.fastest(f64::INFINITY, |_| true).is_some())?;
        Ok(pricer)
    }

    /// The network.
    pub fn graph(&self) -> &Graph {
        &self.surveyor.graph
    }

    /// Each demand's least delay; infinite where it has no route.
    pub fn fastest_delays(&self) -> &[f64] {
        &self.fastest.unit_costs
    }

    /// Where distances are dear, the demands that are best searched in the same round: those of one source.
    pub fn cohorts(&self) -> Option<Vec<usize>> {
        self.surveyor.has_dear_distances().then(|| self.surveyor.sources())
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
    pub fn price(&mut self, round: Round<'_>, meanwhile: impl FnOnce()) -> Result<Offers, Stop> {
        match Slopes::choose(&round, self.fastest_delays(), self.graph().longest_delay) {
            (Slopes::One(ruler), tie_break) => self.price_with(ruler, tie_break, round, meanwhile),
            (Slopes::Spread(ruler), tie_break) => self.price_with(ruler, tie_break, round, meanwhile),
        }
    }

    /// What a unit of each demand costs at `prices`, with nothing overlooked.
    pub fn unit_costs(&mut self, task: &Task<'_>, pool: &Pool, prices: &[f64]) -> Result<Vec<f64>, Stop> {
        Ok(self.price(Round { task, pool, prices, slack: Slack::default(), sample: &[] }, || {})?.unit_costs)
    }

    fn price_with<const K: usize>(
        &mut self,
        ruler: Ruler<K>,
        tie_break: f64,
        Round { task, pool, prices, slack, sample }: Round<'_>,
        meanwhile: impl FnOnce(),
    ) -> Result<Offers, Stop> {
        let loss = slack.amount / task.commodities.len() as f64;
        let terms = Terms {
            rule: task.rule,
            pool,
            prices,
            ruler,
            tie_break,
            loss,
            slack: slack.share,
            proves: sample.is_empty(),
        };
        let fastest = &self.fastest.unit_costs;
        let searches = |demand: usize| sample.get(demand) != Some(&0.0);
        let glances = !self.surveyor.has_dear_distances();
        let wanted = |demand: usize| task.commodities[demand].most > 0.0 && (glances || searches(demand));
        let quote = |visit: &mut Visit<'_, K>| {
            terms.quote(visit, &task.commodities[visit.demand], fastest[visit.demand], searches(visit.demand))
        };
        let mut offers = self.surveyor.survey(Brief { ruler, prices, wanted }, quote, meanwhile)?;
        if !glances {
            let unvisited =
                self.free_unit_costs(task).into_iter().enumerate().filter(|(demand, _)| !searches(*demand));
            unvisited.for_each(|(demand, cost)| offers.unit_costs[demand] = cost);
        }
        Ok(offers)
    }
}
