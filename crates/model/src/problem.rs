//! A validated problem.

use crate::limits::{MAX_DEMANDS, MAX_LINKS, MAX_NODES};
use crate::tags::TagCounts;
use crate::validate::{self, Check};
use crate::{Demand, DemandId, Item, Link, LinkId, Node, NodeId, Objective, ProblemError};

/// A network, its demands and an objective. Every `Problem` has passed validation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Problem {
    pub(crate) objective: Objective,
    pub(crate) nodes: Vec<Node>,
    pub(crate) links: Vec<Link>,
    pub(crate) demands: Vec<Demand>,
    /// `None` is 1.
    pub(crate) max_utilisation: Option<f64>,
    pub(crate) split_steps: Option<u32>,
    pub(crate) tags: TagCounts,
}

impl Problem {
    /// What is optimised.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The nodes, indexed by [`NodeId`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The directed links, indexed by [`LinkId`].
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The demands, indexed by [`DemandId`].
    pub fn demands(&self) -> &[Demand] {
        &self.demands
    }

    /// The share of every capacity that may be used. It does not apply under [`Objective::Congestion`].
    pub fn max_utilisation(&self) -> f64 {
        self.max_utilisation.unwrap_or(1.0)
    }

    /// The Mbit/s that a flow may put on `link`. Under [`Objective::Congestion`], its capacity.
    pub fn usable_capacity(&self, link: &Link) -> f64 {
        link.capacity * if self.objective == Objective::Congestion { 1.0 } else { self.max_utilisation() }
    }

    /// N, where each path carries a whole number of Nths of its demand's carried rate.
    pub fn split_steps(&self) -> Option<u32> {
        self.split_steps
    }

    /// Whether it has `split_steps`, or some demand has `max_paths`.
    pub fn limits_splitting(&self) -> bool {
        self.split_steps.is_some() || self.demands.iter().any(|demand| demand.max_paths.is_some())
    }

    /// Changes the share of every capacity that may be used.
    ///
    /// # Errors
    /// It is not above 0 and at most 1. The problem is then unchanged.
    pub fn set_max_utilisation(&mut self, share: f64) -> Result<(), ProblemError> {
        validate::max_utilisation(share).map_err(|fault| self.refusal(Item::Problem, fault))?;
        self.max_utilisation = Some(share).filter(|share| *share < 1.0);
        Ok(())
    }

    /// Changes the steps that rates are split in; `None` allows any split.
    ///
    /// # Errors
    /// They are not from 1 to 1024. The problem is then unchanged.
    pub fn set_split_steps(&mut self, steps: Option<u32>) -> Result<(), ProblemError> {
        validate::split_steps(steps).map_err(|fault| self.refusal(Item::Problem, fault))?;
        self.split_steps = steps;
        Ok(())
    }

    /// Changes what is optimised.
    pub fn set_objective(&mut self, objective: Objective) {
        self.objective = objective;
    }

    /// Edits one directed link. A capacity of zero is a failure.
    ///
    /// # Errors
    /// There is no such link, or the edit makes it unsound. The problem is then unchanged.
    pub fn update_link(&mut self, id: LinkId, edit: impl FnOnce(&mut Link)) -> Result<(), ProblemError> {
        let mut link = self.links.get(id.index()).cloned().ok_or_else(|| self.missing(Item::Link(id)))?;
        edit(&mut link);
        self.check_link(id, &link)?;
        let old_tags = &self.links[id.index()].tags;
        let is_avoided = |tag: &String| self.demands.iter().any(|demand| demand.avoid.contains(tag));
        if let Some(tag) = self.tags.only_in(old_tags).find(|tag| !link.tags.contains(tag) && is_avoided(tag))
        {
            let fault =
                format!("it is the last link with the tag {tag:?}; first take that out of every avoid");
            return Err(self.refusal(Item::Link(id), fault));
        }
        self.tags.remove(old_tags);
        self.tags.add(&link.tags);
        self.links[id.index()] = link;
        Ok(())
    }

