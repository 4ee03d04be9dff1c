//! Cuts around single nodes: prices that need no search. Where a network is narrowest at its edge, as a
//! fat-tree is, they prove nearly all that any prices can.

use flowbound_model::limits::MAX_FIGURE;

use super::UnitCosts;
use crate::bisect::boundary;
use crate::control::interrupt::Interrupt;
use crate::paths::graph::Hop;
use crate::paths::topology::Topology;
use crate::task::{Commodity, Task};

/// Which of a vertex's links a cut takes.
#[derive(Clone, Copy, Debug)]
pub enum Side {
    Leaving,
    Entering,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Leaving, Self::Entering];
}

/// The links on one side of a vertex, and the demands that must cross them because they start or end there.
struct Cut<'a> {
    hops: &'a [Hop],
    capacity: f64,
    demands: Vec<u32>,
}

impl<'a> Cut<'a> {
    /// One for each vertex. They share no link and no demand.
    fn all(Topology { graph, sources, .. }: &'a Topology, task: &Task<'_>, side: Side) -> Vec<Self> {
        let around = |vertex| {
            let hops = [&graph.outgoing, &graph.incoming][side as usize].at(vertex);
            let capacity = hops.iter().map(|hop| task.capacities[hop.link.index()]).sum();
            Self { hops, capacity, demands: Vec::new() }
        };
        let mut cuts = Vec::from_iter((0..).take(graph.vertices()).map(around));
        for source in sources.iter() {
            for &(demand, target) in source.targets.iter().filter(|(_, target)| *target != source.vertex) {
                cuts[[source.vertex, target][side as usize] as usize].demands.push(demand);
            }
        }
        cuts
    }

    fn traffic(&self, task: &Task<'_>, rate: impl Fn(&Commodity<'_>) -> f64) -> f64 {
        self.demands.iter().map(|&demand| rate(&task.commodities[demand as usize])).sum()
    }
}

/// What demands must pay if each of some cuts that share nothing has this price, and other links none.
fn unit_costs<'a>(task: &Task<'_>, priced: impl IntoIterator<Item = (Cut<'a>, f64)>) -> UnitCosts {
    let (mut prices, mut costs) = (vec![0.0; task.capacities.len()], vec![0.0; task.commodities.len()]);
    for (cut, price) in priced {
        cut.hops.iter().for_each(|hop| prices[hop.link.index()] = price);
        cut.demands.iter().for_each(|&demand| costs[demand as usize] = price);
    }
    UnitCosts { prices, costs }
}

/// For congestion: a price of 1 on the cut whose least rates are most for its capacity.
pub fn tightest_cut(topology: &Topology, task: &Task<'_>) -> UnitCosts {
    let cuts = Side::BOTH.into_iter().flat_map(|side| Cut::all(topology, task, side));
    let usages = cuts.map(|cut| (cut.traffic(task, |it| it.least) / cut.capacity, cut));
    let tightest = usages.filter(|(usage, _)| usage.is_normal()).max_by(|a, b| a.0.total_cmp(&b.0));
    unit_costs(task, tightest.map(|(_, cut)| (cut, 1.0)))
}

/// For utility: on each cut of one `side`, the price at which its demands want no more than it holds. `None`
/// for a task with charges, which these costs leave out.
pub fn cleared_cuts(
    topology: &Topology,
    task: &Task<'_>,
    side: Side,
    interrupt: Interrupt<'_>,
) -> Option<UnitCosts> {
    let clear = |cut: &Cut<'_>| {
        let is_too_low = |price| {
            interrupt.requested().is_none() && cut.traffic(task, |it| it.best_rate(price)) > cut.capacity
        };
        let has_price = cut.capacity > 0.0 && is_too_low(0.0) && !is_too_low(MAX_FIGURE);
        if has_price { boundary(0.0, MAX_FIGURE, is_too_low).1 } else { 0.0 }
    };
    task.has_only_gains().then(|| {
        let cuts = Cut::all(topology, task, side);
        let prices = Vec::from_iter(cuts.iter().map(clear));
        unit_costs(task, cuts.into_iter().zip(prices))
    })
}
