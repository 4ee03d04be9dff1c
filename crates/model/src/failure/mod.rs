//! What can fail, and the problem that is left when it does.

mod names;
mod twins;

use self::names::Names;
use crate::{Demand, Item, LinkId, NodeId, Objective, Problem, ProblemError, keywords};

/// The kinds of thing that fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FailureKind {
    /// A link, together with its reverse twin.
    Link,
    /// A node, with all its links.
    Node,
    /// A shared-risk group: the links with one word in their [`risks`](crate::Link::risks).
    Risk,
}

keywords!(FailureKind as "kind of failure" {
    Link => "link",
    Node => "node",
    Risk => "risk",
});

/// Links that fail together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// What has failed.
    pub kind: FailureKind,
    /// The name by which [`Failure::named`] finds it.
    pub name: String,
    /// The directed links that fail, in order.
    pub links: Vec<LinkId>,
    /// The node, if it is one that has failed.
    pub node: Option<NodeId>,
}

/// A name that stands for no failure, or for several. The text says what to write.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownFailure(String);

impl Failure {
    /// Every single failure of these `kinds`: links, then nodes, then risks.
    pub fn all(problem: &Problem, kinds: &[FailureKind]) -> Vec<Self> {
        let names = Names::new(problem);
        FailureKind::ALL
            .iter()
            .filter(|kind| kinds.contains(kind))
            .flat_map(|kind| names.all(*kind))
            .collect()
    }

    /// The failure of a link by its name, of the links between two nodes as `A:B`, of the second of those as
    /// `A:B#2`, of a node or of a risk. Where a name fits more than one kind, it needs `link:`, `node:` or
    /// `risk:` in front.
    ///
    /// # Errors
    /// The name fits nothing, or several things.
    pub fn named(problem: &Problem, name: &str) -> Result<Self, UnknownFailure> {
        Names::new(problem).find(name)
    }

    /// As [`named`](Self::named) for each of many `names`, in far less time.
    ///
    /// # Errors
    /// The first name that fits nothing, or several things.
    pub fn each_named(
        problem: &Problem,
        names: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Vec<Self>, UnknownFailure> {
        let index = Names::new(problem);
        names.into_iter().map(|name| index.find(name.as_ref())).collect()
    }

    /// Whether `demand` starts or ends at the node that has failed.
    pub fn owns(&self, demand: &Demand) -> bool {
        self.node.is_some_and(|node| demand.from == node || demand.to == node)
    }
}

impl Problem {
    /// Takes all capacity from the links of `failure`. A failed node's own demands then ask for nothing and
    /// weigh nothing. Under [`Objective::WorstThroughput`], where even those would count, they are removed.
    ///
    /// # Errors
    /// The failure has a link that the problem lacks. The problem is then unchanged.
    pub fn fail(&mut self, failure: &Failure) -> Result<(), ProblemError> {
        if let Some(&link) = failure.links.iter().find(|link| link.index() >= self.links.len()) {
            return Err(self.missing(Item::Link(link)));
        }
        failure.links.iter().for_each(|link| self.links[link.index()].capacity = 0.0);
        if self.objective == Objective::WorstThroughput {
            self.demands.retain(|demand| !failure.owns(demand));
        }
        for demand in self.demands.iter_mut().filter(|demand| failure.owns(demand)) {
            (demand.rate, demand.min_rate, demand.weight) = (Some(0.0), None, 0.0);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests;
