//! What the operating system says about the hardware and about a process. Only Linux is asked.

use std::fs;
use std::num::NonZeroUsize;

/// The CPU's model, and how many of its cores this process may use.
pub fn hardware() -> String {
    let model = field("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.to_owned());
    let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
    format!("{model}, {cores} {}", if cores == 1 { "core" } else { "cores" })
}

/// The most bytes that a live process has had resident. Unlike `getrusage`, it leaves out what the
/// parent held when it forked.
pub fn peak_memory(process: u32) -> Option<f64> {
    let peak = field(&format!("/proc/{process}/status"), "VmHWM")?;
    Some(peak.strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0)
}

fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let (_, value) =
        text.lines().filter_map(|line| line.split_once(':')).find(|(key, _)| key.trim() == name)?;
    Some(value.trim().to_owned())
}
