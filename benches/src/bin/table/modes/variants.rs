//! What a curved utility and another objective cost on one problem.

use anyhow::Result;
use clap::Args;
use flowbound::Objective;

use crate::flags::{Problems, Scratch, Solving};
use crate::job::Input;
use crate::{markdown as md, measure};

#[derive(Args)]
pub struct Variants {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// The scale of the log utility, as a share of the mean rate; less is more curved
    #[arg(long, value_name = "SHARE", default_value_t = 0.1)]
    log_scale: f64,
}

impl Variants {
    pub fn run(self) -> Result<()> {
        let (scratch, settings) = (Scratch::new()?, self.solving.settings()?);
        let inputs = self.problems.inputs(&scratch)?;
        let caption = format!("{}, log scale {} x the mean rate", self.solving.caption(), self.log_scale);
        md::heading(
            &caption,
            2,
            &["Problem", "Variant", "Seconds", "Peak memory", "Value", "Gap", "Time ratio"],
        )?;
        for input in inputs {
            let curved = Input { log_scale: Some(self.log_scale), ..input.under(Objective::Throughput) };
            let congestion = input.under(Objective::Congestion);
            let mut plain_seconds = None;
            for (variant, input) in [("as it is", input), ("log utility", curved), ("congestion", congestion)]
            {
                let (run, _) = measure::flowbound(&input, settings, self.solving.repeat)?;
                md::row(&[
                    &input.name,
                    variant,
                    &md::seconds(run.seconds),
                    &md::memory(run.peak_memory),
                    &md::value(run.standing.value),
                    &md::gap(run.standing.gap),
                    &md::ratio(run.seconds / *plain_seconds.get_or_insert(run.seconds)),
                ])?;
            }
        }
        Ok(())
    }
}
