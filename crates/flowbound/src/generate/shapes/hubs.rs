//! Preferential attachment, after Barabási and Albert.

use std::ops::Range;

use super::sketch::{Sketch, UNSIZED};
use crate::generate::dice::Dice;

/// Short enough that the slack in a delay limit is worth a hop or two.
const DELAYS_MS: Range<f64> = 0.2..1.0;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let mut pairs = vec![[0, 1], [0, 2], [1, 2]];
    for node in 3..nodes {
        // A random end of a random link is a node drawn in proportion to its degree.
        let ends = pairs.as_flattened();
        let first = ends[dice.below(ends.len())];
        let mut second = first;
        while second == first {
            second = ends[dice.below(ends.len())];
        }
        pairs.extend([[first, node], [second, node]]);
    }
    let mut sketch = Sketch::numbered(nodes);
    for [a, b] in pairs {
        sketch.join(a, b, UNSIZED, dice.within(DELAYS_MS));
    }
    sketch
}
