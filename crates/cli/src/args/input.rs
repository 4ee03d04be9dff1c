//! The input flags, and the reading that they steer.

use std::io;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use flowbound::io::{
    DecimalMark, DelayUnit, Direction, Encoding, Ends, Format, LengthUnit, RateUnit, ReadOptions,
};
use flowbound::{Objective, Problem};

use super::is_dash;
use super::policy::PolicyArgs;
use super::values::{assignment, delay, factor, one_of, rate};
use crate::clock::Clock;
use crate::exit::{Failure, Result};
use crate::terminal;

/// A problem, and how to read it.
#[derive(Args, Clone)]
#[command(next_help_heading = "Input")]
pub struct ProblemArgs {
    /// A problem or topology file in any supported format, gzipped or not; - is standard input
    #[arg(value_name = "PROBLEM", value_hint = ValueHint::FilePath, help_heading = None)]
    path: PathBuf,
    /// Demands, as a list, a square matrix or a series; they replace those of PROBLEM
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    demands: Option<PathBuf>,
    /// What to optimise, in place of what the file says
    #[arg(long, value_name = "NAME", value_parser = one_of(Objective::ALL, Objective::name))]
    pub objective: Option<Objective>,
    /// A delay limit in ms, for demands that state none
    #[arg(long, value_name = "D", value_parser = delay)]
    max_delay: Option<f64>,
    /// Limit demands that state no limit to S times their fastest path's delay
    #[arg(long, value_name = "S", value_parser = factor)]
    stretch: Option<f64>,
    /// Multiply every demand's rate and min_rate by F
    #[arg(long, value_name = "F", value_parser = factor)]
    scale_rates: Option<f64>,
    /// Fail a link by its id, the links between two nodes as A:B, a node or a risk; repeatable
    #[arg(long = "fail", value_name = "NAME")]
    failures: Vec<String>,
    #[command(flatten)]
    policy: PolicyArgs,
    #[command(flatten)]
    file: FileArgs,
}

/// What a network's file may leave unsaid.
#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Input")]
pub struct FileArgs {
    /// The file's format, if its content does not tell
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,
    /// Mbit/s, for links that state no capacity
    #[arg(long, value_name = "C", value_parser = rate)]
    default_capacity: Option<f64>,
    /// Milliseconds, for links that state no delay and whose length cannot be known
    #[arg(long, value_name = "D", value_parser = delay)]
    default_delay: Option<f64>,
    /// The unit of delays that the file gives without one
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    #[arg(value_parser = one_of(DelayUnit::ALL, DelayUnit::name))]
    delay_unit: Option<DelayUnit>,
    /// The unit of capacities and rates that the file gives without one
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    #[arg(value_parser = one_of(RateUnit::ALL, RateUnit::name))]
    rate_unit: Option<RateUnit>,
    /// The unit of lengths that the file gives without one
    #[arg(long, value_name = "UNIT", ignore_case = true)]
    #[arg(value_parser = one_of(LengthUnit::ALL, LengthUnit::name))]
    length_unit: Option<LengthUnit>,
    /// The headings of a table of links that has none, such as from,to,capacity
    #[arg(long, value_name = "HEADINGS")]
    columns: Option<String>,
    /// Read a field from this column or attribute, as in capacity=FwdCap, or from none; repeatable
    #[arg(long = "field", value_name = "FIELD=NAME", value_parser = assignment)]
    fields: Vec<(String, String)>,
    /// One matrix of a series, by its time stamp or its position from 0, or peak for each demand's greatest
    #[arg(long, value_name = "WHEN")]
    at: Option<String>,
    /// What the demands call the nodes, where more than one reading fits
    #[arg(long, value_name = "HOW", value_parser = one_of(Ends::ALL, Ends::name))]
    ends: Option<Ends>,
    /// Which way every listed link carries traffic
    #[arg(long, value_name = "WAY", value_parser = one_of(Direction::ALL, Direction::name))]
    links: Option<Direction>,
    /// The encoding of a file that is not UTF-8 or UTF-16, such as windows-1250
    #[arg(long, value_name = "LABEL")]
    encoding: Option<Encoding>,
    /// The decimal mark of tables
    #[arg(long, value_name = "MARK", value_parser = one_of(DecimalMark::ALL, DecimalMark::name))]
    decimal: Option<DecimalMark>,
}

