//! One thread against several.

use anyhow::{Result, ensure};
use clap::Args;

use crate::flags::{Problems, Scratch, Solving};
use crate::job::Settings;
use crate::{markdown as md, measure};

#[derive(Args)]
#[command(mut_arg("threads", |flag| flag.default_value("2").help("How many threads to compare with one")))]
pub struct Threads {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
}

impl Threads {
    pub fn run(self) -> Result<()> {
        let (scratch, settings, repeat) = (Scratch::new()?, self.solving.settings()?, self.solving.repeat);
        let inputs = self.problems.inputs(&scratch)?;
        let columns = ["Problem", "Seconds on one thread", "Seconds on several", "Speed-up", "Answers"];
        md::heading(&self.solving.caption(), 1, &columns)?;
        for input in &inputs {
            let (alone, first) = measure::flowbound(input, Settings { threads: 1, ..settings }, repeat)?;
            let (together, second) = measure::flowbound(input, settings, repeat)?;
            let is_same = first.fingerprint == second.fingerprint;
            md::row(&[
                &input.name,
                &md::seconds(alone.seconds),
                &md::seconds(together.seconds),
                &md::ratio(alone.seconds / together.seconds),
                if is_same { "identical" } else { "different" },
            ])?;
            ensure!(is_same, "{}: the answer depends on the number of threads", input.name);
        }
        Ok(())
    }
}
