//! Nodes and links.

use crate::NodeId;

/// A place on the globe, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    /// From -90 (south) to 90 (north).
    pub lat: f64,
    /// Degrees east; negative is west.
    pub lon: f64,
}

/// A router or a site.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Unique within a problem.
    pub name: String,
    /// Used for maps only.
    pub position: Option<Position>,
    /// Paths may start or end at a node without transit, but never cross it.
    pub transit: bool,
}

impl Node {
    /// A transit node with no position.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), position: None, transit: true }
    }

    /// Places the node, in degrees.
    #[must_use]
    pub fn with_position(self, lat: f64, lon: f64) -> Self {
        Self { position: Some(Position { lat, lon }), ..self }
    }

    /// Sets whether paths may cross the node.
    #[must_use]
    pub fn with_transit(self, transit: bool) -> Self {
        Self { transit, ..self }
    }
}

/// A directed link. Parallel links, zero delay and zero capacity are all legal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// A label for reports.
    pub name: Option<String>,
    /// Where traffic enters.
    pub from: NodeId,
    /// Where traffic leaves.
    pub to: NodeId,
    /// Mbit/s. A link with none carries nothing, under every objective.
    pub capacity: f64,
    /// Milliseconds, whatever the load.
    pub delay: f64,
    /// Words such as "satellite", by which a demand can [`avoid`](crate::Demand::avoid) it.
    pub tags: Vec<String>,
    /// Shared-risk groups, such as a duct: links with a word in common [fail](crate::Failure) together.
    pub risks: Vec<String>,
}

impl Link {
    /// A link of `capacity` Mbit/s and `delay` ms.
    pub fn new(from: NodeId, to: NodeId, capacity: f64, delay: f64) -> Self {
        Self { name: None, from, to, capacity, delay, tags: Vec::new(), risks: Vec::new() }
    }

    /// Labels the link.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets its tags.
    #[must_use]
    pub fn with_tags(self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { tags: tags.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets its shared-risk groups.
    #[must_use]
    pub fn with_risks(self, risks: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { risks: risks.into_iter().map(Into::into).collect(), ..self }
    }
}
