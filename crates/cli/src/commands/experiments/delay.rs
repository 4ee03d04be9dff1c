//! The first experiment: the least sum of maximum delays, at a required rate R.

use std::ops::RangeInclusive;

use flowbound::Algorithm::{Exact, Greedy, Pass, PassT};
use flowbound::{NodeId, Objective, Problem, Solution};
use flowbound_report::Chart;

use super::findings::Findings;
use super::runs::{EPSILON, Run, epsilons, value, variant};
use crate::exit::Result;
use crate::text::{Table, rough};

/// The paper's range: from where both demands need several paths to the most that fits.
const RATES: RangeInclusive<u32> = 116..=239;
/// The rate at which the paper varies epsilon, and calls PASS-T optimal.
const SHOWCASE_RATE: u32 = 230;
const Y_AXIS: &str = "Sum of maximum delays (ms)";

pub fn run(network: &Problem) -> Result<Findings> {
    let at = |rate: u32| {
        variant(network, Objective::Delay, |_, demand| {
            (demand.min_rate, demand.max_delay) = (Some(rate.into()), None)
        })
    };
    let by_rate = RATES.map(|rate| Run::of(&at(rate)?)).collect::<Result<Vec<_>>>()?;
    let showcase = [Run::of(&at(SHOWCASE_RATE)?)?];
    let by_epsilon = Run::over(&at(SHOWCASE_RATE)?, &epsilons())?;
    let too_much = RATES.end() + 1;
    let beyond = Run::of(&at(too_much)?)?;

    let mut findings = Findings::new(
        "1. The least sum of maximum delays (ms), where both demands require R Mbit/s",
        &[Exact, Pass, PassT, Greedy],
    );
    let name = format!("mean over R = {} to {}", RATES.start(), RATES.end());
    findings.add_mean(&name, &by_rate, value, &[(Exact, 362.0), (Pass, 359.0), (Greedy, 402.0)]);
    findings.add_mean(&format!("R = {SHOWCASE_RATE}"), &showcase, value, &[]);
    findings.remark = showcase[0].by(Exact).zip(beyond.by(Exact)).map(|(witness, beyond)| {
        format!("{}\nR = {too_much} is {}.\n", paths(network, witness), beyond.status)
    });

    let chart = Chart::lines("1. Delay against epsilon", "Epsilon", Y_AXIS, epsilons())
        .with_note(format!("R = {SHOWCASE_RATE}. pass can go below exact because it drops traffic."));
    findings.add_chart(chart, &by_epsilon, |run, algorithm| run.measure(algorithm, value));
    let chart =
        Chart::lines("1. Delay against the required rate", "R (Mbit/s)", Y_AXIS, RATES.map(f64::from))
            .with_note(format!("Epsilon is {EPSILON}."));
    findings.add_chart(chart, &by_rate, |run, algorithm| run.measure(algorithm, value));
    Ok(findings)
}

/// The flow itself, so that a reader can check that it beats the paper's optimum.
fn paths(network: &Problem, solution: &Solution) -> Table {
    let name = |node: NodeId| network.nodes()[node.index()].name.as_str();
    let mut table = Table::new(&[&format!("The flow of exact at R = {SHOWCASE_RATE}")], &["Mbit/s", "ms"]);
    for (demand, routing) in network.demands().iter().zip(&solution.demands) {
        for path in &routing.paths {
            let stops = path.links.iter().map(|link| network.links()[link.index()].to);
            let route = [demand.from].into_iter().chain(stops).map(name).collect::<Vec<_>>().join("-");
            table.push([format!("  {route}"), rough(path.rate), rough(path.delay)]);
        }
    }
    table
}
