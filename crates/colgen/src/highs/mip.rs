//! A mixed-integer program, handed to HiGHS whole for each solve.

use highs_sys as sys;

use super::batch::{Batch, Index};
use super::lp::{FEASIBILITY_TOLERANCE, Lp, succeeded};
use crate::control::interrupt::Interrupt;
use crate::control::schedule::Halt;

/// A weighted sum of distinct variables.
pub type Sum = Vec<(Index, f64)>;

/// Variables and rows, with no objective yet.
#[derive(Debug, Default)]
pub struct Mip {
    /// Each one's range, and whether it is whole.
    variables: Vec<((f64, f64), bool)>,
    rows: Batch,
}

/// What branch and bound found.
#[derive(Debug)]
pub struct Branched {
    /// The best point, if there is one.
    pub values: Option<Vec<f64>>,
    /// No point is better than this: minus infinity where there is none at all.
    pub bound: f64,
    pub nodes: u64,
}

impl Mip {
    pub fn variable(&mut self, lower: f64, upper: f64) -> Index {
        self.variables.push(((lower, upper), false));
        self.variables.len() as Index - 1
    }

    /// A whole number from 0 to `most`.
    pub fn whole_variable(&mut self, most: u32) -> Index {
        self.variables.push(((0.0, most.into()), true));
        self.variables.len() as Index - 1
    }

    pub fn at_most(&mut self, sum: impl IntoIterator<Item = (Index, f64)>, upper: f64) {
        self.rows.push(0.0, (f64::NEG_INFINITY, upper), sum);
    }

    pub fn equal(&mut self, sum: impl IntoIterator<Item = (Index, f64)>, value: f64) {
        self.rows.push(0.0, (value, value), sum);
    }

    /// The number of variables and rows.
    pub fn size(&self) -> usize {
        self.variables.len() + self.rows.count() as usize
    }

    /// The largest coefficient's size.
    pub fn largest_coefficient(&self) -> f64 {
        self.rows.values.iter().map(|value| value.abs()).fold(0.0, f64::max)
    }

    /// Maximises `goal` to within `gap`, in at most so many `nodes`. Some variable must be whole.
    pub fn maximise(
        &self,
        goal: &Sum,
        gap: f64,
        nodes: u64,
        interrupt: Interrupt<'_>,
    ) -> Result<Branched, Halt> {
        let mut lp = self.load(goal)?;
        for (option, value) in
            [("mip_feasibility_tolerance", FEASIBILITY_TOLERANCE), ("mip_rel_gap", 0.0), ("mip_abs_gap", gap)]
        {
            lp.model.try_set_option(option, value).map_err(|_| Halt::LpFailure)?;
        }
        // Their work is not counted in nodes, and rounding has already found a good point.
        for heuristic in ["feasibility_jump", "rins", "rens", "root_reduced_cost"] {
            let option = format!("mip_heuristic_run_{heuristic}");
            lp.model.try_set_option(option.as_str(), false).ok();
        }
        lp.set_integer(c"mip_max_nodes", nodes.try_into().unwrap_or(Index::MAX))?;
        let status = lp.run_until(&interrupt, sys::kHighsCallbackMipInterrupt)?;
        let (highs, mut least, mut nodes, mut standing) = (lp.model.as_ptr(), 0.0, 0, 0);
        // SAFETY: the model is live, the names end in a nul, and each figure has the type that its name has.
        unsafe {
            succeeded(sys::Highs_getDoubleInfoValue(highs, c"mip_dual_bound".as_ptr(), &raw mut least))?;
            succeeded(sys::Highs_getInt64InfoValue(highs, c"mip_node_count".as_ptr(), &raw mut nodes))?;
            succeeded(sys::Highs_getIntInfoValue(
                highs,
                c"primal_solution_status".as_ptr(),
                &raw mut standing,
            ))?;
        }
        let bound = match status {
            sys::MODEL_STATUS_INFEASIBLE => f64::NEG_INFINITY,
            sys::MODEL_STATUS_OPTIMAL
            | sys::kHighsModelStatusSolutionLimit
            | sys::kHighsModelStatusInterrupt => -least,
            _ => return Err(Halt::LpFailure),
        };
        let values = (standing == sys::kHighsSolutionStatusFeasible).then(|| lp.solution()).transpose()?;
        Ok(Branched { values: values.map(|it| it.values), bound, nodes: nodes.max(1).unsigned_abs() })
    }

    fn load(&self, goal: &Sum) -> Result<Lp, Halt> {
        let (mut lp, mut variables, mut costs) =
            (Lp::new()?, Batch::default(), vec![0.0; self.variables.len()]);
        goal.iter().for_each(|&(variable, worth)| costs[variable as usize] = -worth);
        self.variables.iter().zip(costs).for_each(|((range, _), cost)| variables.push(cost, *range, []));
        lp.add_variables(&variables)?;
        lp.add_rows(&self.rows)?;
        for (variable, _) in (0..).zip(&self.variables).filter(|(_, (_, is_whole))| *is_whole) {
            // SAFETY: the model is live, and HiGHS checks the index.
            succeeded(unsafe {
                sys::Highs_changeColIntegrality(lp.model.as_mut_ptr(), variable, sys::kHighsVarTypeInteger)
            })?;
        }
        Ok(lp)
    }
}
