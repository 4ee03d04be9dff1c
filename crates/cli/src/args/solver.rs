//! The flags that steer a solve.

use std::time::Duration;

use clap::Args;
use flowbound::{Algorithm, Options, Strategy};

use super::values;
use crate::clock::Clock;
use crate::signals;

#[derive(Args)]
#[command(next_help_heading = "Solver")]
pub struct AlgorithmArgs {
    /// exact never breaks a limit; the others may
    #[arg(short, long, value_name = "NAME", default_value_t)]
    #[arg(value_parser = values::one_of(Algorithm::ALL, Algorithm::name))]
    pub algorithm: Algorithm,
    /// With pass: first tighten the limits, so that the trimmed flow meets the original ones
    #[arg(long)]
    pub prescale: bool,
}

impl AlgorithmArgs {
    pub fn applied_to(&self, options: Options) -> Options {
        options.with_algorithm(self.algorithm).with_prescale(self.prescale)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Solver")]
pub struct SolverArgs {
    /// The slowest share of each demand that pass drops
    #[arg(long, value_name = "E", default_value_t = Options::new().epsilon(), value_parser = values::epsilon)]
    pub epsilon: f64,
    /// Stop once the value is proved to be this close to the optimum
    #[arg(long, value_name = "G", default_value_t = Options::new().gap(), value_parser = values::gap)]
    gap: f64,
    /// End the whole command after this long, with the best flow so far
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<Duration>,
    /// How many threads may work; 0 is one per core. The answer is the same on any number
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// auto takes lp, which ends at an exact vertex, for small problems, and first-order for the rest
    #[arg(long, value_name = "NAME", default_value_t, value_parser = values::one_of(Strategy::ALL, Strategy::name))]
    method: Strategy,
    /// Log each round on standard error
    #[arg(short, long)]
    pub verbose: bool,
}

impl SolverArgs {
    /// Options that neither the clock nor Ctrl-C stops.
    pub fn options(&self) -> Options {
        Options::new()
            .with_epsilon(self.epsilon)
            .with_gap(self.gap)
            .with_threads(self.threads)
            .with_strategy(self.method)
    }

    /// Options for the next of `solves` solves that share what is left on the clock. Ctrl-C now cancels it.
    pub fn options_for_next(&self, solves: usize, clock: Clock) -> Options {
        let options = self.options().with_cancel(signals::cancel_token());
        match clock.left() {
            Some(left) => options.with_time_limit(left / u32::try_from(solves.max(1)).unwrap_or(u32::MAX)),
            None => options,
        }
    }
}
