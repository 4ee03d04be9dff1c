//! Runs a job in a child process, and holds the clock.

use std::io::{BufRead, BufReader};
use std::num::NonZeroUsize;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use flowbound_benches::baseline::Standing;

use crate::child::{self, Message, Receipt};
use crate::job::{Input, Job, Settings};
use crate::machine;

#[derive(Default)]
pub struct Run {
    /// From the start of the process to its answer, or else the cap.
    pub seconds: f64,
    pub peak_memory: Option<f64>,
    pub standing: Standing,
    pub is_capped: bool,
    /// What each demand carries, where there is a flow.
    pub rates: Option<Vec<f64>>,
}

/// The median run of Flowbound. Every run must pass verification.
pub fn flowbound(input: &Input, settings: Settings, repeat: NonZeroUsize) -> Result<(Run, Receipt)> {
    Ok(median(verified_runs(&Job::flowbound(input, settings), repeat)?, |(run, _)| run.seconds))
}

/// The run whose call took the median time, reading and policies apart. Every run must pass verification.
pub fn call(job: &Job, repeat: NonZeroUsize) -> Result<(Run, Receipt)> {
    Ok(median(verified_runs(job, repeat)?, |(_, receipt)| receipt.solve_seconds))
}

fn verified_runs(job: &Job, repeat: NonZeroUsize) -> Result<Vec<(Run, Receipt)>> {
    let verified_run = |_| {
        let (run, receipt) = once(job, Duration::MAX)?;
        Ok((run, receipt.context("the answer was not verified")?))
    };
    (0..repeat.get()).map(verified_run).collect::<Result<_>>().with_context(|| job.input.name.clone())
}

/// The median run of a baseline. Once half of the runs are capped, the rest could not change it.
pub fn baseline(job: &Job, cap: Duration, repeat: NonZeroUsize) -> Result<Run> {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < repeat.get() && 2 * runs.iter().filter(|run| run.is_capped).count() < repeat.get() {
        runs.push(once(job, cap)?.0);
    }
    Ok(median(runs, |run| run.seconds))
}

/// Of an even number, the slower of the middle two. There is at least one run.
pub fn median<T>(mut runs: Vec<T>, seconds: impl Fn(&T) -> f64) -> T {
    runs.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    runs.swap_remove(runs.len() / 2)
}

fn once(job: &Job, cap: Duration) -> Result<(Run, Option<Receipt>)> {
    let mut command = Command::new(std::env::current_exe()?);
    command.args([child::COMMAND, &serde_json::to_string(job)?]).stdin(Stdio::null()).stdout(Stdio::piped());
    let started = Instant::now();
    let mut process = Process(command.spawn().context("cannot start a child process")?);
    let messages = process.listen()?;
    let (mut run, mut receipt, mut is_solved) = (Run::default(), None, false);
    loop {
        match messages.recv_timeout(if is_solved {
            Duration::MAX
        } else {
            cap.saturating_sub(started.elapsed())
        }) {
            Ok(line) => {
                match serde_json::from_str(&line).with_context(|| format!("the child said {line:?}"))? {
                    Message::Round(standing) => run.standing = standing,
                    Message::Solved { standing, peak_memory } => {
                        run = Run {
                            seconds: started.elapsed().as_secs_f64(),
                            peak_memory,
                            standing,
                            ..Run::default()
                        };
                        is_solved = true;
                    }
                    Message::Rates(rates) => run.rates = Some(rates),
                    Message::Verified(verified) => receipt = Some(verified),
                    Message::Failed(reason) => bail!(reason),
                }
            }
            Err(RecvTimeoutError::Timeout) => {
                let peak_memory = machine::peak_memory(process.0.id());
                return Ok((Run { seconds: cap.as_secs_f64(), peak_memory, is_capped: true, ..run }, None));
            }
            Err(RecvTimeoutError::Disconnected) if is_solved => return Ok((run, receipt)),
            Err(RecvTimeoutError::Disconnected) => bail!("ended with no answer ({})", process.0.wait()?),
        }
    }
}

/// A child that is ended when this is dropped, so that it cannot slow the next measurement.
struct Process(Child);

impl Process {
    fn listen(&mut self) -> Result<Receiver<String>> {
        let output = BufReader::new(self.0.stdout.take().context("the child has no output")?);
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Ok(receiver)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Either fails only if the child is already gone.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}
