//! A re-solve against a cold solve of the same edited problem. A controller keeps its solver in memory,
//! so this mode times the calls, in one process.

use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Args;
use flowbound::{Solution, Solver};
use flowbound_benches::churn::{self, DRIFT};
use flowbound_benches::fixtures::verified;

use crate::flags::{Problems, Scratch, Solving};
use crate::{child, markdown as md, measure};

#[derive(Args)]
pub struct Resolve {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// How many drifts to try
    #[arg(long, value_name = "COUNT", default_value_t = 3)]
    trials: usize,
}

impl Resolve {
    pub fn run(self) -> Result<()> {
        let (scratch, options) = (Scratch::new()?, self.solving.settings()?.options()?);
        let inputs = self.problems.inputs(&scratch)?;
        let columns = [
            "Problem",
            "Change",
            "Cold seconds",
            "Re-solve seconds",
            "Speed-up",
            "Re-solve gap",
            "Moved by cold solve",
            "Moved by re-solve",
        ];
        md::heading(&self.solving.caption(), 2, &columns)?;
        for input in &inputs {
            let mut solver = Solver::new(input.read()?, options.clone());
            let before = solver.solve()?;
            verified(solver.problem(), &before)?;
            ensure!(
                before.status.has_flow(),
                "{} is {}: there is no flow to start from",
                input.name,
                before.status
            );
            for (change, warm) in self.changes(&solver)? {
                let context = || format!("{}, {change}", input.name);
                let cold = Solver::new(warm.problem().clone(), options.clone());
                let (cold_seconds, from_nothing) = self.time(&cold).with_context(context)?;
                let (warm_seconds, after) = self.time(&warm).with_context(context)?;
                let moved = |after: &Solution| match after.status.has_flow() {
                    true => md::percent(churn::moved_share(&before, after)),
                    false => after.status.to_string(),
                };
                md::row(&[
                    &input.name,
                    &change,
                    &md::seconds(cold_seconds),
                    &md::seconds(warm_seconds),
                    &md::ratio(cold_seconds / warm_seconds),
                    &md::gap(child::standing(warm.problem(), &after).gap),
                    &moved(&from_nothing),
                    &moved(&after),
                ])?;
            }
        }
        Ok(())
    }

    /// Copies of a solver that has just solved: as it is, and then each with one change to its problem.
    fn changes(&self, solver: &Solver) -> Result<Vec<(String, Solver)>> {
        let mut changes = vec![("none".to_owned(), solver.clone())];
        for seed in 1..=self.trials as u64 {
            let mut solver = solver.clone();
            churn::drift_rates(solver.problem_mut(), seed)?;
            changes.push((format!("rates move by up to {}%, seed {seed}", 100.0 * DRIFT), solver));
        }
        Ok(changes)
    }

    /// The median of solves that each start from `solver` as it stands.
    fn time(&self, solver: &Solver) -> Result<(f64, Solution)> {
        let once = |_| {
            let mut solver = solver.clone();
            let started = Instant::now();
            let solution = solver.solve()?;
            let seconds = started.elapsed().as_secs_f64();
            verified(solver.problem(), &solution).map(|()| (seconds, solution))
        };
        let runs = (0..self.solving.repeat.get()).map(once).collect::<Result<_>>()?;
        Ok(measure::median(runs, |run| run.0))
    }
}
