//! A solution file's records, as written. Unknown fields are ignored: later releases may add some.

use flowbound_model::{Class, Guarantee, LinkId, LinkUse, Path, Stats};
use serde::{Deserialize, Deserializer};

#[derive(Deserialize)]
#[serde(expecting = "a demand")]
pub(super) struct DemandRecord {
    pub id: Option<Name>,
    pub from: Name,
    pub to: Name,
    #[serde(default, deserialize_with = "stated")]
    pub rate: Option<f64>,
    #[serde(default, deserialize_with = "stated")]
    pub max_delay: Option<f64>,
    #[serde(default, deserialize_with = "stated")]
    pub mean_delay: Option<f64>,
    #[serde(default)]
    pub paths: Vec<PathRecord>,
}

#[derive(Deserialize)]
#[serde(expecting = "a path")]
pub(super) struct PathRecord {
    pub rate: f64,
    #[serde(default, deserialize_with = "stated")]
    pub delay: Option<f64>,
    pub nodes: Option<Vec<Name>>,
    links: Vec<u32>,
    steps: Option<u32>,
}

impl PathRecord {
    pub fn to_path(&self, delay: f64, links: Vec<LinkId>) -> Path {
        let mut path = Path::new(self.rate, delay, links);
        path.steps = self.steps;
        path
    }

    pub fn links(&self) -> impl ExactSizeIterator<Item = LinkId> {
        self.links.iter().map(|&index| LinkId::new(index as usize))
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a link")]
pub(super) struct LinkRecord {
    pub id: Option<Name>,
    pub from: Name,
    pub to: Name,
    load: Option<f64>,
    price: Option<f64>,
}

impl LinkRecord {
    pub fn usage(&self) -> Result<LinkUse, String> {
        let mut usage = LinkUse::default();
        usage.load = self.load.ok_or("a link has no \"load\"; is this a problem file, not a solution?")?;
        usage.price = self.price.unwrap_or(0.0);
        Ok(usage)
    }
}

#[derive(Deserialize)]
#[serde(expecting = "a class")]
pub(super) struct ClassRecord {
    priority: u32,
    /// It must be there, and null is minus infinity.
    #[serde(deserialize_with = "Option::deserialize")]
    value: Option<f64>,
    bound: Option<f64>,
    price_bound: Option<f64>,
    gap: Option<f64>,
    prices: Option<Vec<f64>>,
    multipliers: Option<Vec<f64>>,
}

impl From<ClassRecord> for Class {
    fn from(record: ClassRecord) -> Self {
        let mut class = Self::default();
        class.priority = record.priority;
        class.value = record.value.unwrap_or(f64::NEG_INFINITY);
        class.bound = record.bound;
        class.price_bound = record.price_bound;
        class.gap = record.gap;
        class.prices = record.prices.unwrap_or_default();
        class.multipliers = record.multipliers.unwrap_or_default();
        class
    }
}

pub(super) type Name = Box<str>;

/// A figure that is null was not finite. It must not pass for one that was left out.
fn stated<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    Ok(Some(Option::deserialize(deserializer)?.unwrap_or(f64::NAN)))
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a guarantee")]
pub(super) struct GuaranteeRecord {
    rate_factor: Option<f64>,
    delay_factor: Option<f64>,
    objective_factor: Option<f64>,
    eps_max: Option<f64>,
    eps_min: Option<f64>,
    lambda: Option<f64>,
    notes: Vec<String>,
}

impl From<GuaranteeRecord> for Guarantee {
    fn from(record: GuaranteeRecord) -> Self {
        let mut guarantee = Self::default();
        guarantee.rate_factor = record.rate_factor;
        guarantee.delay_factor = record.delay_factor;
        guarantee.objective_factor = record.objective_factor;
        guarantee.eps_max = record.eps_max;
        guarantee.eps_min = record.eps_min;
        guarantee.lambda = record.lambda;
        guarantee.notes = record.notes;
        guarantee
    }
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "statistics")]
pub(super) struct StatsRecord {
    seconds: Option<f64>,
    rounds: u64,
    columns: u64,
    lp_solves: u64,
    branch_nodes: u64,
}

impl From<StatsRecord> for Stats {
    fn from(record: StatsRecord) -> Self {
        let mut stats = Self::default();
        stats.seconds = record.seconds.unwrap_or(0.0);
        stats.rounds = record.rounds;
        stats.columns = record.columns;
        stats.lp_solves = record.lp_solves;
        stats.branch_nodes = record.branch_nodes;
        stats
    }
}
