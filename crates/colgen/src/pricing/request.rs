//! What a method asks of pricing.

/// What pricing may overlook.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tolerance {
    /// In all, in the units of the task's cost.
    pub amount: f64,
    /// That amount as a share of what traffic pays.
    pub share: f64,
}

/// What a round of pricing is asked for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub tolerance: Tolerance,
    /// For partial pricing, which only finds columns: how many demands each stands for, and 0 for one
    /// that is left out. `None` prices every demand, and proves a bound.
    pub sample: Option<Vec<f32>>,
}
