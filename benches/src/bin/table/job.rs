//! One measurement's orders, as they pass from the table to a child process.

use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use anyhow::{Result, ensure};
use flowbound::io::{ReadOptions, read_problem};
use flowbound::{Algorithm, DemandId, Objective, Options, Problem, Strategy, Utility};
use flowbound_benches::policy::Policy;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

/// The environment variable that varies the engine's parameters: `component.name=value,...`.
const TUNING: &str = "FLOWBOUND_PARAMS";

/// What makes [`Reference::Fine`] work far harder at `max-min` than a solve does.
pub const FINE_PARAMS: [&str; 3] =
    ["max_min.least_alpha=32", "max_min.alpha_per_share=10000", "max_min.rounds=60"];

/// Empty where the parameters are the defaults.
pub fn tuning() -> String {
    std::env::var(TUNING).unwrap_or_default()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub input: Input,
    pub settings: Settings,
    pub method: Method,
}

impl Job {
    pub fn flowbound(input: &Input, settings: Settings) -> Self {
        Self::new(input, settings, Method::Flowbound)
    }

    pub fn new(input: &Input, settings: Settings, method: Method) -> Self {
        Self { input: input.clone(), settings, method }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Method {
    Flowbound,
    Reference(Reference),
    Baseline(Baseline),
    /// Flowbound's flow, rounded to `limit` afterwards, with `cap` for an LP.
    HeaviestPaths {
        limit: Policy,
        cap: Duration,
    },
    WaterFilling,
}

/// A slow solve by Flowbound, whose rates others are measured against.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Reference {
    Exact,
    Fine,
}

impl Reference {
    pub fn options(self, settings: Settings) -> Result<Options> {
        let options = settings.options()?.with_algorithm(Algorithm::Exact);
        Ok(match self {
            Self::Exact => options.with_strategy(Strategy::Master).with_gap(0.0),
            Self::Fine => FINE_PARAMS.into_iter().try_fold(options, Options::with_param)?,
        })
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
    pub policy: Option<Policy>,
}

impl Input {
    pub fn under(&self, objective: Objective) -> Self {
        Self { objective: Some(Word(objective)), ..self.clone() }
    }

    pub fn with(&self, policy: Policy) -> Self {
        Self { policy: Some(policy), ..self.clone() }
    }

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
        if let Some(policy) = self.policy {
            policy.apply(&mut problem)?;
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
