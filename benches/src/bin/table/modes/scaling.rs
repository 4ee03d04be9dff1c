//! What more demands cost on one network.

use anyhow::Result;
use clap::Args;
use flowbound::generate::{Traffic, Wan};

use crate::flags::{Scratch, Solving};
use crate::{markdown as md, measure};

/// The larger problem has this many times the demands of the smaller.
const GROWTH: u32 = 10;

#[derive(Args)]
pub struct Scaling {
    /// The size of the network
    #[arg(long, default_value_t = 1000)]
    nodes: usize,
    /// The demands of the larger problem; the smaller has a tenth of them
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(i64::from(GROWTH)..))]
    demands: u32,
    /// The seed of the network and its traffic
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    solving: Solving,
}

impl Scaling {
    pub fn run(self) -> Result<()> {
        let (scratch, settings) = (Scratch::new()?, self.solving.settings()?);
        let [few, many] = [self.demands / GROWTH, self.demands].map(|count| count as usize);
        let network = Wan::new(self.nodes).with_seed(self.seed).with_demands(few).generate()?;
        let crowded = Traffic::new().with_seed(self.seed).with_demands(many).generate(&network)?;
        let save =
            |problem, demands| scratch.save(format!("{} nodes, {demands} demands", self.nodes), &problem);
        let inputs = [save(network, few)?, save(crowded, many)?];

        let columns = ["Problem", "Seconds", "Peak memory", "Value", "Gap", "Time ratio", "Memory ratio"];
        md::heading(&self.solving.caption(), 1, &columns)?;
        let mut smaller = None;
        for input in &inputs {
            let (run, _) = measure::flowbound(input, settings, self.solving.repeat)?;
            let (seconds, memory) = *smaller.get_or_insert((run.seconds, run.peak_memory));
            md::row(&[
                &input.name,
                &md::seconds(run.seconds),
                &md::memory(run.peak_memory),
                &md::value(run.standing.value),
                &md::gap(run.standing.gap),
                &md::ratio(run.seconds / seconds),
                &md::ratio(run.peak_memory.zip(memory).map(|(peak, base)| peak / base)),
            ])?;
        }
        Ok(())
    }
}
