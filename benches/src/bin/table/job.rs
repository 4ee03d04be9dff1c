//! One measurement's orders, as they pass from the table to a child process.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Result, ensure};
use flowbound::io::{ReadOptions, read_problem};
use flowbound::{Algorithm, DemandId, Objective, Options, Problem, Utility};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The environment variable that varies the engine's parameters: `component.name=value,...`.
const TUNING: &str = "FLOWBOUND_PARAMS";

/// Empty where the parameters are the defaults.
pub fn tuning() -> String {
    std::env::var(TUNING).unwrap_or_default()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub input: Input,
    pub settings: Settings,
    /// `None` is Flowbound itself.
    pub baseline: Option<Baseline>,
}

impl Job {
    pub fn flowbound(input: &Input, settings: Settings) -> Self {
        Self { input: input.clone(), settings, baseline: None }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Baseline {
    ArcFlow,
    Textbook,
    FourPaths,
}

/// A problem file, and how to read it.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Input {
    /// What tables call it.
    pub name: String,
    pub path: PathBuf,
    pub demands: Option<PathBuf>,
    pub stretch: Option<f64>,
    pub objective: Option<Word<Objective>>,
    /// Gives every demand a log utility whose scale is this share of the mean rate.
    pub log_scale: Option<f64>,
}

impl Input {
    pub fn read(&self) -> Result<Problem> {
        let mut options = ReadOptions::new();
        if let Some(demands) = &self.demands {
            options = options.with_demands(demands);
        }
        if let Some(stretch) = self.stretch {
            options = options.with_stretch(stretch);
        }
        let mut problem = read_problem(&self.path, &options)?.problem;
        ensure!(!problem.demands().is_empty(), "{} has no demands; give some with --demands", self.name);
        if let Some(Word(objective)) = self.objective {
            problem.set_objective(objective);
        }
        if let Some(share) = self.log_scale {
            let utility = Utility::Log { scale: share * mean_rate(&problem) };
            for index in 0..problem.demands().len() {
                problem.update_demand(DemandId::new(index), |demand| demand.utility = utility.clone())?;
            }
        }
        Ok(problem)
    }
}

/// 1 Mbit/s where no demand states a rate.
fn mean_rate(problem: &Problem) -> f64 {
    let rates = || problem.demands().iter().filter_map(|demand| demand.rate).filter(|rate| *rate > 0.0);
    rates().reduce(|a, b| a + b).map_or(1.0, |total| total / rates().count() as f64)
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Settings {
    pub algorithm: Word<Algorithm>,
    pub gap: f64,
    pub threads: usize,
    pub time_limit: Option<Duration>,
}

impl Settings {
    /// Checked, and tuned as [`TUNING`] says.
    pub fn options(self) -> Result<Options> {
        let options =
            Options::new().with_algorithm(self.algorithm.0).with_gap(self.gap).with_threads(self.threads);
        let options = self.time_limit.into_iter().fold(options, Options::with_time_limit);
        options.validate()?;
        Ok(tuning().split_terminator(',').try_fold(options, Options::with_param)?)
    }
}

/// One of the library's enums, serialised as the word that names it.
#[derive(Clone, Copy)]
pub struct Word<T>(pub T);

impl<T: Display> Serialize for Word<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err: Display>> Deserialize<'de> for Word<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(de::Error::custom)
    }
}
