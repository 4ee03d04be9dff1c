//! The upgrades as a page holds them.

use flowbound_model::Problem;
use serde::Serialize;

use crate::brief::{Upgrade, Upgrades};

#[derive(Serialize)]
pub(super) struct UpgradeList<'a> {
    heading: &'static str,
    remark: Option<&'a str>,
    rows: Vec<UpgradeRow>,
}

#[derive(Serialize)]
struct UpgradeRow {
    links: Vec<usize>,
    added: f64,
    gain: f64,
    value: f64,
}

impl<'a> UpgradeList<'a> {
    pub fn new(problem: &Problem, upgrades: &'a Upgrades) -> Self {
        let row = |upgrade: &Upgrade| UpgradeRow {
            links: upgrade.links.iter().map(|id| id.index()).collect(),
            added: upgrade.added(problem),
            gain: upgrade.gain,
            value: upgrade.value,
        };
        let rows = upgrades.best.iter().map(row).collect();
        Self { heading: Upgrades::HEADING, remark: upgrades.remark.as_deref(), rows }
    }
}
