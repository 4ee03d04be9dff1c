//! What a flow is worth, and which limits it meets.

use std::cell::LazyCell;

use crate::tolerance::{fits, meets_delay};
use crate::{Demand, Objective, Penalty, Problem, Routing, Utility};

/// Where utilities of both signs cancel, a gap is relative to no less than this share of their size.
const CANCELLATION_FLOOR: f64 = 1e-3;

/// A penalty with kinks counts as having at least this share of its first size other than zero,
const KINK_FLOOR: f64 = 1e-6;
/// which is looked for over this many doublings of the delay.
const KINK_PROBES: usize = 12;

/// Weight × `term`, where a weight of zero silences even an infinite term.
#[inline]
pub fn weighted(weight: f64, term: f64) -> f64 {
    if weight == 0.0 { 0.0 } else { weight * term }
}

/// Each directed link's load.
pub fn loads(problem: &Problem, flow: &[Routing]) -> Vec<f64> {
    let mut loads = vec![0.0; problem.links().len()];
    for path in flow.iter().flat_map(|routing| &routing.paths) {
        for link in &path.links {
            loads[link.index()] += path.rate;
        }
    }
    loads
}

/// The objective of a flow, with maximum delays.
pub fn value(problem: &Problem, flow: &[Routing]) -> f64 {
    value_with(problem, flow, |routing| routing.max_delay)
}

/// The objective of a flow with average delays in place of maximum ones.
pub fn relaxed_value(problem: &Problem, flow: &[Routing]) -> f64 {
    value_with(problem, flow, |routing| routing.mean_delay)
}

fn value_with(problem: &Problem, flow: &[Routing], delay: impl Fn(&Routing) -> f64) -> f64 {
    let pairs = || problem.demands().iter().zip(flow);
    let penalties =
        pairs().map(|(demand, routing)| weighted(demand.weight, demand.penalty.value(delay(routing))));
    match problem.objective() {
        objective @ (Objective::Throughput | Objective::WorstThroughput | Objective::MaxMin) => {
            Some(worth(objective, pairs().map(|(demand, routing)| (demand, routing.rate))))
        }
        Objective::Delay => penalties.reduce(|a, b| a + b),
        Objective::WorstDelay => penalties.reduce(f64::max),
        Objective::Congestion => (loads(problem, flow).iter().zip(problem.links()))
            .filter(|(_, link)| link.capacity > 0.0)
            .map(|(load, link)| load / link.capacity)
            .reduce(f64::max),
        Objective::TotalDelay => {
            flow.iter().flat_map(|it| &it.paths).map(|path| path.rate * path.delay).reduce(|a, b| a + b)
        }
    }
    .unwrap_or(0.0)
}

/// An `objective` that is maximised, over some demands and their rates.
pub fn worth<'a>(objective: Objective, rates: impl Iterator<Item = (&'a Demand, f64)>) -> f64 {
    let terms = rates.filter_map(|(demand, rate)| match objective {
        Objective::MaxMin => (demand.weight > 0.0).then(|| rate / demand.weight),
        _ => Some(weighted(demand.weight, demand.utility.value(rate))),
    });
    terms.reduce(|a, b| if objective == Objective::Throughput { a + b } else { a.min(b) }).unwrap_or(0.0)
}

/// Whether a demand gets the rate that it requires.
pub fn meets_rate(demand: &Demand, objective: Objective, routing: &Routing) -> bool {
    fits(demand.required_rate(objective), routing.rate)
}

/// Whether a demand's slowest path is within its limit.
pub fn meets_max_delay(demand: &Demand, routing: &Routing) -> bool {
    demand.max_delay.is_none_or(|limit| meets_delay(routing.max_delay, limit))
}

/// Whether every demand gets its rate within its delay limit.
pub fn meets_limits(problem: &Problem, flow: &[Routing]) -> bool {
    (problem.demands().iter().zip(flow)).all(|(demand, routing)| {
        meets_rate(demand, problem.objective(), routing) && meets_max_delay(demand, routing)
    })
}

/// Measures gaps for one problem: the distance between two values over the larger one's size.
#[derive(Clone, Copy, Debug, Default)]
pub struct GapScale {
    floor: f64,
}

impl GapScale {
    /// A sum such as that of ln r can be zero by chance, and a penalty that is free up to some delay can
    /// be zero but for rounding. No relative gap could close there.
    pub fn of(problem: &Problem) -> Self {
        Self::among(problem, |_| true)
    }

