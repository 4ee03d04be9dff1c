//! `flowbound verify`.

use std::io;
use std::path::PathBuf;

use clap::{Args, ValueHint};
use flowbound::io::{read_solution, read_solution_from};
use flowbound::{Problem, Solution, Verdict};
use flowbound_model::text::printable;
use flowbound_report::brief::class_lines;

use crate::args::{ProblemArgs, is_dash, source_name};
use crate::exit::{Exit, Failure, Result};
use crate::output::{self, Delivery, Output};
use crate::summary::labelled;
use crate::text::{counted, figure};

const EXAMPLES: &str = "\
Examples:
  flowbound verify wan.json plan.json
  flowbound verify links.csv plan.json --demands traffic.csv --stretch 1.5
  flowbound solve wan.json --json | flowbound verify wan.json -

Give the input flags that the solve had. The objective is taken from the solution.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Verify {
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: ProblemArgs,
    /// A solution file, gzipped or not; - is standard input
    #[arg(value_hint = ValueHint::FilePath, help_heading = None)]
    solution: PathBuf,
}

impl Verify {
    pub fn run(self) -> Result<Exit> {
        self.input.check_stdin(Some(&self.solution))?;
        let (problem, name) = (self.input.read()?, source_name(&self.solution));
        let solution = match is_dash(&self.solution) {
            true => read_solution_from(&name, io::stdin().lock(), &problem),
            false => read_solution(&self.solution, &problem),
        }?;
        if let Some(asked) = self.input.objective.filter(|asked| *asked != solution.objective) {
            let found = solution.objective;
            return Err(Failure::fault(format_args!(
                "{name} is a solution under {found}, not under {asked}"
            )));
        }
        let verdict = flowbound::verify(&problem, &solution);
        if self.json {
            Delivery::default().json(Some(&Output::stdout()), &as_json(&verdict))?;
        } else {
            output::print(&as_text(&problem, &solution, &verdict))?;
        }
        // Freeing a million paths one by one would only delay the exit.
        std::mem::forget((problem, solution));
        Ok(if verdict.holds() { Exit::Success } else { Exit::Fault })
    }
}

fn as_text(problem: &Problem, solution: &Solution, verdict: &Verdict) -> String {
    let mut lines = Vec::new();
    if verdict.holds() {
        lines.push(("verdict", "every claim holds".to_owned()));
        lines.push(("status", format!("{}, by {}", solution.status, solution.algorithm)));
        lines.extend(
            solution.value.map(|value| ("value", format!("{} ({})", figure(value), solution.objective))),
        );
        let proved = verdict.proved_bound().filter(|bound| bound.is_finite());
        lines.extend(proved.map(|bound| ("bound", figure(bound) + ", proved from the link prices alone")));
        lines.extend(class_lines(problem, solution).into_iter().map(|line| ("class", line)));
    } else {
        lines.push(("verdict", format!("rejected, with {}", counted(verdict.fault_count(), "fault"))));
        lines.extend(verdict.faults().iter().map(|fault| ("fault", fault.clone())));
        let unlisted = verdict.fault_count() - verdict.faults().len();
        lines.extend((unlisted > 0).then(|| ("", format!("and {}", counted(unlisted, "more fault")))));
    }
    labelled(lines.into_iter().chain(verdict.notes().iter().map(|note| ("note", note.clone()))))
}

fn as_json(verdict: &Verdict) -> serde_json::Value {
    let safe = |sentences: &[String]| sentences.iter().map(|it| printable(it)).collect::<Vec<_>>();
    serde_json::json!({
        "holds": verdict.holds(),
        "fault_count": verdict.fault_count(),
        "faults": safe(verdict.faults()),
        "notes": safe(verdict.notes()),
        "proved_bound": verdict.proved_bound(),
    })
}
