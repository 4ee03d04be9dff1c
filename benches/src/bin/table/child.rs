//! The measured process: it reads a problem, solves it, and tells its parent in lines of JSON.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use flowbound::{Options, Problem, Solution, Stats, Status, Stop};
use flowbound_benches::baseline::{self, DelayRule, Fit, Standing};
use flowbound_benches::fixtures::verified;
use flowbound_benches::policy::Policy;
use flowbound_model::measure::GapScale;
use serde::{Deserialize, Serialize};

use crate::job::{Baseline, Job, Method, Settings, Word};
use crate::machine;

/// The hidden subcommand that runs a job.
pub const COMMAND: &str = "child";

#[derive(Serialize, Deserialize)]
pub enum Message {
    /// Where a baseline stands, should the cap strike before the next message.
    Round(Standing),
    /// Stops the clock.
    Solved {
        standing: Standing,
        peak_memory: Option<f64>,
    },
    /// What each demand carries.
    Rates(Vec<f64>),
    Verified(Receipt),
    Failed(String),
}

/// An answer has passed verification.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Receipt {
    /// A hash of the solution file, less its times and counts.
    pub fingerprint: u64,
    /// The time of the call alone, to which a time limit applies.
    pub solve_seconds: f64,
    pub status: Word<Status>,
    pub stop: Word<Stop>,
    /// How the heaviest paths got their rates, where those are the answer.
    pub fit: Option<Fit>,
}

pub fn run(job: &str) -> Result<()> {
    let Job { input, settings, method } = serde_json::from_str(job)?;
    let outcome = input.read().and_then(|problem| match method {
        Method::Flowbound => run_flowbound(&problem, &settings.options()?),
        Method::Reference(reference) => run_flowbound(&problem, &reference.options(settings)?),
        Method::Baseline(baseline) => run_baseline(&problem, settings, baseline),
        Method::HeaviestPaths { limit, cap } => {
            run_heaviest_paths(&problem, &settings.options()?, limit, cap)
        }
        Method::WaterFilling => run_water_filling(&problem, settings.threads),
    });
    outcome.or_else(|error| send(&Message::Failed(format!("{error:#}"))))
}

/// What compares with a baseline: under the PASS family, that is the flow before trimming.
pub fn standing(problem: &Problem, solution: &Solution) -> Standing {
    let (value, bound) = (solution.relaxation.or(solution.value), solution.bound);
    let gap = solution.relaxation.zip(bound).map(|(value, bound)| GapScale::of(problem).gap(value, bound));
    Standing { value, bound, gap: gap.or(solution.gap) }
}

fn run_flowbound(problem: &Problem, options: &Options) -> Result<()> {
    let started = Instant::now();
    let solution = flowbound::solve(problem, options)?;
    deliver(problem, solution, started.elapsed(), None)
}

fn run_heaviest_paths(free: &Problem, options: &Options, limit: Policy, cap: Duration) -> Result<()> {
    let mut limited = free.clone();
    limit.apply(&mut limited)?;
    let started = Instant::now();
    let fractional = flowbound::solve(free, options)?;
    ensure!(fractional.status.has_flow(), "not run: there is no flow to round");
    let rounded = baseline::heaviest_paths(&limited, &fractional.demands, cap)?;
    deliver(&limited, rounded.solution, started.elapsed() - rounded.abandoned, Some(rounded.fit))
}

fn run_water_filling(problem: &Problem, threads: usize) -> Result<()> {
    let started = Instant::now();
    let solution = baseline::water_filling(problem, threads)?;
    deliver(problem, solution, started.elapsed(), None)
}

/// Stops the clock, verifies an answer that `took` this long, and sends its receipt.
fn deliver(problem: &Problem, mut solution: Solution, took: Duration, fit: Option<Fit>) -> Result<()> {
    stop_the_clock(standing(problem, &solution))?;

    verified(problem, &solution)?;
    if solution.status.has_flow() {
        send(&Message::Rates(solution.demands.iter().map(|routing| routing.rate).collect()))?;
    }
    solution.stats = Stats::default();
    let (mut file, mut hasher) = (Vec::new(), DefaultHasher::new());
    flowbound::io::write_solution(problem, &solution, &mut file)?;
    hasher.write(&file);
    send(&Message::Verified(Receipt {
        fingerprint: hasher.finish(),
        solve_seconds: took.as_secs_f64(),
        status: Word(solution.status),
        stop: Word(solution.stop),
        fit,
    }))
}

fn run_baseline(problem: &Problem, settings: Settings, baseline: Baseline) -> Result<()> {
    let Settings { algorithm: Word(algorithm), gap, threads, .. } = settings;
    let rule = DelayRule::of(algorithm);
    let report = |standing| {
        if send(&Message::Round(standing)).is_err() {
            // The parent is gone, and with it the cap.
            std::process::exit(1);
        }
    };
    stop_the_clock(match baseline {
        Baseline::ArcFlow => baseline::arc_flow(problem)?,
        Baseline::Textbook => baseline::textbook(problem, rule, gap, threads, report)?,
        Baseline::FourPaths => baseline::four_paths(problem, rule, threads)?,
    })
}

fn stop_the_clock(standing: Standing) -> Result<()> {
    send(&Message::Solved { standing, peak_memory: machine::peak_memory(std::process::id()) })
}

fn send(message: &Message) -> Result<()> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(message)?)?)
}
