//! `flowbound convert`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use flowbound::io::write_problem;

use crate::args::ProblemArgs;
use crate::exit::{Exit, Result};
use crate::output::{Claims, Delivery};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  flowbound convert links.csv --demands traffic.csv -o wan.json
  flowbound convert Abilene.graphml --default-capacity 10000";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Convert {
    /// Where the problem file goes; - is standard output, and a name that ends in .gz is compressed
    #[arg(short, long, value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    output: PathBuf,
    #[command(flatten)]
    input: ProblemArgs,
}

impl Convert {
    pub fn run(self) -> Result<Exit> {
        let output = Claims::new(self.input.paths()).claim("-o", &self.output)?;
        output.note_if_not_named_as_json();
        let problem = self.input.read()?;
        if problem.demands().is_empty() {
            terminal::note(self.input.advice_on_no_demands());
        }
        let mut delivery = Delivery::default();
        delivery.write(Some(&output), |out| write_problem(&problem, out))?;
        delivery.commit()?;
        Ok(Exit::Success)
    }
}
