//! The third experiment: the most weighted throughput under both kinds of limit, as the weights vary.

use flowbound::Algorithm::{Exact, Pass, PassM, PassT};
use flowbound::{Objective, Problem};
use flowbound_report::Chart;

use super::findings::Findings;
use super::runs::{DELAY_LIMIT, EPSILON, Run, value, variant};
use crate::exit::Result;

/// Each demand's weight runs from 1 to this.
const MAX_WEIGHT: u32 = 10;
const REQUIRED_RATE: f64 = 80.0;
const X_AXIS: &str = "Run: 10 x (first weight - 1) + second weight";

pub fn run(network: &Problem) -> Result<Findings> {
    let weighted = |weights: [u32; 2]| {
        Run::of(&variant(network, Objective::Throughput, |index, demand| {
            demand.weight = weights[index].into();
            (demand.min_rate, demand.max_delay) = (Some(REQUIRED_RATE), Some(DELAY_LIMIT));
        })?)
    };
    let pairs = (1..=MAX_WEIGHT).flat_map(|first| (1..=MAX_WEIGHT).map(move |second| [first, second]));
    let runs = pairs.map(weighted).collect::<Result<Vec<_>>>()?;

    let mut findings = Findings::new(
        "3. The most weighted throughput, with 80 Mbit/s required within 150 ms; means over weights 1 to 10",
        &[Exact, Pass, PassM, PassT],
    );
    findings.add_mean("value", &runs, value, &[]);
    let rate = |demand: usize| move |it: &flowbound::Solution| Some(it.demands[demand].rate);
    findings.add_mean("rate, VA to SI", &runs, rate(0), &[(Pass, 138.0), (PassM, 71.0)]);
    findings.add_mean("rate, OR to TO", &runs, rate(1), &[(Pass, 302.0), (PassM, 154.0)]);
    let delay = |demand: usize| move |it: &flowbound::Solution| Some(it.demands[demand].max_delay);
    findings.add_mean("slowest path, VA to SI", &runs, delay(0), &[(Pass, 195.0), (PassT, 222.0)]);
    findings.add_mean("slowest path, OR to TO", &runs, delay(1), &[(Pass, 301.0), (PassT, 322.0)]);

    let numbers = || (1..=MAX_WEIGHT * MAX_WEIGHT).map(f64::from);
    let chart = Chart::lines("3. Utility for each pair of weights", X_AXIS, "Weighted throughput", numbers())
        .with_note(format!("Epsilon is {EPSILON}."));
    findings.add_chart(chart, &runs, |run, algorithm| run.measure(algorithm, value));
    let chart = Chart::lines("3. Utility beyond the optimum", X_AXIS, "Above exact (%)", numbers())
        .with_note("The PASS family gains by breaking limits.");
    findings.add_chart(chart, &runs, |run, algorithm| {
        Some(100.0 * (run.measure(algorithm, value)? / run.measure(Exact, value)? - 1.0))
    });
    Ok(findings)
}
