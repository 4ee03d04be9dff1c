//! The objective as a sequence of figures to maximise, each without loss to those before it.
//!
//! Where splitting is limited, max-min fairness cannot freeze demands one by one. It maximises the least
//! level, then the sum of the two least, and so on (Ogryczak and Śliwiński).

use flowbound_model::measure::{self, weighted};
use flowbound_model::{Objective, Problem, Routing, classes};

use crate::objective::class::is_member;
use crate::task::Task;
use crate::task::utility::WeightedUtility;

/// The sum of the least few of some demands' terms.
#[derive(Clone, Debug)]
pub struct Goal {
    /// The position of the class whose value this is, if it is one's.
    pub class: Option<usize>,
    pub members: Vec<usize>,
    pub count: usize,
}

impl Goal {
    /// The goals of the problem, whose `task` this is.
    pub fn all(problem: &Problem, task: &Task<'_>) -> Vec<Self> {
        let (objective, priorities, mut goals) =
            (problem.objective(), classes::priorities(problem), Vec::new());
        for (class, priority) in
            priorities.iter().copied().map(Some).chain(priorities.is_empty().then_some(None)).enumerate()
        {
            let counts = |&demand: &usize| {
                is_member(&problem.demands()[demand], priority)
                    && term(problem, demand, &Routing::default())
                        .is_some_and(|idle| idle.is_finite() || task.commodities[demand].is_live())
            };
            let members: Vec<usize> = (0..task.commodities.len()).filter(counts).collect();
            let counts = match objective {
                Objective::MaxMin => 1..=members.len(),
                Objective::WorstThroughput | Objective::WorstDelay => 1..=1,
                _ => members.len()..=members.len(),
            };
            let goal = |(place, count)| Self {
                class: (place == 0).then_some(class),
                members: members.clone(),
                count,
            };
            goals.extend(counts.filter(|_| !members.is_empty()).enumerate().map(goal));
        }
        goals
    }

    /// Its figure in `flow`.
    pub fn score(&self, problem: &Problem, flow: &[Routing]) -> f64 {
        if problem.objective() == Objective::Congestion {
            return -measure::value(problem, flow);
        }
        let mut terms: Vec<f64> =
            self.members.iter().filter_map(|&it| term(problem, it, &flow[it])).collect();
        terms.sort_by(f64::total_cmp);
        terms[..self.count].iter().sum()
    }
}

/// A demand's term, of which more is better; `None` if it has none.
pub fn term(problem: &Problem, demand: usize, routing: &Routing) -> Option<f64> {
    let demand = &problem.demands()[demand];
    match problem.objective() {
        Objective::Congestion => Some(0.0),
        Objective::TotalDelay => Some(-routing.rate * routing.mean_delay),
        Objective::Delay | Objective::WorstDelay => {
            Some(-weighted(demand.weight, demand.penalty.value(routing.max_delay)))
        }
        objective => Some(WeightedUtility::of(demand, objective)?.value(routing.rate)),
    }
}
