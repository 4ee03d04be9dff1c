//! The library as a user calls it, held against oracles and the verifier.
//!
//! `FLOWBOUND_SEEDS=1000..5000` runs the seeded tests on other seeds.

mod certificates;
mod cliffs;
mod control;
mod custom_curves;
mod first_order;
mod hardness;
mod infeasibility;
mod invariance;
mod networks;
mod optima;
mod paper;
#[cfg(feature = "io")]
mod reference;
mod resolving;
mod support;
mod theorems;
mod tidiness;
