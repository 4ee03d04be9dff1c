//! The `flowbound` command.

fn main() -> std::process::ExitCode {
    flowbound_cli::run()
}
