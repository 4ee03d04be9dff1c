//! `flowbound sweep`.

mod parameter;
mod range;

use clap::Args;
use flowbound::{Algorithm, Problem};
use flowbound_report::{Chart, ChartPage};

use self::parameter::Parameter;
use self::range::RangeArgs;
use crate::args::values::one_of;
use crate::args::{ProblemArgs, SolverArgs, TableFiles, TableFlags};
use crate::clock::Clock;
use crate::exit::{Exit, Result};
use crate::text::{counted, figure};
use crate::trials::{Measure, Row, Trials};
use crate::{summary, terminal};

const EXAMPLES: &str = "\
Examples:
  flowbound sweep wan.json --vary epsilon --from 0.01 --to 0.99 --step 0.01 --csv
  flowbound sweep wan.json --vary rate --from 0.5 --to 2 -a exact,greedy --report growth.html
  flowbound sweep wan.json --vary max-delay --values 100,150,400

An infeasible point is a row like any other. An epsilon sweep solves once and trims many times.";

#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true, next_help_heading = "Sweep")]
pub struct Sweep {
    /// What to vary
    #[arg(long, value_name = "PARAMETER")]
    vary: Parameter,
    #[command(flatten)]
    range: RangeArgs,
    /// The algorithms, separated by commas [default: pass for epsilon, else exact]
    #[arg(short, long, value_name = "NAMES", value_delimiter = ',', help_heading = "Solver")]
    #[arg(value_parser = one_of(Algorithm::ALL, Algorithm::name))]
    algorithm: Vec<Algorithm>,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    files: TableFlags,
    #[command(flatten)]
    input: ProblemArgs,
}

impl Sweep {
    pub fn run(self, clock: Clock) -> Result<Exit> {
        let clock = clock.with_limit(self.solver.time_limit);
        let points = self.range.points()?;
        points.iter().try_for_each(|&point| self.vary.check(point))?;
        let files = TableFiles::claim(&self.files, self.input.paths())?;
        let problem = self.input.read_to_solve(clock)?;
        self.vary.check_problem(&problem, &points)?;

        let mut grid = self.solve(&problem, &points, clock)?;
        for (rows, &point) in grid.iter_mut().zip(&points) {
            rows.iter_mut().for_each(|row| row.at = Some(point));
        }
        if grid.len() < points.len() {
            terminal::note(format_args!(
                "stopped early, after {} of {}",
                counted(grid.len(), "point"),
                points.len()
            ));
        }
        let rows = grid.concat();
        files.write_trials(
            problem.objective(),
            Some(self.vary.name()),
            &rows,
            self.page(&problem, &points, &grid),
        )?;
        Ok(if Row::found_nothing(&rows) { Exit::NoFlow } else { Exit::Success })
    }

    /// For each point that was reached, a row per algorithm.
    fn solve(&self, problem: &Problem, points: &[f64], clock: Clock) -> Result<Vec<Vec<Row>>> {
        let usual = [if self.vary == Parameter::Epsilon { Algorithm::Pass } else { Algorithm::Exact }];
        let algorithms = if self.algorithm.is_empty() { &usual[..] } else { &self.algorithm };
        if self.vary == Parameter::Epsilon {
            // The second share of the time is for the trimming.
            return Trials::new(&self.solver, algorithms, 2, clock).run(problem, points, "");
        }
        let (mut trials, mut grid) = (Trials::new(&self.solver, algorithms, points.len(), clock), Vec::new());
        for &point in points {
            let label = format!(" at {} {}", self.vary.name(), figure(point));
            grid.extend(trials.run(&self.vary.apply(problem, point)?, &[self.solver.epsilon], &label)?);
            if trials.must_stop() {
                break;
            }
        }
        Ok(grid)
    }

    fn page(&self, problem: &Problem, points: &[f64], grid: &[Vec<Row>]) -> ChartPage {
        let (objective, size) = (problem.objective(), summary::size(problem));
        let page = ChartPage::new(format!("A sweep of {} on {}", self.vary.name(), self.input.title()))
            .with_note(format!("The objective {objective}, on {size}. A point with no flow leaves a gap."));
        let mut columns: Vec<_> = points.iter().zip(grid).collect();
        columns.sort_by(|a, b| a.0.total_cmp(b.0));
        let line = |(index, first): (usize, &Row)| {
            (Some(first.algorithm.name()), columns.iter().map(|(_, rows)| &rows[index]).collect())
        };
        let lines: Vec<_> = grid.first().into_iter().flatten().enumerate().map(line).collect();
        let blank = |title: &str, axis: &str| {
            Chart::lines(title, self.vary.axis(), axis, columns.iter().map(|column| *column.0))
        };
        Measure::charts(&grid.concat(), &lines, blank).into_iter().fold(page, ChartPage::with_chart)
    }
}
