//! Which paths a demand may use. Search, the columns kept from earlier tasks, local improvement and the
//! gate on flows all ask here: [`PathRules`] about delay, which a task may tighten, and
//! [`Restrictions`] about links.

use flowbound_model::Demand;
use flowbound_model::tolerance::{delay_allowance, meets_delay};

pub use super::restrictions::Restrictions;

/// What a demand's delay limit applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DelayRule {
    /// Every path: the real problem.
    Hard,
    /// The average over its traffic: the relaxation behind PASS.
    Average,
}

/// The rules on one demand's paths that differ from task to task.
#[derive(Clone, Copy, Debug)]
pub struct PathRules {
    /// Infinite where there is no limit.
    pub max_delay: f64,
    /// Whether it keeps to the columns that it has. A task's bound then holds for those alone.
    pub is_pinned: bool,
}

impl PathRules {
    /// Any path will do.
    pub const ANY: Self = Self { max_delay: f64::INFINITY, is_pinned: false };

    /// The demand's own limits.
    pub fn of(demand: &Demand) -> Self {
        Self { max_delay: demand.max_delay.unwrap_or(f64::INFINITY), is_pinned: false }
    }

    /// The same, with no delay above `cap`.
    pub fn capped(self, cap: f64) -> Self {
        Self { max_delay: self.max_delay.min(cap), ..self }
    }

    /// Whether they can rule out a path.
    pub fn are_binding(self) -> bool {
        self.max_delay.is_finite()
    }

    /// Whether a path, or a blend of paths, may take `delay`. A missing route takes for ever.
    #[inline]
    pub fn allow(self, delay: f64) -> bool {
        delay.is_finite() && meets_delay(delay, self.max_delay)
    }

    /// The greatest delay that they allow.
    #[inline]
    pub fn allowance(self) -> f64 {
        delay_allowance(self.max_delay)
    }
}
