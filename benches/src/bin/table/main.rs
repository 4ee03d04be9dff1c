//! Times Flowbound against its baselines and against itself, and prints Markdown tables.

mod child;
mod flags;
mod job;
mod machine;
mod markdown;
mod measure;
mod modes;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use modes::{
    Compare, Deadline, Failures, Fairness, Resolve, Rules, Scaling, Splitting, Survey, Threads, Variants,
};

/// Times Flowbound against its baselines, on generated problems or on the files given.
///
/// Each measurement is a process of its own, timed from its start to its answer, reading included.
/// Flowbound's answers are then verified, outside the time and the memory figure.
/// FLOWBOUND_PARAMS=lagrangian.ramp_rounds=10,sample.share=0.2 varies the engine's parameters.
#[derive(Parser)]
#[command(name = "table", args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    mode: Option<Mode>,
    #[command(flatten)]
    compare: Compare,
}

#[derive(Subcommand)]
enum Mode {
    /// One thread against two, which must give the same answer
    Threads(Threads),
    /// What ten times the demands cost on one generated network
    Scaling(Scaling),
    /// A cold solve against a re-solve, with nothing changed and after the rates drift
    Resolve(Resolve),
    /// A study of every link's failure against cold solves, and how much traffic it moves
    Failures(Failures),
    /// A problem as it is, with log utilities, and under `congestion`
    Variants(Variants),
    /// A plain solve against one with hop limits, and one with links to avoid
    Rules(Rules),
    /// Limits on splitting, beside keeping the heaviest paths
    Splitting(Splitting),
    /// Priorities and max-min fairness, beside water-filling on four shortest paths
    Fairness(Fairness),
    /// How far past its time limit a solve returns
    Deadline(Deadline),
    /// Thirteen kinds of question on every shape of generated network
    Survey(Survey),
    #[command(name = child::COMMAND, hide = true)]
    Child { job: String },
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let outcome = match cli.mode {
        None => cli.compare.run(),
        Some(Mode::Threads(mode)) => mode.run(),
        Some(Mode::Scaling(mode)) => mode.run(),
        Some(Mode::Resolve(mode)) => mode.run(),
        Some(Mode::Failures(mode)) => mode.run(),
        Some(Mode::Variants(mode)) => mode.run(),
        Some(Mode::Rules(mode)) => mode.run(),
        Some(Mode::Splitting(mode)) => mode.run(),
        Some(Mode::Fairness(mode)) => mode.run(),
        Some(Mode::Deadline(mode)) => mode.run(),
        Some(Mode::Survey(mode)) => mode.run(),
        Some(Mode::Child { job }) => child::run(&job),
    };
    let is_closed_pipe = |error: &std::io::Error| error.kind() == ErrorKind::BrokenPipe;
    match outcome {
        Err(error) if !error.downcast_ref().is_some_and(is_closed_pipe) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
