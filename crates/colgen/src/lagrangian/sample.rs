//! Partial pricing: which demands get a path search in a round.
//!
//! Searched all at once, demands crowd on to the same free detours, and most of the new columns are
//! wasted. A rotating share of them moves prices almost as far for a fraction of the work. The sample is
//! drawn in two stages, sources and then their demands, because a source's distances serve all of them.

use crate::params::SampleParams;
use crate::paths::topology::Source;
use crate::task::Task;

/// Stepping by the golden ratio spreads the turns evenly over the rounds.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

/// Something that gets turns at a steady rate.
#[derive(Clone, Copy, Debug, Default)]
struct Turns {
    chance: f32,
    credit: f32,
}

impl Turns {
    fn new(place: usize, chance: f64) -> Self {
        Self { chance: chance.min(1.0) as f32, credit: (place as f64 * GOLDEN_STEP).fract() as f32 }
    }

    /// If it has a turn now that its chance is `factor` times as great, that chance.
    fn take(&mut self, factor: f32) -> Option<f32> {
        let chance = (factor * self.chance).min(1.0);
        self.credit += chance;
        (self.credit >= 1.0).then(|| {
            self.credit -= 1.0;
            chance
        })
    }
}

/// Gives each demand turns in proportion to the square root of its rate.
#[derive(Debug)]
pub struct Sampler<'a> {
    sources: &'a [Source],
    source_turns: Vec<Turns>,
    /// Among the turns of the demand's source.
    demand_turns: Vec<Turns>,
}

impl<'a> Sampler<'a> {
    /// `None` where there are too few demands to sample.
    pub fn new(task: &Task<'_>, sources: &'a [Source], params: &SampleParams) -> Option<Self> {
        let demands = task.commodities.len();
        let share = params.share.max(params.fewest_demands / demands as f64);
        if share >= 1.0 {
            return None;
        }
        let mean = task.commodities.iter().map(|it| it.most.sqrt()).sum::<f64>() / demands as f64;
        let chance = |demand: u32| {
            let size = task.commodities[demand as usize].most.sqrt() / mean;
            (share * size.max(1.0 / params.longest_wait)).min(1.0)
        };
        let (mut source_turns, mut demand_turns) = (Vec::new(), vec![Turns::default(); demands]);
        for (place, source) in sources.iter().enumerate() {
            let chances = || source.targets.iter().map(|(demand, _)| chance(*demand));
            let mean = chances().sum::<f64>() / source.targets.len() as f64;
            let own = (params.source_turns * mean).min(chances().fold(0.0, f64::max));
            let own = own.max(params.fewest_sources / sources.len() as f64).min(1.0);
            source_turns.push(Turns::new(place, own));
            for ((demand, _), chance) in source.targets.iter().zip(chances()) {
                demand_turns[*demand as usize] = Turns::new(*demand as usize, chance / own);
            }
        }
        Some(Self { sources, source_turns, demand_turns })
    }

    /// For each demand, how many it stands for in a sample `factor` times the usual size: 0 if it is left out.
    pub fn draw(&mut self, factor: f64) -> Vec<f32> {
        let mut sample = vec![0.0; self.demand_turns.len()];
        for (source, turns) in self.sources.iter().zip(&mut self.source_turns) {
            let Some(source_chance) = turns.take(factor as f32) else { continue };
            let factor_left = factor as f32 * turns.chance / source_chance;
            for &(demand, _) in &source.targets {
                let chance = self.demand_turns[demand as usize].take(factor_left);
                sample[demand as usize] = chance.map_or(0.0, |chance| 1.0 / (source_chance * chance));
            }
        }
        sample
    }
}

/// The searches that each demand may have in a round besides its first, where there are too few to fill one.
pub fn alternatives(task: &Task<'_>, params: &SampleParams) -> usize {
    let searches = params.fewest_demands as usize / task.commodities.len().max(1);
    searches.saturating_sub(1).min(params.most_alternatives)
}

/// A sample of a `share` of some `candidates`, out of `demands` demands. Another `turn` gives another sample.
pub fn among(
    candidates: &[usize],
    share: f64,
    demands: usize,
    turn: usize,
    params: &SampleParams,
) -> Vec<f32> {
    let (mut sample, share) =
        (vec![0.0; demands], share.max(params.fewest_demands / candidates.len() as f64));
    for (place, &demand) in candidates.iter().enumerate() {
        sample[demand] = f32::from(Turns::new(turn + place, share).take(1.0).is_some());
    }
    sample
}
