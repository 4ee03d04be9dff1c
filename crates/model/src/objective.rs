//! What to optimise.

use crate::keywords;

/// What to optimise.
///
/// Under those that are maximised a demand carries between its `min_rate` and its `rate`.
/// Under the others it carries exactly [`Demand::required_rate`](crate::Demand::required_rate).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// Maximise the sum of weight × utility.
    #[default]
    Throughput,
    /// Maximise the least weight × utility.
    WorstThroughput,
    /// Minimise the sum of weight × penalty.
    Delay,
    /// Minimise the greatest weight × penalty.
    WorstDelay,
    /// Minimise the greatest load / capacity, which may exceed 1.
    Congestion,
    /// Minimise the sum of rate × delay over all paths: a least-cost flow. Weights and penalties play no part.
    TotalDelay,
    /// Maximise the least rate / weight, then the next least, and so on. Utilities play no part, and a
    /// demand of weight 0 gets only what is left.
    MaxMin,
}

keywords!(Objective as "objective" {
    Throughput => "throughput",
    WorstThroughput => "worst-throughput",
    Delay => "delay",
    WorstDelay => "worst-delay",
    Congestion => "congestion",
    TotalDelay => "total-delay",
    MaxMin => "max-min",
});

impl Objective {
    /// Whether a greater value is a better one.
    pub const fn is_maximised(self) -> bool {
        matches!(self, Self::Throughput | Self::WorstThroughput | Self::MaxMin)
    }
}
