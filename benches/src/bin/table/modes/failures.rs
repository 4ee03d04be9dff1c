//! A study of every link, against cold solves of the loaded ones. Like `resolve`, it times the calls.

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;
use flowbound::failures::{Failure, FailureKind, Findings, Impact, Study};
use flowbound::{Options, Problem};
use flowbound_benches::churn::is_calm;
use flowbound_benches::fixtures::verified;

use crate::flags::{Problems, Scratch, Solving};
use crate::{markdown as md, measure};

/// The share by which one solve's value may pass another's bound, through the tolerances on its limits.
const ROUNDING: f64 = 1e-6;

#[derive(Args)]
pub struct Failures {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// How many loaded links to solve cold, spread evenly from the worst to the mildest. Their mean time
    /// stands for all
    #[arg(long, value_name = "COUNT", default_value = "20")]
    cold: std::num::NonZeroUsize,
    /// How many of the worst a second study keeps
    #[arg(long, value_name = "COUNT", default_value_t = 10)]
    top: usize,
}

impl Failures {
    pub fn run(self) -> Result<()> {
        let (scratch, options) = (Scratch::new()?, self.solving.settings()?.options()?);
        let columns = [
            "Problem",
            "Links",
            "Loaded",
            "Seconds",
            "Seconds for a cold solve",
            "Speed-up",
            "Seconds for the top",
            "Further speed-up",
            "Calm",
            "Median moved / hit",
        ];
        let inputs = self.problems.inputs(&scratch)?;
        md::heading(&self.solving.caption(), 1, &columns)?;
        for input in &inputs {
            let problem = input.read()?;
            let (seconds, all) = self.study(&problem, &options, None)?;
            let (top_seconds, top) = self.study(&problem, &options, Some(self.top))?;
            ensure!(all.rows.starts_with(&top.rows), "{}: the top rows are not the worst", input.name);
            let loaded: Vec<&Impact> = all.rows.iter().filter(|row| row.hit > 0.0).collect();
            ensure!(!loaded.is_empty(), "{}: no link carries traffic", input.name);
            let (cold, carried) = (self.cold(&problem, &options, &loaded)?, all.base.carried.unwrap_or(0.0));
            let calm = loaded.iter().filter(|row| is_calm(row, carried)).count();
            let ratios = loaded.iter().map(|row| row.moved.unwrap_or(0.0) / row.hit).collect();
            md::row(&[
                &input.name,
                &all.cases.to_string(),
                &loaded.len().to_string(),
                &md::seconds(seconds),
                &md::seconds(cold),
                &md::ratio(cold * loaded.len() as f64 / seconds),
                &md::seconds(top_seconds),
                &md::ratio(seconds / top_seconds),
                &md::percent(calm as f64 / loaded.len() as f64),
                &md::ratio(measure::median(ratios, |ratio| *ratio)),
            ])?;
        }
        Ok(())
    }

    /// The time includes the solve of the whole network.
    fn study(&self, problem: &Problem, options: &Options, top: Option<usize>) -> Result<(f64, Findings)> {
        let once = |_| {
            let started = Instant::now();
            let findings =
                Study::new(problem, options)?.run(&Failure::all(problem, &[FailureKind::Link]), top)?;
            Ok((started.elapsed().as_secs_f64(), findings))
        };
        Ok(measure::median((0..self.solving.repeat.get()).map(once).collect::<Result<_>>()?, |run| run.0))
    }

    /// The mean seconds of a cold solve, whose value must agree with its row.
    fn cold(&self, problem: &Problem, options: &Options, rows: &[&Impact]) -> Result<f64> {
        let (count, mut seconds) = (self.cold.get().min(rows.len()), 0.0);
        for row in (0..count).map(|place| rows[(2 * place + 1) * rows.len() / (2 * count)]) {
            let mut failed = problem.clone();
            failed.fail(&row.failure)?;
            let cold = flowbound::solve(&failed, options)?;
            seconds += cold.stats.seconds;
            verified(&failed, &cold)?;
            let sign = if problem.objective().is_maximised() { 1.0 } else { -1.0 };
            let passes = |value: Option<f64>, bound: Option<f64>| {
                value.zip(bound).is_some_and(|(value, bound)| sign * (value - bound) > ROUNDING * bound.abs())
            };
            let disagrees = passes(cold.value, row.after.bound) || passes(row.after.value, cold.bound);
            ensure!(!disagrees || cold.relaxation.is_some(), "{}: a cold solve disagrees", row.failure.name);
        }
        Ok(seconds / count as f64)
    }
}
