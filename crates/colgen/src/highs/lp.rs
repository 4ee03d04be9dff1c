//! A linear program that keeps its basis between solves.

use std::ffi::{CStr, c_char, c_int, c_void};

use highs::{ColProblem, Model};
use highs_sys as sys;

use super::batch::{Batch, Index, LARGEST_FIGURE, SMALLEST_COEFFICIENT};
use crate::control::interrupt::Interrupt;
use crate::control::schedule::Halt;

/// On rows scaled to a capacity of 1. HiGHS accepts no less than 1e-10.
pub(super) const FEASIBILITY_TOLERANCE: f64 = 1e-9;
/// A pivot takes about as long as sweeping this many terms for each row,
const PIVOT_WORK_PER_ROW: f64 = 20.0;
/// and this many for each coefficient.
const PIVOT_WORK_PER_ENTRY: f64 = 0.5;
const DUAL_SIMPLEX: Index = 1;
const PRIMAL_SIMPLEX: Index = 4;

/// What the solves of one run may still spend.
#[derive(Debug)]
pub struct Allowance<'a> {
    pub interrupt: Interrupt<'a>,
    /// In the unit of the first-order method's work, a term of a sweep.
    pub work_left: f64,
    /// The solves so far.
    pub solves: u64,
}

/// An optimal vertex.
#[derive(Debug)]
pub struct Vertex {
    /// One per variable.
    pub values: Vec<f64>,
    /// One per row; not positive on a binding upper limit.
    pub duals: Vec<f64>,
}

/// A minimisation that keeps its basis between solves. Any failure of HiGHS is [`Halt::LpFailure`].
#[derive(Debug)]
pub struct Lp {
    pub(super) model: Model,
    /// Whether the last vertex is still feasible, which makes the primal simplex the quicker one.
    still_feasible: bool,
}

impl Lp {
    /// No rows and no variables.
    pub fn new() -> Result<Self, Halt> {
        let model = Model::try_new(ColProblem::new()).map_err(|_| Halt::LpFailure)?;
        let mut lp = Self { model, still_feasible: false };
        lp.set_integer(c"threads", 1)?;
        lp.model.try_set_option("presolve", "off").map_err(|_| Halt::LpFailure)?;
        for (option, value) in [
            ("primal_feasibility_tolerance", FEASIBILITY_TOLERANCE),
            ("dual_feasibility_tolerance", FEASIBILITY_TOLERANCE),
            ("small_matrix_value", SMALLEST_COEFFICIENT),
        ] {
            lp.model.try_set_option(option, value).map_err(|_| Halt::LpFailure)?;
        }
        Ok(lp)
    }

    /// The number of rows.
    pub fn rows(&self) -> Index {
        self.model.num_rows() as Index
    }

    /// The number of variables.
    pub fn variables(&self) -> Index {
        self.model.num_cols() as Index
    }

    /// Appends rows over existing variables.
    pub fn add_rows(&mut self, rows: &Batch) -> Result<(), Halt> {
        rows.check()?;
        self.still_feasible &= rows.count() == 0;
        // SAFETY: the model is live, and `Batch::push` keeps each array as long as the count passed for it.
        succeeded(unsafe {
            sys::Highs_addRows(
                self.model.as_mut_ptr(),
                rows.count(),
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.indices.len() as Index,
                rows.starts.as_ptr(),
                rows.indices.as_ptr(),
                rows.values.as_ptr(),
            )
        })
    }

    /// Appends variables over existing rows.
    pub fn add_variables(&mut self, variables: &Batch) -> Result<(), Halt> {
        variables.check()?;
        // SAFETY: as in `add_rows`.
        succeeded(unsafe {
            sys::Highs_addCols(
                self.model.as_mut_ptr(),
                variables.count(),
                variables.costs.as_ptr(),
                variables.lower.as_ptr(),
                variables.upper.as_ptr(),
                variables.indices.len() as Index,
                variables.starts.as_ptr(),
                variables.indices.as_ptr(),
                variables.values.as_ptr(),
            )
        })
    }

    /// Makes a row at most `upper`.
    pub fn limit_row(&mut self, row: Index, upper: f64) -> Result<(), Halt> {
        self.still_feasible = false;
        // SAFETY: the model is live, and HiGHS checks the index.
        succeeded(unsafe {
            sys::Highs_changeRowBounds(self.model.as_mut_ptr(), row, f64::NEG_INFINITY, upper)
        })
    }

    /// Gives a variable a new cost, and the range from 0 to `upper`.
    pub fn change_variable(&mut self, variable: Index, cost: f64, upper: f64) -> Result<(), Halt> {
        self.still_feasible = false;
        let (highs, cost) = (self.model.as_mut_ptr(), cost.clamp(-LARGEST_FIGURE, LARGEST_FIGURE));
        // SAFETY: the model is live, and HiGHS checks the index.
        unsafe {
            succeeded(sys::Highs_changeColCost(highs, variable, cost))?;
            succeeded(sys::Highs_changeColBounds(highs, variable, 0.0, upper))
        }
    }

