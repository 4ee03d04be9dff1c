//! Shows a running solve on standard error.

use std::io::{self, IsTerminal};
use std::time::Duration;

use flowbound::Progress;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::terminal;
use crate::text::{self, figure, or_dash};

/// How often the status line is drawn. A solve that ends sooner never shows one.
pub const TICK: Duration = Duration::from_millis(250);

/// A log if asked for, else a status line on a terminal, else nothing. Dropping it clears the line.
pub enum ProgressView {
    Log,
    Line(ProgressBar),
    Hidden,
}

impl ProgressView {
    /// `task` says what is being solved.
    pub fn new(task: &str, verbose: bool) -> Self {
        if verbose {
            terminal::say(format_args!("solving {task}"));
            log(["round", "stage", "value", "bound", "gap", "columns", "seconds"].map(String::from));
            Self::Log
        } else if io::stderr().is_terminal() {
            Self::Line(status_line(task))
        } else {
            Self::Hidden
        }
    }

    pub fn show(&self, progress: &Progress) {
        let Progress { stage, round, seconds, value, bound, gap, columns, .. } = *progress;
        match self {
            Self::Log => log([
                round.to_string(),
                stage.to_string(),
                or_dash(value, |value| format!("{value:.8e}")),
                or_dash(bound, |bound| format!("{bound:.8e}")),
                or_dash(gap, |gap| format!("{gap:.2e}")),
                columns.to_string(),
                format!("{seconds:.3}"),
            ]),
            Self::Line(line) if line.elapsed() >= TICK => {
                if line.message().is_empty() {
                    line.enable_steady_tick(TICK);
                }
                let [value, bound] = [value, bound].map(|it| or_dash(it, figure));
                line.set_message(format!(
                    "{stage}  gap {}  value {value}  bound {bound}",
                    or_dash(gap, text::gap)
                ));
            }
            Self::Line(_) | Self::Hidden => {}
        }
    }
}

/// A line that is cleared when it is dropped.
pub fn status_line(task: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("{elapsed:>4} {prefix}  {wide_msg}")
        .unwrap_or_else(|_| ProgressStyle::default_spinner());
    let line = ProgressBar::new_spinner().with_style(style).with_prefix(task.to_owned());
    line.with_finish(ProgressFinish::AndClear)
}

fn log([round, stage, value, bound, gap, columns, seconds]: [String; 7]) {
    terminal::say(format_args!(
        "{round:>7}  {stage:<11} {value:>16} {bound:>16} {gap:>9} {columns:>10} {seconds:>9}"
    ));
}
