//! The threads of one solve, lent to pricing and to the first-order method.
//!
//! Work is cut into jobs by the problem alone, and results come back in the jobs' order. That keeps
//! answers the same on every thread count.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

/// A private pool of threads, or just the calling thread.
#[derive(Debug, Default)]
pub struct Threads {
    pool: Option<ThreadPool>,
    handles: Vec<JoinHandle<()>>,
}

impl Threads {
    /// Where the system refuses `count` threads the caller works alone, which gives the same answer.
    pub fn new(count: usize) -> Self {
        let mut handles = Vec::new();
        let spawn = |worker: ThreadBuilder| {
            handles.push(std::thread::Builder::new().name("flowbound".into()).spawn(|| worker.run())?);
            Ok(())
        };
        let build = || ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build().ok();
        Self { pool: (count > 1).then(build).flatten(), handles }
    }

    /// Runs `work` inside the pool, from where handing out jobs need not wake a sleeping thread.
    pub fn enter<R: Send>(&self, work: impl FnOnce() -> R + Send) -> R {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    /// The result of `work` on each job, in order.
    pub fn map<Job: Send, R: Send>(
        &self,
        jobs: impl IntoIterator<Item = Job>,
        work: impl Fn(Job) -> R + Send + Sync,
    ) -> Vec<R> {
        let jobs: Vec<Job> = jobs.into_iter().collect();
        match &self.pool {
            Some(pool) if jobs.len() > 1 => {
                pool.install(|| jobs.into_par_iter().with_max_len(1).map(work).collect())
            }
            _ => jobs.into_iter().map(work).collect(),
        }
    }

    /// The result of `work` on each of a few runs that make up `0..count`, in order.
    pub fn map_runs<R: Send>(&self, count: usize, work: impl Fn(Range<usize>) -> R + Send + Sync) -> Vec<R> {
        /// A shorter run of light work is over before another thread could start on it.
        const SHORTEST: usize = 2048;
        const MOST: usize = 16;
        let runs = (count / SHORTEST).clamp(1, MOST).next_power_of_two();
        self.map((0..runs).map(|run| run * count / runs..(run + 1) * count / runs), work)
    }

    /// The sum of `term` over `0..count`.
    pub fn sum(&self, count: usize, term: impl Fn(usize) -> f64 + Sync) -> f64 {
        self.map_runs(count, |run| run.map(&term).sum::<f64>()).into_iter().sum()
    }
}

/// No thread outlives its solve: a host may unload the library next.
impl Drop for Threads {
    fn drop(&mut self) {
        self.pool = None;
        // A worker's panic has already been passed to the caller of `map`.
        self.handles.drain(..).for_each(|thread| drop(thread.join()));
    }
}

/// Memory that jobs borrow, so that they need not allocate. A job's result must not depend on its past.
#[derive(Debug, Default)]
pub struct Reusable<T>(Mutex<Vec<T>>);

impl<T: Default> Reusable<T> {
    /// Lends `work` a value that no other job is using.
    pub fn lend<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let idle = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut value = idle().pop().unwrap_or_default();
        let result = work(&mut value);
        idle().push(value);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_has_the_same_rounding_on_every_thread_count() {
        let sum = |count| Threads::new(count).sum(100_000, |index| 1.0 / (1 + index) as f64);
        assert!((sum(1) - 12.090_146_129_863).abs() < 1e-9);
        assert_eq!([sum(2), sum(5)], [sum(1); 2]);
    }
}
