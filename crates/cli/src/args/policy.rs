//! The input flags that say how traffic may be routed and shared.

use clap::Args;
use flowbound::io::ReadOptions;

use super::values::{count, split_steps, utilisation};

#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct PolicyArgs {
    /// The share of every capacity that may be used, such as 0.8
    #[arg(long, alias = "max-utilization", value_name = "U", value_parser = utilisation)]
    max_utilisation: Option<f64>,
    /// Make each path carry a whole number of Nths of its demand's carried rate
    #[arg(long, value_name = "N", value_parser = split_steps)]
    split_steps: Option<u32>,
    /// The most paths, for demands that state no such limit; 1 is unsplittable
    #[arg(long, value_name = "K", value_parser = count)]
    max_paths: Option<u32>,
    /// The most links on a path, for demands that state no such limit
    #[arg(long, value_name = "H", value_parser = count)]
    max_hops: Option<u32>,
    /// Take each demand's rate as its weight, so that max-min gives equal shares of what was asked
    #[arg(long)]
    weight_by_rate: bool,
}

impl PolicyArgs {
    pub fn options(&self) -> ReadOptions {
        let options = ReadOptions::new().with_weight_by_rate(self.weight_by_rate);
        let options = self.max_utilisation.into_iter().fold(options, ReadOptions::with_max_utilisation);
        let options = self.split_steps.into_iter().fold(options, ReadOptions::with_split_steps);
        let options = self.max_paths.into_iter().fold(options, ReadOptions::with_max_paths);
        self.max_hops.into_iter().fold(options, ReadOptions::with_max_hops)
    }
}
