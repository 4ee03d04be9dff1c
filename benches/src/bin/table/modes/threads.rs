//! One thread against several.

use std::num::NonZeroUsize;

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
        ensure!(settings.threads > 1, "give --threads 2 or more");
        let columns =
            ["Problem", "Seconds on one thread", "Seconds on several", "Speed-up", "Answers", "Serial share"];
        md::heading(&self.solving.caption(), 1, &columns)?;
        for input in &inputs {
            // A machine's speed drifts, so the two take turns, and the pair with the median speed-up is shown.
            let once =
                |threads| measure::flowbound(input, Settings { threads, ..settings }, NonZeroUsize::MIN);
            let pair = |_| Ok((once(1)?, once(settings.threads)?));
            let pairs = (0..repeat.get()).map(pair).collect::<Result<Vec<_>>>()?;
            let is_same =
                pairs.iter().all(|((_, first), (_, second))| first.fingerprint == second.fingerprint);
            let ((alone, _), (together, _)) =
                measure::median(pairs, |((alone, _), (together, _))| alone.seconds / together.seconds);
            md::row(&[
                &input.name,
                &md::seconds(alone.seconds),
                &md::seconds(together.seconds),
                &md::ratio(alone.seconds / together.seconds),
                if is_same { "identical" } else { "different" },
                &md::percent(serial_share(alone.seconds / together.seconds, settings.threads as f64)),
            ])?;
            ensure!(is_same, "{}: the answer depends on the number of threads", input.name);
        }
        Ok(())
    }
}

/// The share of a one-thread run that Amdahl's law takes to be serial: Karp and Flatt's metric. It
/// includes what the threads cost each other.
fn serial_share(speed_up: f64, threads: f64) -> f64 {
    (threads / speed_up - 1.0) / (threads - 1.0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_serial_share_inverts_amdahls_law() {
        assert_eq!([4.0, 1.6, 1.0].map(|speed_up| super::serial_share(speed_up, 4.0)), [0.0, 0.5, 1.0]);
    }
}
