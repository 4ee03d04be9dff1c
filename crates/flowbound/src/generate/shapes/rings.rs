//! Access rings, each homed on two neighbouring routers of a core.

use std::ops::Range;

use super::sketch::Sketch;
use super::trunk::Trunk;
use crate::generate::dice::Dice;

/// One node in so many is a core router, which makes nearly four rings for each.
const NODES_PER_ROUTER: usize = 38;
/// The access nodes in a ring. The last ring has what is left.
const RING_SIZES: Range<usize> = 6..15;
/// How far a ring swings out from the line between its homes, as a share of that line.
const BOWS: Range<f64> = -0.4..0.4;
/// In Mbit/s.
const ACCESS_CAPACITY: f64 = 1e5;
const CORE_CAPACITY: f64 = 8e5;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let mut core = Trunk::new((nodes / NODES_PER_ROUTER).max(2), "core", dice);
    for span in core.spans.clone() {
        core.lay(span, Vec::new(), 0.0, CORE_CAPACITY);
    }
    let mut ring = 0;
    while core.sketch.nodes.len() < nodes {
        let size = (RING_SIZES.start + dice.below(RING_SIZES.len())).min(nodes - core.sketch.nodes.len());
        let names = (0..size).map(|stop| format!("ring-{ring}-{stop}")).collect();
        core.lay(core.spans[dice.below(core.spans.len())], names, dice.within(BOWS), ACCESS_CAPACITY);
        ring += 1;
    }
    core.sketch
}
