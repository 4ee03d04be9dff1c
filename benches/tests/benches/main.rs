//! Tests of the baselines, the edits and the `table` binary. None depends on how long anything takes.

mod baselines;
mod binary;
mod churn;
mod policies;
mod policy_tables;
mod shortcuts;
mod table;
