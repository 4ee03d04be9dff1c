//! The second experiment: the most throughput within a delay limit, as epsilon varies.

use flowbound::Algorithm::{Exact, Greedy, Pass, PassM, PassT};
use flowbound::{Objective, Problem, Solution};
use flowbound_report::Chart;

use super::findings::Findings;
use super::runs::{DELAY_LIMIT, Run, epsilons, value, variant};
use crate::exit::Result;

/// The paper's least epsilon, and those on either side of where PASS comes to meet the limit.
const NOTABLE_EPSILONS: [f64; 3] = [0.01, 0.49, 0.51];

pub fn run(network: &Problem) -> Result<Findings> {
    let problem = variant(network, Objective::Throughput, |_, demand| demand.max_delay = Some(DELAY_LIMIT))?;
    let mut findings = Findings::new(
        "2. The most throughput (Mbit/s), with a delay limit of 150 ms",
        &[Exact, Pass, PassM, PassT, Greedy],
    );
    for (epsilon, run) in NOTABLE_EPSILONS.into_iter().zip(Run::over(&problem, &NOTABLE_EPSILONS)?) {
        let run = [run];
        findings.add_mean(&format!("throughput at epsilon {epsilon}"), &run, value, &[]);
        findings.add_mean(&format!("slowest path at epsilon {epsilon}"), &run, slowest_path, &[]);
    }

    let runs = Run::over(&problem, &epsilons())?;
    let chart = Chart::lines("2. Throughput against epsilon", "Epsilon", "Throughput (Mbit/s)", epsilons())
        .with_note(format!("The delay limit is {DELAY_LIMIT} ms. Lines that coincide hide each other."));
    findings.add_chart(chart, &runs, |run, algorithm| run.measure(algorithm, value));
    let chart = Chart::lines("2. The slowest path against epsilon", "Epsilon", "Delay / limit", epsilons())
        .with_note("Above 1, the limit is broken.");
    findings
        .add_chart(chart, &runs, |run, algorithm| Some(run.measure(algorithm, slowest_path)? / DELAY_LIMIT));
    Ok(findings)
}

fn slowest_path(solution: &Solution) -> Option<f64> {
    solution.demands.iter().map(|routing| routing.max_delay).reduce(f64::max)
}
