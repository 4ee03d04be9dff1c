//! A carrier's fibre, which passes through town after town between its few junctions.

use std::ops::Range;

use super::sketch::{Sketch, UNSIZED};
use super::trunk::Trunk;
use crate::generate::dice::Dice;

/// The share of the nodes that are junctions. The rest have two links, which makes a mean degree of 2.4.
const JUNCTION_SHARE: f64 = 0.22;
/// How much spans differ in towns per kilometre, as the deviation of a logarithm. It makes some chains long.
const DENSITY_SPREAD: f64 = 0.8;
/// How far a chain swings out from the line between its junctions, as a share of that line.
const BOWS: Range<f64> = -0.15..0.15;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let junctions = ((JUNCTION_SHARE * nodes as f64) as usize).max(3);
    let mut trunk = Trunk::new(junctions, "junction", dice);
    let appeal = |(index, &span)| (index, trunk.kilometres(span) * dice.log_normal(DENSITY_SPREAD));
    let appeals: Vec<(usize, f64)> = trunk.spans.iter().enumerate().map(appeal).collect();
    let mut towns = vec![0; appeals.len()];
    for _ in junctions..nodes {
        towns[dice.pick(&appeals, |&(_, appeal)| appeal).0] += 1;
    }
    for (chain, count) in towns.into_iter().enumerate() {
        let names = (0..count).map(|stop| format!("town-{chain}-{stop}")).collect();
        trunk.lay(trunk.spans[chain], names, dice.within(BOWS), UNSIZED);
    }
    trunk.sketch
}
