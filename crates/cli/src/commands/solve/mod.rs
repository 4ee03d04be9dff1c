//! `flowbound solve`.

mod files;

use std::path::PathBuf;

use clap::{Args, ValueHint};
use flowbound::Solver;
use flowbound_report::brief::Upgrades;
use flowbound_report::{Sample, SolvePage};

use self::files::{FileFlags, Files};
use super::warm_start::Earlier;
use crate::args::{AlgorithmArgs, ProblemArgs, SolverArgs};
use crate::clock::Clock;
use crate::exit::{Exit, Result};
use crate::progress::ProgressView;
use crate::text::figure;
use crate::{terminal, upgrades};

const EXAMPLES: &str = "\
Examples:
  flowbound solve wan.json
  flowbound solve links.csv --demands traffic.csv --stretch 1.5 --report page.html
  flowbound solve wan.json --algorithm pass --epsilon 0.05 --json
  flowbound solve wan.json --gap 1e-3 --time-limit 60 -o plan.json.gz
  flowbound solve wan.json --upgrades --time-limit 60
  flowbound solve wan.json --fail London:Paris --plan plan.json.gz

Ctrl-C returns the best flow so far; a second one quits.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true, next_help_heading = "Solver")]
pub struct Solve {
    #[command(flatten)]
    choice: AlgorithmArgs,
    /// Start from an earlier solution, and move little traffic that need not move
    #[arg(long, visible_alias = "plan", value_name = "SOLUTION", value_hint = ValueHint::FilePath)]
    warm_start: Option<PathBuf>,
    /// Rank upgrades by re-solving, even where that is slow. Small problems get a quick ranking anyway
    #[arg(long)]
    upgrades: bool,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    files: FileFlags,
    #[command(flatten)]
    input: ProblemArgs,
}

impl Solve {
    pub fn run(self, clock: Clock) -> Result<Exit> {
        let clock = clock.with_limit(self.solver.time_limit);
        self.choice.applied_to(self.solver.options()).validate()?;
        self.input.check_stdin(self.warm_start.as_deref())?;
        let files = Files::claim(&self.files, &self.input, self.warm_start.as_deref())?;
        if self.upgrades && !files.has_reader() {
            terminal::note(
                "--upgrades is not applied: they show in the summary or the page, and neither is written",
            );
        }

        let problem = self.input.read_to_solve(clock)?;
        let earlier =
            self.warm_start.as_deref().map(|path| Earlier::read(path, &problem, clock)).transpose()?;
        let clock = clock.reserving(files.time_to_write(&problem));
        let mut solver = Solver::new(problem, self.solver.options());
        if let Some(earlier) = &earlier {
            solver.warm_start(earlier.plan.clone());
        }
        solver.set_options(self.choice.applied_to(self.solver.options_for_next(1, clock)));

        let (view, mut history) =
            (ProgressView::new(self.choice.algorithm.name(), self.solver.verbose), Vec::new());
        let solution = solver.solve_and_forget(|progress| {
            view.show(progress);
            history.push(Sample::new(progress.seconds, progress.value, progress.bound));
        })?;
        drop(view);

        let upgrades = match files.has_reader() {
            true => upgrades::rank(&solver, &solution, self.upgrades, &self.solver, clock),
            false => Upgrades::default(),
        };
        let (problem, title) = (solver.problem(), self.input.title());
        let page = SolvePage::new(problem, &solution)
            .with_title(&title)
            .with_history(&history)
            .with_upgrades(&upgrades);
        let moved = earlier.as_ref().and_then(|earlier| earlier.describe_move(&solution));
        let remarks = [
            ("warm start", moved),
            ("prescaled", self.choice.prescale.then(|| tightening(self.solver.epsilon))),
        ];
        let remarks = remarks.into_iter().filter_map(|(label, text)| Some((label, text?))).collect();
        files.write(problem, &solution, &page, &upgrades, remarks)?;
        let exit = solution.status.into();
        // Freeing a million paths one by one would only delay the exit.
        std::mem::forget((solver, solution, earlier));
        Ok(exit)
    }
}

/// A small epsilon can leave no path at all, which needs saying beside a value of 0.
fn tightening(epsilon: f64) -> String {
    format!(
        "solved with delay limits x {epsilon} and rates / {}; a larger --epsilon allows slower paths",
        figure(1.0 - epsilon)
    )
}
