//! A random regular graph.
//!
//! Pairing ends at random makes loops and parallel links. So this starts from a regular ring with chords,
//! and lets pairs of chords trade ends, which keeps every degree. The ring stays, and keeps it connected.

use std::collections::BTreeSet;

use super::sketch::Sketch;
use crate::generate::dice::Dice;

const DEGREE: usize = 6;
/// Enough to leave no trace of the start.
const TRADES_PER_CHORD: usize = 10;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    let ordered = |a: usize, b: usize| (a.min(b), a.max(b));
    let spanning = |step: usize| (0..nodes).map(move |node| ordered(node, (node + step) % nodes));
    let mut chords: Vec<_> = (2..=DEGREE / 2).flat_map(spanning).collect();
    let mut pairs: BTreeSet<_> = spanning(1).chain(chords.iter().copied()).collect();
    for _ in 0..TRADES_PER_CHORD * chords.len() {
        let (first, second) = (dice.below(chords.len()), dice.below(chords.len()));
        let ((a, b), (c, d)) = (chords[first], chords[second]);
        let (c, d) = if dice.below(2) == 0 { (c, d) } else { (d, c) };
        let traded = [ordered(a, c), ordered(b, d)];
        if traded.iter().all(|pair| pair.0 != pair.1 && !pairs.contains(pair)) {
            pairs.remove(&chords[first]);
            pairs.remove(&chords[second]);
            pairs.extend(traded);
            [chords[first], chords[second]] = traded;
        }
    }
    let mut sketch = Sketch::numbered(nodes);
    sketch.join_equally(pairs);
    sketch
}
