//! What a solve writes, and where.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueHint};
use flowbound::io::{write_links_csv, write_paths_csv, write_solution};
use flowbound::{Problem, Solution, Status};
use flowbound_report::SolvePage;
use flowbound_report::brief::{Upgrades, link_states, price_heading};

use crate::args::ProblemArgs;
use crate::exit::Result;
use crate::output::{Claims, Delivery, Output, is_same_file};
use crate::summary::{Line, summary, why_stopped};
use crate::terminal;

/// What the time limit sets aside to write a demand's paths to one file. Paths in large networks have
/// dozens of hops, and this errs on the long side.
const WRITING_PER_DEMAND: Duration = Duration::from_micros(6);
/// Compressing as well takes this many times as long.
const COMPRESSION_COST: u32 = 3;

#[derive(Args)]
#[command(next_help_heading = crate::args::OUTPUT_HEADING)]
pub struct FileFlags {
    /// Print the solution as JSON, in place of the summary
    #[arg(long)]
    json: bool,
    /// Write the solution as JSON
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// Write a self-contained HTML page with a map, tables and charts
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    report: Option<PathBuf>,
    /// Write a CSV row for each path
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    paths_csv: Option<PathBuf>,
    /// Write a CSV row for each directed link, with its load and price
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    links_csv: Option<PathBuf>,
}

pub struct Files {
    solution: Option<Output>,
    report: Option<Output>,
    paths: Option<Output>,
    links: Option<Output>,
    json: Option<Output>,
    summary: Option<Output>,
    /// Whether the solution takes the place of the one that it starts from.
    replans_in_place: bool,
}

impl Files {
    pub fn claim(flags: &FileFlags, input: &ProblemArgs, warm_start: Option<&Path>) -> Result<Self> {
        let mut claims = Claims::new(input.paths());
        let solution = claims.claim_if("-o", flags.output.as_deref())?;
        solution.iter().for_each(Output::note_if_not_named_as_json);
        // Only the next plan may replace the last one.
        warm_start.into_iter().for_each(|path| claims.protect(path));
        Ok(Self {
            report: claims.claim_if("--report", flags.report.as_deref())?,
            paths: claims.claim_if("--paths-csv", flags.paths_csv.as_deref())?,
            links: claims.claim_if("--links-csv", flags.links_csv.as_deref())?,
            json: if flags.json { claims.claim_stdout("--json", solution.as_ref())? } else { None },
            summary: claims.spare_stdout(),
            replans_in_place: warm_start
                .zip(flags.output.as_deref())
                .is_some_and(|(from, to)| is_same_file(from, to)),
            solution,
        })
    }

    /// Whether anything is written for a person: the summary or the page.
    pub fn has_reader(&self) -> bool {
        self.summary.is_some() || self.report.is_some()
    }

    pub fn time_to_write(&self, problem: &Problem) -> Duration {
        let outputs = [&self.solution, &self.report, &self.paths, &self.json].into_iter().flatten();
        let cost: u32 = outputs.map(|it| if it.is_compressed() { COMPRESSION_COST } else { 1 }).sum();
        (WRITING_PER_DEMAND * cost).mul_f64(problem.demands().len() as f64)
    }

    /// `remarks` are about this run, and not part of the solution.
    pub fn write(
        &self,
        problem: &Problem,
        solution: &Solution,
        page: &SolvePage<'_>,
        upgrades: &Upgrades,
        remarks: Vec<Line>,
    ) -> Result {
        let found_nothing = solution.status == Status::Unknown;
        let would_lose_plan = self.replans_in_place && !solution.status.has_flow();
        let mut delivery = Delivery::default();
        delivery.write(Output::unless_kept(&self.solution, found_nothing || would_lose_plan), |out| {
            write_solution(problem, solution, out)
        })?;
        delivery.write(Output::unless_kept(&self.report, found_nothing), |out| Ok(page.write(out)?))?;
        delivery.write(Output::unless_kept(&self.paths, found_nothing), |out| {
            write_paths_csv(problem, solution, out)
        })?;
        delivery.write(Output::unless_kept(&self.links, found_nothing), |out| {
            write_links_csv(problem, &without_idle_prices(problem, solution), out)
        })?;
        delivery.write(self.json.as_ref(), |out| write_solution(problem, solution, out))?;
        if self.summary.is_none() {
            let stopped = why_stopped(solution.stop).map(|why| format!("stopped {why}"));
            let reason = solution.reason.as_ref().map(|reason| format!("{}: {reason}", solution.status));
            reason
                .or(stopped)
                .iter()
                .chain(&solution.notes)
                .chain(remarks.iter().map(|line| &line.1))
                .for_each(terminal::note);
        }
        delivery.text(self.summary.as_ref(), || summary(problem, solution, upgrades, remarks))?;
        delivery.commit()
    }
}

/// A table shows the prices that the summary does. Only the solution file needs the rest, for its proof.
fn without_idle_prices(problem: &Problem, solution: &Solution) -> Solution {
    let mut shown = solution.clone();
    if price_heading(problem, solution).is_some() {
        let states = link_states(problem, solution);
        shown.links.iter_mut().zip(states).for_each(|(link, state)| link.price = state.price);
    }
    shown
}
