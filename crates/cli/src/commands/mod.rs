//! One module per subcommand.

mod compare;
mod convert;
mod experiments;
mod failures;
mod generate;
mod solve;
mod sweep;
mod verify;
mod warm_start;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::clock::Clock;
use crate::exit::{Exit, Result};
use crate::output;

const NAME: &str = "flowbound";

const EXAMPLES: &str = "\
Examples:
  flowbound generate --nodes 100 -o wan.json
  flowbound solve wan.json -o plan.json --report plan.html
  flowbound verify wan.json plan.json
  flowbound solve links.csv --demands traffic.csv --max-delay 150
  flowbound failures wan.json --top 10
  flowbound compare wan.json
  flowbound sweep wan.json --vary rate --from 0.5 --to 1.5

Rates are Mbit/s and delays are milliseconds.

Exit codes:
  0  a flow was returned; for verify, every claim holds
  1  unreadable or invalid input, or a failed write; for verify, a claim is false
  2  wrong usage
  3  proved infeasible
  4  stopped before any flow was found; for failures, before any row was finished";

/// Routes traffic over a wide-area network within hard delay limits, with proved bounds
#[derive(Parser)]
#[command(name = NAME, bin_name = NAME, version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Route a problem's demands
    Solve(solve::Solve),
    /// Check a solution and its bound, without the solver
    Verify(verify::Verify),
    /// Try every single failure, and list them worst first
    Failures(failures::Failures),
    /// Run every algorithm, side by side
    Compare(compare::Compare),
    /// Vary epsilon, the rates or the delay limit over a range
    Sweep(sweep::Sweep),
    /// Write any supported input as a problem file
    Convert(convert::Convert),
    /// Make a seeded synthetic WAN, or traffic for a topology
    Generate(generate::Generate),
    /// Reproduce the three experiments of the PASS paper
    Experiments(experiments::Experiments),
    /// Print a shell's completion script
    #[command(after_help = "Examples:\n  source <(flowbound completions bash)")]
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
}

impl Cli {
    pub fn run(self, clock: Clock) -> Result<Exit> {
        match self.command {
            Command::Solve(solve) => solve.run(clock),
            Command::Verify(verify) => verify.run(),
            Command::Failures(failures) => failures.run(clock),
            Command::Compare(compare) => compare.run(clock),
            Command::Sweep(sweep) => sweep.run(clock),
            Command::Experiments(experiments) => experiments.run(),
            Command::Convert(convert) => convert.run(),
            Command::Generate(generate) => generate.run(),
            Command::Completions { shell } => completions(shell),
        }
    }
}

fn completions(shell: Shell) -> Result<Exit> {
    // Into memory, because the generator panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), NAME, &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Success)
}
