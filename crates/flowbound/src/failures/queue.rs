//! Hands the cases of a study to threads, likely worst first.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use super::case::{Baseline, Ending};
use super::{Failure, Findings, Standing};
use crate::Error;

/// How long the caller goes without a report. One that polls for a signal needs to be called.
const HEARTBEAT: Duration = Duration::from_millis(100);

/// How far a study has got.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StudyProgress {
    /// The cases that are solved or ruled out,
    pub done: usize,
    /// out of this many.
    pub cases: usize,
    /// Since these cases were begun.
    pub seconds: f64,
}

/// The standings of the worst rows so far, worst first.
struct Worst {
    wanted: usize,
    standings: Mutex<Vec<Standing>>,
}

/// Adds the rows of `failures` to `findings`.
pub fn work_through(
    baseline: &Baseline,
    failures: &[Failure],
    top: Option<usize>,
    mut findings: Findings,
    report: &mut dyn FnMut(&StudyProgress),
) -> Result<Findings, Error> {
    let (started, links) = (Instant::now(), baseline.problem.links().len());
    if let Some(alien) =
        failures.iter().find(|failure| failure.links.iter().any(|link| link.index() >= links))
    {
        return Err(Error::Options(format!(
            "the failure {:?} has a link that this problem lacks",
            alien.name
        )));
    }
    let mut order: Vec<_> = failures.iter().map(|failure| (baseline.hit(failure), failure)).collect();
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    let workers = baseline.options.thread_count().min(order.len());
    let options = baseline.options.clone().with_threads(baseline.options.thread_count() / workers.max(1));
    let (next, worst) =
        (AtomicUsize::new(0), top.map(|wanted| Worst { wanted, standings: Mutex::default() }));
    let work = |sender: mpsc::Sender<_>| {
        while let Some((_, failure)) = order.get(next.fetch_add(1, Ordering::Relaxed)) {
            let ending = match options.interruption() {
                Some(stop) => Ok(Ending::Stopped(stop)),
                None => try_case(baseline, failure, &options, worst.as_ref()),
            };
            let is_last = !matches!(ending, Ok(Ending::Row(_) | Ending::RuledOut));
            if sender.send(ending).is_err() || is_last {
                break;
            }
        }
    };
    let mut done = 0;
    let mut collect = |endings: mpsc::Receiver<Result<Ending, Error>>| loop {
        match endings.recv_timeout(HEARTBEAT) {
            Err(mpsc::RecvTimeoutError::Disconnected) => return Ok::<_, Error>(()),
            Err(mpsc::RecvTimeoutError::Timeout) => {}
            Ok(ending) => match ending? {
                Ending::Stopped(stop) => findings.stop = stop,
                Ending::RuledOut => done += 1,
                Ending::Row(row) => {
                    findings.rows.push(*row);
                    done += 1;
                }
            },
        }
        report(&StudyProgress { done, cases: order.len(), seconds: started.elapsed().as_secs_f64() });
    };
    std::thread::scope(|scope| {
        let (sender, endings) = mpsc::channel();
        let spawn = |sender| {
            std::thread::Builder::new().name("flowbound".into()).spawn_scoped(scope, || work(sender))
        };
        let threads: Vec<_> = (0..workers).filter_map(|_| spawn(sender.clone()).ok()).collect();
        if threads.is_empty() {
            work(sender.clone());
        }
        drop(sender);
        let collected = collect(endings);
        // A scope waits only for its threads' work, not for their end, and a host may unload the library next.
        for thread in threads {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        collected
    })?;
    (findings.cases, findings.unfinished) = (order.len(), order.len() - done);
    findings.sort();
    findings.rows.truncate(top.unwrap_or(usize::MAX));
    Ok(findings)
}

fn try_case(
    baseline: &Baseline,
    failure: &Failure,
    options: &crate::Options,
    worst: Option<&Worst>,
) -> Result<Ending, Error> {
    let objective = baseline.problem.objective();
    let standings =
        || worst.map(|it| (it.wanted, it.standings.lock().unwrap_or_else(PoisonError::into_inner)));
    let bar = standings().and_then(|(wanted, standings)| standings.get(wanted.checked_sub(1)?).cloned());
    let ending = baseline.try_case(failure, options, bar.as_ref())?;
    if let (Ending::Row(row), Some((wanted, mut standings))) = (&ending, standings()) {
        let place = standings.partition_point(|it| it.compare(&row.after, objective).is_le());
        standings.insert(place, row.after.clone());
        standings.truncate(wanted);
    }
    Ok(ending)
}
