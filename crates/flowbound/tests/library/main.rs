//! The library as a user calls it, held against oracles and the verifier.
//!
//! `FLOWBOUND_SEEDS=1000..5000` runs the seeded tests on other seeds.

mod calm;
mod certificates;
mod cliffs;
mod control;
mod custom_curves;
mod failures;
mod fairness;
mod first_order;
mod hardness;
mod infeasibility;
mod invariance;
mod networks;
mod optima;
mod paper;
mod policies;
mod priorities;
#[cfg(feature = "io")]
mod reference;
mod resolving;
mod rules;
mod splitting;
mod support;
mod theorems;
mod tidiness;
mod truth;
