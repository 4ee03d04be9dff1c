//! The threads of one call. Rayon's global pool would outlive it, in a host that may unload the library.

use std::thread::{self, JoinHandle};

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

/// A private pool, whose threads are joined when it is dropped.
pub(super) struct Pool {
    workers: Option<ThreadPool>,
    threads: Vec<JoinHandle<()>>,
}

impl Pool {
    pub fn per_core() -> Self {
        // Rayon takes 0 for one thread a core.
        Self::new(0, |worker| thread::Builder::new().name("flowbound".into()).spawn(|| worker.run()))
    }

    /// Where `spawn` is refused a thread, the caller works alone.
    fn new(size: usize, mut spawn: impl FnMut(ThreadBuilder) -> std::io::Result<JoinHandle<()>>) -> Self {
        let mut threads = Vec::new();
        let keep = |worker| spawn(worker).map(|thread| threads.push(thread));
        let workers = ThreadPoolBuilder::new().num_threads(size).spawn_handler(keep).build().ok();
        Self { workers, threads }
    }

    /// The result of each job, in their order. It must not depend on what the scratch was used for before.
    pub fn map<Job: Send, Scratch, Done: Send>(
        &self,
        jobs: Vec<Job>,
        new_scratch: impl Fn() -> Scratch + Sync,
        work: impl Fn(&mut Scratch, Job) -> Done + Sync,
    ) -> Vec<Done> {
        match &self.workers {
            Some(workers) => workers.install(|| jobs.into_par_iter().map_init(&new_scratch, &work).collect()),
            None => {
                let mut scratch = new_scratch();
                jobs.into_iter().map(|job| work(&mut scratch, job)).collect()
            }
        }
    }

    pub fn for_each<Job: Send>(&self, jobs: Vec<Job>, work: impl Fn(Job) + Sync) {
        self.map(jobs, || (), |(), job| work(job));
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.workers = None;
        // A worker's panic has already been passed to the caller of `map`.
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;
    use std::sync::Arc;

    use super::*;

    #[test]
    fn no_thread_outlives_the_pool() {
        let alive = Arc::new(());
        let pool = Pool::new(3, |worker| {
            let alive = Arc::clone(&alive);
            thread::Builder::new().spawn(move || {
                worker.run();
                drop(alive);
            })
        });
        assert_eq!(Arc::strong_count(&alive), 4);
        drop(pool);
        assert_eq!(Arc::strong_count(&alive), 1);
    }

    #[test]
    fn the_caller_works_alone_when_a_thread_is_refused() {
        let pool = Pool::new(3, |worker| match worker.index() {
            0 => thread::Builder::new().spawn(|| worker.run()),
            _ => Err(ErrorKind::WouldBlock.into()),
        });
        let done = pool.map(vec![1, 2, 3], || (), |(), job| (2 * job, thread::current().id()));
        assert_eq!(done, [2, 4, 6].map(|double| (double, thread::current().id())));
    }
}
