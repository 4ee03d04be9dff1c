//! Rows or variables on their way into HiGHS.

use crate::control::schedule::Halt;

/// A row's or variable's position in the LP.
pub type Index = highs_sys::HighsInt;

/// HiGHS drops smaller coefficients, and accepts no smaller threshold.
pub(super) const SMALLEST_COEFFICIENT: f64 = 1e-12;
/// HiGHS refuses coefficients from 1e15, and takes costs from 1e20 as infinite.
pub(super) const LARGEST_FIGURE: f64 = 1e14;

/// Sparse rows or variables that are added in one call.
#[derive(Debug, Default)]
pub struct Batch {
    pub(super) costs: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) starts: Vec<Index>,
    pub(super) indices: Vec<Index>,
    pub(super) values: Vec<f64>,
}

impl Batch {
    /// Adds a row or a variable; a row ignores `cost`. No index may repeat among the entries.
    pub fn push(
        &mut self,
        cost: f64,
        (lower, upper): (f64, f64),
        entries: impl IntoIterator<Item = (Index, f64)>,
    ) {
        self.costs.push(cost.clamp(-LARGEST_FIGURE, LARGEST_FIGURE));
        self.lower.push(lower);
        self.upper.push(upper);
        self.starts.push(self.indices.len() as Index);
        for (index, value) in entries.into_iter().filter(|(_, value)| value.abs() > SMALLEST_COEFFICIENT) {
            self.indices.push(index);
            self.values.push(value.clamp(-LARGEST_FIGURE, LARGEST_FIGURE));
        }
    }

    /// How many have been added.
    pub fn count(&self) -> Index {
        self.starts.len() as Index
    }

    /// HiGHS does not look for NaN itself.
    pub(super) fn check(&self) -> Result<(), Halt> {
        let mut figures = self.costs.iter().chain(&self.lower).chain(&self.upper);
        if figures.any(|figure| figure.is_nan()) { Err(Halt::LpFailure) } else { Ok(()) }
    }
}
