//! The measured process: it reads a problem, solves it, and tells its parent in lines of JSON.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Write};
use std::time::Instant;

use anyhow::Result;
use flowbound::{Problem, Solution, Stats, Status, Stop};
use flowbound_benches::baseline::{self, DelayRule, Standing};
use flowbound_benches::fixtures::verified;
use flowbound_model::measure::GapScale;
use serde::{Deserialize, Serialize};

use crate::job::{Baseline, Job, Settings, Word};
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
    Verified(Receipt),
    Failed(String),
}

/// Flowbound's answer has passed verification.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Receipt {
    /// A hash of the solution file, less its times and counts.
    pub fingerprint: u64,
    /// The time of the call alone, to which a time limit applies.
    pub solve_seconds: f64,
    pub status: Word<Status>,
    pub stop: Word<Stop>,
}

pub fn run(job: &str) -> Result<()> {
    let Job { input, settings, baseline } = serde_json::from_str(job)?;
    let outcome = input.read().and_then(|problem| match baseline {
        None => run_flowbound(&problem, settings),
        Some(baseline) => run_baseline(&problem, settings, baseline),
    });
    outcome.or_else(|error| send(&Message::Failed(format!("{error:#}"))))
}

/// What compares with a baseline: under the PASS family, that is the flow before trimming.
pub fn standing(problem: &Problem, solution: &Solution) -> Standing {
    let (value, bound) = (solution.relaxation.or(solution.value), solution.bound);
    let gap = solution.relaxation.zip(bound).map(|(value, bound)| GapScale::of(problem).gap(value, bound));
    Standing { value, bound, gap: gap.or(solution.gap) }
}

fn run_flowbound(problem: &Problem, settings: Settings) -> Result<()> {
    let (options, started) = (settings.options()?, Instant::now());
    let mut solution = flowbound::solve(problem, &options)?;
    let solve_seconds = started.elapsed().as_secs_f64();
    stop_the_clock(standing(problem, &solution))?;

    verified(problem, &solution)?;
    solution.stats = Stats::default();
    let (mut file, mut hasher) = (Vec::new(), DefaultHasher::new());
    flowbound::io::write_solution(problem, &solution, &mut file)?;
    hasher.write(&file);
    send(&Message::Verified(Receipt {
        fingerprint: hasher.finish(),
        solve_seconds,
        status: Word(solution.status),
        stop: Word(solution.stop),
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