impl ProblemArgs {
    /// The files that are read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [Some(self.path.as_path()), self.demands.as_deref()].into_iter().flatten()
    }

    /// Whether `--fail` took a node out of `problem`, which was read with these flags.
    pub fn fails_a_node(&self, problem: &Problem) -> bool {
        flowbound::failures::Failure::each_named(problem, &self.failures)
            .is_ok_and(|all| all.iter().any(|it| it.node.is_some()))
    }

    /// For the heading of a report, which is passed round and so names no folder.
    pub fn title(&self) -> String {
        source_name(self.path.file_name().map_or(&self.path, Path::new))
    }

    /// Refuses to read standard input twice, where the command also reads `other`.
    pub fn check_stdin(&self, other: Option<&Path>) -> Result {
        match self.paths().chain(other).filter(|path| is_dash(path)).count() {
            0 | 1 => Ok(()),
            _ => Err(Failure::usage("only one input can be standard input (-); give the other as a file")),
        }
    }

    /// The problem, which may be a bare topology.
    pub fn read(&self) -> Result<Problem> {
        self.check_stdin(None)?;
        let demands =
            self.demands.as_deref().map(|path| if is_dash(path) { Path::new("/dev/stdin") } else { path });
        let mut options = self.failures.iter().fold(self.policy.options(), ReadOptions::with_failure);
        set(&mut options, demands, ReadOptions::with_demands);
        set(&mut options, self.max_delay, ReadOptions::with_max_delay);
        set(&mut options, self.stretch, ReadOptions::with_stretch);
        set(&mut options, self.scale_rates, ReadOptions::with_rate_scale);
        set(&mut options, self.objective, ReadOptions::with_objective);
        self.file.read(&self.path, options)
    }

    /// A problem with something to solve, read within the time limit.
    pub fn read_to_solve(&self, clock: Clock) -> Result<Problem> {
        let args = self.clone();
        let problem = clock.watch_reading(move || args.read())?;
        if problem.demands().is_empty() {
            Err(Failure::fault(self.advice_on_no_demands()))
        } else {
            Ok(problem)
        }
    }

    pub fn advice_on_no_demands(&self) -> String {
        if !self.failures.is_empty() {
            return "there are no demands once --fail is applied; fail something else, or give some with --demands FILE".into();
        }
        format!(
            "{} has no demands; give some with --demands FILE, or add traffic with `flowbound generate \
             --topology {} -o problem.json` and the same input flags",
            source_name(self.demands.as_ref().unwrap_or(&self.path)),
            self.path.display(),
        )
    }
}

impl FileArgs {
    /// Reads `path` with these flags added to `options`, and shows the reader's notes.
    pub fn read(&self, path: &Path, mut options: ReadOptions) -> Result<Problem> {
        set(&mut options, self.format, ReadOptions::with_format);
        set(&mut options, self.default_capacity, ReadOptions::with_default_capacity);
        set(&mut options, self.default_delay, ReadOptions::with_default_delay);
        set(&mut options, self.delay_unit, ReadOptions::with_delay_unit);
        set(&mut options, self.rate_unit, ReadOptions::with_rate_unit);
        set(&mut options, self.length_unit, ReadOptions::with_length_unit);
        set(&mut options, self.columns.as_ref().map(|list| list.split(',')), ReadOptions::with_columns);
        options = self.fields.iter().fold(options, |options, (field, name)| options.with_field(field, name));
        set(&mut options, self.at.as_ref(), ReadOptions::with_at);
        set(&mut options, self.ends, ReadOptions::with_ends);
        set(&mut options, self.links, ReadOptions::with_direction);
        set(&mut options, self.encoding, ReadOptions::with_encoding);
        set(&mut options, self.decimal, ReadOptions::with_decimal_mark);
        let loaded = if is_dash(path) {
            flowbound::io::read_problem_from(&source_name(path), io::stdin().lock(), &options)
        } else {
            flowbound::io::read_problem(path, &options)
        }?;
        loaded.notes.iter().for_each(terminal::note);
        Ok(loaded.problem)
    }
}

fn set<T>(options: &mut ReadOptions, flag: Option<T>, with: impl FnOnce(ReadOptions, T) -> ReadOptions) {
    if let Some(value) = flag {
        *options = with(std::mem::take(options), value);
    }
}

/// What messages call an input.
pub fn source_name(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { path.display().to_string() }
}
