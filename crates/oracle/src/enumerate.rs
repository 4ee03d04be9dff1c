//! True optima, from an LP over every simple path.

use flowbound_model::measure::weighted;
use flowbound_model::{Objective, Problem};

use crate::listed::Listed;
use crate::lp::{Answer, Failure};
use crate::splits::{self, Ranked};

/// The optimum with limits on average delay, and average delays in the objective. It keeps to the path
/// rules, and splits freely.
///
/// # Errors
/// HiGHS failed.
pub fn relaxation(problem: &Problem) -> Answer {
    Listed::of_any_delay(problem).program().solve()
}

/// The optimum under hard delay limits, the path rules and the limits on splitting, with all demands in
/// one class. It is minus infinity where a demand with a utility such as ln r can carry nothing.
///
/// # Errors
/// HiGHS failed.
pub fn optimum(problem: &Problem) -> Answer {
    let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
    splits::best(Listed::within_delay_limits(problem), |listed| {
        let value = match problem.objective() {
            Objective::Delay => listed.least_total_penalty(&mut Vec::new(), f64::INFINITY),
            Objective::WorstDelay => listed.least_worst_penalty(),
            _ => listed.program().solve(),
        }?;
        Ok(value.map(|value| Ranked { rank: vec![sign * value], answer: value }))
    })
}

impl Listed<'_> {
    fn penalty(&self, index: usize, delay: f64) -> f64 {
        let demand = &self.problem.demands()[index];
        weighted(demand.weight, demand.penalty.value(delay))
    }

    /// The penalties that a demand can end with, least first.
    fn levels(&self, index: usize) -> Vec<f64> {
        if self.problem.demands()[index].required_rate(self.problem.objective()) == 0.0 {
            return vec![self.penalty(index, 0.0)];
        }
        let mut levels: Vec<_> =
            self.choices[index].routes.iter().map(|route| self.penalty(index, route.delay)).collect();
        levels.dedup();
        levels
    }

    /// Whether some flow holds each demand's penalty to its cap. Demands past the list are free.
    fn allows(&self, caps: &[f64]) -> Result<bool, Failure> {
        self.program_over(|index, route| {
            caps.get(index).is_none_or(|cap| self.penalty(index, route.delay) <= *cap)
        })
        .has_solution()
    }

    /// The least sum of penalties below `record`, given the first demands' `caps`.
    fn least_total_penalty(&self, caps: &mut Vec<f64>, record: f64) -> Answer {
        let least_of = |index| self.levels(index).first().copied().unwrap_or(f64::INFINITY);
        let at_least = caps.iter().sum::<f64>() + (caps.len()..self.choices.len()).map(least_of).sum::<f64>();
        if at_least >= record || !self.allows(caps)? {
            return Ok(None);
        }
        if caps.len() == self.choices.len() {
            return Ok(Some(at_least));
        }
        let mut best = None;
        for level in self.levels(caps.len()) {
            caps.push(level);
            best = self.least_total_penalty(caps, best.unwrap_or(record))?.or(best);
            caps.pop();
        }
        Ok(best)
    }

    fn least_worst_penalty(&self) -> Answer {
        let each: Vec<_> = (0..self.choices.len()).map(|index| self.levels(index)).collect();
        let floor =
            each.iter().map(|levels| levels.first().copied().unwrap_or(f64::INFINITY)).reduce(f64::max);
        let Some(floor) = floor else { return Ok(Some(0.0)) };
        let mut levels: Vec<_> = each.into_iter().flatten().filter(|level| *level >= floor).collect();
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        for level in levels {
            if self.allows(&vec![level; self.choices.len()])? {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use flowbound_model::{Demand, Link, Penalty, Utility};

    use super::*;

    /// Two links of 10 Mbit/s side by side, of 1 ms and 9 ms.
    fn answers(objective: Objective, shapes: &[&dyn Fn(Demand) -> Demand]) -> [Option<f64>; 2] {
        let mut builder = Problem::builder();
        let (a, b) = (builder.node("A"), builder.node("B"));
        builder.objective(objective).add_link(Link::new(a, b, 10.0, 1.0));
        builder.add_link(Link::new(a, b, 10.0, 9.0));
        for shape in shapes {
            builder.add_demand(shape(Demand::new(a, b)));
        }
        let problem = builder.build().unwrap();
        [optimum(&problem), relaxation(&problem)]
            .map(|answer| answer.unwrap().map(|x| (x * 1e6).round() / 1e6))
    }

    #[test]
    fn an_average_limit_lets_some_traffic_onto_the_slow_link() {
        assert_eq!(answers(Objective::Throughput, &[&|d| d.with_max_delay(4.0)]), [Some(10.0), Some(16.0)]);
        let needy = |demand: Demand| demand.with_max_delay(4.0).with_min_rate(16.0);
        assert_eq!(answers(Objective::Throughput, &[&needy]), [None, Some(16.0)]);
        assert_eq!(answers(Objective::Congestion, &[&needy]), [Some(1.6), Some(1.0)]);
    }

    #[test]
    fn the_least_level_passes_over_utilities_and_demands_of_no_weight() {
        let curved = |demand: Demand| demand.with_weight(3.0).with_utility(Utility::Log { scale: 1.0 });
        assert_eq!(answers(Objective::MaxMin, &[&|d| d, &curved, &|d| d.with_weight(0.0)]), [Some(5.0); 2]);
    }

    #[test]
    fn fair_utilities_share_by_weight() {
        let fair = |demand: Demand| demand.with_utility(Utility::Alpha { alpha: 1.0 });
        // ln 5 + 3 ln 15
        let both = answers(Objective::Throughput, &[&fair, &|demand| fair(demand).with_weight(3.0)]);
        assert_eq!(both, [Some(9.733589); 2]);
        let starved = answers(Objective::Throughput, &[&|demand| fair(demand).with_max_delay(0.5)]);
        assert_eq!(starved, [Some(f64::NEG_INFINITY); 2]);
        assert_eq!(answers(Objective::WorstThroughput, &[&|d| d, &|d| d.with_weight(3.0)]), [Some(15.0); 2]);
    }

    #[test]
    fn penalties_are_of_the_slowest_path_or_of_the_mean() {
        let six = |demand: Demand| demand.with_rate(6.0);
        assert_eq!(answers(Objective::Delay, &[&six, &six]), [Some(10.0), Some(4.666667)]);
        assert_eq!(answers(Objective::WorstDelay, &[&six, &six]), [Some(9.0), Some(2.333333)]);
        let squared = |demand: Demand| demand.with_rate(20.0).with_penalty(Penalty::Power { exponent: 2.0 });
        assert_eq!(answers(Objective::Delay, &[&squared]), [Some(81.0), Some(25.0)]);
    }
}
