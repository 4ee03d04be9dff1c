//! `flowbound failures`.

mod plan;
mod progress;
mod text;

use std::path::PathBuf;

use clap::{Args, ValueEnum, ValueHint};
use flowbound::failures::{Failure, FailureKind, Findings, Study};
use flowbound::io::{write_findings, write_findings_csv};
use flowbound::{Problem, Status};
use flowbound_report::FailuresPage;
use flowbound_report::brief::shortfall;

use self::progress::StudyView;
use crate::args::values::count;
use crate::args::{AlgorithmArgs, ProblemArgs, SolverArgs, TableFiles, TableFlags};
use crate::clock::Clock;
use crate::exit::{Exit, Result};
use crate::output::{Delivery, Output};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  flowbound failures wan.json --top 10
  flowbound failures wan.json --plan plan.json --gap 1e-3 -o failures.csv --report failures.html
  flowbound failures links.csv --demands traffic.csv --of links,nodes --json
  flowbound failures wan.json --fail London:Paris --top 10

To see one row in full: flowbound solve wan.json --fail NAME --plan plan.json
The time limit and Ctrl-C keep the rows that are finished; a second Ctrl-C quits.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true, next_help_heading = "Study")]
pub struct Failures {
    /// What fails, one at a time: both directions of a link, a node, or a shared-risk group [default: links,risks]
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    of: Vec<Kind>,
    /// Keep only the N worst, and leave unsolved those that are proved to be milder
    #[arg(long, value_name = "N", value_parser = count)]
    top: Option<u32>,
    /// The plan in service, from which traffic is hit and moved [default: the best plan]
    #[arg(long, alias = "warm-start", value_name = "SOLUTION", value_hint = ValueHint::FilePath)]
    plan: Option<PathBuf>,
    #[command(flatten)]
    choice: AlgorithmArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    files: TableFlags,
    #[command(flatten)]
    input: ProblemArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    #[value(alias = "link")]
    Links,
    #[value(alias = "node")]
    Nodes,
    #[value(alias = "risk")]
    Risks,
}

impl Failures {
    pub fn run(self, clock: Clock) -> Result<Exit> {
        let clock = clock.with_limit(self.solver.time_limit);
        self.choice.applied_to(self.solver.options()).validate()?;
        self.input.check_stdin(self.plan.as_deref())?;
        let files = TableFiles::claim(&self.files, self.input.paths().chain(self.plan.as_deref()))?;

        let problem = self.input.read_to_solve(clock)?;
        let cases = self.cases(&problem);
        let plan = self
            .plan
            .as_deref()
            .map(|path| plan::read(path, &problem, self.input.fails_a_node(&problem), clock))
            .transpose()?;
        let options = || self.choice.applied_to(self.solver.options_for_next(1, clock));
        let mut view = StudyView::new(self.solver.verbose);
        let study = match plan {
            None => Study::new(&problem, &options())?,
            Some(plan) => plan::study(&problem, plan, options, &view)?,
        };
        if study.base().status == Status::Infeasible {
            view.note("the problem is infeasible before anything fails");
        }
        study.base().notes.iter().for_each(|note| view.note(note));
        let top = self.top.map(|top| top as usize);
        let findings = study.run_with_progress(&cases, top, |progress| view.show(progress))?;
        drop(view);

        let found_nothing = findings.rows.is_empty() && findings.unfinished > 0;
        self.write(&files, &problem, &findings, found_nothing, clock)?;
        // Freeing a million paths one by one would only delay the exit.
        std::mem::forget(study);
        Ok(match findings.base.status {
            status if found_nothing && status != Status::Infeasible => Exit::NoFlow,
            status => status.into(),
        })
    }

    fn cases(&self, problem: &Problem) -> Vec<Failure> {
        if self.of.contains(&Kind::Risks) && problem.links().iter().all(|link| link.risks.is_empty()) {
            terminal::note("no link has risks; give a column risks, or name one with --field risks=NAME");
        }
        let asked = if self.of.is_empty() { &[Kind::Links, Kind::Risks][..] } else { &self.of };
        let kinds = asked.iter().map(|kind| match kind {
            Kind::Links => FailureKind::Link,
            Kind::Nodes => FailureKind::Node,
            Kind::Risks => FailureKind::Risk,
        });
        Failure::all(problem, &Vec::from_iter(kinds))
    }

    fn write(
        &self,
        files: &TableFiles,
        problem: &Problem,
        findings: &Findings,
        found_nothing: bool,
        clock: Clock,
    ) -> Result {
        let (title, mut delivery) = (self.input.title(), Delivery::default());
        let page = FailuresPage::new(problem, findings).with_title(&title);
        delivery.write(Output::unless_kept(&files.report, found_nothing), |out| Ok(page.write(out)?))?;
        for output in &files.data {
            delivery.write(Output::unless_kept(output, found_nothing), |out| match files.is_json {
                true => write_findings(findings, out),
                false => write_findings_csv(findings, out),
            })?;
        }
        // Rows that took minutes are left off the screen only where a file has them.
        let is_saved = files.report.is_some() || files.data.iter().any(Option::is_some);
        let shown = if is_saved && self.top.is_none() { text::SCREEN_ROWS } else { usize::MAX };
        delivery.text(files.table.as_ref(), || text::summary(problem, findings, shown, clock.elapsed()))?;
        // Also under the table, whose head may have left the screen.
        shortfall(findings).into_iter().for_each(terminal::note);
        delivery.commit()
    }
}
