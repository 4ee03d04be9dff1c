//! An LP with fixed rows that keeps its basis as variables are added. It uses HiGHS's raw pointer for the
//! batch edits that the `highs` crate lacks: one call per variable would slow the baselines unfairly.
#![allow(unsafe_code)]

use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use highs::{ColProblem, HighsModelStatus, Model, Sense};
use highs_sys::{self as sys, HighsInt};

/// HiGHS's `simplex_strategy` for the primal method. New columns leave the last vertex feasible, and
/// from there it beats the default dual method on both WANs and planar networks.
const PRIMAL_SIMPLEX: i32 = 4;

/// Non-negative variables that are added in one call.
#[derive(Default)]
pub struct Variables {
    costs: Vec<f64>,
    starts: Vec<HighsInt>,
    rows: Vec<HighsInt>,
    factors: Vec<f64>,
}

impl Variables {
    pub fn push(&mut self, cost: f64, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.costs.push(cost);
        self.starts.push(self.rows.len() as HighsInt);
        for (row, factor) in entries {
            self.rows.push(row as HighsInt);
            self.factors.push(factor);
        }
    }
}

/// An optimal vertex.
pub struct Vertex {
    pub cost: f64,
    pub values: Vec<f64>,
    /// Not positive on a binding upper limit.
    pub duals: Vec<f64>,
}

/// A minimisation. The model is gone only after a solve that failed or ran out of time.
pub struct Lp(Option<Model>);

impl Lp {
    pub fn new(rows: impl Iterator<Item = RangeInclusive<f64>>) -> Result<Self> {
        let mut matrix = ColProblem::new();
        for range in rows {
            matrix.add_row(range);
        }
        let mut model =
            matrix.try_optimise(Sense::Minimise).map_err(|_| anyhow!("HiGHS refused the rows"))?;
        model.set_option("threads", 1);
        Ok(Self(Some(model)))
    }

    pub fn add(&mut self, variables: &Variables) -> Result<()> {
        let (count, model) = (variables.costs.len(), self.model()?);
        let (lower, upper) = (vec![0.0; count], vec![f64::INFINITY; count]);
        // SAFETY: the model is live, and each array is as long as the count that is passed for it.
        let status = unsafe {
            sys::Highs_addCols(
                model.as_mut_ptr(),
                count.try_into()?,
                variables.costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                variables.rows.len().try_into()?,
                variables.starts.as_ptr(),
                variables.rows.as_ptr(),
                variables.factors.as_ptr(),
            )
        };
        ensure!(status != sys::STATUS_ERROR, "HiGHS refused the variables");
        Ok(())
    }

    /// Gives the first `count` variables one cost.
    pub fn set_leading_costs(&mut self, count: usize, cost: f64) -> Result<()> {
        let (costs, last, model) = (vec![cost; count], HighsInt::try_from(count)? - 1, self.model()?);
        // SAFETY: the model is live, there is a cost for each of the range, and HiGHS checks the range.
        let status = unsafe { sys::Highs_changeColsCostByRange(model.as_mut_ptr(), 0, last, costs.as_ptr()) };
        ensure!(status != sys::STATUS_ERROR, "HiGHS refused the costs");
        Ok(())
    }

    /// Solves with HiGHS's defaults the first time, and from the last basis after that.
    pub fn solve(&mut self) -> Result<Vertex> {
        self.run()?.context("HiGHS ran out of time")
    }

    /// The same, but `None` once `cap` has passed.
    pub fn solve_within(&mut self, cap: Duration) -> Result<Option<Vertex>> {
        self.model()?.set_option("time_limit", cap.as_secs_f64());
        self.run()
    }

    fn run(&mut self) -> Result<Option<Vertex>> {
        let model = self.0.take().context("HiGHS failed")?;
        let solved = model.try_solve().map_err(|_| anyhow!("HiGHS failed"))?;
        match solved.status() {
            HighsModelStatus::Optimal | HighsModelStatus::ModelEmpty => {}
            HighsModelStatus::ReachedTimeLimit => return Ok(None),
            status => bail!("HiGHS ended as {status:?}"),
        }
        let solution = solved.get_solution();
        let (values, duals) = (solution.columns().to_vec(), solution.dual_rows().to_vec());
        let cost = solved.objective_value();
        self.0.insert(solved.into()).set_option("simplex_strategy", PRIMAL_SIMPLEX);
        Ok(Some(Vertex { cost, values, duals }))
    }

    fn model(&mut self) -> Result<&mut Model> {
        self.0.as_mut().context("HiGHS failed")
    }
}
