//! Every kind of question on every shape of network, so that speed on one does not hide slowness on another.

mod networks;
mod questions;
mod score;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use flowbound::generate::Shape;
use flowbound::{Problem, Status};

use crate::child::Receipt;
use crate::flags::{self, Scratch};
use crate::job::{Settings, Word};
use crate::markdown as md;
use crate::measure::{self, Run};
use questions::Question;
use score::Score;

/// Rates are scaled to within this share of the most that fits.
const FIT_GAP: f64 = 1e-3;
/// The time for finding that scale. It is apart from `--limit`, which must not change the problems.
const FIT_LIMIT: Duration = Duration::from_secs(120);

#[derive(Args)]
pub struct Survey {
    /// The shapes of network, as in `flowbound generate --shape`
    #[arg(long, value_delimiter = ',', default_values_t = Shape::ALL.to_vec())]
    shapes: Vec<Shape>,
    /// The questions; loads are multiples of the traffic that just fits
    #[arg(long, value_enum, value_delimiter = ',', default_values_t = Question::value_variants().to_vec())]
    questions: Vec<Question>,
    /// The seed of the networks and their traffic
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Multiplies each network's nodes and demands
    #[arg(long, value_name = "FACTOR", default_value_t = 1.0, value_parser = flags::factor)]
    size: f64,
    /// The time limit of each solve
    #[arg(long, value_name = "SECONDS", default_value = "12", value_parser = flags::seconds)]
    limit: Duration,
    /// How many threads may work; 0 is one per core
    #[arg(long, default_value_t = 0)]
    threads: usize,
    /// Solve each again with half of the time that it took, and show the gap that is proved by then
    #[arg(long)]
    halfway: bool,
    /// Leave each problem in this folder, as SHAPE.QUESTION.json
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
}

impl Survey {
    pub fn run(self) -> Result<()> {
        self.settings(Question::Congestion).options()?;
        let generate = |&shape| networks::generate(shape, self.size, self.seed);
        let networks = self.shapes.iter().map(generate).collect::<Result<Vec<_>>>()?;
        let names: Vec<_> = self.questions.iter().map(|question| question.name()).collect();
        let columns = ["Shape", "Nodes", "Demands"].into_iter().chain(names.iter().map(String::as_str));
        md::heading(&self.caption(), 1, &columns.collect::<Vec<_>>())?;

        let (mut score, mut notes) = (Score::default(), Vec::new());
        for (&shape, network) in self.shapes.iter().zip(&networks) {
            let (fit, is_tight) = self.fit(shape, network)?;
            if !is_tight {
                notes.push(format!(
                    "The least congestion of {shape} was not proved, so its rates may be too low."
                ));
            }
            let mut cells = vec![
                shape.to_string(),
                network.nodes().len().to_string(),
                network.demands().len().to_string(),
            ];
            for &question in &self.questions {
                let name = format!("{shape}.{}", question.name());
                cells.push(self.cell(name, &question.pose(network, fit)?, question, &mut score)?);
            }
            md::row(&cells.iter().map(String::as_str).collect::<Vec<_>>())?;
        }
        md::paragraph(&score.to_string())?;
        Ok(notes.iter().try_for_each(|note| md::paragraph(note))?)
    }

    fn cell(&self, name: String, problem: &Problem, question: Question, score: &mut Score) -> Result<String> {
        if let Some(folder) = &self.keep {
            flags::save(folder, name.clone(), problem)?;
        }
        let settings = self.settings(question);
        let (run, receipt) = solve(name.clone(), problem, settings)?;
        let cell = score.record(&run, receipt, question.algorithm(), self.limit);
        if !self.halfway {
            return Ok(cell);
        }
        let time_limit = Some(Duration::from_secs_f64(receipt.solve_seconds / 2.0));
        let (cut, _) = solve(name, problem, Settings { time_limit, ..settings })?;
        Ok(format!("{cell}, halfway {}", md::gap(cut.standing.gap)))
    }

    /// A factor on the rates at which they fit, and whether it is proved that they only just do.
    fn fit(&self, shape: Shape, network: &Problem) -> Result<(f64, bool)> {
        let question = Question::Congestion;
        let settings = Settings { gap: FIT_GAP, time_limit: Some(FIT_LIMIT), ..self.settings(question) };
        let (run, receipt) = solve(format!("{shape}, scaling"), &question.pose(network, 1.0)?, settings)?;
        let congestion =
            run.standing.value.with_context(|| format!("{shape}: no flow to scale the rates by"))?;
        Ok((congestion.recip(), receipt.status.0 == Status::Optimal))
    }

    fn settings(&self, question: Question) -> Settings {
        let (algorithm, gap) = (Word(question.algorithm()), question.gap());
        Settings { algorithm, gap, threads: self.threads, time_limit: Some(self.limit) }
    }

    fn caption(&self) -> String {
        let Self { seed, size, threads, .. } = self;
        let threads = if *threads == 0 { String::new() } else { format!(", threads {threads}") };
        let limit = self.limit.as_secs_f64();
        format!("seed {seed}, size {size}, limit {limit} s{threads}; seconds, or the gap left in brackets")
    }
}

/// One verified run. Its file is removed at once, as a whole survey's would take hundreds of megabytes.
fn solve(name: String, problem: &Problem, settings: Settings) -> Result<(Run, Receipt)> {
    let scratch = Scratch::new()?;
    measure::flowbound(&scratch.save(name, problem)?, settings, NonZeroUsize::MIN)
}
