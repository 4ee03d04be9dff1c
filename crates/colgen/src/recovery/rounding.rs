//! Rounds one demand after another to a split that its limits allow.
//!
//! Each choice sees the loads that the last ones left, so that their errors cancel. It weighs what the
//! pinned demands leave no room for, and then an augmented Lagrangian of the loads.

use flowbound_model::splits::SplitLimit;

use crate::context::Context;
use crate::flow::column::Column;
use crate::flow::plan::Plan;
use crate::paths::arena::{Arena, Route};
use crate::paths::batch::Visit;
use crate::run::Start;
use crate::task::{Aim, Commodity, Task};
use crate::tolerance::FULL;

/// Required traffic that has no room costs this many typical prices: more than any detour.
const UNAFFORDABLE: f64 = 1e6;

/// What one link holds.
#[derive(Clone, Copy, Debug)]
struct Usage {
    full: f64,
    load: f64,
    /// The part of the load that cannot go elsewhere,
    pinned: f64,
    /// and the part of that which cannot be shed.
    required: f64,
}

/// One of those three.
type Held = fn(&Usage) -> f64;

/// A path that a demand may end on.
#[derive(Clone, Copy, Debug)]
struct Choice {
    route: Route,
    flow: f64,
    /// In pieces.
    placed: u32,
}

/// A part of a demand that goes on one path.
#[derive(Clone, Copy, Debug)]
struct Piece<'a> {
    commodity: &'a Commodity<'a>,
    rate: f64,
    /// The share of it that must be carried.
    required: f64,
    /// What a unit of the rest is worth.
    worth: f64,
}

/// Rounds demands of one plan.
#[derive(Debug)]
pub struct Rounding<'a> {
    task: &'a Task<'a>,
    prices: &'a [f64],
    typical_price: f64,
    rho: f64,
    pieces: u32,
    links: Vec<Usage>,
    /// Holds the plan's paths, and any that are found.
    pub arena: Arena,
}

impl<'a> Rounding<'a> {
    pub fn new(context: &Context<'_>, task: &'a Task<'a>, Start { plan, prices }: &'a Start) -> Self {
        let (loads, params) = (plan.loads(task, &context.threads), &context.params.splitting);
        let level = if task.aim == Aim::Congestion { task.congestion(&loads) } else { 1.0 };
        let usage = |(capacity, load): (&f64, f64)| Usage {
            full: level * capacity,
            load,
            pinned: 0.0,
            required: 0.0,
        };
        let mut links: Vec<Usage> = task.capacities.iter().zip(loads).map(usage).collect();
        for (demand, commodity) in task.commodities.iter().enumerate().filter(|(_, it)| it.rules.is_pinned) {
            let required = required_share(commodity, plan.rate(demand));
            for at in plan.pool.of(demand) {
                plan.pool.visit(at, |link, share| {
                    links[link].pinned += share * plan.flows[at];
                    links[link].required += required * share * plan.flows[at];
                });
            }
        }
        let charges: f64 =
            plan.pool.columns.iter().zip(&plan.flows).map(|(it, flow)| it.cost.abs() * flow).sum();
        let mean_charge = Some(charges / plan.flows.iter().sum::<f64>()).filter(|it| it.is_normal());
        let typical_price = task.typical_price(prices).or(mean_charge).unwrap_or(1.0);
        let (rho, pieces, arena) =
            (params.rho * typical_price, params.pieces as u32, plan.pool.arena.clone());
        Self { task, prices, typical_price, rho, pieces, links, arena }
    }

    /// The columns that the demand of `visit` is to keep, with their flows.
    pub fn round(&mut self, visit: &mut Visit<'_, 1>, plan: &Plan, limit: SplitLimit) -> Vec<(Column, f64)> {
        let (demand, pool) = (visit.demand, &plan.pool);
        let (commodity, rate) = (&self.task.commodities[demand], plan.rate(demand));
        let mut order: Vec<usize> = pool.of(demand).collect();
        let cost = |at: usize| pool.unit_cost(at, self.prices);
        order.sort_by(|&a, &b| {
            plan.flows[b].total_cmp(&plan.flows[a]).then_with(|| cost(a).total_cmp(&cost(b)))
        });
        order.iter().for_each(|&at| pool.visit(at, |link, _| self.links[link].load -= plan.flows[at]));
        let mut choices: Vec<Choice> = order
            .iter()
            .map(|&at| Choice { route: pool.columns[at].fast, flow: plan.flows[at], placed: 0 })
            .collect();
        let whole = Piece {
            commodity,
            rate,
            required: required_share(commodity, rate),
            worth: commodity.gain.slope(rate),
        };

        if limit.steps.is_none() && limit.paths > 1 {
            let left_over: f64 = choices.drain(limit.paths.min(choices.len())..).map(|it| it.flow).sum();
            choices.iter().for_each(|it| self.carry(it.route, Piece { rate: it.flow, ..whole }));
            let piece = Piece { rate: left_over / f64::from(self.pieces), ..whole };
            (0..self.pieces)
                .filter(|_| left_over > 0.0)
                .for_each(|_| self.place(None, &mut choices, piece, limit));
            return choices
                .iter()
                .map(|it| (Column::single(it.route), it.flow + f64::from(it.placed) * piece.rate))
                .collect();
        }
        let steps = limit.steps.unwrap_or(1);
        let (piece, mut left) = (Piece { rate: rate / f64::from(steps), ..whole }, steps);
        for choice in choices.iter_mut().take(limit.paths) {
            // Whole steps stay where they are, for as long as they have room.
            while choice.placed < (choice.flow / piece.rate * FULL) as u32
                && left > 0
                && self.loss(choice.route, piece) == 0.0
            {
                self.carry(choice.route, piece);
                (choice.placed, left) = (choice.placed + 1, left - 1);
            }
        }
        (0..left).for_each(|_| self.place(Some(&mut *visit), &mut choices, piece, limit));
        let used: Vec<_> =
            choices.iter().filter(|it| it.placed > 0).map(|it| (it.route, it.placed)).collect();
        vec![(Column::pattern(&mut self.arena, &used), rate)]
    }

