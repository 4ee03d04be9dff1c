//! Every way to split each demand within its `max_paths` and the problem's `split_steps`.

use crate::listed::{Choice, Listed};
use crate::lp::Failure;

/// Figures closer than this share are equal: a hundred times the LP's tolerance.
const TIE: f64 = 1e-7;

/// An optimum, and the figures that rank it: the first that differs decides, and more is better.
pub(crate) struct Ranked<T> {
    pub(crate) rank: Vec<f64>,
    pub(crate) answer: T,
}

impl<T> Ranked<T> {
    fn beats(&self, other: &Self) -> bool {
        let differ = |(a, b): &(&f64, &f64)| a != b && (*a - *b).abs() > TIE * a.abs().min(b.abs()).max(1.0);
        self.rank.iter().zip(&other.rank).find(differ).is_some_and(|(a, b)| a > b)
    }
}

/// `None` where there is no flow.
pub(crate) type Solved<T> = Result<Option<Ranked<T>>, Failure>;

/// The best answer that `solve` gives, over every choice for every demand whose splitting is limited.
pub(crate) fn best<T>(
    mut listed: Listed<'_>,
    solve: impl Fn(&Listed<'_>) -> Solved<T>,
) -> Result<Option<T>, Failure> {
    let choices: Vec<_> =
        (0..listed.choices.len()).filter_map(|index| Some((index, choices(&listed, index)?))).collect();
    let mut record = None;
    descend(&mut listed, &choices, &solve, &mut record)?;
    Ok(record.map(|record| record.answer))
}

/// The demands in `open` split freely so far, so no choice for them does better than `listed` itself.
fn descend<T>(
    listed: &mut Listed<'_>,
    open: &[(usize, Vec<Choice>)],
    solve: &impl Fn(&Listed<'_>) -> Solved<T>,
    record: &mut Option<Ranked<T>>,
) -> Result<(), Failure> {
    let Some(free) = solve(listed)? else { return Ok(()) };
    let is_promising = |record: &Option<Ranked<T>>| record.as_ref().is_none_or(|record| free.beats(record));
    let Some(((index, choices), rest)) = open.split_first() else {
        if is_promising(record) {
            *record = Some(free);
        }
        return Ok(());
    };
    let all = listed.choices[*index].clone();
    for choice in choices {
        if is_promising(record) {
            listed.choices[*index] = choice.clone();
            descend(listed, rest, solve, record)?;
        }
    }
    listed.choices[*index] = all;
    Ok(())
}

/// `None` where the demand at `index` may use all its routes as it likes.
fn choices(listed: &Listed<'_>, index: usize) -> Option<Vec<Choice>> {
    let routes = &listed.choices[index].routes;
    let most = listed.problem.demands()[index].max_paths.map_or(usize::MAX, |most| most as usize);
    let choice = |steps: Vec<u32>, whole: Option<u32>| {
        let used = || routes.iter().zip(&steps).filter(|(_, steps)| **steps > 0);
        Choice {
            routes: used().map(|(route, _)| route.clone()).collect(),
            shares: whole
                .map(|whole| used().map(|(_, &steps)| f64::from(steps) / f64::from(whole)).collect()),
        }
    };
    let whole = listed.problem.split_steps();
    let patterns = match whole {
        Some(whole) if routes.len() > 1 => patterns(routes.len(), whole, whole),
        None if routes.len() > most => patterns(routes.len(), most as u32, 1),
        _ => return None,
    };
    Some(
        patterns.into_iter().map(|steps| choice(steps, whole)).filter(|it| it.routes.len() <= most).collect(),
    )
}

/// Every list of `length` whole numbers up to `most` that add up to `total`.
fn patterns(length: usize, total: u32, most: u32) -> Vec<Vec<u32>> {
    if length == 0 {
        return if total == 0 { vec![Vec::new()] } else { Vec::new() };
    }
    let starting_with = |first: u32| {
        patterns(length - 1, total - first, most).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (0..=most.min(total)).rev().flat_map(starting_with).collect()
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Demand, Link, Objective, Problem};

    use crate::optimum;

    /// Links of 10, 6 and 1 Mbit/s side by side, of 1, 2 and 4 ms.
    fn best(objective: Objective, rate: f64, max_paths: Option<u32>, steps: Option<u32>) -> Option<f64> {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        for (capacity, delay) in [(10.0, 1.0), (6.0, 2.0), (1.0, 4.0)] {
            builder.add_link(Link::new(a, b, capacity, delay));
        }
        let mut demand = Demand::new(a, b).with_rate(rate);
        demand.max_paths = max_paths;
        builder.objective(objective).add_demand(demand);
        let mut problem = builder.build().unwrap();
        problem.set_split_steps(steps).unwrap();
        optimum(&problem).unwrap().map(|value| (value * 1e6).round() / 1e6)
    }

    #[test]
    fn fewer_paths_and_coarser_steps_carry_less() {
        let carried = |max_paths, steps| best(Objective::Throughput, 99.0, max_paths, steps).unwrap();
        assert_eq!([1, 2, 3].map(|most| carried(Some(most), None)), [10.0, 16.0, 17.0]);
        assert_eq!([1, 2, 3, 8, 17].map(|steps| carried(None, Some(steps))), [10.0, 12.0, 15.0, 16.0, 17.0]);
        assert_eq!(carried(Some(1), Some(8)), 10.0);
    }

    #[test]
    fn the_limits_hold_where_rates_are_fixed() {
        assert_eq!(best(Objective::TotalDelay, 12.0, None, Some(2)), Some(18.0));
        assert_eq!(best(Objective::Congestion, 12.0, Some(1), None), Some(1.2));
        assert_eq!(best(Objective::Delay, 12.0, Some(2), None), Some(2.0));
        assert_eq!(best(Objective::WorstDelay, 13.0, None, Some(2)), None);
    }
}
