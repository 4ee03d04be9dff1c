//! Gravity traffic: who talks to whom, how much relative to the others, and how urgently.

use std::ops::Range;

use flowbound_model::fastest::FastestDelays;
use flowbound_model::{Demand, NodeId, Problem};

use super::GenerateError;
use super::dice::Dice;
use super::pool::Pool;

/// A kind of traffic. The more it is worth, the less of a detour it bears.
struct Class {
    share: f64,
    weight: f64,
    stretch: f64,
}

/// Interactive, ordinary and bulk traffic.
const CLASSES: [Class; 3] = [
    Class { share: 0.3, weight: 4.0, stretch: 1.1 },
    Class { share: 0.4, weight: 2.0, stretch: 1.25 },
    Class { share: 0.3, weight: 1.0, stretch: 1.6 },
];
/// Added to a class's limit, so that neighbours too have a choice of paths.
const SLACK_MS: f64 = 1.0;
/// Edge sites per square root of the demand count: about one pair of sites in nine has a demand.
const SITES_PER_ROOT: f64 = 3.0;
/// Each site costs several shortest-path trees, so from here the matrix fills up before sites are added.
const MANY_SITES: usize = 1000;
/// Sites per square root of the demand count in a full matrix, with some pairs to spare.
const FEWEST_SITES_PER_ROOT: f64 = 1.2;
/// How much sites differ in size, as the deviation of a logarithm.
const MASS_SPREAD: f64 = 0.7;
/// How far a pair strays from the product of its masses, likewise.
const PAIR_SPREAD: f64 = 0.4;

/// Two sites with a route between them.
#[derive(Clone, Copy)]
struct Pair {
    from: NodeId,
    to: NodeId,
    fastest: f64,
}

/// `count` demands in order of source, each with a route. Their rates are relative, and at most about 1.
pub(super) fn demands(
    network: &Problem,
    sites: Range<usize>,
    count: usize,
    stretch: Option<f64>,
    dice: &mut Dice,
    pool: &Pool,
) -> Result<Vec<Demand>, GenerateError> {
    let attached = attached_capacity(network);
    let pairs = choose(&routable_pairs(network, sites, &attached, count, dice, pool)?, count, dice);
    let largest = attached.iter().copied().fold(0.0, f64::max);
    let masses: Vec<f64> =
        attached.iter().map(|size| size / largest * dice.log_normal(MASS_SPREAD)).collect();
    let mean_delay = pairs.iter().map(|pair| pair.fastest).sum::<f64>() / count as f64;
    let demand = |pair: Pair| {
        let class = dice.pick(&CLASSES, |class| class.share);
        let limit = stretch.map_or(class.stretch * pair.fastest + SLACK_MS, |stretch| stretch * pair.fastest);
        let remoteness = if mean_delay > 0.0 { 1.0 + pair.fastest / mean_delay } else { 1.0 };
        let pull = masses[pair.from.index()] * masses[pair.to.index()] / remoteness;
        Demand::new(pair.from, pair.to)
            .with_rate(pull * dice.log_normal(PAIR_SPREAD))
            .with_max_delay(limit)
            .with_weight(class.weight)
    };
    Ok(pairs.into_iter().map(demand).collect())
}

/// The capacity into and out of each node: a well-connected site is a busy one.
fn attached_capacity(network: &Problem) -> Vec<f64> {
    let mut attached = vec![0.0; network.nodes().len()];
    for link in network.links().iter().filter(|link| link.from != link.to) {
        attached[link.from.index()] += link.capacity;
        attached[link.to.index()] += link.capacity;
    }
    attached
}

/// Picks edge sites at random, and more of them while too few can reach each other.
fn routable_pairs(
    network: &Problem,
    eligible: Range<usize>,
    attached: &[f64],
    count: usize,
    dice: &mut Dice,
    pool: &Pool,
) -> Result<Vec<Pair>, GenerateError> {
    let mut candidates: Vec<NodeId> =
        eligible.filter(|&node| attached[node] > 0.0).map(NodeId::new).collect();
    if candidates.is_empty() {
        return Err(GenerateError::NoRoute);
    }
    dice.shuffle(&mut candidates);
    let sites_at = |per_root: f64| (per_root * (count as f64).sqrt()).ceil() as usize;
    let mut wanted = sites_at(SITES_PER_ROOT).min(MANY_SITES).max(sites_at(FEWEST_SITES_PER_ROOT));
    loop {
        let mut sites = candidates[..wanted.min(candidates.len())].to_vec();
        sites.sort_unstable();
        let pairs = pairs_among(network, &sites, pool);
        if pairs.len() >= count || sites.len() == candidates.len() {
            return Ok(pairs);
        }
        wanted *= 2;
    }
}

fn pairs_among(network: &Problem, sites: &[NodeId], pool: &Pool) -> Vec<Pair> {
    let pairs_from = |search: &mut FastestDelays<'_>, from: NodeId| -> Vec<Pair> {
        let delays = search.from(from);
        let pairs = sites.iter().map(|&to| Pair { from, to, fastest: delays[to.index()] });
        pairs.filter(|pair| pair.to != from && pair.fastest.is_finite()).collect()
    };
    pool.map(sites.to_vec(), || FastestDelays::new(network), pairs_from).concat()
}

/// `count` of the pairs, in their order. None is repeated until all have been taken.
fn choose(pairs: &[Pair], count: usize, dice: &mut Dice) -> Vec<Pair> {
    let (copies, mut extras) = (count / pairs.len(), count % pairs.len());
    let mut chosen = Vec::with_capacity(count);
    for (index, &pair) in pairs.iter().enumerate() {
        let extra = usize::from(dice.below(pairs.len() - index) < extras);
        extras -= extra;
        chosen.extend(std::iter::repeat_n(pair, copies + extra));
    }
    chosen
}
