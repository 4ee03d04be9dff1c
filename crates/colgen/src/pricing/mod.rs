//! Pricing: given link prices, what each demand must pay at the least, and the columns that pay it.

mod distances;
mod hierarchy;
mod hull;
mod lanes;
mod outlook;
mod quote;
mod search;
mod survey;

use flowbound_model::{LinkId, Problem, Stop};

use self::lanes::{Ruler, WIDE};
use self::outlook::Outlook;
use self::quote::Terms;
use self::search::Found;
pub use self::survey::Offers;
use self::survey::{Brief, Quote, Surveyor, Visit};
use crate::graph::Graph;
use crate::plan::{Plan, fit_rates};
use crate::pool::{Column, Pool};
use crate::task::Task;
use crate::watch::Brake;

/// The lanes' slopes reach this multiple of the mean price of a millisecond; few limits bind above it.
const STEEPEST_SLOPE: f64 = 15.0;
/// They start at the slack's share of that mean, within this range: the finer the gap, the smaller the
/// price differences that are traded against delay.
const GENTLEST_SLOPE: (f64, f64) = (1e-4, 0.05);
/// The share of the slack that goes to breaking ties by delay.
const TIE_BREAK_SHARE: f64 = 0.02;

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
        let longest = self.graph().longest_delay;
        let (mut volume, mut most_volume, mut limited) = (0.0, 0.0, false);
        let (mut gentlest, mut steepest, mut base) = (f64::INFINITY, 0.0_f64, f64::INFINITY);
        let live = round.task.commodities.iter().zip(self.fastest_delays()).filter(|(it, _)| it.most > 0.0);
        for (commodity, &fastest) in live {
            let slope = commodity.charge.slope(fastest);
            volume += commodity.most * fastest;
            most_volume += commodity.most * commodity.limit.min(longest);
            limited |= commodity.limit.is_finite() || !commodity.charge.is_linear();
            base = base.min(if commodity.charge.is_linear() { slope } else { 0.0 });
            steepest = steepest.max(slope);
            gentlest = if slope > 0.0 { gentlest.min(slope) } else { gentlest };
        }
        let paid = round.task.capacity_value(round.prices);
        let per = |volume: f64| if volume > 0.0 { paid / volume } else { 0.0 };
        let tie_break = if most_volume > 0.0 && paid > 0.0 {
            TIE_BREAK_SHARE * round.slack.amount.min(round.slack.share * paid) / most_volume
        } else {
            0.0
        };
        let base = if base > 0.0 && base.is_finite() { base } else { tie_break };
        if !limited && steepest <= base && (steepest == 0.0 || gentlest == base) {
            return self.price_with(Ruler::<1>::new(base, 0.0, 0.0), tie_break, round, meanwhile);
        }
        let mean = per(if volume > 0.0 { volume } else { most_volume });
        let (low, high) = match steepest > base {
            true => (gentlest, steepest.max(STEEPEST_SLOPE * mean)),
            false => {
                (round.slack.share.clamp(GENTLEST_SLOPE.0, GENTLEST_SLOPE.1) * mean, STEEPEST_SLOPE * mean)
            }
        };
        self.price_with(Ruler::<WIDE>::new(base, low, high), tie_break, round, meanwhile)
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

    /// Lets `race` look for a fast path for each demand wanted, in parallel. Where it returns true, the
    /// path that it found last is offered, with its delay as the unit cost. Races keep to `open` links.
    pub fn by_delay(
        &mut self,
        open: impl Fn(LinkId) -> bool,
        wanted: impl Fn(usize) -> bool + Sync,
        race: impl Fn(&mut Racer<'_, '_>) -> bool + Sync,
    ) -> Result<Offers, Stop> {
        let tolls: Vec<f64> =
            (0..self.graph().delays.len()).map(|link| closure(open(LinkId::new(link)))).collect();
        let quote = |visit: &mut Visit<'_, 1>| match race(&mut Racer(visit)).then(|| visit.keep_path()) {
            Some(route) => Quote { column: Some(Column::single(route)), ..Quote::at(route.delay) },
            None => Quote::at(f64::INFINITY),
        };
        self.surveyor.survey(Brief { ruler: Ruler::DELAY, prices: &tolls, wanted }, quote, || {})
    }

    /// Lets `race` look for fast paths for one demand after another, in input order.
    pub fn by_delay_in_order(&mut self, mut race: impl FnMut(&mut Racer<'_, '_>)) -> Result<(), Stop> {
        self.surveyor.in_order(|visit| race(&mut Racer(visit)))
    }
}

/// Finds one demand's fastest paths over chosen links.
#[derive(Debug)]
pub struct Racer<'a, 'v>(&'a mut Visit<'v, 1>);

impl Racer<'_, '_> {
    /// Whose turn it is.
    pub fn demand(&self) -> usize {
        self.0.demand
    }

    /// The fastest path over `open` links with its delay, if that is less than `ceiling`.
    pub fn fastest(&mut self, ceiling: f64, open: impl Fn(LinkId) -> bool) -> Option<(&[LinkId], f64)> {
        let price = |link| closure(open(link));
        let Found::Path(_) = self.0.search(&Outlook::fastest(), ceiling, price) else { return None };
        let path = self.0.desk.search.path();
        Some((path, self.0.origin.graph.delay_of(path)))
    }
}

/// The price that closes a link unless it is open.
fn closure(is_open: bool) -> f64 {
    if is_open { 0.0 } else { f64::INFINITY }
}
