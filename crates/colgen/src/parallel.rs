//! The threads of one solve.

use std::sync::Mutex;
use std::thread::JoinHandle;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// The calling thread and a private pool of helpers.
#[derive(Debug)]
pub struct ThreadPool {
    helpers: Option<rayon::ThreadPool>,
    threads: Vec<JoinHandle<()>>,
}

impl ThreadPool {
    /// A crew of `threads` in all. Where the system refuses more threads the caller works alone,
    /// which gives the same answer.
    pub fn new(threads: usize) -> Self {
        let mut handles = Vec::new();
        let spawn = |helper: ThreadBuilder| {
            handles.push(std::thread::Builder::new().name("flowbound".into()).spawn(|| helper.run())?);
            Ok(())
        };
        let build = || ThreadPoolBuilder::new().num_threads(threads - 1).spawn_handler(spawn).build().ok();
        Self { helpers: (threads > 1).then(build).flatten(), threads: handles }
    }

    /// How many threads work, the caller included.
    pub fn size(&self) -> usize {
        1 + self.helpers.as_ref().map_or(0, rayon::ThreadPool::current_num_threads)
    }

    /// Does `work` on every job, each thread with a `scratch` of its own. The caller runs `meanwhile`
    /// before it joins in. A job's result must not depend on the scratch's past: that is what keeps
    /// answers the same on every thread count.
    pub fn share<Scratch: Send, Job: Send>(
        &self,
        scratch: &mut [Scratch],
        jobs: &mut [Job],
        work: impl Fn(&mut Scratch, &mut Job) + Sync,
        meanwhile: impl FnOnce(),
    ) {
        let queue = Mutex::new(jobs.iter_mut());
        let next = || queue.lock().ok()?.next();
        let drain = |scratch: &mut Scratch| std::iter::from_fn(next).for_each(|job| work(scratch, job));
        let (own, others) = scratch.split_at_mut(1);
        let lead = || {
            meanwhile();
            drain(&mut own[0]);
        };
        match &self.helpers {
            None => lead(),
            Some(pool) => pool.in_place_scope(|scope| {
                for scratch in others {
                    scope.spawn(|_| drain(scratch));
                }
                lead();
            }),
        }
    }
}

/// No thread outlives its solve: a host may unload the library next.
impl Drop for ThreadPool {
    fn drop(&mut self) {
        self.helpers = None;
        // A helper's panic has already been passed to the caller of `share`.
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}
