//! Ctrl-C: the first stops a solve and keeps its best flow, and any other ends the process tidily.

use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use flowbound::CancelToken;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::{output, terminal};

/// `timeout` and other wrappers pass one interrupt on twice. No finger is this quick.
const ECHO: Duration = Duration::from_millis(20);

static SOLVE: OnceLock<CancelToken> = OnceLock::new();

/// Handles signals on a thread of its own. Where that cannot be set up, they keep their usual effect.
pub fn listen() {
    // Signals are caught only once the thread is there to act on them.
    let Ok(mut signals) = Signals::new::<_, i32>([]) else { return };
    let handle = signals.handle();
    if thread::Builder::new().spawn(move || respond(&mut signals)).is_ok() {
        for signal in [SIGINT, SIGTERM, SIGXFSZ] {
            handle.add_signal(signal).ok();
        }
    }
}

/// From now on, the first Ctrl-C cancels this token and lets the process live.
pub fn cancel_token() -> CancelToken {
    SOLVE.get_or_init(CancelToken::new).clone()
}

pub fn was_interrupted() -> bool {
    SOLVE.get().is_some_and(CancelToken::is_cancelled)
}

fn respond(signals: &mut Signals) {
    let mut interrupted: Option<Instant> = None;
    for signal in signals.forever() {
        match (signal, SOLVE.get(), interrupted) {
            // Past a limit on file size the write fails too, and is reported like a full disk.
            (SIGXFSZ, ..) => {}
            (SIGINT, Some(solve), None) => {
                solve.cancel();
                interrupted = Some(Instant::now());
                // Apart, because standard error may block, and the next signal must still be heard.
                let tell = || terminal::note("stopping with the best flow so far; Ctrl-C again quits");
                thread::Builder::new().spawn(tell).ok();
            }
            (SIGINT, _, Some(first)) if first.elapsed() < ECHO => {}
            _ => output::abandon_drafts(|| drop(emulate_default_handler(signal))),
        }
    }
}
