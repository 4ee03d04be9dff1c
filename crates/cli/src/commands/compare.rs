//! `flowbound compare`.

use clap::Args;
use flowbound::{Algorithm, Problem, Status};
use flowbound_report::{Chart, ChartPage};

use crate::args::values::one_of;
use crate::args::{ProblemArgs, SolverArgs, TableFiles, TableFlags};
use crate::clock::Clock;
use crate::exit::{Exit, Result};
use crate::summary;
use crate::trials::{Measure, Row, Trials};

const EXAMPLES: &str = "\
Examples:
  flowbound compare wan.json
  flowbound compare wan.json --gap 1e-3 --report compare.html
  flowbound compare wan.json --algorithm exact,greedy --json

Rates are Mbit/s. Lost is the share of the offered traffic that is not carried. Below required is
the worst demand's shortfall from its required rate, and a delay miss its excess over its delay
limit. The PASS family shares one solve, whose time each of its rows includes.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true, next_help_heading = "Solver")]
pub struct Compare {
    /// The algorithms, separated by commas [default: all]
    #[arg(short, long, value_name = "NAMES", value_delimiter = ',')]
    #[arg(value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    algorithm: Vec<Algorithm>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    files: TableFlags,
    #[command(flatten)]
    input: ProblemArgs,
}

impl Compare {
    pub fn run(self, clock: Clock) -> Result<Exit> {
        let clock = clock.with_limit(self.solver.time_limit);
        let files = TableFiles::claim(&self.files, self.input.paths())?;
        let problem = self.input.read_to_solve(clock)?;
        let algorithms = if self.algorithm.is_empty() { Algorithm::ALL } else { &self.algorithm };
        let rows = Trials::new(&self.solver, algorithms, 1, clock)
            .run(&problem, &[self.solver.epsilon], "")?
            .concat();
        files.write_trials(problem.objective(), None, &rows, self.page(&problem, &rows))?;
        Ok(if rows.iter().any(|row| row.status == Status::Infeasible) {
            Exit::Infeasible
        } else if Row::found_nothing(&rows) {
            Exit::NoFlow
        } else {
            Exit::Success
        })
    }

    fn page(&self, problem: &Problem, rows: &[Row]) -> ChartPage {
        let (objective, size, epsilon) = (problem.objective(), summary::size(problem), self.solver.epsilon);
        let page = ChartPage::new(format!("Algorithms compared on {}", self.input.title()))
            .with_note(format!("The objective {objective}, on {size}. The epsilon of pass is {epsilon}."));
        let names = || rows.iter().map(|row| row.algorithm.name());
        let blank = |title: &str, axis: &str| Chart::bars(title, "Algorithm", axis, names());
        let charts = Measure::charts(rows, &[(None, rows.iter().collect())], blank);
        charts.into_iter().fold(page, ChartPage::with_chart)
    }
}
