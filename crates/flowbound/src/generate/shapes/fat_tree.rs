//! A datacentre's three tiers of switches, after Al-Fares, Loukissas and Vahdat, with some links down.

use flowbound_model::Node;

use super::sketch::Sketch;
use crate::generate::dice::Dice;

/// One link in so many is down, which breaks the symmetry that would make routing trivial.
const LINKS_PER_FAILURE: usize = 20;

pub(super) fn sketch(nodes: usize, dice: &mut Dice) -> Sketch {
    // Half of a switch's ports face up. Each of the three tiers has 2, 2 and 1 times their square.
    let whole = intact((nodes / 5).isqrt());
    Sketch::first_connected(|| {
        let mut sketch = whole.clone();
        dice.shuffle(&mut sketch.links);
        sketch.links.truncate(whole.links.len() - whole.links.len() / LINKS_PER_FAILURE);
        sketch.links.sort_by_key(|link| (link.from, link.to));
        sketch
    })
}

fn intact(uplinks: usize) -> Sketch {
    let pods = 2 * uplinks;
    let mut sketch = Sketch::default();
    let [edge, aggregation, core] =
        [("edge", pods), ("agg", pods), ("core", uplinks)].map(|(tier, groups)| {
            let first = sketch.nodes.len();
            let switch = |index| Node::new(format!("{tier}-{}-{}", index / uplinks, index % uplinks));
            sketch.nodes.extend((0..groups * uplinks).map(switch));
            move |group: usize, member: usize| first + group * uplinks + member
        });
    for pod in 0..pods {
        for member in 0..uplinks {
            sketch.join_equally((0..uplinks).map(|port| (edge(pod, member), aggregation(pod, port))));
            sketch.join_equally((0..uplinks).map(|port| (aggregation(pod, member), core(member, port))));
        }
    }
    sketch.sites = Some(0..pods * uplinks);
    sketch
}
