//! What a path costs one demand.

use flowbound_model::measure::weighted;

use super::graph::Point;
use crate::{Demand, Penalty};

/// Asks for the least of rate × price + weight × penalty(delay), over paths within a cap on delay and
/// a limit on hops.
#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct Query<'a> {
    pub(super) cap: f64,
    pub(super) max_hops: Option<u32>,
    pub(super) rate: f64,
    weight: f64,
    penalty: &'a Penalty,
    /// The answer where every path costs more than this.
    ceiling: f64,
}

impl<'a> Query<'a> {
    pub(in crate::verify) fn price(cap: f64) -> Self {
        Self {
            cap,
            max_hops: None,
            rate: 1.0,
            weight: 0.0,
            penalty: &Penalty::Linear,
            ceiling: f64::INFINITY,
        }
    }

    pub(in crate::verify) fn price_and_penalty(cap: f64, rate: f64, demand: &'a Demand) -> Self {
        Self { rate, weight: demand.weight, penalty: &demand.penalty, ..Self::price(cap) }
    }

    pub(in crate::verify) fn price_and_delay(cap: f64, rate: f64) -> Self {
        Self { rate, weight: rate, ..Self::price(cap) }
    }

    pub(in crate::verify) fn up_to(self, ceiling: f64) -> Self {
        Self { ceiling, ..self }
    }

    pub(super) fn within_hops(self, max_hops: Option<u32>) -> Self {
        Self { max_hops, ..self }
    }

    pub(super) fn cost(&self, price: f64, delay: f64) -> f64 {
        self.rate * price + weighted(self.weight, self.penalty.value(delay))
    }

    /// Whether `path` exists, and is within the cap and the limit on hops.
    pub(super) fn admits(&self, path: Point) -> bool {
        self.is_in_time(path) && self.hops_left(path).is_some()
    }

    pub(super) fn is_in_time(&self, path: Point) -> bool {
        path.delay <= self.cap && path.delay.is_finite()
    }

    /// How many more links a path with this `part` may have; `None` where it has too many.
    pub(super) fn hops_left(&self, part: Point) -> Option<u32> {
        self.max_hops.map_or(Some(u32::MAX), |most| most.checked_sub(part.hops))
    }

    /// The delay and the hops of `tail`, each zero where it cannot affect the answer.
    pub(super) fn resources(&self, tail: Point) -> (f64, u32) {
        let heeds_delay = self.weight > 0.0 || self.cap.is_finite();
        (if heeds_delay { tail.delay } else { 0.0 }, self.max_hops.map_or(0, |_| tail.hops))
    }

    /// The upper bound on the answer that a path gives.
    pub(super) fn capped_cost(&self, point: Point) -> f64 {
        if self.admits(point) { self.cost(point.price, point.delay).min(self.ceiling) } else { self.ceiling }
    }

    /// What one more millisecond costs at `delay`, as a price.
    pub(super) fn delay_price(&self, delay: f64) -> f64 {
        weighted(self.weight, self.penalty.slope(delay)) / self.rate
    }

    pub(super) fn is_settled_by_cheapest(&self, cheapest: Point) -> bool {
        self.weight == 0.0 && self.admits(cheapest)
    }
}
