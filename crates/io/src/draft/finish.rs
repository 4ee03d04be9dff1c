//! From a draft to a validated problem.

use flowbound_model::{DemandId, Item, Link, Node, Problem, fastest};

use super::Draft;
use crate::error::Fault;
use crate::{Direction, ReadError, ReadOptions};

impl Draft {
    pub fn finish(
        self,
        options: &ReadOptions,
        file: &str,
        demands_file: &str,
    ) -> Result<(Problem, Vec<String>), ReadError> {
        let mut builder = Problem::builder();
        builder.objective(self.objective);
        let total: f64 = self.demands.iter().filter_map(|demand| demand.rate).sum();
        for node in self.nodes {
            let mut named = Node::new(node.key).with_transit(node.transit);
            named.position = node.position;
            builder.add_node(named);
        }
        for draft in self.links {
            let (Some(capacity), Some(delay)) =
                (draft.capacity.or(options.default_capacity), draft.delay.or(options.default_delay))
            else {
                return Err(Fault::at(draft.line, "the link lacks a capacity or a delay").in_file(file));
            };
            let mut link =
                Link::new(draft.from, draft.to, if capacity.is_finite() { capacity } else { total }, delay);
            link.name = draft.name;
            if draft.direction == Some(Direction::OneWay) {
                builder.add_link(link);
            } else {
                builder.add_duplex_link(link);
            }
        }
        for demand in self.demands {
            builder.add_demand(demand);
        }
        let refuse = |error: flowbound_model::ProblemError| {
            Fault::new(error.to_string()).in_file(if matches!(error.item(), Item::Demand(_)) {
                demands_file
            } else {
                file
            })
        };
        let mut problem = builder.build().map_err(refuse)?;
        let fastest = options.stretch.map(|stretch| (stretch, fastest::per_demand(&problem)));
        for index in 0..problem.demands().len() {
            let stretched = fastest
                .as_ref()
                .map(|(stretch, delays)| stretch * delays[index])
                .filter(|limit| limit.is_finite());
            let limit = stretched.into_iter().chain(options.max_delay).reduce(f64::min);
            problem
                .update_demand(DemandId::new(index), |demand| demand.max_delay = demand.max_delay.or(limit))
                .map_err(refuse)?;
        }
        Ok((problem, self.notes.into_sentences()))
    }
}
