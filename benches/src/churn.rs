//! What happens to a network between two solves, and how much traffic moves in answer.

use flowbound::failures::Impact;
use flowbound::{DemandId, Problem, ProblemError, Solution};
use flowbound_oracle::Dice;

/// The greatest share by which [`drift_rates`] moves a rate.
pub const DRIFT: f64 = 0.05;

/// Moves every demand's rates up or down by a random share of up to [`DRIFT`].
///
/// # Errors
/// A rate leaves the range that a problem allows.
pub fn drift_rates(problem: &mut Problem, seed: u64) -> Result<(), ProblemError> {
    let mut dice = Dice::new(seed);
    (0..problem.demands().len()).try_for_each(|index| {
        let factor = dice.between(1.0 - DRIFT, 1.0 + DRIFT);
        problem.update_demand(DemandId::new(index), |demand| {
            demand.rate = demand.rate.map(|rate| factor * rate);
            demand.min_rate = demand.min_rate.map(|rate| factor * rate);
        })
    })
}

/// Whether a failure moves at most five times the traffic that it hit, plus 0.2% of the `carried` total.
pub fn is_calm(row: &Impact, carried: f64) -> bool {
    row.moved.is_none_or(|moved| moved <= 5.0 * row.hit + 0.002 * carried)
}

/// The share of the traffic of `before` that `after` still carries, but on another path.
pub fn moved_share(before: &Solution, after: &Solution) -> f64 {
    let carried: f64 = before.demands.iter().map(|routing| routing.rate).sum();
    if carried > 0.0 { after.moved_from(before) / carried } else { 0.0 }
}