    /// Solves from the last basis, and once more from nothing if that fails.
    pub fn solve(&mut self, allowance: &mut Allowance<'_>) -> Result<Vertex, Halt> {
        allowance.solves += 1;
        if self.variables() == 0 {
            return Ok(Vertex { values: Vec::new(), duals: vec![0.0; self.model.num_rows()] });
        }
        if !self.run(if self.still_feasible { PRIMAL_SIMPLEX } else { DUAL_SIMPLEX }, allowance)? {
            // SAFETY: the model is live.
            succeeded(unsafe { sys::Highs_clearSolver(self.model.as_mut_ptr()) })?;
            if !self.run(if self.still_feasible { DUAL_SIMPLEX } else { PRIMAL_SIMPLEX }, allowance)? {
                return Err(Halt::LpFailure);
            }
        }
        self.still_feasible = true;
        self.solution()
    }

    /// Whether the simplex method ended at an optimum.
    fn run(&mut self, strategy: Index, allowance: &mut Allowance<'_>) -> Result<bool, Halt> {
        self.set_integer(c"simplex_strategy", strategy)?;
        // SAFETY: the model is live.
        let entries = unsafe { sys::Highs_getNumNz(self.model.as_ptr()) };
        let pivot_work =
            PIVOT_WORK_PER_ROW * f64::from(self.rows()) + PIVOT_WORK_PER_ENTRY * f64::from(entries);
        let affordable = (allowance.work_left / pivot_work) as Index;
        // Far more pivots than any solve needs, so that a cycling one ends.
        let ample = (self.rows() + self.variables()).saturating_add(100).saturating_mul(100);
        self.set_integer(c"simplex_iteration_limit", ample.min(affordable).max(0))?;
        let interrupt = &allowance.interrupt;
        let status = self.run_until(interrupt, sys::kHighsCallbackSimplexInterrupt)?;
        #[cfg(test)]
        let status = super::faults::apply(status);
        // SAFETY: the model is live.
        let pivots = unsafe { sys::Highs_getSimplexIterationCount(self.model.as_ptr()) };
        allowance.work_left -= pivot_work * f64::from(pivots.max(1));
        interrupt.check()?;
        match status {
            sys::MODEL_STATUS_OPTIMAL => Ok(true),
            _ if pivots >= affordable => Err(Halt::OverBudget),
            _ => Ok(false),
        }
    }

    /// Runs HiGHS, which asks `interrupt` at each `event`. Returns the model's status.
    pub(super) fn run_until(&mut self, interrupt: &Interrupt<'_>, event: Index) -> Result<Index, Halt> {
        let (highs, interrupt) = (self.model.as_mut_ptr(), std::ptr::from_ref(interrupt).cast_mut().cast());
        // SAFETY: the model is live. `poll` runs only inside `Highs_run`, while `interrupt` is borrowed.
        unsafe {
            succeeded(sys::Highs_setCallback(highs, Some(poll), interrupt))?;
            succeeded(sys::Highs_startCallback(highs, event))?;
            super::scheduler::run(highs);
            Ok(sys::Highs_getModelStatus(highs))
        }
    }

    /// Each variable's value and each row's dual, as the last run left them.
    pub(super) fn solution(&self) -> Result<Vertex, Halt> {
        let mut vertex =
            Vertex { values: vec![0.0; self.model.num_cols()], duals: vec![0.0; self.model.num_rows()] };
        let (values, duals, skip) =
            (vertex.values.as_mut_ptr(), vertex.duals.as_mut_ptr(), std::ptr::null_mut());
        // SAFETY: the model is live, the arrays have an entry per variable and row, and HiGHS skips null ones.
        succeeded(unsafe { sys::Highs_getSolution(self.model.as_ptr(), values, skip, skip, duals) })?;
        let finite = vertex.values.iter().chain(&vertex.duals).all(|figure| figure.is_finite());
        if finite { Ok(vertex) } else { Err(Halt::LpFailure) }
    }

    pub(super) fn set_integer(&mut self, option: &CStr, value: Index) -> Result<(), Halt> {
        // SAFETY: the model is live and the name ends in a nul.
        succeeded(unsafe { sys::Highs_setIntOptionValue(self.model.as_mut_ptr(), option.as_ptr(), value) })
    }
}

pub(super) fn succeeded(status: Index) -> Result<(), Halt> {
    if status == sys::STATUS_ERROR { Err(Halt::LpFailure) } else { Ok(()) }
}

unsafe extern "C" fn poll(
    _kind: c_int,
    _message: *const c_char,
    _state: *const sys::HighsCallbackDataOut,
    answer: *mut sys::HighsCallbackDataIn,
    interrupt: *mut c_void,
) {
    // SAFETY: `Lp::run_until` passed a live `Interrupt`, and HiGHS's answer is null or its own live struct.
    let given = unsafe { (interrupt.cast::<Interrupt<'_>>().as_ref(), answer.as_mut()) };
    if let (Some(interrupt), Some(answer)) = given {
        answer.user_interrupt = c_int::from(interrupt.requested().is_some());
    }
}
