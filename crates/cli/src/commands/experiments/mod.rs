//! `flowbound experiments`: section 5 of the PASS paper, solved afresh.

mod delay;
mod findings;
mod runs;
mod throughput;
mod utility;

use std::path::PathBuf;

use clap::{Args, ValueHint};
use flowbound_report::ChartPage;

use crate::exit::{Exit, Result};
use crate::output::{Claims, Delivery};

const EXAMPLES: &str = "\
Examples:
  flowbound experiments
  flowbound experiments --report experiments.html";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Experiments {
    /// Print the figures as JSON, in place of the tables
    #[arg(long)]
    json: bool,
    /// Write a self-contained HTML page of the paper's six charts
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    report: Option<PathBuf>,
}

impl Experiments {
    pub fn run(self) -> Result<Exit> {
        let mut claims = Claims::new([]);
        let report = claims.claim_if("--report", self.report.as_deref())?;
        let json = if self.json { claims.claim_stdout("--json", None)? } else { None };

        let network = runs::six_datacentres()?;
        let all = [delay::run(&network)?, throughput::run(&network)?, utility::run(&network)?];

        let page = ChartPage::new("The PASS paper's experiments").with_note(
            "Six datacentres, with a demand from Virginia to Singapore and one from Oregon to Tokyo.",
        );
        let page = all.iter().flat_map(|findings| findings.charts.clone()).fold(page, ChartPage::with_chart);
        let mut delivery = Delivery::default();
        delivery.write(report.as_ref(), |out| Ok(page.write(out)?))?;
        delivery.json(json.as_ref(), &serde_json::json!({ "experiments": all }))?;
        delivery
            .text(claims.spare_stdout().as_ref(), || all.each_ref().map(ToString::to_string).join("\n"))?;
        delivery.commit()?;
        Ok(Exit::Success)
    }
}
