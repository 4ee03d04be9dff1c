//! The first Ctrl-C stops a solve and keeps its best flow. Any other signal to quit ends the process tidily.

use std::mem::MaybeUninit;
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use flowbound::CancelToken;
use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::{output, terminal};

/// `timeout` and other wrappers pass one interrupt on twice. No finger is this quick.
const ECHO: Duration = Duration::from_millis(20);
/// What terminals, supervisors and resource limits send to end a process.
const FATAL: [i32; 9] = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

static SOLVE: OnceLock<CancelToken> = OnceLock::new();

/// Handles signals on a thread of its own. Where that cannot be set up, they keep their usual effect.
pub fn listen() {
    // Signals are caught only once the thread is there to act on them.
    let Ok(mut signals) = Signals::new::<_, i32>([]) else { return };
    let handle = signals.handle();
    if thread::Builder::new().spawn(move || respond(&mut signals)).is_ok() {
        for signal in FATAL.into_iter().filter(|&signal| !is_ignored(signal)) {
            handle.add_signal(signal).ok();
        }
    }
}

/// `nohup`, and a script's `&`, shield a program by starting it with signals ignored.
#[allow(unsafe_code, reason = "no crate asks this safely")]
fn is_ignored(signal: i32) -> bool {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: with no new action, the call only fills in the struct, for which zeros are valid too.
    unsafe {
        libc::sigaction(signal, std::ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction == libc::SIG_IGN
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
