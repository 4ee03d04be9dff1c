//! What re-solving with more capacity has shown.

use flowbound_model::{LinkId, Problem};

/// Links whose capacity was doubled, and what that gained.
#[derive(Clone, Debug, PartialEq)]
pub struct Upgrade {
    /// One link, or several that pay only together.
    pub links: Vec<LinkId>,
    /// How much better the value became.
    pub gain: f64,
    /// The value with the upgrade.
    pub value: f64,
}

impl Upgrade {
    /// Mbit/s of new capacity, over all the links.
    pub fn added(&self, problem: &Problem) -> f64 {
        self.links.iter().map(|id| problem.links()[id.index()].capacity).sum()
    }
}

/// The outcome of a search for upgrades. It is empty where there is nothing to say.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Upgrades {
    /// The greatest gain first.
    pub best: Vec<Upgrade>,
    /// Why there are none, or why there may be better ones.
    pub remark: Option<String>,
}

impl Upgrades {
    /// What the list is called.
    pub const HEADING: &str = "Upgrades that pay (doubled and re-solved)";
}
