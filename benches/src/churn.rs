//! What happens to a network between two solves, and how much traffic moves in answer.

use flowbound::{DemandId, LinkId, Problem, ProblemError, Routing, Solution};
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

/// Draws up to `count` links with chances in proportion to their loads, none the reverse of another.
pub fn loaded_links(problem: &Problem, solution: &Solution, count: usize, seed: u64) -> Vec<LinkId> {
    let mut dice = Dice::new(seed);
    // Each link waits an exponential time at the rate of its load; the first to finish are the draw.
    let mut waits: Vec<_> = (solution.links.iter().enumerate())
        .filter(|(_, link)| link.load > 0.0)
        .map(|(index, link)| (-dice.between(0.0, 1.0).ln() / link.load, LinkId::new(index)))
        .collect();
    waits.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut drawn = Vec::new();
    for (_, link) in waits {
        if drawn.len() == count {
            break;
        }
        if reverse(problem, link).is_none_or(|reverse| !drawn.contains(&reverse)) {
            drawn.push(link);
        }
    }
    drawn
}

/// Takes all capacity from a link, and from its reverse if it has one.
///
/// # Errors
/// The problem refuses the edit.
pub fn fail_link(problem: &mut Problem, link: LinkId) -> Result<(), ProblemError> {
    let mut directions = [link].into_iter().chain(reverse(problem, link));
    directions.try_for_each(|link| problem.update_link(link, |link| link.capacity = 0.0))
}

/// The share of the traffic of `before` that `after` still carries, but on another path. Traffic that
/// only appears or disappears has not moved.
pub fn moved_share(before: &Solution, after: &Solution) -> f64 {
    let moved = |(old, new): (&Routing, &Routing)| {
        let stayed = old.paths.iter().filter_map(|path| {
            new.paths.iter().find(|kept| kept.links == path.links).map(|kept| kept.rate.min(path.rate))
        });
        (old.rate.min(new.rate) - stayed.sum::<f64>()).max(0.0)
    };
    let carried: f64 = before.demands.iter().map(|routing| routing.rate).sum();
    let moved: f64 = before.demands.iter().zip(&after.demands).map(moved).sum();
    if carried > 0.0 { moved / carried } else { 0.0 }
}

/// Among parallel links, the nth one way pairs with the nth the other way.
fn reverse(problem: &Problem, id: LinkId) -> Option<LinkId> {
    let links = problem.links();
    let between = |ends| (0..links.len()).filter(move |&index| (links[index].from, links[index].to) == ends);
    let link = &links[id.index()];
    let rank = between((link.from, link.to)).position(|index| index == id.index())?;
    between((link.to, link.from)).nth(rank).map(LinkId::new)
}
