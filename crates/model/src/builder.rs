//! Collects a problem's parts, then validates them once.

use std::collections::HashMap;

use crate::{Demand, DemandId, Link, LinkId, Node, NodeId, Objective, Problem, ProblemError};

/// Collects nodes, links and demands. Nothing is checked until [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct ProblemBuilder {
    draft: Problem,
    by_name: HashMap<String, NodeId>,
}

impl Problem {
    /// Starts an empty problem.
    pub fn builder() -> ProblemBuilder {
        ProblemBuilder::default()
    }
}

impl ProblemBuilder {
    /// Sets what to optimise. The default is [`Objective::Throughput`].
    pub fn objective(&mut self, objective: Objective) -> &mut Self {
        self.draft.objective = objective;
        self
    }

    /// Sets the share of every capacity that may be used. The default is 1.
    pub fn max_utilisation(&mut self, share: f64) -> &mut Self {
        self.draft.max_utilisation = Some(share);
        self
    }

    /// Makes each path carry a whole number of `steps`ths of its demand's carried rate.
    pub fn split_steps(&mut self, steps: u32) -> &mut Self {
        self.draft.split_steps = Some(steps);
        self
    }

    /// The node of this name, added as a plain transit node if it is new.
    pub fn node(&mut self, name: &str) -> NodeId {
        self.find_node(name).unwrap_or_else(|| self.add_node(Node::new(name)))
    }

    /// The node of this name, if it has been added.
    pub fn find_node(&self, name: &str) -> Option<NodeId> {
        self.by_name.get(name).copied()
    }

    /// Adds a node. Its name must be new.
    pub fn add_node(&mut self, node: Node) -> NodeId {
        let id = NodeId::new(self.draft.nodes.len());
        self.by_name.entry(node.name.clone()).or_insert(id);
        self.draft.nodes.push(node);
        id
    }

    /// Adds a one-way link.
    pub fn add_link(&mut self, link: Link) -> LinkId {
        self.draft.tags.add(&link.tags);
        self.draft.links.push(link);
        LinkId::new(self.draft.links.len() - 1)
    }

    /// Adds a link and then its reverse, each with the whole capacity.
    pub fn add_duplex_link(&mut self, link: Link) -> (LinkId, LinkId) {
        let reverse = Link { from: link.to, to: link.from, ..link.clone() };
        (self.add_link(link), self.add_link(reverse))
    }

    /// Adds a demand.
    pub fn add_demand(&mut self, demand: Demand) -> DemandId {
        self.draft.demands.push(demand);
        DemandId::new(self.draft.demands.len() - 1)
    }