    /// Edits one demand.
    ///
    /// # Errors
    /// There is no such demand, or the edit makes it unsound. The problem is then unchanged.
    pub fn update_demand(
        &mut self,
        id: DemandId,
        edit: impl FnOnce(&mut Demand),
    ) -> Result<(), ProblemError> {
        let mut demand =
            self.demands.get(id.index()).cloned().ok_or_else(|| self.missing(Item::Demand(id)))?;
        edit(&mut demand);
        self.check_demand(id, &demand)?;
        self.demands[id.index()] = demand;
        Ok(())
    }

    /// Names an item for a person, as in `demand "calls" (VA -> SI)` or `link 3 (OR -> VA)`.
    /// Control characters are escaped, and the wording may change between releases.
    pub fn describe(&self, item: Item) -> String {
        match item {
            Item::Problem => "the problem".into(),
            Item::Node(id) => format!("node {}", self.node_name(id)),
            Item::Link(id) => match self.links.get(id.index()) {
                Some(link) => self.describe_link(id, link),
                None => format!("link {}", id.index()),
            },
            Item::Demand(id) => match self.demands.get(id.index()) {
                Some(demand) => self.describe_demand(id, demand),
                None => format!("demand {}", id.index()),
            },
        }
    }

    pub(crate) fn check_node(&self, id: NodeId, node: &Node, is_new: bool) -> Result<(), ProblemError> {
        let unique = if is_new { Ok(()) } else { Err("it is listed twice; rename or remove one".into()) };
        let check = within(id.index(), MAX_NODES, "nodes").and(unique).and_then(|()| validate::node(node));
        check.map_err(|fault| self.refusal(Item::Node(id), fault))
    }

    pub(crate) fn check_link(&self, id: LinkId, link: &Link) -> Result<(), ProblemError> {
        within(id.index(), MAX_LINKS, "directed links")
            .and_then(|()| validate::link(link, self.nodes.len()))
            .map_err(|fault| ProblemError {
                item: Item::Link(id),
                subject: self.describe_link(id, link),
                fault,
            })
    }

    pub(crate) fn check_demand(&self, id: DemandId, demand: &Demand) -> Result<(), ProblemError> {
        within(id.index(), MAX_DEMANDS, "demands")
            .and_then(|()| validate::demand(demand, self.nodes.len()))
            .and_then(|()| self.tags.check_avoid(&demand.avoid))
            .map_err(|fault| ProblemError {
                item: Item::Demand(id),
                subject: self.describe_demand(id, demand),
                fault,
            })
    }

    pub(crate) fn missing(&self, item: Item) -> ProblemError {
        self.refusal(item, "the problem has none of that number; they count from 0".into())
    }

    fn refusal(&self, item: Item, fault: String) -> ProblemError {
        ProblemError { item, subject: self.describe(item), fault }
    }

    fn describe_link(&self, id: LinkId, link: &Link) -> String {
        self.describe_pair("link", id.index(), link.name.as_deref(), [link.from, link.to])
    }

    fn describe_demand(&self, id: DemandId, demand: &Demand) -> String {
        self.describe_pair("demand", id.index(), demand.name.as_deref(), [demand.from, demand.to])
    }

    fn describe_pair(&self, kind: &str, index: usize, name: Option<&str>, ends: [NodeId; 2]) -> String {
        let label = name.map_or_else(|| index.to_string(), |name| format!("{name:?}"));
        let [from, to] = ends.map(|end| self.node_name(end));
        format!("{kind} {label} ({from} -> {to})")
    }

    fn node_name(&self, id: NodeId) -> String {
        match self.nodes.get(id.index()) {
            Some(node) if node.name.contains(char::is_control) => format!("{:?}", node.name),
            Some(node) => node.name.clone(),
            None => format!("#{}", id.index()),
        }
    }
}

fn within(index: usize, limit: usize, things: &str) -> Check {
    if index < limit {
        Ok(())
    } else {
        Err(format!("a problem holds at most {limit} {things}; split or merge them"))
    }
}
