//! The flags that modes share, and the files and settings that they stand for.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use flowbound::generate::Wan;
use flowbound::{Algorithm, Objective, Options, Problem};
use tempfile::TempDir;

use crate::job::{Input, Settings, Word};

/// Which problems to time.
#[derive(Args)]
pub struct Problems {
    /// Problem files in any format that Flowbound reads; without any, problems are generated
    files: Vec<PathBuf>,
    /// The sizes of the generated problems
    #[arg(long, value_delimiter = ',', default_value = "100,300,1000", conflicts_with = "files")]
    nodes: Vec<usize>,
    /// A file of demands, in place of each problem file's own
    #[arg(long, value_name = "FILE", requires = "files")]
    demands: Option<PathBuf>,
    /// Limit demands that state no limit, and generated ones, to this times their fastest path's delay
    #[arg(long)]
    stretch: Option<f64>,
    /// What to optimise, in place of the problem's own objective
    #[arg(long)]
    objective: Option<Objective>,
}

impl Problems {
    /// Reads each file once, so that a bad one is found before anything is timed and none is timed on a
    /// cold disk.
    pub fn inputs(&self, scratch: &Scratch) -> Result<Vec<Input>> {
        let objective = self.objective.map(Word);
        let generated = |&nodes: &usize| {
            let wan = self.stretch.into_iter().fold(Wan::new(nodes), Wan::with_stretch);
            Ok(Input { objective, ..scratch.save(format!("generated-{nodes}"), &wan.generate()?)? })
        };
        let given = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = name.trim_end_matches(".gz").trim_end_matches(".json").to_owned();
            let (path, demands) = (path.clone(), self.demands.clone());
            let input = Input { name, path, demands, stretch: self.stretch, objective, ..Input::default() };
            input.read().map(|_| input)
        };
        if self.files.is_empty() {
            self.nodes.iter().map(generated).collect()
        } else {
            self.files.iter().map(given).collect()
        }
    }
}

/// How to solve, and how often.
#[derive(Args)]
pub struct Solving {
    /// Flowbound's algorithm. Under the PASS family, values and gaps are the relaxation's
    #[arg(long, default_value_t)]
    algorithm: Algorithm,
    /// The relative gap to prove
    #[arg(long, default_value_t = Options::new().gap())]
    gap: f64,
    /// How many threads may work; 0 is one per core
    #[arg(long, default_value_t = 0)]
    threads: usize,
    /// Measure this many times, and show the run with the median time
    #[arg(long, value_name = "COUNT", default_value = "1")]
    pub repeat: NonZeroUsize,
}

impl Solving {
    pub fn settings(&self) -> Result<Settings> {
        let Self { algorithm, gap, threads, .. } = *self;
        let settings = Settings { algorithm: Word(algorithm), gap, threads, time_limit: None };
        settings.options().map(|_| settings)
    }

    /// The settings in words, for a table's heading.
    pub fn caption(&self) -> String {
        let threads = if self.threads == 0 { String::new() } else { format!(", threads {}", self.threads) };
        let runs = match self.repeat.get() {
            1 => "one run".to_owned(),
            runs => format!("median of {runs} runs"),
        };
        format!("algorithm {}, gap {:e}{threads}, {runs}", self.algorithm, self.gap)
    }
}

/// A folder for generated problems, removed when it is dropped.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Result<Self> {
        TempDir::new().map(Self).context("cannot make a temporary folder")
    }

    pub fn save(&self, name: String, problem: &Problem) -> Result<Input> {
        save(self.0.path(), name, problem)
    }
}

/// Writes a problem file in `folder`.
pub fn save(folder: &Path, name: String, problem: &Problem) -> Result<Input> {
    let path = folder.join(format!("{name}.json"));
    let file = File::create(&path).with_context(|| format!("cannot write {}", path.display()))?;
    let mut file = BufWriter::new(file);
    flowbound::io::write_problem(problem, &mut file)?;
    file.flush()?;
    Ok(Input { name, path, ..Input::default() })
}

/// Parses a flag's value.
pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("give a number of seconds above 0")
}

/// Parses a flag's value.
pub fn share(text: &str) -> Result<f64, &'static str> {
    factor(text).ok().filter(|share| *share <= 1.0).ok_or("give a share above 0 and up to 1")
}

/// Parses a flag's value.
pub fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|factor: &f64| factor.is_finite() && *factor > 0.0)
        .ok_or("give a number above 0")
}
