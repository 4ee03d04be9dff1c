//! Column generation for delay-limited multi-commodity flow.
//!
//! [`Engine::solve`] turns the problem's objective into [`Task`]s, and [`Engine::optimise`] solves each:
//! pricing finds columns and proves bounds, while the warm-up or the master LP turns columns into flows
//! and prices. Any prices give a bound, so nothing that the two heuristically do can make an answer wrong.

mod bisect;
mod charge;
mod crew;
mod engine;
mod gain;
mod graph;
mod greedy;
mod master;
mod monitor;
mod objective;
mod plan;
mod pool;
mod pricing;
mod run;
mod task;
mod thin;
mod tidy;
mod warmup;
mod watch;

pub use engine::{Engine, Settings, Strategy};
pub use objective::{Hints, Outcome};
pub use task::{DelayRule, Task};
pub use watch::{Brake, Progress, Stage};

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static K: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let k = K.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    k.iter().find(|(k, _)| k == name).map_or(default, |(_, v)| *v)
}
#[allow(missing_docs)]
pub static SPENT: std::sync::Mutex<std::collections::BTreeMap<&'static str, f64>> =
    std::sync::Mutex::new(std::collections::BTreeMap::new());
pub(crate) fn spent(name: &'static str, t: std::time::Instant) {
    *SPENT.lock().unwrap().entry(name).or_default() += t.elapsed().as_secs_f64();
}

#[allow(missing_docs)] pub static COUNTS: [std::sync::atomic::AtomicUsize; 3] = [const { std::sync::atomic::AtomicUsize::new(0) }; 3];
pub(crate) fn count(i: usize, n: usize) { COUNTS[i].fetch_add(n, std::sync::atomic::Ordering::Relaxed); }
