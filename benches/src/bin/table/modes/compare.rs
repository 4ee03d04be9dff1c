//! Flowbound and the baselines, side by side.

use std::time::Duration;

use anyhow::Result;
use clap::{Args, ValueEnum};
use flowbound_benches::baseline::{DelayRule, Standing};
use flowbound_model::measure::GapScale;

use crate::flags::{self, Problems, Scratch, Solving};
use crate::job::{Baseline, Job, Method};
use crate::markdown as md;
use crate::measure::{self, Run};

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// What to compare with
    #[arg(long, value_delimiter = ',', default_value = "arc-flow,textbook,four-paths")]
    baselines: Vec<Choice>,
    /// End a baseline after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = flags::seconds)]
    cap: Duration,
}

#[derive(Clone, Copy, ValueEnum)]
enum Choice {
    /// The paper's LP, which limits average delay whatever the algorithm
    ArcFlow,
    /// Column generation with every row in the master
    Textbook,
    /// An LP over four shortest paths; its gap is measured against Flowbound's bound
    FourPaths,
    /// Flowbound alone
    None,
}

impl Choice {
    fn baseline(self, rule: DelayRule) -> Option<(Baseline, &'static str)> {
        Some(match (self, rule) {
            (Self::ArcFlow, DelayRule::Average) => (Baseline::ArcFlow, "arc-flow LP"),
            (Self::ArcFlow, DelayRule::Hard) => (Baseline::ArcFlow, "arc-flow LP (average delay only)"),
            (Self::Textbook, _) => (Baseline::Textbook, "textbook column generation"),
            (Self::FourPaths, _) => (Baseline::FourPaths, "four shortest paths"),
            (Self::None, _) => return None,
        })
    }
}

impl Compare {
    pub fn run(self) -> Result<()> {
        let (scratch, settings, repeat) = (Scratch::new()?, self.solving.settings()?, self.solving.repeat);
        let (inputs, rule) = (self.problems.inputs(&scratch)?, DelayRule::of(settings.algorithm.0));
        let columns = ["Problem", "Method", "Seconds", "Peak memory", "Value", "Gap", "Ratio to Flowbound"];
        md::heading(&self.solving.caption(), 2, &columns)?;
        for input in &inputs {
            let (ours, _) = measure::flowbound(input, settings, repeat)?;
            print_run(&input.name, "Flowbound", &ours, &ours)?;
            for (baseline, method) in self.baselines.iter().filter_map(|choice| choice.baseline(rule)) {
                let job = Job::new(input, settings, Method::Baseline(baseline));
                match measure::baseline(&job, self.cap, repeat) {
                    Ok(run) => print_run(&input.name, method, &run, &ours)?,
                    Err(error) => md::row(&[&input.name, method, &format!("{error:#}"), "", "", "", ""])?,
                }
            }
        }
        Ok(())
    }
}

fn print_run(problem: &str, method: &str, run: &Run, ours: &Run) -> Result<()> {
    let Standing { value, gap, .. } = run.standing;
    let to_our_bound = || Some(GapScale::default().gap(value?, ours.standing.bound?));
    let (seconds, at_least) =
        if run.is_capped { (run.seconds.to_string(), "> ") } else { (md::seconds(run.seconds), "") };
    Ok(md::row(&[
        problem,
        method,
        &format!("{at_least}{seconds}"),
        &md::memory(run.peak_memory),
        &md::value(value),
        &md::gap(gap.or_else(to_our_bound)),
        &format!("{at_least}{}", md::ratio(run.seconds / ours.seconds)),
    ])?)
}
