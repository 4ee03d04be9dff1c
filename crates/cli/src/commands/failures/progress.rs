//! Shows a running study on standard error.

use std::io::{self, IsTerminal};

use flowbound::failures::StudyProgress;
use indicatif::ProgressBar;

use crate::progress::{TICK, status_line};
use crate::terminal;
use crate::text::{counted, figure, seconds};

const FIRST_STEP: &str = "solving the whole network";

/// A log if asked for, else a status line on a terminal, else nothing. Dropping it clears the line.
pub enum StudyView {
    Log { done: usize },
    Line(ProgressBar),
    Hidden,
}

impl StudyView {
    pub fn new(verbose: bool) -> Self {
        if verbose {
            terminal::say(FIRST_STEP);
            Self::Log { done: 0 }
        } else if io::stderr().is_terminal() {
            let line = status_line("failures").with_message(FIRST_STEP);
            line.enable_steady_tick(TICK);
            Self::Line(line)
        } else {
            Self::Hidden
        }
    }

    pub fn note(&self, sentence: &str) {
        match self {
            Self::Line(line) => line.suspend(|| terminal::note(sentence)),
            _ => terminal::note(sentence),
        }
    }

    pub fn show(&mut self, progress: &StudyProgress) {
        let tried =
            || format!("tried {} of {}", figure(progress.done as f64), counted(progress.cases, "failure"));
        match self {
            Self::Log { done } if *done < progress.done => {
                *done = progress.done;
                terminal::say(format_args!("{} in {}", tried(), seconds(progress.seconds)));
            }
            Self::Line(line) => line.set_message(tried()),
            Self::Log { .. } | Self::Hidden => {}
        }
    }
}
