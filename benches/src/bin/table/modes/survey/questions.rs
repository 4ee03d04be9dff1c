//! The kinds of question that users ask of one network.

use anyhow::Result;
use clap::ValueEnum;
use flowbound::{Algorithm, Demand, Objective, Options, Problem, Utility};

/// The demands that `few` keeps.
const FEW: usize = 8;
/// The share of what just fits that a question may require, and still leave room to route.
const REQUIRED_SHARE: f64 = 0.95;

/// Loads are multiples of the traffic that just fits.
#[derive(Clone, Copy, ValueEnum)]
pub enum Question {
    /// Most weighted throughput, at twice the load
    Busy,
    /// The same at ten times
    Flood,
    /// Most traffic at three times, with no weights or delay limits
    Plain,
    /// Three times the load, of which 95% of what fits is required
    Floors,
    /// Eight demands take all that they can
    Few,
    /// Proportional fairness, with no cap on rates
    Fair,
    /// Alpha-fairness with an alpha of 2, at three times
    Alpha2,
    /// The greatest common share of every demand, at three times
    Share,
    /// Least congestion
    Congestion,
    /// The PASS algorithm, at twice the load
    Pass,
    /// Least weighted sum of maximum delays at 95% of the load, to a gap of 1e-2
    Delay,
    /// Least worst ratio of delay to limit at 95% of the load, to a gap of 1e-3
    WorstDelay,
    /// As busy, to a gap of 1e-6
    Fine,
}

impl Question {
    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    pub fn algorithm(self) -> Algorithm {
        if matches!(self, Self::Pass) { Algorithm::Pass } else { Algorithm::Exact }
    }

    pub fn gap(self) -> f64 {
        match self {
            Self::Delay => 1e-2,
            Self::WorstDelay => 1e-3,
            Self::Fine => 1e-6,
            _ => Options::new().gap(),
        }
    }

    /// The question as a problem. The `generated` rates just fit when they are multiplied by `fit`.
    pub fn pose(self, generated: &Problem, fit: f64) -> Result<Problem> {
        let mut builder = Problem::builder();
        builder.objective(self.objective());
        for node in generated.nodes() {
            builder.add_node(node.clone());
        }
        for link in generated.links() {
            builder.add_link(link.clone());
        }
        let demands = generated.demands();
        let kept = if matches!(self, Self::Few) { FEW.min(demands.len()) } else { demands.len() };
        // Demands come in order of source, so those kept are spread over the list.
        for index in 0..kept {
            builder.add_demand(self.restate(&demands[index * (demands.len() / kept)], fit));
        }
        Ok(builder.build()?)
    }

    fn objective(self) -> Objective {
        match self {
            Self::Share => Objective::WorstThroughput,
            Self::Congestion => Objective::Congestion,
            Self::Delay => Objective::Delay,
            Self::WorstDelay => Objective::WorstDelay,
            _ => Objective::Throughput,
        }
    }

    /// `None` leaves rates without a cap.
    fn load(self) -> Option<f64> {
        match self {
            Self::Few | Self::Fair => None,
            Self::Delay | Self::WorstDelay => Some(REQUIRED_SHARE),
            Self::Congestion => Some(1.0),
            Self::Busy | Self::Pass | Self::Fine => Some(2.0),
            Self::Plain | Self::Floors | Self::Alpha2 | Self::Share => Some(3.0),
            Self::Flood => Some(10.0),
        }
    }

    fn restate(self, generated: &Demand, fit: f64) -> Demand {
        let at_load = |load: f64| generated.rate.map(|rate| load * fit * rate);
        let mut demand = generated.clone();
        demand.rate = self.load().and_then(at_load);
        match self {
            Self::Plain => (demand.weight, demand.max_delay) = (1.0, None),
            Self::Floors => demand.min_rate = at_load(REQUIRED_SHARE),
            Self::Fair => demand.utility = Utility::Alpha { alpha: 1.0 },
            Self::Alpha2 => demand.utility = Utility::Alpha { alpha: 2.0 },
            Self::Share => demand.weight = demand.rate.map_or(1.0, f64::recip),
            Self::WorstDelay => demand.weight = demand.max_delay.map_or(1.0, f64::recip),
            _ => {}
        }
        demand
    }
}

#[cfg(test)]
mod tests {
    use flowbound::generate::Wan;

    use super::*;

    #[test]
    fn questions_are_posed_in_multiples_of_the_traffic_that_just_fits() {
        let value = |problem: &Problem| flowbound::solve(problem, &Options::new()).unwrap().value.unwrap();
        let generated = Wan::new(12).generate().unwrap();
        let fit = value(&Question::Congestion.pose(&generated, 1.0).unwrap()).recip();
        for (question, expected) in [(Question::Congestion, 1.0), (Question::Share, 1.0 / 3.0)] {
            let found = value(&question.pose(&generated, fit).unwrap());
            assert!((found - expected).abs() < 1e-3, "{}: {found}", question.name());
        }
    }

    #[test]
    fn few_keeps_eight_unlimited_demands_or_all_that_there_are() {
        for (demands, kept) in [(100, 8), (3, 3)] {
            let few =
                Question::Few.pose(&Wan::new(12).with_demands(demands).generate().unwrap(), 1.0).unwrap();
            assert_eq!(few.demands().len(), kept);
            assert!(few.demands().iter().all(|demand| demand.rate.is_none()));
        }
    }
}
