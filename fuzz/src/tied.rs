//! Networks of some dozens of nodes in which many paths tie. No oracle can list their paths, and the LP
//! would make light of them, so they go to the first-order method with `verify` as the judge.

use std::time::Duration;

use flowbound::{Demand, Link, NodeId, Objective, Options, Problem, Utility};
use flowbound_model::fastest::FastestDelays;

use crate::draw::Draw;

/// With no LP to fall back on, a gap may never close.
const TIME_LIMIT: Duration = Duration::from_secs(1);
/// Treats the problem as a large one, prices it by samples, and gives the LP no work.
const AS_IF_LARGE: [&str; 4] =
    ["control.small_problem=0", "sample.fewest_demands=8", "sample.fewest_sources=4", "master.budget=0"];

pub(crate) fn without_the_lp(options: Options) -> Options {
    let set = |options: Options, assignment| options.with_param(assignment).expect("the engine has it");
    AS_IF_LARGE.into_iter().fold(options.with_time_limit(TIME_LIMIT), set)
}

impl Draw<'_, '_> {
    /// Every node is joined to those a few fixed strides ahead: a ring, a twisted torus or an expander.
    pub(crate) fn tied_problem(&mut self) -> Problem {
        let mut builder = Problem::builder();
        builder.objective(self.pick(Objective::ALL));
        let count = self.within(12..=60);
        let nodes: Vec<NodeId> = (0..count).map(|index| builder.node(&format!("n{index}"))).collect();
        for stride in [vec![1], self.list(0..=2, |draw| draw.within(2..=count / 2))].concat() {
            let (capacity, delay) = (self.pick(&[10.0, 40.0]), self.pick(&[1.0, 1.0, 2.0, 0.0]));
            for (index, &node) in nodes.iter().enumerate() {
                builder.add_duplex_link(Link::new(node, nodes[(index + stride) % count], capacity, delay));
            }
        }
        let network = builder.clone().build().expect("the figures are sound");
        let mut fastest = FastestDelays::new(&network);
        // A run of equal demands, each a node further round than the last, ties them as well.
        for _ in 0..self.within(1..=4) {
            let (first, reach, step) = (self.below(count), self.within(1..=count - 1), self.below(4));
            let (like, stretch) = (self.tied_demand(), self.pick(&[None, Some(1.0), Some(1.5), Some(3.0)]));
            for turn in 0..self.within(1..=count) {
                let (mut demand, from) = (like.clone(), first + turn * step);
                (demand.from, demand.to) = (nodes[from % count], nodes[(from + reach) % count]);
                demand.max_delay =
                    stretch.map(|it| it * fastest.for_demands_like(&demand)[demand.to.index()]);
                builder.add_demand(demand);
            }
        }
        let mut problem = builder.build().expect("the figures are sound");
        self.add_policies(&mut problem);
        problem
    }

    fn tied_demand(&mut self) -> Demand {
        let mut demand = Demand::new(NodeId::new(0), NodeId::new(1));
        demand.rate = self.pick(&[Some(1.0), Some(5.0), Some(20.0), None]);
        demand.min_rate = self.pick(&[None, None, Some(0.25), Some(1.0)]);
        (demand.weight, demand.priority) = (self.pick(&[1.0, 1.0, 2.0]), self.pick(&[0, 0, 0, 1]));
        let curved =
            [Utility::Alpha { alpha: 1.0 }, Utility::Alpha { alpha: 2.0 }, Utility::Log { scale: 1.0 }];
        if self.one_in(3) { demand.with_utility(self.pick(&curved)) } else { demand }
    }
}
