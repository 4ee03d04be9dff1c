//! What limits on splitting cost in value and in time, beside keeping the heaviest paths.

use std::time::Duration;

use anyhow::Result;
use clap::{Args, value_parser};
use flowbound_benches::baseline::Fit;
use flowbound_benches::policy::Policy;
use flowbound_model::limits::MAX_SPLIT_STEPS;
use flowbound_model::measure::GapScale;

use super::against_plain::Table;
use crate::flags::{self, Problems, Scratch, Solving};
use crate::job::{Job, Method};
use crate::markdown as md;
use crate::measure::{self, Run};

const NOTE: &str = "The fractional bound is the one that the free solve proves. A shortcut's time is a free \
                    solve and its rounding, less any LP that it gave up at the cap.";

#[derive(Args)]
pub struct Splitting {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// The limits on paths to try
    #[arg(long, value_name = "COUNT", value_delimiter = ',', default_value = "1,4")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    max_paths: Vec<u32>,
    /// The numbers of steps to try
    #[arg(long, value_name = "COUNT", value_delimiter = ',', default_value = "16")]
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(MAX_SPLIT_STEPS)))]
    split_steps: Vec<u32>,
    /// Give up the shortcut's LP after this long, and scale its demands down instead
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = flags::seconds)]
    cap: Duration,
}

impl Splitting {
    pub fn run(self) -> Result<()> {
        let (scratch, settings, repeat) = (Scratch::new()?, self.solving.settings()?, self.solving.repeat);
        let inputs = self.problems.inputs(&scratch)?;
        let caption = format!("{}, LP cap {} s", self.solving.caption(), self.cap.as_secs_f64());
        let table = Table::begin(&caption, &["From the fractional bound"])?;
        for input in &inputs {
            let free = measure::call(&Job::flowbound(input, settings), repeat)?;
            let (rows, scale) = (table.rows(&input.name, &free), GapScale::of(&input.read()?));
            let distance = |run: &Run| {
                let ends = run.standing.value.zip(free.0.standing.bound);
                [md::fine_percent(ends.map(|(value, bound)| scale.gap(value, bound)))]
            };
            rows.print("free", &free, &distance(&free.0))?;
            for (name, shortcut, limit) in self.limits() {
                let ours = measure::call(&Job::flowbound(&input.with(limit), settings), repeat)?;
                rows.print(&name, &ours, &distance(&ours.0))?;
                let method = Method::HeaviestPaths { limit, cap: self.cap };
                let name = format!("{name}: {shortcut}");
                match measure::call(&Job::new(input, settings, method), repeat) {
                    Ok(theirs) => {
                        let name = name + theirs.1.fit.map_or("", describe);
                        rows.print(&name, &theirs, &distance(&theirs.0))?;
                    }
                    Err(error) => rows.print_failure(&name, &error)?,
                }
            }
        }
        Ok(md::paragraph(NOTE)?)
    }

    /// Each limit, after its name and that of its shortcut.
    fn limits(&self) -> impl Iterator<Item = (String, &'static str, Policy)> {
        let paths = |&count| (format!("max paths {count}"), "heaviest paths", Policy::MaxPaths(count));
        let steps =
            |&count| (format!("split steps {count}"), "largest remainders", Policy::SplitSteps(count));
        self.max_paths.iter().map(paths).chain(self.split_steps.iter().map(steps))
    }
}

fn describe(fit: Fit) -> &'static str {
    match fit {
        Fit::FullRate => ", at the full rate",
        Fit::Lp => ", rates by LP",
        Fit::ScaledDown => ", scaled down",
    }
}
