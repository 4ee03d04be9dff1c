//! What a path costs one demand.

use flowbound_model::measure::weighted;

use super::graph::Point;
use crate::{Demand, Penalty};

/// Asks for the least of rate × price + weight × penalty(delay), over paths of delay up to a cap.
#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct Query<'a> {
    pub(super) cap: f64,
    pub(super) rate: f64,
    weight: f64,
    penalty: &'a Penalty,
    /// The answer where every path costs more than this.
    ceiling: f64,
}

impl<'a> Query<'a> {
    pub(in crate::verify) fn price(cap: f64) -> Self {
        Self { cap, rate: 1.0, weight: 0.0, penalty: &Penalty::Linear, ceiling: f64::INFINITY }
    }

    pub(in crate::verify) fn price_and_penalty(cap: f64, rate: f64, demand: &'a Demand) -> Self {
        Self { cap, rate, weight: demand.weight, penalty: &demand.penalty, ceiling: f64::INFINITY }
    }

    pub(in crate::verify) fn price_and_delay(cap: f64, rate: f64) -> Self {
        Self { rate, weight: rate, ..Self::price(cap) }
    }

    pub(in crate::verify) fn up_to(self, ceiling: f64) -> Self {
        Self { ceiling, ..self }
    }

    pub(super) fn cost(&self, point: Point) -> f64 {
        self.rate * point.price + weighted(self.weight, self.penalty.value(point.delay))
    }

    /// The upper bound on the answer that a path gives.
    pub(super) fn capped_cost(&self, point: Point) -> f64 {
        if point.delay <= self.cap { self.cost(point).min(self.ceiling) } else { self.ceiling }
    }

    /// What one more millisecond costs at `delay`, as a price.
    pub(super) fn delay_price(&self, delay: f64) -> f64 {
        weighted(self.weight, self.penalty.slope(delay)) / self.rate
    }

    pub(super) fn is_settled_by_cheapest(&self, cheapest: Point) -> bool {
        self.weight == 0.0 && cheapest.delay <= self.cap
    }
}
