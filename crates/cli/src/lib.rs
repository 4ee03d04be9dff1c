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

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use clap::error::{ContextKind, ErrorKind};

use crate::clock::Clock;
use crate::commands::Cli;
use crate::exit::{Exit, Failure};
pub use crate::upgrades::rank_by as rank_upgrades;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    ExitCode::from(run_with(std::env::args_os()))
}

/// Runs the command that `arguments` name after the program's own name, and returns its exit code.
/// It takes over the process's signals for good.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let clock = Clock::start();
    signals::listen();
    let outcome = match Cli::try_parse_from(arguments) {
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
    outcome.unwrap_or_else(Failure::announce) as u8
}

fn is_about_a_stray_file(complaint: &clap::Error) -> bool {
    let stray = complaint.get(ContextKind::InvalidArg).map(ToString::to_string);
    complaint.kind() == ErrorKind::UnknownArgument && stray.is_some_and(|word| Path::new(&word).is_file())
}
