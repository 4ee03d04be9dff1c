//! Tests of the baselines, the edits and the `table` binary. None depends on how long anything takes.

mod baselines;
mod churn;
mod table;
