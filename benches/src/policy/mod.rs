//! Path rules, limits on splitting and shares, laid over a problem that has none.

mod hops;

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use flowbound::{Demand, DemandId, LinkId, Problem};
use flowbound_oracle::Dice;

pub use hops::fewest_hops;

/// The hops that a demand may take beyond its fewest: enough to leave it a choice of paths.
pub const SPARE_HOPS: u32 = 2;
/// How many different `avoid` sets there are.
pub const TAGS: usize = 10;
/// Voice, business and bulk, say.
pub const CLASSES: usize = 3;
/// Draws the tagged links and the classes; any seed would do.
const SEED: u64 = 1;

/// One change to every demand of a problem.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
pub enum Policy {
    /// At most [`SPARE_HOPS`] more than its [`fewest_hops`].
    HopLimit,
    /// It avoids one of [`TAGS`] tags, each of which is on this share of the links.
    Avoid(f64),
    /// At most this many paths.
    MaxPaths(u32),
    /// Its rate is shared out in this many steps.
    SplitSteps(u32),
    /// It is drawn into one of [`CLASSES`] classes.
    Classes,
    /// Its rate is its weight.
    RateWeights,
}

impl Policy {
    /// Makes the same change to the same problem every time.
    ///
    /// # Errors
    /// The problem refuses the change, or a demand has no rate to take as its weight.
    pub fn apply(self, problem: &mut Problem) -> Result<()> {
        let mut dice = Dice::new(SEED);
        match self {
            Self::HopLimit => {
                let fewest = fewest_hops(problem);
                edit_demands(problem, |index, it| it.max_hops = fewest[index].map(|hops| hops + SPARE_HOPS))
            }
            Self::Avoid(share) => {
                let tags: Vec<_> = (0..TAGS).map(|number| format!("zone-{number}")).collect();
                tag_links(problem, &tags, share, &mut dice)?;
                edit_demands(problem, |_, it| it.avoid.push(dice.pick(&tags)))
            }
            Self::MaxPaths(paths) => edit_demands(problem, |_, it| it.max_paths = Some(paths)),
            Self::SplitSteps(steps) => Ok(problem.set_split_steps(Some(steps))?),
            Self::Classes => edit_demands(problem, |_, it| it.priority = dice.below(CLASSES) as u32),
            Self::RateWeights => {
                let has_rates = problem.demands().iter().all(|it| it.rate.is_some());
                ensure!(has_rates, "not run: a demand has no rate to take as its weight");
                edit_demands(problem, |_, it| it.weight = it.rate.unwrap_or(it.weight))
            }
        }
    }
}

fn edit_demands(problem: &mut Problem, mut edit: impl FnMut(usize, &mut Demand)) -> Result<()> {
    let mut indices = 0..problem.demands().len();
    Ok(indices.try_for_each(|index| problem.update_demand(DemandId::new(index), |it| edit(index, it)))?)
}

/// The links between two nodes are tagged together, whichever way they run.
fn tag_links(problem: &mut Problem, tags: &[String], share: f64, dice: &mut Dice) -> Result<()> {
    let mut by_ends = BTreeMap::<_, Vec<LinkId>>::new();
    for (index, link) in problem.links().iter().enumerate() {
        by_ends.entry((link.from.min(link.to), link.from.max(link.to))).or_default().push(LinkId::new(index));
    }
    let mut spans: Vec<_> = by_ends.into_values().collect();
    // A tag that is on no link cannot be avoided.
    let count = ((share * spans.len() as f64).round() as usize).max(1);
    for tag in tags {
        dice.shuffle(&mut spans);
        for &link in spans.iter().take(count).flatten() {
            problem.update_link(link, |link| link.tags.push(tag.clone()))?;
        }
    }
    Ok(())
}
