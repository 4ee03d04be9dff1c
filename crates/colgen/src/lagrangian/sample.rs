//! Which demands get a path search in a round.
//!
//! Searched all at once, demands crowd on to the same free detours, and most of the new columns are
//! wasted. A rotating share of them moves prices almost as far for a fraction of the work.

use crate::task::Task;

/// The share of the demands that is searched in a round.
const SHARE: f64 = 0.1;
/// With fewer searches than this a round is all overhead, and its estimate of the gap all noise.
const FEWEST: f64 = 250.0;
/// No demand waits more than this many times as long as the average one.
const LONGEST_WAIT: f64 = 3.0;
/// Stepping by the golden ratio spreads the demands' turns evenly over the rounds.
const GOLDEN_STEP: f64 = 0.618_033_988_749_895;

/// Gives each demand turns in proportion to the square root of its rate.
#[derive(Debug)]
pub struct Sampler {
    chances: Vec<f64>,
    credits: Vec<f64>,
}

impl Sampler {
    /// Demands in one `cohort` take their turns together, if there are cohorts.
    pub fn new(task: &Task<'_>, cohorts: Option<&[usize]>) -> Self {
        let demands = task.commodities.len();
        let share = SHARE.max(FEWEST / demands as f64);
        let mean = task.commodities.iter().map(|it| it.most.sqrt()).sum::<f64>() / demands as f64;
        let is_even = share >= 1.0 || cohorts.is_some();
        let chance =
            |most: f64| if is_even { share } else { share * (most.sqrt() / mean).max(1.0 / LONGEST_WAIT) };
        let place = |demand: usize| cohorts.map_or(demand, |cohorts| cohorts[demand]);
        Self {
            chances: task.commodities.iter().map(|it| chance(it.most).min(1.0)).collect(),
            credits: (0..demands).map(|demand| (place(demand) as f64 * GOLDEN_STEP).fract()).collect(),
        }
    }

    /// For each demand, how many it stands for this round: 0 if it is not searched.
    pub fn draw(&mut self) -> Vec<f64> {
        let turn = |(chance, credit): (&f64, &mut f64)| {
            *credit += chance;
            if *credit < 1.0 {
                return 0.0;
            }
            *credit -= 1.0;
            1.0 / chance
        };
        self.chances.iter().zip(&mut self.credits).map(turn).collect()
    }
}
