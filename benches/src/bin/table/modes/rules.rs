//! What path rules cost in time.

use anyhow::Result;
use clap::Args;
use flowbound_benches::policy::{Policy, SPARE_HOPS, TAGS};

use super::against_plain::Table;
use crate::flags::{self, Problems, Scratch, Solving};
use crate::job::Job;
use crate::{markdown as md, measure};

#[derive(Args)]
pub struct Rules {
    #[command(flatten)]
    problems: Problems,
    #[command(flatten)]
    solving: Solving,
    /// The share of the links that each tag is on
    #[arg(long, value_name = "SHARE", default_value_t = 0.02, value_parser = flags::share)]
    tagged: f64,
}

impl Rules {
    pub fn run(self) -> Result<()> {
        let (scratch, settings) = (Scratch::new()?, self.solving.settings()?);
        let inputs = self.problems.inputs(&scratch)?;
        let caption =
            format!("{}, each tag on {} of the links", self.solving.caption(), md::percent(self.tagged));
        let table = Table::begin(&caption, &["Gap"])?;
        let variants = [
            (format!("fewest hops + {SPARE_HOPS}"), Policy::HopLimit),
            (format!("{TAGS} avoid sets"), Policy::Avoid(self.tagged)),
        ];
        let solve = |input: &_| measure::call(&Job::flowbound(input, settings), self.solving.repeat);
        for input in &inputs {
            let plain = solve(input)?;
            let rows = table.rows(&input.name, &plain);
            rows.print("plain", &plain, &[md::gap(plain.0.standing.gap)])?;
            for (variant, policy) in &variants {
                let ruled = solve(&input.with(*policy))?;
                rows.print(variant, &ruled, &[md::gap(ruled.0.standing.gap)])?;
            }
        }
        Ok(())
    }
}