    /// Puts `piece` on the best of `choices`. If that lacks room, a `search` may add one that has.
    fn place(
        &mut self,
        search: Option<&mut Visit<'_, 1>>,
        choices: &mut Vec<Choice>,
        piece: Piece<'_>,
        limit: SplitLimit,
    ) {
        let (used, hops) = (choices.iter().filter(|it| it.placed > 0))
            .fold((0, 0), |(used, hops), it| (used + 1, hops + it.route.hops()));
        let may_add = |route: Route| {
            used == 0 || (used < limit.paths && Arena::can_bundle(used + 1, hops + route.hops()))
        };
        let best = |this: &Self, choices: &[Choice]| {
            let open = (0..choices.len()).filter(|&at| choices[at].placed > 0 || may_add(choices[at].route));
            let costs = open.map(|at| (this.cost(choices[at].route, piece), at));
            costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, at)| at)
        };
        let mut chosen = best(self, choices);
        if let Some(visit) =
            search.filter(|_| used < limit.paths && self.loss(choices[chosen].route, piece) > 0.0)
        {
            let ceiling = piece.commodity.rules.allowance().next_up();
            let fitting =
                (piece.rate - self.overflow(choices[chosen].route, piece.rate, |it| it.pinned)).max(0.0);
            let tries: [(f64, Held); 4] = [
                (piece.rate, |it| it.load),
                (piece.rate, |it| it.pinned),
                (piece.rate.midpoint(fitting), |it| it.pinned),
                (piece.rate * piece.required, |it| it.required),
            ];
            for (rate, held) in tries.into_iter().filter(|(rate, _)| *rate > 0.0) {
                let has_room = |link: usize| held(&self.links[link]) + rate <= self.links[link].full;
                if let Some((links, delay)) = visit.fastest(ceiling, |link| has_room(link.index()))
                    && choices.iter().all(|it| !self.arena.links(it.route).are(links))
                {
                    choices.push(Choice { route: self.arena.store(links, delay), flow: 0.0, placed: 0 });
                }
            }
            chosen = best(self, choices);
        }
        choices[chosen].placed += 1;
        self.carry(choices[chosen].route, piece);
    }

    fn cost(&self, route: Route, piece: Piece<'_>) -> f64 {
        let on_link = |link: usize| {
            let Usage { full, load, .. } = self.links[link];
            let penalty = |load: f64| self.rho / 2.0 * (load - full).max(0.0).powi(2) / full;
            self.prices[link] * piece.rate + penalty(load + piece.rate) - penalty(load)
        };
        let links: f64 = self.arena.links(route).iter().map(|link| on_link(link.index())).sum();
        links + piece.rate * piece.commodity.charge.value(route.delay) + self.loss(route, piece)
    }

    /// The worth of what the pinned demands would leave no room for.
    fn loss(&self, route: Route, piece: Piece<'_>) -> f64 {
        let optional = self.overflow(route, piece.rate, |it| it.pinned);
        let required = self.overflow(route, piece.rate * piece.required, |it| it.required);
        (if optional > 0.0 { piece.worth * optional } else { 0.0 })
            + UNAFFORDABLE * self.typical_price * required
    }

    /// The most by which `rate` more would overfill a link of `route`, beside what it `held`.
    fn overflow(&self, route: Route, rate: f64, held: Held) -> f64 {
        let usages = self.arena.links(route).iter().map(|link| &self.links[link.index()]);
        usages.filter(|_| rate > 0.0).map(|it| held(it) + rate - FULL * it.full).fold(0.0, f64::max)
    }

    fn carry(&mut self, route: Route, Piece { rate, required, .. }: Piece<'_>) {
        for link in self.arena.links(route).iter() {
            let usage = &mut self.links[link.index()];
            usage.load += rate;
            usage.pinned += rate;
            usage.required += required * rate;
        }
    }
}

fn required_share(commodity: &Commodity<'_>, rate: f64) -> f64 {
    if rate > 0.0 { (commodity.least / rate).min(1.0) } else { 0.0 }
}
