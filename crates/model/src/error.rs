//! Why a problem was refused.

use crate::{DemandId, LinkId, NodeId};

/// The part of a problem that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Item {
    /// A node.
    Node(NodeId),
    /// A directed link.
    Link(LinkId),
    /// A demand.
    Demand(DemandId),
    /// A setting of the whole problem.
    Problem,
}

/// A node, link, demand or setting that cannot be part of a problem. The text says which, and what to do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{subject}: {fault}")]
pub struct ProblemError {
    pub(crate) item: Item,
    pub(crate) subject: String,
    pub(crate) fault: String,
}

impl ProblemError {
    /// What is at fault.
    pub fn item(&self) -> Item {
        self.item
    }
}
