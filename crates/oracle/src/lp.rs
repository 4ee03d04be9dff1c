//! A linear program that is handed to HiGHS whole, and solved from cold each time.

use std::fmt;
use std::ops::RangeInclusive;
use std::time::Instant;

use highs::{HighsModelStatus, RowProblem, Sense};

/// An optimal value, or `None` where the problem is infeasible.
pub type Answer = Result<Option<f64>, Failure>;

/// Why an oracle has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The time limit struck.
    TimeLimit,
    /// HiGHS failed, or the tangents to a curve did not settle.
    Numerical(String),
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TimeLimit => formatter.write_str("the oracle ran out of time"),
            Self::Numerical(cause) => write!(formatter, "the oracle failed: {cause}"),
        }
    }
}

impl std::error::Error for Failure {}

/// A position among a program's variables.
pub(crate) type Variable = usize;
/// A weighted sum of distinct variables.
pub(crate) type Sum = Vec<(Variable, f64)>;

pub(crate) const FREE: RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;
pub(crate) const NON_NEGATIVE: RangeInclusive<f64> = 0.0..=f64::INFINITY;

#[derive(Clone, Debug)]
pub(crate) struct Lp {
    /// How far HiGHS may leave a row, or a reduced cost, on the wrong side.
    pub(crate) tolerance: f64,
    deadline: Option<Instant>,
    variables: Vec<RangeInclusive<f64>>,
    rows: Vec<(Sum, RangeInclusive<f64>)>,
}

impl Lp {
    pub(crate) fn new(tolerance: f64, deadline: Option<Instant>) -> Self {
        Self { tolerance, deadline, variables: Vec::new(), rows: Vec::new() }
    }

    pub(crate) fn variable(&mut self, range: RangeInclusive<f64>) -> Variable {
        self.variables.push(range);
        self.variables.len() - 1
    }

    pub(crate) fn at_most(&mut self, sum: Sum, ceiling: f64) {
        self.rows.push((sum, f64::NEG_INFINITY..=ceiling));
    }

    pub(crate) fn at_least(&mut self, sum: Sum, floor: f64) {
        self.rows.push((sum, floor..=f64::INFINITY));
    }

    pub(crate) fn zero(&mut self, sum: Sum) {
        self.rows.push((sum, 0.0..=0.0));
    }

    /// A point at which `goal`, which is bounded, is greatest; `None` where no point is feasible.
    pub(crate) fn maximise(&self, goal: &[(Variable, f64)]) -> Result<Option<Vec<f64>>, Failure> {
        let mut matrix = RowProblem::default();
        let columns: Vec<_> =
            self.variables.iter().map(|range| matrix.add_column(0.0, range.clone())).collect();
        for &(variable, worth) in goal {
            matrix.change_column_cost(columns[variable], worth);
        }
        for (sum, range) in &self.rows {
            let factors = sum.iter().filter(|(_, factor)| *factor != 0.0);
            matrix.add_row(range.clone(), factors.map(|&(variable, factor)| (columns[variable], factor)));
        }
        let refused = |status| Failure::Numerical(format!("HiGHS answered {status:?}"));
        let mut model = matrix.try_optimise(Sense::Maximise).map_err(refused)?;
        model.set_option("threads", 1);
        model.set_option("primal_feasibility_tolerance", self.tolerance);
        model.set_option("dual_feasibility_tolerance", self.tolerance);
        if let Some(deadline) = self.deadline {
            let left = deadline.checked_duration_since(Instant::now()).ok_or(Failure::TimeLimit)?;
            model.set_option("time_limit", left.as_secs_f64());
        }
        let solved = model.try_solve().map_err(refused)?;
        match solved.status() {
            HighsModelStatus::Optimal => Ok(Some(solved.get_solution().columns().to_vec())),
            HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(None),
            HighsModelStatus::ReachedTimeLimit => Err(Failure::TimeLimit),
            status => Err(Failure::Numerical(format!("HiGHS ended as {status:?}"))),
        }
    }
}
