//! Traffic between two nodes, and what it needs.

use crate::{Link, NodeId, Objective, Penalty, Utility};

/// Traffic from one node to another. It may be split over several paths.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Demand {
    /// A label for reports.
    pub name: Option<String>,
    /// The source.
    pub from: NodeId,
    /// The destination, which differs from the source.
    pub to: NodeId,
    /// Mbit/s on offer: no more is carried. `None` is unlimited.
    pub rate: Option<f64>,
    /// Mbit/s that must be carried.
    pub min_rate: Option<f64>,
    /// The limit in ms on the slowest path that carries traffic.
    pub max_delay: Option<f64>,
    /// Multiplies the utility or the penalty.
    pub weight: f64,
    /// The worth of the carried rate, under the throughput objectives.
    pub utility: Utility,
    /// The cost of the slowest path's delay, under the delay objectives.
    pub penalty: Penalty,
    /// No path crosses a link with one of these tags. Some link must have each.
    pub avoid: Vec<String>,
    /// The most links on a path; at least 1.
    pub max_hops: Option<u32>,
    /// The most paths; 1 is unsplittable.
    pub max_paths: Option<u32>,
    /// Its class. Once every `min_rate` is met, class 0 is served first.
    pub priority: u32,
}

impl Demand {
    /// An unlimited demand of weight 1, with a linear utility and penalty.
    pub fn new(from: NodeId, to: NodeId) -> Self {
        Self {
            name: None,
            from,
            to,
            rate: None,
            min_rate: None,
            max_delay: None,
            weight: 1.0,
            utility: Utility::Linear,
            penalty: Penalty::Linear,
            avoid: Vec::new(),
            max_hops: None,
            max_paths: None,
            priority: 0,
        }
    }

    /// Labels the demand.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Sets the traffic on offer, in Mbit/s.
    #[must_use]
    pub fn with_rate(self, rate: f64) -> Self {
        Self { rate: Some(rate), ..self }
    }

    /// Sets the traffic that must be carried, in Mbit/s.
    #[must_use]
    pub fn with_min_rate(self, min_rate: f64) -> Self {
        Self { min_rate: Some(min_rate), ..self }
    }

    /// Sets the delay limit, in ms.
    #[must_use]
    pub fn with_max_delay(self, max_delay: f64) -> Self {
        Self { max_delay: Some(max_delay), ..self }
    }

    /// Sets the weight.
    #[must_use]
    pub fn with_weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Sets the utility.
    #[must_use]
    pub fn with_utility(self, utility: Utility) -> Self {
        Self { utility, ..self }
    }

    /// Sets the penalty.
    #[must_use]
    pub fn with_penalty(self, penalty: Penalty) -> Self {
        Self { penalty, ..self }
    }

    /// Keeps its paths off the links that have any of these tags.
    #[must_use]
    pub fn with_avoid(self, tags: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { avoid: tags.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets the most links on a path.
    #[must_use]
    pub fn with_max_hops(self, max_hops: u32) -> Self {
        Self { max_hops: Some(max_hops), ..self }
    }

    /// Sets the most paths.
    #[must_use]
    pub fn with_max_paths(self, max_paths: u32) -> Self {
        Self { max_paths: Some(max_paths), ..self }
    }

    /// Sets its class; 0 is served first.
    #[must_use]
    pub fn with_priority(self, priority: u32) -> Self {
        Self { priority, ..self }
    }

    /// Whether `link` has a tag that the demand avoids.
    pub fn avoids(&self, link: &Link) -> bool {
        link.tags.iter().any(|tag| self.avoid.contains(tag))
    }

    /// The rate that must be carried: `min_rate`, or else `rate` where the objective fixes rates, or 0.
    pub fn required_rate(&self, objective: Objective) -> f64 {
        self.min_rate.or(self.rate.filter(|_| !objective.is_maximised())).unwrap_or(0.0)
    }
}
