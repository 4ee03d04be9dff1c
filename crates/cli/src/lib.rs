//! The `flowbound` command, as a function. It is no API: programs depend on the crate `flowbound`.
//!
//! Each of the `commands` turns its flags (`args`) into library calls, claims its files before the work
//! and delivers them after it (`output`). Whatever a person reads passes through `text` and `terminal`.

mod args;
mod clock;
mod commands;
mod exit;
mod output;
mod progress;
mod signals;
mod summary;
mod terminal;
mod text;
mod trials;
mod upgrades;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};

use crate::clock::Clock;
use crate::commands::Cli;
use crate::exit::{Exit, Failure};

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let clock = Clock::start();
    signals::listen();
    let outcome = match Cli::try_parse() {
        Ok(cli) => cli.run(clock),
        Err(complaint) if complaint.use_stderr() => {
            complaint.to_string().lines().for_each(terminal::say);
            if is_about_a_stray_file(&complaint) {
                terminal::note("a file of demands goes after --demands, and a file to write after -o");
            }
            Ok(Exit::Usage)
        }
        Err(help) => output::print(&help.to_string()).map(|()| Exit::Success),
    };
    ExitCode::from(outcome.unwrap_or_else(Failure::announce))
}

fn is_about_a_stray_file(complaint: &clap::Error) -> bool {
    let stray = complaint.get(ContextKind::InvalidArg).map(ToString::to_string);
    complaint.kind() == ErrorKind::UnknownArgument && stray.is_some_and(|word| Path::new(&word).is_file())
}
