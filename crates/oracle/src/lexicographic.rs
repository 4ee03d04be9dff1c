//! True optima where one thing is served before another: classes, and max-min fairness.

use std::collections::BTreeSet;

use flowbound_model::Problem;

use crate::listed::Listed;
use crate::lp::{FREE, Failure, Lp, Variable};
use crate::splits::{self, Ranked, Solved};

/// A rate that cannot rise by this share is at its ceiling: a hundred times the LP's tolerance.
const STUCK: f64 = 1e-7;

/// The value of each class, first served first, under throughput or worst-throughput; `None` where the
/// problem is infeasible. After a class with a smooth utility, values are good to about 1e-3 only.
///
/// # Errors
/// HiGHS failed.
pub fn class_values(problem: &Problem) -> Result<Option<Vec<f64>>, Failure> {
    splits::best(Listed::within_delay_limits(problem), |listed| {
        let values = listed.program().solve_in_turn(&classes(problem))?;
        Ok(values.map(|values| Ranked { rank: values.clone(), answer: values }))
    })
}

/// Each demand's max-min fair rate, class by class; `None` where the problem is infeasible. A demand of
/// weight 0 is given its `min_rate`. Under limits on splitting, other rates may be just as fair.
///
/// # Errors
/// HiGHS failed.
pub fn fair_rates(problem: &Problem) -> Result<Option<Vec<f64>>, Failure> {
    splits::best(Listed::within_delay_limits(problem), fill)
}

/// Each class's rates / weights, least first, without the demands of weight 0.
pub fn sorted_levels(problem: &Problem, rates: &[f64]) -> Vec<Vec<f64>> {
    let levels_of = |members: Vec<usize>| {
        let pairs = members.into_iter().map(|index| (rates[index], problem.demands()[index].weight));
        let mut levels: Vec<_> =
            pairs.filter(|pair| pair.1 > 0.0).map(|(rate, weight)| rate / weight).collect();
        levels.sort_by(f64::total_cmp);
        levels
    };
    classes(problem).into_iter().map(levels_of).collect()
}

/// The positions of the demands of each priority, first served first.
fn classes(problem: &Problem) -> Vec<Vec<usize>> {
    let demands = problem.demands();
    let priorities: BTreeSet<_> = demands.iter().map(|demand| demand.priority).collect();
    let members =
        |priority| (0..demands.len()).filter(|&index| demands[index].priority == priority).collect();
    priorities.into_iter().map(members).collect()
}

/// Progressive filling: raises all levels together, and freezes the demands that can rise no further.
fn fill(listed: &Listed<'_>) -> Solved<Vec<f64>> {
    let (problem, program) = (listed.problem, listed.program());
    let variables = program.rates.clone();
    let mut lp = program.into_lp();
    if lp.maximise(&[])?.is_none() {
        return Ok(None);
    }
    let weight = |index: usize| problem.demands()[index].weight;
    let mut rates: Vec<_> = problem.demands().iter().map(|demand| demand.min_rate.unwrap_or(0.0)).collect();
    for mut rising in classes(problem) {
        rising.retain(|&index| weight(index) > 0.0);
        while !rising.is_empty() {
            let mut together = lp.clone();
            let level = together.variable(FREE);
            for &index in &rising {
                together.at_most(vec![(level, weight(index)), (variables[index], -1.0)], 0.0);
            }
            let level = greatest(&together, level)?.max(0.0);
            for &index in &rising {
                rates[index] = level * weight(index);
                lp.at_least(vec![(variables[index], 1.0)], rates[index]);
            }
            let before = std::mem::take(&mut rising);
            for &index in &before {
                if greatest(&lp, variables[index])? > rates[index] + STUCK * rates[index].max(1.0) {
                    rising.push(index);
                }
            }
            if rising == before {
                return Err(Failure::Numerical("no demand holds the level down".into()));
            }
        }
    }
    Ok(Some(Ranked { rank: sorted_levels(problem, &rates).concat(), answer: rates }))
}

fn greatest(lp: &Lp, variable: Variable) -> Result<f64, Failure> {
    let point = lp.maximise(&[(variable, 1.0)])?;
    point.map(|point| point[variable]).ok_or_else(|| Failure::Numerical("frozen rates no longer fit".into()))
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Demand, Link, Objective};

    use super::*;

    /// A to B at 10 Mbit/s and twice B to C at 8, with demands from A to C, from A to B and from B to C.
    fn line(objective: Objective, edit: impl Fn(usize, Demand) -> Demand) -> Problem {
        let mut builder = Problem::builder();
        let [a, b, c] = ["A", "B", "C"].map(|name| builder.node(name));
        for (from, to, capacity) in [(a, b, 10.0), (b, c, 8.0), (b, c, 8.0)] {
            builder.add_link(Link::new(from, to, capacity, 1.0));
        }
        for (index, (from, to)) in [(a, c), (a, b), (b, c)].into_iter().enumerate() {
            builder.add_demand(edit(index, Demand::new(from, to)));
        }
        builder.objective(objective);
        builder.build().unwrap()
    }

    fn rounded(figures: Result<Option<Vec<f64>>, Failure>) -> Vec<f64> {
        figures.unwrap().unwrap().iter().map(|figure| (figure * 1e6).round() / 1e6).collect()
    }

    #[test]
    fn fair_rates_fill_one_bottleneck_after_another() {
        let rates =
            |edit: &dyn Fn(usize, Demand) -> Demand| rounded(fair_rates(&line(Objective::MaxMin, edit)));
        assert_eq!(rates(&|_, demand| demand), [5.0, 5.0, 11.0]);
        assert_eq!(rates(&|index, demand| demand.with_weight([1.0, 4.0, 1.0][index])), [2.0, 8.0, 14.0]);
        assert_eq!(rates(&|index, demand| demand.with_min_rate([7.0, 0.0, 0.0][index])), [7.0, 3.0, 9.0]);
        assert_eq!(rates(&|index, demand| demand.with_priority([0, 1, 0][index])), [8.0, 2.0, 8.0]);
        assert_eq!(rates(&|_, demand| demand.with_max_hops(1)), [0.0, 10.0, 16.0]);
        assert_eq!(rates(&|_, demand| demand.with_max_paths(1)), [5.0, 5.0, 8.0]);
    }

    #[test]
    fn a_class_gets_what_the_earlier_ones_can_spare_without_loss() {
        let values = |objective, priorities: [u32; 3]| {
            rounded(class_values(&line(objective, |index, demand| demand.with_priority(priorities[index]))))
        };
        assert_eq!(values(Objective::Throughput, [0, 7, 7]), [10.0, 6.0]);
        assert_eq!(values(Objective::Throughput, [0, 0, 1]), [10.0, 16.0]);
        assert_eq!(values(Objective::WorstThroughput, [0, 0, 1]), [5.0, 11.0]);
    }
}