    /// The same, for the objective over the demands that are `counted`.
    pub(crate) fn among(problem: &Problem, counted: impl Fn(&Demand) -> bool) -> Self {
        let median_delay = LazyCell::new(|| median_link_delay(problem));
        // Doubling from the median link finds where a penalty starts, whatever dummy links there are.
        let first_size = |penalty: &Penalty| {
            std::iter::successors(*median_delay, |delay| Some(2.0 * delay))
                .take(KINK_PROBES)
                .map(|delay| penalty.value(delay).abs())
                .find(|size| *size > 0.0)
                .unwrap_or(0.0)
        };
        let all_capacity: f64 = problem.links().iter().map(|link| link.capacity).sum();
        let is_sum = problem.objective() == Objective::Throughput;
        let sizes = problem.demands().iter().filter(|demand| counted(demand)).map(|demand| {
            let below_zero = |start: f64| if start.is_finite() { (-start).max(0.0) } else { 0.0 };
            let size = match (problem.objective().is_maximised(), &demand.utility, &demand.penalty) {
                // Negative at every rate, and nearest to zero at the highest.
                (true, utility @ Utility::Alpha { alpha }, _) if is_sum && *alpha > 1.0 => {
                    below_zero(utility.value(demand.rate.unwrap_or(all_capacity).min(all_capacity)))
                }
                (true, Utility::Alpha { alpha }, _) => f64::from(*alpha == 1.0),
                (true, utility, _) => below_zero(utility.value(0.0)),
                (false, _, Penalty::Linear | Penalty::Power { .. }) => 0.0,
                (false, _, penalty) => below_zero(penalty.value(0.0)) + KINK_FLOOR * first_size(penalty),
            };
            Some(demand.weight * size).filter(|size| size.is_finite()).unwrap_or(0.0)
        });
        let size = match problem.objective() {
            Objective::Throughput | Objective::Delay => sizes.sum(),
            Objective::WorstThroughput | Objective::WorstDelay => {
                sizes.filter(|size| *size > 0.0).reduce(f64::min).unwrap_or(0.0)
            }
            Objective::Congestion | Objective::TotalDelay | Objective::MaxMin => 0.0,
        };
        Self { floor: CANCELLATION_FLOOR * size }
    }

    /// The same, for a value that is the small remainder of figures of this `size`. Unlike a sum, a least
    /// level is all remainder as soon as one demand is behind a full link.
    pub(crate) fn beside(self, size: f64, objective: Objective) -> Self {
        Self {
            floor: self
                .floor
                .max(size * if objective == Objective::Throughput { CANCELLATION_FLOOR } else { 1.0 }),
        }
    }

    /// The size against which a distance from `value` is measured.
    pub fn size(self, value: f64) -> f64 {
        value.abs().max(self.floor)
    }

    /// The relative distance between two values; infinite where just one of them is.
    pub fn gap(self, value: f64, bound: f64) -> f64 {
        if value == bound {
            0.0
        } else if value.is_finite() && bound.is_finite() {
            (value - bound).abs() / self.size(value).max(bound.abs())
        } else {
            f64::INFINITY
        }
    }
}

/// Among the links that have a delay; of an even number, the lower of the middle two.
fn median_link_delay(problem: &Problem) -> Option<f64> {
    let mut delays: Vec<f64> =
        problem.links().iter().map(|link| link.delay).filter(|delay| *delay > 0.0).collect();
    let middle = delays.len().checked_sub(1)? / 2;
    Some(*delays.select_nth_unstable_by(middle, f64::total_cmp).1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Link;

    fn scale(shape: impl FnOnce(Demand) -> Demand) -> GapScale {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        builder.add_link(Link::new(a, b, 1.0, 1.0));
        builder.add_demand(shape(Demand::new(a, b)));
        builder.add_demand(Demand::new(a, b).with_min_rate(0.5).with_weight(4.0));
        GapScale::of(&builder.build().unwrap())
    }

    #[test]
    fn a_gap_can_close_at_zero_wherever_a_utility_can_be_negative() {
        let rising = Utility::Piecewise([(0.0, -3.0), (1.0, -1.0)].into());
        for utility in [Utility::Alpha { alpha: 1.0 }, Utility::Alpha { alpha: 2.0 }, rising] {
            let gap = scale(|demand| demand.with_utility(utility.clone())).gap(0.0, 1e-12);
            assert!(gap <= 1e-9, "{utility:?}: {gap}");
        }
    }

    #[test]
    fn a_dummy_link_does_not_loosen_the_gap_on_a_penalty() {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        for delay in [5.0, 1e12] {
            builder.add_link(Link::new(a, b, 1.0, delay));
        }
        let late = Penalty::Piecewise([(0.0, 0.0), (8.0, 0.0), (9.0, 1.0)].into());
        builder.objective(Objective::Delay).add_demand(Demand::new(a, b).with_penalty(late));
        let scale = GapScale::of(&builder.build().unwrap());
        assert!(scale.gap(1e-3, 0.0) == 1.0 && scale.gap(1e-16, 0.0) < 1e-6);
    }

    #[test]
    fn a_gap_stays_relative_where_nothing_cancels_or_a_utility_is_infinite() {
        assert_eq!(scale(|demand| demand).gap(0.0, 1e-12), 1.0);
        let starved = |demand: Demand| demand.with_rate(0.0).with_utility(Utility::Alpha { alpha: 2.0 });
        assert_eq!(scale(starved).gap(0.0, 1e-12), 1.0);
    }
}
