//! Draws path rules, risks, limits on splitting and priorities.

use flowbound::{DemandId, LinkId, Problem};
use flowbound_model::limits::{MAX_SPLIT_STEPS, MIN_FIGURE};

use crate::draw::{Draw, Figures};

const TAGS: [&str; 2] = ["sea", "leased"];
/// One is a node's name too.
const RISKS: [&str; 2] = ["duct", "n0"];

impl Draw<'_, '_> {
    /// Half of the problems stay plain, which the PASS family needs.
    pub(crate) fn add_policies(&mut self, problem: &mut Problem) {
        for _ in 0..self.pick(&[0, 0, 0, 1, 3, 8]) {
            self.edit_policy(problem);
        }
    }

    pub(crate) fn edit_policy(&mut self, problem: &mut Problem) {
        let link = LinkId::new(self.below(problem.links().len()));
        let demand = DemandId::new(self.below(problem.demands().len()));
        let is_extreme = self.figures == Figures::Extreme && self.one_in(4);
        let limit = if is_extreme { Some(u32::MAX) } else { self.pick(&[Some(1), Some(2), Some(3), None]) };
        match self.below(12) {
            0..2 => {
                let tag = String::from(self.pick(&TAGS));
                let tagged = problem.update_link(link, |link| link.tags.push(tag.clone()));
                tagged.and_then(|()| problem.update_demand(demand, |demand| demand.avoid.push(tag)))
            }
            2..4 => problem.update_demand(demand, |demand| demand.max_hops = limit),
            4 => problem.update_demand(demand, |demand| demand.max_paths = limit),
            5 => problem.set_split_steps(limit.map(|steps| steps.min(MAX_SPLIT_STEPS))),
            6..9 => problem.update_demand(demand, |demand| demand.priority = limit.unwrap_or(0)),
            9..11 => problem.update_link(link, |link| link.risks.push(self.pick(&RISKS).into())),
            _ if is_extreme => problem.set_max_utilisation(self.pick(&[MIN_FIGURE, 1e-9, 1.0 - 1e-12])),
            _ => problem.set_max_utilisation(self.pick(&[0.5, 0.9, 1.0])),
        }
        .expect("every figure is drawn from a valid range, and every avoided tag from a link");
    }
}
