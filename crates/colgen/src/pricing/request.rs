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
    /// Whether those left out are bounded by their distances alone, which proves a rough bound.
    pub glances: bool,
    /// The most further columns for a demand that its cheapest one could not carry.
    pub alternatives: usize,
}

impl Request {
    /// For one column of every demand, and a bound.
    pub fn full(tolerance: Tolerance) -> Self {
        Self { tolerance, ..Self::default() }
    }

    /// For one column of each demand in `sample`.
    pub fn partial(tolerance: Tolerance, sample: Vec<f32>) -> Self {
        Self { sample: Some(sample), ..Self::full(tolerance) }
    }

    /// Whether it asks for a bound.
    pub fn proves(&self) -> bool {
        self.sample.is_none() || self.glances
    }

    /// How many demands this one stands for.
    #[inline]
    pub fn count(&self, demand: usize) -> f64 {
        self.sample.as_ref().map_or(1.0, |sample| f64::from(sample[demand]))
    }
}
