//! How a running solve is going.

/// What a solve is busy with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Looking for any flow that meets the required rates.
    Feasibility,
    /// The first-order method: moving traffic and link prices towards each other, with no LP.
    WarmUp,
    /// Solving the master LP.
    Master,
    /// Testing levels of the worst-off demand.
    Levels,
    /// Branching on delay caps.
    Branching,
    /// Choosing the most sensible of the best flows.
    Polishing,
}

impl std::fmt::Display for Stage {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(match self {
            Self::Feasibility => "feasibility",
            Self::WarmUp => "warm-up",
            Self::Master => "master",
            Self::Levels => "levels",
            Self::Branching => "branching",
            Self::Polishing => "polishing",
        })
    }
}

/// The state of a solve after a round of pricing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// What the solve is busy with.
    pub stage: Stage,
    /// Rounds of pricing so far.
    pub round: u64,
    /// Time since the solve began.
    pub seconds: f64,
    /// The best value so far; in the PASS family, that of the relaxation.
    pub value: Option<f64>,
    /// The best proved bound so far.
    pub bound: Option<f64>,
    /// The relative distance between the two.
    pub gap: Option<f64>,
    /// Columns that pricing has found so far.
    pub columns: u64,
}
