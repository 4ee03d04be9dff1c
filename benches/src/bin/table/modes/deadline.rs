//! How well a solve keeps its time limit, which runs from the call and so leaves out the reading.

use std::time::Duration;

use anyhow::Result;
use clap::Args;

use crate::flags::{self, Problems, Scratch, Solving};
use crate::job::Settings;
use crate::{markdown as md, measure};

#[derive(Args)]
pub struct Deadline {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// The time limits to try
    #[arg(long, value_name = "SECONDS", value_delimiter = ',', default_value = "0.1,0.3,1,3")]
    #[arg(value_parser = flags::seconds)]
    limits: Vec<Duration>,
}

impl Deadline {
    pub fn run(self) -> Result<()> {
        let (scratch, settings) = (Scratch::new()?, self.solving.settings()?);
        let inputs = self.problems.inputs(&scratch)?;
        let columns = [
            "Problem",
            "Stopped by",
            "Limit",
            "Returned after",
            "Seconds late",
            "Ratio to limit",
            "Value",
            "Gap",
        ];
        md::heading(&self.solving.caption(), 2, &columns)?;
        for input in &inputs {
            for &limit in &self.limits {
                let limited = Settings { time_limit: Some(limit), ..settings };
                let (run, receipt) = measure::flowbound(input, limited, self.solving.repeat)?;
                let (limit, took) = (limit.as_secs_f64(), receipt.solve_seconds);
                md::row(&[
                    &input.name,
                    receipt.stop.0.name(),
                    &limit.to_string(),
                    &md::seconds(took),
                    &md::seconds((took - limit).max(0.0)),
                    &md::ratio(took / limit),
                    &md::value(run.standing.value),
                    &md::gap(run.standing.gap),
                ])?;
            }
        }
        Ok(())
    }
}
