//! Seeded path rules, limits on splitting and priorities, to add to a small random problem.

use flowbound_model::{Demand, DemandId, LinkId, Problem};

use crate::dice::Dice;
use crate::routes::{permitted_paths, simple_paths};

const TAGS: [&str; 3] = ["sea", "leased", "satellite"];
/// About the most routes that a demand keeps where splitting is limited, so that brute force is quick.
const FEW_ROUTES: usize = 3;
/// Why an edit cannot fail.
const SOUND: &str = "every figure is drawn from a valid range, and every avoided tag from a link";

/// Adds tags, `avoid`, `max_hops` and `max_utilisation`. Now and then they leave a demand no route.
pub fn with_rules(mut problem: Problem, seed: u64) -> Problem {
    let mut dice = Dice::new(seed ^ 0x72_75_6c_65);
    for index in 0..problem.links().len() {
        let tags = TAGS.iter().filter(|_| dice.chance(0.12)).map(|tag| tag.to_string());
        problem.update_link(LinkId::new(index), |link| link.tags.extend(tags)).expect(SOUND);
    }
    problem.set_max_utilisation(dice.pick(&[1.0, 1.0, 0.9, 0.75, 0.5])).expect(SOUND);
    edit_demands(problem, |problem, demand| {
        let exists = |tag: &String| problem.links().iter().any(|link| link.tags.contains(tag));
        demand.avoid =
            TAGS.map(String::from).into_iter().filter(|tag| dice.chance(0.25) && exists(tag)).collect();
        let routes = simple_paths(problem, demand.from, demand.to);
        let fewest = routes.iter().map(|route| route.links.len() as u32).min().unwrap_or(1);
        let limit = (fewest + dice.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 2, 3]) - 1).max(1);
        demand.max_hops = dice.chance(0.55).then_some(limit);
    })
}

/// Adds `max_paths`, `split_steps` or both, and tightens delay limits to leave each demand a few routes.
pub fn with_split_limits(mut problem: Problem, seed: u64) -> Problem {
    let mut dice = Dice::new(seed ^ 0x73_70_6c_69);
    let steps = dice.pick(&[None, None, None, None, Some(1_u32), Some(2), Some(2), Some(3), Some(4)]);
    // The patterns of all demands multiply.
    let steps = steps.map(|steps| if problem.demands().len() > 3 { steps.min(2) } else { steps });
    problem.set_split_steps(steps).expect(SOUND);
    let mut must_limit = steps.is_none();
    edit_demands(problem, |problem, demand| {
        let is_limited = dice.chance(if steps.is_some() { 0.25 } else { 0.8 });
        demand.max_paths = (std::mem::take(&mut must_limit) || is_limited).then(|| dice.pick(&[1, 1, 2]));
        if let Some(last) = permitted_paths(problem, demand).get(FEW_ROUTES - 1) {
            demand.max_delay = Some(last.delay);
        }
    })
}

/// Gives the demands up to three priorities, and at least two where there are two demands.
pub fn with_priorities(problem: Problem, seed: u64) -> Problem {
    let mut dice = Dice::new(seed ^ 0x70_72_69_6f);
    let mut priorities = vec![0, 2, 7];
    dice.shuffle(&mut priorities);
    priorities.truncate(2);
    priorities.extend((2..problem.demands().len()).map(|_| dice.pick(&[0, 2, 7])));
    let mut priorities = priorities.into_iter();
    edit_demands(problem, |_, demand| demand.priority = priorities.next().unwrap_or(0))
}

fn edit_demands(mut problem: Problem, mut edit: impl FnMut(&Problem, &mut Demand)) -> Problem {
    for index in 0..problem.demands().len() {
        let mut demand = problem.demands()[index].clone();
        edit(&problem, &mut demand);
        problem.update_demand(DemandId::new(index), |old| *old = demand).expect(SOUND);
    }
    problem
}

#[cfg(test)]
mod tests {
    use flowbound_model::Objective;

    use super::*;
    use crate::{optimum, random_linear_problem};

    /// How many of 100 feasible or infeasible problems `add` makes worse, and how many infeasible.
    fn harm(add: fn(Problem, u64) -> Problem, without: impl Fn(Problem) -> Problem) -> [usize; 2] {
        let (mut worse, mut infeasible) = (0, 0);
        for seed in 0..100 {
            let problem = add(random_linear_problem(seed, Objective::Throughput), seed);
            match (optimum(&problem).unwrap(), optimum(&without(problem)).unwrap()) {
                (Some(limited), Some(free)) => {
                    assert!(limited <= free + 1e-6, "seed {seed}");
                    worse += usize::from(limited < free - 1e-3);
                }
                (None, Some(_)) => infeasible += 1,
                (limited, None) => assert_eq!(limited, None, "seed {seed}"),
            }
        }
        [worse, infeasible]
    }

    #[test]
    fn the_rules_and_the_limits_on_splitting_often_bind() {
        let unruled = |problem| edit_demands(problem, |_, it| (it.avoid, it.max_hops) = (Vec::new(), None));
        let [worse, infeasible] = harm(with_rules, unruled);
        assert!(worse >= 15 && infeasible >= 3, "{worse} {infeasible}");
        let [worse, _] = harm(with_split_limits, |mut problem| {
            problem.set_split_steps(None).unwrap();
            edit_demands(problem, |_, demand| demand.max_paths = None)
        });
        assert!(worse >= 20, "{worse}");
    }
}