    /// Validates everything.
    ///
    /// # Errors
    /// The first setting, node, link or demand that is not sound.
    pub fn build(self) -> Result<Problem, ProblemError> {
        let mut problem = self.draft;
        problem.set_max_utilisation(problem.max_utilisation())?;
        problem.set_split_steps(problem.split_steps)?;
        for (index, node) in problem.nodes.iter().enumerate() {
            let id = NodeId::new(index);
            problem.check_node(id, node, self.by_name[&node.name] == id)?;
        }
        for (index, link) in problem.links.iter().enumerate() {
            problem.check_link(LinkId::new(index), link)?;
        }
        for (index, demand) in problem.demands.iter().enumerate() {
            problem.check_demand(DemandId::new(index), demand)?;
        }
        Ok(problem)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::{ConcaveUtility, Item, Penalty, Utility};

    fn with_demand(shape: impl FnOnce(Demand) -> Demand) -> Result<Problem, ProblemError> {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        builder.add_duplex_link(Link::new(a, b, 10.0, 1.0));
        builder.add_demand(shape(Demand::new(a, b).with_name("calls")));
        builder.build()
    }

    fn refusal(shape: impl FnOnce(Demand) -> Demand) -> String {
        with_demand(shape).unwrap_err().to_string()
    }

    #[test]
    fn a_curve_of_the_wrong_shape_is_refused_by_demand_and_point() {
        let rising = [(0.0, 0.0), (5.0, 5.0), (10.0, 20.0)];
        assert_eq!(
            refusal(|demand| demand.with_utility(Utility::Piecewise(rising.into()))),
            "demand \"calls\" (A -> B): utility: at point 2 [5, 5] the slope rises from 1 to 3; \
             a utility must be concave"
        );
        let falling = [(0.0, 0.0), (5.0, 10.0), (10.0, 11.0)];
        assert!(refusal(|demand| demand.with_penalty(Penalty::Piecewise(falling.into()))).contains("convex"));
    }

    #[test]
    fn collinear_points_survive_rounding() {
        let points = [(0.0, 0.0), (0.1, 0.3), (0.2, 0.6), (0.3, 0.9), (0.7, 2.1)];
        let shape = |demand: Demand| {
            demand
                .with_utility(Utility::Piecewise(points.into()))
                .with_penalty(Penalty::Piecewise(points.into()))
        };
        assert!(with_demand(shape).is_ok());
    }

    #[test]
    fn a_custom_utility_is_spot_checked() {
        #[derive(Debug)]
        struct Square;
        impl ConcaveUtility for Square {
            fn value(&self, rate: f64) -> f64 {
                rate * rate
            }
            fn slope(&self, rate: f64) -> f64 {
                2.0 * rate
            }
        }
        assert!(refusal(|demand| demand.with_utility(Utility::Custom(Arc::new(Square)))).contains("concave"));
    }

    #[test]
    fn figures_must_be_numbers_in_range() {
        for bad in [f64::NAN, f64::INFINITY, -1.0, 1e31, 1e-31] {
            assert!(refusal(|demand| demand.with_rate(bad)).contains("rate is"), "{bad}");
        }
        assert!(refusal(|demand| demand.with_rate(1.0).with_min_rate(2.0)).contains("above rate"));
    }

    #[test]
    fn a_limit_that_allows_nothing_is_refused() {
        assert!(refusal(|demand| demand.with_max_paths(0)).contains("max_paths is 0"));
        assert!(refusal(|demand| demand.with_max_hops(0)).contains("max_hops is 0"));
        let mut problem = with_demand(|demand| demand).unwrap();
        for bad in [0.0, 1.01, f64::NAN] {
            assert_eq!(problem.set_max_utilisation(bad).unwrap_err().item(), Item::Problem);
        }
        assert!([0, 1025].iter().all(|&bad| problem.set_split_steps(Some(bad)).is_err()));
    }

    #[test]
    fn some_link_always_has_each_tag_that_is_avoided() {
        let mut problem = with_demand(|demand| demand).unwrap();
        let tag = |problem: &mut Problem, link, tags: &[&str]| {
            problem.update_link(LinkId::new(link), |link| *link = link.clone().with_tags(tags.to_vec()))
        };
        let avoid = |problem: &mut Problem, tag: &str| {
            problem.update_demand(DemandId::new(0), |demand| demand.avoid = vec![tag.into()])
        };
        tag(&mut problem, 0, &["sea", "sea"]).and(tag(&mut problem, 1, &["sea"])).unwrap();
        assert!(avoid(&mut problem, "see").unwrap_err().to_string().ends_with("the tags are \"sea\""));
        avoid(&mut problem, "sea").and(tag(&mut problem, 1, &[])).unwrap();
        assert!(tag(&mut problem, 0, &["land"]).unwrap_err().to_string().contains("the last link"));
    }

    #[test]
    fn a_repeated_node_name_is_refused() {
        let mut builder = Problem::builder();
        builder.add_node(Node::new("A"));
        let second = builder.add_node(Node::new("A"));
        assert_eq!(builder.build().unwrap_err().item(), Item::Node(second));
    }

    #[test]
    fn a_refused_update_changes_nothing() {
        let mut problem = with_demand(|demand| demand).unwrap();
        let before = problem.clone();
        assert!(problem.update_link(LinkId::new(0), |link| link.capacity = -1.0).is_err());
        assert!(problem.update_link(LinkId::new(2), |link| link.capacity = 1.0).is_err());
        assert!(problem.update_demand(DemandId::new(0), |demand| demand.to = NodeId::new(9)).is_err());
        assert_eq!(problem, before);
    }
}
